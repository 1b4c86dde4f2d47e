//! Reads the values of options.

use crate::clock::{self, Time};
use crate::exact::Exact;
use crate::settings::{BudgetColumn, Pool, ResourceColumn, Stock};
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

pub fn pool(text: &str) -> Result<Pool, String> {
    let (name, capacity) = named_amount(text, "a name and a capacity, such as north=12")?;
    let name = Some(name.trim()).filter(|name| !name.is_empty()).ok_or("the pool needs a name")?;
    Ok(Pool { name: name.into(), capacity })
}

/// A number, a duration such as `01:30:00`, or a date.
pub fn time(text: &str) -> Result<Time, String> {
    if clock::is_clock(text) {
        return clock::parse(text).map_err(|failure| failure.0);
    }
    text.parse().map(Time::Plain).map_err(|error| error.to_string())
}

pub fn positive_time(text: &str) -> Result<Time, String> {
    if clock::is_clock(text) { time(text) } else { positive(text).map(Time::Plain) }
}

/// The count may be `any` or empty, for no limit.
pub fn sheet(text: &str) -> Result<Stock, String> {
    let mut fields = text.splitn(3, ':').map(str::trim);
    let sides = fields.next().and_then(|size| size.split_once(['x', 'X', '×']));
    let (width, height) =
        sides.ok_or("it must be a size such as 2440x1220, then perhaps :COUNT and :COST")?;
    let side = |name: &str, text: &str| {
        positive(text.trim()).map(Exact).map_err(|why| format!("its {name}: {why}"))
    };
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
    Ok(Stock { width: side("width", width)?, height: side("height", height)?, count, cost })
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

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds >= 0.0);
    let seconds = seconds.ok_or("it must be a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::from_secs_f64(seconds.abs().min(u32::MAX.into())))
}
