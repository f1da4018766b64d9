//! What programs compute.
//!
//! A value is two words. Tuples, lists, records, constructors and closures all have one form, a
//! [`Head`] and some fields, so the machine has one way to build and one to take apart. There is a
//! variant for each small number of fields, which makes such a value a single allocation. Only this
//! file knows that: all others go through [`Value::head`] and [`Value::fields`].

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use hir::{Float, Literal, Name};

use crate::heap::{self, COUNTS_BYTES, Charge};
use crate::{Head, Letter, Text};

/// Every payload is one integer or pointer, which lets the compiler keep a value in two registers.
pub enum Value {
    /// A head without fields.
    Atom(Head),
    Int(i64),
    Float(Float),
    Char(Letter),
    Node1(Rc<Node<[Value; 1]>>),
    Node2(Rc<Node<[Value; 2]>>),
    Node3(Rc<Node<[Value; 3]>>),
    Node4(Rc<Node<[Value; 4]>>),
    Node5(Rc<Node<[Value; 5]>>),
    Wide(Rc<Node<Box<[Value]>>>),
    Text(Rc<Text>),
    /// Only in a lazy language, or for a local definition that sees itself.
    Thunk(Rc<Thunk>),
    Opaque(Rc<Opaque>),
}

/// A derived one is not inlined, and is then a tenth of a program's time.
impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Value {
        match self {
            Value::Atom(it) => Value::Atom(*it),
            Value::Int(it) => Value::Int(*it),
            Value::Float(it) => Value::Float(*it),
            Value::Char(it) => Value::Char(*it),
            Value::Node1(it) => Value::Node1(it.clone()),
            Value::Node2(it) => Value::Node2(it.clone()),
            Value::Node3(it) => Value::Node3(it.clone()),
            Value::Node4(it) => Value::Node4(it.clone()),
            Value::Node5(it) => Value::Node5(it.clone()),
            Value::Wide(it) => Value::Wide(it.clone()),
            Value::Text(it) => Value::Text(it.clone()),
            Value::Thunk(it) => Value::Thunk(it.clone()),
            Value::Opaque(it) => Value::Opaque(it.clone()),
        }
    }
}

#[repr(C)]
pub struct Node<F: AsMut<[Value]>> {
    head: Head,
    fields: F,
}

impl<F: AsMut<[Value]>> Node<F> {
    #[inline(always)]
    fn new(head: Head, mut fields: F) -> Rc<Self> {
        heap::allocated(node_bytes(fields.as_mut()));
        Rc::new(Node { head, fields })
    }
}

impl<F: AsMut<[Value]>> Drop for Node<F> {
    #[inline]
    fn drop(&mut self) {
        heap::freed(node_bytes(self.fields.as_mut()));
        heap::release(self.fields.as_mut());
    }
}

#[inline]
fn node_bytes(fields: &[Value]) -> usize {
    (COUNTS_BYTES + size_of::<Head>() + size_of_val(fields)).next_multiple_of(16)
}

pub struct Thunk(pub RefCell<ThunkState>);

pub enum ThunkState {
    /// A closure that takes no arguments.
    Delayed(Value),
    Running,
    Done(Value),
}

impl Thunk {
    const BYTES: usize = COUNTS_BYTES + size_of::<Thunk>();
}

impl Drop for Thunk {
    fn drop(&mut self) {
        heap::freed(Thunk::BYTES);
        if let ThunkState::Delayed(inside) | ThunkState::Done(inside) = self.0.get_mut() {
            heap::release(std::slice::from_mut(inside));
        }
    }
}

/// A native function's own data, such as a compiled pattern. It holds no values.
pub struct Opaque {
    data: Box<dyn Any>,
    _charge: Charge,
}

impl Value {
    pub const UNIT: Value = Value::Atom(Head::TUPLE);
    pub const NIL: Value = Value::Atom(Head::NIL);

    /// Asks for each of `count` fields in turn.
    #[inline(always)]
    pub fn build(head: Head, count: usize, mut at: impl FnMut(usize) -> Value) -> Value {
        match count {
            0 => Value::Atom(head),
            1 => Value::Node1(Node::new(head, [at(0)])),
            2 => Value::Node2(Node::new(head, [at(0), at(1)])),
            3 => Value::Node3(Node::new(head, [at(0), at(1), at(2)])),
            4 => Value::Node4(Node::new(head, [at(0), at(1), at(2), at(3)])),
            5 => Value::Node5(Node::new(head, [at(0), at(1), at(2), at(3), at(4)])),
            _ => Value::Wide(Node::new(head, (0..count).map(at).collect())),
        }
    }

    #[inline(always)]
    pub fn node(head: Head, mut fields: impl AsMut<[Value]>) -> Value {
        let fields = fields.as_mut();
        Value::build(head, fields.len(), |at| fields[at].take())
    }

    pub fn node_of_copies(head: Head, fields: &[Value]) -> Value {
        Value::build(head, fields.len(), |at| fields[at].clone())
    }

    #[inline]
    pub fn tuple(components: impl AsMut<[Value]>) -> Value {
        Value::node(Head::TUPLE, components)
    }

    #[inline(always)]
    pub fn cons(first: Value, rest: Value) -> Value {
        Value::Node2(Node::new(Head::CONS, [first, rest]))
    }

    pub fn list(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Value {
        Value::prepend(items, Value::NIL)
    }

    pub fn prepend(
        items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>,
        rest: Value,
    ) -> Value {
        items.into_iter().rfold(rest, |rest, item| Value::cons(item, rest))
    }

    pub fn thunk(closure: Value) -> Value {
        heap::allocated(Thunk::BYTES);
        Value::Thunk(Rc::new(Thunk(RefCell::new(ThunkState::Delayed(closure)))))
    }

    /// `data` counts against the memory limit as `bytes`.
    pub fn opaque(data: impl Any, bytes: usize) -> Value {
        let charge = Charge::new(COUNTS_BYTES + size_of::<Opaque>() + size_of_val(&data) + bytes);
        Value::Opaque(Rc::new(Opaque { data: Box::new(data), _charge: charge }))
    }

    pub fn of(literal: &Literal) -> Value {
        match literal {
            Literal::Unit => Value::UNIT,
            Literal::Bool(value) => Value::from(*value),
            Literal::Int(value) => Value::Int(*value),
            Literal::Float(value) | Literal::Number(value) => Value::Float(*value),
            Literal::Char(value) => Value::Char(Letter::from(*value)),
            Literal::String(text) => Value::from(&**text),
            Literal::Chars(text) => Value::list(text.chars().map(|it| Value::Char(it.into()))),
        }
    }

    pub fn as_literal(&self) -> Option<Literal> {
        Some(match self {
            Value::Atom(Head::TUPLE) => Literal::Unit,
            Value::Atom(head @ (Head::FALSE | Head::TRUE)) => Literal::Bool(*head == Head::TRUE),
            Value::Int(value) => Literal::Int(*value),
            Value::Float(value) => Literal::Float(*value),
            Value::Char(letter) => Literal::Char(letter.chars().next()?),
            Value::Text(text) => Literal::String(text.to_string().into()),
            _ => return None,
        })
    }

    #[inline(always)]
    pub fn head(&self) -> Option<Head> {
        Some(match self {
            Value::Atom(head) => *head,
            Value::Node1(node) => node.head,
            Value::Node2(node) => node.head,
            Value::Node3(node) => node.head,
            Value::Node4(node) => node.head,
            Value::Node5(node) => node.head,
            Value::Wide(node) => node.head,
            _ => return None,
        })
    }

    #[inline(always)]
    pub fn fields(&self) -> &[Value] {
        match self {
            Value::Node1(node) => &node.fields,
            Value::Node2(node) => &node.fields,
            Value::Node3(node) => &node.fields,
            Value::Node4(node) => &node.fields,
            Value::Node5(node) => &node.fields,
            Value::Wide(node) => &node.fields,
            _ => &[],
        }
    }

    /// The fields, to be changed. If anyone else holds them, this becomes a copy first.
    #[inline]
    pub fn fields_mut(&mut self) -> &mut [Value] {
        if self.unshared_fields().is_none()
            && let Some(head) = self.head()
        {
            *self = Value::node_of_copies(head, self.fields());
        }
        self.unshared_fields().unwrap_or_default()
    }

    #[inline]
    fn unshared_fields(&mut self) -> Option<&mut [Value]> {
        Some(match self {
            Value::Node1(node) => &mut Rc::get_mut(node)?.fields,
            Value::Node2(node) => &mut Rc::get_mut(node)?.fields,
            Value::Node3(node) => &mut Rc::get_mut(node)?.fields,
            Value::Node4(node) => &mut Rc::get_mut(node)?.fields,
            Value::Node5(node) => &mut Rc::get_mut(node)?.fields,
            Value::Wide(node) => &mut Rc::get_mut(node)?.fields,
            _ => return None,
        })
    }

    /// A record's field.
    pub fn field(&self, label: Name) -> Option<&Value> {
        self.fields().get(self.head()?.labels().iter().position(|&own| own == label)?)
    }

    #[inline]
    pub fn as_cons(&self) -> Option<(&Value, &Value)> {
        match self {
            Value::Node2(node) if node.head == Head::CONS => {
                Some((&node.fields[0], &node.fields[1]))
            }
            _ => None,
        }
    }

    /// The items of a list.
    pub fn items(&self) -> impl Iterator<Item = &Value> + Clone {
        std::iter::successors(self.as_cons(), |cell| cell.1.as_cons()).map(|cell| cell.0)
    }

    pub fn as_opaque<T: Any>(&self) -> Option<&T> {
        if let Value::Opaque(opaque) = self { opaque.data.downcast_ref() } else { None }
    }

    #[inline]
    pub fn is_true(&self) -> bool {
        matches!(self, Value::Atom(Head::TRUE))
    }

    /// Where it lies in memory, if it does. Values with one address are one value.
    pub fn address(&self) -> Option<usize> {
        match self {
            Value::Atom(_) | Value::Int(_) | Value::Float(_) | Value::Char(_) => None,
            Value::Text(text) => Some(Rc::as_ptr(text).addr()),
            Value::Thunk(thunk) => Some(Rc::as_ptr(thunk).addr()),
            Value::Opaque(opaque) => Some(Rc::as_ptr(opaque).addr()),
            node => Some(node.fields().as_ptr().addr()),
        }
    }

    /// Whether it has a reference count.
    #[inline(always)]
    pub(crate) fn is_counted(&self) -> bool {
        !matches!(self, Value::Atom(_) | Value::Int(_) | Value::Float(_) | Value::Char(_))
    }

    /// Moves the value out, and leaves the unit in its place.
    #[inline(always)]
    pub fn take(&mut self) -> Value {
        std::mem::replace(self, Value::UNIT)
    }

    /// Assigns. Most values own nothing, and one test then spares the call that drops any value.
    #[inline(always)]
    pub fn set(&mut self, value: Value) {
        let old = std::mem::replace(self, value);
        if old.is_counted() { drop(old) } else { std::mem::forget(old) }
    }

    /// Assigns to a place that is known to own nothing.
    #[inline(always)]
    pub fn fill(&mut self, value: Value) {
        debug_assert!(!self.is_counted());
        std::mem::forget(std::mem::replace(self, value));
    }

    /// Lets go of what it holds.
    #[inline(always)]
    pub fn clear(&mut self) {
        if self.is_counted() {
            drop(self.take());
        }
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(value: bool) -> Value {
        Value::Atom(if value { Head::TRUE } else { Head::FALSE })
    }
}

impl From<f64> for Value {
    #[inline]
    fn from(value: f64) -> Value {
        Value::Float(Float::new(value))
    }
}

impl From<Letter> for Value {
    #[inline]
    fn from(letter: Letter) -> Value {
        Value::Char(letter)
    }
}
