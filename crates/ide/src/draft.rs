//! A file as it would be with a name typed at the cursor.
//!
//! Half-typed code has nothing where the cursor is. With a stand-in name there, the ordinary
//! parser, resolver and checker say what kind of name belongs, what is in scope and what type is
//! wanted, and no language needs rules of its own for that.

use std::sync::Arc;

use analysis::{Db, Probe, Scope};
use hir::{Expr, ExprId, FileId, IdentId, ItemId, ItemMap, Lowered, Pat, PatId, Resolved};
use syntax::TextSize;

pub(crate) struct Draft<'db> {
    pub scope: Scope<'db>,
    pub lowered: Arc<Lowered>,
    /// The index of the item that the cursor is in.
    pub position: usize,
    pub resolved: Resolved,
    pub map: ItemMap,
    /// The identifier that the stand-in is part of, if it is in one.
    pub ident: Option<IdentId>,
    pub probe: Probe,
}

impl<'db> Draft<'db> {
    pub fn new(db: &'db dyn Db, file: FileId, offset: TextSize, stand_in: &str) -> Self {
        let mut text = analysis::source(db, file).text.to_string();
        text.insert_str(offset.into(), stand_in);
        let lowered = analysis::lowered_as(db, file, &text);

        let first_word = stand_in.split(' ').next().unwrap_or_default();
        let position = lowered.item_at(offset + TextSize::of(first_word));
        let (item, map) = (&lowered.items[position], &lowered.maps[position]);
        let ident = item
            .body
            .idents
            .iter()
            .map(|(id, _)| id)
            .find(|&id| !stand_in.is_empty() && map.ident(id).contains(offset));
        let nth =
            lowered.items[..position].iter().filter(|earlier| earlier.name == item.name).count()
                as u32;
        let scope = Scope::at(db, file, position);
        let (resolved, probe) =
            analysis::resolve_draft(scope, ItemId { file, name: item.name, nth }, item, ident);
        let map = map.clone().with_grouped_operators(resolved.body());
        Draft { scope, lowered, position, resolved, map, ident, probe }
    }

    /// The pattern that has `ident` for its constructor.
    pub fn constructor_pattern(&self, ident: IdentId) -> Option<PatId> {
        let has_it =
            |pattern: &Pat| matches!(pattern, Pat::Constructor { name, .. } if *name == ident);
        self.resolved.body().pats.iter().find(|(_, pattern)| has_it(pattern)).map(|(id, _)| id)
    }
}

/// The item with a hole for the first expression that `is_meant`: inferring it then tells what
/// type is wanted there.
pub(crate) fn with_hole(
    resolved: &Resolved,
    is_meant: impl Fn(&Expr) -> bool,
) -> (Resolved, Option<ExprId>) {
    let mut changed = resolved.clone();
    let hole = resolved.body().exprs.iter().find(|(_, expr)| is_meant(expr)).map(|(id, _)| id);
    if let Some(hole) = hole {
        Arc::make_mut(&mut changed.item).body.exprs[hole] = Expr::Foreign;
    }
    (changed, hole)
}
