//! Reads the type that is searched for.
//!
//! No import says what its names mean. `Decoder` may be that of JSON or that of bytes, and `Model`
//! any of dozens, so a query has a *reading* for each choice. A definition is compared only with the
//! readings that its own type makes likely.

use std::sync::Arc;

use analysis::{Db, Scope};
use hir::{
    Con, Definition, FileId, Ident, IdentId, Item, ItemId, Meaning, Resolved, Role, TypeRef, index,
};
use infer::{Environment, Scheme, Table};
use rustc_hash::FxHashMap;

use super::{BadQuery, Candidate};

/// If a name has at most this many meanings, all are tried, since an alias may hide the one that a
/// definition's type has.
const FEW_MEANINGS: usize = 4;
const MOST_READINGS: usize = 16;

pub(super) struct Query {
    resolved: Resolved,
    names: Vec<TypeName>,
    /// The query's type for each choice of a meaning for every name.
    readings: FxHashMap<Vec<ItemId>, Option<Scheme>>,
}

struct TypeName {
    /// Each place where the query has the name.
    places: Vec<IdentId>,
    meanings: Vec<ItemId>,
}

impl Query {
    /// With `is_in_scope`, a name that `file` can use means just what it does there.
    pub fn read(
        db: &dyn Db,
        file: FileId,
        is_in_scope: bool,
        candidates: &[Candidate],
        text: &str,
    ) -> Result<Query, BadQuery> {
        let mut lowered = analysis::file_info(db, file).language.lower_type(text);
        if let Some(error) = lowered.errors.first() {
            let read = text[..error.range.end().into()].trim().to_owned();
            return Err(BadQuery::Syntax { kind: error.kind.clone(), read });
        }
        let (scope, mut item) = (Scope::at_end(db, file), lowered.items.swap_remove(1));
        take_letters_for_variables(Arc::make_mut(&mut item), candidates);
        let id = ItemId { file, name: item.name, nth: u32::MAX };
        let resolved = analysis::resolve_draft(scope, id, &item, None).0;

        let mut names: Vec<TypeName> = Vec::new();
        for written in item.body.types.values() {
            let &TypeRef::Named { name, ref arguments } = written else { continue };
            let in_scope = resolved.global(name).filter(|_| is_in_scope).map(Definition::item);
            let all = in_scope
                .map_or_else(|| declarations(db, item.body[name], candidates), |it| vec![it]);
            let meanings = with_arity(db, item.body[name], all, arguments.len(), candidates)?;
            match names.iter_mut().find(|known| known.meanings == meanings) {
                Some(known) => known.places.push(name),
                None => names.push(TypeName { places: vec![name], meanings }),
            }
        }
        Ok(Query { resolved, names, readings: FxHashMap::default() })
    }

    pub fn readings_for(&mut self, env: &dyn Environment, found: &Scheme) -> Vec<&Scheme> {
        let mut choices: Vec<Vec<ItemId>> = vec![Vec::new()];
        for name in &self.names {
            let likely = name.likely_meanings(env, found);
            let longer =
                choices.iter().flat_map(|it| likely.iter().map(|&next| [it, &[next][..]].concat()));
            choices = longer.take(MOST_READINGS).collect();
        }
        for choice in &choices {
            if !self.readings.contains_key(choice) {
                for (name, &meaning) in self.names.iter().zip(choice) {
                    for &place in &name.places {
                        self.resolved.meanings[index(place)] =
                            Meaning::Global(Definition::Type(meaning));
                    }
                }
                self.readings.insert(choice.clone(), infer::signature(env, &self.resolved));
            }
        }
        choices.iter().filter_map(|choice| self.readings[choice].as_ref()).collect()
    }
}

impl TypeName {
    /// The meanings to try for a definition of the type `found`. There is always one, since a
    /// definition that mentions none of them may still be general enough to match.
    fn likely_meanings(&self, env: &dyn Environment, found: &Scheme) -> Vec<ItemId> {
        if self.meanings.len() <= FEW_MEANINGS {
            return self.meanings.clone();
        }
        let mut table = Table::new(env);
        let ty = table.import(found);
        let named = table.named_types(ty);
        let is_named =
            |&it: &ItemId| named.contains(&env.type_info(it).con.unwrap_or(Con::Declared(it)));
        let mentioned: Vec<ItemId> = self.meanings.iter().copied().filter(is_named).collect();
        if mentioned.is_empty() { vec![self.meanings[0]] } else { mentioned }
    }
}

fn types(candidates: &[Candidate]) -> impl Iterator<Item = &Candidate> {
    candidates.iter().filter(|candidate| matches!(candidate.definition, Definition::Type(_)))
}

/// A tick is awkward in a shell, so where variables have one, `a` will do for `'a`.
fn take_letters_for_variables(item: &mut Item, candidates: &[Candidate]) {
    let hir::Body { types: written, idents, .. } = &mut item.body;
    for part in written.values_mut() {
        if let &mut TypeRef::Named { name, ref arguments } = part
            && arguments.is_empty()
            && matches!(idents[name].name.as_bytes(), [letter] if letter.is_ascii_lowercase())
            && types(candidates).all(|declared| declared.name != idents[name].name)
        {
            idents[name].role = Role::TypeVariable;
            *part = TypeRef::Variable { name, class: None };
        }
    }
}

/// The types of that name. A qualifier is a module's name, or the end of one.
fn declarations(db: &dyn Db, ident: Ident, candidates: &[Candidate]) -> Vec<ItemId> {
    let is_in_module = |item: &ItemId| {
        let module = analysis::file_info(db, item.file).module_name;
        ident.qualifier.is_none_or(|it| module == it || module.ends_with(&format!(".{it}")))
    };
    let named = types(candidates).filter(|candidate| candidate.name == ident.name);
    named.map(|candidate| candidate.definition.item()).filter(is_in_module).collect()
}

/// Those of `meanings` that take so many arguments, or why none is left.
fn with_arity(
    db: &dyn Db,
    ident: Ident,
    mut meanings: Vec<ItemId>,
    arguments: usize,
    candidates: &[Candidate],
) -> Result<Vec<ItemId>, BadQuery> {
    let name = ident.to_string();
    let Some(&first) = meanings.first() else {
        let known = types(candidates).map(|candidate| candidate.name.as_str());
        let meant = match types(candidates).any(|candidate| candidate.name == ident.name) {
            true => Some(ident.name.as_str()),
            false => hir::likeliest_spelling(&ident.name, known),
        };
        return Err(BadQuery::UnknownType { name, meant: meant.map(str::to_owned) });
    };
    meanings.retain(|&meaning| analysis::type_info(db, meaning).parameters == arguments);
    if meanings.is_empty() {
        let parameters = analysis::type_info(db, first).parameters;
        return Err(BadQuery::Arity { name, parameters, arguments });
    }
    Ok(meanings)
}
