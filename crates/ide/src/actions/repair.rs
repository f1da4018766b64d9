//! Makes blame's repairs in the text.
//!
//! Each edit adds or moves as little as it can, so that comments and layout stay as they are.

use hir::notation::Brackets;
use hir::repair::{Change, NewField, Term};
use hir::{Expr, ExprId, Form, IdentId, TextEdit};
use syntax::{TextRange, TextSize};

use crate::view::{View, line_before};

/// `None` if the change is only advice, or is to something that nobody wrote.
pub(crate) fn edits(view: &View<'_>, change: &Change) -> Option<Vec<TextEdit>> {
    if !change.is_complete() {
        return None;
    }
    let (map, idioms) = (&view.map, view.language.editing().idioms());
    Some(match *change {
        Change::Replace(ref all) => all
            .iter()
            .map(|one| TextEdit::replace(map.expr(one.expr), one.term.to_string()))
            .collect(),
        Change::Relabel { label, meant } => {
            vec![TextEdit::replace(map.ident(label), meant.as_str())]
        }
        Change::Wrap { ref exprs, ref function } => {
            exprs.iter().flat_map(|&expr| wrap(view, expr, function)).collect()
        }
        Change::Unwrap { outer, inner } => {
            let kept =
                if is_operand(view, outer) && !is_atom(view, inner) && !is_bracketed(view, outer) {
                    as_argument(view, inner)
                } else {
                    view.text[map.expr(inner)].to_owned()
                };
            let gone = if is_atom(view, inner) { map.outer(outer) } else { map.expr(outer) };
            vec![TextEdit::replace(gone, kept)]
        }
        Change::Pair { expr, ref other, is_first } => {
            let Brackets(open, separator, close) = idioms.tuple;
            if is_first {
                enclose(view, expr, open, &format!("{separator}{other}{close}"))
            } else {
                enclose(view, expr, &format!("{open}{other}{separator}"), close)
            }
        }
        Change::Enlist { expr } => {
            let Brackets(open, _, close) = idioms.list?;
            enclose(view, expr, open, close)
        }
        Change::Select { expr, label } => {
            vec![TextEdit::insert(map.expr(expr).end(), format!(".{label}"))]
        }

        Change::AddArgument { call, position, ref argument } => {
            add_argument(view, call, position, argument)
        }
        Change::RemoveArgument { call, position } => {
            vec![remove(view, map.outer(arguments(view, call)[position]))]
        }
        Change::SwapArguments { first, second }
        | Change::SwapSteps { first, second }
        | Change::SwapOperands { left: first, right: second } => vec![
            TextEdit::replace(map.outer(first), movable(view, second)),
            TextEdit::replace(map.outer(second), movable(view, first)),
        ],
        Change::SubjectFirst { call } => {
            let (&first, &last) =
                arguments(view, call).first().zip(arguments(view, call).last())?;
            let moved = format!("{} ", movable(view, last));
            vec![TextEdit::insert(map.outer(first).start(), moved), remove(view, map.outer(last))]
        }
        Change::AddSubject { .. } => return None,
        Change::Parenthesise { call, first, last } => {
            let arguments = arguments(view, call);
            around(map.outer(arguments[first]).cover(map.outer(arguments[last])), "(", ")")
        }
        Change::OperateFirst { operation } => {
            let &[left, right] = arguments(view, operation) else { return None };
            around(map.outer(*arguments(view, left).last()?).cover(map.outer(right)), "(", ")")
        }
        Change::Uncurry { call } => {
            let Brackets(open, separator, close) = idioms.tuple;
            let all = arguments(view, call);
            let parts: Vec<&str> = all.iter().map(|&part| &view.text[map.expr(part)]).collect();
            let range = map.outer(*all.first()?).cover(map.outer(*all.last()?));
            vec![TextEdit::replace(range, format!("{open}{}{close}", parts.join(separator)))]
        }
        Change::Curry { call, position } => {
            let tuple = arguments(view, call)[position];
            let parts: Vec<String> =
                view.body.children(tuple).iter().map(|&part| as_argument(view, part)).collect();
            // `f(x, y)` has no blank before its arguments.
            let is_attached =
                !view.text[..map.outer(tuple).start().into()].ends_with(char::is_whitespace);
            vec![TextEdit::replace(
                map.outer(tuple),
                format!("{}{}", if is_attached { " " } else { "" }, parts.join(" ")),
            )]
        }

        Change::AddStep { after, pipe, ref step, .. } => vec![add_step(view, after, pipe, step)],
        Change::RemoveStep { stage, .. } => {
            let Expr::Apply { function, .. } = view.body[stage] else { return None };
            vec![remove(view, map.expr(function).cover_offset(map.expr(stage).end()))]
        }
        Change::AddFields { record, ref fields } => vec![add_fields(view, record, fields)?],
        Change::RemoveField { record, label } => vec![remove_field(view, record, label)?],
        Change::Retype { ref parts, ref text, needs_parentheses } => {
            let retype = |&part| {
                let range = map.type_ref(part);
                let is_enclosed = view.text[..range.start().into()].ends_with('(')
                    && view.text[range.end().into()..].starts_with(')');
                TextEdit::replace(
                    range,
                    if needs_parentheses && !is_enclosed {
                        format!("({text})")
                    } else {
                        text.clone()
                    },
                )
            };
            parts.iter().map(retype).collect()
        }
    })
}

fn wrap(view: &View<'_>, expr: ExprId, function: &Term) -> Vec<TextEdit> {
    let (inner, outer) = (view.map.expr(expr), view.map.outer(expr));
    let (open, close) = if is_atom(view, expr) { ("", "") } else { ("(", ")") };
    match (is_argument(view, expr), is_bracketed(view, expr)) {
        (true, false) => around(inner, &format!("({function} {open}"), &format!("{close})")),
        (true, true) | (false, false) => around(inner, &format!("{function} {open}"), close),
        (false, true) if is_atom(view, expr) => {
            vec![TextEdit::replace(outer, format!("{function} {}", &view.text[inner]))]
        }
        (false, true) => vec![TextEdit::insert(outer.start(), format!("{function} "))],
    }
}

fn add_argument(view: &View<'_>, call: ExprId, position: usize, argument: &Term) -> Vec<TextEdit> {
    let (given, argument) = (arguments(view, call), argument.as_argument());
    if let Some(&next) = given.get(position) {
        let start = view.map.outer(next).start();
        return vec![TextEdit::insert(
            start,
            format!("{argument}{}", separator_before(view, start)),
        )];
    }
    match given.last() {
        Some(&last) => {
            let last = view.map.outer(last);
            vec![TextEdit::insert(
                last.end(),
                format!("{}{argument}", separator_before(view, last.start())),
            )]
        }
        None if is_argument(view, call) && !is_bracketed(view, call) => {
            around(view.map.expr(call), "(", &format!(" {argument})"))
        }
        None => vec![TextEdit::insert(view.map.expr(call).end(), format!(" {argument}"))],
    }
}

fn add_step(view: &View<'_>, after: ExprId, pipe: ExprId, step: &Term) -> TextEdit {
    let operator = &view.text[view.map.expr(pipe)];
    // Before the next operator if there is one, so that a comment stays with its step.
    if let Some(Expr::Apply { function, arguments, form: Form::Infix }) = parent(view, after)
        && arguments[0] == after
    {
        let next = view.map.expr(*function).start();
        return TextEdit::insert(
            next,
            format!("{operator} {step}{}", separator_before(view, next)),
        );
    }
    let separator = separator_before(view, view.map.expr(pipe).start());
    TextEdit::insert(view.map.expr(after).end(), format!("{separator}{operator} {step}"))
}

fn add_fields(view: &View<'_>, record: ExprId, new: &[NewField]) -> Option<TextEdit> {
    let Expr::Record(fields) = &view.body[record] else { return None };
    let values = &view.language.notation().values;
    let (Brackets(open, separator, close), whole) = (values.record, view.map.expr(record));
    let new =
        new.iter().map(|field| format!("{}{}{}", field.label, values.after_label, field.value));
    let new: Vec<String> = new.collect();
    let Some(&(_, last)) = fields.last() else {
        return Some(TextEdit::replace(whole, format!("{open}{}{close}", new.join(separator))));
    };
    let brace = whole.end() - TextSize::of(close.trim());
    Some(match indentation_at(view, brace) {
        Some(indent) => TextEdit::insert(
            brace,
            new.iter().flat_map(|field| [separator, field, "\n", indent]).collect::<String>(),
        ),
        None => TextEdit::insert(
            view.map.outer(last).end(),
            format!("{separator}{}", new.join(separator)),
        ),
    })
}

fn remove_field(view: &View<'_>, record: ExprId, label: IdentId) -> Option<TextEdit> {
    let Expr::Record(fields) = &view.body[record] else { return None };
    let at = fields.iter().position(|&(own, _)| own == label)?;
    let field = view.map.ident(label).cover(view.map.outer(fields[at].1));
    if at > 0 {
        let comma = view.text[..field.start().into()].rfind(',')?;
        return Some(remove(view, field.cover_offset(TextSize::new(comma as u32))));
    }
    let next = fields.get(1).map_or(field.end(), |&(next, _)| view.map.ident(next).start());
    Some(TextEdit::replace(field.cover_offset(next), ""))
}

// Helpers that build edits and texts.

fn around(range: TextRange, before: &str, after: &str) -> Vec<TextEdit> {
    let edits = [TextEdit::insert(range.start(), before), TextEdit::insert(range.end(), after)];
    edits.into_iter().filter(|edit| !edit.text.is_empty()).collect()
}

/// Puts brackets around an expression, in place of any parentheses that it has.
fn enclose(view: &View<'_>, expr: ExprId, open: &str, close: &str) -> Vec<TextEdit> {
    let (inner, outer) = (view.map.expr(expr), view.map.outer(expr));
    let (before, after) =
        (TextRange::new(outer.start(), inner.start()), TextRange::new(inner.end(), outer.end()));
    if view.text[before].trim() == "(" && view.text[after].trim() == ")" {
        return vec![TextEdit::replace(before, open), TextEdit::replace(after, close)];
    }
    around(outer, open, close)
}

/// Removes `range` with the blanks before it.
fn remove(view: &View<'_>, range: TextRange) -> TextEdit {
    let kept = view.text[..range.start().into()].trim_end();
    TextEdit::replace(range.cover_offset(TextSize::of(kept)), "")
}

/// The blanks before `offset`, if nothing else is before it on its line.
fn indentation_at<'v>(view: &View<'v>, offset: TextSize) -> Option<&'v str> {
    let before = line_before(view.text, offset);
    before.trim().is_empty().then_some(before)
}

/// What sets the text at `offset` off from what is before it: a new line, or a blank.
fn separator_before(view: &View<'_>, offset: TextSize) -> String {
    indentation_at(view, offset).map_or(" ".to_owned(), |indent| format!("\n{indent}"))
}

/// An expression's text where an argument stands.
pub(crate) fn as_argument(view: &View<'_>, expr: ExprId) -> String {
    let text = &view.text[view.map.outer(expr)];
    if is_atom(view, expr) || is_bracketed(view, expr) {
        text.to_owned()
    } else {
        format!("({text})")
    }
}

/// An expression's text, in parentheses if it is one of the forms that may stand bare only last.
fn movable(view: &View<'_>, expr: ExprId) -> String {
    match view.body[expr] {
        Expr::Lambda { .. } | Expr::Let { .. } | Expr::If { .. } | Expr::Match { .. } => {
            as_argument(view, expr)
        }
        _ => view.text[view.map.outer(expr)].to_owned(),
    }
}

// Helpers that ask about the surroundings of an expression.

fn arguments<'v>(view: &View<'v>, call: ExprId) -> &'v [ExprId] {
    if let Expr::Apply { arguments, .. } = &view.body[call] { arguments } else { &[] }
}

fn parent<'v>(view: &View<'v>, expr: ExprId) -> Option<&'v Expr> {
    let mut all = view.body.exprs.iter();
    all.find(|&(id, _)| view.body.children(id).contains(&expr)).map(|(_, parent)| parent)
}

/// Whether a call would need parentheses to stand where `expr` does.
fn is_argument(view: &View<'_>, expr: ExprId) -> bool {
    match parent(view, expr) {
        Some(Expr::Apply { arguments, form: Form::Call, .. }) => arguments.contains(&expr),
        Some(Expr::Field { .. }) => true,
        _ => false,
    }
}

/// Whether an operator's application would need parentheses to stand where `expr` does.
fn is_operand(view: &View<'_>, expr: ExprId) -> bool {
    matches!(parent(view, expr), Some(Expr::Apply { .. } | Expr::Field { .. }))
}

fn is_bracketed(view: &View<'_>, expr: ExprId) -> bool {
    view.map.outer(expr) != view.map.expr(expr)
}

fn is_atom(view: &View<'_>, expr: ExprId) -> bool {
    !matches!(
        view.body[expr],
        Expr::Apply { .. }
            | Expr::Lambda { .. }
            | Expr::Let { .. }
            | Expr::If { .. }
            | Expr::Match { .. }
            | Expr::Annotated { .. }
    )
}
