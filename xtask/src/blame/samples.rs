//! Programs with one known mistake each, from the data sets that are given by path.

use std::path::{Path, PathBuf};

use analysis::{Db, Source};
use anyhow::Context;
use hir::{Code, FileId};
use ide::Diagnostic;
use serde_json::Value;
use syntax::{LineIndex, Position, TextRange, Unit};

use super::mistakes;
use crate::project::Project;

/// Larger files teach no more, and each mistake parses its file again.
const LARGEST_FILE: usize = 50_000;

#[derive(clap::Args)]
pub struct Sources {
    /// JSON lines of Elm programs: `source`, and the spans that its fix `changed`
    #[arg(long, num_args = 1..)]
    programs: Vec<PathBuf>,
    /// Elm projects to make mistakes in. They are edited in memory only
    #[arg(long, num_args = 1..)]
    projects: Vec<PathBuf>,
    /// JSON lines of edits to those projects, to use in place of made mistakes
    #[arg(long)]
    recorded: Option<PathBuf>,
    /// How many mistakes of each kind to make in each project
    #[arg(long, default_value_t = 10)]
    each: usize,
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

pub struct Sample {
    pub kind: String,
    pub text: String,
    pub truth: Truth,
}

pub enum Truth {
    /// The spans that a person's fix changed.
    Changed(Vec<TextRange>),
    Edited {
        /// The text as it was before the mistake.
        original: String,
        /// What a person would change, and the parts that stand for it best.
        place: TextRange,
        culprits: Vec<TextRange>,
        /// Whether errors outside the definition are due: a wrong annotation misleads its users.
        spreads: bool,
    },
}

/// A sample, as the text of its file.
pub struct Loaded<'p> {
    pub project: &'p mut Project,
    pub file: FileId,
    pub sample: Sample,
}

impl Loaded<'_> {
    pub fn db(&self) -> &dyn Db {
        self.project.db()
    }

    pub fn errors(&self) -> Vec<&Diagnostic> {
        let mut errors = errors(self.db(), self.file);
        if let Truth::Edited { place, spreads: true, .. } = self.sample.truth {
            let lowered = analysis::lowered(self.db(), self.file);
            errors.retain(|error| {
                lowered.item_at(error.place.range.start()) == lowered.item_at(place.start())
            });
        }
        errors
    }

    /// Whether underlining `range` points a person to the mistake.
    pub fn is_hit(&self, range: TextRange) -> bool {
        let (text, lines) = (&self.sample.text, analysis::line_index(self.db(), self.file));
        match &self.sample.truth {
            Truth::Changed(spans) => {
                spans.iter().any(|&span| bare(text, span) == bare(text, range))
            }
            Truth::Edited { place, .. } => {
                let (first, last) = (lines.line_of(range.start()), lines.line_of(range.end()));
                last - first < 3
                    && first <= lines.line_of(place.end())
                    && lines.line_of(place.start()) <= last
            }
        }
    }
}

pub fn errors(db: &dyn Db, file: FileId) -> Vec<&Diagnostic> {
    ide::errors(db, file).collect()
}

/// The ends of a span, without the blanks and parentheses there.
pub fn bare(text: &str, span: TextRange) -> (usize, usize) {
    let (start, end) = (usize::from(span.start()), usize::from(span.end()));
    let inside = &text[span];
    (
        end - inside.trim_start_matches(['(', ' ', '\n']).len(),
        start + inside.trim_end_matches([')', ' ', '\n']).len(),
    )
}

impl Sources {
    /// Loads each sample in turn. `visit` says whether it could use it.
    pub fn each(&self, mut visit: impl FnMut(&mut Loaded<'_>) -> bool) -> anyhow::Result<()> {
        for path in &self.programs {
            let folder = tempfile::tempdir()?;
            let mut project = Project::of_one_file(&folder.path().join("Main.elm"));
            let file = project.files()[0];
            for row in rows(path)? {
                let sample = program(path, &row)
                    .with_context(|| format!("{} has a row of another form", path.display()))?;
                load(&mut project, file, sample, &mut visit);
            }
        }
        let recorded = self.recorded.as_deref().map(rows).transpose()?;
        for folder in &self.projects {
            eprintln!("{}", folder.display());
            let mut project = Project::open_as_it_is(folder)?;
            let Some(recorded) = &recorded else {
                self.make_mistakes(&mut project, &mut visit);
                continue;
            };
            for row in recorded
                .iter()
                .filter(|row| row["project"].as_str().is_some_and(|name| folder.ends_with(name)))
            {
                let file =
                    project.file(&folder.join(row["file"].as_str().context("a row has no file")?));
                let text = analysis::source(project.db(), file).text.clone();
                load(
                    &mut project,
                    file,
                    edit(&text, row).context("a row has another form")?,
                    &mut visit,
                );
            }
        }
        Ok(())
    }

    fn make_mistakes(
        &self,
        project: &mut Project,
        visit: &mut impl FnMut(&mut Loaded<'_>) -> bool,
    ) {
        let mut random = fastrand::Rng::with_seed(self.seed);
        let mut all = Vec::new();
        for &file in project.files() {
            let db = project.db();
            if analysis::source(db, file).text.len() <= LARGEST_FILE && errors(db, file).is_empty()
            {
                all.extend(mistakes::possible(db, file, &mut random));
            }
        }
        random.shuffle(&mut all);
        all.sort_by_key(|mistake| mistake.kind);
        for of_kind in all.chunk_by(|a, b| a.kind == b.kind) {
            let wanted = self.each.div_ceil(mistakes::rarity(of_kind[0].kind));
            let mut made = 0;
            // Many edits leave a program well typed.
            for mistake in of_kind.iter().take(3 * wanted) {
                if made < wanted {
                    let sample = mistake.make(&analysis::source(project.db(), mistake.file).text);
                    made += usize::from(load(project, mistake.file, sample, visit));
                }
            }
        }
    }
}

fn load(
    project: &mut Project,
    file: FileId,
    sample: Sample,
    visit: &mut impl FnMut(&mut Loaded<'_>) -> bool,
) -> bool {
    let before: Source = analysis::source(project.db(), file).clone();
    project.set_text(file, &sample.text);
    let is_used = visit(&mut Loaded { project, file, sample });
    project.set_text(file, &before.text);
    is_used
}

pub fn is_type_error(error: &Diagnostic) -> bool {
    matches!(error.code, Code::TypeMismatch | Code::InfiniteType)
}

fn rows(path: &Path) -> anyhow::Result<Vec<Value>> {
    let text =
        std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(text.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
}

fn numbers<const N: usize>(value: &Value) -> Option<[usize; N]> {
    let all = value.as_array()?.iter().map(|number| Some(number.as_u64()? as usize));
    all.collect::<Option<Vec<usize>>>()?.try_into().ok()
}

/// A span is `[line, column, end line, end column]`, counted from 1.
fn program(path: &Path, row: &Value) -> Option<Sample> {
    let text = row["source"].as_str()?.to_owned();
    let lines = LineIndex::new(&text);
    let offset = |line: usize, column: usize| {
        lines.offset(Position { line: line as u32 - 1, column: column as u32 - 1 }, Unit::CodePoint)
    };
    let span =
        |value| numbers(value).map(|[a, b, c, d]| TextRange::new(offset(a, b), offset(c, d)));
    let spans = row["changed"].as_array()?.iter().map(span).collect::<Option<_>>()?;
    Some(Sample {
        kind: path.file_stem()?.to_string_lossy().into(),
        text,
        truth: Truth::Changed(spans),
    })
}

/// An edit removes the characters `cut`, and puts `text` and the characters `copy` at `at`. A
/// person would mend it on `lines`.
fn edit(original: &str, row: &Value) -> Option<Sample> {
    let all: Vec<char> = original.chars().collect();
    let piece = |from: usize, to: usize| Some(all.get(from..to)?.iter().collect::<String>());
    let [start, end] = numbers(&row["cut"])?;
    let at = row["at"].as_u64().map_or(start, |at| at as usize);
    let [from, to] = numbers(&row["copy"]).unwrap_or([0, 0]);
    let text = [
        piece(0, at)?,
        row["text"].as_str()?.to_owned(),
        piece(from, to)?,
        piece(at, start)?,
        piece(end, all.len())?,
    ]
    .concat();
    let (lines, [first, last]) = (LineIndex::new(&text), numbers(&row["lines"])?);
    let place =
        TextRange::new(lines.line(first as u32 - 1).start(), lines.line(last as u32 - 1).start());
    let truth = Truth::Edited {
        original: original.to_owned(),
        place,
        culprits: Vec::new(),
        spreads: false,
    };
    Some(Sample { kind: row["kind"].as_str()?.to_owned(), text, truth })
}
