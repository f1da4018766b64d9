//! The two forms of `elm.json`.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::version::{Range, Version};

pub(super) enum Manifest {
    Application(Application),
    Package(Package),
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) struct Application {
    pub source_directories: Vec<String>,
    pub elm_version: Version,
    pub dependencies: Pins,
    #[serde(default)]
    pub test_dependencies: Pins,
}

#[derive(Default, Deserialize)]
pub(super) struct Pins {
    pub direct: BTreeMap<String, Version>,
    #[serde(default)]
    pub indirect: BTreeMap<String, Version>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) struct Package {
    pub name: String,
    pub exposed_modules: ExposedModules,
    pub dependencies: BTreeMap<String, Range>,
    #[serde(default)]
    pub test_dependencies: BTreeMap<String, Range>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "`exposed-modules` must be a list of modules, or an object of such lists"
)]
pub(super) enum ExposedModules {
    List(Vec<String>),
    ByHeading(BTreeMap<String, Vec<String>>),
}

impl ExposedModules {
    pub fn all(self) -> Vec<String> {
        match self {
            ExposedModules::List(modules) => modules,
            ExposedModules::ByHeading(groups) => groups.into_values().flatten().collect(),
        }
    }
}

/// Reads the text twice, because a tagged enum would lose the place of an error.
pub(super) fn parse(text: &str) -> serde_json::Result<Manifest> {
    #[derive(Deserialize)]
    #[serde(expecting = "an object")]
    struct Tagged {
        r#type: Kind,
    }
    #[derive(Deserialize)]
    #[serde(rename_all = "lowercase")]
    enum Kind {
        Application,
        Package,
    }
    match serde_json::from_str::<Tagged>(text)?.r#type {
        Kind::Application => serde_json::from_str(text).map(Manifest::Application),
        Kind::Package => serde_json::from_str(text).map(Manifest::Package),
    }
}
