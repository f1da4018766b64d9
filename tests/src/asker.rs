//! Makes every request of an editor, and panics unless the answers' ranges lie in the text.

use std::cell::Cell;

use analysis::Db;
use hir::{FileId, Strategy, TextEdit};
use ide::{Document, FileRange, HintKinds, OutlineEntry, Runner, Target};
use syntax::{TextRange, TextSize};

pub struct Asker<'a> {
    pub db: &'a dyn Db,
    pub file: FileId,
    /// Those that may use its names.
    pub files: &'a [FileId],
}

impl Asker<'_> {
    pub(crate) fn placed(&self, FileRange { file, range }: FileRange) {
        let text = &analysis::source(self.db, file).text;
        assert!(text.get(std::ops::Range::from(range)).is_some(), "{range:?} is not in the text");
    }

    fn inside(&self, range: TextRange) {
        self.placed(FileRange { file: self.file, range });
    }

    pub(crate) fn edits(&self, file: FileId, edits: &[TextEdit]) {
        edits.iter().for_each(|edit| self.placed(FileRange { file, range: edit.range }));
        // This panics if two overlap.
        TextEdit::apply(edits, &analysis::source(self.db, file).text);
    }

    fn entry(&self, entry: &OutlineEntry) {
        self.placed(FileRange { range: entry.whole, ..entry.name_place });
        assert!(entry.whole.contains_range(entry.name_place.range));
        entry.children.iter().for_each(|child| self.entry(child));
    }

    pub fn about_the_file(&self) {
        let Asker { db, file, files } = *self;
        let whole = TextRange::up_to(TextSize::of(&*analysis::source(db, file).text));
        for diagnostic in ide::diagnostics(db, file) {
            self.placed(diagnostic.place);
            diagnostic.related.iter().for_each(|related| self.placed(related.place));
        }
        ide::outline(db, file).iter().for_each(|entry| self.entry(entry));
        ide::search_symbols(db, files, "").iter().for_each(|entry| self.entry(entry));
        ide::definition_types(db, file).iter().for_each(|typed| self.inside(typed.range));
        ide::lenses(db, file)
            .iter()
            .for_each(|lens| self.inside(lens.name.cover_offset(lens.start)));
        let last_line = analysis::line_index(db, file).line_of(whole.end());
        assert!(ide::folds(db, file).iter().all(|fold| fold.last_line <= last_line));
        self.about_selection(whole, &mut Vec::new());
    }

    pub fn at(&self, offset: TextSize) {
        let Asker { db, file, files } = *self;
        let relatives = || files.to_vec();
        ide::hover(db, file, offset).inspect(|hover| self.inside(hover.range));
        let definition = ide::definition(db, file, offset, &relatives);
        for destination in ide::type_definition(db, file, offset).into_iter().chain(definition) {
            self.inside(destination.origin);
            self.placed(destination.name);
            self.placed(FileRange { range: destination.whole, ..destination.name });
        }
        ide::references(db, file, offset, &relatives)
            .iter()
            .for_each(|found| self.placed(found.place));
        ide::selection_ranges(db, file, &[offset])[0].iter().for_each(|&range| self.inside(range));

        ide::callable_at(db, file, offset).inspect(|entry| self.entry(entry));
        for call in ide::incoming_calls(db, file, offset, files) {
            self.entry(&call.other);
            call.sites
                .iter()
                .for_each(|&range| self.placed(FileRange { range, ..call.other.name_place }));
        }
        for call in ide::outgoing_calls(db, file, offset) {
            self.entry(&call.other);
            call.sites.iter().for_each(|&range| self.inside(range));
        }

        let completions = ide::completions(db, file, offset);
        self.inside(completions.range);
        assert!(completions.range.contains_inclusive(offset));
        let imports = completions.items.iter().flat_map(|item| &item.imports);
        imports.for_each(|import| self.inside(import.edit.range));
        self.edits(file, &ide::outdent_edits(db, file, offset));
        if let Some(help) = ide::signature_help(db, file, offset) {
            assert!(help.parameters.into_iter().all(|range| help.label.get(range).is_some()));
        }
        if let Ok(word) = ide::prepare_rename(db, file, offset) {
            self.inside(word);
            let is_upper = analysis::source(db, file).text[word].starts_with(char::is_uppercase);
            let renaming =
                ide::rename(db, file, offset, if is_upper { "Fresh" } else { "fresh" }, files);
            renaming
                .iter()
                .flat_map(|done| &done.edits)
                .for_each(|(file, edits)| self.edits(*file, edits));
        }
        ide::annotation_edits(db, file, offset).inspect(|edits| self.edits(file, edits));
    }

    /// Many selections mean one target, and each of those is `seen` once.
    pub fn about_selection(&self, range: TextRange, seen: &mut Vec<Target>) {
        let Asker { db, file, .. } = *self;
        ide::hover_range(db, file, range).inspect(|hover| self.inside(hover.range));
        let offers = ide::actions(db, ide::Request::at(file, range), &Vec::new);
        ide::semantic_tokens(db, file, range).iter().for_each(|token| self.inside(token.range));
        let kinds = HintKinds { definitions: true, let_bindings: true, parameters: true };
        let hints = ide::inlay_hints(db, file, range, kinds);
        hints.iter().for_each(|hint| self.inside(TextRange::empty(hint.offset)));
        if let Some(target) = Target::at(db, file, range).filter(|target| !seen.contains(target)) {
            seen.push(target);
            self.about_target(target);
            // Carrying one out is slow, so the offset picks one.
            if let Some(offer) = offers.get(usize::from(range.start()) % 8)
                && let Ok(outcome) = ide::Rehearsal::new(db, &Vec::new).carry_out(offer)
            {
                outcome.edits.iter().for_each(|(file, edits)| self.edits(*file, edits));
            }
        }
    }

    fn about_target(&self, target: Target) {
        self.explain(target, ide::System::Typing);
        self.evaluate(target, 1);
        for strategy in [Strategy::Lazy, Strategy::Eager] {
            let strategy = Some(strategy);
            self.step(target, &ide::StepOptions { strategy, most_steps: 5, ..Default::default() });
        }
    }

    pub(crate) fn explain(&self, target: Target, system: ide::System) {
        let Some(derivation) = ide::derivation(self.db, target, system) else { return };
        let length = derivation.source.chars().count();
        let spans = derivation.judgements.iter().map(|judgement| judgement.span);
        let mut spans = spans.chain(derivation.steps.iter().map(|step| step.span));
        assert!(spans.all(|[start, end]| start <= end && end <= length));
        serde_json::to_string(&derivation).expect("a derivation has a form in JSON");
        set_in_each_format(&derivation.document(false));
    }

    pub(crate) fn step(&self, target: Target, options: &ide::StepOptions<'_>) -> ide::Explained {
        let polls = 10 * options.most_steps;
        let steps =
            self.with_runner(polls, |runner| ide::explain_evaluation(runner, target, options));
        serde_json::to_string(&steps).expect("steps have a form in JSON");
        set_in_each_format(&steps.document());
        steps
    }

    /// The message, if a value had the wrong shape.
    pub(crate) fn evaluate(&self, target: Target, polls: usize) -> Option<String> {
        let outcome = self.with_runner(polls, |runner| runner.evaluate(&[], target));
        let Err(ide::NotEvaluated::Failure { message, place, is_stuck }) = outcome else {
            return None;
        };
        place.inspect(|&place| self.placed(place));
        is_stuck.then_some(message)
    }

    /// The evaluator asks now and then whether to stop. To allow only so many `polls` stops an
    /// endless program at the same point on every run.
    fn with_runner<R>(&self, polls: usize, work: impl FnOnce(&Runner<'_>) -> R) -> R {
        let asked = Cell::new(0);
        work(&Runner {
            db: self.db,
            limits: eval::Limits { memory_mib: 16, printed_parts: 100 },
            is_interrupted: &|| asked.replace(asked.get() + 1) >= polls,
            log: &|_| {},
        })
    }
}

fn set_in_each_format(document: &Document) {
    let formats = [
        document.to_text(None),
        document.to_text(Some(0)),
        document.to_html(),
        document.to_latex(ide::Latex::Document, None),
    ];
    assert!(formats.iter().all(|text| !text.is_empty()));
}
