//! Which occurrences of a label are one field. Records are structural, so only types can tell:
//! two occurrences are the same field when inference unified the records that they are in.

use analysis::Db;
use hir::{Expr, FileId, IdentId, ItemId, Name, Role, TypeRef};
use infer::{FieldOrigin, Inference, Options, Ty};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::TextRange;

use crate::view::View;

pub(crate) struct FieldClass {
    /// Sorted by file and place.
    pub labels: Vec<(ItemId, IdentId)>,
    /// Whether one of the records that have the field also has the `rival` that was asked about.
    pub meets_rival: bool,
}

impl FieldClass {
    /// Follows types through all of `files`: a record may pass through code that never names it.
    pub fn of(
        db: &dyn Db,
        item: ItemId,
        label: IdentId,
        files: &[FileId],
        rival: Option<Name>,
    ) -> FieldClass {
        let name = analysis::resolved(db, item).body()[label].name;
        let mut neighbours: FxHashMap<FieldOrigin, Vec<FieldOrigin>> = FxHashMap::default();
        let mut beside_rival = Vec::new();
        for &id in files.iter().flat_map(|&file| analysis::item_ids(db, file)) {
            let resolved = analysis::resolved(db, id);
            beside_rival
                .extend(rival.into_iter().flat_map(|rival| declared_beside(resolved, name, rival)));
            if resolved.item.as_value().is_none() || analysis::group(db, id)[0] != id {
                continue;
            }
            analysis::with_inference(db, id, Options::linking(name), |mut inference| {
                for member in
                    inference.members.iter().filter(|member| member.item.annotation().is_none())
                {
                    inference.schemes(member.id);
                }
                beside_rival.extend(
                    rival.into_iter().flat_map(|rival| inference.table.origins_beside(rival)),
                );
                for &(a, b) in inference.field_links() {
                    neighbours.entry(a).or_default().push(b);
                    neighbours.entry(b).or_default().push(a);
                }
            });
        }

        let (mut pending, mut class) =
            (vec![FieldOrigin::Written(item, label)], FxHashSet::default());
        while let Some(origin) = pending.pop() {
            if class.insert(origin) {
                pending.extend(neighbours.remove(&origin).unwrap_or_default());
            }
        }
        let written = class.iter().filter_map(|origin| match *origin {
            FieldOrigin::Written(item, label) => Some((item, label)),
            FieldOrigin::Inferred(..) => None,
        });
        let mut labels: Vec<_> = written.collect();
        labels.sort_by_cached_key(|&(item, label)| {
            (item.file, analysis::position(db, item), hir::index(label))
        });
        FieldClass { labels, meets_rival: beside_rival.iter().any(|origin| class.contains(origin)) }
    }

    /// The label in a type's declaration, or else in an annotation, or else in a record.
    pub fn declaration(&self, db: &dyn Db) -> Option<(ItemId, IdentId)> {
        let ranked = self.labels.iter().filter_map(|&(item, label)| {
            let view = View::of(db, item);
            let in_record = |expr: &Expr| match expr {
                Expr::Record(fields) => fields.iter().any(|field| field.0 == label),
                _ => false,
            };
            let places = [
                view.resolved.item.as_type().is_some(),
                view.written_field(label).is_some(),
                view.body.exprs.values().any(in_record),
            ];
            Some((places.iter().position(|&is_there| is_there)?, (item, label)))
        });
        ranked.min_by_key(|entry| entry.0).map(|entry| entry.1)
    }
}

/// The labels `name` in written record types that also have `rival`.
fn declared_beside(
    item: &hir::Resolved,
    name: Name,
    rival: Name,
) -> impl Iterator<Item = FieldOrigin> {
    item.body().types.values().filter_map(move |written| {
        let TypeRef::Record { fields, .. } = written else { return None };
        let labelled = |wanted| {
            fields.iter().map(|field| field.0).find(|&label| item.body()[label].name == wanted)
        };
        labelled(rival).and(labelled(name)).map(|label| FieldOrigin::Written(item.id, label))
    })
}

/// The type of the field that `label` names in an expression or a pattern.
pub(crate) fn field_type(
    inference: &mut Inference<'_>,
    item: ItemId,
    label: IdentId,
    name: Name,
) -> Option<Ty> {
    let fields = inference.table.fields_of(inference.ident_type(item, label));
    fields.into_iter().find(|field| field.0 == name).map(|field| field.1)
}

pub(crate) fn label_at(view: &View<'_>, word: TextRange) -> Option<IdentId> {
    ident_with(view, word, Role::Label)
}

/// The variable that a label binds too, in a pattern such as `{ name }`.
pub(crate) fn punned_variable(view: &View<'_>, label: IdentId) -> Option<IdentId> {
    ident_with(view, view.map.ident(label), Role::DeclaresValue)
}

fn ident_with(view: &View<'_>, word: TextRange, role: Role) -> Option<IdentId> {
    view.written_idents()
        .find(|&(id, ident)| ident.role == role && view.map.ident(id) == word)
        .map(|(id, _)| id)
}
