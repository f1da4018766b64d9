//! From THM's tree to the core.

use hir::{
    BindingId, BindingMap, Expr, ExprId, ItemBuilder, ItemKind, Lowered, ModuleBuilder, Pat, PatId,
    Role, Statement, TypeDecl, TypeId, TypeRef,
};
use syntax::{Syntax, Tree, with_stack};

use crate::kind::Kind::{self, *};

pub(crate) fn file(tree: &Tree) -> Lowered {
    let mut module = ModuleBuilder::new(&tree.errors);
    for (node, comments) in tree.root().commented_parts() {
        let mut b = ItemBuilder::default();
        let kind = match node.kind() {
            TypeDefinition => ItemKind::Type(type_definition(&mut b, node)),
            Definition => {
                let binding = definition(&mut b, node);
                ItemKind::Value(b.definition(binding, is_recursive(node)))
            }
            _ => {
                let [value] = node.first_parts();
                let value = expr(&mut b, value);
                b.standalone(value)
            }
        };
        module.add(b, kind, node.range(), comments);
    }
    module.finish()
}

fn type_definition(b: &mut ItemBuilder, node: Syntax<'_>) -> TypeDecl {
    let [name, parameters] = node.first_parts();
    let name = b.ident(name, Role::DeclaresType);
    let parameters = parameters.parts().filter_map(|variable| variable.child(Name));
    let parameters = parameters.map(|name| b.ident(name, Role::DeclaresTypeVariable)).collect();
    let constructors = node.children_of(Constructor).map(|constructor| {
        let [name] = constructor.first_parts();
        hir::Constructor {
            name: b.ident(name, Role::DeclaresConstructor),
            fields: constructor.parts().skip(1).map(|field| type_ref(b, field)).collect(),
        }
    });
    let definition = hir::TypeDefinition::Constructors(constructors.collect());
    TypeDecl { name, parameters, definition, identity: None }
}

fn type_ref(b: &mut ItemBuilder, node: Syntax<'_>) -> TypeId {
    let [first] = node.first_parts();
    let lowered = match node.kind::<Kind>() {
        Parenthesised => return with_stack(|| type_ref(b, first)),
        FunctionType => {
            let parts = node.parts().map(|part| type_ref(b, part)).collect();
            return b.function_type(parts, node.range());
        }
        AppliedType => TypeRef::Named {
            name: b.ident(first, Role::Type),
            arguments: node.parts().skip(1).map(|argument| type_ref(b, argument)).collect(),
        },
        TypeVariable if first.is(Name) => {
            TypeRef::Variable { name: b.ident(first, Role::TypeVariable), class: None }
        }
        _ => TypeRef::Missing,
    };
    b.type_ref(lowered, node.range())
}

/// `fix f x = e` has the type and the value of a definition that sees itself.
fn is_recursive(definition: Syntax<'_>) -> bool {
    definition.child(Recursive).is_some()
}

fn definition(b: &mut ItemBuilder, node: Syntax<'_>) -> BindingId {
    let [name, parameter_list, value] = node.first_parts();
    let pattern = parameter(b, name);
    let parameters = parameter_list.parts().map(|name| parameter(b, name)).collect();
    let value = expr(b, value);
    b.binding(
        pattern,
        parameters,
        value,
        BindingMap { range: node.range(), head_end: parameter_list.range().end() },
    )
}

fn parameter(b: &mut ItemBuilder, token: Syntax<'_>) -> PatId {
    if token.is(Name) { b.binder(token) } else { b.pat(Pat::Wildcard, token.range()) }
}

fn expr(b: &mut ItemBuilder, node: Syntax<'_>) -> ExprId {
    with_stack(|| {
        let [first, second] = node.first_parts();
        let lowered = match node.kind::<Kind>() {
            Name | Fix | Underscore => return b.variable(node),
            Parenthesised => {
                let inner = expr(b, first);
                return b.parenthesised(inner, node.range());
            }
            Application => {
                let function = expr(b, first);
                let arguments: Vec<_> = node.parts().skip(1).map(|part| expr(b, part)).collect();
                return b.call(function, arguments, node.range());
            }
            Eliminator if first.is(Name) => Expr::Eliminator(b.ident(first, Role::Type)),
            Lambda => Expr::Lambda {
                parameters: first.parts().map(|name| parameter(b, name)).collect(),
                body: expr(b, second),
            },
            LetIn => {
                let (definitions, body) = node.split_last_part();
                let statements = definitions.into_iter().map(|node| Statement::Bindings {
                    members: [definition(b, node)].into(),
                    recursive: is_recursive(node),
                });
                Expr::Let { statements: statements.collect(), body: expr(b, body) }
            }
            _ => Expr::Missing,
        };
        b.expr(lowered, node.range())
    })
}
