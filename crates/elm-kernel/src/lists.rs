//! The functions of `List` that elm/core does not write in Elm.

use std::cmp::Ordering;

use runtime::{Body, Host, Native, Outcome, Value, calling};
use smallvec::SmallVec;

use crate::SEMANTICS;
use crate::values::ORDER;

pub(crate) const NATIVES: &[Native] = &[
    Native { name: "List.map2", arity: 3, body: Body::Calling(zip_with) },
    Native { name: "List.map3", arity: 4, body: Body::Calling(zip_with) },
    Native { name: "List.map4", arity: 5, body: Body::Calling(zip_with) },
    Native { name: "List.map5", arity: 6, body: Body::Calling(zip_with) },
    calling!("List.sortBy", host, |key: &Value, list: &Value| sort_by(host, key, list)?),
    calling!("List.sortWith", host, |compare: &Value, list: &Value| {
        let (mut items, [less, ..]): (Vec<&Value>, _) = (list.items().collect(), *ORDER);
        sort(&mut items, &mut |a, b| {
            Ok(host.call(compare, &[a.clone(), b.clone()])?.head() == Some(less))
        })?;
        Value::list(items.into_iter().cloned())
    }),
];

pub(crate) fn fold(
    host: &mut dyn Host,
    step: &Value,
    start: &Value,
    mut items: impl Iterator<Item = Value>,
) -> Outcome {
    items.try_fold(start.clone(), |total, item| host.call(step, &[item, total]))
}

/// The arguments are a function and any number of lists.
fn zip_with(host: &mut dyn Host, arguments: &[Value]) -> Outcome {
    let mut lists: SmallVec<[_; 5]> = arguments[1..].iter().map(Value::items).collect();
    let mut results = Vec::new();
    loop {
        let firsts: Option<SmallVec<[Value; 5]>> =
            lists.iter_mut().map(|list| list.next().cloned()).collect();
        match firsts {
            Some(firsts) => results.push(host.call(&arguments[0], &firsts)?),
            None => return Ok(Value::list(results)),
        }
    }
}

fn sort_by(host: &mut dyn Host, key: &Value, list: &Value) -> Outcome {
    if list.items().nth(1).is_none() {
        return Ok(list.clone());
    }
    let keyed = list.items().map(|item| Ok((host.call(key, std::slice::from_ref(item))?, item)));
    let keyed = keyed.collect::<Outcome<Vec<(Value, &Value)>>>()?;
    let (mut sorted, guard): (Vec<_>, _) = (keyed.iter().collect(), host.guard());
    sort(&mut sorted, &mut |a, b| {
        guard.step()?;
        Ok(SEMANTICS.order(guard, &a.0, &b.0)? == Some(Ordering::Less))
    })?;
    Ok(Value::list(sorted.into_iter().map(|entry| entry.1.clone())))
}

type IsLess<'f, T> = dyn FnMut(T, T) -> Outcome<bool> + 'f;

/// A stable merge sort. Rust's own cannot be stopped by a failure, and may panic on an order that
/// contradicts itself, as one with NaN in it does.
fn sort<T: Copy>(items: &mut [T], is_less: &mut IsLess<'_, T>) -> Outcome<()> {
    const SHORTEST_MERGED: usize = 64;
    if items.len() < SHORTEST_MERGED {
        return sort_by_insertion(items, is_less);
    }
    let mut front = items[..items.len() / 2].to_vec();
    sort(&mut front, is_less)?;
    sort(&mut items[front.len()..], is_less)?;
    let (mut written, mut back) = (0, front.len());
    for item in front {
        while back < items.len() && is_less(items[back], item)? {
            items[written] = items[back];
            (written, back) = (written + 1, back + 1);
        }
        items[written] = item;
        written += 1;
    }
    Ok(())
}

/// It makes the comparisons that V8 makes for a short array, so even a faulty order gives the same.
fn sort_by_insertion<T: Copy>(items: &mut [T], is_less: &mut IsLess<'_, T>) -> Outcome<()> {
    let [first, second, ..] = *items else { return Ok(()) };
    let (is_falling, mut run) = (is_less(second, first)?, 2);
    while run < items.len() && is_less(items[run], items[run - 1])? == is_falling {
        run += 1;
    }
    if is_falling {
        items[..run].reverse();
    }
    for next in run..items.len() {
        let (mut low, mut high) = (0, next);
        while low < high {
            let middle = low.midpoint(high);
            if is_less(items[next], items[middle])? { high = middle } else { low = middle + 1 }
        }
        items[low..=next].rotate_right(1);
    }
    Ok(())
}
