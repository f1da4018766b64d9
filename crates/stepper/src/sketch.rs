//! Parts of the core as one line of the language, for the judgements of a typing derivation.

use hir::{Expr, ExprId, ItemId, PatId, Phrase};

use crate::Program;
use crate::convert::{Converter, Purpose};
use crate::print::Printer;

/// Sugar is shown as what it stands for, so that a term has the parts that its rule has premises for.
pub struct Sketcher<'p> {
    converter: Converter<'p>,
    printer: Printer,
    item: ItemId,
}

impl<'p> Sketcher<'p> {
    pub fn new(program: &'p dyn Program, item: ItemId) -> Self {
        let printer = Printer::new(program.language().notation());
        Sketcher { converter: Converter::new(program, Purpose::Show), printer, item }
    }

    /// In about `width` characters at most. Of a `let`, the first `skipped` statements are left out.
    pub fn expr(&self, expr: ExprId, skipped: usize, width: usize) -> Phrase {
        let within = self.converter.within(self.item, &[]);
        let term = match &within.item.body()[expr] {
            Expr::Let { statements, body } => {
                self.converter.statements(within, &statements[skipped..], *body)
            }
            _ => self.converter.expr(within, expr),
        };
        self.printer.line(&term, None, width)
    }

    pub fn takes_apart(&self, pattern: PatId) -> bool {
        !self.converter.pattern(self.converter.within(self.item, &[]), pattern).is_plain()
    }

    /// The first part of `whole` that sees the variables of its `pattern`: a guard or a body.
    pub fn part_under(&self, whole: ExprId, pattern: PatId) -> Option<ExprId> {
        match &self.converter.program.item(self.item).body()[whole] {
            Expr::Match { arms, .. } => {
                let arm = arms.iter().find(|arm| arm.pattern == pattern)?;
                Some(arm.guard.unwrap_or(arm.body))
            }
            Expr::Lambda { body, .. } => Some(*body),
            _ => None,
        }
    }

    pub fn pattern(&self, pattern: PatId) -> Phrase {
        self.printer
            .pattern(&self.converter.pattern(self.converter.within(self.item, &[]), pattern))
    }
}
