//! What a request works with, and the conversions between its offsets and LSP's positions.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::{Duration, Instant};

use analysis::Db;
use hir::FileId;
use ide::FileRange;
use project::Snapshot;
use syntax::{LineIndex, TextRange, TextSize, Unit};
use tower_lsp::lsp_types::{self as lsp, Location, Position, Range, Url};

use crate::abilities::Abilities;
use crate::session::{Document, Session};
use crate::uri::uri_of;

pub(crate) struct Context {
    pub snapshot: Snapshot,
    pub session: Arc<Session>,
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

    /// The open document of the file, whichever instance of it this is.
    pub fn document(&self, file: FileId) -> Option<&Document> {
        self.session.documents.get(&self.snapshot.identity(file))
    }

    pub fn is_open(&self, file: FileId) -> bool {
        self.document(file).is_some()
    }

    /// The open files that are in one of the languages.
    pub fn open_files(&self) -> Vec<FileId> {
        let mut open: Vec<FileId> = self.session.documents.values().map(|open| open.file).collect();
        open.retain(|&file| self.snapshot.language(file).is_some());
        open.sort();
        open
    }

    /// The workspace's files, unless patience runs out first. The wait ends with a cancellation
    /// like any query, so no change is held up by it.
    pub fn wait_for_scan(&self, patience: Option<Duration>) -> &[FileId] {
        let started = Instant::now();
        while patience.is_none_or(|patience| started.elapsed() < patience) {
            let files = self.session.roots.files.get();
            self.db().check_cancelled();
            match files {
                Some(files) => return files,
                None => std::thread::sleep(Duration::from_millis(1)),
            }
        }
        &[]
    }

    /// The open documents and the workspace's files that are in one of the languages.
    pub fn all_files(&self) -> Vec<FileId> {
        let closed = self.wait_for_scan(None).iter().copied().filter(|&file| !self.is_open(file));
        self.open_files().into_iter().chain(closed).collect()
    }

    /// The files that may mention what `file` does, in every project that has it.
    pub fn relatives(&self, file: FileId) -> Vec<FileId> {
        self.snapshot.relatives(file, &self.all_files())
    }

    /// The projects that these files belong to.
    pub fn projects_of(&self, files: &[FileId]) -> BTreeSet<FileId> {
        files.iter().filter_map(|&file| analysis::file_info(self.db(), file).project).collect()
    }

    /// Those of `files` that are the same file as `file`.
    pub fn instances(&self, file: FileId, files: &[FileId]) -> Vec<FileId> {
        let identity = self.snapshot.identity(file);
        files.iter().copied().filter(|&other| self.snapshot.identity(other) == identity).collect()
    }

    pub fn offset(&self, file: FileId, position: Position) -> TextSize {
        let position = syntax::Position { line: position.line, column: position.character };
        analysis::line_index(self.db(), file).offset(position, self.session.unit)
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
        match self.document(file) {
            Some(document) => Some(document.uri.clone()),
            None => uri_of(&self.snapshot.path_to_open(file)?),
        }
    }

    pub fn location(&self, place: FileRange) -> Option<Location> {
        Some(Location::new(self.uri(place.file)?, self.range(place.file, place.range)))
    }

    pub fn edit(&self, file: FileId, edit: hir::TextEdit) -> lsp::TextEdit {
        lsp::TextEdit::new(self.range(file, edit.range), edit.text)
    }

    /// An edit for the client. It carries versions if the client takes them, so that a stale edit
    /// can be refused.
    pub fn workspace_edit(
        &self,
        edits: Vec<(FileId, Vec<hir::TextEdit>)>,
        operations: Vec<lsp::ResourceOp>,
    ) -> lsp::WorkspaceEdit {
        let by_uri = self.edits_by_document(edits).into_iter();
        if operations.is_empty() && !self.client().has("/workspace/workspaceEdit/documentChanges") {
            return lsp::WorkspaceEdit::new(
                by_uri.map(|(uri, document)| (uri, document.edits)).collect(),
            );
        }
        let edits = by_uri.map(|(uri, DocumentEdits { version, edits })| {
            lsp::DocumentChangeOperation::Edit(lsp::TextDocumentEdit {
                text_document: lsp::OptionalVersionedTextDocumentIdentifier { uri, version },
                edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
            })
        });
        let operations = operations.into_iter().map(lsp::DocumentChangeOperation::Op);
        lsp::WorkspaceEdit {
            document_changes: Some(lsp::DocumentChanges::Operations(
                edits.chain(operations).collect(),
            )),
            ..Default::default()
        }
    }

    fn edits_by_document(
        &self,
        edits: Vec<(FileId, Vec<hir::TextEdit>)>,
    ) -> BTreeMap<Url, DocumentEdits> {
        let mut by_uri: BTreeMap<Url, DocumentEdits> = BTreeMap::new();
        for (file, edits) in edits {
            let Some(uri) = self.uri(file) else { continue };
            let document = by_uri.entry(uri).or_default();
            let was_met = !document.edits.is_empty();
            document.version = self.document(file).map(|open| open.version.number);
            document.edits.extend(edits.into_iter().map(|edit| self.edit(file, edit)));
            // A file that several projects share is met once for each.
            if was_met {
                document.edits.sort_by_key(|edit| edit.range.start);
                document.edits.dedup();
            }
        }
        by_uri
    }
}

#[derive(Default)]
struct DocumentEdits {
    version: Option<i32>,
    edits: Vec<lsp::TextEdit>,
}
