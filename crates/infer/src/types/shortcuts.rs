//! Fast paths. None changes which types unify, so a first reading can skip this file.
//!
//! Each keeps one kind of program from taking quadratic or exponential time:
//!
//! | Program | Shortcut |
//! | --- | --- |
//! | Types that double at each `let` | A long unification remembers the pairs that it has met |
//! | Many reads of one large record | Only the field that is read is copied and unified |
//! | A record learned one field at a time | Its layers are merged as a binary counter carries |
//! | A large record without variables | The occurs check visits its fields once |
//! | Many requests of one large record | What is inside it is noted, so a new request is known not to be |

use hir::{ClassId, Name};
use rustc_hash::FxHashSet;

use super::levels::Level;
use super::rows::{Lookup, sort_by_label};
use super::{Equation, Field, GROUND, MAX_TYPE_SIZE, Node, Span, Table, Ty, Types};

/// A unification of fewer steps does not pay for remembering them.
const SHORT_UNIFICATION: usize = 64;
const LONGEST_UNIFICATION: usize = 20 * MAX_TYPE_SIZE;
const MANY_FIELDS: u32 = 16;

#[derive(Default)]
pub(super) struct Shortcuts {
    /// Whether a field is read by unifying whole records, so that a derivation can show all that
    /// this binds.
    pub unifies_whole_records: bool,
    steps_in_unification: usize,
    /// What the current unification has done, or is doing.
    goals: FxHashSet<Goal>,
    /// The variables that are the rest of one record of one field, and are in no other type.
    unshared_rests: FxHashSet<Ty>,
    /// The starts of long runs of fields that hold no variable.
    ground_fields: FxHashSet<u32>,
    /// Some large records. All that is inside a member is a member too.
    inside_large_records: FxHashSet<Ty>,
}

#[derive(PartialEq, Eq, Hash)]
enum Goal {
    Equal(Ty, Ty),
    InClass(Ty, ClassId),
}

/// The type of a field, or how to get it.
pub(crate) enum FieldAccess {
    Known(Ty),
    /// The record has the field once these are unified.
    Requires(Equation),
}

impl Shortcuts {
    pub fn begin_unification(&mut self) {
        self.steps_in_unification = 0;
        if !self.goals.is_empty() {
            self.goals = FxHashSet::default();
        }
    }

    pub fn has_run_too_long(&self) -> bool {
        self.steps_in_unification > LONGEST_UNIFICATION
    }

    /// Undoing a unification may bring variables and other parts back into them.
    pub fn forget_large_records(&mut self) {
        if !self.inside_large_records.is_empty() {
            self.inside_large_records = FxHashSet::default();
        }
        if !self.ground_fields.is_empty() {
            self.ground_fields = FxHashSet::default();
        }
    }

    pub fn note_unshared(&mut self, rest: Ty) {
        if !self.unifies_whole_records {
            self.unshared_rests.insert(rest);
        }
    }

    pub fn note_shared(&mut self, rest: Option<Ty>) {
        if let Some(rest) = rest {
            self.unshared_rests.remove(&rest);
        }
    }
}

impl Table<'_> {
    // Shared types.

    pub(super) fn has_equated(&mut self, expected: Ty, found: Ty) -> bool {
        self.has_met(Goal::Equal(expected, found))
    }

    pub(super) fn has_constrained(&mut self, ty: Ty, class: ClassId) -> bool {
        self.has_met(Goal::InClass(ty, class))
    }

    fn has_met(&mut self, goal: Goal) -> bool {
        self.steps += 1;
        let shortcuts = &mut self.shortcuts;
        shortcuts.steps_in_unification += 1;
        shortcuts.steps_in_unification > SHORT_UNIFICATION && !shortcuts.goals.insert(goal)
    }

    // One field of a large record.

    pub(crate) fn unify_whole_records(&mut self) {
        self.shortcuts.unifies_whole_records = true;
    }

    /// Stands for unifying `record` with `{ r | wanted }`, which would copy all its other fields
    /// into `r`.
    pub(crate) fn access_field(&mut self, record: Ty, wanted: Field) -> FieldAccess {
        let found = match self.look_up(record, wanted.name) {
            _ if self.shortcuts.unifies_whole_records => record,
            Lookup::Found(field) => {
                self.link_origins(field.origin, wanted.origin);
                return FieldAccess::Known(field.ty);
            }
            Lookup::Open(rest) => rest,
            Lookup::Absent => record,
        };
        FieldAccess::Requires(Equation { expected: self.any_record_with(wanted), found })
    }

    pub(super) fn field_of_folded_alias(&mut self, ty: Ty, label: Name) -> Option<Field> {
        let Node::Alias { item, arguments, expansion: None } = self.node(ty) else { return None };
        self.expand_field(item, arguments, label)
    }

    /// If one of two records only asks for one field, as the parameter of `.name` does, makes it
    /// the other. Returns the two types of that field, which remain to be unified.
    pub(super) fn reduce_to_one_field(&mut self, expected: Ty, found: Ty) -> Option<Equation> {
        if let Some(field) = self.grant_request(expected, found) {
            return Some(field);
        }
        let reversed = self.grant_request(found, expected)?;
        Some(Equation { expected: reversed.found, found: reversed.expected })
    }

    /// The rest of `request` is seen nowhere else, so it need never be given a value.
    fn grant_request(&mut self, request: Ty, record: Ty) -> Option<Equation> {
        let Node::Record { fields, rest: Some(rest) } = self.node(request) else { return None };
        let is_request = matches!(self.node(rest), Node::Variable { class: None, .. })
            && self.shortcuts.unshared_rests.contains(&rest);
        if !is_request || !matches!(self.node(record), Node::Record { .. } | Node::Alias { .. }) {
            return None;
        }
        let wanted = self.fields[fields.range().start];
        self.check_request(request, record, self.level_of(rest))?;
        let granted = match self.look_up(record, wanted.name) {
            Lookup::Found(field) => field,
            Lookup::Open(open) if open != self.head(record) => {
                let field = Field { ty: self.fresh(), ..wanted };
                let grown = self.any_record_with(field);
                self.equate(open, grown, 0).ok()?;
                field
            }
            _ => return None,
        };
        self.link_origins(granted.origin, wanted.origin);
        self.link(request, record);
        Some(Equation { expected: wanted.ty, found: granted.ty })
    }

    /// The occurs check, unless it is known that it would find nothing and lower nothing.
    fn check_request(&mut self, request: Ty, record: Ty, level: Level) -> Option<()> {
        let inside = &self.shortcuts.inside_large_records;
        if inside.contains(&record) && !inside.contains(&request) && self.level_of(record) <= level
        {
            return Some(());
        }
        let before = self.steps;
        self.occurs_check(request, record, level).ok()?;
        if self.steps - before > SHORT_UNIFICATION {
            self.note_inside_large_record(record);
        }
        Some(())
    }

    /// To be told of every change to a cell.
    pub(super) fn follow_change(&mut self, changed: Ty) {
        if !self.shortcuts.inside_large_records.is_empty()
            && self.shortcuts.inside_large_records.remove(&changed)
        {
            self.note_inside_large_record(changed);
        }
    }

    fn note_inside_large_record(&mut self, ty: Ty) {
        let mut pending = vec![ty];
        while let Some(next) = pending.pop() {
            if self.shortcuts.inside_large_records.insert(next) {
                match self.node(next) {
                    Node::Link(target) => pending.push(target),
                    node => pending.extend(self.parts(node)),
                }
            }
        }
    }

    // Many fields.

    /// Merges the next layer of a record into it, if that is at least as long. A record that grows
    /// one field at a time then has a logarithmic number of layers.
    pub(super) fn merge_layers(&mut self, record: Ty) {
        let Node::Record { fields: own, rest: Some(next) } = self.node(record) else { return };
        let next = self.find(next);
        if let Node::Record { fields: more, rest } = self.node(next)
            && more.len >= own.len
        {
            self.shortcuts.note_shared(rest);
            let mut all = [&self.fields[own.range()], &self.fields[more.range()]].concat();
            sort_by_label(&mut all);
            let fields = Span::append(&mut self.fields, all);
            self.replace(record, Node::Record { fields, rest });
        }
    }

    /// The parts of `node`, without a long run of fields that holds no variable.
    pub(super) fn parts_that_may_vary(&mut self, node: Node) -> Types {
        match node {
            Node::Record { fields, rest }
                if fields.len >= MANY_FIELDS && self.are_ground(fields) =>
            {
                rest.into_iter().collect()
            }
            _ => self.parts(node),
        }
    }

    fn are_ground(&mut self, fields: Span) -> bool {
        if self.shortcuts.ground_fields.contains(&fields.start) {
            return true;
        }
        let are_ground = fields.range().all(|at| {
            let ty = self.find(self.fields[at].ty);
            self.level_of(ty) == GROUND
        });
        if are_ground {
            self.shortcuts.ground_fields.insert(fields.start);
        }
        are_ground
    }
}
