//! One run of the checker on a group, and the types that it found for every part.

use hir::{Body, Definition, ExprId, IdentId, ItemId, Name, PatId, Resolved, index};
use rustc_hash::FxHashMap;

use crate::check::{Findings, check_group};
use crate::trace::{Focus, Recorder, System, Trace};
use crate::types::SchemeSource;
use crate::{Environment, FieldOrigin, Printer, Scheme, Table, Ty};

/// What a run should find besides types. None costs anything when it is off.
#[derive(Clone, Copy, Default)]
pub struct Options {
    pub(crate) derive: Option<Focus>,
    pub(crate) link_label: Option<Name>,
    /// Takes the types of definitions with mistakes for unknown.
    pub(crate) ignores_tainted: bool,
}

impl Options {
    /// Records the derivation of an expression, or with none given of the whole item.
    pub fn deriving(item: ItemId, expr: Option<ExprId>, system: System) -> Self {
        Options { derive: Some(Focus { item, expr, system }), ..Options::default() }
    }

    /// Records which occurrences of a label are the same field.
    pub fn linking(label: Name) -> Self {
        Options { link_label: Some(label), ..Options::default() }
    }

    pub(crate) fn ignoring_tainted() -> Self {
        Options { ignores_tainted: true, ..Options::default() }
    }
}

/// The types in one member, each table indexed like the arena of its body.
pub(crate) struct MemberTypes {
    pub exprs: Vec<Ty>,
    pub pats: Vec<Ty>,
    /// For a binder its type, and for a label that of its record. This is the textbook's Γ: names
    /// are resolved already, so it needs no scopes.
    pub idents: Vec<Ty>,
    /// The variables that each `let`-bound name quantifies.
    pub quantified: FxHashMap<IdentId, Vec<Ty>>,
    /// The written type variables and local aliases, by their first occurrences.
    pub type_variables: FxHashMap<IdentId, Ty>,
}

impl MemberTypes {
    pub fn unknown(body: &Body) -> Self {
        MemberTypes {
            exprs: vec![Ty::ERROR; body.exprs.len()],
            pats: vec![Ty::ERROR; body.pats.len()],
            idents: vec![Ty::ERROR; body.idents.len()],
            quantified: FxHashMap::default(),
            type_variables: FxHashMap::default(),
        }
    }
}

pub struct Inference<'a> {
    pub table: Table<'a>,
    pub members: &'a [&'a Resolved],
    pub(crate) findings: Findings,
    pub(crate) trace: Option<Trace>,
}

impl<'a> Inference<'a> {
    /// Infers definitions that need each other's types. All others are asked of `env`.
    pub fn run(env: &'a dyn Environment, members: &'a [&'a Resolved], options: Options) -> Self {
        let Some(focus) = options.derive else { return check_group(env, members, options, None) };
        let mut recorder = Recorder::new(focus);
        let mut inference = check_group(env, members, options, Some(&mut recorder));
        inference.trace = Some(recorder.finish(&mut inference.table));
        inference
    }

    fn types_of(&self, item: ItemId) -> &MemberTypes {
        &self.findings.types[self.findings.member_of[&item]]
    }

    fn names_of(&self, item: ItemId) -> &'a [IdentId] {
        let member = self.members[self.findings.member_of[&item]];
        member.item.as_value().map_or(&[], |value| &value.names)
    }

    pub fn expr_type(&self, item: ItemId, expr: ExprId) -> Ty {
        self.types_of(item).exprs[index(expr)]
    }

    pub fn pattern_type(&self, item: ItemId, pattern: PatId) -> Ty {
        self.types_of(item).pats[index(pattern)]
    }

    /// The type of the variable that `ident` binds, or of the record that it is a label of.
    pub fn ident_type(&self, item: ItemId, ident: IdentId) -> Ty {
        self.types_of(item).idents[index(ident)]
    }

    /// The variables in which the name that `binder` binds is polymorphic.
    pub fn quantified(&self, item: ItemId, binder: IdentId) -> &[Ty] {
        self.types_of(item).quantified.get(&binder).map_or(&[], Vec::as_slice)
    }

    /// The type that one more use of a local would have.
    pub fn instance_of(&mut self, item: ItemId, binder: IdentId) -> Ty {
        let quantified = self.quantified(item, binder).to_vec();
        self.table.instantiate_only(self.ident_type(item, binder), &quantified)
    }

    /// A printer that has named the variables of the item's own type, and then those of its parts.
    pub fn printer(&mut self, item: ItemId) -> Printer<'static> {
        let types = self.types_of(item);
        let mut all: Vec<Ty> =
            self.names_of(item).iter().map(|&name| types.idents[index(name)]).collect();
        all.extend(&types.pats);
        all.extend(&types.exprs);
        let mut printer = Printer::new(self.table.env);
        printer.name_variables(&mut self.table, all);
        printer
    }

    /// The schemes of the names that `item` defines.
    pub fn schemes(&mut self, item: ItemId) -> Vec<Scheme> {
        let mut schemes = Vec::new();
        for (position, &name) in (0..).zip(self.names_of(item)) {
            let (ty, owner) = (self.ident_type(item, name), Definition::Value(item, position));
            schemes.push(self.table.export(ty, &[], owner, SchemeSource::Inferred));
        }
        schemes
    }

    /// After a run with [`Options::linking`].
    pub fn field_links(&self) -> &[(FieldOrigin, FieldOrigin)] {
        self.table.links.as_ref().map_or(&[], |links| &links.same)
    }

    /// After a run with [`Options::deriving`].
    pub fn into_trace(self) -> Option<Trace> {
        self.trace
    }
}
