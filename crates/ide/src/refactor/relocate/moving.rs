//! What moves with a declaration, what it needs, and who uses it.

use analysis::Db;
use hir::{Definition, FileId, IdentId, ItemId, Name};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::references::mentions;
use crate::symbol::Symbol;
use crate::view::View;

/// The declarations that move together.
pub(super) struct Moving {
    pub home: FileId,
    /// The chosen item and the unexposed ones that only it needs, in the order written.
    pub items: Vec<ItemId>,
    /// What they use that does not move, once for each use.
    pub needs: Vec<Need>,
    /// Where they are named in what does not move, headers included.
    pub mentions: Vec<Mention>,
}

pub(super) struct Need {
    pub definition: Definition,
    pub name: Name,
}

#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub item: ItemId,
    pub ident: IdentId,
    pub definition: Definition,
    pub is_in_header: bool,
}

impl Moving {
    pub fn of(view: &View<'_>, files: &[FileId]) -> Moving {
        let (db, items) = (view.db, with_helpers(view.db, view.id));
        let mut moving =
            Moving { home: view.id.file, items, needs: Vec::new(), mentions: Vec::new() };
        for &id in &moving.items {
            let item = analysis::resolved(db, id);
            let needed = item.uses().filter(|(_, used)| !moving.items.contains(&used.item()));
            moving.needs.extend(
                needed
                    .map(|(ident, definition)| Need { definition, name: item.body()[ident].name }),
            );

            let symbols = item.item.definitions(id).into_iter().map(|(it, _)| Symbol::Global(it));
            for (user, ident) in symbols.flat_map(|symbol| mentions(db, symbol, files)) {
                if !moving.items.contains(&user)
                    && let Some(definition) = analysis::resolved(db, user).global(ident)
                {
                    let is_in_header = analysis::position(db, user) == 0;
                    moving.mentions.push(Mention { item: user, ident, definition, is_in_header });
                }
            }
        }
        moving
    }

    pub fn uses(&self) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().filter(|mention| !mention.is_in_header)
    }

    /// What must be exposed at home, for the moved code to go on using it.
    pub fn hidden_needs(&self, db: &dyn Db) -> Vec<Definition> {
        let exposed = &analysis::exports(db, self.home).names;
        let is_hidden = |need: &&Need| {
            need.definition.item().file == self.home
                && !exposed.contains_key(&need.definition.namespace().key(need.name))
        };
        self.needs.iter().filter(is_hidden).map(|need| need.definition).collect()
    }
}

/// `chosen` and the helpers that only it needs. All unexposed items that it reaches are candidates.
/// One that some other item uses must stay, and the search is repeated until no more must.
fn with_helpers(db: &dyn Db, chosen: ItemId) -> Vec<ItemId> {
    let ids = &analysis::item_ids(db, chosen.file)[1..];
    let used_by = |&id: &ItemId| {
        let used = analysis::resolved(db, id).uses().map(|(_, used)| used.item());
        (id, used.filter(|used| used.file == id.file).collect::<FxHashSet<_>>())
    };
    let uses: FxHashMap<ItemId, FxHashSet<ItemId>> = ids.iter().map(used_by).collect();
    let exposed = analysis::exports(db, chosen.file).names.values();
    let mut staying: FxHashSet<ItemId> = exposed.map(|entry| entry.definition.item()).collect();
    // A port must stay in a port module.
    staying.extend(ids.iter().filter(|&&id| {
        analysis::resolved(db, id).item.as_value().is_some_and(|value| value.obligation.is_some())
    }));
    loop {
        let (mut reached, mut pending) = (FxHashSet::default(), vec![chosen]);
        while let Some(next) = pending.pop() {
            if reached.insert(next) {
                pending.extend(uses[&next].iter().filter(|used| !staying.contains(used)));
            }
        }
        let others = ids.iter().filter(|id| !reached.contains(id));
        let shared =
            others.flat_map(|id| &uses[id]).filter(|&&it| it != chosen && reached.contains(&it));
        let before = staying.len();
        staying.extend(shared);
        if staying.len() == before {
            return ids.iter().copied().filter(|id| reached.contains(id)).collect();
        }
    }
}
