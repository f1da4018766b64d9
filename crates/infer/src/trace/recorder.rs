//! The observer that notes the shape of a derivation, and what happens in which order.

use hir::{Definition, Expr, ExprId, Form, IdentId, ItemId, Name, PatId, Phrase, Resolved, Site};
use rustc_hash::FxHashMap;

use super::unknowns::scheme_phrase;
use super::{Global, GlobalKind, System};
use crate::check::{Event, Observer};
use crate::types::{Equation, History, Node, Snapshot};
use crate::{Printer, Scheme, Table, Ty};

/// The most judgements and steps that are kept.
const MOST: usize = 3_000;

/// What is to be derived: an expression, or else the whole item.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Focus {
    pub item: ItemId,
    pub expr: Option<ExprId>,
    pub system: System,
}

#[derive(Clone)]
pub(super) struct Assumed {
    binder: (ItemId, IdentId),
    pub name: Name,
    pub ty: Ty,
    pub quantified: Vec<Ty>,
}

/// A judgement whose types are not printed yet.
pub(super) struct RawJudgement {
    pub rule: &'static str,
    pub expr: ExprId,
    pub skipped: usize,
    pub parent: Option<usize>,
    pub added: Vec<Assumed>,
    pub patterns: Vec<(PatId, Ty)>,
    pub ty: Option<Ty>,
    /// The type that was expected of it, if that says the same as `ty` more briefly, by an alias.
    pub alias: Option<Ty>,
}

/// One entry of the log. Judgements are given by their indexes.
pub(super) enum Entry {
    Enter(usize),
    Leave(usize),
    Step { action: RawAction, site: Site, judgement: usize },
}

/// An action whose types are not printed yet.
pub(super) enum RawAction {
    Fresh(Ty, &'static str),
    InstantiateLocal { scheme: Ty, quantified: Vec<Ty>, instance: Ty },
    InstantiateGlobal { global: usize, instance: Ty },
    Unify(Equation),
    Fail(Equation, Snapshot),
    Generalise(Assumed),
}

/// A rule that has begun and not ended.
struct OpenRule {
    /// The judgement that its steps belong to. There is none outside the focus or beyond the limit.
    judgement: Option<usize>,
    /// Whether that judgement is its own. An operator's name has none.
    is_own: bool,
    /// Whether it is the rest of a `let`, and so ends with the rule around it.
    is_rest: bool,
    /// How many assumptions were in scope when it began.
    in_scope: usize,
}

pub(crate) struct Recorder {
    pub(super) focus: Focus,
    pub(super) judgements: Vec<RawJudgement>,
    /// What happened, in order. Each entry has the number of unifications before it.
    pub(super) log: Vec<(usize, Entry)>,
    pub(super) history: History,
    pub(super) globals: Vec<Global>,
    pub(super) used_locals: Vec<Name>,
    pub(super) is_cut_short: bool,
    /// The index of each in `globals`.
    global_indexes: FxHashMap<(Definition, GlobalKind), usize>,
    open: Vec<OpenRule>,
    scope: Vec<Assumed>,
    steps: usize,
    unification: Option<(Equation, Site)>,
    last_concluded: Option<usize>,
    has_failed: bool,
}

impl Observer for Recorder {
    fn observe(&mut self, event: Event<'_>, item: &Resolved, table: &mut Table<'_>) {
        if self.has_failed {
            return;
        }
        self.history.note_new_types(table);
        match event {
            Event::EnterExpr(expr) => self.enter_expr(item, expr),
            Event::EnterStatement { index } => self.enter_statement(item, index),
            Event::LeaveExpr(ty) => self.leave_expr(ty),
            Event::EnterArm => {
                self.scope.truncate(self.open.last().map_or(0, |rule| rule.in_scope))
            }
            Event::Matching { pattern, ty } => self.matching(item, pattern, ty),
            Event::Assumed { name, ty } => {
                drop(self.assume(item, name, ty, table.generic_variables(ty)))
            }
            Event::Generalised { name, ty, quantified } => {
                let assumed = self.assume(item, name, ty, quantified.to_vec());
                self.step(item, Some(Site::Ident(name)), RawAction::Generalise(assumed));
            }
            Event::Fresh { ty, purpose } => self.step(item, None, RawAction::Fresh(ty, purpose)),
            Event::FreshRecursion { ty, name } => {
                let action = RawAction::Fresh(ty, "the definition, while it sees itself");
                self.step(item, Some(Site::Pat(name)), action);
            }
            Event::InstantiatedLocal { name, scheme, instance, .. } if self.current().is_some() => {
                self.used_locals.push(item.body()[name].name);
                let quantified = table.generic_variables(scheme);
                if !quantified.is_empty() {
                    self.step(
                        item,
                        None,
                        RawAction::InstantiateLocal { scheme, quantified, instance },
                    );
                }
            }
            Event::InstantiatedGlobal { name, scheme, instance } if self.current().is_some() => {
                let global = self.global(item, table, name, scheme);
                if !table.variables(instance).is_empty() {
                    self.step(item, None, RawAction::InstantiateGlobal { global, instance });
                }
            }
            Event::Unifying { types, site } => self.unification = Some((types, site)),
            Event::Unified => self.unified(item, table),
            Event::Clashed { types, clash } if self.is_recording(item) => {
                self.step(item, Some(clash.place.site), RawAction::Fail(types, table.snapshot()));
                self.has_failed = true;
            }
            _ => {}
        }
    }

    fn follows_textbook(&self) -> bool {
        self.focus.system != System::Typing
    }
}

impl Recorder {
    pub fn new(focus: Focus) -> Self {
        Recorder {
            focus,
            judgements: Vec::new(),
            log: Vec::new(),
            history: History::default(),
            globals: Vec::new(),
            used_locals: Vec::new(),
            is_cut_short: false,
            global_indexes: FxHashMap::default(),
            open: Vec::new(),
            scope: Vec::new(),
            steps: 0,
            unification: None,
            last_concluded: None,
            has_failed: false,
        }
    }

    fn note(&mut self, entry: Entry) {
        self.log.push((self.history.now(), entry));
    }

    // The derivation.

    fn current(&self) -> Option<usize> {
        self.open.last()?.judgement
    }

    fn enter_expr(&mut self, item: &Resolved, expr: ExprId) {
        let parent = self.current();
        let is_operator = parent.is_some_and(|parent| {
            let RawJudgement { rule, expr: call, .. } = self.judgements[parent];
            rule == "Op"
                && matches!(item.body()[call], Expr::Apply { function, .. } if function == expr)
        });
        if is_operator {
            let in_scope = self.scope.len();
            return self.open.push(OpenRule {
                judgement: parent,
                is_own: false,
                is_rest: false,
                in_scope,
            });
        }
        let is_root = item.id == self.focus.item
            && self.focus.expr.map_or(self.open.is_empty(), |own| own == expr);
        self.begin(item, expr, 0, is_root);
    }

    /// `let a = 1 in let b = 2 in e` is one expression of the core, and two uses of the rule.
    fn enter_statement(&mut self, item: &Resolved, index: usize) {
        let Some(RawJudgement { expr, skipped, .. }) =
            self.current().map(|own| &self.judgements[own])
        else {
            return;
        };
        let Expr::Let { statements, .. } = &item.body()[*expr] else { return };
        let binds = |at: usize| !statements[at].bindings().is_empty();
        if binds(index) && (*skipped..index).any(binds) {
            self.begin(item, *expr, index, false);
        }
    }

    fn begin(&mut self, item: &Resolved, expr: ExprId, skipped: usize, is_root: bool) {
        let (parent, in_scope) = (self.current(), self.scope.len());
        let is_wanted = is_root || parent.is_some();
        let has_room = self.judgements.len() < MOST;
        self.is_cut_short |= is_wanted && !has_room;
        let judgement = (is_wanted && has_room).then_some(self.judgements.len());
        if let Some(own) = judgement {
            let outer =
                self.open.last().filter(|_| parent.is_some()).map_or(0, |rule| rule.in_scope);
            let (rule, added) = (self.rule_name(item, expr, skipped), self.scope[outer..].to_vec());
            let (patterns, ty, alias) = Default::default();
            self.judgements.push(RawJudgement {
                rule,
                expr,
                skipped,
                parent,
                added,
                patterns,
                ty,
                alias,
            });
            self.note(Entry::Enter(own));
        }
        self.open.push(OpenRule { judgement, is_own: true, is_rest: skipped > 0, in_scope });
    }

    fn leave_expr(&mut self, ty: Ty) {
        while let Some(rule) = self.open.pop() {
            self.scope.truncate(rule.in_scope);
            self.last_concluded = rule.judgement.filter(|_| rule.is_own);
            if let Some(own) = self.last_concluded {
                self.judgements[own].ty = Some(ty);
                self.note(Entry::Leave(own));
            }
            if !rule.is_rest {
                break;
            }
        }
    }

    fn matching(&mut self, item: &Resolved, pattern: PatId, ty: Ty) {
        if !self.is_cut_short
            && let Some(own) = self.current().map(|own| &mut self.judgements[own])
            && item.body().patterns_of(own.expr).contains(&pattern)
        {
            own.patterns.push((pattern, ty));
        }
    }

    /// A name that is assumed again, as one is when it is generalised, keeps its place.
    fn assume(&mut self, item: &Resolved, name: IdentId, ty: Ty, quantified: Vec<Ty>) -> Assumed {
        let assumed =
            Assumed { binder: (item.id, name), name: item.body()[name].name, ty, quantified };
        let outer = self.open.last().map_or(0, |rule| rule.in_scope);
        let mut latest = self.scope[outer..].iter_mut().rev().take(MOST);
        match latest.find(|earlier| earlier.binder == assumed.binder) {
            Some(earlier) => *earlier = assumed.clone(),
            None => self.scope.push(assumed.clone()),
        }
        assumed
    }

    /// The index of a top-level name among those that are used.
    fn global(
        &mut self,
        item: &Resolved,
        table: &Table<'_>,
        name: IdentId,
        scheme: &Scheme,
    ) -> usize {
        let Some(definition) = item.global(name) else {
            unreachable!("only a top-level name has a scheme of its own")
        };
        let kind = match definition {
            Definition::Type(_) => GlobalKind::Eliminator,
            Definition::Constructor(..) => GlobalKind::Constructor,
            Definition::Value(..) if self.open.last().is_some_and(|rule| !rule.is_own) => {
                GlobalKind::Operator
            }
            Definition::Value(..) => GlobalKind::Variable,
        };
        *self.global_indexes.entry((definition, kind)).or_insert_with(|| {
            let (scheme, is_tainted) = (closed_scheme(table, scheme), scheme.is_tainted);
            self.globals.push(Global { name, kind, scheme, is_tainted });
            self.globals.len() - 1
        })
    }

    fn rule_name(&self, item: &Resolved, expr: ExprId, skipped: usize) -> &'static str {
        let body = item.body();
        let is_top_level = |function: ExprId| {
            matches!(body[function], Expr::Name(name) if item.global(name).is_some()
                && self.scope.iter().all(|assumed| assumed.name != body[name].name))
        };
        match &body[expr] {
            Expr::Missing | Expr::Chain(_) => "Hole",
            Expr::Foreign | Expr::Primitive(_) => "Prim",
            Expr::Literal(_) => "Lit",
            Expr::Name(name) if matches!(item.global(*name), Some(Definition::Constructor(..))) => {
                "Con"
            }
            Expr::Name(_) => "Var",
            Expr::Eliminator(_) => "Case",
            Expr::Apply { function, form, .. }
                if *form != Form::Call && is_top_level(*function) =>
            {
                "Op"
            }
            Expr::Apply { .. } => "App",
            Expr::Lambda { .. } => "Abs",
            Expr::Let { statements, .. } => {
                match statements[skipped..]
                    .iter()
                    .find(|statement| !statement.bindings().is_empty())
                {
                    Some(hir::Statement::Bindings { recursive: true, .. }) => "Let-Rec",
                    _ => "Let",
                }
            }
            Expr::If { .. } => "If",
            Expr::Match { .. } => "Match",
            Expr::Tuple(_) => "Tuple",
            Expr::List(_) => "List",
            Expr::Record(_) => "Record",
            Expr::Field { .. } => "Field",
            Expr::Getter(_) => "Getter",
            Expr::Update { .. } => "Update",
            Expr::Path(_) => "Path",
            Expr::JoinedPaths(_) => "Join",
            Expr::Annotated { .. } => "Ann",
        }
    }

    // The steps.

    fn is_recording(&self, item: &Resolved) -> bool {
        // A whole definition also has steps before and after its judgement.
        let is_around_root =
            item.id == self.focus.item && self.focus.expr.is_none() && self.open.is_empty();
        (self.current().is_some() || is_around_root) && self.steps < MOST
    }

    fn step(&mut self, item: &Resolved, site: Option<Site>, action: RawAction) {
        let judgement = self.current().unwrap_or(0);
        let own = self.judgements.get(judgement).map(|own| Site::Expr(own.expr));
        if let Some(site) = site.or(own).filter(|_| self.is_recording(item)) {
            self.note(Entry::Step { action, site, judgement });
            self.steps += 1;
            self.is_cut_short |= self.steps == MOST;
        }
    }

    fn unified(&mut self, item: &Resolved, table: &mut Table<'_>) {
        let Some((types, site)) = self.unification.take() else { return };
        self.step(item, Some(site), RawAction::Unify(types));
        self.history.note_unification(table);
        if let Some(own) = self.last_concluded.map(|own| &mut self.judgements[own])
            && own.ty == Some(types.found)
            && is_briefer(table, types.expected, types.found)
        {
            own.alias = Some(types.expected);
        }
    }
}

/// Whether `ty` has an alias where the equal type `other` spells it out.
fn is_briefer(table: &mut Table<'_>, ty: Ty, other: Ty) -> bool {
    let parts = table.reachable([ty]);
    parts.iter().any(|&part| matches!(table.node(part), Node::Alias { .. }))
        && parts.len() < table.reachable([other]).len()
}

fn closed_scheme(table: &Table<'_>, scheme: &Scheme) -> Phrase {
    let mut alone = Table::new(table.env);
    let ty = alone.import(scheme);
    let quantified: Vec<Ty> = alone.variables(ty).into_iter().map(|variable| variable.0).collect();
    scheme_phrase(&mut Printer::for_type(&mut alone, ty), &mut alone, ty, &quantified)
}
