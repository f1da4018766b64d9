//! Makes up names that clash with none.

use analysis::{Lookup, Scope};
use hir::{Con, Ident, Item, Lang, Name, Role};
use infer::{Table, Ty};
use rustc_hash::FxHashSet;

use crate::view::View;

#[derive(Clone)]
pub(crate) struct Names<'db> {
    scope: Scope<'db>,
    language: Lang,
    taken: FxHashSet<Name>,
    /// The names in `taken` that were made up for top-level definitions.
    new_at_top_level: Vec<Name>,
}

impl<'db> Names<'db> {
    /// For locals of one item.
    pub fn inside(view: &View<'db>) -> Self {
        let mut names = Names::at_top_level(view.scope());
        names.avoid_those_of(&view.resolved.item);
        names
    }

    /// For top-level names, which no local of the file may have.
    pub fn in_file(view: &View<'db>) -> Self {
        let mut names = Names::at_top_level(Scope::at_end(view.db, view.id.file));
        let items = &analysis::lowered(view.db, view.id.file).items;
        items.iter().for_each(|item| names.avoid_those_of(item));
        names
    }

    /// For the parameters of a new definition.
    pub fn at_top_level(scope: Scope<'db>) -> Self {
        let language = analysis::file_info(scope.db, scope.file).language;
        Names { scope, language, taken: FxHashSet::default(), new_at_top_level: Vec::new() }
    }

    pub fn avoid(&mut self, name: Name) {
        self.taken.insert(name);
    }

    pub fn avoid_those_of(&mut self, item: &Item) {
        let is_in_the_way = |ident: &&Ident| {
            ident.qualifier.is_none()
                && !matches!(
                    ident.role,
                    Role::Label
                        | Role::TypeVariable
                        | Role::Module
                        | Role::DeclaresModule
                        | Role::DeclaresQualifier
                )
        };
        self.taken.extend(item.body.idents.values().filter(is_in_the_way).map(|ident| ident.name));
    }

    pub fn value(&mut self, wanted: &str) -> Name {
        self.fresh(wanted, "value", Role::DeclaresValue, &[Role::Value])
    }

    pub fn top_level_value(&mut self, wanted: &str) -> Name {
        let name = self.value(wanted);
        self.new_at_top_level.push(name);
        name
    }

    /// For the locals of a definition that stands beside those that were made up.
    pub fn for_new_locals(&self) -> Self {
        let taken = self.new_at_top_level.iter().copied().collect();
        Names { taken, ..Names::at_top_level(self.scope) }
    }

    pub fn type_name(&mut self, wanted: &str) -> Name {
        self.fresh(wanted, "Extracted", Role::DeclaresType, &[Role::Type, Role::Constructor])
    }

    /// `wanted`, or that with the first number from 2 on that makes it new.
    fn fresh(&mut self, wanted: &str, fallback: &str, declares: Role, uses: &[Role]) -> Name {
        let is_valid = |name: &str| self.language.editing().is_valid_name(name, declares);
        let stem = if is_valid(&format!("{wanted}2")) { wanted } else { fallback };
        let is_free = |&name: &Name| {
            let is_unknown = |&role: &Role| {
                let found = self.scope.lookup(Ident { name, qualifier: None, role });
                matches!(found, Lookup::Unknown | Lookup::Excused)
            };
            is_valid(&name) && !self.taken.contains(&name) && uses.iter().all(is_unknown)
        };
        let numbered = (2..).map(|number| Name::new(&format!("{stem}{number}")));
        let name = [Name::new(stem)].into_iter().chain(numbered).find(is_free);
        let name = name.expect("only so many names are taken");
        self.avoid(name);
        name
    }

    /// A name for a value of type `ty`: `user` for a `User`, and `users` for a list of them.
    pub fn after_type(&mut self, table: &mut Table<'_>, ty: Ty) -> Name {
        let wanted = match (self.noun(table, ty), table.constructor_of(ty)) {
            (_, Some(Con::List)) if table.alias_of(ty).is_none() => {
                let element = table.constructor_arguments(ty)[0];
                self.noun(table, element).map_or("items".to_owned(), |noun| plural(&noun))
            }
            (noun, _) => noun.unwrap_or_else(|| "value".to_owned()),
        };
        self.value(&wanted)
    }

    fn noun(&self, table: &mut Table<'_>, ty: Ty) -> Option<String> {
        let con = table.alias_of(ty).map(Con::Declared).or_else(|| table.constructor_of(ty))?;
        Some(match con {
            Con::Function => "function".to_owned(),
            Con::Tuple => "tuple".to_owned(),
            Con::List => "list".to_owned(),
            Con::Unit | Con::Accessor => return None,
            _ => hir::uncapitalised(self.language.notation().types.name(con)),
        })
    }
}

fn plural(noun: &str) -> String {
    match noun.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o']) => format!("{stem}ies"),
        _ if noun.ends_with(['s', 'x']) => format!("{noun}es"),
        _ => format!("{noun}s"),
    }
}
