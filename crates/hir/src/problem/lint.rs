//! The kinds of hint, as `hindsight.toml` switches them.

use super::Code;

/// Finer than a [`Code`]: parameters and pattern variables are reported as `unused-name`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    Import,
    Alias,
    Name,
    Parameter,
    PatternVariable,
    Export,
    Constructor,
    Module,
    Dependency,
}

impl Lint {
    pub const ALL: &[Lint] = &[
        Lint::Import,
        Lint::Alias,
        Lint::Name,
        Lint::Parameter,
        Lint::PatternVariable,
        Lint::Export,
        Lint::Constructor,
        Lint::Module,
        Lint::Dependency,
    ];

    pub fn code(self) -> Code {
        match self {
            Lint::Import => Code::UnusedImport,
            Lint::Alias => Code::UnusedAlias,
            Lint::Name | Lint::Parameter | Lint::PatternVariable => Code::UnusedName,
            Lint::Export => Code::UnusedExport,
            Lint::Constructor => Code::UnusedConstructor,
            Lint::Module => Code::UnusedModule,
            Lint::Dependency => Code::UnusedDependency,
        }
    }

    /// Its key in `hindsight.toml`.
    pub fn switch(self) -> &'static str {
        match self {
            Lint::Parameter => "unused-parameter",
            Lint::PatternVariable => "unused-pattern-variable",
            _ => self.code().as_str(),
        }
    }
}
