//! Name resolution: gives each identifier of one item its meaning.

mod expr;
mod header;
mod locals;
mod operators;
mod types;

use std::sync::Arc;

use hir::{
    Body, Definition, Expr, ExprId, FileId, Fixity, Ident, IdentId, Item, ItemId, ItemKind,
    Meaning, NameKey, NameList, Namespace, NoteKind, Problem, ProblemKind, Resolved, Role, Site,
    index,
};
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::locals::{Locals, Sort};
use crate::database::Key;
use crate::items::{item, settled_item};
use crate::scoping::scoping;
use crate::{Db, Entry, Lookup, Scope, exports, file_info, find_import};

pub fn resolved(db: &dyn Db, id: ItemId) -> &Resolved {
    #[salsa::tracked]
    fn resolve_item<'db>(db: &'db dyn Db, key: Key<'db>) -> Resolved {
        let id = key.id(db);
        resolve_draft(scope_of(db, id), id, item(db, id), None).0
    }
    resolve_item(db, Key::new(db, id))
}

pub(crate) fn scope_of(db: &dyn Db, id: ItemId) -> Scope<'_> {
    scoping(db, id.file).scope_of(db, id)
}

/// Resolves only a definition's annotation, so that its body's imports need not be read.
pub(crate) fn resolve_signature(db: &dyn Db, id: ItemId) -> Option<Resolved> {
    let item = settled_item(db, id);
    let annotation = item.annotation()?;
    let mut resolver = Resolver::new(scope_of(db, id), id, item);
    resolver.annotation(annotation);
    Some(resolver.finish(item))
}

/// What is in scope at one identifier, besides the file's top level.
#[derive(Default)]
pub struct Probe {
    /// The binders of variables, type variables and local aliases, the innermost first.
    pub locals: Vec<IdentId>,
    pub imports: Vec<FileId>,
}

/// Resolves any item as if it stood in `scope`, such as one with an edit that is only being tried.
pub fn resolve_draft(
    scope: Scope<'_>,
    id: ItemId,
    item: &Arc<Item>,
    probed: Option<IdentId>,
) -> (Resolved, Probe) {
    let mut resolver = Resolver { probed, ..Resolver::new(scope, id, item) };
    for (definition, name) in item.definitions(id).into_iter().rev() {
        resolver.meanings[index(name)] = Meaning::Global(definition);
    }
    match &item.kind {
        ItemKind::Header(header) => resolver.header(header),
        ItemKind::Type(declaration) => resolver.type_declaration(declaration),
        ItemKind::Value(value) => resolver.top_level_value(value),
    }
    let probe = std::mem::take(&mut resolver.probe);
    (resolver.finish(item), probe)
}

struct Resolver<'a> {
    scope: Scope<'a>,
    id: ItemId,
    body: &'a Body,
    meanings: Vec<Meaning>,
    problems: Vec<Problem>,
    locals: Locals,
    /// The top-level names that have been looked up. A long definition repeats most of its names.
    looked_up: FxHashMap<Ident, Lookup>,
    /// The item's own definition, where it sees itself.
    own: Option<(NameKey, Entry)>,
    /// The expressions to put in place of chains and unsorted `let`s, and the new parts of those.
    replaced: Vec<(ExprId, Expr)>,
    added: Vec<Expr>,
    probed: Option<IdentId>,
    probe: Probe,
}

impl<'a> Resolver<'a> {
    fn new(scope: Scope<'a>, id: ItemId, item: &'a Item) -> Self {
        Resolver {
            scope,
            id,
            body: &item.body,
            meanings: vec![Meaning::Unknown; item.body.idents.len()],
            problems: Vec::new(),
            locals: Locals::default(),
            looked_up: FxHashMap::default(),
            own: None,
            replaced: Vec::new(),
            added: Vec::new(),
            probed: None,
            probe: Probe::default(),
        }
    }

    fn finish(self, item: &Arc<Item>) -> Resolved {
        let mut item = item.clone();
        if !self.replaced.is_empty() {
            let exprs = &mut Arc::make_mut(&mut item).body.exprs;
            self.replaced.into_iter().for_each(|(id, expr)| exprs[id] = expr);
            exprs.alloc_many(self.added);
            exprs.shrink_to_fit();
        }
        Resolved { id: self.id, item, meanings: self.meanings.into(), problems: self.problems }
    }

    fn report(&mut self, ident: IdentId, kind: ProblemKind) {
        self.problems.push(Problem::at(Site::Ident(ident), kind));
    }

    fn report_repeat(&mut self, ident: IdentId, first: IdentId, kind: ProblemKind) {
        let problem = Problem::at(Site::Ident(ident), kind);
        self.problems.push(problem.with_note(
            self.id,
            Site::Ident(first),
            NoteKind::FirstOccurrence,
        ));
    }

    /// Reports each of `idents` whose name an earlier one has.
    fn refuse_repeats(&mut self, idents: impl ExactSizeIterator<Item = IdentId>, list: NameList) {
        if idents.len() < 2 {
            return;
        }
        let mut seen = FxHashMap::with_capacity_and_hasher(idents.len(), FxBuildHasher);
        for ident in idents {
            let name = self.body[ident].name;
            let first = *seen.entry(name).or_insert(ident);
            if first != ident {
                self.report_repeat(ident, first, ProblemKind::ListedTwice { name, list });
            }
        }
    }

    fn visit_probe(&mut self, ident: IdentId) {
        if self.probed == Some(ident) {
            self.probe = self.locals.probe();
        }
    }

    /// Resolves a use of a value, a constructor or a type, and gives its fixity.
    fn use_name(&mut self, id: IdentId) -> Option<Fixity> {
        self.visit_probe(id);
        let ident = self.body[id];
        let (sort, namespace) = match ident.role {
            Role::Type => (Sort::Alias, Namespace::Type),
            Role::Constructor => (Sort::Variable, Namespace::Constructor),
            _ => (Sort::Variable, Namespace::Value),
        };
        let key = namespace.key(ident.name);
        let mut found_inside = None;
        if ident.qualifier.is_none() && matches!(ident.role, Role::Value | Role::Type) {
            let local = self.locals.find(sort, ident.name);
            found_inside = self
                .locals
                .imports_after(local)
                .find_map(|file| exports(self.scope.db, file?).names.get(&key).copied());
            if found_inside.is_none() {
                if let Some(local) = local {
                    let (binder, fixity) = self.locals.note_use(local);
                    self.meanings[index(id)] = Meaning::Local(binder);
                    return self.locals.declared_fixity(ident.name, Some(local)).or(fixity);
                }
                found_inside = self.own.filter(|(own, _)| *own == key).map(|(_, entry)| entry);
            }
        }
        let lookup = Lookup::from(found_inside).or_else(|| self.look_up(ident));
        match lookup {
            Lookup::Found(entry) => {
                self.meanings[index(id)] = Meaning::Global(entry.definition);
                return self.locals.declared_fixity(ident.name, None).or(entry.fixity);
            }
            Lookup::Ambiguous(entries) => self.report_ambiguous(id, &entries),
            _ if self.is_hole(ident.name) => self.report(id, ProblemKind::TypedHole),
            Lookup::Unknown if self.locals.imports_after(None).all(|file| file.is_some()) => {
                self.report_unknown(id)
            }
            Lookup::Unknown | Lookup::Excused => {}
        }
        None
    }

    fn look_up(&mut self, ident: Ident) -> Lookup {
        // In a short definition, the table would cost more than it saves.
        const FEW_IDENTS: usize = 32;
        if self.body.idents.len() <= FEW_IDENTS {
            return self.scope.lookup(ident);
        }
        self.looked_up.entry(ident).or_insert_with(|| self.scope.lookup(ident)).clone()
    }

    /// `_`, and `_name` where that could not be the name of anything.
    fn is_hole(&self, name: hir::Name) -> bool {
        let editing = || file_info(self.scope.db, self.id.file).language.editing();
        name.as_str() == "_"
            || (name.starts_with('_') && !editing().is_valid_name(&name, Role::DeclaresValue))
    }

    fn report_unknown(&mut self, id: IdentId) {
        let ident = self.body[id];
        if ident.role == Role::Type && self.scope.rules.names.unknown_types_are_opaque {
            return;
        }
        let is_qualifier_unknown =
            ident.qualifier.is_some_and(|qualifier| self.scope.qualified_by(qualifier).is_empty());
        self.report(id, ProblemKind::UnknownName { ident, is_qualifier_unknown });
    }

    fn report_ambiguous(&mut self, id: IdentId, entries: &[Entry]) {
        const MOST_NOTES: usize = 8;
        let label =
            |entry: &Entry| file_info(self.scope.db, entry.definition.item().file).label.clone();
        let files = entries.iter().map(label).collect();
        let mut problem = Problem::at(
            Site::Ident(id),
            ProblemKind::AmbiguousName { ident: self.body[id], files },
        );
        for entry in entries.iter().take(MOST_NOTES) {
            problem = self.with_definition(problem, entry.definition, NoteKind::Candidate);
        }
        self.problems.push(problem);
    }

    fn with_definition(&self, problem: Problem, definition: Definition, note: NoteKind) -> Problem {
        match item(self.scope.db, definition.item()).name_of(definition) {
            Some(name) => problem.with_note(definition.item(), Site::Ident(name), note),
            None => problem,
        }
    }

    /// Resolves the name in an import.
    fn module(&mut self, id: IdentId) -> Option<FileId> {
        let (db, module) = (self.scope.db, self.body[id].name);
        let file = match find_import(db, self.id.file, module) {
            Ok(file) => file,
            Err(hir::ImportError::ReportedElsewhere) => return None,
            Err(reason) => {
                self.report(id, ProblemKind::UnknownModule { reason });
                return None;
            }
        };
        self.meanings[index(id)] = Meaning::Module(file);
        if file != self.id.file && exports(db, file).is_program {
            self.report(id, ProblemKind::ImportOfProgram { module });
        }
        Some(file)
    }
}
