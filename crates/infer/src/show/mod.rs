//! Types as text, in the notation of the language.

mod lines;
mod mismatch;
mod names;
mod outline;

use hir::notation::{Brackets, Constraints, TypeNotation};
use hir::{Con, Phrase, Word, phrase};
use rustc_hash::FxHashSet;
use syntax::with_stack;

pub(crate) use self::mismatch::{Explanation, Misspelling, briefly, explain, reason};
use self::names::Names;
pub(crate) use self::outline::Outline;
pub use self::outline::{Relation, Shape};
use crate::types::{Field, Node, Row};
use crate::{Environment, Table, Ty};

/// How to spell a named type in some place, or `None` if it has no name there. An alias is given
/// as `Con::Declared`, and is opened if it has no name.
pub type Qualify<'q> = &'q dyn Fn(Con) -> Option<String>;

/// How tightly the surroundings of a type bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Context {
    Alone,
    LeftOfArrow,
    InProduct,
    Argument,
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// Names as the file would write them, and fields in the order in which they were written.
    AsInFile,
    /// Bare names and sorted fields, so that equal types read the same in every file.
    Canonical,
}

/// Prints types. A variable has the same name in all that one printer prints.
pub struct Printer<'q> {
    notation: &'static TypeNotation,
    names: Names,
    /// The most parts to print of one type. What is beyond becomes `…`.
    pub limit: usize,
    /// Spells named types in place of the environment.
    pub qualify: Option<Qualify<'q>>,
    style: Style,
    /// Whether the last type was cut, or held one that has no name here.
    pub was_incomplete: bool,
    /// Parts and fields to leave out, because they are not what differs.
    elided: FxHashSet<Ty>,
    elided_fields: FxHashSet<(Ty, hir::Name)>,
    room: usize,
    /// The variables and open records met, where constraints stand in front.
    constrained: Vec<(Ty, Ty)>,
}

impl Printer<'_> {
    pub fn new(env: &dyn Environment) -> Self {
        let notation = &env.language().notation().types;
        Printer {
            notation,
            names: Names::new(notation, env.language().rules().typing.classes),
            limit: 300,
            qualify: None,
            style: Style::AsInFile,
            was_incomplete: false,
            elided: FxHashSet::default(),
            elided_fields: FxHashSet::default(),
            room: 0,
            constrained: Vec::new(),
        }
    }

    /// A printer that has named the variables of `ty`.
    pub fn for_type(table: &mut Table<'_>, ty: Ty) -> Self {
        let mut printer = Printer::new(table.env);
        printer.name_variables(table, [ty]);
        printer
    }

    /// For listings that people and programs compare.
    pub fn canonical(self) -> Self {
        Printer { style: Style::Canonical, ..self }
    }

    /// A printer that calls variables `t1`, `t2`, ..., as an algorithm's run does.
    pub(crate) fn numbering(env: &dyn Environment) -> Self {
        let mut printer = Printer::new(env);
        printer.names.is_numbering = true;
        printer
    }

    /// Names the variables of `types` in that order, whichever of them is printed first.
    pub fn name_variables(&mut self, table: &mut Table<'_>, types: impl IntoIterator<Item = Ty>) {
        let parts = table.reachable(types);
        // Annotations' variables keep their names, so others must avoid those.
        let (rigid, flexible): (Vec<Ty>, Vec<Ty>) = parts.into_iter().partition(|&part| {
            self.notation.keeps_variable_names && matches!(table.node(part), Node::Rigid { .. })
        });
        for part in rigid.into_iter().chain(flexible) {
            match table.node(part) {
                Node::Record { rest: Some(_), .. } => {
                    if let Some(rest) = table.row_with_folded_rest(part).rest {
                        self.names.reserve(table, rest);
                    }
                }
                _ => self.names.reserve(table, part),
            }
        }
    }

    /// Keeps a name free, for a variable that is in scope but not in the types printed.
    pub fn avoid_name(&mut self, name: &str) {
        self.names.avoid(name);
    }

    /// The name of a variable, even of one that is bound by now.
    pub fn variable(&mut self, table: &Table<'_>, variable: Ty) -> String {
        self.names.of(table, variable).to_owned()
    }

    pub fn print(&mut self, table: &mut Table<'_>, ty: Ty) -> String {
        self.phrase(table, ty).into()
    }

    pub fn phrase(&mut self, table: &mut Table<'_>, ty: Ty) -> Phrase {
        let bare = self.bare(table, ty);
        let constraints = self.constraints_phrase(table);
        if constraints.as_str().is_empty() { bare } else { phrase![constraints, bare] }
    }

    /// Prints a type without the constraints that would stand in front of it. [`Self::traits`]
    /// gives those next.
    pub(crate) fn bare(&mut self, table: &mut Table<'_>, ty: Ty) -> Phrase {
        self.constrained.clear();
        self.phrase_in(table, ty, Context::Alone)
    }

    /// The variables of the last type that have traits, each with the record that it stands for, or
    /// else with itself.
    pub(crate) fn constrained(&self) -> &[(Ty, Ty)] {
        &self.constrained
    }

    /// Where a name implies a class, gives another to those of `changed` that have been narrowed.
    pub(crate) fn rename_narrowed(&mut self, table: &mut Table<'_>, changed: &[Ty]) {
        let named: Vec<(Ty, String)> =
            changed.iter().map(|&it| (table.find(it), self.variable(table, it))).collect();
        for &narrowed in changed {
            if table.find(narrowed) == narrowed {
                let merged = named.iter().filter(|entry| entry.0 == narrowed).map(|entry| &entry.1);
                self.names.rename(narrowed, table.class_of(narrowed), merged);
            }
        }
    }

    /// A function's type in pieces: what stands in front, each parameter, and the result.
    pub fn print_pieces(
        &mut self,
        table: &mut Table<'_>,
        parameters: &[Ty],
        result: Ty,
    ) -> (String, Vec<String>, String) {
        self.constrained.clear();
        let parameters =
            parameters.iter().map(|&ty| self.print_in(table, ty, Context::LeftOfArrow)).collect();
        let result = self.print_in(table, result, Context::Alone);
        (self.constraints(table), parameters, result)
    }

    fn print_in(&mut self, table: &mut Table<'_>, ty: Ty, context: Context) -> String {
        self.phrase_in(table, ty, context).into()
    }

    fn phrase_in(&mut self, table: &mut Table<'_>, ty: Ty, context: Context) -> Phrase {
        let known = self.constrained.len();
        // A type that is too long loses its deepest parts first, so that its outline still shows.
        let mut text = Phrase::default();
        for depth in [usize::MAX, 12, 6, 4, 3, 2] {
            text = Phrase::default();
            self.constrained.truncate(known);
            (self.room, self.was_incomplete) = (self.limit, depth != usize::MAX);
            self.write(table, ty, context, depth, &mut text);
            if self.room > 0 {
                break;
            }
        }
        text
    }

    fn write(
        &mut self,
        table: &mut Table<'_>,
        ty: Ty,
        context: Context,
        depth: usize,
        out: &mut Phrase,
    ) {
        let ty = if self.notation.keeps_aliases { table.find(ty) } else { table.head(ty) };
        let is_leaf = || table.parts(table.node(ty)).is_empty();
        if self.room == 0 || self.elided.contains(&ty) || (depth == 0 && !is_leaf()) {
            return out.push_str("…");
        }
        self.room -= 1;
        with_stack(|| match table.node(ty) {
            Node::Error | Node::Link(_) => {
                self.was_incomplete = true;
                out.push_str("?");
            }
            Node::Variable { .. } | Node::Rigid { .. } => self.write_variable(table, ty, ty, out),
            Node::Alias { item, arguments, .. } => match self.name(table, Con::Declared(item)) {
                Some(name) => {
                    self.write_named(table, &name, &table.arguments(arguments), context, depth, out)
                }
                None => {
                    let body = table.head(ty);
                    self.write(table, body, context, depth, out);
                }
            },
            Node::Apply { con, arguments } => {
                self.write_apply(table, con, &table.arguments(arguments), context, depth, out)
            }
            Node::Record { .. } => match table.row(ty) {
                Row { rest: Some(rest), .. }
                    if self.notation.constraints == Constraints::InFront =>
                {
                    self.write_variable(table, rest, ty, out)
                }
                Row { fields, rest } => self.write_record(table, ty, &fields, rest, depth, out),
            },
        });
    }

    fn name(&self, table: &Table<'_>, con: Con) -> Option<String> {
        if let Some(qualify) = self.qualify {
            return qualify(con);
        }
        let in_file = if self.style == Style::AsInFile { table.env.type_name(con) } else { None };
        Some(in_file.unwrap_or_else(|| self.notation.name(con).to_owned()))
    }

    fn order_fields(&self, fields: &mut [Field]) {
        if self.style == Style::AsInFile {
            fields.sort_by_key(|field| field.written_order);
        }
    }

    fn write_variable(&mut self, table: &Table<'_>, variable: Ty, whole: Ty, out: &mut Phrase) {
        out.word(Word::TypeVariable, self.names.of(table, variable));
        let is_constrained = whole != variable || table.class_of(variable).is_some();
        if self.notation.constraints == Constraints::InFront
            && is_constrained
            && self.constrained.iter().all(|entry| entry.0 != variable)
        {
            self.constrained.push((variable, whole));
        }
    }

    fn write_apply(
        &mut self,
        table: &mut Table<'_>,
        con: Con,
        parts: &[Ty],
        context: Context,
        depth: usize,
        out: &mut Phrase,
    ) {
        let (notation, inner) = (self.notation, depth.saturating_sub(1));
        match (con, notation.list) {
            (Con::Function, _) => bracketed(context > Context::Alone, out, |out| {
                self.write(table, parts[0], Context::LeftOfArrow, inner, out);
                out.word(Word::Arrow, " -> ");
                self.write(table, parts[1], Context::Alone, depth, out);
            }),
            (Con::Tuple, _) if notation.tuple.0.is_empty() => {
                bracketed(context >= Context::InProduct, out, |out| {
                    self.write_all(table, notation.tuple, parts, Context::InProduct, inner, out);
                })
            }
            (Con::Tuple, _) => {
                self.write_all(table, notation.tuple, parts, Context::Alone, inner, out)
            }
            (Con::Accessor, _) => {
                self.write_all(table, ACCESSOR, parts, Context::LeftOfArrow, inner, out)
            }
            (Con::List, Some(brackets)) => {
                if let Some(name) = notation.char_list
                    && table.arguments_of(parts[0], Con::Char).is_some()
                    && self.qualify.is_none()
                {
                    out.word(Word::Constant, name);
                } else {
                    self.write_all(table, brackets, parts, Context::Alone, inner, out);
                }
            }
            _ => {
                let name = self.name(table, con);
                self.was_incomplete |= name.is_none();
                self.write_named(
                    table,
                    name.as_deref().unwrap_or(notation.name(con)),
                    parts,
                    context,
                    depth,
                    out,
                );
            }
        }
    }

    fn write_named(
        &mut self,
        table: &mut Table<'_>,
        name: &str,
        parts: &[Ty],
        context: Context,
        depth: usize,
        out: &mut Phrase,
    ) {
        bracketed(context == Context::Argument && !parts.is_empty(), out, |out| {
            out.word(Word::Constant, name);
            if !parts.is_empty() {
                self.write_all(
                    table,
                    Brackets(" ", " ", ""),
                    parts,
                    Context::Argument,
                    depth.saturating_sub(1),
                    out,
                );
            }
        });
    }

    fn write_all(
        &mut self,
        table: &mut Table<'_>,
        brackets: Brackets,
        parts: &[Ty],
        context: Context,
        depth: usize,
        out: &mut Phrase,
    ) {
        for (at, &part) in parts.iter().enumerate() {
            match at {
                0 => out.push_str(brackets.0),
                _ => out.word(separator_kind(brackets), brackets.1),
            }
            let is_last = self.room == 0;
            self.write(table, part, context, depth, out);
            if is_last {
                break;
            }
        }
        out.push_str(brackets.2);
    }

    fn write_record(
        &mut self,
        table: &mut Table<'_>,
        record: Ty,
        fields: &[Field],
        rest: Option<Ty>,
        depth: usize,
        out: &mut Phrase,
    ) {
        let Brackets(open, separator, close) = self.notation.record;
        match rest {
            None if fields.is_empty() => return out.push_str("{}"),
            Some(rest) if fields.is_empty() => {
                return self.write(table, rest, Context::Alone, depth, out);
            }
            _ => out.push_str(open),
        }
        if let Some(rest) = rest {
            self.write(table, rest, Context::Alone, depth, out);
            out.push_str(" | ");
        }
        let mut fields = fields.to_vec();
        self.order_fields(&mut fields);
        let mut written = 0;
        for field in &fields {
            if self.room > 0 && !self.elided_fields.contains(&(record, field.name)) {
                out.push_str(if written > 0 { separator } else { "" });
                out.word(Word::Variable, &field.name);
                out.push_str(self.notation.after_label);
                self.write(table, field.ty, Context::Alone, depth.saturating_sub(1), out);
                written += 1;
            }
        }
        if written < fields.len() {
            out.push_str(if written > 0 { separator } else { "" });
            out.push_str("…");
        }
        out.push_str(close);
    }

    /// `(Equatable a, b has {key: a}) => `, for the variables of the type just written.
    fn constraints(&mut self, table: &mut Table<'_>) -> String {
        self.constraints_phrase(table).into()
    }

    fn constraints_phrase(&mut self, table: &mut Table<'_>) -> Phrase {
        let arrow = Phrase::of(Word::Operator, "=>");
        match self.traits(table) {
            all if all.is_empty() => Phrase::default(),
            all if all.len() == 1 => phrase![&all[0], " ", arrow, " "],
            all => phrase!["(", Phrase::joined(all, ", "), ") ", arrow, " "],
        }
    }

    /// The same, one by one.
    pub(crate) fn traits(&mut self, table: &mut Table<'_>) -> Vec<Phrase> {
        let mut all = Vec::new();
        let mut next = 0;
        while let Some(&(variable, whole)) = self.constrained.get(next) {
            let name = Phrase::of(Word::TypeVariable, &self.variable(table, variable));
            if let Some(class) = table.class_of(variable) {
                all.push(phrase![
                    Phrase::of(Word::Constant, table.classes.get(class).name),
                    " ",
                    &name
                ]);
            }
            if whole != variable {
                let mut text = phrase![name, " ", Phrase::of(Word::Keyword, "has"), " "];
                let fields = table.row(whole).fields;
                self.write_record(table, whole, &fields, None, usize::MAX, &mut text);
                all.push(text);
            }
            next += 1;
        }
        all
    }
}

const ACCESSOR: Brackets = Brackets("#(", " -> ", ")");

fn separator_kind(Brackets(open, ..): Brackets) -> Word {
    match open {
        "" => Word::Times,
        _ if open == ACCESSOR.0 => Word::Arrow,
        _ => Word::Plain,
    }
}

fn bracketed(needed: bool, out: &mut Phrase, inside: impl FnOnce(&mut Phrase)) {
    out.push_str(if needed { "(" } else { "" });
    inside(out);
    out.push_str(if needed { ")" } else { "" });
}
