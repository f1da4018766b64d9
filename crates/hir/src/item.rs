//! Top-level items: the unit of name resolution, inference and reuse.

use std::sync::Arc;

use crate::{
    BindingId, Body, Con, Definition, Expr, IdentId, ItemId, Meaning, Name, NameKey, Problem,
    TypeId, TypeRef, index,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub name: Name,
    pub kind: ItemKind,
    pub body: Body,
    /// Whether it has a syntax error. Its other mistakes are then likely echoes of that one.
    pub is_broken: bool,
    pub has_broken_annotation: bool,
    /// What only the front end can know to be wrong.
    pub problems: Vec<Problem>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// Every file's first item.
    Header(Header),
    Value(ValueDecl),
    Type(TypeDecl),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueDecl {
    pub binding: BindingId,
    /// The names that the binding's pattern binds.
    pub names: Box<[IdentId]>,
    /// Whether it sees itself even where definitions are read in order.
    pub recursive: bool,
    /// An expression that stands alone. It is shown as `it`, but has no name in scope.
    pub is_expression: bool,
    /// The compiler derives it from a type. It can be used, but is not listed or suggested.
    pub is_derived: bool,
    /// A rule of the front end's that the type must meet: see [`Language::check_obligation`].
    ///
    /// [`Language::check_obligation`]: crate::Language::check_obligation
    pub obligation: Option<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeDecl {
    pub name: IdentId,
    pub parameters: Box<[IdentId]>,
    pub definition: TypeDefinition,
    /// The constructor that inference uses, where a library declares a type the engine knows.
    pub identity: Option<Con>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeDefinition {
    Constructors(Box<[Constructor]>),
    /// With `has_constructor`, `body` is a record and the alias's name also builds one.
    Alias {
        body: TypeId,
        has_constructor: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constructor {
    pub name: IdentId,
    pub fields: Box<[TypeId]>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub name: Option<IdentId>,
    pub exports: Exposing,
    /// What the language exports whether or not it is listed.
    pub also_exported: Vec<NameKey>,
    pub imports: Vec<Import>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    pub module: IdentId,
    /// The name before the dot, where names can be qualified.
    pub qualifier: Option<IdentId>,
    pub exposing: Exposing,
    /// Whether the language adds it to every file.
    pub is_implicit: bool,
    /// The first item that sees it.
    pub position: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Exposing {
    #[default]
    All,
    Only(Box<[Exposed]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exposed {
    pub name: IdentId,
    pub with_constructors: bool,
}

impl Exposing {
    pub fn listed(&self) -> &[Exposed] {
        match self {
            Exposing::All => &[],
            Exposing::Only(listed) => listed,
        }
    }
}

impl Item {
    pub fn as_value(&self) -> Option<&ValueDecl> {
        if let ItemKind::Value(value) = &self.kind { Some(value) } else { None }
    }

    pub fn as_type(&self) -> Option<&TypeDecl> {
        if let ItemKind::Type(declaration) = &self.kind { Some(declaration) } else { None }
    }

    /// Whether it is an expression that stands alone, and so declares no name.
    pub fn is_expression(&self) -> bool {
        self.as_value().is_some_and(|value| value.is_expression)
    }

    pub fn is_derived(&self) -> bool {
        self.as_value().is_some_and(|value| value.is_derived)
    }

    /// Whether it is implemented outside the language.
    pub fn is_foreign(&self) -> bool {
        self.as_value().is_some_and(|it| self.body[self.body[it.binding].value] == Expr::Foreign)
    }

    /// The annotation that gives a named definition its type without a look at its body.
    pub fn annotation(&self) -> Option<TypeId> {
        let binding = self.as_value()?.binding;
        self.body.bound_name(binding).and(self.body[binding].annotation)
    }

    /// What the item defines, each with the identifier that names it.
    pub fn definitions(&self, id: ItemId) -> Vec<(Definition, IdentId)> {
        match &self.kind {
            ItemKind::Header(_) => Vec::new(),
            ItemKind::Value(value) => {
                (0..).zip(&value.names).map(|(n, &name)| (Definition::Value(id, n), name)).collect()
            }
            ItemKind::Type(declaration) => {
                let constructors = match &declaration.definition {
                    TypeDefinition::Constructors(all) => all.iter().map(|c| c.name).collect(),
                    TypeDefinition::Alias { has_constructor: true, .. } => vec![declaration.name],
                    TypeDefinition::Alias { .. } => Vec::new(),
                };
                let constructors = (0..).map(|n| Definition::Constructor(id, n)).zip(constructors);
                [(Definition::Type(id), declaration.name)].into_iter().chain(constructors).collect()
            }
        }
    }

    /// The identifier that names one of this item's definitions.
    pub fn name_of(&self, definition: Definition) -> Option<IdentId> {
        match (definition, &self.kind) {
            (Definition::Value(_, n), ItemKind::Value(value)) => {
                value.names.get(n as usize).copied()
            }
            (Definition::Constructor(_, n), ItemKind::Type(declaration))
                if !declaration.is_alias() =>
            {
                declaration.constructors().get(n as usize).map(|constructor| constructor.name)
            }
            (Definition::Constructor(..) | Definition::Type(_), ItemKind::Type(declaration)) => {
                Some(declaration.name)
            }
            _ => None,
        }
    }
}

impl TypeDecl {
    pub fn is_alias(&self) -> bool {
        matches!(self.definition, TypeDefinition::Alias { .. })
    }

    pub fn constructors(&self) -> &[Constructor] {
        match &self.definition {
            TypeDefinition::Constructors(constructors) => constructors,
            TypeDefinition::Alias { .. } => &[],
        }
    }
}

/// An item whose names have meanings, whose operators are grouped and whose `let`s are sorted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resolved {
    pub id: ItemId,
    pub item: Arc<Item>,
    /// One for each identifier.
    pub meanings: Box<[Meaning]>,
    pub problems: Vec<Problem>,
}

impl Resolved {
    pub fn body(&self) -> &Body {
        &self.item.body
    }

    pub fn meaning(&self, ident: IdentId) -> Meaning {
        self.meanings[index(ident)]
    }

    pub fn global(&self, ident: IdentId) -> Option<Definition> {
        if let Meaning::Global(definition) = self.meaning(ident) { Some(definition) } else { None }
    }

    /// The names of the types that are given to other types.
    pub fn type_arguments(&self) -> impl Iterator<Item = IdentId> {
        let arguments = self.body().types.values().flat_map(|written| match written {
            TypeRef::Named { arguments, .. } => &arguments[..],
            _ => &[],
        });
        arguments.filter_map(|&argument| match self.body()[argument] {
            TypeRef::Named { name, .. } => Some(name),
            _ => None,
        })
    }

    /// Every use of a top-level definition: the item's own declarations are left out.
    pub fn uses(&self) -> impl Iterator<Item = (IdentId, Definition)> {
        use crate::Role::{Constructor, LibraryValue, Type, Value};
        let idents = self.body().idents.iter();
        let uses =
            idents.filter(|(_, i)| matches!(i.role, Value | LibraryValue | Constructor | Type));
        uses.filter_map(|(id, _)| Some((id, self.global(id)?)))
    }
}
