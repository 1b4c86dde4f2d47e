//! Each operation on lanes against plain integers. A fault that only keeps dead nodes changes no
//! verdict, so the tests of the sweep may not see it.

use super::lanes::{Lanes, Prefixes, Table, Word};
use super::prober::InstructionSet;
use crate::base::kernel;
use crate::engines::sweep::comb::Rooms;
use crate::tests::random::cases;
use fastrand::Rng;

/// The words of the `chosen` lanes.
fn words<L: Lanes>(lanes: L, chosen: L::Mask) -> Vec<i64> {
    let ((packer, count), mut words) = (L::packer(chosen), [L::Word::wrap(0); 64]);
    // SAFETY: no vector has more lanes than that.
    unsafe { lanes.store(words.as_mut_ptr(), packer) };
    words[..count].iter().map(|&word| word.into()).collect()
}

/// # Safety
/// The CPU must have the features of `L`.
unsafe fn check<L: Lanes>(seed: u64) {
    let (rng, bits) = (&mut Rng::with_seed(seed), L::Word::BITS as i64);
    let (entries, by) = (rng.choice([32, 48, 64]).unwrap(), rng.i64(0..bits - 1));
    let mut draw = |least: i64, most: i64| {
        let values: [i64; 64] = std::array::from_fn(|_| rng.i64(least..=most));
        // SAFETY: the caller vouches for the features, and no vector has more lanes.
        (unsafe { L::load(values.map(L::Word::wrap).as_ptr()) }, values)
    };
    let (least, most) = (-1 - (L::Word::MAX >> by), L::Word::MAX >> by);
    let ((a, x), (b, y), (size, sizes)) = (draw(least, most), draw(least, most), draw(0, most));
    let ((shift, shifts), (index, indices)) = (draw(0, bits - 1), draw(0, entries as i64 - 1));
    let same = |name: &str, found: L, expected: &dyn Fn(usize) -> i64| {
        let expected = (0..L::COUNT).map(|lane| L::Word::wrap(expected(lane)).into());
        let (found, lanes) = (words(found, a.equals(a)), std::any::type_name::<L>());
        assert_eq!(found, Vec::<i64>::from_iter(expected), "seed {seed}: {name} in {lanes}");
    };
    same("add", a.add(b), &|i| x[i] + y[i]);
    same("sub", a.sub(b), &|i| x[i] - y[i]);
    same("mul", a.mul(b), &|i| x[i] * y[i]);
    same("min", a.min(b), &|i| x[i].min(y[i]));
    same("max", a.max(b), &|i| x[i].max(y[i]));
    same("and", a.and(b), &|i| x[i] & y[i]);
    same("or", a.or(b), &|i| x[i] | y[i]);
    same("without", a.without(b), &|i| x[i] & !y[i]);
    same("shift_left", a.shift_left(by), &|i| x[i] << by);
    same("shift_right", size.shift_right(by), &|i| sizes[i] >> by);
    same("shift_each_right", size.shift_each_right(shift), &|i| sizes[i] >> shifts[i]);
    same("replace", a.replace(!a.equals(b), size), &|i| if x[i] == y[i] { x[i] } else { sizes[i] });
    let odd = a.or(a.splat(1));
    same("trailing_zeros", odd.shift_left(by + 1).trailing_zeros(), &|_| by + 1);
    if L::Word::IS_NARROW {
        let product = a.splat((1 << by) - 1).mul_shifted(size.shift_left(by), by);
        same("mul_shifted", product, &|i| ((1 << by) - 1) * sizes[i]);
    }
    for values in [x, sizes] {
        let found = index.look_up(&Table::new(|entry| values[entry]), entries);
        same("look_up", found, &|i| values[indices[i] as usize]);
    }
    let sets = index.look_up_prefix(&Prefixes::<_, 2>::new(|entry| 64 - entry), entries);
    for (word, found) in (0..).zip(sets) {
        same("look_up_prefix", found, &|i| (u64::MAX >> indices[i] >> (word * bits)) as i64);
    }
    let lower = (0..L::COUNT).filter(|&i| x[i] < y[i]).map(|i| x[i]);
    assert_eq!(words(a, a.less(b)), Vec::from_iter(lower), "seed {seed}");

    let rooms: [i16; 32] = std::array::from_fn(|_| rng.i16(-700..));
    // SAFETY: rooms are just these numbers.
    let rooms = unsafe { std::mem::transmute::<[i16; 32], Rooms>(rooms) };
    assert_eq!(a.shortage(&rooms) == 0, rooms.suffice(), "seed {seed}");
}

fn check_kernel<F: InstructionSet>(name: &str) {
    if kernel::available().any(|kernel| kernel.name() == name) {
        for seed in 0..cases(500) {
            // SAFETY: the kernel is available.
            unsafe { (check::<F::Narrow>(seed), check::<F::Wide>(seed)) };
        }
    }
}

#[test]
fn lanes_agree_with_plain_integers() {
    #[cfg(target_arch = "x86_64")]
    check_kernel::<super::avx512::Avx512>("avx512");
    #[cfg(target_arch = "x86_64")]
    check_kernel::<super::avx2::Avx2>("avx2");
    #[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
    check_kernel::<super::simd128::Simd128>("simd128");
}
