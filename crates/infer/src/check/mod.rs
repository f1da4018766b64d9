//! Algorithm J over one group of top-level definitions.
//!
//! The checker walks each definition once. It gives every unknown a fresh type variable, and
//! unifies wherever a typing rule says that two types are equal:
//!
//! ```text
//! \f -> f 1       f : t1                               a parameter gets a variable
//!                 t1 := Int -> t2                      a call needs a function
//!                 (Int -> t2) -> t2, then ∀t2          a definition is generalised
//! ```
//!
//! The rules are in `expr`, `pattern` and `binding`, one for each form. The source is Milner, *A
//! theory of type polymorphism in programming* (1978), with two additions that change no type:
//!
//! - What a context expects is passed down into branches and bodies, so that a clash is noticed at
//!   a small part.
//! - A failed unification is noted as a [`Clash`], and the walk goes on.
//!
//! Invariant: a group is well typed exactly if a run without an observer notes no clash.

mod binding;
mod expr;
mod observer;
mod pattern;

use hir::{
    BindingId, Body, ExprId, IdentId, ItemId, Problem, ProblemKind, Resolved, Site, TypeId,
    TypingRules, index,
};

use self::binding::MemberBinding;
pub(crate) use self::observer::{Event, Observer, Treatment};
use crate::declarations::{Purpose, Reader};
use crate::inference::{Inference, MemberTypes, Options};
use crate::types::{Equation, Field, FieldAccess, Mismatch};
use crate::{Environment, FieldLinks, FieldOrigin, Table, Ty};

/// A site in one of the group's members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub member: usize,
    pub site: Site,
}

/// Why a type was expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// To be a record with this field.
    Field(IdentId),
    FieldValue(IdentId),
    JoinedPath,
}

/// The type that a context expects, and why.
#[derive(Clone, Copy)]
struct Expected {
    ty: Ty,
    cause: Cause,
}

/// A unification that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Clash {
    pub place: Place,
    pub cause: Cause,
}

struct Checker<'a, 'o> {
    table: Table<'a>,
    rules: &'static TypingRules,
    members: &'a [&'a Resolved],
    /// The index of the member being checked.
    current: usize,
    findings: Findings,
    /// Whether to take the types of definitions with mistakes for unknown.
    ignores_tainted: bool,
    observer: Option<&'o mut dyn Observer>,
}

/// What a run has found, besides its table.
#[derive(Default)]
pub(crate) struct Findings {
    pub member_of: rustc_hash::FxHashMap<ItemId, usize>,
    /// One for each member.
    pub types: Vec<MemberTypes>,
    pub clashes: Vec<Clash>,
    /// The mistakes that are not clashes.
    pub problems: Vec<(ItemId, Problem)>,
    pub used_tainted: bool,
    pub used_too_large: bool,
}

/// Infers definitions that need each other's types. All others are asked of `env`.
pub(crate) fn check_group<'a>(
    env: &'a dyn Environment,
    members: &'a [&'a Resolved],
    options: Options,
    observer: Option<&mut dyn Observer>,
) -> Inference<'a> {
    let mut findings = Findings::default();
    let mut bindings = Vec::new();
    for (at, member) in members.iter().enumerate() {
        findings.member_of.insert(member.id, at);
        findings.types.push(MemberTypes::unknown(member.body()));
        if let Some(value) = member.item.as_value() {
            bindings.push(MemberBinding { member: at, id: value.binding });
        }
    }
    let mut table = Table::new(env);
    table.expect_expressions(members.iter().map(|member| member.body().exprs.len()).sum());
    table.links = options.link_label.map(FieldLinks::of);
    let mut checker = Checker {
        table,
        rules: &env.language().rules().typing,
        members,
        current: 0,
        findings,
        ignores_tainted: options.ignores_tainted,
        observer: observer.map(|observer| observer as &mut dyn Observer),
    };

    if checker.follows_textbook() {
        checker.table.unify_whole_records();
    }

    let is_recursive = members.len() > 1 || members.iter().any(|member| uses_itself(member));
    checker.bindings(&bindings, is_recursive);
    if checker.table.is_overfull
        && let Some(first) = bindings.first()
    {
        checker.current = first.member;
        checker.report_too_large(Site::Pat(checker.body()[first.id].pattern));
    }
    checker.table.reopen();
    Inference { table: checker.table, members, findings: checker.findings, trace: None }
}

fn uses_itself(member: &Resolved) -> bool {
    member.uses().any(|(_, used)| used.item() == member.id)
}

impl<'a> Checker<'a, '_> {
    fn member(&self) -> &'a Resolved {
        self.members[self.current]
    }

    fn body(&self) -> &'a Body {
        self.member().body()
    }

    /// The types found so far in the member being checked.
    fn types(&mut self) -> &mut MemberTypes {
        &mut self.findings.types[self.current]
    }

    fn place(&self, site: Site) -> Place {
        Place { member: self.current, site }
    }

    /// Unifies, or notes a clash at `site` and carries on. Says whether the types are now equal.
    fn unify(&mut self, expected: Expected, found: Ty, site: Site) -> bool {
        let types = Equation { expected: expected.ty, found };
        self.notify(Event::Unifying { types, site });
        match self.table.unify(expected.ty, found) {
            Ok(()) => {
                self.notify(Event::Unified);
                return true;
            }
            Err(Mismatch::TooLarge) => self.report_too_large(site),
            Err(_) => {
                let clash = Clash { place: self.place(site), cause: expected.cause };
                self.findings.clashes.push(clash);
                self.notify(Event::Clashed { clash, types });
            }
        }
        false
    }

    fn fresh(&mut self, purpose: &'static str) -> Ty {
        let ty = self.table.fresh();
        self.notify(Event::Fresh { ty, purpose });
        ty
    }

    fn read(&mut self, written: TypeId, purpose: Purpose) -> Ty {
        let item = self.member();
        let bound = &mut self.findings.types[self.current].type_variables;
        Reader { table: &mut self.table, item, bound, purpose }.read(written)
    }

    fn report(&mut self, problem: Problem) {
        self.findings.problems.push((self.member().id, problem));
    }

    fn report_too_large(&mut self, site: Site) {
        if !self.findings.used_too_large {
            self.findings.used_too_large = true;
            self.report(too_large(site));
        }
    }

    // Records, for expressions and patterns alike.

    fn field(&mut self, label: IdentId, ty: Ty) -> Field {
        let name = self.body()[label].name;
        let origin = self.table.origin(name, FieldOrigin::Written(self.member().id, label));
        Field { name, ty, origin, written_order: hir::index(label) as u32 }
    }

    /// A record with these fields, noted as the type of each label.
    fn record_type(&mut self, fields: &[(IdentId, Ty)], rest: Option<Ty>) -> Ty {
        let typed = fields.iter().map(|&(label, ty)| self.field(label, ty)).collect();
        let record = self.table.record(typed, rest);
        for &(label, _) in fields {
            self.types().idents[index(label)] = record;
        }
        record
    }

    /// The type of the field `label` of `record`, which is read at `site`.
    fn field_of(&mut self, record: Ty, label: IdentId, site: Site) -> Ty {
        self.types().idents[index(label)] = record;
        let ty = self.table.fresh();
        let field = self.field(label, ty);
        match self.table.access_field(record, field) {
            FieldAccess::Known(known) => known,
            FieldAccess::Requires(Equation { expected, found }) => {
                let expected = Expected { ty: expected, cause: Cause::Field(label) };
                let fits = self.unify(expected, found, site);
                if fits && self.table.head(record) != Ty::ERROR { ty } else { Ty::ERROR }
            }
        }
    }

    // The seam.

    fn notify(&mut self, event: Event<'_>) {
        if let Some(observer) = &mut self.observer {
            observer.observe(event, self.members[self.current], &mut self.table);
        }
    }

    fn treatment(&self, site: Site) -> Treatment {
        match &self.observer {
            Some(observer) => observer.treatment(self.place(site)),
            None => Treatment::Infer,
        }
    }

    fn follows_textbook(&self) -> bool {
        self.observer.as_ref().is_some_and(|observer| observer.follows_textbook())
    }

    fn is_left_out(&self, annotation: TypeId) -> bool {
        self.treatment(Site::Type(annotation)) == Treatment::Hole
    }

    fn is_stopped(&self) -> bool {
        self.observer.as_ref().is_some_and(|observer| observer.has_seen_enough())
    }
}

pub(crate) fn too_large(site: Site) -> Problem {
    let kind =
        ProblemKind::TypeTooLarge { parts: crate::MAX_TYPE_SIZE, levels: crate::MAX_TYPE_DEPTH };
    Problem::at(site, kind)
}
