//! Records as rows: known fields, and perhaps a variable for the rest.

use hir::{Definition, IdentId, ItemId, Name};

use super::unify::Outcome;
use super::{Field, GROUND, MAX_TYPE_SIZE, Mismatch, Node, Span, Table, Ty};

/// Where a record type got one of its labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FieldOrigin {
    Written(ItemId, IdentId),
    /// One of the fields in the inferred type of a definition.
    Inferred(Definition, u32),
}

impl FieldOrigin {
    pub(super) fn written(item: ItemId, ident: u32) -> Self {
        FieldOrigin::Written(item, IdentId::from_raw(ident.into()))
    }
}

/// Which occurrences of one label inference has shown to be the same field.
pub struct FieldLinks {
    label: Name,
    /// A `Field`'s origin counts from 1 in this list; 0 is any other label's.
    origins: Vec<FieldOrigin>,
    pub same: Vec<(FieldOrigin, FieldOrigin)>,
}

impl FieldLinks {
    pub(crate) fn of(label: Name) -> Self {
        FieldLinks { label, origins: Vec::new(), same: Vec::new() }
    }
}

/// What following a record's fields and rests leads to.
enum Search {
    Found(Field),
    /// The variable that stands for the unknown fields.
    Open(Ty),
    Absent,
}

impl Table<'_> {
    /// Of fields with one label, the first counts.
    pub(crate) fn record(&mut self, mut fields: Vec<Field>, rest: Option<Ty>) -> Ty {
        sort(&mut fields);
        self.sorted_record(&fields, rest)
    }

    pub(super) fn sorted_record(&mut self, fields: &[Field], rest: Option<Ty>) -> Ty {
        self.steps += fields.len();
        let level = self.highest_level(fields.iter().map(|field| field.ty).chain(rest));
        let fields = Span::append(&mut self.fields, fields.iter().copied());
        self.add(Node::Record { fields, rest }, level)
    }

    /// All of a record's known fields, sorted, and what stands for the others.
    pub(crate) fn flatten(&mut self, record: Ty, opens_aliases: bool) -> (Vec<Field>, Option<Ty>) {
        let (mut all, mut next, mut layers) = (Vec::new(), Some(record), 0);
        while let Some(ty) = next.filter(|_| layers < MAX_TYPE_SIZE) {
            let ty = if opens_aliases { self.head(ty) } else { self.find(ty) };
            next = Some(ty);
            let Node::Record { fields, rest } = self.node(ty) else { break };
            all.extend_from_slice(&self.fields[fields.range()]);
            (next, layers) = (rest, layers + 1);
        }
        if layers > 1 {
            sort(&mut all);
        }
        self.steps += all.len();
        (all, next)
    }

    /// The labels and types of the fields that `record` is known to have.
    pub fn fields_of(&mut self, record: Ty) -> Vec<(Name, Ty)> {
        self.flatten(record, true).0.into_iter().map(|field| (field.name, field.ty)).collect()
    }

    /// What to unify to make `record` have the field `wanted`. It is far less than the two whole
    /// records when the field is known, or when it is new to an open record.
    pub(crate) fn locate_field(&mut self, record: Ty, wanted: Field) -> Result<Ty, (Ty, Ty)> {
        let part = match self.search(record, wanted.name) {
            Search::Found(field) => {
                self.link_origins(field.origin, wanted.origin);
                return Ok(field.ty);
            }
            Search::Open(rest) => rest,
            Search::Absent => record,
        };
        Err((self.any_record_with(wanted), part))
    }

    pub(crate) fn any_record_with(&mut self, field: Field) -> Ty {
        let rest = self.fresh();
        self.unshared_rests.insert(rest);
        self.sorted_record(&[field], Some(rest))
    }

    /// Unifies a record that only asks for one field with `other`, by becoming `other`. Its rest
    /// is seen nowhere else, so the copy of all the other fields that it stands for is spared.
    /// Returns the two types of the field, which remain to be unified.
    pub(super) fn meet_demand(&mut self, demand: Ty, other: Ty) -> Option<(Ty, Ty)> {
        let Node::Record { fields, rest: Some(rest) } = self.node(demand) else { return None };
        if !matches!(self.node(rest), Node::Variable { class: None, .. })
            || !self.unshared_rests.contains(&rest)
        {
            return None;
        }
        let wanted = self.fields[fields.range().start];
        self.walk += 1;
        self.lower_levels(other, demand, self.cells[rest.index()].level).ok()?;
        let own = match self.search(other, wanted.name) {
            Search::Found(field) => field,
            Search::Open(open) if open != self.head(other) => {
                let field = Field { ty: self.fresh(), ..wanted };
                let grown = self.any_record_with(field);
                self.equate(open, grown, 0).ok().map(|()| field)?
            }
            _ => return None,
        };
        self.link_origins(own.origin, wanted.origin);
        self.set(demand, Node::Link(other), self.cells[other.index()].level);
        Some((wanted.ty, own.ty))
    }

    pub(crate) fn known_field(&mut self, record: Ty, name: Name) -> Option<Ty> {
        let record = self.head(record);
        if let Search::Found(field) = self.search(record, name) { Some(field.ty) } else { None }
    }

    fn search(&mut self, mut record: Ty, name: Name) -> Search {
        for _ in 0..MAX_TYPE_SIZE {
            record = self.find(record);
            if let Node::Alias { item, arguments, expansion: None } = self.node(record)
                && let Some(field) = self.expand_field(item, arguments, name)
            {
                return Search::Found(field);
            }
            record = self.head(record);
            self.absorb_rest(record);
            let (fields, rest) = match self.node(record) {
                Node::Record { fields, rest } => (&self.fields[fields.range()], rest),
                Node::Variable { class: None, .. } => return Search::Open(record),
                _ => break,
            };
            match (fields.binary_search_by_key(&name, |field| field.name), rest) {
                (Ok(at), _) => return Search::Found(fields[at]),
                (_, Some(rest)) => record = rest,
                (_, None) => break,
            }
        }
        Search::Absent
    }

    /// Whether these are many fields without a variable, which no walk need visit again.
    pub(super) fn has_ground_fields(&mut self, fields: Span) -> bool {
        const MANY: u32 = 16;
        if fields.len < MANY || self.ground_fields.contains(&fields.start) {
            return fields.len >= MANY;
        }
        let are_ground = fields.range().all(|at| {
            let ty = self.find(self.fields[at].ty);
            self.cells[ty.index()].level == GROUND
        });
        are_ground && self.ground_fields.insert(fields.start)
    }

    /// Merges a rest that is as long as the record itself into it, which keeps a record that
    /// grows one field at a time to a logarithmic number of layers.
    fn absorb_rest(&mut self, record: Ty) {
        if let Node::Record { fields: own, rest: Some(rest) } = self.node(record)
            && let rest = self.find(rest)
            && let Node::Record { fields: more, rest } = self.node(rest)
            && more.len >= own.len
        {
            rest.inspect(|rest| _ = self.unshared_rests.remove(rest));
            let mut all = [&self.fields[own.range()], &self.fields[more.range()]].concat();
            sort(&mut all);
            let fields = Span::append(&mut self.fields, all);
            self.set(record, Node::Record { fields, rest }, self.cells[record.index()].level);
        }
    }

    pub(super) fn equate_records(&mut self, expected: Ty, found: Ty, depth: usize) -> Outcome {
        let ((fields_a, rest_a), (fields_b, rest_b)) =
            (self.flatten(expected, true), self.flatten(found, true));
        [rest_a, rest_b].iter().flatten().for_each(|rest| _ = self.unshared_rests.remove(rest));
        let (shared, only_a, only_b) = compare(&fields_a, &fields_b);
        let class_of = |rest: Option<Ty>| match self.node(rest?) {
            Node::Variable { class, .. } => class,
            _ => None,
        };
        let waiting = [class_of(rest_a), class_of(rest_b)];
        let is_flexible = |rest: Option<Ty>| {
            rest_a != rest_b
                && rest.is_some_and(|rest| {
                    matches!(self.node(rest), Node::Variable { .. } | Node::Error)
                })
        };
        if !(only_a.is_empty() || is_flexible(rest_b))
            || !(only_b.is_empty() || is_flexible(rest_a))
        {
            return Err(Mismatch::Fields(expected, found));
        }

        // Each rest is what only the other record has, and then a rest that they share.
        let common = match (only_a.is_empty(), only_b.is_empty()) {
            (true, true) => rest_a.filter(|_| rest_b.is_some()),
            (true, false) => rest_b,
            (false, true) => rest_a,
            (false, false) => Some(self.fresh()),
        };
        for (rest, lacking) in [(rest_a, only_b), (rest_b, only_a)] {
            let Some(rest) = rest else { continue };
            let wanted = common
                .filter(|_| lacking.is_empty())
                .unwrap_or_else(|| self.sorted_record(&lacking, common));
            self.equate(rest, wanted, depth).map_err(|mismatch| match mismatch {
                Mismatch::Shape(..) => Mismatch::Fields(expected, found),
                other => other,
            })?;
        }
        for (a, b) in shared {
            self.link_origins(a.origin, b.origin);
            self.equate(a.ty, b.ty, depth)?;
        }
        waiting.into_iter().flatten().try_for_each(|class| self.require(class, expected))
    }

    /// The number by which a field with this label remembers its origin.
    pub(crate) fn origin(&mut self, label: Name, origin: FieldOrigin) -> u32 {
        let Some(links) = self.links.as_mut().filter(|links| links.label == label) else {
            return 0;
        };
        links.origins.push(origin);
        links.origins.len() as u32
    }

    pub(super) fn link_origins(&mut self, a: u32, b: u32) {
        if let Some(links) = self.links.as_mut().filter(|_| a != 0 && b != 0) {
            links.same.push((links.origins[a as usize - 1], links.origins[b as usize - 1]));
        }
    }

    /// The origins of the linked label in the records that also have a field `other`.
    pub fn origins_beside(&mut self, other: Name) -> Vec<FieldOrigin> {
        let records = (0..self.cells.len() as u32)
            .map(Ty)
            .filter(|&ty| matches!(self.node(ty), Node::Record { .. } | Node::Alias { .. }));
        let mut found = Vec::new();
        for record in records.collect::<Vec<_>>() {
            let (fields, _) = self.flatten(record, true);
            if let Some(links) =
                self.links.as_ref().filter(|_| fields.iter().any(|field| field.name == other))
            {
                found.extend(
                    fields
                        .iter()
                        .filter(|f| f.origin != 0)
                        .map(|f| links.origins[f.origin as usize - 1]),
                );
            }
        }
        found
    }
}

fn sort(fields: &mut Vec<Field>) {
    fields.sort_by_key(|field| field.name);
    fields.dedup_by_key(|field| field.name);
}

/// The fields that both have, those only in `a`, and those only in `b`.
pub(crate) fn compare(a: &[Field], b: &[Field]) -> (Vec<(Field, Field)>, Vec<Field>, Vec<Field>) {
    let (mut shared, mut only_a, mut only_b) = (Vec::new(), Vec::new(), Vec::new());
    let mut others = b.iter().copied().peekable();
    for &field in a {
        only_b.extend(std::iter::from_fn(|| others.next_if(|other| other.name < field.name)));
        match others.next_if(|other| other.name == field.name) {
            Some(other) => shared.push((field, other)),
            None => only_a.push(field),
        }
    }
    only_b.extend(others);
    (shared, only_a, only_b)
}
