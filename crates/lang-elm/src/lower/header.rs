//! From Elm's `module` line and imports to the core.

use hir::{
    Code, Con, Exposed, Expr, ItemBuilder, ItemKind, ModuleBuilder, Origin, Role, Site, TypeRef,
};
use syntax::{Syntax, TextRange};

use crate::lexer::Kind::*;
use crate::library::{CORE_PACKAGE, known};

/// Each default import's module, qualifier, and the one name it exposes (`..` for all).
const DEFAULT_IMPORTS: &[(&str, &str, &str)] = &[
    ("Basics", "Basics", ".."),
    ("List", "List", "::"),
    ("Maybe", "Maybe", "Maybe"),
    ("Result", "Result", "Result"),
    ("String", "String", "String"),
    ("Char", "Char", "Char"),
    ("Tuple", "Tuple", ""),
    ("Debug", "Debug", ""),
    ("Platform", "Platform", "Program"),
    ("Platform.Cmd", "Cmd", "Cmd"),
    ("Platform.Sub", "Sub", "Sub"),
];

pub(super) fn lower(module: &mut ModuleBuilder, root: Syntax<'_>, origin: &Origin) {
    if origin.package.as_deref() != Some(CORE_PACKAGE) {
        DEFAULT_IMPORTS.iter().for_each(|&default| default_import(module, default));
    }
    if let Some(line) = root.child(ModuleHeader) {
        module_line(module, line);
        let next = root.parts().find(|part| part.range().start() >= line.range().end());
        let documentation = next.filter(|next| next.is(DocComment)).map(Syntax::range);
        module.header_map.declaration = line.range().cover(documentation.unwrap_or(line.range()));
        module.header_parts.map.documentation = documentation;
    }
    for node in root.children_of(ImportOf) {
        let [name, second] = node.first_parts();
        if !name.is_token() || (crate::is_kernel(origin) && name.text().starts_with("Elm.Kernel."))
        {
            continue;
        }
        let name = module.header_parts.ident(name, Role::Module);
        let qualifier = if second.is(Upper) {
            module.header_parts.ident(second, Role::DeclaresQualifier)
        } else {
            name
        };
        let exposing = node
            .child(ExposingList)
            .map_or(hir::Exposing::Only([].into()), |list| exposing(module, list));
        let import = hir::Import {
            module: name,
            qualifier: Some(qualifier),
            exposing,
            is_implicit: false,
            position: 0,
        };
        module.import(import, node.range());
    }
}

fn default_import(module: &mut ModuleBuilder, (name, qualifier, exposed): (&str, &str, &str)) {
    let mut ident = |name, role| module.header_parts.named(name, role, TextRange::default());
    let exposing = match exposed {
        ".." => hir::Exposing::All,
        "" => hir::Exposing::Only([].into()),
        _ => {
            let name = ident(exposed, if exposed == "::" { Role::Value } else { Role::Type });
            hir::Exposing::Only(
                [Exposed { name, with_constructors: matches!(exposed, "Maybe" | "Result") }].into(),
            )
        }
    };
    let (name, qualifier) =
        (ident(name, Role::Module), Some(ident(qualifier, Role::DeclaresQualifier)));
    module.import(
        hir::Import { module: name, qualifier, exposing, is_implicit: true, position: 0 },
        TextRange::default(),
    );
}

fn module_line(module: &mut ModuleBuilder, line: Syntax<'_>) {
    let [name] = line.first_parts();
    module.header.name =
        name.is_token().then(|| module.header_parts.ident(name, Role::DeclaresModule));
    // While the list is broken everything is exposed, so that other files do not break too.
    if let Some(list) = line.child(ExposingList) {
        let listed = exposing(module, list);
        if !module.has_error_in(line.range()) {
            module.header.exports = listed;
        }
    }
    line.children_of(Manager).for_each(|manager| effect_function(module, manager));
}

fn exposing(module: &mut ModuleBuilder, list: Syntax<'_>) -> hir::Exposing {
    if list.child(Everything).is_some() {
        return hir::Exposing::All;
    }
    let entries = list.parts().map(|entry| {
        let token = if entry.is_token() { entry } else { entry.first_parts::<1>()[0] };
        let name = module
            .header_parts
            .ident(token, if entry.is(ExposedType) { Role::Type } else { Role::Value });
        module.header_map.exposed.push((name, entry.range()));
        Exposed { name, with_constructors: entry.child(Everything).is_some() }
    });
    hir::Exposing::Only(entries.collect())
}

/// `where { command = C }` brings `command : C msg -> Cmd msg` into scope.
fn effect_function(module: &mut ModuleBuilder, manager: Syntax<'_>) {
    let [function, effect] = manager.first_parts();
    let nowhere = TextRange::empty(manager.range().start());
    let mut b = ItemBuilder::default();
    let [inner, outer] = ["msg"; 2].map(|name| {
        let name = b.named(name, Role::TypeVariable, nowhere);
        b.type_ref(TypeRef::Variable { name, class: None }, nowhere)
    });
    let own = TypeRef::Named { name: b.ident(effect, Role::Type), arguments: [inner].into() };
    let con = known(if function.text() == "command" { "Cmd" } else { "Sub" });
    let arguments = [own, TypeRef::Builtin { con, arguments: [outer].into() }]
        .map(|part| b.type_ref(part, nowhere));
    let annotation =
        b.type_ref(TypeRef::Builtin { con: Con::Function, arguments: arguments.into() }, nowhere);
    let value = b.expr(Expr::Foreign, nowhere);
    let binding = b.implicit_binding(function.text(), value);
    b.body.bindings[binding].annotation = Some(annotation);
    let kind = ItemKind::Value(b.definition(binding, true));
    module.add(b, kind, manager.range(), None);
}

/// The errors that show only when the `module` line is set beside the rest of the file.
pub(super) fn check_against_declarations(
    module: &mut ModuleBuilder,
    root: Syntax<'_>,
    origin: &Origin,
) {
    let Some(line) = root.child(ModuleHeader) else {
        let name = origin.module.as_deref().unwrap_or("Main");
        let first = root.descendants().find(|e| e.is_token() && !e.class().is_trivia());
        let place = first.map(Syntax::range).unwrap_or_default();
        if !module.has_error_in(place) {
            module.error(
                place,
                format!("a module starts with a line such as `module {name} exposing (..)`"),
            );
        }
        return;
    };
    if module.has_error_in(line.range()) {
        return;
    }
    let is_sound = !module.has_error_in(root.range());
    match (line.child(Port), root.child(PortDeclaration)) {
        (Some(keyword), _) if origin.package.is_some() => {
            module.error(keyword.range(), "a package cannot have ports")
        }
        (Some(keyword), None) if is_sound => {
            module.error(keyword.range(), "this `port module` declares no port")
        }
        (None, Some(port)) => {
            module.error(port.range(), "a port needs the first line to start with `port module`")
        }
        _ if is_sound && module.position() == 1 => {
            module.error(line.range(), "a module needs at least one declaration")
        }
        _ => {}
    }
    let Some(name) = module.header.name else { return };
    let declared = module.header_parts.body[name].name;
    if let Some(expected) = origin.module.filter(|&expected| expected != declared) {
        let message =
            format!("this file's path makes it the module `{expected}`, not `{declared}`");
        let remedy = Some(hir::Remedy::Respell(name, expected.to_string()));
        module.header_parts.add_problem(hir::Problem {
            remedy,
            ..hir::Problem::new(Code::ModuleName, Site::Ident(name), message)
        });
    }
    let mappers =
        line.children_of(Manager).map(|manager| match manager.first_parts::<1>()[0].text() {
            "command" => "cmdMap",
            _ => "subMap",
        });
    for needed in ["init", "onEffects", "onSelfMsg"].into_iter().chain(mappers) {
        if line.child(Effect).is_some() && !module.defines(needed) {
            module.header_parts.report(
                Code::UnknownName,
                Site::Ident(name),
                format!("an effect module must define `{needed}`"),
            );
        }
    }
}
