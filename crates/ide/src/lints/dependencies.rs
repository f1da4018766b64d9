//! Direct dependencies of which no module is imported. A `project` here is a
//! [`FileInfo::project`](analysis::FileInfo::project).

use analysis::Db;
use hir::{FileId, Lint, ProblemKind, TextEdit, UnusedDependency};
use syntax::TextRange;

use super::importers::{outline, shards};
use crate::{Diagnostic, FileRange};

pub fn manifest_of(db: &dyn Db, project: FileId) -> Option<FileId> {
    Some(outline(db, project)?.manifest)
}

/// Each with the place of its name in the manifest.
fn unused(db: &dyn Db, project: FileId) -> Vec<(TextRange, UnusedDependency)> {
    let Some(outline) = outline(db, project) else { return Vec::new() };
    let standing = super::standing(db, outline.manifest);
    let is_exempt = outline.dependencies.is_empty()
        || standing.is_ignored
        || standing.switched_off.contains(&Lint::Dependency)
        || !outline.modules.first().is_some_and(|&module| crate::symbol::is_own(db, module));
    if is_exempt || shards(db, project).any(|shard| shard.has_unknown_import) {
        return Vec::new();
    }
    let mut found = Vec::new();
    for listed in &outline.dependencies {
        let name = listed.name;
        let is_used = shards(db, project).any(|shard| shard.main_packages.contains(&name));
        let is_used_by_tests = shards(db, project).any(|shard| shard.test_packages.contains(&name));
        if !(is_used || (is_used_by_tests && listed.is_for_tests)) {
            found.push((listed.range, UnusedDependency { name, is_used_by_tests }));
        }
    }
    found.sort_by_key(|(range, _)| range.start());
    found
}

/// They lie in the project's manifest.
pub fn dependency_hints(db: &dyn Db, project: FileId) -> Vec<Diagnostic> {
    let Some(file) = manifest_of(db, project) else { return Vec::new() };
    let hint = |(range, unused)| {
        super::diagnostic(FileRange { file, range }, &ProblemKind::UnusedDependency(unused))
    };
    unused(db, project).into_iter().map(hint).collect()
}

fn edits(db: &dyn Db, project: FileId, unused: &[UnusedDependency]) -> Option<Vec<TextEdit>> {
    let text = &analysis::source(db, manifest_of(db, project)?).text;
    db.host().without_dependencies(project, text, unused)
}

/// The removal of one dependency, which mends the hint at `range` in the manifest.
pub struct DependencyRemoval {
    pub title: String,
    pub range: TextRange,
    pub edits: Vec<TextEdit>,
}

pub fn dependency_removals(db: &dyn Db, project: FileId) -> Vec<DependencyRemoval> {
    let removal = |(range, unused): (TextRange, UnusedDependency)| {
        let title = match unused.is_used_by_tests {
            true => format!("Make {} a dependency of the tests", unused.name),
            false => format!("Remove {}", unused.name),
        };
        Some(DependencyRemoval { title, range, edits: edits(db, project, &[unused])? })
    };
    unused(db, project).into_iter().filter_map(removal).collect()
}

/// How many dependencies are unused, and the edits to the manifest that remove them all.
pub fn without_unused_dependencies(db: &dyn Db, project: FileId) -> Option<(usize, Vec<TextEdit>)> {
    let all: Vec<UnusedDependency> = unused(db, project).into_iter().map(|(_, it)| it).collect();
    (!all.is_empty()).then(|| Some((all.len(), edits(db, project, &all)?)))?
}
