//! Rules, engines and heuristics are off wherever nobody has argued for them.

use super::layout::sources;
use super::random::{self, turn};
use crate::base::kernel;
use crate::engines::Preparation;
use crate::instance::features::UNKNOWN;
use crate::instance::{Features, Instance, Size};
use crate::rules::Rules;
use crate::solver::all_rules;
use crate::{ErrorKind, solve};
use std::sync::Arc;

#[test]
fn a_feature_that_nothing_knows_turns_every_rule_and_engine_off() {
    let mut instance =
        Instance::plain(random::items(&[(2, 3, false), (3, 4, false), (4, 2, false)]));
    let on = |instance: &Instance| {
        let rules = Rules::new(instance, Arc::default());
        all_rules().filter(|&rule| rules.on(rule)).count()
    };
    assert_eq!(on(&instance), all_rules().count());
    instance.features = Features::of(&[instance.features, UNKNOWN]);
    assert_eq!(on(&instance), 0);
    let context = random::context(&Arc::new(instance), kernel::chosen().unwrap(), &[]);
    let prepared = Preparation::new(context.into(), Size::new(6, 6).into(), &mut turn(0));
    assert!(matches!(prepared, Ok(Preparation::Open(it)) if it.variants(0).is_empty()));
}

#[test]
fn every_rule_in_the_source_has_a_switch() {
    let mut count = 0;
    for (path, text) in sources() {
        for rest in text.split("Rule::new(\"").skip(1) {
            let name = rest.split('"').next().unwrap();
            assert!(all_rules().any(|rule| rule.name == name), "{name} in {path} is in no list");
            count += 1;
        }
    }
    assert!(count > 40, "{count}");
}

#[test]
fn a_switch_that_no_rule_has_is_an_error() {
    let problem = random::problem(&[(1, 2, false)]);
    let error = solve(&problem, &random::without(&["comb", "combs"])).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidValue);
    assert!(error.to_string().starts_with(r#"SNUGPACK_DISABLE names "combs""#), "{error}");
}
