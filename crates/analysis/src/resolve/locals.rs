//! The names that are in scope inside an item.

use hir::{FileId, Fixity, IdentId, Name};
use rustc_hash::FxHashMap;

use super::Probe;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Variable,
    TypeVariable,
    Alias,
}

/// A place on the stack of locals.
pub(super) type Height = usize;

struct Local {
    key: (Sort, Name),
    binder: IdentId,
    fixity: Option<Fixity>,
    hidden: Option<Height>,
    /// The recursive group and the member of it that binds this.
    owner: Option<(usize, usize)>,
}

/// Which members of a recursive group use which.
#[derive(Default)]
pub(super) struct Uses {
    /// The member whose value is being resolved.
    pub current: Option<usize>,
    pub edges: Vec<Vec<usize>>,
}

/// What to go back to at the end of a scope.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub height: Height,
    imports: usize,
    fixities: usize,
}

#[derive(Default)]
pub(super) struct Locals {
    stack: Vec<Local>,
    innermost: FxHashMap<(Sort, Name), Height>,
    /// Imports inside the item. One that failed has no file.
    imports: Vec<(Height, Option<FileId>)>,
    /// The operators being declared: a fixity holds in its own declaration.
    fixities: Vec<(Height, Name, Fixity)>,
    pub groups: Vec<Uses>,
    /// The owner of the locals that are declared now.
    pub owner: Option<(usize, usize)>,
}

impl Locals {
    pub fn mark(&self) -> Mark {
        Mark {
            height: self.stack.len(),
            imports: self.imports.len(),
            fixities: self.fixities.len(),
        }
    }

    pub fn release(&mut self, mark: Mark) {
        for local in self.stack.drain(mark.height..).rev() {
            match local.hidden {
                Some(height) => self.innermost.insert(local.key, height),
                None => self.innermost.remove(&local.key),
            };
        }
        self.imports.truncate(mark.imports);
        self.fixities.truncate(mark.fixities);
    }

    pub fn declare(&mut self, sort: Sort, name: Name, binder: IdentId, fixity: Option<Fixity>) {
        let hidden = self.innermost.insert((sort, name), self.stack.len());
        self.stack.push(Local { key: (sort, name), binder, fixity, hidden, owner: self.owner });
    }

    pub fn import(&mut self, file: Option<FileId>) {
        self.imports.push((self.stack.len(), file));
    }

    pub fn declare_fixity(&mut self, name: Name, fixity: Fixity) {
        self.fixities.push((self.stack.len(), name, fixity));
    }

    pub fn find(&self, sort: Sort, name: Name) -> Option<Height> {
        self.innermost.get(&(sort, name)).copied()
    }

    pub fn binder(&self, local: Height) -> IdentId {
        self.stack[local].binder
    }

    pub fn note_use(&mut self, local: Height) -> (IdentId, Option<Fixity>) {
        let local = &self.stack[local];
        if let Some((group, member)) = local.owner
            && let Uses { current: Some(user), edges } = &mut self.groups[group]
        {
            edges[*user].push(member);
        }
        (local.binder, local.fixity)
    }

    /// The imports that hide `local`, the latest first.
    pub fn imports_after(&self, local: Option<Height>) -> impl Iterator<Item = Option<FileId>> {
        self.imports
            .iter()
            .rev()
            .take_while(move |import| Some(import.0) > local)
            .map(|import| import.1)
    }

    pub fn declared_fixity(&self, name: Name, local: Option<Height>) -> Option<Fixity> {
        self.fixities
            .iter()
            .rfind(|entry| entry.1 == name && Some(entry.0) > local)
            .map(|entry| entry.2)
    }

    pub fn probe(&self) -> Probe {
        let visible = self
            .stack
            .iter()
            .enumerate()
            .rev()
            .filter(|(height, local)| self.innermost[&local.key] == *height);
        Probe {
            locals: visible.map(|(_, local)| local.binder).collect(),
            imports: self.imports_after(None).flatten().collect(),
        }
    }
}
