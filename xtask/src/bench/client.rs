//! Drives any Elm language server through one small edit, again and again.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use serde_json::{Value, json};

const PATIENCE: Duration = Duration::from_secs(300);
/// Goes at the top of a body. Its literal is flipped between a string and a character.
const PROBE: &str = "    let\n        measured = String.length \"a\"\n    in\n";

pub struct Session {
    server: Child,
    messages: Receiver<(Instant, Value)>,
    uri: String,
    /// The line of the probe's definition.
    line: usize,
    version: usize,
    last_id: usize,
}

/// What it took to bring every file's diagnostics up to date.
pub struct Recheck {
    pub seconds: f64,
    pub faulty_files: usize,
}

impl Session {
    /// Opens `text` with the probe above line `body`. Also gives the seconds to the first right hover.
    pub fn start(
        mut command: Command,
        root: &Path,
        file: &Path,
        text: &str,
        body: usize,
    ) -> Result<(Session, f64)> {
        let started = Instant::now();
        let mut server =
            command.current_dir(root).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let messages = read_messages(BufReader::new(server.stdout.take().context("no output")?));
        let mut session =
            Session { server, messages, uri: uri(file), line: body + 1, version: 1, last_id: 0 };
        let abilities = json!({ "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "completion": { "completionItem": { "resolveSupport": { "properties": ["documentation"] } } },
        } });
        let folders = json!([{ "uri": uri(root), "name": "project" }]);
        session.request("initialize", json!({ "processId": null, "rootUri": uri(root), "workspaceFolders": folders, "capabilities": abilities }))?;
        session.send(json!({ "method": "initialized", "params": {} }))?;
        let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
        lines.insert(body, PROBE);
        let document = json!({ "uri": session.uri, "languageId": "elm", "version": 1, "text": lines.concat() });
        session.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        )?;

        let at = json!({ "textDocument": { "uri": session.uri }, "position": { "line": session.line, "character": 9 } });
        while !session.request("textDocument/hover", at.clone())?.to_string().contains("Int") {
            anyhow::ensure!(started.elapsed() < PATIENCE, "no hover showed the type");
            std::thread::sleep(Duration::from_millis(2));
        }
        Ok((session, started.elapsed().as_secs_f64()))
    }

    pub fn has_error(&self) -> bool {
        self.version.is_multiple_of(2)
    }

    /// Makes an error or mends it, and gives the seconds until the diagnostics say so.
    pub fn edit(&mut self) -> Result<f64> {
        self.version += 1;
        let (is_broken, line, uri) = (self.has_error(), self.line, self.uri.clone());
        let column = PROBE.lines().find_map(|line| line.find('"')).unwrap_or(0);
        let range = json!({ "start": { "line": line, "character": column }, "end": { "line": line, "character": column + 3 } });
        let change = json!({ "range": range, "text": if is_broken { "'a'" } else { "\"a\"" } });
        let params = json!({ "textDocument": { "uri": uri, "version": self.version }, "contentChanges": [change] });
        let sent = Instant::now();
        self.send(json!({ "method": "textDocument/didChange", "params": params }))?;
        let (arrived, _) = self.wait_for(|message| {
            let mut found = message["params"]["diagnostics"].as_array().into_iter().flatten();
            message["params"]["uri"] == uri
                && found.any(|d| d["severity"] == 1 && d["range"]["start"]["line"] == line)
                    == is_broken
        })?;
        Ok((arrived - sent).as_secs_f64())
    }

    /// Gives the seconds that the names take which could stand in the place of `String.length`.
    pub fn complete(&mut self, is_qualified: bool) -> Result<f64> {
        let start = PROBE.lines().find_map(|line| line.find("String.")).unwrap_or(0);
        let character = start + if is_qualified { "String.".len() } else { 0 };
        let at = json!({ "textDocument": { "uri": self.uri }, "position": { "line": self.line, "character": character } });
        self.last_id += 1;
        let (id, sent) = (self.last_id, Instant::now());
        self.send(json!({ "id": id, "method": "textDocument/completion", "params": at }))?;
        let (arrived, answer) = self.wait_for(|message| message["id"] == id)?;
        let items = answer["result"].get("items").unwrap_or(&answer["result"]);
        anyhow::ensure!(items.as_array().is_some_and(|it| !it.is_empty()), "nothing was completed");
        Ok((arrived - sent).as_secs_f64())
    }

    /// Adds a definition at the end, so that the next edit is the first in its own definition.
    pub fn edit_elsewhere(&mut self) -> Result<()> {
        // Both versions go to one change, since a version's parity says whether there is an error.
        self.version += 2;
        let end = json!({ "line": u32::MAX, "character": 0 });
        let text = format!("\n\nadded{} =\n    0\n", self.version);
        let change = json!({ "range": { "start": end, "end": end }, "text": text });
        let params = json!({ "textDocument": { "uri": self.uri, "version": self.version }, "contentChanges": [change] });
        self.send(json!({ "method": "textDocument/didChange", "params": params }))
    }

    /// Gives another file each of `texts` in turn, and asks for the diagnostics of all files.
    pub fn replace(&mut self, file: &Path, texts: &[&str]) -> Result<Vec<Recheck>> {
        let document = json!({ "uri": uri(file), "languageId": "elm", "version": 1, "text": std::fs::read_to_string(file)? });
        self.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        )?;
        let rechecks = (2..).zip(texts).map(|(version, text)| {
            self.settle();
            let params = json!({ "textDocument": { "uri": uri(file), "version": version }, "contentChanges": [{ "text": text }] });
            let sent = Instant::now();
            self.send(json!({ "method": "textDocument/didChange", "params": params }))?;
            let open = [uri(file), self.uri.clone()].map(|uri| json!({ "textDocument": { "uri": uri } }));
            let open = open.into_iter().map(|it| self.request("textDocument/diagnostic", it));
            let open = open.collect::<Result<Vec<Value>>>()?;
            let others = self.request("workspace/diagnostic", json!({ "previousResultIds": [] }))?;
            let seconds = sent.elapsed().as_secs_f64();
            let reports = others["items"].as_array().context("there is no report")?;
            let faulty_files = reports.iter().chain(&open).filter(|it| has_error(it)).count();
            Ok(Recheck { seconds, faulty_files })
        });
        rechecks.collect()
    }

    /// Waits until the server has used no processor time for a while, as between two keystrokes.
    pub fn settle(&mut self) {
        const QUIET: Duration = Duration::from_millis(300);
        loop {
            let before = self.ticks();
            std::thread::sleep(QUIET);
            if self.ticks() <= before + 1 {
                break;
            }
        }
        self.messages.try_iter().for_each(drop);
    }

    /// The server and the processes that it started. Only Linux tells.
    fn processes(&self) -> Vec<String> {
        let own = self.server.id();
        let children =
            std::fs::read_to_string(format!("/proc/{own}/task/{own}/children")).unwrap_or_default();
        children.split_whitespace().map(str::to_owned).chain([own.to_string()]).collect()
    }

    fn ticks(&self) -> u64 {
        let statistics = self
            .processes()
            .into_iter()
            .filter_map(|id| std::fs::read_to_string(format!("/proc/{id}/stat")).ok());
        let times = |line: String| {
            line.rsplit(')')
                .next()
                .unwrap_or_default()
                .split(' ')
                .skip(12)
                .take(4)
                .filter_map(|n| n.parse::<u64>().ok())
                .sum::<u64>()
        };
        statistics.map(times).sum()
    }

    /// In MiB: `VmHWM` is the peak, and `VmRSS` the present size.
    pub fn memory(&self, key: &str) -> Option<f64> {
        let sizes = self.processes().into_iter().filter_map(|id| {
            let status = std::fs::read_to_string(format!("/proc/{id}/status")).ok()?;
            status
                .lines()
                .find(|line| line.starts_with(key))?
                .split_whitespace()
                .nth(1)?
                .parse::<f64>()
                .ok()
        });
        sizes.reduce(|a, b| a + b).map(|kib| kib / 1024.0)
    }

    fn send(&mut self, mut message: Value) -> Result<()> {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        Ok(self
            .server
            .stdin
            .as_mut()
            .context("no input")?
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
    }

    fn request(&mut self, method: &str, params: Value) -> Result<Value> {
        self.last_id += 1;
        let id = self.last_id;
        self.send(json!({ "id": id, "method": method, "params": params }))?;
        Ok(self.wait_for(|message| message["id"] == id)?.1["result"].take())
    }

    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Result<(Instant, Value)> {
        loop {
            let (arrived, message) =
                self.messages.recv_timeout(PATIENCE).context("the server does not answer")?;
            if message.get("method").is_some() && message.get("id").is_some() {
                let sections = message["params"]["items"]
                    .as_array()
                    .map(|items| vec![Value::Null; items.len()]);
                self.send(json!({ "id": message["id"], "result": sections }))?;
            } else if is_wanted(&message) {
                return Ok((arrived, message));
            }
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.send(json!({ "method": "exit" }));
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

fn has_error(report: &Value) -> bool {
    report["items"].as_array().is_some_and(|all| all.iter().any(|it| it["severity"] == 1))
}

fn uri(path: &Path) -> String {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/._-".contains(&byte);
    let encoded = path
        .to_string_lossy()
        .replace('\\', "/")
        .bytes()
        .map(|b| if plain(b) { char::from(b).to_string() } else { format!("%{b:02X}") })
        .collect::<String>();
    format!("file:///{}", encoded.trim_start_matches('/'))
}

fn read_messages(mut output: impl BufRead + Send + 'static) -> Receiver<(Instant, Value)> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || -> Option<()> {
        loop {
            let headers: Vec<String> = output
                .by_ref()
                .lines()
                .map_while(Result::ok)
                .take_while(|line| !line.is_empty())
                .collect();
            let mut body = vec![
                0;
                headers.iter().find_map(|header| header
                    .strip_prefix("Content-Length: ")?
                    .parse()
                    .ok())?
            ];
            output.read_exact(&mut body).ok()?;
            sender.send((Instant::now(), serde_json::from_slice(&body).ok()?)).ok()?;
        }
    });
    receiver
}
