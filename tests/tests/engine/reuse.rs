//! What an edit makes salsa run again, and that the answers are those of a new database.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use project::Memory;
use tests::{Folder, answers, assert_snapshot, mutate, repository, samples};

/// Files, and the names of the queries that have run on them.
struct Observed {
    folder: Folder,
    log: Arc<Mutex<Vec<String>>>,
}

impl Observed {
    fn new(files: &[(&str, &str)]) -> Observed {
        let log = Arc::new(Mutex::new(Vec::new()));
        let heard = log.clone();
        let observer = Box::new(move |query| heard.lock().unwrap().push(query));
        Observed {
            folder: Folder::on(Memory::default(), Some(observer), files.iter().copied()),
            log,
        }
    }

    /// How often each query runs to give the types and diagnostics of `files`.
    fn queries_for(&self, files: &[(&str, &str)]) -> BTreeMap<String, usize> {
        files.iter().for_each(|file| drop(answers(self.folder.db(), self.folder.file(file.0))));
        self.queries()
    }

    /// Those that have run since this was last asked.
    fn queries(&self) -> BTreeMap<String, usize> {
        let mut counts = BTreeMap::new();
        for query in self.log.lock().unwrap().drain(..) {
            *counts.entry(query.split('(').next().unwrap().to_owned()).or_default() += 1;
        }
        counts
    }
}

/// All the queries that run after `from` becomes `to` in the first file.
fn queries_after(files: &[(&str, &str)], from: &str, to: &str) -> BTreeMap<String, usize> {
    let mut observed = Observed::new(files);
    let (name, text) = files[0];
    assert!(text.contains(from));
    observed.folder.edit(name, text);
    assert!(observed.queries_for(files)["infer_group"] >= 3, "the observer hears nothing");
    // The first key in a definition also moves the focus there.
    let edited = text.replacen(from, to, 1);
    for version in [&edited, text].into_iter().filter(|_| !to.contains('\n')) {
        observed.folder.edit(name, version);
        observed.queries_for(files);
    }
    observed.folder.edit(name, &edited);
    observed.queries_for(files)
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

const TINYML: &[(&str, &str)] = &[("a.tml", "let a = 1 in\nlet b = a in\nlet c = b in c")];
const V: &[(&str, &str)] = &[("a.v", "let a = 1;\nlet b = a;\nlet c = b;\nc")];

/// The whole list for each edit is in `queries.txt`. The two dearest queries are asserted here.
#[test]
fn an_edit_runs_only_the_queries_that_it_must() {
    let edits = [
        // What is done, the files, the old and new text, the items resolved, the groups inferred.
        ("text moves", THM, "type", "\n\n# note\ntype", 0, 0),
        ("parentheses come", THM, "S one", "S   (one)", 0, 0),
        ("a comment comes", ELM, "size :", "\n{-| Doc. -}\nsize :", 0, 0),
        ("a body keeps its type", THM, "S Z;", "S (S Z);", 1, 1),
        ("a body keeps its type", ELM, "\"w\"", "\"other\"", 1, 1),
        ("a body keeps its type", TINYML, "1", "2 + 3", 1, 1),
        ("a body keeps its type", V, "1", "2 + 3", 1, 1),
        ("an annotated body gets a type error", ELM, "size = 1", "size = 'x'", 1, 1),
        ("an annotated body gets a syntax error", ELM, "size = 1", "size = (1 +", 1, 1),
        ("a definition comes", THM, "one =", "zero = Z;\none =", 7, 1),
        ("a definition comes", ELM, "size :", "new = 'n'\n\nsize :", 8, 1),
        ("a type changes", ELM, "\"w\"", "'w'", 1, 3),
    ];
    let mut snapshot = String::new();
    for (title, files, from, to, resolved, inferred) in edits {
        let queries = queries_after(files, from, to);
        let count = |query: &str| queries.get(query).copied().unwrap_or(0);
        assert_eq!((count("resolve_item"), count("infer_group")), (resolved, inferred), "{title}");
        snapshot += &format!("In {}, {title}:\n", files[0].0);
        queries.iter().for_each(|(query, count)| snapshot += &format!("  {query} {count}\n"));
    }
    for (title, edited, from, to) in EDITS_UNDER_HINTS {
        let queries = queries_for_hints(3, edited, from, to);
        assert_eq!(
            queries,
            queries_for_hints(200, edited, from, to),
            "{title}, in a larger project"
        );
        snapshot += &format!("For the project's hints, {title}:\n");
        queries.iter().for_each(|(query, count)| snapshot += &format!("  {query} {count}\n"));
    }
    assert_snapshot(&repository().join("tests/tests/engine/queries.txt"), &snapshot);
}

#[test]
fn typing_in_a_body_runs_the_same_queries_however_long_the_file_is() {
    let queries_with = |others: usize, typed: &str| {
        let mut text =
            "module A exposing (..)\n\na = 1\nb = a\n\nsize : Int\nsize = 1\n".to_owned();
        (0..others).for_each(|n| text += &format!("f{n} : Int -> Int\nf{n} x = x + size + b\n"));
        queries_after(&[("A.elm", &text)], "size = 1", typed)
    };
    for typed in ["size = 2", "size = 'x'", "size = (1 +", "size = negate b"] {
        assert_eq!(queries_with(40, typed), queries_with(400, typed), "{typed}");
    }
}

#[test]
fn a_new_name_in_a_long_file_resolves_only_the_items_that_use_it() {
    let mut text = "module A exposing (..)\n\nsiz = 1\nuser = size\n".to_owned();
    (0..500).for_each(|n| text += &format!("f{n} : Int -> Int\nf{n} x = x + {n}\n"));
    let mut observed = Observed::new(&[("A.elm", &text)]);
    let mut errors_with = |name: &str| {
        observed.folder.edit("A.elm", &text.replacen("siz", name, 1));
        let errors = ide::errors(observed.folder.db(), observed.folder.file("A.elm")).count();
        (errors, observed.queries()["resolve_item"])
    };
    assert_eq!(errors_with("si").0, 1);
    // The definition itself and its user are resolved.
    assert_eq!([errors_with("size"), errors_with("sizes")], [(0, 2), (1, 2)]);
}

#[test]
fn a_cancelled_snapshot_stays_cancelled_after_a_query_has_ended() {
    let folder = Folder::new(TINYML.iter().copied());
    let (file, snapshot) = (folder.file("a.tml"), folder.workspace.snapshot());
    snapshot.canceller()();
    assert_eq!(analysis::unless_cancelled(|| ide::errors(snapshot.db(), file).count()), None);
    assert_eq!(analysis::unless_cancelled(|| snapshot.db().check_cancelled()), None);
}

const SHARED: (&str, &str) =
    ("src/Lib.elm", "module Lib exposing (one, two)\none = 1\ntwo = 2\nthree = 3\n");
const PROGRAM: (&str, &str) =
    ("src/Main.elm", "module Main exposing (main)\nimport Lib\nmain = Debug.todo \"m\"\n");

const EDITS_UNDER_HINTS: [(&str, (&str, &str), &str, &str); 4] = [
    ("a body changes in a module that all import", SHARED, "= 1", "= 4"),
    ("that module exposes another name", SHARED, "two)", "two, three)"),
    ("an importer starts to use a name", PROGRAM, "\"m\"", "Lib.two"),
    ("an import comes", PROGRAM, "import Lib", "import Lib\nimport Set"),
];

/// The queries that an edit runs for the hints of two open modules. Beside them, the project has
/// `users` more that import `Lib`.
fn queries_for_hints(
    users: usize,
    edited: (&str, &str),
    from: &str,
    to: &str,
) -> BTreeMap<String, usize> {
    let manifest = repository().join("tests/tests/features/project/elm.json");
    let mut files = vec![("elm.json".to_owned(), std::fs::read_to_string(manifest).unwrap())];
    files.extend([SHARED, PROGRAM].map(|(name, text)| (name.to_owned(), text.to_owned())));
    files.extend((0..users).map(|n| {
        (
            format!("src/User{n}.elm"),
            format!("module User{n} exposing (it)\nimport Lib\nit = Lib.one\n"),
        )
    }));
    let mut observed =
        Observed::new(&files.iter().map(|(name, text)| (&**name, &**text)).collect::<Vec<_>>());
    let hints = |folder: &Folder| {
        [SHARED, PROGRAM].map(|open| ide::project_hints(folder.db(), folder.file(open.0)).len())
    };
    observed.folder.edit(edited.0, edited.1);
    assert_eq!(hints(&observed.folder), [1, 0]);
    observed.queries();
    observed.folder.edit(edited.0, &edited.1.replacen(from, to, 1));
    hints(&observed.folder);
    observed.queries()
}

#[test]
fn a_dependencys_annotated_bodies_are_not_parsed_resolved_or_inferred() {
    let project = repository().join("tests/tests/features/project");
    let package = "elm-home/0.19.1/packages/acme/shapes/1.0.0";
    let (manifest, module) = (format!("{package}/elm.json"), format!("{package}/src/Shapes.elm"));
    let read = |name| std::fs::read_to_string(project.join(name)).unwrap();
    let main =
        ("src/Main.elm", "module Main exposing (..)\nimport Shapes\nit = Shapes.f0 Shapes.one");
    let queries_with = |annotated: usize| {
        let mut text = "module Shapes exposing (..)\none = two\ntwo = 2\n".to_owned();
        (0..annotated).for_each(|n| text += &format!("f{n} : Int -> Int\nf{n} x = x + one\n"));
        let (own, packages) = (read("elm.json"), read(&manifest));
        let observed =
            Observed::new(&[main, ("elm.json", &own), (&manifest, &packages), (&module, &text)]);
        let queries = observed.queries_for(&[main]);
        let types = ide::definition_types(observed.folder.db(), observed.folder.file(main.0));
        assert_eq!(types[0].type_text, "Int");
        (queries["resolve_item"], queries["infer_group"], queries.get("lower_with_bodies").copied())
    };
    assert_eq!(queries_with(30), queries_with(1));
    assert_eq!(queries_with(1).2, None);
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
