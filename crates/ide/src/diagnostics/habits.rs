//! Errors that come of writing one language as another: `!=` for `/=`, or a missing `;;`.
//!
//! No grammar knows these. The front end lists the foreign spellings, and each one that stands near
//! an error is put into the local spelling. If the error then goes away, that is the advice.

use std::cell::Cell;
use std::ops::Range;

use hir::{Advice, Category, Code, Expr, Form, Habit, Role, TextEdit, Translation};
use rustc_hash::FxHashSet;
use syntax::{TextRange, TextSize};

use crate::actions::repair::as_argument;
use crate::attempt::Faults;
use crate::view::View;

const MOST_TRIES: usize = 4;
const TYPE_ROLES: [Role; 2] = [Role::Type, Role::TypeVariable];

/// How many more times a file may be parsed again. Each try does so.
pub(crate) struct Parses(Cell<usize>);

impl Parses {
    pub fn allowed_for(text: &str) -> Parses {
        const BYTES: usize = 600_000;
        const MOST: usize = 100;
        Parses(Cell::new((BYTES / (text.len() + 1)).min(MOST)))
    }

    pub fn are_left(&self) -> bool {
        self.0.get() > 0
    }

    /// Takes one, if there is one left.
    pub fn take(&self) -> Option<()> {
        self.0.set(self.0.get().checked_sub(1)?);
        Some(())
    }
}

pub(crate) struct Cure {
    pub advice: Advice,
    pub edits: Vec<TextEdit>,
}

/// A place where a foreign spelling stands.
#[derive(Clone, Copy)]
struct Sighting {
    habit: &'static Habit,
    range: TextRange,
}

/// What removes the error with this code at `place`, if it comes of a habit.
pub(crate) fn cure(view: &View<'_>, code: Code, place: TextRange, parses: &Parses) -> Option<Cure> {
    let category = match code {
        _ if !parses.are_left() => return None,
        Code::Syntax | Code::RefusedCharacter => Category::Syntax,
        Code::UnknownName | Code::UnknownType => Category::Name,
        Code::TypeMismatch | Code::InfiniteType => Category::Type,
        _ => return None,
    };
    let error = Error { view, category, place, parses };
    error.respelled().or_else(|| error.terminated())
}

struct Error<'e> {
    view: &'e View<'e>,
    category: Category,
    place: TextRange,
    parses: &'e Parses,
}

impl Error<'_> {
    fn respelled(&self) -> Option<Cure> {
        let habits = self.view.language.editing().idioms().habits;
        let suspected = self.among_written_types(habits);
        let mut all: Vec<Sighting> =
            suspected.into_iter().flat_map(|habit| self.sightings(habit)).collect();
        if !all.iter().any(|sighting| self.may_be_cause(sighting)) {
            return None;
        }
        self.parses.take()?;
        let tokens = Tokens::of(self.view, self.extent());
        all.retain(|sighting| tokens.are_whole(sighting));

        let mut near: Vec<&Sighting> =
            all.iter().filter(|sighting| self.may_be_cause(sighting)).collect();
        near.sort_by_key(|sighting| {
            (gap(sighting.range, self.place), std::cmp::Reverse(sighting.range.len()))
        });
        let mut best: Option<(Faults, Cure)> = None;
        for sighting in near.into_iter().take(MOST_TRIES) {
            let Some(alone) = translate(self.view, &tokens, sighting) else { continue };
            let is_at_error = sighting.range.intersect(self.place).is_some();
            // A definition shows only its first syntax error, and a habit is seldom kept just once.
            let mut tries = vec![alone];
            if self.category != Category::Name {
                tries.push(self.with_the_like(&tokens, sighting, &all));
                tries.dedup();
            }
            let cured = tries
                .into_iter()
                .find_map(|edits| Some((self.left_by(&edits, is_at_error)?, edits)));
            if let Some((left, edits)) = cured
                && best.as_ref().is_none_or(|(fewest, _)| left < *fewest)
            {
                let advice = Advice::Habit {
                    habit: *sighting.habit,
                    language: self.view.language.about().title,
                };
                best = Some((left, Cure { advice, edits }));
            }
        }
        best.map(|(_, cure)| cure)
    }

    /// A type error can come only of a foreign word in a type, so no other need be searched for.
    fn among_written_types(&self, habits: &'static [Habit]) -> Vec<&'static Habit> {
        let view = self.view;
        if self.category != Category::Type {
            return habits.iter().collect();
        }
        let types = view.body.idents.iter().filter(|(_, ident)| TYPE_ROLES.contains(&ident.role));
        let written: FxHashSet<&str> = types
            .filter_map(|(id, _)| view.text.get(Range::from(view.map.qualified(id, view.body))))
            .collect();
        habits.iter().filter(|habit| written.contains(habit.foreign)).collect()
    }

    /// The item, and the rest of the error's line if it has ended before that.
    fn extent(&self) -> TextRange {
        let lines = analysis::line_index(self.view.db, self.view.id.file);
        let line = lines.line(lines.line_of(self.place.start()));
        if self.view.position == 0 { line } else { self.view.map.range.cover(line) }
    }

    fn sightings(&self, habit: &'static Habit) -> impl Iterator<Item = Sighting> {
        const MOST: usize = 50;
        let extent = self.extent();
        let found = self.view.text[extent].match_indices(habit.foreign).take(MOST);
        found.map(move |(at, text)| {
            let start = extent.start() + TextSize::new(at as u32);
            Sighting { habit, range: TextRange::at(start, TextSize::of(text)) }
        })
    }

    /// A cheap test, since most errors come of no habit and must not pay for a parse.
    fn may_be_cause(&self, sighting: &Sighting) -> bool {
        let view = self.view;
        let is_written_as = |roles: &[Role]| {
            view.written_idents().any(|(id, ident)| {
                roles.contains(&ident.role) && view.map.qualified(id, view.body) == sighting.range
            })
        };
        let is_word = sighting.habit.foreign.starts_with(char::is_alphabetic);
        match self.category {
            Category::Syntax if is_word => sighting.range.start() <= self.place.end(),
            Category::Syntax => gap(sighting.range, self.place) <= TextSize::new(1),
            // `rec` in `let rec f` is taken for the name that is defined.
            Category::Name => {
                sighting.range.contains_range(self.place)
                    || (sighting.habit.local == Translation::Nothing
                        && is_written_as(&[Role::DeclaresValue]))
            }
            _ => is_word && is_written_as(&TYPE_ROLES),
        }
    }

    /// The edits for `first`, and for the later spellings that are as plainly foreign.
    fn with_the_like(&self, tokens: &Tokens, first: &Sighting, all: &[Sighting]) -> Vec<TextEdit> {
        let is_alike = |other: &&Sighting| match self.category {
            Category::Syntax => {
                other.habit == first.habit && other.range.start() > first.range.start()
            }
            _ => self.may_be_cause(other),
        };
        let mut edits: Vec<TextEdit> = Vec::new();
        for sighting in [first].into_iter().chain(all.iter().filter(is_alike)) {
            let more = translate(self.view, tokens, sighting).unwrap_or_default();
            let is_free =
                |new: &TextEdit| edits.iter().all(|old| old.range.intersect(new.range).is_none());
            if more.iter().all(is_free) {
                edits.extend(more);
            }
        }
        edits
    }

    /// The errors that are left, if `edits` cure this one. An edit right at the error need only
    /// remove that. One elsewhere must leave the item sound, or it may have removed another error,
    /// or this one by chance.
    fn left_by(&self, edits: &[TextEdit], is_at_error: bool) -> Option<Faults> {
        self.parses.take()?;
        let (before, after) = (Faults::of(self.view), Faults::after(self.view, edits));
        let is_sound = after.names == 0 && after.types == 0;
        (after < before && (is_at_error || is_sound)).then_some(after)
    }

    /// A line that starts at the margin, inside a definition, may be meant as the next one.
    fn terminated(&self) -> Option<Cure> {
        let view = self.view;
        let terminator = view.language.editing().idioms().terminator?;
        let lines = analysis::line_index(view.db, view.id.file);
        let line_of = |offset| lines.line_of(offset) + 1;
        // The parser may have stopped at the very place.
        let edits = vec![TextEdit::insert(self.place.end(), terminator)];
        let ends_its_line =
            view.text[self.place.end().into()..].trim_start_matches(' ').starts_with(['\r', '\n']);
        if self.category == Category::Syntax
            && ends_its_line
            && self.left_by(&edits, true).is_some()
        {
            return Some(Cure { advice: Advice::Terminator { terminator, line: None }, edits });
        }
        let (first, last) =
            (lines.line_of(self.extent().start()), lines.line_of(self.extent().end()));
        let starts = (first + 1..=last).map(|line| lines.line(line).start());
        let at_margin = |&start: &TextSize| {
            view.text[start.into()..].starts_with(|first: char| !first.is_whitespace())
        };
        let starts: Vec<TextSize> = starts.filter(at_margin).take(50).collect();
        if starts.is_empty() {
            return None;
        }
        self.parses.take()?;
        let tokens = Tokens::of(view, self.extent());
        let mut ends: Vec<TextSize> =
            starts.into_iter().filter_map(|start| tokens.end_before(start)).collect();
        ends.dedup();
        ends.retain(|&end| !view.text[..end.into()].ends_with(terminator));
        let all: Vec<TextEdit> =
            ends.iter().map(|&end| TextEdit::insert(end, terminator)).collect();

        ends.sort_by_key(|&end| gap(TextRange::empty(end), self.place));
        let each =
            ends.iter().take(MOST_TRIES - 1).map(|&end| vec![TextEdit::insert(end, terminator)]);
        let mut tries = each.chain((all.len() > 1).then_some(all));
        let edits = tries.find(|edits| self.left_by(edits, false).is_some())?;
        let line = Some(line_of(edits[0].range.start()));
        Some(Cure { advice: Advice::Terminator { terminator, line }, edits })
    }
}

/// The tokens of a piece of text, without blanks and comments.
struct Tokens {
    all: Vec<TextRange>,
    starts: FxHashSet<TextSize>,
    ends: FxHashSet<TextSize>,
}

impl Tokens {
    fn of(view: &View<'_>, extent: TextRange) -> Tokens {
        // An item starts with a token, so its text is split in the same way without the rest.
        let read = match view.position {
            0 => TextRange::up_to(extent.end()),
            _ => extent,
        };
        let tree = view
            .language
            .parse(&view.text[read], &analysis::file_info(view.db, view.id.file).origin);
        let tokens = tree.root().tokens().filter(|part| !part.group().is_trivia());
        let all: Vec<TextRange> = tokens
            .map(|token| token.range() + read.start())
            .filter(|&range| extent.intersect(range).is_some())
            .collect();
        let (starts, ends) = all.iter().map(|range| (range.start(), range.end())).unzip();
        Tokens { all, starts, ends }
    }

    /// Whether a spelling is code, and no piece of a longer word, a string or a comment.
    fn are_whole(&self, sighting: &Sighting) -> bool {
        // A lexer that has no `λ` takes `λx` for one word.
        let may_run_on = !sighting.habit.foreign.is_ascii();
        self.starts.contains(&sighting.range.start())
            && (may_run_on || self.ends.contains(&sighting.range.end()))
    }

    /// The end of the token before the one that starts at `start`.
    fn end_before(&self, start: TextSize) -> Option<TextSize> {
        let at = self.all.iter().position(|token| token.start() == start)?;
        Some(self.all[at.checked_sub(1)?].end())
    }
}

fn translate(view: &View<'_>, tokens: &Tokens, sighting: &Sighting) -> Option<Vec<TextEdit>> {
    let range = sighting.range;
    Some(match sighting.habit.local {
        Translation::Word(local) => vec![respell(view, range, local)],
        Translation::Nothing => vec![TextEdit::replace(with_blanks_after(view.text, range), "")],
        Translation::Form { opening, foreign, local } => {
            let mut later = tokens.all.iter().filter(|token| token.start() >= range.end());
            let start =
                later.find(|token| view.text[token.start().into()..].starts_with(foreign))?.start();
            let first = respell(view, range, opening);
            let second = respell(view, TextRange::at(start, TextSize::of(foreign)), local);
            // With no parameter between the two, both would take the same blanks.
            if first.range.end() > second.range.start() {
                return None;
            }
            vec![first, second]
        }
        Translation::Function { name, is_flipped } => {
            let (whole, operands) = view.body.exprs.iter().find_map(|(id, expr)| match expr {
                Expr::Apply { function, arguments, form: Form::Infix }
                    if view.map.expr(*function) == range =>
                {
                    Some((id, arguments))
                }
                _ => None,
            })?;
            let mut operands: Vec<String> =
                operands.iter().map(|&operand| as_argument(view, operand)).collect();
            if is_flipped {
                operands.reverse();
            }
            vec![TextEdit::replace(view.map.expr(whole), format!("{name} {}", operands.join(" ")))]
        }
    })
}

/// `local` in the place of `range`, with the blanks that it needs and without those that it does not.
fn respell(view: &View<'_>, range: TextRange, local: &str) -> TextEdit {
    let (before, after) = (&view.text[..range.start().into()], &view.text[range.end().into()..]);
    // A lambda's sign stands against its parameter, and its dot against the last.
    match local {
        "\\" => return TextEdit::replace(with_blanks_after(view.text, range), local),
        "." => {
            return TextEdit::replace(
                range.cover_offset(TextSize::of(before.trim_end_matches(' '))),
                local,
            );
        }
        _ => {}
    }
    let is_spaced = local.starts_with(char::is_alphabetic) || local == "->";
    let touches =
        |neighbour: Option<char>| is_spaced && neighbour.is_some_and(char::is_alphanumeric);
    let blank = |is_needed| if is_needed { " " } else { "" };
    let (mut left, right) = (touches(before.chars().next_back()), touches(after.chars().next()));
    // A colon stands against its label, but `=` does not.
    left |= local == "=" && after.starts_with(' ') && !before.ends_with(char::is_whitespace);
    TextEdit::replace(range, format!("{}{local}{}", blank(left), blank(right)))
}

fn with_blanks_after(text: &str, range: TextRange) -> TextRange {
    let rest = text[range.end().into()..].trim_start_matches(' ');
    range.cover_offset(TextSize::of(text) - TextSize::of(rest))
}

/// How much text lies between two ranges.
fn gap(a: TextRange, b: TextRange) -> TextSize {
    a.start().max(b.start()).checked_sub(a.end().min(b.end())).unwrap_or_default()
}
