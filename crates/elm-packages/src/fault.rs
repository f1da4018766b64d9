//! All that can be wrong with an `elm.json`, and the words for it.

use std::fmt;
use std::path::PathBuf;

use hir::{Code, ManifestFault, MissingPackages, Name, listed};

use crate::manifest::Requirement;
use crate::version::{Range, Version};

#[derive(Debug)]
pub(crate) enum Fault {
    Unreadable {
        reason: String,
    },
    Encoding {
        form: &'static str,
    },
    Malformed {
        reason: String,
    },
    MissingField {
        field: &'static str,
    },
    OtherElmVersion {
        range: Range,
    },

    NoSourceDirectory,
    MissingSourceDirectory {
        directory: Name,
    },
    /// A framework writes the directory, and has not been run.
    NotGenerated {
        directory: Name,
        command: &'static str,
    },
    RepeatedSourceDirectory {
        first: Name,
        second: Name,
    },

    BadPackageName {
        name: Name,
        has_escapes: bool,
    },
    RepeatedDependency {
        package: Name,
    },
    ApplicationLacks {
        package: &'static str,
    },
    PackageLacksCore,
    /// An application must list even what only its dependencies use.
    UnlistedDependency {
        dependent: Name,
        needed: Requirement,
    },
    IncompatibleVersion {
        dependent: Name,
        needed: Requirement,
        pinned: Version,
    },
    NotInstalled {
        packages: Vec<Requirement>,
        home: PathBuf,
        compiler: &'static str,
    },
    /// A version that meets it is installed, but no choice of the other packages allows that one.
    NoVersionsFit {
        unmet: Requirement,
    },

    LongSummary {
        limit: usize,
    },
    UnknownLicense {
        license: Name,
    },
    LongHeading {
        heading: Name,
        limit: usize,
    },
    BadModuleName {
        module: Name,
    },
    MissingExposedModule {
        module: Name,
    },
}

impl Fault {
    /// Whether there may be modules that cannot be found because of it.
    pub fn hides_modules(&self) -> bool {
        matches!(
            self,
            Fault::Unreadable { .. }
                | Fault::Malformed { .. }
                | Fault::NoSourceDirectory
                | Fault::MissingSourceDirectory { .. }
                | Fault::NotGenerated { .. }
                | Fault::BadPackageName { .. }
                | Fault::ApplicationLacks { .. }
                | Fault::NotInstalled { .. }
                | Fault::NoVersionsFit { .. }
        )
    }
}

impl ManifestFault for Fault {
    fn code(&self) -> Code {
        match self {
            Fault::NotInstalled { .. } | Fault::NoVersionsFit { .. } => Code::MissingPackage,
            _ => Code::BadManifest,
        }
    }

    fn missing_packages(&self) -> Option<MissingPackages> {
        let Fault::NotInstalled { packages, compiler, .. } = self else { return None };
        let names = packages.iter().map(|needed| needed.package).collect();
        Some(MissingPackages { names, compiler })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Unreadable { reason } => write!(f, "elm.json cannot be read: {reason}"),
            Fault::Encoding { form } => write!(
                f,
                "elm.json is saved {form}, which the Elm compiler refuses; save it as plain UTF-8"
            ),
            Fault::Malformed { reason } => write!(
                f,
                "elm.json is not valid: {reason}; mend it, or make a new one with `elm init`"
            ),
            Fault::MissingField { field } => {
                write!(f, "elm.json is not valid: missing field `{field}`")
            }
            Fault::OtherElmVersion { range } => {
                write!(f, "`elm-version` is `{range}`, but this form of elm.json is for Elm 0.19")
            }
            Fault::NoSourceDirectory => write!(f, "elm.json lists no source directory; add `src`"),
            Fault::MissingSourceDirectory { directory } => write!(
                f,
                "the source directory `{directory}` does not exist; create it, or remove it from elm.json"
            ),
            Fault::NotGenerated { directory, command } => write!(
                f,
                "the source directory `{directory}` has not been generated yet; run `{command}`"
            ),
            Fault::RepeatedSourceDirectory { first, second } => write!(
                f,
                "the source directories `{first}` and `{second}` are the same folder; remove one"
            ),
            Fault::BadPackageName { name, has_escapes: true } => {
                write!(
                    f,
                    "write `{name}` without backslashes, which the Elm compiler refuses in a name"
                )
            }
            Fault::BadPackageName { name, has_escapes: false } => {
                write!(f, "`{name}` is not a package name like `elm-community/list-extra`")
            }
            Fault::RepeatedDependency { package } => {
                write!(f, "{package} is in two lists of dependencies; remove it from one")
            }
            Fault::ApplicationLacks { package } => {
                write!(f, "an application must depend on {package}; run `elm install {package}`")
            }
            Fault::PackageLacksCore => write!(
                f,
                "a package must depend on elm/core; add `\"elm/core\": \"1.0.0 <= v < 2.0.0\"`"
            ),
            Fault::UnlistedDependency { dependent, needed } => write!(
                f,
                "{dependent} needs {needed}, which elm.json does not list; add a version of it to the indirect dependencies"
            ),
            Fault::IncompatibleVersion { dependent, needed, pinned } => {
                write!(f, "{dependent} needs {needed}, but elm.json pins it to {pinned}")
            }
            Fault::NoVersionsFit { unmet } => write!(
                f,
                "no installed versions of the dependencies fit together: `{unmet}` is at odds with the others; run `elm make` to look for more versions, or change the ranges in elm.json"
            ),
            Fault::NotInstalled { packages, home, compiler } => {
                let verb = if packages.len() == 1 { "is" } else { "are" };
                write!(
                    f,
                    "run `{compiler} make` once to download {}, which {verb} not installed in {}; if your packages are elsewhere, set ELM_HOME",
                    listed(packages),
                    home.display()
                )
            }
            Fault::LongSummary { limit } => {
                write!(f, "the summary must be shorter than {limit} bytes")
            }
            Fault::UnknownLicense { license } => write!(
                f,
                "`{license}` is not the SPDX name of a license that Elm accepts, such as `BSD-3-Clause` or `MIT`"
            ),
            Fault::LongHeading { heading, limit } => {
                write!(f, "the heading `{heading}` must be shorter than {limit} bytes")
            }
            Fault::BadModuleName { module } => {
                write!(f, "`{module}` is not a module name like `Json.Decode`")
            }
            Fault::MissingExposedModule { module } => {
                write!(
                    f,
                    "the exposed module `{module}` is not in `src`; create it, or remove it from elm.json"
                )
            }
        }
    }
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.package, self.range)
    }
}
