//! What standard error shows during a long solve: a live line on a terminal, notes elsewhere.

use crate::formats::output::{bound_text, group_prefix, percent};
use crate::message::{note, printable};
use crate::request::Request;
use indicatif::{ProgressBar, ProgressStyle};
use snugpack::Progress;
use std::io::{self, IsTerminal};
use std::time::Duration;

/// A solve that ends sooner than this shows nothing.
const QUIET: Duration = Duration::from_secs(1);

pub struct Meter {
    objective_name: &'static str,
    /// Names the group, if there is one.
    prefix: String,
    time_limit: Option<Duration>,
    wants_bar: bool,
    bar: Option<ProgressBar>,
    next_line: Duration,
}

impl Meter {
    /// `streaming` says that results are printed during the solve, where a bar would tear them.
    pub fn new(request: &Request, time_limit: Option<Duration>, streaming: bool) -> Self {
        let objective_name = request.settings.objective_name();
        let prefix = printable(&group_prefix(request)).into();
        let wants_bar = io::stderr().is_terminal() && !(streaming && io::stdout().is_terminal());
        Self { objective_name, prefix, time_limit, wants_bar, bar: None, next_line: QUIET }
    }

    pub fn show(&mut self, progress: &Progress<'_>) {
        let elapsed = progress.stats.elapsed;
        if elapsed < QUIET {
            return;
        }
        if self.time_limit.is_none() && self.bar.is_none() && elapsed >= self.next_line {
            if !self.wants_bar {
                note(format!("after {} s: {}", elapsed.as_secs(), self.state(progress)));
            }
            if self.next_line == QUIET {
                note(
                    "the proof may take very long. Press Ctrl-C or send SIGTERM to stop with \
                     the best so far, or set --time-limit",
                );
            }
            self.next_line = elapsed * 4;
        }
        if self.wants_bar {
            let state = format!("{} s, {}", elapsed.as_secs(), self.state(progress));
            let bar = self.bar.get_or_insert_with(|| new_bar(self.time_limit));
            bar.set_position(elapsed.as_millis() as u64);
            bar.set_message(state);
        }
    }

    fn state(&self, progress: &Progress<'_>) -> String {
        let name = self.objective_name;
        let bound = progress
            .lower_bound
            .or(progress.upper_bound)
            .map(|bound| bound_text(progress.upper_bound.is_some(), bound));
        let state = match (progress.objective, bound, progress.gap()) {
            (Some(best), Some(bound), Some(gap)) => {
                format!("gap {}, best {name} {best}, {bound}", percent(gap))
            }
            (_, Some(bound), _) => format!("no packing yet, {bound}"),
            _ if progress.best.is_some() => format!("{} packings", progress.stats.solutions),
            _ => format!("no packing yet, {} nodes", progress.stats.nodes),
        };
        format!("{}{state}", self.prefix)
    }
}

/// The bar shows how much of the time limit is used. A small gap does not mean that the proof is
/// near its end, so with no limit there is only a spinner.
fn new_bar(time_limit: Option<Duration>) -> ProgressBar {
    let (bar, template) = match time_limit {
        Some(limit) => {
            (ProgressBar::new(limit.as_millis() as u64), "{spinner} time {bar:16} {wide_msg}")
        }
        None => (ProgressBar::no_length(), "{spinner} {wide_msg}"),
    };
    bar.with_style(ProgressStyle::with_template(template).expect("the template is well formed"))
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}
