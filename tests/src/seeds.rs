//! Real text in each language, for tests that change it at random.

use std::path::Path;

use hir::Lang;
use project::{SharedExtensions, Workspace};

/// The name and text of each file of `language` below `folder`.
pub fn samples(folder: &Path, language: Lang) -> Vec<(String, String)> {
    let workspace = Workspace::new(languages::ALL);
    let files = workspace
        .scanner()
        .scan(&project::absolute(folder), SharedExtensions::Take)
        .files
        .into_iter();
    let sample = |file| {
        let name = workspace.path(file)?.file_name()?.to_str()?.to_owned();
        Some((name, analysis::source(workspace.db(), file).text.to_string()))
    };
    files.filter(|&file| workspace.language(file) == Some(language)).filter_map(sample).collect()
}
