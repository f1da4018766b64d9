//! What has been loaded and defined, and what each entry does to it.

use std::ops::ControlFlow;
use std::path::PathBuf;

use hir::{FileId, Lang};
use ide::Target;
use project::Workspace;
use syntax::TextSize;

use super::options;
use crate::cli::{Format, Repl};
use crate::commands::{Asked, report_evaluation, runner};
use crate::inputs::{self, Loaded};
use crate::output::Output;
use crate::{Error, Result, Status};

pub const COMMANDS: [&str; 7] =
    [":type", ":explain", ":step", ":load", ":reload", ":help", ":quit"];

const HELP: &str = "\
EXPRESSION        evaluate it
DEFINITION        add it, and show its type
:type EXPR        show the type without evaluating
:explain EXPR     show how the type was inferred
:step EXPR        evaluate rule by rule
:load FILE...     add files to the scope
:reload           read the loaded files again
:help             show this list
:quit             leave (or press Ctrl-D)

:explain and :step take options before the expression; :step --help lists them.
An unfinished entry goes on in the next line. It then runs to its terminator or to an empty line.
Tab completes names. Ctrl-C stops an evaluation.";

const NO_STANDARD_INPUT: &str =
    "standard input holds the entries, so it cannot be loaded as a file";

pub struct Session {
    workspace: &'static mut Workspace,
    limits: eval::Limits,
    /// The one that was asked for, if any.
    language: Option<Lang>,
    paths: Vec<PathBuf>,
    /// The loaded files, and then the entries that defined something.
    scope: Loaded,
    entries: Vec<String>,
}

impl Session {
    pub fn start(arguments: &Repl) -> Result<Session> {
        if arguments.files.iter().any(|path| path.as_os_str() == "-") {
            return Err(Error::Usage(NO_STANDARD_INPUT.to_owned()));
        }
        let (workspace, language) = (inputs::workspace(), arguments.choice.language);
        // With nothing loaded, the first language stands in until a file decides.
        let usual = if arguments.files.is_empty() { languages::ALL.first().copied() } else { None };
        let scope = Loaded::new(workspace, &arguments.files, language.or(usual))?;
        Output::stderr().diagnostics(workspace, &inputs::errors(workspace, &scope.files));
        Ok(Session {
            workspace,
            limits: arguments.limits.limits(),
            language,
            paths: arguments.files.clone(),
            scope,
            entries: Vec::new(),
        })
    }

    pub fn language(&self) -> Lang {
        self.scope.language
    }

    /// How many entries have defined something.
    pub fn definitions(&self) -> usize {
        self.entries.len()
    }

    pub fn take_back_last_definition(&mut self) {
        if self.entries.pop().is_some() {
            self.scope.files.pop();
        }
    }

    /// The start of the word that ends `entry`, and what could replace it.
    pub fn completions(&mut self, entry: &str) -> (usize, Vec<String>) {
        let file = self.scope.fragment(self.workspace, "<entry>", entry);
        let found = ide::completions(self.workspace.db(), file, TextSize::of(entry));
        let fitting = found.items.into_iter().filter(|item| {
            item.imports.is_empty()
                && item.snippet.is_none()
                && item.label.starts_with(&entry[found.range])
        });
        (found.range.start().into(), fitting.map(|item| item.label).collect())
    }

    pub fn enter(&mut self, entry: &str) -> ControlFlow<()> {
        let Some(command) = entry.trim_start().strip_prefix(':') else {
            self.evaluate(entry);
            return ControlFlow::Continue(());
        };
        let (name, rest) = command
            .split_once(char::is_whitespace)
            .map_or((command, ""), |(name, rest)| (name, rest.trim()));
        match full_name(name) {
            Some(":quit") => return ControlFlow::Break(()),
            Some(":help") => Output::stdout().line(HELP),
            Some(":reload") => self.load(Vec::new()),
            Some(needy) if rest.is_empty() => {
                Output::stderr().line(format_args!("{needy} needs something after it; see :help"))
            }
            // A path may hold blanks, so the whole is tried as one first.
            Some(":load") if PathBuf::from(rest.trim_matches('"')).is_file() => {
                self.load(vec![rest.trim_matches('"').into()])
            }
            Some(":load") => self.load(rest.split_whitespace().map(PathBuf::from).collect()),
            Some(name @ ":explain") => {
                self.ask(name, rest, |asked, options| asked.explain(options))
            }
            Some(name @ ":step") => self.ask(name, rest, |asked, options| asked.step(options)),
            Some(_) => self.show_type(rest),
            None => Output::stderr().line(format_args!("there is no command :{name}; see :help")),
        }
        ControlFlow::Continue(())
    }

    /// The entry as a file, unless it has errors, which are then shown.
    fn checked(&mut self, entry: &str) -> Option<FileId> {
        let file = self.scope.fragment(self.workspace, "<entry>", entry);
        let errors = ide::errors(self.workspace.db(), file);
        let errors: Vec<_> = errors.cloned().collect();
        Output::stderr().diagnostics(self.workspace, &errors);
        errors.is_empty().then_some(file)
    }

    fn evaluate(&mut self, entry: &str) {
        let Some(file) = self.checked(entry) else { return };
        let (db, runner) = (self.workspace.db(), runner(self.workspace, self.limits));
        let outcome = match Target::last_of(db, file).filter(|last| last.is_expression(db)) {
            Some(last) => {
                report_evaluation(self.workspace, runner.evaluate(&[file], last), Format::Text)
            }
            None => runner.define(file).map_or_else(
                |failure| report_evaluation(self.workspace, Err(failure), Format::Text),
                |()| {
                    ide::definition_types(db, file).iter().for_each(|typed| {
                        Output::stdout().line(format_args!("{} : {}", typed.name, typed.type_text))
                    });
                    Status::Clean
                },
            ),
        };
        if outcome == Status::Clean && defines_something(db, file) {
            self.scope.files.push(file);
            self.entries.push(entry.to_owned());
        }
    }

    fn show_type(&mut self, text: &str) {
        let Some(file) = self.checked(text) else { return };
        let db = self.workspace.db();
        match Target::last_of(db, file) {
            Some(target) => {
                let mark = if target.errors(db).is_empty() {
                    ""
                } else {
                    "  (uses a definition that has an error)"
                };
                Output::stdout().line(format_args!("{text} : {}{mark}", target.type_text(db)))
            }
            None => Output::stderr().line(":type needs an expression"),
        }
    }

    /// Carries out `:explain` or `:step`.
    fn ask<Options: clap::Args>(
        &mut self,
        name: &'static str,
        text: &str,
        answer: impl FnOnce(&Asked<'_>, &Options) -> Result,
    ) {
        let (options, expression) = match options::parse(name, text) {
            Ok(parsed) => parsed,
            Err(words) => return Output::stderr().line(words),
        };
        let file = self.scope.fragment(self.workspace, "<entry>", expression);
        let target = Target::last_of(self.workspace.db(), file);
        if target.is_none() && inputs::errors(self.workspace, &[file]).is_empty() {
            return Output::stderr().line(format_args!("{name} needs an expression"));
        }
        let asked =
            Asked { workspace: self.workspace, files: &[file], target, limits: self.limits };
        answer(&asked, &options).err().into_iter().for_each(|error| Output::stderr().line(error));
    }

    /// Reads all files anew, with `more` after them, and enters the definitions again on top.
    fn load(&mut self, more: Vec<PathBuf>) {
        self.workspace.reload();
        let paths = [&self.paths[..], &more].concat();
        if more.iter().any(|path| path.as_os_str() == "-") {
            return Output::stderr().line(NO_STANDARD_INPUT);
        }
        let is_settled = paths.is_empty() || !self.entries.is_empty();
        let scope = Loaded::new(
            self.workspace,
            &paths,
            if paths.is_empty() { self.language.or(Some(self.language())) } else { self.language },
        );
        match scope {
            Ok(scope) if is_settled && scope.language != self.language() => {
                return Output::stderr()
                    .line(format_args!("this session is in {}", self.language().about().title));
            }
            Ok(scope) => (self.scope, self.paths) = (scope, paths),
            Err(error) => return Output::stderr().line(error),
        }
        Output::stderr()
            .diagnostics(self.workspace, &inputs::errors(self.workspace, &self.scope.files));
        Output::stdout()
            .line(format_args!("Loaded {}.", hir::counted(self.scope.files.len(), "file")));
        for entry in std::mem::take(&mut self.entries) {
            if let Some(file) = self.checked(&entry) {
                self.scope.files.push(file);
                self.entries.push(entry);
            }
        }
    }
}

/// Any start of a command's name will do.
pub fn full_name(name: &str) -> Option<&'static str> {
    COMMANDS
        .into_iter()
        .find(|command| !name.is_empty() && command[1..].starts_with(name))
        .or((name == "?").then_some(":help"))
}

fn defines_something(db: &dyn analysis::Db, file: FileId) -> bool {
    let has_import =
        analysis::lowered(db, file).header().0.imports.iter().any(|import| !import.is_implicit);
    has_import || !analysis::exports(db, file).names.is_empty()
}
