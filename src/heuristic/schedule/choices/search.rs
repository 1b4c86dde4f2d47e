//! Simulated annealing over genomes. Each trial changes a little, and builds the whole schedule again.

use super::builder::Builder;
use super::genome::{Gene, Genome};
use super::{build_in_rounds, by_rule};
use crate::base::budget::Budget;
use crate::heuristic::schedule::draw_height;
use crate::heuristic::{Found, Method, Target, log_uniform, uniform};
use crate::instance::{Cost, FAR, GridHint, Modes, Question};
use fastrand::Rng;

/// The trials of the first run for each job, and by how many each later run is longer.
const TRIALS: f64 = 20.0;
/// The range of a run's first tolerance, in mean widths or in mean prices.
const TOLERANCE: (f64, f64) = (0.05, 0.5);
/// What the mean end counts for beside the makespan. It tells apart schedules of one length.
const MEAN_END: f64 = 0.5;

#[derive(Default)]
pub(in crate::heuristic) struct Annealing {
    builder: Option<Builder>,
    genome: Genome,
    trial: Genome,
    /// How far the genome's schedule breaks the constraints, and its value.
    score: (f64, f64),
    /// Whether every job keeps its place until a trial frees it.
    keeps_places: bool,
    runs: u64,
    /// The trials of this run, and how many of them are left.
    trials: u64,
    left: u64,
    /// How much worse a trial may be at the start of the run.
    tolerance: f64,
}

fn value(target: &Target, builder: &Builder) -> f64 {
    if target.objective.question == Question::LeastPenalty {
        return builder.cost as f64;
    }
    let (table, packing) = (target.instance.table(), &builder.packing);
    let ends = packing
        .spots
        .iter()
        .zip(&packing.choices)
        .map(|(at, &it)| (at.x + table.size(it).w) as f64);
    packing.size.w as f64 + MEAN_END * ends.sum::<f64>() / packing.spots.len() as f64
}

impl Method for Annealing {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let Some(builder) = self.builder.as_mut().filter(|_| self.left > 0) else {
            return self.begin_run(target, rng, budget);
        };
        self.left -= 1;
        budget.charge(100 + 8 * target.instance.len() as u64)?;
        self.trial.load(&self.genome);
        mutate(&mut self.trial, target, builder, rng);
        let heat = self.tolerance * self.left as f64 / self.trials as f64;
        let allowed = (self.score.0, self.score.1 + 4.0 * heat * uniform(rng) * uniform(rng));
        let is_hopeless = |it: &Builder| {
            let least = if target.instance.prices.is_empty() { it.packing.size.w } else { it.cost };
            it.violation > allowed.0 || (allowed.0 == 0.0 && least as f64 > allowed.1)
        };
        let mut is_built = builder.build(target, &self.trial, is_hopeless, budget)?;
        if !builder.late.is_empty() && rng.bool() {
            builder.make_way(target, &mut self.trial);
            is_built = builder.build(target, &self.trial, is_hopeless, budget)?;
        }
        let score = (builder.violation, value(target, builder));
        if !is_built || (score > allowed && score.0 == 0.0) {
            return Ok(None);
        }
        std::mem::swap(&mut self.genome, &mut self.trial);
        self.accept(target, budget)
    }
}

impl Annealing {
    /// Goes on from the schedule that was built last, and returns it if it may be an improvement.
    fn accept(&mut self, target: &Target, budget: &mut Budget) -> Found {
        let Some(builder) = &self.builder else { return Ok(None) };
        budget.charge(20 * target.instance.len() as u64)?;
        self.score = (builder.violation, value(target, builder));
        self.genome.follow(
            target.instance,
            &builder.packing,
            self.keeps_places && builder.violation == 0.0,
        );
        let is_promising = match target.objective.question {
            Question::LeastPenalty => Cost::from(builder.cost) <= target.limit,
            Question::LeastWidth => {
                builder.packing.size.w < target.best.map_or(FAR, |best| best.size.w)
            }
            _ => true,
        };
        Ok(builder.valid_packing(target).filter(|_| is_promising))
    }

    /// Most runs set out from the best schedule, and the others from a priority rule.
    fn begin_run(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let (instance, (height, _)) = (target.instance, draw_height(target, rng));
        let builder = match self.builder.take().filter(|builder| builder.height == height) {
            Some(builder) => builder,
            None => Builder::new(target, height, budget)?,
        };
        let builder = self.builder.insert(builder);
        let rule = (2.0 * uniform(rng), log_uniform(rng, 0.03, 5.0));
        self.runs += 1;
        self.keeps_places = false;
        match target.best.filter(|_| !self.runs.is_multiple_of(4)) {
            Some(best) => {
                self.genome = Genome { thrift: rule.1, ..Genome::default() };
                self.genome.follow(instance, best, false);
                let pushed = build_in_rounds(builder, target, &mut self.genome, budget)?;
                let cost = |it| target.objective.cost_of(target.objective.query_of(instance, it));
                if !instance.prices.is_empty()
                    && pushed.as_ref().is_none_or(|it| cost(it) > cost(best))
                {
                    self.keeps_places = true;
                    self.genome.genes.fill(Gene::default());
                    self.genome.follow(instance, best, true);
                    builder.build(target, &self.genome, |_| false, budget)?;
                }
            }
            None => {
                self.genome = by_rule(target, &builder.weights, rule, budget)?;
                build_in_rounds(builder, target, &mut self.genome, budget)?;
            }
        }
        let count = instance.len() as f64;
        let scale = if instance.prices.is_empty() {
            builder.weights.mean_width
        } else {
            builder.cost as f64 / count
        };
        self.tolerance = scale * log_uniform(rng, TOLERANCE.0, TOLERANCE.1);
        // Where the height is free, another one is more likely to help than a long run is.
        let is_free =
            matches!(target.objective.question, Question::LeastArea | Question::LeastHeight);
        self.trials = (TRIALS * count * if is_free { 1.0 } else { self.runs as f64 }) as u64;
        self.left = self.trials;
        self.accept(target, budget)
    }
}

/// Moves a job in the order, changes a choice, or leaves some to the builder again.
fn mutate(genome: &mut Genome, target: &Target, builder: &Builder, rng: &mut Rng) {
    let (instance, table) = (target.instance, target.instance.table());
    let at = rng.usize(..genome.order.len());
    let job = genome.order[at] as usize;
    let free = |gene: &mut Gene, rng: &mut Rng| {
        let near = [gene.near, 0, FAR][rng.usize(..3)];
        *gene = Gene { mode: gene.mode, is_left_out: gene.is_left_out, near, ..Gene::default() };
    };
    match rng.u8(..8) {
        0..3 if table.jobs[job].modes.len() > 1 => {
            free(&mut genome.genes[job], rng);
            change_modes(genome, job, table, builder, rng);
        }
        3 if table.jobs[job].skip_cost.is_some() => {
            let is_left_out = Some(genome.genes[job].is_left_out != Some(true));
            genome.genes[job] = Gene { is_left_out, ..Gene::default() };
            shift(genome, at, genome.order.len(), table, rng);
        }
        4 if instance.stay(job).is_some() && genome.genes[job].place.is_none() => {
            let hint = instance.stay(job).map(|it| GridHint {
                x: it.x,
                y: it.y,
                turned: false,
                mode: it.mode,
                machine: None,
                pool: it.pool,
            });
            genome.genes[job] = hint.map_or(Gene::default(), |hint| Gene {
                is_urgent: true,
                ..Gene::of_hint(table, job, hint)
            });
        }
        5 => {
            let count = log_uniform(rng, 2.0, 20.0) as usize;
            for &job in genome.order[at..].iter().take(count) {
                free(&mut genome.genes[job as usize], rng);
                if table.budgets.is_empty() && rng.bool() {
                    genome.genes[job as usize] = Gene::default();
                }
            }
            shift(genome, at, count, table, rng);
        }
        _ => {
            free(&mut genome.genes[job], rng);
            shift(
                genome,
                at,
                log_uniform(rng, 2.0, 4.0 * genome.order.len() as f64) as usize,
                table,
                rng,
            );
        }
    }
}

/// Moves the job at `at` by up to `reach` places, but past no job that it is linked to.
fn shift(genome: &mut Genome, at: usize, reach: usize, table: &Modes, rng: &mut Rng) {
    let (job, order) = (genome.order[at] as usize, &mut genome.order);
    let is_before = |other: &u32| {
        table.network.to(job).any(|it| it.from.job == *other && !it.is_reversed && it.lag >= 0)
    };
    let is_after = |other: &u32| {
        table
            .network
            .from(job)
            .iter()
            .any(|it| it.to.job == *other && !it.is_reversed && it.lag >= 0)
    };
    let down = order[..at].iter().rev().take(reach).take_while(|other| !is_before(other)).count();
    let up = order[at + 1..].iter().take(reach).take_while(|other| !is_after(other)).count();
    match at - down + rng.usize(..=down + up) {
        to if to < at => order[to..=at].rotate_right(1),
        to => order[at..=to].rotate_left(1),
    }
}

/// Gives `job` another mode, and others cheaper ones for as long as that passes a budget.
fn change_modes(genome: &mut Genome, job: usize, table: &Modes, builder: &Builder, rng: &mut Rng) {
    let (weights, genes) = (&builder.weights, &mut genome.genes);
    let other_mode = |job: usize, own: Option<u32>, rng: &mut Rng| {
        let modes = &table.jobs[job].modes;
        let mode = rng.usize(modes.start..modes.end - 1) as u32;
        mode + u32::from(own.is_some_and(|own| mode >= own))
    };
    genes[job].mode = Some(other_mode(job, genes[job].mode, rng));
    let mut left = weights.slack.clone();
    for mode in genes.iter().filter_map(|gene| gene.mode) {
        left.iter_mut().zip(weights.extras(mode)).for_each(|(left, extra)| *left -= extra);
    }
    let debt =
        |left: &mut dyn Iterator<Item = i64>| left.map(|left| -left.min(0) as f64).sum::<f64>();
    for _ in 0..genes.len().min(50) {
        let (before, other) = (debt(&mut left.iter().copied()), rng.usize(..genes.len()));
        if before == 0.0 {
            break;
        }
        let Some(old) =
            genes[other].mode.filter(|_| other != job && table.jobs[other].modes.len() > 1)
        else {
            continue;
        };
        let new = other_mode(other, Some(old), rng);
        let change = |at: usize| weights.extras(old)[at] - weights.extras(new)[at];
        if debt(&mut left.iter().enumerate().map(|(at, left)| left + change(at))) < before {
            left.iter_mut().enumerate().for_each(|(at, left)| *left += change(at));
            genes[other] = Gene { mode: Some(new), ..Gene::default() };
        }
    }
}
