//! After any edit, the items that were read again in part equal those of a fresh parse, and the
//! diagnostics those of a new database.

use std::sync::Arc;

use fastrand::Rng;
use tests::{Folder, answers, mutate, repository, samples};

/// What opens or closes something that may reach over many items.
const FAR_REACHING: &[&str] = &[
    "{-",
    "-}",
    "{-| a -}\n",
    "\"\"\"",
    "\"",
    "(*",
    "*)",
    " in ",
    "\nlet ",
    ";",
    ";;",
    "\n",
    "\nport p : Int\n",
    "\nimport A\n",
    "--",
    " : Int",
    "\nc : Int\n",
    " (",
];

/// Elm has rules about ports that look at the whole file.
const WITH_PORTS: &str = "port module Ports exposing (..)\n\nimport Dict\n\na = 1\n\nport out : Int -> Cmd msg\n\n\
    b = 2\n\nc = 3\n\n{-| Four. -}\nd = 4\n\ne = 5\n\nport into : (Int -> msg) -> Sub msg\n\nf = 6\n";

/// Little stands between the items, and the module's error comes and goes with any other.
const TIGHT: &str = "port module Tight exposing (..)\na x = x {- one\ntwo -}\nb : Int\nb = 2\n{-| C. -}\nc y = 3\nc = 4\nd = [ 5\n , 6 ]";

#[test]
fn every_small_edit_to_a_tight_file_is_read_as_a_fresh_parse_reads_it() {
    for original in [TIGHT.to_owned(), TIGHT.replace("port ", "")] {
        let mut folder = Folder::new([("Tight.elm", &*original)]);
        let file = folder.file("Tight.elm");
        for at in 0..original.len() {
            let (before, after) = original.split_at(at);
            let inserted = FAR_REACHING.iter().map(|typed| [before, typed, after].concat());
            for edited in inserted.chain([[before, &after[1..]].concat()]) {
                for text in [&edited, &original] {
                    folder.edit("Tight.elm", text);
                    let info = analysis::file_info(folder.db(), file);
                    let tree = info.language.parse(text, &info.origin);
                    let fresh = info.language.lower(&tree, &info.origin);
                    assert!(*analysis::lowered(folder.db(), file) == fresh, "{edited}");
                }
            }
        }
    }
}

#[test]
fn neither_a_port_nor_a_syntax_error_elsewhere_has_the_whole_file_read_again() {
    let broken_at = |name: &str| WITH_PORTS.replace(&format!("{name} ="), &format!("{name} = ("));
    for text in [WITH_PORTS.to_owned(), broken_at("a"), broken_at("b"), broken_at("f")] {
        let mut folder = Folder::new([("Ports.elm", &*text)]);
        folder.edit("Ports.elm", &text);
        let header = |folder: &Folder| {
            analysis::lowered(folder.db(), folder.file("Ports.elm")).items[0].clone()
        };
        let before = header(&folder);
        folder.edit("Ports.elm", &text.replace("c = 3", "c = 33"));
        assert!(Arc::ptr_eq(&before, &header(&folder)), "{text}");
    }
}

#[test]
fn a_file_that_is_read_again_in_part_equals_a_fresh_parse() {
    for &language in languages::ALL {
        let (mut originals, mut in_part) = (samples(&repository().join("examples"), language), 0);
        if language.about().extension == "elm" {
            originals.push(("Ports.elm".to_owned(), WITH_PORTS.to_owned()));
            originals.push(("Tight.elm".to_owned(), TIGHT.to_owned()));
        }
        let new_folder = || Folder::new(originals.iter().map(|(name, text)| (&**name, &**text)));
        let mut folder = new_folder();
        for seed in 0..crate::seed_count(40) {
            let mut rng = Rng::with_seed(seed);
            let (name, original) = &originals[rng.usize(..originals.len())];
            let (file, mut text) = (folder.file(name), original.clone());
            folder.edit(name, &text);
            for step in 0..8 {
                let before = analysis::lowered(folder.db(), file).items.clone();
                let at = text.floor_char_boundary(rng.usize(..=text.len()));
                text = match rng.u8(..6) {
                    0 => original.clone(),
                    1 => [&text[..at], FAR_REACHING[rng.usize(..FAR_REACHING.len())], &text[at..]]
                        .concat(),
                    _ => mutate(&mut rng, &text, original),
                };
                folder.edit(name, &text);
                let (after, origin) = (
                    analysis::lowered(folder.db(), file),
                    &analysis::file_info(folder.db(), file).origin,
                );
                let fresh = language.lower(&language.parse(&text, origin), origin);
                assert!(*after == fresh, "seed {seed}, step {step}:\n{text}");
                in_part +=
                    usize::from(before != after.items && Arc::ptr_eq(&before[0], &after.items[0]));
            }
            folder.edit(name, original);
        }
        assert!(in_part >= 10, "only {in_part} edits of {language:?} were read in part");
    }
}

/// A dependency is read this way, and its bodies are later taken from a whole parse by position.
#[test]
fn a_file_that_is_sound_without_its_bodies_has_the_same_items_with_them() {
    let whole = hir::Origin::default();
    let without_bodies = hir::Origin { may_skip_annotated_bodies: true, ..whole.clone() };
    let mut skipped = 0;
    for &language in languages::ALL {
        let originals = samples(&repository().join("examples"), language);
        for seed in 0..crate::seed_count(100) {
            let mut rng = Rng::with_seed(seed);
            let (_, original) = &originals[rng.usize(..originals.len())];
            let text = mutate(&mut rng, original, original);
            let [heads, all] =
                [&without_bodies, &whole].map(|it| language.lower(&language.parse(&text, it), it));
            if !heads.errors.is_empty() {
                continue;
            }
            assert_eq!(heads.items.len(), all.items.len(), "seed {seed}:\n{text}");
            for (head, item) in heads.items.iter().zip(&all.items) {
                let has_same_head =
                    head.name == item.name && head.annotation() == item.annotation();
                assert!(has_same_head, "seed {seed}:\n{text}");
                assert!(head.annotation().is_some() || head == item, "seed {seed}:\n{text}");
                skipped += usize::from(head != item);
            }
        }
    }
    assert!(skipped >= 10, "only {skipped} bodies were skipped");
}

/// Keys that go into one place leave the rest of the file settled, which is the path to test.
#[test]
fn while_one_definition_is_typed_in_the_answers_are_those_of_a_new_database() {
    for &language in languages::ALL {
        let originals = samples(&repository().join("examples"), language);
        let new_folder = || Folder::new(originals.iter().map(|(name, text)| (&**name, &**text)));
        let mut folder = new_folder();
        for seed in 0..crate::seed_count(4) {
            let mut rng = Rng::with_seed(seed);
            let (name, original) = &originals[rng.usize(..originals.len())];
            folder.edit(name, original);
            let maps = &analysis::lowered(folder.db(), folder.file(name)).maps;
            let item: std::ops::Range<usize> = maps[rng.usize(1..maps.len())].range.into();
            let body = item.start + original[item.clone()].find('=').unwrap_or(0)..item.end;
            for _ in 0..6 {
                let typed = mutate(&mut rng, &original[body.clone()], original);
                let text = [&original[..body.start], &typed, &original[body.end..]].concat();
                let mut new = new_folder();
                folder.edit(name, &text);
                new.edit(name, &text);
                for (other, _) in &originals {
                    let [kept, fresh] = [&folder, &new].map(|it| answers(it.db(), it.file(other)));
                    assert_eq!(kept, fresh, "seed {seed}, in {other}, with {name} as:\n{text}");
                }
            }
            folder.edit(name, original);
        }
    }
}
