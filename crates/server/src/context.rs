//! What a request works with, and the conversions between its offsets and LSP's positions.

use std::sync::Arc;

use analysis::Db;
use hir::FileId;
use ide::FileRange;
use project::Snapshot;
use syntax::{LineIndex, TextRange, TextSize, Unit};
use tower_lsp::lsp_types::{self as lsp, Location, Position, Range, Url};

use crate::capabilities::Abilities;
use crate::state::Session;

pub(crate) struct Context {
    pub snapshot: Snapshot,
    pub session: Arc<Session>,
}

pub(crate) fn offset_in(lines: &LineIndex, position: Position, unit: Unit) -> TextSize {
    lines.offset(syntax::Position { line: position.line, column: position.character }, unit)
}

pub(crate) fn position_in(lines: &LineIndex, offset: TextSize, unit: Unit) -> Position {
    let position = lines.position(offset, unit);
    Position::new(position.line, position.column)
}

impl Context {
    pub fn db(&self) -> &dyn Db {
        self.snapshot.db()
    }

    pub fn client(&self) -> &Abilities {
        &self.session.client
    }

    /// The open documents and the workspace's files that are in one of the languages.
    pub fn all_files(&self) -> Vec<FileId> {
        let mut open: Vec<FileId> = self.session.documents.keys().copied().collect();
        open.sort();
        let scanned = self
            .session
            .roots
            .scan()
            .files
            .iter()
            .copied()
            .filter(|file| !self.session.documents.contains_key(file));
        open.retain(|&file| self.snapshot.language(file).is_some());
        open.into_iter().chain(scanned).collect()
    }

    /// The files that may mention what `file` does.
    pub fn relatives(&self, file: FileId) -> Vec<FileId> {
        self.snapshot.relatives(file, &self.all_files())
    }

    pub fn offset(&self, file: FileId, position: Position) -> TextSize {
        offset_in(analysis::line_index(self.db(), file), position, self.session.unit)
    }

    pub fn text_range(&self, file: FileId, range: Range) -> TextRange {
        let [start, end] = [range.start, range.end].map(|position| self.offset(file, position));
        TextRange::new(start.min(end), start.max(end))
    }

    pub fn position(&self, file: FileId, offset: TextSize) -> Position {
        position_in(analysis::line_index(self.db(), file), offset, self.session.unit)
    }

    pub fn range(&self, file: FileId, range: TextRange) -> Range {
        Range::new(self.position(file, range.start()), self.position(file, range.end()))
    }

    pub fn uri(&self, file: FileId) -> Option<Url> {
        let open = |file| Some(self.session.documents.get(&file)?.uri.clone());
        open(file).or_else(|| {
            let path = self.snapshot.path_to_open(file)?;
            self.snapshot
                .known_at(&path)
                .into_iter()
                .find_map(open)
                .or_else(|| Url::from_file_path(path).ok())
        })
    }

    pub fn location(&self, place: FileRange) -> Option<Location> {
        Some(Location::new(self.uri(place.file)?, self.range(place.file, place.range)))
    }

    pub fn edit(&self, file: FileId, edit: hir::TextEdit) -> lsp::TextEdit {
        lsp::TextEdit::new(self.range(file, edit.range), edit.text)
    }

    /// With versions where the client takes them, so that it can refuse a stale edit.
    pub fn workspace_edit(
        &self,
        edits: Vec<(FileId, Vec<hir::TextEdit>)>,
        moved: Option<lsp::RenameFile>,
    ) -> lsp::WorkspaceEdit {
        let mut by_uri: Vec<(Url, Option<i32>, Vec<lsp::TextEdit>)> = Vec::new();
        for (file, edits) in edits {
            let Some(uri) = self.uri(file) else { continue };
            let edits = edits.into_iter().map(|edit| self.edit(file, edit));
            // A file that two projects share is met once for each.
            match by_uri.iter_mut().find(|entry| entry.0 == uri) {
                Some((_, _, known)) => {
                    let new: Vec<_> = edits.filter(|edit| !known.contains(edit)).collect();
                    known.extend(new);
                }
                None => by_uri.push((
                    uri,
                    self.session.documents.get(&file).map(|document| document.version),
                    edits.collect(),
                )),
            }
        }
        by_uri.sort_by(|a, b| a.0.cmp(&b.0));
        if moved.is_none() && !self.client().has("/workspace/workspaceEdit/documentChanges") {
            return lsp::WorkspaceEdit::new(
                by_uri.into_iter().map(|(uri, _, edits)| (uri, edits)).collect(),
            );
        }
        let edits = by_uri.into_iter().map(|(uri, version, edits)| {
            lsp::DocumentChangeOperation::Edit(lsp::TextDocumentEdit {
                text_document: lsp::OptionalVersionedTextDocumentIdentifier { uri, version },
                edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
            })
        });
        let moved =
            moved.map(|moved| lsp::DocumentChangeOperation::Op(lsp::ResourceOp::Rename(moved)));
        lsp::WorkspaceEdit {
            document_changes: Some(lsp::DocumentChanges::Operations(edits.chain(moved).collect())),
            ..Default::default()
        }
    }
}
