//! One typing rule for each form of expression.

use hir::{
    Arm, Con, Definition, Expr, ExprId, Form, IdentId, Literal, Meaning, PatId, Site, index,
};
use syntax::with_stack;

use super::{Cause, Checker, Event, Expected, Treatment};
use crate::declarations::Purpose;
use crate::types::{Equation, Types};
use crate::{Scheme, Ty};

impl Checker<'_, '_> {
    pub(super) fn infer(&mut self, expr: ExprId) -> Ty {
        self.expr(expr, None)
    }

    pub(super) fn check(&mut self, expr: ExprId, ty: Ty, cause: Cause) {
        self.expr(expr, Some(Expected { ty, cause }));
    }

    /// The type of `id`, unified with what is expected of it.
    fn expr(&mut self, id: ExprId, mut expected: Option<Expected>) -> Ty {
        self.table.steps += 1;
        if self.is_stopped() {
            return Ty::ERROR;
        }
        let treatment = self.treatment(Site::Expr(id));
        if treatment != Treatment::Infer {
            return self.hole(id, expected, treatment);
        }
        self.notify(Event::EnterExpr(id));
        let held_back = expected.take_if(|_| self.follows_textbook());
        let ty = with_stack(|| self.rule(id, &mut expected));
        self.types().exprs[index(id)] = ty;
        self.notify(Event::LeaveExpr(ty));
        if let Some(expected) = expected.or(held_back) {
            self.unify(expected, ty, Site::Expr(id));
        }
        ty
    }

    /// A rule that passes `expected` down to its parts takes it, and leaves `None`.
    fn rule(&mut self, id: ExprId, expected: &mut Option<Expected>) -> Ty {
        match &self.body()[id] {
            Expr::Missing | Expr::Chain(_) => Ty::ERROR,
            Expr::Foreign | Expr::Primitive(_) => self.table.fresh(),
            Expr::Literal(literal) => self.literal(literal),
            Expr::Name(name) => self.name(*name),
            Expr::Eliminator(name) => self.eliminator(*name),
            Expr::Apply { function, arguments, form } => {
                self.apply(id, *function, arguments, *form)
            }
            Expr::Lambda { parameters, body } => self.lambda(parameters, *body, expected),
            Expr::Let { statements, body } => {
                for (index, statement) in statements.iter().enumerate() {
                    self.notify(Event::EnterStatement { index });
                    self.statement(statement);
                }
                self.expr(*body, expected.take())
            }
            Expr::If { condition, then, otherwise: Some(otherwise) } if self.follows_textbook() => {
                self.condition(*condition);
                let ty = self.infer(*then);
                self.check(*otherwise, ty, Cause::Branch);
                ty
            }
            Expr::If { condition, then, otherwise: Some(otherwise) } => {
                self.condition(*condition);
                let result = self.type_of_branches(expected);
                self.expr(*then, Some(result));
                self.expr(*otherwise, Some(result));
                result.ty
            }
            Expr::If { condition, then, otherwise: None } => {
                self.condition(*condition);
                let unit = self.table.apply(Con::Unit, &[]);
                self.check(*then, unit, Cause::BranchWithoutElse);
                unit
            }
            Expr::Match { subject, arms } => self.match_arms(*subject, arms, expected),
            Expr::Tuple(components) => {
                let components: Types = components.iter().map(|&part| self.infer(part)).collect();
                self.table.apply(Con::Tuple, &components)
            }
            Expr::List(items) => {
                let element = self.fresh("the elements");
                for &item in items {
                    self.check(item, element, Cause::Element);
                }
                self.table.apply(Con::List, &[element])
            }
            Expr::Record(fields) => {
                let mut types = Vec::with_capacity(fields.len());
                for &(label, value) in fields {
                    types.push((label, self.field_value(label, value, *expected)));
                }
                self.record_type(&types, None)
            }
            Expr::Field { record, label } => {
                let ty = self.infer(*record);
                self.field_of(ty, *label, Site::Expr(id))
            }
            Expr::Update { record, fields } => {
                let ty = self.infer(*record);
                for &(label, value) in fields {
                    let field = self.field_of(ty, label, Site::Expr(id));
                    self.check(value, field, Cause::FieldValue(label));
                }
                ty
            }
            Expr::Getter(label) => {
                let field = self.fresh("the field");
                let record = self.any_record_with(*label, field);
                self.table.function(&[record], field)
            }
            Expr::Path(label) => {
                let field = self.fresh("the field");
                let record = self.any_record_with(*label, field);
                self.table.apply(Con::Accessor, &[field, record])
            }
            Expr::JoinedPaths(paths) => self.joined_paths(paths),
            Expr::Annotated { expr, annotation } if self.is_left_out(*annotation) => {
                self.infer(*expr)
            }
            Expr::Annotated { expr, annotation } => {
                let ty = self.read(*annotation, Purpose::Check);
                self.check(*expr, ty, Cause::Annotation(*annotation));
                ty
            }
        }
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> Ty {
        let ty = self.table.literal(literal);
        if let Literal::Number(_) = literal {
            self.notify(Event::Fresh { ty, purpose: "the literal" });
        }
        ty
    }

    /// Var: a name has an instance of its scheme.
    pub(super) fn name(&mut self, name: IdentId) -> Ty {
        let scheme = match self.member().meaning(name) {
            Meaning::Local(binder) => self.types().idents[index(binder)],
            Meaning::Global(definition) => match self.type_in_group(definition) {
                Some(own) => own,
                None => return self.instantiate_global(name, self.table.env.scheme(definition)),
            },
            // A typed hole learns from its surroundings what should stand there.
            _ if self.body()[name].name.as_str() == "_" => return self.fresh("the hole"),
            _ => return Ty::ERROR,
        };
        let instance = self.table.instantiate(scheme);
        self.notify(Event::InstantiatedLocal { member: self.current, name, scheme, instance });
        instance
    }

    fn type_in_group(&self, definition: Definition) -> Option<Ty> {
        let member = *self.findings.member_of.get(&definition.item())?;
        let name = self.members[member].item.name_of(definition)?;
        Some(self.findings.types[member].idents[index(name)])
    }

    fn eliminator(&mut self, name: IdentId) -> Ty {
        let Some(declared) = self.member().global(name) else { return Ty::ERROR };
        self.instantiate_global(
            name,
            self.table.env.type_schemes(declared.item()).eliminator.as_ref(),
        )
    }

    fn instantiate_global(&mut self, name: IdentId, scheme: Option<&Scheme>) -> Ty {
        let Some(scheme) = scheme else { return Ty::ERROR };
        self.findings.used_tainted |= scheme.is_tainted;
        self.findings.used_too_large |= scheme.is_too_large;
        if scheme.is_tainted && self.ignores_tainted {
            return Ty::ERROR;
        }
        let instance = self.table.import(scheme);
        self.notify(Event::InstantiatedGlobal { name, scheme, instance });
        instance
    }

    /// App: if `f : a -> b` and `x : a`, then `f x : b`.
    fn apply(&mut self, call: ExprId, function: ExprId, arguments: &[ExprId], form: Form) -> Ty {
        let mut callee = self.infer(function);
        let uses_known_arrows = form != Form::Call || !self.follows_textbook();
        for (position, &argument) in arguments.iter().enumerate() {
            if uses_known_arrows && let Some(arrow) = self.table.arguments_of(callee, Con::Function)
            {
                self.check(argument, arrow[0], Cause::Argument { call, position });
                callee = arrow[1];
                continue;
            }
            let is_unknown = self.table.head(callee) == Ty::ERROR;
            let parameter = self.infer(argument);
            let result = self.fresh("the result");
            let ty = self.table.function(&[parameter], result);
            let expected = Expected { ty, cause: Cause::Callee { call, taken: position } };
            let fits = self.unify(expected, callee, Site::Expr(call));
            callee = if fits && !is_unknown { result } else { Ty::ERROR };
        }
        callee
    }

    /// Abs: if `e : b` given `x : a`, then `\x -> e : a -> b`.
    fn lambda(
        &mut self,
        parameters: &[PatId],
        body: ExprId,
        expected: &mut Option<Expected>,
    ) -> Ty {
        if let Some(Expected { ty, cause }) = *expected
            && let (known, result) = self.table.split_function(ty, parameters.len())
            && known.len() == parameters.len()
        {
            *expected = None;
            for (&parameter, ty) in parameters.iter().zip(known) {
                self.pattern(parameter, ty);
            }
            self.check(body, result, cause);
            return ty;
        }
        let mut types = Types::new();
        for &parameter in parameters {
            let ty = self.fresh("a parameter");
            self.pattern(parameter, ty);
            types.push(ty);
        }
        let result = self.infer(body);
        self.table.function(&types, result)
    }

    fn match_arms(&mut self, subject: ExprId, arms: &[Arm], expected: &mut Option<Expected>) -> Ty {
        let subject = self.infer(subject);
        let result = self.type_of_branches(expected);
        for arm in arms {
            self.notify(Event::EnterArm);
            self.pattern(arm.pattern, subject);
            if let Some(guard) = arm.guard {
                self.condition(guard);
            }
            self.expr(arm.body, Some(result));
        }
        result.ty
    }

    fn condition(&mut self, condition: ExprId) {
        let bool = self.table.apply(Con::Bool, &[]);
        self.check(condition, bool, Cause::Condition);
    }

    /// What each of several branches must be: what is expected of the whole, if that says anything.
    fn type_of_branches(&mut self, expected: &mut Option<Expected>) -> Expected {
        match expected.take_if(|whole| !self.table.is_unconstrained(whole.ty)) {
            Some(whole) => whole,
            None => Expected { ty: self.fresh("the branches"), cause: Cause::Branch },
        }
    }

    /// A field that the expected record is known to have is checked by itself.
    fn field_value(&mut self, label: IdentId, value: ExprId, record: Option<Expected>) -> Ty {
        if let Some(record) = record
            && let Some(ty) = self.table.known_field(record.ty, self.body()[label].name)
        {
            self.check(value, ty, Cause::FieldValue(label));
            return ty;
        }
        self.infer(value)
    }

    fn any_record_with(&mut self, label: IdentId, ty: Ty) -> Ty {
        let field = self.field(label, ty);
        let record = self.table.any_record_with(field);
        self.types().idents[index(label)] = record;
        record
    }

    fn joined_paths(&mut self, paths: &[ExprId]) -> Ty {
        let record = self.fresh("the record");
        let mut fields = Types::new();
        for &path in paths {
            let field = self.fresh("a field");
            let accessor = self.table.apply(Con::Accessor, &[field, record]);
            self.check(path, accessor, Cause::JoinedPath);
            fields.push(field);
        }
        let fields = self.table.apply(Con::Tuple, &fields);
        self.table.apply(Con::Accessor, &[fields, record])
    }

    /// An expression that the observer has left out has whatever type is expected.
    fn hole(&mut self, id: ExprId, expected: Option<Expected>, treatment: Treatment) -> Ty {
        let ty = match expected {
            Some(expected) => expected.ty,
            None => self.table.fresh(),
        };
        self.types().exprs[index(id)] = ty;
        if treatment == Treatment::Detach {
            let types = Equation { expected: ty, found: self.rule(id, &mut None) };
            self.notify(Event::Detached { types, cause: expected.map(|expected| expected.cause) });
        }
        ty
    }
}
