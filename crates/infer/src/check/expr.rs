//! One typing rule for each form of expression.

use hir::{Con, Definition, Expr, ExprId, IdentId, Literal, Meaning, PatId, Site, index};
use syntax::with_stack;

use super::{Cause, Cut, Inference, Wanted};
use crate::declarations::Purpose;
use crate::types::{Node, Types};
use crate::{Scheme, Ty};

impl Inference<'_> {
    pub(super) fn infer(&mut self, expr: ExprId) -> Ty {
        self.expr(expr, None)
    }

    fn check(&mut self, expr: ExprId, ty: Ty, cause: Cause) {
        self.expr(expr, Some(Wanted { ty, cause }));
    }

    /// The type of `id`. What is `wanted` of it is passed down to branches and bodies, so that a
    /// clash is noticed at a small part; the types that come out are the same.
    pub(super) fn expr(&mut self, id: ExprId, wanted: Option<Wanted>) -> Ty {
        let site = Site::Expr(id);
        self.table.steps += 1;
        if self.has_stopped {
            return Ty::ERROR;
        }
        if self.is_hole(site) || self.is_cut(site) {
            let expected = wanted.map_or_else(|| self.table.fresh(), |wanted| wanted.ty);
            self.own().exprs[index(id)] = expected;
            if self.is_cut(site) {
                let found = self.rule(id, &mut None);
                self.cut = Some(Cut { expected, found, cause: wanted.map(|wanted| wanted.cause) });
            }
            return expected;
        }
        let (item, mut unmet) = (self.member(), wanted);
        self.record(|recorder, _| recorder.enter(item, id));
        let ty = with_stack(|| self.rule(id, &mut unmet));
        self.own().exprs[index(id)] = ty;
        self.record(|recorder, _| recorder.leave(ty));
        if let Some(wanted) = unmet {
            self.unify(wanted, ty, site);
        }
        ty
    }

    /// A rule that passes `wanted` down takes it.
    fn rule(&mut self, id: ExprId, wanted: &mut Option<Wanted>) -> Ty {
        match &self.body()[id] {
            Expr::Missing | Expr::Chain(_) => Ty::ERROR,
            Expr::Foreign | Expr::Primitive(_) => self.table.fresh(),
            Expr::Literal(literal) => self.literal(literal),
            Expr::Name(name) => self.name(*name),
            Expr::Eliminator(name) => {
                let schemes = self
                    .member()
                    .global(*name)
                    .map(|found| self.table.env.type_schemes(found.item()));
                self.instantiate(schemes.and_then(|schemes| schemes.eliminator.as_ref()))
            }
            Expr::Apply { function, arguments, .. } => self.apply(id, *function, arguments),
            Expr::Lambda { parameters, body } => self.lambda(parameters, *body, wanted),
            Expr::Let { statements, body } => {
                statements.iter().for_each(|statement| self.statement(statement));
                self.expr(*body, wanted.take())
            }
            Expr::If { condition, then, otherwise } => {
                self.condition(*condition);
                let Some(otherwise) = otherwise else {
                    let unit = self.table.apply(Con::Unit, &[]);
                    self.check(*then, unit, Cause::BranchWithoutElse);
                    return unit;
                };
                let result = self.branches(wanted);
                self.expr(*then, Some(result));
                self.expr(*otherwise, Some(result));
                result.ty
            }
            Expr::Match { subject, arms } => {
                let subject = self.infer(*subject);
                let result = self.branches(wanted);
                for arm in arms {
                    self.record(|recorder, _| recorder.begin_arm());
                    self.pattern(arm.pattern, subject);
                    arm.guard.into_iter().for_each(|guard| self.condition(guard));
                    self.expr(arm.body, Some(result));
                }
                result.ty
            }
            Expr::Tuple(components) => {
                let components: Types =
                    components.iter().map(|&component| self.infer(component)).collect();
                self.table.apply(Con::Tuple, &components)
            }
            Expr::List(items) => {
                let element = self.fresh("the elements");
                items.iter().for_each(|&item| self.check(item, element, Cause::Element));
                self.table.apply(Con::List, &[element])
            }
            Expr::Record(fields) => {
                let fields = fields
                    .iter()
                    .map(|&(label, value)| (label, self.field_value(label, value, *wanted)))
                    .collect();
                self.record_type(fields, None)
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
                let (field, record) = self.any_record_with(*label);
                self.table.function(&[record], field)
            }
            Expr::Path(label) => {
                let (field, record) = self.any_record_with(*label);
                self.table.apply(Con::Accessor, &[field, record])
            }
            Expr::JoinedPaths(paths) => self.joined_paths(paths),
            Expr::Annotated { expr, annotation } if self.is_hole(Site::Type(*annotation)) => {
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
        let con = match literal {
            Literal::Unit => Con::Unit,
            Literal::Bool(_) => Con::Bool,
            Literal::Int(_) => Con::Int,
            Literal::Float(_) => Con::Float,
            Literal::Char(_) => Con::Char,
            Literal::String(_) => Con::String,
            Literal::Number(_) => {
                let ty = self.table.variable(None, self.table.classes.numeric);
                self.record(|recorder, table| recorder.fresh(table, ty, "the literal"));
                return ty;
            }
            Literal::Chars(_) => {
                let character = self.table.apply(Con::Char, &[]);
                return self.table.apply(Con::List, &[character]);
            }
        };
        self.table.apply(con, &[])
    }

    pub(super) fn name(&mut self, name: IdentId) -> Ty {
        let known = match self.member().meaning(name) {
            Meaning::Local(binder) => self.own().idents[index(binder)],
            Meaning::Global(definition) => match self.in_group(definition) {
                Some(own) => own,
                None => return self.instantiate(self.table.env.scheme(definition)),
            },
            // A typed hole learns from its surroundings what should stand there.
            _ if self.body()[name].name.as_str() == "_" => return self.fresh("the hole"),
            _ => return Ty::ERROR,
        };
        let instance = self.table.instantiate(known);
        self.record(|recorder, table| recorder.used_local(table, known, instance));
        instance
    }

    fn in_group(&self, definition: Definition) -> Option<Ty> {
        let member = *self.member_of.get(&definition.item())?;
        Some(self.types[member].idents[index(self.members[member].item.name_of(definition)?)])
    }

    fn instantiate(&mut self, scheme: Option<&Scheme>) -> Ty {
        let Some(scheme) = scheme else { return Ty::ERROR };
        self.used_doubtful |= scheme.is_doubtful;
        self.used_too_large |= scheme.is_too_large;
        if scheme.is_doubtful && self.options.ignores_doubtful {
            return Ty::ERROR;
        }
        let instance = self.table.import(scheme);
        self.record(|recorder, table| recorder.used_global(table, instance));
        instance
    }

    fn apply(&mut self, call: ExprId, function: ExprId, arguments: &[ExprId]) -> Ty {
        let mut ty = self.infer(function);
        for (position, &argument) in arguments.iter().enumerate() {
            let head = self.table.head(ty);
            ty = match self.table.node(head) {
                Node::Apply { con: Con::Function, arguments: parts } => {
                    let parts = self.table.arguments(parts);
                    self.check(argument, parts[0], Cause::Argument { call, position });
                    parts[1]
                }
                _ => {
                    let given = self.infer(argument);
                    let result = self.fresh("the result");
                    let needed = self.table.function(&[given], result);
                    let cause = Cause::Callee { call, taken: position };
                    let fits = self.unify(Wanted { ty: needed, cause }, ty, Site::Expr(call));
                    if fits && head != Ty::ERROR { result } else { Ty::ERROR }
                }
            };
        }
        ty
    }

    fn lambda(&mut self, parameters: &[PatId], body: ExprId, wanted: &mut Option<Wanted>) -> Ty {
        if let Some(Wanted { ty, cause }) = *wanted
            && let (known, result) = self.table.split_function(ty, parameters.len())
            && known.len() == parameters.len()
        {
            *wanted = None;
            parameters.iter().zip(known).for_each(|(&parameter, ty)| self.pattern(parameter, ty));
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

    /// A field that the wanted record is known to have is checked by itself.
    fn field_value(&mut self, label: IdentId, value: ExprId, wanted: Option<Wanted>) -> Ty {
        let Some(ty) =
            wanted.and_then(|wanted| self.table.known_field(wanted.ty, self.body()[label].name))
        else {
            return self.infer(value);
        };
        self.check(value, ty, Cause::FieldValue(label));
        ty
    }

    fn condition(&mut self, condition: ExprId) {
        let bool = self.table.apply(Con::Bool, &[]);
        self.check(condition, bool, Cause::Condition);
    }

    /// What each of several branches must be.
    fn branches(&mut self, wanted: &mut Option<Wanted>) -> Wanted {
        match *wanted {
            Some(Wanted { ty, .. }) if !self.table.is_unconstrained(ty) => wanted.take(),
            _ => None,
        }
        .unwrap_or_else(|| Wanted { ty: self.fresh("the branches"), cause: Cause::Branch })
    }

    /// A field's type, and that of any record with such a field.
    fn any_record_with(&mut self, label: IdentId) -> (Ty, Ty) {
        let ty = self.fresh("the field");
        let field = self.field(label, ty);
        let record = self.table.any_record_with(field);
        self.own().idents[index(label)] = record;
        (ty, record)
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
}
