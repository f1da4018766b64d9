//! `Json.Decode`. A decoder is a tree of the calls that made it, which [`run`] interprets.

use std::sync::LazyLock;

use hir::Name;
use runtime::heap::Charge;
use runtime::{Body, Failure, Head, Host, Kind, Native, Outcome, Text, Value, calling};
use syntax::with_stack;

use super::{array_index, member_near, members, parse, unwrap, wrap};
use crate::collections;
use crate::numbers::show_number;
use crate::values::internal::{ARRAY, FIRST_DECODER, NULL, OBJECT};
use crate::values::{constructors, number, result, spells};

const fn decoder(kind: u32) -> Head {
    Head::internal(FIRST_DECODER + kind)
}

const SUCCEED: Head = decoder(0);
const FAIL: Head = decoder(1);
const INT: Head = decoder(2);
const BOOL: Head = decoder(3);
const FLOAT: Head = decoder(4);
const VALUE: Head = decoder(5);
const STRING: Head = decoder(6);
const FILE: Head = decoder(7);
const IF_NULL: Head = decoder(8);
const LIST: Head = decoder(9);
const ELM_ARRAY: Head = decoder(10);
const FIELD: Head = decoder(11);
const INDEX: Head = decoder(12);
const KEY_VALUE_PAIRS: Head = decoder(13);
pub(crate) const MAP: Head = decoder(14);
const AND_THEN: Head = decoder(15);
const ONE_OF: Head = decoder(16);
/// A function, and the decoder of an event. It maps the message in the tuple or record that results.
pub(crate) const MAP_MESSAGE: Head = decoder(17);

/// A function that only keeps its arguments under a head.
macro_rules! keeping {
    ($name:literal / $arity:literal, $head:expr) => {
        Native {
            name: $name,
            arity: $arity,
            body: Body::Pure(|_, all| Ok(Value::build($head, all.len(), |at| all[at].clone()))),
        }
    };
}
pub(crate) use keeping;

pub(crate) const NATIVES: &[Native] = &[
    keeping!("Json.succeed" / 1, SUCCEED),
    keeping!("Json.fail" / 1, FAIL),
    keeping!("Json.decodeInt" / 0, INT),
    keeping!("Json.decodeBool" / 0, BOOL),
    keeping!("Json.decodeFloat" / 0, FLOAT),
    keeping!("Json.decodeValue" / 0, VALUE),
    keeping!("Json.decodeString" / 0, STRING),
    keeping!("File.decoder" / 0, FILE),
    keeping!("Json.decodeNull" / 1, IF_NULL),
    keeping!("Json.decodeList" / 1, LIST),
    keeping!("Json.decodeArray" / 1, ELM_ARRAY),
    keeping!("Json.decodeField" / 2, FIELD),
    keeping!("Json.decodeIndex" / 2, INDEX),
    keeping!("Json.decodeKeyValuePairs" / 1, KEY_VALUE_PAIRS),
    keeping!("Json.map1" / 2, MAP),
    keeping!("Json.map2" / 3, MAP),
    keeping!("Json.map3" / 4, MAP),
    keeping!("Json.map4" / 5, MAP),
    keeping!("Json.map5" / 6, MAP),
    keeping!("Json.map6" / 7, MAP),
    keeping!("Json.map7" / 8, MAP),
    keeping!("Json.map8" / 9, MAP),
    keeping!("Json.andThen" / 2, AND_THEN),
    keeping!("Json.oneOf" / 1, ONE_OF),
    calling!("Json.run", host, |decoder: &Value, json: &Value| {
        finish(run(host, decoder, unwrap(json)?))?
    }),
    calling!("Json.runOnString", host, |decoder: &Value, text: &Value| {
        finish(match parse::parse(host.guard(), text.to::<&Text>()?)? {
            Ok(json) => run(host, decoder, &json),
            Err(mistake) => Err(refusal(format!("This is not valid JSON! {mistake}"), text)),
        })?
    }),
];

static ERRORS: LazyLock<[Head; 4]> =
    LazyLock::new(|| constructors(["Field", "Index", "OneOf", "Failure"]));

/// Why decoding gave no value.
enum Stop {
    /// A `Json.Decode.Error`.
    Refused(Value),
    Failed(Box<Failure>),
}

impl From<Box<Failure>> for Stop {
    fn from(failure: Box<Failure>) -> Stop {
        Stop::Failed(failure)
    }
}

type Decoded = Result<Value, Stop>;

fn finish(decoded: Decoded) -> Outcome {
    match decoded {
        Ok(value) => Ok(result(Ok(value))),
        Err(Stop::Refused(error)) => Ok(result(Err(error))),
        Err(Stop::Failed(failure)) => Err(failure),
    }
}

fn refusal(message: impl Into<Value>, json: &Value) -> Stop {
    let [.., failure] = *ERRORS;
    Stop::Refused(Value::node(failure, [message.into(), wrap(json.clone())]))
}

fn expecting(wanted: &str, json: &Value) -> Decoded {
    Err(refusal(format!("Expecting {wanted}"), json))
}

/// Decodes the part of an object or an array that is at a key or an index.
fn run_at(host: &mut dyn Host, decoder: &Value, place: &Value, part: &Value) -> Decoded {
    let [field, index, ..] = *ERRORS;
    let head = if let Value::Text(_) = place { field } else { index };
    run(host, decoder, part).map_err(|stop| match stop {
        Stop::Refused(error) => Stop::Refused(Value::node(head, [place.clone(), error])),
        failed => failed,
    })
}

fn run(host: &mut dyn Host, decoder: &Value, json: &Value) -> Decoded {
    // A decoder may call itself without end, and Rust's stack then counts against the memory limit.
    const FRAMES_BYTES: usize = 1024;
    let _charge = Charge::new(FRAMES_BYTES);
    host.guard().step()?;
    with_stack(|| run_here(host, decoder, json))
}

fn run_here(host: &mut dyn Host, decoder: &Value, json: &Value) -> Decoded {
    let (is_array, is_object) = (json.head() == Some(ARRAY), json.head() == Some(OBJECT));
    let itself_if = |fits, wanted| if fits { Ok(json.clone()) } else { expecting(wanted, json) };
    match (decoder.head().ok_or_else(Failure::wrong_operands)?, decoder.fields()) {
        (SUCCEED, [value]) => Ok(value.clone()),
        (FAIL, [message]) => Err(refusal(message.clone(), json)),
        (VALUE, _) => Ok(wrap(json.clone())),
        (INT, _) => {
            itself_if(matches!(json, Value::Float(it) if it.get().fract() == 0.0), "an INT")
        }
        (FLOAT, _) => itself_if(matches!(json, Value::Float(_)), "a FLOAT"),
        (STRING, _) => itself_if(matches!(json, Value::Text(_)), "a STRING"),
        (BOOL, _) => itself_if(json.head().is_some_and(|it| it.kind() == Kind::Bool), "a BOOL"),
        (FILE, _) => expecting("a FILE", json),
        (IF_NULL, [value]) if json.head() == Some(NULL) => Ok(value.clone()),
        (IF_NULL, _) => expecting("null", json),
        (LIST, [inner]) if is_array => items(host, inner, json).map(Value::list),
        (LIST, _) => expecting("a LIST", json),
        (ELM_ARRAY, [inner]) if is_array => Ok(collections::array(&items(host, inner, json)?)),
        (INDEX, [index, inner]) if is_array => at_index(host, inner, index, json),
        (ELM_ARRAY | INDEX, _) => expecting("an ARRAY", json),
        (FIELD, [key, inner]) => match property(json, key) {
            Some(part) => run_at(host, inner, key, &part),
            None => {
                expecting(&format!("an OBJECT with a field named `{}`", key.to::<&Text>()?), json)
            }
        },
        (KEY_VALUE_PAIRS, [inner]) if is_object => {
            let pairs = members(json).map(|(key, part)| {
                Ok(Value::tuple([key.clone(), run_at(host, inner, key, part)?]))
            });
            pairs.collect::<Result<Vec<Value>, Stop>>().map(Value::list)
        }
        (KEY_VALUE_PAIRS, _) => expecting("an OBJECT", json),
        (MAP, [function, inners @ ..]) => {
            let arguments = inners.iter().map(|inner| run(host, inner, json));
            let arguments = arguments.collect::<Result<Vec<Value>, Stop>>()?;
            Ok(host.call(function, &arguments)?)
        }
        (AND_THEN, [next, first]) => {
            let value = run(host, first, json)?;
            let next = host.call(next, &[value])?;
            run(host, &next, json)
        }
        (ONE_OF, [choices]) => one_of(host, choices, json),
        (MAP_MESSAGE, [function, inner]) => {
            let mut event = run(host, inner, json)?;
            let labels = event.head().map_or(&[][..], Head::labels);
            let at = labels.iter().position(|&label| label == Name::new("message")).unwrap_or(0);
            let message = event.fields_mut().get_mut(at).ok_or_else(Failure::wrong_operands)?;
            *message = host.call(function, &[message.take()])?;
            Ok(event)
        }
        _ => Err(Failure::wrong_operands().into()),
    }
}

fn items(host: &mut dyn Host, decoder: &Value, array: &Value) -> Result<Vec<Value>, Stop> {
    let numbered = array.fields().iter().enumerate();
    numbered.map(|(at, item)| run_at(host, decoder, &number(at), item)).collect()
}

fn at_index(host: &mut dyn Host, decoder: &Value, index: &Value, array: &Value) -> Decoded {
    let (at, items): (f64, _) = (index.to()?, array.fields());
    match items.get(at as usize) {
        // JavaScript finds `undefined` there, which fits no decoder of a plain value.
        _ if at < 0.0 => run_at(host, decoder, index, &Value::UNIT),
        Some(item) => run_at(host, decoder, index, item),
        None => {
            let (at, length) = (show_number(at), items.len());
            expecting(
                &format!("a LONGER array. Need index {at} but only see {length} entries"),
                array,
            )
        }
    }
}

/// To JavaScript an array is an object too.
fn property(json: &Value, key: &Value) -> Option<Value> {
    match (json.head()?, key.to().ok()?) {
        (OBJECT, _) => member_near(json, key, 0).cloned(),
        (ARRAY, key) if spells(key, "length") => Some(number(json.fields().len())),
        (ARRAY, key) => json.fields().get(array_index(key)? as usize).cloned(),
        _ => None,
    }
}

fn one_of(host: &mut dyn Host, choices: &Value, json: &Value) -> Decoded {
    let ([_, _, one_of, _], mut errors) = (*ERRORS, Vec::new());
    for choice in choices.items() {
        match run(host, choice, json) {
            Err(Stop::Refused(error)) => errors.push(error),
            decided => return decided,
        }
    }
    Err(Stop::Refused(Value::node(one_of, [Value::list(errors)])))
}
