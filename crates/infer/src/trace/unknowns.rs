//! Types as a run of the algorithm shows them, with unknowns called `t1`, `t2`, ...
//!
//! Where a language writes constraints in front of a type, a derivation does not: `t1` stays `t1`,
//! and `Equatable t1` or `t1 has {x: Int}` is said once, as a trait, where it comes about. An open
//! record is then called after its rest, so to bind that name is to say what the whole has become.

use hir::{Phrase, Word, phrase};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Bound;
use crate::{Environment, Printer, Table, Ty};

/// The most parts of one type, and variables of one scheme, that are shown.
const MOST_PARTS: usize = 100;
const MOST_QUANTIFIED: usize = 12;

pub(super) struct Unknowns {
    pub printer: Printer<'static>,
    /// For the rest of each open record that has been printed as a variable, the whole record.
    wholes: FxHashMap<Ty, Ty>,
    /// The variables with traits that have been printed since the last unification.
    constrained: Vec<Ty>,
    said: FxHashSet<String>,
    unsaid: Vec<Phrase>,
}

/// A variable that a unification bound, under the name that it had.
#[derive(Clone)]
pub(super) struct Binding {
    pub name: Phrase,
    pub variable: Ty,
}

impl Unknowns {
    pub fn with(mut printer: Printer<'static>) -> Self {
        printer.limit = MOST_PARTS;
        let (wholes, constrained, said, unsaid) = Default::default();
        Unknowns { printer, wholes, constrained, said, unsaid }
    }

    pub fn numbered(env: &dyn Environment) -> Self {
        Unknowns::with(Printer::numbering(env))
    }

    /// Notes the traits that have not been said, for [`Self::take_traits`].
    pub fn print(&mut self, table: &mut Table<'_>, ty: Ty) -> Phrase {
        let phrase = self.printer.bare(table, ty);
        let traits = self.printer.traits(table);
        self.unsaid.extend(traits.into_iter().filter(|it| self.said.insert(it.to_string())));
        for &(variable, whole) in self.printer.constrained() {
            self.constrained.push(variable);
            if whole != variable {
                self.wholes.insert(variable, whole);
            }
        }
        phrase
    }

    pub fn scheme(&mut self, table: &mut Table<'_>, ty: Ty, quantified: &[Ty]) -> Phrase {
        match quantified {
            [] => self.print(table, ty),
            _ => scheme_phrase(&mut self.printer, table, ty, quantified),
        }
    }

    pub fn take_traits(&mut self) -> Vec<Phrase> {
        std::mem::take(&mut self.unsaid)
    }

    /// Has every trait be said again.
    pub fn forget_traits(&mut self) {
        self.said.clear();
    }

    /// The variables that the last unification may have bound.
    pub fn just_bound(&mut self, table: &mut Table<'_>) -> Vec<Binding> {
        let mut variables = table.just_bound();
        variables.append(&mut self.constrained);
        let mut seen = FxHashSet::default();
        variables.retain(|&variable| seen.insert(variable));
        let named = variables.iter().map(|&variable| Binding {
            name: variable_phrase(&mut self.printer, table, variable),
            variable,
        });
        let bindings = named.collect();
        self.printer.rename_narrowed(table, &variables);
        bindings
    }

    /// What the variable stands for now, unless that is itself.
    pub fn bound(&mut self, table: &mut Table<'_>, binding: &Binding) -> Option<Bound> {
        let ty =
            self.print(table, *self.wholes.get(&binding.variable).unwrap_or(&binding.variable));
        (ty.as_str() != binding.name.as_str()).then(|| Bound { variable: binding.name.clone(), ty })
    }

    /// Must come before the types of a unification are printed.
    pub fn begin_unification(&mut self) {
        self.constrained.clear();
    }
}

fn variable_phrase(printer: &mut Printer<'_>, table: &Table<'_>, variable: Ty) -> Phrase {
    Phrase::of(Word::TypeVariable, &printer.variable(table, variable))
}

pub(super) fn scheme_phrase(
    printer: &mut Printer<'_>,
    table: &mut Table<'_>,
    ty: Ty,
    quantified: &[Ty],
) -> Phrase {
    if quantified.is_empty() {
        return printer.bare(table, ty);
    }
    let body = printer.phrase(table, ty);
    let names =
        quantified.iter().take(MOST_QUANTIFIED).map(|&it| variable_phrase(printer, table, it));
    let more = (quantified.len() > MOST_QUANTIFIED).then(|| "…".into());
    phrase!["∀", Phrase::joined(names.chain(more), " "), ". ", body]
}
