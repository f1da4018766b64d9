//! From Elm's types to the core.

use hir::{Con, Constructor, Role, Site, TypeDecl, TypeDefinition, TypeId, TypeRef};
use syntax::{Syntax, TextRange, with_stack};

use super::Lowering;
use crate::glsl;
use crate::lexer::Kind::{self, *};
use crate::library::{CLASSES, identity, known};

impl Lowering<'_> {
    pub(super) fn type_declaration(&mut self, node: Syntax<'_>) -> TypeDecl {
        let [name, parameters, body] = node.first_parts();
        let identity = identity(self.origin, name.text()).filter(|_| node.is(CustomType));
        let name = self.b.ident(name, Role::DeclaresType);
        let parameters =
            parameters.parts().map(|name| self.b.ident(name, Role::DeclaresTypeVariable)).collect();
        let definition = if node.is(AliasDeclaration) {
            let body = self.type_ref(body);
            let has_constructor = matches!(self.b.body[body], TypeRef::Record { rest: None, .. });
            TypeDefinition::Alias { body, has_constructor }
        } else {
            let variants = node.children_of(Variant).map(|variant| Constructor {
                name: self.b.ident(variant.first_parts::<1>()[0], Role::DeclaresConstructor),
                fields: variant.parts().skip(1).map(|field| self.type_ref(field)).collect(),
            });
            TypeDefinition::Constructors(variants.collect())
        };
        TypeDecl { name, parameters, definition, identity }
    }

    fn type_refs(&mut self, node: Syntax<'_>, skipped: usize) -> Vec<TypeId> {
        node.parts().skip(skipped).map(|part| self.type_ref(part)).collect()
    }

    pub(super) fn type_ref(&mut self, node: Syntax<'_>) -> TypeId {
        with_stack(|| {
            let [first] = node.first_parts();
            let lowered = match node.kind::<Kind>() {
                Lower => TypeRef::Variable {
                    name: self.b.ident(node, Role::TypeVariable),
                    class: CLASSES.named_by(node.text()),
                },
                Upper | QualifiedUpper => {
                    TypeRef::Named { name: self.qualified(node, Role::Type), arguments: [].into() }
                }
                Application => TypeRef::Named {
                    name: self.qualified(first, Role::Type),
                    arguments: self.type_refs(node, 1).into(),
                },
                FunctionType => {
                    let parts = self.type_refs(node, 0);
                    return self.b.function_type(parts, node.range());
                }
                Parenthesised => match *self.type_refs(node, 0) {
                    [] => TypeRef::Builtin { con: Con::Unit, arguments: [].into() },
                    [inner] => return inner,
                    ref parts => TypeRef::Builtin { con: Con::Tuple, arguments: parts.into() },
                },
                Record | Update => TypeRef::Record {
                    rest: node.is(Update).then(|| self.type_ref(first)),
                    fields: self.fields(node, Self::type_ref),
                },
                _ => TypeRef::Missing,
            };
            let id = self.b.type_ref(lowered, node.range());
            self.check_tuple(node, Site::Type(id));
            id
        })
    }

    /// `Shader attributes uniforms varyings`: two open records and a closed one.
    pub(super) fn shader_type(&mut self, block: Syntax<'_>) -> TypeId {
        let b = &mut self.b;
        let nowhere = TextRange::empty(block.range().start());
        let mut declared = glsl::declarations(block.text()).unwrap_or_default();
        declared.sort_by_key(|declaration| (declaration.storage, declaration.name));
        declared.dedup_by_key(|declaration| (declaration.storage, declaration.name));
        let arguments = glsl::STORAGE.map(|storage| {
            let fields = declared.iter().filter(|declaration| declaration.storage == storage).map(
                |declaration| {
                    let field_type =
                        TypeRef::Builtin { con: known(declaration.elm_type), arguments: [].into() };
                    (
                        b.named(declaration.name, Role::Label, nowhere),
                        b.type_ref(field_type, nowhere),
                    )
                },
            );
            let fields: Box<[_]> = fields.collect();
            match (storage != "varying").then(|| b.type_ref(TypeRef::Inferred, nowhere)) {
                Some(anything) if fields.is_empty() => anything,
                rest => b.type_ref(TypeRef::Record { fields, rest }, nowhere),
            }
        });
        b.type_ref(TypeRef::Builtin { con: known("Shader"), arguments: arguments.into() }, nowhere)
    }
}
