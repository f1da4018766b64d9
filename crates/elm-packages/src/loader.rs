//! What loading an application and loading a package have in common.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hir::{BuildTarget, ListedDependency, ManifestProblem, Name, Project, ProjectReader};
use syntax::{LineIndex, Position, TextRange, Unit};

use crate::fault::Fault;
use crate::installed::{Installed, Release};
use crate::manifest::{self, Manifest, Requirement, is_package_name};
use crate::may_have_javascript;
use crate::quoted::Quoted;
use crate::version::Range;

/// The dialect of a project that Lamdera's fork of the compiler builds, as those of elm-pages are.
pub const LAMDERA: &str = "lamdera";

/// elm-test lets every suite import these, as its own runner needs them.
const TEST_RUNNER_PACKAGES: [&str; 3] = ["elm/json", "elm/random", "elm/time"];

pub(crate) struct Loader<'r> {
    pub reader: &'r dyn ProjectReader,
    pub root: &'r Path,
    pub home: &'r Path,
    pub json: Arc<str>,
    pub project: Project,
}

impl<'r> Loader<'r> {
    /// Until the manifest says otherwise, the sources are in `src`.
    pub fn new(reader: &'r dyn ProjectReader, manifest: &'r Path, home: &'r Path) -> Self {
        let root = manifest.parent().unwrap_or(manifest);
        let folder = |name| -> PathBuf {
            let path = root.join(name);
            reader.folder_at(&path).unwrap_or(path)
        };
        let target = |name| BuildTarget { folders: vec![folder(name)], ..BuildTarget::default() };
        let project = Project { main: target("src"), tests: target("tests"), ..Project::default() };
        Loader { reader, root, home, json: Arc::default(), project }
    }

    pub fn parse(&mut self) -> Option<Manifest> {
        match self.reader.read(&self.root.join(manifest::FILE_NAME)) {
            Ok(file) => {
                self.json = file.text;
                let parsed = manifest::parse(&self.json).map_err(|error| self.malformed(&error));
                if let Some(form) = file.unusual_encoding {
                    self.refuse(TextRange::default(), Fault::Encoding { form });
                }
                parsed.ok()
            }
            Err(reason) => {
                self.refuse(TextRange::default(), Fault::Unreadable { reason });
                None
            }
        }
    }

    fn malformed(&mut self, error: &serde_json::Error) {
        let (line, column) = (error.line(), error.column());
        let position = Position {
            line: line.saturating_sub(1) as u32,
            column: column.saturating_sub(1) as u32,
        };
        let offset = LineIndex::new(&self.json).offset(position, Unit::Utf8);
        // serde_json gives its reason only together with the place.
        let message = error.to_string();
        let reason = message.strip_suffix(&format!(" at line {line} column {column}"));
        let reason = reason.unwrap_or(&message).to_owned();
        self.refuse(TextRange::empty(offset), Fault::Malformed { reason });
    }

    pub fn finish(self) -> Project {
        self.project
    }

    pub fn refuse(&mut self, range: TextRange, fault: Fault) {
        record(&mut self.project.main, range, fault);
    }

    pub fn refuse_string(&mut self, string: Quoted, fault: Fault) {
        self.refuse(string.range(&self.json), fault);
    }

    pub fn refuse_field(&mut self, field: &str, fault: Fault) {
        self.refuse(manifest::field_range(&self.json, field), fault);
    }

    pub fn require_field(&mut self, field: &'static str, is_present: bool) {
        if !is_present {
            self.refuse(TextRange::default(), Fault::MissingField { field });
        }
    }

    pub fn check_package_name(&mut self, name: Quoted) {
        if !is_package_name(&name.text) || name.has_escapes() {
            let fault = Fault::BadPackageName { name: name.text, has_escapes: name.has_escapes() };
            self.refuse_string(name, fault);
        }
    }

    /// Notes the direct dependencies that could go. Lamdera's compiler imports some by itself, and
    /// so does kernel code.
    pub fn list_dependencies(&mut self, names: impl Iterator<Item = Quoted>, is_for_tests: bool) {
        if self.project.dialect.is_some() || self.project.name.is_some_and(may_have_javascript) {
            return;
        }
        // The compiler requires elm/core, and the test runner requires the test package.
        let required = if is_for_tests { "elm-explorations/test" } else { "elm/core" };
        for name in names.filter(|name| name.text.as_str() != required) {
            let (name, range) = (name.text, name.range(&self.json));
            self.project.listed_dependencies.push(ListedDependency { name, range, is_for_tests });
        }
    }

    pub fn detect_dialect(&mut self, mut packages: impl Iterator<Item = Name>) {
        if packages.any(needs_lamdera) {
            self.project.dialect = Some(Name::new(LAMDERA));
        }
    }

    pub fn not_installed(&self, packages: Vec<Requirement>) -> Fault {
        let is_for_lamdera = packages.iter().any(|needed| needs_lamdera(needed.package));
        let compiler = if is_for_lamdera { "lamdera" } else { "elm" };
        Fault::NotInstalled { packages, home: self.home.to_owned(), compiler }
    }

    pub fn has_package(&self, name: Name) -> bool {
        self.project.packages.iter().any(|package| package.name == name)
    }

    pub fn add_release(&mut self, release: &Release) {
        if !self.has_package(release.package.name) {
            self.project.packages.push(release.package.clone());
        }
    }

    /// Adds the newest installed versions of whatever is needed and not there yet, and of what
    /// those need. Without them, types from these packages would go unchecked.
    pub fn add_newest(&mut self, installed: &Installed<'_>, mut needed: Vec<Requirement>) {
        while let Some(requirement) = needed.pop() {
            if !self.has_package(requirement.package)
                && let Some(release) = installed.candidates(requirement).next()
            {
                self.add_release(&release);
                needed.extend(&release.requirements);
            }
        }
    }

    pub fn add_test_runner_packages(&mut self, installed: &Installed<'_>) {
        let names = TEST_RUNNER_PACKAGES.map(Name::new);
        self.project.tests.dependencies.extend(names);
        let needed = names.map(|package| Requirement { package, range: Range::ANY });
        self.add_newest(installed, needed.to_vec());
    }
}

/// Only Lamdera's compiler can fetch these, so depending on one gives it away.
fn needs_lamdera(package: Name) -> bool {
    matches!(package.as_str(), "lamdera/core" | "lamdera/codecs")
}

pub(crate) fn record(target: &mut BuildTarget, range: TextRange, fault: Fault) {
    target.is_incomplete |= fault.hides_modules();
    target.problem.get_or_insert(ManifestProblem { range, fault: Arc::new(fault) });
}
