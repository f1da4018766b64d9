//! The code that is to be evaluated, explained or stepped, and the errors that stand in the way.

use analysis::{Db, FileKind};
use hir::{Definition, Expr, ExprId, FileId, ItemId, Meaning, Name, Resolved};
use rustc_hash::FxHashSet;
use syntax::TextRange;

use crate::definitions::WHOLE;
use crate::view::{View, trimmed};
use crate::{Diagnostic, FileRange};

/// An expression or a whole definition to evaluate, explain or step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target {
    pub(crate) item: ItemId,
    pub(crate) expr: Option<ExprId>,
}

impl Target {
    /// The expression that a selection holds; for a bare cursor, the definition that it is in.
    /// Of several items that a selection touches, the last is meant: it may use the others.
    pub fn at(db: &dyn Db, file: FileId, range: TextRange) -> Option<Target> {
        let range = trimmed(&analysis::source(db, file).text, range);
        let last = if range.is_empty() { None } else { View::within(db, file, range).last() };
        let view = last.unwrap_or_else(|| View::at(db, file, range.start()));
        let range = range.intersect(view.map.range)?;
        let value = view.body[view.root_binding()?].value;
        Some(Target {
            item: view.id,
            expr: view.expr_around(range).filter(|&expr| !range.is_empty() && expr != value),
        })
    }

    /// A file's last item, if it has a value.
    pub fn last_of(db: &dyn Db, file: FileId) -> Option<Target> {
        let item = *analysis::item_ids(db, file).last()?;
        analysis::resolved(db, item).item.as_value().map(|_| Target { item, expr: None })
    }

    /// A file's entry point, if it is a plain value rather than the start of an application.
    pub fn plain_entry_point(db: &dyn Db, file: FileId) -> Option<Target> {
        let name = analysis::file_info(db, file).language.rules().names.entry_point?;
        let item = *analysis::item_ids(db, file).iter().find(|id| id.name.as_str() == name)?;
        let is_plain = crate::diagnostics(db, file).iter().any(|it| is_tolerated(db, it));
        is_plain.then_some(Target { item, expr: None })
    }

    pub fn is_expression(self, db: &dyn Db) -> bool {
        analysis::resolved(db, self.item).item.is_expression()
    }

    /// An expression that is only a definition's name stands for that definition.
    pub fn or_definition(self, db: &dyn Db) -> Target {
        let item = analysis::resolved(db, self.item);
        let named = match item.body()[self.expr_in(item)] {
            Expr::Name(name) if self.is_expression(db) => item.global(name),
            _ => None,
        };
        let has_text = |item: ItemId| analysis::file_info(db, item.file).kind != FileKind::Builtins;
        match named {
            Some(Definition::Value(item, _)) if has_text(item) => Target { item, expr: None },
            _ => self,
        }
    }

    pub(crate) fn expr_in(self, item: &Resolved) -> ExprId {
        let value = item.item.as_value().map(|value| item.body()[value.binding].value);
        self.expr.or(value).expect("a target is in a definition of a value")
    }

    /// A local that the expression uses but that is bound outside it.
    pub(crate) fn free_local(self, db: &dyn Db) -> Option<Name> {
        let view = View::of(db, self.item);
        let (expr, range) = self.expr.map(|expr| (expr, view.map.expr(expr)))?;
        view.body.descendants(expr).find_map(|part| match view.body[part] {
            Expr::Name(name) if let Meaning::Local(binder) = view.resolved.meaning(name) => {
                (!range.contains_range(view.map.ident(binder))).then(|| view.body[name].name)
            }
            _ => None,
        })
    }

    /// The errors in it and in all that it uses.
    pub fn errors(self, db: &dyn Db) -> Vec<Diagnostic> {
        errors_reached(db, vec![self.item])
    }

    pub fn type_text(self, db: &dyn Db) -> String {
        let expr = self.expr_in(analysis::resolved(db, self.item));
        View::of(db, self.item).with_types(|inference, _| {
            let (ty, mut printer) = (
                inference.expr_type(self.item, expr),
                infer::Printer::new(inference.table.env()).canonical(),
            );
            printer.limit = WHOLE;
            printer.name_variables(&mut inference.table, [ty]);
            printer.print(&mut inference.table, ty)
        })
    }
}

fn is_tolerated(db: &dyn Db, diagnostic: &Diagnostic) -> bool {
    let language = analysis::file_info(db, diagnostic.place.file).language;
    language.rules().evaluation.tolerated.contains(&diagnostic.code)
}

/// Whether it is an error that keeps the code from being run.
pub fn prevents_running(db: &dyn Db, diagnostic: &Diagnostic) -> bool {
    diagnostic.is_error() && !is_tolerated(db, diagnostic)
}

/// The errors in `pending`, in all that those use, and in the headers of their files.
pub(crate) fn errors_reached(db: &dyn Db, mut pending: Vec<ItemId>) -> Vec<Diagnostic> {
    let (mut reached, mut files) = (FxHashSet::default(), std::collections::BTreeSet::new());
    while let Some(id) = pending.pop() {
        if crate::symbol::is_own(db, id.file) && reached.insert(id) {
            files.insert(id.file);
            pending.extend(analysis::resolved(db, id).uses().map(|(_, used)| used.item()));
            // A clash in a group is reported in only one of its members.
            pending.extend(analysis::group(db, id));
        }
    }
    let is_reached = |diagnostic: &&Diagnostic| {
        let FileRange { file, range } = diagnostic.place;
        let position = analysis::lowered(db, file).item_at(range.start());
        prevents_running(db, diagnostic)
            && (position == 0 || reached.contains(&analysis::item_ids(db, file)[position]))
    };
    files
        .into_iter()
        .flat_map(|file| crate::diagnostics(db, file))
        .filter(is_reached)
        .cloned()
        .collect()
}
