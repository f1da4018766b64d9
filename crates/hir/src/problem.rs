//! Mistakes, described without offsets so that they can be memoized.

use crate::{BindingId, ExprId, IdentId, ItemId, PatId, TypeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Category {
    Syntax,
    Name,
    Type,
    Pattern,
    Project,
    Limit,
    /// Not an error: these are shown as hints.
    Lint,
}

impl Category {
    pub fn as_str(self) -> &'static str {
        match self {
            Category::Syntax => "syntax",
            Category::Name => "name",
            Category::Type => "type",
            Category::Pattern => "pattern",
            Category::Project => "project",
            Category::Limit => "limit",
            Category::Lint => "lint",
        }
    }
}

macro_rules! codes {
    ($($name:ident = $text:literal in $category:ident,)*) => {
        /// The stable name of a kind of diagnostic. `docs/diagnostics.md` explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($name,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$name,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$name => $text,)*
                }
            }

            pub(crate) fn usual_category(self) -> Category {
                match self {
                    $(Code::$name => Category::$category,)*
                }
            }
        }
    };
}

codes! {
    Syntax = "syntax" in Syntax,
    RefusedCharacter = "refused-character" in Syntax,
    TypedHole = "typed-hole" in Syntax,

    UnknownName = "unknown-name" in Name,
    UnknownType = "unknown-type" in Name,
    UnknownModule = "unknown-module" in Name,
    AmbiguousName = "ambiguous-name" in Name,
    DuplicateName = "duplicate-name" in Name,
    DuplicateField = "duplicate-field" in Name,
    ShadowedName = "shadowed-name" in Name,
    BadExposing = "bad-exposing" in Name,
    ImportCycle = "import-cycle" in Name,
    CyclicValue = "cyclic-value" in Name,
    RecursiveAlias = "recursive-alias" in Name,
    UnusedTypeParameter = "unused-type-parameter" in Name,
    TypeArity = "type-arity" in Name,
    ConstructorPattern = "constructor-pattern" in Name,
    OperatorChain = "operator-chain" in Name,
    AnnotationTooShort = "annotation-too-short" in Name,
    LargeTuple = "large-tuple" in Name,
    BadPort = "bad-port" in Name,

    TypeMismatch = "type-mismatch" in Type,
    InfiniteType = "infinite-type" in Type,
    BadMain = "bad-main" in Type,

    MissingPatterns = "missing-patterns" in Pattern,
    RedundantPattern = "redundant-pattern" in Pattern,

    BadManifest = "bad-manifest" in Project,
    MissingPackage = "missing-package" in Project,
    ModuleName = "module-name" in Project,
    UnreadableFile = "unreadable-file" in Project,

    FileTooLarge = "file-too-large" in Limit,
    NestedTooDeep = "nested-too-deep" in Limit,
    TypeTooLarge = "type-too-large" in Limit,
    PatternsTooComplex = "patterns-too-complex" in Limit,

    UnusedImport = "unused-import" in Lint,
    UnusedName = "unused-name" in Lint,
}

/// A place in an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Site {
    Expr(ExprId),
    /// The opening of a match, up to the end of its subject.
    Head(ExprId),
    Pat(PatId),
    Type(TypeId),
    Ident(IdentId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub code: Code,
    pub site: Site,
    /// A summary, then perhaps lines of detail.
    pub message: String,
    /// The likeliest cause first.
    pub related: Vec<Note>,
    pub remedy: Option<Remedy>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub item: ItemId,
    pub site: Site,
    pub message: String,
}

/// A change that is certain to mend a problem. The `ide` crate turns it into text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    Respell(IdentId, String),
    /// Write the same expressions in the order given.
    Reorder(Box<[ExprId]>),
    /// Put parentheses around these two expressions and all between them.
    Parenthesise(ExprId, ExprId),
    /// Remove the second expression, which follows the first.
    Remove {
        after: ExprId,
        expr: ExprId,
    },
    MakeRecursive(BindingId),
    AddBranches(ExprId, Vec<String>),
}

impl Problem {
    pub fn new(code: Code, site: Site, message: impl Into<String>) -> Self {
        Problem { code, site, message: message.into(), related: Vec::new(), remedy: None }
    }

    pub fn with_note(mut self, item: ItemId, site: Site, message: impl Into<String>) -> Self {
        self.related.push(Note { item, site, message: message.into() });
        self
    }
}

/// `1 argument`, `2 arguments`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a`, `a and b`, `a, b and c`; a long list is cut.
pub fn listed(items: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    const MOST: usize = 8;
    let mut items = items.into_iter();
    let mut shown: Vec<String> =
        items.by_ref().take(MOST).map(|item| format!("`{item}`")).collect();
    let more = items.count();
    if more > 0 {
        shown.push(format!("{more} more"));
    }
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => shown.concat(),
    }
}

/// The candidate that `name` is most likely a slip of the keys for.
pub fn likeliest_spelling<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    const LONGEST: usize = 100;
    let length = name.chars().count();
    let allowed = if length < 3 { 0 } else { (length / 3).min(3) };
    let wanted = name.to_lowercase();
    let near = |other: &&str| *other != name && other.len().abs_diff(name.len()) <= allowed;
    let distances =
        candidates.into_iter().filter(near).filter(|_| length <= LONGEST).map(|other| {
            (
                strsim::osa_distance(&wanted, &other.to_lowercase()),
                strsim::osa_distance(name, other),
                other,
            )
        });
    distances.filter(|entry| entry.0 <= allowed).min().map(|entry| entry.2)
}
