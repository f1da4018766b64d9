//! Gives a written type a name.

use hir::{Name, Role, TypeDefinition, TypeId, TypeRef};

use super::names::Names;
use super::piece::Piece;
use super::source::Source;
use super::{build, quoted};
use crate::actions::{ActionKind, Interest, Offer, Request};
use crate::rehearsal::{Rehearsal, Step};
use crate::view::View;

pub(super) fn offer<'db>(view: &View<'db>, request: Request) -> Option<Offer<'db>> {
    view.language.editing().forms().alias?;
    if request.range.is_empty() && request.interest == Interest::Passing {
        return None;
    }
    let written = chosen(view, request)?;
    let title = format!("Extract {} to a type alias", quoted(view, view.map.type_ref(written)));
    let (db, id) = (view.db, view.id);
    Some(Offer::new(title, ActionKind::Extract, move |rehearsal| {
        extract(rehearsal, &View::of(db, id), written)
    }))
}

/// The smallest type around the selection that is worth a name. A selected name is.
fn chosen(view: &View<'_>, request: Request) -> Option<TypeId> {
    let is_worth_it = |written: &TypeRef| match written {
        TypeRef::Record { .. } => true,
        TypeRef::Named { arguments, .. } => !arguments.is_empty() || !request.range.is_empty(),
        TypeRef::Builtin { arguments, .. } => !arguments.is_empty(),
        TypeRef::Missing | TypeRef::Inferred | TypeRef::Variable { .. } => false,
    };
    // The range of a type leaves out the parentheses that a selection may take in.
    let selected = &view.text[request.range];
    let inner = selected.trim_start_matches(['(', ' ']);
    let start = request.range.end() - syntax::TextSize::of(inner);
    let selection =
        syntax::TextRange::at(start, syntax::TextSize::of(inner.trim_end_matches([')', ' '])));
    let is_exact = |id| view.map.type_ref(id) == request.range;
    let around = view.body.types.iter().filter(|&(id, written)| {
        let range = view.map.type_ref(id);
        !range.is_empty() && range.contains_range(selection) && is_worth_it(written)
    });
    let (found, _) = around.min_by_key(|&(id, _)| (!is_exact(id), view.map.type_ref(id).len()))?;
    let declared = view.resolved.item.as_type().map(|declaration| &declaration.definition);
    let is_named_already =
        matches!(declared, Some(TypeDefinition::Alias { body, .. }) if *body == found);
    (!is_named_already).then_some(found)
}

fn extract(rehearsal: &mut Rehearsal<'_>, view: &View<'_>, written: TypeId) -> Step {
    let template = view.language.editing().forms().alias.ok_or("this language has no aliases")?;
    let source = Source::of(view.db, view.id.file);
    let range = source.balanced(view.map.type_ref(written));
    let name = Names::in_file(view).type_name(&wanted_name(view, written));

    let mut variables: Vec<_> = view
        .written_idents()
        .filter(|&(id, ident)| {
            ident.role == Role::TypeVariable && range.contains_range(view.map.ident(id))
        })
        .collect();
    variables.sort_by_key(|&(id, _)| view.map.ident(id).start());
    let mut head: Vec<Name> = vec![name];
    for (_, variable) in variables {
        if !head.contains(&variable.name) {
            head.push(variable.name);
        }
    }
    let has_parameters = head.len() > 1;
    let head = Piece::join(head.into_iter().map(Piece::atom), " ");
    let alias = Piece::fill(template, &[("head", &head), ("body", &source.piece(range, &[]))]);

    let enclosed = source.with_parentheses(range);
    let has_comments = source.comments_in(enclosed).any(|comment| !range.contains_range(comment));
    let reference =
        if has_parameters && is_argument(view, written) { head.between("(", ")") } else { head };
    let replaced = if has_comments { range } else { enclosed };
    rehearsal.edit(
        view.id.file,
        vec![build::above_item(view, &source, &alias), reference.at(view.text, replaced)],
    );
    rehearsal.made_up(view.id.file, view.position, name);
    Ok(())
}

/// The type of a field is named after its label.
fn wanted_name(view: &View<'_>, written: TypeId) -> String {
    let labels = view.body.idents.iter().filter(|(_, ident)| ident.role == Role::Label);
    let mut own = labels.filter(|&(label, _)| view.written_field(label) == Some(written));
    own.next().map_or("Extracted".to_owned(), |(_, label)| hir::capitalised(&label.name))
}

fn is_argument(view: &View<'_>, written: TypeId) -> bool {
    let constructors = view.resolved.item.as_type().map_or(&[][..], |it| it.constructors());
    constructors.iter().any(|constructor| constructor.fields.contains(&written))
        || view.body.types.values().any(
            |outer| matches!(outer, TypeRef::Named { arguments, .. } if arguments.contains(&written)),
        )
}
