//! Every action that is offered at seeded places keeps three rules: the project still checks, a
//! formatted file stays formatted, and no comment is lost.

use std::collections::BTreeMap;

use fastrand::Rng;
use hir::FileId;
use syntax::TextRange;

use super::{Project, Word};

pub(super) fn check(project: &mut Project, samples: usize, random: &mut Rng) -> Vec<String> {
    let mut words: Vec<Word> = project.words().collect();
    random.shuffle(&mut words);
    // Most actions are offered where a name is declared.
    words.sort_by_key(|word| {
        !matches!(
            word.ident.role,
            hir::Role::DeclaresValue | hir::Role::DeclaresType | hir::Role::DeclaresConstructor
        )
    });
    let (mut applied, mut faults) = (BTreeMap::<String, usize>::new(), Vec::new());
    for Word { place, .. } in words.into_iter().take(samples) {
        let cursor = TextRange::empty(place.range.start());
        for action in carry_out(project, ide::Request::at(place.file, cursor), |_| true) {
            let verb = action.title.split(' ').next().unwrap_or_default();
            *applied.entry(verb.to_owned()).or_default() += 1;
            let harm = breach(project, &action);
            faults.extend(
                harm.map(|harm| format!("{}: \"{}\" {harm}", project.locate(place), action.title)),
            );
        }
    }
    println!("actions: {applied:?} applied, with {}", hir::counted(faults.len(), "fault"));
    faults
}

pub(super) struct Done {
    title: String,
    is_removal: bool,
    edits: Result<super::Edits, String>,
}

pub(super) fn carry_out(
    project: &Project,
    request: ide::Request,
    is_wanted: impl Fn(&ide::Offer<'_>) -> bool,
) -> Vec<Done> {
    let relatives = || project.files.clone();
    let mut rehearsal = ide::Rehearsal::new(project.db(), &relatives);
    let offers = ide::actions(project.db(), request, &relatives).into_iter().filter(is_wanted);
    let done = offers.map(|offer| Done {
        edits: rehearsal.carry_out(&offer).map(|outcome| outcome.edits),
        is_removal: offer.removes_code,
        title: offer.title,
    });
    done.collect()
}

/// Code that is removed takes its own comments with it.
pub(super) fn breach(project: &mut Project, done: &Done) -> Option<String> {
    let edits = match &done.edits {
        Ok(edits) => edits,
        Err(reason) => return Some(format!("is refused: {reason}")),
    };
    let file = edits.first()?.0;
    let before = Text::of(project, file);
    project.with_edits(edits, |project| {
        let after = Text::of(project, file);
        if before.is_formatted && !after.is_formatted {
            return Some("leaves the file unformatted".to_owned());
        }
        if after.comments < before.comments && !done.is_removal {
            return Some("loses a comment".to_owned());
        }
        project.first_error()
    })
}

struct Text {
    is_formatted: bool,
    comments: usize,
}

impl Text {
    fn of(project: &Project, file: FileId) -> Text {
        let (db, text) = (project.db(), &analysis::source(project.db(), file).text);
        let formatted = ide::format(analysis::file_info(db, file).language, text);
        let tree = analysis::syntax_tree(db, file);
        Text {
            is_formatted: formatted.is_ok_and(|formatted| formatted == **text),
            comments: tree.root().tokens().filter(|token| token.is_comment()).count(),
        }
    }
}
