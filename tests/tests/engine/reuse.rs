//! What an edit makes salsa run again, and that the answers are those of a new database.

use std::sync::{Arc, Mutex};

use fastrand::Rng;
use project::Workspace;
use tests::{Folder, answers, mutate, repository, samples};

/// How many groups are inferred after `from` becomes `to` in the first file.
fn inferred_after(files: &[(&str, &str)], from: &str, to: &str) -> usize {
    let log = Arc::new(Mutex::new(Vec::new()));
    let heard = log.clone();
    let workspace = Workspace::observed(
        languages::ALL,
        Some(Box::new(move |query| heard.lock().unwrap().push(query))),
    );
    let mut folder = Folder::with_workspace(workspace, files.iter().copied());
    let (name, text) = files[0];
    assert!(text.contains(from));
    let count = |folder: &Folder| {
        files.iter().for_each(|file| drop(answers(folder.db(), folder.file(file.0))));
        log.lock().unwrap().drain(..).filter(|query| query.starts_with("infer_group")).count()
    };
    folder.edit(name, text);
    assert!(count(&folder) >= 3, "the observer hears nothing");
    folder.edit(name, &text.replacen(from, to, 1));
    count(&folder)
}

const THM: &[(&str, &str)] = &[
    ("prelude.thm", "type N [ Z S(N) ]\none = S Z;\ntwo = S one;\nsame x = x;\n"),
    ("other.thm", "three = S two;\nalone y = y;\n"),
];

const ELM: &[(&str, &str)] = &[
    (
        "A.elm",
        "module A exposing (..)\n\nsize : Int\nsize = 1\n\nword = \"w\"\n\nboth = ( size + 1, word )\n",
    ),
    ("B.elm", "module B exposing (..)\nimport A\n\ncopy = A.word\n\ntwice = A.size * 2\n"),
];

#[test]
fn moving_text_infers_nothing() {
    assert_eq!(inferred_after(THM, "type", "\n\n# note\ntype"), 0);
    assert_eq!(inferred_after(THM, "S one", "S   (one)"), 0);
    assert_eq!(inferred_after(ELM, "size :", "\n{-| Doc. -}\nsize :"), 0);
}

#[test]
fn a_body_that_keeps_its_type_is_inferred_alone() {
    assert_eq!(inferred_after(THM, "S Z;", "S (S Z);"), 1);
    assert_eq!(inferred_after(ELM, "\"w\"", "\"other\""), 1);
    assert_eq!(
        inferred_after(&[("a.tml", "let a = 1 in\nlet b = a in\nlet c = b in c")], "1", "2 + 3"),
        1
    );
    assert_eq!(
        inferred_after(&[("a.v", "let a = 1;\nlet b = a;\nlet c = b;\nc")], "1", "2 + 3"),
        1
    );
}

#[test]
fn an_annotated_body_is_inferred_alone_even_when_it_breaks() {
    assert_eq!(inferred_after(ELM, "size = 1", "size = 'x'"), 1);
    assert_eq!(inferred_after(ELM, "size = 1", "size = (1 +"), 1);
}

#[test]
fn a_new_definition_is_inferred_alone() {
    assert_eq!(inferred_after(THM, "one =", "zero = Z;\none ="), 1);
    assert_eq!(inferred_after(ELM, "size :", "new = 'n'\n\nsize :"), 1);
}

#[test]
fn a_new_type_reaches_only_those_who_use_it() {
    assert_eq!(inferred_after(ELM, "\"w\"", "'w'"), 3);
}

#[test]
fn after_any_edits_the_answers_are_those_of_a_new_database() {
    let mut rng = Rng::with_seed(2);
    for &language in languages::ALL {
        let originals = samples(&repository().join("examples"), language);
        let mut files = originals.clone();
        let new_folder = |files: &[(String, String)]| {
            Folder::new(files.iter().map(|(name, text)| (&**name, &**text)))
        };
        let mut folder = new_folder(&files);
        for _ in 0..25 {
            let [edited, donor] = [(); 2].map(|()| rng.usize(..files.len()));
            let start = if rng.u8(..4) == 0 { &originals[edited].1 } else { &files[edited].1 };
            files[edited].1 = mutate(&mut rng, start, &originals[donor].1);
            folder.edit(&files[edited].0, &files[edited].1);
            let mut new = new_folder(&originals);
            files.iter().for_each(|(name, text)| new.edit(name, text));
            for (name, _) in &files {
                assert_eq!(
                    answers(folder.db(), folder.file(name)),
                    answers(new.db(), new.file(name)),
                    "in {name}"
                );
            }
        }
    }
}
