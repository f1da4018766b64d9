//! Algorithm J over one group of top-level definitions.

mod binding;
mod expr;
mod pattern;

use hir::{
    BindingId, Body, Code, Definition, ExprId, IdentId, ItemId, Name, PatId, Problem, Resolved,
    Rules, Site, TypeId, index,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::declarations::{Purpose, Reader};
use crate::show::{Explanation, explain};
use crate::trace::{Recorder, Trace};
use crate::types::{Field, Mismatch};
use crate::{Environment, FieldLinks, FieldOrigin, Printer, Scheme, Table, Ty};

/// The most clashes that are reported for one group.
pub(crate) const MOST_EXPLAINED: usize = 50;

/// A site in one of the group's members.
pub(crate) type Place = (usize, Site);

/// Ways to run the same inference for other answers. None costs anything when it is off.
#[derive(Clone, Default)]
pub struct Options {
    /// Records the derivation of this expression, or with none given of the whole item.
    pub(crate) derive: Option<(ItemId, Option<ExprId>)>,
    /// Records which occurrences of this label are the same field.
    pub(crate) link_label: Option<Name>,
    /// Leaves these out, as if holes stood there.
    pub(crate) holes: FxHashSet<Place>,
    /// Infers this, but lets its surroundings see a hole, so that the two types can be compared.
    pub(crate) cut: Option<Place>,
    /// Takes the types of definitions with mistakes for unknown.
    pub(crate) ignores_doubtful: bool,
    /// Skips all that follows a clash at this place, or this many clashes anywhere.
    pub(crate) stops_at: Option<(Place, Cause)>,
    pub(crate) stops_after: Option<usize>,
    /// Puts clashes into words.
    pub(crate) explains: bool,
}

impl Options {
    pub fn deriving(item: ItemId, expr: Option<ExprId>) -> Self {
        Options { derive: Some((item, expr)), ..Options::default() }
    }

    pub fn linking(label: Name) -> Self {
        Options { link_label: Some(label), ..Options::default() }
    }
}

/// Why a type was wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Argument {
        call: ExprId,
        position: usize,
    },
    /// To be a function, after taking `taken` arguments.
    Callee {
        call: ExprId,
        taken: usize,
    },
    Condition,
    Branch,
    BranchWithoutElse,
    Element,
    Annotation(TypeId),
    /// To agree with the uses of the definition inside itself.
    Recursion(BindingId),
    Pattern,
    Field(IdentId),
    FieldValue(IdentId),
    JoinedPath,
}

#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    pub ty: Ty,
    pub cause: Cause,
}

/// A unification that failed.
pub(crate) struct Clash {
    pub place: Place,
    pub cause: Cause,
    pub explanation: Option<Explanation>,
}

/// The two sides of [`Options::cut`].
#[derive(Clone, Copy)]
pub(crate) struct Cut {
    pub expected: Ty,
    pub found: Ty,
    pub cause: Option<Cause>,
}

/// What inference found for one member.
struct MemberTypes {
    exprs: Vec<Ty>,
    pats: Vec<Ty>,
    /// For a binder its type, and for a label that of its record.
    idents: Vec<Ty>,
    /// The variables that each `let`-bound name quantifies.
    quantified: FxHashMap<IdentId, Vec<Ty>>,
    type_variables: FxHashMap<IdentId, Ty>,
}

pub struct Inference<'a> {
    pub table: Table<'a>,
    pub members: &'a [&'a Resolved],
    rules: &'static Rules,
    options: Options,
    /// The member being checked.
    current: usize,
    member_of: FxHashMap<ItemId, usize>,
    types: Vec<MemberTypes>,
    recorder: Option<Recorder>,
    pub(crate) clashes: Vec<Clash>,
    /// The mistakes that are not clashes, each with its member.
    pub(crate) problems: Vec<(usize, Problem)>,
    pub(crate) cut: Option<Cut>,
    has_stopped: bool,
    pub(crate) used_doubtful: bool,
    pub(crate) used_too_large: bool,
}

impl<'a> Inference<'a> {
    /// Infers definitions that need each other's types. All others are asked of `env`.
    pub fn run(env: &'a dyn Environment, members: &'a [&'a Resolved], options: Options) -> Self {
        let mut table = Table::new(env);
        table.links = options.link_label.map(FieldLinks::of);
        let types = members.iter().map(|member| MemberTypes {
            exprs: vec![Ty::ERROR; member.body().exprs.len()],
            pats: vec![Ty::ERROR; member.body().pats.len()],
            idents: vec![Ty::ERROR; member.body().idents.len()],
            quantified: FxHashMap::default(),
            type_variables: FxHashMap::default(),
        });
        let mut inference = Inference {
            table,
            members,
            rules: env.language().rules(),
            recorder: options.derive.map(|focus| Recorder::new(env, focus)),
            options,
            current: 0,
            member_of: members.iter().enumerate().map(|(at, member)| (member.id, at)).collect(),
            types: types.collect(),
            clashes: Vec::new(),
            problems: Vec::new(),
            cut: None,
            has_stopped: false,
            used_doubtful: false,
            used_too_large: false,
        };
        let values = members
            .iter()
            .enumerate()
            .filter_map(|(at, member)| Some((at, member.item.as_value()?)));
        let bindings: Vec<_> = values.clone().map(|(at, value)| (at, value.binding)).collect();
        let uses_itself =
            |member: &Resolved| member.uses().any(|(_, used)| used.item() == member.id);
        inference.bindings(
            &bindings,
            members.len() > 1 || members.iter().any(|member| uses_itself(member)),
        );
        if let Some(&(at, binding)) = bindings.first().filter(|_| inference.table.is_overfull) {
            inference.current = at;
            inference.too_large(Site::Pat(members[at].body()[binding].pattern));
        }
        inference
    }

    // The answers.

    fn types_of(&self, item: ItemId) -> &MemberTypes {
        &self.types[self.member_of[&item]]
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
        let (types, member) = (self.types_of(item), self.members[self.member_of[&item]]);
        let names = member.item.as_value().into_iter().flat_map(|value| value.names.iter());
        let all: Vec<Ty> = names
            .map(|&name| types.idents[index(name)])
            .chain(types.pats.iter().chain(&types.exprs).copied())
            .collect();
        let mut printer = Printer::new(self.table.env);
        printer.name_variables(&mut self.table, all);
        printer
    }

    /// The schemes of the names that `item` defines.
    pub fn schemes(&mut self, item: ItemId) -> Vec<Scheme> {
        let names = self.members[self.member_of[&item]]
            .item
            .as_value()
            .map_or(&[][..], |value| &value.names);
        let export = |(position, &name)| {
            let ty = self.ident_type(item, name);
            self.table.export(ty, &[], Definition::Value(item, position), false)
        };
        (0..).zip(names).map(export).collect()
    }

    pub fn field_links(&self) -> &[(FieldOrigin, FieldOrigin)] {
        self.table.links.as_ref().map_or(&[], |links| &links.same)
    }

    pub fn into_trace(mut self) -> Option<Trace> {
        let recorder = self.recorder.take()?;
        Some(recorder.finish(&mut self.table))
    }

    // What the rules share.

    fn member(&self) -> &'a Resolved {
        self.members[self.current]
    }

    fn body(&self) -> &'a Body {
        self.member().body()
    }

    fn own(&mut self) -> &mut MemberTypes {
        &mut self.types[self.current]
    }

    fn is_hole(&self, site: Site) -> bool {
        !self.options.holes.is_empty() && self.options.holes.contains(&(self.current, site))
    }

    fn is_cut(&self, site: Site) -> bool {
        self.options.cut == Some((self.current, site))
    }

    /// Tells the recorder, if there is one.
    fn record(&mut self, event: impl FnOnce(&mut Recorder, &mut Table<'a>)) {
        if let Some(recorder) = &mut self.recorder {
            event(recorder, &mut self.table);
        }
    }

    fn fresh(&mut self, purpose: &'static str) -> Ty {
        let ty = self.table.fresh();
        self.record(|recorder, table| recorder.fresh(table, ty, purpose));
        ty
    }

    fn read(&mut self, written: TypeId, purpose: Purpose) -> Ty {
        let (item, bound) = (self.member(), &mut self.types[self.current].type_variables);
        Reader { table: &mut self.table, item, bound, purpose }.read(written)
    }

    fn field(&mut self, label: IdentId, ty: Ty) -> Field {
        let name = self.body()[label].name;
        Field {
            name,
            ty,
            origin: self.table.origin(name, FieldOrigin::Written(self.member().id, label)),
        }
    }

    /// A record with these fields, noted as the type of each label.
    fn record_type(&mut self, fields: Vec<(IdentId, Ty)>, rest: Option<Ty>) -> Ty {
        let typed = fields.iter().map(|&(label, ty)| self.field(label, ty)).collect();
        let record = self.table.record(typed, rest);
        fields.iter().for_each(|&(label, _)| self.own().idents[index(label)] = record);
        record
    }

    /// The type of the field `label` of `record`, which is at `site`.
    fn field_of(&mut self, record: Ty, label: IdentId, site: Site) -> Ty {
        self.own().idents[index(label)] = record;
        let ty = self.table.fresh();
        let field = self.field(label, ty);
        self.table.locate_field(record, field).unwrap_or_else(|(expected, found)| {
            let fits = self.unify(Wanted { ty: expected, cause: Cause::Field(label) }, found, site);
            if fits && self.table.head(record) != Ty::ERROR { ty } else { Ty::ERROR }
        })
    }

    /// Unifies, or notes a clash at `site` and carries on.
    fn unify(&mut self, wanted: Wanted, found: Ty, site: Site) -> bool {
        self.record(|recorder, table| recorder.begin_unification(table, wanted.ty, found, site));
        let explains = self.options.explains && self.clashes.len() < MOST_EXPLAINED;
        let Err(mismatch) = self.table.unify(wanted.ty, found, |_, mismatch| mismatch) else {
            self.record(Recorder::unified);
            return true;
        };
        if let Mismatch::TooLarge = mismatch {
            self.too_large(site);
            return false;
        }
        let explanation = explains.then(|| explain(&mut self.table, wanted.ty, found)).flatten();
        self.record(|recorder, table| recorder.failed(table, wanted.ty, found));
        self.has_stopped |= self.options.stops_at == Some(((self.current, site), wanted.cause))
            || self.options.stops_after == Some(self.clashes.len() + 1);
        self.clashes.push(Clash { place: (self.current, site), cause: wanted.cause, explanation });
        false
    }

    fn too_large(&mut self, site: Site) {
        if !std::mem::replace(&mut self.used_too_large, true) {
            self.problems.push((self.current, too_large(site)));
        }
    }
}

pub(crate) fn too_large(site: Site) -> Problem {
    let (size, depth) = (crate::MAX_TYPE_SIZE, crate::MAX_TYPE_DEPTH);
    let message =
        format!("this type is too large to infer: the limits are {size} parts and {depth} levels");
    Problem::new(Code::TypeTooLarge, site, message)
}
