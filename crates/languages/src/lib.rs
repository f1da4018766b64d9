//! The list of front ends. A new language is one crate and one line here.
//!
//! Internal to Hindsight: this crate has no stable API.

use hir::Lang;

pub const ALL: &[Lang] =
    &[Lang(&lang_elm::Elm), Lang(&lang_thm::Thm), Lang(&lang_tinyml::TinyMl), Lang(&lang_v::V)];

/// The language with this id, editor id or extension.
pub fn named(name: &str) -> Option<Lang> {
    ALL.iter().copied().find(|language| language.is_named(name))
}
