//! Bounds and reductions are off with a feature that may allow more than the items show.

use super::random::{self, turn};
use crate::base::kernel;
use crate::engines::Preparation;
use crate::goals::goal;
use crate::instance::features::UNKNOWN;
use crate::instance::{FAR, Features, Instance, Objective, Penalty, Question, Size};
use std::sync::Arc;

/// Two items that cannot lie above each other in a height of 5, with and without an unknown feature.
fn instances(penalties: Vec<Penalty>) -> [Arc<Instance>; 2] {
    let known = Instance::plain(random::items(&[(4, 3, false), (3, 4, false)]));
    let known = known.with_jobs(Vec::new(), penalties, Vec::new());
    let unknown = Instance { features: Features::of(&[known.features, UNKNOWN]), ..known.clone() };
    [known.into(), unknown.into()]
}

#[test]
fn an_unknown_feature_turns_off_every_refutation_that_needs_no_search() {
    for size in [Size::new(3, 9), Size::new(5, 4), Size::new(6, 5), Size::new(7, 4)] {
        let is_open = instances(Vec::new()).map(|instance| {
            let context = random::context(&instance, kernel::chosen().unwrap(), &[]);
            let prepared = Preparation::new(context.into(), size.into(), &mut turn(0));
            matches!(prepared.unwrap(), Preparation::Open(_))
        });
        assert_eq!(is_open, [false, true], "{size:?}");
    }
}

#[test]
fn an_unknown_feature_turns_off_the_first_bound_of_every_goal() {
    for (question, max, penalties) in [
        (Question::LeastArea, Size::new(FAR, FAR), 0),
        (Question::LeastWidth, Size::new(FAR, 5), 0),
        (Question::LeastHeight, Size::new(5, FAR), 0),
        (Question::LeastPenalty, Size::new(FAR, 4), 2),
    ] {
        let bounds = instances(vec![Penalty { weight: 10, after: 0 }; penalties]).map(|instance| {
            let context = random::context(&instance, kernel::chosen().unwrap(), &[]);
            let budget = &mut turn(u64::MAX);
            goal(&context, Objective::new(question, max), budget).unwrap().frontier().unwrap()
        });
        assert!(bounds[0] > 0 && bounds[1] == 0, "{question:?}: {bounds:?}");
    }
}

#[test]
fn an_instance_that_is_derived_from_another_keeps_its_unknown_feature() {
    let [_, unknown] = instances(Vec::new());
    let subset = unknown.subset(&[1], &mut turn(u64::MAX)).unwrap();
    for derived in [subset, unknown.with_blocks_pinned(Size::new(9, 9))] {
        assert!(derived.features.include(UNKNOWN));
    }
}
