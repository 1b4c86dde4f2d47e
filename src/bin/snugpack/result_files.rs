//! The files that a solve leaves: a packing as CSV and as SVG, and a certificate.

use crate::args::Outputs;
use crate::destination::Destination;
use crate::formats::output::{Packed, group_prefix, write_csv, write_svg};
use crate::message::{Result, fail, note, warning};
use crate::request::Request;
use snugpack::{Outcome, Solution, Status};
use std::path::{Path, PathBuf};

pub struct ResultFiles {
    csv: Option<Destination>,
    svg: Option<Destination>,
    certificate: Option<Destination>,
    raw_ids: bool,
}

impl ResultFiles {
    pub fn new(input: &Path, args: &Outputs) -> Result<Self> {
        let open = |path: &Option<PathBuf>| {
            path.as_ref().map(|path| Destination::new(path, input)).transpose()
        };
        let (csv, svg, certificate) =
            (open(&args.output)?, open(&args.svg)?, open(&args.certificate)?);
        let clash = |a: &Option<Destination>, b| {
            a == b && a.as_ref().is_some_and(Destination::holds_one_output)
        };
        if clash(&csv, &svg) {
            fail!("--output and --svg name the same file");
        }
        if clash(&certificate, &csv) || clash(&certificate, &svg) {
            fail!("--certificate names the same file as another output");
        }
        if args.json && certificate == Some(Destination::Stdout) {
            fail!("--json needs standard output to itself, so --certificate needs a file");
        }
        let files = Self { csv, svg, certificate, raw_ids: args.raw_ids };
        if args.json && files.take_stdout() {
            fail!("--json needs standard output to itself, so --output and --svg need a file");
        }
        Ok(files)
    }

    pub fn take_stdout(&self) -> bool {
        self.has(&Destination::Stdout)
    }

    pub fn has(&self, destination: &Destination) -> bool {
        [&self.csv, &self.svg, &self.certificate].map(Option::as_ref).contains(&Some(destination))
    }

    pub fn has_certificate(&self) -> bool {
        self.certificate.is_some()
    }

    /// Each request's packing is the one in `streamed`, or else the first of least area in its outcome.
    pub fn save(
        &self,
        requests: &[Request],
        outcomes: &[Outcome],
        streamed: &[Option<Solution>],
    ) -> Result<()> {
        let certificate = outcomes.iter().try_for_each(|outcome| self.save_certificate(outcome));
        self.save_packings(requests, outcomes, streamed).and(certificate)
    }

    fn save_certificate(&self, outcome: &Outcome) -> Result<()> {
        let Some(destination) = &self.certificate else { return Ok(()) };
        match outcome.certificate() {
            Some(text) => return destination.write(|out| out.write_all(text.as_bytes())),
            None if outcome.status() == Status::Optimal => {
                warning("the proof has too many boxes, so no certificate is written")
            }
            None => warning("the question is still open, so no certificate is written"),
        }
        Ok(())
    }

    fn save_packings(
        &self,
        requests: &[Request],
        outcomes: &[Outcome],
        streamed: &[Option<Solution>],
    ) -> Result<()> {
        if self.csv.is_none() && self.svg.is_none() {
            return Ok(());
        }
        let (mut packings, mut left_out) = (Vec::new(), Vec::new());
        for ((request, outcome), streamed) in requests.iter().zip(outcomes).zip(streamed) {
            match streamed.as_ref().or(outcome.solutions().iter().min_by_key(|it| it.area())) {
                Some(solution) => packings.push(Packed { request, solution, outcome }),
                None => left_out.push(group_prefix(request)),
            }
        }
        if packings.is_empty() {
            note("there is no packing, so no CSV or SVG is written");
            return Ok(());
        }
        for group in left_out {
            warning(group + "there is no packing, so the CSV and the SVG leave it out");
        }
        let list = |to: &Destination| to.write(|out| write_csv(out, &packings, self.raw_ids));
        let draw = |to: &Destination| to.write(|out| write_svg(out, &packings));
        self.csv.iter().try_for_each(list).and(self.svg.iter().try_for_each(draw))
    }
}
