//! Type aliases, which stay folded until something must look inside.
//!
//! That keeps the user's names in messages, and it is what makes large applications fast: two uses
//! of a `Model` with a hundred fields unify in one step.

use syntax::with_stack;

use super::unify::Unified;
use super::{Equation, MAX_TYPE_DEPTH, Mismatch, Node, Table, Ty};

impl Table<'_> {
    /// The alias by which `ty` was written, if it was.
    pub fn alias_of(&mut self, ty: Ty) -> Option<hir::ItemId> {
        let root = self.find(ty);
        if let Node::Alias { item, .. } = self.node(root) { Some(item) } else { None }
    }

    /// Like [`Self::find`], but opens aliases too.
    pub fn head(&mut self, mut ty: Ty) -> Ty {
        // Aliases of modules that import each other can unfold without end.
        for _ in 0..MAX_TYPE_DEPTH {
            ty = self.find(ty);
            let Node::Alias { item, arguments, expansion } = self.node(ty) else { return ty };
            ty = expansion.unwrap_or_else(|| {
                let expansion = self.expand(item, arguments);
                self.replace(ty, Node::Alias { item, arguments, expansion: Some(expansion) });
                expansion
            });
        }
        Ty::ERROR
    }

    /// Unifies two types of which at least one is an alias.
    pub(super) fn equate_aliases(&mut self, expected: Ty, found: Ty, depth: usize) -> Unified {
        if let Node::Alias { item: f, arguments: xs, .. } = self.node(expected)
            && let Node::Alias { item: g, arguments: ys, .. } = self.node(found)
            && f == g
        {
            return self.equate_arguments(xs, ys, depth);
        }
        if let Some(field) = self.reduce_to_one_field(expected, found) {
            return with_stack(|| self.equate(field.expected, field.found, depth + 1));
        }

        let (opened_expected, opened_found) = (self.head(expected), self.head(found));
        if opened_expected == opened_found {
            return Ok(());
        }
        let (expected_is_open, found_is_open) = (self.is_open(expected), self.is_open(found));
        match self.equate(opened_expected, opened_found, depth + 1) {
            // A message should say `Html msg`, as the program does, and not what that stands for.
            Err(Mismatch::Constructors(parts))
                if parts.expected == opened_expected && parts.found == opened_found =>
            {
                return Err(Mismatch::Constructors(Equation { expected, found }));
            }
            unified => unified?,
        }
        if expected_is_open {
            self.name_after(expected, found);
        } else if found_is_open {
            self.name_after(found, expected);
        }
        Ok(())
    }

    fn is_open(&self, ty: Ty) -> bool {
        matches!(self.node(ty), Node::Record { rest: Some(_), .. })
    }

    /// A record known only by the fields read from it takes the alias's name, for display.
    fn name_after(&mut self, record: Ty, alias: Ty) {
        if matches!(self.node(alias), Node::Alias { arguments, .. } if arguments.len == 0)
            && matches!(self.node(record), Node::Record { .. })
        {
            self.replace(record, Node::Link(alias));
        }
    }
}
