//! The call hierarchy. Functions are values here, so any use of one counts as a call.

use analysis::{Db, Env};
use hir::{Definition, FileId, Role};
use syntax::{TextRange, TextSize};

use crate::OutlineEntry;
use crate::outline::entry;
use crate::references::mentions;
use crate::symbol::Symbol;
use crate::view::View;

#[derive(Debug)]
pub struct Call {
    /// The caller of an incoming call, and the callee of an outgoing one.
    pub other: OutlineEntry,
    /// The places of the calls, in the caller's file.
    pub sites: Vec<TextRange>,
}

/// The value that is named at `offset`, or the expression that starts there.
fn value_at(db: &dyn Db, file: FileId, offset: TextSize) -> Option<Definition> {
    let view = View::at(db, file, offset);
    match Symbol::at(&view, offset) {
        Some((Symbol::Global(definition @ Definition::Value(..)), _)) => Some(definition),
        _ => view
            .resolved
            .item
            .as_value()
            .filter(|value| value.is_expression)
            .map(|_| Definition::Value(view.id, 0)),
    }
}

fn described(db: &dyn Db, definition: Definition) -> Option<OutlineEntry> {
    entry(db, definition, Some(&Env::new(db, definition.item().file)))
}

pub fn callable_at(db: &dyn Db, file: FileId, offset: TextSize) -> Option<OutlineEntry> {
    described(db, value_at(db, file, offset)?)
}

/// The calls of the definition whose name is at `offset`.
pub fn incoming_calls(db: &dyn Db, file: FileId, offset: TextSize, files: &[FileId]) -> Vec<Call> {
    let found = defined_at(db, file, offset)
        .map_or(Vec::new(), |callee| mentions(db, Symbol::Global(callee), files));
    let calls = found.chunk_by(|a, b| a.0 == b.0).filter_map(|run| {
        let view = View::of(db, run[0].0);
        let uses = run.iter().filter(|(_, ident)| view.body[*ident].role == Role::Value);
        let sites: Vec<TextRange> = uses.map(|(_, ident)| view.map.ident(*ident)).collect();
        if sites.is_empty() {
            return None;
        }
        Some(Call { other: described(db, Definition::Value(view.id, 0))?, sites })
    });
    calls.collect()
}

/// The calls in the definition whose name is at `offset`.
pub fn outgoing_calls(db: &dyn Db, file: FileId, offset: TextSize) -> Vec<Call> {
    let view = View::at(db, file, offset);
    let mut by_callee: Vec<(Definition, Vec<TextRange>)> = Vec::new();
    let mut place_of = rustc_hash::FxHashMap::default();
    let uses = view.resolved.uses().filter(|&(ident, used)| {
        matches!(used, Definition::Value(..)) && !view.map.ident(ident).is_empty()
    });
    for (ident, callee) in uses {
        let at = *place_of.entry(callee).or_insert_with(|| {
            by_callee.push((callee, Vec::new()));
            by_callee.len() - 1
        });
        by_callee[at].1.push(view.map.ident(ident));
    }
    by_callee
        .into_iter()
        .filter_map(|(callee, sites)| Some(Call { other: described(db, callee)?, sites }))
        .collect()
}

/// An expression that stands alone has no name, so a name at its start is not its own.
fn defined_at(db: &dyn Db, file: FileId, offset: TextSize) -> Option<Definition> {
    value_at(db, file, offset)
        .filter(|definition| definition.item() == View::at(db, file, offset).id)
}
