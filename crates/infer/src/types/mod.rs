//! Types as shared graphs in a union-find table.
//!
//! A textbook threads a substitution through inference and applies it to types. Here the
//! substitution is the table itself: to bind a variable is to overwrite its node with a link, and
//! [`Table::find`] follows links. So every type that holds the variable changes at once.
//!
//! ```text
//! t1 -> t1    cell 1: Variable        after unifying t1 with Int    cell 1: Link(3)
//!             cell 2: Function(1, 1)                                cell 2: Function(1, 1)
//!                                                                   cell 3: Int
//! ```
//!
//! Invariant: the graph has no cycle, and no walk visits a shared node twice. A type whose text is
//! exponentially long therefore costs only as much as its graph.
//!
//! Read `unify`, `levels` and `rows` for the algorithms, then `classes` and `aliases` for what
//! real languages add. `shortcuts` only makes things faster.

mod aliases;
mod assumptions;
mod classes;
mod history;
mod inspect;
mod levels;
mod likeness;
mod provenance;
mod rows;
mod scheme;
mod shortcuts;
mod unify;

use hir::{ClassId, Classes, Con, ItemId, Literal, Name};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use self::history::{History, Snapshot};
use self::levels::{GROUND, Level, OUTERMOST};
pub use self::likeness::Likeness;
pub use self::provenance::{FieldLinks, FieldOrigin};
pub(crate) use self::rows::{FieldDiff, Row};
pub use self::scheme::Scheme;
pub(crate) use self::scheme::{Pipe, SchemeSource};
pub(crate) use self::shortcuts::FieldAccess;
use self::shortcuts::Shortcuts;
pub(crate) use self::unify::{Equation, Mismatch};
use crate::Environment;

/// The most distinct parts that a definition's type may have, and how deep they may nest.
pub const MAX_TYPE_SIZE: usize = 100_000;
pub const MAX_TYPE_DEPTH: u32 = 4_000;
/// The most nodes that inferring one group may make.
const MAX_TABLE_SIZE: usize = 4_000_000;

/// A type in a [`Table`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ty(pub(crate) u32);

impl Ty {
    /// The type of what is already reported as wrong. It unifies with anything.
    pub const ERROR: Ty = Ty(0);

    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A run of arguments or fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    start: u32,
    len: u32,
}

impl Span {
    fn append<T>(all: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Span {
        let start = all.len() as u32;
        all.extend(items);
        Span { start, len: all.len() as u32 - start }
    }

    fn range(self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Error,
    /// A unification variable: a type that is not known yet.
    Variable {
        name: Option<Name>,
        class: Option<ClassId>,
    },
    /// An annotation's variable, while its definition is checked: it equals only itself. Papers
    /// call it a skolem.
    Rigid {
        name: Name,
        class: Option<ClassId>,
    },
    /// A variable that unification has bound.
    Link(Ty),
    Apply {
        con: Con,
        arguments: Span,
    },
    /// It stays folded until something must look inside.
    Alias {
        item: ItemId,
        arguments: Span,
        expansion: Option<Ty>,
    },
    /// The fields are sorted. Without a `rest` the record is closed.
    Record {
        fields: Span,
        rest: Option<Ty>,
    },
}

impl Node {
    pub(crate) fn is_variable_or_rigid(self) -> bool {
        matches!(self, Node::Variable { .. } | Node::Rigid { .. })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Field {
    pub name: Name,
    pub ty: Ty,
    /// Where the label came from: see [`FieldLinks`].
    pub origin: u32,
    /// Rises in the order in which the labels of one record were written. Only printing reads it.
    pub written_order: u32,
}

#[derive(Clone, Copy)]
struct Cell {
    node: Node,
    level: Level,
    /// The number of the last walk that came here.
    visited: u32,
}

/// A cell as it was before unification overwrote it.
struct Overwritten {
    ty: Ty,
    cell: Cell,
}

pub(crate) type Types = SmallVec<[Ty; 4]>;

pub struct Table<'e> {
    pub(crate) env: &'e dyn Environment,
    pub(crate) classes: Classes,
    cells: Vec<Cell>,
    arguments: Vec<Ty>,
    fields: Vec<Field>,
    /// One node for each type or alias without arguments.
    constants: FxHashMap<Con, Ty>,
    /// The level of new variables.
    level: Level,
    /// What to restore if the current unification fails.
    trail: Vec<Overwritten>,
    /// The number of the current walk.
    walk: u32,
    shortcuts: Shortcuts,
    /// Work done so far, for budgets that must not depend on the clock.
    pub(crate) steps: usize,
    steps_in_occurs_checks: usize,
    pub(crate) is_overfull: bool,
    /// Set during [`Self::fits_inside`].
    allows_escape: bool,
    pub(crate) links: Option<FieldLinks>,
}

impl<'e> Table<'e> {
    pub fn new(env: &'e dyn Environment) -> Self {
        let mut cells = Vec::with_capacity(128);
        cells.push(Cell { node: Node::Error, level: GROUND, visited: 0 });
        Table {
            env,
            classes: env.language().rules().typing.classes,
            cells,
            arguments: Vec::with_capacity(128),
            fields: Vec::new(),
            constants: FxHashMap::default(),
            level: OUTERMOST,
            trail: Vec::new(),
            walk: 0,
            shortcuts: Shortcuts::default(),
            steps: 0,
            steps_in_occurs_checks: 0,
            is_overfull: false,
            allows_escape: false,
            links: None,
        }
    }

    /// Makes room for the types that so many expressions usually need, which spares the copying of a
    /// large table as it grows.
    pub(crate) fn expect_expressions(&mut self, count: usize) {
        const TYPES_FOR_AN_EXPRESSION: usize = 4;
        const MOST_ROOM: usize = 1 << 14;
        let room = (count * TYPES_FOR_AN_EXPRESSION).min(MOST_ROOM);
        self.cells.reserve(room);
        self.arguments.reserve(room);
        self.fields.reserve(room);
    }

    pub fn env(&self) -> &'e dyn Environment {
        self.env
    }

    // Making types.

    fn add(&mut self, node: Node, level: Level) -> Ty {
        self.steps += 1;
        self.cells.push(Cell { node, level, visited: 0 });
        Ty(self.cells.len() as u32 - 1)
    }

    /// Whether there is room to copy another type.
    fn has_room(&mut self) -> bool {
        self.is_overfull |=
            self.cells.len() + self.fields.len() + self.arguments.len() / 4 > MAX_TABLE_SIZE;
        !self.is_overfull
    }

    pub fn fresh(&mut self) -> Ty {
        self.variable(None, None)
    }

    pub(crate) fn variable(&mut self, name: Option<Name>, class: Option<ClassId>) -> Ty {
        self.add(Node::Variable { name, class }, self.level)
    }

    pub(crate) fn rigid(&mut self, name: Name, class: Option<ClassId>) -> Ty {
        self.add(Node::Rigid { name, class }, self.level)
    }

    pub fn apply(&mut self, con: Con, arguments: &[Ty]) -> Ty {
        self.compound(con, arguments, |arguments| Node::Apply { con, arguments })
    }

    pub(crate) fn alias(&mut self, item: ItemId, arguments: &[Ty]) -> Ty {
        self.compound(Con::Declared(item), arguments, |arguments| Node::Alias {
            item,
            arguments,
            expansion: None,
        })
    }

    fn compound(&mut self, key: Con, arguments: &[Ty], node: impl FnOnce(Span) -> Node) -> Ty {
        if arguments.is_empty()
            && let Some(&constant) = self.constants.get(&key)
        {
            return constant;
        }
        let span = Span::append(&mut self.arguments, arguments.iter().copied());
        let ty = self.add(node(span), self.highest_level(arguments.iter().copied()));
        if arguments.is_empty() {
            self.constants.insert(key, ty);
        }
        ty
    }

    pub fn function(&mut self, parameters: &[Ty], result: Ty) -> Ty {
        parameters
            .iter()
            .rev()
            .fold(result, |result, &parameter| self.apply(Con::Function, &[parameter, result]))
    }

    pub fn literal(&mut self, literal: &Literal) -> Ty {
        let con = match literal {
            Literal::Unit => Con::Unit,
            Literal::Bool(_) => Con::Bool,
            Literal::Int(_) => Con::Int,
            Literal::Float(_) => Con::Float,
            Literal::Char(_) => Con::Char,
            Literal::String(_) => Con::String,
            Literal::Number(_) => return self.variable(None, self.classes.numeric),
            Literal::Chars(_) => {
                let character = self.apply(Con::Char, &[]);
                return self.apply(Con::List, &[character]);
            }
        };
        self.apply(con, &[])
    }

    /// `node` with other parts, given in the order of [`Self::parts`]. `field` gives the label
    /// at an index of the node's span.
    fn rebuild(
        &mut self,
        node: Node,
        parts: &[Ty],
        field: impl Fn(&mut Self, usize) -> Field,
    ) -> Ty {
        match node {
            Node::Apply { con, .. } => self.apply(con, parts),
            Node::Alias { item, .. } => self.alias(item, parts),
            Node::Record { fields, rest } => {
                let mut copied = Vec::with_capacity(parts.len());
                for (at, &ty) in fields.range().zip(parts) {
                    copied.push(Field { ty, ..field(self, at) });
                }
                self.sorted_record(&copied, rest.and(parts.last().copied()))
            }
            Node::Variable { name, class } => self.variable(name, class),
            Node::Rigid { name, class } => self.variable(Some(name), class),
            Node::Error | Node::Link(_) => Ty::ERROR,
        }
    }

    // Reading them.

    pub(crate) fn node(&self, ty: Ty) -> Node {
        self.cells[ty.index()].node
    }

    pub(crate) fn arguments(&self, span: Span) -> Types {
        Types::from_slice(&self.arguments[span.range()])
    }

    /// The types directly inside `node`. An alias holds its arguments, not its expansion.
    pub(crate) fn parts(&self, node: Node) -> Types {
        parts(node, &self.arguments, &self.fields)
    }

    // Changing them. Every change goes on the trail.

    fn set(&mut self, ty: Ty, node: Node, level: Level) {
        let cell = &mut self.cells[ty.index()];
        self.trail.push(Overwritten { ty, cell: *cell });
        cell.node = node;
        cell.level = level;
        self.follow_change(ty);
    }

    /// Puts another node in the place of `ty`, with the same variables inside.
    fn replace(&mut self, ty: Ty, node: Node) {
        self.set(ty, node, self.level_of(ty));
    }

    /// Makes `target` stand for `ty`: the "union" of union-find.
    fn link(&mut self, ty: Ty, target: Ty) {
        self.set(ty, Node::Link(target), self.level_of(target));
    }

    /// Follows links to the type that stands for `ty`, and compresses the path.
    pub fn find(&mut self, ty: Ty) -> Ty {
        let mut root = ty;
        while let Node::Link(next) = self.node(root) {
            root = next;
        }
        let mut on_the_way = ty;
        while let Node::Link(next) = self.node(on_the_way)
            && next != root
        {
            self.link(on_the_way, root);
            on_the_way = next;
        }
        root
    }
}

fn parts(node: Node, arguments: &[Ty], fields: &[Field]) -> Types {
    match node {
        Node::Apply { arguments: span, .. } | Node::Alias { arguments: span, .. } => {
            Types::from_slice(&arguments[span.range()])
        }
        Node::Record { fields: span, rest } => {
            fields[span.range()].iter().map(|field| field.ty).chain(rest).collect()
        }
        Node::Error | Node::Variable { .. } | Node::Rigid { .. } | Node::Link(_) => Types::new(),
    }
}
