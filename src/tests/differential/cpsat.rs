//! Asks OR-Tools CP-SAT, through `tests/cpsat_judge.py`.

use super::judges::{Claim, number};
use super::trial::Trial;
use crate::tests::constrained::SMALL;
use crate::tests::constrained::case::{Job, Side};
use serde_json::json;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct CpSat {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl CpSat {
    /// `SNUGPACK_CPSAT_PYTHON` names a Python that has the package ortools.
    pub fn start() -> Option<Self> {
        let python = std::env::var_os("SNUGPACK_CPSAT_PYTHON")?;
        let mut command = Command::new(python);
        command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cpsat_judge.py"));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        Some(Self { answers: BufReader::new(process.stdout.take().unwrap()), process })
    }

    /// `None` for a trial that is left to brute force, or is too large, or limits the aspect ratio.
    pub(super) fn judge(&mut self, trial: &Trial) -> Option<Claim> {
        let jobs = &trial.case.jobs;
        let is_medium = (SMALL.jobs + 1..=8).contains(&jobs.len());
        if !is_medium || trial.aspect.is_some() || jobs.iter().any(|job| job.w.max(job.h) > 300) {
            return None;
        }
        let job = |Job { w, h, rotatable, x, y, release, deadline, align, after }: &Job| {
            json!({
                "w": w, "h": h, "rotatable": rotatable, "x": x, "y": y,
                "release": release, "deadline": deadline, "align": align, "after": after,
            })
        };
        let most = trial.sides.map(|side| match side {
            Side::Given(side) | Side::AtMost(side) => Some(side),
            Side::Free => None,
        });
        let question = json!({
            "jobs": jobs.iter().map(job).collect::<Vec<_>>(), "given": trial.given(), "most": most,
            "gap": trial.case.gap, "cumulative": trial.case.cumulative,
        });
        let [found, bound] = self.ask(&question);
        Some(Claim { found: found.map(number), bound: bound.map(number), boxes: None })
    }

    /// The cost found, and a bound on it.
    pub fn ask(&mut self, question: &serde_json::Value) -> [Option<i128>; 2] {
        writeln!(self.process.stdin.as_mut().unwrap(), "{question}").unwrap();
        let mut line = String::new();
        self.answers.read_line(&mut line).unwrap();
        serde_json::from_str(&line).expect("an answer")
    }
}

impl Drop for CpSat {
    fn drop(&mut self) {
        // This closes its input first.
        let _ = self.process.wait();
    }
}
