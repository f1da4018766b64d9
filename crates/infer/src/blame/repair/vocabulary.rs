//! The names that a repair may use, searched by type.
//!
//! A search of every name in scope would be slow, and would find much that fits by chance. So it
//! looks where a programmer would: among the locals, the language's idioms, the modules of the types
//! at hand, the modules that the group uses already, and the file itself.

use std::rc::Rc;

use hir::repair::Term;
use hir::{Con, Definition, FileId, Ident, Idioms, Literal, Meaning, Name, Role, Spelled};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Candidate, RepairKind};
use crate::blame::tree::{Local, PartId, Tree};
use crate::environment::NamedValue;
use crate::{Inference, Scheme, Table, Ty};

const MOST_MODULES: usize = 12;
const MOST_NAMES_OF_A_MODULE: usize = 400;
/// If more names than this fit, their fitting says little.
const FEW: usize = 3;

/// A term that fits, and how doubtful it is that it was meant.
pub(super) struct Choice {
    pub term: Term,
    pub doubt: u32,
}

impl From<NamedValue> for Term {
    fn from(value: NamedValue) -> Term {
        Term::Name { ident: value.ident, meaning: Meaning::Global(value.definition) }
    }
}

pub(super) struct Vocabulary<'t> {
    pub tree: &'t Tree<'t>,
    pub idioms: &'static Idioms,
    unqualified: Vec<NamedValue>,
    qualifiers: Vec<(Name, FileId)>,
    /// The files of those, by the names of their modules.
    imported: FxHashMap<&'static str, FileId>,
    /// The modules that have been asked for.
    modules: FxHashMap<FileId, Rc<[NamedValue]>>,
    idioms_found: FxHashMap<&'static str, Option<NamedValue>>,
    /// What the group uses, and the modules of that in the order of their first use.
    used: FxHashSet<Definition>,
    used_modules: Vec<FileId>,
}

impl<'t> Vocabulary<'t> {
    pub fn new(tree: &'t Tree<'t>) -> Self {
        let item = tree.members[0].id;
        let qualifiers = tree.env.qualifiers(item);
        let named = |&(_, file): &(Name, FileId)| (tree.env.module_name(file).as_str(), file);
        let mut vocabulary = Vocabulary {
            tree,
            idioms: tree.env.language().editing().idioms(),
            unqualified: tree.env.values_in_scope(item, None),
            // Of two modules with one name, the first counts.
            imported: qualifiers.iter().rev().map(named).collect(),
            qualifiers,
            modules: FxHashMap::default(),
            idioms_found: FxHashMap::default(),
            used: FxHashSet::default(),
            used_modules: Vec::new(),
        };
        for (_, used) in tree.members.iter().flat_map(|member| member.uses()) {
            if vocabulary.used.insert(used) && !vocabulary.used_modules.contains(&used.item().file)
            {
                vocabulary.used_modules.push(used.item().file);
            }
        }
        vocabulary
    }

    // By name.

    /// The values of a module that the group can name, each spelled as briefly as it can be.
    pub fn module(&mut self, module: FileId) -> Rc<[NamedValue]> {
        if let Some(known) = self.modules.get(&module) {
            return known.clone();
        }
        let tree = self.tree;
        let qualifiers = self.qualifiers.iter().filter(|&&(_, file)| file == module);
        let qualified = qualifiers.flat_map(|&(qualifier, _)| {
            tree.env.values_in_scope(tree.members[0].id, Some(qualifier))
        });
        let mut seen = FxHashSet::default();
        let values = self.unqualified.iter().copied().chain(qualified).filter(|value| {
            value.definition.item().file == module
                && !tree.is_member(value.definition)
                && !value.ident.name.is_operator()
                && seen.insert(value.definition)
        });
        let values = values.take(MOST_NAMES_OF_A_MODULE).collect();
        self.modules.entry(module).or_insert(values).clone()
    }

    pub fn unqualified(&self, name: &str) -> Option<NamedValue> {
        let is_meant = |value: &&NamedValue| {
            *value.ident.name == *name && !self.tree.is_member(value.definition)
        };
        self.unqualified.iter().find(is_meant).copied()
    }

    /// `Module.name` or `name`, if the group can name it.
    fn idiom(&mut self, path: &'static str) -> Option<NamedValue> {
        if let Some(&known) = self.idioms_found.get(path) {
            return known;
        }
        let found = match path.rsplit_once('.') {
            None => self.unqualified(path),
            Some((module, name)) => self.imported.get(module).copied().and_then(|file| {
                self.module(file).iter().find(|value| *value.ident.name == *name).copied()
            }),
        };
        self.idioms_found.insert(path, found);
        found
    }

    /// The values of other imported modules that have the name of a qualified one.
    pub fn namesakes(&self, written: NamedValue) -> Vec<NamedValue> {
        let mut seen = FxHashSet::from_iter([written.definition]);
        let under = |&(qualifier, _): &(Name, FileId)| {
            let ident = Ident { qualifier: Some(qualifier), ..written.ident };
            let definition = self.tree.env.look_up(self.tree.members[0].id, ident)?;
            seen.insert(definition).then_some(NamedValue { ident, definition })
        };
        match written.ident.qualifier {
            Some(_) => self.qualifiers.iter().filter_map(under).collect(),
            None => Vec::new(),
        }
    }

    pub fn is_conversion(&mut self, definition: Definition) -> bool {
        let mut all = self.idioms.conversions.iter();
        all.any(|path| self.idiom(path).is_some_and(|value| value.definition == definition))
    }

    pub fn is_used(&self, definition: Definition) -> bool {
        self.used.contains(&definition)
    }

    // By type.

    pub fn scheme(&self, value: NamedValue) -> Option<&'t Scheme> {
        self.tree
            .env
            .scheme(value.definition)
            .filter(|scheme| !scheme.is_tainted && !scheme.has_error())
    }

    pub fn fits(&self, table: &mut Table<'_>, value: NamedValue, ty: Ty) -> bool {
        let Some(scheme) = self.scheme(value) else { return false };
        let instance = table.import(scheme);
        table.fits(ty, instance)
    }

    pub fn idioms_of_type(
        &mut self,
        table: &mut Table<'_>,
        paths: &[&'static str],
        ty: Ty,
    ) -> Vec<NamedValue> {
        let mut values: Vec<NamedValue> =
            paths.iter().filter_map(|path| self.idiom(path)).collect();
        values.retain(|&value| self.fits(table, value, ty));
        values
    }

    /// The two likeliest top-level names of type `ty`, without those that would fit almost anything.
    pub fn globals_of_type(&mut self, table: &mut Table<'_>, ty: Ty) -> Vec<Choice> {
        let arity = table.arity(ty);
        let mut fitting = Vec::new();
        for module in self.modules_for(table, ty) {
            for &value in self.module(module).iter() {
                let is_constructor = matches!(value.definition, Definition::Constructor(..));
                let is_plausible = |scheme: &Scheme| {
                    scheme.arity() == arity && (is_constructor || scheme.is_specific())
                };
                let scheme = self.tree.env.scheme(value.definition);
                if scheme.is_some_and(is_plausible) && self.fits(table, value, ty) {
                    fitting.push(Choice {
                        term: value.into(),
                        doubt: u32::from(!self.is_used(value.definition)),
                    });
                }
            }
        }
        likeliest(fitting)
    }

    fn modules_for(&self, table: &mut Table<'_>, ty: Ty) -> Vec<FileId> {
        let (mut outermost, result) = table.split_function(ty, usize::MAX);
        outermost.insert(0, result);
        let mut all = Vec::new();
        for part in outermost {
            let opened = table.head(part);
            for con in table.named_types(part).into_iter().chain(table.named_types(opened)).take(3)
            {
                if let Con::Declared(item) = con {
                    all.push(item.file);
                }
            }
        }
        all.push(self.tree.members[0].id.file);
        all.extend(&self.used_modules);
        let mut seen = FxHashSet::default();
        all.retain(|&module| seen.insert(module));
        all.truncate(MOST_MODULES);
        all
    }

    /// The variables in scope at `part` that have type `ty`. One that is never used is likelier.
    pub fn locals_of_type(
        &self,
        inference: &mut Inference<'_>,
        part: PartId,
        ty: Ty,
    ) -> Vec<Choice> {
        let mut fitting = Vec::new();
        for local in self.tree.locals_at(part) {
            let own = inference.instance_of(self.tree.member(part).id, local.binder);
            let is_unused = self.tree.uses(local) == 0;
            let is_telling = is_unused || !inference.table.is_unconstrained(own);
            if is_telling && inference.table.fits(ty, own) {
                fitting.push(Choice { term: self.local(local), doubt: u32::from(!is_unused) });
            }
        }
        likeliest(fitting)
    }

    /// The fields of the variables in scope at `part` that have type `ty`.
    fn fields_of_type(&self, inference: &mut Inference<'_>, part: PartId, ty: Ty) -> Vec<Choice> {
        let mut fitting = Vec::new();
        for local in self.tree.locals_at(part) {
            let record = inference.ident_type(self.tree.member(part).id, local.binder);
            for (label, own) in inference.table.fields_of(record) {
                if !inference.table.is_unconstrained(own) && inference.table.fits(ty, own) {
                    fitting.push(Choice {
                        term: Term::Field(self.local(local).into(), label),
                        doubt: 1,
                    });
                }
            }
        }
        likeliest(fitting)
    }

    fn local(&self, local: Local) -> Term {
        let name = self.tree.members[local.member].body()[local.binder].name;
        let ident = Ident { name, qualifier: None, role: Role::Value };
        Term::Name { ident, meaning: Meaning::Local(local.binder) }
    }

    /// The value of type `ty` that stands for "nothing yet".
    fn neutral(&mut self, table: &mut Table<'_>, ty: Ty) -> Option<Term> {
        for spelled in (self.idioms.neutral_literals)() {
            let own = table.literal(&spelled.literal);
            if table.fits(ty, own) {
                return Some(Term::Literal(spelled));
            }
        }
        if self.idioms.list.is_some() && table.arguments_of(ty, Con::List).is_some() {
            return Some(Term::EmptyList);
        }
        self.idioms_of_type(table, self.idioms.neutral_names, ty).first().map(|&value| value.into())
    }

    pub fn string(&self, text: &str) -> Term {
        let literal = Literal::String(text.into());
        let text = self.tree.env.language().notation().values.literal(&literal);
        Term::Literal(Spelled { literal, text })
    }

    /// What could stand in a hole of `candidate`, the likeliest first. The value of a new field
    /// comes with its `label`.
    pub fn fillers(
        &mut self,
        inference: &mut Inference<'_>,
        candidate: &Candidate,
        ty: Ty,
        label: Option<Name>,
    ) -> Vec<Choice> {
        let certain = |term| Choice { term, doubt: 0 };
        let mut choices = Vec::new();
        let is_known = !inference.table.is_unconstrained(ty);
        if is_known {
            choices = self.locals_of_type(inference, candidate.anchor, ty);
        }
        if let Some(label) = label {
            // Any other variable would fit only by chance.
            choices.retain(
                |choice| matches!(choice.term, Term::Name { ident, .. } if ident.name == label),
            );
            let neutral = self.neutral(&mut inference.table, ty).or_else(|| {
                let placeholder = self.idiom(self.idioms.placeholder?)?;
                Some(Term::Call(vec![placeholder.into(), self.string(&label)]))
            });
            choices.extend(neutral.map(certain));
            choices.truncate(1);
            return choices;
        }
        if !is_known {
            return choices;
        }
        if candidate.kind == RepairKind::AddArgument {
            choices.extend(self.fields_of_type(inference, candidate.anchor, ty));
        } else {
            choices.splice(..0, self.neutral(&mut inference.table, ty).map(certain));
        }
        let table = &mut inference.table;
        if table.arity(ty) == 1 && candidate.kind == RepairKind::Adapter {
            let conversions = self.idioms_of_type(table, self.idioms.conversions, ty);
            choices.extend(conversions.into_iter().take(1).map(|value| certain(value.into())));
        }
        if choices.is_empty() {
            choices = self.globals_of_type(table, ty);
        }
        choices.sort_by_key(|choice| choice.doubt);
        choices
    }
}

/// The best two, and more doubtful if they are two of many that are as good.
pub(super) fn likeliest(mut choices: Vec<Choice>) -> Vec<Choice> {
    choices.sort_by_key(|choice| choice.doubt);
    let rivals = choices.iter().filter(|choice| choice.doubt == choices[0].doubt).count();
    choices.truncate(2);
    for choice in &mut choices {
        choice.doubt += match rivals {
            0 | 1 => 0,
            2..=FEW => 1,
            _ => 3,
        };
    }
    choices
}
