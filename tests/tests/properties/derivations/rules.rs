//! The typing rules of `docs/teaching.md`, as a checker of derivations. It infers nothing and shares
//! nothing with `infer`: it reads the types that a derivation shows, and compares them.

use std::collections::{BTreeMap, BTreeSet};

use hir::{Expr, ExprId, Form, IdentId, Literal, Pat, PatId, Resolved, Statement};
use ide::Derivation;

use super::types::{Reader, Scheme, Substitution, Trait, Type};

type Checked<T = ()> = Result<T, String>;
type Context = Vec<(String, Scheme)>;

pub struct Checker<'d> {
    pub derivation: &'d Derivation,
    pub item: &'d Resolved,
    pub has_ticks: bool,
    /// What is put for the unknowns of each type before it is looked at.
    pub solution: Substitution,
    /// Absent where they are spread over the derivation, and so are not checked.
    pub traits: Option<Vec<Trait>>,
}

fn require(holds: bool, what: &str) -> Checked {
    if holds { Ok(()) } else { Err(what.to_owned()) }
}

fn equal(a: &Type, b: &Type) -> Checked {
    require(a == b, &format!("{a:?} is not {b:?}"))
}

fn constant(name: &str) -> Type {
    Type::named(name, [])
}

/// In Elm a variable's name gives its class.
fn class_in_name(variable: &str) -> Option<&str> {
    ["number", "comparable", "appendable", "compappend"]
        .into_iter()
        .find(|class| variable.starts_with(class))
}

fn monomorphic(bound: Vec<(String, Type)>) -> Context {
    bound
        .into_iter()
        .map(|(name, ty)| (name, Scheme { quantified: Vec::new(), traits: Vec::new(), ty }))
        .collect()
}

impl Checker<'_> {
    pub fn check(&self) -> Checked {
        let outermost = self.derivation.globals.iter().chain(&self.derivation.judgements[0].added);
        self.judgement(0, &outermost.map(|text| self.assumption(text)).collect())
    }

    fn scheme(&self, text: &str) -> Scheme {
        let scheme = Reader::new(text, self.has_ticks).scheme();
        Scheme { ty: scheme.ty.under(&self.solution), ..scheme }
    }

    fn assumption(&self, text: &str) -> (String, Scheme) {
        let (name, scheme) = text.split_once(" : ").expect("an assumption");
        (name.to_owned(), self.scheme(scheme))
    }

    fn type_at(&self, at: usize) -> Type {
        self.scheme(self.derivation.judgements[at].type_text.as_ref().expect("a type")).ty
    }

    fn name(&self, ident: IdentId) -> String {
        let ident = self.item.body()[ident];
        match ident.name.as_prefix() {
            Some(sign) => format!("({sign} _)"),
            None if ident.name.is_operator() => format!("({ident})"),
            None => ident.to_string(),
        }
    }

    fn judgement(&self, at: usize, context: &Context) -> Checked {
        let own = &self.derivation.judgements[at];
        let added: Vec<Context> = (own.premises.iter())
            .map(|&it| {
                self.derivation.judgements[it]
                    .added
                    .iter()
                    .map(|text| self.assumption(text))
                    .collect()
            })
            .collect();
        self.rule(at, context, &added)
            .map_err(|why| format!("{}: {}: {why}", own.rule, own.conclusion))?;
        let mut premises = own.premises.iter().zip(added);
        premises.try_for_each(|(&premise, added)| {
            self.judgement(premise, &[context.clone(), added].concat())
        })
    }

    fn rule(&self, at: usize, context: &Context, added: &[Context]) -> Checked {
        let (own, ty, body) = (&self.derivation.judgements[at], self.type_at(at), self.item.body());
        let rule = own.rule.trim_start_matches("I-").trim_start_matches("T-");
        let types: Vec<Type> = own.premises.iter().map(|&premise| self.type_at(premise)).collect();
        let terms: Vec<ExprId> =
            own.premises.iter().map(|&it| self.derivation.judgements[it].core.0).collect();
        let expr = &body[own.core.0];
        if !matches!(expr, Expr::Let { .. }) {
            let parts = body.children(own.core.0);
            require(
                terms == parts[usize::from(rule == "Op")..],
                "the premises are not about its parts",
            )?;
        }
        if !matches!(expr, Expr::Let { .. } | Expr::Lambda { .. } | Expr::Match { .. }) {
            require(added.iter().all(Vec::is_empty), "it binds nothing")?;
        }
        let label = |label: &IdentId| body[*label].name.to_string();
        match (rule, expr) {
            ("Lit", Expr::Literal(literal)) => self.literal(literal, &ty),
            ("Var" | "Con", Expr::Name(name)) => self.instance(context, &self.name(*name), &ty),
            ("Case", Expr::Eliminator(name)) => {
                self.instance(context, &format!("case[{}]", self.name(*name)), &ty)
            }
            ("App", Expr::Apply { .. }) => equal(&types[0], &Type::function(&types[1..], &ty)),
            ("Op", Expr::Apply { function, form: Form::Infix | Form::Prefix, .. }) => {
                let Expr::Name(operator) = body[*function] else {
                    return Err("no operator".to_owned());
                };
                self.instance(context, &self.name(operator), &Type::function(&types, &ty))
            }
            ("Abs", Expr::Lambda { parameters, .. }) => {
                let parameter_types: Vec<Type> =
                    parameters.iter().map(|&it| self.pattern_type(at, it)).collect();
                equal(&ty, &Type::function(&parameter_types, &types[0]))?;
                let bound = parameters
                    .iter()
                    .zip(&parameter_types)
                    .map(|(&it, ty)| self.pattern(context, it, ty));
                same_assumptions(
                    &added[0],
                    &monomorphic(bound.collect::<Checked<Vec<_>>>()?.concat()),
                )
            }
            ("Let" | "Let-Rec", Expr::Let { .. }) => {
                equal(&ty, &types[types.len() - 1])?;
                self.let_rule(at, rule, context, added)
            }
            ("If", Expr::If { .. }) => {
                equal(&types[0], &constant("bool"))?;
                equal(&types[1], &ty)?;
                equal(types.get(2).unwrap_or(&constant("unit")), &ty)
            }
            ("Match", Expr::Match { arms, .. }) => {
                let mut premises = types.iter().zip(added).skip(1);
                require(added[0].is_empty(), "the subject sees no arm")?;
                arms.iter().try_for_each(|arm| {
                    equal(&self.pattern_type(at, arm.pattern), &types[0])?;
                    let bound = monomorphic(self.pattern(context, arm.pattern, &types[0])?);
                    let wanted =
                        arm.guard.map(|_| constant("bool")).into_iter().chain([ty.clone()]);
                    wanted.zip(&mut premises).try_for_each(|(wanted, (found, added))| {
                        equal(&wanted, found).and(same_assumptions(added, &bound))
                    })
                })
            }
            ("Tuple", Expr::Tuple(_)) => equal(&ty, &Type::named("*", types)),
            ("List", Expr::List(_)) => {
                let element = &ty.parts_of("list")?[0];
                types.iter().try_for_each(|item| equal(item, element))
            }
            ("Record", Expr::Record(fields)) => equal(
                &ty,
                &Type::Record(fields.iter().map(|it| label(&it.0)).zip(types).collect(), None),
            ),
            ("Field", Expr::Field { label: own, .. }) => {
                self.has_field(&types[0], &label(own), &ty)
            }
            ("Getter", Expr::Getter(own)) => {
                ty.parts_of("->").and_then(|it| self.has_field(&it[0], &label(own), &it[1]))
            }
            ("Path", Expr::Path(own)) => {
                ty.parts_of("#").and_then(|it| self.has_field(&it[1], &label(own), &it[0]))
            }
            ("Update", Expr::Update { fields, .. }) => {
                equal(&types[0], &ty)?;
                fields
                    .iter()
                    .zip(&types[1..])
                    .try_for_each(|(field, own)| self.has_field(&ty, &label(&field.0), own))
            }
            ("Join", Expr::JoinedPaths(_)) => {
                let whole = ty.parts_of("#")?;
                let wanted = whole[0]
                    .parts_of("*")?
                    .iter()
                    .map(|part| Type::named("#", [part.clone(), whole[1].clone()]));
                require(wanted.collect::<Vec<_>>() == types, "the parts reach other fields")
            }
            ("Ann", Expr::Annotated { .. }) => equal(&ty, &types[0]),
            _ => Err("this rule is not for this form".to_owned()),
        }
    }

    fn let_rule(&self, at: usize, rule: &str, context: &Context, added: &[Context]) -> Checked {
        let (judgements, body) = (&self.derivation.judgements, self.item.body());
        let (own, (expr, skipped)) = (&judgements[at], judgements[at].core);
        let Expr::Let { statements, body: result } = &body[expr] else {
            return Err("no let".to_owned());
        };
        let mut binding =
            statements.iter().enumerate().skip(skipped).filter(|it| !it.1.bindings().is_empty());
        let Some((_, Statement::Bindings { members, recursive })) = binding.next() else {
            return Ok(());
        };
        require(
            *recursive == (rule == "Let-Rec") && own.premises.len() == members.len() + 1,
            "the other rule is meant",
        )?;
        let rest = binding.next().map_or((*result, 0), |(next, _)| (expr, next));
        require(
            judgements[own.premises[members.len()]].core == rest,
            "the last premise is not about the rest",
        )?;

        let mut bound = Vec::new();
        for &member in members {
            let premise =
                own.premises.iter().find(|&&it| judgements[it].core.0 == body[member].value);
            bound.extend(self.pattern(
                context,
                body[member].pattern,
                &self.type_at(*premise.ok_or("a value has no premise")?),
            )?);
        }
        let (generalised, in_values) = added.split_last().ok_or("no premises")?;
        same_assumptions(generalised, &monomorphic(bound.clone())).or_else(|_| {
            let unquantified =
                generalised.iter().map(|(name, scheme)| (name.clone(), scheme.ty.clone()));
            same_assumptions(&monomorphic(unquantified.collect()), &monomorphic(bound.clone()))
        })?;
        let fixed = self.free_variables(context);
        require(
            generalised.iter().flat_map(|it| &it.1.quantified).all(|it| !fixed.contains(it)),
            "it generalises a variable of the context",
        )?;
        for (name, scheme) in in_values.iter().flatten() {
            require(*recursive, "a value sees its own name")?;
            // An annotation gives a scheme at once. Any instance of that is sound if the value has it.
            let (_, last) = generalised
                .iter()
                .find(|it| it.0 == *name)
                .ok_or("it assumes what it does not define")?;
            let is_renamed =
                scheme.ty.matches(&last.ty, &scheme.quantified, &mut Substitution::new())
                    && last.ty.matches(&scheme.ty, &last.quantified, &mut Substitution::new());
            require(is_renamed, "it assumes another type than it finds")?;
        }
        Ok(())
    }

    /// Those of the fields that a variable must have count too.
    fn free_variables(&self, context: &Context) -> BTreeSet<String> {
        let free = |(_, scheme): &(String, Scheme)| {
            let variables = scheme.ty.variables().into_iter();
            variables.filter(|it| !scheme.quantified.contains(it)).collect::<Vec<_>>()
        };
        let mut all: BTreeSet<String> = context.iter().flat_map(free).collect();
        for _ in self.traits.iter().flatten() {
            let fields = all
                .iter()
                .flat_map(|name| self.fields_of(&Type::Variable(name.clone())).into_values());
            all.extend(fields.flat_map(|ty| ty.variables()).collect::<Vec<_>>());
        }
        all
    }

    fn pattern_type(&self, at: usize, pattern: PatId) -> Type {
        let found = self.derivation.judgements[at].patterns.iter().find(|it| it.0 == pattern);
        self.scheme(&found.expect("the pattern's type").1).ty
    }

    /// What a pattern of this type binds.
    fn pattern(
        &self,
        context: &Context,
        pattern: PatId,
        ty: &Type,
    ) -> Checked<Vec<(String, Type)>> {
        let body = self.item.body();
        let (mut bound, parts) = (Vec::new(), body.subpatterns(pattern));
        let part_types = match &body[pattern] {
            Pat::Missing => return Err("broken".to_owned()),
            Pat::Wildcard | Pat::Annotated { .. } => vec![ty.clone(); parts.len()],
            Pat::Bind(name) | Pat::As { name, .. } => {
                bound.push((self.name(*name), ty.clone()));
                vec![ty.clone(); parts.len()]
            }
            Pat::Literal(literal) => self.literal(literal, ty).map(|()| Vec::new())?,
            Pat::Tuple(_) => ty.parts_of("*")?.to_vec(),
            Pat::List { items, tail } => [
                vec![ty.parts_of("list")?[0].clone(); items.len()],
                Vec::from_iter(tail.map(|_| ty.clone())),
            ]
            .concat(),
            Pat::Constructor { name, .. } => {
                let (scheme, mut fields, mut chosen) =
                    (look_up(context, &self.name(*name))?, Vec::new(), Substitution::new());
                let mut result = &scheme.ty;
                while let Ok([field, rest]) = result.parts_of("->") {
                    fields.push(field);
                    result = rest;
                }
                require(
                    result.matches(ty, &scheme.quantified, &mut chosen),
                    "the constructor is of another type",
                )?;
                fields.into_iter().map(|field| put(field, &chosen)).collect()
            }
            Pat::Record { fields, is_open } => {
                let known = self.fields_of(ty);
                require(
                    *is_open
                        || (known.len() == fields.len() && matches!(ty, Type::Record(_, None))),
                    "other fields",
                )?;
                let field = |label: IdentId| {
                    known.get(body[label].name.as_str()).cloned().ok_or("no such field".to_owned())
                };
                fields.iter().map(|it| field(it.0)).collect::<Checked<_>>()?
            }
        };
        require(parts.len() == part_types.len(), "the pattern has other parts")?;
        for (part, ty) in parts.into_iter().zip(part_types) {
            bound.extend(self.pattern(context, part, &ty)?);
        }
        Ok(bound)
    }

    fn literal(&self, literal: &Literal, ty: &Type) -> Checked {
        equal(
            ty,
            &match literal {
                Literal::Unit => constant("unit"),
                Literal::Bool(_) => constant("bool"),
                Literal::Int(_) => constant("int"),
                Literal::Float(_) => constant("float"),
                Literal::Char(_) => constant("char"),
                Literal::String(_) | Literal::Chars(_) => Type::named("list", [constant("char")]),
                Literal::Number(_) => return require(self.is_in("number", ty), "it is no number"),
            },
        )
    }

    fn instance(&self, context: &Context, name: &str, ty: &Type) -> Checked {
        let (scheme, mut chosen) = (look_up(context, name)?, Substitution::new());
        require(scheme.ty.matches(ty, &scheme.quantified, &mut chosen), "it is no instance")?;
        for (variable, ty) in &chosen {
            require(
                class_in_name(variable).is_none_or(|class| self.is_in(class, ty)),
                "it is not in the class",
            )?;
        }
        // A field's type may choose the variable of another trait, so each has a turn after all.
        let turns = if self.traits.is_some() { scheme.traits.len().pow(2) } else { 0 };
        for demand in scheme.traits.iter().cycle().take(turns) {
            let (Trait::Class(_, Type::Variable(variable))
            | Trait::Has(Type::Variable(variable), _)) = demand
            else {
                continue;
            };
            let Some(ty) = chosen.get(variable).cloned() else { continue };
            require(
                match demand {
                    Trait::Class(class, _) => self.is_in(class, &ty),
                    Trait::Has(_, fields) => fields.iter().all(|(label, own)| {
                        self.fields_of(&ty).get(label).is_some_and(|found| {
                            own.matches(found, &scheme.quantified, &mut chosen)
                        })
                    }),
                },
                "it lacks a trait",
            )?;
        }
        Ok(())
    }

    fn fields_of(&self, ty: &Type) -> BTreeMap<String, Type> {
        let own = if let Type::Record(fields, _) = ty { Some(fields) } else { None };
        let promised = self.traits.iter().flatten().filter_map(|known| match known {
            Trait::Has(variable, fields) if variable == ty => Some(fields),
            _ => None,
        });
        own.into_iter().chain(promised).flat_map(BTreeMap::clone).collect()
    }

    fn has_field(&self, record: &Type, label: &str, ty: &Type) -> Checked {
        let is_unchecked = self.traits.is_none() && matches!(record, Type::Variable(_));
        require(
            is_unchecked || self.fields_of(record).get(label) == Some(ty),
            "it has no such field",
        )
    }

    fn is_in(&self, class: &str, ty: &Type) -> bool {
        let implies = |own: &str| {
            own == class
                || matches!(
                    (own, class),
                    ("number" | "compappend", "comparable")
                        | ("compappend", "appendable")
                        | ("orderable", "equatable")
                )
        };
        match ty {
            Type::Variable(name) => {
                let is_promised = |known: &Trait| matches!(known, Trait::Class(own, it) if it == ty && implies(own));
                class_in_name(name).is_some_and(implies)
                    || self.traits.iter().flatten().any(is_promised)
            }
            Type::Record(fields, _) => {
                class == "equatable" && fields.values().all(|it| self.is_in(class, it))
            }
            Type::Applied(name, parts) => match (class, name.as_str()) {
                (_, "int") | ("number" | "comparable", "float") => !class.contains("append"),
                ("comparable" | "equatable" | "orderable", "char")
                | ("equatable", "bool")
                | ("appendable", "list") => true,
                ("compappend", "list") => self.is_in("comparable", &parts[0]),
                ("comparable" | "equatable", "*" | "list") | ("orderable", "list") => {
                    parts.iter().all(|it| self.is_in(class, it))
                }
                _ => false,
            },
        }
    }
}

fn look_up<'c>(context: &'c Context, name: &str) -> Checked<&'c Scheme> {
    context
        .iter()
        .rfind(|it| it.0 == name)
        .map(|it| &it.1)
        .ok_or(format!("{name} is not in the context"))
}

/// `ty` with the chosen types for its variables, all at once.
fn put(ty: &Type, chosen: &Substitution) -> Type {
    match ty {
        Type::Variable(name) => chosen.get(name).unwrap_or(ty).clone(),
        Type::Applied(name, parts) => Type::named(name, parts.iter().map(|part| put(part, chosen))),
        Type::Record(fields, rest) => Type::Record(
            fields.iter().map(|it| (it.0.clone(), put(it.1, chosen))).collect(),
            rest.clone(),
        ),
    }
}

/// In whatever order, and with no variable quantified.
fn same_assumptions(found: &Context, wanted: &Context) -> Checked {
    let types = |context: &Context| -> BTreeMap<String, (Type, usize)> {
        context
            .iter()
            .map(|(name, scheme)| (name.clone(), (scheme.ty.clone(), scheme.quantified.len())))
            .collect()
    };
    require(types(found) == types(wanted), &format!("it assumes {found:?}, and not {wanted:?}"))
}
