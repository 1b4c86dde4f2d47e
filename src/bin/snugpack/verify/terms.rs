//! The settings that a result is held to: its own, and those of the options.

use crate::args::{ProblemArgs, Verify};
use crate::formats::input::plain;
use crate::formats::result::{ClaimedPacking, Claims};
use crate::message::{Result, note};
use crate::settings::{Kind, Objective, Pool, Settings};
use snugpack::{Problem, Setting};

/// Notes each option that is given, but means nothing under the `settings` of a result.
pub fn note_unused(args: &Verify, settings: &Settings) {
    let ProblemArgs { flags, pack, schedule, select, .. } = &args.problem;
    let Settings { kind, scalars, sheets, minimize, .. } = settings;
    let has_flag = |name| flags.0.iter().any(|(flag, _)| flag.name == name);
    for (option, is_given, applies) in [
        ("--rotate", pack.rotate, *kind == Kind::Pack),
        ("--no-rotate", args.no_rotate, *kind == Kind::Pack),
        ("--select", *select, *kind != Kind::Allocate),
        ("--contiguous", schedule.contiguous, *kind == Kind::Schedule),
        ("--first-cut", pack.first_cut.is_some(), scalars.has_cuts()),
        ("--exact", has_flag("exact"), scalars.has_cuts()),
        ("--min-offcut", pack.min_offcut.is_some(), !sheets.is_empty()),
        ("--patterns", has_flag("patterns"), scalars.has_patterns()),
        ("--hint", args.hint.is_some(), minimize.is_sum()),
    ] {
        if is_given && !applies {
            note(format!("{option} does not apply to this result"));
        }
    }
}

/// The result's own settings, tightened by the options. `pack` has those that only `pack` takes.
pub fn settings(args: &Verify, pack: &Settings, kind: Kind, claims: &Claims) -> Result<Settings> {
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
    if !schedule.pools.is_empty() {
        replace_pools(&mut own, &schedule.pools)?;
    }
    Ok(Settings {
        rotate: kind == Kind::Pack && (own.rotate || pack.rotate) && !args.no_rotate,
        minimize: schedule.minimize.unwrap_or(own.minimize),
        sheets: if pack.sheets.is_empty() { own.sheets } else { pack.sheets.clone() },
        ..own
    })
}

/// A capacity for the pool that was `any` is a limit on its peak, which stays the box's height.
fn replace_pools(settings: &mut Settings, asked: &[Pool]) -> Result<()> {
    let own = std::mem::replace(&mut settings.pools, asked.into());
    let unlimited = own.into_iter().find(|pool| pool.capacity.is_none()).map(|pool| pool.name);
    if asked.iter().all(|pool| pool.capacity.is_some())
        && let Some(pool) =
            settings.pools.iter_mut().find(|it| Some(&it.name) == unlimited.as_ref())
    {
        let limits = [pool.capacity.take().map(|it| it.0), settings.scalars.max_height()];
        settings.scalars.set_max_height(limits.into_iter().flatten().min())?;
    }
    Ok(())
}

/// The height of a box with pools is their largest capacity, so it changes with `--pool`.
pub fn fit_heights(claims: &mut Claims, pools: &[Pool]) {
    let capacities = Option::<Vec<_>>::from_iter(pools.iter().map(|pool| Some(pool.capacity?.0)));
    if let Some(largest) = capacities.and_then(|all| all.into_iter().max()) {
        claims.solutions.iter_mut().for_each(|packing| packing.height.0 = largest);
    }
}
