//! Elm's definitions, annotations, type declarations, ports and `infix` lines.

use layout::Block;
use syntax::View;

use super::Formatter;
use super::comments::{Comments, above, around, leading, trailing};
use super::shapes::{
    Split, application, equation, indented_under, parenthesised, prefixed, spaced_or_indented, text,
};
use crate::ast;

impl<'t> Formatter<'t> {
    pub(super) fn signature(&mut self, signature: ast::Signature<'t>) -> Block<'t> {
        let name = trailing(text(signature.name().text()), self.after(signature.name()));
        equation(false, name, ":", self.annotation(signature))
    }

    fn annotation(&mut self, signature: ast::Signature<'t>) -> Block<'t> {
        leading(self.before(signature.annotation()), self.type_expr(signature.annotation()))
    }

    /// A definition without its annotation. In an example there may be only the annotation.
    pub(super) fn equation(&mut self, definition: ast::Definition<'t>) -> Option<Block<'t>> {
        let name = text(definition.name()?.text());
        let parameters = self.pattern_arguments(definition.parameters().patterns());
        let comments = self.before_token(definition.equals());
        Some(self.defined_as(
            application(Split::Nowhere, name, parameters),
            comments,
            definition.body(),
        ))
    }

    pub(super) fn destructuring(&mut self, destructuring: ast::Destructuring<'t>) -> Block<'t> {
        let pattern = self.pattern_atom(destructuring.pattern()).hanging();
        let comments = self.after(destructuring.pattern());
        self.defined_as(pattern, comments, destructuring.body())
    }

    /// The `comments` from before the `=` move below it.
    fn defined_as(
        &mut self,
        head: Block<'t>,
        mut comments: Comments<'t>,
        body: ast::Expr<'t>,
    ) -> Block<'t> {
        comments.extend(self.before(body));
        equation(true, head, "=", above(comments, self.expr(body)))
    }

    pub(super) fn port(&mut self, port: ast::PortDeclaration<'t>) -> Block<'t> {
        let name = self.commented_word(port.signature().name());
        let head = application(Split::Nowhere, text("port"), vec![name]);
        equation(false, head, ":", self.annotation(port.signature()))
    }

    /// The name of a declared type with its parameters.
    fn type_head(
        &mut self,
        name: ast::TypeName<'t>,
        parameters: ast::TypeParameters<'t>,
    ) -> Block<'t> {
        let before = self.before(name);
        let names = parameters.names().map(|parameter| self.led_word(parameter)).collect();
        around(before, spaced_or_indented(false, text(name.text()), names), self.after(parameters))
    }

    pub(super) fn alias(&mut self, alias: ast::AliasDeclaration<'t>) -> Block<'t> {
        let keyword = leading(self.before_token(alias.alias_keyword()), text("alias"));
        let name = self.type_head(alias.name(), alias.parameters());
        let head = application(Split::Nowhere, text("type"), vec![keyword, name]);
        equation(true, head, "=", above(self.before(alias.body()), self.type_expr(alias.body())))
    }

    pub(super) fn custom_type(&mut self, declaration: ast::CustomType<'t>) -> Block<'t> {
        let name = self.type_head(declaration.name(), declaration.parameters());
        let mut variants = Vec::new();
        for variant in declaration.variants() {
            let before = self.before(variant);
            let fields = self.type_arguments(variant.fields());
            let code = spaced_or_indented(false, text(variant.name().text()), fields);
            let code = self.short_with_line_end(variant, code);
            // Comments after the last variant are not part of the declaration.
            let is_last = variant.range().end() == declaration.range().end();
            let after = if is_last { Vec::new() } else { self.after(variant) };
            let leader = if variants.is_empty() { "= " } else { "| " };
            variants.push(prefixed(leader, around(before, code, after)));
        }
        indented_under(spaced_or_indented(false, text("type"), vec![name]), variants)
    }

    pub(super) fn infix(&mut self, infix: ast::InfixDeclaration<'t>) -> Block<'t> {
        let grouping = Block::text(format!("{:5}", infix.grouping().text()));
        let grouping = leading(self.before(infix.grouping()), grouping);
        let level = self.led_word(infix.level());
        let operator = around(
            [self.before_token(infix.open()), self.before(infix.operator())].concat(),
            parenthesised(text(infix.operator().text())),
            [self.after(infix.operator()), self.before_token(infix.equals())].concat(),
        );
        let parts = vec![grouping, level, operator, text("="), self.led_word(infix.function())];
        spaced_or_indented(false, text("infix"), parts)
    }
}
