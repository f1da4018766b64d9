//! Puts one text through the parser and all that is behind it. Each check panics if it fails.

use std::cell::Cell;

use analysis::Db;
use hir::{Category, FileId};
use syntax::{TextRange, TextSize};

/// All that the analysis says of a file, in a form that two databases can agree on.
pub fn answers(db: &dyn Db, file: FileId) -> Vec<String> {
    let diagnostics = ide::diagnostics(db, file).iter().map(|found| {
        let related: Vec<_> =
            found.related.iter().map(|note| (note.place.range, &note.message)).collect();
        format!("{:?} {} {} {related:?}", found.place.range, found.code.as_str(), found.message)
    });
    let types = ide::definition_types(db, file)
        .into_iter()
        .map(|typed| format!("{} : {}", typed.name, typed.type_text));
    diagnostics.chain(types).collect()
}

pub fn exercise(db: &dyn Db, file: FileId, rng: &mut fastrand::Rng) {
    let text = &*analysis::source(db, file).text;
    let tree = analysis::syntax_tree(db, file);
    assert_eq!(
        tree.root().descendants().map(|element| element.text()).collect::<String>(),
        text,
        "the tree lost text"
    );

    let language = analysis::file_info(db, file).language;
    crate::check_formatting(language, text, crate::runs_to_settle(language));

    let diagnostics = ide::diagnostics(db, file);
    for place in diagnostics
        .iter()
        .flat_map(|found| found.related.iter().map(|note| note.place).chain([found.place]))
    {
        let is_inside = analysis::source(db, place.file)
            .text
            .get(std::ops::Range::<usize>::from(place.range))
            .is_some();
        assert!(is_inside, "a diagnostic lies outside its text");
    }
    ide::definition_types(db, file);
    let offset = TextSize::new(text.floor_char_boundary(rng.usize(..=text.len())) as u32);
    ide::hover(db, file, offset);
    let range = diagnostics.first().map_or(TextRange::empty(offset), |first| first.place.range);
    let offers = ide::actions(db, ide::Request::at(file, range), &Vec::new);
    if rng.u8(..8) == 0
        && let Some(offer) = rng.choice(&offers)
    {
        _ = ide::Rehearsal::new(db, &Vec::new).carry_out(offer);
    }
    if rng.u8(..4) == 0 {
        ide::completions(db, file, offset);
    }

    let Some(target) = ide::Target::at(db, file, TextRange::empty(offset)) else { return };
    let system = ide::TYPE_VIEWS[usize::from(offset) % ide::TYPE_VIEWS.len()].view;
    ide::derivation(db, target, system).inspect(|it| drop(it.document(true).to_text(None)));
    // Counting the evaluator's polls stops an endless program at the same point on every run.
    let polls = Cell::new(0);
    let is_interrupted = || polls.replace(polls.get() + 1) > 200;
    let runner = ide::Runner {
        db,
        limits: eval::Limits { memory_mib: 64, printed_parts: 100 },
        is_interrupted: &is_interrupted,
        log: &|_| (),
    };
    let view = ide::STEP_VIEWS[usize::from(offset) % ide::STEP_VIEWS.len()].view;
    let options = ide::StepOptions { view, most_steps: 20, ..Default::default() };
    drop(ide::explain_evaluation(&runner, target, &options).document().to_text(None));
    polls.set(0);
    if let Err(ide::NotEvaluated::Failure { message, is_stuck, .. }) = runner.evaluate(&[], target)
    {
        let is_accepted = diagnostics.iter().all(|found| found.category == Category::Lint);
        assert!(!(is_accepted && is_stuck), "an accepted program is stuck: {message}");
    }
}
