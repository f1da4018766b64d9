//! Scopes of expressions and patterns.

use hir::{
    BindingId, Code, Definition, Expr, ExprId, Fixity, IdentId, Meaning, Name, Namespace, Pat,
    PatId, Problem, Scoping, Site, Statement, ValueDecl, counted, graph, index,
};
use syntax::with_stack;

use super::Resolver;
use super::locals::{Height, Sort, Uses};
use crate::groups::circle_message;
use crate::{Entry, type_info};

/// What becomes of the variables in a pattern.
#[derive(Clone, Copy)]
enum Binders {
    /// They are locals, and none may repeat one from this height on.
    Local(Height, Option<Fixity>),
    TopLevel,
}

impl Resolver<'_> {
    pub(super) fn top_level_value(&mut self, value: &ValueDecl) {
        let binding = self.body[value.binding];
        self.pattern(binding.pattern, Binders::TopLevel);
        self.refuse_repeats(value.names.iter().copied(), Code::DuplicateName, "variable");
        if let Some(name) = self.body.bound_name(value.binding).filter(|_| value.recursive) {
            let entry = Entry { definition: Definition::Value(self.id, 0), fixity: binding.fixity };
            self.own = Some(((Namespace::Value, self.body[name].name), entry));
        }
        self.value_of(value.binding);
    }

    fn value_of(&mut self, id: BindingId) {
        let (binding, outside) = (self.body[id], self.locals.mark());
        if let Some(annotation) = binding.annotation {
            self.annotation(annotation);
        }
        if !self.scope.rules.type_variables_are_scoped {
            self.locals.release(outside);
        }
        let name = self.body.bound_name(id);
        if let Some(name) = name.map(|name| self.body[name].name).filter(|name| name.is_operator())
        {
            self.locals.declare_fixity(name, binding.fixity.unwrap_or(Fixity::DEFAULT));
        }
        if let Some((signature, name)) = binding.signature.zip(name) {
            self.meanings[index(signature)] = self.meanings[index(name)];
        }
        self.expr(binding.value);
        self.locals.release(outside);
    }

    pub(super) fn expr(&mut self, id: ExprId) {
        let (body, outside) = (self.body, self.locals.mark());
        let fresh = Binders::Local(outside.height, None);
        with_stack(|| match &body[id] {
            Expr::Missing
            | Expr::Foreign
            | Expr::Primitive(_)
            | Expr::Literal(_)
            | Expr::Getter(_)
            | Expr::Path(_) => {}
            Expr::Name(name) | Expr::Eliminator(name) => drop(self.use_name(*name)),
            Expr::Apply { function, arguments, .. } => {
                self.expr(*function);
                arguments.iter().for_each(|&argument| self.expr(argument));
            }
            Expr::Chain(links) => self.chain(id, links),
            Expr::Lambda { parameters, body } => {
                parameters.iter().for_each(|&parameter| self.pattern(parameter, fresh));
                self.expr(*body);
            }
            Expr::Let { statements, body } => {
                let sorted: Box<[Statement]> =
                    statements.iter().flat_map(|statement| self.statement(statement)).collect();
                if sorted != *statements {
                    self.replaced.push((id, Expr::Let { statements: sorted, body: *body }));
                }
                self.expr(*body);
            }
            Expr::Match { subject, arms } => {
                self.expr(*subject);
                for arm in arms {
                    self.pattern(arm.pattern, fresh);
                    arm.guard.into_iter().chain([arm.body]).for_each(|part| self.expr(part));
                    self.locals.release(outside);
                }
            }
            Expr::Annotated { expr, annotation } => {
                self.annotation(*annotation);
                self.expr(*expr);
            }
            other => {
                if let Expr::Record(fields) | Expr::Update { fields, .. } = other {
                    self.refuse_repeats(
                        fields.iter().map(|field| field.0),
                        Code::DuplicateField,
                        "field",
                    );
                }
                body.children(id).into_iter().for_each(|child| self.expr(child));
            }
        });
        self.locals.release(outside);
    }

    /// Leaves the statement's names in scope, and returns the statements to put in its place.
    fn statement(&mut self, statement: &Statement) -> Vec<Statement> {
        match statement {
            Statement::Bindings { members, recursive: true } => {
                let edges = self.recursive_bindings(members);
                if self.scope.rules.scoping == Scoping::Mutual {
                    return self.sorted_bindings(members, &edges);
                }
            }
            Statement::Bindings { members, recursive: false } => {
                members.iter().for_each(|&member| self.value_of(member));
                let height = self.locals.mark().height;
                members.iter().for_each(|&member| self.declare_binding(member, height));
            }
            Statement::Alias { name, definition } => {
                self.annotation(*definition);
                self.meanings[index(*name)] = Meaning::Local(*name);
                self.locals.declare(Sort::Alias, self.body[*name].name, *name, None);
            }
            Statement::Import(name) => {
                let file = self.module(*name);
                self.locals.import(file.filter(|&file| file != self.id.file));
            }
        }
        vec![statement.clone()]
    }

    fn declare_binding(&mut self, binding: BindingId, height: Height) {
        self.pattern(self.body[binding].pattern, Binders::Local(height, self.body[binding].fixity));
    }

    /// Returns the members that each member uses.
    fn recursive_bindings(&mut self, members: &[BindingId]) -> Vec<Vec<usize>> {
        let (group, height) = (self.locals.groups.len(), self.locals.mark().height);
        self.locals.groups.push(Uses { current: None, edges: vec![Vec::new(); members.len()] });
        for (at, &member) in members.iter().enumerate() {
            self.locals.owner = Some((group, at));
            self.declare_binding(member, height);
        }
        self.locals.owner = None;
        for (at, &member) in members.iter().enumerate() {
            self.locals.groups[group].current = Some(at);
            self.value_of(member);
        }
        std::mem::take(&mut self.locals.groups[group]).edges
    }

    fn sorted_bindings(&mut self, members: &[BindingId], edges: &[Vec<usize>]) -> Vec<Statement> {
        let statements = graph::components(edges).into_iter().map(|component| {
            let members: Box<[BindingId]> =
                component.members.iter().map(|&at| members[at]).collect();
            if let Some(&value) = members
                .iter()
                .find(|&&member| component.is_cyclic && self.body[member].parameters == 0)
            {
                let name = |binding| {
                    self.body
                        .bound_name(binding)
                        .map_or(Name::new("a pattern"), |name| self.body[name].name)
                };
                let others = members.iter().copied().filter(|&member| member != value);
                let circle: Vec<Name> = [value].into_iter().chain(others).map(name).collect();
                let message = circle_message(
                    &circle,
                    "in a `let`, only a definition with parameters can do that",
                );
                self.problems.push(Problem::new(
                    Code::CyclicValue,
                    Site::Pat(self.body[value].pattern),
                    message,
                ));
            }
            Statement::Bindings { members, recursive: component.is_cyclic }
        });
        statements.collect()
    }

    fn pattern(&mut self, id: PatId, binders: Binders) {
        let body = self.body;
        match &body[id] {
            Pat::Bind(name) => return self.declare_variable(*name, binders),
            Pat::Constructor { name, arguments } => {
                self.constructor_pattern(id, *name, arguments.len())
            }
            Pat::Annotated { annotation, .. } => self.annotation(*annotation),
            // Where a word is both label and variable, a repeat is reported as a variable's.
            Pat::Record { fields, .. }
                if fields.iter().any(|&(label, part)| !body.is_pun(label, part)) =>
            {
                self.refuse_repeats(
                    fields.iter().map(|field| field.0),
                    Code::DuplicateField,
                    "field",
                );
            }
            _ => {}
        }
        with_stack(|| {
            body.subpatterns(id).into_iter().for_each(|part| self.pattern(part, binders))
        });
        if let Pat::As { name, .. } = body[id] {
            self.declare_variable(name, binders);
        }
    }

    fn constructor_pattern(&mut self, id: PatId, name: IdentId, given: usize) {
        self.use_name(name);
        let Meaning::Global(Definition::Constructor(owner, position)) = self.meanings[index(name)]
        else {
            return;
        };
        let (info, written) = (type_info(self.scope.db, owner), self.body[name]);
        let message = match info.constructors.get(position as usize) {
            None => format!(
                "`{written}` is a record alias, so it cannot be a pattern; write `{{ field, ... }}`"
            ),
            Some(&(_, fields)) if fields != given && !info.is_broken => {
                format!(
                    "`{written}` has {}, but this pattern gives it {given}",
                    counted(fields, "argument")
                )
            }
            Some(_) => return,
        };
        self.problems.push(Problem::new(Code::ConstructorPattern, Site::Pat(id), message));
    }

    fn declare_variable(&mut self, binder: IdentId, binders: Binders) {
        let Binders::Local(height, fixity) = binders else { return };
        self.visit_probe(binder);
        let (name, rules) = (self.body[binder].name, self.scope.rules);
        let hidden = self.locals.find(Sort::Variable, name);
        let shadows = || format!("`{name}` is already in scope, and a name may not hide another");
        match hidden {
            Some(other) if other >= height && rules.repeated_binder_is_error => {
                self.report_repeat(
                    Code::DuplicateName,
                    binder,
                    self.locals.binder(other),
                    format!("`{name}` is bound twice"),
                );
            }
            Some(other) if rules.shadowing_is_error => {
                self.report_repeat(
                    Code::ShadowedName,
                    binder,
                    self.locals.binder(other),
                    shadows(),
                );
            }
            None if rules.shadowing_is_error => {
                if let Some(entry) = self.scope.own((Namespace::Value, name)) {
                    let problem = Problem::new(Code::ShadowedName, Site::Ident(binder), shadows());
                    self.problems.push(self.with_definition(
                        problem,
                        entry.definition,
                        "the top-level definition",
                    ));
                }
            }
            _ => {}
        }
        self.meanings[index(binder)] = Meaning::Local(binder);
        self.locals.declare(Sort::Variable, name, binder, fixity);
    }
}
