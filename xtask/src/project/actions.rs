//! Every kind of action is carried out at seeded places, and must keep three rules: the project
//! still checks, a formatted file stays formatted, and no comment is lost or moves to other code.
//!
//! The rules are checked here again, on the workspace's own database, and owe nothing to the
//! rehearsal that the actions go through. A sample is also given to the compiler and to elm-format.

use std::collections::BTreeMap;

use fastrand::Rng;
use hir::ProblemKind;
use hir::mismatch::Complaint;
use ide::{ActionKind, Interest, Offer, Rehearsal, Request};

use super::judges::Judges;
use super::places::{self, Occasion};
use super::{Edits, Project, comments};

#[derive(Default)]
struct Tally {
    applied: usize,
    refused: usize,
    judged: usize,
}

pub(super) fn check(
    project: &mut Project,
    samples: usize,
    judges: &Judges,
    random: &mut Rng,
) -> Vec<String> {
    let (mut tallies, mut faults) = (BTreeMap::<&str, Tally>::new(), Vec::new());
    for kind in places::KINDS {
        let tally = tallies.entry(kind.title).or_default();
        let mut occasions = (kind.occasions)(project);
        random.shuffle(&mut occasions);
        // Not every place of the right sort has the action.
        for Occasion { place, mistake } in occasions.into_iter().take(samples * 20) {
            if tally.applied + tally.refused == samples {
                break;
            }
            let is_move = kind.title.starts_with("Move");
            let interest =
                if is_move { Interest::Only(ActionKind::Move) } else { Interest::Deliberate };
            let request = Request { file: place.file, range: place.range, interest };
            let location = project.locate(place);
            project.with_edits(&mistake, |project| {
                let Some(done) = carry_out(project, request, random, |it| kind.matches(&it.title))
                else {
                    return;
                };
                if let Err(reason) = &done.edits {
                    tally.refused += 1;
                    return println!("refused: {location}: \"{}\": {reason}", done.title);
                }
                // Imports that are in order already are no sample.
                if done.edits.as_ref().is_ok_and(|edits| edits.is_empty()) {
                    return;
                }
                tally.applied += 1;
                let done = Done { adds_field: kind.title == places::ADD_FIELD, ..done };
                let judges = (tally.judged < judges.samples).then_some(judges);
                let Finding { harm, is_judged } = inspect(project, &done, judges);
                tally.judged += usize::from(is_judged);
                faults.extend(harm.map(|harm| format!("{location}: \"{}\" {harm}", done.title)));
            });
        }
    }
    for (title, Tally { applied, refused, judged }) in tallies {
        println!(
            "action \"{title}\": {applied} applied, {refused} refused, {judged} given to the judges"
        );
    }
    faults
}

pub(super) struct Done {
    title: String,
    is_removal: bool,
    /// A new field is also missing wherever its alias is used as a function, as the manual says. So
    /// that action may leave errors.
    adds_field: bool,
    edits: Result<Edits, String>,
}

/// Carries out one of the wanted offers.
pub(super) fn carry_out(
    project: &Project,
    request: Request,
    random: &mut Rng,
    is_wanted: impl Fn(&Offer<'_>) -> bool,
) -> Option<Done> {
    let relatives = || project.files.clone();
    let mut offers = ide::actions(project.db(), request, &relatives);
    offers.retain(|offer| offer.obstacle.is_none() && is_wanted(offer));
    // The first few are the likeliest to be chosen, and for a move the most entangled.
    offers.truncate(5);
    let offer = random.choice(offers)?;
    let outcome = Rehearsal::new(project.db(), &relatives).carry_out(&offer);
    Some(Done {
        edits: outcome.map(|it| it.edits),
        is_removal: offer.removes_code,
        adds_field: false,
        title: offer.title,
    })
}

pub(super) struct Finding {
    /// The rule that the action has broken.
    pub harm: Option<String>,
    pub is_judged: bool,
}

impl Finding {
    fn without_judges(harm: Option<String>) -> Finding {
        Finding { harm, is_judged: false }
    }
}

/// Only a result in which Hindsight itself finds nothing wrong goes to the judges.
pub(super) fn inspect(project: &mut Project, done: &Done, judges: Option<&Judges>) -> Finding {
    let edits = match &done.edits {
        Ok(edits) => edits,
        Err(reason) => return Finding::without_judges(Some(format!("is refused: {reason}"))),
    };
    let is_formatted = |project: &Project, file| {
        let text = &analysis::source(project.db(), file).text;
        ide::format(analysis::file_info(project.db(), file).language, text)
            .is_ok_and(|it| it == **text)
    };
    let files = || edits.iter().map(|edit| edit.0);
    let formatted: Vec<_> = files().filter(|&file| is_formatted(project, file)).collect();
    let before = comments::of(project, files());
    project.with_edits(edits, |project| {
        if !formatted.iter().all(|&file| is_formatted(project, file)) {
            return Finding::without_judges(Some("leaves a file unformatted".to_owned()));
        }
        let harm = comments::harm(&before, &comments::of(project, files()), done.is_removal);
        match (harm, project.first_error(), judges) {
            (Some(harm), ..) => Finding::without_judges(Some(harm)),
            (_, Some(_), _) if done.adds_field => Finding::without_judges(unknown_field(project)),
            (_, None, Some(judges)) => {
                let harm = judges.objection(project, &files().collect::<Vec<_>>(), &formatted);
                Finding { harm, is_judged: true }
            }
            (_, error, _) => Finding::without_judges(error),
        }
    })
}

fn unknown_field(project: &Project) -> Option<String> {
    let mut problems =
        project.files.iter().flat_map(|&file| analysis::problems(project.db(), file));
    problems.find_map(|(item, problem)| match problem.kind {
        ProblemKind::Mismatch(it) if let Complaint::NoSuchField { label, .. } = it.complaint => {
            Some(format!("leaves the field `{label}` unknown in {}", project.name(item)))
        }
        _ => None,
    })
}
