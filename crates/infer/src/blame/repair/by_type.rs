//! Repairs that bridge the gap between a suspect's own type and the one expected of it.

use hir::mismatch::Subject;
use hir::repair::{Change, Replacement, Term};
use hir::{Con, Definition, Expr, ExprId, Float, Literal, Meaning, Name, Spelled};

use super::vocabulary::{Choice, Vocabulary, likeliest};
use super::{Candidate, RepairKind};
use crate::blame::tree::{PartId, Slot, Tree};
use crate::blame::{Case, naming};
use crate::environment::NamedValue;
use crate::show::Shape;
use crate::types::Equation;
use crate::{Inference, Scheme, Table, Ty};

pub(super) fn candidates(
    vocabulary: &mut Vocabulary<'_>,
    inference: &mut Inference<'_>,
    part: PartId,
    types: Equation,
) -> Vec<Candidate> {
    let tree = vocabulary.tree;
    let Some(expr) = tree.expr_id(part) else { return Vec::new() };
    let is_unknown = |table: &mut Table<'_>, ty| table.is_unconstrained(ty);
    if tree[part].slot == Slot::Operator
        || is_unknown(&mut inference.table, types.expected)
        || is_unknown(&mut inference.table, types.found)
    {
        return Vec::new();
    }
    let mut gap = Gap { tree, vocabulary, inference, part, expr, types, found: Vec::new() };
    gap.other_name();
    gap.other_literal();
    // An expression with branches is repaired inside one of them. The record of an update must stay
    // a name.
    let has_branches =
        matches!(tree.expr(part), Some(Expr::Let { .. } | Expr::If { .. } | Expr::Match { .. }));
    let is_updated = tree[part].slot == Slot::Record
        && matches!(
            tree[part].parent.and_then(|parent| tree.expr(parent)),
            Some(Expr::Update { .. })
        );
    if has_branches || is_updated {
        return gap.found;
    }
    gap.wrappers();
    if !matches!(tree[part].slot, Slot::Callee | Slot::Step | Slot::Record) {
        gap.containers();
        gap.field();
        gap.contents();
    }
    gap.found
}

/// The same conversion in several places: at every clash, or wherever one value is used in a
/// formula. `sum / count` needs `toFloat` twice, and neither alone says so.
pub(super) fn repeated(tree: &Tree<'_>, case: &Case, candidate: &Candidate) -> Vec<Candidate> {
    const MOST_PLACES: usize = 8;
    const MOST_LOOKED_AT: usize = 100;
    let (RepairKind::Conversion, Change::Wrap { function, .. }) =
        (candidate.kind, &candidate.change)
    else {
        return Vec::new();
    };
    let anchor = candidate.anchor;
    let formula = tree.formula_around(anchor);
    if tree[formula].size > MOST_LOOKED_AT {
        return Vec::new();
    }
    let in_formula =
        |&part: &PartId| tree.contains(formula, part) && tree.formula_around(part) == formula;
    let clashing = case
        .in_focus
        .iter()
        .filter_map(|clash| tree.part_at(clash.place))
        .take(MOST_LOOKED_AT)
        .filter(in_formula);
    let is_same = |&part: &PartId| {
        matches!(candidate.subject, Subject::Quoted(_))
            && naming::subject(tree, part) == candidate.subject
    };
    let same = tree.descendants(formula).filter(in_formula).filter(is_same);

    let mut found = Vec::new();
    for parts in [clashing.collect::<Vec<_>>(), same.collect()] {
        let are_apart =
            parts.iter().all(|&a| parts.iter().all(|&b| a == b || !tree.contains(a, b)));
        if (2..=MOST_PLACES).contains(&parts.len()) && are_apart && parts[0] == anchor {
            let exprs = parts.iter().filter_map(|&part| tree.expr_id(part)).collect();
            let change = Change::Wrap { exprs, function: function.clone() };
            found.push(
                Candidate { change, extent: vec![formula], ..candidate.clone() }
                    .touching(&parts[1..]),
            );
        }
    }
    found
}

struct Gap<'g, 't, 'a> {
    tree: &'t Tree<'t>,
    vocabulary: &'g mut Vocabulary<'t>,
    inference: &'g mut Inference<'a>,
    part: PartId,
    expr: ExprId,
    types: Equation,
    found: Vec<Candidate>,
}

impl Gap<'_, '_, '_> {
    fn propose(&mut self, kind: RepairKind, change: Change, doubt: u32) {
        self.found.push(Candidate::new(self.tree, kind, self.part, change).doubted(doubt));
    }

    fn replace(&mut self, kind: RepairKind, choice: Choice) {
        let replacement = Replacement { expr: self.expr, term: choice.term };
        self.propose(kind, Change::Replace(vec![replacement]), choice.doubt);
    }

    // Something else in its place.

    fn other_name(&mut self) {
        if self.tree.local(self.part).is_some() {
            let locals =
                self.vocabulary.locals_of_type(self.inference, self.part, self.types.expected);
            for choice in locals.into_iter().filter(|choice| choice.doubt == 0) {
                self.replace(RepairKind::UnusedLocal, choice);
            }
        }
        let (Some(definition), &Expr::Name(name)) =
            (self.tree.global(self.part), &self.tree.body(self.part)[self.expr])
        else {
            return;
        };
        let written = NamedValue { ident: self.tree.body(self.part)[name], definition };
        self.other_module(written);
        let (mut relatives, mut siblings) = (Vec::new(), Vec::new());
        for &(mut other) in self.vocabulary.module(definition.item().file).iter() {
            let is_relative = self.are_relatives(written.ident.name, other.ident.name);
            if !(is_relative || self.have_like_types(written, other))
                || !self.vocabulary.fits(&mut self.inference.table, other, self.types.expected)
            {
                continue;
            }
            other.ident.qualifier = written.ident.qualifier.or(other.ident.qualifier);
            if is_relative {
                relatives.push(Choice { term: other.into(), doubt: 0 });
            } else {
                let doubt = u32::from(!self.vocabulary.is_used(other.definition));
                siblings.push(Choice { term: other.into(), doubt });
            }
        }
        let (kind, choices) = if relatives.is_empty() {
            (RepairKind::Sibling, siblings)
        } else {
            (RepairKind::Relative, relatives)
        };
        for choice in likeliest(choices) {
            self.replace(kind, choice);
        }
    }

    /// Proposes another module's function of the same name, if exactly one fits. Constants such as
    /// `Dict.empty` fit too easily to count.
    fn other_module(&mut self, written: NamedValue) {
        let arity_of = |value| self.vocabulary.scheme(value).map(Scheme::arity);
        let mut fitting = self.vocabulary.namesakes(written);
        fitting.retain(|&other| {
            arity_of(other).is_some_and(|arity| arity > 0)
                && arity_of(other) == arity_of(written)
                && self.vocabulary.fits(&mut self.inference.table, other, self.types.expected)
        });
        if let [only] = fitting[..] {
            self.replace(RepairKind::OtherModule, Choice { term: only.into(), doubt: 0 });
        }
    }

    /// Whether two names are in one family of the language's, or differ as `map2` and `map3` do.
    fn are_relatives(&self, a: Name, b: Name) -> bool {
        let stem = |name: Name| name.as_str().trim_end_matches(|last: char| last.is_ascii_digit());
        let mut families = self.vocabulary.idioms.families.iter();
        a != b
            && (stem(a) == stem(b)
                || families
                    .any(|family| family.contains(&a.as_str()) && family.contains(&b.as_str())))
    }

    /// Whether two functions have the same outline, but for which plain types they take or give.
    fn have_like_types(&mut self, a: NamedValue, b: NamedValue) -> bool {
        let (Some(a), Some(b)) = (self.vocabulary.scheme(a), self.vocabulary.scheme(b)) else {
            return false;
        };
        if a.arity() != b.arity() || !b.is_specific() {
            return false;
        }
        let table = &mut self.inference.table;
        let [a, b] = [a, b].map(|scheme| {
            let instance = table.import(scheme);
            let (mut parts, result) = table.split_function(instance, usize::MAX);
            parts.push(result);
            parts
        });
        let is_function = a.len() > 1;
        a.into_iter().zip(b).all(|(a, b)| {
            let are_plain = Shape::of(table, a).is_plain() && Shape::of(table, b).is_plain();
            (are_plain && is_function) || table.have_same_constructor(a, b)
        })
    }

    /// `2.0` for `2`, and `"a"` for `'a'`.
    fn other_literal(&mut self) {
        let Some(Expr::Literal(literal)) = self.tree.expr(self.part) else { return };
        let literal = match *literal {
            Literal::Int(whole) => Literal::Float(Float::new(whole as f64)),
            Literal::Char(character) => Literal::String(character.to_string().into()),
            _ => return,
        };
        let own = self.inference.table.literal(&literal);
        if self.inference.table.fits(self.types.expected, own) {
            let text = self.tree.env.language().notation().values.literal(&literal);
            let term = Term::Literal(Spelled { literal, text });
            self.replace(RepairKind::Literal, Choice { term, doubt: 0 });
        }
    }

    // Something around it.

    fn wrappers(&mut self) {
        let Equation { expected, found } = self.types;
        let (idioms, table) = (self.vocabulary.idioms, &mut self.inference.table);
        let converter = table.function(&[found], expected);
        let setting = table.fresh();
        let adapter = table.function(&[setting], converter);
        let is_function = table.arity(found) > 0;
        let conversions = self.vocabulary.idioms_of_type(table, idioms.conversions, converter);
        let adapters = self.vocabulary.idioms_of_type(table, idioms.adapters, adapter);

        // Nobody means to convert a number that they could have written otherwise.
        let is_number = matches!(
            self.tree.expr(self.part),
            Some(Expr::Literal(Literal::Number(_) | Literal::Int(_)))
        );
        for (rank, &conversion) in (0..).zip(&conversions).take(2) {
            let is_likely =
                !is_number || matches!(conversion.definition, Definition::Constructor(..));
            let kind = if is_likely { RepairKind::Conversion } else { RepairKind::Function };
            self.wrap(kind, Choice { term: conversion.into(), doubt: rank * 2 });
        }
        if is_function {
            return;
        }
        for adapter in adapters {
            let term = Term::Call(vec![adapter.into(), Term::Hole(None)]);
            self.wrap(RepairKind::Adapter, Choice { term, doubt: 0 });
        }
        // The same goes for any literal and any function, unless that makes a declared type.
        let is_literal = matches!(self.tree.expr(self.part), Some(Expr::Literal(_)));
        // No constructor makes a plain type either, so the search would find nothing to propose.
        if is_literal && Shape::of(&mut self.inference.table, expected).is_plain() {
            return;
        }
        let mut others = self.vocabulary.locals_of_type(self.inference, self.part, converter);
        others.extend(self.vocabulary.globals_of_type(&mut self.inference.table, converter));
        others.retain(|choice| !conversions.iter().any(|&known| choice.term == known.into()));
        for choice in others {
            if matches!(
                choice.term,
                Term::Name { meaning: Meaning::Global(Definition::Constructor(..)), .. }
            ) {
                self.wrap(RepairKind::Constructor, choice);
            } else if !is_literal || Shape::of(&mut self.inference.table, expected).is_declared() {
                self.wrap(RepairKind::Function, choice);
            }
        }
    }

    /// In a pipeline, a wrapper is one more step.
    fn wrap(&mut self, kind: RepairKind, function: Choice) {
        let (tree, part) = (self.tree, self.part);
        let next = tree[part]
            .parent
            .and_then(|parent| tree.forward_stage(parent))
            .filter(|stage| stage.input == part);
        let (Some(own), step) = (tree.forward_stage(part), function.term.clone()) else {
            return self.propose(
                kind,
                Change::Wrap { exprs: vec![self.expr], function: function.term },
                function.doubt,
            );
        };
        let change = Change::AddStep { after: self.expr, pipe: own.operator, step, field: None };
        let candidate = Candidate::new(tree, kind, part, change).doubted(function.doubt);
        self.found.push(match next {
            Some(next) => Candidate { anchor: next.step, touches: vec![part], ..candidate },
            None => candidate,
        });
    }

    fn containers(&mut self) {
        let Equation { expected, found } = self.types;
        let (expr, table) = (self.expr, &mut self.inference.table);
        let list = table.arguments_of(expected, Con::List).unwrap_or_default();
        let pair = table.arguments_of(expected, Con::Tuple).unwrap_or_default();
        if let [element] = list[..]
            && table.fits(element, found)
        {
            self.propose(RepairKind::Enlist, Change::Enlist { expr }, 0);
        }
        if let [first, second] = pair[..] {
            let is_first = self.is_close(first, found);
            if is_first || self.is_close(second, found) {
                let change = Change::Pair { expr, other: Term::Hole(None), is_first };
                self.propose(RepairKind::Pair, change, 0);
            }
        }
    }

    /// Whether two types fit, and not merely because nothing is known of one.
    fn is_close(&mut self, expected: Ty, found: Ty) -> bool {
        let table = &mut self.inference.table;
        !table.is_unconstrained(expected)
            && !table.is_unconstrained(found)
            && table.fits(expected, found)
    }

    // Something inside it.

    fn field(&mut self) {
        if !matches!(self.tree.expr(self.part), Some(Expr::Name(_) | Expr::Field { .. })) {
            return;
        }
        let mut fields = self.inference.table.fields_of(self.types.found);
        fields.retain(|&(_, ty)| self.is_close(self.types.expected, ty));
        if let 1..=3 = fields.len() {
            for &(label, _) in &fields {
                let change = Change::Select { expr: self.expr, label };
                self.propose(RepairKind::Select, change, fields.len() as u32 - 1);
            }
        }
    }

    /// `x` for `Just x`, `toFloat x` or `[ x ]`.
    fn contents(&mut self) {
        let (tree, part) = (self.tree, self.part);
        let (inner, subject) = match (tree.expr(part), &tree[part].children[..]) {
            (Some(Expr::List(_)), &[inner]) => (inner, Subject::List),
            (Some(Expr::Apply { .. }), &[callee, inner]) if tree[callee].slot == Slot::Callee => {
                let is_wrapper = tree.global(callee).is_some_and(|function| {
                    matches!(function, Definition::Constructor(..))
                        || self.vocabulary.is_conversion(function)
                });
                if !is_wrapper {
                    return;
                }
                (inner, naming::subject(tree, callee))
            }
            _ => return,
        };
        let Some(inner) = tree.expr_id(inner) else { return };
        if self.is_close(self.types.expected, self.inference.expr_type(tree.member(part).id, inner))
        {
            let change = Change::Unwrap { outer: self.expr, inner };
            let doubt = if subject == Subject::List { 2 } else { 0 };
            self.found.push(
                Candidate::new(tree, RepairKind::Unwrap, part, change)
                    .about(subject)
                    .doubted(doubt),
            );
        }
    }
}
