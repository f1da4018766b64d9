//! Expressions, patterns and written types, in arenas that belong to one top-level item.

use la_arena::{Arena, Idx};

use crate::{ClassId, Con, Literal, Name, Primitive};

pub type ExprId = Idx<Expr>;
pub type PatId = Idx<Pat>;
pub type TypeId = Idx<TypeRef>;
pub type IdentId = Idx<Ident>;
pub type BindingId = Idx<Binding>;

/// The position of a node in its arena, for tables kept beside it.
pub fn index<T>(id: Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Body {
    pub exprs: Arena<Expr>,
    pub pats: Arena<Pat>,
    pub types: Arena<TypeRef>,
    pub idents: Arena<Ident>,
    pub bindings: Arena<Binding>,
}

/// One occurrence of a name, of whatever sort. Editor features work on these alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ident {
    pub name: Name,
    pub qualifier: Option<Name>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// A use of a variable or definition; failing that, of a constructor.
    Value,
    /// A use of the standard library's definition, whatever hides it. Sugar needs this.
    LibraryValue,
    Constructor,
    Type,
    TypeVariable,
    Label,
    /// The name in an import.
    Module,
    /// A definition's name, repeated in its annotation.
    Signature,
    DeclaresValue,
    DeclaresConstructor,
    DeclaresType,
    DeclaresTypeVariable,
    DeclaresModule,
    DeclaresQualifier,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// Broken syntax. It fits any type.
    Missing,
    /// Implemented outside the language. It fits any type and cannot be run.
    Foreign,
    /// Implemented by the evaluator. It fits any type, so it stands under an annotation.
    Primitive(Primitive),
    Literal(Literal),
    Name(IdentId),
    /// The function that takes a value of the named type apart.
    Eliminator(IdentId),
    Apply {
        function: ExprId,
        arguments: Box<[ExprId]>,
        form: Form,
    },
    /// Operators as written. Name resolution finds their fixities and leaves `Apply`s instead.
    Chain(Box<[Link]>),
    Lambda {
        parameters: Box<[PatId]>,
        body: ExprId,
    },
    /// Each statement sees those before it, so a run of `let`s is flat.
    Let {
        statements: Box<[Statement]>,
        body: ExprId,
    },
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
    },
    Match {
        subject: ExprId,
        arms: Box<[Arm]>,
    },
    Tuple(Box<[ExprId]>),
    List(Box<[ExprId]>),
    Record(Box<[(IdentId, ExprId)]>),
    Field {
        record: ExprId,
        label: IdentId,
    },
    /// The function that reads a field.
    Getter(IdentId),
    Update {
        record: ExprId,
        fields: Box<[(IdentId, ExprId)]>,
    },
    /// The accessor of one field.
    Path(IdentId),
    /// The accessor of a tuple of what each of these accessors reaches.
    JoinedPaths(Box<[ExprId]>),
    Annotated {
        expr: ExprId,
        annotation: TypeId,
    },
}

/// How an application was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Call,
    Infix,
    Prefix,
}

/// A part of an operator chain. Operators are `Expr::Name`s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Operand(ExprId),
    Infix(ExprId),
    Prefix(ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fixity {
    pub level: u8,
    pub grouping: Grouping,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    None,
}

impl Fixity {
    /// That of a name used between operands with no fixity declared.
    pub const DEFAULT: Fixity = Fixity::left(9);

    pub const fn left(level: u8) -> Fixity {
        Fixity { level, grouping: Grouping::Left }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    /// Name resolution splits a recursive group into the smallest groups that need each other.
    Bindings {
        members: Box<[BindingId]>,
        recursive: bool,
    },
    Alias {
        name: IdentId,
        definition: TypeId,
    },
    Import(IdentId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    pub pattern: PatId,
    /// The name as the annotation repeats it.
    pub signature: Option<IdentId>,
    pub annotation: Option<TypeId>,
    /// How many parameters stood left of the `=`. They are those of the lambda in `value`.
    pub parameters: u32,
    pub value: ExprId,
    pub fixity: Option<Fixity>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arm {
    pub pattern: PatId,
    pub guard: Option<ExprId>,
    pub body: ExprId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pat {
    Missing,
    Wildcard,
    Bind(IdentId),
    Literal(Literal),
    Constructor {
        name: IdentId,
        arguments: Box<[PatId]>,
    },
    Tuple(Box<[PatId]>),
    /// `[a, b]` without a tail; `a :: b :: tail` with one.
    List {
        items: Box<[PatId]>,
        tail: Option<PatId>,
    },
    Record {
        fields: Box<[(IdentId, PatId)]>,
        is_open: bool,
    },
    As {
        pattern: PatId,
        name: IdentId,
    },
    Annotated {
        pattern: PatId,
        annotation: TypeId,
    },
}

/// A type as written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeRef {
    Missing,
    /// Left for inference to find.
    Inferred,
    Variable {
        name: IdentId,
        class: Option<ClassId>,
    },
    Named {
        name: IdentId,
        arguments: Box<[TypeId]>,
    },
    /// A type with syntax of its own, such as a function or a tuple.
    Builtin {
        con: Con,
        arguments: Box<[TypeId]>,
    },
    Record {
        fields: Box<[(IdentId, TypeId)]>,
        rest: Option<TypeId>,
    },
}

macro_rules! index_by {
    ($($arena:ident: $node:ty),*) => {$(
        impl std::ops::Index<Idx<$node>> for Body {
            type Output = $node;

            fn index(&self, id: Idx<$node>) -> &$node {
                &self.$arena[id]
            }
        }
    )*};
}
index_by!(exprs: Expr, pats: Pat, types: TypeRef, idents: Ident, bindings: Binding);

impl Body {
    /// The expressions directly inside `expr`.
    pub fn children(&self, expr: ExprId) -> Vec<ExprId> {
        match &self[expr] {
            Expr::Missing | Expr::Foreign | Expr::Primitive(_) | Expr::Literal(_) => Vec::new(),
            Expr::Name(_) | Expr::Eliminator(_) | Expr::Getter(_) | Expr::Path(_) => Vec::new(),
            Expr::Apply { function, arguments, .. } => [&[*function], &**arguments].concat(),
            Expr::Chain(links) => links
                .iter()
                .map(|&(Link::Operand(e) | Link::Infix(e) | Link::Prefix(e))| e)
                .collect(),
            Expr::Lambda { body: inner, .. }
            | Expr::Field { record: inner, .. }
            | Expr::Annotated { expr: inner, .. } => vec![*inner],
            Expr::Let { statements, body } => {
                let members = statements.iter().flat_map(Statement::bindings);
                members.map(|&binding| self[binding].value).chain([*body]).collect()
            }
            Expr::If { condition, then, otherwise } => {
                [*condition, *then].into_iter().chain(*otherwise).collect()
            }
            Expr::Match { subject, arms } => {
                let parts = arms.iter().flat_map(|arm| arm.guard.into_iter().chain([arm.body]));
                [*subject].into_iter().chain(parts).collect()
            }
            Expr::Tuple(items) | Expr::List(items) | Expr::JoinedPaths(items) => items.to_vec(),
            Expr::Record(fields) => fields.iter().map(|field| field.1).collect(),
            Expr::Update { record, fields } => {
                [*record].into_iter().chain(fields.iter().map(|field| field.1)).collect()
            }
        }
    }

    /// `expr` and all the expressions inside it, each before its children.
    pub fn descendants(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        let mut pending = vec![expr];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(self.children(next).into_iter().rev());
            Some(next)
        })
    }

    /// The patterns that `expr` itself matches against.
    pub fn patterns_of(&self, expr: ExprId) -> Vec<PatId> {
        match &self[expr] {
            Expr::Lambda { parameters, .. } => parameters.to_vec(),
            Expr::Match { arms, .. } => arms.iter().map(|arm| arm.pattern).collect(),
            Expr::Let { statements, .. } => {
                statements.iter().flat_map(Statement::bindings).map(|&b| self[b].pattern).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn subpatterns(&self, pattern: PatId) -> Vec<PatId> {
        match &self[pattern] {
            Pat::Missing | Pat::Wildcard | Pat::Bind(_) | Pat::Literal(_) => Vec::new(),
            Pat::Constructor { arguments: parts, .. } | Pat::Tuple(parts) => parts.to_vec(),
            Pat::List { items, tail } => items.iter().copied().chain(*tail).collect(),
            Pat::Record { fields, .. } => fields.iter().map(|field| field.1).collect(),
            Pat::As { pattern, .. } | Pat::Annotated { pattern, .. } => vec![*pattern],
        }
    }

    /// The types directly inside `written`.
    pub fn type_parts(&self, written: TypeId) -> Vec<TypeId> {
        match &self[written] {
            TypeRef::Missing | TypeRef::Inferred | TypeRef::Variable { .. } => Vec::new(),
            TypeRef::Named { arguments, .. } | TypeRef::Builtin { arguments, .. } => {
                arguments.to_vec()
            }
            TypeRef::Record { fields, rest } => {
                fields.iter().map(|field| field.1).chain(*rest).collect()
            }
        }
    }

    /// Visits the variables that `pattern` binds, in the order written.
    pub fn each_binder(&self, pattern: PatId, visit: &mut impl FnMut(IdentId)) {
        if let Pat::Bind(name) = self[pattern] {
            return visit(name);
        }
        for part in self.subpatterns(pattern) {
            syntax::with_stack(|| self.each_binder(part, visit));
        }
        if let Pat::As { name, .. } = self[pattern] {
            visit(name);
        }
    }

    /// Whether a record pattern's field binds a variable named like its label.
    pub fn is_pun(&self, label: IdentId, pattern: PatId) -> bool {
        matches!(self[pattern], Pat::Bind(name) if self[name].name == self[label].name)
    }

    /// The name that a binding defines, unless it takes a value apart.
    pub fn bound_name(&self, binding: BindingId) -> Option<IdentId> {
        match self[self[binding].pattern] {
            Pat::Bind(name) => Some(name),
            _ => None,
        }
    }

    /// The parameters left of a binding's `=`, and the expression right of it.
    pub fn parameters_and_result(&self, binding: BindingId) -> (&[PatId], ExprId) {
        match &self[self[binding].value] {
            Expr::Lambda { parameters, body } if self[binding].parameters > 0 => {
                (parameters, *body)
            }
            _ => (&[], self[binding].value),
        }
    }
}

impl Statement {
    pub fn bindings(&self) -> &[BindingId] {
        match self {
            Statement::Bindings { members, .. } => members,
            Statement::Alias { .. } | Statement::Import(_) => &[],
        }
    }
}

impl std::fmt::Display for Ident {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.qualifier {
            Some(qualifier) => write!(f, "{qualifier}.{}", self.name),
            None => write!(f, "{}", self.name),
        }
    }
}
