//! Finds the source files below some folders.
//!
//! A scan walks real folders, and leaves links until last, so that a file is known by its own
//! path if it has one there. Then each project that it met adds the modules of its source folders,
//! whatever the walk skipped.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hir::FileId;
use rustc_hash::FxHashSet;

use crate::config::SharedExtensions;
use crate::fs::Entry;
use crate::ignore_rules::IgnoreRules;
use crate::paths::is_hidden;
use crate::projects::LoadedProject;
use crate::registry::Registry;
use crate::sources::Route;
use crate::spellings::{Aliases, respelled};

#[derive(Default)]
pub struct Scan {
    /// Each file once, sorted by path.
    pub files: Vec<FileId>,
    pub discoveries: Discoveries,
}

/// What a scan learns that bears on the files it finds. It counts once the workspace adopts it.
#[derive(Clone, Default, PartialEq)]
pub struct Discoveries {
    /// The manifests of projects that may have files which are not below them.
    pub(crate) far_reaching: Vec<PathBuf>,
    pub(crate) aliases: Aliases,
}

impl Discoveries {
    /// Where the two disagree, this one is right.
    pub fn extend(&mut self, other: Discoveries) {
        for manifest in other.far_reaching {
            if !self.far_reaching.contains(&manifest) {
                self.far_reaching.push(manifest);
            }
        }
        for (real, alias) in other.aliases {
            self.aliases.entry(real).or_insert(alias);
        }
    }
}

/// Scans without a snapshot, so that no change has to wait for it.
#[derive(Clone)]
pub struct Scanner(pub(crate) Arc<Registry>);

impl Scanner {
    pub fn scan(&self, root: &Path, shared: SharedExtensions) -> Scan {
        self.scan_all(&[root.to_owned()], shared)
    }

    pub fn scan_all(&self, roots: &[PathBuf], shared: SharedExtensions) -> Scan {
        let registry = &*self.0;
        let resolvers = registry.languages.iter().filter_map(|language| language.resolver());
        let mut walk = Walk {
            registry,
            shared,
            package_homes: resolvers
                .map(|one| registry.projects.home(&registry.sources, one))
                .collect(),
            discoveries: self.spellings_of(roots),
            seen: FxHashSet::default(),
            links: VecDeque::new(),
            files: Vec::new(),
            manifests: Vec::new(),
        };
        let roots: Vec<PathBuf> = roots.iter().map(|root| registry.sources.real(root)).collect();
        for root in &roots {
            walk.visit(root);
        }
        while let Some(link) = walk.links.pop_front() {
            walk.follow(&link);
        }
        for manifest in std::mem::take(&mut walk.manifests) {
            walk.add_project(&manifest, None);
        }
        for root in &roots {
            for manifest in manifests_above(registry, root) {
                walk.add_project(&manifest, Some(root));
            }
        }
        walk.finish()
    }

    /// Notes how the user spells these folders' paths, without reading the folders.
    pub fn spellings_of(&self, roots: &[PathBuf]) -> Discoveries {
        let aliases = roots.iter().rev().map(|root| (self.0.sources.real(root), root.clone()));
        Discoveries { far_reaching: Vec::new(), aliases: aliases.collect() }
    }

    /// Lets the projects at or above `folder` claim files that lie elsewhere.
    pub fn projects_around(&self, folder: &Path) -> Discoveries {
        let far_reaching = manifests_above(&self.0, &self.0.sources.real(folder));
        Discoveries { far_reaching, aliases: Aliases::default() }
    }

    /// Like [`Self::projects_around`], but loads the projects to leave out those that claim none.
    pub fn far_reaching_around(&self, folder: &Path) -> Discoveries {
        let Registry { languages, sources, projects, .. } = &*self.0;
        let mut discoveries = self.projects_around(folder);
        discoveries.far_reaching.retain(|manifest| {
            let mut loaded =
                languages.iter().filter_map(|&language| projects.load(sources, language, manifest));
            loaded.any(|project| project.is_far_reaching(sources))
        });
        discoveries
    }
}

/// The closest of each language.
fn manifests_above(registry: &Registry, folder: &Path) -> Vec<PathBuf> {
    let closest = |&language| {
        registry.projects.manifests_above(&registry.sources, language, folder).first().cloned()
    };
    registry.languages.iter().filter_map(closest).collect()
}

fn is_skipped(name: &OsStr) -> bool {
    is_hidden(name)
        || ["node_modules", "elm-stuff", "target"].iter().any(|&skipped| name == skipped)
}

struct Walk<'r> {
    registry: &'r Registry,
    shared: SharedExtensions,
    package_homes: Vec<PathBuf>,
    discoveries: Discoveries,
    /// The real paths of the folders and files that have been taken.
    seen: FxHashSet<PathBuf>,
    /// Those that are yet to be followed, each in its real folder.
    links: VecDeque<PathBuf>,
    files: Vec<Route>,
    manifests: Vec<PathBuf>,
}

impl Walk<'_> {
    /// Takes all that is at or below a real path.
    fn visit(&mut self, root: &Path) {
        let sources = &self.registry.sources;
        match sources.disk.resolve(root).entry {
            Some(Entry::Folder) => {}
            Some(Entry::File) => {
                return self.add_file(Route { path: root.into(), real: root.into() });
            }
            _ => return,
        }
        let mut pending = vec![(root.to_owned(), IgnoreRules::above(sources, root))];
        while let Some((folder, rules)) = pending.pop() {
            if self.seen.insert(folder.clone()) {
                let children = sources.disk.list(&folder);
                let rules = rules.inside(sources, &folder, &children);
                let first_new = pending.len();
                for child in children.iter().filter(|child| !is_skipped(&child.name)) {
                    let path = folder.join(&child.name);
                    match child.entry {
                        _ if rules.exclude(&path, child.entry == Entry::Folder) => {}
                        _ if self.registry.is_setting(&path) => self.manifests.push(path),
                        Entry::Folder if self.package_homes.contains(&path) => {}
                        Entry::Folder => pending.push((path, rules.clone())),
                        Entry::Link(_) => self.links.push_back(path),
                        Entry::File => self.add_file(Route { real: path.clone(), path }),
                        Entry::Special => {}
                    }
                }
                // The last on the stack is walked first, and the order is to be that of names.
                pending[first_new..].reverse();
            }
        }
    }

    fn follow(&mut self, link: &Path) {
        let target = self.registry.sources.disk.resolve(link);
        if self.seen.contains(&target.path) || self.package_homes.contains(&target.path) {
            return;
        }
        match target.entry {
            Some(Entry::Folder) => {
                self.add_alias(&target.path, link);
                self.visit(&target.path);
            }
            Some(Entry::File) => self.add_file(Route { path: link.to_owned(), real: target.path }),
            _ => {}
        }
    }

    fn add_alias(&mut self, real: &Path, link: &Path) {
        let alias = respelled(&self.discoveries.aliases, link);
        self.discoveries.aliases.insert(real.to_owned(), alias);
    }

    fn add_file(&mut self, route: Route) {
        if self.seen.contains(&route.real)
            || self.registry.chosen_language(&route.path, self.shared).is_none()
        {
            return;
        }
        if route.path != route.real {
            self.add_alias(&route.real, &route.path);
        }
        self.seen.insert(route.real.clone());
        self.files.push(route);
    }

    /// A project that starts above the scanned folder adds only what lies `within` it.
    fn add_project(&mut self, manifest: &Path, within: Option<&Path>) {
        let Registry { languages, sources, projects, .. } = self.registry;
        for project in
            languages.iter().filter_map(|&language| projects.load(sources, language, manifest))
        {
            if project.is_far_reaching(sources)
                && !self.discoveries.far_reaching.contains(&project.manifest)
            {
                self.discoveries.far_reaching.push(project.manifest.clone());
            }
            self.add_modules(&project, within);
        }
    }

    fn add_modules(&mut self, project: &LoadedProject, within: Option<&Path>) {
        for folder in &project.contents.main.folders {
            for module in &self.registry.sources.module_tree(folder, project.language).modules {
                if within.is_none_or(|root| module.route.path.starts_with(root)) {
                    self.add_file(module.route.clone());
                }
            }
        }
    }

    fn finish(mut self) -> Scan {
        self.files.sort_by_cached_key(|route| respelled(&self.discoveries.aliases, &route.real));
        let files = self.files.iter().map(|route| self.registry.primary(route, None)).collect();
        Scan { files, discoveries: self.discoveries }
    }
}
