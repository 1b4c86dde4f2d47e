//! Reads a checkpoint, and refuses one that is damaged.

use super::line::Line;
use super::packing::Draft;
use super::write::fingerprint;
use super::{CHECKSUM, MAGIC, SEARCH, VERSION};
use crate::base::memory::in_pieces;
use crate::checkpoint::words::{Words, hash};
use crate::checkpoint::{Checkpoint, Position, refusal};
use crate::model::{
    Attribute, Error, ErrorKind, Hint, LifetimeGap, Link, LinkKind, MAX_PRECEDENCES, Minimize,
    Number, Problem, Rect, Resource, Setting, Sheet,
};
use crate::verify::verify_while;

struct Reader {
    checkpoint: Checkpoint,
    fingerprint: String,
    packings: Vec<Draft>,
}

pub(in crate::checkpoint) fn read(bytes: &[u8]) -> Result<Checkpoint, Error> {
    let damaged = |how: &str| refusal(format!("the checkpoint is damaged: {how}"));
    check_version(bytes)?;
    Error::unless_room(bytes.len(), "the checkpoint")?;
    let text = str::from_utf8(bytes).unwrap_or_default();
    check_memory(text)?;
    let body = checked_body(text).ok_or_else(|| damaged("its checksum is missing or wrong"))?;
    let checkpoint = Checkpoint::new(&Problem::new());
    let mut reader = Reader { checkpoint, fingerprint: String::new(), packings: Vec::new() };
    let mut previous = "";
    for (index, text) in body.lines().enumerate().skip(1) {
        let (mut line, problem) = (Line(text.split(' ')), &mut reader.checkpoint.problem);
        // Copies share their name and their constraints, as they did when they were saved.
        let is_valid = match problem.rects().last() {
            Some(last) if text == previous && text.starts_with("rect ") => {
                problem.add(last.clone()).is_ok()
            }
            _ => reader.take(&mut line).is_some() && line.0.next().is_none(),
        };
        if !is_valid {
            return Err(damaged(&format!("line {} is not valid", index + 1)));
        }
        previous = text;
    }
    let Reader { mut checkpoint, fingerprint: stated, packings } = reader;
    if stated != fingerprint(&checkpoint.problem) {
        return Err(damaged("its fingerprint is not that of its problem"));
    }
    for draft in packings {
        let solution = draft.solution(&checkpoint.problem);
        let valid = solution
            .and_then(|one| verify_while(&checkpoint.problem, &one, &mut || true).map(|_| one));
        checkpoint.proved.solutions.push(valid.map_err(|fault| match fault.kind() {
            ErrorKind::OutOfMemory => fault,
            _ => damaged(&fault.to_string()),
        })?);
    }
    Ok(checkpoint)
}

fn check_version(bytes: &[u8]) -> Result<(), Error> {
    let version = bytes.strip_prefix(MAGIC.as_bytes()).and_then(|rest| {
        let digits = rest.split(|byte| !byte.is_ascii_digit()).next()?;
        str::from_utf8(digits).ok()?.parse::<u32>().ok()
    });
    match version {
        Some(1..=VERSION) => Ok(()),
        Some(version) => Err(refusal(format!(
            "the checkpoint has format version {version}, and this release reads up to version {VERSION}"
        ))),
        None => Err(refusal("this is not a snugpack checkpoint")),
    }
}

/// Asks the system for an upper bound on what the lines take once they are read. What is proved counts
/// several times over, since a solve or a merge copies it.
fn check_memory(text: &str) -> Result<(), Error> {
    let count = |line: &str, mark| line.bytes().filter(|&byte| byte == mark).count();
    let (mut lists, mut pieces, mut granted, mut precedences, mut previous) = (0, 0, 0, 0, "");
    for line in text.lines() {
        // Each list may have twice the room that it uses.
        lists += match line.split_once(' ').map_or(line, |(kind, _)| kind) {
            "rect" if line == previous => 2 * size_of::<Rect>(),
            "rect" | "block" | "resource" | "pool" | "budget" | "machine" => {
                let names = usize::from(line.contains(" name="));
                let values = count(line, b'=') - names;
                pieces += choice_bytes(line);
                pieces += 3 * size_of::<LifetimeGap>() * line.matches(" gap=").count();
                pieces += 32 * names + if values > 0 { Rect::constraint_bytes(values) } else { 0 };
                2 * size_of::<Rect>() + 3 * line.len()
            }
            "share" => 32,
            "after" => {
                precedences += 1;
                32
            }
            "link" => 2 * size_of::<Link>(),
            "at" | "in" | "uses" | "chose" | "cut" | "offcut" => 240,
            "search" => 128 * count(line, b' '),
            _ => 1024 + line.len(),
        };
        previous = line;
        if precedences > MAX_PRECEDENCES {
            return Err(refusal(format!("the checkpoint has over {MAX_PRECEDENCES} precedences")));
        }
        // A file that is far too large is refused long before its end.
        if lists + pieces > 2 * granted {
            granted = lists + pieces;
            Error::unless_room(granted, "the checkpoint")?;
        }
    }
    Error::unless_room(lists + in_pieces(pieces), "the checkpoint")
}

/// An upper bound on what the modes, machines and pools of one line take.
fn choice_bytes(line: &str) -> usize {
    let each_mode = 2 * size_of::<Rect>() + Rect::constraint_bytes(0) + 256;
    let marks = [" or ", " machines=", " pools=", " mode_name="];
    let lists: usize = marks.iter().map(|mark| line.matches(mark).count()).sum();
    if lists == 0 { 0 } else { lists * each_mode + 32 * line.matches(',').count() }
}

/// All but the last line, if that holds its checksum.
fn checked_body(text: &str) -> Option<&str> {
    let (body, last) = text.split_at_checked(text.len().checked_sub(CHECKSUM.len() + 17)?)?;
    (last == format!("{CHECKSUM}{:016x}\n", hash(body.bytes()))).then_some(body)
}

impl Reader {
    /// Takes in one line. `None` if it is not valid.
    fn take(&mut self, line: &mut Line) -> Option<()> {
        let Checkpoint { problem, proved, unit, position } = &mut self.checkpoint;
        match line.0.next()? {
            "fingerprint" => self.fingerprint = line.value()?,
            "unit" => *unit = Some(line.value()?),
            "sheet" => {
                let sheet = Sheet::new(line.value::<Number>()?, line.value::<Number>()?);
                problem
                    .add_sheet(
                        sheet.with_count(line.value_or_dash()?).with_cost(line.value_or_dash()?),
                    )
                    .ok()?;
            }
            "rect" => drop(problem.add(rect(line, false)?).ok()?),
            "block" => drop(problem.add_block(rect(line, true)?).ok()?),
            "resource" => drop(problem.add_resource(resource(line)?).ok()?),
            "pool" => drop(problem.add_pool(resource(line)?).ok()?),
            "budget" => drop(problem.add_budget(resource(line)?).ok()?),
            "machine" => {
                problem.add_machine(unescape(line.0.next()?.strip_prefix("name=")?)?).ok()?;
            }
            "link" => {
                let link =
                    Link::new(line.value()?, line.value()?, LinkKind::named(line.0.next()?).ok()?);
                problem
                    .add_link(
                        link.with_min(line.value::<Number>()?).with_max(line.value_or_dash()?),
                    )
                    .ok()?
            }
            "minimize" => problem.set_minimize(Minimize::named(line.0.next()?).ok()?),
            "after" => problem.add_after(line.value()?, line.value()?).ok()?,
            "share" => problem.add_shared_offset(line.value()?, line.value()?).ok()?,
            "work" => (proved.nodes, proved.boxes_tested) = (line.value()?, line.value()?),
            "bound" => proved.lower_bound = Some(line.value()?),
            "upper-bound" => proved.upper_bound = Some(line.value()?),
            "refuted" => proved.refuted.push([line.value_or_dash()?, line.value_or_dash()?]),
            "packing" => self.packings.push(Draft::new(line)?),
            kind @ ("uses" | "at" | "in" | "chose" | "cut" | "offcut") => {
                self.packings.last_mut()?.take(kind, line)?
            }
            "search" if line.0.next()? == SEARCH => *position = Some(own_position(line)?),
            "search" => line.0.by_ref().for_each(drop),
            name => {
                let setting = Setting::named(name).ok()?;
                let value = if setting.is_switch() { 1.into() } else { line.value()? };
                setting.set(problem, Some(value)).ok()?
            }
        }
        Some(())
    }
}

/// A rectangle or a block, with its further modes.
fn rect(line: &mut Line, is_block: bool) -> Option<Rect> {
    let mut rect = mode(line, is_block)?;
    while line.0.clone().next().is_some() {
        rect = rect.with_mode(mode(line, true)?);
    }
    Some(rect)
}

/// The words up to the next `or`. A block or a further mode `may_be_empty` after a later edit.
fn mode(line: &mut Line, may_be_empty: bool) -> Option<Rect> {
    let (width, height): (Number, Number) = (line.value()?, line.value()?);
    let is_job = may_be_empty || width.min(height) == Number::ZERO;
    let plain = if is_job { Rect::job(width, height) } else { Rect::new(width, height) };
    let (mut rect, mut gaps) = (plain, Vec::new());
    for word in line.0.by_ref().take_while(|&word| word != "or") {
        match word.strip_prefix("gap=") {
            Some(numbers) => gaps.push(gap(numbers)?),
            None => rect = with_word(rect, word)?,
        }
    }
    Some(rect.with_gaps(gaps))
}

fn gap(numbers: &str) -> Option<LifetimeGap> {
    let numbers = numbers.splitn(4, ',').map(|number| number.parse::<Number>().ok());
    match numbers.collect::<Option<Vec<_>>>()?[..] {
        [start, end] => Some(LifetimeGap::new(start, end)),
        [start, end, low, high] => Some(LifetimeGap::new(start, end).with_kept(low, high)),
        _ => None,
    }
}

fn with_word(rect: Rect, word: &str) -> Option<Rect> {
    let (key, value) = word.split_once('=').unwrap_or((word, ""));
    let mut list = Line(value.split(','));
    let indices = || value.split(',').map(|index| index.parse().ok()).collect::<Option<Vec<_>>>();
    Some(match key {
        "rotate" => rect.with_rotation(true),
        "drain" => rect.with_drain(true),
        "name" => rect.with_name(unescape(value)?),
        "mode_name" => rect.with_mode_name(unescape(value)?),
        "machines" => rect.with_machines(indices()?),
        "pools" => rect.with_pools(indices()?),
        "amount" => rect.with_amount(list.value()?, list.value::<Number>()?),
        "hint" => {
            let hint = Hint::new(list.value()?, list.value_or_dash()?, list.value()?);
            rect.with_hint(hint.with_choice(
                list.value_or_dash()?,
                list.value_or_dash()?,
                list.value_or_dash()?,
            ))
        }
        _ => match key.parse() {
            Ok(resource) => rect.with_demand(resource, value.parse::<Number>().ok()?),
            Err(_) => Attribute::named(key).ok()?.with(rect, Some(value.parse().ok()?)),
        },
    })
}

fn resource(line: &mut Line) -> Option<Resource> {
    let resource = line.value_or_dash::<Number>()?.map_or(Resource::unlimited(), Resource::new);
    let Some(word) = line.0.next() else { return Some(resource) };
    Some(resource.with_name(unescape(word.strip_prefix("name=")?)?))
}

fn unescape(name: &str) -> Option<String> {
    let mut runs = name.split('%');
    let mut bytes = runs.next()?.as_bytes().to_vec();
    for run in runs {
        let (code, rest) = run.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(code, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}

fn own_position(line: &mut Line) -> Option<Position> {
    let words = line.0.by_ref().map(|word| u64::from_str_radix(word, 16).ok());
    let words = words.collect::<Option<Vec<_>>>()?;
    let mut rest = words.iter();
    Position::get(&mut rest).filter(|_| rest.next().is_none())
}
