//! How alike two types are, for an editor that ranks names or leaves out what says nothing new.
//! None of this binds a variable.

use hir::Con;
use rustc_hash::FxHashMap;

use super::{Node, Table, Ty};

/// Types are graphs, so a walk of two at once is bounded by this and not by their size.
const MOST_PAIRS: usize = 2_000;

/// The parts of a wanted type that are known, and how another type stands to them.
#[derive(Clone, Copy, Default)]
pub struct Likeness {
    /// How many it has too.
    pub shared: usize,
    /// How many of those are aliases, which unification would not tell from their bodies.
    pub shared_aliases: usize,
    /// How many it meets only with a variable.
    pub unspecific: usize,
}

impl Table<'_> {
    /// The constructor that `ty` is made by, once aliases are opened.
    pub fn constructor_of(&mut self, ty: Ty) -> Option<Con> {
        let head = self.head(ty);
        if let Node::Apply { con, .. } = self.node(head) { Some(con) } else { None }
    }

    /// The arguments of that constructor.
    pub fn constructor_arguments(&mut self, ty: Ty) -> Vec<Ty> {
        let arguments = self.constructor_of(ty).and_then(|con| self.arguments_of(ty, con));
        arguments.map_or(Vec::new(), |arguments| arguments.to_vec())
    }

    /// Binds each free variable in `ty` to the first of `defaults` that it admits, and closes each
    /// open record. Says whether that left no variable.
    pub fn settle(&mut self, ty: Ty, defaults: &[Con]) -> bool {
        for part in self.reachable([ty]) {
            if matches!(self.node(part), Node::Record { .. })
                && let Some(rest) = self.row(part).rest
            {
                let nothing_more = self.sorted_record(&[], None);
                _ = self.unify(rest, nothing_more);
            }
        }
        for (variable, _) in self.variables(ty) {
            for &con in defaults {
                let default = self.apply(con, &[]);
                if self.unify(variable, default).is_ok() {
                    break;
                }
            }
        }
        self.variables(ty).is_empty()
    }

    /// Like [`Self::fits`], for a finished inference. An annotation's variables are quantified by
    /// then, but a place inside its definition still sees them.
    pub fn fits_inside(&mut self, expected: Ty, found: Ty) -> bool {
        self.allows_escape = true;
        let fits = self.fits(expected, found);
        self.allows_escape = false;
        fits
    }

    /// How closely `ty` matches `wanted`, given that the two fit.
    pub fn likeness(&mut self, wanted: Ty, ty: Ty) -> Likeness {
        let mut likeness = Likeness::default();
        let mut pending = vec![(wanted, ty)];
        for _ in 0..MOST_PAIRS {
            let Some((wanted, ty)) = pending.pop() else { break };
            let (mut wanted, mut ty) = (self.find(wanted), self.find(ty));
            match (self.node(wanted), self.node(ty)) {
                (Node::Alias { item: a, .. }, Node::Alias { item: b, .. }) if a == b => {
                    likeness.shared_aliases += 1;
                }
                _ => (wanted, ty) = (self.head(wanted), self.head(ty)),
            }
            match (self.node(wanted), self.node(ty)) {
                (Node::Variable { class: None, .. } | Node::Error, _) => {}
                (_, Node::Variable { .. } | Node::Error) => likeness.unspecific += 1,
                (Node::Record { .. }, _) => likeness.shared += 1,
                (a, b) => {
                    likeness.shared += 1;
                    pending.extend(self.parts(a).into_iter().zip(self.parts(b)));
                }
            }
        }
        likeness
    }

    /// Whether two types differ at most in the names of their variables.
    pub fn is_renaming(&mut self, a: Ty, b: Ty) -> bool {
        let (mut forwards, mut backwards) = (FxHashMap::default(), FxHashMap::default());
        let mut pending = vec![(a, b)];
        for _ in 0..MOST_PAIRS {
            let Some((a, b)) = pending.pop() else { return true };
            let (a, b) = (self.head(a), self.head(b));
            let is_alike = match (self.node(a), self.node(b)) {
                (x, y) if x.is_variable_or_rigid() && y.is_variable_or_rigid() => {
                    self.class_of(a) == self.class_of(b)
                        && *forwards.entry(a).or_insert(b) == b
                        && *backwards.entry(b).or_insert(a) == a
                }
                (x @ Node::Apply { con, .. }, y @ Node::Apply { con: other, .. }) => {
                    let (xs, ys) = (self.parts(x), self.parts(y));
                    pending.extend(xs.iter().copied().zip(ys.iter().copied()));
                    con == other && xs.len() == ys.len()
                }
                (Node::Record { .. }, Node::Record { .. }) => {
                    let (x, y) = (self.row(a), self.row(b));
                    pending.extend(x.fields.iter().zip(&y.fields).map(|(x, y)| (x.ty, y.ty)));
                    pending.extend(x.rest.zip(y.rest));
                    x.rest.is_some() == y.rest.is_some()
                        && x.fields
                            .iter()
                            .map(|field| field.name)
                            .eq(y.fields.iter().map(|field| field.name))
                }
                (Node::Error, _) | (_, Node::Error) => true,
                _ => false,
            };
            if !is_alike {
                return false;
            }
        }
        false
    }
}
