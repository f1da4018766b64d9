//! The command line's grammar. `docs/command-line.md` is its manual.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use hir::Lang;

/// Exact Hindley-Milner types for Elm, THM, TinyML and V
#[derive(Parser)]
#[command(name = "hindsight", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Serve an editor on standard input and output
    Lsp {
        /// Accepted because some editors pass it
        #[arg(long)]
        stdio: bool,
    },
    /// Report the errors in files, or in all files under folders
    Check(Check),
    /// Format files, or all files under folders, in place
    Format(Formatting),
    /// Print the type of each top-level definition
    Types(Types),
    /// List the names that have a type, in a project and its packages
    Search(Search),
    /// Evaluate an expression, or the one that ends a file
    Run(Run),
    /// Run Elm tests, or check the `-->` examples in comments
    Test(Test),
    /// Evaluate line by line
    Repl(Repl),
    /// Show how a type was inferred
    Explain(Explain),
    /// Show how a term evaluates, rule by rule
    Step(Step),
    /// Print the script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct LanguageChoice {
    /// The language, whatever the files' extensions
    #[arg(short, long, value_parser = language_parser(), ignore_case = true)]
    pub language: Option<Lang>,
}

fn language_parser() -> impl TypedValueParser<Value = Lang> {
    let names = languages::ALL
        .iter()
        .map(|language| PossibleValue::new(language.about().id).alias(language.about().extension));
    PossibleValuesParser::new(names)
        .try_map(|name| languages::named(&name).ok_or("unknown language"))
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Args)]
pub struct Check {
    /// Files and folders; `-` is standard input
    #[arg(default_value = ".")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub choice: LanguageChoice,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Also show what is unused (JSON always has it)
    #[arg(long)]
    pub hints: bool,
    /// First remove all that is unused and can safely go
    #[arg(long, conflicts_with = "watch")]
    pub fix: bool,
    /// With --fix, also delete the files of modules that nothing imports
    #[arg(long, requires = "fix")]
    pub delete_modules: bool,
    /// Check again whenever a file changes
    #[arg(short, long)]
    pub watch: bool,
}

#[derive(Args)]
pub struct Formatting {
    /// Files and folders; `-` is standard input [default: .]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub choice: LanguageChoice,
    /// Write nothing; name the files that would change, and exit with 1 if any would
    #[arg(long)]
    pub check: bool,
    /// As --check, but show the changes
    #[arg(long)]
    pub diff: bool,
    /// Format standard input to standard output, as Elm unless --language is given
    #[arg(long, conflicts_with = "paths")]
    pub stdin: bool,
    /// Write the result to this file instead
    #[arg(long, value_name = "FILE", conflicts_with_all = ["check", "diff", "validate"])]
    pub output: Option<PathBuf>,
    /// As --check, with elm-format's JSON
    #[arg(long, conflicts_with_all = ["check", "diff"])]
    pub validate: bool,
    /// Ignored; elm-format takes it
    #[arg(long)]
    yes: bool,
    /// Ignored; elm-format takes it
    #[arg(long, value_name = "VERSION", value_parser = ["0.19"])]
    elm_version: Option<String>,
}

impl Formatting {
    pub fn writes(&self) -> bool {
        !(self.check || self.diff || self.validate)
    }
}

#[derive(Args)]
pub struct Types {
    /// `-` is standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub choice: LanguageChoice,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Args)]
pub struct Search {
    /// Such as "List a -> Maybe a". The order of the parameters does not matter
    #[arg(value_name = "TYPE")]
    pub query: String,
    /// The files and folders to search, besides what they can import
    #[arg(default_value = ".")]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub choice: LanguageChoice,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// List at most this many
    #[arg(long, value_name = "NAMES", default_value_t = 30)]
    pub limit: usize,
}

/// What to work on: an expression in the scope of some files.
#[derive(Args)]
pub struct Subject {
    /// Loaded in this order; `-` is standard input
    pub files: Vec<PathBuf>,
    /// An expression, or a definition's name [default: the last item of the last file]
    #[arg(short, long = "expr", value_name = "EXPR", allow_hyphen_values = true)]
    pub expression: Option<String>,
    #[command(flatten)]
    pub choice: LanguageChoice,
}

#[derive(Args)]
pub struct LimitOptions {
    /// Stop a program whose values and stack need more than this
    #[arg(long, value_name = "MIB", default_value_t = eval::Limits::default().memory_mib)]
    memory_limit: usize,
    /// Print at most this many parts of a value [default: 100000, or 500 on a terminal]
    #[arg(long, value_name = "PARTS")]
    print_limit: Option<usize>,
}

impl LimitOptions {
    pub fn limits(&self) -> eval::Limits {
        const SCREENFUL: usize = 500;
        let usual = if std::io::stdout().is_terminal() {
            SCREENFUL
        } else {
            eval::Limits::default().printed_parts
        };
        eval::Limits {
            memory_mib: self.memory_limit,
            printed_parts: self.print_limit.unwrap_or(usual),
        }
    }
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub subject: Subject,
    #[command(flatten)]
    pub limits: LimitOptions,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

#[derive(Args)]
pub struct Repl {
    /// Loaded in this order
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub choice: LanguageChoice,
    #[command(flatten)]
    pub limits: LimitOptions,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum DerivationFormat {
    #[default]
    Text,
    Json,
    /// A whole LaTeX document
    Latex,
    /// LaTeX to put on a slide
    Fragment,
    Html,
}

/// How `explain` and `step` print.
#[derive(Args)]
pub struct Presentation {
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub format: DerivationFormat,
    /// The widest tree to draw whole, in characters [default: 100 in text]
    #[arg(long, value_name = "CHARACTERS")]
    pub width: Option<usize>,
}

fn view_parser<V: Copy + Send + Sync>(
    views: &'static [ide::NamedView<V>],
) -> impl TypedValueParser<Value = V> {
    let names = views.iter().map(|view| PossibleValue::new(view.name).help(view.about));
    PossibleValuesParser::new(names).try_map(|name| {
        views.iter().find(|view| view.name == name).map(|view| view.view).ok_or("unknown view")
    })
}

#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    pub subject: Subject,
    #[command(flatten)]
    pub options: ExplainOptions,
}

/// The REPL's `:explain` takes these too.
#[derive(Args)]
pub struct ExplainOptions {
    /// Which rules or algorithm to show the inference in
    #[arg(long, value_parser = view_parser(ide::TYPE_VIEWS), default_value = ide::TYPE_VIEWS[0].name)]
    pub view: ide::System,
    /// Also list the unifications that bind nothing
    #[arg(long)]
    pub trivial: bool,
    #[command(flatten)]
    pub presentation: Presentation,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Strategy {
    Lazy,
    Eager,
}

#[derive(Args)]
pub struct Step {
    #[command(flatten)]
    pub subject: Subject,
    #[command(flatten)]
    pub options: StepOptions,
}

/// The REPL's `:step` takes these too.
#[derive(Args)]
pub struct StepOptions {
    /// What to show
    #[arg(long, value_parser = view_parser(ide::STEP_VIEWS), default_value = ide::STEP_VIEWS[0].name)]
    pub view: ide::StepView,
    /// The order of evaluation [default: the language's own]
    #[arg(long, value_enum)]
    pub strategy: Option<Strategy>,
    /// Stop after this many steps, or judgements of a big step
    #[arg(long, value_name = "STEPS", default_value_t = 1000)]
    pub limit: usize,
    /// Take a call of a named function in one small step, by a rule for each of its cases
    #[arg(long)]
    pub equations: bool,
    /// Evaluate both operands of `and` and `or`
    #[arg(long)]
    pub strict_logic: bool,
    /// With the lazy strategy, stop at the outermost constructor
    #[arg(long)]
    pub weak_head: bool,
    /// Take unknown names for free variables
    #[arg(long)]
    pub open: bool,
    #[command(flatten)]
    pub presentation: Presentation,
}

#[derive(Args)]
pub struct Test {
    /// Files, folders and patterns [default: the project's tests]
    pub paths: Vec<PathBuf>,
    /// Check the `-->` examples in comments, in place of tests
    #[arg(long)]
    pub docs: bool,
    /// Run only the tests whose module, groups and description, joined by blanks, contain this
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub filter: Option<String>,
    /// Decides the inputs of fuzz tests [default: random]
    #[arg(long, value_name = "INT")]
    pub seed: Option<u64>,
    /// How many inputs each fuzz test gets
    #[arg(long, value_name = "RUNS", default_value_t = eval::testing::Options::FUZZ_RUNS)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub fuzz: u32,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    pub report: TestReport,
    /// After each change to a file, run again the tests that can reach what changed
    #[arg(short, long)]
    pub watch: bool,
    /// How many tests run at once [default: one for each core]
    #[arg(long, value_name = "THREADS")]
    pub workers: Option<usize>,
    /// Stop a test that takes longer than this
    #[arg(long, value_name = "SECONDS", default_value_t = eval::testing::Options::TIME_LIMIT_SECONDS)]
    pub time_limit: u32,
    /// Stop a test whose values and stack need more than this
    #[arg(long, value_name = "MIB", default_value_t = eval::Limits::default().memory_mib)]
    pub memory_limit: usize,
    /// Ignored; elm-test takes it
    #[arg(long, value_name = "PATH")]
    compiler: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum TestReport {
    #[default]
    Console,
    Json,
    Junit,
}
