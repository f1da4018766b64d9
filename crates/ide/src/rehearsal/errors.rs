//! Whether edits have brought an error, in their own files or in any that they can reach.

use analysis::{Db, Env};
use hir::{Definition, FileId, Name, NameKey};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Step;
use crate::definitions::{WHOLE, scheme_text};

/// The summaries of each file's errors.
pub(super) type Known = FxHashMap<FileId, Vec<String>>;

pub(super) struct Comparison<'c> {
    pub before: &'c dyn Db,
    pub after: &'c dyn Db,
    /// The files that may use the names of the edited files.
    pub files: &'c [FileId],
}

impl Comparison<'_> {
    pub fn no_new_error(&self, edited: Vec<FileId>, known: &mut Known) -> Step {
        let mut seen: FxHashSet<FileId> = edited.iter().copied().collect();
        let mut pending = edited;
        while let Some(file) = pending.pop() {
            let after = errors(self.after, file);
            if !after.is_empty() {
                let before = known.entry(file).or_insert_with(|| errors(self.before, file));
                // An old error may be reworded by the edit, or copied with its code. So an error is
                // new only if its words are new and the file also has more errors than before.
                // Syntax errors are also counted apart, since one may hide several others.
                let new = after.iter().find(|error| !before.contains(error));
                let is_worse = after.len() > before.len()
                    || syntax_errors(self.after, file) > syntax_errors(self.before, file);
                if let Some(error) = new.filter(|_| is_worse) {
                    let label = &analysis::file_info(self.before, file).label;
                    return Err(format!("`{label}` would have an error: {error}"));
                }
            }
            let changed = self.changed_names(file);
            for &other in self.files.iter().filter(|_| !changed.is_empty()) {
                if !seen.contains(&other) && self.may_use(other, file, &changed) {
                    seen.insert(other);
                    pending.push(other);
                }
            }
        }
        Ok(())
    }

    /// The names that the file exposes only before or only after, or with another type.
    fn changed_names(&self, file: FileId) -> Vec<Name> {
        let (before, after) = (interface(self.before, file), interface(self.after, file));
        let keys = before.keys().chain(after.keys());
        keys.filter(|key| before.get(key) != after.get(key)).map(|key| key.name).collect()
    }

    fn may_use(&self, user: FileId, file: FileId, names: &[Name]) -> bool {
        let (db, info) = (self.before, analysis::file_info(self.before, user));
        let sees_it = info.folder.is_some()
            || info.continues.contains(&file)
            || analysis::files_needed_by(db, user).contains(&file);
        let has_word = |name: &Name| analysis::source(db, user).text.contains(name.as_str());
        sees_it && (info.language.rules().names.imports_are_exported || names.iter().any(has_word))
    }
}

fn syntax_errors(db: &dyn Db, file: FileId) -> usize {
    analysis::lowered(db, file).errors.len()
}

fn errors(db: &dyn Db, file: FileId) -> Vec<String> {
    let syntax = analysis::lowered(db, file).errors.iter().map(|error| error.kind.to_string());
    let others = analysis::problems(db, file).into_iter().map(|(_, it)| it.kind.message());
    syntax.chain(others).map(|text| text.lines().next().unwrap_or_default().to_owned()).collect()
}

/// Each exposed name with its type.
fn interface(db: &dyn Db, file: FileId) -> FxHashMap<NameKey, String> {
    let env = Env::new(db, file);
    let typed = analysis::exports(db, file).names.iter().map(|(&key, entry)| {
        let type_text = match entry.definition {
            Definition::Type(_) => String::new(),
            value => scheme_text(&env, value, WHOLE),
        };
        (key, type_text)
    });
    typed.collect()
}
