//! Constructors with which no value is ever made. Matching on one does not count as a use.

use hir::{Definition, IdentId, ItemId, Lint, Namespace, ProblemKind, Resolved};
use rustc_hash::FxHashSet;

use super::usage::{Usage, Users};
use super::{Finding, Module, Unused};

/// Without `usage`, what the module exposes is in use.
pub(super) fn unused(module: &Module<'_>, usage: Option<&Usage>) -> Vec<Finding> {
    let uses = || {
        let all = module.summaries[1..].iter().flat_map(|summary| &summary.uses);
        all.filter(|it| {
            it.definition.item().file == module.file
                && it.definition.namespace() != Namespace::Value
        })
    };
    let mut built: FxHashSet<Definition> =
        uses().filter(|it| it.is_expression).map(|it| it.definition).collect();
    let mut mentioned: FxHashSet<Definition> = uses().map(|used| used.definition).collect();
    match usage {
        Some(usage) => {
            built.extend(&usage.built);
            mentioned.extend(&usage.mentioned);
        }
        None => {
            let exports = analysis::exports(module.db, module.file).names.iter();
            let exposed = exports.filter(|it| it.0.namespace == Namespace::Constructor);
            built.extend(exposed.map(|(_, entry)| entry.definition));
        }
    }

    let mut found = Vec::new();
    for (at, item) in module.settled.items.iter().enumerate().filter(|it| it.1.as_type().is_some())
    {
        let id = module.summaries[at].id;
        let mut constructors = item.definitions(id);
        constructors.retain(|(own, _)| own.namespace() == Namespace::Constructor);
        let is_mentioned = |(own, _): &(Definition, IdentId)| mentioned.contains(own);
        // A type cannot lose its only constructor. One that nothing mentions has a hint of its own.
        let is_exempt = constructors.len() < 2
            || (!constructors.iter().any(is_mentioned)
                && (!mentioned.contains(&Definition::Type(id)) || is_argument(module, id)));
        for (own, name) in constructors {
            if !is_exempt
                && !built.contains(&own)
                && let Some(place) = module.place_of(at, name)
            {
                let kind = ProblemKind::UnusedConstructor { name: item.body[name].name };
                found.push(Finding {
                    lint: Lint::Constructor,
                    unused: Unused::Constructor(own),
                    place,
                    kind,
                });
            }
        }
    }
    found
}

/// Whether the type is given to another, as a phantom type such as `Meters` is in `Length Meters`.
fn is_argument(module: &Module<'_>, owner: ItemId) -> bool {
    let whole = Definition::Type(owner);
    let mut uses = module.summaries.iter().flat_map(|summary| &summary.uses);
    let is_there =
        |(item, ident): (&Resolved, IdentId)| item.type_arguments().any(|it| it == ident);
    uses.any(|used| used.definition == whole && used.is_type_argument)
        || Users::of(module.db, owner.file).mentions(owner.name, whole).any(is_there)
}
