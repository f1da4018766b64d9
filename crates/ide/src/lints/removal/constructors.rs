//! Removes a constructor with which no value is made, and the branches that wait for such a value.

use std::ops::Range;

use analysis::Db;
use hir::{Arm, Definition, Expr, FileId, IdentId, ItemId, ProblemKind, Site, TextEdit};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::TextRange;

use super::cuts::Cutter;
use super::{Removal, Remover};
use crate::lints::usage::Users;
use crate::view::View;

impl Remover<'_> {
    pub(super) fn without_constructor(&self, constructor: Definition) -> Option<Removal> {
        let Definition::Constructor(owner, position) = constructor else { return None };
        let (db, view) = (self.db, View::of(self.db, owner));
        let name = view.body[view.resolved.item.name_of(constructor)?].name;
        let first = (position as usize).saturating_sub(1);
        let with_neighbours = self.variants(&view, first..position as usize + 2)?;
        let mut edits =
            self.cutter().without_element(&with_neighbours, position as usize - first)?;
        // A comment above it may be the heading of those that follow.
        let mut comments = edits.iter().flat_map(|edit| self.cutter().comments_in(edit.range));
        let is_safe = !comments.any(|&comment| self.cutter().starts_its_line(comment));

        let mut patterns: FxHashMap<FileId, Vec<(ItemId, IdentId)>> = FxHashMap::default();
        for item in analysis::item_ids(db, self.file).iter().map(|&id| analysis::resolved(db, id)) {
            let own = item.uses().filter(|&(_, used)| used == constructor);
            patterns.entry(self.file).or_default().extend(own.map(|(ident, _)| (item.id, ident)));
        }
        let users = Users::of(db, self.file);
        for (item, ident) in users.mentions(name, constructor) {
            patterns.entry(item.id.file).or_default().push((item.id, ident));
        }
        edits.extend(without_branches(db, self.cutter(), &patterns.remove(&self.file)?));

        let mut removal = self.of_code(format!("Remove `{name}`"), edits, is_safe);
        let mut identities = FxHashSet::default();
        for (file, found) in patterns {
            if identities.insert(analysis::file_info(db, file).identity) {
                removal.edits.push((file, without_branches(db, &Cutter::new(db, file), &found)));
            }
        }
        removal.narrowed = self.matching_on(owner, &users);
        removal.is_safe &= removal.narrowed.iter().all(|&file| crate::lints::gets_hints(db, file));
        Some(removal)
    }

    /// The text of some constructors with their fields, whose parentheses the core does not keep.
    fn variants(&self, view: &View<'_>, positions: Range<usize>) -> Option<Vec<TextRange>> {
        let all = view.resolved.item.as_type()?.constructors().iter();
        let constructors = all.take(positions.end).skip(positions.start);
        let variant = |constructor: &hir::Constructor| {
            let name = view.map.ident(constructor.name);
            let last = constructor.fields.last().map_or(name, |&field| view.map.type_ref(field));
            self.cutter().comments.node_around(name.cover(last))
        };
        Some(constructors.map(variant).collect())
    }

    /// The files that mention any constructor of the type.
    fn matching_on(&self, owner: ItemId, users: &Users<'_>) -> Vec<FileId> {
        let mut files = vec![self.file];
        for (n, &(name, _)) in (0..).zip(&analysis::type_info(self.db, owner).constructors) {
            let mentions = users.mentions(name, Definition::Constructor(owner, n));
            files.extend(mentions.map(|(item, _)| item.id.file));
        }
        files.sort();
        files.dedup();
        files
    }
}

/// Removes the branches whose patterns hold these identifiers.
fn without_branches(
    db: &dyn Db,
    cutter: &Cutter<'_>,
    idents: &[(ItemId, IdentId)],
) -> Vec<TextEdit> {
    let branches = idents.iter().filter_map(|&(item, ident)| {
        let view = View::of(db, item);
        branch_around(&view, cutter, view.map.ident(ident))
    });
    cutter.cut_all(branches.collect())
}

/// A `_` that caught only the removed constructor is now an error.
pub(super) fn without_redundant_branches(db: &dyn Db, file: FileId) -> Vec<TextEdit> {
    let mut problems = analysis::problems(db, file);
    problems.retain(|(_, problem)| problem.kind == ProblemKind::RedundantBranch);
    if problems.is_empty() {
        return Vec::new();
    }
    let cutter = Cutter::new(db, file);
    let branches = problems.iter().filter_map(|(item, problem)| {
        let (view, Site::Pat(pattern)) = (View::of(db, *item), problem.site) else { return None };
        branch_around(&view, &cutter, view.map.pat(pattern))
    });
    cutter.cut_all(branches.collect())
}

/// The branch that has `place` in its pattern, with its comments.
fn branch_around(view: &View<'_>, cutter: &Cutter<'_>, place: TextRange) -> Option<TextRange> {
    let mut arms = view.body.exprs.values().flat_map(|expr| match expr {
        Expr::Match { arms, .. } => &arms[..],
        _ => &[],
    });
    let Arm { pattern, body, .. } =
        *arms.find(|arm| view.map.pat(arm.pattern).contains_range(place))?;
    let whole = cutter.comments.node_around(view.map.pat(pattern).cover(view.map.outer(body)));
    Some(cutter.comments.around(whole))
}
