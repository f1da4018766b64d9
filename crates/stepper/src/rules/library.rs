//! The rules for operators and for the functions of a library. A call of one is a single step.

use hir::{Con, Literal, Primitive};

use super::accessors::{self, is_accessor};
use super::application::Call;
use super::names::{Axiom, Congruence, operator_stem};
use super::{Demand, Outcome, Search, Verdict, steps, stuck_on};
use crate::machine::{self, Answer};
use crate::term::{Library, Term, TermKind};
use crate::{End, Parameter};

fn rule_for(library: Library, argument: usize) -> Congruence {
    Congruence::nth(library.primitive.and_then(operator_stem).unwrap_or("Arg"), argument)
}

impl Search<'_> {
    pub(super) fn library_call(
        &mut self,
        call: &Call,
        library: Library,
        demand: Demand,
    ) -> Outcome {
        match library.primitive.filter(|_| call.is_complete) {
            Some(logic @ (Primitive::And | Primitive::Or)) => {
                return Err(self.logic(call, library, logic)?);
            }
            Some(Primitive::Fix) => return Err(self.fix(call, library)?),
            Some(Primitive::Cons) if !self.enters_fields(demand) => return Ok(()),
            _ if call.whole.unspelled_result.get().is_some() => return Ok(()),
            _ => {}
        }
        if call.is_complete || self.is_eager() {
            for at in 0..call.arguments.len() {
                self.argument(call, at, rule_for(library, at), Demand::Whole)?;
            }
        }
        Err(match (library.primitive, &call.arguments[..]) {
            _ if !call.is_complete => return Ok(()),
            (Some(Primitive::Stack | Primitive::Distort), _) => return Ok(()),
            (Some(Primitive::Get), [path, record]) => accessors::get(call.head, path, record)?,
            (Some(Primitive::Set), [path, value, record]) => {
                self.set(call.head, path, value, record)?
            }
            (Some(Primitive::Cons), [first, rest]) if let TermKind::List = rest.kind => {
                let items = [*first].into_iter().chain(&rest.parts).cloned();
                steps(Axiom::Primitive(Primitive::Cons, ""), rest.with_parts(items))
            }
            (Some(Primitive::Cons), [_, rest]) => {
                stuck_on(rest, "the rest of a list must be a list")
            }
            // The machine has accessors of its own, so a function on these shows its definition.
            (None, arguments)
                if arguments.iter().flat_map(|it| it.descendants()).any(is_accessor) =>
            {
                let definition = self.rules.converter.definition(library.definition);
                let arguments = arguments.iter().copied().cloned();
                self.make_way_for(&definition, 0)?;
                steps(Axiom::Unfold, definition.applied(arguments))
            }
            _ => return self.computed(call, library),
        })
    }

    fn logic(&mut self, call: &Call, library: Library, logic: Primitive) -> Outcome<Verdict> {
        let skips_right = !self.rules.semantics.has_strict_logic;
        let mut operand = |at: usize| {
            self.argument(call, at, rule_for(library, at), Demand::Head)?;
            let (side, name) = (["left", "right"][at], library.spelling);
            let reason = format!("the {side} operand of `{name}` is neither true nor false");
            call.arguments[at].as_bool().ok_or_else(|| stuck_on(call.arguments[at], &reason))
        };
        let left = operand(0)?;
        let right = if skips_right { None } else { Some(operand(1)?) };
        let decides = left == (logic == Primitive::Or);
        Ok(steps(Axiom::Logic(logic, left, right), call.arguments[usize::from(!decides)].clone()))
    }

    fn fix(&mut self, call: &Call, library: Library) -> Outcome<Verdict> {
        let (function, itself) = (call.arguments[0], call.whole);
        let unfolded = function.clone().applied([itself.clone()]);
        if self.is_eager() {
            self.argument(call, 0, rule_for(library, 0), Demand::Callable)?;
        }
        // Eagerly, `f (fix f)` would go on to unfold its argument for ever.
        if self.is_eager() && matches!(function.code().kind, TermKind::Lambda(_)) {
            let call = Call {
                whole: &unfolded,
                head: function,
                arguments: vec![itself],
                is_complete: true,
            };
            return self.beta(Axiom::FixBeta, &call);
        }
        Ok(steps(Axiom::Fix, unfolded))
    }

    /// Has the machine apply the function. A result that no term spells leaves the call as it is.
    fn computed(&mut self, call: &Call, library: Library) -> Outcome {
        let language = self.rules.converter.program.language();
        let all_are_floats = language.rules().evaluation.all_numbers_are_floats;
        let parameters = self.rules.converter.program.parameters(library.definition);
        let name =
            library.spelling.name.as_prefix().map_or(library.spelling.to_string(), str::to_owned);
        let nouns = if library.primitive.is_some() { "operands" } else { "arguments" };
        let refusal = format!("`{name}` cannot take these {nouns}");
        for (parameter, argument) in parameters.iter().zip(&call.arguments) {
            if !accepts(*parameter, argument, all_are_floats) {
                return Err(stuck_on(argument, &refusal));
            }
        }
        let evaluate = |term| (self.rules.evaluate_quietly)(self.rules, self.closed(term));
        let result = match machine::call(self.rules.converter, library, &call.arguments, &evaluate)
        {
            Ok(Answer::Term(result)) => result,
            Ok(Answer::Unspelled(data)) => {
                call.whole.unspelled_result.get_or_init(|| data);
                return Ok(());
            }
            Err(End::Stuck(_)) => {
                let is_free = |it: &&Term| matches!(it.spine().0.kind, TermKind::Variable(_));
                return Err(stuck_on(
                    call.arguments.iter().copied().find(is_free).unwrap_or(call.whole),
                    &refusal,
                ));
            }
            Err(end) => return Err(Verdict::Ends(end)),
        };
        let operands = match call.arguments.first().and_then(|first| first.as_literal()) {
            Some(Literal::Float(_) | Literal::Number(_)) if all_are_floats => "Num",
            Some(Literal::Float(_)) => "Float",
            Some(Literal::Int(_)) => "Int",
            _ => "",
        };
        let operator = library.primitive.filter(|&primitive| operator_stem(primitive).is_some());
        Err(steps(operator.map_or(Axiom::Library, |it| Axiom::Primitive(it, operands)), result))
    }
}

/// The machine trusts the checker, and has one primitive for both `+` and `+.`. So an argument of
/// a simple type is checked here.
fn accepts(parameter: Parameter, argument: &Term, all_are_floats: bool) -> bool {
    let Parameter::Simple(wanted) = parameter else { return true };
    match (wanted, argument.as_literal()) {
        (Con::Int, Some(Literal::Number(_) | Literal::Float(_))) => all_are_floats,
        (Con::Int, Some(Literal::Int(_)))
        | (Con::Float, Some(Literal::Number(_) | Literal::Float(_)))
        | (Con::Bool, Some(Literal::Bool(_)))
        | (Con::Char, Some(Literal::Char(_)))
        | (Con::String, Some(Literal::String(_))) => true,
        _ => false,
    }
}
