//! Lines from a pipe or a file.

use std::io::{BufRead, BufReader, StdinLock};

use super::Line;

pub struct Pipe(BufReader<StdinLock<'static>>);

fn text(line: &[u8]) -> String {
    project::decode(line).text.trim_end_matches(['\r', '\n']).to_owned()
}

impl Pipe {
    pub fn new() -> Pipe {
        Pipe(BufReader::with_capacity(analysis::MAX_FILE_SIZE, std::io::stdin().lock()))
    }

    pub fn read(&mut self) -> Line {
        let mut line = Vec::new();
        match self.0.read_until(b'\n', &mut line) {
            Ok(1..) => Line::Text(text(&line)),
            _ => Line::End,
        }
    }

    /// The next line, if it has arrived. The writer may be waiting for an answer, so this never waits.
    pub fn peek(&self) -> Option<String> {
        self.0.buffer().split_inclusive(|&byte| byte == b'\n').next().map(text)
    }
}
