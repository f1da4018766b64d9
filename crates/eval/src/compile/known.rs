//! The functions whose work the compiler can write out in place of a call.

use hir::{
    Con, Definition, Expr, ExprId, IdentId, ItemId, Meaning, Name, Pat, Primitive, Resolved,
    TypeDefinition, TypeRef,
};
use runtime::Head;

use super::Source;

pub(super) enum Known {
    Primitive(Primitive),
    Constructor {
        head: Head,
        arity: usize,
    },
    /// It builds a record from these fields.
    Record(Vec<Name>),
    Getter(Name),
    /// It takes a value, and a function for each constructor, which has this many fields.
    Eliminator {
        name: Name,
        fields: Vec<usize>,
    },
}

impl Known {
    pub fn of(source: &dyn Source, item: &Resolved, expr: ExprId) -> Option<Known> {
        let body = item.body();
        Some(match body[expr] {
            Expr::Primitive(primitive) => Known::Primitive(primitive),
            Expr::Getter(label) => Known::Getter(body[label].name),
            Expr::Eliminator(name) => {
                let declaration = source.item(item.global(name)?.item()).item.as_type()?;
                let fields = declaration.constructors().iter().map(|it| it.fields.len()).collect();
                Known::Eliminator { name: body[name].name, fields }
            }
            Expr::Name(name) => match item.global(name)? {
                Definition::Constructor(owner, position) => {
                    Known::constructor(source, owner, position)
                }
                value => match behind_aliases(source, value)? {
                    (_, &Expr::Primitive(primitive)) => Known::Primitive(primitive),
                    _ => return None,
                },
            },
            _ => return None,
        })
    }

    pub fn constructor(source: &dyn Source, owner: ItemId, position: u32) -> Known {
        let item = &source.item(owner).item;
        let declaration = item.as_type();
        let constructor = declaration.and_then(|it| it.constructors().get(position as usize));
        let Some(constructor) = constructor else {
            let fields = match declaration.map(|it| &it.definition) {
                Some(&TypeDefinition::Alias { body, .. })
                    if let TypeRef::Record { fields, .. } = &item.body[body] =>
                {
                    &**fields
                }
                _ => &[],
            };
            return Known::Record(fields.iter().map(|field| item.body[field.0].name).collect());
        };
        let name = item.body[constructor.name].name;
        let [_, truth] = source.language().notation().values.booleans;
        let head = match declaration.and_then(|it| it.identity) {
            Some(Con::Bool) if name.as_str() == truth => Head::TRUE,
            Some(Con::Bool) => Head::FALSE,
            _ => Head::constructor(name, position),
        };
        Known::Constructor { head, arity: constructor.fields.len() }
    }

    pub fn arity(&self) -> usize {
        match self {
            Known::Primitive(primitive) => primitive.arity(),
            Known::Constructor { arity, .. } => *arity,
            Known::Record(labels) => labels.len(),
            Known::Getter(_) => 1,
            Known::Eliminator { fields, .. } => 1 + fields.len(),
        }
    }
}

/// How many parameters a top-level function is written with.
pub(super) fn arity_of(source: &dyn Source, function: Definition) -> Option<usize> {
    match behind_aliases(source, function)?.1 {
        Expr::Lambda { parameters, .. } => Some(parameters.len()),
        _ => None,
    }
}

/// For a library's function that only applies one of its two parameters to the other, as `|>` and
/// `<|` do: which of them it applies.
pub(super) fn applied_parameter(source: &dyn Source, function: Definition) -> Option<usize> {
    let (item, Expr::Lambda { parameters, body: result }) = behind_aliases(source, function)?
    else {
        return None;
    };
    let body = item.body();
    let Expr::Apply { function, arguments, .. } = &body[*result] else { return None };
    let parameter = |expr: ExprId| {
        let Expr::Name(name) = body[expr] else { return None };
        let is_meant = |binder: IdentId| item.meaning(name) == Meaning::Local(binder);
        parameters.iter().position(|&it| matches!(body[it], Pat::Bind(binder) if is_meant(binder)))
    };
    let (&[argument], applied) = (&**arguments, parameter(*function)?) else { return None };
    let is_plumbing = parameters.len() == 2 && parameter(argument)? != applied;
    (is_plumbing && source.is_library(item.id)).then_some(applied)
}

/// What a value is defined as, past definitions that only name another, as operators do.
fn behind_aliases(source: &dyn Source, mut value: Definition) -> Option<(&Resolved, &Expr)> {
    // Names may stand for each other in a circle.
    const LONGEST_CHAIN: usize = 4;
    for _ in 0..LONGEST_CHAIN {
        let item = source.item(value.item());
        let (body, binding) = (item.body(), item.item.as_value()?.binding);
        body.bound_name(binding)?;
        match &body[body[binding].value] {
            Expr::Name(name) => value = item.global(*name)?,
            other => return Some((item, other)),
        }
    }
    None
}
