//! Brings a name into scope: by qualifying it, by exposing it, or by a new import.

mod edits;

use analysis::{Db, Scope};
use hir::{Definition, Expr, FileId, Ident, IdentId, Meaning, Name, Namespace, Role, TextEdit};
use syntax::TextRange;

pub(crate) use self::edits::{Wish, import_edits, new_import, sorted_in};
use super::Action;
use crate::definitions::instance;
use crate::draft::with_hole;
use crate::habits::{Alias, Habits};
use crate::view::View;

/// The kind of name that is looked for.
pub(crate) struct Wanted {
    pub role: Role,
    pub qualifier: Option<Name>,
}

pub(crate) struct Importable {
    pub module: Name,
    pub name: Name,
    pub definition: Definition,
    /// Whether the project's other files import its module under the wanted qualifier.
    pub is_habit: bool,
}

impl Wanted {
    /// The names that `modules` expose and that could be the wanted one. A qualifier matches a
    /// module's name, the last part of that name, or an alias that the project gives the module.
    /// Matches by an alias come first, and then those with the shortest names and modules.
    pub fn among(
        &self,
        scope: Scope<'_>,
        modules: &[(Name, FileId)],
        is_named: impl Fn(&str) -> bool,
    ) -> Vec<Importable> {
        let namespace = match self.role {
            Role::Type => Namespace::Type,
            Role::Constructor => Namespace::Constructor,
            _ => Namespace::Value,
        };
        let is_habit = |module: Name| {
            self.qualifier.is_some_and(|qualifier| {
                Habits::around(scope.db, scope.file).aliases.contains(&Alias { qualifier, module })
            })
        };
        let fits = |module: Name| {
            self.qualifier.is_none_or(|q| module == q || module.rsplit('.').next() == Some(&q))
        };
        let mut found = Vec::new();
        for &(module, file) in modules.iter().filter(|&&(_, file)| file != scope.file) {
            let is_habit = is_habit(module);
            if !is_habit && !fits(module) {
                continue;
            }
            let exports = analysis::exports(scope.db, file);
            let names = exports.names.iter().filter(|(key, _)| {
                key.namespace == namespace && is_named(&key.name) && !exports.is_program
            });
            found.extend(names.map(|(key, entry)| Importable {
                module,
                name: key.name,
                definition: entry.definition,
                is_habit,
            }));
        }
        found.sort_by_key(|found| {
            (!found.is_habit, found.name.len(), found.name, found.module.len(), found.module)
        });
        found
    }
}

pub(super) fn for_name(view: &View<'_>, id: IdentId, is_ambiguous: bool) -> Vec<Action> {
    const MOST: usize = 10;
    let (db, scope, ident) = (view.db, view.scope(), view.body[id]);
    let mut actions = Vec::new();
    let mut qualifiers: Vec<Name> = Vec::new();
    if !ident.name.is_operator() && (ident.qualifier.is_none() || is_ambiguous) {
        qualifiers.extend(scope.qualifiers().into_iter().map(|qualifier| qualifier.name));
        qualifiers.dedup();
    }
    for qualifier in qualifiers {
        let qualified = Ident { qualifier: Some(qualifier), ..ident };
        if scope.lookup(qualified).definition().is_some() {
            let edit = TextEdit::replace(view.map.qualified(id, view.body), qualified.to_string());
            actions.push(Action::fix(format!("Qualify as `{qualified}`"), vec![edit]));
        }
    }
    actions.truncate(MOST);
    if !is_ambiguous && ident.role != Role::TypeVariable && view.position > 0 {
        let wanted = Wanted { role: ident.role, qualifier: ident.qualifier };
        let mut found =
            wanted.among(scope, &analysis::importable_without_cycle(db, scope.file), |name| {
                name == ident.name.as_str()
            });
        put_fitting_first(view, id, &mut found);
        actions.extend(found.iter().take(MOST).filter_map(|found| {
            let title = match ident.qualifier {
                Some(qualifier) if qualifier != found.module => {
                    format!("Import `{}` as `{qualifier}`", found.module)
                }
                Some(_) => format!("Import `{}`", found.module),
                None => format!("Import `{}` from `{}`", found.name, found.module),
            };
            Some(Action::fix(title, vec![import_edit(db, scope.file, found, ident.qualifier)?]))
        }));
    }
    actions
}

fn put_fitting_first(view: &View<'_>, id: IdentId, found: &mut [Importable]) {
    let (item, Some(hole)) = with_hole(view.resolved, |expr| *expr == Expr::Name(id)) else {
        return;
    };
    analysis::with_draft_inference(view.db, &item, |mut inference| {
        let wanted = inference.expr_type(item.id, hole);
        found.sort_by_cached_key(|found| {
            let ty = instance(&mut inference.table, found.definition);
            !inference.table.fits_inside(wanted, ty)
        });
    });
}

/// The edit after which `found` can be written with this qualifier, or with none.
pub(crate) fn import_edit(
    db: &dyn Db,
    file: FileId,
    found: &Importable,
    qualifier: Option<Name>,
) -> Option<TextEdit> {
    if qualifier.is_some() {
        return new_import(db, file, found.module, qualifier, None);
    }
    if found.definition.namespace() != Namespace::Value
        && would_make_ambiguous(db, file, found.definition)
    {
        return None;
    }
    let wish = Wish { module: found.module, qualifier: None, exposed: vec![found.definition] };
    let [edit] = import_edits(db, file, &[wish])?.try_into().ok()?;
    Some(edit)
}

/// Whether exposing `found` would bring in a second meaning for a name that the file uses. A
/// constructor comes with all the others of its type, and a record alias with its constructor.
pub(crate) fn would_make_ambiguous(db: &dyn Db, file: FileId, found: Definition) -> bool {
    let owner = found.item();
    let item = &analysis::resolved(db, owner).item;
    let is_alias = analysis::type_info(db, owner).con.is_none();
    let mut brought = item.definitions(owner);
    brought.retain(|(other, _)| {
        found.namespace() == Namespace::Constructor || is_alias || *other == found
    });
    View::all(db, file).skip(1).any(|view| {
        view.resolved.uses().any(|(id, used)| {
            let written = view.body[id];
            let is_rival = |&(other, name): &(Definition, IdentId)| {
                other != used
                    && other.namespace() == used.namespace()
                    && item.body[name].name == written.name
            };
            written.qualifier.is_none() && used.item().file != file && brought.iter().any(is_rival)
        })
    })
}

/// The imports that `range` touches and whose modules were not found.
pub fn unknown_modules(db: &dyn Db, file: FileId, range: TextRange) -> Vec<Name> {
    let (lowered, header) = (analysis::lowered(db, file), View::nth(db, file, 0));
    let imports = lowered.header().0.imports.iter().zip(&lowered.header_map.imports);
    let touched =
        imports.filter(|(import, line)| !import.is_implicit && line.intersect(range).is_some());
    let unknown =
        touched.filter(|(import, _)| header.resolved.meaning(import.module) == Meaning::Unknown);
    unknown.map(|(import, _)| header.body[import.module].name).collect()
}
