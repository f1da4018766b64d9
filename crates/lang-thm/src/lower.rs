//! From THM's tree to the core.

use hir::{
    BindingId, BindingMap, Expr, ExprId, ItemBuilder, ItemKind, Lowered, ModuleBuilder, Pat, PatId,
    Role, Statement, TypeDecl, TypeId, TypeRef,
};
use syntax::{Documented, Tree, View, with_stack};

use crate::ast;

pub(crate) fn file(tree: &Tree) -> Lowered {
    let mut module = ModuleBuilder::new(&tree.errors);
    for Documented { node: item, comments } in tree.root().documented_children() {
        let mut builder = ItemBuilder::default();
        let kind = match item {
            ast::Item::TypeDefinition(it) => ItemKind::Type(type_definition(&mut builder, it)),
            ast::Item::Definition(it) => {
                let binding = definition(&mut builder, it);
                ItemKind::Value(builder.definition(binding, is_recursive(it)))
            }
            ast::Item::Standalone(it) => {
                let value = expr(&mut builder, it.expr());
                builder.standalone(value)
            }
        };
        module.add(builder, kind, item.range(), comments);
    }
    module.finish()
}

pub(crate) fn lone_type(tree: &Tree) -> Lowered {
    let written = tree.root().children().find_map(ast::Type::cast);
    ModuleBuilder::lone_type(tree, |builder| Some(type_ref(builder, written?)))
}

fn type_definition(builder: &mut ItemBuilder, node: ast::TypeDefinition<'_>) -> TypeDecl {
    let name = builder.ident(node.name(), Role::DeclaresType);
    let variables = node.parameters().variables().filter_map(ast::TypeVariable::name);
    let parameters =
        variables.map(|name| builder.ident(name, Role::DeclaresTypeVariable)).collect();
    let constructors = node.constructors().map(|constructor| hir::Constructor {
        name: builder.ident(constructor.name(), Role::DeclaresConstructor),
        fields: constructor.fields().map(|field| type_ref(builder, field)).collect(),
    });
    let definition = hir::TypeDefinition::Constructors(constructors.collect());
    TypeDecl { name, parameters, definition, identity: None }
}

fn type_ref(builder: &mut ItemBuilder, written: ast::Type<'_>) -> TypeId {
    let lowered = match written {
        ast::Type::Missing(_) => TypeRef::Missing,
        ast::Type::ParenType(it) => return with_stack(|| type_ref(builder, it.inner())),
        ast::Type::FunctionType(function) => {
            let elements = function.elements().map(|element| type_ref(builder, element)).collect();
            return builder.function_type(elements, written.range());
        }
        ast::Type::AppliedType(applied) => TypeRef::Named {
            name: builder.ident(applied.name(), Role::Type),
            arguments: applied.arguments().map(|argument| type_ref(builder, argument)).collect(),
        },
        ast::Type::TypeVariable(variable) => match variable.name() {
            Some(name) => {
                TypeRef::Variable { name: builder.ident(name, Role::TypeVariable), class: None }
            }
            None => TypeRef::Missing,
        },
    };
    builder.type_ref(lowered, written.range())
}

/// `fix f x = e` has the type and the value of a definition that sees itself.
fn is_recursive(definition: ast::Definition<'_>) -> bool {
    definition.fix_keyword().is_some()
}

fn definition(builder: &mut ItemBuilder, node: ast::Definition<'_>) -> BindingId {
    let pattern = parameter(builder, node.name());
    let parameters = node.parameters().names().map(|name| parameter(builder, name)).collect();
    let value = expr(builder, node.body());
    let map = BindingMap { range: node.range(), head_end: node.parameters().range().end() };
    builder.binding(pattern, parameters, value, map)
}

fn parameter(builder: &mut ItemBuilder, parameter: ast::Parameter<'_>) -> PatId {
    match parameter {
        ast::Parameter::Binder(name) => builder.binder(name),
        ast::Parameter::Wildcard(wildcard) => builder.pat(Pat::Wildcard, wildcard.range()),
    }
}

fn expr(builder: &mut ItemBuilder, node: ast::Expr<'_>) -> ExprId {
    with_stack(|| {
        let lowered = match node {
            ast::Expr::Missing(_) => Expr::Missing,
            ast::Expr::Variable(name) => return builder.variable(name),
            ast::Expr::ParenExpr(parenthesised) => {
                let inner = expr(builder, parenthesised.inner());
                return builder.parenthesised(inner, node.range());
            }
            ast::Expr::Application(call) => {
                let function = expr(builder, call.function());
                let arguments: Vec<_> = call.arguments().map(|it| expr(builder, it)).collect();
                return builder.call(function, arguments, node.range());
            }
            ast::Expr::Eliminator(eliminator) => match eliminator.name() {
                Some(name) => Expr::Eliminator(builder.ident(name, Role::Type)),
                None => Expr::Missing,
            },
            ast::Expr::Lambda(lambda) => Expr::Lambda {
                parameters: lambda.parameters().names().map(|it| parameter(builder, it)).collect(),
                body: expr(builder, lambda.body()),
            },
            ast::Expr::LetIn(let_in) => {
                let statements = let_in.definitions().map(|it| Statement::Bindings {
                    members: [definition(builder, it)].into(),
                    recursive: is_recursive(it),
                });
                Expr::Let { statements: statements.collect(), body: expr(builder, let_in.body()) }
            }
        };
        builder.expr(lowered, node.range())
    })
}
