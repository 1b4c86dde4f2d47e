//! The files that a solve leaves: a packing as CSV and as SVG, its cuts and offcuts, and a certificate.

use crate::args::Outputs;
use crate::destination::Destination;
use crate::formats::output::{
    Packed, group_prefix, write_csv, write_cuts, write_offcuts, write_svg,
};
use crate::message::{Result, fail, note, warning};
use crate::request::{Request, lists_offcuts};
use snugpack::{Outcome, Problem, Solution, Status};
use std::path::{Path, PathBuf};

pub struct ResultFiles {
    csv: Option<Destination>,
    svg: Option<Destination>,
    cuts: Option<Destination>,
    offcuts: Option<Destination>,
    certificate: Option<Destination>,
    raw_ids: bool,
}

impl ResultFiles {
    /// No file may replace one of the `inputs`. `settings` are those of the problem.
    pub fn new(inputs: &[&Path], args: &Outputs, settings: &Problem) -> Result<Self> {
        if args.cuts.is_some() && !settings.has_cuts() {
            fail!("--cuts needs --guillotine or --stages");
        }
        if args.offcuts.is_some() && !lists_offcuts(settings) {
            fail!("--offcuts needs --min-offcut");
        }
        let open = |path: &Option<PathBuf>| {
            path.as_ref().map(|path| Destination::new(path, inputs)).transpose()
        };
        let files = Self {
            csv: open(&args.output)?,
            svg: open(&args.svg)?,
            cuts: open(&args.cuts)?,
            offcuts: open(&args.offcuts)?,
            certificate: open(&args.certificate)?,
            raw_ids: args.raw_ids,
        };
        for (index, (option, destination)) in files.all().enumerate() {
            let clash = files.all().take(index).find(|(_, other)| *other == destination);
            if let Some((other, _)) = clash.filter(|_| destination.holds_one_output()) {
                fail!("{other} and {option} name the same file");
            }
            if args.json && *destination == Destination::Stdout {
                fail!("--json needs standard output to itself, so {option} needs a file");
            }
        }
        Ok(files)
    }

    /// Each file that is asked for, after its option.
    fn all(&self) -> impl Iterator<Item = (&'static str, &Destination)> {
        let options = ["--output", "--svg", "--cuts", "--offcuts", "--certificate"];
        let files = [&self.csv, &self.svg, &self.cuts, &self.offcuts, &self.certificate];
        options.into_iter().zip(files).filter_map(|(option, file)| Some((option, file.as_ref()?)))
    }

    pub fn take_stdout(&self) -> bool {
        self.has(&Destination::Stdout)
    }

    pub fn has(&self, destination: &Destination) -> bool {
        self.all().any(|(_, own)| own == destination)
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
        if [&self.csv, &self.svg, &self.cuts, &self.offcuts].iter().all(|file| file.is_none()) {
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
        let mut written =
            self.svg.iter().try_for_each(|to| to.write(|out| write_svg(out, &packings)));
        let tables = [write_csv, write_cuts, write_offcuts];
        for (file, write) in [&self.csv, &self.cuts, &self.offcuts].into_iter().zip(tables) {
            let list = |to: &Destination| to.write(|out| write(out, &packings, self.raw_ids));
            written = written.and(file.iter().try_for_each(list));
        }
        written
    }
}
