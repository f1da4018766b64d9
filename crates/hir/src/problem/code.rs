//! The stable names of diagnostics, and the categories that they are filed under.

use syntax::ErrorKind;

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
    UnusedAlias = "unused-alias" in Lint,
    UnusedName = "unused-name" in Lint,
    UnusedExport = "unused-export" in Lint,
    UnusedConstructor = "unused-constructor" in Lint,
    UnusedModule = "unused-module" in Lint,
    UnusedDependency = "unused-dependency" in Lint,
}

impl Code {
    pub fn of_syntax_error(kind: &ErrorKind) -> Code {
        match kind {
            ErrorKind::NestedTooDeep { .. } => Code::NestedTooDeep,
            ErrorKind::TooManyItems { .. } => Code::FileTooLarge,
            _ if kind.is_refused_blank() => Code::RefusedCharacter,
            _ => Code::Syntax,
        }
    }
}
