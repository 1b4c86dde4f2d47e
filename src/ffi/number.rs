//! Exact numbers, on their way in and out.

use super::error::snugpack_error::{self, *};
use super::error::{CallResult, Failure};
use super::guard::{answer, catch_code};
use super::pointers::borrow_text;
use crate::Number;
use libc::{c_char, size_t};
use std::mem::MaybeUninit;

/// A buffer of this size holds the text of any `snugpack_number`.
pub const SNUGPACK_NUMBER_TEXT_SIZE: size_t = 192;

/// A count with no limit.
pub const SNUGPACK_ANY: i64 = -1;

/// No mode, machine, pool or sheet, in place of its index.
pub const SNUGPACK_NONE: i64 = -1;

/// An exact input. 12.5 is `{125, 10}`: it need not be in lowest terms.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct snugpack_fraction {
    pub numerator: i64,
    pub denominator: i64,
}

/// An exact result, such as an area: a fraction in lowest terms, never negative. Each term has
/// 128 bits, and is `high * 2^64 + low`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct snugpack_number {
    pub numerator_high: u64,
    pub numerator_low: u64,
    pub denominator_high: u64,
    pub denominator_low: u64,
    /// A nearby double, for display.
    pub approximate: f64,
}

impl snugpack_fraction {
    /// `what` names the value in the detail message.
    pub(super) fn to_number(self, what: impl FnOnce() -> String) -> CallResult<Number> {
        Number::fraction(self.numerator.into(), self.denominator.into())
            .map_err(|error| Failure::invalid(format!("{}: {error}", what())))
    }

    /// As [`Self::to_number`], where the value `none` stands for none.
    pub(super) fn to_optional(
        self,
        none: i64,
        what: impl FnOnce() -> String,
    ) -> CallResult<Option<Number>> {
        Ok(Some(self.to_number(what)?).filter(|&value| value != Number::from(none)))
    }
}

impl From<i64> for snugpack_fraction {
    fn from(numerator: i64) -> Self {
        Self { numerator, denominator: 1 }
    }
}

impl TryFrom<Option<Number>> for snugpack_fraction {
    type Error = Failure;

    fn try_from(number: Option<Number>) -> CallResult<Self> {
        let number = number.ok_or(SNUGPACK_ERROR_NO_VALUE)?;
        let narrow = |term: i128| i64::try_from(term).map_err(|_| SNUGPACK_ERROR_TOO_LARGE);
        Ok(Self {
            numerator: narrow(number.numerator())?,
            denominator: narrow(number.denominator())?,
        })
    }
}

/// A count, or `None` for `SNUGPACK_ANY`.
pub(super) fn to_count(count: i64) -> CallResult<Option<usize>> {
    if count < SNUGPACK_ANY {
        return Err(Failure::invalid(format!("the count is {count}, but must not be negative")));
    }
    Ok((count != SNUGPACK_ANY).then(|| usize::try_from(count).unwrap_or(usize::MAX)))
}

/// An index, or `None` for `SNUGPACK_NONE`.
pub(super) fn to_index(index: i64) -> CallResult<Option<usize>> {
    let bad = |_| Failure::new(SNUGPACK_ERROR_BAD_INDEX, format!("{index} is not an index"));
    (index != SNUGPACK_NONE).then(|| index.try_into().map_err(bad)).transpose()
}

pub(super) fn from_index(index: Option<usize>) -> i64 {
    index.map_or(SNUGPACK_NONE, |index| index as i64)
}

/// Hands a number that may be absent to the caller.
pub(super) fn write_number(
    number: Result<Option<Number>, snugpack_error>,
    out: Option<&mut MaybeUninit<snugpack_number>>,
) -> snugpack_error {
    answer(out, || {
        let number = number?.ok_or(SNUGPACK_ERROR_NO_VALUE)?;
        Ok(snugpack_number {
            numerator_high: (number.numerator() >> 64) as u64,
            numerator_low: number.numerator() as u64,
            denominator_high: (number.denominator() >> 64) as u64,
            denominator_low: number.denominator() as u64,
            approximate: number.to_f64(),
        })
    })
}

/// Reads an integer, a decimal or a fraction exactly: "12", "12.5", "1.25e3" or "107/60".
/// The locale plays no part.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_fraction_parse(
    text: *const c_char,
    out: Option<&mut MaybeUninit<snugpack_fraction>>,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    answer(out, || Some(unsafe { borrow_text(text, "text") }?.parse::<Number>()?).try_into())
}

/// Writes `number` exactly, as a terminated string: a decimal if it has a finite decimal form, and
/// otherwise a fraction such as "107/60". A buffer that is too small is an invalid value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_number_format(
    number: Option<&snugpack_number>,
    buffer: *mut c_char,
    size: size_t,
) -> snugpack_error {
    catch_code(|| {
        let number = number.filter(|_| !buffer.is_null()).ok_or(SNUGPACK_ERROR_NULL)?;
        let join = |high: u64, low: u64| {
            i128::try_from(u128::from(high) << 64 | u128::from(low))
                .map_err(|_| SNUGPACK_ERROR_TOO_LARGE)
        };
        let exact = Number::fraction(
            join(number.numerator_high, number.numerator_low)?,
            join(number.denominator_high, number.denominator_low)?,
        )?;
        let text = format!("{exact}\0");
        debug_assert!(text.len() <= SNUGPACK_NUMBER_TEXT_SIZE);
        if text.len() > size {
            return Err(SNUGPACK_ERROR_INVALID_VALUE.into());
        }
        // SAFETY: by the pointer rule `buffer` has `size` bytes, which is enough.
        unsafe { buffer.copy_from_nonoverlapping(text.as_ptr().cast(), text.len()) };
        Ok(())
    })
}
