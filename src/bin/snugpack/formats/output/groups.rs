//! What `--group-by` prints around the results of its groups.

use super::summary::{headline, status_name, stop_name, weakest};
use crate::message::{counted, printable};
use crate::request::Request;
use snugpack::{Outcome, StopReason};
use std::io::{self, Write};

pub struct GroupPrinter {
    pub json: bool,
}

impl GroupPrinter {
    /// Prints what stands before the result of the group at `index`.
    pub fn before(&self, out: &mut dyn Write, index: usize) -> io::Result<()> {
        match (self.json, index) {
            (true, 0) => writeln!(out, "{{\"groups\": ["),
            (true, _) => write!(out, ","),
            (false, 0) => Ok(()),
            (false, _) => writeln!(out),
        }
    }

    /// Sums up the groups.
    pub fn finish(
        &self,
        out: &mut dyn Write,
        requests: &[Request],
        outcomes: &[Outcome],
    ) -> io::Result<()> {
        let status =
            weakest(outcomes.iter()).map_or("unknown", |weakest| status_name(weakest.status()));
        if self.json {
            let mut stops = outcomes.iter().map(Outcome::stop_reason);
            let stop = stops.rfind(|&stop| stop != StopReason::Complete);
            let stop = stop_name(stop.unwrap_or(StopReason::Complete));
            return writeln!(out, "], \"status\": \"{status}\", \"stop\": \"{stop}\"}}");
        }
        writeln!(out, "\n{status}: {}", counted(requests.len(), "group"))?;
        let mut lines =
            requests.iter().zip(outcomes).map(|(request, outcome)| headline(request, outcome));
        lines.try_for_each(|line| writeln!(out, "  {}", printable(&line)))
    }
}
