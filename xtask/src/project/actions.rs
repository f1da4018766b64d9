//! Every kind of action is carried out at seeded places, and must keep three rules: the project
//! still checks, a formatted file stays formatted, and no comment is lost or moves to other code.
//!
//! The rules are checked here again, on the workspace's own database, and owe nothing to the
//! rehearsal that the actions go through. A sample is also given to the compiler and to elm-format.

use std::collections::BTreeMap;

use fastrand::Rng;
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
                let is_judged = tally.judged < judges.samples;
                tally.judged += usize::from(is_judged);
                let harm = breach(project, &done, is_judged.then_some(judges));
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
        title: offer.title,
    })
}

pub(super) fn breach(
    project: &mut Project,
    done: &Done,
    judges: Option<&Judges>,
) -> Option<String> {
    let edits = match &done.edits {
        Ok(edits) => edits,
        Err(reason) => return Some(format!("is refused: {reason}")),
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
            return Some("leaves a file unformatted".to_owned());
        }
        let harm = comments::harm(&before, &comments::of(project, files()), done.is_removal);
        // A new field is also missing wherever its alias is used as a function, as the manual says.
        if done.title.starts_with("Add the field") && !project.errors().is_empty() {
            let is_still_unknown = |it: &&ide::Diagnostic| it.message.contains("no field");
            return harm.or_else(|| {
                project.errors().into_iter().find(is_still_unknown).map(|it| project.describe(it))
            });
        }
        harm.or_else(|| project.first_error())
            .or_else(|| judges?.objection(project, &files().collect::<Vec<_>>(), &formatted))
    })
}
