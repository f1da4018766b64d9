//! Completions that write a whole form: the front end's own, and those made from types.

use analysis::{Db, Scope};
use hir::{
    Body, Con, Definition, Expr, FileId, IdentId, MatchBranch, MatchSubject, Name, Namespace, Role,
    SnippetPlace, TypeId, TypeRef,
};
use infer::Inference;
use syntax::{TextRange, TextSize};

use super::{Completion, NewImport, Tier};
use crate::Kind;
use crate::actions::imports::{Wish, import_edits};
use crate::draft::Draft;
use crate::habits::Alias;
use crate::view::{View, line_before};

/// How many of the nearest variables get a match of their own.
const MOST_MATCHES: usize = 5;

fn snippet(label: String, template: String, tier: Tier) -> Completion {
    Completion { snippet: Some(template), ..Completion::new(label, Kind::Keyword, tier) }
}

/// The front end's snippets for a place. One that needs a package is offered only if it is there.
pub(super) fn fixed(scope: Scope<'_>, place: SnippetPlace) -> Vec<Completion> {
    let all = analysis::file_info(scope.db, scope.file).language.writing_aids().snippets.iter();
    let offered = all.filter(|known| known.place == place).filter_map(|known| {
        let mut item = snippet(known.label.to_owned(), known.template.to_owned(), Tier::Snippet);
        let mut wanted = Vec::new();
        for module in known.imports.iter().map(|module| Name::new(module)) {
            let file = analysis::find_import(scope.db, scope.file, module).ok()?;
            if !scope.qualified_by(module).contains(&file) {
                wanted.push(Alias { qualifier: module, module });
            }
        }
        let wishes: Vec<Wish> = wanted.iter().copied().map(Wish::from).collect();
        let edits = wanted.iter().zip(import_edits(scope.db, scope.file, &wishes)?);
        item.imports.extend(edits.map(|(alias, edit)| NewImport { module: alias.module, edit }));
        Some(item)
    });
    offered.collect()
}

/// A match with its real branches for each of the nearest `locals` that can be taken apart.
pub(super) fn matches(
    draft: &Draft<'_>,
    inference: &mut Inference<'_>,
    locals: &[IdentId],
) -> Vec<Completion> {
    let (scope, item) = (draft.scope, &draft.resolved);
    let aids = analysis::file_info(scope.db, scope.file).language.writing_aids();
    let Some(form) = &aids.match_snippet else { return Vec::new() };
    let taken: Vec<String> =
        locals.iter().map(|&local| item.body()[local].name.to_string()).collect();
    let offered = locals.iter().filter_map(|&binder| {
        let con = inference.table.constructor_of(inference.ident_type(item.id, binder))?;
        let (variable, constructors) = (item.body()[binder].name, branches(scope, con, &taken));
        let subject =
            MatchSubject { variable, con, constructors: constructors.unwrap_or_default() };
        Some(snippet(
            format!("{} {variable}", form.keyword),
            (form.template)(&subject)?,
            Tier::MatchSnippet,
        ))
    });
    offered.take(MOST_MATCHES).collect()
}

/// `None` unless the file can write every constructor.
fn branches(scope: Scope<'_>, con: Con, taken: &[String]) -> Option<Vec<MatchBranch>> {
    let owner = analysis::declaration_of(scope.db, scope.file, con)?;
    let declared = &analysis::resolved(scope.db, owner).item;
    let branches = (0..).zip(declared.as_type()?.constructors()).map(|(index, constructor)| {
        let name = declared.body[constructor.name].name;
        Some(MatchBranch {
            constructor: scope.spelling_of(name, Definition::Constructor(owner, index))?,
            fields: variable_names(scope, &declared.body, &constructor.fields, taken),
        })
    });
    branches.collect()
}

/// A variable for each type, named after it, that hides no other name.
fn variable_names(
    scope: Scope<'_>,
    body: &Body,
    types: &[TypeId],
    taken: &[String],
) -> Vec<String> {
    let editing = analysis::file_info(scope.db, scope.file).language.editing();
    let mut names: Vec<String> = Vec::new();
    for &written in types {
        let stem = match &body[written] {
            TypeRef::Named { name, .. } => {
                let (first, rest) =
                    body[*name].name.split_at(body[*name].name.ceil_char_boundary(1));
                first.to_lowercase() + rest
            }
            TypeRef::Builtin { con: Con::Function, .. } => "function".to_owned(),
            TypeRef::Record { .. } => "record".to_owned(),
            _ => "value".to_owned(),
        };
        let is_free = |name: &String| {
            !names.contains(name)
                && !taken.contains(name)
                && !editing.keywords().contains(&name.as_str())
                && scope.own(Namespace::Value.key(Name::new(name))).is_none()
        };
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        names.extend([stem.clone()].into_iter().chain(numbered).find(is_free));
    }
    names
}

/// For a word that starts just below an annotation that has no definition yet: the name, and the
/// whole head of the definition.
pub(super) fn awaited_definition(db: &dyn Db, file: FileId, start: TextSize) -> Vec<Completion> {
    let text = &analysis::source(db, file).text;
    let above = text[..start.into()].trim_end_matches(|c: char| c.is_whitespace() || c == ')');
    let view = View::at(db, file, TextSize::of(above));
    let awaited = view.body.bindings.iter().find_map(|(id, binding)| {
        let annotation = binding.annotation?;
        let column = line_before(text, view.map.binding(id).range.start()).len();
        let is_awaited = view.body[binding.value] == Expr::Foreign
            && view.map.type_ref(annotation).contains_inclusive(TextSize::of(above))
            && line_before(text, start).len() == column;
        is_awaited.then_some((view.body[view.body.bound_name(id)?].name, annotation))
    });
    let Some((name, mut annotation)) = awaited else { return Vec::new() };
    let mut items = vec![Completion::new(name.as_str(), Kind::Function, Tier::Expected)];
    if let Some(template) = view.language.writing_aids().definition_snippet {
        let mut types = Vec::new();
        while let TypeRef::Builtin { con: Con::Function, arguments } = &view.body[annotation] {
            types.push(arguments[0]);
            annotation = arguments[1];
        }
        let declared = view.body.idents.values().filter(|ident| ident.role == Role::DeclaresValue);
        let taken: Vec<String> = declared.map(|ident| ident.name.to_string()).collect();
        let parameters = variable_names(view.scope(), view.body, &types, &taken);
        let label = [&[name.to_string()], &parameters[..], &["=".to_owned()]].concat().join(" ");
        items.insert(0, snippet(label, template(name, &parameters), Tier::ExpectedForm));
    }
    items
}

/// The module's first line, with what it replaces, where the file has at most the start of that line.
pub(super) fn module_header(
    db: &dyn Db,
    file: FileId,
    offset: TextSize,
) -> Option<(Completion, TextRange)> {
    let info = analysis::file_info(db, file);
    let header = info.language.writing_aids().module_header?(info.origin.module?);
    let (before, after) = analysis::source(db, file).text.split_at(offset.into());
    let typed = before.trim_start();
    let is_rest_empty = after.lines().next().is_none_or(|rest| rest.trim().is_empty());
    let has_other_header =
        typed.is_empty() && analysis::lowered(db, file).header().0.name.is_some();
    if !header.starts_with(typed) || header == typed || !is_rest_empty || has_other_header {
        return None;
    }
    let range = TextRange::new(offset - TextSize::of(typed), offset);
    Some((Completion::new(header, Kind::Module, Tier::Expected), range))
}
