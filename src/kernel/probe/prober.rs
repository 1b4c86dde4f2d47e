//! Chooses the lanes for a task: 16 bits where they hold its numbers, and otherwise 32.

use super::lanes::Lanes;
use super::tables::{Tables, is_exact_in};
use super::{Finding, Node, Prober, Scratch, Task};
use std::marker::PhantomData;

/// A set of CPU features.
pub(super) trait Features: Send + Sync + 'static {
    type Narrow: Lanes<Word = i16>;
    type Wide: Lanes<Word = i32>;

    /// [`super::stacks::probe`], compiled with these features.
    ///
    /// # Safety
    /// The CPU must have them, and `L` must be one of the two types above.
    unsafe fn probe<L: Lanes, const N: usize>(
        tables: &Tables<L, N>,
        node: &Node,
        scratch: &mut Scratch,
        ticks: u64,
    ) -> Finding;
}

/// A [`Builder`](super::Builder). It may only be handed out once the features are detected.
pub(super) fn build<F: Features>(task: &Task) -> Box<dyn Prober> {
    match (is_exact_in::<i16>(task), task.pieces.len()) {
        (true, ..=32) => InLanes::<F, F::Narrow, 2>::boxed(task),
        (true, ..=48) => InLanes::<F, F::Narrow, 3>::boxed(task),
        (true, _) => InLanes::<F, F::Narrow, 4>::boxed(task),
        (false, ..=32) => InLanes::<F, F::Wide, 1>::boxed(task),
        (false, _) => InLanes::<F, F::Wide, 2>::boxed(task),
    }
}

struct InLanes<F, L: Lanes, const N: usize>(Tables<L, N>, PhantomData<F>);

impl<F: Features, L: Lanes, const N: usize> InLanes<F, L, N> {
    fn boxed(task: &Task) -> Box<dyn Prober> {
        Box::new(Self(Tables::new(task), PhantomData))
    }
}

impl<F: Features, L: Lanes, const N: usize> Prober for InLanes<F, L, N> {
    fn probe(&self, node: &Node, scratch: &mut Scratch, ticks: u64) -> Finding {
        // SAFETY: only `build` makes this type, once the features are detected.
        unsafe { F::probe(&self.0, node, scratch, ticks) }
    }

    fn speedup(&self) -> f64 {
        18.0 * L::COUNT as f64 / L::STEP_TICKS as f64
    }
}
