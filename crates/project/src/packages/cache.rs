//! The packages that the compiler has downloaded to `ELM_HOME`. It is only ever read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hir::Name;
use rustc_hash::FxHashSet;

use super::manifest::{self, Manifest};
use super::version::{Range, Version};
use crate::disk::Disk;
use crate::memo::Memo;

pub(super) type Requirement = (Name, Range);

pub(crate) struct Published {
    pub(super) name: Name,
    pub(super) version: Version,
    pub(super) sources: PathBuf,
    pub(super) exposed: FxHashSet<Name>,
    pub(super) dependencies: Vec<Requirement>,
}

pub(super) struct Cache<'d> {
    disk: &'d Disk,
    pub home: PathBuf,
    /// The `packages` folder of each compiler version, the best first.
    folders: Vec<PathBuf>,
    read: Memo<(Name, Version), Option<Arc<Published>>>,
}

pub(crate) fn package_home(disk: &Disk) -> PathBuf {
    let from_environment =
        std::env::var_os("ELM_HOME").filter(|home| !home.is_empty()).map(PathBuf::from);
    let usual = || match std::env::var_os("APPDATA").filter(|_| cfg!(windows)) {
        Some(data) => Path::new(&data).join("elm"),
        None => std::env::home_dir().unwrap_or_default().join(".elm"),
    };
    crate::absolute(&disk.package_home.read().clone().or(from_environment).unwrap_or_else(usual))
}

impl<'d> Cache<'d> {
    pub fn open(disk: &'d Disk, compiler: Option<Version>) -> Self {
        let home = package_home(disk);
        let mut compilers = versions_in(&home);
        compilers.sort_by_key(|&version| Some(version) != compiler);
        let folders = compilers
            .iter()
            .map(|version| home.join(version.to_string()).join("packages"))
            .collect();
        Cache { disk, home, folders, read: Memo::default() }
    }

    /// The compiler keeps the `elm.json` of versions that it only considered, so `src` decides.
    pub fn get(&self, name: Name, version: Version) -> Option<Arc<Published>> {
        self.read.get((name, version), || {
            let mut roots = self
                .folders
                .iter()
                .map(|folder| folder.join(name.as_str()).join(version.to_string()));
            let root = roots.find(|root| root.join("src").is_dir())?;
            let Ok(Manifest::Package(package)) =
                manifest::parse(&self.disk.manifest_text(&root.join("elm.json")).ok()?)
            else {
                return None;
            };
            Some(Arc::new(Published {
                name,
                version,
                sources: root.join("src"),
                exposed: package
                    .exposed_modules
                    .all()
                    .iter()
                    .map(|module| Name::new(module))
                    .collect(),
                dependencies: requirements(package.dependencies),
            }))
        })
    }

    /// The installed versions that fit, the newest first.
    pub fn candidates(&self, (name, range): Requirement) -> impl Iterator<Item = Arc<Published>> {
        let mut versions: Vec<Version> = self
            .folders
            .iter()
            .flat_map(|folder| versions_in(&folder.join(name.as_str())))
            .collect();
        versions.sort_by(|a, b| b.cmp(a));
        versions.dedup();
        versions
            .into_iter()
            .filter(move |&version| range.contains(version))
            .filter_map(move |version| self.get(name, version))
    }

    /// One version of each package that is needed, or else a requirement that cannot be met.
    pub fn solve(&self, needed: &[Requirement]) -> Result<Vec<Arc<Published>>, Requirement> {
        const MOST_TRIES: usize = 10_000;
        let mut chosen = Vec::new();
        self.choose(needed.to_vec(), &mut chosen, &mut { MOST_TRIES }).map(|()| chosen)
    }

    fn choose(
        &self,
        mut needed: Vec<Requirement>,
        chosen: &mut Vec<Arc<Published>>,
        tries: &mut usize,
    ) -> Result<(), Requirement> {
        let is_chosen = |name| chosen.iter().find(|package| package.name == name);
        if let Some(&unmet) = needed
            .iter()
            .find(|(name, range)| is_chosen(*name).is_some_and(|p| !range.contains(p.version)))
        {
            return Err(unmet);
        }
        needed.retain(|requirement| is_chosen(requirement.0).is_none());
        let Some(&next) = needed.first() else { return Ok(()) };
        let mut failure = None;
        for candidate in self.candidates(next) {
            let Some(left) = tries.checked_sub(1) else { break };
            *tries = left;
            let more = [&needed[..], &candidate.dependencies].concat();
            chosen.push(candidate);
            match self.choose(more, chosen, tries) {
                Ok(()) => return Ok(()),
                Err(unmet) => failure = failure.or(Some(unmet)),
            }
            chosen.pop();
        }
        Err(failure.unwrap_or(next))
    }
}

pub(super) fn requirements(ranges: impl IntoIterator<Item = (String, Range)>) -> Vec<Requirement> {
    ranges.into_iter().map(|(name, range)| (Name::new(&name), range)).collect()
}

/// The folders that are named like versions, the newest first.
fn versions_in(folder: &Path) -> Vec<Version> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut versions: Vec<Version> =
        entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect();
    versions.sort_by(|a, b| b.cmp(a));
    versions
}
