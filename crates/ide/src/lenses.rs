//! What an editor shows above a top-level definition: its type, and who uses it.

use analysis::{Db, Env};
use hir::{Con, Definition, FileId, ItemId, Name, Namespace};
use infer::{Printer, Table};
use syntax::{TextRange, TextSize};

use crate::definitions::instance;
use crate::hints::shortened;
use crate::symbol::standing_alone;
use crate::view::View;

/// In characters.
const LONGEST_TYPE: usize = 90;

#[derive(Debug)]
pub struct Lens {
    pub name: TextRange,
    /// The start of the definition, or of its annotation.
    pub start: TextSize,
    /// `name : type`, for a value without an annotation.
    pub signature: Option<String>,
}

pub fn lenses(db: &dyn Db, file: FileId) -> Vec<Lens> {
    let (env, lowered) = (Env::new(db, file), analysis::lowered(db, file));
    let mut lenses = Vec::new();
    for ((item, map), &id) in
        lowered.items.iter().zip(&lowered.maps).zip(analysis::item_ids(db, file))
    {
        let Some(&(definition, name)) = item.definitions(id).first() else { continue };
        if map.ident(name).is_empty() {
            continue;
        }
        let is_inferred = item.as_value().is_some_and(|value| value.names.len() == 1)
            && item.annotation().is_none();
        let signature = is_inferred.then(|| {
            let mut table = Table::new(&env);
            let ty = instance(&mut table, definition);
            let mut printer = Printer::for_type(&mut table, ty);
            let type_text = shortened(&mut printer, &mut table, ty, LONGEST_TYPE);
            format!("{} : {type_text}", standing_alone(id.name))
        });
        lenses.push(Lens { name: map.ident(name), start: map.range.start(), signature });
    }
    lenses
}

/// Why a definition is in use though no code mentions it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutsideUse {
    EntryPoint,
    Test,
}

/// For the top-level definition at `offset`.
pub fn outside_use(db: &dyn Db, file: FileId, offset: TextSize) -> Option<OutsideUse> {
    let view = View::at(db, file, offset);
    view.root_binding()?;
    if Some(view.id.name.as_str()) == view.language.rules().names.entry_point {
        return Some(OutsideUse::EntryPoint);
    }
    let is_exposed =
        analysis::exports(db, file).names.contains_key(&Namespace::Value.key(view.id.name));
    (is_exposed && is_test(db, view.id)).then_some(OutsideUse::Test)
}

/// Whether a definition has the type that a test runner looks for.
pub(crate) fn is_test(db: &dyn Db, item: ItemId) -> bool {
    let Some(test) = test_type(db, item.file) else { return false };
    let env = Env::new(db, item.file);
    let mut table = Table::new(&env);
    let ty = instance(&mut table, Definition::Value(item, 0));
    // The package may expose its type as an alias.
    let names_it = table.named_types(ty).first() == Some(&Con::Declared(test));
    table.constructor_of(ty).is_some_and(|con| {
        names_it || analysis::synonyms_in_reach(db, item.file, con).any(|alias| alias == test)
    })
}

fn test_type(db: &dyn Db, file: FileId) -> Option<ItemId> {
    let test = analysis::file_info(db, file).language.writing_aids().test_type?;
    let module = analysis::find_import(db, file, Name::new(test.module)).ok()?;
    let key = Namespace::Type.key(Name::new(test.name));
    Some(analysis::exports(db, module).names.get(&key)?.definition.item())
}
