//! Type constructors, as front ends and inference both name them.

use crate::{ItemId, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Con {
    Int,
    Float,
    Char,
    String,
    Bool,
    Unit,
    List,
    Tuple,
    /// From a parameter to a result.
    Function,
    /// A first-class path: to a field, from a record.
    Accessor,
    /// Equal to any other of the same name. For types that a front end must be able to mention
    /// without an import, and for types that are never declared.
    Opaque(Name),
    Declared(ItemId),
}

/// A handle on a part of a type in a [`TypeView`].
pub type TypePart = u32;

/// The outermost layer of a type, with aliases opened.
pub enum TypeLayer {
    Variable,
    Apply(Con, Vec<TypePart>),
    Record {
        fields: Vec<(Name, TypePart)>,
        is_open: bool,
    },
    /// A mistake was reported here already.
    Error,
}

/// Lets a front end inspect an inferred type.
pub trait TypeView {
    fn layer(&mut self, part: TypePart) -> TypeLayer;
    fn show(&mut self, part: TypePart) -> String;
}
