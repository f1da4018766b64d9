//! Takes dependencies out of `elm.json`, and leaves the rest of its text as it is.
//!
//! A package lists only what it imports. An application also pins all that its dependencies need,
//! so its two `indirect` lists are worked out again. A package that goes may come back there, and
//! may take others with it.

use std::collections::{BTreeMap, BTreeSet};

use hir::{Name, Project, TextEdit, UnusedDependency};
use serde::de::IgnoredAny;
use syntax::{TextRange, TextSize};

use crate::manifest::{self, Application, Manifest, Package};
use crate::quoted::Quoted;

/// Each package's version, or its range of versions.
type List = BTreeMap<Name, String>;

const MAIN: &str = "dependencies";
const TESTS: &str = "test-dependencies";

pub(crate) fn edits(
    project: &Project,
    json: &str,
    unused: &[UnusedDependency],
) -> Option<Vec<TextEdit>> {
    match manifest::parse(json).ok()? {
        Manifest::Application(manifest) => of_application(project, json, &manifest, unused),
        Manifest::Package(manifest) => of_package(json, &manifest, unused),
    }
}

fn list(written: &BTreeMap<Quoted, impl ToString>) -> List {
    written.iter().map(|(name, version)| (name.text, version.to_string())).collect()
}

fn take_out(main: &mut List, tests: &mut List, unused: &[UnusedDependency]) {
    for dependency in unused {
        tests.remove(&dependency.name);
        if let Some(version) = main.remove(&dependency.name)
            && dependency.is_used_by_tests
        {
            tests.insert(dependency.name, version);
        }
    }
}

fn of_package(
    json: &str,
    manifest: &Package,
    unused: &[UnusedDependency],
) -> Option<Vec<TextEdit>> {
    let old = [list(&manifest.dependencies), list(manifest.test_dependencies.as_ref()?)];
    let [mut main, mut tests] = old.clone();
    take_out(&mut main, &mut tests, unused);
    let keys = [MAIN, TESTS].map(|field| Some(manifest::field_range(json, field)));
    rewritten(json, &keys, &old, &[main, tests])
}

fn of_application(
    project: &Project,
    json: &str,
    manifest: &Application,
    unused: &[UnusedDependency],
) -> Option<Vec<TextEdit>> {
    let (of_main, of_tests) = (&manifest.dependencies, manifest.test_dependencies.as_ref()?);
    let old = [
        list(&of_main.direct),
        list(of_main.indirect.as_ref()?),
        list(&of_tests.direct),
        list(of_tests.indirect.as_ref()?),
    ];
    let (mut main, mut tests) = (old[0].clone(), old[2].clone());
    take_out(&mut main, &mut tests, unused);

    // The compiler asks every application for elm/json, which flags and ports use.
    let for_main = with_all_they_need(project, main.keys().copied().chain([Name::new("elm/json")]));
    let for_tests = with_all_they_need(project, tests.keys().copied());
    let pinned = || old.iter().flatten().map(|(&name, version)| (name, version.clone()));
    let indirect = pinned().filter(|(name, _)| for_main.contains(name) && !main.contains_key(name));
    let indirect_for_tests = pinned().filter(|(name, _)| {
        for_tests.contains(name) && !for_main.contains(name) && !tests.contains_key(name)
    });
    let new = [main.clone(), indirect.collect(), tests.clone(), indirect_for_tests.collect()];

    let keys = [(MAIN, "direct"), (MAIN, "indirect"), (TESTS, "direct"), (TESTS, "indirect")];
    rewritten(json, &keys.map(|(outer, inner)| inner_key(json, outer, inner)), &old, &new)
}

fn with_all_they_need(project: &Project, roots: impl Iterator<Item = Name>) -> BTreeSet<Name> {
    let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(roots));
    while let Some(name) = pending.pop() {
        if found.insert(name) {
            let package = project.packages.iter().find(|package| package.name == name);
            pending.extend(package.into_iter().flat_map(|package| &package.dependencies));
        }
    }
    found
}

fn inner_key(json: &str, outer: &str, inner: &str) -> Option<TextRange> {
    let after_outer = &json[manifest::field_range(json, outer).end().into()..];
    let object = &after_outer[after_outer.find('{')?..];
    let mut values = serde_json::Deserializer::from_str(object).into_iter();
    let fields: BTreeMap<Quoted, IgnoredAny> = values.next()?.ok()?;
    Some(fields.keys().find(|key| key.text.as_str() == inner)?.range(json))
}

/// An edit for each list that has changed. `keys` are the places of the lists' names.
fn rewritten(
    json: &str,
    keys: &[Option<TextRange>],
    old: &[List],
    new: &[List],
) -> Option<Vec<TextEdit>> {
    let changed = keys.iter().zip(old.iter().zip(new)).filter(|(_, (old, new))| old != new);
    changed.map(|(&key, (_, new))| replacement(json, key?, new)).collect()
}

/// No name and no version holds a brace, so the list ends at the first closing one.
fn replacement(json: &str, key: TextRange, list: &List) -> Option<TextEdit> {
    let open = usize::from(key.end()) + json[key.end().into()..].find('{')?;
    let close = open + json[open..].find('}')?;
    // As the compiler writes them: by author, so that `elm/url` comes before `elm-community/…`.
    let mut sorted = Vec::from_iter(list);
    sorted.sort_by_key(|(name, _)| name.as_str().split_once('/'));
    let entries = sorted.into_iter().map(|(name, version)| format!("\"{name}\": \"{version}\""));
    let entries: Vec<String> = entries.collect();
    let inside = match indentation(json, key.start()) {
        Some(own) if !entries.is_empty() => {
            let step = indentation(json, manifest::field_range(json, MAIN).start()).unwrap_or("");
            let line_end = if json.contains("\r\n") { "\r\n" } else { "\n" };
            let new_line = format!("{line_end}{own}{step}");
            format!("{new_line}{}{line_end}{own}", entries.join(&format!(",{new_line}")))
        }
        _ => entries.join(", "),
    };
    Some(TextEdit::replace(syntax::range(open + 1, close), inside))
}

/// The blanks before `offset`, if nothing else is before it on its line.
fn indentation(json: &str, offset: TextSize) -> Option<&str> {
    let (_, before) = json[..offset.into()].rsplit_once('\n')?;
    before.trim().is_empty().then_some(before)
}
