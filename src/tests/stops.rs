//! A stop at any point, or a panic on any thread, leaves no false claim.

use super::random;
use super::resume::{self, answer_boxes};
use crate::{Enumerate, ErrorKind, Options, Status, StopReason, Strategy, solve};
use std::time::Duration;

/// The fuse counts every piece of work that is charged. The first 200 are all tried, and then
/// seeded steps grow.
#[test]
fn a_cancel_at_any_point_proves_nothing_false() {
    let mut stops = 0;
    for (seed, (problem, options)) in resume::every_case(40) {
        let options = options.with_enumerate(Enumerate::Boxes);
        let (truth, mut rng) = (solve(&problem, &options).unwrap(), fastrand::Rng::with_seed(seed));
        let mut fuse = 0;
        loop {
            let outcome =
                solve(&problem, &Options { fuse: Some(fuse), ..options.clone() }).unwrap();
            let context = format!("seed {seed}, fuse {fuse}");
            match outcome.status() {
                Status::Optimal => assert_eq!(outcome.objective(), truth.objective(), "{context}"),
                Status::Infeasible => assert_eq!(truth.status(), Status::Infeasible, "{context}"),
                _ => {}
            }
            assert!(resume::allows(&outcome, truth.objective()), "{context}");
            if outcome.stop_reason() == StopReason::Complete {
                assert_eq!(answer_boxes(&outcome), answer_boxes(&truth), "{context}");
                break;
            }
            if rng.u8(..16) == 0 {
                let resumed = options.clone().with_checkpoint(outcome.checkpoint().clone());
                let resumed = solve(&problem, &resumed).unwrap();
                assert_eq!(
                    (resumed.objective(), answer_boxes(&resumed)),
                    (truth.objective(), answer_boxes(&truth)),
                    "{context}"
                );
            }
            fuse += 1 + rng.u64(0..=fuse.saturating_sub(200) / 8);
            stops += 1;
        }
    }
    assert!(stops > 4000, "{stops}");
}

#[test]
fn a_panic_on_a_helper_thread_is_an_error() {
    let squares: Vec<_> = (1..=32).map(|side| (side, side, false)).collect();
    let options = Options { fails_helpers: true, ..Options::new() };
    let error = solve(&random::problem(&squares), &options.with_threads(3)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Internal);
    assert!(error.to_string().contains("a fault"), "{error}");
}

/// These have too many heights for the paper's heap, and its first boxes all fail on area.
#[test]
fn a_node_limit_ends_a_run_of_boxes_that_need_no_search() {
    let bars: Vec<_> = (2..42).map(|part| (1, (1 << 32) / part, false)).collect();
    let options = Options::new().with_strategy(Strategy::Paper).with_node_limit(5);
    let options = options.with_time_limit(Duration::from_secs(60));
    let outcome = solve(&random::problem(&bars), &options).unwrap();
    assert_eq!(outcome.stop_reason(), StopReason::NodeLimit);
}
