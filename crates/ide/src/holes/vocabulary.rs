//! The words of which a hole's terms are made: variables and their fields, the top-level names in
//! scope, and a few literals.

use hir::notation::Brackets;
use hir::{Con, Definition, Expr, Ident, IdentId, ItemId, Meaning, Name, Namespace, Role};
use infer::{Inference, Table, Ty};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Hole;
use super::term::{self, Cost};
use crate::completion::is_infix;
use crate::definitions::instance;
use crate::search::never_returns;
use crate::symbol::{full_name, is_own};
use crate::view::View;

const MOST_VARIABLES: usize = 60;
/// For one variable, the fields of its fields included.
const MOST_FIELDS: usize = 100;
const MOST_ARGUMENTS: usize = 8;

pub(super) struct Vocabulary {
    /// Variables come first, each followed by its fields.
    pub words: Vec<Word>,
    pub tuple: Brackets,
    pub has_getters: bool,
}

pub(super) struct Word {
    pub text: String,
    pub syntax: Syntax,
    pub cost: Cost,
    pub origin: Origin,
    /// One instance of its type, applied to no argument, to one, and so on.
    pub results: Vec<Application>,
    pub variable: Option<Variable>,
    /// A constructor, a literal or a tuple: what it makes is plain to see.
    pub is_constructor: bool,
    /// Whether all that it can do is to look into a container, as with `Tuple.first` and `List.head`.
    pub is_extractor: bool,
    /// The positions of its parameters of a type such as `List a`. It is there to work on their elements.
    pub list_parameters: Vec<usize>,
    /// Whether it is the very function that has the hole.
    pub is_recursive: bool,
    /// Whether the hole, or the field that it is for, is named after it.
    pub is_namesake: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Application {
    pub ty: Ty,
    pub con: Option<Con>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Prefix,
    Infix,
    Tuple,
}

/// Where each use of a word gets its type from.
#[derive(Clone)]
pub(super) enum Origin {
    Fixed(Ty),
    Global(Definition),
    Literal(hir::Literal),
    EmptyList,
    Tuple(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Variable {
    binder: IdentId,
    pub reward: Cost,
    /// Whether it is a part that a branch or an inner function has taken out of something.
    pub is_part: bool,
}

impl Origin {
    pub fn instance(&self, table: &mut Table<'_>) -> Ty {
        match self {
            Origin::Fixed(ty) => *ty,
            Origin::Global(definition) => instance(table, *definition),
            Origin::Literal(literal) => table.literal(literal),
            Origin::EmptyList => {
                let element = table.fresh();
                table.apply(Con::List, &[element])
            }
            Origin::Tuple(size) => {
                let parts: Vec<Ty> = (0..*size).map(|_| table.fresh()).collect();
                let whole = table.apply(Con::Tuple, &parts);
                table.function(&parts, whole)
            }
        }
    }
}

impl Word {
    fn new(table: &mut Table<'_>, text: String, cost: Cost, origin: Origin) -> Word {
        let (mut ty, mut results) = (origin.instance(table), Vec::new());
        while results.len() <= MOST_ARGUMENTS {
            results.push(Application { ty, con: table.constructor_of(ty) });
            let (taken, rest) = table.split_function(ty, 1);
            if taken.is_empty() {
                break;
            }
            ty = rest;
        }
        let (parameters, result) = table.split_function(results[0].ty, usize::MAX);
        let is_extractor = table.is_unconstrained(result)
            || matches!(parameters[..], [only] if is_container(table, only));
        let list_parameters = (0..parameters.len()).filter(|&at| {
            let named = table.named_types(parameters[at]);
            matches!(origin, Origin::Global(_)) && named == [Con::List]
        });
        Word {
            list_parameters: list_parameters.collect(),
            text,
            syntax: Syntax::Prefix,
            cost,
            is_constructor: matches!(
                origin,
                Origin::Literal(_) | Origin::EmptyList | Origin::Tuple(_)
            ),
            is_extractor: is_extractor && matches!(origin, Origin::Global(_)),
            origin,
            results,
            variable: None,
            is_recursive: false,
            is_namesake: false,
        }
    }
}

impl Vocabulary {
    pub fn at(view: &View<'_>, hole: Hole, inference: &mut Inference<'_>) -> Vocabulary {
        let idioms = view.language.editing().idioms();
        let site = Site { view, hole, namesakes: namesakes(view, hole) };
        let binders = view.probe(hole.name).locals;
        let mut words = site.variables(&binders, inference);
        let hidden: FxHashSet<Name> =
            binders.iter().map(|&binder| view.body[binder].name).collect();
        let mut others = site.globals(&hidden, &mut inference.table);
        others.extend(site.itself(&hidden, inference));

        let table = &mut inference.table;
        for hir::Spelled { literal, text } in (idioms.neutral_literals)() {
            others.push(Word::new(table, text, term::NEUTRAL, Origin::Literal(literal)));
        }
        if idioms.list.is_some() {
            others.push(Word::new(table, "[]".to_owned(), term::NEUTRAL, Origin::EmptyList));
        }
        for size in [2, 3] {
            let word = Word::new(table, String::new(), term::TUPLE, Origin::Tuple(size));
            others.push(Word { syntax: Syntax::Tuple, ..word });
        }
        // The cheapest come first, so a search that runs out of budget has tried the likeliest.
        others
            .sort_by(|a, b| (a.cost, a.text.len(), &a.text).cmp(&(b.cost, b.text.len(), &b.text)));
        words.extend(others);
        Vocabulary { words, tuple: idioms.tuple, has_getters: idioms.has_field_access }
    }
}

/// The hole's own name, and the label of the field that it is the value of.
fn namesakes(view: &View<'_>, hole: Hole) -> Vec<&'static str> {
    let fields = view.body.exprs.values().flat_map(|expr| match expr {
        Expr::Record(fields) | Expr::Update { fields, .. } => &fields[..],
        _ => &[],
    });
    let labels =
        fields.filter(|field| field.1 == hole.expr).map(|field| view.body[field.0].name.as_str());
    labels.chain(view.body[hole.name].name.as_str().strip_prefix('_')).collect()
}

struct Site<'s, 'db> {
    view: &'s View<'db>,
    hole: Hole,
    namesakes: Vec<&'static str>,
}

impl Site<'_, '_> {
    fn is_namesake(&self, name: Name) -> bool {
        self.namesakes.contains(&name.as_str())
    }

    /// `binders` are those in scope, the innermost first.
    fn variables(&self, binders: &[IdentId], inference: &mut Inference<'_>) -> Vec<Word> {
        let (view, body) = (self.view, self.view.body);
        let uses = body.idents.iter().filter(|(_, ident)| ident.role == Role::Value);
        let used: FxHashSet<Meaning> = uses.map(|(id, _)| view.resolved.meaning(id)).collect();
        let mut whole = FxHashSet::default();
        let mut being_defined = FxHashSet::default();
        for (id, binding) in body.bindings.iter() {
            let patterns = body.parameters_and_result(id).0.iter().chain([&binding.pattern]);
            whole.extend(patterns.filter_map(|&it| {
                if let hir::Pat::Bind(name) = body[it] { Some(name) } else { None }
            }));
            if view.map.expr(binding.value).contains_range(view.map.expr(self.hole.expr)) {
                body.each_binder(binding.pattern, &mut |name| _ = being_defined.insert(name));
            }
        }
        let is_usable = |&&binder: &&IdentId| {
            body[binder].role == Role::DeclaresValue
                && !being_defined.contains(&binder)
                && !view.map.ident(binder).is_empty()
                && !body[binder].name.starts_with('_')
                && !body[binder].name.is_operator()
        };
        let mut words = Vec::new();
        for &binder in binders.iter().filter(is_usable).take(MOST_VARIABLES) {
            let is_used = used.contains(&Meaning::Local(binder));
            let reward = if is_used { term::USED_VARIABLE } else { term::UNUSED_VARIABLE };
            let variable = Variable { binder, reward, is_part: !whole.contains(&binder) };
            let ty = inference.instance_of(view.id, binder);
            words.extend(self.with_fields(&mut inference.table, variable, ty));
        }
        words
    }

    /// The variable, then its fields, and then theirs.
    fn with_fields(&self, table: &mut Table<'_>, variable: Variable, ty: Ty) -> Vec<Word> {
        let name = self.view.body[variable.binder].name;
        let mut paths = vec![(vec![name], ty)];
        let mut next = 0;
        while self.view.language.editing().idioms().has_field_access
            && let Some((path, record)) =
                paths.get(next).filter(|(path, _)| path.len() < 3).cloned()
            && paths.len() < MOST_FIELDS
        {
            let fields = table.fields_of(record).into_iter();
            paths.extend(fields.map(|(label, ty)| ([&path[..], &[label]].concat(), ty)));
            next += 1;
        }
        let word = |(path, ty): (Vec<Name>, Ty)| {
            let own =
                if table.is_unconstrained(ty) { term::UNTYPED_VARIABLE } else { term::VARIABLE };
            let steps = path.len() - 1;
            let cost = own + term::FIELD * steps as Cost;
            let text = path.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(".");
            Word {
                variable: Some(variable),
                is_namesake: self.is_namesake(path[steps]),
                ..Word::new(table, text, cost, Origin::Fixed(ty))
            }
        };
        paths.into_iter().map(word).collect()
    }

    /// Each top-level name in scope, with the qualifier that the file gives it, or else most briefly.
    fn spellings(&self, hidden: &FxHashSet<Name>) -> FxHashMap<Definition, Ident> {
        let scope = self.view.scope();
        let mut qualifiers: Vec<Option<Name>> =
            scope.qualifiers().iter().map(|it| Some(it.name)).collect();
        qualifiers.push(None);
        qualifiers.sort_by_key(|qualifier| qualifier.map(|it| (it.len(), it)));
        qualifiers.dedup();
        let mut spellings = FxHashMap::default();
        for qualifier in qualifiers {
            for analysis::Named { name, definition } in scope.visible(qualifier, Role::Value) {
                let is_writable =
                    if qualifier.is_some() { !name.is_operator() } else { !hidden.contains(&name) };
                if is_writable {
                    spellings.entry(definition).or_insert(Ident {
                        name,
                        qualifier,
                        role: Role::Value,
                    });
                }
            }
        }
        for other in View::all(self.view.db, self.view.id.file).skip(1) {
            for (ident, used) in
                other.resolved.uses().filter(|&(id, _)| other.body[id].qualifier.is_some())
            {
                spellings.entry(used).and_modify(|spelling| *spelling = other.body[ident]);
            }
        }
        spellings
    }

    fn globals(&self, hidden: &FxHashSet<Name>, table: &mut Table<'_>) -> Vec<Word> {
        let (view, db) = (self.view, self.view.db);
        let items: Vec<_> = View::all(db, view.id.file).map(|it| it.resolved).collect();
        let uses = |item: &hir::Resolved| item.uses().map(|(_, used)| used).collect::<Vec<_>>();
        let in_definition: FxHashSet<Definition> = uses(view.resolved).into_iter().collect();
        let in_file: FxHashSet<Definition> = items.iter().flat_map(|item| uses(item)).collect();
        let dependents = dependents(&items, view.id);
        let (idioms, exports) =
            (view.language.editing().idioms(), analysis::exports(db, view.id.file));

        let mut words = Vec::new();
        for (definition, ident) in self.spellings(hidden) {
            let (item, is_constructor) =
                (definition.item(), definition.namespace() == Namespace::Constructor);
            if dependents.contains(&item) {
                continue;
            }
            let is_exposed = || exports.names.contains_key(&definition.namespace().key(ident.name));
            let name = full_name(db, ItemId { name: ident.name, ..item });
            let is_among =
                |names: &[&str]| names.contains(&&*name) || names.contains(&&*ident.name);
            let cost = if is_among(idioms.neutral_names) {
                term::NEUTRAL
            } else if in_definition.contains(&definition) {
                term::USED_IN_DEFINITION
            } else if item.file == view.id.file {
                let is_used = in_file.contains(&definition) || is_exposed();
                term::DEFINED_IN_FILE - if is_used { 0 } else { term::UNUSED_DEFINITION }
            } else if in_file.contains(&definition) {
                term::USED_IN_FILE
            } else if is_own(db, item.file)
                || is_among(idioms.conversions)
                || is_among(idioms.adapters)
            {
                term::FAMILIAR
            } else {
                term::UNFAMILIAR
            };
            let word = Word::new(table, ident.to_string(), cost, Origin::Global(definition));
            let is_infix = ident.qualifier.is_none() && is_infix(view.scope(), ident.name);
            if is_informative(table, word.results[0].ty) {
                let syntax = if is_infix { Syntax::Infix } else { Syntax::Prefix };
                words.push(Word {
                    syntax,
                    is_constructor,
                    is_namesake: self.is_namesake(ident.name),
                    ..word
                });
            }
        }
        words
    }

    /// The function that has the hole, if it sees itself.
    fn itself(&self, hidden: &FxHashSet<Name>, inference: &mut Inference<'_>) -> Option<Word> {
        let (view, value) = (self.view, self.view.resolved.item.as_value()?);
        let binder = view.body.bound_name(value.binding).filter(|_| value.recursive)?;
        let name =
            Some(view.body[binder].name).filter(|it| !hidden.contains(it) && !it.is_operator())?;
        let ty = Origin::Fixed(inference.ident_type(view.id, binder));
        let word = Word::new(&mut inference.table, name.to_string(), term::DEFINED_IN_FILE, ty);
        Some(Word { is_recursive: true, ..word })
    }
}

/// The item, and those of its file that need it. A use of one in the item would close a circle.
fn dependents(items: &[&hir::Resolved], item: ItemId) -> FxHashSet<ItemId> {
    let mut users: FxHashMap<ItemId, Vec<ItemId>> = FxHashMap::default();
    for user in items {
        user.uses().for_each(|(_, used)| users.entry(used.item()).or_default().push(user.id));
    }
    let (mut found, mut pending) = (FxHashSet::default(), vec![item]);
    while let Some(next) = pending.pop() {
        if found.insert(next) {
            pending.extend(users.remove(&next).unwrap_or_default());
        }
    }
    found
}

/// Some functions fit everywhere and add nothing: those that only hand on an argument, as `identity`,
/// `(|>)` and `Debug.log` do, those that take anything at all, and those that only make a tuple.
fn is_informative(table: &mut Table<'_>, ty: Ty) -> bool {
    if table.has_error(ty) || never_returns(table, ty) {
        return false;
    }
    let (parameters, result) = table.split_function(ty, usize::MAX);
    let parts = [&parameters[..], &[result]].concat();
    let variables: Vec<Ty> =
        parts.iter().flat_map(|&it| table.variables(it)).map(|it| it.0).collect();
    let takes_anything = parameters.iter().any(|&parameter| {
        let own = table.find(parameter);
        table.is_unconstrained(own) && variables.iter().filter(|&&it| it == own).count() == 1
    });
    let opens_a_container = parameters.iter().any(|&parameter| is_container(table, parameter));
    let pair = Origin::Tuple(2).instance(table);
    !takes_anything
        && (opens_a_container || !table.is_unconstrained(result))
        && !table.is_renaming(ty, pair)
}

/// Whether it is a type such as `List a`: data, with a part that may be of any type.
fn is_container(table: &mut Table<'_>, ty: Ty) -> bool {
    !table.is_unconstrained(ty)
        && table.constructor_of(ty) != Some(Con::Function)
        && !table.variables(ty).is_empty()
}
