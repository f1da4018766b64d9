//! Whether two files are the same program.
//!
//! The core has no offsets and no parentheses, so two spellings of an item nearly always lower to
//! equal items. What can still differ is written out here in one way: `(f a) b` is `f a b`, a `let`
//! in the body of a `let` is a longer `let`, and the imports of a module are a set.

use std::collections::{HashMap, HashSet};
use std::mem::{Discriminant, discriminant};

use hir::{
    Binding, Body, Exposing, Expr, ExprId, Fixity, Form, Ident, IdentId, Item, ItemKind, Link,
    Literal, Lowered, Name, Pat, PatId, Role, Statement, TypeId, TypeRef,
};
use syntax::with_stack;

pub(super) fn is_same(before: &Lowered, after: &Lowered) -> bool {
    let mut pairs = before.items.iter().zip(&after.items).skip(1);
    before.items.len() == after.items.len()
        && before.scope_ends == after.scope_ends
        && has_same_header(before, after)
        && pairs.all(|(a, b)| a == b || is_same_value(a, b))
}

fn has_same_header(before: &Lowered, after: &Lowered) -> bool {
    let exports = |file: &Lowered| {
        let (header, body) = file.header();
        Some((body[header.name?].name, Names::of(&header.exports, body)))
    };
    // A module without a name is given one. Nothing could import it before.
    let has_same_exports = exports(before).is_none_or(|known| Some(known) == exports(after));
    let bodies = before.items.iter().map(|item| &item.body);
    let used = bodies.flat_map(|body| body.idents.values()).filter_map(|it| it.qualifier).collect();
    has_same_exports && imports(before, &used) == imports(after, &used)
}

/// What an exposing list stands for.
#[derive(Default, PartialEq)]
struct Names {
    is_everything: bool,
    listed: HashSet<(Name, Role)>,
}

impl Names {
    fn of(exposing: &Exposing, body: &Body) -> Self {
        let mut names = Names::default();
        names.add(exposing, body);
        names
    }

    fn add(&mut self, exposing: &Exposing, body: &Body) {
        self.is_everything |= *exposing == Exposing::All;
        for exposed in exposing.listed() {
            let Ident { name, role, .. } = body[exposed.name];
            self.listed.insert((name, role));
            if exposed.with_constructors {
                self.listed.insert((name, Role::Constructor));
            }
        }
        if self.is_everything {
            self.listed.clear();
        }
    }
}

#[derive(Default, PartialEq)]
struct Imported {
    unqualified: Names,
    /// The qualifiers of the module that the code uses.
    qualifiers: HashSet<Name>,
    /// Where the module is imported, as positions among the file's items.
    positions: HashSet<u32>,
}

fn imports(file: &Lowered, used: &HashSet<Name>) -> HashMap<Name, Imported> {
    let (header, body) = file.header();
    let mut modules: HashMap<Name, Imported> = HashMap::new();
    for import in &header.imports {
        let module = modules.entry(body[import.module].name).or_default();
        module.unqualified.add(&import.exposing, body);
        module
            .qualifiers
            .extend(import.qualifier.map(|it| body[it].name).filter(|it| used.contains(it)));
        module.positions.insert(import.position);
    }
    modules
}

fn is_same_value(a: &Item, b: &Item) -> bool {
    let (ItemKind::Value(first), ItemKind::Value(second)) = (&a.kind, &b.kind) else {
        return a.kind == b.kind && a.body == b.body;
    };
    first.recursive == second.recursive
        && Prefix::of(&a.body, a.body[first.binding]) == Prefix::of(&b.body, b.body[second.binding])
}

/// A symbol of a term in prefix notation.
#[derive(PartialEq)]
enum Symbol<'b> {
    Expr(Discriminant<Expr>),
    Pat(Discriminant<Pat>),
    Link(Discriminant<Link>),
    Statement(Discriminant<Statement>),
    Ident(Ident),
    Literal(&'b Literal),
    Primitive(hir::Primitive),
    Con(hir::Con),
    Type(Discriminant<TypeRef>),
    Form(Form),
    Fixity(Option<Fixity>),
    Flag(bool),
    /// Closes a node, so that no symbol needs to say how many parts follow.
    End,
}

/// Writes a binding in prefix notation, which has no ids in it.
struct Prefix<'b> {
    body: &'b Body,
    symbols: Vec<Symbol<'b>>,
}

impl<'b> Prefix<'b> {
    fn of(body: &'b Body, binding: Binding) -> Vec<Symbol<'b>> {
        let mut prefix = Prefix { body, symbols: Vec::new() };
        prefix.binding(binding);
        prefix.symbols
    }

    fn ident(&mut self, id: IdentId) {
        self.symbols.push(Symbol::Ident(self.body[id]));
    }

    fn binding(&mut self, binding: Binding) {
        self.symbols.push(Symbol::Fixity(binding.fixity));
        self.pattern(binding.pattern);
        if let Some(annotation) = binding.annotation {
            self.type_ref(annotation);
        }
        self.expr(binding.value);
    }

    fn expr(&mut self, id: ExprId) {
        let body = self.body;
        self.symbols.push(Symbol::Expr(discriminant(&body[id])));
        with_stack(|| match &body[id] {
            Expr::Apply { form: Form::Call, .. } => self.call(id),
            Expr::Let { .. } => self.lets(id),
            other => {
                self.own_parts(other);
                body.patterns_of(id).into_iter().for_each(|pattern| self.pattern(pattern));
                body.children(id).into_iter().for_each(|child| self.expr(child));
            }
        });
        self.symbols.push(Symbol::End);
    }

    /// All of an expression but the patterns and expressions in it.
    fn own_parts(&mut self, expr: &'b Expr) {
        match expr {
            Expr::Primitive(primitive) => self.symbols.push(Symbol::Primitive(*primitive)),
            Expr::Literal(literal) => self.symbols.push(Symbol::Literal(literal)),
            Expr::Name(name) | Expr::Eliminator(name) | Expr::Getter(name) | Expr::Path(name) => {
                self.ident(*name);
            }
            Expr::Field { label, .. } => self.ident(*label),
            Expr::Apply { form, .. } => self.symbols.push(Symbol::Form(*form)),
            Expr::Chain(links) => {
                self.symbols.extend(links.iter().map(|link| Symbol::Link(discriminant(link))));
            }
            Expr::Match { arms, .. } => {
                self.symbols.extend(arms.iter().map(|arm| Symbol::Flag(arm.guard.is_some())));
            }
            Expr::Record(fields) | Expr::Update { fields, .. } => {
                fields.iter().for_each(|&(label, _)| self.ident(label));
            }
            Expr::Annotated { annotation, .. } => self.type_ref(*annotation),
            Expr::Missing | Expr::Foreign | Expr::Lambda { .. } | Expr::Let { .. } => {}
            Expr::If { .. } | Expr::Tuple(_) | Expr::List(_) | Expr::JoinedPaths(_) => {}
        }
    }

    /// The arguments from the last to the first, and then the function.
    fn call(&mut self, mut id: ExprId) {
        while let Expr::Apply { function, arguments, form: Form::Call } = &self.body[id] {
            arguments.iter().rev().for_each(|&argument| self.expr(argument));
            id = *function;
        }
        self.expr(id);
    }

    fn lets(&mut self, mut id: ExprId) {
        while let Expr::Let { statements, body } = &self.body[id] {
            for statement in statements {
                self.symbols.push(Symbol::Statement(discriminant(statement)));
                match statement {
                    Statement::Bindings { members, recursive } => {
                        self.symbols.push(Symbol::Flag(*recursive));
                        members.iter().for_each(|&member| self.binding(self.body[member]));
                    }
                    Statement::Alias { name, definition } => {
                        self.ident(*name);
                        self.type_ref(*definition);
                    }
                    Statement::Import(path) => self.ident(*path),
                }
            }
            id = *body;
        }
        self.expr(id);
    }

    fn pattern(&mut self, id: PatId) {
        let body = self.body;
        self.symbols.push(Symbol::Pat(discriminant(&body[id])));
        match &body[id] {
            Pat::Missing | Pat::Wildcard | Pat::Tuple(_) => {}
            Pat::Bind(name) | Pat::Constructor { name, .. } | Pat::As { name, .. } => {
                self.ident(*name)
            }
            Pat::Literal(literal) => self.symbols.push(Symbol::Literal(literal)),
            Pat::List { tail, .. } => self.symbols.push(Symbol::Flag(tail.is_some())),
            Pat::Record { fields, is_open } => {
                self.symbols.push(Symbol::Flag(*is_open));
                fields.iter().for_each(|&(label, _)| self.ident(label));
            }
            Pat::Annotated { annotation, .. } => self.type_ref(*annotation),
        }
        with_stack(|| body.subpatterns(id).into_iter().for_each(|part| self.pattern(part)));
        self.symbols.push(Symbol::End);
    }

    fn type_ref(&mut self, id: TypeId) {
        let body = self.body;
        self.symbols.push(Symbol::Type(discriminant(&body[id])));
        with_stack(|| match &body[id] {
            TypeRef::Missing | TypeRef::Inferred => {}
            TypeRef::Variable { name, .. } => self.ident(*name),
            TypeRef::Named { name, arguments } => {
                self.ident(*name);
                arguments.iter().for_each(|&argument| self.type_ref(argument));
            }
            TypeRef::Builtin { con, arguments } => {
                self.symbols.push(Symbol::Con(*con));
                arguments.iter().for_each(|&argument| self.type_ref(argument));
            }
            TypeRef::Record { fields, rest } => {
                for &(label, value) in fields {
                    self.ident(label);
                    self.type_ref(value);
                }
                rest.iter().for_each(|&rest| self.type_ref(rest));
            }
        });
        self.symbols.push(Symbol::End);
    }
}
