//! Patterson's `.rcp` format. It is a run of whole numbers, which may break into lines anywhere: the
//! counts of jobs and resources, the capacities, and then each job.

use super::jobs::{Job, Mode, Project, check_counts, whole};
use crate::message::{Result, fail, quoted};

pub fn parse(text: &str) -> Result<Project> {
    // Files from DOS may end in a Ctrl-Z.
    let lines = text.trim_end().trim_end_matches('\u{1a}').lines().zip(1..);
    let mut words = lines.flat_map(|(text, line)| text.split_whitespace().map(move |w| (w, line)));
    let mut take = |count: u64, what: &str| -> Result<Vec<u64>> {
        let next = |_| match words.next() {
            Some((word, line)) => whole(word, line),
            None => fail!("the file ends within {what}"),
        };
        (0..count).map(next).collect()
    };
    let counts = take(2, "the counts of jobs and resources")?;
    let (count, resources) = (counts[0], counts[1]);
    check_counts(count, resources)?;
    let (capacities, mut jobs) = (take(resources, "the capacities")?, Vec::new());
    for number in 1..=count {
        let what = format!("job {number}");
        let (duration, demands) = (take(1, &what)?[0], take(resources, &what)?);
        let successors = take(1, &what)?[0];
        let modes = vec![Mode { duration, demands, machine: None }];
        jobs.push(Job::numbered(number, modes, &take(successors, &what)?));
    }
    if let Some((word, line)) = words.next() {
        fail!("line {line}: {} stands after the last of the {count} jobs", quoted(word));
    }
    Ok(Project { capacities, jobs, first_number: 1, ..Project::default() })
}
