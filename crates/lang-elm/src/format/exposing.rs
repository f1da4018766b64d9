//! Exposing lists as sorted sets: operators, then types, then values.

use std::collections::BTreeMap;

use layout::Block;
use syntax::View;

use super::Formatter;
use super::comments::{Comments, around, trailing};
use super::shapes::{Brackets, parenthesised, text};
use crate::ast;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Name<'t> {
    Operator(&'t str),
    Type(&'t str),
    Value(&'t str),
}

impl<'t> Name<'t> {
    pub fn spelling(self) -> &'t str {
        let (Name::Operator(spelling) | Name::Type(spelling) | Name::Value(spelling)) = self;
        spelling
    }
}

#[derive(Default)]
pub(super) struct Entry<'t> {
    pub with_constructors: bool,
    pub before: Comments<'t>,
    /// The comments between a type and its `(..)`.
    pub inside: Comments<'t>,
    pub after: Comments<'t>,
}

impl<'t> Entry<'t> {
    fn merge(&mut self, other: Entry<'t>) {
        self.with_constructors |= other.with_constructors;
        self.before.extend(other.before);
        self.inside.extend(other.inside);
        self.after.extend(other.after);
    }

    pub fn format(self, name: Name<'t>) -> Block<'t> {
        let code = match name {
            Name::Operator(operator) => parenthesised(text(operator)),
            _ if self.with_constructors => Block::row([text(name.spelling()), text("(..)")]),
            _ => text(name.spelling()),
        };
        around(self.before, trailing(code, self.inside), self.after)
    }
}

#[derive(Default)]
pub(super) struct Exposing<'t> {
    /// The comments before and after the keyword.
    pub before_keyword: Comments<'t>,
    pub after_keyword: Comments<'t>,
    /// The `..` of `(..)`, which stands for all entries.
    pub everything: Option<Entry<'t>>,
    pub entries: BTreeMap<Name<'t>, Entry<'t>>,
    pub is_split: bool,
}

impl<'t> Exposing<'t> {
    pub fn merge(&mut self, other: Exposing<'t>) {
        self.before_keyword.extend(other.before_keyword);
        self.after_keyword.extend(other.after_keyword);
        self.is_split |= other.is_split;
        if let Some(dots) = other.everything {
            self.everything.get_or_insert_default().merge(dots);
        }
        for (name, entry) in other.entries {
            self.entries.entry(name).or_default().merge(entry);
        }
    }

    /// The list in its plain order, unless nothing is exposed.
    pub fn take_list(&mut self) -> Option<Block<'t>> {
        let entries = std::mem::take(&mut self.entries);
        if let Some(mut dots) = self.everything.take() {
            for absorbed in entries.into_values() {
                dots.merge(Entry { with_constructors: false, ..absorbed });
            }
            return Some(parenthesised(dots.format(Name::Value(".."))));
        }
        let entries: Vec<_> = entries.into_iter().map(|(name, entry)| entry.format(name)).collect();
        (!entries.is_empty()).then(|| Brackets::EXPOSING.around(self.is_split, entries))
    }
}

impl<'t> Formatter<'t> {
    pub(super) fn exposing(&mut self, list: ast::ExposingList<'t>) -> Exposing<'t> {
        let inside =
            list.open().map_or(list.range(), |open| open.range().cover_offset(list.range().end()));
        let mut exposing = Exposing {
            before_keyword: self.before(list),
            after_keyword: self.before_token(list.open()),
            is_split: self.trivia.has_line_break(inside),
            ..Exposing::default()
        };
        exposing.everything = list.everything().map(|dots| Entry {
            before: self.before_token(Some(dots)),
            after: self.after_token(Some(dots)),
            ..Entry::default()
        });
        for exposed in list.entries() {
            let mut entry = Entry { before: self.before(exposed), ..Entry::default() };
            let name = match exposed {
                ast::Exposed::ExposedValue(it) => Name::Value(it.text()),
                ast::Exposed::ExposedOperator(it) => Name::Operator(it.operator().text()),
                ast::Exposed::ExposedType(it) => {
                    if it.constructors().is_some() {
                        entry.with_constructors = true;
                        entry.inside = self.after(it.name());
                    }
                    Name::Type(it.name().text())
                }
            };
            entry.after = [self.trivia.take_within(exposed.range()), self.after(exposed)].concat();
            exposing.entries.entry(name).or_default().merge(entry);
        }
        exposing
    }
}
