//! elm/json: its values, and how `Json.Encode` builds them.
//!
//! JSON is held in ordinary values, so that its strings are shared with the program's and may have
//! half a surrogate pair in them. A library for JSON would allow neither, nor give V8's messages.

pub(crate) mod decode;
mod parse;
mod print;

use runtime::{Native, Outcome, Text, Value, calling, pure};
use rustc_hash::FxHashMap;

use crate::values::internal::{ARRAY, GROWING_ARRAY, GROWING_OBJECT, JSON, NULL, OBJECT};
use crate::values::parts;

pub(crate) const NATIVES: &[Native] = &[
    pure!("Json.wrap", |value: &Value| wrap(finished(value)?)),
    pure!("Json.unwrap", |value: &Value| unwrap(value)?.clone()),
    pure!("Json.encodeNull", wrap(Value::Atom(NULL))),
    pure!("Json.emptyArray", |_unit: &Value| Value::Atom(GROWING_ARRAY)),
    pure!("Json.emptyObject", |_unit: &Value| Value::Atom(GROWING_OBJECT)),
    calling!("Json.addEntry", host, |encode: &Value, entry: &Value, array: &Value| {
        let encoded = host.call(encode, std::slice::from_ref(entry))?;
        Value::node(GROWING_ARRAY, [unwrap(&encoded)?.clone(), array.clone()])
    }),
    pure!("Json.addField", guard, |key: &Value, value: &Value, object: &Value| {
        // The finished object reads all its keys at once, so any ropes are laid out one by one here.
        key.to::<&Text>()?.read(guard)?;
        Value::node(GROWING_OBJECT, [key.clone(), unwrap(value)?.clone(), object.clone()])
    }),
    pure!("Json.encode", guard, |indent: f64, value: &Value| {
        print::stringify(guard, unwrap(value)?, indent as usize)?
    }),
];

pub(crate) fn wrap(json: Value) -> Value {
    Value::node(JSON, [json])
}

pub(crate) fn unwrap(value: &Value) -> Outcome<&Value> {
    parts(value).map(|[json]| json)
}

/// The array or object that has been built up, or any other value as it is.
fn finished(value: &Value) -> Outcome {
    let steps = std::iter::successors(Some(value), |step| step.fields().last());
    let entries = || {
        let mut entries: Vec<&[Value]> = steps.map(Value::fields).collect();
        entries.pop();
        entries.into_iter().rev()
    };
    match value.head() {
        Some(GROWING_ARRAY) => {
            Ok(Value::node(ARRAY, entries().map(|it| it[0].clone()).collect::<Vec<Value>>()))
        }
        Some(GROWING_OBJECT) => object(&entries().map(|it| (&it[0], &it[1])).collect::<Vec<_>>()),
        _ => Ok(value.clone()),
    }
}

/// As in JavaScript, a repeated key has its first place and its last value, and the keys that could
/// index an array come first, in rising order.
pub(crate) fn object<V: std::borrow::Borrow<Value>>(members: &[(V, V)]) -> Outcome {
    let mut places: FxHashMap<&[u16], usize> = FxHashMap::default();
    let mut unique: Vec<(Option<u32>, &Value, &Value)> = Vec::with_capacity(members.len());
    for (key, value) in members.iter().map(|(key, value)| (key.borrow(), value.borrow())) {
        let place = *places.entry(key.to()?).or_insert(unique.len());
        match unique.get_mut(place) {
            Some(earlier) => earlier.2 = value,
            None => unique.push((array_index(key.to()?), key, value)),
        }
    }
    unique.sort_by_key(|member| member.0.unwrap_or(u32::MAX));
    Ok(Value::build(OBJECT, 2 * unique.len(), |at| {
        let (_, key, value) = unique[at / 2];
        if at % 2 == 0 { key.clone() } else { value.clone() }
    }))
}

fn array_index(key: &[u16]) -> Option<u32> {
    const ZERO: u16 = b'0' as u16;
    if matches!(key, [] | [ZERO, _, ..]) {
        return None;
    }
    let add = |total: u32, &unit: &u16| {
        total.checked_mul(10)?.checked_add(char::from_u32(unit.into())?.to_digit(10)?)
    };
    key.iter().try_fold(0, add).filter(|&index| index < u32::MAX)
}

/// An object's keys and values.
pub(crate) fn members(
    object: &Value,
) -> impl DoubleEndedIterator<Item = (&Value, &Value)> + ExactSizeIterator {
    object.fields().chunks_exact(2).map(|member| (&member[0], &member[1]))
}

/// The value of `key`, which is looked for from the member at `guess` on.
pub(crate) fn member_near<'v>(object: &'v Value, key: &Value, guess: usize) -> Option<&'v Value> {
    let key: &[u16] = key.to().ok()?;
    let mut all = members(object).skip(guess).chain(members(object).take(guess));
    all.find(|(own, _)| matches!(own, Value::Text(own) if own[..] == *key)).map(|it| it.1)
}
