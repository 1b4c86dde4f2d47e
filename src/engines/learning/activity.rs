//! Which literal to branch on: the one that took part in the most recent conflicts.

use super::trail::{Lit, Trail, View};
use super::tuning::{ACTIVITY_GROWTH, MOST_ATOMS};

/// As a position in the heap: not in it.
const OUT: u32 = u32::MAX;

/// A literal and its negation, made when either is first seen in a conflict.
struct Atom {
    lit: Lit,
    score: f64,
    position: u32,
}

pub(super) struct Activity {
    atoms: Vec<Atom>,
    /// For each variable, its atoms by rising bound.
    index: Vec<Vec<(i64, u32)>>,
    heap: Vec<u32>,
    /// Atoms that left the heap, each with the level at which it was found decided.
    parked: Vec<(u32, u32)>,
    increment: f64,
    /// Views below this one are not branched on.
    first_view: View,
}

impl Activity {
    pub fn new(views: usize) -> Self {
        Self {
            atoms: Vec::new(),
            index: vec![Vec::new(); views / 2],
            heap: Vec::new(),
            parked: Vec::new(),
            increment: 1.0,
            first_view: 0,
        }
    }

    pub fn bump(&mut self, lit: Lit) {
        if lit.view >= self.first_view {
            self.add_score(if lit.view & 1 == 0 { lit } else { !lit }, self.increment);
        }
    }

    fn add_score(&mut self, lit: Lit, score: f64) {
        let known = &mut self.index[lit.view as usize / 2];
        match known.binary_search_by_key(&lit.bound, |entry| entry.0) {
            Ok(at) => {
                let atom = &mut self.atoms[known[at].1 as usize];
                atom.score += score;
                if atom.position != OUT {
                    let position = atom.position as usize;
                    self.sift_up(position, self.heap[position]);
                }
            }
            Err(at) => {
                let atom = self.atoms.len() as u32;
                known.insert(at, (lit.bound, atom));
                self.atoms.push(Atom { lit, score, position: OUT });
                self.insert(atom);
            }
        }
    }

    pub fn decay(&mut self) {
        self.increment *= ACTIVITY_GROWTH;
        if self.increment > 1e100 {
            self.increment *= 1e-100;
            self.atoms.iter_mut().for_each(|atom| atom.score *= 1e-100);
        }
    }

    /// The most active open literal.
    pub fn pick(&mut self, trail: &Trail, work: &mut u64) -> Option<Lit> {
        loop {
            let &atom = self.heap.first()?;
            let lit = self.atoms[atom as usize].lit;
            if trail.is_open(lit) {
                return Some(lit);
            }
            *work += 50;
            self.remove_top();
            self.parked.push((atom, trail.level()));
        }
    }

    pub fn back_to(&mut self, level: u32) {
        while let Some((atom, _)) = self.parked.pop_if(|parked| parked.1 > level) {
            self.insert(atom);
        }
    }

    /// An upper bound on the memory of the atoms.
    pub fn bytes(&self) -> usize {
        192 * self.atoms.len()
    }

    /// At the root: from now on branches only on views from `first_view` up.
    pub fn restart(&mut self, first_view: View, must_shrink: bool) {
        let most = if must_shrink { self.atoms.len().saturating_sub(1) } else { MOST_ATOMS };
        if self.atoms.len() <= most && first_view == self.first_view {
            return;
        }
        let mut atoms = std::mem::take(&mut self.atoms);
        atoms.iter().for_each(|atom| self.index[atom.lit.view as usize / 2].clear());
        self.heap.clear();
        self.parked.clear();
        self.first_view = first_view;
        atoms.retain(|atom| atom.lit.view >= first_view);
        atoms.sort_by(|a, b| b.score.total_cmp(&a.score));
        atoms.iter().take(most / 2).for_each(|atom| self.add_score(atom.lit, atom.score));
    }

    fn score(&self, atom: u32) -> f64 {
        self.atoms[atom as usize].score
    }

    fn put(&mut self, position: usize, atom: u32) {
        self.heap[position] = atom;
        self.atoms[atom as usize].position = position as u32;
    }

    fn insert(&mut self, atom: u32) {
        self.heap.push(atom);
        self.sift_up(self.heap.len() - 1, atom);
    }

    fn sift_up(&mut self, mut position: usize, atom: u32) {
        while position > 0 && self.score(self.heap[(position - 1) / 2]) < self.score(atom) {
            self.put(position, self.heap[(position - 1) / 2]);
            position = (position - 1) / 2;
        }
        self.put(position, atom);
    }

    /// Sinks the hole at the top to a leaf, and fills it with the last atom.
    fn remove_top(&mut self) {
        self.atoms[self.heap[0] as usize].position = OUT;
        let Some(last) = self.heap.pop().filter(|_| !self.heap.is_empty()) else { return };
        let mut hole = 0;
        while let Some(&left) = self.heap.get(2 * hole + 1) {
            let right = self.heap.get(2 * hole + 2);
            let child = 2 * hole
                + 1
                + usize::from(right.is_some_and(|&r| self.score(r) > self.score(left)));
            self.put(hole, self.heap[child]);
            hole = child;
        }
        self.sift_up(hole, last);
    }
}
