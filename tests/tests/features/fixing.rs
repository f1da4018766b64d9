//! What `hindsight check --fix` makes of a case's files.

use hir::FileId;

use crate::editing::{edited, errors, is_formatted};
use crate::fixture::{Question, lay_out, lines};

/// Each changed file in full, and then the hints that are left. A second run must change nothing.
pub fn safe_fixes(q: &Question<'_>) -> String {
    let sources = |folder: &tests::Folder| -> Vec<FileId> {
        let all = q.files.iter().map(|file| folder.file(file.0));
        all.filter(|&file| folder.workspace.language(file).is_some()).collect()
    };
    let files = sources(&q.folder);
    let fixes = ide::safe_fixes(q.db(), &files, &|| files.clone()).unwrap();
    let after = edited(q, &fixes.edits);
    assert_eq!(errors(&after), errors(q.files), "in {after:#?}");

    let mut said = Vec::new();
    for ((name, old), (_, new)) in q.files.iter().zip(&after).filter(|(old, new)| old != new) {
        assert!(!is_formatted(q, old) || is_formatted(q, new), "unformatted:\n{new}");
        said.push(format!("{name}:"));
        said.extend(new.lines().map(|line| format!("| {line}")));
    }
    let folder = lay_out(&after);
    let (db, files) = (folder.db(), sources(&folder));
    assert_eq!(ide::safe_fixes(db, &files, &|| files.clone()).unwrap().extent.count, 0);
    for &file in &files {
        let hints = [ide::diagnostics(db, file), &ide::project_hints(db, file)].concat();
        let hints = hints.into_iter().filter(|hint| !hint.is_error());
        said.extend(hints.map(|hint| format!("left: {}", hint.message)));
    }
    lines(said)
}
