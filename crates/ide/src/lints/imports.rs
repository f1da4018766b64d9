//! Imports, and parts of imports, that nothing in the file uses.

use analysis::Db;
use hir::{
    Definition, Exposed, Exposing, FileId, Import, ItemId, Lint, Lowered, Meaning, Name,
    ProblemKind, Resolved,
};
use rustc_hash::FxHashSet;

use super::{Finding, Module, Place, Unused};

pub(super) fn unused(module: &Module<'_>) -> Vec<Finding> {
    let &Module { db, file, header, settled: lowered, .. } = module;
    let passes_them_on = analysis::file_info(db, file).language.rules().names.imports_are_exported
        && !analysis::exports(db, file).is_program;
    if passes_them_on {
        return Vec::new();
    }
    let imports = Imports { db, header, lowered, uses: Uses::of(module) };
    (0..lowered.header().0.imports.len()).flat_map(|at| imports.hints(at)).collect()
}

/// What a file uses of other files.
#[derive(Default)]
struct Uses {
    qualified: FxHashSet<(Name, FileId)>,
    bare: FxHashSet<(Name, Definition)>,
    bare_items: FxHashSet<ItemId>,
    /// The types of which a constructor is used without a qualifier.
    opened_types: FxHashSet<ItemId>,
}

impl Uses {
    fn of(module: &Module<'_>) -> Uses {
        let mut uses = Uses::default();
        let items = module.summaries.iter().zip(&module.settled.items).skip(1);
        for (summary, _) in items.filter(|(_, item)| !item.is_derived()) {
            let foreign = summary.uses.iter().filter(|it| it.definition.item().file != module.file);
            for &analysis::Use { qualifier, name, definition: used, .. } in foreign {
                if let Some(qualifier) = qualifier {
                    uses.qualified.insert((qualifier, used.item().file));
                    continue;
                }
                uses.bare.insert((name, used));
                uses.bare_items.insert(used.item());
                if let Definition::Constructor(owner, _) = used {
                    uses.opened_types.insert(owner);
                }
            }
        }
        uses
    }
}

struct Imports<'db> {
    db: &'db dyn Db,
    header: &'db Resolved,
    lowered: &'db Lowered,
    uses: Uses,
}

impl Imports<'_> {
    fn hints(&self, at: usize) -> Vec<Finding> {
        let (import, body) = (&self.lowered.header().0.imports[at], self.header.body());
        let Meaning::Module(target) = self.header.meaning(import.module) else { return Vec::new() };
        let (module, line) = (body[import.module].name, self.lowered.header_map.imports[at]);
        let is_qualifier_used = import
            .qualifier
            .is_some_and(|qualifier| self.uses.qualified.contains(&(body[qualifier].name, target)));
        let brings_a_name = self.brings_a_name(import, target);
        let hint = |unused, range, kind| Finding {
            lint: Lint::Import,
            unused,
            place: Place::Header(range),
            kind,
        };
        if !brings_a_name && !is_qualifier_used {
            return vec![hint(Unused::Import(at), line, ProblemKind::UnusedImport { module })];
        }

        let listed = import.exposing.listed().iter();
        let mut hints: Vec<Finding> =
            listed.filter_map(|&entry| self.entry_hint(at, entry)).collect();
        let Some(qualifier) = import.qualifier else { return hints };
        let (alias, place) = (body[qualifier].name, self.lowered.maps[0].ident(qualifier));
        if import.exposing == Exposing::All && !brings_a_name {
            let list = syntax::TextRange::new(place.end(), line.end());
            let list =
                crate::view::trimmed(&analysis::source(self.db, self.header.id.file).text, list);
            hints.push(hint(
                Unused::OpenImport(at),
                list,
                ProblemKind::UnusedOpenImport { module },
            ));
        }
        // Without its alias the module goes by its own name, which another import may have taken.
        let is_needless = alias == module || (!is_qualifier_used && !self.is_qualifier(module));
        if qualifier != import.module && is_needless {
            let kind = ProblemKind::UnusedAlias { alias };
            hints.push(Finding {
                lint: Lint::Alias,
                unused: Unused::Alias(at),
                place: Place::Header(place),
                kind,
            });
        }
        hints
    }

    fn is_qualifier(&self, name: Name) -> bool {
        let qualifiers = self.lowered.header().0.imports.iter().filter_map(|it| it.qualifier);
        qualifiers.into_iter().any(|qualifier| self.header.body()[qualifier].name == name)
    }

    fn brings_a_name(&self, import: &Import, target: FileId) -> bool {
        let Exposing::Only(listed) = &import.exposing else {
            let mut exports = analysis::exports(self.db, target).names.iter();
            return exports.any(|(key, it)| self.uses.bare.contains(&(key.name, it.definition)));
        };
        let mut listed = listed.iter().map(|entry| self.header.global(entry.name));
        listed.any(|found| found.is_none_or(|found| self.uses.bare_items.contains(&found.item())))
    }

    fn entry_hint(&self, at: usize, entry: Exposed) -> Option<Finding> {
        let (item, name) =
            (self.header.global(entry.name)?.item(), self.header.body()[entry.name].name);
        let (unused, kind) = if !self.uses.bare_items.contains(&item) {
            (Unused::ImportedName(at, entry.name), ProblemKind::UnusedImportedName { name })
        } else if entry.with_constructors && !self.uses.opened_types.contains(&item) {
            let kind = ProblemKind::UnusedImportedConstructors { owner: name };
            (Unused::ListedConstructors(entry.name), kind)
        } else {
            return None;
        };
        Some(Finding {
            lint: Lint::Import,
            place: unused.place_in(self.lowered, entry),
            unused,
            kind,
        })
    }
}
