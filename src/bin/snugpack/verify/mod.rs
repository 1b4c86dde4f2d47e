//! `verify`: checks a result's packings, and that its claims agree with them.

mod rebuild;

use crate::args::{ProblemArgs, Verify};
use crate::buffer::Buffer;
use crate::exact::Exact;
use crate::exit::Exit;
use crate::files;
use crate::flags::{FLAGS, Stricter};
use crate::formats::input::{Source, decode, plain};
use crate::formats::output::group_prefix;
use crate::formats::result::{ClaimedPacking, Claims, GroupClaims};
use crate::hint;
use crate::message::{Failure, Result, counted, fail, printable, quoted};
use crate::request::{Request, copies};
use crate::settings::{Kind, Objective, Settings};
use snugpack::{Number, Problem, Setting, Solution};
use std::collections::{HashMap, HashSet};
use std::io::Write;

/// An upper bound on the memory that the check of a packing takes for each rectangle.
const BYTES_TO_CHECK: usize = 360;

pub fn run(args: &Verify) -> Result<Exit> {
    if files::is_standard(&args.input.file) && files::is_standard(&args.result) {
        fail!("only one of the two files can be standard input");
    }
    let in_result = |failure: Failure| failure.at(files::input_name(&args.result));
    let text = files::read(&args.result).and_then(|bytes| decode(bytes, None));
    let result = text.and_then(|text| <GroupClaims>::parse(&text)).map_err(in_result)?;
    let Some(first) = result.groups.first() else {
        return Err(in_result(Failure("it has no groups".into())));
    };
    let dialect = args.input.dialect.clone().or(first.input.clone());
    let source = Source::open(&args.input.file, dialect.clone())?;
    let claimed = first.settings.as_ref().map(|own| own.kind);
    let kind = args.problem.kind(claimed, || source.kind_of_header())?;
    // The table is read once, so every group is held to what the first says of its rows.
    let pack = args.problem.pack.settings(&args.input)?;
    let mut common = settings(args, &pack, kind, first)?;
    if let Some(packing) = result.groups.iter().find_map(|claims| claims.solutions.first()) {
        common.scalars.set_patterns(packing.patterns.is_some());
    }
    if let Some(mut links) = args.problem.schedule.read_links(&args.input)? {
        links.extend(common.links.iter().flat_map(|own| own.iter().cloned()));
        common.links = Some(links.into());
    }
    let mut requests = Vec::new();
    let groups = source.read(&common)?;
    // A result has only the rows of the stock that its groups take.
    if !pack.sheets.is_empty() {
        groups[0].flaws.check(&pack.sheets)?;
    }
    for (index, rows) in groups.into_iter().enumerate() {
        let mut own = settings(args, &pack, kind, result.groups.get(index).unwrap_or(first))?;
        (own.rotate, own.minimize) = (common.rotate, common.minimize);
        own.scalars.set_select(common.scalars.selects());
        own.scalars.set_patterns(common.scalars.has_patterns());
        let mut request = Request::new(rows, own, dialect.clone())?;
        // The options can change what the library would measure, so the cutoff is checked here.
        request.problem.set_cutoff(None)?;
        requests.push(request);
    }
    if args.hint.is_some() {
        hint::load(args.hint.as_deref(), &args.input.file, &mut requests)?;
    } else {
        let mut pairs = requests.iter_mut().zip(&result.groups);
        pairs.try_for_each(|(request, claims)| hint::restore(&claims.hints, request))?;
    }

    let most = requests.iter().map(|request| request.len() + request.problem.blocks().len()).max();
    let packings = result.groups.iter().flat_map(|claims| &claims.solutions);
    let claimed = packings
        .map(|packing| {
            let pieces = packing.all_cuts().count() + packing.all_offcuts().count();
            packing.all_placements().count() + packing.all_sheets().count() + pieces
        })
        .max();
    files::check_memory(most.max(claimed).unwrap_or(0) * BYTES_TO_CHECK, "check the result")?;
    let (verdict, exit) = match check_groups(&requests, &result) {
        Ok(()) => {
            let line = |(request, claims)| {
                format!("valid: {}{}", group_prefix(request), scope(request, claims))
            };
            (requests.iter().zip(&result.groups).map(line).collect(), Exit::Success)
        }
        Err(fault) => (vec![format!("invalid: {fault}")], Exit::Refuted),
    };
    files::print(|out| verdict.iter().try_for_each(|line| writeln!(out, "{}", printable(line))))?;
    Ok(exit)
}

/// The result's own settings, tightened by the options. `pack` has those that only `pack` takes.
fn settings(args: &Verify, pack: &Settings, kind: Kind, claims: &Claims) -> Result<Settings> {
    let ProblemArgs { flags, capacity, schedule, select, spill, .. } = &args.problem;
    let mut own = claims.settings.clone().unwrap_or_else(|| Settings::new(kind));
    let has_no_y = |packing: &ClaimedPacking| packing.all_placements().all(|at| at.y.is_none());
    let is_cumulative = match claims.settings {
        Some(_) => own.scalars.is_cumulative(),
        None => claims.solutions.iter().all(has_no_y),
    };
    let spills = kind == Kind::Allocate && (own.spills() || *spill);
    if kind != Kind::Schedule {
        (own.resources, own.budgets, own.links) = Default::default();
        own.minimize = if spills { Objective::Cost } else { Objective::default() };
    }
    if kind == Kind::Pack {
        own.pools.clear();
    }
    (own.kind, own.units) = (kind, pack.units.clone());
    for asked in &schedule.resources {
        match own.resources.iter_mut().find(|own| plain(&own.column) == plain(&asked.column)) {
            Some(own) => own.capacity.0 = own.capacity.0.min(asked.capacity.0),
            None => own.resources.push(asked.clone()),
        }
    }
    for asked in &schedule.budgets {
        match own.budgets.iter_mut().find(|own| plain(&own.column) == plain(&asked.column)) {
            Some(own) => own.total.0 = own.total.0.min(asked.total.0),
            None => own.budgets.push(asked.clone()),
        }
    }
    // A gap on one axis overrides the gap, so each axis is compared by the gap that holds on it.
    let mut asked = Settings::new(kind);
    flags.tighten(&mut asked)?;
    let [gap_x, gap_y] = [Problem::gap_x, Problem::gap_y].map(|on_axis| {
        let both = [&own.scalars, &asked.scalars];
        let is_set = both.iter().any(|it| on_axis(it).is_some());
        is_set.then(|| both.iter().filter_map(|it| on_axis(it).or(it.gap())).max()).flatten()
    });
    flags.tighten(&mut own)?;
    schedule.tighten_horizon(&mut own)?;
    let scalars = &mut own.scalars;
    for name in ["first_cut", "min_offcut_width", "min_offcut_height"] {
        let setting = Setting::named(name)?;
        setting.set(scalars, setting.get(&pack.scalars).or(setting.get(scalars)))?;
    }
    // Cuts that a result lists are replayed, whether or not anything asks for them.
    let has_cuts = claims.solutions.iter().any(|packing| packing.all_cuts().next().is_some());
    scalars.set_guillotine(scalars.is_guillotine() || has_cuts);
    scalars.set_gap_x(gap_x)?;
    scalars.set_gap_y(gap_y)?;
    scalars.set_max_height(scalars.max_height().into_iter().chain(*capacity).min())?;
    scalars.set_cumulative(kind == Kind::Schedule && is_cumulative && !schedule.contiguous);
    scalars.set_select(kind != Kind::Allocate && (scalars.selects() || *select));
    Ok(Settings {
        pools: if schedule.pools.is_empty() { own.pools } else { schedule.pools.clone() },
        rotate: kind == Kind::Pack && (own.rotate || pack.rotate) && !args.no_rotate,
        minimize: schedule.minimize.unwrap_or(own.minimize),
        sheets: if pack.sheets.is_empty() { own.sheets } else { pack.sheets.clone() },
        ..own
    })
}

/// Checks that the result has the input's groups, in order, and then each of them.
fn check_groups(requests: &[Request], result: &GroupClaims) -> Result<()> {
    if requests.len() != result.groups.len() {
        fail!(
            "the result has {}, and the input {}",
            counted(result.groups.len(), "group"),
            requests.len()
        );
    }
    for (request, claims) in requests.iter().zip(&result.groups) {
        if claims.group != request.group {
            let [claimed, expected] = [&claims.group, &request.group].map(|name| {
                name.as_ref().map_or("no group".into(), |name| format!("group {}", quoted(name)))
            });
            fail!("the result has {claimed} where the input has {expected}");
        }
        check(request, claims).map_err(|fault| Failure(group_prefix(request) + &fault.0))?;
    }
    let is_claimed =
        |status: &&str| result.groups.iter().any(|g| g.status.as_deref() == Some(status));
    let weakest = ["infeasible", "unknown", "feasible", "optimal"].into_iter().find(is_claimed);
    match result.status.as_deref().zip(weakest) {
        Some((status, weakest)) if status != weakest => {
            fail!("the status is {}, but the groups make it {weakest}", quoted(status))
        }
        _ => Ok(()),
    }
}

/// Fails with the first claim that does not hold.
pub fn check(request: &Request, claims: &Claims) -> Result<()> {
    let status = claims.status.as_deref();
    match (status, claims.solutions.is_empty()) {
        (Some("infeasible" | "unknown"), true) | (Some("optimal" | "feasible") | None, false) => {}
        (Some(status), _) => {
            let count = counted(claims.solutions.len(), "packing");
            fail!("the status is {}, with {count}", quoted(status));
        }
        (None, true) => fail!("the result has neither a status nor a packing"),
    }
    let mut areas = Vec::new();
    for (packing, number) in claims.solutions.iter().zip(1..) {
        let in_packing = |fault: Failure| fault.at(format!("packing {number}"));
        let solution = check_packing(request, packing).map_err(in_packing)?;
        match request.settings.curve {
            true => areas.push(solution.area()),
            false => check_objective(request, claims, &solution).map_err(in_packing)?,
        }
    }
    if request.settings.curve {
        check_curve(claims, &areas)?;
    }
    if let Some(cutoff) = request.settings.scalars.cutoff().filter(|_| !claims.solutions.is_empty())
    {
        let worst = areas.into_iter().max().or(claims.objective.map(|objective| objective.0));
        let Some(own) = worst else { fail!("there is a cutoff, but no objective") };
        let is_worse = if request.settings.scalars.selects() { own < cutoff } else { own > cutoff };
        if is_worse {
            fail!("the objective is {own}, which misses the cutoff of {cutoff}");
        }
    }
    if let Some(conflict) = &claims.conflict {
        if status != Some("infeasible") {
            fail!("there is a conflict, but the status is not infeasible");
        }
        let ids: HashSet<_> = (0..request.len()).map(|i| request.id(i)).collect();
        if let Some(id) = conflict.iter().find(|id| !ids.contains(id.0.as_str())) {
            fail!("the conflict has {}, which the input lacks", quoted(&id.0));
        }
    }
    if let Some((Exact(objective), Exact(bound))) = claims.objective.zip(claims.upper_bound) {
        if bound < objective {
            fail!("the upper bound {bound} is below the objective {objective}");
        }
        if bound > objective && status == Some("optimal") {
            fail!("the status is optimal, but the upper bound {bound} is above {objective}");
        }
    }
    let (objective, bound) = (claims.objective, claims.lower_bound);
    if let Some((Exact(objective), Exact(bound))) = objective.zip(bound) {
        if bound > objective {
            fail!("the lower bound {bound} is above the objective {objective}");
        }
        if bound < objective && status == Some("optimal") {
            fail!("the status is optimal, but the lower bound {bound} is below {objective}");
        }
    }
    Ok(())
}

/// Checks that no box holds another, and that the objective is the least of their `areas`.
fn check_curve(claims: &Claims, areas: &[Number]) -> Result<()> {
    for (pair, number) in claims.solutions.windows(2).zip(2..) {
        if pair[1].width.0 <= pair[0].width.0 || pair[1].height.0 >= pair[0].height.0 {
            fail!("packing {number}: on a curve, each box is wider and lower than the one before");
        }
    }
    match areas.iter().min() {
        Some(&least) if claims.objective.is_none_or(|objective| objective.0 != least) => {
            fail!("the objective is not {least}, which is the least area on the curve")
        }
        _ => Ok(()),
    }
}

fn check_packing(request: &Request, packing: &ClaimedPacking) -> Result<Solution> {
    let indices = rebuild::indices(request, packing)?;
    let solution = rebuild::solution(request, packing, &indices)?;
    snugpack::verify(&request.problem, &solution)?;
    let mut in_order: Vec<_> = indices.into_iter().zip(packing.all_placements()).collect();
    if !solution.has_patterns() {
        in_order.sort_by_key(|entry| entry.0);
    }
    let is_listed = |i| in_order.binary_search_by_key(&i, |entry| entry.0).is_ok();
    let mut unpacked = (0..request.buffers.len()).filter(|&i| request.rect_index(i).is_none());
    if let Some(i) = unpacked.find(|&i| !is_listed(i)) {
        fail!("{} takes no memory, but is left out", quoted(request.id(i)));
    }
    for ((_, claimed), expected) in in_order.into_iter().zip(request.placed(&solution)) {
        if let Some(id) = claimed.id.as_ref().filter(|id| id.0 != expected.id) {
            fail!("{} stands where the input has {}", quoted(&id.0), quoted(expected.id));
        }
        // Only a buffer that takes no memory can differ here.
        let lengths = [claimed.x, claimed.width, claimed.height].map(|length| length.0);
        if lengths != [expected.x, expected.width, expected.height]
            || claimed.y.map(|y| y.0) != expected.y
            || claimed.pool.as_ref().map(|pool| &*pool.0) != expected.pool
        {
            fail!("{} takes no memory, but is moved or resized", quoted(expected.id));
        }
    }
    check_left_out(request, packing, &solution)?;
    let is_too_large = |buffer: &&Buffer| {
        buffer.rect.is_none() && Number::from(buffer.least_capacity()) > packing.height.0
    };
    if let Some(buffer) = request.buffers.iter().find(is_too_large) {
        fail!("{} ends past the capacity of {}", quoted(&buffer.id), packing.height.0);
    }
    Ok(solution)
}

fn check_objective(request: &Request, claims: &Claims, solution: &Solution) -> Result<()> {
    let Some(Exact(objective)) = claims.objective else {
        if claims.lower_bound.is_some() {
            fail!("there is a lower bound, but no objective");
        }
        if claims.upper_bound.is_some() {
            fail!("there is an upper bound, but no objective");
        }
        return Ok(());
    };
    if !request.settings.measures_box() {
        let name = request.settings.objective_name();
        return match snugpack::objective(&request.problem, solution)? {
            Some(sum) if sum != objective => {
                fail!("the objective is {objective}, but the {name} is {sum}")
            }
            _ => Ok(()),
        };
    }
    let (width, height) = (solution.number(solution.width()), solution.number(solution.height()));
    let agrees = match (&claims.settings, request.settings.kind) {
        (Some(own), _) if !own.measures_box() => false,
        (Some(own), _) => own.objective(solution) == Some(objective),
        (None, Kind::Schedule) => objective == width,
        (None, Kind::Allocate) => objective == height,
        (None, Kind::Pack) => match request.settings.objective(solution) {
            Some(side)
                if request
                    .settings
                    .scalars
                    .width()
                    .or(request.settings.scalars.height())
                    .is_some() =>
            {
                objective == side
            }
            _ => [solution.area(), width, height].contains(&objective),
        },
    };
    if !agrees {
        fail!("the objective is {objective}, but the box is {width} x {height}");
    }
    Ok(())
}

/// Checks that `left_out`, if the packing has it, lists just what has no placement.
fn check_left_out(request: &Request, packing: &ClaimedPacking, solution: &Solution) -> Result<()> {
    let Some(claimed) = &packing.left_out else { return Ok(()) };
    let claimed = claimed.iter().map(|it| (it.id.0.as_str(), i64::from(it.count.unwrap_or(1))));
    let missing = request.left_out(solution, |_| true).into_iter();
    let mut excess = HashMap::<&str, i64>::new();
    for (id, count) in claimed.chain(missing.map(|(id, count)| (id, -(count as i64)))) {
        *excess.entry(id).or_default() += count;
    }
    match excess.into_iter().filter(|entry| entry.1 != 0).min() {
        Some((id, _)) => fail!("left_out and the placements disagree about {}", quoted(id)),
        None => Ok(()),
    }
}

/// What was checked, and what was not.
fn scope(request: &Request, claims: &Claims) -> String {
    let status = claims.status.as_deref().unwrap_or_default();
    if claims.solutions.is_empty() {
        return format!("the result has no packing to check. Its status, {status}, is not checked");
    }
    let (settings, problem) = (&request.settings, &request.problem);
    let mut text = counted(claims.solutions.len(), "packing");
    let count = match problem.has_patterns() {
        true => problem.rects().iter().map(copies).sum(),
        false => request.len() as u64,
    };
    text += &format!(" of {}", counted(count, settings.kind.noun()));
    let stages = problem.stages().map(|stages| format!(" in {}", counted(stages, "stage")));
    let first = problem.first_cut().map(|first| format!("{} first", first.name()));
    for (applies, term) in [
        (settings.curve, "a curve".into()),
        (settings.rotate, "rotation allowed".into()),
        (settings.scalars.is_cumulative(), "cumulative".into()),
        (settings.scalars.selects(), "a subset".into()),
        (!settings.sheets.is_empty(), "on sheets".into()),
        (problem.has_patterns(), "in patterns".into()),
        (problem.has_cuts(), format!("guillotine cuts{}", stages.unwrap_or_default())),
        (problem.is_exact(), "exact".into()),
        (first.is_some(), first.unwrap_or_default()),
        (problem.is_power_of_two(), "powers of two".into()),
        (!problem.resources().is_empty(), counted(problem.resources().len(), "further resource")),
        (!problem.machines().is_empty(), counted(problem.machines().len(), "machine")),
        (!problem.pools().is_empty(), counted(problem.pools().len(), "pool")),
        (settings.spills(), "spills allowed".into()),
        (problem.rects().iter().any(|rect| !rect.gaps().is_empty()), "with gaps".into()),
        (
            !problem.shared_offsets().is_empty(),
            counted(problem.shared_offsets().len(), "shared offset"),
        ),
        (problem.align().is_some(), format!("align {}", problem.align().unwrap_or(Number::ZERO))),
        (!problem.budgets().is_empty(), counted(problem.budgets().len(), "budget")),
        (!problem.links().is_empty(), counted(problem.links().len(), "link")),
        (!problem.blocks().is_empty(), counted(problem.blocks().len(), "block")),
    ] {
        if applies {
            text += &format!(", {term}");
        }
    }
    let minimums = FLAGS.iter().filter(|flag| flag.stricter == Stricter::Greatest);
    for flag in minimums.filter(|flag| !flag.setting().is_switch()) {
        text.extend(flag.setting().get(problem).map(|value| format!(", {} {value}", flag.name)));
    }
    if status == "optimal" {
        text += ". The proof of optimality is not checked";
    }
    text
}
