//! The `hindsight` section of the client's settings. `docs/editors.md` explains each.

use std::path::{Path, PathBuf};
use std::time::Duration;

use eval::testing::Options;
use hir::Strategy;
use serde::Deserialize;
use serde_json::Value;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    /// Whether programs inside the workspace may be run.
    pub is_trusted: bool,
    pub takes_shared_extensions: bool,
    /// If it is not set, they show where no lens does.
    pub hints_definitions: Option<bool>,
    pub hints_let_bindings: bool,
    pub hints_parameters: bool,
    pub shows_type_lenses: bool,
    pub shows_reference_lenses: bool,
    pub shows_test_lenses: bool,
    pub formatter_path: Option<String>,
    pub package_home: Option<String>,
    pub memory_limit_mib: usize,
    pub strategy: Option<Strategy>,
    pub step_limit: usize,
    pub runs_tests_continuously: bool,
    pub test_seed: Option<u64>,
    pub fuzz_runs: u32,
    pub test_time_limit: Duration,
}

/// What the client has sent.
#[derive(Default)]
pub(crate) struct SentSettings {
    /// Those that came with `initialize`. They hold where the latest are silent.
    pub initial: Value,
    pub latest: Value,
    /// Whether the client lets the workspace's own files supply the latest ones without asking the
    /// user, as Eglot does with `.dir-locals.el`.
    pub is_workspace_controlled: bool,
}

impl SentSettings {
    pub fn new(initial: Value, client_name: Option<&str>) -> SentSettings {
        let is_eglot = client_name.is_some_and(|name| name.eq_ignore_ascii_case("eglot"));
        let is_workspace_controlled =
            is_eglot || get(&[&initial], "trustOnlyAtStart") == Some(true);
        SentSettings { initial, latest: Value::Null, is_workspace_controlled }
    }

    /// Whether the client sent any with `initialize`, other than the word on trust.
    pub fn has_initial(&self) -> bool {
        !self.is_workspace_controlled && self.initial.as_object().is_some_and(|all| !all.is_empty())
    }

    /// A value that is absent or of the wrong kind leaves its default, and costs no other.
    pub fn read(&self) -> Settings {
        let sources = &[&self.latest, &self.initial][..];
        let from_user = if self.is_workspace_controlled { &sources[1..] } else { sources };
        let is_trusted = get(from_user, "trusted").unwrap_or(false);
        Settings {
            is_trusted,
            takes_shared_extensions: get(sources, "v.enable").unwrap_or(false),
            hints_definitions: get(sources, "inlayHints.definitions"),
            hints_let_bindings: get(sources, "inlayHints.letBindings").unwrap_or(true),
            hints_parameters: get(sources, "inlayHints.parameters").unwrap_or(false),
            shows_type_lenses: get(sources, "codeLens.types").unwrap_or(true),
            shows_reference_lenses: get(sources, "codeLens.references").unwrap_or(true),
            shows_test_lenses: get(sources, "codeLens.tests").unwrap_or(true),
            formatter_path: text(if is_trusted { sources } else { from_user }, "elm.formatPath"),
            package_home: text(sources, "elm.home"),
            memory_limit_mib: get(sources, "evaluation.memoryLimitMiB")
                .unwrap_or(eval::Limits::default().memory_mib),
            strategy: match text(sources, "step.strategy").as_deref() {
                Some("lazy") => Some(Strategy::Lazy),
                Some("eager") => Some(Strategy::Eager),
                _ => None,
            },
            step_limit: get(sources, "step.limit").unwrap_or(200),
            runs_tests_continuously: get(sources, "tests.continuous").unwrap_or(false),
            test_seed: get(sources, "tests.seed"),
            fuzz_runs: get(sources, "tests.fuzzRuns").unwrap_or(Options::FUZZ_RUNS).max(1),
            test_time_limit: Duration::from_secs(
                get(sources, "tests.timeLimitSeconds")
                    .unwrap_or(Options::TIME_LIMIT_SECONDS)
                    .into(),
            ),
        }
    }
}

/// A path in a setting: `~` is the user's home, and a relative path starts at `folder`. `None` if
/// there is no such place to start from.
pub(crate) fn expand_path(setting: &str, folder: Option<&Path>) -> Option<PathBuf> {
    let path = Path::new(setting);
    let whole = match path.strip_prefix("~") {
        Ok(rest) => std::env::home_dir()?.join(rest),
        Err(_) if path.is_absolute() => path.to_owned(),
        Err(_) => folder?.join(path),
    };
    Some(project::absolute(&whole))
}

fn text(sources: &[&Value], key: &str) -> Option<String> {
    get::<String>(sources, key).filter(|text| !text.is_empty())
}

/// A setting, from the first of `sources` that has it. Clients send a key either as nested objects
/// or with its dots.
fn get<T: for<'de> Deserialize<'de>>(sources: &[&Value], key: &str) -> Option<T> {
    let value = sources.iter().find_map(|&sent| {
        let section = sent.get("hindsight").unwrap_or(sent);
        let nested = || key.split('.').try_fold(section, |value, part| value.get(part));
        section.get(key).or_else(nested).or_else(|| sent.get(format!("hindsight.{key}")))
    });
    let value = value.filter(|value| !value.is_null())?;
    T::deserialize(value)
        .inspect_err(|error| tracing::warn!("the setting `hindsight.{key}` is ignored: {error}"))
        .ok()
}
