//! The features that write code. Each edit is applied, and must bring no error.

use hir::{Code, FileId, TextEdit};
use ide::{ActionKind, Interest, Rehearsal, Request};

use crate::fixture::{Question, lay_out, lines, on_one_line};

type Files<'c> = Vec<(&'c str, String)>;

/// The best items that start with what is typed. A word says how many; the usual is five.
pub fn completion(q: &Question<'_>) -> String {
    let found = ide::completions(q.db(), q.file, q.offset());
    let typed = &q.text()[found.range];
    let matching = found.items.iter().filter(|item| item.trigger().starts_with(typed));
    lines(matching.take(q.word.parse().unwrap_or(5)).map(|item| {
        let kind =
            if item.snippet.is_some() { "Snippet".to_owned() } else { format!("{:?}", item.kind) };
        let type_text = item.type_text.as_ref().map_or(String::new(), |text| format!(" : {text}"));
        let mut line = format!("{kind} {}{type_text}", item.label);
        for import in &item.imports {
            let imported = TextEdit::apply(std::slice::from_ref(&import.edit), q.text());
            let added = changes(q.text(), &imported).replace('\n', " ");
            line += &format!("  with {}", added.trim_end_matches([' ', '+']));
        }
        line
    }))
}

/// The file once the snippet whose label starts with the word is taken, and its places are left as
/// they are. Its errors follow.
pub fn snippets(q: &Question<'_>) -> String {
    let found = ide::completions(q.db(), q.file, q.offset());
    let chosen =
        found.items.iter().find(|item| item.snippet.is_some() && item.label.starts_with(q.word));
    let Some(item) = chosen else { return String::new() };
    let line = q.text()[..q.offset().into()].rsplit('\n').next().unwrap();
    let indent = &line[..line.len() - line.trim_start().len()];
    let text = expanded(item.snippet.as_ref().unwrap()).replace('\n', &format!("\n{indent}"));
    let imports = item.imports.iter().map(|import| import.edit.clone());
    let edits: Vec<_> = imports.chain([TextEdit::replace(found.range, text)]).collect();
    let mut files = q.files.to_vec();
    files[0].1 = TextEdit::apply(&edits, q.text());
    let folder = lay_out(&files);
    let errors = ide::diagnostics(folder.db(), folder.file(files[0].0))
        .iter()
        .filter(|found| found.is_error());
    let codes: Vec<&str> = errors.map(|error| error.code.as_str()).collect();
    format!("{}errors: {codes:?}", files[0].1)
}

/// What an editor writes for a template. A place without a text becomes a hole.
fn expanded(template: &str) -> String {
    let (mut text, mut places) = (String::new(), std::collections::HashMap::new());
    let mut pieces = template.split('$');
    text += pieces.next().unwrap();
    for piece in pieces {
        let (number, rest) = match piece.strip_prefix('{') {
            Some(inside) => {
                let (place, rest) = inside.split_once('}').unwrap();
                let (number, default) = place.split_once(':').unwrap();
                places.insert(number, default);
                (number, rest)
            }
            None => piece.split_at(1),
        };
        text.extend([places.get(number).copied().unwrap_or("_"), rest]);
    }
    text.replace("\\\\", "\\")
}

/// The cursor stands just after the key that was typed.
pub fn outdent(q: &Question<'_>) -> String {
    let mut edits = ide::outdent_edits(q.db(), q.file, q.offset());
    if edits.is_empty() {
        return String::new();
    }
    edits.push(TextEdit::insert(q.offset(), "‸"));
    TextEdit::apply(&edits, q.text())
}

pub fn signature_help(q: &Question<'_>) -> String {
    let Some(mut help) = ide::signature_help(q.db(), q.file, q.offset()) else {
        return String::new();
    };
    if let Some(active) = help.parameters.get(help.active) {
        help.label.insert(active.end, '»');
        help.label.insert(active.start, '«');
    }
    lines(
        [help.label].into_iter().chain(help.documentation.map(|documentation| documentation.text)),
    )
}

pub fn rename(q: &Question<'_>) -> String {
    let prepared = ide::prepare_rename(q.db(), q.file, q.offset());
    let renaming = match ide::rename(q.db(), q.file, q.offset(), q.word, &q.relatives()) {
        Ok(renaming) => renaming,
        Err(reason) if prepared.is_err() => return format!("refused at once: {reason}"),
        Err(reason) => return format!("refused: {reason}"),
    };
    assert!(prepared.unwrap().contains_inclusive(q.offset()));
    let new_path =
        renaming.module.map(|module| format!("src/{}.elm", module.new.replace('.', "/")));
    let (mut after, mut report) = (edited(q, &renaming.edits), Vec::new());
    for ((name, text), (_, before)) in after.iter_mut().zip(q.files) {
        let changed = text.lines().zip(before.lines()).filter(|(new, old)| new != old);
        report.extend(changed.map(|(line, _)| format!("{name}: {}", line.trim())));
        if renaming.module.is_some_and(|module| module.file == q.folder.file(name)) {
            *name = new_path.as_deref().unwrap();
            report.push(format!("moved to {name}"));
        }
    }
    assert_eq!(errors(&after), errors(q.files), "renaming to {} gave {after:#?}", q.word);
    lines(report)
}

/// A word keeps only the actions whose titles start with it. A case has at most one mistake,
/// unless the answer lists those that are left.
pub fn actions(q: &Question<'_>) -> String {
    offers(q, Interest::Deliberate, changes)
}

/// Without a word, only the actions that mend an error or change an exposing list are shown.
fn is_shown(q: &Question<'_>, offer: &ide::Offer<'_>) -> bool {
    let is_plain = offer.kind == ActionKind::QuickFix
        || ["Expose", "Hide"].iter().any(|verb| offer.title.starts_with(verb));
    offer.title.starts_with(q.word) && (is_plain || !q.word.is_empty())
}

/// The same, with each changed file in full.
pub fn extract(q: &Question<'_>) -> String {
    let is_move = q.word.starts_with("Move");
    let interest = if is_move { Interest::Only(ActionKind::Move) } else { Interest::Deliberate };
    offers(q, interest, |_, after| lines(after.lines().map(|line| format!("| {line}"))))
}

pub use {
    extract as inline, extract as relocate, extract as rewrite, extract as grow, extract as codecs,
};

fn offers(q: &Question<'_>, interest: Interest, show: fn(&str, &str) -> String) -> String {
    let relatives = || q.relatives();
    let request = Request { file: q.file, range: q.range, interest };
    let mut rehearsal = Rehearsal::new(q.db(), &relatives);
    let mut said = Vec::new();
    for offer in ide::actions(q.db(), request, &relatives).iter().filter(|it| is_shown(q, it)) {
        said.push(offer.title.clone());
        let after = match rehearsal.carry_out(offer) {
            Ok(outcome) => edited(q, &outcome.edits),
            Err(reason) => {
                said.push(format!("refused: {reason}"));
                continue;
            }
        };
        for ((name, old), (_, new)) in q.files.iter().zip(&after).filter(|(old, new)| old != new) {
            assert!(!is_formatted(q, old) || is_formatted(q, new), "unformatted:\n{new}");
            said.extend((q.folder.file(name) != q.file).then(|| format!("in {name}:")));
            said.push(show(old, new));
        }
        let left = errors(&after);
        let mut allowed = errors(q.files);
        allowed.retain(|&code| offer.mends.is_none_or(|mended| mended.0 != code));
        // A language with no way to fail has a hole for code that is yet to be written.
        allowed.extend(offer.mends.map(|_| Code::TypedHole));
        assert!(left.iter().all(|code| allowed.contains(code)), "{left:?} in\n{after:#?}");
        said.extend(left.into_iter().map(|code| format!("left: {}", code.as_str())));
    }
    lines(said)
}

/// Each error as it is shown, with its fixes. A fix must leave fewer errors, and `*` marks the one
/// that is preferred.
pub fn type_errors(q: &Question<'_>) -> String {
    let fixes = ide::fixes(q.db(), q.file);
    let mut said = Vec::new();
    for error in ide::diagnostics(q.db(), q.file).iter().filter(|found| found.is_error()) {
        said.push(q.in_its_line(q.file, error.place.range));
        said.extend(error.message.lines().map(|line| format!("  {line}")));
        for note in &error.related {
            said.push(format!(
                "  note on `{}`: {}",
                on_one_line(&q.text()[note.place.range]),
                note.message
            ));
        }
        for fix in fixes.iter().filter(|fix| fix.mends == Some((error.code, error.place.range))) {
            let new_text = TextEdit::apply(&fix.edits, q.text());
            let left = errors(&edited(q, &[(q.file, fix.edits.clone())]));
            assert!(left.len() < errors(q.files).len(), "{left:?} in\n{new_text}");
            said.push(format!("  {} {}", if fix.is_preferred { '*' } else { '·' }, fix.title));
            let changes = changes(q.text(), &new_text);
            let added = changes.lines().filter(|line| line.starts_with('+'));
            said.extend(added.map(|line| format!("    {line}")));
        }
    }
    lines(said)
}

pub use actions as removals;
pub use type_errors as habits;

pub fn is_formatted(q: &Question<'_>, text: &str) -> bool {
    let language = analysis::file_info(q.db(), q.file).language;
    ide::format(language, text).is_ok_and(|formatted| formatted == text)
}

pub fn edited<'c>(q: &Question<'c>, edits: &[(FileId, Vec<TextEdit>)]) -> Files<'c> {
    assert!(edits.iter().all(|edit| q.files.iter().any(|file| q.folder.file(file.0) == edit.0)));
    let files = q.files.iter().map(|(name, text)| {
        let own = edits.iter().find(|edit| edit.0 == q.folder.file(name));
        (*name, TextEdit::apply(own.map_or(&[], |own| &own.1), text))
    });
    files.collect()
}

pub fn errors(files: &[(&str, String)]) -> Vec<Code> {
    let folder = lay_out(files);
    let all = files.iter().flat_map(|file| ide::diagnostics(folder.db(), folder.file(file.0)));
    all.filter(|diagnostic| diagnostic.is_error()).map(|error| error.code).collect()
}

/// The lines that were removed and added.
fn changes(before: &str, after: &str) -> String {
    let difference = similar::TextDiff::from_lines(before, after);
    let changed =
        difference.iter_all_changes().filter(|line| line.tag() != similar::ChangeTag::Equal);
    lines(changed.map(|line| format!("{} {}", line.tag(), line.value().trim_end())))
}

/// The title of the first action at a word, and the text after it.
fn first_offered(text: &str, word: &str) -> (String, String) {
    let folder = lay_out(&[("Main.elm", text.to_owned())]);
    let cursor = syntax::TextRange::empty((text.find(word).unwrap() as u32).into());
    let offers = ide::actions(folder.db(), Request::at(folder.file("Main.elm"), cursor), &Vec::new);
    let outcome = Rehearsal::new(folder.db(), &Vec::new).carry_out(&offers[0]).unwrap();
    (offers[0].title.clone(), TextEdit::apply(&outcome.edits[0].1, text))
}

#[test]
fn an_import_whose_type_fits_comes_first() {
    let text = "module Main exposing (..)\n\nages = insert \"Ada\" 36 (Debug.todo \"\")\n";
    assert_eq!(first_offered(text, "insert").0, "Import `insert` from `Dict`");
}

#[test]
fn new_lines_end_as_the_file_s_do() {
    let text = "module Main exposing (..)\r\n\r\nsize : Int\r\nsize = measure Dict.empty\r\n";
    for word in ["measure", "Dict"] {
        let edited = first_offered(text, word).1;
        assert!(edited.lines().count() > text.lines().count());
        assert_eq!(edited.matches('\n').count(), edited.matches("\r\n").count(), "{edited:?}");
    }
}
