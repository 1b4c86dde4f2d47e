//! Where the items lie on the grid.

use super::{FAR, GridChoice, Instance, Modes, Size};

/// Where an item lies. In cumulative mode `y` is 0. Pools lie above each other on the one y axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Spot {
    pub x: i64,
    pub y: i64,
    pub turned: bool,
}

impl Spot {
    /// The same place for an item of size `to`, where it was found for one of size `from`. The two are
    /// equal, or one is the other turned.
    pub fn transferred(self, from: Size, to: Size) -> Self {
        Self { turned: self.turned != (from != to), ..self }
    }
}

/// Where an item should lie if it can: its hint.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GridHint {
    pub x: i64,
    /// Within its pool.
    pub y: Option<i64>,
    pub turned: bool,
    /// The indices that the problem has for them.
    pub mode: Option<u16>,
    pub machine: Option<u16>,
    pub pool: Option<u8>,
}

impl GridHint {
    /// Whether a choice for `job` has the mode, the turn, the machine and the pool that it gives.
    pub fn is_met_by(&self, table: &Modes, job: usize, choice: GridChoice) -> bool {
        let mode = table.mode(choice);
        let has_twin = || {
            table.modes_of(job).iter().any(|it| it.index == mode.index && it.turned != mode.turned)
        };
        self.mode.is_none_or(|index| index == mode.index)
            && self.pool.is_none_or(|pool| pool == choice.pool)
            && self.machine.is_none_or(|machine| choice.machine == Some(machine))
            && (self.turned == mode.turned || !has_twin())
    }
}

/// One spot for each item, and the tightest box around them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Packing {
    pub spots: Vec<Spot>,
    /// In cumulative mode the height is the peak load, with that of the blocks beside the items.
    pub size: Size,
    /// One for each job of a table of modes, and else none. A job that is left out has no choice.
    pub choices: Vec<Option<GridChoice>>,
}

impl Packing {
    /// For an instance that has no table of modes.
    pub fn new(instance: &Instance, spots: Vec<Spot>) -> Self {
        Self::with_choices(instance, spots, Vec::new())
    }

    /// For any instance. A job that is left out lies at the origin.
    pub fn with_choices(
        instance: &Instance,
        spots: Vec<Spot>,
        choices: Vec<Option<GridChoice>>,
    ) -> Self {
        let size = match &instance.modes {
            Some(table) => Self::tight_box(instance, &spots, |i, _| table.size(choices[i])),
            None => {
                Self::tight_box(instance, &spots, |i, it| instance.items[i].placed_size(it.turned))
            }
        };
        Self { spots, size, choices }
    }

    /// The packing that hints spell out, valid or not. `None` if they leave anything open.
    pub fn of_hints(instance: &Instance, hints: &[Option<GridHint>]) -> Option<Self> {
        let (mut spots, mut choices) = (Vec::with_capacity(hints.len()), Vec::new());
        for (i, item) in instance.items.iter().enumerate() {
            let hint = hints[i]?;
            let (mut height, mut base) = (item.size.h, 0);
            if let Some(table) = &instance.modes {
                let mut meeting = table.choices(i).filter(|&it| hint.is_met_by(table, i, it));
                let choice = meeting.next().filter(|_| meeting.next().is_none())?;
                (height, base) = (table.mode(choice).size.h, table.base(choice));
                choices.push(Some(choice));
            }
            let y = if instance.cumulative || height == 0 {
                0
            } else {
                base.saturating_add(hint.y?).min(FAR)
            };
            spots.push(Spot { x: hint.x, y, turned: hint.turned && item.rotatable });
        }
        Some(Self::with_choices(instance, spots, choices))
    }

    fn tight_box(
        instance: &Instance,
        spots: &[Spot],
        size_of: impl Fn(usize, &Spot) -> Size,
    ) -> Size {
        let placed = || spots.iter().enumerate().map(|(i, spot)| (spot, size_of(i, spot)));
        let w = placed().map(|(spot, size)| spot.x + size.w).max().unwrap_or(0);
        let h = if instance.cumulative {
            let loads = placed()
                .flat_map(|(spot, size)| [(spot.x, size.h, 0), (spot.x + size.w, -size.h, 0)]);
            let blocked = instance.blocks.iter().map(|block| block.span);
            let blocked =
                blocked.flat_map(|it| [(it.left, 0, it.height), (it.right, 0, -it.height)]);
            let mut steps: Vec<_> = loads.chain(blocked).collect();
            steps.sort_unstable_by_key(|step| step.0);
            let (mut load, mut blocked, mut peak) = (0, 0, 0);
            for at_x in steps.chunk_by(|a, b| a.0 == b.0) {
                (load, blocked) =
                    at_x.iter().fold((load, blocked), |sum, step| (sum.0 + step.1, sum.1 + step.2));
                peak = peak.max(if load > 0 { load + blocked } else { 0 });
            }
            peak
        } else {
            placed().map(|(spot, size)| spot.y + size.h).max().unwrap_or(0)
        };
        Size::new(w, h)
    }
}
