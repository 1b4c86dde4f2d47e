//! Fits the [weights](super::weights) to random boxes. It takes a few minutes, and prints the table:
//!
//! ```sh
//! cargo test --release --lib fit_the_weights -- --ignored --nocapture
//! ```
//!
//! A beam runs on each box, and every node is credited with its descendants in the last layers that the
//! beam reached. Within a layer, the softmax of the scores should predict that credit. Each round takes
//! one Newton step on the cross-entropy, starting from the weights in use.

use super::{Evaluation, FEATURES, TERMS, WEIGHTS, Weights, fingerprint, share_of_breadth};
use crate::heuristic::skyline::Skyline;
use crate::instance::{Item, Size};
use fastrand::Rng;
use std::collections::HashSet;

const ROUNDS: usize = 20;
const BOXES: usize = 300;
const BREADTH: f64 = 500.0;
/// The range of the noise on each score, which lets the beam try what it thinks little of.
const NOISE: f32 = 1.5;
/// How much of a node's credit comes from its descendants, and not from its score. From 0.8 to 1, this
/// made little difference.
const TRUST: f64 = 0.95;
const UNKNOWNS: usize = FEATURES * TERMS;

/// A node that the beam kept.
struct Kept {
    parent: usize,
    score: f32,
    features: [f32; FEATURES],
}

/// Random items, and a box with so little slack that a narrow beam mostly fails.
fn draw(rng: &mut Rng) -> (Vec<Item>, Size) {
    let between = |rng: &mut Rng, low: f64, high: f64| low * (high / low).powf(rng.f64());
    let is_fine = rng.u8(..6) == 0;
    let longest = if is_fine { between(rng, 110.0, 3000.0) } else { between(rng, 20.0, 110.0) };
    let (count, turns, skew) = (rng.usize(20..=56), rng.u8(..6) == 0, between(rng, 0.8, 1.4));
    let least = if rng.u8(..4) == 0 { 0.2 * rng.f64() } else { 0.0 };
    let mut side = || 1 + (longest * (least + (1.0 - least) * rng.f64().powf(skew))) as i64;
    let mut items: Vec<_> =
        (0..count).map(|_| Item::free(Size::new(side(), side()), turns).canonical()).collect();
    items.sort_by_key(|item| (item.size.w, item.size.h));
    let area = items.iter().map(|item| item.size.area()).sum::<i128>() as i64;

    let ease = (35.0 / count as f64).powf(1.5) * (longest.min(200.0) / 50.0).powf(0.6);
    let waste = between(rng, 0.001, 0.02) * ease * if turns { 0.4 } else { 1.0 };
    let wanted = area + (waste * area as f64) as i64;
    let width = ((area as f64).sqrt() * between(rng, 0.65, 1.15)) as i64;
    let boxes = (width..width + 8).map(|w| Size::new(w, (wanted + w - 1) / w));
    (items, boxes.min_by_key(|size| size.area()).unwrap())
}

/// The layers of a beam, each with its terms.
fn run(
    items: Vec<Item>,
    size: Size,
    weights: &Weights,
    rng: &mut Rng,
) -> Vec<([f32; TERMS], Vec<Kept>)> {
    let slack = size.area() - items.iter().map(|item| item.size.area()).sum::<i128>();
    let mut evaluation = Evaluation::new(items.clone(), slack as f64, || 0.0);
    let mut nodes = vec![(Skyline::flat(size), u64::MAX >> (64 - items.len()), 0.0)];
    let mut layers = Vec::new();
    for count in (1..=items.len()).rev() {
        evaluation.begin_layer(weights, count);
        let mut offers = Vec::new();
        for (parent, (skyline, left, waste)) in nodes.iter().enumerate() {
            evaluation.expand(
                &mut skyline.clone(),
                *left,
                *waste,
                |_| true,
                |step, score, features| {
                    offers.push((parent, step, score, *features.0, *features.1));
                },
            );
        }
        let mut order: Vec<_> = offers.iter().map(|it| (it.2 + NOISE * rng.f32(), it)).collect();
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let (mut next, mut kept, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        for (_, &(parent, step, score, ref of_skyline, ref of_move)) in order {
            if kept.len() as f64 >= BREADTH * share_of_breadth(count) {
                break;
            }
            let (mut skyline, left, waste) = nodes[parent].clone();
            let lost = step.make(&mut skyline, &items[step.kind as usize]).0;
            let left = left & !(1 << step.kind);
            if seen.insert(fingerprint(&skyline, left)) {
                let features = evaluation.all_features(left, (of_skyline, of_move));
                kept.push(Kept { parent, score, features });
                next.push((skyline, left, waste + lost));
            }
        }
        if kept.is_empty() {
            break;
        }
        layers.push((evaluation.terms(count), kept));
        nodes = next;
    }
    layers
}

/// Numbers in the same proportions that sum to 1.
fn normalised(values: Vec<f64>) -> Vec<f64> {
    let sum: f64 = values.iter().sum();
    values.into_iter().map(|value| value / sum).collect()
}

/// Adds a beam's layers to the `equations` of a Newton step. Each is a row of the Hessian, and then the
/// gradient.
fn learn(layers: &[([f32; TERMS], Vec<Kept>)], equations: &mut [Vec<f64>]) {
    let mut credits = Vec::new();
    for (depth, (terms, kept)) in layers.iter().enumerate().rev() {
        let best = kept.iter().map(|node| node.score).fold(f32::MIN, f32::max);
        let predicted =
            normalised(kept.iter().map(|it| f64::from(it.score - best).exp()).collect());
        let earned = if credits.is_empty() { predicted.clone() } else { credits };
        let mean: [f32; FEATURES] = std::array::from_fn(|i| {
            kept.iter().zip(&predicted).map(|(node, &share)| node.features[i] * share as f32).sum()
        });
        let (mut gradient, mut covariance) = ([0.0; FEATURES], [[0.0; FEATURES]; FEATURES]);
        credits = vec![0.0; depth.checked_sub(1).map_or(1, |before| layers[before].1.len())];
        for ((node, predicted), earned) in kept.iter().zip(predicted).zip(earned) {
            credits[node.parent] += TRUST * earned + (1.0 - TRUST) * predicted;
            let offsets: [f32; FEATURES] = std::array::from_fn(|i| node.features[i] - mean[i]);
            // The mean of the two shares gives shorter steps while they differ much.
            let share = ((predicted + earned) / 2.0) as f32;
            for (i, row) in covariance.iter_mut().enumerate().filter(|_| share > 1e-5) {
                gradient[i] += (earned - predicted) as f32 * offsets[i];
                (0..FEATURES).for_each(|j| row[j] += share * offsets[i] * offsets[j]);
            }
        }
        for (i, row) in equations.iter_mut().enumerate() {
            let (feature, term) = (i / TERMS, terms[i % TERMS]);
            row[UNKNOWNS] += f64::from(term * gradient[feature]);
            for (entries, covariance) in row.chunks_exact_mut(TERMS).zip(covariance[feature]) {
                (0..TERMS).for_each(|j| entries[j] += f64::from(term * terms[j] * covariance));
            }
        }
    }
}

/// Solves equations whose matrix is positive definite, by Gauss-Jordan elimination.
fn solve(mut equations: Vec<Vec<f64>>) -> Vec<f64> {
    for i in 0..UNKNOWNS {
        let pivot: Vec<_> = equations[i].iter().map(|value| value / equations[i][i]).collect();
        for row in &mut equations {
            let factor = row[i];
            row.iter_mut().zip(&pivot).for_each(|(value, pivot)| *value -= factor * pivot);
        }
        equations[i] = pivot;
    }
    equations.into_iter().map(|row| row[UNKNOWNS]).collect()
}

#[test]
#[ignore = "a tool that takes minutes"]
fn fit_the_weights() {
    let (mut weights, mut rng) = (WEIGHTS, Rng::with_seed(1));
    for round in 0..ROUNDS {
        let (mut equations, mut packed) = (vec![vec![0.0; UNKNOWNS + 1]; UNKNOWNS], 0);
        for _ in 0..BOXES {
            let (items, size) = draw(&mut rng);
            let (count, layers) = (items.len(), run(items, size, &weights, &mut rng));
            packed += usize::from(layers.len() == count);
            learn(&layers, &mut equations);
        }
        println!("round {round}: {packed} of {BOXES} boxes packed");
        (0..UNKNOWNS).for_each(|i| equations[i][i] += 1.0);
        // The later steps shrink, which averages out the noise of the rounds.
        let length = 1.0 / (1.0 + round.saturating_sub(ROUNDS / 2) as f64 / 2.0);
        for (weight, step) in weights.as_flattened_mut().iter_mut().zip(solve(equations)) {
            *weight += (length * step) as f32;
        }
    }
    assert!(weights.as_flattened().iter().all(|weight| weight.is_finite()));
    weights.iter().for_each(|row| println!("{row:.2?},"));
}
