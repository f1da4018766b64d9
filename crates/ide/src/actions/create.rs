//! Creates the definition that an unknown name asks for, with the type that its use gives it.

use std::sync::Arc;

use hir::{Expr, ExprId, Form, IdentId, Meaning, Name, Role, TextEdit};

use super::Action;
use crate::speller::Speller;
use crate::view::View;

const MOST_PARAMETERS: usize = 20;

pub(super) fn definition(view: &View<'_>, id: IdentId) -> Option<Action> {
    let (ident, editing) = (view.body[id], view.language.editing());
    if ident.role != Role::Value || ident.qualifier.is_some() || ident.name.is_operator() {
        return None;
    }
    let (hole, speller) = (view.expr_of(id)?, Speller::new(view));
    let arguments = view.body.exprs.values().find_map(|expr| match expr {
        Expr::Apply { function, arguments, form: Form::Call } if *function == hole => {
            Some(&**arguments)
        }
        _ => None,
    });
    let WantedType { text: type_text, parameters } =
        wanted_type(view, hole, arguments.map_or(0, <[_]>::len), &speller)?;

    // A parameter is named after its argument where that is a local.
    let mut head = vec![ident.name];
    for position in 0..parameters {
        let argument = arguments.and_then(|all| all.get(position)).map(|&given| &view.body[given]);
        let local = match argument {
            Some(&Expr::Name(name)) if matches!(view.resolved.meaning(name), Meaning::Local(_)) => {
                Some(view.body[name].name)
            }
            _ => None,
        };
        let mut names = local
            .into_iter()
            .chain((head.len()..).map(|number| Name::new(&format!("argument{number}"))));
        head.push(names.find(|name| {
            !head.contains(name) && view.scope().own(hir::Namespace::Value.key(*name)).is_none()
        })?);
    }
    let head = head.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(" ");

    // It goes above the definition that uses it, and above the whole chain if that is in one.
    let lowered = analysis::lowered(view.db, view.id.file);
    let chain = lowered.scope_ends[view.position];
    let first = (1..=view.position)
        .rev()
        .take_while(|&at| chain.is_some() && lowered.scope_ends[at] == chain)
        .last();
    let map = &lowered.maps[first.unwrap_or(view.position)];
    let start = map
        .documentation
        .filter(|&comment| Some(comment) != lowered.maps[0].documentation)
        .unwrap_or(map.range)
        .start();
    let new = TextEdit::insert(start, editing.new_definition(&head, &ident.name, &type_text));
    Some(Action::fix(
        format!("Create `{ident}`"),
        speller.imports().into_iter().chain([new]).collect(),
    ))
}

struct WantedType {
    text: String,
    /// Also those that the use does not give. Without them, the body would run as the program loads.
    parameters: usize,
}

/// The type that `hole` must have. If a mistake hides it, or the item's other uses of the name
/// want another, only the number of parameters is kept.
fn wanted_type(
    view: &View<'_>,
    hole: ExprId,
    parameters: usize,
    speller: &Speller<'_>,
) -> Option<WantedType> {
    let unknown = |expr: &Expr| match *expr {
        Expr::Name(name) if view.resolved.meaning(name) == Meaning::Unknown => {
            Some(view.body[name])
        }
        _ => None,
    };
    let uses =
        view.body.exprs.iter().filter(|(_, expr)| unknown(expr) == unknown(&view.body[hole]));
    let uses: Vec<ExprId> = uses.map(|(id, _)| id).collect();
    let mut item = view.resolved.clone();
    uses.iter().for_each(|&id| Arc::make_mut(&mut item.item).body.exprs[id] = Expr::Foreign);
    analysis::with_draft_inference(view.db, &item, |mut inference| {
        let ty = inference.expr_type(item.id, hole);
        let suits_all =
            uses.iter().all(|&id| inference.table.fits(ty, inference.expr_type(item.id, id)));
        let is_known = suits_all && !inference.table.has_error(ty);
        let parts: Vec<_> = match is_known {
            true => vec![ty],
            false => (0..=parameters).map(|_| inference.table.fresh()).collect(),
        };
        let arity =
            if is_known { inference.table.split_function(ty, MOST_PARAMETERS).0.len() } else { 0 };
        let text = speller.print(&mut inference, parts.into_iter(), [].into_iter())?.join(" -> ");
        Some(WantedType { text, parameters: parameters.max(arity) })
    })
}
