//! The project of `tests/testing/`, with the packages that it needs.

use std::path::Path;

use super::Sandbox;

impl Sandbox {
    pub fn tested() -> Sandbox {
        const PACKAGES: &str = "../elm-home/0.19.1/packages";
        let sandbox = Sandbox::new(&[]);
        let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        for (from, to) in [
            ("tests/testing/project", ".".to_owned()),
            ("tests/testing/package", format!("{PACKAGES}/elm-explorations/test/2.0.0")),
            ("tests/testing/core.json", format!("{PACKAGES}/elm/core/1.0.5/elm.json")),
            ("crates/lang-elm/library", format!("{PACKAGES}/elm/core/1.0.5/src")),
        ] {
            sandbox.copy_in(&repository.join(from), &to);
        }
        sandbox
    }

    /// Adds a module of tests, with the usual imports.
    pub fn write_tests(&self, name: &str, body: &str) {
        let body = format!("import Expect\nimport Price\nimport Test exposing (..)\n{body}");
        self.write_modules("tests", &[(name, &body)]);
    }

    fn copy_in(&self, from: &Path, to: &str) {
        let Ok(entries) = from.read_dir() else {
            return self.write(to, std::fs::read(from).unwrap());
        };
        for name in entries.map(|entry| entry.unwrap().file_name()) {
            self.copy_in(&from.join(&name), &format!("{to}/{}", name.display()));
        }
    }
}
