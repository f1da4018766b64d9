//! Blame's notes and fixes. Its places and messages are in `tests/language/blame.md`.

use hir::TextEdit;
use tests::Folder;

fn source(name: &str, text: &str) -> String {
    match name {
        "Main.elm" => format!("module Main exposing (..)\n{text}"),
        "a.thm" => format!("type N [ Z S(N) ]\n{text}"),
        _ => text.to_owned(),
    }
}

#[test]
fn a_certain_slip_has_a_fix_that_mends_it() {
    for (name, broken, mended) in [
        ("Main.elm", "a = String.repeat \"a\" 3", "a = String.repeat 3 \"a\""),
        (
            "Main.elm",
            "a = String.length String.trim \"a\"",
            "a = String.length (String.trim \"a\")",
        ),
        ("Main.elm", "a n = String.fromInt n + 1", "a n = String.fromInt (n + 1)"),
        ("Main.elm", "a = String.length \"a\" 2", "a = String.length \"a\""),
        ("Main.elm", "a = [ 'a' ] :: [ 'b' ]", "a = [ 'a' ] ++ [ 'b' ]"),
        ("Main.elm", "a = \"a\" + \"b\"", "a = \"a\" ++ \"b\""),
        ("Main.elm", "a = { name = 1 }.nmae", "a = { name = 1 }.name"),
        ("a.thm", "f n = case[N] Z (\\p. p) (S n);", "f n = case[N] (S n) Z (\\p. p);"),
        ("a.thm", "f n = f n;", "fix f n = f n;"),
        ("a.tml", "let f n = f n", "let rec f n = f n"),
        ("a.v", "let f n = f n;", "let rec f n = f n;"),
    ] {
        let text = source(name, broken);
        let mut folder = Folder::new([(name, &*text)]);
        let errors = |folder: &Folder| {
            ide::diagnostics(folder.db(), folder.file(name))
                .iter()
                .filter(|d| d.is_error())
                .cloned()
                .collect::<Vec<_>>()
        };
        let [error] = &errors(&folder)[..] else { panic!("{broken}: {:?}", errors(&folder)) };
        let request = ide::Request::at(folder.file(name), error.place.range);
        let fix = ide::actions(folder.db(), request, &Vec::new)
            .into_iter()
            .find(|offer| offer.mends.is_some());
        let outcome = ide::Rehearsal::new(folder.db(), &Vec::new).carry_out(&fix.expect(broken));
        let fixed = TextEdit::apply(&outcome.unwrap().edits[0].1, &text);
        assert_eq!(fixed, source(name, mended));
        folder.edit(name, &fixed);
        assert_eq!(errors(&folder), []);
    }
}

#[test]
fn an_annotation_is_blamed_once_however_large_its_definition() {
    let rows = vec!["row [ click Go, row [ click Go ] ]"; 400].join("\n    , ");
    let library = "type Msg = Go\nclick : a -> List a\nclick a = [ a ]\nrow = List.concat\n";
    let text = source("Main.elm", &format!("{library}v : List msg\nv = row\n    [ {rows} ]"));
    let folder = Folder::new([("Main.elm", &*text)]);
    let [error] = ide::diagnostics(folder.db(), folder.file("Main.elm")) else { panic!() };
    assert_eq!(&text[error.place.range], "msg");
    assert_eq!(ide::fixes(folder.db(), folder.file("Main.elm"))[0].edits[0].text, "Msg");
}

#[test]
fn one_branch_of_very_many_still_gets_its_fix() {
    let branch = |at| format!("    {at} -> ( {{ m | n = m.n + {at} * (m.n - 1) }}, Cmd.none )\n");
    let branches: String = (0..600).map(branch).collect();
    let head = "u : Int -> { n : Int } -> ( { n : Int }, Cmd msg )\nu k m =\n  case k of\n";
    let text = source("Main.elm", &format!("{head}{branches}    _ -> m\n"));
    let folder = Folder::new([("Main.elm", &*text)]);
    let fixes = ide::fixes(folder.db(), folder.file("Main.elm"));
    assert!(TextEdit::apply(&fixes[0].edits, &text).ends_with("_ -> ( m, Cmd.none )\n"));
}

/// A function whose first branch is `first`, and whose many others are each `other`.
fn with_many_branches(above: &str, first: &str, other: &str) -> Folder {
    let others: String = (1..60).map(|n| format!("    {n} -> 1 + {other}\n")).collect();
    let body = format!("  {above}\n  case n of\n    0 -> {first}\n{others}    _ -> 0");
    Folder::new([("Main.elm", &*source("Main.elm", &format!("f : Int -> Int\nf n =\n{body}")))])
}

#[test]
fn a_repair_to_one_branch_is_not_advised_if_it_breaks_another() {
    let advises_string = |other: &str| {
        let folder = with_many_branches("let sign = 'a' in", "String.length sign", other);
        let problems = analysis::problems(folder.db(), folder.file("Main.elm"));
        let [(_, hir::Problem { kind: hir::ProblemKind::Mismatch(mismatch), .. })] = &problems[..]
        else {
            panic!("{problems:?}")
        };
        mismatch.repairs.iter().any(|it| matches!(it.change, hir::repair::Change::Replace(_)))
    };
    assert!(advises_string("abs n"));
    assert!(!advises_string("Char.toCode sign"));
}

#[test]
fn a_mistake_in_one_branch_hides_none_in_another() {
    let hidden = "(if n == 3 then String.length n else 0)";
    let errors = |other: &str| {
        let folder = with_many_branches("", "String.length 'a'", other);
        ide::errors(folder.db(), folder.file("Main.elm")).count()
    };
    assert_eq!(errors("abs n"), 1);
    assert!(errors(hidden) > 1);
}

#[test]
fn related_places_say_what_they_contribute() {
    let text = source("Main.elm", "f xs =\n  case xs of\n    [] -> xs + 1\n    _ -> 2\n");
    let folder = Folder::new([("Main.elm", &*text)]);
    let error = &ide::diagnostics(folder.db(), folder.file("Main.elm"))[0];
    let notes: Vec<_> =
        error.related.iter().map(|note| (&text[note.place.range], &*note.message)).collect();
    assert!(
        notes.contains(&("[]", "`xs` is `List a` because it is matched against this pattern")),
        "{notes:?}"
    );
}

#[test]
fn a_spent_budget_still_reports_and_repeats_itself() {
    let lines: String = (0..2_000).map(|i| format!("    x{i} = {i} + \"a\"\n")).collect();
    let text = source("Main.elm", &format!("a =\n  let\n{lines}  in 1\n"));
    let [first, second] = [(); 2].map(|()| {
        let folder = Folder::new([("Main.elm", &*text)]);
        let errors = ide::diagnostics(folder.db(), folder.file("Main.elm"))
            .iter()
            .filter(|found| found.is_error());
        errors
            .map(|error| (text[error.place.range].to_owned(), error.place.range))
            .collect::<Vec<_>>()
    });
    assert_eq!(first, second);
    assert_eq!(first.len(), 50);
    assert!(first.iter().all(|error| error.0 == "\"a\""), "{first:?}");
}

#[test]
fn a_swap_that_only_reorders_the_clashes_is_no_slip() {
    let folder = Folder::new([("a.tml", "let total x = (if x then 0 else 1) + x * 2 + x * 3")]);
    let [error] = ide::diagnostics(folder.db(), folder.file("a.tml")) else { panic!() };
    assert_eq!(error.message, "`x` is `int`, but a condition must be `bool`");
}
