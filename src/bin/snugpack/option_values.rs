//! Reads the values of options.

use crate::exact::Exact;
use crate::settings::{ResourceColumn, Stock};
use snugpack::Number;
use std::time::Duration;

pub fn resource(text: &str) -> Result<ResourceColumn, String> {
    let (column, capacity) =
        text.rsplit_once('=').ok_or("it must be a column and its capacity, such as memory=64")?;
    let capacity = capacity.trim().parse::<Number>().map_err(|error| error.to_string())?;
    if capacity < Number::ZERO {
        return Err("the capacity must not be negative".into());
    }
    Ok(ResourceColumn { column: column.into(), capacity: Exact(capacity) })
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
