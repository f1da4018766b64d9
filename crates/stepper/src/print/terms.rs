//! How each form of term is written, and where it needs parentheses.

use hir::notation::{Brackets, Notation};
use hir::{Fixity, Grouping, Ident, Literal, Name, Phrase, Word};

use super::{
    APPLICATION, ATOM, CLOSED, INDENT, LONGEST_STRING, Level, MOST_ARGUMENTS, MOST_SHOWN, OPEN,
    Place, Writer,
};
use crate::convert::bare;
use crate::environment::Environment;
use crate::pattern::Pattern;
use crate::term::{Head, Term, TermKind, Written};

fn name_of(term: &Term) -> Option<Ident> {
    match &term.kind {
        TermKind::Variable(name) => Some(bare(*name)),
        TermKind::Global(spelling, _) => Some(*spelling),
        TermKind::Library(library) => Some(library.spelling),
        _ => None,
    }
}

/// The operator of an infix application, unless it has been replaced by its definition.
fn infix(term: &Term) -> Option<(&Term, Fixity)> {
    let TermKind::Apply(Written::Infix(fixity)) = term.kind else { return None };
    let TermKind::Apply(_) = term.parts[0].kind else { return None };
    let operator = &term.parts[0].parts[0];
    name_of(operator).map(|_| (operator, fixity))
}

pub(super) fn is_negative(literal: &Literal) -> bool {
    match literal {
        Literal::Int(value) => *value < 0,
        Literal::Float(value) | Literal::Number(value) => value.get().is_sign_negative(),
        _ => false,
    }
}

fn level(term: &Term) -> Level {
    match &term.kind {
        TermKind::Lambda(_) | TermKind::Let { .. } | TermKind::If | TermKind::Match => OPEN,
        TermKind::Apply(_) if let Some((_, fixity)) = infix(term) => CLOSED + 1 + fixity.level,
        TermKind::Apply(Written::Prefix(fixity)) => match name_of(&term.parts[0]) {
            Some(sign) if !Name::new(symbol(sign.name)).is_operator() => CLOSED + 1 + fixity.level,
            _ => CLOSED,
        },
        TermKind::Apply(_) => APPLICATION,
        TermKind::Literal(literal) if is_negative(literal) => CLOSED,
        _ => ATOM,
    }
}

fn symbol(name: Name) -> &'static str {
    name.as_prefix().unwrap_or(name.as_str())
}

/// Whether an arm that followed this term would be read as a part of it.
fn ends_in_match(mut term: &Term) -> bool {
    while let TermKind::Lambda(_) | TermKind::Let { .. } | TermKind::If = term.kind {
        term = &term.parts[term.parts.len() - 1];
    }
    matches!(term.kind, TermKind::Match)
}

/// The text of a list of characters.
fn as_text(list: &Term) -> Option<String> {
    let characters = list.parts.iter().map(|item| match item.kind {
        TermKind::Literal(Literal::Char(character)) => Some(character),
        _ => None,
    });
    characters.collect::<Option<String>>().filter(|text| !text.is_empty())
}

impl Writer<'_> {
    pub(super) fn term(&mut self, term: &Term, least: Level, place: Place) {
        const SMALL: usize = 2;
        if (place.depth == 0 && term.size > SMALL) || self.out.as_str().len() > self.longest {
            return self.out.push_str("…");
        }
        self.bracketed(level(term) < least, |this| {
            this.marked(place, |this| this.form(term, place))
        });
    }

    fn part(&mut self, term: &Term, at: usize, least: Level, place: Place) {
        self.term(&term.parts[at], least, place.below(at));
    }

    fn parts(&mut self, brackets: Brackets, term: &Term, place: Place) {
        self.sequence(brackets, term.parts.len(), |this, at| this.part(term, at, OPEN, place));
    }

    fn form(&mut self, term: &Term, place: Place) {
        let Notation { values, terms, .. } = self.notation();
        match &term.kind {
            TermKind::Omitted | TermKind::Foreign => self.out.push_str("…"),
            TermKind::Variable(name) => self.name(bare(*name)),
            TermKind::Global(spelling, _) => self.name(*spelling),
            TermKind::Library(library) => self.name(library.spelling),
            TermKind::Constructor(own) => self.out.word(Word::Constant, &own.spelling.to_string()),
            TermKind::Literal(literal) => self.literal(literal),
            TermKind::Eliminator { name, .. } => {
                self.out.word(Word::Keyword, values.eliminator.0);
                self.out.word(Word::Constant, name);
                self.out.word(Word::Keyword, values.eliminator.1);
            }
            TermKind::Lambda(parameters) => {
                self.out.word(Word::Lambda, terms.lambda.0);
                self.patterns(Brackets("", " ", ""), parameters, ATOM);
                self.out.word(Word::LambdaDot, terms.lambda.1);
                self.part(term, 0, OPEN, place);
            }
            TermKind::Let { heads, is_recursive } => self.let_in(term, heads, *is_recursive, place),
            TermKind::Apply(written) => self.application(term, *written, place),
            TermKind::If => {
                let keywords = [("", "if", CLOSED), (" ", "then", CLOSED), (" ", "else", OPEN)];
                for (at, (before, keyword, least)) in (0..term.parts.len()).zip(keywords) {
                    self.keyword(before, keyword);
                    self.part(term, at, least, place);
                }
            }
            TermKind::Match => self.match_with(term, place),
            TermKind::Arm(pattern) => self.arm(term, pattern, true, place),
            TermKind::Tuple => self.parts(Brackets("(", ", ", ")"), term, place),
            TermKind::List => match as_text(term).filter(|_| values.char_lists_are_strings) {
                Some(text) => self.literal(&Literal::Chars(text.into())),
                None => self.parts(Brackets("[", ", ", "]"), term, place),
            },
            TermKind::Record(labels) if labels.is_empty() => self.out.push_str("{}"),
            TermKind::Record(labels) => self.fields(values.record, labels, term, 0, place),
            TermKind::Update(labels) => {
                self.out.push_str(values.record.0);
                self.part(term, 0, CLOSED, place);
                self.fields(
                    Brackets(" | ", values.record.1, values.record.2),
                    labels,
                    term,
                    1,
                    place,
                );
            }
            TermKind::Field(label) => {
                self.term(
                    &term.parts[0],
                    ATOM,
                    if term.size > MOST_SHOWN { place.below(0) } else { place.beside(0) },
                );
                self.label(".", *label);
            }
            TermKind::Getter(label) => self.label(".", *label),
            TermKind::Path(label) => self.label("#", *label),
            TermKind::JoinedPaths => self.parts(Brackets("#(", ", ", ")"), term, place),
            TermKind::Annotated(annotation) => self.bracketed(true, |this| {
                this.part(term, 0, CLOSED, place);
                this.annotation(annotation);
            }),
            TermKind::Suspended(environment) => self.closure(term, None, environment, place),
            TermKind::Closure(environment, recursion) => {
                self.closure(term, recursion.as_ref().map(|own| own.name), environment, place)
            }
        }
    }

    pub(super) fn name(&mut self, spelling: Ident) {
        match spelling.name.is_operator() || spelling.name.as_prefix().is_some() {
            true => {
                self.bracketed(true, |this| this.out.word(Word::Operator, symbol(spelling.name)))
            }
            false => self.out.word(Word::Variable, &spelling.to_string()),
        }
    }

    pub(super) fn label(&mut self, sign: &str, label: Name) {
        self.out.push_str(sign);
        self.out.word(Word::Variable, &label);
    }

    pub(super) fn annotation(&mut self, annotation: &Phrase) {
        self.out.push_str(" : ");
        self.out.append(annotation);
    }

    pub(super) fn literal(&mut self, literal: &Literal) {
        let values = &self.notation().values;
        match literal {
            Literal::String(text) | Literal::Chars(text) if !self.has_lines => {
                let most = if self.is_shortened { LONGEST_STRING } else { usize::MAX };
                let kept = text.chars().take(most).chain(text.chars().nth(most).map(|_| '…'));
                self.out.word(Word::Verbatim, &values.quote(kept, '"').replace('\n', "↵"));
            }
            _ => {
                let word = match literal {
                    Literal::Unit => Word::Plain,
                    Literal::Bool(_) => Word::Constant,
                    Literal::Int(_) | Literal::Float(_) | Literal::Number(_) => Word::Number,
                    Literal::Char(_) | Literal::String(_) | Literal::Chars(_) => Word::Verbatim,
                };
                self.out.word(word, &values.literal(literal));
            }
        }
    }

    fn fields(
        &mut self,
        brackets: Brackets,
        labels: &[Name],
        term: &Term,
        first: usize,
        place: Place,
    ) {
        self.sequence(brackets, term.parts.len() - first, |this, at| {
            this.label("", labels[at]);
            this.out.push_str(this.notation().values.after_label);
            this.part(term, first + at, OPEN, place);
        });
    }

    pub(super) fn operator(&mut self, name: Name) {
        let sign = Name::new(symbol(name));
        self.out.word(if sign.is_operator() { Word::Operator } else { Word::Keyword }, &sign);
    }

    fn application(&mut self, term: &Term, written: Written, place: Place) {
        if let Some((operator, fixity)) = infix(term) {
            let own = |side| level(term) + Level::from(fixity.grouping != side);
            let left = place.beside(0);
            // The redex may be the operator with its left operand, when the operator is unfolded.
            self.marked(left, |this| {
                this.part(&term.parts[0], 1, own(Grouping::Left), left);
                this.out.push_str(" ");
                this.marked(left.beside(0), |this| this.infix_name(operator));
            });
            self.out.push_str(" ");
            return self.part(term, 1, own(Grouping::Right), place);
        }
        if let (Written::Prefix(_), Some(sign)) = (written, name_of(&term.parts[0])) {
            self.operator(sign.name);
            self.out.push_str(if symbol(sign.name) == "-" { "" } else { " " });
            return self.part(term, 1, ATOM, place);
        }
        let is_spine = matches!(term.parts[0].kind, TermKind::Apply(Written::Call));
        let function = if is_spine { place.beside(0) } else { place.below(0) };
        match place.arguments + 1 {
            MOST_ARGUMENTS if self.is_shortened => self.out.push_str("…"),
            arguments => self.term(&term.parts[0], APPLICATION, Place { arguments, ..function }),
        }
        self.out.push_str(" ");
        self.part(term, 1, ATOM, place);
    }

    /// A word that is not built in needs backticks to stand between its operands.
    fn infix_name(&mut self, operator: &Term) {
        let Some(Ident { name, .. }) = name_of(operator) else { return };
        let is_keyword = matches!(operator.kind, TermKind::Library(own) if own.primitive.is_some());
        if name.is_operator() || is_keyword {
            return self.operator(name);
        }
        self.label("`", name);
        self.out.push_str("`");
    }

    fn let_in(&mut self, term: &Term, heads: &[Head], is_recursive: bool, place: Place) {
        let terms = &self.notation().terms;
        // A `let` of several lines starts a new one, since all its lines must lie right of it.
        let has_arms = |value: &Term| value.has_match && !self.is_left_out(value);
        let has_lines = heads.len() > 1 || term.parts[..heads.len()].iter().any(has_arms);
        if has_lines && self.column() > self.margin + 4 * INDENT {
            self.new_line(self.margin + INDENT, "");
        }
        self.keyword("", "let");
        if let Some(keyword) = terms.recursion.filter(|_| is_recursive) {
            self.keyword("", keyword);
        }
        let (outer, column) = (self.margin, self.column());
        self.margin = column;
        for (at, head) in heads.iter().enumerate() {
            if at > 0 {
                self.new_line(column, "; ");
            }
            self.pattern(&head.pattern, if head.pattern.is_plain() { CLOSED } else { ATOM });
            let (mut value, mut inner) = (&term.parts[at], place.below(at));
            if let (TermKind::Lambda(parameters), true) = (&value.kind, head.has_parameters) {
                self.patterns(Brackets(" ", " ", ""), parameters, ATOM);
                (value, inner) = (&value.parts[0], inner.beside(0));
            }
            head.annotation.iter().for_each(|annotation| self.annotation(annotation));
            self.out.push_str(" = ");
            match is_recursive && self.is_left_out(&term.parts[at]) {
                true => self.out.push_str("…"),
                false => self.term(value, if ends_in_match(value) { CLOSED } else { OPEN }, inner),
            }
        }
        self.margin = outer;
        match terms.let_in {
            (sign, "") => self.out.push_str(&format!("{sign} ")),
            (sign, keyword) => self.keyword(&format!("{sign} "), keyword),
        }
        self.part(term, heads.len(), OPEN, place);
    }

    fn match_with(&mut self, term: &Term, place: Place) {
        let (terms, column) = (&self.notation().terms, self.margin + INDENT);
        self.keyword("", terms.matching.0);
        self.part(term, 0, CLOSED, place);
        self.out.push_str(" ");
        self.out.word(Word::Keyword, terms.matching.1);
        if place.depth == 1 && place.redex.is_none_or(|path| path.first().is_none_or(|&at| at == 0))
        {
            return self.out.push_str(" …");
        }
        for (at, arm) in term.parts.iter().enumerate().skip(1) {
            match terms.before_arm {
                Some(sign) => self.out.push_str(&format!(" {sign} ")),
                None => self.new_line(column, if at == 1 { " " } else { "; " }),
            }
            match &arm.kind {
                TermKind::Arm(pattern) if !self.is_shortened || at <= MOST_SHOWN => {
                    let outer = std::mem::replace(&mut self.margin, column);
                    self.arm(arm, pattern, at + 1 == term.parts.len(), place.beside(at));
                    self.margin = outer;
                }
                _ => return self.out.push_str("…"),
            }
        }
    }

    fn arm(&mut self, arm: &Term, pattern: &Pattern, is_last: bool, place: Place) {
        self.pattern(pattern, CLOSED);
        let body = arm.parts.len() - 1;
        if body > 0 {
            self.keyword(" ", "when");
            self.part(arm, 0, CLOSED, place);
        }
        self.out.word(Word::Arrow, " -> ");
        let runs_on = !is_last && !self.is_laid_out() && ends_in_match(&arm.parts[body]);
        self.part(arm, body, if runs_on { CLOSED } else { OPEN }, place);
    }

    fn closure(
        &mut self,
        term: &Term,
        name: Option<Name>,
        environment: &Environment,
        place: Place,
    ) {
        self.out.push_str("⟨");
        self.term(&term.parts[0], OPEN, place.beside(0));
        name.into_iter().for_each(|name| self.label("; ", name));
        self.out.push_str("; ");
        self.out.append(&self.printer.environment(environment));
        self.out.push_str("⟩");
    }
}
