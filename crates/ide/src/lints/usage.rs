//! What other modules use of a module.
//!
//! One use is enough to keep a name, so nothing collects them all. Each importer has an index of
//! how its names are *spelled*, which rests on its own text alone. The index proposes definitions
//! that may hold a use, and name resolution is asked about those until one does. So a keystroke in
//! a module that hundreds import resolves about one foreign definition for each exposed name.

use analysis::{Db, File};
use hir::{Definition, Expr, FileId, IdentId, ItemId, Meaning, Name, Resolved, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::importers::{self, Importer};
use super::standing;

#[derive(Default, PartialEq, Eq)]
pub(super) struct Usage {
    pub is_imported: bool,
    /// Those that another module names, if only in an import.
    pub mentioned: FxHashSet<Definition>,
    /// The constructors with which another module makes a value.
    pub built: FxHashSet<Definition>,
}

/// `None` if its users cannot all be known.
pub(super) fn of(db: &dyn Db, module: FileId) -> Option<&Usage> {
    #[salsa::tracked]
    fn module_usage(db: &dyn Db, module: File) -> Option<Usage> {
        let module = module.id(db);
        let standing = standing(db, module);
        if standing.has_unknown_users || standing.instances.is_empty() {
            return None;
        }
        let users = Users::of(db, module);
        let is_imported = !users.importers.is_empty() || !users.broken.is_empty();
        let mut usage = Usage { is_imported, ..Usage::default() };
        // Without the test package, a module of tests cannot be told from one that is unused.
        if !is_imported
            && (lacks_entry_point(db, module) || importers::has_unknown_import(db, module))
        {
            return None;
        }
        for (key, entry) in analysis::exports(db, module).names.iter() {
            users.note(key.name, entry.definition, &mut usage);
        }
        Some(usage)
    }
    module_usage(db, db.file(module)).as_ref()
}

/// An application without one is started by some tool, from any module that nothing imports.
fn lacks_entry_point(db: &dyn Db, module: FileId) -> bool {
    let info = analysis::file_info(db, module);
    let mut shards = info.project.into_iter().flat_map(|project| importers::shards(db, project));
    info.origin.package.is_none() && !shards.any(|shard| shard.has_entry_point)
}

/// The modules that may use one module, in all the projects that have it.
pub(super) struct Users<'db> {
    db: &'db dyn Db,
    /// Each with the instance of the module that it imports.
    importers: Vec<(FileId, Importer)>,
    /// Those with a syntax error and the module's name in their text.
    broken: Vec<FileId>,
}

impl<'db> Users<'db> {
    pub fn of(db: &'db dyn Db, module: FileId) -> Self {
        let mut users = Users { db, importers: Vec::new(), broken: Vec::new() };
        for &instance in &standing(db, module).instances {
            users.importers.extend(importers::of(db, instance).map(|line| (instance, line)));
            let project = analysis::file_info(db, instance).project;
            let shards = project.into_iter().flat_map(|project| importers::shards(db, project));
            users.broken.extend(shards.flat_map(|shard| &shard.broken));
        }
        let name = analysis::file_info(db, module).module_name;
        users.broken.retain(|&other| may_hold(db, other, name));
        users
    }

    pub fn files(&self) -> impl Iterator<Item = FileId> {
        self.importers.iter().map(|(_, importer)| importer.file).chain(self.broken.iter().copied())
    }

    fn note(&self, name: Name, definition: Definition, usage: &mut Usage) {
        let mentions = || self.mentions(name, definition);
        let is_in_doubt = self.broken.iter().any(|&other| may_hold(self.db, other, name));
        if !is_in_doubt && mentions().next().is_none() {
            return;
        }
        usage.mentioned.insert(definition);
        // A branch in generated code cannot be removed, so it keeps its constructor.
        let keeps_it = |(item, ident): (&Resolved, IdentId)| {
            builds(item, ident) || !super::gets_hints(self.db, item.id.file)
        };
        if matches!(definition, Definition::Constructor(..))
            && (is_in_doubt || mentions().any(keeps_it))
        {
            usage.built.insert(definition);
        }
    }

    /// The identifiers of other modules that mean `definition`, which is called `name`.
    pub fn mentions(
        &self,
        name: Name,
        definition: Definition,
    ) -> impl Iterator<Item = (&'db Resolved, IdentId)> {
        let db = self.db;
        self.importers.iter().flat_map(move |&(instance, importer)| {
            let places = spellings(db, db.file(importer.file)).get(&name).into_iter().flatten();
            let may_mean_it = move |place: &&Spelling| match place.qualifier {
                Some(_) => place.qualifier == importer.qualifier,
                None => importer.exposes_names,
            };
            let meaning = Meaning::Global(in_instance(definition, instance));
            places.filter(may_mean_it).flat_map(move |place| {
                let item = analysis::resolved(db, place.item);
                let idents = item.body().idents.iter();
                idents
                    .filter(move |&(id, _)| item.meaning(id) == meaning)
                    .map(move |(id, _)| (item, id))
            })
        })
    }
}

/// Whether a broken file has `name` anywhere in its text, or has a text that could not be read.
fn may_hold(db: &dyn Db, file: FileId, name: Name) -> bool {
    let source = analysis::source(db, file);
    source.text.contains(name.as_str()) || (source.text.is_empty() && source.flaw.is_some())
}

fn in_instance(definition: Definition, file: FileId) -> Definition {
    let item = ItemId { file, ..definition.item() };
    match definition {
        Definition::Value(_, n) => Definition::Value(item, n),
        Definition::Constructor(_, n) => Definition::Constructor(item, n),
        Definition::Type(_) => Definition::Type(item),
    }
}

/// Whether the identifier is an expression, and not the head of a pattern.
fn builds(item: &Resolved, ident: IdentId) -> bool {
    item.body().exprs.values().any(|expr| *expr == Expr::Name(ident))
}

/// A definition in which a name is used, and the qualifier that it has there.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Spelling {
    item: ItemId,
    qualifier: Option<Name>,
}

#[salsa::tracked]
fn spellings(db: &dyn Db, file: File) -> FxHashMap<Name, Vec<Spelling>> {
    let (lowered, ids) = (analysis::lowered(db, file.id(db)), analysis::item_ids(db, file.id(db)));
    let mut found: FxHashMap<Name, Vec<Spelling>> = FxHashMap::default();
    for (item, &id) in lowered.items.iter().zip(ids) {
        let is_use =
            |it: &&hir::Ident| matches!(it.role, Role::Value | Role::Constructor | Role::Type);
        for ident in item.body.idents.values().filter(is_use) {
            let (all, spelling) = (
                found.entry(ident.name).or_default(),
                Spelling { item: id, qualifier: ident.qualifier },
            );
            if !all
                .iter()
                .rev()
                .take_while(|known| known.item == id)
                .any(|&known| known == spelling)
            {
                all.push(spelling);
            }
        }
    }
    found
}
