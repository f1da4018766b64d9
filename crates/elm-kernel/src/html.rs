//! elm/virtual-dom, and the view of it as JSON through which elm-explorations/test queries HTML.
//!
//! Nothing is ever drawn. That package reads the compiler's own objects, whose fields have names of
//! one letter, so [`to_json`] must give just those.

use runtime::{Body, Failure, Head, Host, Native, Outcome, Value, calling, pure};
use syntax::with_stack;

use crate::characters::is_blank;
use crate::json::decode::{MAP, MAP_MESSAGE, keeping};
use crate::json::{object, unwrap, wrap};
use crate::values::internal::{ARRAY, FIRST_HTML};
use crate::values::{constructor_name, number, parts, spells};

const fn html(kind: u32) -> Head {
    Head::internal(FIRST_HTML + kind)
}

// The kinds of node, numbered as in the compiler's JavaScript. Each comment lists the node's
// fields.
const TEXT: Head = html(0);
/// Its namespace or `()`, its tag, its attributes as [`facts`] merges them, and a list of children.
const NODE: Head = html(1);
const KEYED_NODE: Head = html(2);
/// For elm-explorations/markdown: its merged attributes, and its text.
const MARKDOWN: Head = html(3);
const TAGGER: Head = html(4);
/// A function and its arguments.
const LAZY: Head = html(5);

// Attributes, in the order of the compiler's `a0` to `a4`. Each ends in a key and a value.
const EVENT: Head = html(10);
const STYLE: Head = html(11);
const PROPERTY: Head = html(12);
const ATTRIBUTE: Head = html(13);
const NAMESPACED_ATTRIBUTE: Head = html(14);

pub(crate) const NATIVES: &[Native] = &[
    keeping!("VirtualDom.text" / 1, TEXT),
    pure!("VirtualDom.node", |tag: &Value, attributes: &Value, children: &Value| {
        node(NODE, [&Value::UNIT, tag, attributes, children])?
    }),
    pure!("VirtualDom.keyedNode", |tag: &Value, attributes: &Value, children: &Value| {
        node(KEYED_NODE, [&Value::UNIT, tag, attributes, children])?
    }),
    pure!("VirtualDom.nodeNS", |space: &Value, tag: &Value, facts: &Value, children: &Value| {
        node(NODE, [space, tag, facts, children])?
    }),
    pure!("VirtualDom.keyedNodeNS", |space: &Value,
                                     tag: &Value,
                                     facts: &Value,
                                     children: &Value| {
        node(KEYED_NODE, [space, tag, facts, children])?
    }),
    pure!("Markdown.toHtml", |_options: &Value, attributes: &Value, text: &Value| {
        Value::node(MARKDOWN, [facts(attributes)?, text.clone()])
    }),
    keeping!("VirtualDom.map" / 2, TAGGER),
    keeping!("VirtualDom.lazy" / 2, LAZY),
    keeping!("VirtualDom.lazy2" / 3, LAZY),
    keeping!("VirtualDom.lazy3" / 4, LAZY),
    keeping!("VirtualDom.lazy4" / 5, LAZY),
    keeping!("VirtualDom.lazy5" / 6, LAZY),
    keeping!("VirtualDom.lazy6" / 7, LAZY),
    keeping!("VirtualDom.lazy7" / 8, LAZY),
    keeping!("VirtualDom.lazy8" / 9, LAZY),
    keeping!("VirtualDom.on" / 2, EVENT),
    keeping!("VirtualDom.style" / 2, STYLE),
    keeping!("VirtualDom.property" / 2, PROPERTY),
    keeping!("VirtualDom.attribute" / 2, ATTRIBUTE),
    keeping!("VirtualDom.attributeNS" / 3, NAMESPACED_ATTRIBUTE),
    pure!("VirtualDom.mapAttribute", |function: &Value, attribute: &Value| {
        map_attribute(function, attribute)?
    }),
    pure!("VirtualDom.noScript", |tag: &Value| {
        if tag.to::<String>()?.eq_ignore_ascii_case("script") { "p".into() } else { tag.clone() }
    }),
    pure!("VirtualDom.noOnOrFormAction", |key: &Value| {
        let lower = key.to::<String>()?.to_ascii_lowercase();
        made_inert(key, lower.starts_with("on") || lower == "formaction")?
    }),
    pure!("VirtualDom.noInnerHtmlOrFormAction", |key: &Value| {
        made_inert(key, spells(key.to()?, "innerHTML") || spells(key.to()?, "formAction"))?
    }),
    pure!("VirtualDom.noJavaScriptUri", |uri: &Value| unless_it_starts(uri, &SCRIPT_OR_HTML[..1])),
    pure!("VirtualDom.noJavaScriptOrHtmlUri", |uri: &Value| unless_it_starts(uri, SCRIPT_OR_HTML)),
    pure!("VirtualDom.noJavaScriptOrHtmlJson", |json: &Value| {
        wrap(unless_it_starts(unwrap(json)?, SCRIPT_OR_HTML))
    }),
    calling!("HtmlAsJson.toJson", host, |html: &Value| wrap(to_json(host, html)?.0)),
    pure!("HtmlAsJson.attributeToJson", |attribute: &Value| {
        let (key, mut value) = key_and_value(attribute)?;
        if attribute.head() == Some(PROPERTY) {
            value = json([("$", number(0)), ("a", value)])?;
        }
        wrap(json([("$", category(attribute)), ("n", key.clone()), ("o", value)])?)
    }),
    pure!("HtmlAsJson.eventHandler", |json: &Value| unwrap(json)?.clone()),
    pure!("HtmlAsJson.taggerFunction", |json: &Value| unwrap(json)?.clone()),
];

fn json<const N: usize>(members: [(&str, Value); N]) -> Outcome {
    object(&members.map(|(key, value)| (Value::from(key), value)))
}

fn node(head: Head, [namespace, tag, attributes, children]: [&Value; 4]) -> Outcome {
    Ok(Value::node(head, [namespace.clone(), tag.clone(), facts(attributes)?, children.clone()]))
}

fn category(attribute: &Value) -> Value {
    format!("a{}", attribute.head().map_or(0, |head| head.id() - EVENT.id())).into()
}

fn key_and_value(attribute: &Value) -> Outcome<(&Value, Value)> {
    match attribute.fields() {
        [key, value] if attribute.head() == Some(PROPERTY) => Ok((key, unwrap(value)?.clone())),
        [key, value] => Ok((key, value.clone())),
        [space, key, value] => Ok((key, json([("f", space.clone()), ("o", value.clone())])?)),
        _ => Err(Failure::wrong_operands()),
    }
}

/// One object for a list of attributes. Properties are its members, and each other category is an
/// object inside it. Of two with one key the last counts, but classes add up.
fn facts(attributes: &Value) -> Outcome {
    let mut all = Vec::new();
    for head in [PROPERTY, EVENT, STYLE, ATTRIBUTE, NAMESPACED_ATTRIBUTE] {
        let of_category = || attributes.items().filter(|it| it.head() == Some(head));
        let (mut members, mut classes) = (Vec::new(), String::new());
        for attribute in of_category() {
            let (key, mut value) = key_and_value(attribute)?;
            let is_class = match head {
                PROPERTY => spells(key.to()?, "className"),
                _ => head == ATTRIBUTE && spells(key.to()?, "class"),
            };
            if let (true, Value::Text(class)) = (is_class, &value) {
                classes = format!("{classes}{}{class}", if classes.is_empty() { "" } else { " " });
                value = classes.as_str().into();
            }
            members.push((key.clone(), value));
        }
        match of_category().next() {
            Some(first) if head != PROPERTY => all.push((category(first), object(&members)?)),
            _ => all.extend(members),
        }
    }
    object(&all)
}

fn map_attribute(function: &Value, attribute: &Value) -> Outcome {
    let (Some(EVENT), [key, handler]) = (attribute.head(), attribute.fields()) else {
        return Ok(attribute.clone());
    };
    let mapping = if constructor_name(handler) == "Normal" { MAP } else { MAP_MESSAGE };
    let ([decoder], mut mapped) = (parts(handler)?, handler.clone());
    mapped.fields_mut()[0] = Value::node(mapping, [function.clone(), decoder.clone()]);
    Ok(Value::node(EVENT, [key.clone(), mapped]))
}

fn made_inert(key: &Value, is_dangerous: bool) -> Outcome {
    Ok(if is_dangerous { format!("data-{}", key.to::<String>()?).into() } else { key.clone() })
}

const SCRIPT_OR_HTML: &[&str] = &["javascript:", "data:text/html,", "data:text/html;"];

/// Browsers overlook blanks and case in a scheme, and so does this.
fn unless_it_starts(uri: &Value, refused: &[&str]) -> Value {
    const WARNING: &str =
        r#"javascript:alert("This is an XSS vector. Please use ports or web components instead.")"#;
    let starts_with = |start: &&str| {
        let units: &[u16] = uri.to().unwrap_or_default();
        let visible = units.iter().filter(|&&unit| !is_blank(unit)).take(start.len());
        visible.map(|&unit| (unit.min(0x80) as u8).to_ascii_lowercase()).eq(start.bytes())
    };
    if refused.iter().any(starts_with) { WARNING.into() } else { uri.clone() }
}

/// The node with all that is lazy in it computed, and how many nodes the compiler counts below it.
fn to_json(host: &mut dyn Host, html: &Value) -> Outcome<(Value, usize)> {
    // Rust's stack counts against the memory limit, since HTML may nest without bound.
    const FRAMES_BYTES: usize = 1024;
    let _charge = runtime::heap::Charge::new(FRAMES_BYTES);
    host.guard().step()?;
    let head = html.head().ok_or_else(Failure::wrong_operands)?;
    let kind = ("$", number(head.id().wrapping_sub(FIRST_HTML) as usize));
    with_stack(|| match (head, html.fields()) {
        (TEXT, [text]) => Ok((json([kind, ("a", text.clone())])?, 0)),
        (NODE | KEYED_NODE, [_, tag, facts, children]) => {
            let (mut all, mut count) = (Vec::new(), 0);
            for child in children.items() {
                let inner = if head == KEYED_NODE { &parts::<2>(child)?[1] } else { child };
                let (inner, below) = to_json(host, inner)?;
                all.push(if head == KEYED_NODE { json([("b", inner)])? } else { inner });
                count += 1 + below;
            }
            let (tag, facts, children) = (tag.clone(), facts.clone(), Value::node(ARRAY, all));
            Ok((
                json([kind, ("c", tag), ("d", facts), ("e", children), ("b", number(count))])?,
                count,
            ))
        }
        (MARKDOWN, [facts, text]) => {
            Ok((json([kind, ("d", facts.clone()), ("g", json([("b", text.clone())])?)])?, 0))
        }
        (TAGGER, [function, inner]) => {
            let (inner, below) = to_json(host, inner)?;
            Ok((json([kind, ("j", function.clone()), ("k", inner)])?, 1 + below))
        }
        (LAZY, [function, arguments @ ..]) => {
            let inner = host.call(function, arguments)?;
            Ok((json([kind, ("k", to_json(host, &inner)?.0)])?, 0))
        }
        _ => Err(Failure::wrong_operands()),
    })
}
