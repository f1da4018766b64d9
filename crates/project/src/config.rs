//! `hindsight.toml`: a table for each language and one for hints, for its folder and all below.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hir::{Lang, Lint, ManifestFault, ManifestProblem, ModuleSystem, ProjectReader, listed};
use serde::Deserialize;
use serde::de::{MapAccess, Visitor};
use toml::Spanned;

use crate::memo::Memo;
use crate::sources::{Route, Sources};

/// The project's own settings file.
pub const CONFIG_FILE: &str = "hindsight.toml";

/// What to do with an extension that other languages use too, where `hindsight.toml` is silent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SharedExtensions {
    Take,
    Leave,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table such as `[thm]` or `[hints]`")]
struct Table {
    load: Option<Spanned<Vec<Spanned<String>>>>,
    enable: Option<bool>,
}

/// The file as it is written. It is read by hand, since `#[serde(flatten)]` would lose the spans.
#[derive(Default)]
struct Tables {
    languages: Vec<(Spanned<String>, Table)>,
    hints: Hints,
}

#[derive(Default)]
struct Hints {
    ignore: Vec<String>,
    switches: Vec<(Spanned<String>, bool)>,
}

impl<'de> Visitor<'de> for Tables {
    type Value = Tables;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("tables")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Tables, A::Error> {
        while let Some(key) = entries.next_key::<Spanned<String>>()? {
            match key.get_ref().as_str() {
                "hints" => self.hints = entries.next_value()?,
                _ => self.languages.push((key, entries.next_value()?)),
            }
        }
        Ok(self)
    }
}

impl<'de> Visitor<'de> for Hints {
    type Value = Hints;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a table")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Hints, A::Error> {
        while let Some(key) = entries.next_key::<Spanned<String>>()? {
            match key.get_ref().as_str() {
                "ignore" => self.ignore = entries.next_value()?,
                _ => self.switches.push((key, entries.next_value()?)),
            }
        }
        Ok(self)
    }
}

impl<'de> Deserialize<'de> for Tables {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Tables::default())
    }
}

impl<'de> Deserialize<'de> for Hints {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Hints::default())
    }
}

#[derive(Default)]
pub(crate) struct Config {
    pub path: PathBuf,
    /// By language: the files to read in order, each seeing those before it.
    load: BTreeMap<&'static str, Vec<Route>>,
    /// By language: whether folder scans take its files.
    enabled: BTreeMap<&'static str, bool>,
    pub switched_off: Vec<Lint>,
    /// The real paths of the files and folders that get no hints.
    ignored: Vec<PathBuf>,
    /// Only the first.
    pub problem: Option<ManifestProblem>,
}

#[derive(Debug)]
enum ConfigFault {
    /// In the words of the system or of the TOML parser.
    Malformed {
        reason: String,
    },
    UnknownLanguage {
        name: String,
        known: &'static [Lang],
    },
    UnknownHint {
        name: String,
    },
    NeedlessLoad {
        language: Lang,
    },
    RepeatedFile {
        path: String,
    },
    MissingFile {
        path: String,
    },
}

impl ManifestFault for ConfigFault {}

impl fmt::Display for ConfigFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{CONFIG_FILE} is not valid: ")?;
        match self {
            ConfigFault::Malformed { reason } => f.write_str(reason),
            ConfigFault::UnknownLanguage { name, known } => {
                let known = listed(known.iter().map(|language| language.about().id));
                write!(f, "`{name}` is not a language; there are {known}")
            }
            ConfigFault::UnknownHint { name } => {
                let known = || Lint::ALL.iter().map(|lint| lint.switch());
                write!(f, "`{name}` is not a hint; ")?;
                match hir::likeliest_spelling(name, known()) {
                    Some(meant) => write!(f, "did you mean `{meant}`?"),
                    None => write!(f, "the hints are `{}`", Vec::from_iter(known()).join("`, `")),
                }
            }
            ConfigFault::NeedlessLoad { language } => {
                write!(f, "{} has no use for `load`", language.about().title)
            }
            ConfigFault::RepeatedFile { path } => write!(f, "`load` lists `{path}` twice"),
            ConfigFault::MissingFile { path } => {
                write!(f, "`load` lists `{path}`, but there is no such file")
            }
        }
    }
}

pub(crate) struct Configs {
    languages: &'static [Lang],
    by_folder: Memo<PathBuf, Option<Arc<Config>>>,
}

impl Configs {
    pub fn new(languages: &'static [Lang]) -> Configs {
        Configs { languages, by_folder: Memo::default() }
    }

    pub fn invalidate(&self) {
        self.by_folder.clear();
    }

    /// The closest one in the real `folder` or above it.
    pub fn of(&self, sources: &Sources, folder: &Path) -> Option<Arc<Config>> {
        self.by_folder.get(folder, || {
            let path = folder.join(CONFIG_FILE);
            if sources.is_file(&path) {
                Some(Arc::new(Config::read(sources, self.languages, path)))
            } else {
                self.of(sources, folder.parent()?)
            }
        })
    }

    /// Whether scans take the language's files in the real `folder`.
    pub fn enables(
        &self,
        sources: &Sources,
        folder: &Path,
        language: Lang,
        shared: SharedExtensions,
    ) -> bool {
        let about = language.about();
        let asked =
            self.of(sources, folder).and_then(|config| config.enabled.get(about.id).copied());
        asked.unwrap_or(!about.extension_is_shared || shared == SharedExtensions::Take)
    }
}

impl Config {
    fn read(sources: &Sources, languages: &'static [Lang], path: PathBuf) -> Config {
        let mut config = Config { path, ..Config::default() };
        let tables = config.parse(sources);
        config.take_hints(sources, tables.hints);
        for (name, table) in tables.languages {
            let is_named = |language: &&Lang| language.about().id == name.get_ref();
            match languages.iter().find(is_named) {
                Some(&language) => config.take_table(sources, language, table),
                None => config.refuse(
                    name.span(),
                    ConfigFault::UnknownLanguage { name: name.to_string(), known: languages },
                ),
            }
        }
        config
    }

    fn parse(&mut self, sources: &Sources) -> Tables {
        let (span, reason) = match sources.read(&self.path).map(|file| toml::from_str(&file.text)) {
            Ok(Ok(tables)) => return tables,
            Ok(Err(error)) => (error.span().unwrap_or_default(), error.message().to_owned()),
            Err(reason) => (0..0, reason),
        };
        self.refuse(span, ConfigFault::Malformed { reason });
        Tables::default()
    }

    /// A code's switch also turns off the finer kinds that are reported under that code.
    fn take_hints(&mut self, sources: &Sources, hints: Hints) {
        for (name, _) in &hints.switches {
            if Lint::ALL.iter().all(|lint| lint.switch() != name.get_ref()) {
                self.refuse(name.span(), ConfigFault::UnknownHint { name: name.to_string() });
            }
        }
        let setting = |key: &str| {
            hints.switches.iter().find(|(name, _)| name.get_ref() == key).map(|&(_, is_on)| is_on)
        };
        let is_off =
            |lint: &Lint| setting(lint.switch()).or(setting(lint.code().as_str())) == Some(false);
        self.switched_off = Lint::ALL.iter().copied().filter(is_off).collect();
        let real = |path: &String| sources.real(&self.path.with_file_name(path.replace('\\', "/")));
        self.ignored = hints.ignore.iter().map(real).collect();
    }

    pub fn ignores(&self, real: &Path) -> bool {
        self.ignored.iter().any(|ignored| real.starts_with(ignored))
    }

    fn take_table(&mut self, sources: &Sources, language: Lang, table: Table) {
        let about = language.about();
        self.enabled.insert(about.id, table.enable.unwrap_or(true));
        let Some(load) = table.load else { return };
        if !matches!(about.module_system, ModuleSystem::Folder { .. }) {
            return self.refuse(load.span(), ConfigFault::NeedlessLoad { language });
        }
        let mut files: Vec<Route> = Vec::new();
        for entry in load.into_inner() {
            let (span, path) = (entry.span(), entry.into_inner());
            match sources.file_at(self.path.with_file_name(path.replace('\\', "/"))) {
                Some(file) if files.iter().any(|earlier| earlier.real == file.real) => {
                    self.refuse(span, ConfigFault::RepeatedFile { path })
                }
                Some(file) => files.push(file),
                None => self.refuse(span, ConfigFault::MissingFile { path }),
            }
        }
        self.load.insert(about.id, files);
    }

    fn refuse(&mut self, span: Range<usize>, fault: ConfigFault) {
        let range = syntax::range(span.start, span.end);
        self.problem.get_or_insert(ManifestProblem { range, fault: Arc::new(fault) });
    }

    pub fn load_order(&self, language: Lang) -> &[Route] {
        self.load.get(language.about().id).map_or(&[], Vec::as_slice)
    }
}
