//! `--hint`: the positions in an earlier result, matched to the input by id.

use crate::clock::Moment;
use crate::exact::{Exact, difference};
use crate::files;
use crate::formats::input::decode;
use crate::formats::result::{GroupClaims, HintedPlace, Id, texts};
use crate::message::{Failure, Result, counted, fail, note, quoted, warning};
use crate::request::Request;
use serde::Deserialize;
use serde::de::IgnoredAny;
use snugpack::{Hint, Number, Rect};
use std::collections::{BTreeMap, VecDeque};
use std::path::Path;

/// As little of a result as a hint needs.
#[derive(Deserialize)]
struct Earlier {
    group: Option<String>,
    settings: Option<EarlierSettings>,
    solutions: Vec<EarlierPacking>,
}

#[derive(Deserialize)]
struct EarlierSettings {
    origin: Option<Moment>,
}

#[derive(Deserialize)]
struct EarlierPacking {
    placements: Option<Vec<HintedPlace>>,
    patterns: Option<IgnoredAny>,
}

/// The placements of each id, in order.
type ById<'a> = BTreeMap<&'a str, VecDeque<&'a HintedPlace>>;

/// Gives the requests the hints in the file at `path`, if any. `input` is the file that they came from.
pub fn load(path: Option<&Path>, input: &Path, requests: &mut [Request]) -> Result<()> {
    let Some(path) = path else {
        let has_cost = |request: &Request| {
            let mut rects = request.problem.rects().iter();
            request.problem.move_cost().is_some() || rects.any(|rect| rect.move_cost().is_some())
        };
        if requests.iter().any(|request| request.settings.minimize.is_sum() && has_cost(request)) {
            note("there is no --hint, so no job pays a move cost");
        }
        return Ok(());
    };
    files::check_beside_input(path, input, "--hint")?;
    let text = files::read(path).and_then(|bytes| decode(bytes, None));
    let applied = text.and_then(|text| apply(&text, requests));
    applied.map_err(|why: Failure| why.at(format_args!("--hint {}", files::input_name(path))))
}

/// Copies share an id, and take that id's placements in order. Placements are matched within
/// groups only if both the hint and the input have groups.
pub fn apply(text: &str, requests: &mut [Request]) -> Result<()> {
    if requests.iter().any(|it| it.settings.scalars.selects() || !it.settings.sheets.is_empty()) {
        fail!("a hint is not supported with --sheet, --stock or --select");
    }
    if requests.iter().any(|request| request.problem.has_cuts()) {
        fail!("a hint is not supported with --guillotine or --stages");
    }
    let earlier = GroupClaims::<Earlier>::parse(text)?.groups;
    let by_group = earlier.iter().all(|result| result.group.is_some())
        && requests.iter().all(|request| request.group.is_some());
    // The placements by group and by id. The map only borrows, so `parse`'s memory check covers it.
    let (mut places, mut total) = (BTreeMap::<&str, ById<'_>>::new(), 0);
    for Earlier { group, solutions, .. } in &earlier {
        let by_id = places.entry(group.as_deref().filter(|_| by_group).unwrap_or("")).or_default();
        let placements = match solutions.first() {
            None => continue,
            Some(EarlierPacking { placements: Some(placements), .. }) => placements,
            Some(EarlierPacking { patterns: None, .. }) => fail!("its packing has no placements"),
            Some(_) => fail!("it is in patterns, which give no place to each copy"),
        };
        for place in placements {
            by_id.entry(&place.id.0).or_default().push_back(place);
            total += 1;
        }
    }
    if total == 0 {
        warning("the hint holds no placement, so the search starts afresh");
        return Ok(());
    }
    let noun = requests[0].settings.kind.noun();
    for request in requests {
        // Time 0 is the earliest date of a table, so it moves on as jobs leave the table.
        let origins =
            request.settings.origin.zip(earlier[0].settings.as_ref().and_then(|it| it.origin));
        let passed = origins.map_or(Ok(Number::ZERO), |(now, then)| now.since(then))?;
        if let Some(by_id) =
            places.get_mut(request.group.as_deref().filter(|_| by_group).unwrap_or(""))
        {
            take(by_id, passed, request)?;
        }
        if let Some((index, x)) = request.stand_in {
            set(request, index, Hint::new(x, Some(Number::ZERO), false))?;
        }
    }
    let mut left = places.values().flat_map(BTreeMap::values).flatten();
    let Some(first) = left.next() else { return Ok(()) };
    let (gone, id) = (1 + left.count(), quoted(&first.id.0));
    if gone == total {
        fail!("it is for other {noun}s: the input has none of its ids, such as {id}");
    }
    note(format!("the hint has {} that the input lacks, such as {id}", counted(gone, noun)));
    Ok(())
}

/// Gives each rectangle the next placement of its id. Time 0 has moved on by `passed` since then.
fn take(by_id: &mut ById<'_>, passed: Number, request: &mut Request) -> Result<()> {
    let mut stale = None;
    for i in 0..request.len() {
        let place = by_id.get_mut(request.id(i)).and_then(VecDeque::pop_front);
        let Some((place, index)) = place.zip(request.rect_index(i)) else { continue };
        let names = texts([&place.mode, &place.machine, &place.pool]);
        let [mode, machine, pool] = request.find_choice(index, names);
        let x = difference(place.x.0, passed).filter(|&x| x >= Number::ZERO || x == place.x.0);
        let is_gone = (names[0].is_some() && mode.is_none() && request.has_modes())
            || (names[2].is_some() && pool.is_none() && !request.problem.pools().is_empty());
        let Some(x) = x.filter(|_| !is_gone) else {
            stale.get_or_insert(&place.id.0);
            continue;
        };
        let y = place.y.map(|y| y.0).filter(|_| !request.problem.is_cumulative());
        let hint = Hint::new(x, y, place.rotated.unwrap_or(false));
        set(request, index, hint.with_choice(mode, machine, pool))?;
    }
    if let Some(id) = stale {
        warning(format!(
            "a hint that names an unknown mode or pool, or lies before time 0, is dropped and has \
             no move cost, as for {}",
            quoted(id)
        ));
    }
    Ok(())
}

fn set(request: &mut Request, index: usize, hint: Hint) -> Result<()> {
    let rect = request.problem.rects()[index].clone();
    Ok(request.problem.replace(index, rect.with_hint(hint))?)
}

/// The hints of `request`, if leaving one has a cost. Its objective then depends on them.
pub fn priced(request: &Request) -> Vec<HintedPlace> {
    let (problem, id) = (&request.problem, |name: &str| Id(name.into()));
    let place = |rect: &Rect| {
        let Hint { x, y, mode, pool, .. } = rect.hint()?;
        let mode = mode.and_then(|mode| rect.mode(mode)?.mode_name()).map(id);
        let pool = pool.and_then(|pool| problem.pools()[pool].name()).map(id);
        let (x, y) = (Exact(x), y.map(Exact));
        Some(HintedPlace { id: id(rect.name()?), x, y, rotated: None, mode, machine: None, pool })
    };
    if problem.prices_moves() {
        problem.rects().iter().filter_map(place).collect()
    } else {
        Vec::new()
    }
}

/// Gives `request` the hints that [`priced`] has listed.
pub fn restore(hints: &[HintedPlace], request: &mut Request) -> Result<()> {
    let mut by_id = ById::new();
    hints.iter().for_each(|place| by_id.entry(&place.id.0).or_default().push_back(place));
    take(&mut by_id, Number::ZERO, request)
}
