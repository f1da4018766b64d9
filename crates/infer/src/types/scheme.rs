//! Types that outlive a table: those of top-level definitions.

use hir::{Definition, ItemId};
use rustc_hash::FxHashMap;
use syntax::with_stack;

use super::{
    Field, FieldOrigin, MAX_TYPE_DEPTH, MAX_TYPE_SIZE, Node, Span, Table, Ty, Types, parts,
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
    /// Whether it was written in the program. Its fields' origins are then identifiers.
    is_written: bool,
    /// Whether its definition has a mistake, so that a clash with it proves nothing.
    pub is_doubtful: bool,
    /// Whether it stands in for a type that passed the limits.
    pub is_too_large: bool,
}

impl Scheme {
    pub(crate) fn too_large(owner: Definition) -> Scheme {
        Scheme { nodes: vec![Node::Error], is_too_large: true, ..Scheme::empty(owner, false) }
    }

    fn empty(owner: Definition, is_written: bool) -> Scheme {
        let (nodes, arguments, fields) = Default::default();
        Scheme {
            nodes,
            arguments,
            fields,
            root: Ty(0),
            owner,
            is_written,
            is_doubtful: false,
            is_too_large: false,
        }
    }

    pub fn is_polymorphic(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Node::Variable { .. }))
    }

    fn parts(&self, node: Node) -> Types {
        parts(node, &self.arguments, &self.fields)
    }

    fn origin(&self, field: Field) -> FieldOrigin {
        match self.is_written {
            true => FieldOrigin::written(self.owner.item(), field.origin),
            false => FieldOrigin::Inferred(self.owner, field.origin),
        }
    }
}

struct Export {
    scheme: Scheme,
    /// Each exported type's place in the scheme, and its depth.
    places: FxHashMap<Ty, (Ty, u32)>,
}

impl Table<'_> {
    /// The scheme of `ty`, whose first variables are `parameters`. In a written type, the origins
    /// of fields must be the indexes of their labels.
    pub(crate) fn export(
        &mut self,
        ty: Ty,
        parameters: &[Ty],
        owner: Definition,
        is_written: bool,
    ) -> Scheme {
        let mut export =
            Export { scheme: Scheme::empty(owner, is_written), places: FxHashMap::default() };
        for &part in parameters.iter().chain([&ty]) {
            match self.export_part(part, &mut export) {
                Some((place, _)) => export.scheme.root = place,
                None => return Scheme::too_large(owner),
            }
        }
        export.scheme.nodes.shrink_to_fit();
        export.scheme
    }

    fn export_part(&mut self, ty: Ty, export: &mut Export) -> Option<(Ty, u32)> {
        let ty = self.find(ty);
        if let Some(&known) = export.places.get(&ty) {
            return Some(known);
        }
        let mut depth = 0;
        let mut exported = |table: &mut Self, part| {
            let (place, part_depth) = with_stack(|| table.export_part(part, export))?;
            depth = depth.max(part_depth + 1);
            Some(place)
        };
        let node = match self.node(ty) {
            Node::Record { .. } => {
                let (mut fields, rest) = self.flatten(ty, false);
                for field in &mut fields {
                    field.ty = exported(self, field.ty)?;
                }
                let rest = rest.map_or(Some(None), |rest| exported(self, rest).map(Some))?;
                self.export_fields(fields, rest, &mut export.scheme)
            }
            node @ (Node::Apply { arguments, .. } | Node::Alias { arguments, .. }) => {
                let parts = self.arguments(arguments).into_iter().map(|part| exported(self, part));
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
        let place = Ty(export.scheme.nodes.len() as u32);
        export.scheme.nodes.push(node);
        export.places.insert(ty, (place, depth));
        // What was written is no larger than its text.
        let fits =
            export.scheme.is_written || (place.index() < MAX_TYPE_SIZE && depth <= MAX_TYPE_DEPTH);
        fits.then_some((place, depth))
    }

    fn export_fields(
        &mut self,
        mut fields: Vec<Field>,
        rest: Option<Ty>,
        scheme: &mut Scheme,
    ) -> Node {
        if !scheme.is_written {
            for (slot, field) in (scheme.fields.len() as u32..).zip(&mut fields) {
                let exported = self.origin(field.name, FieldOrigin::Inferred(scheme.owner, slot));
                self.link_origins(std::mem::replace(&mut field.origin, slot), exported);
            }
        }
        Node::Record { fields: Span::append(&mut scheme.fields, fields), rest }
    }

    /// An instance of `scheme` with fresh variables.
    pub fn import(&mut self, scheme: &Scheme) -> Ty {
        if !self.has_room() {
            return Ty::ERROR;
        }
        let mut copies = smallvec::SmallVec::<[Ty; 32]>::with_capacity(scheme.nodes.len());
        for &node in &scheme.nodes {
            let parts: Types = scheme.parts(node).iter().map(|part| copies[part.index()]).collect();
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
                    Node::Rigid { name: name.unwrap_or(hir::Name::new("a")), class };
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
        name: hir::Name,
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
