//! The one way in which a code action becomes edits.
//!
//! An action's plan edits a copy of the program, in a scratch database. It may take several steps,
//! and each step sees the program as the earlier ones left it, resolved and inferred by the ordinary
//! passes. When the plan ends, three rules are enforced before the user gets anything:
//!
//! 1. A file that was formatted goes through the formatter.
//! 2. Every comment is still there, unless the action's purpose is to remove code.
//! 3. No file has a new error. The edited files are checked, and so are those that import a name
//!    whose type has changed, and so on outwards.
//!
//! A plan that breaks a rule is refused with the reason. The edits that the user gets are the
//! difference between the texts before and after.

mod errors;

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use analysis::{Database, Db};
use hir::{FileId, Name, TextEdit};
use rustc_hash::FxHashMap;
use syntax::TextSize;

use crate::actions::{Offer, adapt_line_ends};
use crate::format::{format, lost_comment, small_edits};
use crate::harmless::is_formatted;
use crate::references::is_declaring;
use crate::view::View;

/// How a step of a plan went. The error completes "nothing was changed: …".
pub(crate) type Step = Result<(), String>;

#[derive(Debug, Default)]
pub struct Outcome {
    /// Sorted by file. There are none if there was nothing to do.
    pub edits: Vec<(FileId, Vec<TextEdit>)>,
    pub deleted: Vec<FileId>,
    /// Where the edited text declares a name that was made up, and that the user will want to choose.
    pub new_name: Option<(FileId, TextSize)>,
}

/// It can carry out any number of offers, each from the real text. What they share is checked once.
pub struct Rehearsal<'r> {
    real: &'r dyn Db,
    find_relatives: &'r dyn Fn() -> Vec<FileId>,
    relatives: OnceCell<Vec<FileId>>,
    /// The same files, by their identity.
    instances: OnceCell<FxHashMap<FileId, Vec<FileId>>>,
    /// Made at the first need, since most quick fixes have none.
    scratch: Option<Database>,
    /// The files that the scratch database has another text for.
    supposed: Vec<FileId>,
    drafts: BTreeMap<FileId, Draft>,
    deleted: Vec<FileId>,
    new_name: Option<NewName>,
    /// The errors of files in the real database.
    known_errors: RefCell<errors::Known>,
}

/// A file that the plan has edited.
#[derive(Clone)]
struct Draft {
    text: Arc<str>,
    /// The edits that made it, as long as they were all made at once.
    edits: Option<Vec<TextEdit>>,
}

#[derive(Clone, Copy)]
struct NewName {
    file: FileId,
    /// The index of the item that declares it.
    position: usize,
    name: Name,
}

impl<'r> Rehearsal<'r> {
    /// `relatives` gives the files that may use the names of those that are edited.
    pub fn new(db: &'r dyn Db, relatives: &'r dyn Fn() -> Vec<FileId>) -> Self {
        Rehearsal {
            real: db,
            find_relatives: relatives,
            relatives: OnceCell::new(),
            instances: OnceCell::new(),
            scratch: None,
            supposed: Vec::new(),
            drafts: BTreeMap::new(),
            deleted: Vec::new(),
            new_name: None,
            known_errors: RefCell::default(),
        }
    }

    pub fn carry_out(&mut self, offer: &Offer<'_>) -> Result<Outcome, String> {
        if let Some(obstacle) = &offer.obstacle {
            return Err(obstacle.clone());
        }
        self.drafts.clear();
        self.deleted.clear();
        self.new_name = None;
        (offer.plan)(self)?;
        self.keep_documentation_in_place(&self.drafts.keys().copied().collect::<Vec<_>>());
        self.keep_format();
        if !offer.removes_code {
            self.check_comments()?;
        }
        if !offer.mends_an_error {
            self.check()?;
        }
        Ok(Outcome {
            new_name: self.place_of_new_name(),
            edits: self.edits(),
            deleted: self.deleted.clone(),
        })
    }

    /// The program with the edits so far.
    pub(crate) fn db(&mut self) -> &dyn Db {
        if self.drafts.is_empty() {
            return self.real;
        }
        let mut texts: BTreeMap<FileId, Arc<str>> = BTreeMap::new();
        for (&file, draft) in &self.drafts {
            texts.extend(self.instances(file).into_iter().map(|it| (it, draft.text.clone())));
        }
        for file in std::mem::replace(&mut self.supposed, texts.keys().copied().collect()) {
            texts.entry(file).or_insert_with(|| analysis::source(self.real, file).text.clone());
        }
        let scratch = self.scratch.get_or_insert_with(|| self.real.scratch());
        texts.into_iter().for_each(|(file, text)| scratch.suppose(file, text));
        scratch
    }

    pub(crate) fn relatives(&self) -> &[FileId] {
        self.relatives.get_or_init(self.find_relatives)
    }

    /// The file as each project that has it sees it.
    fn instances(&self, file: FileId) -> Vec<FileId> {
        let identity = |file| analysis::file_info(self.real, file).identity;
        let all = self.instances.get_or_init(|| {
            let mut all: FxHashMap<FileId, Vec<FileId>> = FxHashMap::default();
            self.relatives().iter().for_each(|&it| all.entry(identity(it)).or_default().push(it));
            all
        });
        let twins = all.get(&identity(file)).into_iter().flatten().copied();
        twins.filter(|&it| it != file).chain([file]).collect()
    }

    /// `edits` are in terms of the text so far, and their lines end with `\n`.
    pub(crate) fn edit(&mut self, file: FileId, mut edits: Vec<TextEdit>) {
        if edits.is_empty() {
            return;
        }
        // The instances of a shared file have one text, and so one draft.
        let identity = |file| analysis::file_info(self.real, file).identity;
        let file =
            self.drafts.keys().copied().find(|&it| identity(it) == identity(file)).unwrap_or(file);
        let earlier = self.drafts.get(&file);
        let text = earlier.map_or(&analysis::source(self.real, file).text, |draft| &draft.text);
        adapt_line_ends(text, &mut edits);
        let text = TextEdit::apply(&edits, text).into();
        self.drafts.insert(file, Draft { text, edits: earlier.is_none().then_some(edits) });
    }

    /// For a file that no other imports, since the scratch database goes on seeing it.
    pub(crate) fn delete(&mut self, file: FileId) {
        self.deleted.push(file);
    }

    /// Takes steps that are kept only if they bring no error. Says whether they were.
    pub(crate) fn try_to(&mut self, steps: impl FnOnce(&mut Self) -> Step) -> bool {
        let before = self.drafts.clone();
        let is_kept = steps(self).and_then(|()| self.check()).is_ok();
        if !is_kept {
            self.drafts = before;
        }
        is_kept
    }

    /// Looks at the program with some more edits, which are then taken back.
    pub(crate) fn supposing<R>(
        &mut self,
        file: FileId,
        edits: Vec<TextEdit>,
        look: impl FnOnce(&dyn Db) -> R,
    ) -> R {
        let before = self.drafts.clone();
        self.edit(file, edits);
        let seen = look(self.db());
        self.drafts = before;
        seen
    }

    /// Notes that the item at `position` now declares a made-up name.
    pub(crate) fn made_up(&mut self, file: FileId, position: usize, name: Name) {
        self.new_name = Some(NewName { file, position, name });
    }

    fn place_of_new_name(&mut self) -> Option<(FileId, TextSize)> {
        let NewName { file, position, name } = self.new_name?;
        let view = View::nth(self.db(), file, position);
        let declared =
            view.written_idents().filter(|it| it.1.name == name && is_declaring(it.1.role));
        Some((file, declared.map(|(id, _)| view.map.ident(id).start()).max()?))
    }

    /// In a module without imports, the first item's comment would be read as the module's. An empty
    /// one before it keeps it in its place.
    pub(crate) fn keep_documentation_in_place(&mut self, files: &[FileId]) {
        let guards = files.iter().filter_map(|&file| {
            let draft = self.drafts.get(&file)?;
            let info = analysis::file_info(self.real, file);
            let empty = info.language.writing_aids().empty_module_comment?;
            let had_none = analysis::lowered(self.real, file).maps[0].documentation.is_none();
            let after = had_none.then(|| {
                info.language.lower(&info.language.parse(&draft.text, &info.origin), &info.origin)
            })?;
            let first = after.maps[0].documentation.filter(|&it| &draft.text[it] != empty)?;
            Some((file, TextEdit::insert(first.start(), format!("{empty}\n\n\n"))))
        });
        for (file, guard) in guards.collect::<Vec<_>>() {
            self.edit(file, vec![guard]);
        }
    }

    fn keep_format(&mut self) {
        for (&file, draft) in &mut self.drafts {
            if is_formatted(self.real, self.real.file(file))
                && let Ok(text) = format(analysis::file_info(self.real, file).language, &draft.text)
                && text != *draft.text
            {
                *draft = Draft { text: text.into(), edits: None };
            }
        }
    }

    fn check_comments(&self) -> Step {
        let Some(&first) = self.drafts.keys().next() else { return Ok(()) };
        let before = self.drafts.keys().map(|&file| &*analysis::source(self.real, file).text);
        let after = self.drafts.values().map(|draft| &*draft.text);
        match lost_comment(analysis::file_info(self.real, first).language, before, after) {
            Some(comment) => Err(format!("the comment `{comment}` would be lost")),
            None => Ok(()),
        }
    }

    fn check(&mut self) -> Step {
        let edited: Vec<FileId> = self.drafts.keys().flat_map(|&it| self.instances(it)).collect();
        if edited.is_empty() {
            return Ok(());
        }
        self.db();
        let Some(after) = &self.scratch else { return Ok(()) };
        let comparison = errors::Comparison { before: self.real, after, files: self.relatives() };
        comparison.no_new_error(edited, &mut self.known_errors.borrow_mut())
    }

    fn edits(&self) -> Vec<(FileId, Vec<TextEdit>)> {
        let all = self.drafts.iter().filter_map(|(&file, draft)| {
            let old = &analysis::source(self.real, file).text;
            let edits = || draft.edits.clone().unwrap_or_else(|| small_edits(old, &draft.text));
            (*old != draft.text).then(|| (file, edits()))
        });
        all.collect()
    }
}
