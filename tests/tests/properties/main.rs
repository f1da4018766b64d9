//! What holds of every generated program. `HINDSIGHT_SEEDS=5000` tries more of them.

mod derivations;
mod formatting;
mod reparsing;
mod soundness;
mod stepper;

use hir::Lang;
use tests::Sample;
use tests::generate::Program;

fn language(id: &str) -> Lang {
    languages::named(id).unwrap()
}

fn seed_count(usual: u64) -> u64 {
    std::env::var("HINDSIGHT_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

/// `check` gets each program, loaded into the sample.
fn for_programs(id: &str, seeds: u64, check: impl Fn(&Program, &mut Sample) -> Result<(), String>) {
    let mut sample = Sample::new(language(id), "", []);
    for seed in 0..seed_count(seeds) {
        let program = Program::new(language(id), seed);
        sample.replace(&program.source);
        if let Err(fault) = check(&program, &mut sample) {
            panic!("seed {seed}: {fault}\n\n{}", program.source);
        }
    }
}

fn has_no_errors(sample: &Sample) -> Result<(), String> {
    sample.errors().first().map_or(Ok(()), |error| {
        Err(format!("{}, at {}", error.message, sample.text_at(error.place)))
    })
}
