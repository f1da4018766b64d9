//! What to call the parts of a program, in its own names.

use hir::notation::Notation;
use hir::{Body, Expr, ExprId, Form, Remedy, Site, counted};

use super::shape::Shape;
use super::slips::{Kind, Slip};
use crate::check::Cause;

/// A member's body, and the notation to quote it in.
#[derive(Clone, Copy)]
pub(super) struct Wording<'m>(&'m Body, &'static Notation);

impl<'m> Wording<'m> {
    pub fn of(shape: &Shape<'m>, member: usize) -> Self {
        Wording(shape.members[member].body(), shape.notation)
    }
}

impl std::ops::Deref for Wording<'_> {
    type Target = Body;

    fn deref(&self) -> &Body {
        self.0
    }
}

pub(super) fn name_of(body: Wording<'_>, expr: ExprId) -> Option<String> {
    match body[expr] {
        Expr::Name(name) => Some(format!(
            "`{}`",
            body[name].name.as_prefix().map_or_else(|| body[name].to_string(), str::to_owned)
        )),
        Expr::Eliminator(name) => {
            let (open, close) = body.1.values.eliminator;
            Some(format!("`{open}{}{close}`", body[name]))
        }
        Expr::Field { record, label } if let Expr::Name(name) = body[record] => {
            Some(format!("`{}.{}`", body[name], body[label]))
        }
        _ => None,
    }
}

fn callee_name(body: Wording<'_>, call: ExprId) -> Option<String> {
    if let Expr::Apply { function, .. } = body[call] { name_of(body, function) } else { None }
}

pub(super) fn callee(body: Wording<'_>, call: ExprId) -> String {
    callee_name(body, call).unwrap_or_else(|| "this function".to_owned())
}

/// What is called, where it may be no function.
pub(super) fn called(body: Wording<'_>, call: ExprId) -> String {
    callee_name(body, call).unwrap_or_else(|| "this".to_owned())
}

pub(super) fn subject(body: Wording<'_>, site: Site) -> String {
    match site {
        Site::Expr(expr) => name_of(body, expr).unwrap_or_else(|| match &body[expr] {
            Expr::Apply { function, .. } if let Some(name) = name_of(body, *function) => {
                format!("the result of {name}")
            }
            Expr::Lambda { .. } => "this function".to_owned(),
            Expr::Tuple(_) => "this tuple".to_owned(),
            Expr::List(_) => "this list".to_owned(),
            Expr::Record(_) | Expr::Update { .. } => "this record".to_owned(),
            _ => "this".to_owned(),
        }),
        Site::Pat(_) => "this pattern".to_owned(),
        _ => "this annotation".to_owned(),
    }
}

/// What an expression is, in the form around it.
pub(super) fn position(body: Wording<'_>, cause: Cause) -> Option<String> {
    Some(match cause {
        Cause::Argument { call, position } => {
            let place = match (&body[call], position) {
                (Expr::Apply { form: Form::Infix, .. }, 0) => "left side".to_owned(),
                (Expr::Apply { form: Form::Infix, .. }, _) => "right side".to_owned(),
                (Expr::Apply { form: Form::Prefix, .. }, _) => "operand".to_owned(),
                _ => format!("{} argument", ordinal(position + 1)),
            };
            format!("the {place} of {}", callee(body, call))
        }
        Cause::Condition => "a condition".to_owned(),
        Cause::BranchWithoutElse => "the branch of an `if` without `else`".to_owned(),
        Cause::FieldValue(label) => format!("the value of the field `{}`", body[label]),
        Cause::JoinedPath => "a part of a joined accessor".to_owned(),
        _ => return None,
    })
}

fn ordinal(number: usize) -> String {
    let suffix = match (number % 10, number % 100) {
        (_, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    };
    format!("{number}{suffix}")
}

pub(super) fn summary(body: Wording<'_>, site: Site, cause: Option<Cause>) -> String {
    let subject = subject(body, site);
    let Some(cause) = cause else { return format!("{subject} does not fit the way it is used") };
    match cause {
        Cause::Callee { call, taken: 0 } => {
            format!("{} cannot be called like this", called(body, call))
        }
        Cause::Callee { call, taken } => {
            let given = if let Expr::Apply { arguments, .. } = &body[call] {
                arguments.len()
            } else {
                taken
            };
            format!(
                "{} takes {}, but is given {given}",
                callee(body, call),
                counted(taken, "argument")
            )
        }
        Cause::Field(label) => {
            let record = match site {
                Site::Expr(expr)
                    if let Expr::Field { record, .. } | Expr::Update { record, .. } =
                        body[expr] =>
                {
                    name_of(body, record)
                }
                _ => None,
            };
            format!(
                "{} cannot have a field `{}`",
                record.as_deref().unwrap_or("the value"),
                body[label]
            )
        }
        Cause::Branch => format!("{subject} does not agree with the other branches"),
        Cause::Element => format!("{subject} does not agree with the other elements"),
        Cause::Annotation(_) => format!("{subject} does not fit the annotation"),
        Cause::Pattern => format!("{subject} does not fit the value that it takes apart"),
        Cause::Recursion(binding) => {
            let name = body
                .bound_name(binding)
                .map_or("the function".to_owned(), |name| format!("`{}`", body[name]));
            format!("{name} is not defined as its recursive calls use it")
        }
        _ => format!("{subject} cannot be {}", position(body, cause).unwrap_or_default()),
    }
}

pub(super) fn advice(shape: &Shape<'_>, slip: &Slip) -> Option<String> {
    let body = Wording::of(shape, slip.member);
    let function = callee(body, shape.expr(slip.part)?.0);
    let is_infix =
        matches!(shape.expr(slip.part), Some((_, Expr::Apply { form: Form::Infix, .. })));
    Some(match (slip.kind, &slip.remedy) {
        (Kind::MisspeltField, _) => return None,
        (Kind::SubjectLast, _) => {
            "the subject goes first, before the branches; here it is last".to_owned()
        }
        (Kind::SubjectMissing, _) => {
            "the subject goes first, before the branches; here there is none".to_owned()
        }
        (Kind::WrongOperator, Some(Remedy::Respell(_, other))) => {
            format!("did you mean `{other}` in place of {function}?")
        }
        (Kind::Swapped, _) if is_infix => {
            format!("the two sides of {function} would fit the other way round")
        }
        (Kind::Swapped, _) => format!("two arguments of {function} seem to be swapped"),
        (Kind::ShouldBeTuple, _) => format!("{function} takes its arguments as one tuple"),
        (Kind::ShouldNotBeTuple, _) => {
            format!("{function} takes its arguments one by one, not as a tuple")
        }
        (Kind::OneTooMany, _) => format!("{function} seems to have one argument too many"),
        (Kind::OneMissing, _) => format!("{function} seems to be missing an argument"),
        _ if is_infix => {
            format!("a call binds tighter than {function}, so parentheses seem to be missing")
        }
        _ => format!("parentheses seem to be missing around an argument of {function}"),
    })
}
