//! Types that outlive a table: those of top-level definitions.

use hir::{Con, Definition, ItemId, Name};
use rustc_hash::FxHashMap;
use syntax::with_stack;

use super::{
    Field, FieldOrigin, MAX_TYPE_DEPTH, MAX_TYPE_SIZE, Node, Row, Span, Table, Ty, Types, parts,
};

/// A type with all its variables quantified. It is a small table of its own in which parts come
/// before wholes, so sharing is kept and equal types give equal schemes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scheme {
    nodes: Vec<Node>,
    arguments: Vec<Ty>,
    fields: Vec<Field>,
    root: Ty,
    owner: Definition,
    source: SchemeSource,
    /// Whether its definition has a mistake, so that a clash with it proves nothing.
    pub is_tainted: bool,
    /// Whether it stands in for a type that passed the limits.
    pub is_too_large: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SchemeSource {
    /// An annotation or a declaration. The origins of its fields are the indexes of their labels.
    Written,
    Inferred,
}

/// An operator that only applies a function: `a -> (a -> b) -> b`, or `(a -> b) -> a -> b`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pipe {
    Forward,
    Backward,
}

impl Scheme {
    pub(crate) fn too_large(owner: Definition) -> Scheme {
        Scheme {
            nodes: vec![Node::Error],
            is_too_large: true,
            ..Scheme::empty(owner, SchemeSource::Inferred)
        }
    }

    fn empty(owner: Definition, source: SchemeSource) -> Scheme {
        Scheme {
            nodes: Vec::new(),
            arguments: Vec::new(),
            fields: Vec::new(),
            root: Ty(0),
            owner,
            source,
            is_tainted: false,
            is_too_large: false,
        }
    }

    // What blame asks of many schemes, and so answers without a table. Aliases stay folded.

    pub(crate) fn is_written(&self) -> bool {
        self.source == SchemeSource::Written
    }

    pub(crate) fn has_error(&self) -> bool {
        self.nodes.contains(&Node::Error)
    }

    /// Its parameters, and then its result.
    fn spine(&self) -> Types {
        let mut spine = Types::from_slice(&[self.root]);
        while let Some([parameter, result]) = self.arrow(spine[spine.len() - 1]) {
            spine.pop();
            spine.extend([parameter, result]);
        }
        spine
    }

    fn arrow(&self, part: Ty) -> Option<[Ty; 2]> {
        let Node::Apply { con: Con::Function, arguments } = self.nodes[part.index()] else {
            return None;
        };
        self.arguments[arguments.range()].try_into().ok()
    }

    fn is_any_type(&self, part: Ty) -> bool {
        matches!(self.nodes[part.index()], Node::Variable { class: None, .. })
    }

    pub(crate) fn arity(&self) -> usize {
        self.spine().len() - 1
    }

    /// Whether it says something of both its last parameter and its result, as `identity` does not.
    pub(crate) fn is_specific(&self) -> bool {
        !self.spine().iter().rev().take(2).any(|&part| self.is_any_type(part))
    }

    pub(crate) fn as_pipe(&self) -> Option<Pipe> {
        let [first, second, result] = self.spine()[..] else { return None };
        let applies = |function, input| {
            self.is_any_type(input) && self.arrow(function) == Some([input, result])
        };
        if !self.is_any_type(result) {
            None
        } else if applies(second, first) {
            Some(Pipe::Forward)
        } else {
            applies(first, second).then_some(Pipe::Backward)
        }
    }

    /// Whether one of its parameters is like `Decoder (a -> b)`.
    pub(crate) fn takes_wrapped_function(&self) -> bool {
        let wraps_function = |&part: &Ty| {
            let inside = self.parts(self.nodes[part.index()]);
            self.arrow(part).is_none()
                && inside.last().is_some_and(|&last| self.arrow(last).is_some())
        };
        self.spine().iter().rev().skip(1).any(wraps_function)
    }

    /// The labels of a written record, in the order in which its constructor takes them.
    pub(crate) fn labels_as_written(&self) -> Vec<Name> {
        let Node::Record { fields, .. } = self.nodes[self.root.index()] else { return Vec::new() };
        let mut fields = self.fields[fields.range()].to_vec();
        fields.sort_by_key(|field| field.origin);
        fields.into_iter().map(|field| field.name).collect()
    }

    fn parts(&self, node: Node) -> Types {
        parts(node, &self.arguments, &self.fields)
    }

    fn origin(&self, field: Field) -> FieldOrigin {
        match self.source {
            SchemeSource::Written => FieldOrigin::written(self.owner.item(), field.origin),
            SchemeSource::Inferred => FieldOrigin::Inferred(self.owner, field.origin),
        }
    }
}

/// A scheme that is being copied out of a table.
struct Export {
    scheme: Scheme,
    copies: FxHashMap<Ty, Exported>,
}

#[derive(Clone, Copy)]
struct Exported {
    /// Its index in the scheme.
    place: Ty,
    depth: u32,
}

impl Table<'_> {
    /// The scheme of `ty`, whose first variables are `parameters`.
    pub(crate) fn export(
        &mut self,
        ty: Ty,
        parameters: &[Ty],
        owner: Definition,
        source: SchemeSource,
    ) -> Scheme {
        let mut export =
            Export { scheme: Scheme::empty(owner, source), copies: FxHashMap::default() };
        for &part in parameters.iter().chain([&ty]) {
            match self.export_part(part, &mut export) {
                Some(exported) => export.scheme.root = exported.place,
                None => return Scheme::too_large(owner),
            }
        }
        export.scheme.nodes.shrink_to_fit();
        export.scheme
    }

    /// The scheme of `ty`, unless there is a variable in it that unification could still bind.
    pub(crate) fn export_if_known(&mut self, ty: Ty, owner: Definition) -> Option<Scheme> {
        let is_known = self.variables(ty).iter().all(|(_, rigid)| rigid.is_some());
        let scheme = is_known.then(|| self.export(ty, &[], owner, SchemeSource::Inferred))?;
        (!scheme.is_too_large).then_some(scheme)
    }

    /// `None` once the scheme passes the limits.
    fn export_part(&mut self, ty: Ty, export: &mut Export) -> Option<Exported> {
        let ty = self.find(ty);
        if let Some(&known) = export.copies.get(&ty) {
            return Some(known);
        }
        let mut depth = 0;
        let mut place_of = |table: &mut Self, part| {
            let exported = with_stack(|| table.export_part(part, export))?;
            depth = depth.max(exported.depth + 1);
            Some(exported.place)
        };
        let node = match self.node(ty) {
            Node::Record { .. } => {
                let mut row = self.row_with_folded_rest(ty);
                for field in &mut row.fields {
                    field.ty = place_of(self, field.ty)?;
                }
                if let Some(rest) = &mut row.rest {
                    *rest = place_of(self, *rest)?;
                }
                self.export_row(row, &mut export.scheme)
            }
            node @ (Node::Apply { arguments, .. } | Node::Alias { arguments, .. }) => {
                let parts = self.arguments(arguments).into_iter().map(|part| place_of(self, part));
                let parts = parts.collect::<Option<Types>>()?;
                let arguments = Span::append(&mut export.scheme.arguments, parts);
                match node {
                    Node::Alias { item, .. } => Node::Alias { item, arguments, expansion: None },
                    Node::Apply { con, .. } => Node::Apply { con, arguments },
                    _ => Node::Error,
                }
            }
            Node::Rigid { name, class } => Node::Variable { name: Some(name), class },
            leaf => leaf,
        };
        let exported = Exported { place: Ty(export.scheme.nodes.len() as u32), depth };
        export.scheme.nodes.push(node);
        export.copies.insert(ty, exported);

        let is_within_limits = exported.place.index() < MAX_TYPE_SIZE && depth <= MAX_TYPE_DEPTH;
        // A written type is only as large as its text, so the limit on size does not apply.
        (is_within_limits || export.scheme.source == SchemeSource::Written).then_some(exported)
    }

    fn export_row(&mut self, mut row: Row, scheme: &mut Scheme) -> Node {
        // Counted from 0, so that an edit elsewhere in the definition leaves the scheme equal.
        let mut as_written: Vec<&mut Field> = row.fields.iter_mut().collect();
        as_written.sort_by_key(|field| field.written_order);
        (0..).zip(as_written).for_each(|(order, field)| field.written_order = order);
        if scheme.source == SchemeSource::Inferred {
            for (slot, field) in (scheme.fields.len() as u32..).zip(&mut row.fields) {
                let exported = self.origin(field.name, FieldOrigin::Inferred(scheme.owner, slot));
                self.link_origins(field.origin, exported);
                field.origin = slot;
            }
        }
        Node::Record { fields: Span::append(&mut scheme.fields, row.fields), rest: row.rest }
    }

    /// An instance of `scheme` with fresh variables.
    pub fn import(&mut self, scheme: &Scheme) -> Ty {
        if !self.has_room() {
            return Ty::ERROR;
        }
        let mut copies = smallvec::SmallVec::<[Ty; 32]>::with_capacity(scheme.nodes.len());
        for &node in &scheme.nodes {
            let mut parts = scheme.parts(node);
            parts.iter_mut().for_each(|part| *part = copies[part.index()]);
            copies.push(self.import_node(scheme, node, &parts));
        }
        copies[scheme.root.index()]
    }

    /// An instance of `scheme` that equals only itself: others may be tested for being as general.
    pub fn import_rigid(&mut self, scheme: &Scheme) -> Ty {
        let ty = self.import(scheme);
        for (variable, _) in self.variables(ty) {
            if let Node::Variable { name, class } = self.node(variable) {
                self.cells[variable.index()].node =
                    Node::Rigid { name: name.unwrap_or(Name::new("a")), class };
            }
        }
        ty
    }

    fn import_node(&mut self, scheme: &Scheme, node: Node, parts: &[Ty]) -> Ty {
        self.rebuild(node, parts, |table, at| table.import_field(scheme, scheme.fields[at]))
    }

    fn import_field(&mut self, scheme: &Scheme, field: Field) -> Field {
        Field { origin: self.origin(field.name, scheme.origin(field)), ..field }
    }

    /// The body of an alias, one level deep: the aliases inside it stay folded.
    pub(super) fn expand(&mut self, alias: ItemId, arguments: Span) -> Ty {
        match &self.env.type_schemes(alias).alias {
            Some(body) if self.has_room() => {
                self.substitute(body, body.root, &self.arguments(arguments))
            }
            _ => Ty::ERROR,
        }
    }

    /// One field of a record alias. Large records make it worth not copying the others.
    pub(super) fn expand_field(
        &mut self,
        alias: ItemId,
        arguments: Span,
        name: Name,
    ) -> Option<Field> {
        let body = self.env.type_schemes(alias).alias.as_ref()?;
        let Node::Record { fields, .. } = body.nodes[body.root.index()] else { return None };
        let fields = &body.fields[fields.range()];
        let field = fields[fields.binary_search_by_key(&name, |field| field.name).ok()?];
        let ty = self.substitute(body, field.ty, &self.arguments(arguments));
        Some(Field { ty, ..self.import_field(body, field) })
    }

    /// A written type is a tree, so it is copied without a table of copies.
    fn substitute(&mut self, body: &Scheme, part: Ty, arguments: &[Ty]) -> Ty {
        if let Some(&argument) = arguments.get(part.index()) {
            return argument;
        }
        let node = body.nodes[part.index()];
        let parts = body.parts(node).into_iter();
        let parts: Types =
            with_stack(|| parts.map(|part| self.substitute(body, part, arguments)).collect());
        self.import_node(body, node, &parts)
    }
}
