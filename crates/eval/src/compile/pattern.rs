//! Patterns, as tests and jumps.
//!
//! A match switches on its subject's constructor, straight to the first arm that may fit. An arm
//! that then fails deeper down goes on to the next one for the same constructor. This is a simple
//! backtracking automaton, whose code is linear in the size of the match: see Augustsson, "Compiling
//! Pattern Matching", 1985.
//!
//! Binding a variable takes no instruction. It only names the field where the value already is.

use hir::{Arm, Definition, Expr, ExprId, Literal, Pat, PatId};
use runtime::{Head, Relation};
use syntax::with_stack;

use super::emitter::{Location, Mark};
use super::known::Known;
use super::{Compiler, Goal};
use crate::code::{Fault, Instruction, Operand};

/// Which case of its type a pattern asks for.
#[derive(Clone, Copy)]
struct Case {
    position: usize,
    /// How many cases the type has.
    among: usize,
}

struct Row {
    /// A pattern for each subject of the match, or none if the arm fits anything.
    patterns: Vec<PatId>,
    /// The constructor that the first pattern asks for, if any.
    case: Option<Case>,
    start: Mark,
}

impl Compiler<'_> {
    /// Matches values against patterns that must fit.
    pub(super) fn bind(
        &mut self,
        pairs: impl IntoIterator<Item = (PatId, Operand)>,
        place: Option<ExprId>,
        fault: Fault,
    ) {
        let (unfit, past) = (self.out.mark(), self.out.mark());
        pairs.into_iter().for_each(|(pattern, value)| self.pattern(pattern, value, unfit));
        if self.out.is_used(unfit) {
            self.out.jump(past);
            self.out.place(unfit);
            self.fail(place, fault);
            self.out.place(past);
        }
    }

    pub(super) fn matching(&mut self, whole: ExprId, subject: ExprId, arms: &[Arm], goal: Goal) {
        let body = self.body;
        // A tuple that is written only to be matched is never built.
        let takes_apart = |arm: &Arm| matches!(body[arm.pattern], Pat::Tuple(_) | Pat::Wildcard);
        let parts = match &body[subject] {
            Expr::Tuple(parts) if arms.iter().all(takes_apart) => Some(parts),
            _ => None,
        };
        let subjects = parts.map_or(std::slice::from_ref(&subject), |parts| parts);
        let subjects: Vec<Operand> = subjects.iter().map(|&part| self.value(part)).collect();
        let rows = arms.iter().map(|arm| {
            let patterns =
                if parts.is_some() { body.subpatterns(arm.pattern) } else { vec![arm.pattern] };
            let case = patterns.first().and_then(|&first| self.case(first));
            Row { patterns, case, start: self.out.mark() }
        });
        let rows: Vec<Row> = rows.collect();
        let (no_arm, end) = (self.out.mark(), self.out.mark());

        self.switch(subjects[0], &rows, no_arm);
        for (at, (row, arm)) in rows.iter().zip(arms).enumerate() {
            let (later, retry) = (&rows[at + 1..], self.out.mark());
            let unfit = match (row.case, later.first()) {
                (Some(case), _) => first_for(later, case.position, no_arm),
                (None, Some(Row { case: None, start, .. })) => *start,
                (None, _) => retry,
            };
            self.out.place(row.start);
            self.scoped(|this| this.arm(row, arm, &subjects, unfit, goal));
            if goal != Goal::Return {
                self.out.jump(end);
            }
            if self.out.is_used(retry) {
                self.out.place(retry);
                self.switch(subjects[0], later, no_arm);
            }
        }
        if self.out.is_used(no_arm) {
            self.out.place(no_arm);
            let subject = match parts {
                Some(_) => self.temporary(|this, it| this.build(Head::TUPLE, subjects.into(), it)),
                None => subjects[0],
            };
            let subject = self.out.in_register(subject);
            self.fail(Some(whole), Fault::NoArm(subject));
        }
        self.out.place(end);
    }

    /// Goes to the first row that may fit. The code after this must be that of `rows[0]`, if any.
    fn switch(&mut self, value: Operand, rows: &[Row], no_arm: Mark) {
        match rows.first().map(|row| row.case) {
            None => self.out.jump(no_arm),
            Some(None | Some(Case { among: 1, .. })) => {}
            Some(Some(Case { among, .. })) => {
                let starts = (0..among).map(|position| first_for(rows, position, no_arm));
                let targets = starts.map(|start| self.out.target(start)).collect();
                self.out.emit(Instruction::Switch { value, targets });
            }
        }
    }

    fn arm(&mut self, row: &Row, arm: &Arm, subjects: &[Operand], unfit: Mark, goal: Goal) {
        for (column, (&pattern, &subject)) in row.patterns.iter().zip(subjects).enumerate() {
            if column == 0 {
                self.inside_case(pattern, subject, unfit);
            } else {
                self.pattern(pattern, subject, unfit);
            }
        }
        if let Some(guard) = arm.guard {
            self.jump_if(guard, false, unfit);
        }
        self.expr(arm.body, goal);
    }

    fn case(&self, mut pattern: PatId) -> Option<Case> {
        while let Pat::As { pattern: inner, .. } | Pat::Annotated { pattern: inner, .. } =
            self.body[pattern]
        {
            pattern = inner;
        }
        let of_two = |is_second: bool| Some(Case { position: usize::from(is_second), among: 2 });
        match &self.body[pattern] {
            Pat::Literal(Literal::Bool(truth)) => of_two(*truth),
            Pat::List { items, tail } if tail.is_none() || !items.is_empty() => {
                of_two(!items.is_empty())
            }
            Pat::Constructor { name, .. }
                if let Definition::Constructor(owner, position) = self.item.global(*name)?
                    && let Known::Constructor { head, .. } =
                        Known::constructor(self.source, owner, position) =>
            {
                let among = self.source.item(owner).item.as_type()?.constructors().len();
                Some(Case { position: head.position(), among })
            }
            _ => None,
        }
    }

    /// Binds the pattern's variables, or jumps to `unfit`.
    fn pattern(&mut self, pattern: PatId, value: Operand, unfit: Mark) {
        if let Some(case) = self.case(pattern).filter(|case| case.among > 1) {
            self.expect(value, case.position, unfit);
        }
        with_stack(|| self.inside_case(pattern, value, unfit));
    }

    /// The same, for a value that is known to be of the pattern's case.
    fn inside_case(&mut self, pattern: PatId, value: Operand, unfit: Mark) {
        let body = self.body;
        if let Pat::Bind(name) | Pat::As { name, .. } = body[pattern] {
            self.out.variables.insert(name, Location::At(value));
        }
        match &body[pattern] {
            Pat::Bind(_) | Pat::Wildcard | Pat::Literal(Literal::Unit | Literal::Bool(_)) => {}
            Pat::Missing => self.out.jump(unfit),
            Pat::As { pattern, .. } | Pat::Annotated { pattern, .. } => {
                with_stack(|| self.inside_case(*pattern, value, unfit));
            }
            Pat::Literal(literal) => {
                let (right, target) = (self.literal(literal, None), self.out.target(unfit));
                let relation = Relation::EQUAL.negated();
                self.out.emit(Instruction::JumpIf { relation, left: value, right, target });
            }
            Pat::Constructor { arguments: parts, .. } | Pat::Tuple(parts) => {
                if parts.iter().any(|&part| body[part] != Pat::Wildcard) {
                    let whole = self.out.in_register(value);
                    for (at, &part) in (0..).zip(parts) {
                        self.pattern(part, Operand::Field(whole, at), unfit);
                    }
                }
            }
            Pat::Record { fields, .. } => {
                for &(label, part) in fields {
                    let label = body[label].name;
                    let field = self.temporary(|this, goal| this.get(value, label, None, goal));
                    self.pattern(part, field, unfit);
                }
            }
            Pat::List { items, tail } => self.list(items, *tail, value, unfit),
        }
    }

    fn list(&mut self, items: &[PatId], tail: Option<PatId>, mut rest: Operand, unfit: Mark) {
        for (at, &item) in items.iter().enumerate() {
            if at > 0 {
                self.expect(rest, Head::CONS.position(), unfit);
            }
            let cell = self.out.in_register(rest);
            self.pattern(item, Operand::Field(cell, 0), unfit);
            rest = Operand::Field(cell, 1);
        }
        match tail {
            Some(tail) => self.pattern(tail, rest, unfit),
            None if items.is_empty() => {}
            None => self.expect(rest, Head::NIL.position(), unfit),
        }
    }

    pub(super) fn expect(&mut self, value: Operand, position: usize, otherwise: Mark) {
        let (position, otherwise) = (position as u32, self.out.target(otherwise));
        self.out.emit(Instruction::Expect { value, position, otherwise });
    }
}

/// The start of the first row that may fit a value of this case.
fn first_for(rows: &[Row], position: usize, no_arm: Mark) -> Mark {
    let may_fit = |row: &&Row| row.case.is_none_or(|case| case.position == position);
    rows.iter().find(may_fit).map_or(no_arm, |row| row.start)
}
