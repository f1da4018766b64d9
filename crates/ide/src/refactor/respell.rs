//! Keeps the meaning of each top-level name in code that goes to another scope.

use hir::{Definition, Expr, Ident, ItemId, Name, Role};
use syntax::TextRange;

use super::nesting::Nesting;
use super::piece::Substitution;
use crate::speller::Speller;

pub(super) struct Destination<'d, 'db> {
    pub speller: &'d Speller<'db>,
    /// The names of the local variables at the destination, which hide top-level ones.
    pub hidden: &'d [Name],
    /// The items that go along, and so keep their names.
    pub companions: &'d [ItemId],
}

/// The names in `range` that must be written differently at the destination.
pub(super) fn respellings(
    nesting: &Nesting<'_, '_>,
    range: TextRange,
    to: &Destination<'_, '_>,
) -> Result<Vec<Substitution>, String> {
    let view = nesting.view;
    let exprs = view.body.exprs.iter().filter(|&(id, _)| nesting.must_be_bare(id));
    let only_bare: Vec<&Expr> = exprs.map(|(_, expr)| expr).collect();
    let mut all = Vec::new();
    for (id, definition) in view.resolved.uses() {
        let (written, place) = (view.body[id], view.map.qualified(id, view.body));
        let is_written = written.role != Role::LibraryValue && !view.map.ident(id).is_empty();
        if !is_written || !range.contains_range(place) || to.companions.contains(&definition.item())
        {
            continue;
        }
        let spelling = to.spell(definition, written, only_bare.contains(&&Expr::Name(id)));
        let spelling = spelling.ok_or_else(|| format!("`{written}` cannot be named there"))?;
        if spelling != written {
            all.push(Substitution::word(place, spelling));
        }
    }
    Ok(all)
}

impl Destination<'_, '_> {
    fn spell(&self, definition: Definition, like: Ident, must_be_bare: bool) -> Option<Ident> {
        match (like.role == Role::Value && self.hidden.contains(&like.name), must_be_bare) {
            (false, false) => self.speller.name(definition, like),
            (false, true) => self.speller.bare(definition, like),
            (true, false) => self.speller.qualified(definition, like),
            (true, true) => None,
        }
    }
}
