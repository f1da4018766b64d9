//! A file's problems, placed in its text.

mod adviser;
pub(crate) mod habits;
mod remarks;
pub(crate) mod suggestions;
mod underline;

use analysis::{Db, File, MAX_FILE_SIZE, SourceFlaw};
use hir::{Category, Code, FileId, Problem, ProblemKind};
use syntax::{TextRange, TextSize};

use self::adviser::Adviser;
pub use self::underline::underline;
use crate::FileRange;
use crate::view::View;

/// Past this many, a file is not source code, and no more are listed.
const MOST_DIAGNOSTICS: usize = 1_000;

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

    /// A stable sort by this puts a file's diagnostics in the order of [`diagnostics`].
    pub fn order(&self, db: &dyn Db) -> impl Ord + use<> {
        Order::of(self, analysis::lowered(db, self.place.file))
    }
}

/// Errors and hints, in the order of the definitions that hold them.
pub fn diagnostics(db: &dyn Db, file: FileId) -> &[Diagnostic] {
    #[salsa::tracked]
    fn file_diagnostics(db: &dyn Db, file: File) -> Vec<Diagnostic> {
        let mut all = placed_problems(db, file).clone();
        let room = MOST_DIAGNOSTICS.saturating_sub(all.len());
        let mut hints = crate::lints::file_hints(db, file.id(db));
        hints.truncate(room);
        if !hints.is_empty() {
            all.append(&mut hints);
            all.sort_by_key(|diagnostic| diagnostic.order(db));
        }
        all
    }
    file_diagnostics(db, db.file(file))
}

/// The errors among [`diagnostics`]. This does not look for unused code, and so costs less.
pub fn errors(db: &dyn Db, file: FileId) -> impl Iterator<Item = &Diagnostic> {
    placed_problems(db, db.file(file)).iter().filter(|diagnostic| diagnostic.is_error())
}

/// What parsing, name resolution and inference have found.
#[salsa::tracked]
fn placed_problems(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    let file = file.id(db);
    let rules = analysis::file_info(db, file).language.rules();
    let plain = |range, code, message| Diagnostic {
        place: FileRange { file, range },
        code,
        category: rules.category(code),
        message,
        related: Vec::new(),
    };
    let worded = |range, kind: &ProblemKind| plain(range, kind.code(), kind.message());
    let mut all: Vec<Diagnostic> = Vec::new();
    if let Some(kind) = source_problem(db, file) {
        all.push(worded(TextRange::default(), &kind));
        let has_text = matches!(kind, ProblemKind::RefusedEncoding { .. });
        if !has_text {
            return all;
        }
    }
    let lowered = analysis::lowered(db, file);
    let mut adviser = Adviser::new(db, file);
    for error in &lowered.errors {
        all.push(plain(
            error.range,
            Code::of_syntax_error(&error.kind),
            adviser.syntax_message(error),
        ));
    }

    let mut problems = analysis::problems(db, file);
    problems.sort_by_key(|(item, _)| analysis::position(db, *item));
    problems.truncate(MOST_DIAGNOSTICS + 1);
    for of_item in problems.chunk_by(|a, b| a.0 == b.0) {
        let view = View::of(db, of_item[0].0);
        for (_, problem) in of_item {
            let place = place_of(&view, problem);
            let message = adviser.message(&view, problem, place);
            all.push(Diagnostic {
                related: related(&view, problem),
                ..plain(place, problem.code(), message)
            });
        }
    }
    all.sort_by_key(|diagnostic| Order::of(diagnostic, lowered));
    if let Some(next) = all.get(MOST_DIAGNOSTICS).map(|next| next.place.range) {
        all.truncate(MOST_DIAGNOSTICS);
        all.push(worded(next, &ProblemKind::TooManyErrors { limit: MOST_DIAGNOSTICS }));
    }
    all
}

/// Where a diagnostic comes in the list. Fields are compared from the first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Order {
    /// The start of its definition. Outside any, its own.
    definition: TextSize,
    is_hint: bool,
    is_clash: bool,
    /// `None` for clashes, which stay in the order in which inference met them.
    start: Option<TextSize>,
}

impl Order {
    fn of(diagnostic: &Diagnostic, lowered: &hir::Lowered) -> Order {
        let (start, is_hint) = (diagnostic.place.range.start(), !diagnostic.is_error());
        let is_clash = matches!(diagnostic.code, Code::TypeMismatch | Code::InfiniteType);
        match lowered.item_at(start) {
            0 => Order { definition: start, is_hint, is_clash: false, start: Some(start) },
            item => Order {
                definition: lowered.maps[item].range.start(),
                is_hint,
                is_clash,
                start: if is_clash { None } else { Some(start) },
            },
        }
    }
}

/// What is wrong with the file's bytes, before any are parsed.
fn source_problem(db: &dyn Db, file: FileId) -> Option<ProblemKind> {
    let (source, about) =
        (analysis::source(db, file), analysis::file_info(db, file).language.about());
    let form = match &source.flaw {
        Some(SourceFlaw::TooLarge) => {
            return Some(ProblemKind::FileTooLarge { limit_mib: MAX_FILE_SIZE >> 20 });
        }
        Some(SourceFlaw::Unreadable(reason)) => {
            return Some(ProblemKind::UnreadableFile { reason: reason.clone() });
        }
        Some(SourceFlaw::Encoding(form)) => form,
        None if source.text.starts_with('\u{feff}') => "with a byte-order mark",
        None => return None,
    };
    about.needs_plain_utf8.then_some(ProblemKind::RefusedEncoding { form, language: about.title })
}

/// The text that a problem underlines.
pub(crate) fn place_of(view: &View<'_>, problem: &Problem) -> TextRange {
    match problem.kind {
        ProblemKind::Mismatch(_) => underline::of_site(view, problem.site),
        _ => view.site(problem.site),
    }
}

fn related(view: &View<'_>, problem: &Problem) -> Vec<Related> {
    let mut all = Vec::new();
    for note in &problem.related {
        let range = if note.item == view.id {
            underline::of_site(view, note.site)
        } else {
            underline(view.db, note.item, note.site)
        };
        if !range.is_empty() {
            all.push(Related {
                place: FileRange { file: note.item.file, range },
                message: note.kind.message(),
            });
        }
    }
    all
}
