//! Keeps the cost of a keystroke to the one definition that it is in.
//!
//! People type in one body for many keys in a row. So an edited file is held in two versions. The
//! *settled* one stays as it is while edits change nothing but the body of the item in *focus*, and
//! the space between items. All other items are read from it, and so is the focused item's
//! annotation. It has a higher durability than the latest text, and salsa therefore knows without
//! looking that no result about the rest of the file, or about its importers, has changed.
//!
//! Any other edit makes the file settle anew, with the focus on the definition that it was in.

use std::sync::Arc;

use hir::{IdentId, Item, Lowered, Role, TypeRef};

use crate::Source;
use crate::reading::Revision;

#[derive(Clone)]
pub struct Settled {
    pub(crate) text: Arc<str>,
    /// `None` until a query needs it, if the whole text must be parsed.
    pub(crate) lowered: Option<Arc<Lowered>>,
    /// The position of the item whose body may have changed since.
    pub(crate) focus: Option<usize>,
}

impl Settled {
    pub(crate) fn unread(source: &Source) -> Settled {
        Settled { text: source.text.clone(), lowered: None, focus: None }
    }

    pub(crate) fn after(Revision { reading, changed }: &Revision) -> Settled {
        let is_value = |&position: &usize| reading.lowered.items[position].as_value().is_some();
        let focus = changed.filter(is_value);
        Settled { text: reading.text.clone(), lowered: Some(reading.lowered.clone()), focus }
    }

    /// Whether `latest`, which was revised from this version, differs only in what it may.
    pub(crate) fn holds_for(&self, latest: &Lowered) -> bool {
        let Some(settled) = &self.lowered else { return false };
        let is_kept = |at: usize| match self.focus {
            Some(focus) if focus == at => has_same_head(&settled.items[at], &latest.items[at]),
            _ => {
                Arc::ptr_eq(&settled.items[at], &latest.items[at])
                    && Arc::ptr_eq(&settled.maps[at].places, &latest.maps[at].places)
            }
        };
        settled.items.len() == latest.items.len() && (0..latest.items.len()).all(is_kept)
    }
}

/// Whether two definitions agree in all that is read from a settled file.
fn has_same_head(old: &Item, new: &Item) -> bool {
    let (Some(a), Some(b)) = (old.as_value(), new.as_value()) else { return false };
    let is_same_ident = |&ident: &IdentId| old.body[ident] == new.body[ident];
    let modules = |item: &Item| -> Vec<hir::Ident> {
        item.body.idents.values().filter(|ident| ident.role == Role::Module).copied().collect()
    };
    let (binding_a, binding_b) = (old.body[a.binding], new.body[b.binding]);
    // A binding's index changes with the number of `let`s in its body, so it is not compared.
    *a == hir::ValueDecl { binding: a.binding, ..b.clone() }
        && a.names.iter().all(is_same_ident)
        && (binding_a.fixity, binding_a.parameters == 0)
            == (binding_b.fixity, binding_b.parameters == 0)
        && has_same_annotation(old, new)
        && modules(old) == modules(new)
}

/// Identifiers must have the same indexes too, since a record type remembers those of its labels.
fn has_same_annotation(old: &Item, new: &Item) -> bool {
    if old.annotation() != new.annotation() {
        return false;
    }
    let is_same_ident = |ident: IdentId| old.body[ident] == new.body[ident];
    let mut pending = Vec::from_iter(old.annotation());
    while let Some(written) = pending.pop() {
        let is_same = old.body[written] == new.body[written]
            && match &old.body[written] {
                TypeRef::Variable { name, .. } | TypeRef::Named { name, .. } => {
                    is_same_ident(*name)
                }
                TypeRef::Record { fields, .. } => fields.iter().all(|field| is_same_ident(field.0)),
                TypeRef::Builtin { .. } | TypeRef::Missing | TypeRef::Inferred => true,
            };
        if !is_same {
            return false;
        }
        pending.extend(old.body.type_parts(written));
    }
    old.annotation().is_none() || old.has_broken_annotation == new.has_broken_annotation
}
