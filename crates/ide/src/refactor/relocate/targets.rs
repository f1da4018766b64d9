//! The modules that declarations can move to, and what stands in the way.

use analysis::{Db, file_info};
use hir::{Exposing, FileId, Name, Role};
use rustc_hash::FxHashSet;

use super::moving::Moving;
use crate::speller::module_of;
use crate::symbol::is_own;
use crate::view::View;

pub(super) struct Target {
    pub file: FileId,
    /// How often it uses the moving declarations, and they use it.
    pub ties: usize,
}

pub(super) fn name_of(db: &dyn Db, file: FileId) -> String {
    let info = file_info(db, file);
    info.origin.module.map_or_else(|| info.label.clone(), |module| module.to_string())
}

/// Whether `user` sees the names of `file`, or could import them.
fn can_see(db: &dyn Db, user: FileId, file: FileId) -> bool {
    let (own, other) = (file_info(db, user), file_info(db, file));
    user == file
        || own.builtins == file
        || (own.folder.is_some() && own.folder == other.folder)
        || own.continues.contains(&file)
        || module_of(db, user, file).is_some()
}

pub(super) fn by_likelihood(db: &dyn Db, moving: &Moving, files: &[FileId]) -> Vec<Target> {
    let is_open = |&&file: &&FileId| {
        file != moving.home && is_own(db, file) && can_see(db, moving.home, file)
    };
    let target = |&file: &FileId| {
        let uses = moving.uses().filter(|mention| mention.item.file == file).count();
        let needs = moving.needs.iter().filter(|need| need.definition.item().file == file).count();
        Target { file, ties: uses + needs }
    };
    let mut targets: Vec<Target> = files.iter().filter(is_open).map(target).collect();
    targets.sort_by_cached_key(|target| (std::cmp::Reverse(target.ties), name_of(db, target.file)));
    targets
}

pub(super) fn obstacle(db: &dyn Db, moving: &Moving, target: FileId) -> Option<String> {
    let name = |file| name_of(db, file);
    let lowered = analysis::lowered(db, target);
    if lowered.errors.iter().any(|error| error.kind != syntax::ErrorKind::EmptyModule) {
        return Some(format!("`{}` has a syntax error", name(target)));
    }
    let users: FxHashSet<FileId> =
        moving.uses().map(|it| it.item.file).filter(|&it| it != target).collect();
    let needed: FxHashSet<FileId> = moving
        .needs
        .iter()
        .map(|it| it.definition.item().file)
        .filter(|&it| it != target)
        .collect();
    if analysis::exports(db, target).is_program && !users.is_empty() {
        return Some(format!("`{}` is a program, which other files cannot use", name(target)));
    }
    let blind =
        users.iter().map(|&user| (user, target)).chain(needed.iter().map(|&it| (target, it)));
    if let Some((user, file)) = blind.filter(|&(user, file)| !can_see(db, user, file)).min() {
        return Some(format!("`{}` cannot import `{}`", name(user), name(file)));
    }
    if let Some(other) = in_cycle_with(db, moving, target, &users, needed) {
        return Some(format!("`{}` and `{}` would need each other", name(target), name(other)));
    }
    if let Some(taken) = taken_name(db, moving, target) {
        return Some(format!("the name `{taken}` has another use in `{}`", name(target)));
    }
    leaves_nothing(db, moving)
        .then(|| format!("`{}` would have nothing left to expose", name(moving.home)))
}

/// A file that `target` would need, directly or not, and that would need `target`.
fn in_cycle_with(
    db: &dyn Db,
    moving: &Moving,
    target: FileId,
    users: &FxHashSet<FileId>,
    needed: FxHashSet<FileId>,
) -> Option<FileId> {
    let uses_what_stays = || {
        let mut uses = analysis::item_ids(db, target)[1..]
            .iter()
            .flat_map(|&id| analysis::resolved(db, id).uses());
        uses.any(|(_, used)| {
            used.item().file == moving.home && !moving.items.contains(&used.item())
        })
    };
    let mut pending = analysis::files_needed_by(db, target).to_vec();
    pending.retain(|&file| file != moving.home || uses_what_stays());
    pending.extend(needed.into_iter().filter(|&file| is_own(db, file)));
    pending.sort();
    let mut seen = FxHashSet::default();
    while let Some(file) = pending.pop() {
        if seen.insert(file) {
            let further = analysis::files_needed_by(db, file);
            if users.contains(&file) || further.contains(&target) {
                return Some(file);
            }
            pending.extend(further);
        }
    }
    None
}

fn taken_name(db: &dyn Db, moving: &Moving, target: FileId) -> Option<Name> {
    let forbids_shadowing = file_info(db, target).language.rules().names.shadowing_is_error;
    let is_type = |role| matches!(role, Role::Type | Role::DeclaresType);
    let (mut brought, scope) = (FxHashSet::default(), analysis::Scope::at_end(db, target));
    for view in moving.items.iter().map(|&id| View::of(db, id)) {
        let definitions = view.resolved.item.definitions(view.id);
        brought.extend(
            definitions
                .iter()
                .map(|(it, name)| (it.namespace() == hir::Namespace::Type, view.body[*name].name)),
        );
        let mut declared = view.body.idents.values().filter(|it| it.role == Role::DeclaresValue);
        let hides = |name: Name| scope.own(hir::Namespace::Value.key(name)).is_some();
        if forbids_shadowing && let Some(local) = declared.find(|it| hides(it.name)) {
            return Some(local.name);
        }
    }
    let items = analysis::lowered(db, target).items.iter().zip(analysis::item_ids(db, target));
    items.skip(1).find_map(|(item, &id)| {
        let rival = item.body.idents.iter().find(|&(ident, written)| {
            let meaning = || analysis::resolved(db, id).meaning(ident);
            written.qualifier.is_none()
                && !matches!(
                    written.role,
                    Role::Label | Role::TypeVariable | Role::DeclaresTypeVariable
                )
                && brought.contains(&(is_type(written.role), written.name))
                && match meaning() {
                    hir::Meaning::Global(used) => !moving.items.contains(&used.item()),
                    _ => forbids_shadowing,
                }
        });
        Some(rival?.1.name)
    })
}

/// A module must declare something, and expose something.
fn leaves_nothing(db: &dyn Db, moving: &Moving) -> bool {
    let header = View::nth(db, moving.home, 0);
    let declared = analysis::lowered(db, moving.home).header().0;
    let stays = |item| !moving.items.contains(&item);
    match &declared.exports {
        _ if declared.name.is_none() => false,
        Exposing::All => !analysis::item_ids(db, moving.home)[1..].iter().any(|&id| stays(id)),
        Exposing::Only(listed) => {
            let mut exposed = listed.iter().filter_map(|entry| header.resolved.global(entry.name));
            !exposed.any(|it| stays(it.item())) && moving.hidden_needs(db).is_empty()
        }
    }
}
