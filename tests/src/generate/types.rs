//! Types read back from the text that any of the languages prints, and their order by generality.

use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Variable(String),
    /// By a lower-case name, or `->`. Pairs are `pair` and lists `list`, however they are written.
    Applied(String, Vec<Type>),
    /// Sorted by label. An open one has at least these fields.
    Record {
        labels: Vec<String>,
        fields: Vec<Type>,
        is_open: bool,
    },
}

pub(super) type Substitution = BTreeMap<String, Type>;

impl Type {
    pub(super) fn function(parameter: Type, result: Type) -> Type {
        Type::Applied("->".to_owned(), vec![parameter, result])
    }

    pub(super) fn is_function(&self) -> bool {
        matches!(self, Type::Applied(name, _) if name == "->")
    }

    pub(super) fn is_data(&self) -> bool {
        !matches!(self, Type::Variable(_))
            && !self.is_function()
            && self.parts().iter().all(Type::is_data)
    }

    pub(super) fn parts(&self) -> &[Type] {
        match self {
            Type::Variable(_) => &[],
            Type::Applied(_, parts) | Type::Record { fields: parts, .. } => parts,
        }
    }

    pub(super) fn map_variables(&self, replace: &mut impl FnMut(&str) -> Type) -> Type {
        let mut mapped = self.clone();
        match &mut mapped {
            Type::Variable(name) => return replace(name),
            Type::Applied(_, parts) | Type::Record { fields: parts, .. } => {
                parts.iter_mut().for_each(|part| *part = part.map_variables(replace));
            }
        }
        mapped
    }

    /// Whether choosing its variables, in agreement with `chosen`, makes it `specific`.
    pub(super) fn matches(&self, specific: &Type, chosen: &mut Substitution) -> bool {
        match (self, specific) {
            (Type::Variable(name), _) => {
                chosen.entry(name.clone()).or_insert_with(|| specific.clone()) == specific
            }
            (Type::Applied(name, parts), Type::Applied(other, others)) => {
                (name, parts.len()) == (other, others.len())
                    && parts.iter().zip(others).all(|(part, other)| part.matches(other, chosen))
            }
            (Type::Record { labels, fields, is_open }, Type::Record { labels: all, .. }) => {
                let field = |label| Some(&specific.parts()[all.binary_search(label).ok()?]);
                (*is_open || labels == all)
                    && labels.iter().zip(fields).all(|(label, own)| {
                        field(label).is_some_and(|other| own.matches(other, chosen))
                    })
            }
            _ => false,
        }
    }

    /// Of the classes of V and Elm, as far as generated types can be in them.
    fn is_in(&self, class: &str) -> bool {
        let name = if let Type::Applied(name, _) = self { name.as_str() } else { "" };
        let parts_are_in = |class| self.parts().iter().all(|part| part.is_in(class));
        match class {
            "equatable" => self.is_data(),
            "number" => name == "int",
            "appendable" => name == "list",
            "orderable" => matches!(name, "int" | "list") && parts_are_in(class),
            "comparable" => matches!(name, "int" | "list" | "pair") && parts_are_in(class),
            "compappend" => name == "list" && parts_are_in("comparable"),
            _ => false,
        }
    }
}

/// A type, with what it demands of its variables.
#[derive(Debug)]
pub struct Scheme {
    pub ty: Type,
    classes: Vec<(String, String)>,
    /// An open record for each variable that must have fields.
    shapes: Vec<(String, Type)>,
}

impl Scheme {
    pub fn parse(text: &str) -> Scheme {
        let spaced = text.replace("->", " -> ");
        let spaced = "()[]{},:".chars().fold(spaced, |text, c| text.replace(c, &format!(" {c} ")));
        let tokens = spaced.split_whitespace().rev().collect();
        let mut reader = Reader { tokens, classes: Vec::new(), shapes: Vec::new() };
        if text.contains("=>") {
            reader.constraints();
        }
        let ty = reader.function();
        assert!(reader.tokens.is_empty(), "cannot read the type {text}");
        Scheme { ty, classes: reader.classes, shapes: reader.shapes }
    }

    /// Whether `specific`, whose own variables are fixed, is one of its instances.
    pub fn covers(&self, specific: &Type) -> bool {
        let mut chosen = Substitution::new();
        // A shape may choose the variable of another, so each gets a turn after all the others.
        let mut shapes = self.shapes.iter().cycle().take(self.shapes.len().pow(2));
        self.ty.matches(specific, &mut chosen)
            && shapes.all(|(name, shape)| {
                chosen.get(name).cloned().is_none_or(|ty| shape.matches(&ty, &mut chosen))
            })
            && self
                .classes
                .iter()
                .all(|(class, name)| chosen.get(name).is_none_or(|ty| ty.is_in(class)))
    }
}

struct Reader<'t> {
    /// The next one is last.
    tokens: Vec<&'t str>,
    classes: Vec<(String, String)>,
    shapes: Vec<(String, Type)>,
}

impl<'t> Reader<'t> {
    fn next(&mut self) -> &'t str {
        self.tokens.pop().expect("more of the type")
    }

    fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| *next == token).is_some()
    }

    /// `(Orderable a, b has {p: a}) =>`
    fn constraints(&mut self) {
        self.eat("(");
        while !self.eat("=>") {
            match (self.next(), self.next()) {
                (name, "has") => {
                    self.next();
                    let shape = self.record(true);
                    self.shapes.push((name.to_owned(), shape));
                }
                (class, name) => self.classes.push((class.to_lowercase(), name.to_owned())),
            }
            let _ = self.eat(",") || self.eat(")");
        }
    }

    fn function(&mut self) -> Type {
        let mut ty = self.atom();
        if self.eat("*") {
            ty = Type::Applied("pair".to_owned(), vec![ty, self.atom()]);
        }
        if self.eat("->") { Type::function(ty, self.function()) } else { ty }
    }

    /// Each name takes a known number of arguments, so an application is an atom too.
    fn atom(&mut self) -> Type {
        let token = self.next();
        let arity = match &*token.to_lowercase() {
            "int" | "bool" => 0,
            "list" => 1,
            "pair" => 2,
            "(" | "[" => {
                let first = self.function();
                let second = self.eat(",").then(|| self.function());
                return match (self.next(), second) {
                    ("]", _) => Type::Applied("list".to_owned(), vec![first]),
                    (_, Some(second)) => Type::Applied("pair".to_owned(), vec![first, second]),
                    _ => first,
                };
            }
            "{" if self.tokens.iter().nth_back(1) == Some(&"|") => {
                self.tokens.truncate(self.tokens.len() - 2);
                return self.record(true);
            }
            "{" => return self.record(false),
            _ => {
                let class = token.trim_end_matches(|c: char| c.is_ascii_digit());
                if ["number", "comparable", "appendable", "compappend"].contains(&class) {
                    self.classes.push((class.to_owned(), token.to_owned()));
                }
                return Type::Variable(token.to_owned());
            }
        };
        Type::Applied(token.to_lowercase(), (0..arity).map(|_| self.atom()).collect())
    }

    fn record(&mut self, is_open: bool) -> Type {
        let (mut labels, mut fields) = (Vec::new(), Vec::new());
        while labels.is_empty() || self.next() == "," {
            labels.push(self.next().to_owned());
            self.next();
            fields.push(self.function());
        }
        Type::Record { labels, fields, is_open }
    }
}
