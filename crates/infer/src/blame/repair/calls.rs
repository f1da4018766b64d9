//! The opposite of each common slip in a call or an operation.

use std::cmp::Ordering;

use hir::repair::{Change, Replacement, Term};
use hir::{Expr, ExprId, Form};

use super::vocabulary::Vocabulary;
use super::{Candidate, RepairKind};
use crate::Inference;
use crate::blame::naming;
use crate::blame::search::Suspect;
use crate::blame::tree::{PartId, Slot, Tree};

const MOST_CALLS: usize = 8;
const MOST_ARGUMENTS: usize = 9;

/// Changes to the calls that the suspects are, or are parts of.
pub(super) fn candidates(
    vocabulary: &mut Vocabulary<'_>,
    inference: &mut Inference<'_>,
    suspects: &[Suspect],
) -> Vec<Candidate> {
    let tree = vocabulary.tree;
    let (mut found, mut seen) = (Vec::new(), Vec::new());
    let mut calls = 0;
    for part in suspects.iter().flat_map(|suspect| tree.ancestors(suspect.part).take(2)) {
        if seen.contains(&part) || calls == MOST_CALLS {
            continue;
        }
        seen.push(part);
        let before = found.len();
        match tree.expr(part) {
            Some(Expr::Apply { form: Form::Infix | Form::Prefix, .. }) => {
                found.extend(operation(vocabulary, part));
            }
            Some(Expr::Apply { .. } | Expr::Name(_) | Expr::Field { .. })
                if !matches!(tree[part].slot, Slot::Callee | Slot::Operator) =>
            {
                let callee = tree.callee(part).unwrap_or(part);
                let declared = naming::declared_type(tree, inference, callee);
                let spare = match suspects.iter().find(|suspect| suspect.part == part) {
                    Some(suspect) => suspect.spare_arity,
                    None => usize::from(tree[part].slot == Slot::Step),
                };
                found.extend(call(
                    tree,
                    part,
                    inference.table.arity(declared).saturating_sub(spare),
                ));
            }
            _ => {}
        }
        calls += usize::from(found.len() > before);
    }
    found
}

/// `wanted` is how many arguments the function should have here, going by its own type. Without
/// that, dropping an argument would seem to mend any clash in it.
fn call(tree: &Tree<'_>, part: PartId, wanted: usize) -> Vec<Candidate> {
    let (Some(call), callee) = (tree.expr_id(part), tree.callee(part).unwrap_or(part)) else {
        return Vec::new();
    };
    let arguments: Vec<PartId> = tree.children_in(part, Slot::Argument).collect();
    let ids: Vec<ExprId> =
        arguments.iter().filter_map(|&argument| tree.expr_id(argument)).collect();
    let count = arguments.len();
    let mut found = Vec::new();
    let mut propose = |kind, change, touches: &[PartId]| {
        let candidate = Candidate::new(tree, kind, part, change);
        found.push(candidate.touching(touches).about(naming::subject(tree, callee)));
    };

    if let Some(Expr::Eliminator(_)) = tree.expr(callee) {
        propose(RepairKind::Subject, Change::SubjectFirst { call }, &[]);
        if count < wanted {
            propose(RepairKind::Subject, Change::AddSubject { call }, &[]);
        }
    }
    if count > MOST_ARGUMENTS {
        return found;
    }
    for first in 0..count {
        for last in first + 1..count {
            let change = Change::SwapArguments { first: ids[first], second: ids[last] };
            propose(RepairKind::SwapArguments, change, &[arguments[first], arguments[last]]);
            let could_be_called = matches!(
                tree.expr(arguments[first]),
                Some(Expr::Name(_) | Expr::Field { .. } | Expr::Getter(_) | Expr::Eliminator(_))
            );
            if could_be_called && count - (last - first) >= wanted {
                propose(
                    RepairKind::Parenthesise,
                    Change::Parenthesise { call, first, last },
                    &arguments[first..=last],
                );
            }
        }
    }
    match count.cmp(&wanted) {
        Ordering::Less => {
            for position in 0..=count {
                let change = Change::AddArgument { call, position, argument: Term::Hole(None) };
                propose(RepairKind::AddArgument, change, &[]);
            }
            for (position, &argument) in arguments.iter().enumerate() {
                if let Some(Expr::Tuple(_)) = tree.expr(argument) {
                    propose(RepairKind::Tupling, Change::Curry { call, position }, &[argument]);
                }
            }
        }
        // A variable or a literal that is no function is likelier wrong than what follows it.
        Ordering::Greater if wanted == 0 && tree.global(callee).is_none() => {}
        Ordering::Greater => {
            for position in (0..count).rev() {
                propose(
                    RepairKind::RemoveArgument,
                    Change::RemoveArgument { call, position },
                    &[arguments[position]],
                );
            }
            if count > 1 && wanted == 1 {
                propose(RepairKind::Tupling, Change::Uncurry { call }, &arguments);
            }
        }
        Ordering::Equal => {}
    }
    found
}

fn operation(vocabulary: &Vocabulary<'_>, part: PartId) -> Vec<Candidate> {
    let tree = vocabulary.tree;
    let (Some(operation), Some(operator)) =
        (tree.expr_id(part), tree.children_in(part, Slot::Operator).next())
    else {
        return Vec::new();
    };
    let mut found = Vec::new();
    let others = other_operators(vocabulary, operator);
    let replacing = |replacements| {
        let candidate =
            Candidate::new(tree, RepairKind::Operator, operator, Change::Replace(replacements));
        candidate.touching([part])
    };
    found.extend(others.iter().map(|other| replacing(vec![other.clone()])));

    // `3.14 * r * r` needs `*.` twice.
    let formula = tree.formula_around(part);
    let all = operators_of(tree, formula).into_iter();
    let all: Vec<Replacement> =
        all.filter_map(|one| other_operators(vocabulary, one).into_iter().next()).collect();
    if all.len() > 1 && !others.is_empty() {
        found.push(Candidate { extent: vec![formula], ..replacing(all).doubted(1) });
    }

    if let [left_part, _, right_part] = tree[part].children[..]
        && let Some((left, right)) = tree.expr_id(left_part).zip(tree.expr_id(right_part))
    {
        let mut propose = |kind, change, touches: &[PartId]| {
            let candidate = Candidate::new(tree, kind, part, change);
            found.push(candidate.touching(touches).about(naming::subject(tree, operator)));
        };
        if let Some(Expr::Apply { form: Form::Call, .. }) = tree.expr(left_part) {
            propose(RepairKind::Parenthesise, Change::OperateFirst { operation }, &[left_part]);
        }
        propose(
            RepairKind::SwapOperands,
            Change::SwapOperands { left, right },
            &[left_part, right_part],
        );
    }
    found
}

/// The operators that may have been meant for this one.
fn other_operators(vocabulary: &Vocabulary<'_>, operator: PartId) -> Vec<Replacement> {
    let tree = vocabulary.tree;
    let (Some(expr), Some(&Expr::Name(name))) = (tree.expr_id(operator), tree.expr(operator))
    else {
        return Vec::new();
    };
    let others = tree.env.language().editing().confused_with(&tree.body(operator)[name].name);
    let values = others.iter().filter_map(|other| vocabulary.unqualified(other));
    values.map(|value| Replacement { expr, term: value.into() }).collect()
}

/// The operators of one formula, without those inside its calls and brackets.
fn operators_of(tree: &Tree<'_>, formula: PartId) -> Vec<PartId> {
    const MOST: usize = 30;
    let (mut operators, mut pending) = (Vec::new(), vec![formula]);
    while operators.len() < MOST
        && let Some(part) = pending.pop()
    {
        for &child in &tree[part].children {
            match tree[child].slot {
                Slot::Operator => operators.push(child),
                Slot::Left | Slot::Right | Slot::Operand => pending.push(child),
                _ => {}
            }
        }
    }
    operators.sort_unstable();
    operators
}
