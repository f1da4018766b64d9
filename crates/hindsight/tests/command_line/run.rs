//! Runs a command and reads what it prints.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};

use serde_json::Value;

use crate::support::{PATIENCE, Sandbox};

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("not one JSON value: {self:?}"))
    }
}

pub fn piped(command: &mut Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

pub fn finish(command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
    let mut child = piped(command);
    // A command may end without reading it.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { status: output.status.code().unwrap(), out, err }
}

impl Sandbox {
    /// The arguments are split at blanks, but all after ` -e ` is one.
    pub fn run_with(&self, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
        let mut command = self.hindsight();
        match arguments.split_once(" -e ") {
            Some((words, expression)) => command.args(words.split(' ')).args(["-e", expression]),
            None => command.args(arguments.split_whitespace()),
        };
        finish(&mut command, input)
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.run_with(arguments, "")
    }

    /// Expects `check` to find exactly these errors. Each is given by the start of
    /// `file:line code: message`.
    #[track_caller]
    pub fn expect_errors(&self, paths: &str, expected: &[&str]) {
        let ran = self.run(&format!("check --format json {paths}"));
        let all = ran.json()["diagnostics"].take();
        let errors = all.as_array().unwrap().iter().filter(|one| one["severity"] == "error");
        let described = errors.map(|error| {
            let [file, code, message] =
                ["file", "code", "message"].map(|key| error[key].as_str().unwrap());
            format!("{}:{} {code}: {message}", file.replace('\\', "/"), error["line"])
        });
        let found: Vec<String> = described.collect();
        let fits = found.iter().zip(expected).all(|(found, start)| found.starts_with(start));
        assert!(fits && found.len() == expected.len(), "expected {expected:#?}\nfound {found:#?}");
        assert_eq!(ran.status, i32::from(!expected.is_empty()));
    }

    #[track_caller]
    pub fn expect_output(&self, arguments: &str, expected: &str) {
        let ran = self.run(arguments);
        assert_eq!((ran.status, ran.out.trim_end()), (0, expected), "{}", ran.err);
    }
}

/// A command that goes on while the test talks to it.
pub struct Running {
    pub child: Child,
    /// From both streams.
    output: Receiver<String>,
    unread: String,
}

impl Running {
    pub fn start(command: &mut Command) -> Running {
        let (mut child, (sender, output)) = (piped(command), channel());
        let streams: [Box<dyn Read + Send>; 2] =
            [Box::new(child.stdout.take().unwrap()), Box::new(child.stderr.take().unwrap())];
        for (mut stream, sender) in streams.into_iter().zip([sender.clone(), sender]) {
            std::thread::spawn(move || {
                let mut bytes = [0; 4096];
                while let Ok(length @ 1..) = stream.read(&mut bytes) {
                    let _ = sender.send(String::from_utf8_lossy(&bytes[..length]).into_owned());
                }
            });
        }
        Running { child, output, unread: String::new() }
    }

    pub fn send(&mut self, text: &str) {
        self.child.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    /// Skips past the next `words`.
    #[track_caller]
    pub fn wait_for(&mut self, words: &str) {
        loop {
            if let Some((_, rest)) = self.unread.split_once(words) {
                self.unread = rest.to_owned();
                return;
            }
            match self.output.recv_timeout(PATIENCE) {
                Ok(more) => self.unread += &more,
                Err(_) => panic!("no `{words}` in {:?}", self.unread),
            }
        }
    }

    #[cfg(unix)]
    pub fn interrupt(&self) {
        let script = format!("kill -INT {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
