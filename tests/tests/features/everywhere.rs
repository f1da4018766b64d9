//! Every request, all over every example and seeded truncations of them, is answered without a
//! panic and with ranges that lie in the text.
//!
//! A run asks at the end of each text and at a seeded sample of its offsets. With
//! `HINDSIGHT_EVERY_OFFSET=1` it asks at all of them, which takes minutes.

use std::panic::{AssertUnwindSafe, catch_unwind};

use analysis::Db;
use hir::{FileId, Strategy, TextEdit};
use ide::{FileRange, HintKinds, OutlineEntry, Runner, Target};
use syntax::{TextRange, TextSize};
use tests::Folder;

use crate::fixture::files_below;

const TRUNCATIONS: usize = 4;
const ONE_OFFSET_IN: usize = 16;

#[test]
fn thm() {
    ask_about_examples("thm");
}

#[test]
fn tinyml() {
    ask_about_examples("tml");
}

#[test]
fn v() {
    ask_about_examples("v");
}

#[test]
fn elm() {
    ask_about_examples("elm");
}

fn ask_about_examples(extension: &str) {
    let examples = files_below(&tests::repository().join("examples"));
    let mut folder = Folder::new(examples.iter().map(|(name, text)| (&**name, &**text)));
    let own: Vec<_> =
        examples.iter().filter(|file| file.0.ends_with(&format!(".{extension}"))).collect();
    assert!(!own.is_empty());
    let mut random = fastrand::Rng::with_seed(5);
    let asks_everywhere = std::env::var_os("HINDSIGHT_EVERY_OFFSET").is_some();
    let mut sampling = fastrand::Rng::with_seed(6);
    for (name, text) in own {
        let cuts = (0..TRUNCATIONS).map(|_| text.floor_char_boundary(random.usize(..text.len())));
        // The whole text is last, and so is what the next example sees of this one.
        for length in cuts.chain([text.len()]) {
            folder.edit(name, &text[..length]);
            let file = folder.file(name);
            let files = folder.workspace.relatives(file, &[]);
            let asker = Asker { db: folder.db(), file, files: &files };
            let mut targets = Vec::new();
            let ask = |what: String, request: &mut dyn FnMut()| {
                let answered = catch_unwind(AssertUnwindSafe(request));
                assert!(answered.is_ok(), "{what} of the first {length} bytes of {name}");
            };
            ask("the whole".to_owned(), &mut || asker.about_the_file());
            for offset in (0..=length).filter(|&offset| text.is_char_boundary(offset)) {
                if !asks_everywhere && offset < length && sampling.usize(..ONE_OFFSET_IN) > 0 {
                    continue;
                }
                let next = text[..length].ceil_char_boundary(offset + 1);
                let range = TextRange::new((offset as u32).into(), (next as u32).into());
                ask(format!("offset {offset}"), &mut || {
                    asker.at(range.start());
                    asker.about_selection(TextRange::empty(range.start()), &mut targets);
                    asker.about_selection(range, &mut targets);
                });
            }
        }
    }
}

struct Asker<'a> {
    db: &'a dyn Db,
    file: FileId,
    files: &'a [FileId],
}

impl Asker<'_> {
    fn placed(&self, FileRange { file, range }: FileRange) {
        let text = &analysis::source(self.db, file).text;
        assert!(text.get(std::ops::Range::from(range)).is_some(), "{range:?} is not in the text");
    }

    fn inside(&self, range: TextRange) {
        self.placed(FileRange { file: self.file, range });
    }

    fn edits(&self, file: FileId, edits: &[TextEdit]) {
        edits.iter().for_each(|edit| self.placed(FileRange { file, range: edit.range }));
        // This panics if two overlap.
        TextEdit::apply(edits, &analysis::source(self.db, file).text);
    }

    fn entry(&self, entry: &OutlineEntry) {
        self.placed(FileRange { range: entry.whole, ..entry.name_place });
        assert!(entry.whole.contains_range(entry.name_place.range));
        entry.children.iter().for_each(|child| self.entry(child));
    }

    fn about_the_file(&self) {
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

    fn at(&self, offset: TextSize) {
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
    fn about_selection(&self, range: TextRange, seen: &mut Vec<Target>) {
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
        if let Some(derivation) = ide::derivation(self.db, target, ide::System::Typing) {
            let length = derivation.source.chars().count();
            let spans = derivation.judgements.iter().map(|judgement| judgement.span);
            let mut spans = spans.chain(derivation.steps.iter().map(|step| step.span));
            assert!(spans.all(|[start, end]| start <= end && end <= length));
            let json = serde_json::to_string(&derivation).unwrap();
            let document = derivation.document(false);
            let formats = [
                document.to_text(None),
                document.to_html(),
                document.to_latex(ide::Latex::Document, None),
                json,
            ];
            assert!(formats.iter().all(|text| !text.is_empty()));
        }
        // The evaluator asks now and then whether to stop, which bounds an endless example.
        let asked = std::cell::Cell::new(0);
        let runner = Runner {
            db: self.db,
            limits: eval::Limits { memory_mib: 4, printed_parts: 50 },
            is_interrupted: &|| asked.replace(asked.get() + 1) > 0,
            log: &|_| {},
        };
        if let Err(ide::NotEvaluated::Failure { place: Some(place), .. }) =
            runner.evaluate(&[], target)
        {
            self.placed(place);
        }
        for strategy in [Strategy::Lazy, Strategy::Eager] {
            let options =
                ide::StepOptions { strategy: Some(strategy), most_steps: 5, ..Default::default() };
            let document = ide::stepping(&runner, target, &options).document();
            assert!(!document.to_text(None).is_empty() && !document.to_html().is_empty());
        }
    }
}
