//! The small core that every language lowers to, and the interface of a front end.
//!
//! Nothing here holds a text offset except [`ItemMap`] and [`Lowered`], so moving text leaves
//! the core equal and salsa stops there.
//!
//! Internal to Hindsight: this crate has no stable API.

mod body;
mod builder;
pub mod builtins;
mod class;
pub mod codec;
mod edits;
mod formatting;
pub mod forms;
pub mod graph;
mod idioms;
mod ids;
mod interner;
mod item;
mod language;
mod literal;
mod name;
pub mod notation;
mod packages;
mod phrase;
mod primitive;
mod problem;
mod rules;
mod source_map;
mod types;
mod writing_aids;

pub use body::*;
pub use builder::{IfBranch, ItemBuilder, MAX_ITEMS, ModuleBuilder};
pub use class::{Class, ClassId, Classes, Elements};
pub use edits::*;
pub use formatting::Formatting;
pub use idioms::*;
pub use ids::*;
pub use item::*;
pub use language::*;
pub use literal::{Float, Literal, with_plain_line_ends};
pub use name::{Name, prefix_name};
pub use packages::*;
pub use phrase::{Part, Phrase, Word};
pub use primitive::{NativeFunction, NativeRef, Primitive};
pub use problem::*;
pub use rules::*;
pub use source_map::*;
pub use types::*;
pub use writing_aids::*;
