//! Missing and redundant branches.
//!
//! The patterns of a match form a matrix. Splitting it by the constructors in its first column,
//! again and again, visits every kind of value once: a row that some kind reaches first is
//! useful, and a kind that reaches no row is missing.

use hir::{
    Body, Code, Definition, Expr, ExprId, Literal, Name, Pat, PatId, Problem, Remedy, Resolved,
    Site, listed,
};
use rustc_hash::FxHashMap;
use syntax::with_stack;

use crate::Environment;

/// How many cells the matrices of one match may have, beyond a share for each pattern.
const BUDGET: usize = 2_000_000;
const MOST_WITNESSES: usize = 500;

/// A pattern, or what is left of a list pattern after its first items.
#[derive(Clone, Copy)]
enum Cell {
    Anything,
    Pattern(PatId),
    ListFrom(PatId, usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Head<'b> {
    Constructor(Definition),
    Literal(&'b Literal),
    Nil,
    Cons,
    Tuple(usize),
    /// The record pattern whose fields the columns are.
    Record(PatId),
}

struct Row {
    /// The first column is last.
    cells: Vec<Cell>,
    arm: usize,
    /// How many cells are more than a wildcard.
    tests: usize,
}

/// A kind of value, in prefix order and backwards. `None` is any value.
type Witness<'b> = Vec<Option<Head<'b>>>;

struct Exploded;

struct Matrix<'b> {
    env: &'b dyn Environment,
    item: &'b Resolved,
    body: &'b Body,
    is_guarded: Vec<bool>,
    is_useful: Vec<bool>,
    budget: usize,
}

pub(crate) fn check(env: &dyn Environment, item: &Resolved) -> Vec<Problem> {
    let body = item.body();
    let mut problems = Vec::new();
    let parameters = body.exprs.values().flat_map(|expr| match expr {
        Expr::Lambda { parameters, .. } => &**parameters,
        _ => &[],
    });
    for &pattern in parameters.chain(body.bindings.values().map(|binding| &binding.pattern)) {
        if !matches!(body[pattern], Pat::Bind(_) | Pat::Wildcard) {
            problems.extend(report(env, item, &[(pattern, false)], Site::Pat(pattern)));
        }
    }
    for (id, _) in body.exprs.iter().filter(|(_, expr)| matches!(expr, Expr::Match { .. })) {
        problems.extend(report(env, item, &arms(body, id), Site::Head(id)));
    }
    problems
}

/// The patterns that would complete a match.
pub fn missing_patterns(env: &dyn Environment, item: &Resolved, expr: ExprId) -> Vec<String> {
    analyse(env, item, &arms(item.body(), expr)).map_or(Vec::new(), |(missing, _)| missing)
}

fn arms(body: &Body, expr: ExprId) -> Vec<(PatId, bool)> {
    let Expr::Match { arms, .. } = &body[expr] else { return Vec::new() };
    arms.iter().map(|arm| (arm.pattern, arm.guard.is_some())).collect()
}

fn report(
    env: &dyn Environment,
    item: &Resolved,
    arms: &[(PatId, bool)],
    site: Site,
) -> Vec<Problem> {
    let Ok((missing, is_useful)) = analyse(env, item, arms) else {
        let message = "these patterns combine in too many ways to check; split the match in two";
        return vec![Problem::new(Code::PatternsTooComplex, site, message)];
    };
    let redundant =
        arms.iter().zip(is_useful).filter(|(_, is_useful)| !is_useful).map(|(arm, _)| {
            let message = "this branch is never reached: those above it match all that it does";
            Problem::new(Code::RedundantPattern, Site::Pat(arm.0), message)
        });
    let incomplete = (!missing.is_empty()).then(|| match site {
        Site::Head(expr) => {
            let problem = Problem::new(
                Code::MissingPatterns,
                site,
                format!("there is no branch for {}", listed(&missing)),
            );
            Problem { remedy: Some(Remedy::AddBranches(expr, missing)), ..problem }
        }
        _ => Problem::new(
            Code::MissingPatterns,
            site,
            format!("this pattern must match every value, but misses {}", listed(&missing)),
        ),
    });
    incomplete.into_iter().chain(redundant).collect()
}

/// The missing patterns, and whether each arm is useful.
fn analyse(
    env: &dyn Environment,
    item: &Resolved,
    arms: &[(PatId, bool)],
) -> Result<(Vec<String>, Vec<bool>), Exploded> {
    let mut matrix = Matrix {
        env,
        item,
        body: item.body(),
        is_guarded: arms.iter().map(|arm| arm.1).collect(),
        is_useful: vec![false; arms.len()],
        budget: BUDGET + 64 * item.body().pats.len(),
    };
    // A type that is being edited may have lost constructors.
    let is_unsound = |pattern: &Pat| match pattern {
        Pat::Constructor { name, .. } => {
            item.global(*name).is_none_or(|found| env.type_info(found.item()).is_broken)
        }
        _ => false,
    };
    let mut pending: Vec<PatId> = arms.iter().map(|arm| arm.0).collect();
    while let Some(pattern) = pending.pop() {
        if is_unsound(&item.body()[pattern]) {
            return Ok((Vec::new(), vec![true; arms.len()]));
        }
        pending.extend(item.body().subpatterns(pattern));
    }
    let empty = |arm| Row { cells: Vec::new(), arm, tests: 0 };
    let rows = arms
        .iter()
        .enumerate()
        .map(|(at, arm)| matrix.extended(empty(at), &[Cell::Pattern(arm.0)]))
        .collect();
    let witnesses = matrix.explore(rows, 1, true)?;
    let missing = witnesses
        .into_iter()
        .map(|mut witness| matrix.show(&mut witness, Context::Alone))
        .collect();
    Ok((missing, matrix.is_useful))
}

impl<'b> Matrix<'b> {
    /// The kinds of value that no row matches. With `wants_witnesses` off, only usefulness counts.
    fn explore(
        &mut self,
        mut rows: Vec<Row>,
        width: usize,
        wants_witnesses: bool,
    ) -> Result<Vec<Witness<'b>>, Exploded> {
        // A row that matches everything hides those below it.
        if let Some(last) = rows.iter().position(|row| row.tests == 0 && !self.is_guarded[row.arm])
        {
            rows.truncate(last + 1);
        }
        if rows.iter().all(|row| row.tests == 0) {
            rows.iter().for_each(|row| self.is_useful[row.arm] = true);
            let is_missing = wants_witnesses && rows.iter().all(|row| self.is_guarded[row.arm]);
            return Ok(if is_missing { vec![vec![None; width]] } else { Vec::new() });
        }
        if !wants_witnesses && rows.iter().all(|row| self.is_useful[row.arm]) {
            return Ok(Vec::new());
        }
        self.spend(rows.len())?;

        let (heads, mut branches, others) = self.split(rows, width)?;
        let absent = self.absent(&heads, if wants_witnesses { MOST_WITNESSES } else { 1 });
        let mut witnesses = Vec::new();
        // If the rows without a head leave nothing out, neither does any branch that has them.
        let mut wants_more = wants_witnesses;
        if !absent.is_empty() {
            // Values with an absent head go to those rows, and may be the only ones that do.
            let rest = with_stack(|| self.explore(others, width - 1, wants_witnesses))?;
            wants_more = !rest.is_empty();
            for (head, mut witness) in absent
                .iter()
                .flat_map(|&head| rest.iter().map(move |w| (head, w.clone())))
                .take(MOST_WITNESSES)
            {
                witness.extend(std::iter::repeat_n(None, head.map_or(0, |head| self.arity(head))));
                witness.push(head);
                witnesses.push(witness);
            }
        }
        let mut of_present = Vec::new();
        for (head, rows) in heads.into_iter().zip(branches.drain(..)) {
            let wanted = wants_more && witnesses.len() + of_present.len() < MOST_WITNESSES;
            for mut witness in
                with_stack(|| self.explore(rows, width - 1 + self.arity(head), wanted))?
            {
                witness.push(Some(head));
                of_present.push(witness);
            }
        }
        of_present.extend(witnesses);
        self.spend(of_present.len())?;
        Ok(of_present)
    }

    fn spend(&mut self, cost: usize) -> Result<(), Exploded> {
        self.budget = self.budget.checked_sub(cost).ok_or(Exploded)?;
        Ok(())
    }

    /// The heads in the first column, the rows that each may match, and the rows without a head.
    #[allow(clippy::type_complexity)]
    fn split(
        &mut self,
        rows: Vec<Row>,
        width: usize,
    ) -> Result<(Vec<Head<'b>>, Vec<Vec<Row>>, Vec<Row>), Exploded> {
        let (mut heads, mut place_of) = (Vec::new(), FxHashMap::default());
        for head in rows.iter().filter_map(|row| self.head(row.cells[width - 1])) {
            place_of.entry(head).or_insert_with(|| {
                heads.push(head);
                heads.len() - 1
            });
        }
        let mut branches: Vec<Vec<Row>> = heads.iter().map(|_| Vec::new()).collect();
        let mut others = Vec::new();
        for mut row in rows {
            let first = row.cells.pop().unwrap_or(Cell::Anything);
            let Some(head) = self.head(first) else {
                self.spend(heads.len() * (1 + width / 8))?;
                for (&head, branch) in heads.iter().zip(&mut branches) {
                    let copy = Row { cells: row.cells.clone(), ..row };
                    branch.push(self.extended(copy, &vec![Cell::Anything; self.arity(head)]));
                }
                others.push(row);
                continue;
            };
            row.tests -= 1;
            branches[place_of[&head]].push(self.extended(row, &self.fields(first)));
        }
        Ok((heads, branches, others))
    }

    fn extended(&self, mut row: Row, columns: &[Cell]) -> Row {
        row.tests += columns.iter().filter(|&&cell| self.head(cell).is_some()).count();
        row.cells.extend(columns.iter().rev());
        row
    }

    /// `cell` without the names and annotations around it.
    fn bare(&self, mut cell: Cell) -> Cell {
        loop {
            cell = match cell {
                Cell::Pattern(id) => match self.body[id] {
                    Pat::As { pattern, .. } | Pat::Annotated { pattern, .. } => {
                        Cell::Pattern(pattern)
                    }
                    Pat::List { .. } => Cell::ListFrom(id, 0),
                    _ => return cell,
                },
                Cell::ListFrom(id, from) => match &self.body[id] {
                    Pat::List { items, tail: Some(tail) } if from == items.len() => {
                        Cell::Pattern(*tail)
                    }
                    _ => return cell,
                },
                Cell::Anything => return cell,
            };
        }
    }

    fn head(&self, cell: Cell) -> Option<Head<'b>> {
        match self.bare(cell) {
            Cell::Anything => None,
            Cell::ListFrom(id, from) => match &self.body[id] {
                Pat::List { items, .. } if from < items.len() => Some(Head::Cons),
                _ => Some(Head::Nil),
            },
            Cell::Pattern(id) => match &self.body[id] {
                Pat::Constructor { name, .. } => self.item.global(*name).map(Head::Constructor),
                Pat::Literal(Literal::Unit) => None,
                Pat::Literal(literal) => Some(Head::Literal(literal)),
                Pat::Tuple(components) => Some(Head::Tuple(components.len())),
                // Labels differ from row to row, so a record that tests a field counts as a
                // literal does: it never exhausts its type.
                Pat::Record { fields, .. } => {
                    let tests = |field: &(_, PatId)| {
                        with_stack(|| self.head(Cell::Pattern(field.1))).is_some()
                    };
                    fields.iter().any(tests).then_some(Head::Record(id))
                }
                _ => None,
            },
        }
    }

    fn fields(&self, cell: Cell) -> Vec<Cell> {
        let mut fields = match self.bare(cell) {
            Cell::ListFrom(id, from) => match &self.body[id] {
                Pat::List { items, .. } if from < items.len() => {
                    vec![Cell::Pattern(items[from]), Cell::ListFrom(id, from + 1)]
                }
                _ => Vec::new(),
            },
            Cell::Pattern(id) => self.body.subpatterns(id).into_iter().map(Cell::Pattern).collect(),
            Cell::Anything => Vec::new(),
        };
        fields.resize(self.head(cell).map_or(0, |head| self.arity(head)), Cell::Anything);
        fields
    }

    fn constructor(&self, definition: Definition) -> Option<(Name, usize)> {
        let Definition::Constructor(item, position) = definition else { return None };
        self.env.type_info(item).constructors.get(position as usize).copied()
    }

    fn arity(&self, head: Head<'_>) -> usize {
        match head {
            Head::Constructor(definition) => {
                self.constructor(definition).map_or(0, |constructor| constructor.1)
            }
            Head::Literal(_) | Head::Nil | Head::Record(_) => 0,
            Head::Cons => 2,
            Head::Tuple(size) => size,
        }
    }

    /// The first heads of the type that are not among `heads`; `None` stands for endlessly many.
    fn absent(&self, heads: &[Head<'b>], most: usize) -> Vec<Option<Head<'b>>> {
        const BOOLEANS: [Head<'_>; 2] =
            [Head::Literal(&Literal::Bool(true)), Head::Literal(&Literal::Bool(false))];
        let all: Box<dyn Iterator<Item = Head<'b>>> = match heads.first() {
            Some(Head::Constructor(definition)) => {
                let item = definition.item();
                let count = self.env.type_info(item).constructors.len() as u32;
                Box::new((0..count).map(move |position| {
                    Head::Constructor(Definition::Constructor(item, position))
                }))
            }
            Some(Head::Nil | Head::Cons) => Box::new([Head::Nil, Head::Cons].into_iter()),
            Some(Head::Literal(Literal::Bool(_))) => Box::new(BOOLEANS.into_iter()),
            Some(Head::Tuple(_)) => return Vec::new(),
            Some(Head::Literal(_) | Head::Record(_)) | None => return vec![None],
        };
        let present: rustc_hash::FxHashSet<_> = heads.iter().collect();
        all.filter(|head| !present.contains(head)).take(most).map(Some).collect()
    }

    /// Takes one pattern off the end of `witness` and writes it.
    fn show(&self, witness: &mut Witness<'b>, context: Context) -> String {
        let Some(head) = witness.pop().flatten() else { return "_".to_owned() };
        let notation = self.env.language().notation();
        let mut part = |context| with_stack(|| self.show(witness, context));
        let (text, needs_brackets) = match head {
            Head::Nil => ("[]".to_owned(), false),
            Head::Cons => (
                format!("{} :: {}", part(Context::BeforeCons), part(Context::Alone)),
                context != Context::Alone,
            ),
            Head::Tuple(size) => {
                let brackets = notation.types.tuple;
                let components: Vec<_> = (0..size).map(|_| part(Context::Alone)).collect();
                (format!("{}{}{}", brackets.0, components.join(brackets.1), brackets.2), false)
            }
            Head::Constructor(definition) => {
                let (name, arity) = self.constructor(definition).unwrap_or((Name::new("_"), 0));
                let arguments = (0..arity).map(|_| format!(" {}", part(Context::Argument)));
                (
                    self.qualifier(definition) + &name + &arguments.collect::<String>(),
                    arity > 0 && context == Context::Argument,
                )
            }
            Head::Literal(literal) => (notation.values.literal(literal), false),
            Head::Record(_) => ("_".to_owned(), false),
        };
        if needs_brackets { format!("({text})") } else { text }
    }

    /// A missing constructor is written with the qualifier that its siblings have here.
    fn qualifier(&self, constructor: Definition) -> String {
        let is_sibling = |used: Definition| matches!(used, Definition::Constructor(item, _) if item == constructor.item());
        let sibling = self.item.uses().find(|&(_, used)| is_sibling(used));
        let qualifier = sibling.and_then(|(ident, _)| self.body[ident].qualifier);
        qualifier.map_or(String::new(), |qualifier| format!("{qualifier}."))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Context {
    Alone,
    BeforeCons,
    Argument,
}
