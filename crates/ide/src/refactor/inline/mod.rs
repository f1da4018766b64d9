//! Replaces the uses of a local or of a top-level definition by its body.

mod expansion;

use analysis::Db;
use hir::{BindingId, Definition, ExprId, FileId, IdentId, ItemId, Meaning, Role, TextEdit};
use syntax::TextSize;

use self::expansion::{Callee, expand};
use super::nesting::Nesting;
use super::tidy;
use crate::actions::{ActionKind, Interest, Offer, Request};
use crate::harmless::Comments;
use crate::lints::Unused;
use crate::references::{is_declaring, mentions};
use crate::rehearsal::{Rehearsal, Step};
use crate::symbol::{Symbol, is_own};
use crate::view::View;

/// The most uses that are inlined at once. The file is parsed and resolved again for each.
const MOST_USES: usize = 100;

pub(super) fn offer<'db>(
    nesting: &Nesting<'_, 'db>,
    request: Request,
    relatives: &dyn Fn() -> Vec<FileId>,
) -> Option<Offer<'db>> {
    let view = nesting.view;
    let ident = view.ident_at(request.range.start())?;
    if request.interest == Interest::Passing || !view.spelling(ident).contains_range(request.range)
    {
        return None;
    }
    match view.resolved.meaning(ident) {
        Meaning::Local(binder) => local(nesting, binder),
        Meaning::Global(definition @ Definition::Value(..))
            if is_inlinable(view.db, definition) =>
        {
            match is_declaring(view.body[ident].role) {
                true => everywhere(view.db, definition, &relatives()),
                false => one_use(nesting, view.expr_of(ident)?, definition),
            }
        }
        _ => None,
    }
}

fn local<'db>(nesting: &Nesting<'_, 'db>, binder: IdentId) -> Option<Offer<'db>> {
    let view = nesting.view;
    let own = view.map.binding(binding_of(view, binder)?).range;
    let uses = nesting.uses_of(binder);
    let can_be_replaced =
        |&it: &ExprId| nesting.stands_alone(it) && !own.contains_range(view.map.expr(it));
    if uses.is_empty() || uses.len() > MOST_USES || !uses.iter().all(can_be_replaced) {
        return None;
    }
    let (file, offset) = (view.id.file, view.map.ident(binder).start());
    let title = format!("Inline `{}`", view.body[binder]);
    Some(Offer::new(title, ActionKind::Inline, move |rehearsal| {
        inline_local(rehearsal, file, offset)
    }))
}

fn binding_of(view: &View<'_>, binder: IdentId) -> Option<BindingId> {
    let mut bindings = view.body.bindings.iter().map(|(id, _)| id);
    bindings.find(|&id| view.body.bound_name(id) == Some(binder))
}

/// The uses go one at a time, the last first, since one may be inside the arguments of another.
/// `offset` follows the binder through the edits.
fn inline_local(rehearsal: &mut Rehearsal<'_>, file: FileId, mut offset: TextSize) -> Step {
    const LOST: &str = "the code cannot be read back";
    for _ in 0..=2 * MOST_USES {
        let view = View::at(rehearsal.db(), file, offset);
        let binder = view.ident_at(offset).ok_or(LOST)?;
        let binding = binding_of(&view, binder).ok_or(LOST)?;
        let nesting = Nesting::of(&view);
        let uses = nesting.uses_of(binder);
        let Some(&last) = uses.last() else {
            let removal = tidy::without(
                view.db,
                file,
                Unused::Binding(view.id, binding),
                view.map.ident(binder),
            )
            .ok_or(LOST)?;
            rehearsal.edit(file, removal);
            return Ok(());
        };
        // The comments of the local definition move to its first use, which is inlined last.
        let callee = Callee { nesting: &nesting, binding, brings_comments: uses.len() == 1 };
        let edits = expand(&callee, &nesting, last)?;
        offset = shifted(offset, &edits, view.text);
        rehearsal.edit(file, edits);
    }
    Err("there are too many uses".to_owned())
}

/// Where `offset` is after `edits`, which do not touch it.
fn shifted(offset: TextSize, edits: &[TextEdit], text: &str) -> TextSize {
    let mut earlier: Vec<TextEdit> = edits.to_vec();
    earlier.retain(|edit| edit.range.end() <= offset);
    crate::actions::adapt_line_ends(text, &mut earlier);
    TextSize::of(&TextEdit::apply(&earlier, &text[..offset.into()]))
}

/// It is the user's own, has a body, and does not use itself.
fn is_inlinable(db: &dyn Db, definition: Definition) -> bool {
    let item = analysis::resolved(db, definition.item());
    let has_body = |value: &hir::ValueDecl| {
        item.body().bound_name(value.binding).is_some()
            && !item.item.is_foreign()
            && value.obligation.is_none()
    };
    is_own(db, item.id.file)
        && !item.item.is_broken
        && item.item.as_value().is_some_and(has_body)
        && item.uses().all(|(_, used)| used.item() != item.id)
}

/// Whether `file` can name all that the definition does.
fn is_in_reach(db: &dyn Db, callee: ItemId, file: FileId) -> bool {
    let item = analysis::resolved(db, callee);
    let is_exposed = |(ident, used): (IdentId, Definition)| {
        let key = used.namespace().key(item.body()[ident].name);
        item.body()[ident].role == Role::Type
            || used.item().file != callee.file
            || analysis::exports(db, callee.file).names.contains_key(&key)
    };
    file == callee.file || item.uses().all(is_exposed)
}

fn one_use<'db>(
    nesting: &Nesting<'_, 'db>,
    used: ExprId,
    definition: Definition,
) -> Option<Offer<'db>> {
    let (db, user, callee) = (nesting.view.db, nesting.view.id, definition.item());
    let title = format!("Inline this use of `{}`", callee.name);
    let plan = move |rehearsal: &mut Rehearsal<'_>| {
        let edits = expand_top_level(db, callee, user, used)?;
        rehearsal.edit(user.file, edits);
        tidy::imports_left_unused(rehearsal, db, user.file);
        Ok(())
    };
    (nesting.stands_alone(used) && is_in_reach(db, callee, user.file))
        .then(|| Offer::new(title, ActionKind::Inline, plan))
}

fn expand_top_level(
    db: &dyn Db,
    callee: ItemId,
    user: ItemId,
    used: ExprId,
) -> Result<Vec<TextEdit>, String> {
    let (callee, user) = (View::of(db, callee), View::of(db, user));
    let binding = callee.root_binding().ok_or("this is no definition")?;
    let callee = Callee { nesting: &Nesting::of(&callee), binding, brings_comments: false };
    expand(&callee, &Nesting::of(&user), used)
}

fn uses_among(db: &dyn Db, definition: Definition, files: &[FileId]) -> Vec<(ItemId, ExprId)> {
    let mut uses = Vec::new();
    for in_item in mentions(db, Symbol::Global(definition), files).chunk_by(|a, b| a.0 == b.0) {
        let view = View::of(db, in_item[0].0);
        let nesting = Nesting::of(&view);
        uses.extend(
            in_item.iter().filter_map(|&(item, name)| Some((item, nesting.expr_of(name)?))),
        );
    }
    uses
}

/// The definition stays if it is documented or exposed by name. The hints then offer its removal.
fn everywhere<'db>(
    db: &'db dyn Db,
    definition: Definition,
    files: &[FileId],
) -> Option<Offer<'db>> {
    let (callee, uses) = (definition.item(), uses_among(db, definition, files));
    let can_be_replaced = |&(user, used): &(ItemId, ExprId)| {
        is_in_reach(db, callee, user.file) && Nesting::of(&View::of(db, user)).stands_alone(used)
    };
    if uses.is_empty() || uses.len() > MOST_USES || !uses.iter().all(can_be_replaced) {
        return None;
    }
    let mut users: Vec<FileId> = uses.iter().map(|(user, _)| user.file).collect();
    users.dedup();
    let title = format!("Inline `{}` at {}", callee.name, hir::counted(uses.len(), "use"));
    Some(Offer::new(title, ActionKind::Inline, move |rehearsal| {
        for _ in 0..2 * MOST_USES {
            let Some((user, used)) = uses_among(rehearsal.db(), definition, &users).pop() else {
                break;
            };
            let edits = expand_top_level(rehearsal.db(), callee, user, used)?;
            rehearsal.edit(user.file, edits);
        }
        users.iter().for_each(|&user| tidy::imports_left_unused(rehearsal, db, user));
        let view = View::of(rehearsal.db(), callee);
        let is_commented = Comments::of(view.db, callee.file).whole_item(&view) != view.map.range;
        let is_published = analysis::file_info(db, callee.file).origin.package.is_some()
            && analysis::exports(db, callee.file)
                .names
                .values()
                .any(|it| it.definition == definition);
        let removal =
            tidy::without(view.db, callee.file, Unused::Items(vec![callee]), Default::default());
        if !is_commented && !is_published {
            rehearsal.try_to(|rehearsal| {
                rehearsal.edit(callee.file, removal.unwrap_or_default());
                tidy::imports_left_unused(rehearsal, db, callee.file);
                Ok(())
            });
        }
        Ok(())
    }))
}
