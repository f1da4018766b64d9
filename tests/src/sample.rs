//! One program, checked, run and stepped as the command line does it.

use std::cell::RefCell;

use analysis::Source;
use eval::Limits;
use hir::{FileId, Lang, Strategy};
use ide::{Diagnostic, Evaluated, FileRange, NotEvaluated, Runner, StepOptions, Stepping, Target};
use project::Virtual;

use crate::Folder;

pub struct Sample {
    pub folder: Folder,
    pub file: FileId,
    pub limits: Limits,
    /// What the program has logged.
    pub log: RefCell<Vec<String>>,
    name: String,
}

impl Sample {
    /// The program is called `Main`, and `others` lie beside it.
    pub fn new<'a>(
        language: Lang,
        source: &str,
        others: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Sample {
        let (name, folder) = (format!("own/Main.{}", language.about().extension), Folder::new([]));
        folder.write(&name, source);
        others.into_iter().for_each(|(name, text)| folder.write(&format!("own/{name}"), text));
        let file = folder.file(&name);
        Sample { folder, file, limits: Limits::default(), log: RefCell::default(), name }
    }

    /// Quicker than a new sample, as the language's library stays loaded.
    pub fn replace(&mut self, source: &str) {
        self.folder.edit(&self.name, source);
    }

    pub fn errors(&self) -> Vec<&Diagnostic> {
        let all = ide::diagnostics(self.folder.db(), self.file);
        all.iter().filter(|diagnostic| diagnostic.is_error()).collect()
    }

    /// The type of the last definition of this name.
    pub fn type_of(&self, name: &str) -> Option<String> {
        let all = ide::definition_types(self.folder.db(), self.file);
        all.into_iter().rfind(|typed| typed.name == name).map(|typed| typed.type_text)
    }

    /// Counted from 1.
    pub fn line_of(&self, place: FileRange) -> u32 {
        analysis::line_index(self.folder.db(), place.file).line_of(place.range.start()) + 1
    }

    pub fn text_at(&self, place: FileRange) -> &str {
        &analysis::source(self.folder.db(), place.file).text[place.range]
    }

    /// Evaluates the last item.
    pub fn run(&self) -> Result<Evaluated, NotEvaluated> {
        self.with_runner(|runner| runner.evaluate(&[self.file], self.last_of(self.file)))
    }

    /// A text that is read in the program's scope, as at a prompt.
    pub fn fragment(&mut self, text: &str) -> FileId {
        let language = self.folder.workspace.language(self.file).expect("a source file");
        let about = Virtual { is_fragment: true, continues: vec![self.file], ..Virtual::default() };
        self.folder.workspace.add_virtual(about, language, Source::new(text))
    }

    pub fn evaluate(&mut self, expression: &str) -> Result<Evaluated, NotEvaluated> {
        let fragment = self.fragment(expression);
        self.with_runner(|runner| runner.evaluate(&[self.file, fragment], self.last_of(fragment)))
    }

    /// Steps the last item.
    pub fn step(&self, strategy: Strategy, most_steps: usize) -> Stepping {
        self.step_with(&StepOptions {
            strategy: Some(strategy),
            most_steps,
            ..StepOptions::default()
        })
    }

    pub fn step_with(&self, options: &StepOptions<'_>) -> Stepping {
        self.with_runner(|runner| ide::stepping(runner, self.last_of(self.file), options))
    }

    pub fn big_step(&self, options: &StepOptions<'_>) -> ide::BigStep {
        self.with_runner(|runner| ide::big_step(runner, self.last_of(self.file), options))
    }

    fn last_of(&self, file: FileId) -> Target {
        Target::last_of(self.folder.db(), file).expect("a last item with a value")
    }

    fn with_runner<R>(&self, work: impl FnOnce(&Runner<'_>) -> R) -> R {
        work(&Runner {
            db: self.folder.db(),
            limits: self.limits,
            is_interrupted: &|| false,
            log: &|line| self.log.borrow_mut().push(line.to_owned()),
        })
    }
}
