//! From the core to terms.

use std::cell::{Cell, RefCell};

use hir::notation::{Recursion, TermNotation};
use hir::{
    Definition, Expr, ExprId, Fixity, Form, IdentId, ItemId, Name, Pat, PatId, Primitive, Resolved,
    Statement, TypeId,
};
use rustc_hash::FxHashMap;
use syntax::with_stack;

use super::MAX_TERM_SIZE;
use super::term::{Binder, Term, TermKind};
use crate::Program;

/// Each conversion gives `None` for a term that is too large.
pub(super) struct Converter<'p> {
    program: &'p dyn Program,
    pub notation: &'static TermNotation,
    unfolded: RefCell<FxHashMap<ItemId, Option<Term>>>,
    depth: Cell<usize>,
}

impl<'p> Converter<'p> {
    pub fn new(program: &'p dyn Program, notation: &'static TermNotation) -> Self {
        Converter { program, notation, unfolded: RefCell::default(), depth: Cell::new(0) }
    }

    /// A definition's whole value is stepped as its name would unfold.
    pub fn expr(&self, item: ItemId, expr: ExprId) -> Option<Term> {
        let resolved = self.program.item(item);
        match resolved.item.as_value() {
            Some(value) if resolved.body()[value.binding].value == expr => self.unfold(item),
            _ => self.convert(resolved, expr, None),
        }
    }

    /// What a top-level name stands for.
    pub fn unfold(&self, id: ItemId) -> Option<Term> {
        if let Some(known) = self.unfolded.borrow().get(&id) {
            return known.clone();
        }
        let item = self.program.item(id);
        let declaration = item.item.as_value()?;
        let binding = item.body()[declaration.binding];
        let sees_itself = item.uses().any(|(_, used)| used.item() == id);
        // A keyword language's function can go on calling itself by name, while that is visible.
        let stays_global = matches!(self.notation.recursion, Recursion::Keyword(_))
            && self.program.is_visible(id.name, Definition::Value(id, 0));
        let term = self.convert(item, binding.value, (!stays_global).then_some(id)).map(|value| {
            match sees_itself && !stays_global {
                true => {
                    self.recursive(self.binder(item, binding.pattern, binding.annotation), value)
                }
                false => value,
            }
        });
        self.unfolded.borrow_mut().insert(id, term.clone());
        term
    }

    /// The value of a definition that sees itself.
    fn recursive(&self, binder: Binder, value: Term) -> Term {
        let name = Term::leaf(TermKind::Variable(binder.name));
        match self.notation.recursion {
            Recursion::Fix(fix) => Term::leaf(TermKind::Fix(Name::new(fix)))
                .applied([Term::binding(TermKind::Lambda(binder), [value])]),
            Recursion::Keyword(_) => {
                Term::binding(TermKind::Let { binder, recursive: true }, [value, name])
            }
        }
    }

    fn binder(&self, item: &Resolved, pattern: PatId, annotation: Option<TypeId>) -> Binder {
        let name = match item.body()[pattern] {
            Pat::Annotated { pattern, annotation } => {
                return self.binder(item, pattern, Some(annotation));
            }
            Pat::Bind(name) => item.body()[name].name,
            _ => Name::new("_"),
        };
        Binder {
            name,
            annotation: annotation
                .map(|written| self.program.annotation_text(item.id, written).into()),
        }
    }

    /// Inside `own`, its name becomes a variable.
    fn convert(&self, item: &Resolved, expr: ExprId, own: Option<ItemId>) -> Option<Term> {
        if self.depth.get() > MAX_TERM_SIZE {
            return None;
        }
        self.depth.update(|depth| depth + 1);
        let term = with_stack(|| self.convert_form(item, expr, own));
        self.depth.update(|depth| depth - 1);
        term.filter(|term| term.size <= MAX_TERM_SIZE)
    }

    fn convert_form(&self, item: &Resolved, expr: ExprId, own: Option<ItemId>) -> Option<Term> {
        let body = item.body();
        let convert = |expr| self.convert(item, expr, own);
        let all = |exprs: &[ExprId]| {
            exprs.iter().map(|&expr| convert(expr)).collect::<Option<Vec<Term>>>()
        };
        let within_size = |term: Term| (term.size <= MAX_TERM_SIZE).then_some(term);
        Some(match &body[expr] {
            Expr::Literal(literal) => Term::leaf(TermKind::Literal(literal.clone())),
            Expr::Name(name) => self.name(item, *name, own)?,
            Expr::Eliminator(name) if let Some(definition) = item.global(*name) => {
                let branches =
                    self.program.item(definition.item()).item.as_type()?.constructors().len();
                Term::leaf(TermKind::Eliminator {
                    name: body[*name].name,
                    owner: definition.item(),
                    branches,
                })
            }
            Expr::Apply { function, arguments, form } => {
                match self.operator(item, *function, *form) {
                    Some(operator) => Term::new(operator, all(arguments)?),
                    None => all(arguments)?
                        .into_iter()
                        .try_fold(convert(*function)?, |term, argument| {
                            within_size(term.applied([argument]))
                        })?,
                }
            }
            Expr::Lambda { parameters, body } => {
                parameters.iter().rev().try_fold(convert(*body)?, |inner, &parameter| {
                    within_size(Term::binding(
                        TermKind::Lambda(self.binder(item, parameter, None)),
                        [inner],
                    ))
                })?
            }
            Expr::Let { statements, body: rest } => {
                statements.iter().rev().try_fold(convert(*rest)?, |rest, statement| {
                    let Statement::Bindings { members, recursive } = statement else {
                        return Some(rest);
                    };
                    let binding = body[*members.first()?];
                    let (binder, value) = (
                        self.binder(item, binding.pattern, binding.annotation),
                        convert(binding.value)?,
                    );
                    within_size(match self.notation.recursion {
                        Recursion::Fix(_) if *recursive => Term::binding(
                            TermKind::Let { binder: binder.clone(), recursive: false },
                            [self.recursive(binder, value), rest],
                        ),
                        _ => Term::binding(
                            TermKind::Let { binder, recursive: *recursive },
                            [value, rest],
                        ),
                    })
                })?
            }
            Expr::If { .. } => Term::new(TermKind::If, all(&body.children(expr))?),
            Expr::Tuple(components) => Term::new(TermKind::Tuple, all(components)?),
            _ => Term::leaf(TermKind::Variable(Name::new("_"))),
        })
    }

    fn name(&self, item: &Resolved, ident: IdentId, own: Option<ItemId>) -> Option<Term> {
        let name = item.body()[ident].name;
        Some(Term::leaf(match item.global(ident) {
            Some(Definition::Constructor(owner, position)) => {
                let constructors = self.program.item(owner).item.as_type()?.constructors();
                TermKind::Constructor {
                    name,
                    owner,
                    position: position as usize,
                    arity: constructors.get(position as usize)?.fields.len(),
                }
            }
            Some(definition) if Some(definition.item()) != own => {
                match self.primitive(definition) {
                    Some(_) => TermKind::Fix(name),
                    None if self.program.is_visible(name, definition) => {
                        TermKind::Global(name, definition)
                    }
                    // Its name would mean another definition to the reader, so it is written out.
                    None => return self.unfold(definition.item()),
                }
            }
            _ => TermKind::Variable(name),
        }))
    }

    fn primitive(&self, definition: Definition) -> Option<(Primitive, Fixity)> {
        let item = self.program.item(definition.item());
        let binding = item.body()[item.item.as_value()?.binding];
        let Expr::Primitive(primitive) = item.body()[binding.value] else { return None };
        Some((primitive, binding.fixity.unwrap_or(Fixity::DEFAULT)))
    }

    fn operator(&self, item: &Resolved, function: ExprId, form: Form) -> Option<TermKind> {
        let Expr::Name(ident) = item.body()[function] else { return None };
        if form == Form::Call {
            return None;
        }
        let (primitive, fixity) = self.primitive(item.global(ident)?)?;
        let name = item.body()[ident].name;
        Some(TermKind::Operator {
            symbol: name.as_prefix().unwrap_or(name.as_str()),
            primitive,
            fixity,
            form,
        })
    }
}
