//! Every request, all over every example and seeded truncations of them, is answered without a
//! panic and with ranges that lie in the text.
//!
//! A run asks at the end of each text and at a seeded sample of its offsets. With
//! `HINDSIGHT_EVERY_OFFSET=1` it asks at all of them, which takes minutes.

use std::panic::{AssertUnwindSafe, catch_unwind};

use syntax::TextRange;
use tests::{Asker, Folder};

use crate::fixture::files_below;

const TRUNCATIONS: usize = 4;
const ONE_OFFSET_IN: usize = 16;

#[test]
fn thm() {
    ask_about_examples("thm");
}

#[test]
fn tinyml() {
    ask_about_examples("tml");
}

#[test]
fn v() {
    ask_about_examples("v");
}

#[test]
fn elm() {
    ask_about_examples("elm");
}

fn ask_about_examples(extension: &str) {
    let examples = files_below(&tests::repository().join("examples"));
    let mut folder = Folder::new(examples.iter().map(|(name, text)| (&**name, &**text)));
    let own: Vec<_> =
        examples.iter().filter(|file| file.0.ends_with(&format!(".{extension}"))).collect();
    assert!(!own.is_empty());
    let mut random = fastrand::Rng::with_seed(5);
    let asks_everywhere = std::env::var_os("HINDSIGHT_EVERY_OFFSET").is_some();
    let mut sampling = fastrand::Rng::with_seed(6);
    for (name, text) in own {
        let cuts = (0..TRUNCATIONS).map(|_| text.floor_char_boundary(random.usize(..text.len())));
        // The whole text is last, and so is what the next example sees of this one.
        for length in cuts.chain([text.len()]) {
            folder.edit(name, &text[..length]);
            let file = folder.file(name);
            let files = folder.workspace.relatives(file, &[]);
            let asker = Asker { db: folder.db(), file, files: &files };
            let mut targets = Vec::new();
            let ask = |what: String, request: &mut dyn FnMut()| {
                let answered = catch_unwind(AssertUnwindSafe(request));
                assert!(answered.is_ok(), "{what} of the first {length} bytes of {name}");
            };
            ask("the whole".to_owned(), &mut || asker.about_the_file());
            for offset in (0..=length).filter(|&offset| text.is_char_boundary(offset)) {
                if !asks_everywhere && offset < length && sampling.usize(..ONE_OFFSET_IN) > 0 {
                    continue;
                }
                let next = text[..length].ceil_char_boundary(offset + 1);
                let range = TextRange::new((offset as u32).into(), (next as u32).into());
                ask(format!("offset {offset}"), &mut || {
                    asker.at(range.start());
                    asker.about_selection(TextRange::empty(range.start()), &mut targets);
                    asker.about_selection(range, &mut targets);
                });
            }
        }
    }
}
