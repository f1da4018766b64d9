//! Finds the cheapest terms of a type.
//!
//! The search runs the rule for application backwards. A word whose result unifies with the wanted
//! type leaves one smaller search for each of its parameters, and what one argument binds narrows
//! the next. All of it happens in the table of the hole's own inference, and is undone on the way back.
//!
//! ```text
//! wanted   List String                  with people : List Person in scope
//! word     List.map : (a -> b) -> List a -> List b         b := String
//! wanted   List a                       people             a := Person
//! wanted   Person -> String             .name
//! ```
//!
//! Two things keep that from taking exponential time. Only the best few terms of each type are kept,
//! and they are remembered for when that type is wanted again. So the search is not complete.

use std::rc::Rc;

use infer::{Table, Ty};
use rustc_hash::{FxHashMap, FxHashSet};

use super::term::{Cost, Head, Term};
use super::vocabulary::{Syntax, Vocabulary, Word};

const MOST_CALLS: usize = 3;
/// How many terms are kept of each type.
const BEAM: usize = 12;
/// Counted in unifications, so that the answer does not depend on the machine.
const BUDGET: usize = 150_000;
/// One unification counts once more for each so many parts of the hole's type.
const PARTS_OF_A_USUAL_TYPE: usize = 100;
/// How deep a term may nest, tuples included.
const DEEPEST: usize = 10;
/// A term that costs this much more than the best is noise.
const WIDEST_GAP: Cost = 80;

/// The cheapest first.
pub(super) fn best_terms(
    table: &mut Table<'_>,
    vocabulary: &Vocabulary,
    wanted: Ty,
) -> Vec<Rc<Term>> {
    let known_parts = table.likeness(wanted, wanted).shared;
    let budget = BUDGET / (1 + known_parts / PARTS_OF_A_USUAL_TYPE);
    let mut search = Search { vocabulary, known: FxHashMap::default(), budget, depth: 0 };
    // Shallow terms come first, so that they are there even if the budget does not last.
    let mut terms: Vec<Rc<Term>> = Vec::new();
    for calls in 0..=MOST_CALLS {
        terms.extend(search.terms(table, wanted, calls).iter().cloned());
    }
    let cost = |term: &Rc<Term>| term.cost_as_whole(vocabulary);
    terms.sort_by_key(|term| (cost(term), term.calls));
    let (best, mut seen) = (terms.first().map_or(0, cost), FxHashSet::default());
    terms.retain(|term| {
        cost(term) <= best + WIDEST_GAP && seen.insert(term.piece(vocabulary).text())
    });
    terms
}

struct Search<'v> {
    vocabulary: &'v Vocabulary,
    /// The terms found so far, by the fingerprint of their type and by how many calls they may
    /// hold.
    known: FxHashMap<(u64, usize), Rc<[Rc<Term>]>>,
    budget: usize,
    /// How many searches are waiting for the present one.
    depth: usize,
}

/// A call whose arguments are being looked for.
struct Call {
    word: usize,
    parameters: Vec<Ty>,
    arguments: Vec<Option<Rc<Term>>>,
    result: Ty,
    finished: Vec<Rc<Term>>,
}

impl Search<'_> {
    fn spend(&mut self) -> bool {
        self.budget = self.budget.saturating_sub(1);
        self.budget > 0
    }

    /// The best terms of a type with at most so many calls. Nothing stays bound.
    fn terms(&mut self, table: &mut Table<'_>, wanted: Ty, calls: usize) -> Rc<[Rc<Term>]> {
        let key = (table.fingerprint(wanted), calls);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        if self.depth == DEEPEST {
            return Rc::default();
        }
        table.env().check_cancelled();
        self.depth += 1;
        let (con, is_anything) = (table.constructor_of(wanted), table.is_unconstrained(wanted));
        let mut found = self.getters(table, wanted);
        for (at, word) in self.vocabulary.words.iter().enumerate() {
            for (count, result) in word.results.iter().enumerate() {
                // Where any type will do, only the variables say anything about what is meant.
                let is_worth_trying = can_take(word, count, calls)
                    && (!is_anything || (count == 0 && word.variable.is_some()))
                    && (word.syntax != Syntax::Tuple || con.is_some())
                    && con.zip(result.con).is_none_or(|(wanted, own)| wanted == own);
                if is_worth_trying
                    && self.spend()
                    && table.assuming(wanted, result.ty, |_| ()).is_some()
                {
                    found.extend(self.calls_of(table, at, count, wanted, calls));
                }
            }
        }
        self.depth -= 1;
        found.sort_by_key(|term| (term.cost, term.calls));
        let best: Rc<[Rc<Term>]> = varied(found).into();
        self.known.insert(key, best.clone());
        best
    }

    fn getters(&self, table: &mut Table<'_>, wanted: Ty) -> Vec<Rc<Term>> {
        let (parameters, result) = table.split_function(wanted, 1);
        let Some(&record) = parameters.first().filter(|_| self.vocabulary.has_getters) else {
            return Vec::new();
        };
        let mut fields = table.fields_of(record);
        fields.retain(|&(_, field)| table.assuming(result, field, |_| ()).is_some());
        fields.into_iter().map(|(label, _)| Rc::new(Term::getter(label))).collect()
    }

    /// The terms that give one word `count` arguments.
    fn calls_of(
        &mut self,
        table: &mut Table<'_>,
        word: usize,
        count: usize,
        wanted: Ty,
        calls: usize,
    ) -> Vec<Rc<Term>> {
        let own = &self.vocabulary.words[word];
        let ty = own.origin.instance(table);
        let (parameters, result) = table.split_function(ty, count);
        let arguments = vec![None; parameters.len()];
        let mut call = Call { word, parameters, arguments, result, finished: Vec::new() };
        let calls_left = if own.syntax == Syntax::Tuple { calls } else { calls.saturating_sub(1) };
        table.assuming(wanted, result, |table| self.find_arguments(table, &mut call, calls_left));
        call.finished
    }

    fn find_arguments(&mut self, table: &mut Table<'_>, call: &mut Call, calls_left: usize) {
        let Some(at) = most_telling(table, call) else {
            let arguments: Vec<Rc<Term>> = call.arguments.iter().flatten().cloned().collect();
            if !self.vocabulary.words[call.word].is_recursive || self.has_part(&arguments) {
                let ty = table.fingerprint(call.result);
                call.finished
                    .extend(Term::new(self.vocabulary, call.word, arguments, ty).map(Rc::new));
            }
            return;
        };
        let taken: Vec<usize> =
            call.arguments.iter().flatten().flat_map(|it| &it.variables).copied().collect();
        let mut choices = self.terms(table, call.parameters[at], calls_left).to_vec();
        choices.sort_by_cached_key(|term| term.cost_beside(self.vocabulary, &taken));
        let most_choices = match call.parameters.len() {
            0..=2 => 4,
            3..=4 => 2,
            _ => 1,
        };
        for term in choices.into_iter().take(most_choices) {
            if !self.spend() {
                break;
            }
            let mut equations = Vec::new();
            self.equations_of(table, &term, call.parameters[at], &mut equations);
            call.arguments[at] = Some(term.clone());
            assuming_all(table, &equations, &mut |table| {
                self.find_arguments(table, call, calls_left - term.calls)
            });
        }
        call.arguments[at] = None;
    }

    /// A function that calls itself must do so on something smaller, or it would never end.
    fn has_part(&self, arguments: &[Rc<Term>]) -> bool {
        arguments.iter().any(|argument| match argument.head {
            Head::Word(at) => self.vocabulary.words[at].variable.is_some_and(|it| it.is_part),
            Head::Getter(_) => false,
        })
    }

    /// What must hold for a remembered term to have the type that is wanted now.
    fn equations_of(
        &self,
        table: &mut Table<'_>,
        term: &Term,
        wanted: Ty,
        all: &mut Vec<Equation>,
    ) {
        let at = match term.head {
            Head::Word(at) => at,
            Head::Getter(label) => return all.push(Equation::Reads(wanted, label)),
        };
        let ty = self.vocabulary.words[at].origin.instance(table);
        let (parameters, result) = table.split_function(ty, term.arguments.len());
        all.push(Equation::Same(wanted, result));
        // Functions come last, so that a getter's record is known by then.
        let mut pairs: Vec<(&Rc<Term>, Ty)> = term.arguments.iter().zip(parameters).collect();
        pairs.sort_by_key(|(argument, _)| matches!(argument.head, Head::Getter(_)));
        pairs.into_iter().for_each(|(argument, ty)| self.equations_of(table, argument, ty, all));
    }
}

#[derive(Clone, Copy)]
enum Equation {
    Same(Ty, Ty),
    /// The type is that of a function which reads this field.
    Reads(Ty, hir::Name),
}

fn assuming_all(
    table: &mut Table<'_>,
    equations: &[Equation],
    then: &mut dyn FnMut(&mut Table<'_>),
) {
    let Some((&first, later)) = equations.split_first() else { return then(table) };
    let (expected, found) = match first {
        Equation::Same(expected, found) => (expected, found),
        Equation::Reads(function, label) => {
            let (parameters, result) = table.split_function(function, 1);
            let fields =
                parameters.first().map(|&record| table.fields_of(record)).unwrap_or_default();
            let Some((_, field)) = fields.into_iter().find(|field| field.0 == label) else {
                return;
            };
            (result, field)
        }
    };
    table.assuming(expected, found, |table| assuming_all(table, later, then));
}

fn can_take(word: &Word, arguments: usize, calls: usize) -> bool {
    match word.syntax {
        Syntax::Prefix => arguments == 0 || calls > 0,
        Syntax::Infix => arguments == 2 && calls > 0,
        Syntax::Tuple => arguments + 1 == word.results.len(),
    }
}

/// The open parameter whose argument says most about the others: data before functions, the last
/// first, since that is where the subject of a pipeline goes, and bare variables after all.
fn most_telling(table: &mut Table<'_>, call: &Call) -> Option<usize> {
    let open = (0..call.parameters.len()).rev().filter(|&at| call.arguments[at].is_none());
    open.min_by_key(|&at| {
        let ty = call.parameters[at];
        (table.is_unconstrained(ty), table.constructor_of(ty) == Some(hir::Con::Function))
    })
}

/// The first few of `terms`, but only so many with one head, so that no word crowds the others out.
fn varied(mut terms: Vec<Rc<Term>>) -> Vec<Rc<Term>> {
    const MOST_WITH_ONE_HEAD: usize = 3;
    let mut kept: Vec<Rc<Term>> = Vec::new();
    for term in terms.drain(..) {
        if kept.len() < BEAM
            && kept.iter().filter(|it| it.head == term.head).count() < MOST_WITH_ONE_HEAD
        {
            kept.push(term);
        }
    }
    kept
}
