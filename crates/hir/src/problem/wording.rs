//! The words of every problem and note: a summary, then perhaps lines of detail.

use super::{Advice, Circle, NameList, NoteKind, ProblemKind, counted, listed};
use crate::{Habit, Ident, Name, Role, Translation};

impl ProblemKind {
    pub fn message(&self) -> String {
        use ProblemKind::*;
        match self {
            FrontEnd { message, .. } => message.clone(),

            FileTooLarge { limit_mib } => {
                format!("this file is larger than the limit of {limit_mib} MiB")
            }
            UnreadableFile { reason } => format!("this file cannot be read: {reason}"),
            RefusedEncoding { form, language } => format!(
                "this file is saved {form}, which the {language} compiler refuses; \
                 save it as plain UTF-8"
            ),
            TooManyErrors { limit } => {
                format!("this file has more than {limit} errors; the rest are not listed")
            }

            TypedHole => "this hole is yet to be filled".to_owned(),
            UnknownName { ident, is_qualifier_unknown } => unknown(*ident, *is_qualifier_unknown),
            AmbiguousName { ident, files } => {
                format!("`{ident}` is ambiguous: {} each define it", listed(files))
            }
            UnboundTypeVariable { variable, declaration } => {
                format!("the type variable `{variable}` is not a parameter of `{declaration}`")
            }
            TypeArity { name, parameters, arguments } => {
                let taken = counted(*parameters, "argument");
                format!("`{name}` takes {taken}, but has {arguments} here")
            }
            PatternArity { constructor, fields, arguments } => {
                let taken = counted(*fields, "argument");
                format!("`{constructor}` has {taken}, but this pattern gives it {arguments}")
            }
            AliasInPattern { alias } => format!(
                "`{alias}` is a record alias, so it cannot be a pattern; write `{{ field, ... }}`"
            ),
            OperatorChain { left, right } => {
                format!("`{left}` and `{right}` cannot be chained; add parentheses")
            }

            DefinedTwice { name } => format!("`{name}` is defined twice"),
            BoundTwice { name } => format!("`{name}` is bound twice"),
            ListedTwice { name, list } => format!("the {} `{name}` appears twice", entry_of(*list)),
            Shadows { name } => {
                format!("`{name}` is already in scope, and a name may not hide another")
            }
            UnusedTypeParameter { parameter } => {
                format!("the alias does not use its parameter `{parameter}`")
            }
            Circular { members, kind } => circular(members, *kind),

            UnknownModule { reason } => reason.to_string(),
            ImportOfProgram { module } => {
                format!("`{module}` ends in an expression, so it is a program and not a library")
            }
            ImportCycle { files } => {
                format!("these files need each other in a circle: {}", files.join(" → "))
            }
            ExposesUndefined { name } => format!("this module does not define `{name}`"),
            ImportsUnexposed { name, module } => format!("`{module}` does not expose `{name}`"),
            AliasHasNoConstructors { alias } => {
                format!("`{alias}` is an alias, so it has no constructors to expose")
            }
            ConstructorListed { constructor, entry } => {
                format!("`{constructor}` is a constructor; expose it with `{entry}`")
            }

            Mismatch(mismatch) => mismatch.message(),
            AnnotationTooShort { arrows, parameters } => {
                let stated = counted(*arrows, "parameter");
                format!("the annotation gives this definition {stated}, but it has {parameters}")
            }
            TypeTooLarge { parts, levels } => format!(
                "this type is too large to infer: the limits are {parts} parts and {levels} levels"
            ),
            MissingBranches { missing } => format!("there is no branch for {}", listed(missing)),
            RefutablePattern { missing } => {
                format!("this pattern must match every value, but misses {}", listed(missing))
            }
            RedundantBranch => {
                "this branch is never reached: those above it match all that it does".to_owned()
            }
            PatternsTooComplex => {
                "these patterns combine in too many ways to check; split the match in two"
                    .to_owned()
            }

            UnusedImport { module } => format!("nothing from `{module}` is used"),
            UnusedImportedName { name } => format!("`{name}` is imported but never used"),
            UnusedDefinition { name } => format!("`{name}` is neither exposed nor used"),
            UnusedImportedConstructors { owner } => {
                format!("the constructors of `{owner}` are imported but never used")
            }
            UnusedOpenImport { module } => {
                format!("all of `{module}` is imported, but no name is used without its qualifier")
            }
            UnusedAlias { alias } => format!("the alias `{alias}` is never needed"),
            UnusedLocal { name } => format!("`{name}` is never used"),
            UnusedExport { name, is_used_inside: true } => {
                format!("`{name}` is exposed, but no other module uses it")
            }
            UnusedExport { name, .. } => format!("`{name}` is exposed, but nothing uses it"),
            UnusedExportedConstructors { owner } => {
                format!("the constructors of `{owner}` are exposed, but no other module uses them")
            }
            UnusedConstructor { name } => format!("no value is ever made with `{name}`"),
            UnusedModule { module } => format!("no module imports `{module}`"),
            UnusedDependency(dependency) if dependency.is_used_by_tests => {
                format!("only tests import a module of {}", dependency.name)
            }
            UnusedDependency(dependency) => format!("no module of {} is imported", dependency.name),
        }
    }
}

impl Advice {
    /// An error's `message`, with the advice worked in.
    pub fn added_to(&self, message: String) -> String {
        match self {
            Advice::NotExposed { module } => {
                format!("{message}: the module `{module}` defines it, but does not expose it")
            }
            Advice::NeedsQualifier(meant) => {
                format!("{message}: no import exposes it; did you mean `{meant}`?")
            }
            Advice::Habit { habit, language } => {
                format!("{message}\n{}", local_spelling(habit, language))
            }
            Advice::Remark(remark) => format!("{message}\n{remark}"),
            Advice::Terminator { line: None, .. } => message,
            Advice::Terminator { terminator, line: Some(line) } => {
                format!("{message}\na `{terminator}` seems to be missing at the end of line {line}")
            }
            Advice::Spelling(meant) => format!("{message}; did you mean `{meant}`?"),
            Advice::NeedsRecursion { keyword } => {
                format!("{message}: a definition sees itself only after `{keyword}`")
            }
            Advice::CannotBeRecursive { keyword } => format!(
                "{message}: a definition sees itself only if it has parameters and follows `{keyword}`"
            ),
            Advice::DefinedFurtherDown => format!(
                "{message}: it is defined further down, and a definition sees only those above it"
            ),
            Advice::Hole { wanted, fitting } => {
                let summary = format!("this hole needs a value of type `{wanted}`");
                if fitting.is_empty() {
                    return summary;
                }
                format!("{summary}\nnames in scope that fit: {}", listed(fitting))
            }
        }
    }

    /// The title of the fix that follows the advice, if there can be one.
    pub fn title(&self) -> Option<String> {
        Some(match self {
            Advice::Spelling(meant) => format!("Change to `{meant}`"),
            Advice::NeedsQualifier(meant) => format!("Qualify as `{meant}`"),
            Advice::NeedsRecursion { keyword } => format!("Add `{keyword}`"),
            Advice::Terminator { terminator, .. } => format!("Add `{terminator}`"),
            Advice::Habit { habit, .. } => match habit.local {
                Translation::Word(local) | Translation::Function { name: local, .. } => {
                    format!("Change to `{local}`")
                }
                Translation::Form { opening, local, .. } => {
                    format!("Change to `{opening} … {local}`")
                }
                Translation::Nothing => format!("Remove `{}`", habit.foreign),
            },
            Advice::CannotBeRecursive { .. }
            | Advice::DefinedFurtherDown
            | Advice::NotExposed { .. }
            | Advice::Remark(_)
            | Advice::Hole { .. } => {
                return None;
            }
        })
    }
}

impl NoteKind {
    pub fn message(&self) -> String {
        match self {
            NoteKind::Contribution(contribution) => return contribution.message(),
            NoteKind::FirstDefinition => "the first definition",
            NoteKind::FirstOccurrence => "the first one",
            NoteKind::Candidate => "one definition",
            NoteKind::HiddenDefinition => "the top-level definition",
        }
        .to_owned()
    }
}

fn unknown(ident: Ident, is_qualifier_unknown: bool) -> String {
    let noun = match ident.role {
        Role::Type => "type",
        Role::Constructor => "constructor",
        _ if ident.name.is_operator() => "operator",
        _ => "name",
    };
    match ident.qualifier {
        Some(qualifier) if is_qualifier_unknown => {
            format!("unknown {noun} `{ident}`: nothing is imported as `{qualifier}`")
        }
        _ => format!("unknown {noun} `{ident}`"),
    }
}

fn entry_of(list: NameList) -> &'static str {
    match list {
        NameList::Fields => "field",
        NameList::PatternVariables => "variable",
        NameList::TypeParameters => "parameter",
        NameList::Exposed => "exposed name",
    }
}

fn circular(members: &[Name], kind: Circle) -> String {
    let rule = match kind {
        Circle::Aliases => "an alias cannot be recursive, but a custom type can",
        Circle::TopLevelValues => "only a function can do that",
        Circle::LocalValues => "in a `let`, only a definition with parameters can do that",
        Circle::EntryPoint => "a program's entry point cannot be",
    };
    let through = match &members[1..] {
        [] => String::new(),
        others => format!(", through {}", listed(others)),
    };
    format!("`{}` is defined in terms of itself{through}; {rule}", members[0])
}

fn local_spelling(habit: &Habit, language: &str) -> String {
    let written = habit.foreign;
    match habit.local {
        Translation::Word(local) => {
            format!("{language} has `{local}` for this, and not `{written}`")
        }
        Translation::Nothing => format!("{language} needs no `{written}` here"),
        Translation::Form { opening, foreign, local } => {
            format!("{language} writes `{opening} … {local}`, and not `{written} … {foreign}`")
        }
        Translation::Function { name, is_flipped } => {
            let operands = if is_flipped { "b a" } else { "a b" };
            format!("{language} writes `{name} {operands}` for `a {written} b`")
        }
    }
}
