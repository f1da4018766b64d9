//! The contents of a `Dict`, a `Set` or an `Array`, as elm/core or the built-in library builds it.
//! Both give their constructors names that no program is likely to have.

use std::sync::LazyLock;

use runtime::{Head, Value};

use crate::values::{constructor_name, constructors, internal, number};

/// A branch of either tree has a colour or a height, a key, a value and two subtrees.
static BRANCHES: LazyLock<[Head; 2]> = LazyLock::new(|| {
    ["RBNode_elm_builtin", "Branch_elm_builtin"].map(|name| constructors([name])[0])
});

/// Whether it is the head of a `Dict` that is not empty.
pub(crate) fn is_dict(head: Head) -> bool {
    BRANCHES.contains(&head)
}

/// In the order of their keys.
pub(crate) fn entries(dict: &Value) -> Vec<(&Value, &Value)> {
    fn add<'v>(tree: &'v Value, entries: &mut Vec<(&'v Value, &'v Value)>) {
        if let [_, key, value, smaller, larger] = tree.fields() {
            add(smaller, entries);
            entries.push((key, value));
            add(larger, entries);
        }
    }
    let mut entries = Vec::new();
    add(dict, &mut entries);
    entries
}

/// The function that builds the collection from a list, and the items of that list.
pub(crate) fn contents(value: &Value) -> Option<(&'static str, Vec<Value>)> {
    Some(match (constructor_name(value).strip_suffix("_elm_builtin")?, value.fields()) {
        ("RBNode" | "RBEmpty" | "Branch" | "Tip", _) => {
            let pair = |(key, value): (&Value, &Value)| Value::tuple([key.clone(), value.clone()]);
            ("Dict.fromList", entries(value).into_iter().map(pair).collect())
        }
        ("Set", [dict]) => ("Set.fromList", entries(dict).iter().map(|it| it.0.clone()).collect()),
        ("Slots", [_, dict]) => {
            ("Array.fromList", entries(dict).iter().map(|it| it.1.clone()).collect())
        }
        ("Array", [_, _, tree, tail]) => {
            let mut items = Vec::new();
            add_leaves(tree, &mut items);
            items.extend_from_slice(tail.fields());
            ("Array.fromList", items)
        }
        _ => return None,
    })
}

// An `Array` of elm/core is a tree of `JsArray`s, 32 wide, and a tail of fewer than 32 items.
const BITS_PER_LEVEL: usize = 5;
const WIDTH: usize = 1 << BITS_PER_LEVEL;

static NODES: LazyLock<[Head; 2]> = LazyLock::new(|| constructors(["SubTree", "Leaf"]));

fn add_leaves(tree: &Value, items: &mut Vec<Value>) {
    let [subtree, _] = *NODES;
    for node in tree.fields() {
        match node.fields() {
            [inside] if node.head() == Some(subtree) => add_leaves(inside, items),
            [leaf] => items.extend_from_slice(leaf.fields()),
            _ => {}
        }
    }
}

/// The `Array` of elm/core with these items.
pub(crate) fn array(items: &[Value]) -> Value {
    let ([subtree, leaf], [whole]) = (*NODES, constructors(["Array_elm_builtin"]));
    let js_array = |items: &[Value]| Value::node_of_copies(internal::ARRAY, items);
    let grouped = |head, all: &[Value]| -> Vec<Value> {
        all.chunks(WIDTH).map(|chunk| Value::node(head, [js_array(chunk)])).collect()
    };
    let (in_tree, tail) = items.split_at(items.len() / WIDTH * WIDTH);
    let (mut level, mut shift) = (grouped(leaf, in_tree), BITS_PER_LEVEL);
    while level.len() > WIDTH {
        (level, shift) = (grouped(subtree, &level), shift + BITS_PER_LEVEL);
    }
    Value::node(whole, [number(items.len()), number(shift), js_array(&level), js_array(tail)])
}
