//! `pack`, `schedule` and `allocate`: read, solve and report.

use crate::args::{Enumerate, Input, Limits, Method, Solving, Strategy};
use crate::checkpoint::CheckpointFile;
use crate::console::Console;
use crate::exit::Exit;
use crate::files;
use crate::formats::input::Source;
use crate::formats::output::{GroupPrinter, group_prefix, weakest};
use crate::hint;
use crate::message::{Failure, Result, fail, quoted, warning};
use crate::request::{self, Request};
use crate::result_files::ResultFiles;
use crate::settings::Settings;
use crate::signals;
use snugpack::{Number, Options, Problem, Stats};
use std::path::Path;
use std::time::{Duration, Instant};

/// `stock` is the file that the sheets came from, if any.
pub fn run(
    input: &Input,
    stock: Option<&Path>,
    settings: Settings,
    args: &Solving,
) -> Result<Exit> {
    let settings = Settings { curve: args.method.enumerate == Enumerate::Curve, ..settings };
    let inputs = Vec::from_iter([input.file.as_path()].into_iter().chain(stock));
    let files = ResultFiles::new(&inputs, &args.outputs, &settings.scalars)?;
    if args.outputs.cuts.is_some() && settings.curve {
        fail!(
            "--cuts is for one packing, so it cannot go with a curve; --json has the cuts of each"
        );
    }
    if files.has_certificate() && !input.dialect.group_by.is_empty() {
        fail!("--certificate is for one problem, so it cannot go with --group-by");
    }
    let mut requests = request::read(Source::open(&input.file, input.dialect.clone())?, &settings)?;
    hint::load(args.hint.as_deref(), &input.file, &mut requests)?;
    warn_of_pins_that_wait(&requests);
    // Every checkpoint is checked before the first search starts.
    let mut starts = Vec::new();
    for (request, number) in requests.iter().zip(1..) {
        let number = request.group.as_ref().map(|_| number);
        let path = args.checkpoint.as_deref();
        let file = path.map(|path| CheckpointFile::new(path, number, &inputs)).transpose()?;
        if file.as_ref().is_some_and(|file| files.has(&file.destination)) {
            fail!("--checkpoint names the same file as another output");
        }
        let saved = file.as_ref().map(|file| file.load(&request.problem)).transpose()?;
        starts.push((file, saved.flatten()));
    }

    let prints_groups = !input.dialect.group_by.is_empty() && !files.take_stdout();
    let group_printer = prints_groups.then_some(GroupPrinter { json: args.outputs.json });
    let (mut outcomes, mut firsts) = (Vec::new(), Vec::new());
    let mut shares = GroupLimits::new(args.limits, requests.len());
    let common =
        options(args.method).with_explain(args.explain).with_certificate(files.has_certificate());
    // No output is withheld because another has failed.
    let mut written = Ok(());
    for (index, (request, (checkpoint, saved))) in requests.iter().zip(starts).enumerate() {
        let (limits, is_resumed) = (shares.next(), saved.is_some());
        let mut options = with_limits(common.clone(), &limits);
        if checkpoint.is_some() {
            options =
                options.with_checkpoint(saved).with_checkpoint_interval(args.checkpoint_interval);
        }
        let before =
            |group_printer: &GroupPrinter| files::print(|out| group_printer.before(out, index));
        written = written.and(group_printer.iter().try_for_each(before));
        let mut console = Console::new(request, args.outputs.json, files.take_stdout());
        (console.streaming, console.checkpoint) =
            (args.method.enumerate == Enumerate::Packings, checkpoint.as_ref());
        console.start_meter(limits.time_limit);
        let outcome = snugpack::solve_with(&request.problem, &options, &mut console)
            .map_err(|error| Failure(format!("{}{error}", group_prefix(request))))?;
        console.stop_meter();
        shares.note(outcome.stats());
        if let Some(file) = &checkpoint {
            written = written.and(file.save_last(&outcome, is_resumed, requests.len()));
        }
        firsts.push(console.first.take());
        outcomes.push(outcome);
        // The files come before the last report, since its reader may be slow or gone.
        if outcomes.len() == requests.len() {
            written = written.and(files.save(&requests, &outcomes, &firsts));
        }
        written = written.and(files::printed(console.finish(&outcomes[index])));
    }
    let finish = |group_printer: &GroupPrinter| {
        files::print(|out| group_printer.finish(out, &requests, &outcomes))
    };
    written.and(group_printer.iter().try_for_each(finish))?;
    Ok(weakest(outcomes.iter()).map_or(Exit::NoPacking, Exit::of))
}

/// Waiting counts from time 0 for a job with no release, which is seldom meant for one that is booked.
fn warn_of_pins_that_wait(requests: &[Request]) {
    let waiting = requests.iter().filter(|it| it.settings.minimize.counts_waiting());
    let waiting = waiting.map(|it| &it.problem);
    let unreleased = waiting.flat_map(Problem::rects).filter(|job| job.release().is_none());
    let mut pinned = unreleased.filter_map(|job| Some((job.name()?, job.x()?)));
    if let Some((id, start)) = pinned.find(|&(_, start)| start > Number::ZERO) {
        warning(format!(
            "the job {} is pinned at {start} and has no release, so all that time counts as \
             waiting; to count none, give it its start as its release",
            quoted(id)
        ));
    }
}

/// Shares the limits of a run among its groups.
struct GroupLimits {
    limits: Limits,
    start: Instant,
    /// How many groups are solved, and how many there are.
    solved: u32,
    groups: u32,
    /// How long they have searched, without any time past their limits.
    searched: Duration,
    /// The time limit of the group that is being solved.
    granted: Duration,
}

impl GroupLimits {
    fn new(limits: Limits, groups: usize) -> Self {
        // To count the cores takes as long as a small search, so it is done once.
        let cores = || std::thread::available_parallelism().ok().map(usize::from);
        let limits = Limits { threads: limits.threads.or_else(cores), ..limits };
        let (solved, searched, granted) = Default::default();
        Self { limits, start: Instant::now(), solved, groups: groups as u32, searched, granted }
    }

    /// The limits of the next group: an equal part of what is left. Reports and saves take time too,
    /// so the mean time that the earlier groups spent on those is held back.
    fn next(&mut self) -> Limits {
        let (left, elapsed) = (self.groups - self.solved, self.start.elapsed());
        let between = elapsed.saturating_sub(self.searched) / self.solved.max(1);
        let share = |time: Duration| (time.saturating_sub(elapsed) / left).saturating_sub(between);
        let time_limit = self.limits.time_limit.map(share);
        self.granted = time_limit.unwrap_or(Duration::MAX);
        let node_limit = self.limits.node_limit.map(|nodes| nodes / u64::from(left));
        Limits { time_limit, node_limit, ..self.limits }
    }

    /// Takes in the work of the group that had the last share.
    fn note(&mut self, stats: Stats) {
        self.solved += 1;
        self.searched += stats.elapsed.min(self.granted);
        self.limits.node_limit =
            self.limits.node_limit.map(|nodes| nodes.saturating_sub(stats.nodes));
    }
}

/// Options that a signal can cancel.
pub fn options(method: Method) -> Options {
    Options::new()
        .with_cancel_token(signals::CANCEL.clone())
        .with_strategy(match method.strategy {
            Strategy::Auto => snugpack::Strategy::Auto,
            Strategy::Paper => snugpack::Strategy::Paper,
        })
        .with_enumerate(match method.enumerate {
            Enumerate::Boxes => snugpack::Enumerate::Boxes,
            Enumerate::First => snugpack::Enumerate::First,
            Enumerate::Packings => snugpack::Enumerate::Packings,
            Enumerate::Curve => snugpack::Enumerate::Curve,
        })
}

pub fn with_limits(options: Options, limits: &Limits) -> Options {
    let options =
        options.with_threads(limits.threads.unwrap_or(0)).with_memory_limit(limits.memory_limit);
    options.with_time_limit(limits.time_limit).with_node_limit(limits.node_limit)
}
