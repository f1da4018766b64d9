//! `hindsight format`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use analysis::{MAX_FILE_SIZE, Source, SourceFlaw};
use hir::{Category, Code, FileId, Lang, counted};
use ide::{Diagnostic, FileRange, NotFormatted};
use project::{SharedExtensions, Workspace};
use serde::Serialize;

use crate::cli::Formatting;
use crate::cores::Cores;
use crate::output::{Output, file_name};
use crate::saving::{encoded_as, save};
use crate::{Error, Result, Status, inputs};

/// The language of standard input unless another is given, as scripts for elm-format expect.
const STDIN_LANGUAGE: &str = "elm";

struct Input {
    file: FileId,
    /// As messages show it.
    name: String,
    /// `None` for standard input or a pipe.
    path: Option<PathBuf>,
    language: Lang,
    source: Source,
}

/// Why a file is left as it is.
enum Refusal {
    NotUtf8,
    TooLarge,
    Unreadable(String),
    Formatter(NotFormatted),
    Unwritable(std::io::Error),
}

/// An entry of the list that elm-format's `--validate` prints.
#[derive(Serialize)]
struct Invalid<'a> {
    path: &'a str,
    message: String,
}

pub fn format(arguments: &Formatting) -> Result {
    let workspace = inputs::workspace();
    let inputs = gather(workspace, arguments)?;
    if arguments.output.is_some() && inputs.len() != 1 {
        return Err(Error::Usage("--output needs exactly one file to format".to_owned()));
    }
    let outcomes = Cores::start()?.each(&inputs, |input| format_one(input, arguments));

    let (mut changed, mut refused, mut inaccessible) = (0, 0, 0);
    let mut invalid = Vec::new();
    for (input, outcome) in inputs.iter().zip(&outcomes) {
        match outcome {
            Ok(formatted) => {
                show(input, formatted, arguments);
                if *formatted != input.source.text {
                    changed += 1;
                    invalid.push(Invalid {
                        path: &input.name,
                        message: "File is not formatted".into(),
                    });
                }
            }
            Err(refusal) => {
                report(workspace, input, refusal);
                refused += 1;
                inaccessible += usize::from(refusal.is_of_access());
                invalid.push(Invalid { path: &input.name, message: refusal.reason() });
            }
        }
    }
    if arguments.validate {
        Output::stdout().json(&invalid);
    } else if inputs.is_empty() || inputs.iter().any(|input| input.path.is_some()) {
        summarise(inputs.len(), changed, refused, arguments);
    }
    if inaccessible > 0 {
        return Err(Error::Usage(format!(
            "cannot read or write {}",
            counted(inaccessible, "file")
        )));
    }
    let is_clean = refused == 0 && (changed == 0 || arguments.writes());
    Ok(if is_clean { Status::Clean } else { Status::Faulty })
}

fn gather(workspace: &mut Workspace, arguments: &Formatting) -> Result<Vec<Input>> {
    let language = arguments.choice.language;
    let default = [PathBuf::from(if arguments.stdin { "-" } else { "." })];
    let paths = if arguments.paths.is_empty() { &default[..] } else { &arguments.paths };
    let mut files = Vec::new();
    for path in paths {
        if path == Path::new("-") {
            files.push(inputs::open(
                workspace,
                path,
                language.or(languages::named(STDIN_LANGUAGE)),
            )?);
        } else if path.is_dir() {
            files.extend(scan(workspace, &project::absolute(path), language));
        } else {
            files.push(inputs::open(workspace, path, language)?);
        }
    }
    let mut seen = std::collections::HashSet::new();
    files.retain(|&file| seen.insert(file));
    let input = |file| {
        Some(Input {
            file,
            name: file_name(workspace, file),
            path: workspace.path(file),
            language: workspace.language(file)?,
            source: analysis::source(workspace.db(), file).clone(),
        })
    };
    Ok(files.into_iter().filter_map(input).collect())
}

/// The files that `check` would take, but for those that a generator will write again.
fn scan(workspace: &Workspace, root: &Path, language: Option<Lang>) -> Vec<FileId> {
    let is_generated = |path: PathBuf| {
        let below = path.strip_prefix(root).unwrap_or(Path::new(""));
        below.iter().any(|folder| folder.eq_ignore_ascii_case("generated"))
    };
    let mut files = workspace.scanner().scan(root, SharedExtensions::Take).files;
    files.retain(|&file| language.is_none() || workspace.language(file) == language);
    files.retain(|&file| !workspace.path(file).is_some_and(is_generated));
    files
}

/// Formats one input, and saves the result if that is what was asked for.
fn format_one(input: &Input, arguments: &Formatting) -> std::result::Result<Arc<str>, Refusal> {
    match &input.source.flaw {
        Some(SourceFlaw::TooLarge) => return Err(Refusal::TooLarge),
        Some(SourceFlaw::Unreadable(reason)) => return Err(Refusal::Unreadable(reason.clone())),
        Some(SourceFlaw::Encoding(_)) | None => {}
    }
    let mut formatted =
        ide::format(input.language, &input.source.text).map_err(Refusal::Formatter)?;
    if input.language.formatting().saves_with_lf() {
        formatted = hir::with_plain_line_ends(&formatted);
    }
    if let Some(output) = &arguments.output {
        save(output, formatted.as_bytes()).map_err(Refusal::Unwritable)?;
    } else if let Some(path) = &input.path
        && formatted != *input.source.text
    {
        let bytes = encoded_as(path, &input.source.text, &formatted)
            .map_err(|error| Refusal::Unreadable(error.to_string()))?
            .ok_or(Refusal::NotUtf8)?;
        if arguments.writes() {
            save(path, &bytes).map_err(Refusal::Unwritable)?;
        }
    }
    Ok(formatted.into())
}

fn show(input: &Input, formatted: &str, arguments: &Formatting) {
    let is_changed = formatted != &*input.source.text;
    if arguments.diff && is_changed {
        // A shortest diff of a large file takes long, and a longer one says the same.
        let difference = similar::TextDiff::configure()
            .timeout(Duration::from_secs(1))
            .diff_lines(&*input.source.text, formatted);
        Output::stdout()
            .text(&difference.unified_diff().header(&input.name, &input.name).to_string());
    } else if arguments.check && is_changed {
        Output::stdout().line(&input.name);
    } else if arguments.writes() && input.path.is_none() && arguments.output.is_none() {
        Output::stdout().text(formatted);
    }
}

impl Refusal {
    fn is_of_access(&self) -> bool {
        matches!(self, Refusal::Unreadable(_) | Refusal::Unwritable(_))
    }

    fn reason(&self) -> String {
        match self {
            Refusal::NotUtf8 => "it is not saved as UTF-8".to_owned(),
            Refusal::TooLarge => {
                format!("it is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20)
            }
            Refusal::Unreadable(reason) => format!("it cannot be read: {reason}"),
            Refusal::Formatter(reason) => reason.to_string(),
            Refusal::Unwritable(error) => format!("it cannot be written: {error}"),
        }
    }
}

fn report(workspace: &Workspace, input: &Input, refusal: &Refusal) {
    let Refusal::Formatter(NotFormatted::Syntax(error)) = refusal else {
        let line = format_args!("hindsight: {} is not formatted: {}", input.name, refusal.reason());
        return Output::stderr().line(line);
    };
    let diagnostic = Diagnostic {
        place: FileRange { file: input.file, range: error.range },
        code: Code::of_syntax_error(&error.kind),
        category: Category::Syntax,
        message: error.kind.to_string(),
        related: Vec::new(),
    };
    Output::stderr().diagnostics(workspace, &[diagnostic]);
}

fn summarise(files: usize, changed: usize, refused: usize, arguments: &Formatting) {
    let verb = if arguments.writes() { "Formatted" } else { "Would format" };
    let mut summary = format!("{verb} {changed} of {}", counted(files, "file"));
    if refused > 0 {
        summary += &format!("; {refused} could not be formatted");
    }
    Output::stderr().line(summary + ".");
}
