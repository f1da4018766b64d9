//! Chooses one installed version of each package, by depth-first search with backtracking.
//!
//! The search takes the first open requirement, tries its newest candidate, and adds what that
//! requires in turn. Every requirement on a package that is already chosen must hold of the chosen
//! version, or the search steps back. So with `a` at 1.2.0 and 1.10.0, and a `b` that needs
//! `a < 1.5.0`: it picks `a` 1.10.0, picks `b`, finds the clash, and returns to pick `a` 1.2.0.
//!
//! The Elm compiler searches in the same way, over all published versions. The problem is
//! NP-complete, so the number of tries is bounded.

use std::rc::Rc;

use crate::installed::{Installed, Release};
use crate::manifest::Requirement;

const MOST_TRIES: usize = 10_000;

/// The releases, or else a requirement that cannot be met.
pub(crate) fn solve(
    installed: &Installed<'_>,
    needed: &[Requirement],
) -> Result<Vec<Rc<Release>>, Requirement> {
    let mut search = Search { installed, needed: needed.to_vec(), chosen: Vec::new(), tries: 0 };
    search.meet_from(0)?;
    Ok(search.chosen)
}

struct Search<'s> {
    installed: &'s Installed<'s>,
    /// The project's requirements, and then those of each chosen release. None of them is at odds
    /// with a chosen release.
    needed: Vec<Requirement>,
    chosen: Vec<Rc<Release>>,
    tries: usize,
}

impl Search<'_> {
    /// Meets the requirements from index `first` on. On failure, the search is as it was.
    fn meet_from(&mut self, first: usize) -> Result<(), Requirement> {
        let is_open = |&at: &usize| self.chosen_for(self.needed[at]).is_none();
        let Some(at) = (first..self.needed.len()).find(is_open) else { return Ok(()) };
        let (next, mut first_failure) = (self.needed[at], None);
        for candidate in self.installed.candidates(next) {
            if self.tries == MOST_TRIES {
                break;
            }
            self.tries += 1;
            let inherited = self.needed.len();
            self.needed.extend(&candidate.requirements);
            self.chosen.push(candidate.clone());
            match self
                .check(&candidate, &self.needed[at..inherited])
                .and_then(|()| self.meet_from(at + 1))
            {
                Ok(()) => return Ok(()),
                Err(unmet) => first_failure = first_failure.or(Some(unmet)),
            }
            self.chosen.pop();
            self.needed.truncate(inherited);
        }
        Err(first_failure.unwrap_or(next))
    }

    /// Whether the latest choice fits what was `open` before it, and needs nothing that is ruled out.
    fn check(&self, latest: &Release, open: &[Requirement]) -> Result<(), Requirement> {
        let on_it = open.iter().filter(|needed| needed.package == latest.package.name);
        let is_at_odds = |needed: &&Requirement| {
            self.chosen_for(**needed).is_some_and(|it| !needed.range.contains(it.version))
        };
        on_it.chain(&latest.requirements).find(is_at_odds).map_or(Ok(()), |&unmet| Err(unmet))
    }

    fn chosen_for(&self, needed: Requirement) -> Option<&Rc<Release>> {
        self.chosen.iter().find(|release| release.package.name == needed.package)
    }
}
