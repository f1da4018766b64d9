//! Plays a recorded run again, and prints its types.
//!
//! The table is wound back to where every type is as it was made. The systems that solve nothing
//! on the way are printed there. Then the unifications are done again one by one, which gives the
//! steps, and the types of Algorithm W. At the end the table has the final types.

use hir::{Part, Phrase};

use super::recorder::{Assumed, Entry, RawAction, RawJudgement};
use super::states::States;
use super::unknowns::{Binding, Unknowns};
use super::{Action, ActionKind, Assumption, Judgement, Recorder, Step, System, Trace};
use crate::show::reason;
use crate::{Printer, Table, Ty};

/// The most assumptions shown left of a turnstile, and bindings shown of one substitution.
const MOST_ASSUMPTIONS: usize = 6;
const MOST_BINDINGS: usize = 40;

struct Playback<'p, 'e> {
    record: &'p Recorder,
    table: &'p mut Table<'e>,
    unknowns: Unknowns,
    trace: Trace,
    /// For each judgement, the innermost of its assumptions.
    contexts: Vec<Vec<&'p Assumed>>,
    /// For each step, what it bound.
    bindings: Vec<Vec<Binding>>,
    states: States,
    /// How many unifications have been done again.
    now: usize,
}

impl Recorder {
    pub fn finish(mut self, table: &mut Table<'_>) -> Trace {
        // Of what is in scope around the subject, only what it uses is worth showing.
        if let Some(root) = self.judgements.first_mut() {
            root.added.retain(|assumed| self.used_locals.contains(&assumed.name));
        }
        let end = table.snapshot();
        table.rewind(&self.history);
        let unknowns = Unknowns::numbered(table.env);
        let (trace, contexts, bindings, states, now) = Default::default();
        let mut playback =
            Playback { record: &self, table, unknowns, trace, contexts, bindings, states, now };
        playback.outline();
        let as_made = match self.focus.system {
            System::Unifications | System::Constraints => playback.print_as_made(),
            System::Typing | System::Substitutions => Vec::new(),
        };
        playback.play();
        playback
            .trace
            .steps
            .iter_mut()
            .zip(as_made)
            .for_each(|(step, action)| step.as_made = action);
        if self.focus.system == System::Typing {
            playback.print_final_types();
        }
        playback.explain_failure();
        let trace = Trace {
            states: playback.states.all,
            is_cut_short: self.is_cut_short,
            ..playback.trace
        };
        table.restore(&end);
        Trace { globals: self.globals, ..trace }
    }
}

impl<'p> Playback<'p, '_> {
    /// The judgements without their types.
    fn outline(&mut self) {
        for (own, noted) in self.record.judgements.iter().enumerate() {
            let RawJudgement { rule, expr, skipped, parent, .. } = *noted;
            let (mut context, mut in_scope) = (Vec::new(), noted.added.len());
            if let Some(parent) = parent {
                self.trace.judgements[parent].premises.push(own);
                context.extend(&self.contexts[parent]);
                in_scope += self.trace.judgements[parent].in_scope;
            }
            context.extend(&noted.added);
            self.contexts.push(context.split_off(context.len().saturating_sub(MOST_ASSUMPTIONS)));
            let (premises, added, context, ty, patterns, steps, substitution, traits) =
                Default::default();
            self.trace.judgements.push(Judgement {
                rule,
                expr,
                skipped,
                parent,
                premises,
                added,
                context,
                in_scope,
                ty,
                patterns,
                steps,
                substitution,
                traits,
            });
        }
    }

    fn print(&mut self, ty: Ty, quantified: &[Ty]) -> Phrase {
        let phrase = self.unknowns.scheme(self.table, ty, quantified);
        match self.states.number_of(ty, quantified) {
            Some(number) => phrase.marked_as(Part::Type(number)),
            None => phrase,
        }
    }

    fn assumption(&mut self, assumed: &Assumed) -> Assumption {
        Assumption { name: assumed.name, scheme: self.print(assumed.ty, &assumed.quantified) }
    }

    fn print_context(&mut self, own: usize) {
        let added =
            self.record.judgements[own].added.iter().map(|it| self.assumption(it)).collect();
        let context =
            self.contexts[own].clone().into_iter().map(|it| self.assumption(it)).collect();
        (self.trace.judgements[own].added, self.trace.judgements[own].context) = (added, context);
    }

    fn print_conclusion(&mut self, own: usize, ty: Option<Ty>) {
        let patterns = &self.record.judgements[own].patterns;
        let patterns = patterns
            .iter()
            .map(|&(pattern, ty)| (pattern, self.unknowns.print(self.table, ty)))
            .collect();
        let ty = ty.map(|ty| self.print(ty, &[]));
        (self.trace.judgements[own].patterns, self.trace.judgements[own].ty) = (patterns, ty);
    }

    /// Prints the judgements, and returns the action of each step. To generalise is to solve, so
    /// that has no such form.
    fn print_as_made(&mut self) -> Vec<Option<Action>> {
        // What was solved before the subject began is given, and is no equation of its own.
        let first = self.record.log.iter().find(|(_, entry)| {
            matches!(entry, Entry::Enter(_) | Entry::Step { action: RawAction::Unify(_), .. })
        });
        self.advance_to(first.map_or(0, |first| first.0));
        let mut actions = Vec::new();
        for (_, entry) in &self.record.log {
            match entry {
                Entry::Enter(own) => self.print_context(*own),
                Entry::Leave(own) => {
                    self.print_conclusion(*own, self.record.judgements[*own].ty);
                    self.trace.judgements[*own].traits = self.unknowns.take_traits();
                }
                Entry::Step { action: RawAction::Generalise(_), .. } => actions.push(None),
                Entry::Step { action, .. } => actions.push(Some(self.action(action))),
            }
        }
        self.unknowns.forget_traits();
        actions
    }

    fn play(&mut self) {
        for (time, entry) in &self.record.log {
            self.advance_to(*time);
            match entry {
                Entry::Enter(own) => self.enter(*own),
                Entry::Leave(own) => self.leave(*own),
                Entry::Step { action: raw, site, judgement } => {
                    self.unknowns.begin_unification();
                    let (action, site, judgement) = (self.action(raw), *site, *judgement);
                    let (as_made, bound, traits) = Default::default();
                    self.trace.steps.push(Step { action, as_made, site, judgement, bound, traits });
                    let bindings =
                        if let RawAction::Unify(_) = raw { self.unify() } else { Vec::new() };
                    self.bindings.push(bindings);
                }
            }
        }
        self.advance_to(self.record.history.now());
        for (noted, judgement) in self.record.judgements.iter().zip(&mut self.trace.judgements) {
            if noted.ty.is_none() {
                judgement.steps.end = self.trace.steps.len();
            }
        }
    }

    /// Does the unifications that are no steps, since they lie outside the subject.
    fn advance_to(&mut self, time: usize) {
        while self.now < time {
            self.next_unification();
        }
    }

    fn next_unification(&mut self) -> Vec<Binding> {
        let changed = self.table.replay(&self.record.history, self.now);
        self.now += 1;
        let bindings = self.unknowns.just_bound(self.table);
        self.states.update(
            &mut self.unknowns.printer,
            self.table,
            self.trace.steps.len(),
            &changed,
        );
        bindings
    }

    /// Does the unification of the last step.
    fn unify(&mut self) -> Vec<Binding> {
        let mut bindings = self.next_unification();
        let mut bound = Vec::new();
        bindings.truncate(MOST_BINDINGS);
        bindings.retain(|binding| {
            self.unknowns.bound(self.table, binding).map(|it| bound.push(it)).is_some()
        });
        if let Some(step) = self.trace.steps.last_mut() {
            (step.bound, step.traits) = (bound, self.unknowns.take_traits());
        }
        bindings
    }

    fn follow(&mut self, ty: Ty, quantified: &[Ty]) {
        self.states.follow(
            &mut self.unknowns.printer,
            self.table,
            self.trace.steps.len(),
            ty,
            quantified,
        );
    }

    fn enter(&mut self, own: usize) {
        self.trace.judgements[own].steps.start = self.trace.steps.len();
        let added = &self.record.judgements[own].added;
        match self.record.focus.system {
            System::Typing => added.iter().for_each(|it| self.follow(it.ty, &it.quantified)),
            System::Substitutions => self.print_context(own),
            System::Unifications | System::Constraints => self.print_schemes(own),
        }
    }

    /// Even where nothing else is solved on the way, the type of a `let` is before it is generalised.
    fn print_schemes(&mut self, own: usize) {
        for (at, assumed) in self.record.judgements[own].added.iter().enumerate() {
            if !assumed.quantified.is_empty() {
                self.trace.judgements[own].added[at] = self.assumption(assumed);
            }
        }
        let (judgement, mut context) = (&self.trace.judgements[own], Vec::new());
        context.extend(
            judgement
                .parent
                .iter()
                .flat_map(|&parent| self.trace.judgements[parent].context.clone()),
        );
        context.extend(judgement.added.iter().cloned());
        self.trace.judgements[own].context =
            context.split_off(context.len().saturating_sub(MOST_ASSUMPTIONS));
    }

    fn leave(&mut self, own: usize) {
        self.trace.judgements[own].steps.end = self.trace.steps.len();
        let noted = &self.record.judgements[own];
        match self.record.focus.system {
            System::Typing => {
                noted.alias.or(noted.ty).into_iter().for_each(|ty| self.follow(ty, &[]))
            }
            System::Substitutions => {
                self.print_conclusion(own, noted.ty);
                let bindings =
                    self.bindings[self.trace.judgements[own].steps.clone()].iter().flatten();
                let bound = bindings
                    .take(MOST_BINDINGS)
                    .filter_map(|it| self.unknowns.bound(self.table, it));
                self.trace.judgements[own].substitution = bound.collect();
                self.trace.judgements[own].traits = self.unknowns.take_traits();
            }
            System::Unifications | System::Constraints => {}
        }
    }

    fn action(&mut self, action: &RawAction) -> Action {
        let (unknowns, table) = (&mut self.unknowns, &mut *self.table);
        let kind = match *action {
            RawAction::Fresh(ty, purpose) => {
                ActionKind::Fresh { ty: unknowns.print(table, ty), purpose }
            }
            RawAction::InstantiateLocal { scheme, ref quantified, instance } => {
                let scheme = unknowns.scheme(table, scheme, quantified);
                ActionKind::Instantiate { scheme, instance: unknowns.print(table, instance) }
            }
            RawAction::InstantiateGlobal { global, instance } => {
                let scheme = self.record.globals[global].scheme.clone();
                ActionKind::Instantiate { scheme, instance: unknowns.print(table, instance) }
            }
            RawAction::Unify(types) | RawAction::Fail(types, _) => {
                let [expected, found] =
                    [types.expected, types.found].map(|ty| unknowns.print(table, ty));
                ActionKind::Unify {
                    expected,
                    found,
                    has_failed: matches!(action, RawAction::Fail(..)),
                }
            }
            RawAction::Generalise(Assumed { name, ty, ref quantified, .. }) => {
                ActionKind::Generalise {
                    name,
                    ty: unknowns.print(table, ty),
                    scheme: unknowns.scheme(table, ty, quantified),
                }
            }
        };
        Action { kind, given: unknowns.take_traits() }
    }

    fn has_failed(&self) -> bool {
        matches!(self.record.log.last(), Some((_, Entry::Step { action: RawAction::Fail(..), .. })))
    }

    /// After a failure, the unknowns keep the names that the steps gave them.
    fn print_final_types(&mut self) {
        if !self.has_failed() {
            let mut printer = Printer::new(self.table.env);
            printer
                .name_variables(self.table, self.record.judgements.iter().filter_map(|it| it.ty));
            self.unknowns = Unknowns::with(printer);
        }
        self.unknowns.forget_traits();
        for (own, noted) in self.record.judgements.iter().enumerate() {
            self.print_context(own);
            self.print_conclusion(own, noted.alias.or(noted.ty));
        }
        self.trace.traits = self.unknowns.take_traits();
    }

    fn explain_failure(&mut self) {
        let Some((_, Entry::Step { action: RawAction::Fail(types, then), .. })) =
            self.record.log.last()
        else {
            return;
        };
        // Whether an annotation's variable escapes depends on the levels at that moment.
        self.table.restore(then);
        let [expected, found] =
            [types.expected, types.found].map(|ty| self.unknowns.print(self.table, ty));
        let why = reason(self.table, &mut self.unknowns.printer, *types);
        let why = why.map(|why| format!(": {}", why.without_quotes())).unwrap_or_default();
        self.trace.failure = Some(format!("cannot unify {expected} with {found}{why}"));
    }
}
