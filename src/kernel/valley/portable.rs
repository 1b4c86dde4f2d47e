//! The portable twin: plain loops over bytes, which the compiler may vectorise.

use super::{Bound, MAX_REACH, MAX_WIDTH, Move, Profile, Valley, retain};

pub(crate) const BOUND: Bound = Bound { columns_with, filter };

fn columns_with(profile: &Profile, height: u8) -> u128 {
    profile.0[..MAX_WIDTH]
        .iter()
        .rev()
        .fold(0, |mask, &free| mask << 1 | u128::from(free >= height))
}

/// Room for the box, with a margin on each side.
const LENGTH: usize = MAX_WIDTH + 3 * MAX_REACH;

fn filter(profile: &Profile, valley: &Valley, item: Move, positions: u128) -> u128 {
    let (width, w, k) = (usize::from(item.box_w), usize::from(item.w), valley.reach);
    // Column c stands at index c + k.
    let (mut clear, mut covered) = ([0u8; LENGTH], [0u8; LENGTH]);
    for (c, &free) in profile.0[..width].iter().enumerate() {
        clear[c + k] = valley.fill[usize::from(free)];
        covered[c + k] = valley.fill[usize::from(free.saturating_sub(item.h))];
    }
    let span = (width + k).next_multiple_of(16);
    let (mut first, mut second) = ([0u8; LENGTH], [0u8; LENGTH]);
    retain(positions, |x| {
        let mut f = clear;
        f[x + k..][..w].copy_from_slice(&covered[x + k..][..w]);
        let (mut pairs, mut next) = (&mut first, &mut second);
        combine(&mut pairs[..span], &f, k, u8::saturating_add);
        let mut window = 1;
        while window < k {
            let step = window.min(k - window);
            combine(&mut next[..span], pairs, step, u8::min);
            (pairs, next) = (next, pairs);
            window += step;
        }
        let room: u16 =
            f[k..][..width].iter().zip(&*pairs).map(|(&f, &pair)| u16::from(f.min(pair))).sum();
        u32::from(room) >= valley.area
    })
}

/// Sets `out[i]` from `input[i]` and `input[i + offset]`.
fn combine(out: &mut [u8], input: &[u8; LENGTH], offset: usize, join: impl Fn(u8, u8) -> u8) {
    for ((out, &a), &b) in out.iter_mut().zip(input).zip(&input[offset..]) {
        *out = join(a, b);
    }
}
