//! What stands inside what in one definition, and so where parentheses are needed.

use hir::forms::Forms;
use hir::{BindingId, Expr, ExprId, Fixity, Form, Grouping, IdentId, Meaning, Role, index};
use syntax::TextRange;

use super::piece::{Piece, Place, Substitution, Tightness};
use super::source::Source;
use crate::view::View;

pub(crate) struct Nesting<'v, 'db> {
    pub view: &'v View<'db>,
    pub forms: &'static Forms,
    parents: Vec<Option<ExprId>>,
    /// For each identifier, the expression that is just that name.
    names: Vec<Option<ExprId>>,
}

impl<'v, 'db> Nesting<'v, 'db> {
    pub fn of(view: &'v View<'db>) -> Self {
        let mut parents = vec![None; view.body.exprs.len()];
        let root = view.root_binding().map(|binding| view.body[binding].value);
        for parent in root.into_iter().flat_map(|root| view.body.descendants(root)) {
            view.body.children(parent).into_iter().for_each(|it| parents[index(it)] = Some(parent));
        }
        let mut names = vec![None; view.body.idents.len()];
        for (id, expr) in view.body.exprs.iter() {
            if let Expr::Name(name) = *expr {
                names[index(name)].get_or_insert(id);
            }
        }
        Nesting { view, forms: view.language.editing().forms(), parents, names }
    }

    /// The expression that is just this name, in constant time.
    pub fn expr_of(&self, name: IdentId) -> Option<ExprId> {
        self.names[index(name)]
    }

    pub fn parent(&self, expr: ExprId) -> Option<ExprId> {
        self.parents[index(expr)]
    }

    /// `expr`, and then each expression around it.
    pub fn outwards(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        std::iter::successors(Some(expr), |&inner| self.parent(inner))
    }

    /// The smallest expression around `range` whose text could stand elsewhere.
    pub fn around(&self, range: TextRange) -> Option<ExprId> {
        self.outwards(self.view.expr_around(range)?).find(|&expr| self.stands_alone(expr))
    }

    /// Operators do not, nor the parts of sugar, nor the function that parameters left of `=` make.
    pub fn stands_alone(&self, expr: ExprId) -> bool {
        let (body, map) = (self.view.body, &self.view.map);
        let is_sugar = match self.parent(expr).map(|parent| (parent, &body[parent])) {
            Some((_, Expr::Apply { function, form, .. })) if *function == expr => {
                *form != Form::Call || map.expr(expr).is_empty()
            }
            Some((parent, Expr::Apply { .. })) if self.is_sugar(parent) => {
                matches!(body[expr], Expr::Lambda { .. } | Expr::Path(_) | Expr::JoinedPaths(_))
            }
            Some((_, Expr::Update { record, .. })) => *record == expr,
            _ => false,
        };
        let is_head = self.binding_of(expr).is_some_and(|binding| body[binding].parameters > 0);
        let is_annotation = matches!(body[expr], Expr::Annotated { expr: inner, .. } if !map.expr(inner).is_empty());
        !(is_sugar || is_head || is_annotation || map.expr(expr).is_empty())
    }

    /// Whether it is a call of a function that nobody wrote.
    pub fn is_sugar(&self, expr: ExprId) -> bool {
        matches!(self.view.body[expr], Expr::Apply { function, .. } if self.view.map.expr(function).is_empty())
    }

    pub fn binding_of(&self, value: ExprId) -> Option<BindingId> {
        self.view.body.bindings.iter().find(|(_, binding)| binding.value == value).map(|it| it.0)
    }

    /// Whether `expr` may be evaluated less or more often than its parent, or see more names.
    pub fn starts_block(&self, expr: ExprId) -> bool {
        let Some(parent) = self.parent(expr) else { return true };
        match &self.view.body[parent] {
            Expr::Lambda { .. } | Expr::Let { .. } | Expr::Annotated { .. } => true,
            Expr::If { condition: first, .. } | Expr::Match { subject: first, .. } => {
                *first != expr
            }
            Expr::Apply { arguments, .. } => {
                let is_lazy =
                    self.forms.lazy_operators.iter().any(|it| self.is_operation(parent, it));
                is_lazy && arguments[1] == expr
            }
            _ => false,
        }
    }

    /// The largest expression around `expr` that is evaluated just when it is, with the same names.
    pub fn block_of(&self, expr: ExprId) -> ExprId {
        self.outwards(expr).find(|&outer| self.starts_block(outer)).unwrap_or(expr)
    }

    /// Whether `expr` applies the library's infix operator of this name.
    pub fn is_operation(&self, expr: ExprId, operator: &str) -> bool {
        let Expr::Apply { function, form: Form::Infix, .. } = self.view.body[expr] else {
            return false;
        };
        matches!(self.view.body[function], Expr::Name(name) if self.is_library_name(name, operator))
    }

    pub fn is_library_name(&self, ident: IdentId, name: &str) -> bool {
        let home = || self.view.resolved.global(ident).map(|definition| definition.item().file);
        self.view.body[ident].name.as_str() == name
            && home().is_some_and(|home| !crate::symbol::is_own(self.view.db, home))
    }

    fn fixity(&self, operator: ExprId) -> Fixity {
        let view = self.view;
        let Expr::Name(name) = view.body[operator] else { return Fixity::DEFAULT };
        let declared = match view.resolved.meaning(name) {
            Meaning::Local(binder) => {
                let mut bindings = view.body.bindings.iter();
                let own = bindings.find(|&(id, _)| view.body.bound_name(id) == Some(binder));
                own.and_then(|(_, binding)| binding.fixity)
            }
            Meaning::Global(definition) => fixity_of(view, definition),
            _ => None,
        };
        declared.unwrap_or(Fixity::DEFAULT)
    }

    pub fn tightness(&self, expr: ExprId) -> Tightness {
        let map = &self.view.map;
        match &self.view.body[expr] {
            _ if self.is_sugar(expr) => Tightness::Atom,
            Expr::Apply { form: Form::Call, .. } => Tightness::Call,
            Expr::Apply { form: Form::Prefix, .. } | Expr::Chain(_) => Tightness::Operation(None),
            Expr::Apply { .. } if self.ends_open(expr) => Tightness::Open,
            Expr::Apply { function, .. } => Tightness::Operation(Some(self.fixity(*function))),
            Expr::Lambda { .. } | Expr::Let { .. } | Expr::If { .. } | Expr::Match { .. } => {
                Tightness::Open
            }
            Expr::Tuple(parts)
                if parts
                    .first()
                    .is_some_and(|&it| map.outer(it).start() == map.expr(expr).start()) =>
            {
                Tightness::Open
            }
            Expr::Annotated { expr: inner, .. } if map.outer(*inner) == map.expr(*inner) => {
                self.tightness(*inner)
            }
            _ => Tightness::Atom,
        }
    }

    /// Whether the last operand reaches as far right as it can, as in `f <| \x -> x`.
    fn ends_open(&self, mut expr: ExprId) -> bool {
        while let Expr::Apply { arguments, form: Form::Infix, .. } = &self.view.body[expr] {
            expr = arguments[1];
            if self.view.map.outer(expr) != self.view.map.expr(expr) {
                return false;
            }
        }
        self.tightness(expr) == Tightness::Open
    }

    pub fn place(&self, expr: ExprId) -> Place {
        let Some(parent) = self.parent(expr) else { return Place::Free };
        let map = &self.view.map;
        match &self.view.body[parent] {
            _ if self.is_sugar(parent) => Place::Followed,
            Expr::Apply { function, form: Form::Call, .. } if *function == expr => Place::Function,
            Expr::Apply { function, arguments, form: Form::Infix } => {
                let side = if arguments[0] == expr { Grouping::Left } else { Grouping::Right };
                Place::Operand { of: self.fixity(*function), side }
            }
            Expr::Apply { .. } | Expr::Field { .. } | Expr::Chain(_) => Place::Argument,
            Expr::If { condition: first, .. } | Expr::Match { subject: first, .. }
                if *first == expr =>
            {
                Place::Followed
            }
            _ if self.forms.indentation_ends_forms || self.binding_of(expr).is_some() => {
                Place::Free
            }
            // The last part of a form needs parentheses only if something follows that form.
            _ if map.outer(expr).end() == map.expr(parent).end() => {
                let is_enclosed = map.outer(parent) != map.expr(parent);
                let is_free =
                    is_enclosed || syntax::with_stack(|| self.place(parent)) == Place::Free;
                if is_free { Place::Free } else { Place::Followed }
            }
            _ => Place::Followed,
        }
    }

    /// The expression without its parentheses, unless it is an operator and needs them.
    pub fn own_range(&self, expr: ExprId) -> TextRange {
        match self.view.body[expr] {
            Expr::Name(name) if self.view.body[name].name.is_operator() => {
                self.view.map.outer(expr)
            }
            _ => self.view.map.expr(expr),
        }
    }

    /// The text of `expr`, with its parentheses only where they are part of it or hold a comment.
    pub fn piece(
        &self,
        source: &Source<'_>,
        expr: ExprId,
        substitutions: &[Substitution],
    ) -> Piece {
        let (inner, outer) = (self.view.map.expr(expr), self.view.map.outer(expr));
        if let Some(whole) = substitutions.iter().find(|it| it.range.contains_range(inner)) {
            return whole.piece.clone();
        }
        if self.own_range(expr) != inner || !is_only_punctuation(source.text, outer, &[inner]) {
            return source.piece(outer, substitutions);
        }
        source.piece(inner, substitutions).held(self.tightness(expr))
    }

    /// Puts `piece` in the place of `expr`, and keeps or adds parentheses if it needs them there.
    pub fn substitution(&self, expr: ExprId, piece: Piece) -> Substitution {
        let (text, inner, outer) =
            (self.view.text, self.view.map.expr(expr), self.view.map.outer(expr));
        if !is_only_punctuation(text, outer, &[inner]) {
            return Substitution { range: inner, piece };
        }
        // `f(x)` has no blank before its argument.
        let editing = self.view.language.editing();
        let joins = |character| editing.is_name_character(character) || character == ')';
        let before = if text[..outer.start().into()].ends_with(joins) { " " } else { "" };
        let touches_next =
            text[outer.end().into()..].starts_with(|it| editing.is_name_character(it));
        let piece =
            piece.fitted(self.place(expr)).between(before, if touches_next { " " } else { "" });
        Substitution { range: outer, piece }
    }

    /// The expressions that are uses of the local that `binder` binds, in the order written.
    pub fn uses_of(&self, binder: IdentId) -> Vec<ExprId> {
        let view = self.view;
        let is_use = |expr: &Expr| matches!(*expr, Expr::Name(it) if view.resolved.meaning(it) == Meaning::Local(binder));
        let mut uses: Vec<ExprId> =
            view.body.exprs.iter().filter(|(_, expr)| is_use(expr)).map(|(id, _)| id).collect();
        uses.sort_by_key(|&expr| view.map.expr(expr).start());
        uses
    }

    /// Whether only a name without a qualifier can stand where `expr` does.
    pub fn must_be_bare(&self, expr: ExprId) -> bool {
        match self.parent(expr).map(|parent| &self.view.body[parent]) {
            Some(Expr::Update { record, .. }) => *record == expr,
            Some(Expr::Apply { function, form: Form::Infix, .. }) => *function == expr,
            _ => false,
        }
    }
}

fn fixity_of(view: &View<'_>, definition: hir::Definition) -> Option<Fixity> {
    let item = &analysis::resolved(view.db, definition.item()).item;
    item.body[item.as_value()?.binding].fixity
}

/// The fixity of the library's operator of this name, unless the item sees another in its place.
pub(crate) fn library_fixity(view: &View<'_>, operator: &str) -> Option<Fixity> {
    let ident = hir::Ident { name: hir::Name::new(operator), qualifier: None, role: Role::Value };
    let definition = view.scope().lookup(ident).definition()?;
    let is_hidden = crate::symbol::is_own(view.db, definition.item().file)
        || view
            .body
            .idents
            .values()
            .any(|it| it.name == ident.name && it.role == Role::DeclaresValue);
    fixity_of(view, definition).filter(|_| !is_hidden)
}

/// Whether `whole` has nothing but blanks and parentheses besides `parts`, which are in order.
pub(crate) fn is_only_punctuation(text: &str, whole: TextRange, parts: &[TextRange]) -> bool {
    let starts = [whole.start()].into_iter().chain(parts.iter().map(|part| part.end()));
    let ends = parts.iter().map(|part| part.start()).chain([whole.end()]);
    starts.zip(ends).all(|(start, end)| {
        let gap = text.get(start.into()..end.into());
        gap.is_some_and(|gap| gap.chars().all(|it| it.is_whitespace() || matches!(it, '(' | ')')))
    })
}
