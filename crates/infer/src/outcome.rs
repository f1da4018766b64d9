//! What is worth remembering of a group's inference.

use std::sync::Arc;

use hir::{
    Con, Definition, ItemId, Problem, Resolved, Site, TypeLayer, TypePart, TypeView, ValueDecl,
};
use rustc_hash::FxHashMap;

use crate::check::{Clash, too_large};
use crate::types::{Node, Row};
use crate::{Environment, Inference, Options, Printer, Scheme, Table, Ty, coverage};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// For each member without an annotation, the schemes of its names.
    pub schemes: FxHashMap<ItemId, Arc<[Scheme]>>,
    /// The unifications that failed. [`blame`](crate::blame) finds their causes.
    pub(crate) clashes: Vec<Clash>,
    /// The other mistakes.
    pub problems: Vec<(ItemId, Problem)>,
}

impl Outcome {
    pub fn clash_count(&self) -> usize {
        self.clashes.len()
    }
}

/// Decides whether a group is accepted, and finds the schemes that other groups see.
pub fn infer_group(env: &dyn Environment, members: &[&Resolved]) -> Outcome {
    let mut inference = Inference::run(env, members, Options::default());
    let clashed = !inference.findings.clashes.is_empty();
    let is_tainted = clashed || members.iter().any(|member| has_earlier_errors(member));
    // A clash is not reported if it comes only from the type of a definition that has its own
    // mistake.
    if clashed && inference.findings.used_tainted {
        inference = Inference::run(env, members, Options::ignoring_tainted());
    }

    let mut outcome = Outcome {
        schemes: FxHashMap::default(),
        clashes: std::mem::take(&mut inference.findings.clashes),
        problems: std::mem::take(&mut inference.findings.problems),
    };
    for member in members {
        let Some(value) = member.item.as_value() else { continue };
        let mut problems = Vec::new();
        if member.item.annotation().is_none() && !value.names.is_empty() {
            let mut schemes = inference.schemes(member.id);
            for ((position, scheme), &name) in (0..).zip(&mut schemes).zip(&value.names) {
                // A type built from one that is too large is marked so too, without a second error.
                if inference.findings.used_too_large {
                    *scheme = Scheme::too_large(Definition::Value(member.id, position));
                } else if scheme.is_too_large {
                    problems.push(too_large(Site::Ident(name)));
                }
                scheme.is_tainted = is_tainted;
            }
            outcome.schemes.insert(member.id, schemes.into());
        }
        if !is_tainted {
            problems.extend(unmet_obligation(&mut inference, member.id, value));
            if env.language().rules().typing.coverage_is_error {
                problems.extend(coverage::check(env, member));
            }
        }
        outcome.problems.extend(problems.into_iter().map(|problem| (member.id, problem)));
    }
    outcome
}

/// Whether parsing or name resolution found a mistake.
fn has_earlier_errors(member: &Resolved) -> bool {
    member.item.is_broken || !member.problems.is_empty()
}

fn unmet_obligation(
    inference: &mut Inference<'_>,
    item: ItemId,
    value: &ValueDecl,
) -> Option<Problem> {
    let (rule, &name) = value.obligation.zip(value.names.first())?;
    let ty = inference.ident_type(item, name);
    let language = inference.table.env.language();
    let (code, message) = language.check_obligation(rule, &mut inference.table, ty.0)?;
    Some(Problem::new(code, Site::Ident(name), message))
}

impl TypeView for Table<'_> {
    fn layer(&mut self, part: TypePart) -> TypeLayer {
        let head = self.head(Ty(part));
        let parts = |table: &mut Self, con: Con, parts: &[Ty]| {
            TypeLayer::Apply(con, parts.iter().map(|&part| table.head(part).0).collect())
        };
        match self.node(head) {
            Node::Variable { .. } | Node::Rigid { .. } => TypeLayer::Variable,
            Node::Apply { con, arguments } => parts(self, con, &self.arguments(arguments)),
            Node::Record { .. } => {
                let Row { fields, rest } = self.row(head);
                let fields = fields.iter().map(|field| (field.name, field.ty.0)).collect();
                TypeLayer::Record { fields, is_open: rest.is_some() }
            }
            Node::Error | Node::Link(_) | Node::Alias { .. } => TypeLayer::Error,
        }
    }

    fn show(&mut self, part: TypePart) -> String {
        Printer::new(self.env).print(self, Ty(part))
    }
}
