//! From TinyML's tree to the core.

use hir::{
    BindingId, BindingMap, Con, Expr, ExprId, Float, IfBranch, ItemBuilder, ItemKind, Link,
    Literal, Lowered, ModuleBuilder, Pat, PatId, Role, Statement, TypeId, TypeRef,
};
use syntax::{Documented, ErrorKind, TextRange, TextSize, Tree, View, with_stack};

use crate::ast;
use crate::kind::Kind;

pub(crate) fn file(tree: &Tree) -> Lowered {
    let mut module = ModuleBuilder::new(&tree.errors);
    // The first item of the `let ... in` chain that is being read.
    let mut chain = None;
    for Documented { node: item, comments } in tree.root().documented_children() {
        let mut builder = ItemBuilder::default();
        let kind = match item {
            ast::Item::Declaration(declaration) => {
                if declaration.in_keyword().is_some() {
                    chain.get_or_insert(module.position());
                }
                let lowered = binding(&mut builder, declaration.binding());
                ItemKind::Value(builder.definition(lowered, is_recursive(declaration.binding())))
            }
            ast::Item::Standalone(standalone) => {
                let value = expr(&mut builder, standalone.expr());
                builder.standalone(value)
            }
        };
        if !module.has_error_in(item.range())
            && let Some(value) = recursive_non_function(item)
        {
            module.error(value, ErrorKind::RecursiveNonFunction);
        }
        module.add(builder, kind, item.range(), comments);
        // A chain that lacks an `in` goes on, so that its names do not all become unknown.
        if let ast::Item::Standalone(_) = item
            && let Some(first) = chain.take()
        {
            module.end_scope(first);
        }
    }
    module.finish()
}

fn is_recursive(binding: ast::Binding<'_>) -> bool {
    binding.rec_keyword().is_some()
}

/// The right side of the first `let rec` in `item` that defines no function.
fn recursive_non_function(item: ast::Item<'_>) -> Option<TextRange> {
    let bindings = item.syntax().descendants().filter_map(ast::Binding::cast);
    bindings.filter(|&binding| is_recursive(binding)).find_map(|binding| {
        let mut value = binding.body();
        while let ast::Expr::ParenExpr(parenthesised) = value {
            value = parenthesised.inner();
        }
        let has_parameters = binding.parameters().elements().next().is_some();
        let is_function = has_parameters || matches!(value, ast::Expr::Lambda(_));
        (!is_function).then(|| value.range())
    })
}

fn binding(builder: &mut ItemBuilder, node: ast::Binding<'_>) -> BindingId {
    let pattern = binder(builder, node.name());
    let patterns = parameters(builder, node.parameters());
    let annotation = node.annotation().map(|annotation| type_ref(builder, annotation.body()));
    let value = expr(builder, node.body());
    let map = BindingMap { range: node.range(), head_end: node.parameters().range().end() };
    let binding = builder.binding(pattern, patterns, value, map);
    builder.body.bindings[binding].annotation = annotation;
    binding
}

fn binder(builder: &mut ItemBuilder, name: ast::Binder<'_>) -> PatId {
    match name.written() {
        Some(name) => builder.binder(name),
        None => builder.pat(Pat::Missing, name.range()),
    }
}

fn parameters(builder: &mut ItemBuilder, parameters: ast::Parameters<'_>) -> Vec<PatId> {
    let lowered = parameters.elements().map(|parameter| match parameter {
        ast::Parameter::Binder(name) => builder.binder(name),
        ast::Parameter::AnnotatedParameter(annotated) => {
            let pattern = binder(builder, annotated.name());
            let annotation = type_ref(builder, annotated.annotation());
            builder.pat(Pat::Annotated { pattern, annotation }, annotated.range())
        }
    });
    lowered.collect()
}

pub(crate) fn lone_type(tree: &Tree) -> Lowered {
    let written = tree.root().children().find_map(ast::Type::cast);
    ModuleBuilder::lone_type(tree, |builder| Some(type_ref(builder, written?)))
}

fn type_ref(builder: &mut ItemBuilder, written: ast::Type<'_>) -> TypeId {
    let range = written.range();
    let lowered = match written {
        ast::Type::Missing(_) => TypeRef::Missing,
        ast::Type::ParenType(it) => return with_stack(|| type_ref(builder, it.inner())),
        ast::Type::FunctionType(function) => {
            let elements = function.elements().map(|element| type_ref(builder, element)).collect();
            return builder.function_type(elements, range);
        }
        ast::Type::ProductType(product) => TypeRef::Builtin {
            con: Con::Tuple,
            arguments: product.elements().map(|element| type_ref(builder, element)).collect(),
        },
        ast::Type::TypeName(name) => {
            TypeRef::Named { name: builder.ident(name, Role::Type), arguments: [].into() }
        }
        ast::Type::TypeVariable(variable) => {
            let after_tick = TextRange::new(range.start() + TextSize::new(1), range.end());
            let name = builder.named(&variable.text()[1..], Role::TypeVariable, after_tick);
            TypeRef::Variable { name, class: None }
        }
    };
    builder.type_ref(lowered, range)
}

fn literal(token: ast::Literal<'_>) -> Option<Literal> {
    let text = token.text();
    Some(match token.syntax().kind() {
        Kind::Integer => Literal::Int(text.parse().ok()?),
        Kind::Real => Literal::Float(Float::new(text.parse().ok()?)),
        Kind::Boolean => Literal::Bool(text == "true"),
        Kind::Character => Literal::Char(text.chars().nth(1)?),
        _ => Literal::String(hir::with_plain_line_ends(text.trim_matches('"')).into()),
    })
}

fn expr(builder: &mut ItemBuilder, node: ast::Expr<'_>) -> ExprId {
    with_stack(|| {
        let range = node.range();
        let lowered = match node {
            ast::Expr::Missing(_) => Expr::Missing,
            ast::Expr::Variable(name) => return builder.variable(name),
            ast::Expr::Literal(token) => literal(token).map_or(Expr::Missing, Expr::Literal),
            ast::Expr::UnitExpr(_) => Expr::Literal(Literal::Unit),
            ast::Expr::ParenExpr(parenthesised) => {
                let inner = expr(builder, parenthesised.inner());
                return builder.parenthesised(inner, range);
            }
            ast::Expr::TupleExpr(tuple) => {
                Expr::Tuple(tuple.elements().map(|element| expr(builder, element)).collect())
            }
            ast::Expr::Application(call) => {
                let function = expr(builder, call.function());
                let arguments: Vec<_> = call.arguments().map(|it| expr(builder, it)).collect();
                return builder.call(function, arguments, range);
            }
            ast::Expr::Chain(chain) => {
                Expr::Chain(chain.links().map(|it| link(builder, it)).collect())
            }
            ast::Expr::Lambda(lambda) => Expr::Lambda {
                parameters: parameters(builder, lambda.parameters()).into(),
                body: expr(builder, lambda.body()),
            },
            ast::Expr::LetIn(let_in) => {
                let statements = let_in.bindings().map(|it| Statement::Bindings {
                    members: [binding(builder, it)].into(),
                    recursive: is_recursive(it),
                });
                Expr::Let { statements: statements.collect(), body: expr(builder, let_in.body()) }
            }
            ast::Expr::Conditional(it) => return conditional(builder, it),
        };
        builder.expr(lowered, range)
    })
}

fn conditional(builder: &mut ItemBuilder, node: ast::Conditional<'_>) -> ExprId {
    let branches = node.branches().map(|branch| IfBranch {
        start: branch.range().start(),
        condition: expr(builder, branch.condition()),
        then: expr(builder, branch.result()),
    });
    let branches = branches.collect();
    let otherwise = node.otherwise().map(|otherwise| expr(builder, otherwise));
    builder.if_chain(branches, otherwise, node.range())
}

fn link(builder: &mut ItemBuilder, link: ast::Link<'_>) -> Link {
    match link {
        ast::Link::Expr(operand) => Link::Operand(expr(builder, operand)),
        ast::Link::Operator(operator) => Link::Infix(builder.variable(operator)),
        ast::Link::Prefix(prefix) => Link::Prefix(builder.prefix_operator(prefix.operator())),
    }
}
