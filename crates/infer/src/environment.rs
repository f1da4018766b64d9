//! What inference asks about the world outside one group.

use hir::{Con, Definition, FileId, Ident, ItemId, Lang, Name};

use crate::{Scheme, TypeSchemes};

pub trait Environment {
    fn language(&self) -> Lang;
    /// The type of a value or a constructor, if it can be known.
    fn scheme(&self, definition: Definition) -> Option<&Scheme>;
    /// The values and constructors that `item` can name with this qualifier.
    fn values_in_scope(&self, item: ItemId, qualifier: Option<Name>) -> Vec<NamedValue>;
    /// What `ident` would stand for if `item` wrote it.
    fn look_up(&self, item: ItemId, ident: Ident) -> Option<Definition>;
    /// Each qualifier that `item` can use, with a file that it names.
    fn qualifiers(&self, item: ItemId) -> Vec<(Name, FileId)>;
    fn type_info(&self, item: ItemId) -> &TypeInfo;
    fn type_schemes(&self, item: ItemId) -> &TypeSchemes;
    /// How the file that is being checked would write a type's name. An alias is `Con::Declared`.
    /// `None` where the type's own name will do.
    fn type_name(&self, con: Con) -> Option<String>;
    /// What tells this file's types from others of the same name.
    fn module_name(&self, file: FileId) -> Name;
    /// Unwinds if the answer is no longer wanted.
    fn check_cancelled(&self);
}

/// A definition, and how to write it.
#[derive(Clone, Copy)]
pub struct NamedValue {
    pub ident: Ident,
    pub definition: Definition,
}

/// What is known of a declared type before any name in it is resolved.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TypeInfo {
    /// Absent for an alias.
    pub con: Option<Con>,
    pub parameters: usize,
    /// Each constructor's name and number of fields.
    pub constructors: Vec<(Name, usize)>,
    /// A declaration with a syntax error may have lost parameters, constructors or fields.
    pub is_broken: bool,
}
