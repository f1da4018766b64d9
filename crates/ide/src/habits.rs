//! What a project's authors tend to write: which names, beside which others, and under which aliases.
//!
//! A file is read as the row of names in it, unresolved. So what is known of one file never
//! depends on another, and an edit leaves it as it was for all the rest.

use analysis::{Db, File, FileKind};
use hir::{FileId, Ident, IdentId, Lowered, Name, Role};
use rustc_hash::FxHashMap;

/// The most files that are read. More would tell nothing new of a project's habits.
const MOST_FILES: usize = 1_000;

/// A name as it is written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Word {
    pub qualifier: Option<Name>,
    pub name: Name,
    pub kind: WordKind,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum WordKind {
    Value,
    Type,
    Label,
    Declaration,
}

impl From<Ident> for Word {
    fn from(Ident { name, qualifier, role }: Ident) -> Word {
        let kind = match role {
            Role::Value | Role::LibraryValue | Role::Constructor => WordKind::Value,
            Role::Type | Role::TypeVariable => WordKind::Type,
            Role::Label => WordKind::Label,
            _ => WordKind::Declaration,
        };
        Word { qualifier, name, kind }
    }
}

pub(crate) type Counts = FxHashMap<Word, u32>;

/// The identifiers that stand in an item's text, in the order written.
pub(crate) fn written_idents(lowered: &Lowered, position: usize) -> Vec<IdentId> {
    let (body, map) = (&lowered.items[position].body, &lowered.maps[position]);
    let mut ids: Vec<IdentId> = body.idents.iter().map(|(id, _)| id).collect();
    ids.retain(|&id| !map.ident(id).is_empty());
    ids.sort_by_key(|&id| map.ident(id).start());
    ids
}

/// The words of the items at `positions`, in the order written.
pub(crate) fn words_of(lowered: &Lowered, positions: std::ops::Range<usize>) -> Vec<Word> {
    let of_item = |position: usize| {
        let body = &lowered.items[position].body;
        written_idents(lowered, position).into_iter().map(|id| Word::from(body[id]))
    };
    positions.flat_map(of_item).collect()
}

/// The words below a file's header.
#[salsa::tracked]
fn words(db: &dyn Db, file: File) -> Box<[Word]> {
    let lowered = analysis::lowered(db, file.id(db));
    words_of(lowered, 1..lowered.items.len()).into()
}

/// What the user's other files that one file could import have in common.
#[derive(Default, PartialEq, Eq)]
pub(crate) struct Habits {
    files: Vec<FileId>,
    pub counts: Counts,
    /// The most used first.
    pub aliases: Vec<Alias>,
}

/// `import module as qualifier`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Alias {
    pub qualifier: Name,
    pub module: Name,
}

impl Habits {
    pub fn around(db: &dyn Db, file: FileId) -> &Habits {
        habits_around(db, db.file(file))
    }

    /// The words of each of the files.
    pub fn texts<'db>(&self, db: &'db dyn Db) -> impl Iterator<Item = &'db [Word]> {
        self.files.iter().map(|&file| &**words(db, db.file(file)))
    }
}

#[salsa::tracked]
fn habits_around(db: &dyn Db, file: File) -> Habits {
    let own = file.id(db);
    let importable = analysis::importable(db, own).into_iter().map(|(_, other)| other);
    let others = importable
        .filter(|&other| other != own && analysis::file_info(db, other).kind == FileKind::User);
    let mut habits = Habits { files: others.take(MOST_FILES).collect(), ..Habits::default() };
    let mut alias_counts: FxHashMap<Alias, usize> = FxHashMap::default();
    for &other in &habits.files {
        for &word in words(db, db.file(other)) {
            *habits.counts.entry(word).or_default() += 1;
        }
        let (header, body) = analysis::lowered(db, other).header();
        for import in header.imports.iter().filter(|import| !import.is_implicit) {
            if let Some(qualifier) = import.qualifier
                && qualifier != import.module
            {
                let alias =
                    Alias { qualifier: body[qualifier].name, module: body[import.module].name };
                *alias_counts.entry(alias).or_default() += 1;
            }
        }
    }
    habits.aliases = alias_counts.keys().copied().collect();
    habits.aliases.sort_by_key(|alias| (std::cmp::Reverse(alias_counts[alias]), *alias));
    habits
}
