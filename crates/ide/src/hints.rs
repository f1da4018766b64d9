//! Types shown in the text and above it: inlay hints and code lenses.

use analysis::{Db, Env};
use hir::{Expr, FileId, IdentId, Lang, Pat, PatId, Unannotated};
use rustc_hash::FxHashSet;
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
        places.retain(|place| {
            !view.map.ident(place.binder).is_empty() && range.contains_inclusive(place.offset)
        });
        if places.is_empty() {
            continue;
        }
        let marks_whole = annotates_whole(view.language);
        view.with_types(|inference, printer| {
            printer.limit = 24;
            for Place { binder, offset, parameters } in places {
                let whole = inference.ident_type(view.id, binder);
                let (_, ty) =
                    inference.table.split_function(whole, if marks_whole { 0 } else { parameters });
                let type_text = printer.print(&mut inference.table, ty);
                hints.extend((type_text != "?").then_some(InlayHint { offset, type_text }));
            }
        });
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// Whether an annotation after a definition's parameters is the type of the whole. Elsewhere a
/// hint in that place is read as the type of the result.
fn annotates_whole(language: Lang) -> bool {
    let sample = Unannotated {
        name: "f",
        start: 0.into(),
        head_end: 1.into(),
        indent: "",
        whole: "whole".to_owned(),
        parameters: Vec::new(),
        result: Some("result".to_owned()),
        has_type_variables: false,
        has_outer_variables: false,
    };
    let edits = language.editing().annotate(&sample).unwrap_or_default();
    edits.iter().any(|edit| edit.range.start() == sample.head_end && edit.text.contains("whole"))
}

/// A variable whose type is not written, and where to show it.
struct Place {
    binder: IdentId,
    offset: TextSize,
    /// How many stand between the two.
    parameters: usize,
}

/// Parameters come first.
fn places(view: &View<'_>, kinds: HintKinds) -> Vec<Place> {
    let body = view.body;
    let mut typed = FxHashSet::default();
    for (id, _) in body.pats.iter().filter(|(_, pattern)| matches!(pattern, Pat::Annotated { .. }))
    {
        body.each_binder(id, &mut |binder| typed.extend([binder]));
    }
    let add_binders = |pattern: PatId, places: &mut Vec<Place>| {
        body.each_binder(pattern, &mut |binder| {
            let place = Place { binder, offset: view.map.ident(binder).end(), parameters: 0 };
            places.extend((!typed.contains(&binder)).then_some(place));
        });
    };

    let mut places = Vec::new();
    let annotated: FxHashSet<_> =
        body.bindings.values().filter(|b| b.annotation.is_some()).map(|b| b.value).collect();
    for (id, expr) in body.exprs.iter().filter(|_| kinds.parameters) {
        if let (Expr::Lambda { parameters, .. }, false) = (expr, annotated.contains(&id)) {
            parameters.iter().for_each(|&parameter| add_binders(parameter, &mut places));
        }
    }
    for (id, binding) in body.bindings.iter().filter(|(_, binding)| binding.annotation.is_none()) {
        let is_wanted =
            if Some(id) == view.root_binding() { kinds.definitions } else { kinds.let_bindings };
        let (parameters, result) = body.parameters_and_result(id);
        if !is_wanted || (!parameters.is_empty() && matches!(body[result], Expr::Annotated { .. }))
        {
            continue;
        }
        let (offset, parameters) = (view.map.binding(id).head_end, parameters.len());
        match body.bound_name(id) {
            Some(binder) => places.push(Place { binder, offset, parameters }),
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
