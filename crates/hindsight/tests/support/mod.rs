//! A temporary home for the real binary: a folder to work in, packages, a cache and a `PATH`.

// Each of the two test programs uses a part of this.
#![allow(dead_code)]

mod tested;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde_json::{Map, Value, json};
use tempfile::TempDir;

/// How long to wait for what must happen. It is only ever used up by a test that fails.
pub const PATIENCE: Duration = Duration::from_secs(30);

pub const NAT: &str = "type Nat [ Z S(Nat) ]\n";

/// Just enough for the imports that every module has.
const CORE: &[(&str, &str)] = &[
    (
        "Basics",
        "type Int = Int\ntype Float = Float\ntype Bool = True | False\nidentity : a -> a\nidentity x = x",
    ),
    ("Char", "type Char = Char"),
    ("Debug", "log : a -> a\nlog x = x"),
    ("List", "infix right 5 (::) = cons\ncons : a -> List a -> List a\ncons _ xs = xs"),
    ("Maybe", "type Maybe a = Just a | Nothing"),
    ("Platform", "type Program flags model msg = Program"),
    ("Platform.Cmd", "type Cmd msg = Cmd"),
    ("Platform.Sub", "type Sub msg = Sub"),
    ("Result", "type Result e a = Ok a | Err e"),
    ("String", "type String = String"),
    ("Tuple", "pair : a -> b -> ( a, b )\npair a b = ( a, b )"),
];

pub fn module(name: &str, body: &str) -> String {
    format!("module {name} exposing (..)\n{body}\n")
}

fn object(entries: &[(&str, &str)]) -> Map<String, Value> {
    entries.iter().map(|&(key, value)| (key.to_owned(), json!(value))).collect()
}

/// The `elm.json` of an application that also depends on `direct`.
pub fn application(direct: &[(&str, &str)]) -> Value {
    json!({
        "type": "application",
        "source-directories": ["src"],
        "elm-version": "0.19.1",
        "dependencies": {
            "direct": object(&[&[("elm/core", "1.0.5")], direct].concat()),
            "indirect": { "elm/json": "1.1.3" },
        },
        "test-dependencies": { "direct": {}, "indirect": {} },
    })
}

/// The `elm.json` of a package that also depends on `ranges`.
pub fn package(name: &str, exposed: &[&str], ranges: &[(&str, &str)]) -> Value {
    let core = [("elm/core", "1.0.0 <= v < 2.0.0")];
    let ranges = [if name == "elm/core" { &[] } else { &core[..] }, ranges].concat();
    json!({
        "type": "package",
        "name": name,
        "summary": "A sample",
        "license": "MIT",
        "version": "1.0.0",
        "exposed-modules": exposed,
        "elm-version": "0.19.0 <= v < 0.20.0",
        "dependencies": object(&ranges),
        "test-dependencies": {},
    })
}

pub struct Sandbox {
    root: PathBuf,
    _folder: TempDir,
}

impl Sandbox {
    pub fn new(files: &[(&str, &str)]) -> Sandbox {
        let folder = tempfile::Builder::new().prefix("hindsight").tempdir().unwrap();
        let sandbox = Sandbox { root: project::absolute(folder.path()), _folder: folder };
        std::fs::create_dir(sandbox.path("")).unwrap();
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        sandbox
    }

    /// An application with these modules in `src`, and elm/core and elm/json installed.
    pub fn elm(modules: &[(&str, &str)]) -> Sandbox {
        let sandbox = Sandbox::new(&[("elm.json", &format!("{:#}", application(&[])))]);
        sandbox.install("elm/core", "1.0.5", &[], CORE);
        sandbox.install("elm/json", "1.1.3", &[], &[("Json.Encode", "type Value = Value")]);
        sandbox.write_modules("src", modules);
        sandbox
    }

    /// `name` is relative to the folder that commands run in.
    pub fn path(&self, name: &str) -> PathBuf {
        project::absolute(&self.root.join("work").join(name))
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn remove(&self, name: &str) {
        let path = self.path(name);
        std::fs::remove_file(&path).or_else(|_| std::fs::remove_dir_all(&path)).unwrap();
    }

    pub fn rename(&self, old: &str, new: &str) {
        std::fs::rename(self.path(old), self.path(new)).unwrap();
    }

    /// Only on Unix, as Windows lets few users make links.
    pub fn link(&self, name: &str, target: &str) {
        #[cfg(unix)]
        std::os::unix::fs::symlink(target, self.path(name)).unwrap();
        #[cfg(not(unix))]
        panic!("cannot link {name} to {target}");
    }

    pub fn write_modules(&self, folder: &str, modules: &[(&str, &str)]) {
        for (name, body) in modules {
            self.write(&format!("{folder}/{}.elm", name.replace('.', "/")), module(name, body));
        }
    }

    /// Puts a package in `ELM_HOME`, with all of its modules exposed.
    pub fn install(
        &self,
        name: &str,
        version: &str,
        ranges: &[(&str, &str)],
        modules: &[(&str, &str)],
    ) {
        let folder = format!("../elm-home/0.19.1/packages/{name}/{version}");
        let exposed: Vec<&str> = modules.iter().map(|module| module.0).collect();
        self.write(&format!("{folder}/elm.json"), package(name, &exposed, ranges).to_string());
        self.write_modules(&format!("{folder}/src"), modules);
    }

    /// Every file and folder, with the time of its last change.
    pub fn inventory(&self) -> Vec<(PathBuf, std::time::SystemTime)> {
        let (mut all, mut pending) = (Vec::new(), vec![self.root.clone()]);
        while let Some(path) = pending.pop() {
            pending
                .extend(path.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()));
            all.push((path.clone(), path.metadata().unwrap().modified().unwrap()));
        }
        all.sort();
        all
    }

    /// The program sees nothing of the machine's own settings, packages or programs.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.path("")).env_remove("NO_COLOR").env_remove("HINDSIGHT_LOG");
        let places = [
            ("HOME", "home"),
            ("XDG_CONFIG_HOME", "home"),
            ("XDG_CACHE_HOME", "cache"),
            ("ELM_HOME", "elm-home"),
            ("PATH", "bin"),
        ];
        command.envs(places.map(|(variable, folder)| (variable, self.root.join(folder))));
        command
    }

    pub fn hindsight(&self) -> Command {
        self.command(env!("CARGO_BIN_EXE_hindsight"))
    }
}
