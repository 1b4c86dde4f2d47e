//! Chooses the lanes for a sweep: 16 bits where they hold its numbers, and otherwise 32.

use super::lanes::Lanes;
use super::tables::{Tables, is_narrow};
use super::{Finding, Node, Prober, Scratch, Sweep};
use std::marker::PhantomData;

/// A set of CPU features.
pub(super) trait InstructionSet: Send + Sync + 'static {
    type Narrow: Lanes<Word = i16>;
    type Wide: Lanes<Word = i32>;

    /// [`super::rounds::probe`], compiled with these features.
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
pub(super) fn build<F: InstructionSet>(sweep: &Sweep) -> Box<dyn Prober> {
    match (is_narrow(sweep), sweep.pieces.len()) {
        (true, ..=32) => InLanes::<F, F::Narrow, 2>::boxed(sweep),
        (true, ..=48) => InLanes::<F, F::Narrow, 3>::boxed(sweep),
        (true, _) => InLanes::<F, F::Narrow, 4>::boxed(sweep),
        (false, ..=32) => InLanes::<F, F::Wide, 1>::boxed(sweep),
        (false, _) => InLanes::<F, F::Wide, 2>::boxed(sweep),
    }
}

struct InLanes<F, L: Lanes, const N: usize>(Tables<L, N>, PhantomData<F>);

impl<F: InstructionSet, L: Lanes, const N: usize> InLanes<F, L, N> {
    fn boxed(sweep: &Sweep) -> Box<dyn Prober> {
        Box::new(Self(Tables::new(sweep), PhantomData))
    }
}

impl<F: InstructionSet, L: Lanes, const N: usize> Prober for InLanes<F, L, N> {
    fn probe(&self, node: &Node, scratch: &mut Scratch, ticks: u64) -> Finding {
        // SAFETY: only `build` makes this type, once the features are detected.
        unsafe { F::probe(&self.0, node, scratch, ticks) }
    }

    fn speedup(&self) -> f64 {
        10.0 * L::COUNT as f64 / L::STEP_TICKS as f64
    }
}
