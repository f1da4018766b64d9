//! What front ends lower with: each call adds a node and notes where it came from.

use std::sync::Arc;

use la_arena::Arena;
use syntax::{ErrorKind, SyntaxError, TextRange, TextSize, View};

use crate::source_map::Parentheses;
use crate::*;

#[derive(Default)]
pub struct ItemBuilder {
    pub body: Body,
    /// From the start of the file.
    pub map: Places,
    problems: Vec<Problem>,
}

impl ItemBuilder {
    /// Has room for the parts that a text of this length usually has, so that it seldom grows.
    pub fn for_text(range: TextRange) -> Self {
        const BYTES_FOR_A_PART: usize = 6;
        const MOST_ROOM: usize = 256;
        let room = (usize::from(range.len()) / BYTES_FOR_A_PART).min(MOST_ROOM);
        let mut builder = ItemBuilder::default();
        (builder.body.exprs, builder.map.exprs) =
            (Arena::with_capacity(room), Vec::with_capacity(room));
        (builder.body.idents, builder.map.idents) =
            (Arena::with_capacity(room), Vec::with_capacity(room));
        builder
    }

    pub fn expr(&mut self, expr: Expr, range: TextRange) -> ExprId {
        self.map.exprs.push(range);
        self.body.exprs.alloc(expr)
    }

    pub fn pat(&mut self, pat: Pat, range: TextRange) -> PatId {
        self.map.pats.push(range);
        self.body.pats.alloc(pat)
    }

    pub fn type_ref(&mut self, type_ref: TypeRef, range: TextRange) -> TypeId {
        self.map.types.push(range);
        self.body.types.alloc(type_ref)
    }

    pub fn add_ident(&mut self, ident: Ident, range: TextRange) -> IdentId {
        self.map.idents.push(range);
        self.body.idents.alloc(ident)
    }

    pub fn named(&mut self, name: &str, role: Role, range: TextRange) -> IdentId {
        self.add_ident(Ident { name: Name::new(name), qualifier: None, role }, range)
    }

    pub fn ident<'t>(&mut self, token: impl View<'t>, role: Role) -> IdentId {
        self.named(token.syntax().text(), role, token.range())
    }

    /// A use of the variable that `token` spells.
    pub fn variable<'t>(&mut self, token: impl View<'t>) -> ExprId {
        let name = self.ident(token, Role::Value);
        self.expr(Expr::Name(name), token.range())
    }

    /// A use of a library function that the syntax at `range` stands for.
    pub fn library_value(&mut self, name: &str, range: TextRange) -> ExprId {
        let name = self.named(name, Role::LibraryValue, TextRange::empty(range.start()));
        self.expr(Expr::Name(name), range)
    }

    /// A use of the built-in prefix operator that `token` spells.
    pub fn prefix_operator<'t>(&mut self, token: impl View<'t>) -> ExprId {
        let name = prefix_name(token.syntax().text());
        let name = self.named(&name, Role::LibraryValue, token.range());
        self.expr(Expr::Name(name), token.range())
    }

    /// The pattern that binds the variable that `token` spells.
    pub fn binder<'t>(&mut self, token: impl View<'t>) -> PatId {
        let name = self.ident(token, Role::DeclaresValue);
        self.pat(Pat::Bind(name), token.range())
    }

    pub fn call(
        &mut self,
        function: ExprId,
        arguments: impl Into<Box<[ExprId]>>,
        range: TextRange,
    ) -> ExprId {
        self.expr(Expr::Apply { function, arguments: arguments.into(), form: Form::Call }, range)
    }

    /// Notes the parentheses around `expr`, which is the expression added last.
    pub fn parenthesised(&mut self, expr: ExprId, range: TextRange) -> ExprId {
        self.map.parentheses.pop_if(|last| last.around == expr);
        self.map.parentheses.push(Parentheses { around: expr, range });
        expr
    }

    /// Nests a run of `else if`s, which is flat in the tree.
    pub fn if_chain(
        &mut self,
        branches: Vec<IfBranch>,
        mut otherwise: Option<ExprId>,
        range: TextRange,
    ) -> ExprId {
        for IfBranch { start, condition, then } in branches.into_iter().rev() {
            let rest = TextRange::new(start, range.end());
            otherwise = Some(self.expr(Expr::If { condition, then, otherwise }, rest));
        }
        otherwise.unwrap_or_else(|| self.expr(Expr::Missing, range))
    }

    /// `parts[0] -> parts[1] -> ...`, grouped to the right.
    pub fn function_type(&mut self, parts: Vec<TypeId>, range: TextRange) -> TypeId {
        let grouped = parts.into_iter().rev().reduce(|result, parameter| {
            let start = self.map.type_ref(parameter).start().min(range.end());
            let arguments = [parameter, result].into();
            let function = TypeRef::Builtin { con: Con::Function, arguments };
            self.type_ref(function, TextRange::new(start, range.end()))
        });
        let whole = grouped.unwrap_or_else(|| self.type_ref(TypeRef::Missing, range));
        self.map.types[index(whole)] = range;
        whole
    }

    /// `pattern parameters = result`. The caller may then fill in the binding's other fields.
    pub fn binding(
        &mut self,
        pattern: PatId,
        parameters: Vec<PatId>,
        result: ExprId,
        map: BindingMap,
    ) -> BindingId {
        let count = parameters.len() as u32;
        let value = match parameters.first() {
            Some(&first) => {
                let range = self.map.pat(first).cover(self.map.outer(result));
                self.expr(Expr::Lambda { parameters: parameters.into(), body: result }, range)
            }
            None => result,
        };
        self.map.bindings.push(map);
        self.body.bindings.alloc(Binding {
            pattern,
            signature: None,
            annotation: None,
            parameters: count,
            value,
            fixity: None,
        })
    }

    /// The binding of a name that nobody wrote.
    pub fn implicit_binding(&mut self, name: &str, value: ExprId) -> BindingId {
        let range = self.map.outer(value);
        let nowhere = TextRange::empty(range.start());
        let name = self.named(name, Role::DeclaresValue, nowhere);
        let pattern = self.pat(Pat::Bind(name), nowhere);
        self.binding(pattern, Vec::new(), value, BindingMap { range, head_end: range.start() })
    }

    pub fn definition(&self, binding: BindingId, recursive: bool) -> ValueDecl {
        let mut names = Vec::new();
        self.body.each_binder(self.body[binding].pattern, &mut |name| names.push(name));
        ValueDecl {
            binding,
            names: names.into(),
            recursive,
            is_expression: false,
            is_derived: false,
            obligation: None,
        }
    }

    /// An expression that stands alone at the top level.
    pub fn standalone(&mut self, value: ExprId) -> ItemKind {
        let binding = self.implicit_binding("it", value);
        ItemKind::Value(ValueDecl { is_expression: true, ..self.definition(binding, false) })
    }

    pub fn report(&mut self, site: Site, kind: impl Into<ProblemKind>) {
        self.add_problem(Problem::at(site, kind.into()));
    }

    pub fn add_problem(&mut self, problem: Problem) {
        self.problems.push(problem);
    }
}

/// A condition and its result, in a run of `else if`s.
pub struct IfBranch {
    /// Where its `if` is.
    pub start: TextSize,
    pub condition: ExprId,
    pub then: ExprId,
}

/// The most top-level items in one file.
pub const MAX_ITEMS: usize = 200_000;

pub struct ModuleBuilder {
    pub header: Header,
    /// Holds the header's identifiers.
    pub header_parts: ItemBuilder,
    pub header_map: HeaderMap,
    pub documentation: Option<TextRange>,
    lowered: Lowered,
}

impl ModuleBuilder {
    pub fn new(errors: &[SyntaxError]) -> Self {
        ModuleBuilder {
            header: Header::default(),
            header_parts: ItemBuilder::default(),
            header_map: HeaderMap::default(),
            documentation: None,
            lowered: Lowered { errors: errors.to_vec(), ..Lowered::default() },
        }
    }

    /// A file of one definition, which has the type that `read` lowers for its annotation.
    pub fn lone_type(
        tree: &syntax::Tree,
        read: impl FnOnce(&mut ItemBuilder) -> Option<TypeId>,
    ) -> Lowered {
        let (mut module, mut builder) = (ModuleBuilder::new(&tree.errors), ItemBuilder::default());
        let range = tree.root().range();
        let annotation =
            read(&mut builder).unwrap_or_else(|| builder.type_ref(TypeRef::Missing, range));
        let value = builder.expr(Expr::Foreign, range);
        let binding = builder.implicit_binding("it", value);
        builder.body.bindings[binding].annotation = Some(annotation);
        let kind = ItemKind::Value(builder.definition(binding, false));
        module.add(builder, kind, range, None);
        module.finish()
    }

    /// The index that the next item will have.
    pub fn position(&self) -> u32 {
        self.lowered.items.len() as u32 + 1
    }

    pub fn add(
        &mut self,
        parts: ItemBuilder,
        kind: ItemKind,
        range: TextRange,
        documentation: Option<TextRange>,
    ) {
        if self.lowered.items.len() >= MAX_ITEMS {
            let kind = ErrorKind::TooManyItems { limit: MAX_ITEMS };
            if self.lowered.errors.last().is_none_or(|last| last.kind != kind) {
                self.lowered.errors.retain(|error| error.range.start() < range.start());
                self.lowered.errors.push(SyntaxError { range, kind });
            }
            return;
        }
        let first_name = match &kind {
            ItemKind::Value(value) => value.names.first().copied(),
            ItemKind::Type(declaration) => Some(declaration.name),
            ItemKind::Header(_) => None,
        };
        let ItemBuilder { mut body, mut map, problems } = parts;
        map.exprs.shrink_to_fit();
        map.idents.shrink_to_fit();
        body.exprs.shrink_to_fit();
        body.idents.shrink_to_fit();
        let name = first_name.map_or_else(|| Name::new("_"), |name| body[name].name);
        let is_broken = self.has_error_in(range);
        let has_broken_annotation = match &kind {
            ItemKind::Value(value) => {
                let head_end = map.binding(value.binding).head_end;
                let end = body[value.binding]
                    .annotation
                    .map_or(head_end, |a| map.type_ref(a).end().max(head_end));
                is_broken
                    && self.has_error_in(TextRange::new(range.start(), end.max(range.start())))
            }
            _ => false,
        };
        self.lowered.items.push(Arc::new(Item {
            name,
            kind,
            body,
            is_broken,
            has_broken_annotation,
            problems,
        }));
        let places = Arc::new(map.counted_from(range.start()));
        self.lowered.maps.push(ItemMap { range, documentation, places });
        self.lowered.scope_ends.push(None);
    }

    pub fn defines(&self, name: &str) -> bool {
        self.lowered.items.iter().any(|item| item.name.as_str() == name)
    }

    /// Hides the items from position `first` on from all that are added later.
    pub fn end_scope(&mut self, first: u32) {
        let last = self.position() - 1;
        self.lowered.scope_ends[first as usize - 1..].fill(Some(last));
    }

    pub fn import(&mut self, import: Import, range: TextRange) {
        self.header.imports.push(import);
        self.header_map.imports.push(range);
    }

    /// Imports all that `module` defines, from here on.
    pub fn import_all(&mut self, module: IdentId, range: TextRange) {
        let (position, is_implicit) = (self.position(), range.is_empty());
        let exposing = Exposing::All;
        self.import(Import { module, qualifier: None, exposing, is_implicit, position }, range);
    }

    /// Reports a syntax error that shows only when parts are put together.
    pub fn error(&mut self, range: TextRange, kind: ErrorKind) {
        let errors = &mut self.lowered.errors;
        let at = errors.partition_point(|error| error.range.start() <= range.start());
        errors.insert(at, SyntaxError { range, kind });
    }

    pub fn has_error_in(&self, range: TextRange) -> bool {
        let errors = &self.lowered.errors;
        let from = errors.partition_point(|error| error.range.start() < range.start());
        let mut inside = errors[from..].iter().take_while(|e| e.range.start() < range.end());
        inside.any(|error| !error.kind.is_refused_blank())
    }

    pub fn finish(self) -> Lowered {
        let is_broken = self.has_error_in(self.header_map.declaration)
            || self.header_map.imports.iter().any(|&range| self.has_error_in(range));
        let ModuleBuilder { header, header_parts, header_map, documentation, mut lowered } = self;
        let ItemBuilder { body, map, problems } = header_parts;
        let kind = ItemKind::Header(header);
        lowered.items.insert(
            0,
            Arc::new(Item {
                name: Name::new(""),
                kind,
                body,
                is_broken,
                has_broken_annotation: false,
                problems,
            }),
        );
        lowered.maps.insert(
            0,
            ItemMap { range: TextRange::default(), documentation, places: Arc::new(map) },
        );
        lowered.scope_ends.insert(0, None);
        Lowered { header_map, ..lowered }
    }
}
