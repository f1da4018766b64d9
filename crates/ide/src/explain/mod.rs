//! Why a term has its type, and how it evaluates: as data, and in forms for people.
//!
//! `derivation`, `stepping` and `big_step` ask the checker and the stepper, and keep what JSON
//! shows. Each also makes a [`Document`], which `text`, `latex` and `html` set without knowing what
//! it is about.

mod big_step;
mod derivation;
mod document;
mod html;
mod latex;
mod mathematics;
mod pieces;
mod source;
mod stepping;
mod text;
mod views;

use serde::Serialize;

pub use self::big_step::{BigStep, big_step};
pub use self::derivation::{Derivation, derivation};
pub use self::document::Document;
pub use self::latex::Latex;
pub use self::stepping::{Ending, StepOptions, SteppedTerm, Stepping, stepping};
pub use self::views::{NamedView, STEP_VIEWS, StepView, TYPE_VIEWS};
use crate::{Runner, Target};

/// An evaluation in the view that was asked for.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Explained {
    Small(Stepping),
    Big(BigStep),
}

pub fn explain_evaluation(
    runner: &Runner<'_>,
    target: Target,
    options: &StepOptions<'_>,
) -> Explained {
    match options.view {
        StepView::BigStep => Explained::Big(big_step(runner, target, options)),
        _ => Explained::Small(stepping(runner, target, options)),
    }
}

impl Explained {
    pub fn end(&self) -> Ending {
        match self {
            Explained::Small(stepping) => stepping.end,
            Explained::Big(tree) => tree.end,
        }
    }

    pub fn document(&self) -> Document {
        match self {
            Explained::Small(stepping) => stepping.document(),
            Explained::Big(tree) => tree.document(),
        }
    }
}

fn strings(phrases: &[hir::Phrase]) -> Vec<String> {
    phrases.iter().map(ToString::to_string).collect()
}
