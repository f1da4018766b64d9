//! From V's declarations to the core.

mod expr;
mod pattern;

use hir::{
    BindingId, BindingMap, Expr, IdentId, ItemBuilder, ItemKind, Lowered, ModuleBuilder, Origin,
    Pat, PatId, Role, TypeDecl, TypeDefinition, TypeId,
};
use syntax::{Syntax, TextRange, Tree};

use self::expr::expr;
use self::pattern::{pattern, type_ref};
use crate::lexer::Kind::*;
use crate::lexer::unquote;

pub(crate) fn file(tree: &Tree, origin: &Origin) -> Lowered {
    let mut module = ModuleBuilder::new(&tree.errors);
    if !origin.is_library {
        let library =
            module.header_parts.named(crate::STANDARD_LIBRARY, Role::Module, TextRange::default());
        module.import_all(library, TextRange::default());
    }
    // After `let ... in`, the file must end in an expression.
    let mut unanswered_in = None;
    for (node, comments) in tree.root().commented_parts() {
        let mut b = ItemBuilder::default();
        let [inner] = node.first_parts();
        unanswered_in = node.child(In).or(unanswered_in).filter(|_| !node.is(Standalone));
        let kind = match inner.kind() {
            ImportOf => {
                if let Some(path) = import_path(&mut module.header_parts, inner) {
                    module.import_all(path, node.range());
                }
                continue;
            }
            AliasDefinition => {
                let (name, body) = alias(&mut b, inner);
                let definition = TypeDefinition::Alias { body, has_constructor: false };
                ItemKind::Type(TypeDecl { name, parameters: [].into(), definition, identity: None })
            }
            Binding => {
                let binding = binding(&mut b, inner);
                ItemKind::Value(b.definition(binding, is_recursive(inner)))
            }
            _ => {
                let value = expr(&mut b, inner);
                b.standalone(value)
            }
        };
        module.add(b, kind, node.range(), comments);
    }
    if let Some(keyword) = unanswered_in.filter(|_| tree.errors.is_empty()) {
        module.error(keyword.range(), "after `in` the file must end in an expression");
    }
    module.finish()
}

fn import_path(b: &mut ItemBuilder, import: Syntax<'_>) -> Option<IdentId> {
    let path = import.child(Text)?;
    Some(b.named(&unquote(path.text())?, Role::Module, path.range()))
}

fn alias(b: &mut ItemBuilder, node: Syntax<'_>) -> (IdentId, TypeId) {
    let [name, definition] = node.first_parts();
    (b.ident(name, Role::DeclaresType), type_ref(b, definition))
}

fn is_recursive(node: Syntax<'_>) -> bool {
    node.child(Rec).is_some()
}

/// A `let`, or the function that a `rec` term stands for.
fn binding(b: &mut ItemBuilder, node: Syntax<'_>) -> BindingId {
    let [name, parameter_list] = node.first_parts();
    let defined = match name.kind() {
        OperatorName => match name.child(Operator) {
            Some(operator) => b.binder(operator),
            None => b.pat(Pat::Missing, name.range()),
        },
        _ => pattern(b, name),
    };
    let parameters: Vec<PatId> = parameter_list.parts().map(|node| pattern(b, node)).collect();
    if is_recursive(node) {
        hide_parameters_named(b, name.text(), &parameters);
    }
    let mut annotation = node.child(Annotation).map(|node| type_ref(b, node.first_parts::<1>()[0]));
    let mut result = expr(b, node.split_last_part().1);
    // After parameters, an annotation is the type of the result.
    if let Some(annotation) = annotation.take_if(|_| !parameters.is_empty()) {
        result = b.expr(Expr::Annotated { expr: result, annotation }, b.map.outer(result));
    }
    let map = BindingMap { range: node.range(), head_end: parameter_list.range().end() };
    let binding = b.binding(defined, parameters, result, map);
    b.body.bindings[binding].annotation = annotation;
    b.body.bindings[binding].fixity = name.child(Fixity).and_then(fixity);
    binding
}

/// A recursive function's own name hides a parameter of that name.
fn hide_parameters_named(b: &mut ItemBuilder, name: &str, parameters: &[PatId]) {
    let (mut pending, mut hidden) = (parameters.to_vec(), Vec::new());
    while let Some(pattern) = pending.pop() {
        pending.extend(b.body.subpatterns(pattern));
        if matches!(b.body[pattern], Pat::Bind(bound) if b.body[bound].name.as_str() == name) {
            hidden.push(pattern);
        }
    }
    // Several stay, to be reported as bound twice.
    if let [pattern] = hidden[..] {
        b.body.pats[pattern] = Pat::Wildcard;
    }
}

fn fixity(node: Syntax<'_>) -> Option<hir::Fixity> {
    let [keyword, level] = node.first_parts();
    let grouping = match keyword.text() {
        "infixl" => hir::Grouping::Left,
        "infixr" => hir::Grouping::Right,
        _ => hir::Grouping::None,
    };
    Some(hir::Fixity { level: level.text().parse().ok()?, grouping })
}

/// The `label: value` parts of a record, a record pattern or a record type.
fn fields<T>(
    b: &mut ItemBuilder,
    node: Syntax<'_>,
    value: fn(&mut ItemBuilder, Syntax<'_>) -> T,
) -> Box<[(IdentId, T)]> {
    let labelled = node.parts().map(Syntax::first_parts).filter(|[label, _]| label.is(Name));
    labelled.map(|[label, node]| (b.ident(label, Role::Label), value(b, node))).collect()
}
