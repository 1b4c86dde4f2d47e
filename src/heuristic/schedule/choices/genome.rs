//! What a schedule of jobs with choices is built from: an order, and wishes for each job.

use crate::base::budget::{Budget, Stopped};
use crate::base::sort::{sort, sort_key};
use crate::instance::{GridChoice, GridHint, Instance, Modes, Packing};

/// What is not wished for is left to the builder.
#[derive(Clone, Copy, Default)]
pub(super) struct Gene {
    /// Its index in the table.
    pub mode: Option<u32>,
    pub machine: Option<u16>,
    pub pool: Option<u8>,
    pub is_left_out: Option<bool>,
    /// A start to keep if that can be, and perhaps a y to keep with it. Such jobs are placed early.
    pub place: Option<(i64, Option<i64>)>,
    /// Elsewhere, it starts no sooner than `ready`, and lies as near as it can to this y of its pool.
    pub ready: i64,
    pub near: i64,
    /// It is placed even before the jobs that keep their places.
    pub is_urgent: bool,
}

impl Gene {
    pub fn allows(&self, choice: GridChoice) -> bool {
        self.machine.is_none_or(|own| choice.machine == Some(own))
            && self.pool.is_none_or(|own| choice.pool == own)
    }

    /// The wish for this hint, as far as some choice meets it.
    pub fn of_hint(table: &Modes, job: usize, hint: GridHint) -> Self {
        let meeting =
            |hint: GridHint| table.choices(job).filter(move |&it| hint.is_met_by(table, job, it));
        let any_machine = GridHint { machine: None, ..hint };
        let Some(hint) =
            [hint, any_machine].into_iter().find(|&hint| meeting(hint).next().is_some())
        else {
            return Self::default();
        };
        let mode = meeting(hint).next().map(|it| it.mode);
        Self {
            mode: mode.filter(|&mode| meeting(hint).all(|it| it.mode == mode)),
            machine: hint.machine,
            pool: hint.pool,
            place: Some((hint.x, hint.y)),
            near: hint.y.unwrap_or(0),
            ..Self::default()
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Genome {
    pub order: Vec<u32>,
    pub genes: Vec<Gene>,
    /// How much a mode's use of resources and budgets counts against it, beside when it would end.
    pub thrift: f64,
}

impl Genome {
    /// The jobs by rising key, with no wishes. A job goes no later than those that its links lead to.
    pub fn by_keys(
        table: &Modes,
        mut keys: Vec<f64>,
        thrift: f64,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let (network, mut is_ranked) = (&table.network, vec![false; keys.len()]);
        let mut ranked = Vec::with_capacity(keys.len());
        for (rank, job) in network.order.iter().map(|&job| job as usize).enumerate().rev() {
            budget.charge(20 + 5 * network.from(job).len() as u64)?;
            let later = network
                .from(job)
                .iter()
                .filter(|it| !it.is_reversed && is_ranked[it.to.job as usize]);
            keys[job] = later.map(|link| keys[link.to.job as usize]).fold(keys[job], f64::min);
            is_ranked[job] = true;
            ranked.push((sort_key(keys[job]), rank as u32, job as u32));
        }
        sort(&mut ranked, budget)?;
        let order = ranked.into_iter().map(|entry| entry.2).collect();
        Ok(Self { order, genes: vec![Gene::default(); keys.len()], thrift })
    }

    /// Copies `other` without allocating.
    pub fn load(&mut self, other: &Self) {
        self.order.clone_from(&other.order);
        self.genes.clone_from(&other.genes);
        self.thrift = other.thrift;
    }

    /// Takes the order and the choices of `packing`. A job keeps its place too with `keeps_places`, or if
    /// it would pay for a move.
    pub fn follow(&mut self, instance: &Instance, packing: &Packing, keeps_places: bool) {
        if self.order.is_empty() {
            self.order = instance.table().network.order.clone();
            self.genes.resize(self.order.len(), Gene::default());
        }
        self.order.sort_by_key(|&job| packing.spots[job as usize].x);
        for (job, (gene, spot)) in self.genes.iter_mut().zip(&packing.spots).enumerate() {
            let Some(choice) = packing.choices[job] else {
                *gene = Gene { is_left_out: Some(true), ..Gene::default() };
                continue;
            };
            let y = (spot.y - instance.table().base(choice)).max(0);
            *gene = Gene {
                mode: Some(choice.mode),
                machine: choice.machine,
                pool: Some(choice.pool),
                is_left_out: Some(false),
                place: (keeps_places || instance.stays(job, packing)).then_some((spot.x, Some(y))),
                near: y,
                ..*gene
            };
        }
    }
}
