//! Inference, memoized for each group.
//!
//! Others see an annotated definition through `signature`, which ignores its body, and any other
//! through `inferred`, where salsa stops if the scheme comes out equal.

use std::cell::RefCell;
use std::sync::Arc;

use hir::{Con, Definition, FileId, Ident, ItemId, Lang, Name, Problem, Resolved, Role};
use infer::{Environment, Inference, NamedValue, Options, Outcome, Scheme, TypeInfo, TypeSchemes};
use rustc_hash::FxHashMap;
use syntax::with_stack;

use crate::blocks::{Block, blocks};
use crate::circular::is_recursive_alias;
use crate::database::Key;
use crate::groups::{groups, leader};
use crate::resolve::{resolve_signature, scope_of};
use crate::scope::Named;
use crate::{Db, File, cycles, file_info, group, resolved, spelling, type_info};

/// The world as the definitions of one file see it.
pub struct Env<'db> {
    db: &'db dyn Db,
    file: FileId,
    language: Lang,
    /// Whether a query of this file is asking. Its groups are then being inferred in order already.
    is_in_query: bool,
    /// Blame asks for the same schemes many times.
    schemes: RefCell<FxHashMap<Definition, Option<&'db Scheme>>>,
    type_schemes: RefCell<FxHashMap<ItemId, &'db TypeSchemes>>,
    type_names: RefCell<FxHashMap<Con, Option<String>>>,
}

impl<'db> Env<'db> {
    /// An environment for a caller that is not itself a query.
    pub fn new(db: &'db dyn Db, file: FileId) -> Self {
        Env { is_in_query: false, ..Env::in_query(db, file) }
    }

    fn in_query(db: &'db dyn Db, file: FileId) -> Self {
        let (schemes, type_schemes, type_names) = Default::default();
        let language = file_info(db, file).language;
        Env { db, file, language, is_in_query: true, schemes, type_schemes, type_names }
    }

    fn find_scheme(&self, definition: Definition) -> Option<&'db Scheme> {
        let (db, id) = (self.db, definition.item());
        let key = Key::new(db, id);
        match definition {
            Definition::Type(_) => None,
            Definition::Constructor(_, position) => {
                type_schemes(db, key).constructors.get(position as usize)
            }
            Definition::Value(_, position) => signature(db, key).as_ref().or_else(|| {
                let is_elsewhere = id.file != self.file;
                if is_elsewhere && cycles::are_in_one_cycle(db, self.file, id.file) {
                    return None;
                }
                if is_elsewhere || !self.is_in_query {
                    with_stack(|| infer_in_order(db, db.file(id.file)));
                }
                inferred(db, key).get(position as usize)
            }),
        }
    }
}

impl Environment for Env<'_> {
    fn language(&self) -> Lang {
        self.language
    }

    fn scheme(&self, definition: Definition) -> Option<&Scheme> {
        *self.schemes.borrow_mut().entry(definition).or_insert_with(|| self.find_scheme(definition))
    }

    fn values_in_scope(&self, item: ItemId, qualifier: Option<Name>) -> Vec<NamedValue> {
        if qualifier.is_none() && !can_search_names(self.db, self.db.file(item.file)) {
            return Vec::new();
        }
        let visible = scope_of(self.db, item).visible(qualifier, Role::Value).into_iter();
        let named = |Named { name, definition }| NamedValue {
            ident: Ident { name, qualifier, role: Role::Value },
            definition,
        };
        visible.map(named).collect()
    }

    fn look_up(&self, item: ItemId, ident: Ident) -> Option<Definition> {
        scope_of(self.db, item).lookup(ident).definition()
    }

    fn qualifiers(&self, item: ItemId) -> Vec<(Name, FileId)> {
        let all = scope_of(self.db, item).qualifiers().into_iter();
        all.map(|qualifier| (qualifier.name, qualifier.file)).collect()
    }

    fn type_info(&self, item: ItemId) -> &TypeInfo {
        type_info(self.db, item)
    }

    fn type_schemes(&self, item: ItemId) -> &TypeSchemes {
        self.type_schemes
            .borrow_mut()
            .entry(item)
            .or_insert_with(|| type_schemes(self.db, Key::new(self.db, item)))
    }

    fn type_name(&self, con: Con) -> Option<String> {
        let mut known = self.type_names.borrow_mut();
        known.entry(con).or_insert_with(|| spelling::type_name(self.db, self.file, con)).clone()
    }

    fn module_name(&self, file: FileId) -> Name {
        file_info(self.db, file).module_name
    }

    fn check_cancelled(&self) {
        self.db.check_cancelled();
    }
}

#[salsa::tracked]
fn signature<'db>(db: &'db dyn Db, key: Key<'db>) -> Option<Scheme> {
    let id = key.id(db);
    infer::signature(&Env::in_query(db, id.file), &resolve_signature(db, id)?)
}

#[salsa::tracked]
fn type_schemes<'db>(db: &'db dyn Db, key: Key<'db>) -> TypeSchemes {
    let id = key.id(db);
    let is_recursive = is_recursive_alias(db, id);
    infer::type_schemes(&Env::in_query(db, id.file), resolved(db, id), is_recursive)
}

#[salsa::tracked]
fn inferred<'db>(db: &'db dyn Db, key: Key<'db>) -> Arc<[Scheme]> {
    let id = key.id(db);
    infer_group(db, Key::new(db, leader(db, id))).schemes.get(&id).cloned().unwrap_or_default()
}

fn members(db: &dyn Db, id: ItemId) -> Vec<&Resolved> {
    group(db, id).iter().map(|&member| resolved(db, member)).collect()
}

/// The key is the group's first member.
#[salsa::tracked]
fn infer_group<'db>(db: &'db dyn Db, key: Key<'db>) -> Outcome {
    infer::infer_group(&Env::in_query(db, key.id(db).file), &members(db, key.id(db)))
}

#[salsa::tracked]
fn blame_group<'db>(db: &'db dyn Db, key: Key<'db>) -> Vec<(ItemId, Problem)> {
    let id = key.id(db);
    infer::blame(&Env::in_query(db, id.file), &members(db, id), infer_group(db, key))
}

/// Infers a file's groups in the order of their needs. Asked in any other order, a chain of
/// definitions would be a chain of queries on the stack, both to run and to verify.
#[salsa::tracked(returns(copy))]
pub(crate) fn infer_in_order(db: &dyn Db, file: File) {
    for members in &groups(db, file).in_order {
        infer_group(db, Key::new(db, members[0]));
    }
}

/// Blame looks through a file's names for each group with a clash. In a long file that is full of
/// errors that would take quadratic time, so it then does without them.
#[salsa::tracked(returns(copy))]
fn can_search_names(db: &dyn Db, file: File) -> bool {
    const MOST_LOOKS: usize = 30_000;
    let clashes: usize =
        blocks(db, file.id(db)).map(|block| groups_with_clash(db, file, block)).sum();
    crate::item_ids(db, file.id(db)).len() * clashes <= MOST_LOOKS
}

#[salsa::tracked(returns(copy))]
fn groups_with_clash(db: &dyn Db, file: File, block: Block) -> usize {
    let has_clash = |&(_, id): &(usize, ItemId)| {
        let is_leader = resolved(db, id).item.as_value().is_some() && leader(db, id) == id;
        is_leader && infer_group(db, Key::new(db, id)).clash_count() > 0
    };
    block.items(db, file.id(db)).filter(has_clash).count()
}

/// The problems of the group that `leader` is first in.
pub(crate) fn group_problems(
    db: &dyn Db,
    leader: ItemId,
) -> impl Iterator<Item = &(ItemId, Problem)> {
    let key = Key::new(db, leader);
    let outcome = infer_group(db, key);
    let blamed: &[_] = if outcome.clash_count() > 0 { blame_group(db, key) } else { &[] };
    blamed.iter().chain(&outcome.problems)
}

/// Runs the inference of an item's group again, for the types of its parts. They are not kept:
/// that would cost more memory than all else, and one group takes a fraction of a millisecond.
pub fn with_inference<R>(
    db: &dyn Db,
    id: ItemId,
    options: Options,
    read: impl FnOnce(Inference<'_>) -> R,
) -> R {
    let env = Env::new(db, id.file);
    read(Inference::run(&env, &members(db, id), options))
}

/// Like [`with_inference`], for an item that is not in the database: see
/// [`resolve_draft`](crate::resolve_draft).
pub fn with_draft_inference<R>(
    db: &dyn Db,
    draft: &Resolved,
    read: impl FnOnce(Inference<'_>) -> R,
) -> R {
    let env = Env::new(db, draft.id.file);
    read(Inference::run(&env, &[draft], Options::default()))
}

/// How many clashes the group of `draft` has, with that in the place of the item of its id.
pub fn draft_clashes(db: &dyn Db, draft: &Resolved) -> usize {
    let member = |&id: &ItemId| if id == draft.id { draft } else { resolved(db, id) };
    let members: Vec<&Resolved> = group(db, draft.id).iter().map(member).collect();
    infer::infer_group(&Env::new(db, draft.id.file), &members).clash_count()
}
