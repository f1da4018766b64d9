//! Puts one text through the parser and all that is behind it. Each check panics if it fails.

use analysis::Db;
use fastrand::Rng;
use hir::{Code, FileId, Strategy, TextEdit};
use ide::{Ending, Explained, Rehearsal, Target};
use syntax::{TextRange, TextSize};

use crate::Asker;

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

/// Checks how the text is read, and then one feature that `rng` chooses.
pub fn exercise(db: &dyn Db, file: FileId, rng: &mut Rng) {
    let files = [file];
    let mut exercise = Exercise { asker: Asker { db, file, files: &files }, db, file, rng };
    exercise.reading();
    // Programs without errors are the rarer ones, and only they are fixed and run.
    match exercise.rng.u8(if is_accepted(db, file) { 0..12 } else { 0..8 }) {
        0 => exercise.formatting(),
        1 => exercise.asker.about_the_file(),
        2 => {
            let offset = exercise.place().start();
            exercise.asker.at(offset);
        }
        3 | 4 | 8 => exercise.actions(),
        5 => exercise.search(),
        6 => exercise.explanation(),
        9 => exercise.lints(),
        _ => exercise.evaluation(),
    }
}

pub fn is_accepted(db: &dyn Db, file: FileId) -> bool {
    !ide::diagnostics(db, file).iter().any(ide::Diagnostic::is_error)
}

struct Exercise<'e> {
    asker: Asker<'e>,
    db: &'e dyn Db,
    file: FileId,
    rng: &'e mut Rng,
}

impl<'e> Exercise<'e> {
    fn text(&self) -> &'e str {
        &analysis::source(self.db, self.file).text
    }

    /// A diagnostic, an expression, a cursor or any selection.
    fn place(&mut self) -> TextRange {
        let (text, lowered) = (self.text(), analysis::lowered(self.db, self.file));
        let [start, other] =
            [(); 2].map(|()| text.floor_char_boundary(self.rng.usize(..=text.len())));
        let cursor = TextRange::empty(TextSize::new(start as u32));
        let chosen = match self.rng.u8(..8) {
            0..3 => self.rng.choice(ide::diagnostics(self.db, self.file)).map(|it| it.place.range),
            3..5 => {
                let item = lowered.item_at(cursor.start());
                let exprs = lowered.items[item].body.exprs.iter();
                self.rng.choice(exprs).map(|(expr, _)| lowered.maps[item].expr(expr))
            }
            5 => Some(syntax::range(start.min(other), start.max(other))),
            _ => None,
        };
        chosen.unwrap_or(cursor)
    }

    /// After an edit, only a part of the file may have been parsed again.
    fn reading(&self) {
        let (db, file, info) = (self.db, self.file, analysis::file_info(self.db, self.file));
        let tree = info.language.parse(self.text(), &info.origin);
        let kept: String = tree.root().descendants().map(|element| element.text()).collect();
        assert_eq!(kept, self.text(), "the tree lost text");
        let fresh = info.language.lower(&tree, &info.origin);
        assert!(*analysis::lowered(db, file) == fresh, "a fresh parse gives other items");
        for diagnostic in ide::diagnostics(db, file) {
            self.asker.placed(diagnostic.place);
            diagnostic.related.iter().for_each(|related| self.asker.placed(related.place));
        }
    }

    fn formatting(&mut self) {
        let language = analysis::file_info(self.db, self.file).language;
        crate::check_formatting(language, self.text(), crate::runs_to_settle(language));
        _ = ide::format_items(language, self.text(), self.place());
    }

    /// Code actions, among which are the fillings of holes.
    fn actions(&mut self) {
        const MOST_CARRIED_OUT: usize = 4;
        let (db, file) = (self.db, self.file);
        ide::fixes(db, file).iter().for_each(|fix| self.asker.edits(file, &fix.edits));
        let hole = ide::diagnostics(db, file).iter().find(|found| found.code == Code::TypedHole);
        let range = hole.map_or_else(|| self.place(), |hole| hole.place.range);
        let relatives = || vec![file];
        let mut offers = ide::actions(db, ide::Request::at(file, range), &relatives);
        self.rng.shuffle(&mut offers);
        let mut rehearsal = Rehearsal::new(db, &relatives);
        for offer in offers.iter().take(MOST_CARRIED_OUT) {
            if let Ok(outcome) = rehearsal.carry_out(offer) {
                self.check_edits(&offer.title, &outcome.edits);
            }
        }
    }

    fn lints(&self) {
        let (db, file) = (self.db, self.file);
        ide::project_hints(db, file).iter().for_each(|hint| self.asker.placed(hint.place));
        if let Ok(fixes) = ide::safe_fixes(db, &[file], &|| vec![file]) {
            self.check_edits("the safe fixes", &fixes.edits);
        }
    }

    /// Edits lie apart and in their text, and leave a text that parses as one that does.
    fn check_edits(&self, title: &str, edits: &[(FileId, Vec<TextEdit>)]) {
        for (file, edits) in edits {
            self.asker.edits(*file, edits);
            let (info, old) =
                (analysis::file_info(self.db, *file), analysis::source(self.db, *file));
            let parses = |text: &str| info.language.parse(text, &info.origin).errors.is_empty();
            let new = TextEdit::apply(edits, &old.text);
            assert!(!parses(&old.text) || parses(&new), "\"{title}\" breaks the syntax:\n{new}");
        }
    }

    /// The query is the type of one of the definitions, perhaps after a change.
    fn search(&mut self) {
        let (db, file) = (self.db, self.file);
        let Some(typed) = self.rng.choice(ide::definition_types(db, file)) else { return };
        let (mut query, text) = (typed.type_text, self.text());
        if self.rng.bool() {
            query = crate::mutate(self.rng, &query, text);
        }
        match ide::search_by_type(db, &[file], self.rng.bool().then_some(file), &query, 5) {
            Ok(results) => {
                let places = results.found.iter().filter_map(|found| found.place);
                places.for_each(|place| self.asker.placed(place));
            }
            Err(refusal) => assert!(!refusal.to_string().is_empty()),
        }
    }

    fn explanation(&mut self) {
        let system = ide::TYPE_VIEWS[self.rng.usize(..ide::TYPE_VIEWS.len())].view;
        if let Some(target) = Target::at(self.db, self.file, self.place()) {
            self.asker.explain(target, system);
        }
    }

    /// A program without errors is never stuck, whether it is run or stepped.
    fn evaluation(&mut self) {
        const POLLS: usize = 200;
        let (db, file) = (self.db, self.file);
        ide::testing::examples(db, file);
        // A whole definition has no free variables, at which steps would rightly be stuck.
        let cursor = TextRange::empty(self.place().start());
        let last = Target::last_of(db, file).filter(|_| self.rng.bool());
        let Some(target) = last.or_else(|| Target::at(db, file, cursor)) else { return };
        let options = ide::StepOptions {
            view: ide::STEP_VIEWS[self.rng.usize(..ide::STEP_VIEWS.len())].view,
            strategy: Some(if self.rng.bool() { Strategy::Lazy } else { Strategy::Eager }),
            most_steps: 40,
            loaded: &[],
            has_strict_logic: self.rng.bool(),
            stops_at_head: self.rng.bool(),
            calls_by_equation: self.rng.bool(),
        };
        let stuck_steps = match self.asker.step(target, &options) {
            steps if steps.end() != Ending::Stuck => None,
            Explained::Small(steps) => steps.reason,
            Explained::Big(tree) => tree.reason,
        };
        let stuck_run = self.asker.evaluate(target, POLLS);
        if is_accepted(db, file) {
            assert_eq!(stuck_run, None, "an accepted program is stuck");
            assert_eq!(stuck_steps, None, "the steps of an accepted program are stuck");
        }
    }
}
