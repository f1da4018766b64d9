//! Where the parts of the core came from. Parts that nobody wrote have empty ranges.

use std::sync::Arc;

use syntax::{SyntaxError, TextRange, TextSize};

use crate::{
    BindingId, Body, Expr, ExprId, Header, IdentId, Item, ItemKind, PatId, Site, TypeId, index,
};

/// A file in the core language.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Lowered {
    /// The header, then the other items in the order written.
    pub items: Vec<Arc<Item>>,
    pub maps: Vec<ItemMap>,
    /// For an item that the rest of the file does not see, the last item that does.
    pub scope_ends: Vec<Option<u32>>,
    pub header_map: HeaderMap,
    pub errors: Vec<SyntaxError>,
}

impl Lowered {
    pub fn header(&self) -> (&Header, &Body) {
        match &self.items[0].kind {
            ItemKind::Header(header) => (header, &self.items[0].body),
            _ => unreachable!("`ModuleBuilder` puts the header first"),
        }
    }

    /// The index of the item around `offset`, or else of the header.
    pub fn item_at(&self, offset: TextSize) -> usize {
        let started = self.maps[1..].partition_point(|map| map.range.start() <= offset);
        if self.maps[started].range.contains_inclusive(offset) { started } else { 0 }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct HeaderMap {
    /// The line that names the module, with its documentation. Imports go below it.
    pub declaration: TextRange,
    pub imports: Vec<TextRange>,
    pub exposed: Vec<ExposedEntry>,
}

/// An entry of an exposing list, with its parentheses or `(..)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExposedEntry {
    pub name: IdentId,
    pub range: TextRange,
}

/// The places of one item's parts in its file. Moving the item changes only `range` and
/// `documentation`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ItemMap {
    pub range: TextRange,
    pub documentation: Option<TextRange>,
    /// From the start of `range`.
    pub places: Arc<Places>,
}

/// A range for each part of a body, indexed like its arenas.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Places {
    pub(crate) exprs: Vec<TextRange>,
    pub(crate) pats: Vec<TextRange>,
    pub(crate) types: Vec<TextRange>,
    /// Without qualifiers.
    pub(crate) idents: Vec<TextRange>,
    pub(crate) bindings: Vec<BindingMap>,
    /// The outermost parentheses around expressions, sorted by expression.
    pub(crate) parentheses: Vec<Parentheses>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Parentheses {
    pub around: ExprId,
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BindingMap {
    /// From the annotation or keyword to the end of the value.
    pub range: TextRange,
    /// The end of the name and parameters.
    pub head_end: TextSize,
}

impl Places {
    pub fn expr(&self, id: ExprId) -> TextRange {
        self.exprs[index(id)]
    }

    /// The expression with the parentheses around it.
    pub fn outer(&self, id: ExprId) -> TextRange {
        let found = self.parentheses.binary_search_by_key(&index(id), |entry| index(entry.around));
        found.map_or(self.expr(id), |at| self.parentheses[at].range)
    }

    pub fn pat(&self, id: PatId) -> TextRange {
        self.pats[index(id)]
    }

    pub fn type_ref(&self, id: TypeId) -> TextRange {
        self.types[index(id)]
    }

    pub fn ident(&self, id: IdentId) -> TextRange {
        self.idents[index(id)]
    }

    pub fn binding(&self, id: BindingId) -> BindingMap {
        self.bindings[index(id)]
    }

    /// The same places, counted from `start`.
    pub(crate) fn counted_from(mut self, start: TextSize) -> Places {
        let plain = [&mut self.exprs, &mut self.pats, &mut self.types, &mut self.idents];
        let ranges =
            plain.into_iter().flatten().chain(self.parentheses.iter_mut().map(|it| &mut it.range));
        ranges.for_each(|range| *range = range.checked_sub(start).unwrap_or_default());
        for BindingMap { range, head_end } in &mut self.bindings {
            *range = range.checked_sub(start).unwrap_or_default();
            *head_end = head_end.checked_sub(start).unwrap_or_default();
        }
        self
    }
}

impl ItemMap {
    pub fn expr(&self, id: ExprId) -> TextRange {
        self.places.expr(id) + self.range.start()
    }

    /// The expression with the parentheses around it.
    pub fn outer(&self, id: ExprId) -> TextRange {
        self.places.outer(id) + self.range.start()
    }

    pub fn pat(&self, id: PatId) -> TextRange {
        self.places.pat(id) + self.range.start()
    }

    pub fn type_ref(&self, id: TypeId) -> TextRange {
        self.places.type_ref(id) + self.range.start()
    }

    pub fn ident(&self, id: IdentId) -> TextRange {
        self.places.ident(id) + self.range.start()
    }

    /// The identifier with its qualifier.
    pub fn qualified(&self, id: IdentId, body: &Body) -> TextRange {
        let name = self.ident(id);
        let qualifier = body[id].qualifier.map_or(0, |qualifier| qualifier.len() as u32 + 1);
        TextRange::new(name.start().checked_sub(qualifier.into()).unwrap_or_default(), name.end())
    }

    pub fn binding(&self, id: BindingId) -> BindingMap {
        let (BindingMap { range, head_end }, start) = (self.places.binding(id), self.range.start());
        BindingMap { range: range + start, head_end: head_end + start }
    }

    pub fn site(&self, site: Site, body: &Body) -> TextRange {
        match site {
            Site::Expr(id) => self.expr(id),
            Site::Pat(id) => self.pat(id),
            Site::Type(id) => self.type_ref(id),
            Site::Ident(id) => self.qualified(id, body),
            Site::Head(id) => match body[id] {
                Expr::Match { subject, .. } => {
                    TextRange::new(self.expr(id).start(), self.outer(subject).end())
                }
                _ => self.expr(id),
            },
        }
    }

    /// Adds the applications that grouping operators made. They follow their operands in `body`.
    pub fn with_grouped_operators(mut self, body: &Body) -> ItemMap {
        let places = Arc::make_mut(&mut self.places);
        for (id, _) in body.exprs.iter().skip(places.exprs.len()) {
            let parts = body.children(id).into_iter().map(|part| places.outer(part));
            places.exprs.push(parts.reduce(TextRange::cover).unwrap_or_default());
        }
        self
    }
}
