//! Fuzzes a language or a kind of manifest, with a seeded mutator.
//!
//! Each input is the one before it with one change, or now and then a fresh seed. The database is
//! kept from input to input, as an editor's is, so partial parsing and reuse are fuzzed too. Most
//! changes break a program. One that is still accepted becomes a seed itself, since only such
//! programs reach the lints and the evaluator.

mod subject;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use tests::{Folder, mutate, repository};

use self::subject::Subject;

/// One input that takes longer than this is a hang.
const PATIENCE: Duration = Duration::from_secs(60);
const LONGEST_INPUT: usize = 12_000;
const MOST_SEEDS: usize = 20_000;

#[derive(clap::Args)]
pub struct Options {
    /// A language, `elm.json` or `hindsight.toml`
    subject: String,
    #[arg(long, default_value_t = 600)]
    seconds: u64,
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// More folders of programs to start from, besides the examples and the conformance cases
    folders: Vec<PathBuf>,
}

/// The input that is being tried, and since when.
type Current = Arc<Mutex<(Instant, String)>>;

struct Fuzzer {
    options: Options,
    subject: Subject,
    findings: PathBuf,
    current: Current,
    last_panic: Arc<Mutex<String>>,
    /// Where in the code each fault so far has panicked.
    faults: Vec<String>,
}

pub fn run(options: Options) -> Result<()> {
    let subject = Subject::named(&options.subject)?;
    let findings = repository().join("target/fuzz");
    std::fs::create_dir_all(&findings)?;
    let last_panic = Arc::new(Mutex::new(String::new()));
    let noted = last_panic.clone();
    std::panic::set_hook(Box::new(move |panic| {
        *noted.lock().unwrap() = panic.to_string().chars().take(300).collect()
    }));
    let current = Arc::new(Mutex::new((Instant::now(), String::new())));
    watch_for_hangs(current.clone(), findings.join(format!("hang-{}", subject.file_name)));

    let mut fuzzer = Fuzzer { options, subject, findings, current, last_panic, faults: Vec::new() };
    let thread = std::thread::Builder::new().stack_size(64 << 20).spawn(move || fuzzer.run())?;
    thread.join().ok().context("the fuzzer itself failed")?
}

impl Fuzzer {
    fn run(&mut self) -> Result<()> {
        let mut seeds = self.subject.seeds(&self.options.folders)?;
        seeds.retain(|text| text.len() < LONGEST_INPUT);
        ensure!(!seeds.is_empty(), "there is no text to start from");
        let mut rng = Rng::with_seed(self.options.seed);
        let (mut folder, mut text) = (self.subject.folder(), String::new());
        let (started, mut inputs, mut accepted) = (Instant::now(), 0_u64, 0_u64);
        while started.elapsed().as_secs() < self.options.seconds {
            let before = std::mem::take(&mut text);
            let donor = &seeds[rng.usize(..seeds.len())];
            text = match rng.u8(..16) {
                _ if before.is_empty() || before.len() > LONGEST_INPUT => donor.clone(),
                0..4 => donor.clone(),
                4 => with_hole(&mut rng, &before),
                _ => mutate(&mut rng, &before, donor),
            };
            inputs += 1;
            let seed = rng.u64(..);
            match self.attempt(&mut folder, &text, seed) {
                Some(is_accepted) => {
                    accepted += u64::from(is_accepted);
                    let is_new = is_accepted && text != *donor && text.len() < LONGEST_INPUT;
                    seeds.extend((is_new && seeds.len() < MOST_SEEDS).then(|| text.clone()));
                }
                None => {
                    folder = self.subject.folder();
                    self.report(&before, &text, seed)?;
                }
            }
        }
        let Options { subject, seconds, .. } = &self.options;
        let faults = hir::counted(self.faults.len(), "fault");
        println!(
            "{subject}: {inputs} inputs in {seconds} s, {accepted} of them accepted; {faults}"
        );
        ensure!(self.faults.is_empty(), "mend each fault, and keep its input as a case");
        Ok(())
    }

    /// Whether the text is free of errors, or `None` if a check fails.
    fn attempt(&self, folder: &mut Folder, text: &str, seed: u64) -> Option<bool> {
        *self.current.lock().unwrap() = (Instant::now(), text.to_owned());
        catch_unwind(AssertUnwindSafe(|| self.subject.check(folder, text, seed))).ok()
    }

    /// Saves the input of a fault, unless one with the same place has been seen.
    fn report(&mut self, before: &str, text: &str, seed: u64) -> Result<()> {
        let panic = self.last_panic.lock().unwrap().clone();
        let place = panic.lines().next().unwrap_or_default();
        if self.faults.iter().any(|known| known == place) {
            return Ok(());
        }
        self.faults.push(place.to_owned());
        let fails_alike = |text: &str| {
            self.attempt(&mut self.subject.folder(), text, seed).is_none()
                && self.last_panic.lock().unwrap().starts_with(place)
        };
        let stem = format!("{}-{}", self.options.seed, self.faults.len());
        let path =
            |role: &str| self.findings.join(format!("{stem}-{role}{}", self.subject.file_name));
        println!("{panic}\n  input: {}", path("").display());
        if fails_alike(text) {
            return Ok(std::fs::write(path(""), shrunk(text, fails_alike))?);
        }
        println!("  It fails only as an edit, and came after {}", path("before-").display());
        std::fs::write(path("before-"), before)?;
        Ok(std::fs::write(path(""), text)?)
    }
}

/// `text` with a hole in place of one of its words.
fn with_hole(rng: &mut Rng, text: &str) -> String {
    let (start, end) = text.split_at(text.floor_char_boundary(rng.usize(..=text.len())));
    let is_in_word = char::is_alphanumeric;
    [start.trim_end_matches(is_in_word), "_", end.trim_start_matches(is_in_word)].concat()
}

/// Drops ever shorter stretches for as long as the input still fails.
fn shrunk(text: &str, mut fails: impl FnMut(&str) -> bool) -> String {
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

fn watch_for_hangs(current: Current, path: PathBuf) {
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
