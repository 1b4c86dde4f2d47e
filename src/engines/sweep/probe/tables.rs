//! What a probe looks up: facts by piece, and sets of pieces by a bucket of lengths.

use super::lanes::{Lanes, Prefixes, Sets, Table, Word, sets};
use super::{Piece, Sweep};
use crate::engines::sweep::comb::Combs;
use crate::engines::sweep::shift_to;

/// Narrow words may round the waste if they still tell this many amounts of slack apart.
const LEAST_SLACK_STEPS: i64 = 256;

pub(super) struct Tables<L: Lanes, const N: usize> {
    pub width: i64,
    pub fineness: i64,
    /// The most pieces that can run at once.
    pub most_running: usize,
    /// Waste is counted in this power of two of cells, rounded down, so that it fits a word.
    pub area_shift: i64,
    /// A length shifted by these is its bucket. The last bucket also takes all longer ones.
    pub height_shift: i64,
    pub width_shift: i64,
    /// Whether there is slack enough for the combs to gain by counting waste.
    pub combs_waste: bool,

    // By piece.
    pub combs: Option<Combs>,
    pub widths: Table<L::Word>,
    pub heights: Table<L::Word>,
    pub rates: Table<L::Word>,
    /// The least height of two pieces from this one on.
    pub pair_heights: Table<L::Word>,
    pub same_item: Sets<L::Word, N>,
    /// The pieces up to the last of its shape.
    pub passed: Prefixes<L::Word, N>,
    /// The wider pieces of the same height, if the wider-first rule has any work to do.
    pub wider: Option<Sets<L::Word, N>>,

    // By bucket of height.
    /// The pieces lower than any height in the bucket, but all of them in the last.
    pub lower: Prefixes<L::Word, N>,
    /// The same, under the left-shift rule alone.
    pub sliding: Prefixes<L::Word, N>,
    /// The least [`Self::logs`] of the pieces that may fit under a height in the bucket.
    pub piece_logs: Table<L::Word>,

    // By bucket of width.
    /// The pieces of the items that are wider than any width in the bucket.
    pub too_wide: Sets<L::Word, N>,
    /// How many bits the least width in the bucket has, in the units of waste.
    pub logs: Table<L::Word>,
}

fn widest(sweep: &Sweep) -> i64 {
    sweep.pieces.iter().fold(1, |most, piece| most.max(piece.size.w))
}

/// No node has more slack or leeway, or spends more of them in one move.
fn greatest_area(sweep: &Sweep) -> i64 {
    let costs = sweep.pieces.iter().map(|piece| sweep.rates[piece.shape] * piece.size.w);
    costs.fold(sweep.slack.max(sweep.leeway).max(sweep.size.h * widest(sweep)), i64::max)
}

/// How many bits the numbers of this many pieces take.
const fn piece_bits(pieces: usize) -> i64 {
    if pieces <= 32 { 5 } else { 6 }
}

/// Whether words of 16 bits hold the sweep, with little or no rounding of its waste.
pub(super) fn is_narrow(sweep: &Sweep) -> bool {
    let most = <i16 as Word>::MAX;
    let shift = shift_to(greatest_area(sweep), most);
    sweep.size.w < most >> piece_bits(sweep.pieces.len())
        && sweep.rates.iter().fold(sweep.size.h, |most, &rate| most.max(rate)) <= most / 2
        && (shift == 0 || sweep.slack >> shift >= LEAST_SLACK_STEPS)
}

impl<L: Lanes, const N: usize> Tables<L, N> {
    /// A running piece is one word: its right edge above this many bits for its number.
    pub const PIECE_BITS: i64 = piece_bits(N * L::Word::BITS);

    pub fn new(sweep: &Sweep) -> Self {
        let (pieces, last) = (sweep.pieces, L::REACH - 1);
        assert!(
            pieces.len() <= N * L::Word::BITS && sweep.size.w < L::Word::MAX >> Self::PIECE_BITS
        );
        let tallest = pieces.last().map_or(0, |piece| piece.size.h);
        let height_shift = i64::from(shift_to(tallest, last as i64 - 1));
        let width_shift = i64::from(shift_to(widest(sweep), last as i64));
        let area_shift = i64::from(shift_to(greatest_area(sweep), L::Word::MAX));

        let set = |has: &dyn Fn(&Piece) -> bool| {
            pieces.iter().rev().fold(0u64, |set, piece| set << 1 | u64::from(has(piece)))
        };
        let piece = |index: usize| pieces[index.min(pieces.len() - 1)];
        let count_lower = |bucket: usize| {
            let floor = (bucket as i64) << height_shift;
            pieces.partition_point(|piece| piece.size.h < floor || bucket >= last)
        };
        let log = |width: i64| {
            (width.max(1) >> area_shift).checked_ilog2().map_or(0, |log| i64::from(log) + 1)
        };
        let (mut of_item, mut least_width) = ([0; 64], [i64::MAX; 64]);
        for (index, piece) in pieces.iter().enumerate() {
            of_item[piece.item] |= 1 << index;
            least_width[piece.item] = least_width[piece.item].min(piece.size.w);
        }
        let wider = |i: usize| {
            let size = piece(i).size;
            set(&|other| other.size.h == size.h && other.size.w > size.w)
        };
        let has_wider = pieces.windows(2).any(|pair| pair[0].size.h == pair[1].size.h);
        Self {
            wider: (sweep.wider_first && has_wider && area_shift == 0).then(|| sets(&wider)),
            combs: sweep.combs.map(|combs| combs.of_shapes(pieces.iter().map(|piece| piece.shape))),
            width: sweep.size.w,
            combs_waste: sweep.slack * 8 > sweep.size.h,
            fineness: sweep.fineness.into(),
            most_running: most_running(sweep),
            area_shift,
            height_shift,
            width_shift,
            widths: Table::new(|i| piece(i).size.w),
            heights: Table::new(|i| piece(i).size.h),
            rates: Table::new(|i| sweep.rates[piece(i).shape]),
            pair_heights: Table::new(|i| piece(i).size.h + piece(i + 1).size.h),
            same_item: sets(&|i| of_item[piece(i).item]),
            passed: Prefixes::new(|i| {
                let same = pieces.iter().skip(i).take_while(|other| other.shape == piece(i).shape);
                i + same.count()
            }),
            sliding: Prefixes::new(|bucket| if sweep.left_shift { count_lower(bucket) } else { 0 }),
            lower: Prefixes::new(count_lower),
            piece_logs: Table::new(|bucket| {
                let widths = pieces[..count_lower(bucket + 1)].iter().map(|piece| piece.size.w);
                log(widths.min().unwrap_or(1))
            }),
            too_wide: sets(&|bucket| {
                set(&|piece| least_width[piece.item] >> width_shift > bucket as i64)
            }),
            logs: Table::new(|bucket| log((bucket as i64) << width_shift)),
        }
    }
}

fn most_running(sweep: &Sweep) -> usize {
    let (mut seen, mut load) = (0u64, 0);
    for piece in sweep.pieces {
        if seen >> piece.item & 1 == 0 && load + piece.size.h <= sweep.size.h {
            seen |= 1 << piece.item;
            load += piece.size.h;
        }
    }
    seen.count_ones() as usize
}
