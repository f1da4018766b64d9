//! Records as rows: some known fields, and perhaps a variable that stands for the rest.
//!
//! Reading `p.x` says only that `p` is `{ r | x : t }`. To unify two rows, the fields that both
//! have are unified, and each rest is bound to the fields that only the other row has:
//!
//! ```text
//! { r | x : Int }  with  { s | y : Bool }
//!     binds r := { t | y : Bool } and s := { t | x : Int }, for a fresh t
//! ```
//!
//! A closed record has no rest, so it can take no more fields. Binding a rest adds a layer to the
//! record, and [`Table::row`] reads all the layers as one.
//!
//! Invariant: the fields of each layer are sorted by label, so two rows are compared in one merge.
//! If a label is in several layers, the outermost counts.
//!
//! Rows are described by Gaster and Jones in *A polymorphic type system for extensible records and
//! variants* (1996). No language here adds or removes a field, so their "lacks" predicates are not
//! needed.

use hir::{ClassId, Name};

use super::unify::Unified;
use super::{Equation, Field, MAX_TYPE_SIZE, Mismatch, Node, Span, Table, Ty};

/// All the layers of a record.
pub(crate) struct Row {
    /// Sorted by label.
    pub fields: Vec<Field>,
    /// What stands for the other fields. A closed record has none.
    pub rest: Option<Ty>,
}

/// How the labels of two rows differ.
#[derive(Default)]
pub(crate) struct FieldDiff {
    pub shared: Vec<SharedField>,
    pub only_expected: Vec<Field>,
    pub only_found: Vec<Field>,
}

pub(crate) struct SharedField {
    pub expected: Field,
    pub found: Field,
}

impl FieldDiff {
    pub fn of(expected: &Row, found: &Row) -> FieldDiff {
        let shared = Vec::with_capacity(expected.fields.len().min(found.fields.len()));
        let mut diff = FieldDiff { shared, ..FieldDiff::default() };
        let mut others = found.fields.iter().copied().peekable();
        for &field in &expected.fields {
            while let Some(earlier) = others.next_if(|other| other.name < field.name) {
                diff.only_found.push(earlier);
            }
            match others.next_if(|other| other.name == field.name) {
                Some(found) => diff.shared.push(SharedField { expected: field, found }),
                None => diff.only_expected.push(field),
            }
        }
        diff.only_found.extend(others);
        diff
    }
}

/// What looking for a label in a record leads to.
pub(super) enum Lookup {
    Found(Field),
    /// It may yet be in this variable, which stands for the unknown fields.
    Open(Ty),
    Absent,
}

impl Table<'_> {
    /// A record type. If a label is repeated, its first field counts.
    pub(crate) fn record(&mut self, mut fields: Vec<Field>, rest: Option<Ty>) -> Ty {
        sort_by_label(&mut fields);
        self.sorted_record(&fields, rest)
    }

    pub(super) fn sorted_record(&mut self, fields: &[Field], rest: Option<Ty>) -> Ty {
        self.steps += fields.len();
        let level = self.highest_level(fields.iter().map(|field| field.ty).chain(rest));
        let fields = Span::append(&mut self.fields, fields.iter().copied());
        self.add(Node::Record { fields, rest }, level)
    }

    /// `{ r | field }`, for a fresh `r`.
    pub(crate) fn any_record_with(&mut self, field: Field) -> Ty {
        let rest = self.fresh();
        self.shortcuts.note_unshared(rest);
        self.sorted_record(&[field], Some(rest))
    }

    /// The row of a record. What is no record gives no fields, and itself as the rest.
    pub(crate) fn row(&mut self, record: Ty) -> Row {
        self.gather_layers(record, Self::head)
    }

    /// The same, but it stops at an alias.
    pub(crate) fn row_with_folded_rest(&mut self, record: Ty) -> Row {
        self.gather_layers(record, Self::find)
    }

    fn gather_layers(&mut self, record: Ty, resolve: impl Fn(&mut Self, Ty) -> Ty) -> Row {
        let mut row = Row { fields: Vec::new(), rest: Some(record) };
        let mut layers = 0;
        while let Some(layer) = row.rest
            && layers < MAX_TYPE_SIZE
        {
            let layer = resolve(self, layer);
            row.rest = Some(layer);
            let Node::Record { fields, rest } = self.node(layer) else { break };
            row.fields.extend_from_slice(&self.fields[fields.range()]);
            row.rest = rest;
            layers += 1;
        }
        if layers > 1 {
            sort_by_label(&mut row.fields);
        }
        self.steps += row.fields.len();
        row
    }

    /// The labels and types of the fields that `record` is known to have.
    pub fn fields_of(&mut self, record: Ty) -> Vec<(Name, Ty)> {
        self.row(record).fields.into_iter().map(|field| (field.name, field.ty)).collect()
    }

    pub(crate) fn known_field(&mut self, record: Ty, label: Name) -> Option<Ty> {
        let record = self.head(record);
        match self.look_up(record, label) {
            Lookup::Found(field) => Some(field.ty),
            Lookup::Open(_) | Lookup::Absent => None,
        }
    }

    pub(super) fn look_up(&mut self, record: Ty, label: Name) -> Lookup {
        let mut layer = record;
        for _ in 0..MAX_TYPE_SIZE {
            layer = self.find(layer);
            if let Some(field) = self.field_of_folded_alias(layer, label) {
                return Lookup::Found(field);
            }
            layer = self.head(layer);
            self.merge_layers(layer);
            let (fields, rest) = match self.node(layer) {
                Node::Record { fields, rest } => (&self.fields[fields.range()], rest),
                Node::Variable { class: None, .. } => return Lookup::Open(layer),
                _ => break,
            };
            if let Ok(at) = fields.binary_search_by_key(&label, |field| field.name) {
                return Lookup::Found(fields[at]);
            }
            let Some(rest) = rest else { break };
            layer = rest;
        }
        Lookup::Absent
    }

    pub(super) fn equate_records(&mut self, expected: Ty, found: Ty, depth: usize) -> Unified {
        if let Some(field) = self.reduce_to_one_field(expected, found) {
            return self.equate(field.expected, field.found, depth);
        }
        let other_labels = Mismatch::Labels(Equation { expected, found });
        let (left, right) = (self.row(expected), self.row(found));
        self.shortcuts.note_shared(left.rest);
        self.shortcuts.note_shared(right.rest);
        let classes = [self.waiting_class(&left), self.waiting_class(&right)];

        let FieldDiff { shared, only_expected, only_found } = FieldDiff::of(&left, &right);
        // Two rows that share their rest cannot grow: a field added to one would be added to the
        // other.
        let can_grow = |row: &Row| left.rest != right.rest && self.is_extensible(row);
        if (!only_expected.is_empty() && !can_grow(&right))
            || (!only_found.is_empty() && !can_grow(&left))
        {
            return Err(other_labels);
        }

        // Each rest becomes what only the other row has, and then a rest that they share.
        let common_rest = match (only_expected.is_empty(), only_found.is_empty()) {
            (true, true) if right.rest.is_none() => None,
            (true, true) | (false, true) => left.rest,
            (true, false) => right.rest,
            (false, false) => Some(self.fresh()),
        };
        for (rest, lacking) in [(left.rest, only_found), (right.rest, only_expected)] {
            let Some(rest) = rest else { continue };
            let extension = match common_rest {
                Some(common_rest) if lacking.is_empty() => common_rest,
                _ => self.sorted_record(&lacking, common_rest),
            };
            match self.equate(rest, extension, depth) {
                Err(Mismatch::Constructors(_)) => return Err(other_labels),
                unified => unified?,
            }
        }
        for field in shared {
            self.link_origins(field.expected.origin, field.found.origin);
            self.equate(field.expected.ty, field.found.ty, depth)?;
        }
        classes.into_iter().flatten().try_for_each(|class| self.constrain(expected, class))
    }

    fn is_extensible(&self, row: &Row) -> bool {
        row.rest.is_some_and(|rest| matches!(self.node(rest), Node::Variable { .. } | Node::Error))
    }

    /// The class that an open record carries on its rest, until all its fields are known.
    fn waiting_class(&self, row: &Row) -> Option<ClassId> {
        match self.node(row.rest?) {
            Node::Variable { class, .. } => class,
            _ => None,
        }
    }
}

pub(super) fn sort_by_label(fields: &mut Vec<Field>) {
    fields.sort_by_key(|field| field.name);
    fields.dedup_by_key(|field| field.name);
}
