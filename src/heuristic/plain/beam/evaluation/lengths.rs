//! What the remaining items offer along one axis, for up to 64 items.

/// A set of items, each as it stands in the low half and turned in the high half.
pub(super) type Shapes = u128;

/// The items that have one of these shapes.
#[inline(always)]
pub(super) fn items_of(shapes: Shapes) -> u64 {
    shapes as u64 | (shapes >> 64) as u64
}

/// The items that have one of these shapes when they are `turned`, or when they are not.
#[inline(always)]
pub(super) fn facing(shapes: Shapes, turned: bool) -> u64 {
    (shapes >> (64 * u32::from(turned))) as u64
}

/// The members of a set of items.
pub(super) fn members(mut items: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = std::num::NonZero::new(items)?.trailing_zeros();
        items &= items - 1;
        Some(first as usize)
    })
}

/// Longer lengths than this share the entries of a table.
const BUCKETS: i64 = 1024;
/// The sums are rounded if the mean length is above this, so that they reach past twice the mean.
const MOST_EXACT_MEAN: i64 = 60;

pub(super) struct Lengths {
    pub mean: f32,
    inverse: f32,
    /// By bucket of length: the shapes in all lower buckets.
    below: Vec<Shapes>,
    bucket_shift: u32,
    /// Each item's length in both of its shapes, on the grid of the sums and at most 128.
    rounded: Vec<[u32; 2]>,
    sum_shift: u32,
    /// The lengths of the remaining items and their sums, as bits.
    singles: [u64; 2],
    sums: u128,
    /// The remaining shapes.
    left: Shapes,
    /// A shape counts as a match if it is at most this much too short.
    tolerance: i64,
}

impl Lengths {
    /// Each item has the length of each of its two shapes. They are equal if it may not turn.
    pub fn new(lengths: &[[i64; 2]]) -> Self {
        let all = || lengths.iter().flatten().copied();
        let mean = all().map(|length| length as f32).sum::<f32>() / (2 * lengths.len()) as f32;
        let shift = |length: i64, most: i64| (0..63).find(|shift| length >> shift <= most);
        let longest = all().max().unwrap_or(0);
        let bucket_shift = shift(longest, BUCKETS).unwrap_or(63);
        let sum_shift = shift(mean as i64, MOST_EXACT_MEAN).unwrap_or(63);
        let mut below = vec![0; (longest >> bucket_shift) as usize + 2];
        for (item, both) in lengths.iter().enumerate() {
            for (way, length) in both.iter().enumerate() {
                below[(length >> bucket_shift) as usize + 1] |= 1 << (item + 64 * way);
            }
        }
        (1..below.len()).for_each(|bucket| below[bucket] |= below[bucket - 1]);
        let round = |length: i64| (length >> sum_shift).min(128) as u32;
        Self {
            mean,
            inverse: mean.recip(),
            below,
            bucket_shift,
            rounded: lengths.iter().map(|both| both.map(round)).collect(),
            sum_shift,
            singles: [0; 2],
            sums: 0,
            left: 0,
            tolerance: 0,
        }
    }

    /// From now on these shapes are `left`, and the `tolerance` is this share of the mean.
    pub fn prepare(&mut self, left: Shapes, tolerance: f32) {
        let (mut singles, mut sums) = (0, 1);
        for item in members(left as u64) {
            let [a, b] = self.rounded[item];
            let longer = |sums: u128| match a == b {
                true => sums.unbounded_shl(a),
                false => sums.unbounded_shl(a) | sums.unbounded_shl(b),
            };
            (singles, sums) = (singles | longer(1), sums | longer(sums));
        }
        self.singles = [singles as u64, (singles >> 64) as u64];
        (self.sums, self.left) = (sums, left);
        self.tolerance = (tolerance * self.mean) as i64;
    }

    /// A length as a share of the mean.
    #[inline(always)]
    pub fn share(&self, length: i64) -> f32 {
        length as f32 * self.inverse
    }

    #[inline(always)]
    fn below(&self, bucket: i64) -> Shapes {
        self.below[(bucket.max(0) as usize).min(self.below.len() - 1)]
    }

    /// The remaining shapes of at most this length, and any others in its bucket.
    #[inline(always)]
    pub fn within(&self, length: i64) -> Shapes {
        self.left & self.below((length >> self.bucket_shift) + 1)
    }

    /// The remaining shapes that fill this length, to within the tolerance.
    #[inline(always)]
    pub fn matching(&self, length: i64) -> Shapes {
        self.within(length)
            & !self.below(length.saturating_sub(self.tolerance) >> self.bucket_shift)
    }

    /// Whether one remaining item has this length, on the grid of the sums.
    #[inline(always)]
    pub fn is_single(&self, length: i64) -> bool {
        let bit = (length >> self.sum_shift) as usize;
        (bit < 128) & (self.singles[bit / 64 % 2] >> (bit % 64) & 1 == 1)
    }

    /// The remaining shapes that leave too little of this length for any item, on the grid of the sums.
    #[inline(always)]
    pub fn closing(&self, length: i64) -> Shapes {
        let shortest =
            (u128::from(self.singles[0]) | u128::from(self.singles[1]) << 64).trailing_zeros();
        !self.within(length - i64::from(shortest).saturating_mul(1 << self.sum_shift))
    }

    /// How many different lengths the remaining items have.
    pub fn variety(&self) -> u32 {
        self.singles[0].count_ones() + self.singles[1].count_ones()
    }

    /// How much of this length the remaining items surely cannot fill.
    #[inline(always)]
    pub fn loss(&self, length: i64) -> i64 {
        if self.sum_shift == 0 && length < 128 {
            return (self.sums << (127 - length)).leading_zeros().into();
        }
        if self.within(length) == 0 { length } else { 0 }
    }
}
