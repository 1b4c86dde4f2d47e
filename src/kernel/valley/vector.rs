//! The vector algorithm, written once for any register width.
//!
//! All positions of an item are tested against one set in a loop with no branch on the result, so
//! that the tests overlap in the CPU. They share the two table look-ups.

use super::{Move, Profile, Valley};

/// The numbers from 0 up.
pub(super) static IOTA: Profile = {
    let (mut bytes, mut i) = ([0; 192], 0);
    while i < bytes.len() {
        bytes[i] = i as u8;
        i += 1;
    }
    Profile(bytes)
};

/// A register of bytes.
///
/// # Safety
/// Every method needs the CPU features of the implementing type.
pub(super) trait Vector: Copy {
    const LANES: usize;

    /// Loads the first `LANES` bytes.
    unsafe fn load(bytes: &[u8]) -> Self;
    unsafe fn splat(byte: u8) -> Self;
    unsafe fn min(self, other: Self) -> Self;
    unsafe fn saturating_add(self, other: Self) -> Self;
    unsafe fn saturating_sub(self, other: Self) -> Self;
    /// `table[self]`, where no byte of `self` is greater than `top`.
    unsafe fn look_up(self, table: &[u8; 256], top: u8) -> Self;
    /// The bytes of `self` followed by `next`, from `by` on. `by` is less than `LANES`.
    unsafe fn shift(self, next: Self, by: usize) -> Self;
    /// `inside` where `self - start < length` in wrapping bytes, and elsewhere `outside`.
    unsafe fn select(self, start: Self, length: Self, inside: Self, outside: Self) -> Self;
    unsafe fn sum<const N: usize>(vectors: [Self; N]) -> u32;
}

/// [`Bound::filter`](super::Bound::filter), with `N` registers that hold W + k - 1 columns.
///
/// # Safety
/// The CPU must have the features of `V`.
#[inline(always)]
pub(super) unsafe fn filter<V: Vector, const N: usize>(
    profile: &Profile,
    valley: &Valley,
    item: Move,
    positions: u128,
) -> u128 {
    // SAFETY: the caller vouches for the CPU features, and every load is from a checked slice.
    unsafe {
        let k = valley.reach;
        let (zero, w, h) = (V::splat(0), V::splat(item.w), V::splat(item.h));
        // f without and with the item, at column c and at column c - k.
        let [mut clear, mut covered, mut clear_back, mut covered_back, mut column] = [[zero; N]; 5];
        for i in 0..N {
            column[i] = V::load(&IOTA.0[i * V::LANES..]);
            if i * V::LANES < item.box_w.into() {
                let free = V::load(&profile.0[i * V::LANES..]);
                clear[i] = free.look_up(&valley.fill, item.box_h);
                covered[i] = free.saturating_sub(h).look_up(&valley.fill, item.box_h);
            }
            let before = if i == 0 { (zero, zero) } else { (clear[i - 1], covered[i - 1]) };
            clear_back[i] = before.0.shift(clear[i], V::LANES - k);
            covered_back[i] = before.1.shift(covered[i], V::LANES - k);
        }

        // A closure would not inherit the CPU features, so this loop does not use `retain`.
        let mut kept = [0u64; 2];
        for (half, kept) in kept.iter_mut().enumerate() {
            let mut rest = (positions >> (64 * half)) as u64;
            while rest != 0 {
                let bit = rest.trailing_zeros() as usize;
                rest &= rest - 1;
                let x = 64 * half + bit;
                let (start, start_back) = (V::splat(x as u8), V::splat((x + k) as u8));
                let (mut f, mut pairs) = ([zero; N], [zero; N]);
                for i in 0..N {
                    f[i] = column[i].select(start, w, covered[i], clear[i]);
                    let back = column[i].select(start_back, w, covered_back[i], clear_back[i]);
                    pairs[i] = f[i].saturating_add(back);
                }
                // The least pair over k columns. The pair that ends at c is no less than f(c).
                let mut window = 1;
                while window < k {
                    let step = window.min(k - window);
                    for i in 0..N {
                        pairs[i] = pairs[i].min(pairs[i].shift(pairs[(i + 1).min(N - 1)], step));
                    }
                    window += step;
                }
                for i in 0..N {
                    f[i] = f[i].min(pairs[i]);
                }
                *kept |= u64::from(V::sum(f) >= valley.area) << bit;
            }
        }
        u128::from(kept[0]) | u128::from(kept[1]) << 64
    }
}
