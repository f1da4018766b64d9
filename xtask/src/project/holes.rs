//! Measures how holes are filled: a small expression of a real project is taken out, and should be
//! among the terms that are offered in its place. Every term must leave the file without an error.

use std::path::PathBuf;

use hir::{Expr, ExprId, Form, Resolved, TextEdit};
use ide::FileRange;
use syntax::{TextRange, TextSize};

use super::{Project, conclude};

const MOST_CALLS: usize = 3;

#[derive(clap::Args)]
pub struct Options {
    /// The folders with elm.json
    #[arg(required = true)]
    folders: Vec<PathBuf>,
    /// How many expressions to try in each project, for each number of calls
    #[arg(long, default_value_t = 25)]
    samples: usize,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Print each expression with the terms that were offered
    #[arg(long)]
    verbose: bool,
}

#[derive(Clone, Copy, Default)]
struct Score {
    tried: usize,
    first: usize,
    offered: usize,
}

pub fn run(options: &Options) -> anyhow::Result<()> {
    let (mut scores, mut faults) = ([Score::default(); MOST_CALLS + 1], Vec::new());
    for folder in &options.folders {
        let mut project = Project::open(folder)?;
        let mut all = small_expressions(&project);
        fastrand::Rng::with_seed(options.seed).shuffle(&mut all);
        for (calls, score) in scores.iter_mut().enumerate() {
            for &(_, place) in all.iter().filter(|it| it.0 == calls).take(options.samples) {
                let original = words(&analysis::source(project.db(), place.file).text[place.range]);
                let terms = offered(&mut project, place, &mut faults);
                let rank = terms.iter().position(|term| words(term) == original);
                score.tried += 1;
                score.first += usize::from(rank == Some(0));
                score.offered += usize::from(rank.is_some());
                if options.verbose {
                    println!(
                        "{} {rank:?} {original}  <-  {}",
                        project.locate(place),
                        terms.join("  |  ")
                    );
                }
            }
        }
    }
    for (calls, Score { tried, first, offered }) in scores.into_iter().enumerate() {
        println!(
            "{}: of {tried}, {first} come first and {offered} are offered",
            hir::counted(calls, "call")
        );
    }
    conclude(&faults)
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn offered(
    project: &mut Project,
    FileRange { file, range }: FileRange,
    faults: &mut Vec<String>,
) -> Vec<String> {
    let place = project.locate(FileRange { file, range });
    project.with_edits(&vec![(file, vec![TextEdit::replace(range, "_")])], |project| {
        let fillings =
            ide::fillings(project.db(), file, TextRange::at(range.start(), TextSize::of('_')));
        for filling in &fillings {
            let has_error = project
                .with_edits(&vec![(file, vec![filling.edit.clone()])], |project| {
                    ide::errors(project.db(), file).next().is_some()
                });
            faults.extend(has_error.then(|| format!("{place}: `{}` gives an error", filling.term)));
        }
        fillings.into_iter().map(|filling| filling.term).collect()
    })
}

/// Those made of names, fields and plain calls alone, each with its number of calls. None is the
/// function of a call, an operator, or the record of a field or of an update.
fn small_expressions(project: &Project) -> Vec<(usize, FileRange)> {
    let mut all = Vec::new();
    for item in project.items() {
        let map = project.map(item.id).clone().with_grouped_operators(item.body());
        let heads: Vec<ExprId> = item.body().exprs.values().filter_map(head_of).collect();
        for (id, _) in item.body().exprs.iter().filter(|(id, _)| !heads.contains(id)) {
            let place = FileRange { file: item.id.file, range: map.expr(id) };
            let calls =
                calls_in(item, id).filter(|&calls| calls <= MOST_CALLS && !place.range.is_empty());
            all.extend(calls.map(|calls| (calls, place)));
        }
    }
    all
}

fn head_of(expr: &Expr) -> Option<ExprId> {
    match *expr {
        Expr::Apply { function: head, .. }
        | Expr::Field { record: head, .. }
        | Expr::Update { record: head, .. } => Some(head),
        _ => None,
    }
}

fn calls_in(item: &Resolved, expr: ExprId) -> Option<usize> {
    let count = |part| match item.body()[part] {
        Expr::Name(name) if !item.body()[name].name.is_operator() => Some(0),
        Expr::Field { .. } | Expr::Getter(_) => Some(0),
        Expr::Apply { form: Form::Call, .. } => Some(1),
        _ => None,
    };
    item.body().descendants(expr).map(count).sum()
}
