//! Diagnostics in LSP's form, to be pushed or pulled.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use hir::{Category, FileId};
use ide::{FileRange, SharedFiles};
use project::ProjectProblem;
use rustc_hash::{FxBuildHasher, FxHashMap};
use tower_lsp::lsp_types::*;

use crate::context::Context;
use crate::uri::path_of;

pub(crate) struct Report {
    pub items: Vec<Diagnostic>,
    /// Equal for equal reports on one version of a document.
    pub digest: u64,
}

impl Report {
    fn new(
        context: &Context,
        file: FileId,
        diagnostics: impl Iterator<Item = ide::Diagnostic>,
    ) -> Report {
        let mut items: Vec<Diagnostic> =
            diagnostics.map(|diagnostic| converted(context, diagnostic)).collect();
        items.extend(crate::testing::diagnostics(context, file));
        let version = context.document(file).map(|open| (open.version, &open.aliases));
        let text = if items.is_empty() {
            String::new()
        } else {
            serde_json::to_string(&items).unwrap_or_default()
        };
        Report { digest: FxBuildHasher.hash_one((version, text)), items }
    }
}

fn of_manifest(problem: ProjectProblem) -> ide::Diagnostic {
    let ProjectProblem { file, range, fault, .. } = problem;
    ide::Diagnostic {
        place: FileRange { file, range },
        code: fault.code(),
        category: Category::Project,
        message: fault.to_string(),
        related: Vec::new(),
    }
}

/// Only an open file has hints, and hears of what is wrong with its project.
pub(crate) fn report(context: &Context, file: FileId, shared: &SharedFiles) -> Report {
    let is_open = context.is_open(file);
    let of_project = is_open
        .then(|| context.snapshot.manifest_problem(file))
        .flatten()
        .map(of_manifest)
        .map(|problem| {
            let related = vec![ide::Related { place: problem.place, message: "here".to_owned() }];
            ide::Diagnostic {
                place: FileRange { file, range: analysis::line_index(context.db(), file).line(0) },
                related,
                ..problem
            }
        });
    let own: Vec<&ide::Diagnostic> = if is_open {
        ide::diagnostics(context.db(), file).iter().collect()
    } else {
        ide::errors(context.db(), file).collect()
    };
    let mut further = shared.further_errors(context.db(), file);
    if is_open && can_afford_project_hints(context, file) {
        further.extend(ide::project_hints(context.db(), file));
    }
    Report::new(
        context,
        file,
        of_project.into_iter().chain(own.into_iter().cloned()).chain(further),
    )
}

/// The first such hint reads the whole project. In a large one, a file's first errors do not wait.
fn can_afford_project_hints(context: &Context, file: FileId) -> bool {
    const FEW_MODULES: usize = 30;
    context.session.has_read_all.load(Ordering::Relaxed)
        || ide::modules_around(context.db(), file) <= FEW_MODULES
}

/// The problems of the manifests that `files` are under, or else their hints.
pub(crate) fn manifest_reports(context: &Context, files: &[FileId]) -> BTreeMap<FileId, Report> {
    // The files of one folder have the same manifests.
    let mut folders = rustc_hash::FxHashSet::default();
    let samples = files.iter().filter(|&&file| {
        context.db().check_cancelled();
        let folder =
            context.snapshot.real_path(file).and_then(|path| Some(path.parent()?.to_owned()));
        folders
            .insert((folder, context.snapshot.language(file).map(|language| language.about().id)))
    });
    let problems: BTreeMap<FileId, ProjectProblem> = samples
        .filter_map(|&file| context.snapshot.manifest_problem(file))
        .map(|p| (p.file, p))
        .collect();
    let errors = problems.into_iter().map(|(file, problem)| (file, vec![of_manifest(problem)]));
    let hints = context.projects_of(files).into_iter().filter_map(|project| {
        let hints = ide::dependency_hints(context.db(), project);
        Some((hints.first()?.place.file, hints))
    });
    hints
        .chain(errors)
        .map(|(file, all)| (file, Report::new(context, file, all.into_iter())))
        .collect()
}

fn converted(context: &Context, diagnostic: ide::Diagnostic) -> Diagnostic {
    let is_error = diagnostic.is_error();
    let mut message = diagnostic.message;
    let mut related = Vec::new();
    for note in diagnostic.related {
        let Some(location) = context.location(note.place) else { continue };
        if context.client().has("/textDocument/publishDiagnostics/relatedInformation")
            || context.client().has("/textDocument/diagnostic")
        {
            related.push(DiagnosticRelatedInformation { location, message: note.message });
        } else if note.place.file == diagnostic.place.file {
            message += &format!("\nline {}: {}", location.range.start.line + 1, note.message);
        }
    }
    let has_tags =
        context.client().lists("/textDocument/publishDiagnostics/tagSupport/valueSet", 1);
    Diagnostic {
        range: context.range(diagnostic.place.file, diagnostic.place.range),
        severity: Some(if is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::HINT }),
        code: Some(NumberOrString::String(diagnostic.code.as_str().to_owned())),
        source: Some("hindsight".to_owned()),
        message,
        related_information: (!related.is_empty()).then_some(related),
        tags: (!is_error && has_tags).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}

fn full(report: Report) -> FullDocumentDiagnosticReport {
    FullDocumentDiagnosticReport { result_id: Some(report.digest.to_string()), items: report.items }
}

pub(crate) fn of_document(
    context: &Context,
    file: Option<FileId>,
    known: Option<&str>,
) -> DocumentDiagnosticReportResult {
    let (snapshot, shared) = (&context.snapshot, context.session.roots.shared);
    let is_taken = |path: PathBuf| {
        snapshot.chosen_language(&path, shared).is_some() || snapshot.is_setting(&path)
    };
    let is_there = |&file: &FileId| {
        context.is_open(file)
            || (snapshot.exists(file) && snapshot.path(file).is_some_and(is_taken))
    };
    let found = file.filter(is_there).and_then(|file| match context.snapshot.language(file) {
        Some(_) => {
            // Only a shared file has to wait for the whole workspace to be read.
            let importers = if snapshot.is_shared(file) { context.all_files() } else { Vec::new() };
            Some(report(context, file, &SharedFiles::imported_by(context.db(), &importers)))
        }
        None => manifest_reports(context, &context.all_files()).remove(&file),
    });
    let report = found.map(full).unwrap_or_default();
    DocumentDiagnosticReportResult::Report(
        match report.result_id.clone().filter(|id| Some(id.as_str()) == known) {
            Some(result_id) => {
                DocumentDiagnosticReport::Unchanged(RelatedUnchangedDocumentDiagnosticReport {
                    related_documents: None,
                    unchanged_document_diagnostic_report: UnchangedDocumentDiagnosticReport {
                        result_id,
                    },
                })
            }
            None => DocumentDiagnosticReport::Full(RelatedFullDocumentDiagnosticReport {
                related_documents: None,
                full_document_diagnostic_report: report,
            }),
        },
    )
}

/// The files that are not open. The client asks for each of the others by itself.
pub(crate) fn of_workspace(
    context: &Context,
    known: &[PreviousResultId],
) -> WorkspaceDiagnosticReportResult {
    let file_of = |uri| Some(context.snapshot.file(&path_of(uri)?));
    let mut known: FxHashMap<FileId, &PreviousResultId> =
        known.iter().filter_map(|known| Some((file_of(&known.uri)?, known))).collect();
    let is_closed = |file: &FileId| !context.is_open(*file);
    let files = context.all_files();
    let shared = SharedFiles::imported_by(context.db(), &files);
    let reports = files
        .iter()
        .copied()
        .filter(is_closed)
        .map(|file| (file, report(context, file, &shared)))
        .chain(manifest_reports(context, &files));
    let full_report = |uri, report| {
        WorkspaceDocumentDiagnosticReport::Full(WorkspaceFullDocumentDiagnosticReport {
            uri,
            version: None,
            full_document_diagnostic_report: report,
        })
    };
    let mut items = Vec::new();
    for (file, report) in reports {
        items.extend(match known.remove(&file) {
            Some(known) if known.value == report.digest.to_string() => {
                Some(WorkspaceDocumentDiagnosticReport::Unchanged(
                    WorkspaceUnchangedDocumentDiagnosticReport {
                        uri: known.uri.clone(),
                        version: None,
                        unchanged_document_diagnostic_report: UnchangedDocumentDiagnosticReport {
                            result_id: known.value.clone(),
                        },
                    },
                ))
            }
            None if report.items.is_empty() => None,
            _ => context.uri(file).map(|uri| full_report(uri, full(report))),
        });
    }
    let gone = known.into_iter().filter(|(file, _)| is_closed(file));
    items.extend(
        gone.map(|(_, known)| {
            full_report(known.uri.clone(), FullDocumentDiagnosticReport::default())
        }),
    );
    WorkspaceDiagnosticReportResult::Report(WorkspaceDiagnosticReport { items })
}
