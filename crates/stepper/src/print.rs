//! Terms as text in the language's own syntax.
//!
//! A whole term is printed so that the language's parser reads it back as the same term. For a
//! place in a derivation it is printed on one line, and loses its deepest parts until it fits.

use std::cell::RefCell;
use std::rc::Rc;

use hir::notation::{Brackets, Notation};
use hir::{Fixity, Grouping, Ident, Literal, Name, Part, Phrase, Word};
use syntax::with_stack;

use crate::convert::bare;
use crate::environment::{Environment, Layer};
use crate::pattern::Pattern;
use crate::term::{Head, Term, TermKind, Written};

/// How tightly a form binds. Operators have their own levels, between `CLOSED` and `APPLICATION`.
type Level = u8;
/// A form that reaches as far right as it can.
const OPEN: Level = 0;
const CLOSED: Level = 1;
const APPLICATION: Level = 20;
const ATOM: Level = 21;

/// How many parts of one form a shortened term keeps, and how many characters of a string.
const MOST_SHOWN: usize = 8;
const LONGEST_STRING: usize = 32;

/// Prints terms. An environment has the same number in all that one printer prints.
pub(crate) struct Printer {
    pub notation: &'static Notation,
    /// The environments that have been named, in the order of their numbers.
    pub named: RefCell<Vec<Rc<Layer>>>,
    /// Whether the outermost environment holds top-level definitions, and so is not empty.
    pub has_top_level: bool,
    /// The values of recursive `let`s that the reader has seen, and that are now left out.
    pub seen: Vec<Term>,
}

impl Printer {
    pub fn new(notation: &'static Notation) -> Self {
        Printer { notation, named: RefCell::default(), has_top_level: false, seen: Vec::new() }
    }

    fn writer(&self) -> Writer<'_> {
        Writer {
            printer: self,
            out: Phrase::default(),
            has_lines: false,
            is_shortened: false,
            longest: usize::MAX,
        }
    }

    /// On several lines where the language's layout needs them. `redex` leads to the part to mark.
    pub fn source(&self, term: &Term, redex: Option<&[usize]>) -> Phrase {
        let mut writer = Writer { has_lines: true, ..self.writer() };
        writer.term(term, OPEN, Place { redex, depth: usize::MAX });
        writer.out
    }

    /// On one line, of about `width` characters at most.
    pub fn line(&self, term: &Term, redex: Option<&[usize]>, width: usize) -> Phrase {
        const LONGEST_PATH: usize = 16;
        let mut writer = self.writer();
        let may_fit_whole = term.size <= width.saturating_mul(2);
        for depth in may_fit_whole.then_some(usize::MAX).into_iter().chain([8, 6, 5, 4, 3, 2, 1]) {
            let is_shortened = depth != usize::MAX;
            let redex = redex.filter(|path| !is_shortened || path.len() <= LONGEST_PATH);
            let longest = if depth == 1 { usize::MAX } else { width.saturating_mul(4) };
            writer = Writer { is_shortened, longest, ..self.writer() };
            writer.term(term, OPEN, Place { redex, depth });
            if writer.out.width() <= width {
                break;
            }
        }
        writer.out
    }

    pub fn pattern(&self, pattern: &Pattern) -> Phrase {
        let mut writer = Writer { is_shortened: true, ..self.writer() };
        writer.pattern(pattern, CLOSED);
        writer.out
    }

    pub fn variable(&self, name: Name) -> Phrase {
        self.pattern(&Pattern::Variable(name))
    }

    pub fn environment(&self, environment: &Environment) -> Phrase {
        let Some(layer) = &environment.0 else {
            return if self.has_top_level { self.numbered(0) } else { "∅".into() };
        };
        let known = self.named.borrow().iter().rposition(|named| Rc::ptr_eq(named, layer));
        let at = known.unwrap_or_else(|| {
            with_stack(|| self.environment(&layer.outer));
            self.named.borrow_mut().push(layer.clone());
            self.named.borrow().len() - 1
        });
        self.numbered(at + 1)
    }

    pub fn numbered(&self, environment: usize) -> Phrase {
        Phrase::of(
            Word::Meta,
            &format!("{}{environment}", self.notation.terms.big_step.environment),
        )
    }
}

/// Where a part stands in the term that is being printed.
#[derive(Clone, Copy)]
struct Place<'p> {
    /// The way from here to the redex, if it is inside.
    redex: Option<&'p [usize]>,
    /// How many more levels are shown.
    depth: usize,
}

impl Place<'_> {
    /// A part that belongs to the same level, as a function does to its application.
    fn beside(self, at: usize) -> Self {
        Place { redex: self.redex.and_then(|path| path.strip_prefix(&[at])), ..self }
    }

    /// The way to the redex is always shown.
    fn below(self, at: usize) -> Self {
        let part = self.beside(at);
        if part.redex.is_some() {
            part
        } else {
            Place { depth: self.depth.saturating_sub(1), ..part }
        }
    }
}

struct Writer<'p> {
    printer: &'p Printer,
    out: Phrase,
    has_lines: bool,
    is_shortened: bool,
    /// Past this many bytes the text is known not to fit, and need not be finished.
    longest: usize,
}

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

fn is_negative(literal: &Literal) -> bool {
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
    fn notation(&self) -> &'static Notation {
        self.printer.notation
    }

    fn keyword(&mut self, before: &str, keyword: &str) {
        self.out.push_str(before);
        self.out.word(Word::Keyword, keyword);
        self.out.push_str(" ");
    }

    fn column(&self) -> usize {
        self.out.as_str().chars().rev().take_while(|&character| character != '\n').count()
    }

    /// Starts a line at `column`, or where there is only one line, writes `instead`.
    fn new_line(&mut self, column: usize, instead: &str) {
        match self.has_lines {
            true => self.out.push_str(&format!("\n{:column$}", "")),
            false => self.out.push_str(instead),
        }
    }

    fn bracketed(&mut self, is_needed: bool, inside: impl FnOnce(&mut Self)) {
        self.out.push_str(if is_needed { "(" } else { "" });
        with_stack(|| inside(self));
        self.out.push_str(if is_needed { ")" } else { "" });
    }

    /// Writes `count` items, or in a shortened term the first few.
    fn sequence(
        &mut self,
        brackets: Brackets,
        count: usize,
        mut item: impl FnMut(&mut Self, usize),
    ) {
        self.out.push_str(brackets.0);
        for at in 0..count {
            self.out.push_str(if at == 0 { "" } else { brackets.1 });
            if self.is_shortened && at == MOST_SHOWN {
                self.out.push_str("…");
                break;
            }
            item(self, at);
        }
        self.out.push_str(brackets.2);
    }

    fn marked(&mut self, place: Place, inside: impl FnOnce(&mut Self)) {
        let is_redex = place.redex.is_some_and(<[usize]>::is_empty);
        if is_redex {
            self.out.word(Word::Begin(Part::Redex), "");
        }
        inside(self);
        if is_redex {
            self.out.word(Word::End, "");
        }
    }

    fn term(&mut self, term: &Term, least: Level, place: Place) {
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
            TermKind::Omitted => self.out.push_str("…"),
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

    fn name(&mut self, spelling: Ident) {
        match spelling.name.is_operator() || spelling.name.as_prefix().is_some() {
            true => {
                self.bracketed(true, |this| this.out.word(Word::Operator, symbol(spelling.name)))
            }
            false => self.out.word(Word::Variable, &spelling.to_string()),
        }
    }

    fn label(&mut self, sign: &str, label: Name) {
        self.out.push_str(sign);
        self.out.word(Word::Variable, &label);
    }

    fn annotation(&mut self, annotation: &Phrase) {
        self.out.push_str(" : ");
        self.out.append(annotation);
    }

    fn literal(&mut self, literal: &Literal) {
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

    fn operator(&mut self, name: Name) {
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
        self.term(
            &term.parts[0],
            APPLICATION,
            if is_spine { place.beside(0) } else { place.below(0) },
        );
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
        self.keyword("", "let");
        if let Some(keyword) = terms.recursion.filter(|_| is_recursive) {
            self.keyword("", keyword);
        }
        let column = self.column();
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
            match is_recursive && self.printer.seen.iter().any(|seen| seen.is(&term.parts[at])) {
                true => self.out.push_str("…"),
                false => self.term(value, if ends_in_match(value) { CLOSED } else { OPEN }, inner),
            }
        }
        match terms.let_in {
            (sign, "") => self.out.push_str(&format!("{sign} ")),
            (sign, keyword) => self.keyword(&format!("{sign} "), keyword),
        }
        self.part(term, heads.len(), OPEN, place);
    }

    fn match_with(&mut self, term: &Term, place: Place) {
        const INDENT: usize = 2;
        let (terms, column) = (&self.notation().terms, self.column());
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
                None => self.new_line(column + INDENT, if at == 1 { " " } else { "; " }),
            }
            match &arm.kind {
                TermKind::Arm(pattern) if !self.is_shortened || at <= MOST_SHOWN => {
                    self.arm(arm, pattern, at + 1 == term.parts.len(), place.beside(at))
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
        let is_laid_out = self.has_lines && self.notation().terms.before_arm.is_none();
        let runs_on = !is_last && !is_laid_out && ends_in_match(&arm.parts[body]);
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

    fn patterns(&mut self, brackets: Brackets, patterns: &[Pattern], least: Level) {
        self.sequence(brackets, patterns.len(), |this, at| this.pattern(&patterns[at], least));
    }

    fn pattern(&mut self, pattern: &Pattern, least: Level) {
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
