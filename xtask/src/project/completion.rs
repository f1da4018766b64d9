//! Wherever a name is used, completion offers it when only its first letter is typed.

use fastrand::Rng;
use hir::{Expr, Role, TextEdit};
use syntax::{TextRange, TextSize};

use super::{Project, Word};

pub(super) fn check(project: &mut Project, samples: usize, random: &mut Rng) -> Vec<String> {
    const TOP: usize = 5;
    let mut words: Vec<Word> = project.words().filter(|word| is_use(project, word)).collect();
    random.shuffle(&mut words);
    words.truncate(samples);
    let (mut near_top, mut unknown_fields, mut faults) = (0, 0, Vec::new());
    for Word { ident, place, .. } in &words {
        let typed = &ident.name[..ident.name.ceil_char_boundary(1)];
        let cursor = place.range.start() + TextSize::of(typed);
        let cut = TextEdit::replace(TextRange::new(cursor, place.range.end()), "");
        let offered = project.with_edits(&vec![(place.file, vec![cut])], |project| {
            ide::completions(project.db(), place.file, cursor).items
        });
        let mut matching = offered.iter().filter(|item| item.label.starts_with(typed));
        match matching.position(|item| item.label == *ident.name && item.import.is_none()) {
            Some(rank) => near_top += usize::from(rank < TOP),
            // Without an annotation, this use may be all that says that the record has the field.
            None if ident.role == Role::Label => unknown_fields += 1,
            None => faults.push(format!("{}: `{ident}` is not offered", project.locate(*place))),
        }
    }
    println!(
        "completion: {} of {} names are offered, {near_top} among the first {TOP}; {unknown_fields} are fields that no type foretells",
        words.len() - unknown_fields - faults.len(),
        words.len(),
    );
    faults
}

fn is_use(project: &Project, word: &Word) -> bool {
    let item = analysis::resolved(project.db(), word.item);
    let reads_it = |expr: &Expr| match *expr {
        Expr::Field { label, .. } | Expr::Getter(label) => label == word.id,
        _ => false,
    };
    match word.ident.role {
        Role::Value | Role::Constructor | Role::Type => {
            !word.ident.name.is_operator() && analysis::position(project.db(), word.item) > 0
        }
        Role::Label => item.body().exprs.values().any(reads_it),
        _ => false,
    }
}
