//! What a front end is told of types, to write the functions that read and write their values as
//! data such as JSON.
//!
//! The `ide` crate follows a declaration to the types that it mentions, and finds the functions that
//! exist already. The front end knows the format and its library, and writes the others.

use crate::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Decode,
    Encode,
}

/// A type, with each name in it decided.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// One for which [`Codecs::knows`] holds.
    Known {
        name: LibraryName,
        arguments: Vec<Shape>,
    },
    /// One that has a function, which takes those of the arguments first.
    Call {
        function: String,
        arguments: Vec<Shape>,
        /// Whether the function leads back to the one that is being written.
        is_recursive: bool,
    },
    /// A parameter of the type, by the function that is passed for it.
    Parameter(String),
    Record(Vec<Field>),
    /// The unit type has no parts.
    Tuple(Vec<Shape>),
    /// One whose values cannot be built or taken apart here, with its name if it has one.
    Unknown(Option<LibraryName>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LibraryName {
    pub module: Name,
    pub name: Name,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub label: Name,
    pub shape: Shape,
}

pub struct Variant {
    pub name: Name,
    /// As the file must write it.
    pub spelling: String,
    pub fields: Vec<Shape>,
}

pub enum Subject {
    Alias {
        shape: Shape,
        /// The function that builds the record from its fields in order, if there is one.
        constructor: Option<String>,
    },
    Variants(Vec<Variant>),
}

/// One function to write.
pub struct Codec {
    pub function: String,
    /// The type's name as the file must write it.
    pub type_name: String,
    pub parameters: Vec<Parameter>,
    pub subject: Subject,
}

pub struct Parameter {
    pub variable: Name,
    pub function: String,
}

/// The file that the functions are written for.
pub trait Destination {
    /// How to write a name of a module, which gets imported as `alias` if it is not yet. `None` if
    /// the project does not have the module.
    fn spell(&self, module: &str, alias: &str, name: &str) -> Option<String>;
    /// A name like `wanted` that the file's top level does not have.
    fn free_name(&self, wanted: &str) -> String;
}

pub trait Codecs {
    /// As in "Generate a JSON decoder".
    fn format(&self) -> &'static str;
    /// The module without which nothing can be written.
    fn library(&self) -> &'static str;
    /// The type `D` by which a decoder of `T` is a `D T`, or the `V` by which an encoder is a `T -> V`.
    fn marker(&self, direction: Direction) -> LibraryName;
    /// Whether the library has a way with this type.
    fn knows(&self, name: LibraryName) -> bool;
    fn function_name(&self, direction: Direction, type_name: &str) -> String;
    /// The whole definition, with its annotation.
    fn write(&self, direction: Direction, codec: &Codec, file: &dyn Destination) -> Option<String>;
}
