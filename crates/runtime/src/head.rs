//! What a compound value is, in one word.

use std::cell::RefCell;
use std::sync::LazyLock;

use hir::Name;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

/// A [`Kind`], a small number and an id. Two values that were built alike have equal heads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Head(u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Tuple,
    Bool,
    List,
    Constructor,
    Record,
    /// A function with the variables that it has captured.
    Closure,
    /// A closure, and then the arguments that it has had so far.
    Partial,
    /// Native functions give it its meaning, and no program can take it apart.
    Internal,
    /// It stands for a top-level value until that has been computed.
    Unlinked,
}

impl Head {
    pub const TUPLE: Head = Head::new(Kind::Tuple, 0, 0);
    pub const FALSE: Head = Head::new(Kind::Bool, 0, 0);
    pub const TRUE: Head = Head::new(Kind::Bool, 1, 0);
    pub const NIL: Head = Head::new(Kind::List, 0, 0);
    pub const CONS: Head = Head::new(Kind::List, 1, 0);
    pub const UNLINKED: Head = Head::new(Kind::Unlinked, 0, 0);

    #[inline]
    const fn new(kind: Kind, number: u32, id: u32) -> Head {
        Head(kind as u64 | (number as u64) << 8 | (id as u64) << 32)
    }

    /// `position` is the constructor's place in its type's declaration.
    pub fn constructor(name: Name, position: u32) -> Head {
        Head::new(Kind::Constructor, position, intern(&[name]))
    }

    /// For a record that keeps its fields in this order.
    pub fn record(labels: &[Name]) -> Head {
        Head::new(Kind::Record, 0, intern(labels))
    }

    /// `function` is the machine's number for the code.
    pub const fn closure(function: u32, arity: u32) -> Head {
        Head::new(Kind::Closure, arity, function)
    }

    #[inline]
    pub const fn partial(function: u32) -> Head {
        Head::new(Kind::Partial, 0, function)
    }

    pub const fn internal(id: u32) -> Head {
        Head::new(Kind::Internal, 0, id)
    }

    #[inline]
    pub fn kind(self) -> Kind {
        match self.0 as u8 {
            0 => Kind::Tuple,
            1 => Kind::Bool,
            2 => Kind::List,
            3 => Kind::Constructor,
            4 => Kind::Record,
            5 => Kind::Closure,
            6 => Kind::Partial,
            7 => Kind::Internal,
            _ => Kind::Unlinked,
        }
    }

    /// Which of its type's cases it is.
    #[inline]
    pub fn position(self) -> usize {
        (self.0 as u32 >> 8) as usize
    }

    /// How many arguments a closure takes.
    #[inline]
    pub fn arity(self) -> usize {
        self.position()
    }

    #[inline]
    pub fn is_closure_of_arity(self, arity: usize) -> bool {
        u64::from(self.0 as u32) == Kind::Closure as u64 | (arity as u64) << 8
    }

    #[inline]
    pub fn is_function(self) -> bool {
        matches!(self.kind(), Kind::Closure | Kind::Partial)
    }

    /// The number of a function's code, or the id of an internal value.
    #[inline]
    pub fn id(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// A record's labels, in the order of its fields.
    pub fn labels(self) -> &'static [Name] {
        if self.kind() == Kind::Record { interned(self.id()) } else { &[] }
    }

    pub fn constructor_name(self) -> Option<Name> {
        (self.kind() == Kind::Constructor).then(|| interned(self.id())[0])
    }
}

/// Lists of names. Like the names themselves, they are kept until the process ends.
#[derive(Default)]
struct Interner {
    lists: Vec<&'static [Name]>,
    ids: FxHashMap<&'static [Name], u32>,
}

static INTERNER: LazyLock<Mutex<Interner>> = LazyLock::new(Mutex::default);

fn intern(names: &[Name]) -> u32 {
    let mut interner = INTERNER.lock();
    if let Some(&id) = interner.ids.get(names) {
        return id;
    }
    let (id, kept) = (interner.lists.len() as u32, &*Box::leak(names.into()));
    interner.lists.push(kept);
    interner.ids.insert(kept, id);
    id
}

fn interned(id: u32) -> &'static [Name] {
    thread_local! {
        /// A copy of the interner's lists, so that running threads do not wait for each other.
        static KNOWN: RefCell<Vec<&'static [Name]>> = const { RefCell::new(Vec::new()) };
    }
    KNOWN.with_borrow_mut(|known| {
        if known.len() <= id as usize {
            known.extend_from_slice(&INTERNER.lock().lists[known.len()..]);
        }
        known[id as usize]
    })
}
