//! From Elm's declarations to the core.

mod expr;
mod header;
mod pattern;
mod types;

use hir::{
    BindingId, BindingMap, Code, Expr, Fixity, Grouping, Ident, IdentId, ItemBuilder, ItemKind,
    Lowered, ModuleBuilder, Name, Origin, Role, Site, ValueDecl,
};
use syntax::{Syntax, TextRange, TextSize, Tree};

use crate::lexer::Kind::{self, *};
use crate::ports;

/// Lowers one item.
struct Lowering<'o> {
    b: ItemBuilder,
    origin: &'o Origin,
}

pub(crate) fn file(tree: &Tree, origin: &Origin) -> Lowered {
    let mut module = ModuleBuilder::new(&tree.errors);
    let root = tree.root();
    header::lower(&mut module, root, origin);
    let mut documentation = None;
    for node in root.parts() {
        let above =
            std::mem::replace(&mut documentation, node.is(DocComment).then(|| node.range()));
        let mut lowering = Lowering { b: ItemBuilder::default(), origin };
        if let Some(kind) = lowering.item(node) {
            module.add(lowering.b, kind, node.range(), above);
        }
    }
    if !origin.is_fragment {
        header::check_against_declarations(&mut module, root, origin);
    }
    module.finish()
}

impl Lowering<'_> {
    fn item(&mut self, node: Syntax<'_>) -> Option<ItemKind> {
        let (binding, obligation) = match node.kind::<Kind>() {
            CustomType | AliasDeclaration => {
                return Some(ItemKind::Type(self.type_declaration(node)));
            }
            Standalone => {
                let value = self.expr(node.first_parts::<1>()[0]);
                return Some(self.b.standalone(value));
            }
            InfixDeclaration => (self.infix(node), None),
            PortDeclaration => (self.binding(node), Some(ports::PORT)),
            Definition => {
                let binding = self.binding(node);
                let name =
                    self.b.body.bound_name(binding).map(|name| self.b.body[name].name.as_str());
                (binding, name.filter(|&name| name == ports::MAIN && !self.origin.is_fragment))
            }
            _ => return None,
        };
        let obligation = obligation.map(Name::new);
        Some(ItemKind::Value(ValueDecl { obligation, ..self.b.definition(binding, true) }))
    }

    fn infix(&mut self, node: Syntax<'_>) -> BindingId {
        let [grouping, level, operator, function] = node.first_parts();
        let (pattern, value) = (self.b.binder(operator), self.expr(function));
        let map = BindingMap { range: node.range(), head_end: operator.range().end() };
        let binding = self.b.binding(pattern, Vec::new(), value, map);
        let grouping = match grouping.text() {
            "left" => Grouping::Left,
            "right" => Grouping::Right,
            _ => Grouping::None,
        };
        self.b.body.bindings[binding].fixity =
            level.text().parse().ok().map(|level| Fixity { level, grouping });
        binding
    }

    /// A definition with or without its annotation, or an annotation alone.
    fn binding(&mut self, node: Syntax<'_>) -> BindingId {
        let signature = node.first_parts::<1>()[0];
        let signature = signature.is(Signature).then(|| signature.first_parts::<2>());
        let annotation = signature.map(|[_, annotation]| self.type_ref(annotation));
        let mut parts = node.parts().skip(usize::from(signature.is_some()));
        let binding = if let (Some(defined), Some(parameters), Some(value)) =
            (parts.next(), parts.next(), parts.next())
        {
            let map = BindingMap { range: node.range(), head_end: parameters.range().end() };
            let repeated = signature.map(|[name, _]| self.b.ident(name, Role::Signature));
            let pattern = self.pattern(defined);
            let parameters = parameters.parts().map(|node| self.pattern(node)).collect();
            let value = self.expr(value);
            let binding = self.b.binding(pattern, parameters, value, map);
            self.b.body.bindings[binding].signature = repeated;
            binding
        } else {
            let name = signature.map_or(node, |[name, _]| name);
            let pattern = self.pattern(name);
            let value = self.b.expr(Expr::Foreign, TextRange::empty(node.range().end()));
            self.b.binding(
                pattern,
                Vec::new(),
                value,
                BindingMap { range: node.range(), head_end: name.range().end() },
            )
        };
        self.b.body.bindings[binding].annotation = annotation;
        binding
    }

    /// An identifier that may have a qualifier.
    fn qualified(&mut self, token: Syntax<'_>, role: Role) -> IdentId {
        let Some((qualifier, name)) = token.text().rsplit_once('.') else {
            return self.b.ident(token, role);
        };
        let range = TextRange::new(token.range().end() - TextSize::of(name), token.range().end());
        self.b.add_ident(
            Ident { name: Name::new(name), qualifier: Some(Name::new(qualifier)), role },
            range,
        )
    }

    /// The fields of a record or a record type.
    fn fields<T>(
        &mut self,
        node: Syntax<'_>,
        value: fn(&mut Self, Syntax<'_>) -> T,
    ) -> Box<[(IdentId, T)]> {
        let labelled =
            node.children_of(Field).map(Syntax::first_parts).filter(|[label, _]| label.is(Lower));
        labelled
            .map(|[label, node]| (self.b.ident(label, Role::Label), value(self, node)))
            .collect()
    }

    fn check_tuple(&mut self, node: Syntax<'_>, site: Site) {
        if node.is(Parenthesised) && node.parts().count() > 3 {
            self.b.report(Code::LargeTuple, site, "a tuple has at most three parts; use a record");
        }
    }
}
