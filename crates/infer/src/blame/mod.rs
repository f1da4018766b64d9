//! Blame. Inference reports a clash where it notices it, which is often not where the mistake is.
//!
//! So a group with a clash is inferred again and again with parts of it left out. The parts whose
//! absence removes the clash are its suspects; the likeliest gets the diagnostic, and becomes a
//! hole for the next clash. Whether a program is accepted is decided before any of this.

mod phrases;
mod rank;
mod report;
mod search;
mod shape;
mod slips;

use hir::{ItemId, Problem, Resolved};

use self::search::Trials;
use self::shape::Shape;
use crate::Environment;
use crate::check::MOST_EXPLAINED;

/// One problem for each mistake in a group that has clashes.
pub fn blame(env: &dyn Environment, members: &[&Resolved]) -> Vec<(ItemId, Problem)> {
    let shape = Shape::of(members, env.language().notation());
    let mut trials = Trials::new(env, members);
    let mut problems = Vec::new();
    while problems.len() < MOST_EXPLAINED {
        let clashes = trials.explained_clashes();
        let Some(first) = clashes.first() else { break };
        let mut suspects = trials.suspects(&shape, first, clashes.len());
        let slip = slips::find(&mut trials, &shape, &suspects, first, clashes.len());
        rank::sort(&mut suspects, &shape, first, slip.as_ref());
        // With the budget spent, the rest are reported where they were noticed.
        let Some(culprit) = suspects.first() else {
            let rest = clashes.iter().take(MOST_EXPLAINED - problems.len());
            problems.extend(rest.map(|clash| report::as_noticed(&shape, clash)));
            break;
        };
        problems.push(report::accusation(&mut trials, &shape, first, &suspects, slip.as_ref()));
        match slip.filter(|slip| slip.is_certain && slip.kind != slips::Kind::MisspeltField) {
            // A new part has no place in the text, so no later clash may be noticed in one.
            Some(slip) if slip.edit.added.is_some() => {
                trials.leave_out(shape.parts[slip.part].place)
            }
            Some(slip) => trials.adopt(slip.member, &slip.edit),
            None => trials.leave_out(culprit.place),
        }
    }
    problems.into_iter().map(|(member, problem)| (members[member].id, problem)).collect()
}
