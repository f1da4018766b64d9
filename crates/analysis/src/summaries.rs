//! What each item uses of other items, without where or how often.
//!
//! This is all that the passes over a whole file need to know of a body. Most keystrokes leave it
//! equal, and those passes then do not run again.

use hir::{
    Definition, Expr, FileId, IdentId, ItemId, Name, Resolved, Role, TypeId, TypeRef, index,
};
use rustc_hash::FxHashMap;

use crate::blocks::{Block, blocks};
use crate::{Db, File, position, resolved};

#[derive(PartialEq, Eq)]
pub struct Summary {
    pub id: ItemId,
    /// Whether it has no syntax error, and all its names are known.
    pub is_sound: bool,
    /// Whether it is implemented outside the language.
    pub is_foreign: bool,
    /// In the order of their first occurrences.
    pub uses: Box<[Use]>,
}

/// One spelling of a top-level name. Each flag holds if it does at any of its occurrences.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Use {
    pub definition: Definition,
    pub qualifier: Option<Name>,
    pub name: Name,
    /// It is an expression, and not the head of a pattern.
    pub is_expression: bool,
    /// It is evaluated as soon as the item is, since no function is around it.
    pub is_immediate: bool,
    /// It is in the item's own annotation, or in the type that the item declares.
    pub is_in_signature: bool,
    /// It is a type that is given to another.
    pub is_type_argument: bool,
}

/// The header's is first.
pub fn summaries(db: &dyn Db, file: FileId) -> impl Iterator<Item = &Summary> {
    blocks(db, file).flat_map(move |block| block_summaries(db, db.file(file), block))
}

pub(crate) fn summary(db: &dyn Db, id: ItemId) -> &Summary {
    let (block, at) = Block::around(position(db, id));
    &block_summaries(db, db.file(id.file), block)[at]
}

#[salsa::tracked]
fn block_summaries(db: &dyn Db, file: File, block: Block) -> Vec<Summary> {
    block.items(db, file.id(db)).map(|(_, id)| summarise(resolved(db, id))).collect()
}

fn summarise(item: &Resolved) -> Summary {
    let body = item.body();
    let (mut uses, mut known) = (Vec::new(), FxHashMap::default());
    // For each identifier, its place in `uses`.
    let mut use_of = vec![None; body.idents.len()];
    for (ident, definition) in item.uses() {
        let hir::Ident { qualifier, name, role } = body[ident];
        use_of[index(ident)] = Some(*known.entry((definition, qualifier)).or_insert_with(|| {
            let is_in_signature = role == Role::Type && item.item.as_type().is_some();
            uses.push(Use {
                definition,
                qualifier,
                name,
                is_in_signature,
                is_expression: false,
                is_immediate: false,
                is_type_argument: false,
            });
            uses.len() - 1
        }));
    }
    let mut mark = |ident: IdentId, set: fn(&mut Use)| {
        use_of[index(ident)].inspect(|&at| set(&mut uses[at]));
    };
    for expr in body.exprs.values() {
        if let Expr::Name(name) = *expr {
            mark(name, |used| used.is_expression = true);
        }
    }
    immediate_names(item).into_iter().for_each(|name| mark(name, |used| used.is_immediate = true));
    names_in(item, item.item.annotation())
        .into_iter()
        .for_each(|name| mark(name, |used| used.is_in_signature = true));
    item.type_arguments().for_each(|name| mark(name, |used| used.is_type_argument = true));
    Summary {
        id: item.id,
        is_sound: !item.item.is_broken && item.problems.is_empty(),
        is_foreign: item.item.is_foreign(),
        uses: uses.into(),
    }
}

/// A syntax error may have cut off the lambda that was around a name, so a broken item has none.
fn immediate_names(item: &Resolved) -> Vec<IdentId> {
    let body = item.body();
    let value = item.item.as_value().filter(|_| !item.item.is_broken);
    let (mut names, mut pending) =
        (Vec::new(), Vec::from_iter(value.map(|it| body[it.binding].value)));
    while let Some(expr) = pending.pop() {
        match body[expr] {
            Expr::Name(name) => names.push(name),
            Expr::Lambda { .. } => {}
            _ => pending.extend(body.children(expr)),
        }
    }
    names
}

fn names_in(item: &Resolved, written: Option<TypeId>) -> Vec<IdentId> {
    let (mut names, mut pending) = (Vec::new(), Vec::from_iter(written));
    while let Some(written) = pending.pop() {
        if let TypeRef::Named { name, .. } = item.body()[written] {
            names.push(name);
        }
        pending.extend(item.body().type_parts(written));
    }
    names
}
