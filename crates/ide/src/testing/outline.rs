//! The tests that can be seen without running anything: those whose descriptions are written out.
//! A run finds the others.

use analysis::Db;
use hir::{Definition, Exposing, Expr, ExprId, FileId, ItemId, Literal, Namespace};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::{TextRange, with_stack};

use crate::lenses::is_test;
use crate::view::View;

/// A test, or a group of them.
#[derive(Clone, Debug, PartialEq)]
pub struct TestNode {
    pub name: String,
    /// Where its description is written, if that is in the file.
    pub range: Option<TextRange>,
}

/// A file's exposed tests, in the order in which it exposes them. The seeds depend on that order.
pub(super) fn roots(db: &dyn Db, file: FileId) -> Vec<Definition> {
    let (header, body) = analysis::lowered(db, file).header();
    let names: Vec<hir::Name> = match &header.exports {
        Exposing::All => analysis::item_ids(db, file).iter().map(|item| item.name).collect(),
        Exposing::Only(listed) => listed.iter().map(|exposed| body[exposed.name].name).collect(),
    };
    let (exports, mut seen) = (&analysis::exports(db, file).names, FxHashSet::default());
    let exposed = names.into_iter().filter_map(|name| exports.get(&Namespace::Value.key(name)));
    exposed
        .map(|it| it.definition)
        .filter(|it| seen.insert(*it) && is_test(db, it.item()))
        .collect()
}

/// The path to each test and each group, a group's before those inside it.
pub fn outline(db: &dyn Db, file: FileId) -> Vec<Vec<TestNode>> {
    let Some(framework) = eval::testing::framework(analysis::file_info(db, file).language) else {
        return Vec::new();
    };
    let makers = framework
        .makers()
        .iter()
        .filter_map(|maker| Some((super::find(db, file, maker.function)?, maker.description)));
    let mut walk = Walk {
        db,
        makers: makers.collect(),
        open: Vec::new(),
        path: Vec::new(),
        found: Vec::new(),
    };
    if !walk.makers.is_empty() {
        roots(db, file).into_iter().for_each(|root| walk.definition(root.item()));
    }
    walk.found
}

struct Walk<'db> {
    db: &'db dyn Db,
    /// The functions that make a test or a group, and which of their arguments describes it.
    makers: FxHashMap<Definition, usize>,
    /// The definitions that are being walked.
    open: Vec<ItemId>,
    path: Vec<TestNode>,
    found: Vec<Vec<TestNode>>,
}

impl Walk<'_> {
    fn definition(&mut self, item: ItemId) {
        // Definitions that each use the next twice describe exponentially many tests.
        const MOST_NODES: usize = 50_000;
        if self.open.contains(&item) || self.found.len() > MOST_NODES {
            return;
        }
        let view = View::of(self.db, item);
        if let Some(binding) = view.root_binding() {
            self.open.push(item);
            self.expr(&view, view.body[binding].value);
            self.open.pop();
        }
    }

    fn expr(&mut self, view: &View<'_>, expr: ExprId) {
        let depth = self.path.len();
        let parts = match &view.body[expr] {
            Expr::Name(name) => {
                let own = view.resolved.global(*name).filter(|it| it.item().file == view.id.file);
                let is_value = |it: &Definition| matches!(it, Definition::Value(..));
                if let Some(used) = own.filter(|it| is_value(it) && is_test(self.db, it.item())) {
                    with_stack(|| self.definition(used.item()));
                }
                return;
            }
            // Tests that are built inside a function or a local definition cannot be placed from
            // here. Only a run finds them.
            Expr::Lambda { .. } => return,
            Expr::Let { body, .. } => vec![*body],
            _ => view.body.children(expr),
        };
        // In `describe "a" <| tests`, the tests lie beside the call that has the description.
        let is_infix = matches!(view.body[expr], Expr::Apply { form: hir::Form::Infix, .. });
        let operands = parts.iter().copied().filter(|_| is_infix);
        let described = [expr].into_iter().chain(operands).find_map(|call| {
            let description = self.description(view, call)?;
            (call == expr || self.lacks_its_tests(view, call)).then_some((call, description))
        });
        if let Some((_, description)) = described {
            let Expr::Literal(Literal::String(name)) = &view.body[description] else { return };
            let range = Some(view.map.expr(description));
            self.path.push(TestNode { name: name.trim().to_owned(), range });
            self.found.push(self.path.clone());
        }
        for part in parts.into_iter().filter(|&part| described.is_none_or(|it| it.0 != part)) {
            with_stack(|| self.expr(view, part));
        }
        self.path.truncate(depth);
    }

    fn description(&self, view: &View<'_>, call: ExprId) -> Option<ExprId> {
        let Expr::Apply { function, arguments, .. } = &view.body[call] else { return None };
        let Expr::Name(name) = view.body[*function] else { return None };
        arguments.get(*self.makers.get(&view.resolved.global(name)?)?).copied()
    }

    fn lacks_its_tests(&self, view: &View<'_>, call: ExprId) -> bool {
        view.body.children(call).last().copied() == self.description(view, call)
    }
}

/// Finds many places in one file, with one view of each item.
pub(super) struct Ranges<'db> {
    db: &'db dyn Db,
    file: FileId,
    views: FxHashMap<ItemId, View<'db>>,
}

impl<'db> Ranges<'db> {
    pub fn new(db: &'db dyn Db, file: FileId) -> Self {
        Ranges { db, file, views: FxHashMap::default() }
    }

    /// `None` for a place in another file, or one that an edit has taken away.
    pub fn of(&mut self, (item, expr): eval::Place) -> Option<TextRange> {
        if item.file != self.file {
            return None;
        }
        let view = self.views.entry(item).or_insert_with(|| View::of(self.db, item));
        (hir::index(expr) < view.body.exprs.len()).then(|| view.site(hir::Site::Head(expr)))
    }
}
