//! What an identifier refers to, across items and files.

use analysis::{Db, Env, FileKind};
use hir::{Definition, Expr, FileId, IdentId, ItemId, Meaning, Role};
use infer::Table;
use syntax::{TextRange, TextSize};

use crate::definitions::instance;
use crate::view::View;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Local(ItemId, IdentId),
    Global(Definition),
    Module(FileId),
    /// One occurrence of a label. Types decide which others are the same field.
    Field(ItemId, IdentId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Function,
    Constant,
    Variable,
    Parameter,
    Operator,
    Constructor,
    Type,
    Alias,
    TypeVariable,
    Field,
    Module,
    Keyword,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Documentation {
    pub text: String,
    /// If false, the text is plain, and must not be read as Markdown.
    pub is_markdown: bool,
}

impl Symbol {
    pub fn of(view: &View<'_>, ident: IdentId) -> Option<Symbol> {
        Some(match view.resolved.meaning(ident) {
            _ if view.body[ident].role == Role::Label => Symbol::Field(view.id, ident),
            Meaning::Unknown => return None,
            Meaning::Local(binder) => Symbol::Local(view.id, binder),
            Meaning::Module(file) => Symbol::Module(file),
            // A record alias and its constructor have one name.
            Meaning::Global(Definition::Constructor(owner, _))
                if analysis::type_info(view.db, owner).con.is_none() =>
            {
                Symbol::Global(Definition::Type(owner))
            }
            Meaning::Global(definition) => Symbol::Global(definition),
        })
    }

    /// The symbol under a cursor and its word. On a qualifier, that is the module.
    pub fn at(view: &View<'_>, offset: TextSize) -> Option<(Symbol, TextRange)> {
        let ident = view.ident_at(offset)?;
        let name = view.map.ident(ident);
        if offset < name.start()
            && let Some(qualifier) = view.body[ident].qualifier
        {
            let defining = view.resolved.global(ident).map(|definition| definition.item().file);
            let file =
                defining.or_else(|| view.scope().qualified_by(qualifier).first().copied())?;
            let start = view.map.qualified(ident, view.body).start();
            return Some((Symbol::Module(file), TextRange::at(start, TextSize::of(&*qualifier))));
        }
        Some((Symbol::of(view, ident)?, name))
    }
}

pub(crate) fn kind_of(db: &dyn Db, definition: Definition) -> Kind {
    let id = definition.item();
    match definition {
        Definition::Constructor(..) => Kind::Constructor,
        Definition::Type(_) if analysis::type_info(db, id).con.is_none() => Kind::Alias,
        Definition::Type(_) => Kind::Type,
        Definition::Value(..) if id.name.is_operator() => Kind::Operator,
        Definition::Value(..) if is_function(db, definition) => Kind::Function,
        Definition::Value(..) => Kind::Constant,
    }
}

fn is_function(db: &dyn Db, definition: Definition) -> bool {
    let id = definition.item();
    let item = &analysis::settled(db, id.file).items[analysis::position(db, id)];
    item.as_value().is_some_and(|value| item.body[value.binding].parameters > 0) || {
        let env = Env::new(db, id.file);
        let mut table = Table::new(&env);
        let ty = instance(&mut table, definition);
        !table.split_function(ty, 1).0.is_empty()
    }
}

/// The comment above an item. The header's is the module's.
pub fn documentation(db: &dyn Db, item: ItemId) -> Option<Documentation> {
    let info = analysis::file_info(db, item.file);
    let text = if info.kind == FileKind::Builtins {
        let mut known = info.language.writing_aids().builtin_documentation.iter();
        known.find(|(name, _)| *name == item.name.as_str())?.1.to_owned()
    } else {
        comment_above(db, item).or_else(|| comment_above(db, function_of_operator(db, item)?))?
    };
    Some(Documentation { text, is_markdown: info.language.about().documentation_is_markdown })
}

fn comment_above(db: &dyn Db, item: ItemId) -> Option<String> {
    let comment =
        analysis::lowered(db, item.file).maps[analysis::position(db, item)].documentation?;
    let language = analysis::file_info(db, item.file).language;
    let text = language.documentation(&analysis::source(db, item.file).text[comment]);
    (!text.is_empty()).then_some(text)
}

/// The function that an operator is only another name for.
fn function_of_operator(db: &dyn Db, operator: ItemId) -> Option<ItemId> {
    if !operator.name.is_operator() {
        return None;
    }
    let item = analysis::resolved(db, operator);
    let Expr::Name(name) = item.body()[item.body()[item.item.as_value()?.binding].value] else {
        return None;
    };
    Some(item.global(name)?.item())
}

/// Whether the file is the user's to change.
pub(crate) fn is_own(db: &dyn Db, file: FileId) -> bool {
    analysis::file_info(db, file).kind == FileKind::User
}

/// `Module.name`, as a language's [`Idioms`](hir::Idioms) write it.
pub(crate) fn full_name(db: &dyn Db, item: ItemId) -> String {
    format!("{}.{}", analysis::file_info(db, item.file).module_name, item.name)
}

/// A name as it is written when it stands alone.
pub(crate) fn standing_alone(name: hir::Name) -> String {
    match name.as_prefix() {
        Some(symbol) => symbol.to_owned(),
        None if name.is_operator() => format!("({name})"),
        None => name.to_string(),
    }
}
