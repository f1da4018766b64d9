//! The words of a type error: what is here, what is needed, and why.

use std::fmt::{self, Display, Formatter};

use super::{
    AnnotationFault, Complaint, Contrast, Contribution, Demand, Difference, FedField,
    FieldContrast, Mismatch, Position, Source, Subject, TypedLabel, Within,
};
use crate::problem::english::ordinal;
use crate::{Name, counted, listed};

/// Two types that are longer than this together go on lines of their own.
const ONE_LINE: usize = 70;

impl Mismatch {
    pub fn message(&self) -> String {
        let mut lines = Vec::new();
        lines.extend(
            self.origin
                .as_ref()
                .map(|origin| format!("{}, which leads to a clash:", origin.message())),
        );
        lines.push(self.summary());
        lines.extend(self.feeds.as_ref().map(FedField::to_string));
        if self.advises {
            lines.extend(self.repairs.first().map(|repair| repair.advice()));
        }
        lines.join("\n")
    }

    fn summary(&self) -> String {
        let subject = &self.subject;
        match &self.complaint {
            Complaint::WrongType { demand, contrast } => wrong_type(subject, demand, contrast),
            Complaint::NotAFunction { ty } => {
                format!("{subject} is not a function, so it takes no arguments: it is `{ty}`")
            }
            Complaint::TooManyArguments { takes, given, result } => format!(
                "{subject} takes {}, but is given {given}\n\
                 after {} it is `{result}`, and no longer a function",
                counted(*takes, "argument"),
                if *takes == 1 { "that" } else { "those" },
            ),
            Complaint::NoSuchField { label, ty, fields: None } => {
                format!("{subject} is `{ty}`, which is not a record, so it has no field `{label}`")
            }
            Complaint::NoSuchField { label, fields: Some(fields), .. } => match fields.len() {
                0 => format!("{subject} has no field `{label}`"),
                1 => format!("{subject} has no field `{label}`, only {}", listed(fields)),
                _ => format!("{subject} has no field `{label}`\nits fields are {}", listed(fields)),
            },
            Complaint::MisplacedStep { label } => format!("the step for `{label}` is out of place"),
            Complaint::SurplusStep => "this step is one too many".to_owned(),
            Complaint::Annotation { definition, written, actual, fault } => {
                let definition = quoted_or(*definition, "the definition");
                let summary = format!(
                    "the annotation says `{written}` here, but {definition} has `{actual}`"
                );
                match fault {
                    AnnotationFault::OtherType => summary,
                    AnnotationFault::Variable => format!("{summary}\n{}", any_type(written)),
                    AnnotationFault::OnlyResult => {
                        format!(
                            "{summary}\nan annotation gives the type of the whole function, and not of its result"
                        )
                    }
                }
            }
            Complaint::Unexplained => format!("{subject} does not fit the way it is used"),
        }
    }
}

fn wrong_type(subject: &Subject, demand: &Demand, contrast: &Contrast) -> String {
    let Contrast { expected, found, difference } = contrast;
    let is_long = expected.len() + found.len() > ONE_LINE;
    let summary = match difference {
        Some(Difference::Labels { missing, extra, is_whole: true })
            if !(missing.is_empty() && extra.is_empty()) =>
        {
            let labels = labels(missing, extra);
            return format!("{subject} {labels}\n{}", demand.need(expected));
        }
        Some(Difference::Infinite { .. }) => {
            format!("{subject} would need an infinite type to fit {}", demand.role())
        }
        _ if is_long => format!(
            "{subject} does not fit {}\nexpected `{expected}`\n   found `{found}`",
            demand.role()
        ),
        _ if *subject == Subject::Pattern => {
            format!("this pattern matches `{found}`, but {}", demand.need(expected))
        }
        _ if *subject == Subject::Quoted(found.clone()) => {
            format!("this is `{found}`, but {}", demand.need(expected))
        }
        _ => format!("{subject} is `{found}`, but {}", demand.need(expected)),
    };
    match difference {
        // In short types, the part that differs is plain to see.
        Some(Difference::Parts { .. }) if expected.len() + found.len() <= ONE_LINE / 2 => summary,
        Some(difference) => format!("{summary}\n{difference}"),
        None => summary,
    }
}

/// Completes "the record …".
fn labels(missing: &[Name], extra: &[Name]) -> String {
    let fields = |labels: &[Name]| {
        format!("{} {}", if labels.len() == 1 { "field" } else { "fields" }, listed(labels))
    };
    match (missing, extra) {
        (_, []) => format!("lacks the {}", fields(missing)),
        ([], _) => format!("has the unexpected {}", fields(extra)),
        _ => format!("has the unexpected {}, and lacks {}", fields(extra), listed(missing)),
    }
}

fn any_type(variable: &str) -> String {
    format!(
        "`{variable}` is a type variable, which promises to work for any type that the caller chooses"
    )
}

fn quoted_or(name: Option<Name>, otherwise: &str) -> String {
    name.map_or(otherwise.to_owned(), |name| format!("`{name}`"))
}

impl Demand {
    /// A clause that says who needs the type `ty`, and for what.
    fn need(&self, ty: &str) -> String {
        let what = match self.within {
            Within::Whole => format!("`{ty}`"),
            Within::Result => format!("a function that returns `{ty}`"),
            Within::Element => format!("a list of `{ty}`"),
            Within::Component(at) => format!("a tuple whose {} part is `{ty}`", ordinal(at + 1)),
        };
        let here = if self.is_contextual { "here " } else { "" };
        match &self.source {
            Source::Argument { callee, position } => {
                format!("{here}{callee} needs {what}{}", position.phrase())
            }
            Source::NextStep { callee: Subject::Quoted(name) } => {
                format!("{here}the next step, `{name}`, needs {what}")
            }
            Source::NextStep { .. } => format!("{here}the next step needs {what}"),
            Source::Field(label) => format!("the field `{label}` must be {what}"),
            Source::Condition => format!("a condition must be {what}"),
            Source::OtherBranches { count: 1 } => format!("the other branch is {what}"),
            Source::OtherBranches { .. } => format!("the other branches are {what}"),
            Source::MissingElse => format!("without `else`, the branch of an `if` must be {what}"),
            Source::OtherElements { count: 1 } => format!("the other element is {what}"),
            Source::OtherElements { .. } => format!("the other elements are {what}"),
            Source::Definition { name, is_annotated, is_result } => {
                let name = quoted_or(*name, "it");
                match (is_annotated, is_result) {
                    (true, true) => format!("the annotation says that {name} returns {what}"),
                    (true, false) => format!("the annotation says that {name} is {what}"),
                    (false, true) => format!("{name} is used as if it returned {what}"),
                    (false, false) => format!("{name} is used as {what}"),
                }
            }
            Source::RecursiveCalls { name } => {
                format!("the recursive calls use {} as {what}", quoted_or(*name, "it"))
            }
            Source::Patterns => format!("the patterns match {what}"),
            Source::Matched { value: Subject::Other } => format!("the value is {what}"),
            Source::Matched { value } => format!("{value} is {what}"),
            Source::Context => format!("{what} is needed here"),
        }
    }

    /// Completes "this does not fit …".
    fn role(&self) -> String {
        let place = match &self.source {
            Source::Argument { callee, position } => format!("the {position} of {callee}"),
            Source::NextStep { callee: Subject::Quoted(name) } => {
                format!("the input of the next step, `{name}`")
            }
            Source::NextStep { .. } => "the input of the next step".to_owned(),
            Source::Field(label) => format!("the field `{label}`"),
            Source::Condition => "a condition".to_owned(),
            Source::MissingElse => "the branch of an `if` without `else`".to_owned(),
            Source::Definition { name, is_annotated: true, .. } => {
                return format!("the annotation of {}", quoted_or(*name, "its definition"));
            }
            Source::Definition { name, .. } => {
                return format!("the way that {} is used", quoted_or(*name, "it"));
            }
            Source::RecursiveCalls { name } => {
                return format!("the recursive calls of {}", quoted_or(*name, "the function"));
            }
            Source::OtherBranches { .. } => return "the other branches".to_owned(),
            Source::OtherElements { .. } => return "the rest of the list".to_owned(),
            Source::Patterns => return "the patterns".to_owned(),
            Source::Matched { value: Subject::Other } => return "the value".to_owned(),
            Source::Matched { value } => return value.to_string(),
            Source::Context => return "here".to_owned(),
        };
        match self.within {
            Within::Whole => format!("as {place}"),
            Within::Result => format!("as the result of {place}"),
            Within::Element | Within::Component(_) => format!("in {place}"),
        }
    }
}

impl Position {
    /// Completes "`f` needs `Int`".
    fn phrase(self) -> String {
        match self {
            Position::Left => " on its left".to_owned(),
            Position::Right => " on its right".to_owned(),
            Position::Operand | Position::Only => String::new(),
            Position::Nth(_) => format!(" as its {self}"),
        }
    }
}

impl Display for Position {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Position::Left => f.write_str("left side"),
            Position::Right => f.write_str("right side"),
            Position::Operand => f.write_str("operand"),
            Position::Only => f.write_str("argument"),
            Position::Nth(at) => write!(f, "{} argument", ordinal(at + 1)),
        }
    }
}

impl Display for Subject {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Subject::Quoted(text) => write!(f, "`{text}`"),
            Subject::ResultOf(name) => write!(f, "the result of `{name}`"),
            Subject::Function => f.write_str("this function"),
            Subject::Tuple => f.write_str("this tuple"),
            Subject::List => f.write_str("this list"),
            Subject::Record => f.write_str("this record"),
            Subject::Text => f.write_str("this string"),
            Subject::Step => f.write_str("this step"),
            Subject::Pattern => f.write_str("this pattern"),
            Subject::Annotation => f.write_str("this annotation"),
            Subject::Other => f.write_str("this"),
        }
    }
}

impl Difference {
    /// The words, for a place that marks no code.
    pub fn without_quotes(&self) -> String {
        self.to_string().replace('`', "")
    }
}

impl Display for Difference {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Difference::Parts { expected, found } => write!(f, "`{found}` is not `{expected}`"),
            Difference::Rigid { variable } => {
                write!(f, "in the annotation, {}", any_type(variable))
            }
            Difference::Labels { missing, extra, .. } if missing.is_empty() && extra.is_empty() => {
                f.write_str(
                    "one record may have more fields, as an annotation says, and the other may not",
                )
            }
            Difference::Labels { missing, extra, .. } => {
                write!(f, "the record {}", labels(missing, extra))
            }
            Difference::FieldTypes(fields) => {
                let line = |FieldContrast { label, expected, found }: &FieldContrast| {
                    format!("field `{label}` should be `{expected}`, but is `{found}`")
                };
                f.write_str(&fields.iter().map(line).collect::<Vec<_>>().join("\n"))
            }
            Difference::Unapplied { parameters } => {
                write!(f, "it is still waiting for {}", listed(parameters))
            }
            Difference::NotInClass { ty, class, members } => {
                write!(f, "`{ty}` does not fit `{class}`, which stands only for {members}")
            }
            Difference::Infinite { variable, ty } => {
                write!(f, "`{variable}` would have to equal `{ty}`, which contains it")
            }
            Difference::Escape { variable } => write!(
                f,
                "the annotation says that `{variable}` can be any type, \
                 but here it is tied to a variable from outside"
            ),
        }
    }
}

impl Display for FedField {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (part, record) = (if self.is_step { "step" } else { "argument" }, self.record);
        match &self.field {
            Some(TypedLabel { label, ty }) => {
                write!(f, "this {part} feeds the field `{label}` of `{record}`, which is `{ty}`")
            }
            None => write!(f, "`{record}` has no field left for this {part}"),
        }
    }
}

impl Contribution {
    pub fn message(&self) -> String {
        match self {
            Contribution::Annotation { definition: Some(name) } => {
                format!("the type of `{name}` is declared here")
            }
            Contribution::Annotation { definition: None } => "the type is declared here".to_owned(),
            Contribution::Matched { value: Subject::Other, ty } => {
                format!("this pattern matches `{ty}`")
            }
            Contribution::Matched { value, ty } => {
                format!("{value} is `{ty}` because it is matched against this pattern")
            }
            Contribution::Used { subject, ty } => format!("{subject} is used as `{ty}` here"),
            Contribution::Needed { demand, ty } => demand.need(ty),
            Contribution::HasType { subject, ty } => format!("{subject} is `{ty}`"),
        }
    }
}
