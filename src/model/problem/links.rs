//! The order of a problem's jobs: precedences and links.

use super::{Problem, edit};
use crate::model::{Error, ErrorKind, Link, MAX_LINKS};
use std::sync::Arc;

/// The most precedences that a problem may hold.
pub(crate) const MAX_PRECEDENCES: usize = 10_000_000;

impl Problem {
    /// Makes `later` start at or past the right edge of `earlier`. A solve reports any cycle.
    pub fn add_after(&mut self, later: usize, earlier: usize) -> Result<(), Error> {
        self.check_pair(later, earlier, "come after")?;
        if self.precedences.len() == MAX_PRECEDENCES {
            return Err(Error::too_many(MAX_PRECEDENCES, "precedences"));
        }
        edit(&mut self.precedences, 1)?.push((later, earlier));
        Ok(())
    }

    /// Lifts every precedence that `later` waits for.
    pub fn clear_after(&mut self, later: usize) -> Result<(), Error> {
        self.rect(later)?;
        edit(&mut self.precedences, 0)?.retain(|pair| pair.0 != later);
        Ok(())
    }

    /// The precedences, as `(later, earlier)`.
    pub fn precedences(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + '_ {
        self.precedences.iter().copied()
    }

    /// Adds a link between two jobs. Links that cannot all hold make the problem infeasible.
    pub fn add_link(&mut self, link: Link) -> Result<(), Error> {
        self.check_pair(link.from, link.to, "be linked to")?;
        if self.links.len() == MAX_LINKS {
            return Err(Error::too_many(MAX_LINKS, "links"));
        }
        edit(&mut self.links, 1)?.push(link);
        Ok(())
    }

    /// The links, in the order of input.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// Removes every link. The precedences stay.
    pub fn clear_links(&mut self) {
        self.links = Arc::default();
    }

    pub(super) fn check_pair(
        &self,
        first: usize,
        second: usize,
        relation: &str,
    ) -> Result<(), Error> {
        self.rect(first)?;
        self.rect(second)?;
        if first == second {
            let message = format!("{} cannot {relation} itself", self.label(first));
            return Err(Error::new(ErrorKind::Cycle, message));
        }
        Ok(())
    }
}
