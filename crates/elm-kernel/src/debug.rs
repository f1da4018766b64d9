//! `Debug`, and the values that are not printed as they were built.

use runtime::{Appearance, Cause, Failure, Kind, Native, Outcome, Value, calling, pure};

use crate::bytes::Bytes;
use crate::collections;

pub(crate) const NATIVES: &[Native] = &[
    calling!("Debug.toString", host, |value: &Value| host.show(value)?),
    calling!("Debug.log", host, |label: String, value: &Value| {
        let line = format!("{label}: {}", host.show(value)?);
        host.log(&line);
        value.clone()
    }),
    pure!("Debug.todo", |note: String| unfinished(note)?),
];

fn unfinished(note: String) -> Outcome {
    let message = format!("reached `Debug.todo`: {note}");
    Err(Failure::new(Cause::Unfinished(note), message))
}

pub(crate) fn appearance(value: &Value) -> Option<Appearance> {
    if let Value::Opaque(_) = value {
        let bytes = value.as_opaque::<Bytes>().map(|bytes| format!("<{} bytes>", bytes.len()));
        return Some(Appearance::Word(bytes.unwrap_or_else(|| "{}".to_owned())));
    }
    if value.head()?.kind() == Kind::Internal {
        return Some(Appearance::Word("<internals>".to_owned()));
    }
    let (function, items) = collections::contents(value)?;
    Some(Appearance::Applied(function, Value::list(items)))
}
