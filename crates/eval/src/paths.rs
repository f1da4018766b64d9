//! Accessors: values that say where in a record to read or write.

use hir::Name;
use runtime::{Failure, Head, Host, Native, Outcome, Value, calling, pure};
use syntax::with_stack;

/// The accessor of one label. Its only field is that label, as [`naming`] encodes it.
pub(crate) const LABEL: Head = Head::internal(0);
/// It reaches a tuple of what each of its fields reaches.
pub(crate) const JOINED: Head = Head::internal(1);
/// An outer accessor, and one into what that reaches.
const STACKED: Head = Head::internal(2);
/// An accessor, a function to apply to what it reads, and one to undo that.
const DISTORTED: Head = Head::internal(3);

pub(crate) static GET: Native =
    calling!("get", host, |path: &Value, record: &Value| get(host, path, record)?);

pub(crate) static SET: Native =
    calling!("set", host, |path: &Value, new: &Value, record: &Value| {
        set(host, path, new.clone(), record.clone())?
    });

pub(crate) static STACK: Native = pure!("stack", |outer: &Value, inner: &Value| {
    Value::node(STACKED, [outer.clone(), inner.clone()])
});

pub(crate) static DISTORT: Native = pure!("distort", |path: &Value, out: &Value, back: &Value| {
    Value::node(DISTORTED, [path.clone(), out.clone(), back.clone()])
});

/// A label as a value: the head of a record with just that field.
pub(crate) fn naming(label: Name) -> Head {
    Head::record(&[label])
}

fn offset(named: &Value, record: &Value) -> Outcome<usize> {
    let labels = |value: &Value| value.head().map_or(&[][..], Head::labels);
    let offset = labels(record).iter().position(|label| labels(named).contains(label));
    offset.ok_or_else(no_field)
}

pub(crate) fn no_field() -> Box<Failure> {
    Failure::stuck("a record lacks a field")
}

fn no_accessor() -> Box<Failure> {
    Failure::stuck("what is used as an accessor is none")
}

fn get(host: &mut dyn Host, path: &Value, record: &Value) -> Outcome {
    host.guard().step()?;
    with_stack(|| match (path.head(), path.fields()) {
        (Some(LABEL), [label]) => Ok(record.fields()[offset(label, record)?].clone()),
        (Some(JOINED), parts) => {
            let read = parts.iter().map(|part| get(host, part, record));
            read.collect::<Outcome<Vec<Value>>>().map(Value::tuple)
        }
        (Some(STACKED), [outer, inner]) => {
            let middle = get(host, outer, record)?;
            get(host, inner, &middle)
        }
        (Some(DISTORTED), [path, out, _]) => {
            let plain = get(host, path, record)?;
            host.call(out, &[plain])
        }
        _ => Err(no_accessor()),
    })
}

fn set(host: &mut dyn Host, path: &Value, new: Value, mut record: Value) -> Outcome {
    host.guard().step()?;
    with_stack(|| match (path.head(), path.fields()) {
        (Some(LABEL), [label]) => {
            let offset = offset(label, &record)?;
            record.fields_mut()[offset] = new;
            Ok(record)
        }
        (Some(JOINED), parts) => (parts.iter().zip(new.fields()))
            .try_fold(record, |record, (part, new)| set(host, part, new.clone(), record)),
        (Some(STACKED), [outer, inner]) => {
            let middle = get(host, outer, &record)?;
            let middle = set(host, inner, new, middle)?;
            set(host, outer, middle, record)
        }
        (Some(DISTORTED), [path, _, back]) => {
            let old = get(host, path, &record)?;
            let plain = host.call(back, &[new, old])?;
            set(host, path, plain, record)
        }
        _ => Err(no_accessor()),
    })
}
