//! How each form of pattern is written.

use hir::notation::{Brackets, Notation};
use hir::{Name, Word};

use super::terms::is_negative;
use super::{APPLICATION, ATOM, CLOSED, Level, OPEN, Writer};
use crate::convert::bare;
use crate::pattern::Pattern;

impl Writer<'_> {
    pub(super) fn patterns(&mut self, brackets: Brackets, patterns: &[Pattern], least: Level) {
        self.sequence(brackets, patterns.len(), |this, at| this.pattern(&patterns[at], least));
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern, least: Level) {
        let level = match pattern {
            Pattern::Annotated(..) => OPEN,
            Pattern::As(..) | Pattern::Cons(_) => CLOSED,
            Pattern::Literal(literal) if is_negative(literal) => CLOSED,
            Pattern::Constructor(_, arguments) if !arguments.is_empty() => APPLICATION,
            _ => ATOM,
        };
        self.bracketed(level < least, |this| this.pattern_form(pattern));
    }

    fn pattern_form(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Omitted => self.out.push_str("…"),
            Pattern::Wildcard => self.out.push_str("_"),
            Pattern::Variable(name) => self.name(bare(*name)),
            Pattern::Literal(literal) => self.literal(literal),
            Pattern::Constructor(constructor, arguments) => {
                self.out.word(Word::Constant, &constructor.spelling.to_string());
                self.patterns(
                    Brackets(if arguments.is_empty() { "" } else { " " }, " ", ""),
                    arguments,
                    ATOM,
                );
            }
            Pattern::Tuple(parts) => self.patterns(Brackets("(", ", ", ")"), parts, OPEN),
            Pattern::List(items) => self.patterns(Brackets("[", ", ", "]"), items, OPEN),
            Pattern::Cons(parts) => {
                self.pattern(&parts[0], APPLICATION);
                self.out.push_str(" ");
                self.operator(Name::new("::"));
                self.out.push_str(" ");
                self.pattern(
                    &parts[1],
                    if let Pattern::Cons(_) = parts[1] { CLOSED } else { APPLICATION },
                );
            }
            Pattern::Record { labels, fields, is_open } => {
                self.record_pattern(labels, fields, *is_open)
            }
            Pattern::As(inner, name) => {
                self.pattern(inner, ATOM);
                self.keyword(" ", "as");
                self.name(bare(*name));
            }
            Pattern::Annotated(inner, annotation) => {
                self.pattern(inner, ATOM);
                self.annotation(annotation);
            }
        }
    }

    fn record_pattern(&mut self, labels: &[Name], fields: &[Pattern], is_open: bool) {
        let Notation { values, terms, .. } = self.notation();
        let Brackets(open, separator, close) = values.record;
        self.sequence(Brackets(open, separator, ""), fields.len(), |this, at| {
            this.label("", labels[at]);
            let is_pun = matches!(fields[at], Pattern::Variable(name) if name == labels[at]);
            if !is_pun || terms.more_fields.is_some() {
                this.out.push_str(values.after_label);
                this.pattern(&fields[at], OPEN);
            }
        });
        if let Some(more) = terms.more_fields.filter(|_| is_open) {
            self.out.push_str(&format!("{separator}{more}"));
        }
        self.out.push_str(close);
    }
}
