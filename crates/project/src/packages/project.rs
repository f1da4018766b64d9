//! One `elm.json`, with its dependencies resolved as far as they can be.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hir::{Code, FileId, Name, listed};
use syntax::{LineIndex, Position, TextRange, Unit};

use super::Part;
use super::cache::{Cache, Published, Requirement, requirements};
use super::manifest::{self, Application, Manifest, Package, Pins};
use super::version::Range;
use crate::disk::{Disk, ManifestProblem};
use crate::memo::Memo;
use crate::paths::{absolute, module_name};

#[derive(Default)]
pub(crate) struct Project {
    pub(super) manifest: PathBuf,
    /// An application has none.
    pub(super) name: Option<Name>,
    /// Whether it lies in the package cache.
    pub(super) is_published: bool,
    pub(super) sources: Vec<PathBuf>,
    pub(super) tests: PathBuf,
    pub(super) packages: Vec<Arc<Published>>,
    pub(super) direct: Vec<Name>,
    pub(super) direct_for_tests: Vec<Name>,
    pub(super) problem: Option<ManifestProblem>,
    /// One that only the files in `tests` need to hear of.
    pub(super) problem_of_tests: Option<ManifestProblem>,
    pub(super) found: Memo<(Part, Name), Result<FileId, Option<String>>>,
    pub(super) importable: Memo<Part, Vec<(Name, FileId)>>,
    pub(super) modules: Memo<(), Vec<FileId>>,
}

struct Loader<'d> {
    disk: &'d Disk,
    text: Arc<str>,
    project: Project,
}

impl Project {
    pub fn load(disk: &Disk, manifest: &Path) -> Project {
        let (sources, tests) =
            (vec![manifest.with_file_name("src")], manifest.with_file_name("tests"));
        let project =
            Project { manifest: manifest.to_owned(), sources, tests, ..Project::default() };
        let text = disk.manifest_text(manifest);
        let mut loader = Loader { disk, text: text.clone().unwrap_or_default(), project };
        match text.map(|text| manifest::parse(&text)) {
            Ok(Ok(Manifest::Application(application))) => loader.application(application),
            Ok(Ok(Manifest::Package(package))) => loader.package(package),
            Ok(Err(error)) => loader.malformed(&error),
            Err(reason) => loader.refuse("", format!("elm.json cannot be read: {reason}")),
        }
        loader.project
    }

    pub(super) fn roots(&self) -> impl Iterator<Item = &PathBuf> {
        self.sources.iter().chain([&self.tests])
    }

    /// The part of the project itself that holds `path`, and the module's name there.
    pub(super) fn locate(&self, path: &Path) -> Option<(Part, Option<Name>)> {
        let folders = [(Part::Tests, &self.tests)]
            .into_iter()
            .chain(self.sources.iter().map(|folder| (Part::Sources, folder)));
        let holding = folders.filter(|(_, folder)| path.starts_with(folder));
        holding
            .map(|(part, folder)| (part, module_name(folder, path)))
            .min_by_key(|(_, module)| module.map_or(usize::MAX, |m| m.len()))
    }

    pub(super) fn relative(&self, path: &Path) -> String {
        self.manifest
            .parent()
            .and_then(|root| path.strip_prefix(root).ok())
            .unwrap_or(path)
            .display()
            .to_string()
    }
}

impl Loader<'_> {
    fn application(&mut self, application: Application) {
        let root = self.project.manifest.with_file_name("");
        self.project.sources.clear();
        for directory in &application.source_directories {
            let folder = absolute(&root.join(directory.replace('\\', "/")));
            if !folder.is_dir() {
                self.refuse(directory, format!("the source directory `{directory}` does not exist; create it, or remove it from elm.json"));
            } else if !self.project.sources.contains(&folder) {
                self.project.sources.push(folder);
            }
        }
        if application.source_directories.is_empty() {
            self.refuse(
                "source-directories",
                "elm.json lists no source directory; add `src`".to_owned(),
            );
        }
        let Pins { direct, indirect } = &application.dependencies;
        for needed in ["elm/core", "elm/json"]
            .into_iter()
            .filter(|&name| !direct.contains_key(name) && !indirect.contains_key(name))
        {
            self.refuse(
                "dependencies",
                format!("an application must depend on {needed}; run `elm install {needed}`"),
            );
        }

        let cache = Cache::open(self.disk, Some(application.elm_version));
        self.project.direct = direct.keys().map(|name| Name::new(name)).collect();
        self.project.direct_for_tests =
            application.test_dependencies.direct.keys().map(|name| Name::new(name)).collect();
        let of_sources = self.pin(&cache, application.dependencies);
        self.project.problem = self.project.problem.take().or(of_sources);
        self.project.problem_of_tests = self.pin(&cache, application.test_dependencies);
    }

    fn pin(&mut self, cache: &Cache<'_>, pins: Pins) -> Option<ManifestProblem> {
        let mut missing = Vec::new();
        for (name, version) in pins.direct.into_iter().chain(pins.indirect) {
            let name = Name::new(&name);
            match cache.get(name, version) {
                _ if self.project.packages.iter().any(|known| known.name == name) => {}
                Some(package) => self.project.packages.push(package),
                None => missing.push((name, Range::exactly(version))),
            }
        }
        self.missing(cache, &missing)
    }

    fn package(&mut self, package: Package) {
        let cache = Cache::open(self.disk, None);
        let (own, for_tests) =
            (requirements(package.dependencies), requirements(package.test_dependencies));
        self.project.name = Some(Name::new(&package.name));
        self.project.is_published = self.project.manifest.starts_with(&cache.home);
        self.project.direct = own.iter().map(|needed| needed.0).collect();
        self.project.direct_for_tests = for_tests.iter().map(|needed| needed.0).collect();
        let solved = cache.solve(&[&own[..], &for_tests].concat()).or_else(|unmet| {
            self.project.problem_of_tests = self.missing(&cache, &[unmet]);
            cache.solve(&own)
        });
        self.project.packages = solved.unwrap_or_else(|unmet| {
            self.project.problem = self.missing(&cache, &[unmet]);
            own.iter().filter_map(|&needed| cache.candidates(needed).next()).collect()
        });
    }

    fn missing(&self, cache: &Cache<'_>, missing: &[Requirement]) -> Option<ManifestProblem> {
        let (first, _) = missing.first()?;
        let packages = listed(missing.iter().map(|(name, range)| format!("{name} {range}")));
        let (verb, pronoun) = if missing.len() == 1 { ("is", "it") } else { ("are", "them") };
        let home = cache.home.display();
        let message = format!(
            "{packages} {verb} not installed in {home}; run `elm make` once to download {pronoun}, or set ELM_HOME"
        );
        Some(self.problem(self.place_of(first), Code::MissingPackage, message))
    }

    fn malformed(&mut self, error: &serde_json::Error) {
        let position = Position {
            line: error.line().saturating_sub(1) as u32,
            column: error.column().saturating_sub(1) as u32,
        };
        let place = TextRange::empty(LineIndex::new(&self.text).offset(position, Unit::Utf8));
        let reason = error.to_string();
        let reason = reason.rsplit_once(" at line ").map_or(&*reason, |parts| parts.0);
        let message =
            format!("elm.json is not valid: {reason}; mend it, or make a new one with `elm init`");
        self.project.problem = Some(self.problem(place, Code::BadManifest, message));
    }

    fn refuse(&mut self, key: &str, message: String) {
        let problem = self.problem(self.place_of(key), Code::BadManifest, message);
        self.project.problem.get_or_insert(problem);
    }

    fn place_of(&self, string: &str) -> TextRange {
        let quoted = format!("\"{string}\"");
        self.text
            .find(&quoted)
            .map(|start| syntax::range(start, start + quoted.len()))
            .unwrap_or_default()
    }

    fn problem(&self, range: TextRange, code: Code, message: String) -> ManifestProblem {
        self.disk.manifest_problem(&self.project.manifest, range, code, message)
    }
}
