//! All that can be asked of a workspace without changing it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{Database, Db, FileKind, Host};
use hir::{FileId, Lang, ManifestFault, ManifestProblem, Name, ProjectReader};
use rustc_hash::FxHashSet;
use syntax::TextRange;

use crate::cache::DiskCache;
use crate::config::SharedExtensions;
use crate::files::{Location, Viewpoint};
use crate::library::write_copy;
use crate::modules::{Membership, modules_of};
use crate::paths::{moved_module, parent, rebased};
use crate::projects::LoadedProject;
use crate::registry::Registry;
use crate::scan::Scanner;
use crate::sources::Route;

/// A view for one thread. A change to the workspace cancels its queries and waits for it to go.
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) db: Database,
    pub(crate) registry: Arc<Registry>,
}

/// What is wrong with a manifest or a `hindsight.toml`. It is said once, not in each file.
#[derive(Clone, Debug)]
pub struct ProjectProblem {
    pub file: FileId,
    pub range: TextRange,
    /// The folder of the project.
    pub folder: PathBuf,
    pub fault: Arc<dyn ManifestFault>,
}

/// How a module's file must move when the module is renamed.
pub struct ModuleMove {
    pub from: PathBuf,
    pub to: PathBuf,
    /// Whether `from` is a link, which moves while the file that it leads to stays.
    pub is_link: bool,
    /// Whether another file is at `to` already.
    pub is_taken: bool,
}

/// Files and their paths. A path that is given is absolute, and may lead through links.
impl Snapshot {
    pub fn db(&self) -> &dyn Db {
        &self.db
    }

    /// Lets another thread cancel this snapshot's queries.
    pub fn canceller(&self) -> impl Fn() + Send + Sync + use<> {
        self.db.canceller()
    }

    pub fn languages(&self) -> &'static [Lang] {
        self.registry.languages
    }

    pub fn disk(&self) -> Arc<DiskCache> {
        self.registry.sources.disk.clone()
    }

    pub fn scanner(&self) -> Scanner {
        Scanner(self.registry.clone())
    }

    /// The primary instance of the file at `path`, which need not exist.
    pub fn file(&self, path: &Path) -> FileId {
        self.registry.primary(&Route { path: path.to_owned(), real: self.resolve(path) }, None)
    }

    /// Like [`Self::file`], but a dependency's file stays part of the project that led to it.
    pub fn file_as_known(&self, path: &Path) -> FileId {
        let known = self.registry.files.read().instances(&self.resolve(path)).to_vec();
        let is_dependency = |&id: &FileId| self.registry.file_info(id).kind == FileKind::Dependency;
        known.into_iter().find(is_dependency).unwrap_or_else(|| self.file(path))
    }

    /// A text that never changes, and is read in the scope of some files.
    pub fn fragment(&self, continues: &[FileId], text: &str) -> FileId {
        self.registry.files.write().fragment(continues, text)
    }

    /// An id that all the instances of one file share.
    pub fn identity(&self, file: FileId) -> FileId {
        self.registry.files.read().get(file).identity
    }

    /// Whether more than one project or folder has been found to have the file.
    pub fn is_shared(&self, file: FileId) -> bool {
        self.real_path(file)
            .is_some_and(|real| self.registry.files.read().instances(&real).len() > 1)
    }

    /// The real path that `path` leads to.
    pub fn resolve(&self, path: &Path) -> PathBuf {
        self.registry.sources.real(path)
    }

    pub fn real_path(&self, file: FileId) -> Option<PathBuf> {
        self.registry.real_path(file)
    }

    /// The path by which the user knows the file.
    pub fn path(&self, file: FileId) -> Option<PathBuf> {
        Some(self.registry.spelled(&self.real_path(file)?))
    }

    /// The path, at which a file now exists even for a module of a built-in library.
    pub fn path_to_open(&self, file: FileId) -> Option<PathBuf> {
        if let Location::Library { copy, text, .. } = self.registry.record(file).location {
            write_copy(self.disk().fs(), &copy, text)
                .inspect_err(|error| tracing::warn!("cannot write {}: {error}", copy.display()))
                .ok()?;
        }
        self.path(file)
    }

    /// Whether it is on the disk, or open in an editor.
    pub fn exists(&self, file: FileId) -> bool {
        self.real_path(file).is_some_and(|real| self.registry.sources.is_file(&real))
    }

    /// `None` for a file that is in none of the languages, such as a manifest.
    pub fn language(&self, file: FileId) -> Option<Lang> {
        self.registry.files.read().get(file).language()
    }

    /// The language in which a scan would take the file at `path`.
    pub fn chosen_language(&self, path: &Path, shared: SharedExtensions) -> Option<Lang> {
        self.registry.chosen_language(&self.registry.sources.in_real_folder(path), shared)
    }

    /// Whether the file says which others there are.
    pub fn is_setting(&self, path: &Path) -> bool {
        self.registry.is_setting(path)
    }
}

/// Projects.
impl Snapshot {
    /// What is wrong with the file's project.
    pub fn manifest_problem(&self, file: FileId) -> Option<ProjectProblem> {
        let registry = &*self.registry;
        let place = |manifest: &Path, ManifestProblem { range, fault }| {
            let folder = registry.spelled(parent(manifest));
            ProjectProblem { file: self.file(manifest), range, folder, fault }
        };
        if let Some(membership) = Membership::of(registry, file)
            && let Some(problem) = membership.problem()
        {
            return Some(place(&membership.project.manifest, problem));
        }
        let config = match registry.viewpoint(file)? {
            Viewpoint::Folder(folder) => registry.configs.of(&registry.sources, &folder)?,
            Viewpoint::Project { path, .. } => {
                registry.configs.of(&registry.sources, parent(&path))?
            }
        };
        Some(place(&config.path, config.problem.clone()?))
    }

    /// The folder of the file's project, and the commands there that would each bring `module`.
    pub fn installations(
        &self,
        file: FileId,
        module: Name,
    ) -> Option<(PathBuf, Vec<hir::TerminalCommand>)> {
        let registry = &*self.registry;
        let project = Membership::of(registry, file)?.project;
        let home = registry.projects.home(&registry.sources, project.resolver);
        let commands =
            project.resolver.installations(&registry.sources, &project.contents, &home, module);
        Some((registry.spelled(parent(&project.manifest)), commands))
    }

    /// The files that may mention what `file` mentions, sorted by path.
    ///
    /// For a file of a project, those are the modules of that project and of all that share files
    /// with it, each as its project sees it. The projects that are considered are those of `others`
    /// and the far-reaching ones. For any other file, they are those of its folder, and those of
    /// `others` that are in its language.
    pub fn relatives(&self, file: FileId, others: &[FileId]) -> Vec<FileId> {
        let registry = &*self.registry;
        let language = registry.language_or_any(file);
        let mut all = others.to_vec();
        all.retain(|&other| self.language(other) == self.language(file));
        if let Some(membership) = Membership::of(registry, file) {
            all = self.files_connected_to(membership.project, &all);
        } else if let Some(Viewpoint::Folder(folder)) = registry.viewpoint(file) {
            let beside = registry.sources.sources_in(&folder, language);
            all.extend(beside.iter().map(|route| registry.neighbour(route, language)));
        }
        all.push(file);
        all.sort();
        all.dedup();
        all.sort_by_cached_key(|&file| {
            self.db().check_cancelled();
            self.real_path(file).map(PathBuf::into_os_string)
        });
        all
    }

    fn files_connected_to(&self, start: Arc<LoadedProject>, others: &[FileId]) -> Vec<FileId> {
        let Registry { sources, projects, .. } = &*self.registry;
        let project_of = |file| analysis::file_info(self.db(), file).project;
        let mut seen = FxHashSet::default();
        let one_of_each = others.iter().filter(|&&file| seen.insert(project_of(file)));
        let mut unconnected: Vec<Arc<LoadedProject>> = one_of_each
            .filter_map(|&file| Some(Membership::of(&self.registry, file)?.project))
            .collect();
        let far_reaching = projects.far_reaching.read().clone();
        unconnected.extend(
            far_reaching.iter().filter_map(|path| projects.load(sources, start.language, path)),
        );

        let (mut files, mut identities) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![start];
        while let Some(project) = pending.pop() {
            self.db().check_cancelled();
            let id = self.registry.files.write().folder(project.root(), project.language);
            let modules = modules_of(&self.registry, &project);
            identities.extend(modules.iter().map(|&module| self.identity(module)));
            files.extend(
                modules.iter().chain(others.iter().filter(|&&file| project_of(file) == Some(id))),
            );
            unconnected.retain(|other| other.manifest != project.manifest);
            pending.extend(unconnected.extract_if(.., |other| {
                let modules = modules_of(&self.registry, other);
                modules.iter().any(|&module| identities.contains(&self.identity(module)))
            }));
        }
        files
    }

    /// The modules of the project with this manifest, as it sees them. No ignore file hides one.
    pub fn modules_of_project(&self, language: Lang, manifest: &Path) -> Vec<FileId> {
        let Registry { sources, projects, .. } = &*self.registry;
        let project = projects.load(sources, language, &sources.in_real_folder(manifest));
        project.map(|project| modules_of(&self.registry, &project).to_vec()).unwrap_or_default()
    }

    /// The module that a file at `path` would be.
    pub fn module_at(&self, path: &Path) -> Option<Name> {
        self.registry.file_info(self.file(path)).origin.module
    }

    /// The module that `file` will be once the file or folder at `old` is at `new`. `None` if it
    /// does not move, or will be no module.
    pub fn module_after_move(&self, file: FileId, old: &Path, new: &Path) -> Option<Name> {
        let sources = &self.registry.sources;
        let Membership { project, path, .. } = Membership::of(&self.registry, file)?;
        let [old, new] = [old, new].map(|path| sources.in_real_folder(path));
        let moved = rebased(&path, &old, &new)
            .or_else(|| rebased(&sources.in_real_folder(&path), &old, &new))?;
        project
            .module_at(&moved)
            .or_else(|| project.module_at(&project.path_through_link(sources, &moved)?))
            .or_else(|| self.module_at(&moved))
    }

    /// `None` if the file is where it belongs already, or is not on the disk.
    pub fn module_move(&self, file: FileId, old: Name, new: Name) -> Option<ModuleMove> {
        let (sources, real) = (&self.registry.sources, self.real_path(file)?);
        let path =
            Membership::of(&self.registry, file).map_or(real.clone(), |membership| membership.path);
        let target = moved_module(&path, &old, &new);
        let [from, to] = [&path, &target].map(|path| sources.in_real_folder(path));
        let spelled = |path: &Path| {
            self.registry.spelled(parent(path)).join(path.file_name().unwrap_or_default())
        };
        (from != to).then(|| ModuleMove {
            from: spelled(&from),
            to: spelled(&to),
            is_link: from != real,
            // Where the system ignores case, the new name may already lead to this very file.
            is_taken: sources.file_at(target).is_some_and(|found| found.real != real),
        })
    }

    /// The manifest of the file's project, and the places where that lists it as a module.
    pub fn listings_of(&self, file: FileId) -> Option<(FileId, Vec<TextRange>)> {
        let Membership { project, path, .. } = Membership::of(&self.registry, file)?;
        let module = project.module_at(&path)?;
        let listed = project.contents.listed_modules.iter().filter(|listed| listed.name == module);
        Some((self.file(&project.manifest), listed.map(|listed| listed.range).collect()))
    }
}
