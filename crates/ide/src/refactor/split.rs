//! Takes a value apart by its type: a variable into a match, or a pattern into one for each
//! constructor. Each new branch starts as a copy of the old code, so the program means what it did.

use hir::forms::{Branches, Matching, Template};
use hir::{
    Con, Definition, Expr, ExprId, Ident, IdentId, Meaning, Pat, PatId, ProblemKind, Role, TextEdit,
};
use infer::{Table, Ty};
use syntax::TextRange;

use super::build;
use super::names::Names;
use super::nesting::Nesting;
use super::piece::{Piece, Place, Substitution, Tightness};
use super::source::Source;
use crate::actions::{ActionKind, Interest, Offer, Request};
use crate::definitions::instance;
use crate::fields::label_at;
use crate::rehearsal::{Rehearsal, Step};
use crate::speller::Speller;
use crate::view::{View, line_before};

const MOST_LINES: usize = 2_000;

/// One way in which a value of some type can be built.
struct Case {
    pattern: Piece,
    /// The pattern's variables.
    fields: Vec<Piece>,
}

struct Cases {
    all: Vec<Case>,
    type_name: String,
    imports: Vec<TextEdit>,
}

pub(super) fn offers<'db>(nesting: &Nesting<'_, 'db>, request: Request) -> Vec<Offer<'db>> {
    let Some(matching) = nesting.forms.matching.filter(|_| request.interest != Interest::Passing)
    else {
        return Vec::new();
    };
    let pattern = match matching {
        Matching::Branches(branches) => pattern_offer(nesting, request.range, branches),
        Matching::Eliminator => None,
    };
    pattern.into_iter().chain(variable_offer(nesting, request.range, matching)).collect()
}

fn cases_of(view: &View<'_>, pattern: PatId) -> Option<Cases> {
    view.with_types(|inference, _| {
        let ty = inference.pattern_type(view.id, pattern);
        cases(view, &mut inference.table, ty)
    })
}

fn cases(view: &View<'_>, table: &mut Table<'_>, ty: Ty) -> Option<Cases> {
    let (con, speller) = (table.constructor_of(ty)?, Speller::new(view));
    let (names, arguments) = (Names::inside(view), table.constructor_arguments(ty));
    let case = |pattern| Case { pattern, fields: Vec::new() };
    let notation = view.language.notation();
    let all = match con {
        Con::Bool => {
            notation.values.booleans.iter().rev().map(|it| case(Piece::atom(it))).collect()
        }
        Con::List => {
            let mut names = names;
            let cons = Piece::atom(format!("{} :: {}", names.value("first"), names.value("rest")));
            vec![case(Piece::atom("[]")), case(cons.held(Tightness::Operation(None)))]
        }
        Con::Tuple => {
            let (mut names, brackets) = (names, view.language.editing().idioms().tuple);
            let parts = arguments.iter().map(|&part| Piece::atom(names.after_type(table, part)));
            vec![case(Piece::join(parts, brackets.1).between(brackets.0, brackets.2))]
        }
        Con::Declared(_) | Con::Opaque(_) => {
            let owner = analysis::declaration_of(view.db, view.id.file, con)?;
            let constructors = (0..).zip(&analysis::type_info(view.db, owner).constructors);
            let cases = constructors.map(|(at, &(name, arity))| {
                let definition = Definition::Constructor(owner, at);
                let like = Ident { name, qualifier: None, role: Role::Constructor };
                let spelling = speller.name(definition, like)?;
                let constructor = instance(table, definition);
                let (field_types, result) = table.split_function(constructor, arity);
                let variables = table.constructor_arguments(result);
                let mut names = names.clone();
                let fields = field_types.into_iter().map(|field| {
                    let given =
                        variables.iter().position(|&it| table.find(it) == table.find(field));
                    Piece::atom(names.after_type(table, given.map_or(field, |at| arguments[at])))
                });
                let fields: Vec<Piece> = fields.collect();
                Some(Case { pattern: Piece::call(Piece::atom(spelling), fields.clone()), fields })
            });
            cases.collect::<Option<_>>()?
        }
        _ => Vec::new(),
    };
    let type_name = notation.types.name(con).to_owned();
    (!all.is_empty()).then(|| Cases { all, type_name, imports: speller.imports() })
}

fn branch(branches: Branches, pattern: &Piece, body: Piece) -> Piece {
    Piece::fill(branches.branch, &[("pattern", pattern), ("body", &body)])
}

fn is_short_enough(view: &View<'_>, copied: TextRange, cases: &Cases) -> bool {
    view.text[copied].lines().count() * cases.all.len() <= MOST_LINES
}

/// At a use the match goes around the nearest block, and at the binder around all of its scope.
fn variable_offer<'db>(
    nesting: &Nesting<'_, 'db>,
    range: TextRange,
    matching: Matching,
) -> Option<Offer<'db>> {
    let view = nesting.view;
    let ident =
        view.ident_at(range.start()).filter(|&it| view.spelling(it).contains_range(range))?;
    let Meaning::Local(binder) = view.resolved.meaning(ident) else { return None };
    let (pattern, _) =
        view.body.pats.iter().find(
            |(_, it)| matches!(**it, Pat::Bind(name) | Pat::As { name, .. } if name == binder),
        )?;
    let block = match view.expr_of(ident) {
        Some(used) if is_subject(nesting, used) => return None,
        Some(used) => nesting.block_of(used),
        None => scope_of(view, binder)?,
    };
    let block = if let Expr::Annotated { expr, .. } = view.body[block] { expr } else { block };
    let cases =
        cases_of(view, pattern).filter(|it| is_short_enough(view, view.map.expr(block), it))?;
    let (db, id, name) = (view.db, view.id, view.body[binder].name);
    let title = format!("Split `{name}` into its cases");
    Some(Offer::new(title, ActionKind::Rewrite, move |rehearsal| {
        let (view, source) = (View::of(db, id), Source::of(db, id.file));
        let nesting = Nesting::of(&view);
        let wrap = |body| match matching {
            Matching::Branches(branches) => by_branches(&nesting, branches, &cases, name, body),
            Matching::Eliminator => by_eliminator(&nesting, &cases, name, body),
        };
        let edit = build::around_block(&nesting, &source, block, &[], wrap);
        rehearsal.edit(id.file, [cases.imports.clone(), vec![edit]].concat());
        Ok(())
    }))
}

fn is_subject(nesting: &Nesting<'_, '_>, used: ExprId) -> bool {
    let parent = nesting.parent(used).map(|parent| &nesting.view.body[parent]);
    matches!(parent, Some(Expr::Match { subject, .. }) if *subject == used)
}

/// The body of the function, the branch or the `let` that binds the variable.
fn scope_of(view: &View<'_>, binder: IdentId) -> Option<ExprId> {
    let binds = |pattern: PatId| view.map.pat(pattern).contains_range(view.map.ident(binder));
    view.body.exprs.iter().find_map(|(id, expr)| match expr {
        Expr::Match { arms, .. } => arms.iter().find(|arm| binds(arm.pattern)).map(|arm| arm.body),
        Expr::Lambda { body, .. } | Expr::Let { body, .. } => {
            view.body.patterns_of(id).into_iter().any(binds).then_some(*body)
        }
        _ => None,
    })
}

fn by_branches(
    nesting: &Nesting<'_, '_>,
    branches: Branches,
    cases: &Cases,
    subject: hir::Name,
    body: Piece,
) -> Piece {
    let body = body.fitted(if nesting.forms.indentation_ends_forms {
        Place::Free
    } else {
        Place::Followed
    });
    let all = cases
        .all
        .iter()
        .map(|it| branch(branches, &it.pattern, body.clone()).between(branches.bullet, ""));
    let parts =
        [("subject", &Piece::atom(subject)), ("branches", &Piece::join(all, branches.between))];
    Piece::fill(Template::always(branches.whole), &parts)
}

fn by_eliminator(
    nesting: &Nesting<'_, '_>,
    cases: &Cases,
    subject: hir::Name,
    body: Piece,
) -> Piece {
    let (open, close) = nesting.view.language.notation().values.eliminator;
    let eliminator = Piece::atom(format!("{open}{}{close}", cases.type_name));
    let branches =
        cases.all.iter().map(|it| build::lambda(nesting.forms, it.fields.clone(), body.clone()));
    Piece::call(eliminator, [Piece::atom(subject)].into_iter().chain(branches))
}

/// For a variable or a wildcard in the pattern of a branch.
fn pattern_offer<'db>(
    nesting: &Nesting<'_, 'db>,
    range: TextRange,
    branches: Branches,
) -> Option<Offer<'db>> {
    let view = nesting.view;
    let pattern = view.pattern_around(range)?;
    let kept_name = match view.body[pattern] {
        Pat::Wildcard => None,
        Pat::Bind(binder) if label_at(view, view.map.ident(binder)).is_some() => return None,
        Pat::Bind(binder) if nesting.uses_of(binder).is_empty() => None,
        Pat::Bind(binder) => Some(format!(" {} {}", branches.naming?, view.body[binder])),
        _ => return None,
    };
    let arms = view
        .body
        .exprs
        .values()
        .flat_map(|expr| if let Expr::Match { arms, .. } = expr { &**arms } else { &[] });
    let arm = *arms
        .into_iter()
        .find(|arm| view.map.pat(arm.pattern).contains_range(view.map.pat(pattern)))?;
    let cases =
        cases_of(view, pattern).filter(|it| is_short_enough(view, view.map.expr(arm.body), it))?;
    let title =
        format!("Split the pattern `{}` into its constructors", &view.text[view.map.pat(pattern)]);
    let (db, id) = (view.db, view.id);
    Some(Offer::new(title, ActionKind::Rewrite, move |rehearsal| {
        let view = View::of(db, id);
        let patterns = cases.all.iter().map(|case| match &kept_name {
            Some(name) => {
                case.pattern.clone().fitted(Place::Argument).between("", name).held(Tightness::Open)
            }
            None => case.pattern.clone(),
        });
        let place = place_of(&view, pattern);
        let copies = Copies { view: &view, arm, pattern, branches };
        copies.write(rehearsal, patterns.map(|it| it.fitted(place)).collect())?;
        rehearsal.edit(id.file, cases.imports.clone());
        Ok(())
    }))
}

fn place_of(view: &View<'_>, pattern: PatId) -> Place {
    let is_tight = |outer: &Pat| match outer {
        Pat::Constructor { arguments, .. } => arguments.contains(&pattern),
        Pat::List { items, tail: Some(tail) } => items.contains(&pattern) || *tail == pattern,
        Pat::As { pattern: inner, .. } | Pat::Annotated { pattern: inner, .. } => *inner == pattern,
        _ => false,
    };
    if view.body.pats.values().any(is_tight) { Place::Argument } else { Place::Free }
}

/// A branch that is to be repeated, with other patterns in the place of one of its parts.
struct Copies<'c, 'db> {
    view: &'c View<'db>,
    arm: hir::Arm,
    pattern: PatId,
    branches: Branches,
}

impl Copies<'_, '_> {
    /// The checker says which copies the earlier branches cover already, and those are left out.
    fn write(&self, rehearsal: &mut Rehearsal<'_>, mut patterns: Vec<Piece>) -> Step {
        let (file, source) = (self.view.id.file, Source::of(self.view.db, self.view.id.file));
        let whole = self.edit(&source, &patterns);
        let (start, position) = (whole.range.start(), self.view.position);
        let redundant = rehearsal.supposing(file, vec![whole], |db| {
            redundant_from(&View::nth(db, file, position), start)
        });
        let mut redundant = redundant.into_iter();
        patterns.retain(|_| redundant.next() != Some(true));
        if patterns.is_empty() {
            return Err("the other branches cover every constructor".to_owned());
        }
        rehearsal.edit(file, vec![self.edit(&source, &patterns)]);
        Ok(())
    }

    fn edit(&self, source: &Source<'_>, patterns: &[Piece]) -> TextEdit {
        let (view, nesting) = (self.view, Nesting::of(self.view));
        let (head, body) = (
            source.with_parentheses(view.map.pat(self.arm.pattern)),
            view.map.outer(self.arm.body),
        );
        let mut changes = Vec::new();
        if !nesting.forms.indentation_ends_forms && body == view.map.expr(self.arm.body) {
            let piece = nesting.piece(source, self.arm.body, &[]).fitted(Place::Followed);
            changes.push(Substitution { range: body, piece });
        }
        let whole = head.cover_offset(source.comments.end_of(body));
        let column = line_before(view.text, whole.start()).chars().count();
        let Branches { bullet, between, .. } = self.branches;
        let separator =
            format!("{between}{}{bullet}", " ".repeat(column.saturating_sub(bullet.len())));
        let copies = patterns.iter().map(|pattern| {
            let own = Substitution { range: view.map.pat(self.pattern), piece: pattern.clone() };
            source.piece(whole, &[&changes[..], &[own]].concat()).at(view.text, whole).text
        });
        TextEdit::replace(whole, copies.collect::<Vec<_>>().join(&separator))
    }
}

/// For each branch of a match, from the one at `start` on: whether nothing can reach it.
fn redundant_from(view: &View<'_>, start: syntax::TextSize) -> Vec<bool> {
    let problems = analysis::problems(view.db, view.id.file);
    let own = problems
        .iter()
        .filter(|(item, it)| *item == view.id && it.kind == ProblemKind::RedundantBranch);
    let redundant: Vec<TextRange> = own.map(|(_, problem)| view.site(problem.site)).collect();
    let matches = view.body.exprs.iter().filter(|(id, _)| view.map.expr(*id).contains(start));
    let matches =
        matches.filter_map(
            |(id, it)| if let Expr::Match { arms, .. } = it { Some((id, arms)) } else { None },
        );
    let Some((_, arms)) = matches.min_by_key(|(id, _)| view.map.expr(*id).len()) else {
        return Vec::new();
    };
    let patterns =
        arms.iter().map(|arm| view.map.pat(arm.pattern)).filter(|it| it.start() >= start);
    patterns.map(|pattern| redundant.contains(&pattern)).collect()
}
