//! A term that may fill a hole, and what it costs.
//!
//! Types leave thousands of terms, so a cost says which a person would write. Each word costs
//! something, less if it is near. A variable gives some back, and a great deal if nothing else uses
//! it: it was most likely bound for this very place. Terms that do nothing, such as `negate (negate
//! n)`, pay extra. `cargo xtask holes` measures the ranking on real projects.

use std::rc::Rc;

use hir::Name;
use hir::notation::Brackets;

use super::vocabulary::{Origin, Syntax, Vocabulary};
use crate::refactor::piece::{Piece, Place, Tightness};

pub(super) type Cost = i32;

pub(super) const VARIABLE: Cost = 10;
/// For a variable whose type is still unknown. It fits any hole, so its fitting is no evidence.
pub(super) const UNTYPED_VARIABLE: Cost = 22;
pub(super) const FIELD: Cost = 6;
pub(super) const GETTER: Cost = 14;
pub(super) const TUPLE: Cost = 6;
/// A value such as `0` or `Nothing`, which stands for "nothing yet".
pub(super) const NEUTRAL: Cost = 16;
pub(super) const USED_IN_DEFINITION: Cost = 16;
pub(super) const USED_IN_FILE: Cost = 20;
pub(super) const DEFINED_IN_FILE: Cost = 18;
/// A name of the project, or one that the language's idioms list.
pub(super) const FAMILIAR: Cost = 22;
pub(super) const UNFAMILIAR: Cost = 30;
/// Taken off once for each variable, and for each definition of the file that nothing uses.
pub(super) const USED_VARIABLE: Cost = 10;
pub(super) const UNUSED_VARIABLE: Cost = 56;
pub(super) const UNUSED_DEFINITION: Cost = 24;

/// Taken off a whole term that starts with the word that the hole is named after.
const NAMESAKE: Cost = 60;
const REPEATED_VARIABLE: Cost = 20;
const CALL_WITHOUT_VARIABLES: Cost = 12;
/// For a call that leads back to a type that its argument had, and brings no new variable.
const DETOUR: Cost = 22;
/// For a call whose last argument is built on the spot, as in `List.concat []`.
const FOREGONE: Cost = 14;

/// A tuple is no call, so without this bound a type of nested tuples could ask for a term of any size.
const MOST_WORDS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Head {
    /// By its index in the vocabulary.
    Word(usize),
    /// The function that reads this field.
    Getter(Name),
}

pub(super) struct Term {
    pub head: Head,
    pub arguments: Vec<Rc<Term>>,
    pub calls: usize,
    /// How many words it has.
    size: usize,
    /// The words in it that are variables or their fields, sorted, with repeats.
    pub variables: Vec<usize>,
    /// The fingerprints of its type, and of those of its parts that have all its variables.
    pub types_passed: Vec<u64>,
    /// The cost of its words, before the discounts for the variables that it uses.
    spent: Cost,
    pub cost: Cost,
}

impl Term {
    pub fn getter(label: Name) -> Term {
        let (arguments, variables, types_passed) = Default::default();
        let head = Head::Getter(label);
        Term {
            head,
            arguments,
            calls: 0,
            size: 1,
            variables,
            types_passed,
            spent: GETTER,
            cost: GETTER,
        }
    }

    /// `None` if it is never worth offering: a huge term, a detour on top of another call, a term
    /// that takes apart what it has just built, or one that goes through an empty list.
    pub fn new(
        vocabulary: &Vocabulary,
        at: usize,
        arguments: Vec<Rc<Term>>,
        ty: u64,
    ) -> Option<Term> {
        let word = &vocabulary.words[at];
        let size = 1 + arguments.iter().map(|it| it.size).sum::<usize>();
        if size > MOST_WORDS {
            return None;
        }
        let mut variables: Vec<usize> =
            arguments.iter().flat_map(|it| &it.variables).copied().collect();
        variables.extend(word.variable.map(|_| at));
        variables.sort_unstable();
        let has_all = |part: &&Rc<Term>| variables.iter().all(|it| part.variables.contains(it));
        let mut types_passed: Vec<u64> =
            arguments.iter().filter(has_all).flat_map(|it| &it.types_passed).copied().collect();
        let is_detour = types_passed.contains(&ty) && !word.is_constructor;
        types_passed.push(ty);

        let is_call = !arguments.is_empty() && word.syntax != Syntax::Tuple;
        let calls = usize::from(is_call) + arguments.iter().map(|it| it.calls).sum::<usize>();
        if is_detour && (calls > 1 || variables.is_empty()) {
            return None;
        }
        let is_foregone =
            !word.is_constructor && arguments.last().is_some_and(|it| it.is_built(vocabulary));
        let is_empty_list = |&at: &usize| {
            let head = arguments.get(at).map(|argument| argument.head);
            matches!(head, Some(Head::Word(at)) if matches!(vocabulary.words[at].origin, Origin::EmptyList))
        };
        if (is_foregone && word.is_extractor) || word.list_parameters.iter().any(is_empty_list) {
            return None;
        }
        let spent = word.cost
            + if is_foregone { FOREGONE } else { 0 }
            + arguments.iter().map(|it| it.spent).sum::<Cost>()
            + if is_detour { DETOUR } else { 0 }
            + if is_call && variables.is_empty() { CALL_WITHOUT_VARIABLES } else { 0 };
        let cost = spent + balance(vocabulary, &variables);
        Some(Term {
            head: Head::Word(at),
            arguments,
            calls,
            size,
            variables,
            types_passed,
            spent,
            cost,
        })
    }

    /// What it costs as all that fills the hole.
    pub fn cost_as_whole(&self, vocabulary: &Vocabulary) -> Cost {
        let is_namesake = matches!(self.head, Head::Word(at) if vocabulary.words[at].is_namesake);
        self.cost - if is_namesake { NAMESAKE } else { 0 }
    }

    fn is_built(&self, vocabulary: &Vocabulary) -> bool {
        matches!(self.head, Head::Word(at) if vocabulary.words[at].is_constructor)
    }

    /// What it would add to the cost of a call whose other arguments have these variables.
    pub fn cost_beside(&self, vocabulary: &Vocabulary, others: &[usize]) -> Cost {
        let mut all = [others, &self.variables].concat();
        all.sort_unstable();
        self.spent + balance(vocabulary, &all)
    }

    pub fn piece(&self, vocabulary: &Vocabulary) -> Piece {
        let word = match self.head {
            Head::Getter(label) => return Piece::atom(format!(".{label}")),
            Head::Word(at) => &vocabulary.words[at],
        };
        let parts = self.arguments.iter().map(|part| part.piece(vocabulary));
        let Brackets(open, separator, close) = vocabulary.tuple;
        match word.syntax {
            Syntax::Prefix if self.arguments.is_empty() => Piece::atom(&word.text),
            Syntax::Prefix => Piece::call(Piece::atom(&word.text), parts),
            Syntax::Infix => {
                let operands = parts.map(|part| part.fitted(Place::Function));
                Piece::join(operands, &format!(" {} ", word.text)).held(Tightness::Operation(None))
            }
            Syntax::Tuple => {
                Piece::join(parts, separator).between(open, close).held(Tightness::Atom)
            }
        }
    }
}

/// The cost of repeated words, less the discounts for the variables that are used. The fields of
/// one record are neighbours in the sorted `words`, and earn one discount between them.
fn balance(vocabulary: &Vocabulary, words: &[usize]) -> Cost {
    let variable = |&word: &usize| vocabulary.words[word].variable;
    let repeats = words.windows(2).filter(|pair| pair[0] == pair[1]).count() as Cost;
    let distinct = words.chunk_by(|a, b| variable(a) == variable(b));
    repeats * REPEATED_VARIABLE
        - distinct.filter_map(|it| variable(&it[0])).map(|it| it.reward).sum::<Cost>()
}
