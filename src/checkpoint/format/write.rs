//! Writes a checkpoint.

use super::{CHECKSUM, MAGIC, SEARCH, VERSION, version};
use crate::checkpoint::words::{Words, extend_hash, hash};
use crate::checkpoint::{Checkpoint, Proved};
use crate::model::{
    Choice, Cut, Hint, Link, Minimize, Number, Offcut, Problem, Rect, Setting, Solution,
};
use std::fmt::{self, Display, Write};
use std::io;

/// A writer that hashes what it passes on, and keeps the first error for the end.
struct Hashing<'a> {
    out: &'a mut dyn io::Write,
    hash: u64,
    result: io::Result<()>,
}

impl<'a> Hashing<'a> {
    fn new(out: &'a mut dyn io::Write) -> Self {
        Self { out, hash: hash([]), result: Ok(()) }
    }
}

impl Write for Hashing<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.result.is_ok() {
            self.hash = extend_hash(self.hash, text.bytes());
            self.result = self.out.write_all(text.as_bytes());
        }
        Ok(())
    }
}

/// Writes to a [`Hashing`], unless that has failed.
macro_rules! put {
    ($out:expr, $($text:tt)*) => {
        if $out.result.is_ok() {
            let _ = write!($out, $($text)*);
        }
    };
}

/// A value, or a dash for none.
struct OrDash<T>(Option<T>);

impl<T: Display> Display for OrDash<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(value) => value.fmt(f),
            None => f.write_char('-'),
        }
    }
}

pub(in crate::checkpoint) fn write(
    checkpoint: &Checkpoint,
    out: &mut dyn io::Write,
) -> io::Result<()> {
    let version = version(&checkpoint.problem);
    let mut out = Hashing::new(out);
    put!(out, "{MAGIC}{version}\nfingerprint {}\n", fingerprint(&checkpoint.problem));
    if let Some(number) = checkpoint.unit {
        put!(out, "unit {number}\n");
    }
    problem(&mut out, &checkpoint.problem, true);
    proved(&mut out, &checkpoint.proved, &checkpoint.problem, version);
    if let Some(position) = &checkpoint.position {
        let mut words = Vec::new();
        position.put(&mut words);
        put!(out, "search {SEARCH}");
        words.iter().for_each(|word| put!(out, " {word:x}"));
        put!(out, "\n");
    }
    let checksum = out.hash;
    put!(out, "{CHECKSUM}{checksum:016x}\n");
    out.result
}

/// The hash of a problem's lines, without its names.
pub(super) fn fingerprint(of: &Problem) -> String {
    let mut nowhere = io::sink();
    let mut lines = Hashing::new(&mut nowhere);
    problem(&mut lines, of, false);
    format!("{:016x}", lines.hash)
}

fn problem(out: &mut Hashing, problem: &Problem, with_names: bool) {
    for setting in Setting::ALL {
        let name = setting.name().replace('_', "-");
        match setting.get(problem) {
            Some(_) if setting.is_switch() => put!(out, "{name}\n"),
            Some(value) => put!(out, "{name} {value}\n"),
            None => {}
        }
    }
    for sheet in problem.sheets() {
        let (count, cost) = (OrDash(sheet.count()), OrDash(sheet.cost()));
        put!(out, "sheet {} {} {count} {cost}\n", sheet.width(), sheet.height());
    }
    if problem.minimize() != Minimize::Box {
        put!(out, "minimize {}\n", problem.minimize().name());
    }
    let name = |out: &mut Hashing, key, name: Option<&str>| {
        put_name(out, key, name.filter(|_| with_names))
    };
    let resources = [
        ("resource", problem.resources()),
        ("pool", problem.pools()),
        ("budget", problem.budgets()),
    ];
    for (kind, all) in resources {
        for resource in all {
            put!(out, "{kind} {}", OrDash((!resource.is_unlimited()).then(|| resource.capacity())));
            name(out, "name", resource.name());
            put!(out, "\n");
        }
    }
    for machine in problem.machines() {
        put!(out, "machine");
        name(out, "name", Some(machine));
        put!(out, "\n");
    }
    let keeps_hints = problem.prices_moves();
    for (kind, rects) in [("rect", problem.rects()), ("block", problem.blocks())] {
        for rect in rects {
            for (index, mode) in rect.modes().enumerate() {
                put!(out, "{}", if index == 0 { kind } else { " or" });
                mode_words(out, mode, keeps_hints);
                name(out, "mode_name", mode.mode_name());
                name(out, "name", mode.name());
            }
            put!(out, "\n");
        }
    }
    problem.precedences().for_each(|(later, earlier)| put!(out, "after {later} {earlier}\n"));
    for &Link { from, to, kind, min, max } in problem.links() {
        put!(out, "link {from} {to} {} {min} {}\n", kind.name(), OrDash(max));
    }
    problem.shared_offsets().iter().for_each(|(rect, other)| put!(out, "share {rect} {other}\n"));
}

/// The words of a rectangle, a further mode or a block, but for its names.
fn mode_words(out: &mut Hashing, rect: &Rect, with_hint: bool) {
    put!(out, " {} {}", rect.width(), rect.height());
    if rect.is_rotatable() {
        put!(out, " rotate");
    }
    if rect.is_drain() {
        put!(out, " drain");
    }
    rect.attributes().for_each(|(which, value)| put!(out, " {}={value}", which.name()));
    rect.demands().for_each(|(resource, amount)| put!(out, " {resource}={amount}"));
    rect.amounts().for_each(|(budget, amount)| put!(out, " amount={budget},{amount}"));
    for (key, indices) in [(" machines=", rect.machines()), (" pools=", rect.pools())] {
        for (position, index) in indices.iter().enumerate() {
            put!(out, "{}{index}", if position == 0 { key } else { "," });
        }
    }
    for gap in rect.gaps() {
        put!(out, " gap={},{}", gap.start, gap.end);
        gap.kept.iter().for_each(|(low, high)| put!(out, ",{low},{high}"));
    }
    if with_hint && let Some(Hint { x, y, rotated, mode, machine, pool }) = rect.hint() {
        let [mode, machine, pool] = [mode, machine, pool].map(OrDash);
        put!(out, " hint={x},{},{rotated},{mode},{machine},{pool}", OrDash(y));
    }
}

fn put_name(out: &mut Hashing, key: &str, name: Option<&str>) {
    if let Some(name) = name.filter(|_| out.result.is_ok()) {
        put!(out, " {key}=");
        for byte in name.bytes() {
            let is_plain = byte.is_ascii_graphic() && byte != b'%';
            if is_plain { put!(out, "{}", char::from(byte)) } else { put!(out, "%{byte:02x}") }
        }
    }
}

fn proved(out: &mut Hashing, proved: &Proved, problem: &Problem, version: u32) {
    put!(out, "work {} {}\n", proved.nodes, proved.boxes_tested);
    proved.lower_bound.iter().for_each(|bound: &Number| put!(out, "bound {bound}\n"));
    proved.upper_bound.iter().for_each(|bound| put!(out, "upper-bound {bound}\n"));
    for &[width, height] in &proved.refuted {
        put!(out, "refuted {} {}\n", OrDash(width), OrDash(height));
    }
    for solution in &proved.solutions {
        packing(out, solution, problem.may_leave_out(), version == VERSION);
    }
}

fn packing(out: &mut Hashing, solution: &Solution, is_subset: bool, names_rows: bool) {
    put!(out, "packing {} {} {}\n", solution.denominator(), solution.width(), solution.height());
    for (index, sheet) in solution.sheets().iter().enumerate() {
        put!(out, "uses {} {}", sheet.width, sheet.height);
        if let Some(row) = solution.stock_of(index).filter(|_| names_rows) {
            put!(out, " stock={row}");
        }
        if solution.has_patterns() {
            put!(out, " repeat={}", solution.repeat_of(index));
        }
        put!(out, "\n");
    }
    for (position, (rect, at)) in solution.placed().enumerate() {
        let index = solution.sheet_of(position).or(is_subset.then_some(rect));
        index.into_iter().for_each(|index| put!(out, "in {index} "));
        if solution.has_patterns() {
            put!(out, "of {rect} ");
        }
        let rotated = if at.rotated { " rotated" } else { "" };
        put!(out, "at {} {} {} {}{rotated}\n", at.x, OrDash(at.y), at.width, at.height);
        if solution.has_choices() {
            let Choice { mode, machine, pool } = solution.choice_at(position);
            put!(out, "chose {mode} {} {}\n", OrDash(machine), OrDash(pool));
        }
    }
    for Cut { sheet, stage, direction, x, y, length } in solution.cuts() {
        put!(out, "cut {sheet} {stage} {} {x} {y} {length}\n", direction.name());
    }
    for Offcut { sheet, x, y, width, height } in solution.offcuts() {
        put!(out, "offcut {sheet} {x} {y} {width} {height}\n");
    }
}
