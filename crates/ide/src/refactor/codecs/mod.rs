//! Generates the decoder or the encoder of a type, and of each type in it that has none yet.
//! [`hir::codec`] describes what the front end is told.

mod existing;

use analysis::{Db, Scope};
use hir::codec::{
    Codec, Codecs, Destination, Direction, Field, LibraryName, Parameter, Shape, Subject, Variant,
};
use hir::{
    Con, Definition, FileId, Ident, ItemId, Name, Resolved, Role, TextEdit, TypeDefinition, TypeId,
    TypeRef,
};

use self::existing::Existing;
use super::names::Names;
use crate::actions::{ActionKind, Offer, Request};
use crate::habits::Habits;
use crate::speller::Speller;
use crate::view::View;

/// The most functions to generate at once. Those for further types are left to the user.
const MOST_FUNCTIONS: usize = 200;

pub(super) fn offers<'db>(view: &View<'db>, request: Request) -> Vec<Offer<'db>> {
    let (db, id) = (view.db, view.id);
    let declared = view
        .resolved
        .item
        .as_type()
        .filter(|it| view.map.ident(it.name).contains_range(request.range));
    let Some(codecs) = declared.and(view.language.editing().codecs()) else { return Vec::new() };
    if analysis::find_import(db, id.file, Name::new(codecs.library())).is_err() {
        return Vec::new();
    }
    let directions = [(Direction::Decode, "decoder"), (Direction::Encode, "encoder")].into_iter();
    let missing = directions.filter(|&(direction, _)| {
        Existing { db, codecs, direction }.in_file(id.file, id).is_empty()
    });
    let offers = missing.map(|(direction, noun)| {
        let title = format!("Generate a {} {noun} for `{}`", codecs.format(), id.name);
        Offer::new(title, ActionKind::Rewrite, move |rehearsal| {
            let edits = generate(&View::of(db, id), codecs, direction);
            rehearsal.edit(id.file, edits.ok_or("a name that it needs cannot be imported here")?);
            Ok(())
        })
    });
    offers.collect()
}

fn generate(
    view: &View<'_>,
    codecs: &'static dyn Codecs,
    direction: Direction,
) -> Option<Vec<TextEdit>> {
    let scope = Scope::at_end(view.db, view.id.file);
    let file = File { scope, speller: Speller::in_scope(scope), names: Names::in_file(view) };
    let mut generator = Generator {
        existing: Existing { db: view.db, codecs, direction },
        file,
        planned: Vec::new(),
    };
    generator.plan(view.id);
    let mut described = Vec::new();
    while let Some(&(item, function)) = generator.planned.get(described.len()) {
        described.push(generator.describe(item, function)?);
    }
    let gap = view.language.editing().forms().between_definitions;
    let written = described
        .iter()
        .map(|codec| Some(gap.to_owned() + &codecs.write(direction, codec, &generator.file)?));
    let text = written.collect::<Option<String>>()?;
    let end = crate::harmless::Comments::of(view.db, view.id.file).whole_item(view).end();
    Some([generator.file.speller.imports(), vec![TextEdit::insert(end, text)]].concat())
}

struct File<'db> {
    scope: Scope<'db>,
    speller: Speller<'db>,
    /// The names that are taken, those of the planned functions among them.
    names: Names<'db>,
}

impl Destination for File<'_> {
    fn spell(&self, module: &str, alias: &str, name: &str) -> Option<String> {
        let (Scope { db, file, .. }, module, name) =
            (self.scope, Name::new(module), Name::new(name));
        let home = analysis::find_import(db, file, module).ok()?;
        let mut exposed = analysis::exports(db, home).names.iter();
        let definition = exposed
            .find(|(key, _)| key.name == name && key.namespace != hir::Namespace::Constructor)?
            .1
            .definition;
        let usual = Habits::around(db, file).aliases.iter().find(|usual| usual.module == module);
        let qualifier = Some(usual.map_or(Name::new(alias), |usual| usual.qualifier));
        let bare = Ident { name, qualifier: None, role: role_of(definition) };
        let known = self.speller.as_it_is(definition, bare);
        Some(
            known
                .or_else(|| self.speller.qualified(definition, Ident { qualifier, ..bare }))?
                .to_string(),
        )
    }

    fn free_name(&self, wanted: &str) -> String {
        self.names.for_new_locals().value(wanted).to_string()
    }
}

impl File<'_> {
    /// A spelling that the file's imports allow already, or else a qualified one.
    fn name(&self, definition: Definition, name: Name) -> Option<String> {
        let like = Ident { name, qualifier: None, role: role_of(definition) };
        let spelling = self
            .speller
            .as_it_is(definition, like)
            .or_else(|| self.speller.qualified(definition, like));
        Some(spelling?.to_string())
    }
}

fn role_of(definition: Definition) -> Role {
    match definition {
        Definition::Value(..) => Role::Value,
        Definition::Constructor(..) => Role::Constructor,
        Definition::Type(_) => Role::Type,
    }
}

struct Generator<'db> {
    existing: Existing<'db>,
    file: File<'db>,
    /// The types that get a function, each with its name.
    planned: Vec<(ItemId, Name)>,
}

/// The declaration that is being described.
struct Owner<'o> {
    item: &'o Resolved,
    parameters: &'o [Parameter],
}

impl Generator<'_> {
    fn plan(&mut self, item: ItemId) -> Name {
        let Existing { codecs, direction, .. } = self.existing;
        let function =
            self.file.names.top_level_value(&codecs.function_name(direction, &item.name));
        self.planned.push((item, function));
        function
    }

    fn describe(&mut self, id: ItemId, function: Name) -> Option<Codec> {
        let Existing { db, codecs, direction } = self.existing;
        let item = analysis::resolved(db, id);
        let declaration = item.item.as_type()?;
        let variables = declaration.parameters.iter().map(|&own| item.body()[own].name);
        let parameters = variables.map(|variable| Parameter {
            variable,
            function: self.file.free_name(&codecs.function_name(direction, &variable)),
        });
        let parameters: Vec<Parameter> = parameters.collect();
        // A function that is planned later must not take a parameter's name.
        for parameter in &parameters {
            self.file.names.avoid(Name::new(&parameter.function));
        }
        let owner = Owner { item, parameters: &parameters };
        let subject = match &declaration.definition {
            TypeDefinition::Alias { body, has_constructor } => Subject::Alias {
                shape: self.shape(&owner, *body),
                constructor: self
                    .file
                    .name(Definition::Constructor(id, 0), id.name)
                    .filter(|_| *has_constructor),
            },
            TypeDefinition::Constructors(constructors) => {
                let variants = (0..).zip(constructors).map(|(at, constructor)| {
                    let name = item.body()[constructor.name].name;
                    let fields =
                        constructor.fields.iter().map(|&field| self.shape(&owner, field)).collect();
                    Some(Variant {
                        name,
                        spelling: self.file.name(Definition::Constructor(id, at), name)?,
                        fields,
                    })
                });
                Subject::Variants(variants.collect::<Option<_>>()?)
            }
        };
        let type_name = self.file.name(Definition::Type(id), id.name)?;
        Some(Codec { function: function.to_string(), type_name, parameters, subject })
    }

    fn shape(&mut self, owner: &Owner<'_>, written: TypeId) -> Shape {
        let body = owner.item.body();
        let mut shapes = |all: &[TypeId]| {
            all.iter().map(|&it| syntax::with_stack(|| self.shape(owner, it))).collect::<Vec<_>>()
        };
        match &body[written] {
            TypeRef::Variable { name, .. } => {
                let own = owner.parameters.iter().find(|own| own.variable == body[*name].name);
                own.map_or(Shape::Unknown(None), |own| Shape::Parameter(own.function.clone()))
            }
            TypeRef::Builtin { con: Con::Tuple | Con::Unit, arguments } => {
                Shape::Tuple(shapes(arguments))
            }
            TypeRef::Record { fields, rest: None } => {
                let types: Vec<TypeId> = fields.iter().map(|field| field.1).collect();
                let labelled = fields.iter().zip(shapes(&types));
                Shape::Record(
                    labelled
                        .map(|(field, shape)| Field { label: body[field.0].name, shape })
                        .collect(),
                )
            }
            TypeRef::Named { name, arguments } if let Some(named) = owner.item.global(*name) => {
                let arguments = shapes(arguments);
                self.named(owner.item.id, named.item(), arguments)
            }
            _ => Shape::Unknown(None),
        }
    }

    fn named(&mut self, owner: ItemId, item: ItemId, arguments: Vec<Shape>) -> Shape {
        let db = self.existing.db;
        let name = library_name(db, item);
        if self.existing.codecs.knows(name) {
            return Shape::Known { name, arguments };
        }
        let planned = self
            .planned
            .iter()
            .find(|planned| planned.0 == item)
            .map(|planned| planned.1.to_string());
        let existing = || {
            let mut found = self.existing.in_reach_of(self.file.scope.file, item);
            found.find_map(|function| self.file.name(Definition::Value(function, 0), function.name))
        };
        let function = planned
            .or_else(existing)
            .or_else(|| self.is_open(item).then(|| self.plan(item).to_string()));
        match function {
            Some(function) => {
                Shape::Call { function, arguments, is_recursive: leads_to(db, item, owner) }
            }
            None => Shape::Unknown(Some(name)),
        }
    }

    /// Whether a function for the type could be written here.
    fn is_open(&self, item: ItemId) -> bool {
        let Scope { db, file, .. } = self.file.scope;
        let constructors = analysis::type_info(db, item).constructors.iter();
        let keys = constructors
            .map(|it| hir::Namespace::Constructor.key(it.0))
            .chain([hir::Namespace::Type.key(item.name)]);
        let is_exposed =
            keys.into_iter().all(|key| analysis::exports(db, item.file).names.contains_key(&key));
        self.planned.len() < MOST_FUNCTIONS
            && (item.file == file
                || (is_exposed && crate::speller::module_of(db, file, item.file).is_some()))
    }
}

fn library_name(db: &dyn Db, item: ItemId) -> LibraryName {
    LibraryName { module: analysis::file_info(db, item.file).module_name, name: item.name }
}

/// Whether the declaration of `from` mentions `to`, directly or not. Such a circle is in one file.
fn leads_to(db: &dyn Db, from: ItemId, to: ItemId) -> bool {
    let is_near = |file: FileId| file == to.file;
    let (mut seen, mut pending) = (Vec::new(), vec![from]);
    while let Some(next) = pending.pop() {
        if is_near(next.file) && !seen.contains(&next) {
            seen.push(next);
            pending.extend(analysis::resolved(db, next).uses().map(|(_, used)| used.item()));
        }
    }
    seen.contains(&to)
}
