//! Brings a name into scope: by qualifying it, by exposing it, or by a new import.

use analysis::{Db, Scope};
use hir::{
    Definition, Exposed, Exposing, Expr, FileId, Ident, IdentId, Meaning, Name, Namespace, Role,
    TextEdit,
};
use syntax::TextRange;

use super::Action;
use super::exposing::entry_for;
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

/// What a file must import of one module.
pub(crate) struct Wish {
    pub module: Name,
    /// `None` if any qualifier will do.
    pub qualifier: Option<Name>,
    pub exposed: Vec<Definition>,
}

impl From<Alias> for Wish {
    fn from(Alias { qualifier, module }: Alias) -> Wish {
        Wish { module, qualifier: Some(qualifier), exposed: Vec::new() }
    }
}

/// The edits that grant `wishes`, which are sorted by module. They are to be made together.
pub(crate) fn import_edits(db: &dyn Db, file: FileId, wishes: &[Wish]) -> Option<Vec<TextEdit>> {
    let (lowered, header) = (analysis::lowered(db, file), View::nth(db, file, 0));
    let starts_the_imports = lowered.header().0.imports.iter().all(|import| import.is_implicit)
        && !lowered.header_map.declaration.is_empty();
    let mut edits = Vec::new();
    for wish in wishes {
        let mut entries: Vec<String> = wish.exposed.iter().map(|&it| entry_for(db, it)).collect();
        entries.sort_by(|a, b| entry_order(a).cmp(&entry_order(b)));
        let serves = |import: &hir::Import| {
            let qualifier = import.qualifier.map(|ident| header.body[ident].name);
            !import.is_implicit
                && header.body[import.module].name == wish.module
                && (wish.qualifier.is_none() || wish.qualifier == qualifier)
        };
        let mut imports = lowered.header().0.imports.iter().zip(&lowered.header_map.imports);
        match imports.find(|(import, _)| serves(import)) {
            Some((import, _)) if entries.is_empty() || import.exposing == Exposing::All => {}
            Some((import, range)) if import.exposing.listed().is_empty() => {
                let list = header.language.editing().new_exposing(&entries.join(", "));
                edits.push(TextEdit::insert(range.end(), list));
            }
            Some((import, _)) => edits.extend(
                entries.iter().filter_map(|it| sorted_in(&header, import.exposing.listed(), it)),
            ),
            None => {
                let list = (!entries.is_empty()).then(|| entries.join(", "));
                let mut edit = new_import(db, file, wish.module, wish.qualifier, list.as_deref())?;
                // Of several new imports, only the first has an empty line above it.
                if starts_the_imports && !edits.is_empty() {
                    edit.text = format!("\n{}", edit.text.trim_start());
                }
                edits.push(edit);
            }
        }
    }
    super::adapt_line_ends(header.text, &mut edits);
    Some(edits)
}

/// Operators, then types, then values, each by their spelling.
fn entry_order(entry: &str) -> (bool, &str) {
    (entry.starts_with(char::is_lowercase), entry)
}

/// Puts an entry where a sorted list has it, laid out like the others. A type that is listed
/// without its constructors gains them.
pub(crate) fn sorted_in(header: &View<'_>, listed: &[Exposed], entry: &str) -> Option<TextEdit> {
    let all = &analysis::lowered(header.db, header.id.file).header_map.exposed;
    let own = all.iter().filter(|other| listed.iter().any(|own| own.name == other.name));
    let ranges: Vec<TextRange> = own.map(|own| own.range).collect();
    let editing = header.language.editing();
    let written = |range: &&TextRange| &header.text[**range];
    if let Some(&bare) = ranges.iter().find(|it| editing.with_constructors(written(it)) == entry) {
        return Some(TextEdit::replace(bare, entry));
    }
    let gaps = ranges.windows(2).map(|pair| TextRange::new(pair[0].end(), pair[1].start()));
    let separator = gaps.map(|gap| &header.text[gap]).find(|gap| gap.trim() == ",").unwrap_or(", ");
    Some(match ranges.iter().find(|other| entry_order(written(other)) > entry_order(entry)) {
        Some(next) => TextEdit::insert(next.start(), format!("{entry}{separator}")),
        None => TextEdit::insert(ranges.last()?.end(), format!("{separator}{entry}")),
    })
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

/// Keeps sorted imports sorted. Where order has a meaning, the import goes first.
pub(crate) fn new_import(
    db: &dyn Db,
    file: FileId,
    module: Name,
    qualifier: Option<Name>,
    exposed: Option<&str>,
) -> Option<TextEdit> {
    let (lowered, language) = (analysis::lowered(db, file), analysis::file_info(db, file).language);
    let line = language.editing().new_import(&module, qualifier.as_deref(), exposed)?;
    let (header, body) = lowered.header();
    let written = header
        .imports
        .iter()
        .zip(&lowered.header_map.imports)
        .filter(|(import, _)| !import.is_implicit && import.position <= 1);
    let written: Vec<_> = written.collect();
    let mut edit = match (
        written.iter().find(|(import, _)| body[import.module].name > module),
        written.last(),
    ) {
        (Some((_, next)), _) => TextEdit::insert(next.start(), format!("{line}\n")),
        (None, Some((_, last))) => TextEdit::insert(last.end(), format!("\n{line}")),
        (None, None) if lowered.header_map.declaration.is_empty() => {
            TextEdit::insert(0.into(), format!("{line}\n\n"))
        }
        (None, None) => {
            let text = &analysis::source(db, file).text;
            let end = match lowered.maps[0].documentation {
                Some(comment) if crate::harmless::has_misread_documentation(db, file) => {
                    syntax::TextSize::of(text[..comment.start().into()].trim_end())
                }
                _ => lowered.header_map.declaration.end(),
            };
            TextEdit::insert(end, format!("\n\n{line}"))
        }
    };
    super::adapt_line_ends(&analysis::source(db, file).text, std::slice::from_mut(&mut edit));
    Some(edit)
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
