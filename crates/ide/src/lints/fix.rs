//! Makes the safe removals, until none is left.
//!
//! One removal brings on the next: an export is hidden, then its definition is unused, and then an
//! import is. So the work goes in rounds, in a [`Rehearsal`]. Each round takes removals whose edits
//! lie apart. Errors are looked for once, at the end. Should there be any, the work starts again with
//! a look after every round: a round that brings an error is halved until the removal at fault is
//! found, and that one is not tried again.

use std::cell::Cell;
use std::collections::BTreeMap;

use analysis::Db;
use hir::{FileId, TextEdit};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{TextRange, TextSize};

use super::removal::{self, Removal, Remover};
use super::usage::Users;
use crate::actions::{ActionKind, Offer};
use crate::rehearsal::Rehearsal;

/// Each link in a chain of unused definitions takes a round, and such a chain has no limit.
const MOST_ROUNDS: usize = 200;
/// A round reads each file that it has changed again, so a large file is given fewer.
const MOST_BYTES_READ: usize = 8_000_000;
const FEWEST_ROUNDS: usize = 4;
/// Working out a removal also takes time in proportion to its file. This many cost one reading.
const REMOVALS_IN_A_READING: usize = 100;
const MOST_REMOVALS_IN_A_FILE: usize = 500;

pub struct SafeFixes {
    /// Sorted by file.
    pub edits: Vec<(FileId, Vec<TextEdit>)>,
    pub extent: Extent,
}

/// How far the removals went.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    /// How many hints they follow.
    pub count: usize,
    /// Whether the limit on rounds was reached while safe removals were left.
    pub stopped_early: bool,
}

/// All the safe fixes of `files`, which change no other file. `relatives` gives the files that may
/// use the names of those. A file is left alone while it has an error, or one of its importers has.
pub fn safe_fixes(
    db: &dyn Db,
    files: &[FileId],
    relatives: &dyn Fn() -> Vec<FileId>,
) -> Result<SafeFixes, String> {
    let files: Vec<FileId> = files.iter().copied().filter(|&file| may_fix(db, file)).collect();
    let extent = Cell::default();
    let offer = Offer::new("", ActionKind::FixAll, |rehearsal| {
        extent.set(in_rounds(rehearsal, &files));
        Ok(())
    });
    let edits = Rehearsal::new(db, relatives).carry_out(&offer)?.edits;
    Ok(SafeFixes { edits, extent: extent.get() })
}

/// An importer's error may be the use of a name that the file is yet to expose.
pub(crate) fn may_fix(db: &dyn Db, file: FileId) -> bool {
    let is_sound = |file| crate::errors(db, file).next().is_none();
    is_sound(file) && Users::of(db, file).files().all(is_sound)
}

pub(crate) fn in_rounds(rehearsal: &mut Rehearsal<'_>, files: &[FileId]) -> Extent {
    let mut trusting = Progress::default();
    let all_at_once = |rehearsal: &mut Rehearsal<'_>| {
        trusting.run(rehearsal, files);
        Ok(())
    };
    if rehearsal.try_to(all_at_once) {
        return trusting.extent;
    }
    let mut wary = Progress { checks_each_round: true, ..Progress::default() };
    wary.run(rehearsal, files);
    wary.extent
}

#[derive(Default)]
struct Progress {
    checks_each_round: bool,
    extent: Extent,
    /// Each by its file and its title.
    refused: FxHashSet<(FileId, String)>,
    /// The files that this round has changed. Their other removals must wait for the next.
    edited: FxHashSet<FileId>,
}

impl Progress {
    fn run(&mut self, rehearsal: &mut Rehearsal<'_>, files: &[FileId]) {
        let mut bytes_read = 0;
        for rounds in 0.. {
            let round = next_round(rehearsal.db(), files, &self.refused);
            let is_spent =
                rounds == MOST_ROUNDS || (rounds >= FEWEST_ROUNDS && bytes_read > MOST_BYTES_READ);
            if round.is_empty() || is_spent {
                self.extent.stopped_early = !round.is_empty();
                break;
            }
            self.edited.clear();
            self.attempt(rehearsal, &round.iter().collect::<Vec<_>>());
            let size = |&file: &FileId| analysis::source(rehearsal.db(), file).text.len();
            let readings = 1 + round.len().min(MOST_REMOVALS_IN_A_FILE) / REMOVALS_IN_A_READING;
            bytes_read += readings * self.edited.iter().map(size).max().unwrap_or(0);
        }
    }

    fn attempt(&mut self, rehearsal: &mut Rehearsal<'_>, removals: &[&Removal]) {
        let is_current = |it: &&Removal| it.files().all(|file| !self.edited.contains(&file));
        let removals: Vec<&Removal> = removals.iter().copied().filter(is_current).collect();
        if removals.is_empty() {
            return;
        }
        let steps = |rehearsal: &mut Rehearsal<'_>| {
            removal::make(rehearsal, &removals);
            Ok(())
        };
        let is_kept = match self.checks_each_round {
            true => rehearsal.try_to(steps),
            false => steps(rehearsal).is_ok(),
        };
        if is_kept {
            self.extent.count += removals.len();
            self.edited.extend(removals.iter().flat_map(|removal| removal.files()));
        } else if let [only] = removals[..] {
            self.refused.insert((only.edits[0].0, only.title.clone()));
        } else {
            let (first, second) = removals.split_at(removals.len() / 2);
            self.attempt(rehearsal, first);
            self.attempt(rehearsal, second);
        }
    }
}

/// Safe removals that change only `files`, and of which no two touch.
fn next_round(
    db: &dyn Db,
    files: &[FileId],
    refused: &FxHashSet<(FileId, String)>,
) -> Vec<Removal> {
    let identity = |file| analysis::file_info(db, file).identity;
    let mut claimed: FxHashMap<FileId, Claims> =
        files.iter().map(|&file| (identity(file), Claims::default())).collect();
    let mut round = Vec::new();
    for &file in files {
        let remover = Remover::new(db, file);
        let mut removals: Vec<Removal> = super::all(db, file)
            .iter()
            .filter_map(|hint| remover.removal(hint))
            .filter(|it| it.is_safe && !refused.contains(&(file, it.title.clone())))
            .take(MOST_REMOVALS_IN_A_FILE)
            .collect();
        // A definition goes before the variables inside it.
        removals.sort_by_key(|removal| std::cmp::Reverse(removal.size()));
        for removal in removals {
            let is_free = |(file, edits): &(FileId, Vec<TextEdit>)| {
                let claims = claimed.get(&identity(*file));
                claims.is_some_and(|claims| edits.iter().all(|edit| claims.is_free(edit.range)))
            };
            let stays_inside = removal.files().all(|file| claimed.contains_key(&identity(file)));
            if stays_inside && removal.edits.iter().all(is_free) {
                for (file, edits) in &removal.edits {
                    let claims = claimed.entry(identity(*file)).or_default();
                    edits.iter().for_each(|edit| claims.add(edit.range));
                }
                round.push(removal);
            }
        }
    }
    round
}

/// The ranges of a file that a round is to edit, as the end for each start. None lies in another.
#[derive(Default)]
struct Claims(BTreeMap<TextSize, TextSize>);

impl Claims {
    /// Whether `range` neither overlaps nor touches a claim.
    fn is_free(&self, range: TextRange) -> bool {
        self.0.range(..=range.end()).next_back().is_none_or(|(_, &end)| end < range.start())
    }

    fn add(&mut self, range: TextRange) {
        let end = self.0.entry(range.start()).or_default();
        *end = range.end().max(*end);
    }
}
