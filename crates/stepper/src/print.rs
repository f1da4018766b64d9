//! Terms as text that the language's parser reads back as the same term.

use std::ops::Range;

use hir::notation::{Notation, Recursion, TermNotation};
use hir::{Form, Literal};
use syntax::with_stack;

use super::term::{Binder, Term, TermKind};

/// How tightly a form binds. Operators have their own levels, between `CLOSED` and `APPLICATION`.
type Level = u8;
/// A form that reaches as far right as it can.
const OPEN: Level = 0;
const CLOSED: Level = 1;
const APPLICATION: Level = 20;
const ATOM: Level = 21;

struct Printer<'n> {
    notation: &'n Notation,
    terms: &'n TermNotation,
    text: String,
    marked: Option<Range<usize>>,
}

/// The text, and the bytes of the part that `path` leads to.
pub(super) fn print(
    term: &Term,
    path: Option<&[usize]>,
    notation: &Notation,
    terms: &TermNotation,
) -> (String, Option<Range<usize>>) {
    let mut printer = Printer { notation, terms, text: String::new(), marked: None };
    printer.term(term, OPEN, path);
    (printer.text, printer.marked)
}

fn level(term: &Term) -> Level {
    match &term.kind {
        TermKind::Lambda(_) | TermKind::Let { .. } | TermKind::If => OPEN,
        TermKind::Operator { fixity, .. } => CLOSED + fixity.level,
        TermKind::Apply | TermKind::Literal(Literal::Int(..0)) => APPLICATION,
        TermKind::Literal(Literal::Float(value)) if value.get().is_sign_negative() => APPLICATION,
        _ => ATOM,
    }
}

impl Printer<'_> {
    fn term(&mut self, term: &Term, least: Level, path: Option<&[usize]>) {
        let needs_parentheses = level(term) < least;
        self.text.push_str(if needs_parentheses { "(" } else { "" });
        let start = self.text.len();
        with_stack(|| self.form(term, path));
        if path.is_some_and(<[usize]>::is_empty) {
            self.marked = Some(start..self.text.len());
        }
        self.text.push_str(if needs_parentheses { ")" } else { "" });
    }

    fn form(&mut self, term: &Term, path: Option<&[usize]>) {
        // Writes `before`, and then a part.
        let part = |this: &mut Self, before: &str, at: usize, least| {
            this.text.push_str(before);
            this.term(&term.parts[at], least, path.and_then(|path| path.strip_prefix(&[at])));
        };
        match &term.kind {
            TermKind::Variable(name)
            | TermKind::Global(name, _)
            | TermKind::Constructor { name, .. }
            | TermKind::Fix(name) => self.text.push_str(name),
            TermKind::Literal(literal) => {
                self.text.push_str(&self.notation.values.literal(literal))
            }
            TermKind::Eliminator { name, .. } => {
                let (open, close) = self.notation.values.eliminator;
                self.text.extend([open, name, close]);
            }
            TermKind::Lambda(binder) => {
                let parameter = if binder.annotation.is_some() {
                    format!("({})", annotated(binder))
                } else {
                    annotated(binder)
                };
                part(
                    self,
                    &[self.terms.lambda.0, &parameter, self.terms.lambda.1].concat(),
                    0,
                    OPEN,
                );
            }
            TermKind::Let { binder, recursive } => {
                let keyword = match self.terms.recursion {
                    Recursion::Keyword(keyword) if *recursive => format!("{keyword} "),
                    _ => String::new(),
                };
                part(self, &format!("let {keyword}{} = ", annotated(binder)), 0, OPEN);
                part(self, self.terms.let_in, 1, OPEN);
            }
            TermKind::Apply => {
                part(self, "", 0, APPLICATION);
                part(self, " ", 1, ATOM);
            }
            TermKind::Operator { symbol, form: Form::Prefix, .. } => {
                part(self, &format!("{symbol} "), 0, level(term))
            }
            TermKind::Operator { symbol, .. } => {
                part(self, "", 0, level(term));
                part(self, &format!(" {symbol} "), 1, level(term) + 1);
            }
            TermKind::If => {
                part(self, "if ", 0, CLOSED);
                part(self, " then ", 1, CLOSED);
                if term.parts.len() > 2 {
                    part(self, " else ", 2, OPEN);
                }
            }
            TermKind::Tuple => {
                (0..term.parts.len())
                    .for_each(|at| part(self, if at == 0 { "(" } else { ", " }, at, OPEN));
                self.text.push(')');
            }
        }
    }
}

fn annotated(binder: &Binder) -> String {
    binder.annotation.as_ref().map_or_else(
        || binder.name.to_string(),
        |annotation| format!("{} : {annotation}", binder.name),
    )
}
