//! Constraints on type variables, as a table of which types satisfy them.

use crate::Con;

/// An index into a language's [`Classes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClassId(pub u8);

#[derive(Clone, Copy)]
pub enum Elements {
    Any,
    In(ClassId),
}

pub struct Class {
    pub name: &'static str,
    /// The members in words, for messages.
    pub description: &'static str,
    pub atoms: &'static [Con],
    /// Which lists are members, if any.
    pub lists: Option<Elements>,
    /// Whether tuples and records of members are members.
    pub tuples: bool,
    pub records: bool,
    /// The other classes that hold all of this one's members.
    pub implies: &'static [ClassId],
}

#[derive(Clone, Copy)]
pub struct Classes {
    pub table: &'static [Class],
    /// The class of [`Literal::Number`](crate::Literal::Number).
    pub numeric: Option<ClassId>,
    /// Whether an open record carries any class unchecked until it meets a closed one.
    pub wait_for_closed_records: bool,
}

impl Classes {
    pub const NONE: Classes = Classes { table: &[], numeric: None, wait_for_closed_records: false };

    pub fn get(self, class: ClassId) -> &'static Class {
        &self.table[usize::from(class.0)]
    }

    pub fn implies(self, stronger: ClassId, weaker: ClassId) -> bool {
        stronger == weaker || self.get(stronger).implies.contains(&weaker)
    }

    /// The class of the types that are in both, if there are any.
    pub fn merge(self, a: ClassId, b: ClassId) -> Option<ClassId> {
        let all = (0..self.table.len() as u8).map(ClassId);
        [a, b].into_iter().chain(all).find(|&c| self.implies(c, a) && self.implies(c, b))
    }

    /// The class whose name starts the name of a type variable.
    pub fn named_by(self, variable: &str) -> Option<ClassId> {
        let index = self.table.iter().position(|class| variable.starts_with(class.name))?;
        Some(ClassId(index as u8))
    }
}
