//! Editor features, each written once over resolved names and inferred types. Answers are plain
//! structs of byte offsets and strings.
//!
//! Internal to Hindsight: this crate has no stable API.

mod actions;
mod attempt;
mod calls;
mod compiled;
mod completion;
mod definitions;
mod diagnostics;
mod draft;
mod evaluate;
mod explain;
mod fields;
mod format;
mod habits;
mod harmless;
mod hints;
mod holes;
mod hover;
mod instances;
mod lenses;
mod lints;
mod navigation;
mod outdent;
mod outline;
mod refactor;
mod references;
mod rehearsal;
mod rename;
mod search;
mod semantic_tokens;
mod shared_files;
mod signature_help;
mod speller;
mod structure;
mod symbol;
mod target;
pub mod testing;
mod view;

use hir::FileId;
use syntax::TextRange;

pub use actions::imports::unknown_modules;
pub use actions::{Action, ActionKind, Interest, Offer, Request, actions, annotation_edits, fixes};
pub use calls::{Call, callable_at, incoming_calls, outgoing_calls};
pub use completion::{Clue, Completion, Completions, Evidence, NewImport, Weights, completions};
pub use definitions::{TypedName, definition_types};
pub use diagnostics::{Diagnostic, Related, diagnostics, errors, underline};
pub use evaluate::{Evaluated, NotEvaluated, Runner};
pub use explain::{
    BigStep, Derivation, Document, Ending, Explained, Latex, NamedView, STEP_VIEWS, StepOptions,
    StepView, SteppedTerm, Stepping, TYPE_VIEWS, big_step, derivation, explain_evaluation,
    stepping,
};
pub use format::{NotFormatted, format, format_items, in_form_of, small_edits, verify_formatted};
pub use hints::{HintKinds, InlayHint, inlay_hints};
pub use holes::{Filling, fillings};
pub use hover::{Home, Hover, TypeLink, hover, hover_range};
pub use infer::trace::System;
pub use lenses::{Lens, OutsideUse, lenses, outside_use};
pub use lints::{
    SafeFixes, dependency_hints, dependency_removals, manifest_of, modules_around, project_hints,
    safe_fixes, without_unused_dependencies,
};
pub use navigation::{Destination, definition, type_definition};
pub use outdent::outdent_edits;
pub use outline::{OutlineEntry, outline, search_symbols};
pub use refactor::is_movable;
pub use references::{Reference, references};
pub use rehearsal::{Outcome, Rehearsal};
pub use rename::{RenamedModule, Renaming, prepare_rename, rename, rename_module};
pub use search::{BadQuery, Fit, Found, SearchResults, search_by_type};
pub use semantic_tokens::{SemanticToken, semantic_tokens};
pub use shared_files::SharedFiles;
pub use signature_help::{SignatureHelp, signature_help};
pub use structure::{Fold, FoldKind, folds, selection_ranges};
pub use symbol::{Documentation, Kind, documentation};
pub use target::{Target, prevents_running};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileRange {
    pub file: FileId,
    pub range: TextRange,
}
