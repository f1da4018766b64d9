//! Creates the definition that an unknown name asks for, with the type that its use gives it.

use hir::{Expr, Form, IdentId, Meaning, Name, Role, TextEdit};

use super::Action;
use super::annotate::Speller;
use crate::draft::with_hole;
use crate::view::View;

pub(super) fn definition(view: &View<'_>, id: IdentId) -> Option<Action> {
    let (ident, editing) = (view.body[id], view.language.editing());
    if ident.role != Role::Value || ident.qualifier.is_some() || ident.name.is_operator() {
        return None;
    }
    let (item, hole) = with_hole(view.resolved, |expr| *expr == Expr::Name(id));
    let (hole, speller) = (hole?, Speller::new(view));
    let type_text = analysis::with_draft_inference(view.db, &item, |mut inference| {
        let ty = inference.expr_type(item.id, hole);
        speller.print(&mut inference, [ty].into_iter(), [].into_iter())?.pop()
    })?;

    let arguments = view.body.exprs.values().find_map(|expr| match expr {
        Expr::Apply { function, arguments, form: Form::Call } if *function == hole => {
            Some(&**arguments)
        }
        _ => None,
    });
    // A parameter is named after its argument where that is a local.
    let mut head = vec![ident.name];
    for &argument in arguments.unwrap_or_default() {
        let local = match view.body[argument] {
            Expr::Name(name) if matches!(view.resolved.meaning(name), Meaning::Local(_)) => {
                Some(view.body[name].name)
            }
            _ => None,
        };
        let mut names = local
            .into_iter()
            .chain((head.len()..).map(|number| Name::new(&format!("argument{number}"))));
        head.push(names.find(|name| {
            !head.contains(name) && view.scope().own((hir::Namespace::Value, *name)).is_none()
        })?);
    }
    let head = head.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(" ");

    // It goes above the definition that uses it, and above the whole chain if that is in one.
    let lowered = analysis::lowered(view.db, view.id.file);
    let chain = lowered.scope_ends[view.position];
    let first = (1..=view.position)
        .rev()
        .take_while(|&at| chain.is_some() && lowered.scope_ends[at] == chain)
        .last();
    let map = &lowered.maps[first.unwrap_or(view.position)];
    let start = map
        .documentation
        .filter(|&comment| Some(comment) != lowered.maps[0].documentation)
        .unwrap_or(map.range)
        .start();
    let new = TextEdit::insert(start, editing.new_definition(&head, &ident.name, &type_text));
    Some(Action::fix(
        format!("Create `{ident}`"),
        speller.imports().into_iter().chain([new]).collect(),
    ))
}
