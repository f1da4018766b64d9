//! The names in scope, each with the evidence for it.

use std::sync::Arc;

use analysis::{Env, FileKind, Lookup, Named, Probe, Scope};
use hir::{
    Body, Con, Definition, Expr, Ident, IdentId, ItemKind, Meaning, Name, Namespace, Pat, PatId,
    Resolved, Role,
};
use infer::{Inference, Ty};
use rustc_hash::FxHashSet;

use super::evidence::{Clue, Evidence};
use super::neighbours::Neighbours;
use super::{Completion, declares, fit, snippets};
use crate::Kind;
use crate::definitions::instance;
use crate::draft::{Draft, with_hole};

const MOST_LOCALS: usize = 1_000;

/// Whether the name is written between its operands, as some keywords are too.
pub(crate) fn is_infix(scope: Scope<'_>, name: Name) -> bool {
    let keywords = analysis::file_info(scope.db, scope.file).language.editing().keywords();
    let has_fixity = || {
        let found = scope.lookup(Ident { name, qualifier: None, role: Role::Value });
        matches!(found, Lookup::Found(entry) if entry.fixity.is_some())
    };
    name.is_operator() || (keywords.contains(&name.as_str()) && has_fixity())
}

/// The locals and top-level names that could stand in place of `ident`, and the matches on those
/// locals.
pub(super) fn in_scope(draft: &Draft<'_>, ident: IdentId, env: &Env<'_>) -> Vec<Completion> {
    let (mut item, hole) = with_hole(&draft.resolved, |expr| *expr == Expr::Name(ident));
    let role = draft.resolved.body()[ident].role;
    if role == Role::Type {
        drop_annotation_around(draft, ident, &mut item);
    }
    let pattern = draft.constructor_pattern(ident);
    analysis::with_draft_inference(draft.scope.db, &item, |mut inference| {
        let wanted = match (hole, pattern) {
            (Some(hole), _) => inference.expr_type(item.id, hole),
            (_, Some(pattern)) => inference.pattern_type(item.id, pattern),
            _ => Ty::ERROR,
        };
        let site = Site { draft, ident, wanted, pattern, neighbours: Neighbours::of(draft, ident) };
        let mut items = site.locals(&mut inference);
        let hidden: FxHashSet<Name> = items.iter().map(|local| Name::new(&local.label)).collect();
        items.extend(site.globals(&mut inference, env, &hidden));
        if hole.is_some() {
            items.extend(snippets::matches(draft, &mut inference, &site.local_binders()));
        }
        items
    })
}

/// The locals that could be the record in the update that starts at `ident`.
pub(super) fn records_to_update(
    draft: &Draft<'_>,
    ident: IdentId,
    env: &Env<'_>,
) -> Vec<Completion> {
    let body = draft.resolved.body();
    let starts_there = |expr: &Expr| matches!(*expr, Expr::Update { record, .. } if body[record] == Expr::Name(ident));
    let (item, Some(update)) = with_hole(&draft.resolved, starts_there) else { return Vec::new() };
    analysis::with_draft_inference(draft.scope.db, &item, |mut inference| {
        let wanted = inference.expr_type(item.id, update);
        let neighbours = Neighbours::of(draft, ident);
        let site = Site { draft, ident, wanted, pattern: None, neighbours };
        let mut items = site.locals(&mut inference);
        items.extend(site.globals(&mut inference, env, &FxHashSet::default()));
        let is_known = !inference.table.is_unconstrained(wanted);
        items.retain(|item| {
            if is_known { item.evidence.has(Clue::Fits) } else { item.evidence.has(Clue::Local) }
        });
        items
    })
}

/// Lets inference tell which types the annotation that is being written is likely to need.
fn drop_annotation_around(draft: &Draft<'_>, ident: IdentId, item: &mut Resolved) {
    let place = draft.map.ident(ident);
    for binding in Arc::make_mut(&mut item.item).body.bindings.values_mut() {
        binding.annotation.take_if(|written| draft.map.type_ref(*written).contains_range(place));
    }
}

/// The place that is being completed.
struct Site<'a, 'db> {
    draft: &'a Draft<'db>,
    ident: IdentId,
    wanted: Ty,
    /// The pattern whose constructor is wanted, if that is what is wanted.
    pattern: Option<PatId>,
    neighbours: Neighbours<'db>,
}

impl Site<'_, '_> {
    /// The innermost first.
    fn local_binders(&self) -> Vec<IdentId> {
        let (body, used) = (self.draft.resolved.body(), self.draft.resolved.body()[self.ident]);
        if used.qualifier.is_some() {
            return Vec::new();
        }
        let locals =
            self.draft.probe.locals.iter().copied().take(MOST_LOCALS).chain(self.own_name());
        let is_offered = |&binder: &IdentId| {
            declares(body[binder].role, used.role) && !self.draft.map.ident(binder).is_empty()
        };
        locals.filter(is_offered).collect()
    }

    /// The name of an item that sees itself, though the top level has it only further down.
    fn own_name(&self) -> Option<IdentId> {
        match &self.draft.resolved.item.kind {
            _ if !self.draft.scope.allows_redefinition() => None,
            ItemKind::Value(value) if value.recursive => {
                self.draft.resolved.body().bound_name(value.binding)
            }
            ItemKind::Type(declaration) if !declaration.is_alias() => Some(declaration.name),
            _ => None,
        }
    }

    fn locals(&self, inference: &mut Inference<'_>) -> Vec<Completion> {
        let (item, body) = (&self.draft.resolved, self.draft.resolved.body());
        let uses = body.idents.iter().filter(|(_, ident)| ident.role == Role::Value);
        let used: FxHashSet<Meaning> = uses.map(|(id, _)| item.meaning(id)).collect();
        let mut printer = inference.printer(item.id);
        printer.limit = super::MOST_PARTS;
        let own_name = self.own_name();
        let mut items = Vec::new();
        for (depth, binder) in self.local_binders().into_iter().enumerate() {
            let (name, is_own) = (body[binder].name, Some(binder) == own_name);
            let mut completion = match body[self.ident].role {
                Role::Value => {
                    let instance = inference.instance_of(item.id, binder);
                    let mut evidence =
                        fit::evidence_through_fields(&mut inference.table, self.wanted, instance);
                    evidence.note(Clue::Local, !is_own);
                    evidence.note(
                        Clue::UnusedLocal,
                        !is_own && !used.contains(&Meaning::Local(binder)),
                    );
                    evidence.count(Clue::LocalDepth, depth);
                    let own_type = inference.ident_type(item.id, binder);
                    let type_text = Some(printer.print(&mut inference.table, own_type));
                    Completion { type_text, ..Completion::name(name, Kind::Variable, evidence) }
                }
                Role::Type => {
                    let kind = if is_own { Kind::Type } else { Kind::Alias };
                    let mut evidence = Evidence::default();
                    evidence.note(Clue::InThisFile, true);
                    Completion::name(name, kind, evidence)
                }
                _ => {
                    let mut evidence = Evidence::default();
                    evidence.note(Clue::TypeVariable, true);
                    Completion::name(name, Kind::TypeVariable, evidence)
                }
            };
            self.neighbours.add_evidence(name, &mut completion.evidence);
            items.push(completion);
        }
        items
    }

    /// The top-level names that are visible and that could be written here.
    fn global_names(&self) -> Vec<Named> {
        let (scope, ident) = (self.draft.scope, self.draft.resolved.body()[self.ident]);
        let mut names = scope.visible(ident.qualifier, ident.role);
        for &file in &self.draft.probe.imports {
            for (key, entry) in analysis::exports(scope.db, file).names.iter() {
                if (key.namespace == Namespace::Type) == (ident.role == Role::Type) {
                    names.push(Named { name: key.name, definition: entry.definition });
                }
            }
        }
        // A record alias builds records, but matches none.
        let can_match =
            |named: &Named| analysis::type_info(scope.db, named.definition.item()).con.is_some();
        names.retain(|named| {
            !is_infix(scope, named.name) && (self.pattern.is_none() || can_match(named))
        });
        names
    }

    fn globals(
        &self,
        inference: &mut Inference<'_>,
        env: &Env<'_>,
        hidden: &FxHashSet<Name>,
    ) -> Vec<Completion> {
        let (scope, item) = (self.draft.scope, &self.draft.resolved);
        let (header, header_body) = self.draft.lowered.header();
        let written_imports = header.imports.iter().filter(|import| !import.is_implicit);
        let listed = written_imports.flat_map(|import| import.exposing.listed());
        let listed: FxHashSet<Name> =
            listed.map(|exposed| header_body[exposed.name].name).collect();
        let is_qualified = item.body()[self.ident].qualifier.is_some();
        let branches = self.pattern.and_then(|pattern| OtherBranches::of(item, pattern));
        let types = (item.body()[self.ident].role == Role::Type)
            .then(|| TypesInItem::of(self.draft, self.ident, inference));

        let mut items = Vec::new();
        for Named { name, definition } in self.global_names() {
            if hidden.contains(&name) {
                continue;
            }
            let mut evidence = match (&types, definition) {
                (Some(types), Definition::Type(declared)) => {
                    let con = analysis::type_info(scope.db, declared).con;
                    types.evidence(definition, con.unwrap_or(Con::Declared(declared)))
                }
                _ => {
                    let mut ty = instance(&mut inference.table, definition);
                    if self.pattern.is_some() {
                        (_, ty) = inference.table.split_function(ty, usize::MAX);
                    }
                    fit::evidence(&mut inference.table, self.wanted, ty)
                }
            };
            let home = definition.item().file;
            let is_listed = !is_qualified && listed.contains(&name);
            evidence.note(Clue::Constructor, definition.namespace() == Namespace::Constructor);
            evidence.note(Clue::InThisFile, home == scope.file);
            evidence.note(
                Clue::InThisProject,
                analysis::file_info(scope.db, home).kind == FileKind::User,
            );
            evidence.note(Clue::Recursive, definition.item() == item.id);
            evidence.note(Clue::ListedInImport, is_listed);
            evidence.note(
                Clue::UnusedInFile,
                (is_listed || home == scope.file) && !self.neighbours.is_used_in_file(name),
            );
            if let Some(branches) = &branches {
                evidence.note(Clue::Uncovered, !branches.mentioned.contains(&definition));
                evidence.note(Clue::Covered, branches.covered.contains(&definition));
            }
            self.neighbours.add_evidence(name, &mut evidence);
            items.push(Completion::of(env, scope, Named { name, definition }, evidence));
        }
        items
    }
}

/// The constructors that start the other branches of the match that a pattern starts one of.
#[derive(Default)]
struct OtherBranches {
    mentioned: FxHashSet<Definition>,
    /// Those with a branch that tests none of their fields.
    covered: FxHashSet<Definition>,
}

impl OtherBranches {
    fn of(item: &Resolved, pattern: PatId) -> Option<OtherBranches> {
        let body = item.body();
        let arms = body.exprs.values().find_map(|expr| match expr {
            Expr::Match { arms, .. } if arms.iter().any(|arm| arm.pattern == pattern) => Some(arms),
            _ => None,
        })?;
        let mut branches = OtherBranches::default();
        for arm in arms {
            if let Pat::Constructor { name, arguments } = &body[arm.pattern]
                && let Some(constructor) = item.global(*name)
            {
                branches.mentioned.insert(constructor);
                if arm.guard.is_none() && arguments.iter().all(|&part| takes_anything(body, part)) {
                    branches.covered.insert(constructor);
                }
            }
        }
        Some(branches)
    }
}

fn takes_anything(body: &Body, pattern: PatId) -> bool {
    let tests =
        matches!(body[pattern], Pat::Constructor { .. } | Pat::Literal(_) | Pat::List { .. });
    let parts = body.subpatterns(pattern);
    !tests && parts.into_iter().all(|part| syntax::with_stack(|| takes_anything(body, part)))
}

/// The named types that inference finds in an item whose annotation is being written.
#[derive(Default)]
struct TypesInItem {
    of_definition: FxHashSet<Con>,
    in_body: FxHashSet<Con>,
    /// Those that the annotation names already.
    written: FxHashSet<Definition>,
}

impl TypesInItem {
    const MOST_EXPRESSIONS: usize = 200;

    fn of(draft: &Draft<'_>, ident: IdentId, inference: &mut Inference<'_>) -> TypesInItem {
        let (item, mut types) = (&draft.resolved, TypesInItem::default());
        let annotated = item.body().bindings.values().find_map(|binding| {
            let range = draft.map.type_ref(binding.annotation?);
            range.contains_range(draft.map.ident(ident)).then_some((binding, range))
        });
        let Some((binding, annotation)) = annotated else { return types };
        let own = inference.expr_type(item.id, binding.value);
        types.of_definition.extend(inference.table.named_types(own));
        for expr in item.body().descendants(binding.value).take(Self::MOST_EXPRESSIONS) {
            types.in_body.extend(inference.table.named_types(inference.expr_type(item.id, expr)));
        }
        let written = item.uses().filter(|&(id, _)| annotation.contains_range(draft.map.ident(id)));
        types.written.extend(written.map(|(_, definition)| definition));
        types
    }

    fn evidence(&self, definition: Definition, con: Con) -> Evidence {
        let (mut evidence, is_inferred) = (Evidence::default(), self.of_definition.contains(&con));
        evidence.note(Clue::InInferredType, is_inferred);
        evidence
            .note(Clue::MissingFromAnnotation, is_inferred && !self.written.contains(&definition));
        evidence.note(Clue::InBodyTypes, self.in_body.contains(&con));
        evidence
    }
}

/// The names that could stand in a hole just as they are, the nearest first.
pub(crate) fn fitting_names(
    scope: Scope<'_>,
    item: &Resolved,
    probe: &Probe,
    inference: &mut Inference<'_>,
    wanted: Ty,
) -> Vec<Name> {
    let body = item.body();
    let locals = probe.locals.iter().filter(|&&binder| body[binder].role == Role::DeclaresValue);
    let locals: Vec<IdentId> = locals.copied().take(MOST_LOCALS).collect();
    let mut fitting = Vec::new();
    for &binder in &locals {
        let ty = inference.instance_of(item.id, binder);
        if inference.table.fits_inside(wanted, ty) {
            fitting.push(body[binder].name);
        }
    }
    // Where anything would do, a list of every name would say nothing.
    if inference.table.is_unconstrained(wanted) {
        return fitting;
    }
    let mut globals = scope.visible(None, Role::Value);
    globals.sort_by_key(|global| global.definition.item().file != scope.file);
    for Named { name, definition } in globals {
        let is_hidden = locals.iter().any(|&binder| body[binder].name == name);
        if is_hidden || definition.item() == item.id || is_infix(scope, name) {
            continue;
        }
        let ty = instance(&mut inference.table, definition);
        if !inference.table.is_unconstrained(ty) && inference.table.fits_inside(wanted, ty) {
            fitting.push(name);
        }
    }
    fitting
}
