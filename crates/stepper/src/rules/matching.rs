//! The rules for patterns. Lazily, a value is evaluated only as far as a pattern looks into it.

use hir::{Literal, Name, Primitive};
use syntax::with_stack;

use super::application::constructed;
use super::names::{Axiom, Congruence};
use super::{
    Demand, Fact, Outcome, Search, Verdict, failed, position_of, steps, steps_by, stuck_on,
    substituted,
};
use crate::pattern::Pattern;
use crate::print::Printer;
use crate::substitution::Bindings;
use crate::term::{Term, TermKind, path_to_argument};

/// A value that is matched, which lies in the term that the rule is about.
#[derive(Clone)]
pub(super) struct Subject {
    pub path: Vec<usize>,
    /// If the value is a list, how many of its items have been taken off its front.
    skipped: usize,
}

pub(super) struct Matcher<'t> {
    pub whole: &'t Term,
    pub rule: Congruence,
    pub bound: Vec<(Name, Subject)>,
}

impl Subject {
    pub fn at(path: Vec<usize>) -> Subject {
        Subject { path, skipped: 0 }
    }

    pub fn part(&self, path: &[usize]) -> Subject {
        Subject::at([&self.path, path].concat())
    }
}

impl Matcher<'_> {
    pub fn value(&self, subject: &Subject) -> Term {
        let value = self.whole.at(&subject.path);
        match subject.skipped {
            0 => value.clone(),
            skipped => value.with_parts(value.parts[skipped..].iter().cloned()),
        }
    }

    pub fn bindings(&self) -> Bindings {
        self.bound.iter().map(|(name, subject)| (*name, self.value(subject))).collect()
    }
}

impl Search<'_> {
    /// What `pattern` binds in the part of `whole` that `path` leads to, if it fits.
    pub(super) fn bind(
        &mut self,
        pattern: &Pattern,
        whole: &Term,
        path: Vec<usize>,
        rule: Congruence,
        facts: &mut Vec<Fact>,
    ) -> Outcome<Option<Bindings>> {
        let (mut matcher, subject) =
            (Matcher { whole, rule, bound: Vec::new() }, Subject::at(path));
        let bindings = self.fits(&mut matcher, pattern, &subject)?.then(|| matcher.bindings());
        if !pattern.is_plain() {
            facts.push(Fact::Matches(pattern.clone(), matcher.value(&subject), bindings.clone()));
        }
        Ok(bindings)
    }

    /// The subject, once its outermost form shows.
    pub(super) fn head_of<'t>(
        &mut self,
        matcher: &Matcher<'t>,
        subject: &Subject,
    ) -> Outcome<&'t Term> {
        // With the eager strategy, the subject has been evaluated already.
        if !self.is_eager() {
            self.inside(matcher.whole, subject.path.clone(), matcher.rule, Demand::Head)?;
        }
        Ok(matcher.whole.at(&subject.path))
    }

    pub(super) fn fits(
        &mut self,
        matcher: &mut Matcher,
        pattern: &Pattern,
        subject: &Subject,
    ) -> Outcome<bool> {
        let misshapen = |value| stuck_on(value, "the value is not of the pattern's type");
        match pattern {
            Pattern::Omitted => Err(misshapen(matcher.whole)),
            Pattern::Wildcard => Ok(true),
            Pattern::Variable(name) => {
                matcher.bound.push((*name, subject.clone()));
                Ok(true)
            }
            Pattern::As(inner, name) => {
                matcher.bound.push((*name, subject.clone()));
                self.all_fit(matcher, [(&**inner, subject.clone())])
            }
            Pattern::Annotated(inner, _) => self.all_fit(matcher, [(&**inner, subject.clone())]),
            Pattern::Literal(Literal::Chars(text)) => {
                let characters = text.chars().map(|it| Pattern::Literal(Literal::Char(it)));
                self.fits(matcher, &Pattern::List(characters.collect()), subject)
            }
            Pattern::Literal(wanted) => {
                let value = self.head_of(matcher, subject)?;
                value
                    .as_literal()
                    .and_then(|found| are_equal(wanted, &found))
                    .ok_or_else(|| misshapen(value))
            }
            Pattern::Constructor(wanted, patterns) => {
                let value = self.head_of(matcher, subject)?;
                let (found, fields) = constructed(value, wanted.owner, &wanted.owner.name)?;
                let fields =
                    (0..fields.len()).map(|at| subject.part(&path_to_argument(at, found.arity)));
                Ok(found.position == wanted.position
                    && self.all_fit(matcher, patterns.iter().zip(fields))?)
            }
            Pattern::Tuple(patterns) => {
                let value = self.head_of(matcher, subject)?;
                if !matches!(value.kind, TermKind::Tuple) || value.parts.len() != patterns.len() {
                    return Err(misshapen(value));
                }
                self.all_fit(matcher, patterns.iter().zip((0..).map(|at| subject.part(&[at]))))
            }
            Pattern::Record { labels, fields, .. } => {
                let value = self.head_of(matcher, subject)?;
                let parts =
                    labels.iter().map(|&label| Ok(subject.part(&[position_of(value, label)?])));
                self.all_fit(matcher, fields.iter().zip(parts.collect::<Outcome<Vec<_>>>()?))
            }
            Pattern::Cons(patterns) => match self.uncons(matcher, subject)? {
                Some(parts) => self.all_fit(matcher, patterns.iter().zip(parts)),
                None => Ok(false),
            },
            Pattern::List(patterns) => {
                let mut rest = subject.clone();
                for pattern in patterns {
                    let Some([first, later]) = self.uncons(matcher, &rest)? else {
                        return Ok(false);
                    };
                    if !self.all_fit(matcher, [(pattern, first)])? {
                        return Ok(false);
                    }
                    rest = later;
                }
                Ok(self.uncons(matcher, &rest)?.is_none())
            }
        }
    }

    fn all_fit<'p>(
        &mut self,
        matcher: &mut Matcher,
        pairs: impl IntoIterator<Item = (&'p Pattern, Subject)>,
    ) -> Outcome<bool> {
        for (pattern, subject) in pairs {
            if !with_stack(|| self.fits(matcher, pattern, &subject))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The first item of a list and its rest, unless it is empty.
    fn uncons(&mut self, matcher: &Matcher, list: &Subject) -> Outcome<Option<[Subject; 2]>> {
        let value = self.head_of(matcher, list)?;
        if value.operands_of::<2>(Primitive::Cons).is_some() {
            return Ok(Some([0, 1].map(|at| list.part(&path_to_argument(at, 2)))));
        }
        let TermKind::List = value.kind else {
            return Err(stuck_on(value, "the value is not a list"));
        };
        let rest = Subject { skipped: list.skipped + 1, ..list.clone() };
        Ok((list.skipped < value.parts.len()).then(|| [list.part(&[list.skipped]), rest]))
    }

    /// An arm with a guard takes two rules. The first leaves `_` for its pattern, so that the guard
    /// has no variables left and can be evaluated where it stands.
    pub(super) fn match_with(&mut self, term: &Term) -> Outcome<Verdict> {
        let rule = Congruence::nth("Match", 0);
        if self.is_eager() {
            self.inside(term, vec![0], rule, Demand::Head)?;
        }
        let (subject, mut facts) = (&term.parts[0], Vec::new());
        let with_arms = |arms: &[Term]| term.with_parts([subject].into_iter().chain(arms).cloned());
        for (at, arm) in term.parts.iter().enumerate().skip(1) {
            let TermKind::Arm(pattern) = &arm.kind else { continue };
            let Some(bindings) = self.bind(pattern, term, vec![0], rule, &mut facts)? else {
                continue;
            };
            let later = &term.parts[at + 1..];
            let [guard, body] = &arm.parts[..] else {
                return Ok(substituted(Axiom::Match, &arm.parts[0], bindings, facts));
            };
            if !matches!(pattern, Pattern::Wildcard) {
                let parts = [guard, body].map(|part| part.given(bindings.clone()));
                let first = Term::new(TermKind::Arm(Pattern::Wildcard), parts);
                return Ok(steps_by(
                    Axiom::MatchGuard,
                    with_arms(&[&[first], later].concat()),
                    facts,
                ));
            }
            self.inside(term, vec![at, 0], Congruence::only("Guard"), Demand::Head)?;
            match guard.as_bool() {
                Some(true) => return Ok(steps(Axiom::Guard(true), body.clone())),
                Some(false) if later.is_empty() => break,
                Some(false) => return Ok(steps(Axiom::Guard(false), with_arms(later))),
                None => return Ok(stuck_on(guard, "the guard is neither true nor false")),
            }
        }
        let printer = Printer::new(self.rules.converter.program.language().notation());
        Ok(failed(format!("no arm matches the value {}", printer.line(subject, None, 80))))
    }
}

/// `None` for literals of different types.
fn are_equal(pattern: &Literal, value: &Literal) -> Option<bool> {
    match (pattern, value) {
        // Where all numbers are doubles, integer patterns meet those.
        (Literal::Int(wanted), Literal::Number(found) | Literal::Float(found)) => {
            Some(*wanted as f64 == found.get())
        }
        _ => (std::mem::discriminant(pattern) == std::mem::discriminant(value))
            .then(|| pattern == value),
    }
}
