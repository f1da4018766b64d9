//! The edits that follow a hint. Code that goes takes its own comments with it, and no others.

mod constructors;
mod cuts;
mod locals;
mod parameters;

use std::cell::OnceCell;
use std::collections::BTreeMap;

use analysis::Db;
use hir::{Exposed, FileId, IdentId, ItemId, Lowered, TextEdit};
use syntax::TextRange;

use self::cuts::Cutter;
use super::{Hint, Unused};
use crate::lenses::is_test;
use crate::rehearsal::Rehearsal;
use crate::view::View;

pub(crate) struct Removal {
    pub title: String,
    /// The hint's own file first.
    pub edits: Vec<(FileId, Vec<TextEdit>)>,
    /// Whether it can be made unseen: the program does what it did, and no comment goes that may
    /// be about anything else.
    pub is_safe: bool,
    /// The files in which a branch may be left with nothing to match.
    narrowed: Vec<FileId>,
}

impl Removal {
    /// All that it may change.
    pub fn files(&self) -> impl Iterator<Item = FileId> {
        self.edits.iter().map(|(file, _)| *file).chain(self.narrowed.iter().copied())
    }

    /// How many bytes it takes from the hint's own file.
    pub fn size(&self) -> u32 {
        self.edits[0].1.iter().map(|edit| u32::from(edit.range.len())).sum()
    }
}

/// Makes removals that were worked out from the same texts, and whose edits lie apart.
pub(crate) fn make(rehearsal: &mut Rehearsal<'_>, removals: &[&Removal]) {
    // The instances of a shared file have one text, so their edits are made together.
    let db = rehearsal.db();
    let mut by_identity: BTreeMap<FileId, (FileId, Vec<TextEdit>)> = BTreeMap::new();
    for (file, edits) in removals.iter().flat_map(|removal| &removal.edits) {
        let entry = by_identity.entry(analysis::file_info(db, *file).identity);
        entry.or_insert((*file, Vec::new())).1.extend_from_slice(edits);
    }
    let edited: Vec<FileId> = by_identity.values().map(|(file, _)| *file).collect();
    for (file, edits) in by_identity.into_values() {
        rehearsal.edit(file, edits);
    }
    // The next removal may be that of the first definition, whose comment must then still be its own.
    rehearsal.keep_documentation_in_place(&edited);

    // What the cuts have done to the code around them shows only now.
    let db = rehearsal.db();
    let narrowed = removals.iter().flat_map(|removal| &removal.narrowed);
    let narrowed: BTreeMap<FileId, FileId> =
        narrowed.map(|&file| (analysis::file_info(db, file).identity, file)).collect();
    let repairs: Vec<(FileId, Vec<TextEdit>)> = narrowed
        .into_values()
        .map(|it| (it, constructors::without_redundant_branches(db, it)))
        .collect();
    for (file, edits) in repairs {
        rehearsal.edit(file, edits);
    }
}

/// Works out the removals of one file.
pub(crate) struct Remover<'db> {
    db: &'db dyn Db,
    file: FileId,
    lowered: &'db Lowered,
    header: View<'db>,
    cutter: OnceCell<Cutter<'db>>,
}

impl<'db> Remover<'db> {
    pub fn new(db: &'db dyn Db, file: FileId) -> Self {
        let (lowered, header) = (analysis::lowered(db, file), View::nth(db, file, 0));
        Remover { db, file, lowered, header, cutter: OnceCell::new() }
    }

    fn cutter(&self) -> &Cutter<'db> {
        self.cutter.get_or_init(|| Cutter::new(self.db, self.file))
    }

    /// `None` for a module, which goes as a file, and where no cut leaves the text whole.
    pub fn removal(&self, hint: &Hint) -> Option<Removal> {
        self.removal_of(&hint.unused, hint.range)
    }

    /// `place` is that of its name, or of the words that go.
    pub fn removal_of(&self, unused: &Unused, place: TextRange) -> Option<Removal> {
        let (word, imports) = (&self.header.text[place], &self.lowered.header().0.imports);
        let removing = format!("Remove `{word}`");
        Some(match *unused {
            Unused::Import(at) => {
                let line = self.cutter().comments.around(self.lowered.header_map.imports[at]);
                self.of_words("Remove the unused import".to_owned(), vec![self.cutter().cut(line)])
            }
            Unused::ImportedName(at, name) => {
                let edits = self.without_entry(imports[at].exposing.listed(), name);
                self.of_words(removing, edits.or_else(|| self.without_list(at))?)
            }
            Unused::OpenImport(at) => self.of_words(removing, self.without_list(at)?),
            Unused::Alias(at) => {
                let clause = place.cover_offset(self.header.map.ident(imports[at].module).end());
                self.of_words(
                    format!("Remove the alias `{word}`"),
                    vec![TextEdit::replace(clause, "")],
                )
            }
            Unused::ListedConstructors(name) => {
                let title = format!("List `{}` without its constructors", self.header.body[name]);
                self.of_words(title, vec![TextEdit::replace(place, "")])
            }
            Unused::Export(name) => {
                let edits = self.without_entry(self.lowered.header().0.exports.listed(), name)?;
                let mut removal = self.of_words(format!("Stop exposing `{word}`"), edits);
                removal.edits[0].1.extend(self.without_documentation_of(word));
                removal
            }
            Unused::Items(ref items) => self.without_items(word, items),
            Unused::Binding(item, binding) => {
                self.without_binding(&View::of(self.db, item), binding)?
            }
            Unused::Variable(item, binder) => {
                self.without_variable(&View::of(self.db, item), binder)
            }
            Unused::Constructor(constructor) => self.without_constructor(constructor)?,
            Unused::Module => return None,
        })
    }

    fn of_code(&self, title: String, edits: Vec<TextEdit>, is_safe: bool) -> Removal {
        Removal { title, edits: vec![(self.file, edits)], is_safe, narrowed: Vec::new() }
    }

    /// For a few words of a list or a pattern. A comment among them may be a heading, or say why
    /// they are there.
    fn of_words(&self, title: String, edits: Vec<TextEdit>) -> Removal {
        let is_safe = edits.iter().all(|edit| self.cutter().comments_in(edit.range).is_empty());
        self.of_code(title, edits, is_safe)
    }

    fn without_entry(&self, listed: &[Exposed], name: IdentId) -> Option<Vec<TextEdit>> {
        let all = &self.lowered.header_map.exposed;
        let first =
            all.iter().position(|entry| Some(entry.name) == listed.first().map(|it| it.name))?;
        let ranges: Vec<TextRange> =
            all[first..][..listed.len()].iter().map(|it| it.range).collect();
        self.cutter().without_element(&ranges, listed.iter().position(|entry| entry.name == name)?)
    }

    /// The import at this index, with nothing exposed.
    fn without_list(&self, at: usize) -> Option<Vec<TextEdit>> {
        let qualifier = self.header.map.ident(self.lowered.header().0.imports[at].qualifier?);
        let list = TextRange::new(qualifier.end(), self.lowered.header_map.imports[at].end());
        Some(vec![TextEdit::replace(list, "")])
    }

    /// Takes a name from those that the module's comment lists.
    fn without_documentation_of(&self, name: &str) -> Option<TextEdit> {
        let comment = self.header.map.documentation?;
        let editing = self.header.language.editing();
        let edit = editing.unlist_in_documentation(&self.header.text[comment], name)?;
        Some(TextEdit { range: edit.range + comment.start(), ..edit })
    }

    fn without_items(&self, name: &str, items: &[ItemId]) -> Removal {
        let cuts =
            items.iter().map(|&item| self.cutter().comments.whole_item(&View::of(self.db, item)));
        let mut edits = self.cutter().cut_all(cuts.collect());
        if self.lowered.header().0.exports.listed().is_empty() {
            edits.extend(self.without_documentation_of(name));
        }
        let title = format!("Remove {}", hir::listed(items.iter().map(|item| item.name)));
        // A test that nothing runs was more likely meant to be exposed.
        self.of_code(title, edits, !items.iter().any(|&item| is_test(self.db, item)))
    }
}
