//! What hints must know of a file's place in its project: who besides the project may use it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use analysis::{ProjectOutline, Standing};
use hir::{FileId, Project, TextEdit, UnusedDependency};

use crate::files::{Location, Viewpoint};
use crate::modules::{Membership, modules_of};
use crate::paths::{is_hidden, parent};
use crate::projects::{LoadedProject, Part};
use crate::registry::Registry;
use crate::sources::Route;

impl Registry {
    pub(crate) fn standing_of(&self, file: FileId) -> Standing {
        let folder = match (self.real_path(file), self.viewpoint(file)) {
            (Some(real), _) => parent(&real).to_owned(),
            (_, Some(Viewpoint::Folder(folder))) => folder,
            (_, Some(Viewpoint::Project { path, .. })) => parent(&path).to_owned(),
            (None, None) => return Standing::default(),
        };
        let mut standing = Standing::default();
        let real = self.real_path(file);
        if let Some(config) = self.configs.of(&self.sources, &folder) {
            standing.switched_off = config.switched_off.clone();
            standing.is_ignored = real.as_ref().is_some_and(|real| config.ignores(real));
        }
        if let Some(real) = real
            && let Some(membership) = Membership::of(self, file)
        {
            self.place_in(&membership, real, file, &mut standing);
        }
        standing
    }

    fn place_in(&self, member: &Membership<'_>, real: PathBuf, file: FileId, found: &mut Standing) {
        let (project, position) = (&member.project, member.position());
        let (contents, route) = (&project.contents, &Route { path: member.path.clone(), real });
        found.is_test = position.part == Part::Tests;
        found.is_ignored |= is_generated(project.root(), &route.path, position.module);
        let Some(module) = position.module else { return };

        // A module outside the project's folder may be shared with projects that nobody has opened.
        found.has_unknown_users = !route.real.starts_with(project.root())
            || may_lack_own_modules(contents)
            || contents.listed_modules.iter().any(|listed| listed.name == module)
            || project.resolver.is_used_by_tools(contents, module);
        found.instances.push(file);
        let above = self.projects.manifests_above(&self.sources, project.language, project.root());
        let far_reaching = self.projects.far_reaching.read().clone();
        for manifest in above.iter().chain(&far_reaching).filter(|&it| *it != project.manifest) {
            let Some(other) = self.projects.load(&self.sources, project.language, manifest) else {
                continue;
            };
            let direct = other.module_at(&route.real).map(|_| route.real.clone());
            let Some(path) = direct.or_else(|| other.path_through_link(&self.sources, &route.real))
            else {
                continue;
            };
            let module = other.module_at(&path);
            found.has_unknown_users |= may_lack_own_modules(&other.contents)
                || other.contents.listed_modules.iter().any(|listed| Some(listed.name) == module);
            let viewpoint = Viewpoint::Project { manifest: manifest.clone(), path };
            let instance = self.instance(route, project.language, viewpoint);
            if !found.instances.contains(&instance) {
                found.instances.push(instance);
            }
        }
    }

    fn project_of(&self, id: FileId) -> Option<Arc<LoadedProject>> {
        let Location::Folder(root) = self.record(id).location else { return None };
        let language = self.language_or_any(id);
        let manifest = root.join(language.resolver()?.manifest_name());
        self.projects.load(&self.sources, language, &manifest)
    }

    pub(crate) fn outline_of(&self, id: FileId) -> Option<ProjectOutline> {
        let project = self.project_of(id)?;
        let (contents, path) = (&project.contents, project.manifest.clone());
        let is_sound = contents.main.problem.is_none() && contents.tests.problem.is_none();
        Some(ProjectOutline {
            manifest: self.primary(&Route { real: self.sources.real(&path), path }, None),
            modules: modules_of(self, &project).to_vec(),
            dependencies: if is_sound { contents.listed_dependencies.clone() } else { Vec::new() },
        })
    }

    pub(crate) fn manifest_edits(
        &self,
        id: FileId,
        manifest: &str,
        unused: &[UnusedDependency],
    ) -> Option<Vec<TextEdit>> {
        let project = self.project_of(id)?;
        project.resolver.without_dependencies(&project.contents, manifest, unused)
    }
}

/// A source folder may be missing, as one is until its generator has run.
fn may_lack_own_modules(project: &Project) -> bool {
    let problem = project.main.problem.as_ref();
    project.main.is_incomplete && problem.is_none_or(|it| it.fault.missing_packages().is_none())
}

/// Generators write to hidden folders, to the compiler's own, or to one that says so. A folder that
/// only names a family of modules, as in `Generated.Api`, says so too.
fn is_generated(root: &Path, path: &Path, module: Option<hir::Name>) -> bool {
    let below = parent(path).strip_prefix(root).unwrap_or(Path::new(""));
    module.is_some()
        && below.iter().any(|folder| {
            is_hidden(folder) || folder == "elm-stuff" || folder.eq_ignore_ascii_case("generated")
        })
}
