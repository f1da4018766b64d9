//! The tree gives back any text, and nothing behind it fails on any text.

use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tests::{Folder, exercise, mutate, repository, samples};

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), cases: 500, failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_tree_gives_back_any_text(text in r#"(\PC|[\[\](){};,.\\'"=|#:`_\r\n\t -]|let|in|type|case|of|if|--|\{-|\(\*|[a-cA-C0-9]){0,60}"#, is_fragment: bool) {
        for language in languages::ALL {
            let origin = hir::Origin { is_fragment, ..Default::default() };
            let tree = language.parse(&text, &origin);
            prop_assert_eq!(&tree.root().descendants().map(|element| element.text()).collect::<String>(), &text);
            language.lower(&tree, &origin);
        }
    }
}

#[test]
fn changed_examples_are_survived() {
    let mut rng = Rng::with_seed(1);
    for &language in languages::ALL {
        let all = samples(&repository().join("examples"), language);
        assert!(!all.is_empty());
        let mut folder = Folder::new(all.iter().map(|(name, text)| (&**name, &**text)));
        for _ in 0..60 {
            let (name, text) = &all[rng.usize(..all.len())];
            let changed = (0..3).fold(text.clone(), |changed, _| mutate(&mut rng, &changed, text));
            folder.edit(name, &changed);
            exercise(folder.db(), folder.file(name), &mut rng);
        }
    }
}

#[test]
fn positions_and_offsets_agree_in_every_unit() {
    use syntax::{LineIndex, Position, TextSize, Unit};
    let text = "a😀é\r\nb\rλ\n";
    let lines = LineIndex::new(text);
    for (unit, column) in [(Unit::Utf8, 7), (Unit::Utf16, 4), (Unit::CodePoint, 3)] {
        assert_eq!(lines.position(TextSize::new(7), unit), Position { line: 0, column });
        for (offset, _) in text.char_indices().filter(|&(offset, _)| offset != 8) {
            let offset = TextSize::new(offset as u32);
            assert_eq!(lines.offset(lines.position(offset, unit), unit), offset);
        }
    }
    // Inside a character, past a line's end, and past the last line.
    for (line, column, offset) in [(0, 2, 1), (0, 99, 7), (9, 0, 14)] {
        assert_eq!(lines.offset(Position { line, column }, Unit::Utf16), TextSize::new(offset));
    }
}
