//! The program as the stepper reads it.

use std::cell::RefCell;

use analysis::{Db, Env, Scope};
use eval::{ApplyForeign, Data, Failure};
use hir::{
    Con, Definition, Expr, Ident, ItemId, Lang, Phrase, Primitive, Resolved, Role, TypeId, Word,
};
use infer::{Table, Ty};
use rustc_hash::FxHashMap;
use stepper::Parameter;
use syntax::TextRange;

use crate::view::View;
use crate::{Runner, Target};

pub(super) struct Source<'a> {
    /// Absent where terms are only shown.
    runner: Option<&'a Runner<'a>>,
    scope: Scope<'a>,
    parameters: RefCell<FxHashMap<Definition, Vec<Parameter>>>,
}

impl<'a> Source<'a> {
    pub fn around(db: &'a dyn Db, runner: Option<&'a Runner<'a>>, target: Target) -> Self {
        // A recursive definition's own name is visible in the terms that it steps to.
        let item = &analysis::resolved(db, target.item).item;
        let is_recursive = item.as_value().is_some_and(|value| value.recursive);
        let position = analysis::position(db, target.item) + usize::from(is_recursive);
        Source {
            runner,
            scope: Scope::at(db, target.item.file, position),
            parameters: RefCell::default(),
        }
    }

    fn with_type<R>(
        &self,
        definition: Definition,
        read: impl FnOnce(&mut Table<'_>, Ty) -> R,
    ) -> R {
        let env = Env::new(self.scope.db, self.scope.file);
        let mut table = Table::new(&env);
        let ty = crate::definitions::instance(&mut table, definition);
        read(&mut table, ty)
    }
}

impl stepper::Program for Source<'_> {
    fn language(&self) -> Lang {
        analysis::file_info(self.scope.db, self.scope.file).language
    }

    fn item(&self, id: ItemId) -> &Resolved {
        analysis::resolved(self.scope.db, id)
    }

    fn is_library(&self, item: ItemId) -> bool {
        !crate::symbol::is_own(self.scope.db, item.file)
    }

    fn spelling(&self, written: Ident, definition: Definition) -> Option<Ident> {
        let home = definition.item().file;
        let is_constructor = matches!(definition, Definition::Constructor(..));
        let with = |qualifier| Ident { name: written.name, qualifier, role: Role::Value };
        let means_it =
            |spelling: &Ident| self.scope.lookup(*spelling).definition() == Some(definition);
        if let Some(found) = [written.qualifier, None].map(with).into_iter().find(means_it) {
            return Some(found);
        }
        let imports = self.scope.qualifiers().into_iter().filter(|import| import.file == home);
        let imported = imports.map(|import| with(Some(import.name))).find(means_it);
        // Where modules have names, one that is not imported is clearer than its code written out.
        let is_secret = is_constructor && self.is_library(definition.item());
        let module = analysis::file_info(self.scope.db, home).module_name;
        imported.or_else(|| {
            (!self.scope.allows_redefinition() && !is_secret).then(|| with(Some(module)))
        })
    }

    fn annotation(&self, item: ItemId, annotation: TypeId) -> Phrase {
        let view = View::of(self.scope.db, item);
        let whole = view.map.type_ref(annotation);
        let mut names: Vec<(TextRange, Role)> = view
            .written_idents()
            .map(|(id, ident)| (view.spelling(id), ident.role))
            .filter(|name| whole.contains_range(name.0))
            .collect();
        names.sort_by_key(|name| name.0.start());
        let (mut phrase, mut done) = (Phrase::default(), whole.start());
        for (range, role) in names.into_iter().chain([(TextRange::empty(whole.end()), Role::Label)])
        {
            if range.start() >= done {
                signs(&view.text[TextRange::new(done, range.start())], &mut phrase);
                let word = match role {
                    _ if range.is_empty() => Word::Plain,
                    Role::Type => Word::Constant,
                    Role::Label => Word::Variable,
                    _ => Word::TypeVariable,
                };
                phrase.word(word, &view.text[range]);
                done = range.end();
            }
        }
        phrase
    }

    fn is_in_parentheses(&self, item: ItemId, expr: hir::ExprId) -> bool {
        let (lowered, position) =
            (analysis::lowered(self.scope.db, item.file), analysis::position(self.scope.db, item));
        // What grouping operators added to the body has none, and is not in this map.
        let is_written = hir::index(expr) < lowered.items[position].body.exprs.len();
        is_written && lowered.maps[position].outer(expr) != lowered.maps[position].expr(expr)
    }

    fn built_in(&self, primitive: Primitive) -> Option<Definition> {
        let file = analysis::file_info(self.scope.db, self.scope.file).builtins;
        let is_it = |id: &&ItemId| {
            self.item(**id).body().exprs.values().any(|it| *it == Expr::Primitive(primitive))
        };
        analysis::item_ids(self.scope.db, file)
            .iter()
            .find(is_it)
            .map(|&id| Definition::Value(id, 0))
    }

    fn parameters(&self, function: Definition) -> Vec<Parameter> {
        let mut known = self.parameters.borrow_mut();
        let found = known.entry(function).or_insert_with(|| {
            self.with_type(function, |table, ty| {
                let (parameters, _) = table.split_function(ty, usize::MAX);
                parameters.into_iter().map(|ty| parameter(table, ty)).collect()
            })
        });
        found.clone()
    }

    fn mentioned_types(&self, function: Definition) -> Vec<ItemId> {
        let (db, file) = (self.scope.db, function.item().file);
        let declared = |table: &mut Table<'_>, ty| {
            table
                .named_types(ty)
                .into_iter()
                .filter_map(|con| analysis::declaration_of(db, file, con))
                .collect()
        };
        self.with_type(function, declared)
    }

    fn call(
        &self,
        function: Definition,
        arguments: &[Data],
        apply: ApplyForeign<'_>,
    ) -> Result<Data, Failure> {
        self.runner
            .ok_or_else(|| *Failure::stuck("this term is only shown"))?
            .call(function, arguments, apply)
    }

    fn is_interrupted(&self) -> bool {
        self.scope.db.check_cancelled();
        self.runner.is_some_and(|runner| (runner.is_interrupted)())
    }
}

fn parameter(table: &mut Table<'_>, ty: Ty) -> Parameter {
    let (_, result) = table.split_function(ty, usize::MAX);
    let mut simple = [Con::Int, Con::Float, Con::Bool, Con::Char, Con::String].into_iter();
    let head = table.head(ty);
    match table.named_types(head)[..] {
        _ if table.is_unconstrained(result) => Parameter::Unexamined,
        [only] if simple.any(|con| con == only) => Parameter::Simple(only),
        _ => Parameter::Other,
    }
}

/// What stands between two names of a written type, with each run of blanks as one.
fn signs(mut text: &str, phrase: &mut Phrase) {
    while let Some(first) = text.chars().next() {
        let (word, shown, rest) = match first {
            _ if first.is_whitespace() => (Word::Plain, " ", text.trim_start()),
            '-' if let Some(rest) = text.strip_prefix("->") => (Word::Arrow, "->", rest),
            '*' => (Word::Times, "*", &text[1..]),
            _ => (Word::Plain, &text[..first.len_utf8()], &text[first.len_utf8()..]),
        };
        phrase.word(word, shown);
        text = rest;
    }
}
