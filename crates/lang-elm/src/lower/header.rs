//! From Elm's `module` line and imports to the core.

use hir::{
    Con, Exposed, ExposedEntry, Exposing, Expr, Import, ItemBuilder, ItemKind, ModuleBuilder,
    Origin, Problem, Remedy, Role, Site, TypeRef,
};
use syntax::{ErrorKind, Syntax, TextRange, View};

use crate::ast;
use crate::library::{CORE_PACKAGE, known};
use crate::problems::ElmProblem;

/// An import that every module has without writing it.
struct DefaultImport {
    module: &'static str,
    qualifier: &'static str,
    exposes: DefaultExposing,
}

#[derive(Clone, Copy)]
enum DefaultExposing {
    Nothing,
    Everything,
    Operator(&'static str),
    Type(&'static str),
    TypeWithConstructors(&'static str),
}

const DEFAULT_IMPORTS: &[DefaultImport] = {
    use DefaultExposing::*;
    &[
        DefaultImport { module: "Basics", qualifier: "Basics", exposes: Everything },
        DefaultImport { module: "List", qualifier: "List", exposes: Operator("::") },
        DefaultImport {
            module: "Maybe",
            qualifier: "Maybe",
            exposes: TypeWithConstructors("Maybe"),
        },
        DefaultImport {
            module: "Result",
            qualifier: "Result",
            exposes: TypeWithConstructors("Result"),
        },
        DefaultImport { module: "String", qualifier: "String", exposes: Type("String") },
        DefaultImport { module: "Char", qualifier: "Char", exposes: Type("Char") },
        DefaultImport { module: "Tuple", qualifier: "Tuple", exposes: Nothing },
        DefaultImport { module: "Debug", qualifier: "Debug", exposes: Nothing },
        DefaultImport { module: "Platform", qualifier: "Platform", exposes: Type("Program") },
        DefaultImport { module: "Platform.Cmd", qualifier: "Cmd", exposes: Type("Cmd") },
        DefaultImport { module: "Platform.Sub", qualifier: "Sub", exposes: Type("Sub") },
    ]
};

pub(super) fn lower(module: &mut ModuleBuilder, file: ast::File<'_>, origin: &Origin) {
    if origin.package.as_deref() != Some(CORE_PACKAGE) {
        for default in DEFAULT_IMPORTS {
            default_import(module, default);
        }
    }
    if let Some(line) = file.header() {
        module_line(module, line);
        let documentation = file.documentation().map(View::range);
        module.header_map.declaration = line.range().cover(documentation.unwrap_or(line.range()));
        module.documentation = documentation;
    }
    for declaration in file.imports() {
        import(module, declaration, origin);
    }
}

fn import(module: &mut ModuleBuilder, declaration: ast::ImportDeclaration<'_>, origin: &Origin) {
    let Some(name) = declaration.name().written() else { return };
    if crate::is_kernel(origin) && name.text().starts_with("Elm.Kernel.") {
        return;
    }
    let name = module.header_parts.ident(name, Role::Module);
    let qualifier = match declaration.qualifier() {
        Some(qualifier) => module.header_parts.ident(qualifier, Role::DeclaresQualifier),
        None => name,
    };
    let exposing = match declaration.exposing() {
        Some(list) => exposing(module, list),
        None => Exposing::Only([].into()),
    };
    let qualifier = Some(qualifier);
    let import = Import { module: name, qualifier, exposing, is_implicit: false, position: 0 };
    module.import(import, declaration.range());
}

fn default_import(module: &mut ModuleBuilder, default: &DefaultImport) {
    let mut ident = |name, role| module.header_parts.named(name, role, TextRange::default());
    let only =
        |name, with_constructors| Exposing::Only([Exposed { name, with_constructors }].into());
    let exposing = match default.exposes {
        DefaultExposing::Nothing => Exposing::Only([].into()),
        DefaultExposing::Everything => Exposing::All,
        DefaultExposing::Operator(name) => only(ident(name, Role::Value), false),
        DefaultExposing::Type(name) => only(ident(name, Role::Type), false),
        DefaultExposing::TypeWithConstructors(name) => only(ident(name, Role::Type), true),
    };
    let name = ident(default.module, Role::Module);
    let qualifier = Some(ident(default.qualifier, Role::DeclaresQualifier));
    let import = Import { module: name, qualifier, exposing, is_implicit: true, position: 0 };
    module.import(import, TextRange::default());
}

fn module_line(module: &mut ModuleBuilder, line: ast::ModuleHeader<'_>) {
    module.header.name =
        line.name().written().map(|name| module.header_parts.ident(name, Role::DeclaresModule));
    // While the list is broken everything is exposed, so that other files do not break too.
    if let Some(list) = line.exposing() {
        let listed = exposing(module, list);
        if !module.has_error_in(line.range()) {
            module.header.exports = listed;
        }
    }
    for manager in line.managers() {
        effect_function(module, manager);
    }
}

fn exposing(module: &mut ModuleBuilder, list: ast::ExposingList<'_>) -> Exposing {
    if list.everything().is_some() {
        return Exposing::All;
    }
    let entries = list.entries().map(|entry| {
        let builder = &mut module.header_parts;
        let exposed = match entry {
            ast::Exposed::ExposedValue(name) => {
                Exposed { name: builder.ident(name, Role::Value), with_constructors: false }
            }
            ast::Exposed::ExposedOperator(it) => Exposed {
                name: builder.ident(it.operator(), Role::Value),
                with_constructors: false,
            },
            ast::Exposed::ExposedType(it) => Exposed {
                name: builder.ident(it.name(), Role::Type),
                with_constructors: it.constructors().is_some(),
            },
        };
        module.header_map.exposed.push(ExposedEntry { name: exposed.name, range: entry.range() });
        exposed
    });
    Exposing::Only(entries.collect())
}

/// `where { command = C }` brings `command : C msg -> Cmd msg` into scope.
fn effect_function(module: &mut ModuleBuilder, manager: ast::Manager<'_>) {
    let (function, effect) = (manager.function(), manager.effect());
    let nowhere = TextRange::empty(manager.range().start());
    let mut builder = ItemBuilder::default();
    let [inner, outer] = ["msg"; 2].map(|name| {
        let name = builder.named(name, Role::TypeVariable, nowhere);
        builder.type_ref(TypeRef::Variable { name, class: None }, nowhere)
    });
    let own = TypeRef::Named { name: builder.ident(effect, Role::Type), arguments: [inner].into() };
    let con = known(if function.text() == "command" { "Cmd" } else { "Sub" });
    let arguments = [own, TypeRef::Builtin { con, arguments: [outer].into() }]
        .map(|part| builder.type_ref(part, nowhere));
    let annotation = builder
        .type_ref(TypeRef::Builtin { con: Con::Function, arguments: arguments.into() }, nowhere);
    let value = builder.expr(Expr::Foreign, nowhere);
    let binding = builder.implicit_binding(function.text(), value);
    builder.body.bindings[binding].annotation = Some(annotation);
    let kind = ItemKind::Value(builder.definition(binding, true));
    module.add(builder, kind, manager.range(), None);
}

/// The errors that show only when the `module` line is set beside the rest of the file.
pub(super) fn check_against_declarations(
    module: &mut ModuleBuilder,
    file: ast::File<'_>,
    origin: &Origin,
) {
    let Some(line) = file.header() else {
        // The compiler takes a file that no other can import as `module Main exposing (..)`.
        let Some(name) = origin.module.as_deref() else { return };
        let first = file.syntax().tokens().find(|token| !token.group().is_trivia());
        let place = first.map(Syntax::range).unwrap_or_default();
        if !module.has_error_in(place) {
            module.error(place, ErrorKind::NoModuleLine { name: name.to_owned() });
        }
        return;
    };
    if module.has_error_in(line.range()) {
        return;
    }
    let is_sound = !module.has_error_in(file.range());
    match (line.port_keyword(), file.ports().next()) {
        (Some(keyword), _) if origin.package.is_some() && !origin.is_test => {
            module.error(keyword.range(), ErrorKind::PortsInPackage)
        }
        (Some(keyword), None) if is_sound && !origin.has_foreign_elsewhere => {
            module.error(keyword.range(), ErrorKind::PortModuleWithoutPorts)
        }
        (None, Some(port)) => module.error(port.range(), ErrorKind::PortOutsidePortModule),
        _ if is_sound && module.position() == 1 => {
            module.error(line.range(), ErrorKind::EmptyModule)
        }
        _ => {}
    }
    let Some(name) = module.header.name else { return };
    let declared = module.header_parts.body[name].name;
    if let Some(expected) = origin.module.filter(|&expected| expected != declared) {
        let kind = ElmProblem::WrongModuleName { expected, declared }.into();
        let remedy = Some(Remedy::Respell(name, expected.to_string()));
        module.header_parts.add_problem(Problem { remedy, ..Problem::at(Site::Ident(name), kind) });
    }
    let mappers = line.managers().map(|manager| match manager.function().text() {
        "command" => "cmdMap",
        _ => "subMap",
    });
    for needed in ["init", "onEffects", "onSelfMsg"].into_iter().chain(mappers) {
        if line.effect_keyword().is_some() && !module.defines(needed) {
            let problem = ElmProblem::MissingEffectFunction { name: needed };
            module.header_parts.report(Site::Ident(name), problem);
        }
    }
}
