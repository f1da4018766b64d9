//! From the core to terms.

use std::cell::{Cell, RefCell};

use hir::{
    BindingId, Con, Definition, Expr, ExprId, Fixity, Form, Grouping, Ident, IdentId, ItemId,
    Literal, Name, Pat, PatId, Primitive, Resolved, Role, Statement, TypeDefinition, TypeRef,
};
use rustc_hash::FxHashMap;
use syntax::with_stack;

use crate::pattern::Pattern;
use crate::term::{Constructor, Head, Library, Term, TermKind, Written};
use crate::{MAX_TERM_SIZE, Program};

/// What terms are wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Each name is spelled as it must be where the evaluated term stands.
    Evaluate,
    /// Each name is as written, and no more is converted than a line could show.
    Show,
}

pub(crate) struct Converter<'p> {
    pub program: &'p dyn Program,
    purpose: Purpose,
    definitions: RefCell<FxHashMap<Definition, Term>>,
    depth: Cell<usize>,
    /// Whether a part was omitted for the size of its term.
    pub has_overflowed: Cell<bool>,
}

/// The item that is being converted.
#[derive(Clone, Copy)]
pub(crate) struct Within<'p> {
    pub item: &'p Resolved,
    /// The top-level items whose names a `let` around the term will bind.
    pub as_variables: &'p [ItemId],
}

impl<'p> Converter<'p> {
    pub fn new(program: &'p dyn Program, purpose: Purpose) -> Self {
        let (definitions, depth, has_overflowed) = Default::default();
        Converter { program, purpose, definitions, depth, has_overflowed }
    }

    pub fn within<'w>(&self, item: ItemId, as_variables: &'w [ItemId]) -> Within<'w>
    where
        'p: 'w,
    {
        Within { item: self.program.item(item), as_variables }
    }

    /// How deep a term may nest, and how many parts one form may have.
    fn room(&self) -> usize {
        if self.purpose == Purpose::Show { 40 } else { MAX_TERM_SIZE }
    }

    fn overflow(&self) -> Term {
        self.has_overflowed.set(true);
        Term::leaf(TermKind::Omitted)
    }

    fn deeper<T>(&self, convert: impl FnOnce() -> T) -> Option<T> {
        if self.depth.get() >= self.room() {
            self.has_overflowed.set(true);
            return None;
        }
        self.depth.update(|depth| depth + 1);
        let converted = with_stack(convert);
        self.depth.update(|depth| depth - 1);
        Some(converted)
    }

    /// What a top-level name stands for.
    pub fn definition(&self, definition: Definition) -> Term {
        if let Some(known) = self.definitions.borrow().get(&definition) {
            return known.clone();
        }
        let (id, item) = (definition.item(), self.program.item(definition.item()));
        let Some((value, name)) = item.item.as_value().zip(item.item.name_of(definition)) else {
            return Term::leaf(TermKind::Omitted);
        };
        let name = item.body()[name].name;
        // A function goes on calling itself by name for as long as that name is visible.
        let is_hidden = self.program.spelling(bare(name), definition).is_none();
        let needs_let =
            item.body().bound_name(value.binding).is_none() || (is_hidden && self.sees_itself(id));
        let term = match needs_let {
            true => self.item_around(id, &[id], Term::leaf(TermKind::Variable(name))),
            false => self.expr(self.within(id, &[]), item.body()[value.binding].value),
        };
        self.definitions.borrow_mut().insert(definition, term.clone());
        term
    }

    pub fn sees_itself(&self, id: ItemId) -> bool {
        self.program.item(id).uses().any(|(_, used)| used.item() == id)
    }

    /// A top-level item as a `let` around `rest`.
    pub fn item_around(&self, id: ItemId, as_variables: &[ItemId], rest: Term) -> Term {
        let within = self.within(id, as_variables);
        let Some(value) = within.item.item.as_value() else { return rest };
        if value.is_expression {
            let head = Head { pattern: Pattern::Wildcard, annotation: None, has_parameters: false };
            let value = self.expr(within, within.item.body()[value.binding].value);
            return Term::new(
                TermKind::Let { heads: vec![head], is_recursive: false },
                [value, rest],
            );
        }
        self.let_around(within, &[value.binding], self.sees_itself(id), rest)
    }

    fn let_around(
        &self,
        within: Within,
        members: &[BindingId],
        is_recursive: bool,
        rest: Term,
    ) -> Term {
        let in_place = self.program.language().notation().terms.annotates_in_place;
        let bindings = members.iter().map(|&member| within.item.body()[member]);
        let heads = bindings.clone().map(|binding| Head {
            pattern: self.pattern(within, binding.pattern),
            annotation: (binding.annotation.filter(|_| in_place))
                .map(|written| self.program.annotation(within.item.id, written)),
            has_parameters: binding.parameters > 0,
        });
        let values = bindings.map(|binding| self.expr(within, binding.value));
        self.binding(TermKind::Let { heads: heads.collect(), is_recursive }, values.chain([rest]))
    }

    fn binding(&self, kind: TermKind, parts: impl IntoIterator<Item = Term>) -> Term {
        match self.purpose {
            Purpose::Evaluate => self.within_size(Term::binding(kind, Vec::from_iter(parts))),
            Purpose::Show => Term::new(kind, Vec::from_iter(parts)),
        }
    }

    fn within_size(&self, term: Term) -> Term {
        let is_too_large = self.purpose == Purpose::Evaluate && term.size > MAX_TERM_SIZE;
        if is_too_large { self.overflow() } else { term }
    }

    /// The statements of a `let`, one inside the other, around its body.
    pub fn statements(&self, within: Within, statements: &[Statement], body: ExprId) -> Term {
        let Some((first, later)) = statements.split_first() else { return self.expr(within, body) };
        let rest = self.deeper(|| self.statements(within, later, body));
        let rest = rest.unwrap_or_else(|| self.overflow());
        match first {
            Statement::Bindings { members, recursive: true } => {
                self.let_around(within, members, true, rest)
            }
            _ => (first.bindings().iter().rev())
                .fold(rest, |rest, &member| self.let_around(within, &[member], false, rest)),
        }
    }

    pub fn expr(&self, within: Within, expr: ExprId) -> Term {
        let term = self.deeper(|| self.form(within, expr));
        term.map_or_else(|| self.overflow(), |term| self.within_size(term))
    }

    fn all(&self, within: Within, exprs: impl IntoIterator<Item = ExprId>) -> Vec<Term> {
        let mut exprs = exprs.into_iter();
        let taken = exprs.by_ref().take(self.room());
        let mut terms: Vec<Term> = taken.map(|expr| self.expr(within, expr)).collect();
        terms.extend(exprs.next().map(|_| self.overflow()));
        terms
    }

    fn form(&self, within: Within, expr: ExprId) -> Term {
        let body = within.item.body();
        let of_children = |kind| Term::new(kind, self.all(within, body.children(expr)));
        let labels =
            |fields: &[(IdentId, ExprId)]| fields.iter().map(|it| body[it.0].name).collect();
        match &body[expr] {
            Expr::Missing | Expr::Chain(_) => Term::leaf(TermKind::Omitted),
            Expr::Foreign | Expr::Primitive(_) => Term::leaf(TermKind::Foreign),
            Expr::Literal(literal) => Term::literal(literal.clone()),
            Expr::Name(name) => self.name(within, *name),
            Expr::Eliminator(name) => {
                Term::leaf(self.eliminator(within, *name).unwrap_or(TermKind::Omitted))
            }
            Expr::Apply { function, arguments, form } => {
                let call = self
                    .expr(within, *function)
                    .applied(self.all(within, arguments.iter().copied()));
                match self.written(within, *function, *form) {
                    Written::Call => call,
                    Written::Infix(fixity)
                        if self.keeps_parentheses(within, arguments[0], fixity) =>
                    {
                        let ungrouped = Fixity { grouping: Grouping::None, ..fixity };
                        Term::new(TermKind::Apply(Written::Infix(ungrouped)), call.parts.clone())
                    }
                    written => Term::new(TermKind::Apply(written), call.parts.clone()),
                }
            }
            Expr::Lambda { parameters, body } => {
                let parameters = self.patterns(within, parameters);
                self.binding(TermKind::Lambda(parameters), [self.expr(within, *body)])
            }
            Expr::Let { statements, body } => self.statements(within, statements, *body),
            Expr::Match { subject, arms } => {
                let arms = arms.iter().take(self.room()).map(|arm| {
                    let parts = self.all(within, arm.guard.into_iter().chain([arm.body]));
                    self.binding(TermKind::Arm(self.pattern(within, arm.pattern)), parts)
                });
                let parts = [self.expr(within, *subject)].into_iter().chain(arms);
                Term::new(TermKind::Match, parts.collect::<Vec<_>>())
            }
            Expr::If { .. } => of_children(TermKind::If),
            Expr::Tuple(_) => of_children(TermKind::Tuple),
            Expr::List(_) => of_children(TermKind::List),
            Expr::Record(fields) => of_children(TermKind::Record(labels(fields))),
            Expr::Update { fields, .. } => of_children(TermKind::Update(labels(fields))),
            Expr::Field { label, .. } => of_children(TermKind::Field(body[*label].name)),
            Expr::Getter(label) => Term::leaf(TermKind::Getter(body[*label].name)),
            Expr::Path(label) => Term::leaf(TermKind::Path(body[*label].name)),
            Expr::JoinedPaths(_) => of_children(TermKind::JoinedPaths),
            Expr::Annotated { annotation, .. } if self.purpose == Purpose::Show => of_children(
                TermKind::Annotated(self.program.annotation(within.item.id, *annotation)),
            ),
            Expr::Annotated { expr, .. } => self.expr(within, *expr),
        }
    }

    fn eliminator(&self, within: Within, name: IdentId) -> Option<TermKind> {
        let owner = within.item.global(name)?.item();
        let branches = self.program.item(owner).item.as_type()?.constructors().len();
        Some(TermKind::Eliminator { name: within.item.body()[name].name, owner, branches })
    }

    /// A local operator is shown without its declared fixity, and so is used as if it had none.
    fn written(&self, within: Within, function: ExprId, form: Form) -> Written {
        let declared = || {
            let Expr::Name(name) = within.item.body()[function] else { return None };
            let id = within.item.global(name)?.item();
            let item =
                Some(self.program.item(id)).filter(|_| !within.as_variables.contains(&id))?;
            item.body()[item.item.as_value()?.binding].fixity
        };
        match form {
            Form::Call => Written::Call,
            Form::Infix => Written::Infix(declared().unwrap_or(Fixity::DEFAULT)),
            Form::Prefix => Written::Prefix(declared().unwrap_or(Fixity::DEFAULT)),
        }
    }

    /// Who writes `(1 + 2) + 3` wants the grouping to be seen.
    fn keeps_parentheses(&self, within: Within, left: ExprId, outer: Fixity) -> bool {
        matches!(within.item.body()[left], Expr::Apply { function, form, .. }
            if outer.grouping == Grouping::Left && self.written(within, function, form) == Written::Infix(outer))
            && self.program.is_in_parentheses(within.item.id, left)
    }

    fn spelling(&self, written: Ident, definition: Definition) -> Option<Ident> {
        match self.purpose {
            Purpose::Evaluate => self.program.spelling(written, definition),
            Purpose::Show => Some(written),
        }
    }

    fn name(&self, within: Within, ident: IdentId) -> Term {
        let written = within.item.body()[ident];
        let global = within.item.global(ident);
        let Some(definition) = global.filter(|it| !within.as_variables.contains(&it.item())) else {
            return Term::leaf(TermKind::Variable(Name::new(&written.to_string())));
        };
        let spelling = self.spelling(written, definition);
        Term::leaf(match (definition, spelling) {
            (Definition::Constructor(..), _) => {
                self.constructor(spelling.unwrap_or(written), definition)
            }
            _ if self.program.is_library(definition.item()) => TermKind::Library(Library {
                spelling: spelling.unwrap_or(written),
                definition,
                primitive: self.primitive(definition.item()),
            }),
            (_, Some(spelling)) => TermKind::Global(spelling, definition),
            // Its name would mean another definition to the reader, so it is written out.
            (_, None) => return self.definition(definition),
        })
    }

    pub fn constructor(&self, spelling: Ident, definition: Definition) -> TermKind {
        let Definition::Constructor(owner, position) = definition else { return TermKind::Omitted };
        let Some(declaration) = self.program.item(owner).item.as_type() else {
            return TermKind::Omitted;
        };
        if declaration.identity == Some(Con::Bool) {
            let [_, yes] = self.program.language().notation().values.booleans;
            return TermKind::Literal(Literal::Bool(spelling.name.as_str() == yes));
        }
        let arity = match declaration.constructors().get(position as usize) {
            Some(constructor) => constructor.fields.len(),
            None => self.record_labels(owner).map_or(0, |labels| labels.len()),
        };
        TermKind::Constructor(Constructor { spelling, owner, position, arity })
    }

    /// The fields that the constructor of a record's alias takes. `None` for a custom type.
    pub fn record_labels(&self, owner: ItemId) -> Option<Vec<Name>> {
        let item = self.program.item(owner);
        let TypeDefinition::Alias { body, .. } = item.item.as_type()?.definition else {
            return None;
        };
        let TypeRef::Record { fields, .. } = &item.body()[body] else { return None };
        Some(fields.iter().map(|field| item.body()[field.0].name).collect())
    }

    fn primitive(&self, id: ItemId) -> Option<Primitive> {
        let item = self.program.item(id);
        if let Expr::Primitive(own) = item.body()[item.body()[item.item.as_value()?.binding].value]
        {
            return Some(own);
        }
        let operators = self.program.language().notation().terms.library_operators;
        operators.iter().find(|entry| entry.0 == id.name.as_str()).map(|entry| entry.1)
    }

    fn patterns(&self, within: Within, patterns: &[PatId]) -> Vec<Pattern> {
        let taken = patterns.iter().take(self.room()).map(|&part| self.pattern(within, part));
        let is_cut = patterns.len() > self.room();
        self.has_overflowed.update(|already| already || is_cut);
        taken.chain(is_cut.then_some(Pattern::Omitted)).collect()
    }

    pub fn pattern(&self, within: Within, pattern: PatId) -> Pattern {
        self.deeper(|| self.pattern_form(within, pattern)).unwrap_or(Pattern::Omitted)
    }

    fn pattern_form(&self, within: Within, pattern: PatId) -> Pattern {
        let body = within.item.body();
        let inner = |pattern: &PatId| Box::new(self.pattern(within, *pattern));
        match &body[pattern] {
            Pat::Missing => Pattern::Omitted,
            Pat::Wildcard => Pattern::Wildcard,
            Pat::Bind(name) => Pattern::Variable(body[*name].name),
            Pat::Literal(literal) => Pattern::Literal(literal.clone()),
            Pat::Constructor { name, arguments } => match &self.name(within, *name).kind {
                TermKind::Constructor(own) => {
                    Pattern::Constructor(*own, self.patterns(within, arguments))
                }
                TermKind::Literal(literal) => Pattern::Literal(literal.clone()),
                _ => Pattern::Omitted,
            },
            Pat::Tuple(parts) => Pattern::Tuple(self.patterns(within, parts)),
            Pat::List { items, tail: None } => Pattern::List(self.patterns(within, items)),
            Pat::List { items, tail: Some(tail) } => {
                (self.patterns(within, items).into_iter().rev())
                    .fold(*inner(tail), |rest, first| Pattern::Cons(Box::new([first, rest])))
            }
            Pat::Record { fields, is_open } => Pattern::Record {
                labels: fields.iter().map(|field| body[field.0].name).collect(),
                fields: self.patterns(within, &body.subpatterns(pattern)),
                is_open: *is_open,
            },
            Pat::As { pattern, name } => Pattern::As(inner(pattern), body[*name].name),
            Pat::Annotated { pattern, annotation } => Pattern::Annotated(
                inner(pattern),
                self.program.annotation(within.item.id, *annotation),
            ),
        }
    }
}

pub(crate) fn bare(name: Name) -> Ident {
    Ident { name, qualifier: None, role: Role::Value }
}
