//! Reads frames from standard input and passes on only well-formed ones.

use std::io::{BufRead, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Duration;

use serde::Deserialize;
use serde_json::{Map, Value, json};
use tokio::io::{AsyncWriteExt, DuplexStream};
use tower_lsp::jsonrpc::{ErrorCode, Id, Request, Response};

use super::{BYTES_IN_FLIGHT, REFUSED};

/// In bytes.
pub const MAX_MESSAGE_SIZE: u64 = 64 << 20;
const LONGEST_HEADER: u64 = 4 << 10;

/// The input ends at `exit`, which sets the status that the process is to end with.
pub(crate) fn filtered_stdin(status: Arc<AtomicI32>) -> DuplexStream {
    let (mut writer, reader) = tokio::io::duplex(BYTES_IN_FLIGHT);
    std::thread::spawn(move || {
        let (mut input, mut was_shut_down) = (std::io::stdin().lock(), false);
        while let Some(message) = next_message(&mut input) {
            was_shut_down |= message["method"] == "shutdown";
            if message["method"] == "exit" {
                status.store(i32::from(!was_shut_down), Ordering::SeqCst);
                break;
            }
            let body = message.to_string();
            let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
            if futures::executor::block_on(writer.write_all(frame.as_bytes())).is_err() {
                break;
            }
        }
        drop(writer);
        // The server now finishes its replies, but a handler that awaits the client never would.
        std::thread::sleep(Duration::from_millis(500));
        std::process::exit(status.load(Ordering::SeqCst));
    });
    reader
}

/// `None` at the end of the input.
fn next_message(input: &mut impl BufRead) -> Option<Value> {
    let length = content_length(input)?;
    let mut body = Vec::new();
    input.take(length.min(MAX_MESSAGE_SIZE)).read_to_end(&mut body).ok()?;
    if length > MAX_MESSAGE_SIZE {
        std::io::copy(&mut input.take(length - MAX_MESSAGE_SIZE), &mut std::io::sink()).ok()?;
        let reason =
            format!("the message is larger than the limit of {} MiB", MAX_MESSAGE_SIZE >> 20);
        return Some(refusal(leading_id(&body), ErrorCode::InvalidRequest, &reason));
    }
    if (body.len() as u64) < length {
        return None;
    }
    Some(
        match serde_json::from_slice(&body)
            .or_else(|_| serde_json::from_slice(&without_lone_surrogates(&body)))
        {
            Ok(message) => checked(message),
            Err(error) => refusal(
                Id::Null,
                ErrorCode::ParseError,
                &format!("the message is not JSON: {error}"),
            ),
        },
    )
}

/// Skips anything before the next header that gives a length.
fn content_length(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // The rest of a body that had no usable header runs into the next header's line.
        match line.rsplit_once("content-length:") {
            Some((_, value)) => length = value.trim().parse().ok(),
            None if line.trim().is_empty() && length.is_some() => return length,
            None => {}
        }
    }
}

/// The id of a request of which only the start was kept, if it comes before the parameters.
fn leading_id(start: &[u8]) -> Id {
    let head = String::from_utf8_lossy(&start[..start.len().min(256)]);
    let value = head
        .split("\"params\"")
        .next()
        .and_then(|head| head.split_once("\"id\"")?.1.trim_start().strip_prefix(':'));
    value
        .and_then(|value| Id::deserialize(&mut serde_json::Deserializer::from_str(value)).ok())
        .unwrap_or(Id::Null)
}

/// Editors send half of a surrogate pair when a document holds one. It becomes U+FFFD, which is
/// as long in UTF-16.
fn without_lone_surrogates(body: &[u8]) -> Vec<u8> {
    let unit = |at: usize| {
        let digits = body.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok()
    };
    let (mut mended, mut at) = (body.to_vec(), 0);
    while at < body.len() {
        at += match (unit(at), unit(at + 6)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => 12,
            (Some(0xd800..0xe000), _) => {
                mended[at..at + 6].copy_from_slice(br"\ufffd");
                6
            }
            _ if body[at] == b'\\' => 2,
            _ => 1,
        };
    }
    mended
}

fn checked(mut message: Value) -> Value {
    match (message["method"].as_str().map(str::to_owned).as_deref(), message.as_object_mut()) {
        (Some("shutdown" | "exit"), Some(fields)) => drop(fields.remove("params")),
        (Some("initialized"), Some(fields)) => drop(fields.insert("params".to_owned(), json!({}))),
        // Some clients leave out a result of `null`.
        (None, Some(fields)) if fields.keys().all(|key| key == "id" || key == "jsonrpc") => {
            fields.insert("result".to_owned(), Value::Null);
        }
        (Some("initialize"), _) => {
            if let Some(params) = message.get_mut("params").and_then(Value::as_object_mut) {
                pass_capabilities_whole(params);
            }
        }
        _ => {}
    }
    let is_valid = match message.get("method") {
        Some(_) => Request::deserialize(&message).is_ok(),
        None => message.is_object() && Response::deserialize(&message).is_ok(),
    };
    if is_valid {
        return message;
    }
    // The id of a response is the server's own, and would pass for that of a client's request.
    let is_response = message.get("result").or(message.get("error")).is_some();
    let id = if is_response { None } else { Id::deserialize(&message["id"]).ok() };
    refusal(
        id.unwrap_or(Id::Null),
        ErrorCode::InvalidRequest,
        "the message is not a JSON-RPC request or response",
    )
}

/// lsp-types refuses a value of an enumeration that it does not know, which the protocol says to
/// ignore, and it loses some capabilities. So they all travel as the one field that it leaves alone.
fn pass_capabilities_whole(params: &mut Map<String, Value>) {
    let capabilities = params.remove("capabilities");
    params.insert("capabilities".to_owned(), json!({ "experimental": capabilities }));
    params.remove("trace");
}

fn refusal(id: Id, code: ErrorCode, reason: &str) -> Value {
    tracing::warn!("{reason}");
    json!({ "jsonrpc": "2.0", "id": id, "method": REFUSED, "params": { "code": code.code(), "message": reason } })
}
