//! Removes an unused parameter of a function, with its part of the annotation and its arguments.
//! That is never done unseen: an argument may print or fail.

use std::collections::BTreeMap;

use hir::{BindingId, Con, Expr, FileId, Form, IdentId, ItemId, Pat, Role, TextEdit, TypeRef};
use syntax::TextRange;

use super::cuts::Cutter;
use super::{Removal, Remover};
use crate::refactor::source::Source;
use crate::references::mentions;
use crate::symbol::Symbol;
use crate::view::View;

impl Remover<'_> {
    /// `None` unless every use of the function is known, and is a call that gives this argument. The
    /// only parameter stays, since a value is evaluated at another time than a function's body.
    pub fn without_parameter(
        &self,
        item: ItemId,
        binder: IdentId,
        relatives: &dyn Fn() -> Vec<FileId>,
    ) -> Option<Removal> {
        let (db, view) = (self.db, View::of(self.db, item));
        let (binding, position) = view.body.bindings.iter().find_map(|(id, _)| {
            let all = view.body.parameters_and_result(id).0;
            let position = all.iter().position(|&it| view.body[it] == Pat::Bind(binder))?;
            (all.len() > 1).then_some((id, position))
        })?;
        let name = view.body.bound_name(binding)?;
        let symbol = Symbol::of(&view, name)?;
        if matches!(symbol, Symbol::Global(_)) && self.may_have_unknown_callers(item) {
            return None;
        }

        let source = Source::of(db, self.file);
        let mut pieces =
            BTreeMap::from([(self.file, vec![source.with_parentheses(view.map.ident(binder))])]);
        for (user, ident) in mentions(db, symbol, &relatives()) {
            let user = View::of(db, user);
            if user.position > 0 && user.body[ident].role == Role::Value {
                pieces.entry(user.id.file).or_default().push(argument(&user, ident, position)?);
            }
        }
        let mut edits: Vec<(FileId, Vec<TextEdit>)> = Vec::new();
        for (file, pieces) in pieces {
            let identity = |file| analysis::file_info(db, file).identity;
            if file == self.file || identity(file) != identity(self.file) {
                edits.push((file, Cutter::new(db, file).cut_words(pieces)));
            }
        }
        edits.sort_by_key(|(file, _)| *file != self.file);
        edits.dedup_by_key(|(file, _)| analysis::file_info(db, *file).identity);
        if view.language.editing().forms().annotates_whole_type
            && view.body[binding].annotation.is_some()
        {
            edits[0].1.push(TextEdit::replace(annotated(&view, &source, binding, position)?, ""));
        }
        let title =
            format!("Remove `{}` from `{}` and its calls", view.body[binder], view.body[name]);
        Some(Removal { title, edits, is_safe: false, narrowed: Vec::new() })
    }

    fn may_have_unknown_callers(&self, item: ItemId) -> bool {
        let is_exposed = analysis::exports(self.db, self.file)
            .names
            .values()
            .any(|it| it.definition.item() == item);
        is_exposed && crate::lints::standing(self.db, self.file).has_unknown_users
    }
}

/// The argument at `position` of the call whose function is `ident`.
fn argument(view: &View<'_>, ident: IdentId, position: usize) -> Option<TextRange> {
    view.body.exprs.values().find_map(|expr| match expr {
        Expr::Apply { function, arguments, form: Form::Call }
            if view.body[*function] == Expr::Name(ident) =>
        {
            Some(view.map.outer(*arguments.get(position)?))
        }
        _ => None,
    })
}

/// The parameter's type in the annotation, with the arrow after it.
fn annotated(
    view: &View<'_>,
    source: &Source<'_>,
    binding: BindingId,
    position: usize,
) -> Option<TextRange> {
    let sides = |written| match &view.body[written] {
        TypeRef::Builtin { con: Con::Function, arguments } => Some((arguments[0], arguments[1])),
        _ => None,
    };
    let mut rest = view.body[binding].annotation?;
    for _ in 0..position {
        rest = sides(rest)?.1;
    }
    let (parameter, result) = sides(rest)?;
    let [parameter, result] =
        [parameter, result].map(|it| source.with_parentheses(view.map.type_ref(it)));
    Some(TextRange::new(parameter.start(), result.start()))
}
