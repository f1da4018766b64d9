//! How languages differ in meaning, as data, grouped by the pass that reads it.
//!
//! Each group has the value `ML`, which describes a textbook ML, for front ends to start from.

use crate::{Category, Classes, Code};

pub struct Rules {
    pub names: NameRules,
    pub typing: TypingRules,
    pub evaluation: EvaluationRules,
    /// For diagnostics: the codes that this language files under another category than usual.
    pub categories: &'static [(Code, Category)],
}

impl Rules {
    pub const ML: Rules = Rules {
        names: NameRules::ML,
        typing: TypingRules::ML,
        evaluation: EvaluationRules::ML,
        categories: &[],
    };

    pub fn category(&self, code: Code) -> Category {
        match self.categories.iter().find(|(special, _)| *special == code) {
            Some(&(_, category)) => category,
            None => code.usual_category(),
        }
    }
}

/// For name resolution.
pub struct NameRules {
    pub scoping: Scoping,
    /// Whether a local may not reuse the name of another local or of a top-level definition.
    pub shadowing_is_error: bool,
    /// Whether one pattern, or one function's parameters, may not bind a name twice.
    pub repeated_binder_is_error: bool,
    /// Whether those who import a file also get what it imports.
    pub imports_are_exported: bool,
    /// Whether a type name that nobody declared is a new type rather than an error.
    pub unknown_types_are_opaque: bool,
    /// Whether an annotation's variables are in scope in the annotations inside its definition.
    pub type_variables_are_scoped: bool,
    /// The top-level name that is used from outside the program, and may not use itself.
    pub entry_point: Option<&'static str>,
}

impl NameRules {
    pub const ML: NameRules = NameRules {
        scoping: Scoping::Ordered,
        shadowing_is_error: false,
        repeated_binder_is_error: false,
        imports_are_exported: false,
        unknown_types_are_opaque: false,
        type_variables_are_scoped: false,
        entry_point: None,
    };
}

/// Which definitions see which. `analysis` has one module for each, and nothing else asks.
#[derive(Clone, Copy)]
pub enum Scoping {
    /// Each definition sees the earlier ones, and hides any of its name.
    Ordered,
    /// All definitions see each other. Names are unique, and only functions may be in a cycle.
    Mutual,
}

/// For inference.
pub struct TypingRules {
    /// Whether an annotated definition is polymorphic inside its own body.
    pub polymorphic_recursion: bool,
    /// Whether a definition may not have more parameters than its annotation has arrows.
    pub annotation_bounds_parameters: bool,
    /// Whether missing and redundant branches are errors.
    pub coverage_is_error: bool,
    pub classes: Classes,
}

impl TypingRules {
    pub const ML: TypingRules = TypingRules {
        polymorphic_recursion: false,
        annotation_bounds_parameters: false,
        coverage_is_error: false,
        classes: Classes::NONE,
    };
}

/// For the evaluator.
pub struct EvaluationRules {
    pub strategy: Strategy,
    /// Whether running a file evaluates each of its definitions in turn, needed or not.
    pub runs_every_definition: bool,
    /// Whether a file that ends in a definition has that definition's value.
    pub last_definition_is_result: bool,
    /// Whether `f a b` has applied `f` to `a` before it evaluates `b`, rather than after.
    pub applies_one_by_one: bool,
    /// Whether whole numbers are doubles too, even where a pattern gives them as integers.
    pub all_numbers_are_floats: bool,
    /// The errors that say only that the entry point cannot start an application. It still has a value.
    pub tolerated: &'static [Code],
}

impl EvaluationRules {
    pub const ML: EvaluationRules = EvaluationRules {
        strategy: Strategy::Eager,
        runs_every_definition: true,
        last_definition_is_result: true,
        applies_one_by_one: true,
        all_numbers_are_floats: false,
        tolerated: &[],
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    Lazy,
    Eager,
}
