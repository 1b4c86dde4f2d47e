//! `snugpack-check` confirms what the solver proves, and never what is false.

use super::oracle::{self, Piece};
use super::random::{self, cases};
use crate::{Enumerate, ErrorKind, Number, Options, Problem, Rect, Strategy, solve};
use fastrand::Rng;
use snugpack_check::{Failure, Limits};
use std::time::Instant;

pub(super) fn check(
    problem: &Problem,
    certificate: &str,
    limits: Limits,
) -> Result<String, Failure> {
    let row = |it: &Rect| format!("{},{},{}\n", it.width(), it.height(), it.is_rotatable());
    let rows: String = problem.rects().iter().map(row).collect();
    snugpack_check::check(&format!("width,height,rotate\n{rows}"), certificate, limits)
}

pub(super) fn check_pieces(
    pieces: &[Piece],
    certificate: &str,
    threads: usize,
) -> Result<String, Failure> {
    check(&random::problem(pieces), certificate, Limits { threads, deadline: None })
}

fn certificate(problem: &Problem, options: Options) -> String {
    solve(problem, &options.with_certificate(true)).unwrap().certificate().unwrap().into()
}

/// Gives neither side, one or both.
fn ask(rng: &mut Rng, problem: &mut Problem, (w, h): (Number, Number)) {
    let question = rng.u8(..6);
    problem.set_width(Some(w).filter(|_| question == 3 || question == 5)).unwrap();
    problem.set_height(Some(h).filter(|_| question >= 4)).unwrap();
}

#[test]
fn each_proof_is_confirmed() {
    for seed in 0..cases(1200) {
        let rng = &mut Rng::with_seed(seed);
        let pieces = random::pieces(rng, if seed % 4 == 0 { 9 } else { 6 });
        // Each axis gets its own unit, and long sides get noise so that they have no common factor.
        let units =
            [(); 2].map(|()| rng.choice([(1, 1), (1, 1), (2, 1), (3, 7), (1 << 20, 1)]).unwrap());
        let mut length = |side: i64, axis: usize| {
            let (over, under) = units[if seed % 2 == 0 { 0 } else { axis }];
            Number::ratio(i128::from(side) * over + rng.i128(0..=over / 64), under)
        };
        let (w, h) = random::tight_box(&mut Rng::with_seed(seed), &pieces);
        let rect = |it: &Piece| Rect::new(length(it.0, 0), length(it.1, 1)).with_rotation(it.2);
        let mut problem = random::problem_of(pieces.iter().map(rect));
        let sides = (length(w, 0), length(h, 1));
        ask(rng, &mut problem, sides);
        let options = match rng.u8(..6) {
            0 if pieces.len() < 6 => Options::new().with_strategy(Strategy::Paper),
            1 => Options::new().with_enumerate(Enumerate::First),
            _ => Options::new(),
        };
        let text = certificate(&problem, options);
        let verdict = check(&problem, &text, Limits { threads: rng.usize(1..=3), deadline: None });
        assert!(verdict.is_ok(), "seed {seed}: {verdict:?}\n{text}");
    }
}

/// Whether brute force agrees with the claim of a certificate whose numbers are whole.
fn is_true(pieces: &[Piece], certificate: &str) -> bool {
    let lines = |kind| {
        let rests = certificate.lines().filter_map(move |line| line.strip_prefix(kind));
        rests.map(|rest| Vec::from_iter(rest.split(' ')))
    };
    let far = pieces.iter().map(|it| it.0.max(it.1)).sum::<i64>();
    let number = |word: &str| word.parse().unwrap_or(far);
    let fits = |w: i64, h: i64| {
        oracle::each_enters(pieces, w, h) && (w >= far || h >= far || oracle::fits(pieces, w, h))
    };
    match lines("claim ").next().unwrap()[..] {
        ["fits", w, h] => fits(number(w), number(h)),
        ["does-not-fit", w, h] => !fits(number(w), number(h)),
        ["least-width", w, _, h] => fits(number(w), number(h)) && !fits(number(w) - 1, number(h)),
        ["least-height", h, _, w] => fits(number(w), number(h)) && !fits(number(w), number(h) - 1),
        [_, area, ref every_box @ ..] => {
            let best = oracle::least_boxes(pieces, (far, far), |w, h| Some(w * h));
            let listed = Vec::from_iter(lines("packing ").map(|it| (number(it[0]), number(it[1]))));
            let is_listed = |&(w, h): &(i64, i64)| {
                listed.contains(&(w, h))
                    || (oracle::is_symmetric(pieces) && listed.contains(&(h, w)))
            };
            best[0].0 * best[0].1 == number(area)
                && (every_box.is_empty() || best.iter().all(is_listed))
        }
        _ => unreachable!(),
    }
}

/// Any plan at all. With `is_unsound`, it may list a rectangle twice or price one above empty space.
fn any_plan(rng: &mut Rng, count: usize, is_unsound: bool) -> String {
    let mut weights = || {
        (1..=12).map(|length| format!(" {length}:{}", rng.u8(..=length * 2))).collect::<String>()
    };
    let weights = format!("weights x{} y{}", weights(), weights());
    let price = rng.choice([0, 1, 10, 1000]).unwrap();
    let mut rects = String::new();
    for number in 1..=count {
        let own = match rng.u8(..8) {
            0 => "late".into(),
            1 if is_unsound => rng.u32(price..=50 * price + 50).to_string(),
            1 | 2 => price.to_string(),
            3..6 => "0".into(),
            _ => rng.u32(..=price).to_string(),
        };
        rects +=
            &format!(" {number}:{own}").repeat(1 + usize::from(is_unsound && rng.u8(..12) == 0));
    }
    let (axis, method) =
        (["x", "y"][rng.usize(..2)], ["outlines", "outlines", "direct"][rng.usize(..3)]);
    match rng.u8(..8) {
        0 => weights,
        1 => String::new(),
        _ => format!("sweep {axis} {method} price {price} rects{rects}"),
    }
}

/// A true certificate of other rectangles, with lines dropped, boxes stretched or plans replaced.
fn forged(rng: &mut Rng, pieces: &[Piece]) -> String {
    let mut others = pieces.to_vec();
    for _ in 0..rng.u8(..3) {
        let piece = &mut others[rng.usize(..pieces.len())];
        match rng.u8(..5) {
            0 => piece.2 = !piece.2,
            1 => piece.0 = (piece.0 - 1).max(1),
            2 => piece.0 += 1,
            _ => piece.1 += 1,
        }
    }
    let (mut problem, (w, h)) = (random::problem(&others), random::tight_box(rng, pieces));
    ask(rng, &mut problem, (w.into(), h.into()));
    let (mut text, style) = (String::new(), rng.u8(..5));
    for line in certificate(&problem, Options::new()).lines() {
        let words: Vec<_> = line.split(' ').collect();
        text += &match (words[0], style) {
            ("box", 0) | ("packing", 1) if rng.bool() => continue,
            ("box", 2) => {
                format!("box {} {} {}", words[1], words[2], any_plan(rng, pieces.len(), true))
            }
            ("box", 3) => format!("box {}0 {}", words[1], words[2..].join(" ")),
            _ => line.into(),
        };
        text.push('\n');
    }
    text
}

#[test]
fn a_forged_certificate_passes_only_if_its_claim_is_true() {
    let mut tally = [[0; 2]; 2];
    for seed in 0..cases(10_000) {
        let rng = &mut Rng::with_seed(seed);
        let pieces = random::pieces(rng, 5);
        let text = forged(rng, &pieces);
        let (is_true, verdict) = (is_true(&pieces, &text), check_pieces(&pieces, &text, 1));
        assert!(is_true || verdict.is_err(), "seed {seed}: {pieces:?}\n{text}");
        assert!(matches!(verdict, Ok(_) | Err(Failure::Wrong(_))), "seed {seed}: {verdict:?}");
        tally[usize::from(is_true)][usize::from(verdict.is_ok())] += 1;
    }
    println!(
        "false and refused, true and refused, confirmed: {:?}",
        [tally[0][0], tally[1][0], tally[1][1]]
    );
    assert!(tally[0][0].min(tally[1][1]) > cases(2000), "{tally:?}");
}

/// Boxes that were cut up have few packings, so any rule that cuts too much loses them all.
#[test]
fn no_plan_refutes_a_box_that_has_a_packing() {
    for seed in 0..cases(10_000) {
        let rng = &mut Rng::with_seed(seed);
        let [w, h] = [(); 2].map(|()| rng.choice([7, 12, 25, 60, 600, 5000, 1 << 40]).unwrap());
        let (count, is_loose) = (rng.usize(3..=7), rng.bool());
        let mut pieces = Vec::new();
        for (w, h, _) in random::cut(rng, w, h, count) {
            let mut less = |side: i64| {
                (side - i64::from(is_loose && rng.u8(..4) == 0) * rng.i64(1..=1 + side / 8)).max(1)
            };
            let (w, h) = (less(w), less(h));
            pieces.push(
                rng.choice([(w, h, false), (w, h, false), (w, h, true), (h, w, true)]).unwrap(),
            );
        }
        let plan = any_plan(rng, pieces.len(), seed % 4 == 0);
        let text =
            format!("snugpack certificate 1\nclaim does-not-fit {w} {h}\nbox {w} {h} {plan}");
        let verdict = check_pieces(&pieces, &text, 1 + seed as usize % 3);
        assert!(matches!(verdict, Err(Failure::Wrong(_))), "seed {seed}: {pieces:?}\n{text}");
    }
}

#[test]
fn any_sound_sweep_refutes_a_box_that_has_none() {
    let mut refuted = 0;
    for seed in 0..cases(3000) {
        let rng = &mut Rng::with_seed(seed);
        let pieces = random::pieces(rng, 7);
        let ((w, h), plan) = (random::tight_box(rng, &pieces), any_plan(rng, pieces.len(), false));
        let text =
            format!("snugpack certificate 1\nclaim does-not-fit {w} {h}\nbox {w} {h} {plan}");
        if !plan.starts_with("weights") {
            let is_confirmed = check_pieces(&pieces, &text, 2).is_ok();
            assert_eq!(is_confirmed, is_true(&pieces, &text), "seed {seed}: {pieces:?}\n{text}");
            refuted += u64::from(is_confirmed);
        }
    }
    assert!(refuted > cases(500));
}

#[test]
fn a_box_and_its_transpose_are_two_answers_unless_the_axes_are_alike() {
    let pieces = [(2, 3, false); 2];
    let text = "snugpack certificate 1\nclaim least-area 12 every-box\npacking 4 3 0,0 2,0\n";
    assert_eq!(check_pieces(&pieces, text, 1), Err(Failure::Wrong("no box covers 2 x 6".into())));
    assert!(check_pieces(&pieces, &format!("{text}packing 2 6 0,0 0,3"), 1).is_ok());
}

#[test]
fn a_check_that_runs_out_of_time_is_undecided() {
    let problem = random::problem(&Vec::from_iter((1..=12).map(|side| (side, side, false))));
    let limits = Limits { threads: 2, deadline: Some(Instant::now()) };
    let verdict = check(&problem, &certificate(&problem, Options::new()), limits);
    assert!(matches!(verdict, Err(Failure::Undecided(_))), "{verdict:?}");
}

#[test]
fn an_open_question_has_no_certificate_until_it_is_resumed() {
    let problem = random::problem(&Vec::from_iter((1..=16).map(|side| (side, side, false))));
    let early =
        solve(&problem, &Options::new().with_certificate(true).with_node_limit(500)).unwrap();
    assert_eq!(early.certificate(), None);
    let text = certificate(&problem, Options::new().with_checkpoint(early.checkpoint().clone()));
    let words = check(&problem, &text, Limits { threads: 2, deadline: None }).unwrap();
    assert!(words.contains("1512, in 54 x 28, 56 x 27 and no other box"), "{words}");
}

#[test]
fn each_constraint_is_refused_by_name() {
    let one = Some(Number::from(1));
    let with = |rect: Rect| move |it: &mut Problem| it.replace(0, rect.clone()).unwrap();
    let rect = Rect::new(2, 1);
    type Edit<'a> = &'a dyn Fn(&mut Problem);
    let edits: [(&str, Edit); 13] = [
        ("pins", &with(rect.clone().with_y(one))),
        ("releases", &with(rect.clone().with_release(one))),
        ("deadlines", &with(rect.clone().with_deadline(one))),
        ("alignments", &with(rect.clone().with_align(one))),
        ("precedences", &|it| it.add_after(1, 0).unwrap()),
        ("cumulative", &|it| it.set_cumulative(true)),
        ("a gap", &|it| it.set_gap(one).unwrap()),
        ("maximum width", &|it| it.set_max_width(one).unwrap()),
        ("maximum height", &|it| it.set_max_height(one).unwrap()),
        ("aspect", &|it| it.set_max_aspect(one).unwrap()),
        ("subset", &|it| it.set_select(true)),
        ("powers of two", &|it| it.set_power_of_two(true)),
        ("no rectangles", &Problem::clear_rects),
    ];
    for (name, edit) in edits {
        let mut problem = random::problem(&[(2, 1, false); 2]);
        edit(&mut problem);
        let error = solve(&problem, &Options::new().with_certificate(true)).unwrap_err();
        assert!(error.kind() == ErrorKind::Conflict && error.to_string().contains(name), "{error}");
    }
}
