//! Reads the values of options.

use crate::clock::{self, Time};
use crate::exact::Exact;
use crate::formats::input::{means_any, mixed_fraction, split_cell, split_size};
use crate::settings::{BudgetColumn, Pool, ResourceColumn};
use crate::stock::Stock;
use snugpack::Number;
use std::time::Duration;

/// A name and a number, as in `memory=64`. `form` says what is due.
fn named_amount(text: &str, form: &str) -> Result<(String, Exact), String> {
    let (name, amount) = text.rsplit_once('=').ok_or_else(|| format!("it must be {form}"))?;
    let amount = amount.trim().parse::<Number>().map_err(|error| error.to_string())?;
    if amount < Number::ZERO {
        return Err("the amount must not be negative".into());
    }
    Ok((name.into(), Exact(amount)))
}

pub fn resource(text: &str) -> Result<ResourceColumn, String> {
    let (column, capacity) = named_amount(text, "a column and its capacity, such as memory=64")?;
    Ok(ResourceColumn { column, capacity })
}

pub fn budget(text: &str) -> Result<BudgetColumn, String> {
    let (column, total) = named_amount(text, "a column and its total, such as energy=500")?;
    Ok(BudgetColumn { column, total })
}

/// The capacity may be `any`, or a size such as `512K`.
pub fn pool(text: &str) -> Result<Pool, String> {
    let (name, amount) = text.rsplit_once('=').map_or((text, ""), |(name, it)| (name, it.trim()));
    let size = memory_size(amount);
    let capacity = match size {
        Some(size) => Some(Exact(size.into())),
        None if means_any(amount) => None,
        None => {
            let named = named_amount(text, "a name and a capacity, such as north=12");
            Some(named.map_err(|why| why + size_advice(amount))?.1)
        }
    };
    let name = Some(name.trim()).filter(|name| !name.is_empty()).ok_or("the pool needs a name")?;
    Ok(Pool { name: name.into(), capacity, is_in_bytes: size.is_some() })
}

/// A value, with the unit that was written after it, as in `3.2mm`.
#[derive(Clone, Copy)]
pub struct Measured<T> {
    pub value: T,
    pub unit: Option<&'static str>,
}

/// A number that may be a mixed fraction, and may have a unit.
fn length(text: &str) -> Result<Measured<Number>, String> {
    let (digits, unit) = split_cell(text.trim());
    if unit == Some("pcs") {
        return Err("its unit is that of a count".into());
    }
    let value = mixed_fraction(digits).map_or_else(|| digits.parse::<Number>(), Ok);
    Ok(Measured { value: value.map_err(|error| error.to_string())?, unit })
}

/// A length, a duration such as `01:30:00`, or a date.
pub fn time(text: &str) -> Result<Measured<Time>, String> {
    if clock::is_clock(text) {
        return Ok(Measured {
            value: clock::parse(text).map_err(|failure| failure.0)?,
            unit: None,
        });
    }
    length(text).map(|Measured { value, unit }| Measured { value: Time::Plain(value), unit })
}

pub fn positive_time(text: &str) -> Result<Measured<Time>, String> {
    match time(text)? {
        Measured { value: Time::Plain(value), .. } if value <= Number::ZERO => {
            Err("it must be positive".into())
        }
        time => Ok(time),
    }
}

/// Two sides, as in `2440x1220` or `96in x 48in`. `form` says what is due.
fn sides(text: &str, form: &str, may_be_zero: bool) -> Result<Measured<[Number; 2]>, String> {
    let sides = split_size(text).or_else(|| text.split_once(['x', 'X', '×']).map(Into::into));
    let [width, height] = sides.ok_or_else(|| format!("it must be {form}"))?;
    let side = |name: &str, text: &str| match length(text) {
        Ok(side) if side.value > Number::ZERO => Ok(side),
        Ok(side) if may_be_zero && side.value == Number::ZERO => Ok(side),
        Ok(_) if may_be_zero => Err(format!("its {name}: it must not be negative")),
        Ok(_) => Err(format!("its {name}: it must be positive")),
        Err(why) => Err(format!("its {name}: {why}")),
    };
    let (width, height) = (side("width", width)?, side("height", height)?);
    if let Some((one, other)) = width.unit.zip(height.unit).filter(|(one, other)| one != other) {
        return Err(format!("it has {one} and {other}; mixed units are not converted"));
    }
    Ok(Measured { value: [width.value, height.value], unit: width.unit.or(height.unit) })
}

pub fn least_size(text: &str) -> Result<Measured<[Number; 2]>, String> {
    sides(text, "a size such as 300x100", true)
}

/// The count may be `any` or empty, for no limit.
pub fn sheet(text: &str) -> Result<Measured<Stock>, String> {
    let mut fields = text.splitn(3, ':').map(str::trim);
    let form = "a size such as 2440x1220, then perhaps :COUNT and :COST";
    let Measured { value, unit } = sides(fields.next().unwrap_or_default(), form, false)?;
    let count =
        fields.next().filter(|count| !count.is_empty() && !count.eq_ignore_ascii_case("any"));
    let count = count
        .map(str::parse)
        .transpose()
        .map_err(|_| "its count must be a whole number, or any")?;
    let cost = fields
        .next()
        .map(|cost| cost.parse().map(Exact))
        .transpose()
        .map_err(|why| format!("its cost: {why}"))?;
    let [width, height] = value.map(Exact);
    let value = Stock { id: None, width, height, count, cost, material: None, thickness: None };
    Ok(Measured { value, unit })
}

pub fn positive(text: &str) -> Result<Number, String> {
    let number = text.parse::<Number>().map_err(|error| error.to_string())?;
    if number > Number::ZERO { Ok(number) } else { Err("it must be positive".into()) }
}

/// K, M and G are powers of 1024, with or without a B or iB.
pub fn bytes(text: &str) -> Result<usize, &'static str> {
    // The library takes neither `+2G` nor `.5G`.
    let text = text.trim().trim_start_matches('+');
    let text = format!("{}{text}", if text.starts_with('.') { "0" } else { "" });
    let size = parse_size::Config::new().with_binary().parse_size(text);
    Ok(size.map_err(|_| "it must be a size, such as 500M or 2G")?.try_into().unwrap_or(usize::MAX))
}

/// A size in memory that is written as `0x4000`, or as a whole number with B, K, M or G.
pub fn memory_size(text: &str) -> Option<u64> {
    if let Some(digits) = text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        return u64::from_str_radix(digits, 16).ok();
    }
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start();
    let size = || parse_size::Config::new().with_binary().parse_size(text).ok();
    unit.starts_with(['B', 'K', 'M', 'G', 'k', 'm', 'g']).then(size)?
}

/// What to add to the error for `text`, if it seems meant as such a size.
pub fn size_advice(text: &str) -> &'static str {
    match text.starts_with(char::is_numeric) && text.contains(char::is_alphabetic) {
        true => {
            "; a size is a whole number with B, K, M or G, such as 1536K, or is written as 0x4000"
        }
        false => "",
    }
}

pub fn capacity(text: &str) -> Result<Number, String> {
    match memory_size(text) {
        Some(size) => positive(&size.to_string()),
        None => positive(text).map_err(|why| why + size_advice(text)),
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
    let seconds = seconds.ok_or("it must be a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::from_secs_f64(seconds.abs().min(u32::MAX.into())))
}
