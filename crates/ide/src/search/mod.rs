//! Search by type: the names that have a type, whatever the order of its parameters.

mod fit;
mod query;

use std::fmt;

use analysis::{Db, Env, FileKind};
use hir::{Definition, FileId, Lang, Name, Namespace};
use infer::{Environment, Printer, Table};
use rustc_hash::FxHashSet;

use self::fit::Closeness;
pub use self::fit::Fit;
pub(crate) use self::fit::never_returns;
use self::query::Query;
use crate::FileRange;
use crate::definitions::instance;
use crate::symbol::{Kind, kind_of, standing_alone};

pub struct Found {
    pub name: String,
    /// Absent for a built-in, and in a language without modules.
    pub module: Option<Name>,
    /// Absent for the user's own definitions.
    pub package: Option<Name>,
    pub kind: Kind,
    pub type_text: String,
    pub fit: Fit,
    /// Whether it takes its parameters in another order.
    pub is_reordered: bool,
    pub is_exposed: bool,
    /// Absent for a built-in.
    pub place: Option<FileRange>,
}

pub struct SearchResults {
    /// The closest first.
    pub found: Vec<Found>,
    /// How many more there are.
    pub left_out: usize,
}

#[derive(Debug)]
pub enum BadQuery {
    /// `read` is the query up to the end of the mistake.
    Syntax {
        kind: syntax::ErrorKind,
        read: String,
    },
    UnknownType {
        name: String,
        meant: Option<String>,
    },
    Arity {
        name: String,
        parameters: usize,
        arguments: usize,
    },
}

impl fmt::Display for BadQuery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            BadQuery::Syntax { read, .. } if read.is_empty() => f.write_str("a type is needed"),
            BadQuery::Syntax { kind, read } => write!(f, "at the end of `{read}`: {kind}"),
            BadQuery::UnknownType { name, meant: None } => write!(f, "there is no type `{name}`"),
            BadQuery::UnknownType { name, meant: Some(meant) } => {
                write!(f, "there is no type `{name}`; did you mean `{meant}`?")
            }
            BadQuery::Arity { name, parameters, arguments } => {
                let parameters = hir::counted(*parameters, "argument");
                write!(f, "`{name}` takes {parameters}, but has {arguments} here")
            }
        }
    }
}

/// A value, a constructor or a type that a search may meet.
#[derive(Clone, Copy)]
struct Candidate {
    name: Name,
    definition: Definition,
    is_exposed: bool,
}

/// Searches `files`, and the packages and libraries that they can import. Given the file that the
/// user is `in_file`, it keeps to that one's project, and reads names as they are read there.
///
/// Each language and each project is searched by itself. The query is refused only if all refuse it.
pub fn search_by_type(
    db: &dyn Db,
    files: &[FileId],
    in_file: Option<FileId>,
    query: &str,
    most: usize,
) -> Result<SearchResults, BadQuery> {
    let (mut matches, mut refusal, mut was_understood) = (Vec::new(), None, false);
    for family in families(db, files, in_file) {
        let candidates = candidates(db, &family);
        match Query::read(db, family[0], in_file.is_some(), &candidates, query) {
            Ok(query) => {
                was_understood = true;
                matches.extend(matching(db, family[0], query, &candidates));
            }
            // The language in which it parses is the one that was meant.
            Err(new) if matches!(refusal, None | Some(BadQuery::Syntax { .. })) => {
                refusal = Some(new)
            }
            Err(_) => {}
        }
    }
    if let Some(refusal) = refusal.filter(|_| !was_understood) {
        return Err(refusal);
    }
    let home = |candidate: &Candidate| analysis::file_info(db, candidate.definition.item().file);
    matches.sort_by_cached_key(|(closeness, it)| {
        (*closeness, !it.is_exposed, home(it).module_name.len(), home(it).module_name, it.name)
    });
    let mut seen = FxHashSet::default();
    matches.retain(|(_, it)| seen.insert((home(it).identity, it.name, it.definition.item().nth)));
    // A loose file has the built-in copy of a package that a project beside it has installed.
    let in_package = |it: &Candidate| (home(it).origin.package, home(it).module_name, it.name);
    let installed = matches.iter().filter(|(_, it)| home(it).kind == FileKind::Dependency);
    let installed: FxHashSet<_> = installed.map(|(_, it)| in_package(it)).collect();
    matches.retain(|(_, it)| {
        home(it).kind != FileKind::Library || !installed.contains(&in_package(it))
    });
    let found = matches.iter().take(most).map(|&(closeness, it)| described(db, it, closeness));
    Ok(SearchResults { found: found.collect(), left_out: matches.len().saturating_sub(most) })
}

/// The files by language and project. `in_file` is the first of the only family.
fn families(db: &dyn Db, files: &[FileId], in_file: Option<FileId>) -> Vec<Vec<FileId>> {
    let key = |file| -> (Lang, Option<FileId>) {
        let info = analysis::file_info(db, file);
        (info.language, info.project)
    };
    let mut families: Vec<Vec<FileId>> = in_file.map(|file| vec![file]).into_iter().collect();
    for &file in files {
        match families.iter_mut().find(|family| key(family[0]) == key(file)) {
            Some(family) => family.push(file),
            None if in_file.is_none() => families.push(vec![file]),
            None => {}
        }
    }
    families
}

/// All that the user's files define, and all that the others expose.
fn candidates(db: &dyn Db, family: &[FileId]) -> Vec<Candidate> {
    let info = analysis::file_info(db, family[0]);
    let mut modules = [family, &[info.builtins], &info.continues].concat();
    modules.extend(info.folder.into_iter().flat_map(|folder| db.host().files_in(folder)));
    let header = analysis::lowered(db, family[0]).header();
    let implicit = header.0.imports.iter().filter(|import| import.is_implicit);
    modules.extend(
        implicit
            .filter_map(|it| analysis::find_import(db, family[0], header.1[it.module].name).ok()),
    );
    // Tests may import more than the rest.
    let of_tests = family.iter().find(|&&file| crate::lints::standing(db, file).is_test);
    for &importer in [&family[0]].into_iter().chain(of_tests) {
        modules.extend(analysis::importable(db, importer).into_iter().map(|(_, module)| module));
    }
    let mut seen = FxHashSet::default();
    modules.retain(|&module| seen.insert(module));

    let mut all = Vec::new();
    for module in modules {
        let is_own = analysis::file_info(db, module).kind == FileKind::User;
        let (items, exports) =
            (&analysis::lowered(db, module).items, analysis::exports(db, module));
        let items = items.iter().zip(analysis::item_ids(db, module));
        for (item, &id) in items.filter(|(item, _)| !item.is_expression() && !item.is_derived()) {
            for (definition, ident) in item.definitions(id) {
                let name = item.body[ident].name;
                let exposed = exports.names.get(&definition.namespace().key(name));
                let is_exposed = exposed.is_some_and(|entry| entry.definition == definition);
                all.extend((is_own || is_exposed).then_some(Candidate {
                    name,
                    definition,
                    is_exposed,
                }));
            }
        }
    }
    all
}

fn matching(
    db: &dyn Db,
    file: FileId,
    mut query: Query,
    candidates: &[Candidate],
) -> Vec<(Closeness, Candidate)> {
    let env = Env::new(db, file);
    let values = candidates.iter().filter(|it| it.definition.namespace() != Namespace::Type);
    let matches = values.filter_map(|&candidate| {
        env.check_cancelled();
        let scheme = env.scheme(candidate.definition)?;
        let readings = query.readings_for(&env, scheme);
        let fits = readings.into_iter().filter_map(|wanted| fit::closeness(&env, wanted, scheme));
        Some((fits.min()?, candidate))
    });
    matches.collect()
}

fn described(db: &dyn Db, candidate: Candidate, closeness: Closeness) -> Found {
    let Candidate { name, definition, is_exposed } = candidate;
    let (item, info) = (definition.item(), analysis::file_info(db, definition.item().file));
    let env = Env::new(db, item.file);
    let mut table = Table::new(&env);
    let ty = instance(&mut table, definition);
    let mut printer = Printer::new(&env).canonical();
    printer.name_variables(&mut table, [ty]);

    let (lowered, position) = (analysis::lowered(db, item.file), analysis::position(db, item));
    let range =
        lowered.items[position].name_of(definition).map(|it| lowered.maps[position].ident(it));
    let is_built_in = info.kind == FileKind::Builtins;
    Found {
        name: if name.as_prefix().is_some() { name.to_string() } else { standing_alone(name) },
        module: (info.language.resolver().is_some() && !is_built_in).then_some(info.module_name),
        package: info.origin.package.filter(|_| info.kind != FileKind::User),
        kind: kind_of(db, definition),
        type_text: printer.print(&mut table, ty),
        fit: closeness.fit,
        is_reordered: closeness.is_reordered,
        is_exposed,
        place: range.filter(|_| !is_built_in).map(|range| FileRange { file: item.file, range }),
    }
}

impl Found {
    /// With its module, as in `List.head`.
    pub fn full_name(&self) -> String {
        self.module.map_or(self.name.clone(), |module| format!("{module}.{}", self.name))
    }
}
