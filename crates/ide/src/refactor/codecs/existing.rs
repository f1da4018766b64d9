//! Finds the decoders and encoders that a type has, by their annotations.

use analysis::Db;
use hir::codec::{Codecs, Direction};
use hir::{Con, FileId, ItemId, Resolved, TypeId, TypeRef};

use super::library_name;
use crate::symbol::is_own;

#[derive(Clone, Copy)]
pub(super) struct Existing<'db> {
    pub db: &'db dyn Db,
    pub codecs: &'static dyn Codecs,
    pub direction: Direction,
}

impl Existing<'_> {
    /// Those in `file` first, then those beside the type, then the rest of the project's.
    pub fn in_reach_of(self, file: FileId, subject: ItemId) -> impl Iterator<Item = ItemId> {
        let others =
            std::iter::once_with(move || analysis::importable_without_cycle(self.db, file))
                .flatten();
        let others = others.map(|module| module.1).filter(move |&other| {
            is_own(self.db, other)
                && analysis::source(self.db, other).text.contains(subject.name.as_str())
        });
        [file, subject.file].into_iter().chain(others).flat_map(move |it| self.in_file(it, subject))
    }

    /// The shortest name is first, as the likeliest to be the general one.
    pub fn in_file(self, file: FileId, subject: ItemId) -> Vec<ItemId> {
        let items =
            analysis::item_ids(self.db, file).iter().zip(&analysis::lowered(self.db, file).items);
        let mentioning = items.filter(|(_, item)| {
            item.annotation().is_some()
                && item.body.idents.values().any(|it| it.name == subject.name)
        });
        let mut found: Vec<ItemId> = mentioning.map(|(&id, _)| id).collect();
        found.retain(|&id| self.is_for(analysis::resolved(self.db, id), subject).is_some());
        found.sort_by_key(|id| id.name.len());
        found
    }

    /// The function of a type with parameters first takes one for each of them.
    fn is_for(self, item: &Resolved, subject: ItemId) -> Option<()> {
        let body = item.body();
        let variable = |written: TypeId| match body[written] {
            TypeRef::Variable { name, .. } => Some(body[name].name),
            _ => None,
        };
        let (mut rest, mut given) = (item.item.annotation()?, Vec::new());
        for _ in 0..analysis::type_info(self.db, subject).parameters {
            let [parameter, result] = arrow(item, rest)?;
            given.push(Some(variable(self.subject_of(item, parameter)?)?));
            rest = result;
        }
        let (named, arguments) = named(item, self.subject_of(item, rest)?)?;
        (named == subject && arguments.iter().map(|&it| variable(it)).eq(given)).then_some(())
    }

    /// The `T` of the type of a decoder or an encoder of `T`.
    fn subject_of(self, item: &Resolved, written: TypeId) -> Option<TypeId> {
        let (marked, subject) = match self.direction {
            Direction::Decode => {
                named(item, written).and_then(|(it, arguments)| Some((it, *arguments.first()?)))?
            }
            Direction::Encode => {
                arrow(item, written).and_then(|[from, to]| Some((named(item, to)?.0, from)))?
            }
        };
        // The library may have the type under the same name in more than one module.
        let (found, marker) = (library_name(self.db, marked), self.codecs.marker(self.direction));
        let is_in_library =
            found.module == marker.module || found.module.as_str() == self.codecs.library();
        (found.name == marker.name && is_in_library).then_some(subject)
    }
}

fn arrow(item: &Resolved, written: TypeId) -> Option<[TypeId; 2]> {
    let TypeRef::Builtin { con: Con::Function, arguments } = &item.body()[written] else {
        return None;
    };
    (**arguments).try_into().ok()
}

fn named(item: &Resolved, written: TypeId) -> Option<(ItemId, &[TypeId])> {
    let TypeRef::Named { name, arguments } = &item.body()[written] else { return None };
    Some((item.global(*name)?.item(), arguments))
}
