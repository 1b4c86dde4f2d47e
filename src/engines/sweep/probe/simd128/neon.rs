//! The primitives in NEON.

use crate::engines::sweep::probe::lanes::Word;
use crate::engines::sweep::probe::register::{Primitives, intrinsics};
use std::arch::aarch64::*;

#[derive(Clone, Copy)]
pub(crate) struct Simd128(uint8x16_t);

impl Simd128 {
    /// A bit for each 16 bits of a mask, and how many of those are set. One sum gives both.
    #[inline(always)]
    pub(super) fn mask_bits(self) -> (u8, usize) {
        const WEIGHTS: [u16; 8] = [0x101, 0x102, 0x104, 0x108, 0x110, 0x120, 0x140, 0x180];
        // SAFETY: `self` proves the features, and the load is of the whole array.
        let sum = unsafe {
            vaddvq_u16(vandq_u16(vreinterpretq_u16_u8(self.0), vld1q_u16(WEIGHTS.as_ptr())))
        };
        (sum as u8, usize::from(sum >> 8))
    }

    // A negative amount shifts to the right.
    intrinsics! { shift<W>: vshlq_u16, vshlq_u32; }
}

#[inline]
#[target_feature(enable = "neon")]
fn mul_high(a: uint16x8_t, b: uint16x8_t) -> uint16x8_t {
    let (low, high) = (vmull_u16(vget_low_u16(a), vget_low_u16(b)), vmull_high_u16(a, b));
    vuzp2q_u16(vreinterpretq_u16_u32(low), vreinterpretq_u16_u32(high))
}

impl Primitives for Simd128 {
    intrinsics! {
        add<W>: vaddq_s16, vaddq_s32;
        sub<W>: vsubq_s16, vsubq_s32;
        mul<W>: vmulq_s16, vmulq_s32;
        min<W>: vminq_s16, vminq_s32;
        max<W>: vmaxq_s16, vmaxq_s32;
        greater<W>: vcgtq_s16, vcgtq_s32;
        equals<W>: vceqq_s16, vceqq_s32;
        mul_high: mul_high;
        and: vandq_u8;
        or: vorrq_u8;
        xor: veorq_u8;
        sub_bytes: vqsubq_u8;
        min_bytes: vminq_u8;
    }

    #[inline(always)]
    fn splat<W: Word>(self, value: i64) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe {
            if W::IS_NARROW {
                vreinterpretq_u8_s16(vdupq_n_s16(value as _))
            } else {
                vreinterpretq_u8_s32(vdupq_n_s32(value as _))
            }
        })
    }

    #[inline(always)]
    fn shift_left<W: Word>(self, by: i64) -> Self {
        self.shift::<W>(self.splat::<W>(by))
    }

    #[inline(always)]
    fn shift_right<W: Word>(self, by: i64) -> Self {
        self.shift::<W>(self.splat::<W>(-by))
    }

    #[inline(always)]
    fn replace(self, mask: Self, other: Self) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe { vbslq_u8(mask.0, other.0, self.0) })
    }

    #[inline(always)]
    fn to_floats(self) -> Self {
        // SAFETY: `self` proves the features.
        Self(unsafe { vreinterpretq_u8_f32(vcvtq_f32_s32(vreinterpretq_s32_u8(self.0))) })
    }

    #[inline(always)]
    fn signs(self) -> u16 {
        // SAFETY: `self` proves the features.
        0x8000 & unsafe { vmaxvq_u16(vreinterpretq_u16_u8(self.0)) }
    }

    #[inline(always)]
    fn pick(self, bytes: &[u8]) -> Self {
        // SAFETY: `self` proves the features, and the load is from within `bytes`.
        Self(unsafe { vqtbl1q_u8(vld1q_u8(bytes[..16].as_ptr()), self.0) })
    }

    /// One instruction reaches all the entries. The higher bytes of a word are made to miss them.
    #[inline(always)]
    fn look_up_byte<W: Word>(self, plane: &[u8; 64], entries: usize) -> Self {
        let (index, plane) = (self.or(self.splat::<W>(!0xff)).0, plane.as_ptr());
        // SAFETY: `self` proves the features, and each load is from within `plane`.
        Self(unsafe {
            match entries {
                ..=32 => vqtbl2q_u8(vld1q_u8_x2(plane), index),
                33..=48 => vqtbl3q_u8(vld1q_u8_x3(plane), index),
                _ => vqtbl4q_u8(vld1q_u8_x4(plane), index),
            }
        })
    }
}
