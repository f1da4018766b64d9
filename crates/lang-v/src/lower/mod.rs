//! From V's declarations to the core.

mod expr;
mod pattern;

use hir::{
    BindingId, BindingMap, Expr, IdentId, ItemBuilder, ItemKind, Lowered, ModuleBuilder, Origin,
    Pat, PatId, Role, TypeDecl, TypeDefinition, TypeRef,
};
use syntax::{Documented, ErrorKind, TextRange, Tree, View};

use self::expr::expr;
use self::pattern::{pattern, patterns, type_ref};
use crate::ast;
use crate::builtins::TRAITS;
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
    for Documented { node: item, comments } in tree.root().documented_children() {
        match item {
            ast::Item::Declaration(it) => {
                unanswered_in = it.in_keyword().or(unanswered_in);
                declaration(&mut module, it, comments);
            }
            ast::Item::Standalone(standalone) => {
                unanswered_in = None;
                let mut builder = ItemBuilder::default();
                let value = expr(&mut builder, standalone.expr());
                let kind = builder.standalone(value);
                module.add(builder, kind, standalone.range(), comments);
            }
        }
    }
    if let Some(keyword) = unanswered_in
        && tree.errors.is_empty()
    {
        module.error(keyword.range(), ErrorKind::NoExpressionAfterIn);
    }
    module.finish()
}

/// An annotation has no variables, so [`type_ref`] leaves each as missing, to be filled in here.
pub(crate) fn lone_type(tree: &Tree, text: &str) -> Lowered {
    let mut traits: Vec<ast::Type<'_>> = tree.root().children().filter_map(View::cast).collect();
    let written = traits.pop();
    let class_of = |variable: &str| {
        let of_variable = traits.chunks_exact(2).filter(|pair| &text[pair[1].range()] == variable);
        let classes = of_variable.filter_map(|pair| TRAITS.named_by(&text[pair[0].range()]));
        classes.reduce(|a, b| TRAITS.merge(a, b).unwrap_or(a))
    };
    ModuleBuilder::lone_type(tree, |builder| {
        let whole = type_ref(builder, written?);
        let missing = builder.body.types.iter().filter(|(_, part)| **part == TypeRef::Missing);
        for id in missing.map(|(id, _)| id).collect::<Vec<_>>() {
            let range = builder.map.type_ref(id);
            let name = builder.named(&text[range], Role::TypeVariable, range);
            builder.body.types[id] = TypeRef::Variable { name, class: class_of(&text[range]) };
        }
        Some(whole)
    })
}

fn declaration(
    module: &mut ModuleBuilder,
    node: ast::Declaration<'_>,
    comments: Option<TextRange>,
) {
    let mut builder = ItemBuilder::default();
    let kind = match node.statement() {
        ast::Statement::ImportDeclaration(import) => {
            if let Some(path) = import_path(&mut module.header_parts, import) {
                module.import_all(path, node.range());
            }
            return;
        }
        ast::Statement::AliasDefinition(alias) => {
            let name = builder.ident(alias.name(), Role::DeclaresType);
            let body = type_ref(&mut builder, alias.body());
            let definition = TypeDefinition::Alias { body, has_constructor: false };
            ItemKind::Type(TypeDecl { name, parameters: [].into(), definition, identity: None })
        }
        ast::Statement::Binding(it) => {
            let binding = binding(&mut builder, it);
            ItemKind::Value(builder.definition(binding, it.rec_keyword().is_some()))
        }
        ast::Statement::Destructuring(it) => {
            let binding = destructuring(&mut builder, it);
            ItemKind::Value(builder.definition(binding, false))
        }
    };
    module.add(builder, kind, node.range(), comments);
}

fn import_path(builder: &mut ItemBuilder, import: ast::ImportDeclaration<'_>) -> Option<IdentId> {
    let path = import.path()?;
    Some(builder.named(&unquote(path.text())?, Role::Module, path.range()))
}

fn destructuring(builder: &mut ItemBuilder, node: ast::Destructuring<'_>) -> BindingId {
    let defined = pattern(builder, node.pattern());
    let value = expr(builder, node.body());
    let map = BindingMap { range: node.range(), head_end: node.pattern().range().end() };
    builder.binding(defined, Vec::new(), value, map)
}

/// What a `let` of a name and a `rec` term have in common.
struct Function<'t> {
    name: ast::Defined<'t>,
    is_recursive: bool,
    parameters: ast::Parameters<'t>,
    annotation: Option<ast::Annotation<'t>>,
    body: ast::Expr<'t>,
    range: TextRange,
}

fn binding(builder: &mut ItemBuilder, node: ast::Binding<'_>) -> BindingId {
    let parts = Function {
        name: node.name(),
        is_recursive: node.rec_keyword().is_some(),
        parameters: node.parameters(),
        annotation: node.annotation(),
        body: node.body(),
        range: node.range(),
    };
    function(builder, parts)
}

fn function(builder: &mut ItemBuilder, node: Function<'_>) -> BindingId {
    let (name, fixity) = match node.name {
        ast::Defined::Binder(name) => (name.written().map(|it| builder.binder(it)), None),
        ast::Defined::DeclaredOperator(declared) => {
            (declared.operator().map(|it| builder.binder(it)), declared.fixity().and_then(fixity))
        }
    };
    let defined = name.unwrap_or_else(|| builder.pat(Pat::Missing, node.name.range()));
    let parameters = patterns(builder, node.parameters.patterns());
    if let ast::Defined::Binder(name) = node.name
        && node.is_recursive
    {
        hide_parameters_named(builder, name.text(), &parameters);
    }
    let mut annotation = node.annotation.map(|annotation| type_ref(builder, annotation.body()));
    let mut result = expr(builder, node.body);
    // After parameters, an annotation is the type of the result.
    if !parameters.is_empty()
        && let Some(annotation) = annotation.take()
    {
        let range = builder.map.outer(result);
        result = builder.expr(Expr::Annotated { expr: result, annotation }, range);
    }
    let map = BindingMap { range: node.range, head_end: node.parameters.range().end() };
    let binding = builder.binding(defined, parameters, result, map);
    builder.body.bindings[binding].annotation = annotation;
    builder.body.bindings[binding].fixity = fixity;
    binding
}

/// A recursive function's own name hides a parameter of that name.
fn hide_parameters_named(builder: &mut ItemBuilder, name: &str, parameters: &[PatId]) {
    let body = &mut builder.body;
    let (mut pending, mut hidden) = (parameters.to_vec(), Vec::new());
    while let Some(pattern) = pending.pop() {
        pending.extend(body.subpatterns(pattern));
        if matches!(body[pattern], Pat::Bind(bound) if body[bound].name.as_str() == name) {
            hidden.push(pattern);
        }
    }
    // If several parameters have the name, they all stay, so that it is reported as bound twice.
    if let [pattern] = hidden[..] {
        body.pats[pattern] = Pat::Wildcard;
    }
}

fn fixity(node: ast::Fixity<'_>) -> Option<hir::Fixity> {
    let grouping = match node.grouping().text() {
        "infixl" => hir::Grouping::Left,
        "infixr" => hir::Grouping::Right,
        _ => hir::Grouping::None,
    };
    Some(hir::Fixity { level: node.level().text().parse().ok()?, grouping })
}
