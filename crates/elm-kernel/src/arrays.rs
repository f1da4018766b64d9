//! `JsArray`: the short arrays of which elm/core makes its `Array`.

use runtime::{Failure, Native, Outcome, Value, calling, pure};

use crate::lists::fold;
use crate::values::internal::ARRAY;
use crate::values::{number, slice_range};

pub(crate) const NATIVES: &[Native] = &[
    pure!("JsArray.empty", Value::Atom(ARRAY)),
    pure!("JsArray.singleton", |item: &Value| Value::node(ARRAY, [item.clone()])),
    pure!("JsArray.length", |array: &Value| number(array.fields().len())),
    pure!("JsArray.initializeFromList", |most: f64, list: &Value| {
        let (mut items, mut rest) = (Vec::new(), list);
        while let Some((item, later)) = rest.as_cons().filter(|_| items.len() < most as usize) {
            items.push(item.clone());
            rest = later;
        }
        Value::tuple([Value::node(ARRAY, items), rest.clone()])
    }),
    pure!("JsArray.unsafeGet", |at: f64, array: &Value| {
        array.fields().get(at as usize).ok_or_else(Failure::wrong_operands)?.clone()
    }),
    pure!("JsArray.unsafeSet", |at: f64, item: &Value, array: &Value| {
        let (mut changed, at) = (array.clone(), at as usize);
        *changed.fields_mut().get_mut(at).ok_or_else(Failure::wrong_operands)? = item.clone();
        changed
    }),
    pure!("JsArray.push", |item: &Value, array: &Value| {
        let items = array.fields();
        Value::build(ARRAY, items.len() + 1, |at| items.get(at).unwrap_or(item).clone())
    }),
    pure!("JsArray.slice", |from: f64, to: f64, array: &Value| {
        Value::node_of_copies(ARRAY, &array.fields()[slice_range(from, to, array.fields().len())])
    }),
    pure!("JsArray.appendN", |most: f64, front: &Value, back: &Value| {
        let items = front.fields().iter().chain(back.fields()).take(most as usize);
        Value::node(ARRAY, items.cloned().collect::<Vec<Value>>())
    }),
    calling!("JsArray.initialize", host, |size: f64, offset: f64, make: &Value| {
        array((0..size as u32).map(|at| host.call(make, &[(offset + f64::from(at)).into()])))?
    }),
    calling!("JsArray.map", host, |change: &Value, items: &Value| {
        array(items.fields().chunks(1).map(|item| host.call(change, item)))?
    }),
    calling!("JsArray.indexedMap", host, |change: &Value, offset: f64, items: &Value| {
        let numbered = (offset as usize..).zip(items.fields());
        array(numbered.map(|(at, item)| host.call(change, &[number(at), item.clone()])))?
    }),
    calling!("JsArray.foldl", host, |step: &Value, start: &Value, items: &Value| {
        fold(host, step, start, items.fields().iter().cloned())?
    }),
    calling!("JsArray.foldr", host, |step: &Value, start: &Value, items: &Value| {
        fold(host, step, start, items.fields().iter().rev().cloned())?
    }),
];

fn array(items: impl Iterator<Item = Outcome>) -> Outcome {
    Ok(Value::node(ARRAY, items.collect::<Outcome<Vec<Value>>>()?))
}
