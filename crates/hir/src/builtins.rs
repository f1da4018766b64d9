//! Declares what a language has built in and cannot write in its own syntax.

use syntax::TextRange;

use crate::*;

/// The type of a built-in.
#[derive(Clone)]
pub enum Signature {
    Variable(&'static str, Option<ClassId>),
    Apply(Con, Vec<Signature>),
}

impl From<Con> for Signature {
    fn from(con: Con) -> Self {
        Signature::Apply(con, Vec::new())
    }
}

pub fn variable(name: &'static str) -> Signature {
    Signature::Variable(name, None)
}

pub fn function<const N: usize>(parameters: [&Signature; N], result: &Signature) -> Signature {
    parameters.into_iter().rev().fold(result.clone(), |result, parameter| {
        Signature::Apply(Con::Function, vec![parameter.clone(), result])
    })
}

pub struct Builtins(ModuleBuilder);

impl Default for Builtins {
    fn default() -> Self {
        Builtins(ModuleBuilder::new(&[]))
    }
}

impl Builtins {
    pub fn value(
        &mut self,
        name: &str,
        fixity: Option<Fixity>,
        signature: &Signature,
        primitive: Primitive,
    ) {
        let mut parts = ItemBuilder::default();
        let value = parts.expr(Expr::Primitive(primitive), TextRange::default());
        let binding = parts.implicit_binding(name, value);
        let annotation = Some(lower(&mut parts, signature));
        parts.body.bindings[binding] = Binding { annotation, fixity, ..parts.body[binding] };
        let kind = ItemKind::Value(parts.definition(binding, false));
        self.0.add(parts, kind, TextRange::default(), None);
    }

    /// Makes `name` a way to write `con`.
    pub fn type_name(&mut self, name: &str, parameters: &[&str], con: Con) {
        let mut parts = ItemBuilder::default();
        let mut declare = |name, role| parts.named(name, role, TextRange::default());
        let declaration = TypeDecl {
            name: declare(name, Role::DeclaresType),
            parameters: parameters.iter().map(|p| declare(p, Role::DeclaresTypeVariable)).collect(),
            definition: TypeDefinition::Constructors([].into()),
            identity: Some(con),
        };
        self.0.add(parts, ItemKind::Type(declaration), TextRange::default(), None);
    }

    pub fn finish(self) -> Lowered {
        self.0.finish()
    }
}

fn lower(parts: &mut ItemBuilder, signature: &Signature) -> TypeId {
    let nowhere = TextRange::default();
    let type_ref = match signature {
        Signature::Variable(name, class) => TypeRef::Variable {
            name: parts.named(name, Role::TypeVariable, nowhere),
            class: *class,
        },
        Signature::Apply(con, arguments) => TypeRef::Builtin {
            con: *con,
            arguments: arguments.iter().map(|a| lower(parts, a)).collect(),
        },
    };
    parts.type_ref(type_ref, nowhere)
}
