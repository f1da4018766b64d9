//! Places and diagnostics as JSON.

use ide::{Diagnostic, FileRange};
use project::Snapshot;
use serde::Serialize;
use syntax::Unit;

use super::file_name;

/// Lines and columns start at 1, columns count code points, and the end is exclusive.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Place {
    pub file: String,
    pub line: u32,
    pub column: u32,
    end_line: u32,
    end_column: u32,
}

impl Place {
    pub fn of(snapshot: &Snapshot, place: FileRange) -> Place {
        let lines = analysis::line_index(snapshot.db(), place.file);
        let [start, end] = [place.range.start(), place.range.end()]
            .map(|offset| lines.position(offset, Unit::CodePoint));
        Place {
            file: file_name(snapshot, place.file),
            line: start.line + 1,
            column: start.column + 1,
            end_line: end.line + 1,
            end_column: end.column + 1,
        }
    }
}

#[derive(Serialize)]
pub struct JsonDiagnostic<'d> {
    #[serde(flatten)]
    place: Place,
    severity: &'static str,
    code: &'static str,
    category: &'static str,
    message: &'d str,
    related: Vec<JsonRelated<'d>>,
}

#[derive(Serialize)]
struct JsonRelated<'d> {
    #[serde(flatten)]
    place: Place,
    message: &'d str,
}

#[derive(Serialize)]
pub struct JsonDiagnostics<'d> {
    pub diagnostics: Vec<JsonDiagnostic<'d>>,
}

impl<'d> JsonDiagnostics<'d> {
    pub fn of(snapshot: &Snapshot, diagnostics: &'d [Diagnostic]) -> Self {
        let diagnostics = diagnostics.iter().map(|diagnostic| JsonDiagnostic {
            place: Place::of(snapshot, diagnostic.place),
            severity: if diagnostic.is_error() { "error" } else { "hint" },
            code: diagnostic.code.as_str(),
            category: diagnostic.category.as_str(),
            message: &diagnostic.message,
            related: diagnostic
                .related
                .iter()
                .map(|note| JsonRelated {
                    place: Place::of(snapshot, note.place),
                    message: &note.message,
                })
                .collect(),
        });
        JsonDiagnostics { diagnostics: diagnostics.collect() }
    }
}
