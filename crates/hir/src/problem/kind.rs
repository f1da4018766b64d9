//! Every kind of mistake, with the data that its message and its fixes need.

use super::Code;
use super::mismatch::{Contribution, Mismatch};
use crate::{Habit, Ident, ImportError, Name, UnusedDependency};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    /// A breach of a rule that only one language has. Its front end has the enum and the words.
    FrontEnd {
        code: Code,
        message: String,
    },

    // Whole files.
    FileTooLarge {
        limit_mib: usize,
    },
    UnreadableFile {
        reason: String,
    },
    /// `form` completes "saved …", as in "with a byte-order mark".
    RefusedEncoding {
        form: &'static str,
        language: &'static str,
    },
    TooManyErrors {
        limit: usize,
    },

    // Uses of names.
    TypedHole,
    UnknownName {
        ident: Ident,
        is_qualifier_unknown: bool,
    },
    AmbiguousName {
        ident: Ident,
        files: Vec<String>,
    },
    UnboundTypeVariable {
        variable: Name,
        declaration: Name,
    },
    TypeArity {
        name: Ident,
        parameters: usize,
        arguments: usize,
    },
    PatternArity {
        constructor: Ident,
        fields: usize,
        arguments: usize,
    },
    AliasInPattern {
        alias: Ident,
    },
    OperatorChain {
        left: Ident,
        right: Ident,
    },

    // Declarations of names.
    DefinedTwice {
        name: Name,
    },
    BoundTwice {
        name: Name,
    },
    ListedTwice {
        name: Name,
        list: NameList,
    },
    Shadows {
        name: Name,
    },
    UnusedTypeParameter {
        parameter: Name,
    },
    /// The first of `members` is defined in terms of itself, through the others.
    Circular {
        members: Vec<Name>,
        kind: Circle,
    },

    // Imports and exposing lists.
    UnknownModule {
        reason: ImportError,
    },
    ImportOfProgram {
        module: Name,
    },
    /// `files` starts and ends with the same file.
    ImportCycle {
        files: Vec<String>,
    },
    ExposesUndefined {
        name: Name,
    },
    ImportsUnexposed {
        name: Name,
        module: Name,
    },
    AliasHasNoConstructors {
        alias: Name,
    },
    /// `entry` is what the list must hold instead.
    ConstructorListed {
        constructor: Name,
        entry: String,
    },

    // Types and patterns.
    Mismatch(Box<Mismatch>),
    AnnotationTooShort {
        arrows: usize,
        parameters: usize,
    },
    TypeTooLarge {
        parts: usize,
        levels: u32,
    },
    MissingBranches {
        missing: Vec<String>,
    },
    /// The pattern of a parameter or a `let` does not match every value.
    RefutablePattern {
        missing: Vec<String>,
    },
    RedundantBranch,
    PatternsTooComplex,

    // Hints.
    UnusedImport {
        module: Name,
    },
    UnusedImportedName {
        name: Name,
    },
    /// The type itself is used.
    UnusedImportedConstructors {
        owner: Name,
    },
    /// The import exposes everything, and is used only with its qualifier.
    UnusedOpenImport {
        module: Name,
    },
    UnusedAlias {
        alias: Name,
    },
    UnusedDefinition {
        name: Name,
    },
    UnusedLocal {
        name: Name,
    },
    UnusedExport {
        name: Name,
        is_used_inside: bool,
    },
    /// The type itself is used.
    UnusedExportedConstructors {
        owner: Name,
    },
    UnusedConstructor {
        name: Name,
    },
    UnusedModule {
        module: Name,
    },
    UnusedDependency(UnusedDependency),
}

/// A list in which no name may stand twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameList {
    Fields,
    PatternVariables,
    TypeParameters,
    Exposed,
}

/// What may not be defined in terms of itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Circle {
    Aliases,
    TopLevelValues,
    LocalValues,
    EntryPoint,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoteKind {
    Contribution(Contribution),
    FirstDefinition,
    FirstOccurrence,
    /// One of the definitions that an ambiguous name may stand for.
    Candidate,
    HiddenDefinition,
}

/// What a search of the whole scope adds to a problem. It is looked for only when one is shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Advice {
    Spelling(String),
    NeedsRecursion {
        keyword: &'static str,
    },
    /// It uses itself, but has a form to which the keyword does not apply.
    CannotBeRecursive {
        keyword: &'static str,
    },
    DefinedFurtherDown,
    /// The module defines the name, and keeps it to itself.
    NotExposed {
        module: String,
    },
    /// An imported module has the name, and this is how to write it.
    NeedsQualifier(Ident),
    Habit {
        habit: Habit,
        language: &'static str,
    },
    /// How the language writes what a paper has another notation for.
    Remark(&'static str),
    /// `line` counts from 1. It is absent where the error is at the very place.
    Terminator {
        terminator: &'static str,
        line: Option<u32>,
    },
    Hole {
        wanted: String,
        fitting: Vec<Name>,
    },
}

impl ProblemKind {
    pub fn code(&self) -> Code {
        use ProblemKind::*;
        match self {
            FrontEnd { code, .. } => *code,
            FileTooLarge { .. } | TooManyErrors { .. } => Code::FileTooLarge,
            UnreadableFile { .. } => Code::UnreadableFile,
            RefusedEncoding { .. } => Code::RefusedCharacter,
            TypedHole => Code::TypedHole,
            UnknownName { ident, .. } if ident.role == crate::Role::Type => Code::UnknownType,
            UnknownName { .. } => Code::UnknownName,
            AmbiguousName { .. } => Code::AmbiguousName,
            UnboundTypeVariable { .. } => Code::UnknownType,
            TypeArity { .. } => Code::TypeArity,
            PatternArity { .. } | AliasInPattern { .. } => Code::ConstructorPattern,
            OperatorChain { .. } => Code::OperatorChain,
            ListedTwice { list: NameList::Fields, .. } => Code::DuplicateField,
            ListedTwice { list: NameList::Exposed, .. } => Code::BadExposing,
            DefinedTwice { .. } | BoundTwice { .. } | ListedTwice { .. } => Code::DuplicateName,
            Shadows { .. } => Code::ShadowedName,
            UnusedTypeParameter { .. } => Code::UnusedTypeParameter,
            Circular { kind: Circle::Aliases, .. } => Code::RecursiveAlias,
            Circular { kind: Circle::EntryPoint, .. } => Code::BadMain,
            Circular { .. } => Code::CyclicValue,
            UnknownModule { .. } | ImportOfProgram { .. } => Code::UnknownModule,
            ImportCycle { .. } => Code::ImportCycle,
            ExposesUndefined { .. }
            | ImportsUnexposed { .. }
            | AliasHasNoConstructors { .. }
            | ConstructorListed { .. } => Code::BadExposing,
            Mismatch(mismatch) => mismatch.code(),
            AnnotationTooShort { .. } => Code::AnnotationTooShort,
            TypeTooLarge { .. } => Code::TypeTooLarge,
            MissingBranches { .. } | RefutablePattern { .. } => Code::MissingPatterns,
            RedundantBranch => Code::RedundantPattern,
            PatternsTooComplex => Code::PatternsTooComplex,
            UnusedImport { .. }
            | UnusedImportedName { .. }
            | UnusedImportedConstructors { .. }
            | UnusedOpenImport { .. } => Code::UnusedImport,
            UnusedAlias { .. } => Code::UnusedAlias,
            UnusedExport { .. } | UnusedExportedConstructors { .. } => Code::UnusedExport,
            UnusedConstructor { .. } => Code::UnusedConstructor,
            UnusedModule { .. } => Code::UnusedModule,
            UnusedDependency(_) => Code::UnusedDependency,
            UnusedDefinition { .. } | UnusedLocal { .. } => Code::UnusedName,
        }
    }
}
