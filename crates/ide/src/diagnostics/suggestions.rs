//! What an unknown name may have been meant as, and what fits a hole.

use hir::{
    Advice, BindingId, Code, FileId, Ident, IdentId, Meaning, NameKey, Namespace, Problem,
    ProblemKind, Role, Site, TextEdit, likeliest_spelling,
};
use syntax::{TextRange, TextSize};

use crate::attempt;
use crate::completion::fitting_names;
use crate::view::View;

pub(super) fn may_advise(problem: &Problem) -> bool {
    matches!(
        problem.code(),
        Code::UnknownName
            | Code::UnknownType
            | Code::UnknownModule
            | Code::BadExposing
            | Code::TypedHole
    )
}

pub(super) fn advice(view: &View<'_>, problem: &Problem) -> Option<Advice> {
    let Site::Ident(ident) = problem.site else { return None };
    if problem.code() == Code::TypedHole {
        return hole(view, ident);
    }
    if let Some(binding) = lacks_recursion(view, problem) {
        let keyword = view.language.editing().recursion_keyword()?;
        return Some(if attempt::keeps_syntax(view, &[making_recursive(view, binding, keyword)]) {
            Advice::NeedsRecursion { keyword }
        } else {
            Advice::CannotBeRecursive { keyword }
        });
    }
    if let Some(advice) = meant_name(view, problem) {
        return Some(advice);
    }
    let is_later = view.resolved.meaning(ident) == Meaning::Unknown
        && analysis::Scope::at_end(view.db, view.id.file)
            .lookup(view.body[ident])
            .definition()
            .is_some_and(|found| found.item() != view.id);
    is_later.then_some(Advice::DefinedFurtherDown)
}

fn hole(view: &View<'_>, ident: IdentId) -> Option<Advice> {
    let expr = view.expr_of(ident)?;
    let probe = view.probe(ident);
    view.with_types(|inference, printer| {
        let ty = inference.expr_type(view.id, expr);
        let wanted = printer.print(&mut inference.table, ty);
        let fitting = fitting_names(view.scope(), view.resolved, &probe, inference, ty);
        Some(Advice::Hole { wanted, fitting })
    })
}

/// The definition that uses its own name without saying that it is recursive.
pub(crate) fn lacks_recursion(view: &View<'_>, problem: &Problem) -> Option<BindingId> {
    let Site::Ident(ident) = problem.site else { return None };
    if problem.code() != Code::UnknownName || view.language.editing().recursion_keyword().is_none()
    {
        return None;
    }
    let around = view.body.bindings.iter().filter(|&(id, binding)| {
        view.body.bound_name(id).is_some_and(|name| {
            view.body[name].name == view.body[ident].name && !view.map.ident(name).is_empty()
        }) && view.map.expr(binding.value).contains_range(view.map.ident(ident))
    });
    around.map(|(id, _)| id).next()
}

/// The keyword goes after the one that opens the definition, if there is one.
pub(crate) fn making_recursive(view: &View<'_>, binding: BindingId, keyword: &str) -> TextEdit {
    let start = view.map.binding(binding).range.start();
    let name = view.map.pat(view.body[binding].pattern).start();
    let head = &view.text[TextRange::new(start, name)];
    let rest = head.trim_start_matches(char::is_alphabetic).trim_start();
    TextEdit::insert(name - TextSize::of(rest), format!("{keyword} "))
}

/// The module that a qualified name is in, but that does not expose it.
fn hiding_module(view: &View<'_>, problem: &Problem) -> Option<String> {
    let ProblemKind::UnknownName { ident, .. } = problem.kind else { return None };
    let namespaces: &[Namespace] = match ident.role {
        Role::Type => &[Namespace::Type],
        _ => &[Namespace::Value, Namespace::Constructor],
    };
    let defines_it = |&file: &FileId| {
        let scope = analysis::Scope::at_end(view.db, file);
        namespaces
            .iter()
            .any(|&namespace| scope.own(NameKey { namespace, name: ident.name }).is_some())
    };
    let file = view.scope().qualified_by(ident.qualifier?).into_iter().find(defines_it)?;
    Some(analysis::file_info(view.db, file).module_name.to_string())
}

/// A bare name with the qualifier of the one imported module that has it.
fn with_qualifier(view: &View<'_>, problem: &Problem) -> Option<Ident> {
    let ProblemKind::UnknownName { ident: ident @ Ident { qualifier: None, .. }, .. } =
        problem.kind
    else {
        return None;
    };
    let scope = view.scope();
    let mut all: Vec<Ident> = scope
        .qualifiers()
        .iter()
        .map(|other| Ident { qualifier: Some(other.name), ..ident })
        .collect();
    all.dedup();
    all.retain(|&qualified| scope.lookup(qualified).definition().is_some());
    match all[..] {
        [only] if !ident.name.is_operator() => Some(only),
        _ => None,
    }
}

/// What an unknown name was meant as, or why it is unknown.
pub(crate) fn meant_name(view: &View<'_>, problem: &Problem) -> Option<Advice> {
    if let Some(module) = hiding_module(view, problem) {
        return Some(Advice::NotExposed { module });
    }
    match with_qualifier(view, problem) {
        Some(meant) => Some(Advice::NeedsQualifier(meant)),
        None => respelling(view, problem).map(Advice::Spelling),
    }
}

/// The text to put in place of the problem's identifier and its qualifier.
fn respelling(view: &View<'_>, problem: &Problem) -> Option<String> {
    let Site::Ident(id) = problem.site else { return None };
    let (ident, scope) = (view.body[id], view.scope());
    if !may_advise(problem)
        || view.resolved.meaning(id) != Meaning::Unknown
        || ident.name.is_operator()
    {
        return None;
    }
    let likeliest = |name: &str, among: Vec<hir::Name>| {
        likeliest_spelling(name, among.iter().map(|name| name.as_str()))
    };
    if ident.role == Role::Module {
        let is_quoted = view.text[view.map.ident(id)] != *ident.name;
        if is_quoted {
            return None;
        }
        let modules =
            analysis::importable(view.db, view.id.file).into_iter().map(|module| module.0);
        return likeliest(&ident.name, modules.collect()).map(str::to_owned);
    }
    if view.position == 0 {
        let names = crate::completion::exposable(
            view.db,
            view.id.file,
            analysis::lowered(view.db, view.id.file),
            view.resolved,
            id,
        );
        return likeliest(&ident.name, names.into_iter().map(|named| named.name).collect())
            .map(str::to_owned);
    }
    if let Some(qualifier) =
        ident.qualifier.filter(|&qualifier| scope.qualified_by(qualifier).is_empty())
    {
        let has_name = |other: &hir::Name| {
            scope.lookup(hir::Ident { qualifier: Some(*other), ..ident }).definition().is_some()
        };
        let meant = likeliest(
            &qualifier,
            scope.qualifiers().into_iter().map(|other| other.name).filter(has_name).collect(),
        )?;
        return Some(format!("{meant}.{}", ident.name));
    }
    let locals = view.probe(id).locals.into_iter().map(|binder| view.body[binder]);
    let locals = locals.filter(|local| {
        ident.qualifier.is_none() && crate::completion::declares(local.role, ident.role)
    });
    let globals = scope.visible(ident.qualifier, ident.role).into_iter().map(|named| named.name);
    let may_be_keyword = ident.role == Role::Value && ident.qualifier.is_none();
    let keywords = if may_be_keyword { view.language.editing().keywords() } else { &[] };
    let names: Vec<hir::Name> = locals.map(|local| local.name).chain(globals).collect();
    let with_keywords =
        names.iter().copied().chain(keywords.iter().map(|keyword| hir::Name::new(keyword)));
    let mut meant = likeliest(&ident.name, with_keywords.collect())?;
    // Any name can stand where another does. A keyword has to be tried, and so has an operator that
    // is spelled as a word, such as `and`.
    let is_name = |word: &str| {
        let editing = view.language.editing();
        let roles = [Role::DeclaresValue, Role::DeclaresConstructor, Role::DeclaresType];
        !keywords.contains(&word) && roles.iter().any(|&role| editing.is_valid_name(word, role))
    };
    if !is_name(meant) && !attempt::helps(view, &[TextEdit::replace(view.map.ident(id), meant)]) {
        meant = likeliest(&ident.name, names.into_iter().filter(|it| is_name(it)).collect())?;
    }
    Some(Ident { name: hir::Name::new(meant), ..ident }.to_string())
}
