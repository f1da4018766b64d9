//! Each kind of action, and the places in a project where it may be offered. A fix needs a mistake,
//! so its places come with an edit that makes one.

use hir::{Expr, Pat, Role, TextEdit, TypeRef};
use ide::FileRange;
use syntax::TextRange;

use super::{Edits, Project, Word};

pub(super) struct Kind {
    /// With `…` for what varies.
    pub title: &'static str,
    pub occasions: fn(&Project) -> Vec<Occasion>,
}

pub(super) struct Occasion {
    pub place: FileRange,
    pub mistake: Edits,
}

pub(super) const ADD_FIELD: &str = "Add the field `…` to …";

pub(super) const KINDS: &[Kind] = &[
    Kind { title: "Extract `…` to a `let`", occasions: expressions },
    Kind { title: "Extract `…` to a top-level function", occasions: expressions },
    Kind { title: "Extract `…` to a type alias", occasions: types },
    Kind { title: "Inline `…`", occasions: local_definitions },
    Kind { title: "Inline this use…", occasions: uses },
    Kind { title: "Inline `…` at …", occasions: declarations },
    Kind { title: "Move…", occasions: declarations },
    Kind { title: "Convert to a pipeline", occasions: uses },
    Kind { title: "Convert the pipeline…", occasions: uses },
    Kind { title: "Qualify…", occasions: uses },
    Kind { title: "Unqualify…", occasions: uses },
    Kind { title: "Organise imports", occasions: imports },
    Kind { title: "Split `…", occasions: variables },
    Kind { title: "Split the pattern…", occasions: patterns },
    Kind { title: "Generate a JSON decoder…", occasions: type_declarations },
    Kind { title: "Generate a JSON encoder…", occasions: type_declarations },
    Kind { title: "Expose…", occasions: declarations },
    Kind { title: "Hide…", occasions: declarations },
    Kind { title: "Add the type annotation", occasions: local_definitions },
    Kind { title: "Create `…`", occasions: unknown_values },
    Kind { title: "Create `…` in …", occasions: unknown_values },
    Kind { title: "Create `…` from its annotation", occasions: lone_annotations },
    Kind { title: "Add the parameter…", occasions: unknown_values },
    Kind { title: "Add the constructor…", occasions: unknown_constructors },
    Kind { title: "Add the missing branches", occasions: missing_branches },
    Kind { title: ADD_FIELD, occasions: unknown_fields },
];

impl Kind {
    pub fn matches(&self, title: &str) -> bool {
        let shape = |kind: &Kind| {
            let mut parts = kind.title.split('…');
            let rest = parts.next().and_then(|first| title.strip_prefix(first));
            let last = parts.next_back();
            let rest = parts.fold(rest, |rest, part| Some(rest?.split_once(part)?.1));
            rest.is_some_and(|rest| last.map_or(rest.is_empty(), |last| rest.ends_with(last)))
        };
        // Of the kinds whose shape the title has, it is of the one that says most.
        KINDS
            .iter()
            .filter(|kind| shape(kind))
            .max_by_key(|kind| kind.title.len())
            .is_some_and(|it| it.title == self.title)
    }
}

fn as_they_are(places: impl Iterator<Item = FileRange>) -> Vec<Occasion> {
    places.map(|place| Occasion { place, mistake: Vec::new() }).collect()
}

fn cursor(FileRange { file, range }: FileRange) -> FileRange {
    FileRange { file, range: TextRange::empty(range.start()) }
}

fn words_where(
    project: &Project,
    is_wanted: impl Fn(&Word, &hir::Resolved) -> bool,
) -> impl Iterator<Item = Word> {
    project.words().filter(move |word| is_wanted(word, analysis::resolved(project.db(), word.item)))
}

fn at_words(project: &Project, is_wanted: impl Fn(&Word, &hir::Resolved) -> bool) -> Vec<Occasion> {
    as_they_are(words_where(project, is_wanted).map(|word| cursor(word.place)))
}

fn is_use(word: &Word, item: &hir::Resolved) -> bool {
    matches!(word.ident.role, Role::Value | Role::Constructor | Role::Type)
        && item.global(word.id).is_some()
        && !item.id.name.is_empty()
        && !word.ident.name.is_operator()
}

fn uses(project: &Project) -> Vec<Occasion> {
    at_words(project, is_use)
}

fn declarations(project: &Project) -> Vec<Occasion> {
    at_words(project, |word, item| {
        matches!(word.ident.role, Role::DeclaresValue | Role::DeclaresType)
            && item.global(word.id).is_some()
    })
}

fn type_declarations(project: &Project) -> Vec<Occasion> {
    at_words(project, |word, _| word.ident.role == Role::DeclaresType)
}

fn imports(project: &Project) -> Vec<Occasion> {
    let mut all = at_words(project, |word, _| word.ident.role == Role::Module);
    all.dedup_by_key(|occasion| occasion.place.file);
    all
}

fn variables(project: &Project) -> Vec<Occasion> {
    at_words(project, |word, item| matches!(item.meaning(word.id), hir::Meaning::Local(_)))
}

fn local_definitions(project: &Project) -> Vec<Occasion> {
    at_words(project, |word, item| {
        let mut bindings = item.body().bindings.iter();
        item.global(word.id).is_none()
            && bindings.any(|(id, _)| item.body().bound_name(id) == Some(word.id))
    })
}

/// The ranges that `find` gives for each item.
fn in_items(
    project: &Project,
    find: impl Fn(&hir::Body, &hir::ItemMap) -> Vec<TextRange>,
) -> Vec<FileRange> {
    let places = project.items().flat_map(|item| {
        let map = project.map(item.id).clone().with_grouped_operators(item.body());
        find(item.body(), &map).into_iter().map(|range| FileRange { file: item.id.file, range })
    });
    places.filter(|place| !place.range.is_empty()).collect()
}

fn expressions(project: &Project) -> Vec<Occasion> {
    let find = |body: &hir::Body, map: &hir::ItemMap| {
        body.exprs
            .iter()
            .filter(|it| !matches!(it.1, Expr::Name(_)))
            .map(|it| map.expr(it.0))
            .collect()
    };
    as_they_are(in_items(project, find).into_iter())
}

fn types(project: &Project) -> Vec<Occasion> {
    let find = |body: &hir::Body, map: &hir::ItemMap| {
        body.types
            .iter()
            .filter(|it| !matches!(it.1, TypeRef::Variable { .. }))
            .map(|it| map.type_ref(it.0))
            .collect()
    };
    as_they_are(in_items(project, find).into_iter())
}

fn patterns(project: &Project) -> Vec<Occasion> {
    let find = |body: &hir::Body, map: &hir::ItemMap| {
        body.pats
            .iter()
            .filter(|it| matches!(it.1, Pat::Wildcard | Pat::Bind(_)))
            .map(|it| map.pat(it.0))
            .collect()
    };
    as_they_are(in_items(project, find).into_iter().map(cursor))
}

fn misspelled(words: impl Iterator<Item = Word>) -> Vec<Occasion> {
    let occasions = words.map(|Word { place, .. }| Occasion {
        place: cursor(place),
        mistake: vec![(place.file, vec![TextEdit::insert(place.range.end(), "Anew")])],
    });
    occasions.collect()
}

fn unknown_values(project: &Project) -> Vec<Occasion> {
    misspelled(words_where(project, |word, item| {
        is_use(word, item) && word.ident.role == Role::Value
    }))
}

fn unknown_constructors(project: &Project) -> Vec<Occasion> {
    misspelled(words_where(project, |word, item| {
        word.ident.role == Role::Constructor
            && item.body().exprs.values().any(|it| *it == Expr::Name(word.id))
    }))
}

fn unknown_fields(project: &Project) -> Vec<Occasion> {
    misspelled(words_where(project, |word, item| {
        item.body()
            .exprs
            .values()
            .any(|it| matches!(it, Expr::Field { label, .. } if *label == word.id))
    }))
}

fn lone_annotations(project: &Project) -> Vec<Occasion> {
    let words = words_where(project, |word, item| {
        word.ident.role == Role::Signature && item.global(word.id).is_some()
    });
    let occasions = words.filter_map(|word| {
        let (item, map) = (analysis::resolved(project.db(), word.item), project.map(word.item));
        let name = map.pat(item.body()[item.item.as_value()?.binding].pattern).start();
        let cut = TextEdit::replace(TextRange::new(name, map.range.end()), "");
        Some(Occasion { place: cursor(word.place), mistake: vec![(word.place.file, vec![cut])] })
    });
    occasions.collect()
}

fn missing_branches(project: &Project) -> Vec<Occasion> {
    let find = |body: &hir::Body, map: &hir::ItemMap| {
        let cuts = body.exprs.values().filter_map(|expr| {
            let Expr::Match { arms, .. } = expr else { return None };
            let [.., kept, last] = &arms[..] else { return None };
            // A match at the end of the branch that is kept would be the one at the cursor.
            let is_plain =
                body.descendants(kept.body).all(|it| !matches!(body[it], Expr::Match { .. }));
            is_plain.then(|| TextRange::new(map.outer(kept.body).end(), map.outer(last.body).end()))
        });
        cuts.collect()
    };
    let occasions = in_items(project, find).into_iter().map(|cut| Occasion {
        place: cursor(cut),
        mistake: vec![(cut.file, vec![TextEdit::replace(cut.range, "")])],
    });
    occasions.collect()
}
