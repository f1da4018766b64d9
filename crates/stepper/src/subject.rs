//! The term that is to be evaluated, with those of the top-level definitions that belong in it.

use hir::{Definition, Expr, ExprId, ItemId, Literal, Name, Strategy};
use rustc_hash::FxHashSet;

use crate::convert::Converter;
use crate::rules::Rules;
use crate::term::Term;
use crate::{End, Semantics, small};

pub struct Subject {
    pub item: ItemId,
    /// Without one, the item's whole value.
    pub expr: Option<ExprId>,
    /// The definitions that running the program would evaluate first, in order.
    pub earlier: Vec<ItemId>,
    /// Whether the item is the result of its file, whose definitions are then `let`s around it.
    pub is_result: bool,
}

pub(crate) struct Prepared {
    pub term: Term,
    /// The first earlier definition that is too much work to be evaluated out of sight.
    pub unevaluated: Option<Name>,
}

impl Subject {
    /// A definition is written around the term if the file's result uses it, or if it fails, so
    /// that the steps end as a run does. Functions stay names unless `binds_functions`.
    pub(crate) fn prepare(
        &self,
        converter: &Converter,
        semantics: Semantics,
        binds_functions: bool,
    ) -> Prepared {
        let rules = small::rules(converter, semantics);
        let used = if self.is_result { self.used(converter) } else { FxHashSet::default() };
        let (mut around, mut unevaluated) = (Vec::new(), None);
        let mut is_checking = semantics.strategy == Strategy::Eager;
        for &id in &self.earlier {
            let is_function = is_function(converter, id);
            let outcome = if is_checking && !is_function { evaluate(&rules, id) } else { Ok(()) };
            let is_shown = match outcome {
                Err(End::Failed(_)) => true,
                _ => used.contains(&id) && (binds_functions || !is_function),
            };
            if let Err(End::Failed(_) | End::TooLong | End::TooLarge | End::StepLimit) = outcome {
                is_checking = false;
                unevaluated = (!is_shown).then_some(id.name);
                converter.has_overflowed.set(false);
            }
            around.extend(is_shown.then_some(id));
        }
        let mut term = self.own_term(converter, &around);
        for &id in around.iter().rev().take_while(|_| !converter.has_overflowed.get()) {
            term = converter.item_around(id, &around, term);
        }
        Prepared { term, unevaluated }
    }

    fn own_term(&self, converter: &Converter, around: &[ItemId]) -> Term {
        let within = converter.within(self.item, around);
        let whole =
            within.item.item.as_value().map(|value| within.item.body()[value.binding].value);
        match self.expr.or(whole.filter(|_| !converter.sees_itself(self.item))) {
            Some(expr) => converter.expr(within, expr),
            None => converter.definition(Definition::Value(self.item, 0)),
        }
    }

    /// The items of its own file that it needs, directly or through others.
    fn used(&self, converter: &Converter) -> FxHashSet<ItemId> {
        let (mut used, mut pending) = (FxHashSet::default(), vec![self.item]);
        while let Some(id) = pending.pop() {
            let others = converter.program.item(id).uses().map(|(_, other)| other.item());
            pending.extend(others.filter(|&other| other.file == id.file && used.insert(other)));
        }
        used
    }
}

fn is_function(converter: &Converter, id: ItemId) -> bool {
    let item = converter.program.item(id);
    let value = item.item.as_value().map(|value| &item.body()[item.body()[value.binding].value]);
    matches!(value, Some(Expr::Lambda { .. }))
}

fn evaluate(rules: &Rules, id: ItemId) -> Result<(), End> {
    let alone = rules.converter.item_around(id, &[id], Term::literal(Literal::Unit));
    (rules.evaluate_quietly)(rules, alone).map(drop)
}
