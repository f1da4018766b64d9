//! Removes what a refactoring has left without a use, in the way that the hints do.

use analysis::Db;
use hir::{FileId, ProblemKind, TextEdit};
use syntax::TextRange;

use crate::lints::removal::Remover;
use crate::lints::{self, Unused};
use crate::rehearsal::Rehearsal;

/// Those that were unused in `before` are none of the refactoring's business.
pub(super) fn imports_left_unused(rehearsal: &mut Rehearsal<'_>, before: &dyn Db, file: FileId) {
    let old: Vec<_> =
        lints::unused_imports(before, file).into_iter().map(|hint| hint.kind).collect();
    unused_imports(rehearsal, file, &old);
}

/// One goes at a time, since the cuts of two neighbours in a list would overlap.
pub(super) fn unused_imports(rehearsal: &mut Rehearsal<'_>, file: FileId, spared: &[ProblemKind]) {
    loop {
        let db = rehearsal.db();
        let mut hints =
            lints::unused_imports(db, file).into_iter().filter(|it| !spared.contains(&it.kind));
        let Some(edits) = hints.find_map(|hint| without(db, file, hint.unused, hint.range)) else {
            return;
        };
        rehearsal.edit(file, edits);
    }
}

/// The edits that remove something of one file. `name` is where its name stands.
pub(super) fn without(
    db: &dyn Db,
    file: FileId,
    unused: Unused,
    name: TextRange,
) -> Option<Vec<TextEdit>> {
    Some(Remover::new(db, file).removal_of(&unused, name)?.edits.swap_remove(0).1)
}
