//! Upper bounds on the memory of the searches. Tables that grow with time have leases of their own.

use super::method::{Along, MAX_LARGE, MAX_SMALL, Method};
use crate::memory::KIB;
use crate::model::Problem;

/// How large a problem is.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bulk {
    pub items: usize,
    pub precedences: usize,
}

impl Bulk {
    pub fn of(problem: &Problem) -> Self {
        Self { items: problem.rects().len(), precedences: problem.precedences().len() }
    }

    pub fn linear(self, per_item: usize, per_precedence: usize) -> usize {
        self.items.saturating_mul(per_item).saturating_add(self.precedences * per_precedence)
    }

    /// One search by `method`.
    pub fn search(self, method: Method) -> usize {
        let pairs = |most: usize| self.items.min(most).pow(2);
        match method {
            Method::Sweep(_) | Method::LargestK(_) | Method::Lopsided(_) => {
                128 * KIB + self.linear(4 * KIB, 0)
            }
            Method::LargestFirst(_) => 64 * KIB + self.linear(2 * KIB, 0) + 2 * KIB * pairs(64),
            Method::Scales => 64 * KIB + KIB * pairs(64) * 3 / 2,
            Method::Learning => 512 * KIB + self.linear(4 * KIB, 256) + 2 * KIB * pairs(MAX_SMALL),
            Method::Cutset { .. } => self.search(Method::Learning) + self.search(Method::General),
            Method::Heuristic => {
                256 * KIB + self.linear(400, 32) + 2 * KIB * self.items.min(20_000)
            }
            Method::Allocate => 64 * KIB + self.linear(1000, 0),
            Method::Paper => self.items * 256 * KIB,
            Method::General => 64 * KIB + self.linear(1500, 48),
        }
    }

    /// Enough for one search that decides a box, where there is any hope of that.
    pub fn deciding_search(self, paper: bool) -> usize {
        let small = if paper { Method::Paper } else { Method::Sweep(Along::Longer) };
        match self.items {
            ..=MAX_SMALL => self.search(small).max(self.search(Method::General)),
            items if items <= MAX_LARGE => self.search(Method::General),
            _ => 0,
        }
    }

    /// The memory in which one thread probes.
    pub fn probes(self) -> usize {
        let items = if self.items <= MAX_SMALL { self.items.min(64) } else { 0 };
        (items + 1) * (52 + items + items / 8) * KIB
    }

    /// A sample of the tree of `method`, with `width` paths.
    pub fn sample(self, method: Method, width: usize) -> usize {
        self.search(method).saturating_add(width.saturating_mul(KIB + self.linear(128, 0)))
    }
}
