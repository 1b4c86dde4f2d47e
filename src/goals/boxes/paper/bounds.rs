//! The four lower bounds on one side of a box, given the other (section 3.3).

use crate::instance::features::ROTATION;
use crate::instance::{Instance, Size};
use crate::rules::{Rule, Rules};

/// Two items that are too tall to share a column lie side by side.
pub(super) const PAIRS: Rule = Rule::new("paper-pairs", &[ROTATION]);

/// The items that are over half the height all lie side by side, and so does any one item of
/// exactly half.
pub(super) const TALL_ITEMS: Rule = Rule::new("paper-tall-items", &[ROTATION]);

/// No narrower box of this `height` holds the items. `None` if no box of this height does.
pub(super) fn least_width(instance: &Instance, height: i64, rules: &Rules) -> Option<i64> {
    // The least sides of each item, which are its true sides where its orientation is forced.
    let least_sides = instance.items.iter().map(|item| {
        let fitting = item.orientations().map(|(_, size)| size).filter(|size| size.h <= height);
        fitting.reduce(Size::meet)
    });
    let mut sizes: Vec<Size> = least_sides.collect::<Option<_>>()?;
    let widest = sizes.iter().map(|size| size.w).max()?;
    let by_area = i64::try_from((instance.area - 1) / i128::from(height) + 1).ok()?;
    let by_tall = if rules.on(TALL_ITEMS) { tall_items(&sizes, height) } else { 0 };
    let by_pairs = if rules.on(PAIRS) { widest_pair(&mut sizes, height) } else { 0 };
    Some(widest.max(by_area).max(by_tall).max(by_pairs))
}

fn tall_items(sizes: &[Size], height: i64) -> i64 {
    let over_half = sizes.iter().filter(|size| size.h > height - size.h).map(|size| size.w);
    let half = sizes.iter().filter(|size| size.h == height - size.h).map(|size| size.w);
    over_half.sum::<i64>() + half.max().unwrap_or(0)
}

fn widest_pair(sizes: &mut [Size], height: i64) -> i64 {
    sizes.sort_unstable_by_key(|size| std::cmp::Reverse(size.h));
    let pairs = sizes.iter().enumerate().flat_map(|(index, a)| {
        sizes[..index].iter().take_while(move |b| a.h + b.h > height).map(move |b| a.w + b.w)
    });
    pairs.max().unwrap_or(0)
}
