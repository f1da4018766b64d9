//! Types shown in the text and above it: inlay hints and code lenses.

use analysis::{Db, Env};
use hir::{Expr, FileId, IdentId, Pat, PatId};
use syntax::{TextRange, TextSize};

use crate::definitions::scheme_text;
use crate::symbol::standing_alone;
use crate::view::View;

#[derive(Clone, Copy, Debug)]
pub struct HintKinds {
    pub definitions: bool,
    pub let_bindings: bool,
    pub parameters: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct InlayHint {
    pub offset: TextSize,
    pub type_text: String,
}

pub fn inlay_hints(
    db: &dyn Db,
    file: FileId,
    range: TextRange,
    kinds: HintKinds,
) -> Vec<InlayHint> {
    let mut hints = Vec::new();
    for view in View::within(db, file, range) {
        let mut places = places(&view, kinds);
        places.retain(|&(binder, offset)| {
            !view.map.ident(binder).is_empty() && range.contains_inclusive(offset)
        });
        if places.is_empty() {
            continue;
        }
        view.with_types(|inference, printer| {
            printer.limit = 24;
            for (binder, offset) in places {
                let ty = inference.ident_type(view.id, binder);
                let type_text = printer.print(&mut inference.table, ty);
                hints.extend((type_text != "?").then_some(InlayHint { offset, type_text }));
            }
        });
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// The variables whose types are not written, and where to show each. Parameters come first.
fn places(view: &View<'_>, kinds: HintKinds) -> Vec<(IdentId, TextSize)> {
    let body = view.body;
    let mut places = Vec::new();
    let add_binders = |pattern: PatId, places: &mut Vec<_>| {
        if !matches!(body[pattern], Pat::Annotated { .. }) {
            body.each_binder(pattern, &mut |binder| {
                places.push((binder, view.map.ident(binder).end()))
            });
        }
    };
    let annotated: rustc_hash::FxHashSet<_> =
        body.bindings.values().filter(|b| b.annotation.is_some()).map(|b| b.value).collect();
    for (id, expr) in body.exprs.iter().filter(|_| kinds.parameters) {
        if let (Expr::Lambda { parameters, .. }, false) = (expr, annotated.contains(&id)) {
            parameters.iter().for_each(|&parameter| add_binders(parameter, &mut places));
        }
    }
    for (id, binding) in body.bindings.iter().filter(|(_, binding)| binding.annotation.is_none()) {
        let is_wanted =
            if Some(id) == view.root_binding() { kinds.definitions } else { kinds.let_bindings };
        match body.bound_name(id) {
            _ if !is_wanted
                || matches!(body[body.parameters_and_result(id).1], Expr::Annotated { .. } if binding.parameters > 0) =>
                {}
            Some(name) => places.push((name, view.map.binding(id).head_end)),
            None => add_binders(binding.pattern, &mut places),
        }
    }
    places
}

/// A top-level definition, above which an editor shows its type and counts its references.
#[derive(Debug)]
pub struct Lens {
    pub name: TextRange,
    /// The start of the definition, or of its annotation.
    pub start: TextSize,
    /// `name : type`, for a value without an annotation.
    pub signature: Option<String>,
}

pub fn lenses(db: &dyn Db, file: FileId) -> Vec<Lens> {
    let (env, lowered) = (Env::new(db, file), analysis::lowered(db, file));
    let items = lowered.items.iter().zip(&lowered.maps).zip(analysis::item_ids(db, file));
    let lenses = items.filter_map(|((item, map), &id)| {
        let &(definition, name) =
            item.definitions(id).first().filter(|first| !map.ident(first.1).is_empty())?;
        let is_inferred = item.as_value().is_some_and(|value| value.names.len() == 1)
            && item.annotation().is_none();
        let signature = is_inferred.then(|| {
            format!("{} : {}", standing_alone(id.name), scheme_text(&env, definition, 60))
        });
        Some(Lens { name: map.ident(name), start: map.range.start(), signature })
    });
    lenses.collect()
}
