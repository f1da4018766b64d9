//! From Elm's declarations to the core.

mod expr;
mod header;
mod lamdera;
mod pattern;
mod types;

use hir::{
    BindingId, BindingMap, Expr, Fixity, Grouping, Ident, IdentId, ItemBuilder, ItemKind, Lowered,
    ModuleBuilder, Name, Origin, Pat, Role, Site, ValueDecl,
};
use syntax::{TextRange, TextSize, Tree, View};

use crate::problems::ElmProblem;
use crate::{ast, ports};

/// Lowers one item.
struct Lowering<'o> {
    builder: ItemBuilder,
    origin: &'o Origin,
}

pub(crate) fn file(tree: &Tree, origin: &Origin) -> Lowered {
    let mut module = ModuleBuilder::new(&tree.errors);
    let file = ast::File::of(tree);
    header::lower(&mut module, file, origin);
    let mut documentation = None;
    let mut additions = lamdera::Additions::of(file, origin);
    for item in file.items() {
        if let Some(additions) = &mut additions {
            additions.add_before(&mut module, item);
        }
        let mut lowering = Lowering { builder: ItemBuilder::for_text(item.range()), origin };
        if let Some(kind) = lowering.item(item) {
            module.add(lowering.builder, kind, item.range(), documentation);
        }
        documentation = matches!(item, ast::Item::DocComment(_)).then(|| item.range());
    }
    if !origin.is_fragment {
        header::check_against_declarations(&mut module, file, origin);
    }
    module.finish()
}

pub(crate) fn lone_type(tree: &Tree) -> Lowered {
    let written = tree.root().children().find_map(ast::Type::cast);
    ModuleBuilder::lone_type(tree, |builder| {
        let mut lowering = Lowering { builder: ItemBuilder::default(), origin: &Origin::default() };
        let lowered = lowering.type_ref(written?);
        *builder = lowering.builder;
        Some(lowered)
    })
}

impl Lowering<'_> {
    fn item(&mut self, item: ast::Item<'_>) -> Option<ItemKind> {
        Some(match item {
            ast::Item::CustomType(declaration) => ItemKind::Type(self.custom_type(declaration)),
            ast::Item::AliasDeclaration(declaration) => ItemKind::Type(self.alias(declaration)),
            ast::Item::Standalone(standalone) => {
                let value = self.expr(standalone.expr());
                self.builder.standalone(value)
            }
            ast::Item::InfixDeclaration(declaration) => {
                let binding = self.infix(declaration);
                self.value(binding, None)
            }
            ast::Item::PortDeclaration(port) => {
                let binding = self.foreign(port.signature(), port.range());
                self.value(binding, Some(ports::PORT))
            }
            ast::Item::Definition(definition) => {
                let binding = self.definition(definition);
                let body = &self.builder.body;
                let name = body.bound_name(binding).map(|name| body[name].name.as_str());
                let is_main = name == Some(ports::MAIN) && !self.origin.is_fragment;
                self.value(binding, is_main.then_some(ports::MAIN))
            }
            ast::Item::ModuleHeader(_)
            | ast::Item::ImportDeclaration(_)
            | ast::Item::Destructuring(_)
            | ast::Item::DocComment(_) => return None,
        })
    }

    fn value(&self, binding: BindingId, obligation: Option<&str>) -> ItemKind {
        let obligation = obligation.map(Name::new);
        ItemKind::Value(ValueDecl { obligation, ..self.builder.definition(binding, true) })
    }

    fn infix(&mut self, declaration: ast::InfixDeclaration<'_>) -> BindingId {
        let operator = declaration.operator();
        let pattern = self.builder.binder(operator);
        let value = self.expr(declaration.function());
        let map = BindingMap { range: declaration.range(), head_end: operator.range().end() };
        let binding = self.builder.binding(pattern, Vec::new(), value, map);
        let grouping = match declaration.grouping().text() {
            "left" => Grouping::Left,
            "right" => Grouping::Right,
            _ => Grouping::None,
        };
        self.builder.body.bindings[binding].fixity =
            declaration.level().text().parse().ok().map(|level| Fixity { level, grouping });
        binding
    }

    fn definition(&mut self, definition: ast::Definition<'_>) -> BindingId {
        let signature = definition.signature();
        let Some(name) = definition.name() else {
            let signature = signature.expect("a definition starts with an annotation or a name");
            return self.foreign(signature, definition.range());
        };
        let annotation = signature.map(|signature| self.type_ref(signature.annotation()));
        let repeated = signature.map(|it| self.builder.ident(it.name(), Role::Signature));
        let pattern = self.builder.binder(name);
        let parameters = definition.parameters();
        let map = BindingMap { range: definition.range(), head_end: parameters.range().end() };
        let parameters = self.patterns(parameters.patterns());
        let value = self.expr(definition.body());
        let binding = self.builder.binding(pattern, parameters, value, map);
        self.builder.body.bindings[binding].signature = repeated;
        self.builder.body.bindings[binding].annotation = annotation;
        binding
    }

    fn destructuring(&mut self, destructuring: ast::Destructuring<'_>) -> BindingId {
        let pattern = destructuring.pattern();
        let map = BindingMap { range: destructuring.range(), head_end: pattern.range().end() };
        let pattern = self.pattern(pattern);
        let value = self.expr(destructuring.body());
        self.builder.binding(pattern, Vec::new(), value, map)
    }

    /// An annotation without a definition: a port, or a value of the built-in library.
    fn foreign(&mut self, signature: ast::Signature<'_>, range: TextRange) -> BindingId {
        let annotation = self.type_ref(signature.annotation());
        let name = signature.name();
        let pattern = match name.written() {
            Some(name) => self.builder.binder(name),
            None => self.builder.pat(Pat::Missing, name.range()),
        };
        let value = self.builder.expr(Expr::Foreign, TextRange::empty(range.end()));
        let map = BindingMap { range, head_end: name.range().end() };
        let binding = self.builder.binding(pattern, Vec::new(), value, map);
        self.builder.body.bindings[binding].annotation = Some(annotation);
        binding
    }

    /// An identifier that may have a qualifier.
    fn qualified<'t>(&mut self, token: impl View<'t>, role: Role) -> IdentId {
        let Some((qualifier, name)) = token.syntax().text().rsplit_once('.') else {
            return self.builder.ident(token, role);
        };
        let range = TextRange::new(token.range().end() - TextSize::of(name), token.range().end());
        let ident = Ident { name: Name::new(name), qualifier: Some(Name::new(qualifier)), role };
        self.builder.add_ident(ident, range)
    }

    fn check_tuple(&mut self, size: usize, site: Site) {
        if size > 3 {
            self.builder.report(site, ElmProblem::LargeTuple);
        }
    }
}
