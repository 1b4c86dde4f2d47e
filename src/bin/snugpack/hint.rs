//! `--hint`: the positions in an earlier result, matched to the input by id.

use crate::exact::Exact;
use crate::files;
use crate::formats::input::decode;
use crate::formats::result::{GroupClaims, Id};
use crate::message::{Failure, Result, counted, fail, note, quoted, warning};
use crate::request::Request;
use serde::Deserialize;
use snugpack::{Hint, Number};
use std::collections::{BTreeMap, VecDeque};
use std::path::Path;

/// As little of a result as a hint needs.
#[derive(Deserialize)]
struct Earlier {
    group: Option<String>,
    solutions: Vec<Packing>,
}

#[derive(Deserialize)]
struct Packing {
    placements: Vec<Place>,
}

#[derive(Deserialize)]
struct Place {
    id: Id,
    x: Exact,
    y: Option<Exact>,
    rotated: Option<bool>,
}

/// Gives the requests the hints in the file at `path`. `input` is the file that they came from.
pub fn load(path: &Path, input: &Path, requests: &mut [Request]) -> Result<()> {
    if files::is_standard(path) && files::is_standard(input) {
        fail!("only one of the input and --hint can be standard input");
    }
    let text = files::read(path).and_then(|bytes| decode(bytes, None));
    let applied = text.and_then(|text| apply(&text, requests));
    applied.map_err(|why: Failure| why.at(format_args!("--hint {}", files::input_name(path))))
}

/// Copies share an id, and take that id's placements in order. Placements are matched within
/// groups only if both the hint and the input have groups.
pub fn apply(text: &str, requests: &mut [Request]) -> Result<()> {
    if requests
        .iter()
        .any(|request| request.settings.scalars.selects() || !request.settings.sheets.is_empty())
    {
        fail!("a hint is not supported with --sheet or --select");
    }
    let earlier = GroupClaims::<Earlier>::parse(text)?.groups;
    let by_group = earlier.iter().all(|result| result.group.is_some())
        && requests.iter().all(|request| request.group.is_some());
    // The placements by group and by id. The map only borrows, so `parse`'s memory check covers it.
    let (mut places, mut total) = (BTreeMap::<&str, BTreeMap<&str, VecDeque<&Place>>>::new(), 0);
    for Earlier { group, solutions } in &earlier {
        let by_id = places.entry(group.as_deref().filter(|_| by_group).unwrap_or("")).or_default();
        for place in solutions.iter().take(1).flat_map(|packing| &packing.placements) {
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
        let mut by_id = places.get_mut(request.group.as_deref().filter(|_| by_group).unwrap_or(""));
        for i in 0..request.len() {
            let place = by_id.as_mut().and_then(|by_id| by_id.get_mut(request.id(i))?.pop_front());
            if let Some((place, index)) = place.zip(request.rect_index(i)) {
                let y = place.y.map(|y| y.0).filter(|_| !request.settings.scalars.is_cumulative());
                set(request, index, Hint::new(place.x.0, y, place.rotated.unwrap_or(false)))?;
            }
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

fn set(request: &mut Request, index: usize, hint: Hint) -> Result<()> {
    let rect = request.problem.rects()[index].clone();
    Ok(request.problem.replace(index, rect.with_hint(hint))?)
}
