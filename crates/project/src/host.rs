//! The answers to the database's questions, for each [`ModuleSystem`].

use std::path::Path;

use analysis::{FileInfo, FileKind, Host, ProjectOutline, Source, Standing};
use hir::{FileId, ImportError, Lang, ModuleSystem, Name, Origin, TextEdit, UnusedDependency};

use crate::files::{Location, Viewpoint};
use crate::modules::Membership;
use crate::paths::{file_name, is_module_part, module_stem, parent};
use crate::registry::Registry;

impl Host for Registry {
    fn read(&self, file: FileId) -> Source {
        match self.record(file).location {
            Location::Disk { real, .. } => self.sources.text(&real),
            Location::Library { text, copy, .. } => {
                self.sources.buffer(&copy).unwrap_or_else(|| Source::new(text))
            }
            Location::Virtual { source, .. } => source,
            Location::Builtins | Location::Folder(_) => Source::default(),
        }
    }

    fn file_info(&self, file: FileId) -> FileInfo {
        let mut info = self.info_alone(file);
        let (language, record) = (info.language, self.record(file));
        let has_load_order = |&file: &FileId| self.files.read().get(file).loaded_after.is_some();
        if let Some(membership) = Membership::of(self, file) {
            info.project = Some(self.files.write().folder(membership.project.root(), language));
            if record.location.real_path().is_some() {
                membership.describe(&mut info);
            }
        } else if let Some(earlier) = record.loaded_after {
            info.continues = earlier;
        } else if let ModuleSystem::Folder { first } = language.about().module_system
            && let Some(Viewpoint::Folder(folder)) = self.viewpoint(file)
            && !info.continues.iter().any(has_load_order)
        {
            self.add_neighbours(&mut info, file, &folder, first);
        }
        info
    }

    fn find_import(&self, from: FileId, name: Name) -> Result<FileId, ImportError> {
        if let Some(membership) = Membership::of(self, from) {
            let is_test = self.files.read().get(from).location.is_virtual_test();
            return if is_test {
                membership.among_tests().find(name)
            } else {
                membership.find(name)
            };
        }
        let language = self.language_or_any(from);
        if let Some(embedded) = self.embedded(language).module(name) {
            return Ok(embedded);
        }
        match (language.about().module_system, self.viewpoint(from)) {
            (ModuleSystem::Packages(resolver), Some(Viewpoint::Folder(folder))) => {
                self.find_beside(language, &folder, name).ok_or(ImportError::NoManifest {
                    module: name,
                    manifest: resolver.manifest_name(),
                    library: language.about().library.package,
                })
            }
            (ModuleSystem::Paths, Some(Viewpoint::Folder(folder))) => {
                self.find_by_path(from, &folder, name)
            }
            _ => Err(ImportError::Unsaved { module: name }),
        }
    }

    fn importable(&self, from: FileId) -> Vec<(Name, FileId)> {
        if let Some(membership) = Membership::of(self, from) {
            return membership.importable();
        }
        let language = self.language_or_any(from);
        let embedded = self.embedded(language).modules.clone();
        let Some(Viewpoint::Folder(folder)) = self.viewpoint(from) else { return embedded };
        let own = self.anchor(from);
        let beside = self.sources.sources_in(&folder, language).into_iter().filter_map(|route| {
            let name = Name::new(route.path.file_stem()?.to_str()?);
            Some((name, self.neighbour(&route, language))).filter(|&(_, file)| Some(file) != own)
        });
        match language.about().module_system {
            ModuleSystem::Packages(_) => embedded
                .into_iter()
                .chain(beside.filter(|(name, _)| is_module_part(name)))
                .collect(),
            ModuleSystem::Paths => beside.collect(),
            ModuleSystem::Alone | ModuleSystem::Folder { .. } => Vec::new(),
        }
    }

    fn files_in(&self, folder: FileId) -> Vec<FileId> {
        let Some(Viewpoint::Folder(path)) = self.viewpoint(folder) else { return Vec::new() };
        let language = self.language_or_any(folder);
        let routes = self.sources.sources_in(&path, language);
        routes.iter().map(|route| self.neighbour(route, language)).collect()
    }

    fn standing(&self, file: FileId) -> Standing {
        self.standing_of(file)
    }

    fn project_outline(&self, project: FileId) -> Option<ProjectOutline> {
        self.outline_of(project)
    }

    fn without_dependencies(
        &self,
        project: FileId,
        manifest: &str,
        unused: &[UnusedDependency],
    ) -> Option<Vec<TextEdit>> {
        self.manifest_edits(project, manifest, unused)
    }
}

impl Registry {
    /// What holds of the file wherever it is seen from.
    fn info_alone(&self, file: FileId) -> FileInfo {
        let (record, language) = (self.record(file), self.language_or_any(file));
        let mut info = FileInfo {
            language,
            kind: FileKind::User,
            origin: Origin::default(),
            label: String::new(),
            module_name: Name::new(""),
            identity: record.identity,
            project: None,
            builtins: self.embedded(language).builtins,
            continues: Vec::new(),
            folder: None,
            first_neighbour: None,
        };
        match record.location {
            Location::Disk { real, .. } => {
                let path = self.spelled(&real);
                info.label = file_name(&path);
                info.module_name =
                    Name::new(&path.file_stem().unwrap_or_default().to_string_lossy());
            }
            Location::Virtual { about, .. } => {
                info.origin.is_fragment = about.is_fragment;
                info.module_name = Name::new(&about.name);
                info.label = about.name;
                info.continues = about.continues;
            }
            Location::Library { module, .. } => {
                info.kind = FileKind::Library;
                info.label = module.to_owned();
                info.module_name = Name::new(module);
                info.origin.package = language.about().library.package.map(Name::new);
                info.origin.module = Some(info.module_name);
                info.origin.is_library = true;
            }
            Location::Builtins => info.kind = FileKind::Builtins,
            Location::Folder(real) => info.label = file_name(&self.spelled(&real)),
        }
        info
    }

    /// The file itself if it is on the disk, or else the last one there that it continues.
    fn anchor(&self, file: FileId) -> Option<FileId> {
        match self.record(file).location {
            Location::Disk { .. } => Some(file),
            Location::Virtual { about, .. } => {
                about.continues.into_iter().rfind(|&earlier| self.real_path(earlier).is_some())
            }
            _ => None,
        }
    }

    /// Files see those before them in the order that `hindsight.toml` gives, or else the folder.
    fn add_neighbours(&self, info: &mut FileInfo, file: FileId, folder: &Path, first: &str) {
        let (language, config) = (info.language, self.configs.of(&self.sources, folder));
        let order = config.as_ref().map_or(&[][..], |config| config.load_order(language));
        let real = self.anchor(file).and_then(|anchor| self.real_path(anchor));
        let own_place = order.iter().position(|listed| Some(&listed.real) == real.as_ref());
        let earlier = &order[..own_place.unwrap_or(order.len())];
        info.continues.splice(0..0, earlier.iter().map(|route| self.neighbour(route, language)));
        if own_place.is_none() && real.is_some() {
            let prelude = self.sources.source_at(&folder.join(first), language.about().extension);
            info.first_neighbour = prelude.map(|route| self.neighbour(&route, language));
            info.folder = Some(self.files.write().folder(folder, language));
        }
    }

    /// A path starts at the importer's real folder, or else at that of the link to it.
    fn find_by_path(&self, from: FileId, folder: &Path, name: Name) -> Result<FileId, ImportError> {
        let language = self.language_or_any(from);
        let extension = language.about().extension;
        let has_extension = Path::new(name.as_str()).extension().is_some();
        let look_in = |folder: &Path| {
            let path = folder.join(name.as_str());
            if has_extension {
                self.sources.file_at(path)
            } else {
                self.sources.source_at(&path, extension)
            }
        };
        let beside_real = self.real_path(from).and_then(|real| look_in(parent(&real)));
        match beside_real.or_else(|| look_in(folder)) {
            Some(route) => Ok(self.primary(&route, Some(language))),
            None if has_extension => Err(ImportError::NoFile { path: name.to_string() }),
            None => Err(ImportError::NoFile { path: format!("{name}.{extension}") }),
        }
    }

    /// Without a project, a module is looked for in the importer's folder, and above it for as
    /// long as the folders are named like parts of a module's name.
    fn find_beside(&self, language: Lang, folder: &Path, module: Name) -> Option<FileId> {
        for root in folder.ancestors() {
            let stem = root.join(module_stem(&module));
            if let Some(route) = self.sources.source_at(&stem, language.about().extension) {
                return Some(self.neighbour(&route, language));
            }
            if !is_module_part(&file_name(root)) {
                break;
            }
        }
        None
    }
}
