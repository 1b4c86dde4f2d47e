//! Checks that a claim follows, if the packings are valid and the boxes hold none.

use crate::certificate::{Certificate, Claim};
use crate::number::Number;
use crate::rects::{FAR, Rects, Size, plainly_overfill};
use crate::{Limits, Result, wrong};

/// Returns the claim in words.
pub fn check(rects: &Rects, certificate: &Certificate, limits: Limits) -> Result<String> {
    let packed: Vec<_> = certificate.packings.iter().map(|packing| packing.sides).collect();
    let refuted: Vec<_> = certificate.boxes.iter().map(|entry| entry.0).collect();
    let must_be_packed = |sides: [Number; 2]| match packed.contains(&sides) {
        true => Ok(()),
        false => wrong(format!("there is no packing in {} x {}", sides[0], sides[1])),
    };
    let must_be_refuted = |size: Size| {
        let is_covered = refuted.iter().any(|&other| size.fits_in(other));
        match is_covered || plainly_overfill(rects.list.iter().copied(), size) {
            true => Ok(()),
            false => wrong(format!("no box covers {}", rects.show(size))),
        }
    };
    let turning = match rects.list.iter().filter(|rect| rect.turns).count() {
        0 => String::new(),
        count => format!(", of which {count} may turn"),
    };
    let words = match certificate.claim {
        Claim::Fits(sides @ [w, h]) => {
            must_be_packed(sides)?;
            format!("they fit in {w} x {h}")
        }
        Claim::DoesNotFit([w, h]) => {
            let length =
                |side: Option<Number>, axis| side.map_or(Ok(FAR), |it| rects.length(it, axis));
            must_be_refuted(Size { w: length(w, 0)?, h: length(h, 1)? })?;
            let [w, h] = [w, h].map(|side| side.map_or("any".into(), |side| side.to_string()));
            format!("they do not fit in {w} x {h}")
        }
        Claim::LeastSide { sides, axis } => {
            must_be_packed(sides)?;
            let Size { w, h } = tight(rects, sides, &[axis])?;
            must_be_refuted([Size { w: w - 1, h }, Size { w, h: h - 1 }][axis])?;
            let [free, given] =
                [axis, 1 - axis].map(|axis| (["width", "height"][axis], sides[axis]));
            format!("the least {} at a {} of {} is {}", free.0, given.0, given.1, free.1)
        }
        Claim::LeastArea { area, is_every_box } => {
            let mut answers = Vec::new();
            for &sides in &packed {
                if sides[0].times(sides[1])? != area {
                    return wrong(format!(
                        "{} x {} has another area than {area}",
                        sides[0], sides[1]
                    ));
                }
                answers.push(tight(rects, sides, &[0, 1])?);
            }
            if let Some(size) = first_gap(rects, refuted, &answers, is_every_box, limits)? {
                return wrong(format!("no box covers {}", rects.show(size)));
            }
            let boxes: Vec<_> = answers.iter().map(|&size| rects.show(size)).collect();
            let others = match (is_every_box, is_symmetric(rects)) {
                (true, true) => " and no other box, either way round",
                (true, false) => " and no other box",
                _ => "",
            };
            format!("the least area is {area}, in {}{others}", boxes.join(", "))
        }
    };
    Ok(format!("for these {} rectangles{turning}, {words}", rects.list.len()))
}

/// The box on the grid. The sides along the `free` axes must lie on it, since they are the least.
fn tight(rects: &Rects, sides: [Number; 2], free: &[usize]) -> Result<Size> {
    let size = rects.size(sides)?;
    let rounded = rects.sides(size)?;
    match free.iter().all(|&axis| rounded[axis] == sides[axis]) {
        true => Ok(size),
        false => wrong(format!("{} is smaller, and holds the same packing", rects.show(size))),
    }
}

/// Whether the rectangles are the same once the axes are swapped. W x H is then as good as H x W.
fn is_symmetric(Rects { list: rects, steps }: &Rects) -> bool {
    let (mut own, mut swapped) =
        (rects.to_vec(), Vec::from_iter(rects.iter().map(|it| it.transposed())));
    own.sort_unstable();
    swapped.sort_unstable();
    own == swapped && steps[0] == steps[1]
}

/// A box that the claim rules out, but that no refuted box holds. It follows the narrowest box that
/// is still open, from the lowest height up.
fn first_gap(
    all: &Rects,
    mut refuted: Vec<Size>,
    answers: &[Size],
    is_every_box: bool,
    limits: Limits,
) -> Result<Option<Size>> {
    let Some(optimum) = answers.first().map(|size| size.area()) else {
        return wrong("there is no packing");
    };
    let rects = &all.list;
    let total: i128 = rects.iter().map(|rect| rect.size.area()).sum();
    let across = |side: i64| ((total - 1) / i128::from(side) + 1).min(FAR.into()) as i64;
    let least = |side: fn(Size) -> i64| {
        rects.iter().filter_map(|rect| rect.shapes().map(side).min()).fold(1, i64::max)
    };
    let (least_w, mut h, is_symmetric) = (least(|it| it.w), least(|it| it.h), is_symmetric(all));
    let is_answer =
        |size: Size| answers.contains(&size) || (is_symmetric && answers.contains(&size.turned()));
    refuted.sort_unstable();
    loop {
        limits.check_time()?;
        while refuted.pop_if(|widest| widest.h < h).is_some() {}
        let widest = refuted.last().copied().unwrap_or(Size { w: 0, h: 0 });
        // No box from here up is narrower than this. With symmetry, none need be taller than wide.
        let floor = if is_symmetric { least_w.max(h) } else { least_w };
        let open = Size { w: floor.max(across(h)).max(widest.w + 1), h };
        if open.area() < optimum || (open.area() == optimum && is_every_box && !is_answer(open)) {
            return Ok(Some(open));
        }
        if open.w == floor || h >= FAR {
            return Ok(None);
        }
        // Boxes only cost more until the next height at which a narrower one opens.
        h = across(open.w - 1).max(h + 1).max(if open.w == widest.w + 1 {
            widest.h + 1
        } else {
            0
        });
    }
}
