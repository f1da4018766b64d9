//! Turns nested calls into a pipeline, and back.

use hir::forms::Pipes;
use hir::{Expr, ExprId, Fixity, Form, Grouping};
use syntax::TextRange;

use super::nesting::{Nesting, is_only_punctuation, library_fixity};
use super::piece::{Piece, Place, Tightness};
use super::source::Source;
use crate::actions::{ActionKind, Interest, Offer, Request};
use crate::view::View;

/// Each stage of a pipeline becomes a level of nesting, and may indent all those inside it.
const MOST_NESTED_CALLS: usize = 200;

/// A value, and the functions that it goes through in turn.
struct Flow {
    whole: ExprId,
    input: ExprId,
    stages: Vec<Stage>,
}

#[derive(Clone, Copy)]
enum Stage {
    Function(ExprId),
    /// A call without its last argument.
    Partial(TextRange),
}

pub(super) fn offers<'db>(nesting: &Nesting<'_, 'db>, request: Request) -> Vec<Offer<'db>> {
    let (view, mut offers) = (nesting.view, Vec::new());
    let Some((pipes, at)) = nesting.forms.pipes.zip(view.expr_around(request.range)) else {
        return offers;
    };
    let (db, id) = (view.db, view.id);
    let mut offer = |title, flow: Flow, write: Box<dyn Fn(Piece, Vec<Piece>) -> Piece>| {
        offers.push(Offer::new(title, ActionKind::Rewrite, move |rehearsal| {
            let (view, source) = (View::of(db, id), Source::of(db, id.file));
            let nesting = Nesting::of(&view);
            let stages = flow.stages.iter().map(|stage| match *stage {
                Stage::Function(function) => nesting.piece(&source, function, &[]),
                Stage::Partial(range) => source.piece(range, &[]).held(Tightness::Call),
            });
            let new = write(nesting.piece(&source, flow.input, &[]), stages.collect());
            rehearsal.edit(id.file, vec![nesting.substitution(flow.whole, new).edit(view.text)]);
            Ok(())
        }));
    };
    if let Some(flow) = nested_calls(nesting, pipes, at)
        && (flow.stages.len() > 1 || request.interest != Interest::Passing)
        && let Some(fixity) = library_fixity(view, pipes.forward)
    {
        let was_one_line = !view.text[view.map.expr(flow.whole)].contains('\n');
        let is_short = was_one_line && flow.stages.len() < 3;
        let write = move |input, stages| piped(input, stages, pipes.forward, fixity, is_short);
        offer("Convert to a pipeline", flow, Box::new(write));
    }
    if let Some(flow) = pipeline(nesting, pipes, at)
        && flow.stages.len() <= MOST_NESTED_CALLS
    {
        let write = |input, stages: Vec<Piece>| {
            stages.into_iter().fold(input, |argument, stage| Piece::call(stage, [argument]))
        };
        offer("Convert the pipeline to calls", flow, Box::new(write));
    }
    offers
}

fn piped(input: Piece, stages: Vec<Piece>, pipe: &str, of: Fixity, is_short: bool) -> Piece {
    let input = input.fitted(Place::Operand { of, side: Grouping::Left });
    let stages =
        stages.into_iter().map(|it| it.fitted(Place::Operand { of, side: Grouping::Right }));
    let separator = if is_short { format!(" {pipe} ") } else { format!("\n    {pipe} ") };
    Piece::join([input].into_iter().chain(stages), &separator).held(Tightness::Operation(Some(of)))
}

/// One call, as what it does to its last argument. `None` if a comment stands between the two.
fn last_application(
    nesting: &Nesting<'_, '_>,
    pipes: Pipes,
    call: ExprId,
) -> Option<(Stage, ExprId)> {
    let (map, text) = (&nesting.view.map, nesting.view.text);
    let Expr::Apply { function, arguments, form } = &nesting.view.body[call] else { return None };
    let (&last, others) = arguments.split_last()?;
    let (stage, parts) = if nesting.is_operation(call, pipes.backward) {
        (Stage::Function(others[0]), vec![map.outer(others[0]), map.expr(*function)])
    } else if *form != Form::Call || nesting.is_sugar(call) {
        return None;
    } else if let Some(&previous) = others.last() {
        let partial = map.outer(*function).cover(map.outer(previous));
        (Stage::Partial(partial), vec![partial])
    } else {
        (Stage::Function(*function), vec![map.outer(*function)])
    };
    let parts = [parts, vec![map.expr(last)]].concat();
    // A function that is given as the last argument says what to do, and is not what it is done to.
    let is_data = !matches!(nesting.view.body[last], Expr::Lambda { .. } | Expr::Getter(_));
    (is_data && is_only_punctuation(text, map.expr(call), &parts)).then_some((stage, last))
}

/// The calls that pass a value to or from the call at the cursor.
fn nested_calls(nesting: &Nesting<'_, '_>, pipes: Pipes, at: ExprId) -> Option<Flow> {
    let step = |call| last_application(nesting, pipes, call);
    let mut whole = nesting.outwards(at).take(2).find(|&call| step(call).is_some())?;
    while let Some(outer) =
        nesting.parent(whole).filter(|&it| step(it).is_some_and(|it| it.1 == whole))
    {
        whole = outer;
    }
    // A stage of a pipeline gets its last argument from there.
    if let Some(outer) = nesting.parent(whole)
        && nesting.is_operation(outer, pipes.forward)
        && nesting.view.body.children(outer).last() == Some(&whole)
    {
        return None;
    }
    let mut flow = Flow { whole, input: whole, stages: Vec::new() };
    while let Some((stage, argument)) = step(flow.input) {
        flow.stages.push(stage);
        flow.input = argument;
    }
    flow.stages.reverse();
    Some(flow)
}

/// The pipeline that the cursor is in, unless it is in a block inside a stage.
fn pipeline(nesting: &Nesting<'_, '_>, pipes: Pipes, at: ExprId) -> Option<Flow> {
    let (view, is_pipe) = (nesting.view, |expr| nesting.is_operation(expr, pipes.forward));
    let block = view.map.expr(nesting.block_of(at));
    let nearest = nesting.outwards(at).find(|&expr| is_pipe(expr))?;
    let whole = nesting.outwards(nearest).take_while(|&expr| is_pipe(expr)).last()?;
    let mut flow = Flow { whole, input: whole, stages: Vec::new() };
    while is_pipe(flow.input) {
        let &[pipe, input, stage] = &view.body.children(flow.input)[..] else { return None };
        let parts = [view.map.outer(input), view.map.expr(pipe), view.map.outer(stage)];
        if !is_only_punctuation(view.text, view.map.expr(flow.input), &parts) {
            return None;
        }
        flow.stages.push(Stage::Function(stage));
        flow.input = input;
        if view.map.outer(input) != view.map.expr(input) {
            break;
        }
    }
    flow.stages.reverse();
    block.contains_range(view.map.expr(whole)).then_some(flow)
}
