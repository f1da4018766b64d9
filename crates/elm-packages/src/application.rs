//! An application: its source directories, and an exact version of every package.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use hir::Name;
use rustc_hash::FxHashMap;

use crate::fault::Fault;
use crate::installed::{Installed, Release};
use crate::loader::{Loader, record};
use crate::manifest::{Application, Pins, Requirement};
use crate::quoted::Quoted;
use crate::version::{Range, Version};

/// A framework that writes a source directory, which is then usually left out of the repository.
struct Generator {
    folder: &'static str,
    command: &'static str,
}

const ELM_LAND: Generator = Generator { folder: ".elm-land", command: "elm-land generate" };

const GENERATORS: [Generator; 3] = [
    ELM_LAND,
    Generator { folder: ".elm-pages", command: "elm-pages gen" },
    Generator { folder: ".elm-spa", command: "elm-spa gen" },
];

#[derive(Clone, Copy)]
struct Pin {
    name: Quoted,
    version: Version,
    list: List,
}

#[derive(Clone, Copy, PartialEq)]
enum List {
    Direct,
    Indirect,
    TestDirect,
    TestIndirect,
}

pub(crate) fn load(loader: &mut Loader<'_>, manifest: &Application) {
    let mut pins = pins_of(&manifest.dependencies, List::Direct, List::Indirect);
    if let Some(of_tests) = &manifest.test_dependencies {
        pins.extend(pins_of(of_tests, List::TestDirect, List::TestIndirect));
    }
    let names_in = |list| pins.iter().filter(move |pin| pin.list == list).map(|pin| pin.name.text);
    loader.project.main.dependencies = names_in(List::Direct).collect();
    loader.project.tests.dependencies = names_in(List::TestDirect).collect();
    loader.detect_dialect(names_in(List::Direct).chain(names_in(List::Indirect)));

    check_fields(loader, manifest);
    load_source_directories(loader, &manifest.source_directories);
    check_lists(loader, &pins);
    let installed = Installed::open(loader.reader, loader.home, Some(manifest.elm_version));
    let releases = load_packages(loader, &installed, &pins);
    check_requirements(loader, &installed, &pins, &releases);
    loader.add_test_runner_packages(&installed);
    if pins.iter().any(is_elm_pages_3) {
        add_codecs(loader, &installed);
    }
    for list in [List::Direct, List::TestDirect] {
        let names = pins.iter().filter(|pin| pin.list == list).map(|pin| pin.name);
        loader.list_dependencies(names, list == List::TestDirect);
    }
}

/// elm-pages 3 is version 10 of its package, and the first to be built by Lamdera's compiler.
fn is_elm_pages_3(pin: &Pin) -> bool {
    pin.name.text.as_str() == "dillonkearns/elm-pages" && pin.version.major >= 10
}

/// elm-pages builds from a copy of `elm.json`, to which it adds Lamdera's codecs.
fn add_codecs(loader: &mut Loader<'_>, installed: &Installed<'_>) {
    let package = Name::new("lamdera/codecs");
    loader.detect_dialect([package].into_iter());
    loader.project.main.dependencies.push(package);
    loader.project.supplied_modules.push(Name::new("Lamdera.Wire3"));
    loader.add_newest(installed, vec![Requirement { package, range: Range::ANY }]);
}

fn pins_of(pins: &Pins, direct: List, indirect: List) -> Vec<Pin> {
    let in_list = |list| move |(&name, &version)| Pin { name, version, list };
    let indirect = pins.indirect.iter().flatten().map(in_list(indirect));
    pins.direct.iter().map(in_list(direct)).chain(indirect).collect()
}

fn check_fields(loader: &mut Loader<'_>, manifest: &Application) {
    loader.require_field("dependencies.indirect", manifest.dependencies.indirect.is_some());
    loader.require_field("test-dependencies", manifest.test_dependencies.is_some());
    if let Some(pins) = &manifest.test_dependencies {
        loader.require_field("test-dependencies.indirect", pins.indirect.is_some());
    }
    if !manifest.elm_version.is_of_elm_0_19() {
        let range = Range::exactly(manifest.elm_version);
        loader.refuse_field("elm-version", Fault::OtherElmVersion { range });
    }
}

fn load_source_directories(loader: &mut Loader<'_>, directories: &[Quoted]) {
    if directories.is_empty() {
        loader.refuse_field("source-directories", Fault::NoSourceDirectory);
    }
    let (mut folders, mut names) = (Vec::<PathBuf>::new(), Vec::new());
    for &directory in directories {
        let relative = directory.text.replace('\\', "/");
        let Some(folder) = loader.reader.folder_at(&loader.root.join(&relative)) else {
            loader.refuse_string(directory, missing_directory(directory.text, &relative));
            continue;
        };
        if let Some(earlier) = folders.iter().position(|known| *known == folder) {
            let (first, second) = (names[earlier], directory.text);
            loader.refuse_string(directory, Fault::RepeatedSourceDirectory { first, second });
            continue;
        }
        if is_half_generated(loader, &folder) {
            let fault =
                Fault::NotGenerated { directory: directory.text, command: ELM_LAND.command };
            loader.refuse_string(directory, fault);
        }
        folders.push(folder);
        names.push(directory.text);
    }
    loader.project.main.folders = folders;
}

/// `elm-land new` writes the modules that a user may take over, but not those that they import.
fn is_half_generated(loader: &Loader<'_>, folder: &Path) -> bool {
    let has = |name| loader.reader.is_file(&folder.join(name));
    folder.iter().any(|part| part == ELM_LAND.folder) && has("Auth.elm") && !has("Auth/Action.elm")
}

fn missing_directory(directory: Name, relative: &str) -> Fault {
    let makes_it =
        |generator: &&Generator| relative.split('/').any(|part| part == generator.folder);
    match GENERATORS.iter().find(makes_it) {
        Some(generator) => Fault::NotGenerated { directory, command: generator.command },
        None => Fault::MissingSourceDirectory { directory },
    }
}

fn check_lists(loader: &mut Loader<'_>, pins: &[Pin]) {
    let is_listed = |package: &str, list| {
        pins.iter().any(|pin| pin.list == list && pin.name.text.as_str() == package)
    };
    if !is_listed("elm/core", List::Direct) {
        loader.refuse_field("dependencies", Fault::ApplicationLacks { package: "elm/core" });
    }
    if !is_listed("elm/json", List::Direct) && !is_listed("elm/json", List::Indirect) {
        loader.refuse_field("dependencies", Fault::ApplicationLacks { package: "elm/json" });
    }
    let mut seen: FxHashMap<Name, Pin> = FxHashMap::default();
    for &pin in pins {
        loader.check_package_name(pin.name);
        // Tests may import what the application itself uses only indirectly.
        let may_repeat = |earlier: Pin| {
            earlier.list == List::Indirect
                && pin.list == List::TestDirect
                && earlier.version == pin.version
        };
        if seen.insert(pin.name.text, pin).is_some_and(|earlier| !may_repeat(earlier)) {
            loader.refuse_string(pin.name, Fault::RepeatedDependency { package: pin.name.text });
        }
    }
}

fn load_packages(
    loader: &mut Loader<'_>,
    installed: &Installed<'_>,
    pins: &[Pin],
) -> Vec<Rc<Release>> {
    let (mut releases, mut missing) = (Vec::new(), Vec::new());
    for &pin in pins {
        match installed.release(pin.name.text, pin.version) {
            Some(release) => {
                loader.add_release(&release);
                releases.push(release);
            }
            None => missing.push(pin),
        }
    }
    let (of_main, of_tests): (Vec<Pin>, Vec<Pin>) =
        missing.iter().partition(|pin| matches!(pin.list, List::Direct | List::Indirect));
    let requirement =
        |pin: &Pin| Requirement { package: pin.name.text, range: Range::exactly(pin.version) };
    if let Some(first) = of_main.first() {
        let fault = loader.not_installed(of_main.iter().map(requirement).collect());
        loader.refuse_string(first.name, fault);
    }
    if let Some(first) = of_tests.first() {
        let fault = loader.not_installed(of_tests.iter().map(requirement).collect());
        record(&mut loader.project.tests, first.name.range(&loader.json), fault);
    }
    releases
}

/// What each package requires must be pinned, and to a version that it accepts.
fn check_requirements(
    loader: &mut Loader<'_>,
    installed: &Installed<'_>,
    pins: &[Pin],
    releases: &[Rc<Release>],
) {
    let pin_of = |package: Name| pins.iter().find(|pin| pin.name.text == package);
    let mut unlisted = Vec::new();
    for release in releases {
        let dependent = release.package.name;
        for &needed in &release.requirements {
            match pin_of(needed.package) {
                Some(pin) if needed.range.contains(pin.version) => {}
                Some(pin) => loader.refuse_string(
                    pin.name,
                    Fault::IncompatibleVersion { dependent, needed, pinned: pin.version },
                ),
                None => {
                    let place = pin_of(dependent).map(|pin| pin.name.range(&loader.json));
                    let fault = Fault::UnlistedDependency { dependent, needed };
                    loader.refuse(place.unwrap_or_default(), fault);
                    unlisted.push(needed);
                }
            }
        }
    }
    loader.add_newest(installed, unlisted);
}
