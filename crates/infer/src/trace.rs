//! A record of one run of inference: the derivation, and the steps that found it.

use hir::{
    BindingId, Definition, Expr, ExprId, Form, IdentId, ItemId, Name, PatId, Resolved, Site,
};

use crate::show::reason;
use crate::{Environment, Printer, Table, Ty};

/// The most judgements and steps that are kept.
const MOST: usize = 3_000;
/// The most assumptions shown left of a turnstile.
const MOST_ASSUMPTIONS: usize = 6;

pub struct Trace {
    /// The root is first, and each judgement is before its premises.
    pub judgements: Vec<Judgement>,
    pub steps: Vec<Step>,
    /// Why the last step failed, if it did.
    pub failure: Option<String>,
    pub is_cut_short: bool,
}

pub struct Judgement {
    pub rule: &'static str,
    pub subject: Subject,
    /// The local variables in scope, the innermost last; and whether there are more.
    pub assumptions: Vec<String>,
    pub has_more_assumptions: bool,
    /// Absent if inference failed before this judgement was complete.
    pub ty: Option<String>,
    pub premises: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Expr(ExprId),
    Binding(BindingId),
}

pub struct Step {
    pub kind: StepKind,
    pub site: Site,
    /// The judgement that was being worked on.
    pub judgement: usize,
    pub text: String,
    /// What a unification bound: each variable, and its type.
    pub bound: Vec<(String, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StepKind {
    Fresh,
    Instantiate,
    Unify,
    Generalise,
    Fail,
}

impl StepKind {
    pub fn as_str(self) -> &'static str {
        match self {
            StepKind::Fresh => "fresh",
            StepKind::Instantiate => "instantiate",
            StepKind::Unify => "unify",
            StepKind::Generalise => "generalise",
            StepKind::Fail => "fail",
        }
    }
}

#[derive(Clone)]
struct Assumption {
    name: Name,
    ty: Ty,
    quantified: Vec<Ty>,
}

struct Pending {
    rule: &'static str,
    subject: Subject,
    site: Site,
    assumptions: Vec<Assumption>,
    /// How many assumptions were in scope.
    scope: usize,
    ty: Option<Ty>,
    /// What a local definition was generalised over.
    quantified: Vec<Ty>,
    premises: Vec<usize>,
}

pub(crate) struct Recorder {
    focus: (ItemId, Option<ExprId>),
    printer: Printer<'static>,
    judgements: Vec<Pending>,
    /// For each rule in progress: its judgement if it is recorded, and the size of the scope.
    open: Vec<(Option<usize>, usize)>,
    scope: Vec<Assumption>,
    steps: Vec<Step>,
    /// Steps taken for the whole definition, before or after its judgement.
    is_for_root: bool,
    unification: Option<(Site, String)>,
    /// The trace as it stood at the first failure.
    frozen: Option<Trace>,
    is_cut_short: bool,
}

impl Recorder {
    pub fn new(env: &dyn Environment, focus: (ItemId, Option<ExprId>)) -> Self {
        let mut printer = Printer::numbering(env);
        printer.limit = 60;
        Recorder {
            focus,
            printer,
            judgements: Vec::new(),
            open: Vec::new(),
            scope: Vec::new(),
            steps: Vec::new(),
            is_for_root: focus.1.is_none(),
            unification: None,
            frozen: None,
            is_cut_short: false,
        }
    }

    // The derivation.

    fn current(&self) -> Option<usize> {
        self.open.last().and_then(|entry| entry.0)
    }

    fn begin(&mut self, subject: Subject, site: Site, rule: &'static str, is_root: bool) {
        let parent = self.current();
        let is_wanted = (is_root || parent.is_some()) && self.frozen.is_none();
        self.is_cut_short |= is_wanted && self.judgements.len() >= MOST;
        let own = (is_wanted && self.judgements.len() < MOST).then_some(self.judgements.len());
        if let Some(own) = own {
            let assumptions =
                self.scope[self.scope.len().saturating_sub(MOST_ASSUMPTIONS)..].to_vec();
            let scope = self.scope.len();
            self.judgements.push(Pending {
                rule,
                subject,
                site,
                assumptions,
                scope,
                ty: None,
                quantified: Vec::new(),
                premises: Vec::new(),
            });
            parent.into_iter().for_each(|parent| self.judgements[parent].premises.push(own));
        }
        self.open.push((own, self.scope.len()));
    }

    fn end(&mut self, ty: Ty) -> Option<&mut Pending> {
        let judgement = &mut self.judgements[self.open.pop()?.0?];
        judgement.ty = Some(ty);
        Some(judgement)
    }

    /// Forgets what was assumed since the innermost rule began.
    pub fn begin_arm(&mut self) {
        self.scope.truncate(self.open.last().map_or(0, |entry| entry.1));
    }

    pub fn enter(&mut self, item: &Resolved, expr: ExprId) {
        self.begin(
            Subject::Expr(expr),
            Site::Expr(expr),
            rule_name(item, expr),
            self.focus == (item.id, Some(expr)),
        );
    }

    pub fn leave(&mut self, ty: Ty) {
        self.begin_arm();
        self.end(ty);
    }

    pub fn enter_binding(&mut self, item: &Resolved, id: BindingId, recursive: bool) {
        let is_root = self.focus == (item.id, None) && self.open.is_empty();
        let rule = match (recursive, item.body()[id].annotation) {
            (_, Some(_)) => "Ann",
            (true, None) => "Rec",
            (false, None) => "Def",
        };
        self.begin(Subject::Binding(id), Site::Pat(item.body()[id].pattern), rule, is_root);
        // A recursive definition is assumed in its premise, and not in the conclusion.
        if let (true, Some(own), Some(name)) =
            (recursive, self.current(), item.body().bound_name(id))
        {
            let (judgement, name) = (&mut self.judgements[own], item.body()[name].name);
            if let Some(at) = judgement.assumptions.iter().rposition(|assumed| assumed.name == name)
            {
                judgement.assumptions.remove(at);
                judgement.scope -= 1;
            }
        }
    }

    pub fn leave_binding(&mut self, ty: Ty) {
        self.end(ty);
    }

    pub fn assume(&mut self, name: Name, ty: Ty) {
        self.scope.push(Assumption { name, ty, quantified: Vec::new() });
    }

    // The steps.

    fn is_recording(&self) -> bool {
        let is_inside = self.current().is_some() || (self.is_for_root && self.open.is_empty());
        is_inside && self.frozen.is_none() && self.steps.len() < MOST
    }

    fn step(
        &mut self,
        kind: StepKind,
        site: Option<Site>,
        text: String,
        bound: Vec<(String, String)>,
    ) {
        let judgement = self.current().unwrap_or(0);
        let Some(site) = site.or(self.judgements.get(judgement).map(|own| own.site)) else {
            return;
        };
        self.steps.push(Step { kind, site, judgement, text, bound });
        self.is_cut_short |= self.steps.len() == MOST;
    }

    pub fn fresh_definition(&mut self, table: &mut Table<'_>, ty: Ty, item: ItemId, name: PatId) {
        if self.is_recording() && item == self.focus.0 {
            let text = format!(
                "{} for the definition, while it sees itself",
                self.printer.print(table, ty)
            );
            self.step(StepKind::Fresh, Some(Site::Pat(name)), text, Vec::new());
        }
    }

    pub fn fresh(&mut self, table: &mut Table<'_>, ty: Ty, purpose: &str) {
        if self.is_recording() {
            let text = format!("{} for {purpose}", self.printer.print(table, ty));
            self.step(StepKind::Fresh, None, text, Vec::new());
        }
    }

    pub fn used_local(&mut self, table: &mut Table<'_>, known: Ty, instance: Ty) {
        if self.is_recording() && table.is_generic(known) {
            let quantified = table.generic_variables(known);
            let scheme = scheme_text(&mut self.printer, table, known, &quantified);
            let text = format!("{scheme} as {}", self.printer.print(table, instance));
            self.step(StepKind::Instantiate, None, text, Vec::new());
        }
    }

    pub fn used_global(&mut self, table: &mut Table<'_>, instance: Ty) {
        if !self.is_recording() {
            return;
        }
        let quantified: Vec<Ty> =
            table.variables(instance).into_iter().map(|variable| variable.0).collect();
        if !quantified.is_empty() {
            let scheme = scheme_text(&mut Printer::new(table.env), table, instance, &quantified);
            let text = format!("{scheme} as {}", self.printer.print(table, instance));
            self.step(StepKind::Instantiate, None, text, Vec::new());
        }
    }

    pub fn generalised(
        &mut self,
        table: &mut Table<'_>,
        item: &Resolved,
        name: IdentId,
        ty: Ty,
        quantified: &[Ty],
    ) {
        let text = item.body()[name].name;
        let own = self.scope.iter().rposition(|assumed| assumed.name == text && assumed.ty == ty);
        let assumption = Assumption { name: text, ty, quantified: quantified.to_vec() };
        match own {
            Some(at) => self.scope[at] = assumption,
            None => self.scope.push(assumption),
        }
        if self.is_recording() && item.id == self.focus.0 {
            let defines = |judgement: &&mut Pending| matches!(judgement.subject, Subject::Binding(id) if item.body().bound_name(id) == Some(name));
            if let Some(local) = self.judgements.iter_mut().skip(1).rfind(defines) {
                local.quantified = quantified.to_vec();
            }
            let scheme = scheme_text(&mut self.printer, table, ty, quantified);
            self.step(
                StepKind::Generalise,
                Some(Site::Ident(name)),
                format!("{text} : {scheme}"),
                Vec::new(),
            );
        }
    }

    pub fn begin_unification(
        &mut self,
        table: &mut Table<'_>,
        expected: Ty,
        found: Ty,
        site: Site,
    ) {
        self.unification = self.is_recording().then(|| {
            let [expected, found] = [expected, found].map(|ty| self.printer.print(table, ty));
            (site, format!("{expected} with {found}"))
        });
    }

    pub fn unified(&mut self, table: &mut Table<'_>) {
        let Some((site, text)) = self.unification.take() else { return };
        let bound = self.printer.bindings(table);
        self.step(StepKind::Unify, Some(site), text, bound);
    }

    pub fn failed(&mut self, table: &mut Table<'_>, expected: Ty, found: Ty) {
        let Some((site, text)) = self.unification.take() else { return };
        let failure = match reason(table, &mut self.printer, expected, found) {
            Some(reason) => format!("cannot unify {text}: {}", reason.replace('`', "")),
            None => format!("cannot unify {text}"),
        };
        self.step(StepKind::Fail, Some(site), failure.clone(), Vec::new());
        let mut printer = std::mem::replace(&mut self.printer, Printer::new(table.env));
        self.frozen = Some(Trace { failure: Some(failure), ..self.trace(&mut printer, table) });
    }

    pub fn finish(mut self, table: &mut Table<'_>) -> Trace {
        self.frozen.take().unwrap_or_else(|| {
            let mut printer = Printer::new(table.env);
            printer.limit = 60;
            printer
                .name_variables(table, self.judgements.iter().filter_map(|judgement| judgement.ty));
            self.trace(&mut printer, table)
        })
    }

    fn trace(&mut self, printer: &mut Printer<'_>, table: &mut Table<'_>) -> Trace {
        let judgements = self.judgements.iter().map(|pending| {
            let assumed = |a: &Assumption| {
                format!("{} : {}", a.name, scheme_text(printer, table, a.ty, &a.quantified))
            };
            Judgement {
                rule: pending.rule,
                subject: pending.subject,
                assumptions: pending.assumptions.iter().map(assumed).collect(),
                has_more_assumptions: pending.scope > pending.assumptions.len(),
                ty: pending.ty.map(|ty| scheme_text(printer, table, ty, &pending.quantified)),
                premises: pending.premises.clone(),
            }
        });
        let (judgements, steps) = (judgements.collect(), std::mem::take(&mut self.steps));
        Trace { judgements, steps, failure: None, is_cut_short: self.is_cut_short }
    }
}

fn scheme_text(
    printer: &mut Printer<'_>,
    table: &mut Table<'_>,
    ty: Ty,
    quantified: &[Ty],
) -> String {
    let text = printer.print(table, ty);
    let names: Vec<String> =
        quantified.iter().take(12).map(|&variable| printer.variable(table, variable)).collect();
    if names.is_empty() { text } else { format!("∀{}. {text}", names.join(" ")) }
}

fn rule_name(item: &Resolved, expr: ExprId) -> &'static str {
    match &item.body()[expr] {
        Expr::Missing | Expr::Chain(_) => "Hole",
        Expr::Foreign | Expr::Primitive(_) => "Prim",
        Expr::Literal(_) => "Lit",
        Expr::Name(name) if matches!(item.global(*name), Some(Definition::Constructor(..))) => {
            "Con"
        }
        Expr::Name(_) => "Var",
        Expr::Eliminator(_) => "Case",
        Expr::Apply { form: Form::Call, .. } => "App",
        Expr::Apply { .. } => "Op",
        Expr::Lambda { .. } => "Abs",
        Expr::Let { .. } => "Let",
        Expr::If { .. } => "If",
        Expr::Match { .. } => "Match",
        Expr::Tuple(_) => "Tuple",
        Expr::List(_) => "List",
        Expr::Record(_) => "Record",
        Expr::Field { .. } | Expr::Getter(_) => "Field",
        Expr::Update { .. } => "Update",
        Expr::Path(_) => "Path",
        Expr::JoinedPaths(_) => "Join",
        Expr::Annotated { .. } => "Ann",
    }
}
