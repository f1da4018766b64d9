//! The projects that manifests describe, and which of them a file belongs to.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hir::{FileId, ImportError, Lang, Name, PackageResolver, Project};
use parking_lot::RwLock;

use crate::fs::absolute;
use crate::memo::Memo;
use crate::paths::{module_name, parent};
use crate::sources::{ModuleTree, Sources};

#[derive(Default)]
pub(crate) struct Projects {
    /// In place of the resolvers' own default.
    pub package_home: RwLock<Option<PathBuf>>,
    /// The manifests of projects that may have files which are not below them.
    pub far_reaching: RwLock<Vec<PathBuf>>,
    loaded: Memo<PathBuf, Arc<LoadedProject>>,
    /// By folder and manifest name.
    manifests_above: Memo<(PathBuf, &'static str), Arc<[PathBuf]>>,
}

pub(crate) struct LoadedProject {
    pub language: Lang,
    pub resolver: &'static dyn PackageResolver,
    /// In its real folder.
    pub manifest: PathBuf,
    pub contents: Project,
    pub imports: Memo<(Part, Name), Result<FileId, ImportError>>,
    pub importable: Memo<Part, Vec<(Name, FileId)>>,
    pub modules: Memo<(), Arc<[FileId]>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    Main,
    Tests,
    /// The project's package with this index.
    Package(usize),
}

/// Where a path lies among a project's folders.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub part: Part,
    pub module: Option<Name>,
}

/// A project, and the path by which it has a file. That is the real path unless a link inside a
/// source folder leads to the file.
pub(crate) struct Owner {
    pub project: Arc<LoadedProject>,
    pub path: PathBuf,
}

impl Projects {
    pub fn invalidate(&self) {
        self.loaded.clear();
        self.manifests_above.clear();
    }

    pub fn home(&self, sources: &Sources, resolver: &dyn PackageResolver) -> PathBuf {
        let chosen = self.package_home.read().clone();
        sources.real(&absolute(&chosen.unwrap_or_else(|| resolver.default_home())))
    }

    /// `None` if the language has no manifest of that name.
    pub fn load(
        &self,
        sources: &Sources,
        language: Lang,
        manifest: &Path,
    ) -> Option<Arc<LoadedProject>> {
        let resolver =
            language.resolver().filter(|resolver| manifest.ends_with(resolver.manifest_name()))?;
        Some(self.loaded.get(manifest, || {
            Arc::new(LoadedProject {
                language,
                resolver,
                manifest: manifest.to_owned(),
                contents: resolver.resolve(sources, manifest, &self.home(sources, resolver)),
                imports: Memo::default(),
                importable: Memo::default(),
                modules: Memo::default(),
            })
        }))
    }

    /// The language's manifests in the real `folder` and above it, the closest first.
    pub fn manifests_above(
        &self,
        sources: &Sources,
        language: Lang,
        folder: &Path,
    ) -> Arc<[PathBuf]> {
        let Some(name) = language.resolver().map(PackageResolver::manifest_name) else {
            return Arc::default();
        };
        self.manifests_above
            .get(&(folder.to_owned(), name), || sources.files_above(folder, name).collect())
    }

    /// The first project that has the file as a module, or else has it in a source folder, or else
    /// lies above it. Projects above its real path come first, then those above the path by which
    /// the user reached it, then the far-reaching ones.
    pub fn owner(
        &self,
        sources: &Sources,
        language: Lang,
        real: &Path,
        spelled: &Path,
    ) -> Option<Owner> {
        let mut above = self.manifests_above(sources, language, parent(real)).to_vec();
        if spelled != real {
            let name = language.resolver()?.manifest_name();
            above.extend(
                sources
                    .files_above(parent(spelled), name)
                    .map(|found| sources.in_real_folder(&found)),
            );
        }
        let far_reaching = self.far_reaching.read().clone();
        let candidates = || {
            above
                .iter()
                .chain(&far_reaching)
                .filter_map(|manifest| self.load(sources, language, manifest))
        };
        let directly = |project| Owner { project, path: real.to_owned() };
        let through_link = |project: Arc<LoadedProject>| {
            Some(Owner { path: project.path_through_link(sources, real)?, project })
        };
        candidates()
            .find(|project| project.module_at(real).is_some())
            .map(directly)
            .or_else(|| candidates().find_map(through_link))
            .or_else(|| candidates().find(|project| project.position(real).is_some()).map(directly))
            .or_else(|| self.load(sources, language, above.first()?).map(directly))
    }
}

impl LoadedProject {
    pub fn root(&self) -> &Path {
        parent(&self.manifest)
    }

    fn folders(&self) -> impl Iterator<Item = (Part, &PathBuf)> {
        let tests = self.contents.tests.folders.iter().map(|folder| (Part::Tests, folder));
        tests.chain(self.contents.main.folders.iter().map(|folder| (Part::Main, folder)))
    }

    /// Of folders that lie in each other, the one that gives the shortest module name counts.
    pub fn position(&self, path: &Path) -> Option<Position> {
        self.folders()
            .filter(|(_, folder)| path.starts_with(folder))
            .map(|(part, folder)| Position { part, module: module_name(folder, path) })
            .min_by_key(|position| position.module.map_or(usize::MAX, |module| module.len()))
    }

    /// The position of a file that the project has, be it in a package or in none of its folders.
    pub fn position_of_member(&self, path: &Path) -> Position {
        let packages = &self.contents.packages;
        match packages.iter().position(|package| path.starts_with(&package.sources)) {
            Some(at) => Position {
                part: Part::Package(at),
                module: module_name(&packages[at].sources, path),
            },
            None => self.position(path).unwrap_or(Position { part: Part::Main, module: None }),
        }
    }

    pub fn module_at(&self, path: &Path) -> Option<Name> {
        self.position(path)?.module
    }

    /// The modules of each source folder, including the folders of tests.
    pub fn module_trees(&self, sources: &Sources) -> Vec<Arc<ModuleTree>> {
        self.folders().map(|(_, folder)| sources.module_tree(folder, self.language)).collect()
    }

    /// The module's path that leads to `real` by a link inside a source folder.
    pub fn path_through_link(&self, sources: &Sources, real: &Path) -> Option<PathBuf> {
        let trees = self.module_trees(sources);
        let mut paths = trees.iter().flat_map(|tree| tree.paths_through_links(real));
        paths.find(|path| self.module_at(path).is_some())
    }

    /// Whether it may have files that are not below its manifest.
    pub fn is_far_reaching(&self, sources: &Sources) -> bool {
        self.folders().any(|(_, folder)| !folder.starts_with(self.root()))
            || self.module_trees(sources).iter().any(|tree| !tree.links.is_empty())
    }
}
