//! Fuzzes one language's parser and all that is behind it, with a seeded mutator.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use hir::Lang;
use tests::{Folder, answers, exercise, mutate, repository, samples};

/// One input that takes longer than this is a hang.
const PATIENCE: Duration = Duration::from_secs(30);
const LONGEST_INPUT: usize = 12_000;

#[derive(clap::Args)]
pub struct Options {
    language: String,
    #[arg(long, default_value_t = 600)]
    seconds: u64,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// More folders of programs to start from, besides the examples and the conformance cases
    folders: Vec<PathBuf>,
}

pub fn run(options: Options) -> Result<()> {
    let language = languages::named(&options.language).context("unknown language")?;
    let findings = repository().join("target/fuzz");
    std::fs::create_dir_all(&findings)?;
    let (current, last_panic) = (
        Arc::new(Mutex::new((Instant::now(), String::new()))),
        Arc::new(Mutex::new(String::new())),
    );
    let noted = last_panic.clone();
    std::panic::set_hook(Box::new(move |panic| {
        *noted.lock().unwrap() = panic.to_string().chars().take(300).collect()
    }));
    watch_for_hangs(current.clone(), findings.join(format!("hang.{}", language.about().extension)));

    let fuzzing = move || {
        let (seeds, mut rng) = (seeds(language, &options.folders)?, Rng::with_seed(options.seed));
        let name = format!("Main.{}", language.about().extension);
        let (mut folder, mut text) = (Folder::new([(&*name, "")]), String::new());
        let (started, mut inputs, mut places) = (Instant::now(), 0_u64, Vec::new());
        while started.elapsed().as_secs() < options.seconds {
            if text.len() > LONGEST_INPUT || rng.u8(..3) == 0 {
                text = seeds[rng.usize(..seeds.len())].clone();
            }
            let donor = &seeds[rng.usize(..seeds.len())];
            text = mutate(&mut rng, &text, donor);
            *current.lock().unwrap() = (Instant::now(), text.clone());
            inputs += 1;
            let seed = rng.u64(..);
            if survives(&mut folder, &name, &text, seed) {
                continue;
            }
            folder = Folder::new([(&*name, "")]);
            let panic = last_panic.lock().unwrap().clone();
            let place = panic.lines().next().unwrap_or_default().to_owned();
            if !places.contains(&place) {
                places.push(place);
                let smallest = shrunk(text.clone(), |smaller| {
                    current.lock().unwrap().0 = Instant::now();
                    (0..8).any(|more| {
                        !survives(
                            &mut Folder::new([(&*name, "")]),
                            &name,
                            smaller,
                            seed.wrapping_add(more),
                        )
                    })
                });
                let path = findings.join(format!("{}-{}-{name}", options.seed, places.len()));
                std::fs::write(&path, smallest)?;
                println!("{panic}\n  input: {}", path.display());
            }
        }
        println!(
            "{}: {inputs} inputs in {} s, {} kinds of fault",
            language.about().title,
            options.seconds,
            places.len()
        );
        ensure!(places.is_empty(), "mend each fault, and keep its input as a case in tests/cases");
        Ok(())
    };
    std::thread::Builder::new()
        .stack_size(64 << 20)
        .spawn(fuzzing)?
        .join()
        .ok()
        .context("the fuzzer itself failed")?
}

fn seeds(language: Lang, folders: &[PathBuf]) -> Result<Vec<String>> {
    let folders =
        folders.iter().cloned().chain(["examples", "crates"].map(|own| repository().join(own)));
    let mut all: Vec<String> =
        folders.flat_map(|folder| samples(&folder, language)).map(|sample| sample.1).collect();
    // Whole programs are rarer than cases, and have more to break.
    all = [&all[..]; 4].concat();
    let cases = std::fs::read_to_string(
        repository().join(format!("tests/cases/{}.jsonl", language.about().id)),
    )
    .unwrap_or_default();
    for line in cases.lines() {
        all.extend(
            serde_json::from_str::<serde_json::Value>(line)?["source"].as_str().map(str::to_owned),
        );
    }
    all.retain(|text| text.len() < LONGEST_INPUT);
    ensure!(!all.is_empty(), "there is no program to start from");
    Ok(all)
}

/// The folder keeps its database from input to input, so that reuse is fuzzed too.
fn survives(folder: &mut Folder, name: &str, text: &str, seed: u64) -> bool {
    let checks = AssertUnwindSafe(|| {
        folder.edit(name, text);
        exercise(folder.db(), folder.file(name), &mut Rng::with_seed(seed));
        if seed.is_multiple_of(8) {
            let mut new = Folder::new([(name, "")]);
            new.edit(name, text);
            assert_eq!(
                answers(folder.db(), folder.file(name)),
                answers(new.db(), new.file(name)),
                "a new database disagrees"
            );
        }
    });
    catch_unwind(checks).is_ok()
}

/// Drops ever shorter stretches for as long as the input still fails.
fn shrunk(text: String, mut fails: impl FnMut(&str) -> bool) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for length in std::iter::successors(Some(characters.len() / 2), |length| Some(length / 2))
        .take_while(|&length| length > 0)
    {
        let mut at = 0;
        while at + length <= characters.len() {
            let shorter = [&characters[..at], &characters[at + length..]].concat();
            if fails(&shorter.iter().collect::<String>()) {
                characters = shorter
            } else {
                at += length
            }
        }
    }
    characters.into_iter().collect()
}

fn watch_for_hangs(current: Arc<Mutex<(Instant, String)>>, path: PathBuf) {
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(PATIENCE / 4);
            let (since, text) = current.lock().unwrap().clone();
            if since.elapsed() > PATIENCE {
                eprintln!(
                    "a hang; saving its input to {}: {:?}",
                    path.display(),
                    std::fs::write(&path, text)
                );
                std::process::exit(1);
            }
        }
    });
}
