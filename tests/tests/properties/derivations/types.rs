//! Types and schemes, read from the text that a derivation shows.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Variable(String),
    /// By a lower-case name. Functions are `->`, tuples `*` and accessors `#`.
    Applied(String, Vec<Type>),
    /// With the variable that stands for its other fields, if it is open.
    Record(BTreeMap<String, Type>, Option<String>),
}

pub type Substitution = BTreeMap<String, Type>;

/// What V says beside a type.
#[derive(Clone, Debug)]
pub enum Trait {
    Class(String, Type),
    Has(Type, BTreeMap<String, Type>),
}

#[derive(Clone, Debug)]
pub struct Scheme {
    pub quantified: Vec<String>,
    pub traits: Vec<Trait>,
    pub ty: Type,
}

impl Type {
    pub fn named(name: &str, parts: impl IntoIterator<Item = Type>) -> Type {
        Type::Applied(name.to_owned(), parts.into_iter().collect())
    }

    pub fn function(parameters: &[Type], result: &Type) -> Type {
        parameters
            .iter()
            .rfold(result.clone(), |result, it| Type::named("->", [it.clone(), result]))
    }

    pub fn parts_of(&self, wanted: &str) -> Result<&[Type], String> {
        match self {
            Type::Applied(name, parts) if name == wanted => Ok(parts),
            _ => Err(format!("{self:?} is not made by {wanted}")),
        }
    }

    pub fn variables(&self) -> BTreeSet<String> {
        match self {
            Type::Variable(name) => [name.clone()].into(),
            Type::Applied(_, parts) => parts.iter().flat_map(Type::variables).collect(),
            Type::Record(fields, rest) => {
                fields.values().flat_map(Type::variables).chain(rest.clone()).collect()
            }
        }
    }

    /// The substitution is applied again to what it puts in, so it must have no cycle.
    pub fn under(&self, solution: &Substitution) -> Type {
        match self {
            Type::Variable(name) => {
                solution.get(name).map_or(self.clone(), |ty| ty.under(solution))
            }
            Type::Applied(name, parts) => {
                Type::named(name, parts.iter().map(|it| it.under(solution)))
            }
            Type::Record(fields, rest) => {
                let mut fields: BTreeMap<_, _> =
                    fields.iter().map(|(label, ty)| (label.clone(), ty.under(solution))).collect();
                match rest.clone().map(|rest| Type::Variable(rest).under(solution)) {
                    Some(Type::Record(more, rest)) => {
                        fields.extend(more);
                        Type::Record(fields, rest)
                    }
                    Some(Type::Variable(rest)) => Type::Record(fields, Some(rest)),
                    _ => Type::Record(fields, None),
                }
            }
        }
    }

    /// Whether choosing the `open` variables, in agreement with `chosen`, makes it `specific`.
    pub fn matches(&self, specific: &Type, open: &[String], chosen: &mut Substitution) -> bool {
        match (self, specific) {
            (Type::Variable(name), _) if open.contains(name) => {
                chosen.entry(name.clone()).or_insert_with(|| specific.clone()) == specific
            }
            (Type::Applied(name, parts), Type::Applied(other, others)) => {
                (name, parts.len()) == (other, others.len())
                    && parts.iter().zip(others).all(|(own, other)| own.matches(other, open, chosen))
            }
            (Type::Record(fields, rest), Type::Record(others, other_rest)) => {
                let mut left = others.clone();
                let fits = |(label, own): (&String, &Type)| {
                    left.remove(label).is_some_and(|it| own.matches(&it, open, chosen))
                };
                fields.iter().all(fits) && {
                    let as_type = |fields: BTreeMap<_, _>, rest: &Option<String>| match rest {
                        Some(rest) if fields.is_empty() => Type::Variable(rest.clone()),
                        _ => Type::Record(fields, rest.clone()),
                    };
                    let left = as_type(left, other_rest);
                    match rest {
                        Some(rest) => Type::Variable(rest.clone()).matches(&left, open, chosen),
                        None => left == Type::Record(BTreeMap::new(), None),
                    }
                }
            }
            _ => self == specific,
        }
    }
}

pub struct Reader<'t> {
    /// The next one is last.
    tokens: Vec<&'t str>,
    /// Whether a variable starts with a tick. If not, it starts with a small letter.
    has_ticks: bool,
}

impl<'t> Reader<'t> {
    pub fn new(mut text: &'t str, has_ticks: bool) -> Self {
        let mut tokens = Vec::new();
        while let Some(first) = text.chars().next() {
            let word = text
                .find(|c: char| !c.is_alphanumeric() && !"'_".contains(c))
                .unwrap_or(text.len());
            let sign =
                if text.starts_with("->") || text.starts_with("=>") { 2 } else { first.len_utf8() };
            let token;
            (token, text) = text.split_at(word.max(sign));
            tokens.extend((!token.trim().is_empty()).then_some(token));
        }
        tokens.reverse();
        Reader { tokens, has_ticks }
    }

    fn next(&mut self) -> &'t str {
        self.tokens.pop().expect("more of the type")
    }

    fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| *next == token).is_some()
    }

    fn separated<T>(&mut self, separator: &str, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = vec![item(self)];
        while self.eat(separator) {
            items.push(item(self));
        }
        items
    }

    pub fn scheme(mut self) -> Scheme {
        let (mut quantified, mut traits) = (Vec::new(), Vec::new());
        if self.eat("∀") {
            while !self.eat(".") {
                quantified.push(self.next().to_owned());
            }
        }
        if self.tokens.contains(&"=>") {
            self.eat("(");
            traits = self.separated(",", Self::one_trait);
            self.eat(")");
            self.next();
        }
        let ty = self.function();
        assert!(self.tokens.is_empty(), "{:?} is left of a type", self.tokens);
        Scheme { quantified, traits, ty }
    }

    pub fn one_trait(&mut self) -> Trait {
        match (self.next(), self.next()) {
            (name, "has") => match self.atom() {
                Type::Record(fields, _) => Trait::Has(Type::Variable(name.to_owned()), fields),
                other => panic!("{other:?} is no record"),
            },
            (class, name) => Trait::Class(class.to_lowercase(), Type::Variable(name.to_owned())),
        }
    }

    fn function(&mut self) -> Type {
        let mut factors = self.separated("*", Self::applied);
        let ty = if factors.len() == 1 { factors.remove(0) } else { Type::named("*", factors) };
        if self.eat("->") { Type::named("->", [ty, self.function()]) } else { ty }
    }

    fn applied(&mut self) -> Type {
        let mut head = self.atom();
        while let Type::Applied(_, arguments) = &mut head
            && self.tokens.last().is_some_and(|next| {
                next.starts_with(|c: char| c.is_alphabetic() || "'({[".contains(c))
            })
        {
            arguments.push(self.atom());
        }
        head
    }

    fn atom(&mut self) -> Type {
        match self.next() {
            "(" if self.eat(")") => Type::named("unit", []),
            open @ ("(" | "[") => {
                let mut parts = self.separated(",", Self::function);
                self.next();
                match (open, parts.len()) {
                    ("[", _) => Type::named("list", parts),
                    (_, 1) => parts.remove(0),
                    _ => Type::named("*", parts),
                }
            }
            "#" => Type::named("#", self.atom().parts_of("->").unwrap().to_vec()),
            "{" if self.eat("}") => Type::Record(BTreeMap::new(), None),
            "{" => {
                let rest = (self.tokens.iter().nth_back(1) == Some(&"|"))
                    .then(|| [self.next(), self.next()][0].to_owned());
                let fields = self.separated(",", |this| {
                    ([this.next(), this.next()][0].to_owned(), this.function())
                });
                self.next();
                Type::Record(fields.into_iter().collect(), rest)
            }
            name if name.starts_with('\'')
                || (!self.has_ticks && name.starts_with(char::is_lowercase)) =>
            {
                Type::Variable(name.to_owned())
            }
            // In V it is a list of characters. Taking it for one elsewhere too accepts no more here.
            "String" | "string" => Type::named("list", [Type::named("char", [])]),
            name => Type::named(&name.to_lowercase(), []),
        }
    }
}
