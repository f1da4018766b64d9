//! `hindsight search`.

use analysis::{FileKind, Source};
use hir::FileId;
use ide::{Fit, Found};
use project::{Virtual, Workspace};
use serde::Serialize;

use crate::cli::{Format, Search};
use crate::output::{Output, Place, abridged};
use crate::{Error, Result, Status, inputs};

/// The language to search in if there is no file and no `--language`.
const USUAL_LANGUAGE: &str = "elm";

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Listing<'f> {
    matches: Vec<Match<'f>>,
    left_out: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Match<'f> {
    name: &'f str,
    module: Option<&'f str>,
    package: Option<&'f str>,
    #[serde(rename = "type")]
    type_text: &'f str,
    fit: &'static str,
    is_reordered: bool,
    is_exposed: bool,
    #[serde(flatten)]
    place: Option<Place>,
}

pub fn search(arguments: &Search) -> Result {
    let workspace = inputs::workspace();
    let (mut files, discoveries) =
        inputs::gather(workspace, &arguments.paths, arguments.choice.language)?;
    workspace.adopt(discoveries);
    if files.is_empty() {
        files.extend(empty_file_here(workspace, arguments));
    }
    let results =
        ide::search_by_type(workspace.db(), &files, None, &arguments.query, arguments.limit)
            .map_err(|refusal| Error::Usage(abridged(&refusal.to_string())))?;
    if arguments.format == Format::Json {
        let matches = results.found.iter().map(|found| Match {
            name: &found.name,
            module: found.module.as_deref(),
            package: found.package.as_deref(),
            type_text: &found.type_text,
            fit: found.fit.as_str(),
            is_reordered: found.is_reordered,
            is_exposed: found.is_exposed,
            place: place_of(workspace, found),
        });
        Output::stdout().json(&Listing { matches: matches.collect(), left_out: results.left_out });
        return Ok(Status::Clean);
    }
    for found in &results.found {
        Output::stdout().line(line(workspace, found));
    }
    if results.left_out > 0 {
        Output::stderr()
            .line(format_args!("And {} more: raise --limit to see them.", results.left_out));
    } else if results.found.is_empty() {
        Output::stderr().line("Nothing has that type.");
    }
    Ok(Status::Clean)
}

/// It sees the language's library, and the project around the current folder if there is one.
fn empty_file_here(workspace: &mut Workspace, arguments: &Search) -> Option<FileId> {
    let language = arguments.choice.language.or(languages::named(USUAL_LANGUAGE))?;
    let about =
        Virtual { is_fragment: true, folder: std::env::current_dir().ok(), ..Virtual::default() };
    Some(workspace.add_virtual(about, language, Source::default()))
}

/// The library in the binary has no file to point at.
fn place_of(workspace: &Workspace, found: &Found) -> Option<Place> {
    let is_on_disk =
        analysis::file_info(workspace.db(), found.place?.file).kind != FileKind::Library;
    is_on_disk.then_some(Place::of(workspace, found.place?))
}

fn line(workspace: &Workspace, found: &Found) -> String {
    let home = match found.package {
        Some(package) => Some(package.to_string()),
        None => place_of(workspace, found).map(|place| format!("{}:{}", place.file, place.line)),
    };
    let remarks = [
        (found.fit == Fit::MoreGeneral, "more general"),
        (found.fit == Fit::MoreSpecific, "more specific"),
        (found.is_reordered, "in another order"),
        (!found.is_exposed, "not exposed"),
    ];
    let remarks = remarks.into_iter().filter(|remark| remark.0).map(|remark| remark.1.to_owned());
    let notes: Vec<String> = home.into_iter().chain(remarks).collect();
    let notes = if notes.is_empty() { String::new() } else { format!("  ({})", notes.join("; ")) };
    format!("{} : {}{notes}", found.full_name(), found.type_text)
}
