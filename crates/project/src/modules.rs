//! What a module of a project may import.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{FileInfo, FileKind};
use hir::{BuildTarget, FileId, ImportError, Lang, ManifestProblem, Name, Package};

use crate::files::Viewpoint;
use crate::paths::module_stem;
use crate::projects::{LoadedProject, Part, Position};
use crate::registry::Registry;
use crate::sources::Route;

/// A file's place in a project.
pub(crate) struct Membership<'r> {
    registry: &'r Registry,
    pub project: Arc<LoadedProject>,
    /// The path by which the project has it.
    pub path: PathBuf,
    part: Part,
    module: Option<Name>,
}

/// A file that an import may mean.
struct Candidate {
    route: Route,
    package: Option<Name>,
}

/// What a [`Membership`] is made from. Every import asks for its file's, so the registry keeps them.
#[derive(Clone)]
pub(crate) struct Seat {
    project: Arc<LoadedProject>,
    path: PathBuf,
    position: Position,
}

impl Seat {
    fn of(registry: &Registry, file: FileId, language: Lang) -> Option<Seat> {
        let Viewpoint::Project { manifest, path } = registry.viewpoint(file)? else { return None };
        let project = registry.projects.load(&registry.sources, language, &manifest)?;
        Some(Seat { position: project.position_of_member(&path), project, path })
    }
}

impl<'r> Membership<'r> {
    pub fn of(registry: &'r Registry, file: FileId) -> Option<Self> {
        let language = registry.language_or_any(file);
        let Seat { project, path, position: Position { part, module } } = registry
            .seats
            .get(&(file, language.about().id), || Seat::of(registry, file, language))?;
        Some(Membership { registry, project, path, part, module })
    }

    pub fn position(&self) -> Position {
        Position { part: self.part, module: self.module }
    }

    /// The same membership, but allowed to import what tests may.
    pub fn among_tests(self) -> Self {
        Membership { part: if self.part == Part::Main { Part::Tests } else { self.part }, ..self }
    }

    fn package(&self) -> Option<&Package> {
        match self.part {
            Part::Package(at) => Some(&self.project.contents.packages[at]),
            Part::Main | Part::Tests => None,
        }
    }

    /// Tests have all that the main target has.
    fn targets(&self) -> Vec<&BuildTarget> {
        let contents = &self.project.contents;
        match self.part {
            Part::Tests => vec![&contents.main, &contents.tests],
            Part::Main | Part::Package(_) => vec![&contents.main],
        }
    }

    pub fn problem(&self) -> Option<ManifestProblem> {
        self.targets().iter().find_map(|target| target.problem.clone())
    }

    pub fn describe(&self, info: &mut FileInfo) {
        let contents = &self.project.contents;
        info.origin.module = self.module;
        info.origin.package = self.package().map(|package| package.name).or(contents.name);
        info.origin.is_test = self.part == Part::Tests;
        info.origin.dialect = contents.dialect;
        if let Some(module) = self.module {
            info.label = module.to_string();
            info.module_name = module;
        }
        if self.package().is_some() || contents.is_published {
            info.kind = FileKind::Dependency;
        }
    }

    fn folders(&self) -> Vec<&Path> {
        if let Some(package) = self.package() {
            return vec![&package.sources];
        }
        let mut folders: Vec<&Path> = Vec::new();
        for folder in self.targets().into_iter().flat_map(|target| &target.folders) {
            if !folders.contains(&folder.as_path()) {
                folders.push(folder);
            }
        }
        folders
    }

    fn dependencies(&self) -> impl Iterator<Item = &Arc<Package>> {
        let targets = self.targets();
        let is_direct = move |name: Name| match self.package() {
            Some(package) => package.dependencies.contains(&name),
            None => targets.iter().any(|target| target.dependencies.contains(&name)),
        };
        self.project.contents.packages.iter().filter(move |package| is_direct(package.name))
    }

    /// The built-in library stands in for a core package that is not installed.
    fn embedded(&self) -> &'r [(Name, FileId)] {
        let (contents, language) = (&self.project.contents, self.project.language);
        let mut names = contents.packages.iter().map(|package| package.name).chain(contents.name);
        let has_core = names.any(|name| Some(name.as_str()) == language.about().library.package);
        if has_core { &[] } else { &self.registry.embedded(language).modules }
    }

    pub fn find(&self, module: Name) -> Result<FileId, ImportError> {
        self.project.imports.get(&(self.part, module), || {
            match self.candidates(module).as_slice() {
                [only] => Ok(instance_in(self.registry, &self.project, &only.route)),
                [] => {
                    let embedded = self.embedded().iter().find(|(name, _)| *name == module);
                    embedded.map(|&(_, file)| file).ok_or_else(|| self.why_unknown(module))
                }
                several => {
                    let places = several.iter().map(|candidate| self.place_of(candidate)).collect();
                    Err(ImportError::Ambiguous { module, places })
                }
            }
        })
    }

    fn candidates(&self, module: Name) -> Vec<Candidate> {
        let (stem, extension) = (module_stem(&module), self.project.language.about().extension);
        let look_in = |folder: &Path, package| {
            Some(Candidate {
                route: self.registry.sources.source_at(&folder.join(&stem), extension)?,
                package,
            })
        };
        let own = self.folders().into_iter().filter_map(|folder| look_in(folder, None));
        let exposing = self.dependencies().filter(|package| package.exposed.contains(&module));
        own.chain(exposing.filter_map(|package| look_in(&package.sources, Some(package.name))))
            .collect()
    }

    fn place_of(&self, candidate: &Candidate) -> String {
        let path = &candidate.route.path;
        match candidate.package {
            Some(package) => package.to_string(),
            None => path.strip_prefix(self.project.root()).unwrap_or(path).display().to_string(),
        }
    }

    fn why_unknown(&self, module: Name) -> ImportError {
        let is_incomplete = self.targets().iter().any(|target| target.is_incomplete);
        if is_incomplete || self.project.contents.supplied_modules.contains(&module) {
            return ImportError::ReportedElsewhere;
        }
        let packages = &self.project.contents.packages;
        let for_tests = &self.project.contents.tests.dependencies;
        let install =
            |name| self.project.resolver.install_command(&self.project.contents, name).to_string();
        match packages.iter().find(|package| package.exposed.contains(&module)) {
            Some(package) if for_tests.contains(&package.name) => ImportError::TestDependency {
                module,
                package: package.name,
                install_command: install(package.name),
            },
            Some(package) => ImportError::IndirectDependency {
                module,
                package: package.name,
                install_command: install(package.name),
            },
            None => ImportError::NotInProject { module },
        }
    }

    pub fn importable(&self) -> Vec<(Name, FileId)> {
        self.project.importable.get(&self.part, || {
            let mut names: Vec<Name> = self.embedded().iter().map(|&(name, _)| name).collect();
            names.extend(self.dependencies().flat_map(|package| &package.exposed));
            for folder in self.folders() {
                let tree = self.registry.sources.module_tree(folder, self.project.language);
                names.extend(tree.modules.iter().map(|module| module.name));
            }
            names.sort();
            names.dedup();
            names.into_iter().filter_map(|name| Some((name, self.find(name).ok()?))).collect()
        })
    }
}

/// Every module of the project itself, its tests included, as the project sees it.
pub(crate) fn modules_of(registry: &Registry, project: &LoadedProject) -> Arc<[FileId]> {
    project.modules.get(&(), || {
        let trees = project.module_trees(&registry.sources);
        let modules = trees.iter().flat_map(|tree| &tree.modules);
        modules.map(|module| instance_in(registry, project, &module.route)).collect()
    })
}

fn instance_in(registry: &Registry, project: &LoadedProject, route: &Route) -> FileId {
    // On a file system that ignores case, paths that differ only in case are one path.
    let is_same_path = route.path.as_os_str().eq_ignore_ascii_case(&route.real);
    let path = if is_same_path { &route.real } else { &route.path };
    let viewpoint = Viewpoint::Project { manifest: project.manifest.clone(), path: path.clone() };
    if project.position(path).is_some() {
        registry.instance(route, project.language, viewpoint)
    } else {
        // The primary instance of an installed file is that of its own package.
        registry.secondary(&route.real, project.language, viewpoint)
    }
}
