//! The `hindsight` section of the client's settings. `docs/editors.md` explains each.

use hir::Strategy;
use serde::Deserialize;
use serde_json::Value;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    /// Whether programs inside the workspace may be run.
    pub is_trusted: bool,
    pub takes_shared_extensions: bool,
    pub hints_definitions: bool,
    pub hints_let_bindings: bool,
    pub hints_parameters: bool,
    pub shows_type_lenses: bool,
    pub shows_reference_lenses: bool,
    pub formatter_path: Option<String>,
    pub package_home: Option<String>,
    pub memory_limit_mib: usize,
    pub strategy: Option<Strategy>,
    pub step_limit: usize,
}

impl Settings {
    /// Each value comes from the first of `sources` that has it. One that is absent or of the
    /// wrong kind leaves its default, and costs no other.
    pub fn read(sources: &[&Value]) -> Settings {
        let text = |key| get::<String>(sources, key).filter(|text| !text.is_empty());
        Settings {
            is_trusted: get(sources, "trusted").unwrap_or(false),
            takes_shared_extensions: get(sources, "v.enable").unwrap_or(false),
            hints_definitions: get(sources, "inlayHints.definitions").unwrap_or(true),
            hints_let_bindings: get(sources, "inlayHints.letBindings").unwrap_or(true),
            hints_parameters: get(sources, "inlayHints.parameters").unwrap_or(false),
            shows_type_lenses: get(sources, "codeLens.types").unwrap_or(true),
            shows_reference_lenses: get(sources, "codeLens.references").unwrap_or(true),
            formatter_path: text("elm.formatPath"),
            package_home: text("elm.home"),
            memory_limit_mib: get(sources, "evaluation.memoryLimitMiB")
                .unwrap_or(eval::Limits::default().memory_mib),
            strategy: match text("step.strategy").as_deref() {
                Some("lazy") => Some(Strategy::Lazy),
                Some("eager") => Some(Strategy::Eager),
                _ => None,
            },
            step_limit: get(sources, "step.limit").unwrap_or(200),
        }
    }
}

/// Clients nest the parts of a key, or leave it whole.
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
