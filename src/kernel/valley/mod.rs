//! The valley bound on a column profile, in AVX-512, AVX2 and portable code.
//!
//! Take a set of unplaced items, all at least k wide. Let f(c) be the largest sum of their
//! heights that fits in column c, and 0 outside the box. An item that covers c cannot hide between
//! columns a < c and a + k > c, so it covers one of those too. Column c thus holds at most
//!
//! u(c) = min(f(c), f(a) + f(a + k) for a < c < a + k),
//!
//! and the sum of u must reach the area of the set.

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2;
#[cfg(target_arch = "x86_64")]
pub(super) mod avx512;
pub(crate) mod portable;
#[cfg(target_arch = "x86_64")]
mod vector;

pub(crate) const MAX_WIDTH: usize = 128;
pub(crate) const MAX_HEIGHT: usize = 255;
/// The greatest k. A set of wider items is still at least this wide.
pub(crate) const MAX_REACH: usize = 32;

/// The free height of each column, and 0 past the box. The padding makes whole vectors.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Profile(pub [u8; 192]);

/// What the bound needs to know of one set of items.
#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Valley {
    /// f, by free height. It never falls, and starts at 0.
    pub fill: [u8; MAX_HEIGHT + 1],
    /// k, from 1 to [`MAX_REACH`].
    pub reach: usize,
    pub area: u32,
}

/// An item about to be placed in a box.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub w: u8,
    pub h: u8,
    pub box_w: u8,
    pub box_h: u8,
}

/// One implementation. Sets of columns are bit masks.
#[derive(Debug)]
pub(crate) struct Bound {
    /// The columns with at least the given free height, which is not 0.
    pub columns_with: fn(&Profile, u8) -> u128,
    /// Of some positions where the item fits, those that leave the set enough room.
    pub filter: fn(&Profile, &Valley, Move, u128) -> u128,
}

/// Keeps the positions in `mask` that pass `test`.
#[inline(always)]
fn retain(mask: u128, mut test: impl FnMut(usize) -> bool) -> u128 {
    let mut kept = 0;
    for base in [0, 64] {
        let (mut rest, mut half) = ((mask >> base) as u64, 0);
        while rest != 0 {
            let bit = rest.trailing_zeros() as usize;
            half |= u64::from(test(base + bit)) << bit;
            rest &= rest - 1;
        }
        kept |= u128::from(half) << base;
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sum of u, straight from its definition.
    fn room(profile: &Profile, valley: &Valley, item: Move, x: usize) -> u32 {
        let f = |c: i32| match usize::try_from(c) {
            Ok(c) if c < item.box_w.into() => {
                let covered = (x..x + usize::from(item.w)).contains(&c);
                u32::from(valley.fill[usize::from(profile.0[c] - u8::from(covered) * item.h)])
            }
            _ => 0,
        };
        let k = valley.reach as i32;
        let u = |c: i32| (c - k + 1..c).map(|a| f(a) + f(a + k)).fold(f(c), u32::min);
        (0..item.box_w.into()).map(u).sum()
    }

    #[test]
    fn every_kernel_computes_the_definition_at_every_width() {
        let mut rng = fastrand::Rng::with_seed(1);
        for case in 0..1024 {
            let box_w = (case % MAX_WIDTH + 1) as u8;
            let box_h = [rng.u8(1..), 15, 16, 63, 64, 127, 128, 255][case / MAX_WIDTH];
            let item = Move {
                w: rng.u8(1..=box_w.div_ceil(2)),
                h: rng.u8(1..=box_h.div_ceil(3)),
                box_w,
                box_h,
            };
            let mut profile = Profile([0; 192]);
            for run in profile.0[..box_w.into()].chunks_mut(rng.usize(1..20)) {
                run.fill(rng.u8(0..=box_h).max(rng.u8(0..=box_h)));
            }
            let mut valley = Valley { fill: [0; 256], reach: rng.usize(1..=MAX_REACH), area: 0 };
            for free in 1..256 {
                valley.fill[free] = if rng.bool() { free as u8 } else { valley.fill[free - 1] };
            }
            let tall = retain(u128::MAX, |c| profile.0[c] >= item.h);
            let fits = (0..item.w).fold(u128::MAX, |fits, i| fits & (tall >> i));
            let rooms: Vec<_> = (0..MAX_WIDTH)
                .map(|x| (fits >> x & 1 == 1).then(|| room(&profile, &valley, item, x)))
                .collect();
            let pivot =
                rng.choice(rooms.iter().flatten().collect::<Vec<_>>()).map_or(0, |&room| room);
            for area in [pivot, pivot + 1] {
                valley.area = area;
                let expected = retain(fits, |x| rooms[x] >= Some(area));
                for kernel in crate::kernel::available() {
                    assert_eq!(
                        (kernel.valley.columns_with)(&profile, item.h),
                        tall,
                        "{}",
                        kernel.name
                    );
                    assert_eq!(
                        (kernel.valley.filter)(&profile, &valley, item, fits),
                        expected,
                        "{} {case}",
                        kernel.name
                    );
                }
            }
        }
    }
}
