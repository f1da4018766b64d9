//! How a language writes the forms that refactorings build.
//!
//! A template is source text with `$name` in the place of each part. A part of several lines is
//! indented to the column of its `$`. Templates need only be valid: the formatter has the last word.

pub struct Forms {
    /// At the top level, of `$head` and `$body`.
    pub definition: Template,
    /// The same above an expression that stands alone, or inside a chain that leads to one.
    pub definition_before_expression: Template,
    pub between_definitions: &'static str,
    /// Whether a function's annotation has the types of its parameters too, and not only its result.
    pub annotates_whole_type: bool,

    /// Of `$definitions` and `$body`.
    pub let_in: Template,
    /// Of `$head` and `$body`.
    pub local_definition: Template,
    /// Without this, each local definition has a `let` of its own.
    pub between_local_definitions: Option<&'static str>,
    /// Whether the head of a local definition can be a pattern.
    pub has_destructuring: bool,

    /// Of `$parameters` and `$body`.
    pub lambda: Template,
    /// Of `$head` and `$body`.
    pub alias: Option<Template>,
    pub new_constructor: Option<ConstructorForm>,
    pub matching: Option<Matching>,
    pub pipes: Option<Pipes>,

    /// Whether indentation ends a form such as `let`, which else reaches as far right as it can.
    pub indentation_ends_forms: bool,
    /// Code that is yet to be written, which fits any type. It may mention `$name`.
    pub placeholder: &'static str,
    /// The operators that may not evaluate their right operand.
    pub lazy_operators: &'static [&'static str],
    /// The library's names whose evaluation can end the program.
    pub may_fail: &'static [&'static str],
    /// What makes a function of a value, so that it is not evaluated too early.
    pub delay: Delay,
}

#[derive(Clone, Copy)]
pub struct Template {
    /// For parts that take one line each.
    pub inline: &'static str,
    pub block: &'static str,
}

impl Template {
    pub const fn new(inline: &'static str, block: &'static str) -> Template {
        Template { inline, block }
    }

    pub const fn always(text: &'static str) -> Template {
        Template::new(text, text)
    }
}

/// What follows the last constructor of a type to add one more.
#[derive(Clone, Copy)]
pub struct ConstructorForm {
    pub before: &'static str,
    pub fields: crate::notation::Brackets,
    /// Whether a field such as `List a` needs parentheses.
    pub fields_are_arguments: bool,
}

#[derive(Clone, Copy)]
pub enum Matching {
    Branches(Branches),
    /// By an eliminator, which takes the value and then a function for each constructor.
    Eliminator,
}

#[derive(Clone, Copy)]
pub struct Branches {
    /// Of `$subject` and `$branches`.
    pub whole: &'static str,
    /// What stands before each pattern.
    pub bullet: &'static str,
    /// Of `$pattern` and `$body`.
    pub branch: Template,
    pub between: &'static str,
    /// The word between a pattern and a name for the whole.
    pub naming: Option<&'static str>,
}

/// The library's operators that apply a function.
#[derive(Clone, Copy)]
pub struct Pipes {
    /// With the argument on its left.
    pub forward: &'static str,
    pub backward: &'static str,
}

#[derive(Clone, Copy)]
pub struct Delay {
    pub parameter: &'static str,
    pub argument: &'static str,
    pub type_text: &'static str,
}
