//! A file's problems, placed in its text.

pub(crate) mod suggestions;
pub(crate) mod unused;

use analysis::{Db, File, MAX_FILE_SIZE, SourceFlaw};
use hir::{Category, Code, FileId, ItemId, Problem};
use syntax::{ErrorKind, TextRange};

use crate::FileRange;
use crate::view::View;

/// Past this many, a file is not source code, and no more are listed.
const MOST_DIAGNOSTICS: usize = 1_000;
/// Each suggestion costs a look at every name in scope, so a large file gets fewer.
const NAMES_TO_SEARCH: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub place: FileRange,
    pub code: Code,
    pub category: Category,
    /// A summary, then perhaps lines of detail.
    pub message: String,
    /// The likeliest cause first.
    pub related: Vec<Related>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Related {
    pub place: FileRange,
    pub message: String,
}

impl Diagnostic {
    /// The others are hints.
    pub fn is_error(&self) -> bool {
        self.category != Category::Lint
    }
}

/// In the order of the definitions that hold them.
pub fn diagnostics(db: &dyn Db, file: FileId) -> &[Diagnostic] {
    #[salsa::tracked]
    fn file_diagnostics(db: &dyn Db, file: File) -> Vec<Diagnostic> {
        collect(db, file.id(db))
    }
    file_diagnostics(db, db.file(file))
}

fn collect(db: &dyn Db, file: FileId) -> Vec<Diagnostic> {
    let rules = analysis::placement(db, file).language.rules();
    let plain = |range, code, message| Diagnostic {
        place: FileRange { file, range },
        code,
        category: rules.category(code),
        message,
        related: Vec::new(),
    };
    let mut all: Vec<Diagnostic> = Vec::new();
    if let Some((code, message)) = source_problem(db, file) {
        all.push(plain(TextRange::default(), code, message));
        if code != Code::RefusedCharacter {
            return all;
        }
    }
    let lowered = analysis::lowered(db, file);
    all.extend(lowered.errors.iter().map(|error| {
        let code = match error.kind {
            ErrorKind::Grammar => Code::Syntax,
            ErrorKind::Character => Code::RefusedCharacter,
            ErrorKind::Nesting => Code::NestedTooDeep,
            ErrorKind::Size => Code::FileTooLarge,
        };
        plain(error.range, code, error.message.clone())
    }));

    let mut problems = analysis::problems(db, file);
    problems.sort_by_key(|(item, _)| analysis::position(db, *item));
    problems.truncate(MOST_DIAGNOSTICS + 1);
    let (mut suggested, most_suggestions) =
        (0, (NAMES_TO_SEARCH / lowered.items.len()).clamp(2, 50));
    for of_item in problems.chunk_by(|a, b| a.0 == b.0) {
        let view = View::of(db, of_item[0].0);
        for (_, problem) in of_item {
            let advice =
                (suggested < most_suggestions).then(|| suggestions::advice(&view, problem));
            suggested += usize::from(suggestions::may_advise(problem));
            let message = advice.flatten().unwrap_or_else(|| problem.message.clone());
            all.push(Diagnostic {
                related: related(&view, problem),
                ..plain(view.site(problem.site), problem.code, message)
            });
        }
    }
    // Within a definition, what inference found first stays first.
    let is_clash = |diagnostic: &Diagnostic| {
        matches!(diagnostic.code, Code::TypeMismatch | Code::InfiniteType)
    };
    let order = |diagnostic: &Diagnostic| {
        let start = diagnostic.place.range.start();
        match lowered.item_at(start) {
            0 => (start, diagnostic.category == Category::Lint, false, start),
            item => (
                lowered.maps[item].range.start(),
                !diagnostic.is_error(),
                is_clash(diagnostic),
                if is_clash(diagnostic) { 0.into() } else { start },
            ),
        }
    };
    let hints = unused::find(db, file).into_iter().take(MOST_DIAGNOSTICS.saturating_sub(all.len()));
    all.extend(hints.map(|unused| plain(unused.range, unused.code(), unused.message)));
    all.sort_by_key(order);
    if let Some(next) = all.get(MOST_DIAGNOSTICS).map(|next| next.place.range) {
        all.truncate(MOST_DIAGNOSTICS);
        all.push(plain(
            next,
            Code::FileTooLarge,
            format!("this file has more than {MOST_DIAGNOSTICS} errors; the rest are not listed"),
        ));
    }
    all
}

fn source_problem(db: &dyn Db, file: FileId) -> Option<(Code, String)> {
    let (source, about) =
        (analysis::source(db, file), analysis::placement(db, file).language.about());
    let form = match &source.flaw {
        Some(SourceFlaw::TooLarge) => {
            return Some((
                Code::FileTooLarge,
                format!("this file is larger than the limit of {} MiB", MAX_FILE_SIZE >> 20),
            ));
        }
        Some(SourceFlaw::Unreadable(reason)) => {
            return Some((Code::UnreadableFile, format!("this file cannot be read: {reason}")));
        }
        Some(SourceFlaw::Encoding(form)) => form,
        None => source.text.starts_with('\u{feff}').then_some("with a byte-order mark")?,
    };
    let message = format!(
        "this file is saved {form}, which the {} compiler refuses; save it as plain UTF-8",
        about.title
    );
    about.needs_plain_utf8.then_some((Code::RefusedCharacter, message))
}

fn related(view: &View<'_>, problem: &Problem) -> Vec<Related> {
    let place = |item: ItemId, site| match item == view.id {
        true => view.place_of(site),
        false => View::of(view.db, item).place_of(site),
    };
    let notes = problem
        .related
        .iter()
        .map(|note| Related { place: place(note.item, note.site), message: note.message.clone() });
    notes.filter(|related| !related.place.range.is_empty()).collect()
}
