//! Rules, engines and heuristics are off wherever nobody has argued for them.

use super::layout::sources;
use super::random;
use crate::base::{
    budget::{Budget, Limits},
    kernel,
};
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
    let engines = |instance: &Instance| {
        let context = random::context(&Arc::new(instance.clone()), kernel::chosen().unwrap(), &[]);
        let limits = Limits::default();
        let prepared =
            Preparation::new(context.into(), Size::new(6, 6).into(), &mut Budget::new(&limits, 0));
        let Ok(Preparation::Open(prepared)) = prepared else { return None };
        Some(prepared.variants(0).len())
    };
    let on = |instance: &Instance| {
        let rules = Rules::new(instance, Arc::default());
        all_rules().filter(|&rule| rules.on(rule)).count()
    };
    assert_eq!(on(&instance), all_rules().count());
    instance.features = Features::of(&[instance.features, UNKNOWN]);
    assert_eq!((on(&instance), engines(&instance)), (0, Some(0)));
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
