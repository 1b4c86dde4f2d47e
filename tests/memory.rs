//! A solve keeps its memory limit, as an allocator that counts every byte sees it.

use snugpack::{
    ErrorKind, LifetimeGap, Minimize, Number, Options, Problem, Rect, Resource, Sheet, Status,
    StopReason, Strategy, solve,
};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

const MIB: usize = 1 << 20;

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);
/// The counts are of the whole process, so one test runs at a time.
static ALONE: Mutex<()> = Mutex::new(());

/// A solve begins by asking for its whole limit, which it gives back untouched. That does not count.
fn counted(layout: Layout) -> usize {
    if layout.align() == 1 && layout.size().is_multiple_of(MIB) { 0 } else { layout.size() }
}

/// A block that grows counts twice while it moves.
struct Counting;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let before = IN_USE.fetch_add(counted(layout), Relaxed);
        PEAK.fetch_max(before + counted(layout), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(counted(layout), Relaxed);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const KINDS: [&str; 19] = [
    "area",
    "fine",
    "strip",
    "fit",
    "jobs",
    "shared",
    "buffers",
    "pools",
    "spills",
    "project",
    "queue",
    "sheets",
    "subset",
    "chosen jobs",
    "sawn area",
    "sawn strip",
    "sawn subset",
    "sawn sheets",
    "patterns",
];

fn instance(kind: &str, count: i64) -> Problem {
    if let Some(kind) = kind.strip_prefix("sawn ") {
        let mut problem = instance(kind, count);
        problem.set_guillotine(true);
        return problem;
    }
    if kind == "patterns" {
        let mut problem = instance("sawn sheets", count.min(1_000));
        for (index, rect) in problem.rects().to_vec().into_iter().enumerate() {
            problem.replace(index, rect.with_copies(Number::from(count))).unwrap();
        }
        problem.set_patterns(true);
        return problem;
    }
    if matches!(kind, "pools" | "spills") {
        return with_table(instance("buffers", count), kind == "spills");
    }
    let (mut rng, mut problem) = (fastrand::Rng::with_seed(count as u64), Problem::new());
    let (most, mut area) = (if kind == "fine" { 1 << 30 } else { 40 }, 0.0);
    let resources = match kind {
        "project" => 64,
        "queue" => 1,
        _ => 0,
    };
    for resource in 0..resources {
        problem.add_resource(Resource::new(100)).unwrap();
        let block =
            Rect::job(30, 0).with_x(Number::from(rng.i64(0..count))).with_demand(resource, 70);
        problem.add_block(block).unwrap();
    }
    for index in 0..count as usize {
        let (w, h, start) = (rng.i64(2..most), rng.i64(2..most), Number::from(rng.i64(0..count)));
        area += w as f64 * h as f64;
        let rect = match kind {
            "jobs" | "shared" | "chosen jobs" => Rect::new(w, h).with_release(start),
            "project" | "queue" => (0..resources)
                .fold(Rect::job(w, h).with_release(start), |job, resource| {
                    job.with_demand(resource, rng.i64(0..30))
                }),
            "buffers" => Rect::new(w, h).with_x(start).with_align(Number::from(rng.i64(1..8))),
            _ => Rect::new(w, h).with_rotation(rng.bool()),
        };
        problem.add(rect).unwrap();
        if matches!(kind, "jobs" | "shared") && index > 0 && rng.bool() {
            problem.add_after(index, rng.usize(..index)).unwrap();
        }
    }
    let side = Number::from(f64::sqrt(area) as i64 + 1);
    let half = Number::from(f64::sqrt(area) as i64 / 2);
    problem.set_select(matches!(kind, "subset" | "chosen jobs"));
    problem.set_cumulative(matches!(kind, "shared" | "project"));
    problem.set_minimize(if kind == "queue" { Minimize::Wait } else { Minimize::Box });
    match kind {
        "strip" => problem.set_width(side),
        "fit" => problem.set_width(side).and(problem.set_height(side)),
        "jobs" | "shared" | "project" | "queue" => problem.set_height(Number::from(97)),
        "sheets" => problem
            .add_sheet(Sheet::new(60, 50))
            .and(problem.add_sheet(Sheet::new(40, 45)))
            .map(drop),
        "subset" | "chosen jobs" => problem.set_width(half).and(problem.set_height(half)),
        "buffers" => problem.set_width(Number::from(count + most)),
        _ => Ok(()),
    }
    .unwrap();
    problem
}

/// The same buffers with spills, or else with gaps and shared offsets in two pools.
fn with_table(mut problem: Problem, spills: bool) -> Problem {
    for (index, rect) in problem.rects().to_vec().into_iter().enumerate() {
        let (start, size) = (rect.x().unwrap().numerator() as i64, rect.height());
        let gaps = (index % 2 == 0).then(|| LifetimeGap::new(start + 1, start + 2).with_kept(1, 2));
        let rect = if spills { rect.with_skip_cost(size) } else { rect.with_gaps(gaps) };
        problem.replace(index, rect).unwrap();
        if !spills && index % 16 == 1 {
            problem.add_shared_offset(index, index - 1).unwrap();
        }
    }
    if spills {
        problem.set_height(Number::from(200)).unwrap();
        problem.set_minimize(Minimize::Cost);
    } else {
        problem.add_pool(Resource::new(200)).and(problem.add_pool(Resource::unlimited())).unwrap();
    }
    problem
}

/// The least limit, in MiB, that the solve accepts. Its refusal names that.
fn least_limit(problem: &Problem, options: &Options) -> usize {
    let error = solve(problem, &options.clone().with_memory_limit(0)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfMemory);
    error.to_string().split(' ').find_map(|word| word.parse().ok()).unwrap()
}

/// `SNUGPACK_TEST_SCALE` gives the tables longer to grow.
#[test]
fn the_limit_is_kept() {
    let _alone = ALONE.lock();
    let scale = std::env::var("SNUGPACK_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let mut rng = fastrand::Rng::with_seed(scale);
    for (kind, count) in
        KINDS.iter().flat_map(|kind| [24, 60, 250, 3000, 30_000].map(|n| (kind, n)))
    {
        let problem = instance(kind, count);
        for room in [1, rng.usize(2..=6)] {
            let strategy = if rng.u8(..6) == 0 { Strategy::Paper } else { Strategy::Auto };
            let options = Options::new().with_strategy(strategy).with_threads(rng.usize(1..=room));
            let options = options.with_time_limit(Duration::from_millis(100 * scale));
            let (limit, before) =
                (room * least_limit(&problem, &options) * MIB, IN_USE.load(Relaxed));
            PEAK.store(before, Relaxed);
            solve(&problem, &options.clone().with_memory_limit(limit)).unwrap();
            let peak = PEAK.load(Relaxed) - before;
            println!("{kind} {count}: {} of {} KiB with {strategy:?}", peak >> 10, limit >> 10);
            assert!(peak <= limit, "{kind} {count}: {peak} of {limit} bytes with {options:?}");
        }
    }
}

#[test]
fn the_least_limit_changes_no_answer() {
    let _alone = ALONE.lock();
    for kind in KINDS {
        let (problem, options) = (instance(kind, 8), Options::new().with_threads(2));
        let limit = least_limit(&problem, &options) * MIB;
        let [free, tight] = [None, Some(limit)].map(|limit| {
            let outcome = solve(&problem, &options.clone().with_memory_limit(limit)).unwrap();
            (
                outcome.status(),
                outcome.stop_reason(),
                outcome.objective(),
                outcome.solutions().len(),
            )
        });
        assert_eq!(tight, free, "{kind}");
    }
}

/// The least area of these has a box for each pair of divisors, and each keeps a packing.
#[test]
fn answers_that_pass_the_limit_stop_the_solve() {
    let _alone = ALONE.lock();
    let mut problem = Problem::new();
    (0..5040).for_each(|_| drop(problem.add(Rect::new(1, 1))));
    let limit = least_limit(&problem, &Options::new()) * MIB;
    let outcome = solve(&problem, &Options::new().with_memory_limit(limit)).unwrap();
    assert_eq!(
        (outcome.status(), outcome.stop_reason()),
        (Status::Optimal, StopReason::MemoryLimit)
    );
    assert_eq!(outcome.objective(), Some(5040.into()));
}
