//! `hindsight types`.

use std::collections::HashSet;

use serde::Serialize;

use crate::cli::{Format, Types};
use crate::output::{JsonDiagnostics, Output};
use crate::{Result, Status, inputs};

#[derive(Serialize)]
struct Listing<'d> {
    definitions: Vec<Definition>,
    /// Present only if there are errors.
    #[serde(flatten)]
    errors: Option<JsonDiagnostics<'d>>,
}

#[derive(Serialize)]
struct Definition {
    name: String,
    #[serde(rename = "type")]
    type_text: String,
    line: u32,
    /// With an error in the definition, the type is only a guess.
    #[serde(rename = "hasError", skip_serializing_if = "std::ops::Not::not")]
    has_error: bool,
}

pub fn types(arguments: &Types) -> Result {
    let workspace = inputs::workspace();
    let file = inputs::open(workspace, &arguments.file, arguments.choice.language)?;
    let (typed, errors) =
        (ide::definition_types(workspace.db(), file), inputs::errors(workspace, &[file]));
    let (lines, lowered) =
        (analysis::line_index(workspace.db(), file), analysis::lowered(workspace.db(), file));
    let own_errors = errors.iter().filter(|error| error.place.file == file);
    let faulty: HashSet<usize> =
        own_errors.map(|error| lowered.item_at(error.place.range.start())).collect();
    let definitions = typed.into_iter().map(|typed| Definition {
        name: typed.name,
        type_text: typed.type_text,
        line: lines.line_of(typed.range.start()) + 1,
        has_error: faulty.contains(&lowered.item_at(typed.range.start())),
    });
    if arguments.format == Format::Json {
        let errors = (!errors.is_empty()).then(|| JsonDiagnostics::of(workspace, &errors));
        Output::stdout().json(&Listing { definitions: definitions.collect(), errors });
    } else {
        let line = |Definition { name, type_text, has_error, .. }| {
            format!("{name} : {type_text}{}\n", if has_error { "  (has an error)" } else { "" })
        };
        Output::stdout().text(&definitions.map(line).collect::<String>());
        Output::stderr().diagnostics(workspace, &errors);
    }
    Ok(if errors.is_empty() { Status::Clean } else { Status::Faulty })
}
