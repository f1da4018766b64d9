//! Code actions are offered and carried out in programs that are very long or very deep.

use ide::{Rehearsal, Request};
use syntax::{TextRange, TextSize};
use tests::Folder;

use crate::on_large_stack;

/// The text after the action with this title, at the cursor `‸` of an Elm module.
fn carried_out(body: &str, title: &str) -> Option<String> {
    let marked = format!("module Main exposing (..)\n{body}\n");
    let cursor = TextRange::empty(TextSize::of(marked.split('‸').next()?));
    let text = marked.replace('‸', "");
    let folder = Folder::new([("Main.elm", &*text)]);
    let (db, file) = (folder.db(), folder.file("Main.elm"));
    let relatives = || vec![file];
    let offers = ide::actions(db, Request::at(file, cursor), &relatives);
    let offer = offers.iter().find(|offer| offer.title.starts_with(title))?;
    let outcome = Rehearsal::new(db, &relatives).carry_out(offer).unwrap();
    Some(hir::TextEdit::apply(&outcome.edits[0].1, &text))
}

#[test]
fn a_name_with_thousands_of_uses_in_one_definition() {
    const USES: usize = 5_000;
    let sum = |operand: &str| format!("{operand} + ").repeat(USES);
    on_large_stack(|| {
        let qualified = carried_out(&format!("it = {}‸pi", sum("pi")), "Qualify").unwrap();
        assert_eq!(qualified.matches("Basics.pi").count(), USES + 1);
        let extended = carried_out(&format!("f = ‸n\nit = {}1", sum("f")), "Add the parameter");
        assert_eq!(extended.unwrap().matches("f (Debug.todo").count(), USES);
        assert_eq!(carried_out(&format!("‸f = 1\nit = {}1", sum("f")), "Inline"), None);
    });
}

#[test]
fn a_hole_whose_type_is_a_huge_tuple() {
    let aliases: String =
        (1..=40).map(|at| format!("type alias R{at} = ( R{0}, R{0} )\n", at - 1)).collect();
    let body = format!("type alias R0 = Int\n{aliases}it : R40 -> R40\nit r = ‸_");
    on_large_stack(|| assert!(carried_out(&body, "Fill with").unwrap().ends_with("it r = r\n")));
}

#[test]
fn a_pipeline_becomes_calls_unless_they_would_nest_too_deeply() {
    let as_calls = |stages| {
        carried_out(&format!("it = ‸1{}", " |> abs".repeat(stages)), "Convert the pipeline")
    };
    on_large_stack(|| {
        assert_eq!(as_calls(200).unwrap().matches("abs (").count(), 199);
        assert_eq!(as_calls(201), None);
    });
}
