//! One Elm project, against the Elm compiler and elm-language-server.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use project::{SharedExtensions, Workspace};

use super::client::Session;
use super::{Options, cold_check, cost, offline, percentile};
use crate::packaging::on_path;

/// The file to edit, and the first line of the body of its longest annotated function.
pub(super) struct Edited {
    pub path: PathBuf,
    text: String,
    body: usize,
}

impl Edited {
    pub fn in_file(path: PathBuf) -> Result<Edited> {
        let workspace = Workspace::new(languages::ALL);
        let (db, file) = (workspace.db(), workspace.file(&path));
        let (lowered, lines) = (analysis::lowered(db, file), analysis::line_index(db, file));
        let bodies = lowered.items.iter().zip(&lowered.maps).filter_map(|(item, map)| {
            item.annotation()?;
            let binding = item.as_value()?.binding;
            let start = lines.position(
                map.outer(item.body.parameters_and_result(binding).1).start(),
                syntax::Unit::Utf8,
            );
            (start.column == 4).then_some((map.range.len(), start.line as usize))
        });
        let (_, body) = bodies
            .max()
            .with_context(|| format!("{} has no annotated function to edit", path.display()))?;
        Ok(Edited { text: analysis::source(db, file).text.to_string(), path, body })
    }

    pub fn measure(
        &self,
        command: Command,
        root: &Path,
        edits: usize,
    ) -> Result<(Session, ServerFigures)> {
        let (mut session, first_hover) =
            Session::start(command, root, &self.path, &self.text, self.body)?;
        let (mut samples, mut completions) = (Vec::new(), Vec::new());
        for _ in 0..edits.max(1) {
            session.settle();
            samples.push(session.edit()?);
        }
        // Each follows an edit, as it does while someone types.
        for round in 0..edits.max(1) {
            session.edit()?;
            session.settle();
            completions.push(session.complete(round % 4 < 2)?);
        }
        if session.has_error() {
            session.edit()?;
        }
        let figures = ServerFigures {
            first_hover,
            p50: percentile(samples.clone(), 50),
            p95: percentile(samples, 95),
            completion_p95: percentile(completions, 95),
            peak_mib: session.memory("VmHWM"),
        };
        Ok((session, figures))
    }
}

pub(super) struct ServerFigures {
    first_hover: f64,
    pub p50: f64,
    pub p95: f64,
    completion_p95: f64,
    peak_mib: Option<f64>,
}

pub(super) fn our_server(binary: &Path) -> Command {
    let mut command = offline(binary);
    command.arg("lsp");
    command
}

pub(super) fn compare(binary: &Path, original: &Path, options: &Options) -> Result<()> {
    // The peers write into a project, so all three get a copy.
    let copy = tempfile::tempdir()?;
    let (root, sources) = (copy.path(), copy_sources(original, copy.path())?);
    let lines = |path: &PathBuf| {
        std::fs::read(path).map_or(0, |bytes| bytes.split(|&byte| byte == b'\n').count() - 1)
    };
    let longest = sources.iter().max_by_key(|path| lines(path)).context("there is no Elm file")?;
    let edited =
        Edited::in_file(options.file.as_ref().map_or(longest.clone(), |file| root.join(file)))?;
    let (total, name) =
        (sources.iter().map(lines).sum::<usize>(), edited.path.strip_prefix(root)?.display());
    println!(
        "{} files, {total} lines; editing {name}\n\n| Measure | Hindsight | Peer | Ratio |\n| --- | --- | --- | --- |",
        sources.len()
    );

    let compiler = on_path("elm").map(|_| {
        println!("| The compiler's version | | {} | |", adopt_compiler_version(root)?);
        let make = || {
            let _ = std::fs::remove_dir_all(root.join("elm-stuff"));
            let mut command = offline("elm");
            command.current_dir(root).args(["make", "--output=/dev/null"]).args(&sources);
            command
        };
        // The first run builds the dependencies, and is not counted.
        cost(1, make).and_then(|_| cost(3, make))
    });
    let compiler = compiler.and_then(|cost| {
        cost.inspect_err(|error| eprintln!("The compiler is left out: {error}")).ok()
    });
    let check = cold_check(binary, root)?;
    row(
        "Cold check (peer: elm make), ms",
        Some(check.seconds * 1e3),
        compiler.map(|cost| cost.seconds * 1e3),
    );
    row("Its peak memory, MiB", Some(check.mib), compiler.map(|cost| cost.mib));

    let peer = on_path("elm-language-server").map(|_| {
        let mut command = offline("elm-language-server");
        command.arg("--stdio");
        edited.measure(command, root, options.edits).map(|(_, figures)| figures)
    });
    let peer = peer.and_then(|figures| {
        figures.inspect_err(|error| eprintln!("elm-language-server is left out: {error}")).ok()
    });
    let (mut session, ours) = edited.measure(our_server(binary), root, options.edits)?;
    let both = |name, figure: fn(&ServerFigures) -> Option<f64>| {
        row(name, figure(&ours), peer.as_ref().and_then(figure))
    };
    both("Start to first hover (peer: elm-language-server), ms", |figures| {
        Some(figures.first_hover * 1e3)
    });
    both("Edit to diagnostics, p50, ms", |figures| Some(figures.p50 * 1e3));
    both("Edit to diagnostics, p95, ms", |figures| Some(figures.p95 * 1e3));
    both("Completion, p95, ms", |figures| Some(figures.completion_p95 * 1e3));
    both("Server's peak memory, MiB", |figures| figures.peak_mib);
    for (done, edits) in
        [(options.soak / 10, options.soak / 10), (options.soak, options.soak - options.soak / 10)]
    {
        (0..edits).try_for_each(|_| session.edit().map(drop))?;
        row(&format!("Memory after {done} more edits, MiB"), session.memory("VmRSS"), None);
    }
    // The edited file has the probe in it, and must keep its text.
    let others: Vec<PathBuf> = sources.into_iter().filter(|path| *path != edited.path).collect();
    for WidelyUsed { path, name, text, changed } in WidelyUsed::among(&others) {
        let rechecks = session.replace(&path, &[&*changed, &*text].repeat(5))?;
        for (label, skipped) in [("changing", 0), ("restoring", 1)] {
            let times = rechecks.iter().skip(skipped).step_by(2).map(|it| it.seconds).collect();
            let faulty = hir::counted(rechecks[skipped].faulty_files, "file");
            let name = format!("Every file after {label} `{name}` (errors in {faulty}), ms");
            row(&name, Some(percentile(times, 50) * 1e3), None);
        }
    }
    Ok(())
}

/// A type that many modules name, and its file with one more field or constructor in it.
struct WidelyUsed {
    path: PathBuf,
    name: hir::Name,
    text: String,
    changed: String,
}

impl WidelyUsed {
    /// The record alias and the custom type that the most modules name.
    fn among(sources: &[PathBuf]) -> Vec<WidelyUsed> {
        let workspace = Workspace::new(languages::ALL);
        let (db, files) = (workspace.db(), sources.iter().map(|path| workspace.file(path)));
        let mut users = std::collections::BTreeMap::<(hir::FileId, hir::Name), usize>::new();
        for file in files.clone() {
            let used =
                analysis::summaries(db, file).flat_map(|it| &it.uses).map(|it| it.definition);
            let types = used
                .filter(|it| matches!(it, hir::Definition::Type(_)))
                .map(|it| (it.item().file, it.item().name));
            types
                .collect::<std::collections::BTreeSet<_>>()
                .into_iter()
                .for_each(|it| *users.entry(it).or_default() += 1);
        }
        let changes = users.into_iter().filter_map(|((file, name), count)| {
            let (id, lowered) = (hir::ItemId { file, name, nth: 0 }, analysis::lowered(db, file));
            let (item, map) = (
                &lowered.items[analysis::position(db, id)],
                &lowered.maps[analysis::position(db, id)],
            );
            let is_record = item.as_type()?.is_alias();
            let edit = match item.as_type()?.definition {
                hir::TypeDefinition::Constructors(_) => {
                    hir::TextEdit::insert(map.range.end(), " | Measured")
                }
                hir::TypeDefinition::Alias { has_constructor: true, .. } => hir::TextEdit::insert(
                    map.range.end() - syntax::TextSize::of('}'),
                    ", measured : Int ",
                ),
                hir::TypeDefinition::Alias { .. } => return None,
            };
            files.clone().any(|own| own == file).then_some((count, file, name, edit, is_record))
        });
        let (records, custom): (Vec<_>, Vec<_>) = changes.partition(|&(.., is_record)| is_record);
        let most_used = [records, custom].into_iter().filter_map(|all| {
            let (_, file, name, edit, _) = all.into_iter().max_by_key(|&(count, ..)| count)?;
            let text = analysis::source(db, file).text.to_string();
            let changed = hir::TextEdit::apply(&[edit], &text);
            Some(WidelyUsed { path: workspace.path(file)?, name, changed, text })
        });
        most_used.collect()
    }
}

/// An application names one version of the compiler, and any other refuses to build it.
fn adopt_compiler_version(root: &Path) -> Result<String> {
    let version =
        String::from_utf8(offline("elm").arg("--version").output()?.stdout)?.trim().to_owned();
    let path = root.join("elm.json");
    let mut manifest: serde_json::Value = serde_json::from_slice(&std::fs::read(&path)?)?;
    if manifest["type"] == "application" {
        manifest["elm-version"] = version.as_str().into();
        std::fs::write(path, manifest.to_string())?;
    }
    Ok(version)
}

fn row(name: &str, ours: Option<f64>, peer: Option<f64>) {
    let [ours, peer, ratio] = [ours, peer, peer.zip(ours).map(|(peer, ours)| peer / ours)]
        .map(|figure| figure.map_or("-".to_owned(), |n| format!("{n:.1}")));
    println!("| {name} | {ours} | {peer} | {ratio} |");
}

/// Copies `elm.json` and the modules that it governs, tests aside, and returns those.
fn copy_sources(from: &Path, to: &Path) -> Result<Vec<PathBuf>> {
    std::fs::copy(from.join("elm.json"), to.join("elm.json"))
        .with_context(|| format!("{} has no elm.json", from.display()))?;
    let workspace = Workspace::new(languages::ALL);
    let mut copies = Vec::new();
    for path in workspace
        .scanner()
        .scan(from, SharedExtensions::Leave)
        .files
        .into_iter()
        .filter_map(|file| workspace.path(file))
    {
        let is_governed =
            path.ancestors().find(|folder| folder.join("elm.json").is_file()) == Some(from);
        if is_governed
            && workspace.module_at(&path).is_some()
            && !path.starts_with(from.join("tests"))
        {
            let copy = to.join(path.strip_prefix(from)?);
            copy.parent().map_or(Ok(()), std::fs::create_dir_all)?;
            std::fs::copy(path, &copy)?;
            copies.push(copy);
        }
    }
    Ok(copies)
}
