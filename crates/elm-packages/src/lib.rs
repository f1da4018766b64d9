//! Elm's package system: `elm.json`, the packages in `ELM_HOME`, and the choice of their versions.
//!
//! An `elm.json` that the compiler refuses is refused here too, but whatever can be made out of
//! it is still used.
//!
//! Internal to Hindsight: this crate has no stable API.

mod application;
mod fault;
mod installed;
mod licenses;
mod loader;
mod manifest;
mod package;
mod quoted;
mod solver;
mod uninstall;
mod version;

use std::path::{Path, PathBuf};

use hir::{
    Name, PackageResolver, Project, ProjectReader, TerminalCommand, TextEdit, UnusedDependency,
};

use crate::installed::Installed;
use crate::loader::Loader;
use crate::manifest::Manifest;

pub use crate::loader::LAMDERA;

pub struct ElmPackages;

impl PackageResolver for ElmPackages {
    fn manifest_name(&self) -> &'static str {
        manifest::FILE_NAME
    }

    fn default_home(&self) -> PathBuf {
        if let Some(home) = std::env::var_os("ELM_HOME").filter(|home| !home.is_empty()) {
            return home.into();
        }
        match std::env::var_os("APPDATA") {
            Some(data) if cfg!(windows) => Path::new(&data).join("elm"),
            _ => std::env::home_dir().unwrap_or_default().join(".elm"),
        }
    }

    fn resolve(&self, reader: &dyn ProjectReader, manifest: &Path, home: &Path) -> Project {
        let mut loader = Loader::new(reader, manifest, home);
        match loader.parse() {
            Some(Manifest::Application(manifest)) => application::load(&mut loader, &manifest),
            Some(Manifest::Package(manifest)) => package::load(&mut loader, &manifest),
            None => {}
        }
        loader.finish()
    }

    fn install_command(&self, project: &Project, package: Name) -> TerminalCommand {
        let program = if project.dialect.as_deref() == Some(LAMDERA) { "lamdera" } else { "elm" };
        TerminalCommand { program, arguments: vec!["install".to_owned(), package.to_string()] }
    }

    fn installations(
        &self,
        reader: &dyn ProjectReader,
        project: &Project,
        home: &Path,
        module: Name,
    ) -> Vec<TerminalCommand> {
        // A package that the project already depends on, even indirectly, is preferred to all
        // others.
        let in_use = project.packages.iter().filter(|package| package.exposed.contains(&module));
        let mut packages: Vec<Name> = in_use.map(|package| package.name).collect();
        if packages.is_empty() {
            packages = Installed::open(reader, home, None).exposing(module);
        }
        packages.retain(|package| !project.tests.dependencies.contains(package));
        packages.into_iter().map(|package| self.install_command(project, package)).collect()
    }

    fn is_used_by_tools(&self, project: &Project, module: Name) -> bool {
        const OF_LAMDERA: [&str; 6] = ["Backend", "Env", "Evergreen", "Frontend", "RPC", "Types"];
        let family = module.split('.').next().unwrap_or_default();
        module.as_str() == "ReviewConfig"
            || (project.dialect.as_deref() == Some(LAMDERA) && OF_LAMDERA.contains(&family))
            || project.name.is_some_and(may_have_javascript)
    }

    fn without_dependencies(
        &self,
        project: &Project,
        manifest: &str,
        unused: &[UnusedDependency],
    ) -> Option<Vec<TextEdit>> {
        uninstall::edits(project, manifest, unused)
    }
}

/// Whether the compiler lets the package have "kernel" code, which uses Elm's names unseen.
pub fn may_have_javascript(package: Name) -> bool {
    ["elm/", "elm-explorations/", "lamdera/"].iter().any(|author| package.starts_with(author))
}
