//! From TinyML's tree to the core.

use hir::{
    BindingId, BindingMap, Con, Expr, ExprId, Float, ItemBuilder, ItemKind, Link, Literal, Lowered,
    ModuleBuilder, Pat, PatId, Role, Statement, TypeId, TypeRef,
};
use syntax::{Syntax, TextRange, TextSize, Tree, with_stack};

use crate::lexer::Kind::{self, *};

pub(crate) fn file(tree: &Tree) -> Lowered {
    let mut module = ModuleBuilder::new(&tree.errors);
    // The first item of the `let ... in` chain that is being read.
    let mut chain = None;
    for (node, comments) in tree.root().commented_parts() {
        let mut b = ItemBuilder::default();
        let [inner] = node.first_parts();
        let kind = if node.is(Declaration) {
            let binding = binding(&mut b, inner);
            ItemKind::Value(b.definition(binding, is_recursive(inner)))
        } else {
            let value = expr(&mut b, inner);
            b.standalone(value)
        };
        if !module.has_error_in(node.range())
            && let Some(value) = recursive_non_function(node)
        {
            module.error(value, "the right side of `let rec` must be a function");
        }
        if node.child(In).is_some() {
            chain.get_or_insert(module.position());
        }
        module.add(b, kind, node.range(), comments);
        // A chain that lacks an `in` goes on, so that its names do not all become unknown.
        if node.is(Standalone)
            && let Some(first) = chain.take()
        {
            module.end_scope(first);
        }
    }
    module.finish()
}

fn is_recursive(binding: Syntax<'_>) -> bool {
    binding.child(Rec).is_some()
}

fn recursive_non_function(item: Syntax<'_>) -> Option<TextRange> {
    item.descendants().filter(|node| node.is(Binding) && is_recursive(*node)).find_map(|binding| {
        let [_, parameters] = binding.first_parts();
        let (_, mut value) = binding.split_last_part();
        while value.is(Parenthesised) && value.parts().count() == 1 {
            [value] = value.first_parts();
        }
        (parameters.parts().next().is_none() && !value.is(Lambda)).then(|| value.range())
    })
}

fn binding(b: &mut ItemBuilder, node: Syntax<'_>) -> BindingId {
    let [name, parameter_list] = node.first_parts();
    let pattern = parameter(b, name);
    let parameters = parameter_list.parts().map(|node| parameter(b, node)).collect();
    let annotation = node.child(Annotation).map(|node| type_ref(b, node.first_parts::<1>()[0]));
    let value = expr(b, node.split_last_part().1);
    let map = BindingMap { range: node.range(), head_end: parameter_list.range().end() };
    let binding = b.binding(pattern, parameters, value, map);
    b.body.bindings[binding].annotation = annotation;
    binding
}

fn parameter(b: &mut ItemBuilder, node: Syntax<'_>) -> PatId {
    let [name, annotation] = node.first_parts();
    let lowered = match node.kind::<Kind>() {
        Name => return b.binder(node),
        AnnotatedParameter => {
            Pat::Annotated { pattern: parameter(b, name), annotation: type_ref(b, annotation) }
        }
        _ => Pat::Missing,
    };
    b.pat(lowered, node.range())
}

fn type_ref(b: &mut ItemBuilder, node: Syntax<'_>) -> TypeId {
    let mut parts: Vec<_> = node.parts().map(|part| with_stack(|| type_ref(b, part))).collect();
    let lowered = match node.kind::<Kind>() {
        Parenthesised if parts.len() == 1 => return parts.remove(0),
        FunctionType => return b.function_type(parts, node.range()),
        ProductType => TypeRef::Builtin { con: Con::Tuple, arguments: parts.into() },
        Name => TypeRef::Named { name: b.ident(node, Role::Type), arguments: [].into() },
        TypeVariable => {
            let after_tick =
                TextRange::new(node.range().start() + TextSize::new(1), node.range().end());
            TypeRef::Variable {
                name: b.named(&node.text()[1..], Role::TypeVariable, after_tick),
                class: None,
            }
        }
        _ => TypeRef::Missing,
    };
    b.type_ref(lowered, node.range())
}

fn literal(token: Syntax<'_>) -> Option<Literal> {
    let text = token.text();
    Some(match token.kind::<Kind>() {
        Integer => Literal::Int(text.parse().ok()?),
        Real => Literal::Float(Float::new(text.parse().ok()?)),
        Boolean => Literal::Bool(text == "true"),
        Character => Literal::Char(text.chars().nth(1)?),
        Text => Literal::String(hir::with_plain_line_ends(text.trim_matches('"')).into()),
        _ => return None,
    })
}

fn expr(b: &mut ItemBuilder, node: Syntax<'_>) -> ExprId {
    with_stack(|| {
        let range = node.range();
        let lowered = match node.kind::<Kind>() {
            Name | Operator => return b.variable(node),
            Prefix => return b.prefix_operator(node.first_parts::<1>()[0]),
            Parenthesised => match *node.parts().map(|part| expr(b, part)).collect::<Vec<_>>() {
                [] => Expr::Literal(Literal::Unit),
                [inner] => return b.parenthesised(inner, range),
                ref components => Expr::Tuple(components.into()),
            },
            Application => {
                let parts: Vec<_> = node.parts().map(|part| expr(b, part)).collect();
                return b.call(parts[0], &parts[1..], range);
            }
            Chain => Expr::Chain(node.parts().map(|part| link(b, part)).collect()),
            Lambda => {
                let [parameters, body] = node.first_parts();
                let parameters = parameters.parts().map(|node| parameter(b, node)).collect();
                Expr::Lambda { parameters, body: expr(b, body) }
            }
            LetIn => {
                let (bindings, body) = node.split_last_part();
                let statements = bindings.into_iter().map(|node| Statement::Bindings {
                    members: [binding(b, node)].into(),
                    recursive: is_recursive(node),
                });
                Expr::Let { statements: statements.collect(), body: expr(b, body) }
            }
            Conditional => return hir::if_chain(b, node, Branch, expr),
            _ => literal(node).map_or(Expr::Missing, Expr::Literal),
        };
        b.expr(lowered, range)
    })
}

fn link(b: &mut ItemBuilder, part: Syntax<'_>) -> Link {
    let lowered = expr(b, part);
    match part.kind::<Kind>() {
        Operator => Link::Infix(lowered),
        Prefix => Link::Prefix(lowered),
        _ => Link::Operand(lowered),
    }
}
