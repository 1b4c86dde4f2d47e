//! `split`, `work` and `merge`: one search, spread over many machines through a folder.

mod folder;

use crate::args::{Enumerate, Input, Merge, ProblemArgs, Split, Work};
use crate::console::Console;
use crate::exit::Exit;
use crate::files;
use crate::formats::input::Source;
use crate::formats::output::headline;
use crate::hint;
use crate::message::{Result, counted, fail, note, ranges, warning};
use crate::result_files::ResultFiles;
use crate::settings::{Kind, Settings};
use crate::solve;
use folder::{Folder, Manifest, RESULT, UNIT};
use snugpack::{Options, Outcome, Status, StopReason};
use std::slice;
use std::time::Duration;

pub fn split(args: &Split) -> Result<Exit> {
    if !args.input.dialect.group_by.is_empty() {
        fail!(
            "`split` shares out one search, so it does not take --group-by; split each group's rows"
        );
    }
    let source = Source::open(&args.input.file, args.input.dialect.clone())?;
    let kind = args.problem.kind(None, || source.kind_of_header())?;
    let mut manifest = Manifest {
        settings: settings(&args.problem, &args.input, kind)?,
        input: args.input.dialect.clone(),
        method: args.method,
        units: args.units,
        unit_seconds: args.unit_time.as_secs_f64(),
    };
    let input = source.to_bytes();
    let mut request = manifest.read(source)?;
    if request.settings.origin.is_some() {
        // The manifest keeps an option that was a date as its seconds.
        manifest.settings = request.settings.clone();
    }
    hint::load(args.hint.as_deref(), &args.input.file, slice::from_mut(&mut request))?;
    let options = solve::options(args.method);
    // A split that may do no work refuses a bad problem, before there is a folder to leave behind.
    snugpack::split(&request.problem, &options.clone().with_node_limit(0), 0, Duration::MAX)?;
    let folder = Folder::create(&args.folder, &input, manifest, request)?;
    let outcome = next_round(&folder, &options, folder.manifest.units, &[])?;
    if outcome.stop_reason() == StopReason::Complete {
        note(format!(
            "it needed no units, and `merge` has the result: {}",
            headline(&folder.request, &outcome)
        ));
    }
    Ok(Exit::Success)
}

/// The settings of the command that the file is for. An option of another command is refused.
fn settings(args: &ProblemArgs, input: &Input, kind: Kind) -> Result<Settings> {
    if args.select || args.pack.has_stock() {
        fail!(
            "`split` does not take --sheet, --stock or --select; solve with --threads and --checkpoint"
        );
    }
    let is_for_schedule = args.schedule.horizon.is_some() || args.schedule.contiguous;
    let is_foreign = args.flags.0.iter().any(|(flag, _)| !flag.kinds.contains(&kind));
    let mut settings = match (kind, args.capacity) {
        (Kind::Pack, None) if !is_for_schedule => args.pack.settings(input)?,
        (Kind::Pack, _) => {
            fail!("--capacity, --horizon and --contiguous are not for a file to pack")
        }
        _ if is_foreign || args.pack.is_used() => {
            fail!("the options for a box are only for a file to pack")
        }
        (Kind::Schedule, capacity) => args.schedule.settings(capacity, input)?,
        (Kind::Allocate, _) if is_for_schedule => {
            fail!("--horizon and --contiguous are only for a schedule")
        }
        (Kind::Allocate, capacity) => {
            Settings::of_memory(capacity, args.schedule.pools.clone(), args.spill)?
        }
    };
    args.flags.tighten(&mut settings).map(|()| settings)
}

/// Makes at most `count` new units, and saves them with the search.
fn next_round(folder: &Folder, options: &Options, count: u32, merged: &[u64]) -> Result<Outcome> {
    let unit_time =
        Duration::try_from_secs_f64(folder.manifest.unit_seconds).unwrap_or(Duration::MAX);
    let (outcome, units) =
        snugpack::split(&folder.request.problem, options, count as usize, unit_time)?;
    folder.save(outcome.checkpoint(), &units, merged)?;
    let missing = outcome.checkpoint().missing_units();
    if !units.is_empty() {
        note(format!(
            "{} to work on: {}",
            counted(units.len(), "new unit"),
            ranges(missing.iter().copied(), ",")
        ));
        if let Some(work) = outcome.checkpoint().estimated_work() {
            note(format!("the open boxes need roughly {:.2} s of one core", work.as_secs_f64()));
        }
    } else if !missing.is_empty() {
        note(format!(
            "no result yet from {}: {}",
            counted(missing.len(), "unit"),
            ranges(missing.iter().copied(), ",")
        ));
    }
    Ok(outcome)
}

pub fn work(args: &Work) -> Result<Exit> {
    let folder = Folder::open(&args.folder)?;
    let mut numbers = args.units.clone();
    if numbers.is_empty() {
        let done = folder.numbers(RESULT)?;
        numbers =
            folder.numbers(UNIT)?.into_iter().filter(|number| !done.contains(number)).collect();
    }
    for number in numbers {
        let mut unit = folder.unit(number)?;
        folder.merge_results(&mut unit)?;
        let options = solve::with_limits(solve::options(folder.manifest.method), &args.limits);
        let mut console = Console::new(&folder.request, args.json, false);
        console.streaming = folder.manifest.method.enumerate == Enumerate::Packings;
        let outcome = snugpack::solve_with(
            &folder.request.problem,
            &options.with_checkpoint(unit),
            &mut console,
        )?;
        // The result counts the packings that were listed, so those must be out first.
        if console.first.is_some() {
            files::printed(console.finish(&outcome))?;
        }
        folder.store(&format!("{RESULT}{number}"), outcome.checkpoint())?;
        let state =
            if outcome.stop_reason() == StopReason::Complete { "is done" } else { "has work left" };
        let seconds = outcome.stats().elapsed.as_secs_f64();
        // A unit of another build says here why nothing was done.
        match outcome.detail().filter(|_| outcome.status() != Status::Infeasible) {
            Some(detail) => warning(detail),
            None => note(format!("unit {number} {state} after {seconds:.4} s")),
        }
        if matches!(outcome.stop_reason(), StopReason::Cancelled | StopReason::Callback) {
            break;
        }
    }
    Ok(Exit::Success)
}

pub fn merge(args: &Merge) -> Result<Exit> {
    let folder = Folder::open(&args.folder)?;
    let files = ResultFiles::new(&[&folder.input()], &args.outputs, &folder.request.problem)?;
    let (mut search, mut merged) = (folder.search()?, Vec::new());
    if let Some(search) = &mut search {
        merged = folder.merge_results(search)?;
        if args.reissue {
            search.recall_units();
        }
    }
    let is_waiting = search.as_ref().is_some_and(|search| !search.missing_units().is_empty());
    let count = if is_waiting { 0 } else { folder.manifest.units };
    let options = solve::options(folder.manifest.method)
        .with_explain(args.explain)
        .with_certificate(files.has_certificate());
    let outcome = next_round(&folder, &options.with_checkpoint(search), count, &merged)?;
    if folder.manifest.method.enumerate == Enumerate::Packings {
        note(format!(
            "the units have listed {}",
            counted(outcome.stats().solutions as usize, "packing")
        ));
    }
    let console = Console::new(&folder.request, args.outputs.json, files.take_stdout());
    let saved = files.save(slice::from_ref(&folder.request), slice::from_ref(&outcome), &[None]);
    files::printed(console.finish(&outcome)).and(saved)?;
    Ok(Exit::of(&outcome))
}
