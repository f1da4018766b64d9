//! The interface of a front end. All that differs between languages reaches the engine here.

use syntax::Tree;

use crate::notation::Notation;
use crate::{
    Code, Con, Editing, Formatting, Lowered, Name, PackageResolver, Rules, TypePart, TypeView,
    WritingAids,
};

pub trait Language: Sync {
    fn about(&self) -> &'static About;
    fn rules(&self) -> &'static Rules;
    fn notation(&self) -> &'static Notation;
    fn editing(&self) -> &'static dyn Editing;
    fn formatting(&self) -> &'static dyn Formatting;
    fn writing_aids(&self) -> &'static WritingAids;

    fn parse(&self, text: &str, origin: &Origin) -> Tree;
    fn lower(&self, tree: &Tree, origin: &Origin) -> Lowered;
    /// A type that stands alone, as in a search: see [`ModuleBuilder::lone_type`].
    ///
    /// [`ModuleBuilder::lone_type`]: crate::ModuleBuilder::lone_type
    fn lower_type(&self, text: &str) -> Lowered;
    /// The names that are in scope everywhere, behind all others.
    fn builtins(&self) -> Lowered;

    /// The words of a documentation comment, without its markers.
    fn documentation(&self, comment: &str) -> String;

    /// Checks a type against the rule that lowering named in `ValueDecl::obligation`.
    fn check_obligation(
        &self,
        _rule: Name,
        _types: &mut dyn TypeView,
        _whole: TypePart,
    ) -> Option<(Code, String)> {
        None
    }

    /// A `runtime::Semantics`, for a language whose values do not compare and print as ML's do. The
    /// core knows nothing of values, and so cannot name that type.
    fn semantics(&self) -> Option<&'static dyn std::any::Any> {
        None
    }

    /// The module and name of the declaration whose `TypeDecl::identity` is `con`.
    fn declaration_of(&self, _con: Con) -> Option<(&'static str, &'static str)> {
        None
    }
}

/// A language as a value that can be stored and compared.
#[derive(Clone, Copy)]
pub struct Lang(pub &'static dyn Language);

impl std::ops::Deref for Lang {
    type Target = dyn Language;

    fn deref(&self) -> &Self::Target {
        self.0
    }
}

impl Lang {
    pub fn resolver(self) -> Option<&'static dyn PackageResolver> {
        match self.about().module_system {
            ModuleSystem::Packages(resolver) => Some(resolver),
            _ => None,
        }
    }

    /// Whether `name` is its id, its editor id or its extension.
    pub fn is_named(self, name: &str) -> bool {
        let about = self.about();
        [about.id, about.editor_id, about.extension]
            .iter()
            .any(|own| own.eq_ignore_ascii_case(name))
    }
}

impl PartialEq for Lang {
    fn eq(&self, other: &Self) -> bool {
        self.about().id == other.about().id
    }
}

impl Eq for Lang {}

impl std::fmt::Debug for Lang {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.about().id)
    }
}

pub struct About {
    /// As in `--language` and `hindsight.toml`.
    pub id: &'static str,
    pub title: &'static str,
    /// The language identifier that the VS Code extension uses.
    pub editor_id: &'static str,
    pub extension: &'static str,
    /// Whether other languages use the extension, so that scans need to be told to take it.
    pub extension_is_shared: bool,
    pub module_system: ModuleSystem,
    pub library: Library,
    /// Whether files must be UTF-8 without a byte-order mark.
    pub needs_plain_utf8: bool,
    pub documentation_is_markdown: bool,
    /// Whether a syntax error changes how its own item is read and no other, whatever is around it.
    pub recovers_within_item: bool,
}

/// How a file finds the others.
#[derive(Clone, Copy)]
pub enum ModuleSystem {
    /// It does not.
    Alone,
    /// Names that it lacks come from the file `first` beside it, or else from any other there.
    Folder { first: &'static str },
    /// Imports are paths.
    Paths,
    /// Imports are module names, and a manifest above the file lists folders and packages.
    Packages(&'static dyn PackageResolver),
}

/// The standard library that is part of the binary.
#[derive(Clone, Copy)]
pub struct Library {
    /// The package that it stands in for.
    pub package: Option<&'static str>,
    /// Each module's name and text.
    pub modules: &'static [(&'static str, &'static str)],
}

impl Library {
    pub const NONE: Library = Library { package: None, modules: &[] };
}

/// What a front end may know of where a text comes from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    /// The published package that the file is part of.
    pub package: Option<Name>,
    /// The name by which other files import it.
    pub module: Option<Name>,
    /// The variant of the language that the project is built with, as the resolver names it.
    pub dialect: Option<Name>,
    /// Whether it is among a project's tests, which are not published with it.
    pub is_test: bool,
    /// Whether it is a module of the language's own [`Library`].
    pub is_library: bool,
    /// Whether it was typed at a prompt: an expression, or definitions without a header.
    pub is_fragment: bool,
    /// Whether it is an excerpt of a file that declares a foreign value, such as a port, in
    /// another part.
    pub has_foreign_elsewhere: bool,
    /// Whether only the types of its definitions are wanted. A front end that can tell where a body
    /// ends without parsing it may then leave it out, if the definition has an annotation.
    pub may_skip_annotated_bodies: bool,
}

/// The text of a run of line comments that start with one or more `marker`s.
pub fn without_line_markers(comment: &str, marker: char) -> String {
    let lines = comment.lines().map(|line| line.trim().trim_start_matches(marker).trim());
    lines.collect::<Vec<_>>().join("\n").trim().to_owned()
}
