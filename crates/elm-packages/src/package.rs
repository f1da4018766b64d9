//! A package: what it publishes, and a range of versions for each direct dependency.

use std::collections::BTreeMap;

use hir::{ListedModule, Name};
use syntax::TextRange;

use crate::fault::Fault;
use crate::installed::Installed;
use crate::licenses;
use crate::loader::{Loader, record};
use crate::manifest::{Package, Requirement, requirements};
use crate::quoted::Quoted;
use crate::solver::solve;
use crate::version::Range;

/// In bytes, and exclusive.
const SUMMARY_LIMIT: usize = 80;
const HEADING_LIMIT: usize = 20;

type Ranges = BTreeMap<Quoted, Range>;

pub(crate) fn load(loader: &mut Loader<'_>, manifest: &Package) {
    let of_tests = manifest.test_dependencies.clone().unwrap_or_default();
    let names = |ranges: &Ranges| ranges.keys().map(|name| name.text).collect::<Vec<_>>();
    loader.project.name = Some(manifest.name.text);
    loader.project.is_published = loader.root.starts_with(loader.home);
    loader.project.main.dependencies = names(&manifest.dependencies);
    loader.project.tests.dependencies = names(&of_tests);
    loader.detect_dialect(names(&manifest.dependencies).into_iter().chain([manifest.name.text]));

    loader.list_dependencies(manifest.dependencies.keys().copied(), false);
    loader.list_dependencies(of_tests.keys().copied(), true);

    check_description(loader, manifest);
    load_exposed_modules(loader, manifest);
    check_lists(loader, manifest, &of_tests);
    load_packages(loader, &manifest.dependencies, &of_tests);
}

fn check_description(loader: &mut Loader<'_>, manifest: &Package) {
    loader.check_package_name(manifest.name);
    loader.require_field("summary", manifest.summary.is_some());
    loader.require_field("license", manifest.license.is_some());
    loader.require_field("version", manifest.version.is_some());
    loader.require_field("elm-version", manifest.elm_version.is_some());
    loader.require_field("test-dependencies", manifest.test_dependencies.is_some());
    if let Some(summary) = manifest.summary.filter(|summary| summary.text.len() >= SUMMARY_LIMIT) {
        loader.refuse_string(summary, Fault::LongSummary { limit: SUMMARY_LIMIT });
    }
    if let Some(license) = manifest.license.filter(|license| !licenses::is_known(&license.text)) {
        loader.refuse_string(license, Fault::UnknownLicense { license: license.text });
    }
    if let Some(range) = manifest.elm_version.filter(|range| !range.admits_elm_0_19()) {
        loader.refuse_field("elm-version", Fault::OtherElmVersion { range });
    }
}

fn load_exposed_modules(loader: &mut Loader<'_>, manifest: &Package) {
    for heading in manifest.exposed_modules.headings() {
        if heading.text.len() >= HEADING_LIMIT {
            let fault = Fault::LongHeading { heading: heading.text, limit: HEADING_LIMIT };
            loader.refuse_string(heading, fault);
        }
    }
    for module in manifest.exposed_modules.modules() {
        let name = module.text;
        let path = loader.root.join("src").join(name.replace('.', "/")).with_extension("elm");
        if !is_module_name(name) {
            loader.refuse_string(module, Fault::BadModuleName { module: name });
        } else if !loader.reader.is_file(&path) {
            loader.refuse_string(module, Fault::MissingExposedModule { module: name });
        }
        if let Some(range) = module.inner_range(&loader.json) {
            loader.project.listed_modules.push(ListedModule { name, range });
        }
    }
}

fn is_module_name(name: Name) -> bool {
    name.split('.').all(|part| {
        part.starts_with(char::is_uppercase)
            && part.chars().all(|c| c.is_alphanumeric() || c == '_')
    })
}

fn check_lists(loader: &mut Loader<'_>, manifest: &Package, of_tests: &Ranges) {
    let is_core = |name: &Quoted| name.text.as_str() == "elm/core";
    if !is_core(&manifest.name) && !manifest.dependencies.keys().any(is_core) {
        loader.refuse_field("dependencies", Fault::PackageLacksCore);
    }
    for &name in manifest.dependencies.keys().chain(of_tests.keys()) {
        loader.check_package_name(name);
    }
    if let Some(&name) = of_tests.keys().find(|name| manifest.dependencies.contains_key(name)) {
        loader.refuse_string(name, Fault::RepeatedDependency { package: name.text });
    }
}

/// The newest versions that fit together. If those of the tests do not, the rest are still used.
fn load_packages(loader: &mut Loader<'_>, of_main: &Ranges, of_tests: &Ranges) {
    let installed = Installed::open(loader.reader, loader.home, None);
    let json = loader.json.clone();
    let place = |unmet: Requirement| -> TextRange {
        let written = of_main.keys().chain(of_tests.keys()).find(|name| name.text == unmet.package);
        written.map(|name| name.range(&json)).unwrap_or_default()
    };
    let fault = |loader: &Loader<'_>, unmet| match installed.candidates(unmet).next() {
        Some(_) => Fault::NoVersionsFit { unmet },
        None => loader.not_installed(vec![unmet]),
    };
    let needed = requirements(of_main);
    let with_tests = [needed.clone(), requirements(of_tests)].concat();
    let solved = solve(&installed, &with_tests).or_else(|unmet| {
        let fault = fault(loader, unmet);
        record(&mut loader.project.tests, place(unmet), fault);
        solve(&installed, &needed)
    });
    match solved {
        Ok(releases) => releases.iter().for_each(|release| loader.add_release(release)),
        Err(unmet) => {
            loader.refuse(place(unmet), fault(loader, unmet));
            loader.add_newest(&installed, needed);
        }
    }
    loader.add_test_runner_packages(&installed);
}
