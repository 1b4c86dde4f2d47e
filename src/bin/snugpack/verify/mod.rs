//! `verify`: checks a result's packings, and that its claims agree with them.

mod claims;
mod rebuild;
mod scope;
mod terms;

use crate::args::Verify;
use crate::exit::Exit;
use crate::files;
use crate::formats::input::{Source, decode};
use crate::formats::output::group_prefix;
use crate::formats::result::GroupClaims;
use crate::hint;
use crate::message::{Failure, Result, fail, printable};
use crate::request::Request;
use claims::check_groups;
use scope::scope;
use std::io::Write;
use terms::{fit_heights, note_unused, settings};

/// An upper bound on the memory that the check of a packing takes for each rectangle.
const BYTES_TO_CHECK: usize = 360;

pub fn run(args: &Verify) -> Result<Exit> {
    if files::is_standard(&args.input.file) && files::is_standard(&args.result) {
        fail!("only one of the two files can be standard input");
    }
    let in_result = |failure: Failure| failure.at(files::input_name(&args.result));
    let text = files::read(&args.result).and_then(|bytes| decode(bytes, None));
    let mut result = text.and_then(|text| <GroupClaims>::parse(&text)).map_err(in_result)?;
    let Some(first) = result.groups.first() else {
        return Err(in_result(Failure("it has no groups".into())));
    };
    let dialect = args.input.dialect.clone().or(first.input.clone());
    let source = Source::open(&args.input.file, dialect.clone())?;
    let claimed = first.settings.as_ref().map(|own| own.kind);
    let kind = args.problem.kind(claimed, || source.kind_of_header())?;
    // The table is read once, so every group is held to what the first says of its rows.
    let pack = args.problem.pack.settings(&args.input)?;
    let mut common = settings(args, &pack, kind, first)?;
    if let Some(packing) = result.groups.iter().find_map(|claims| claims.solutions.first()) {
        common.scalars.set_patterns(packing.patterns.is_some());
    }
    note_unused(args, &common);
    if let Some(mut links) = args.problem.schedule.read_links(&args.input)? {
        links.extend(common.links.iter().flat_map(|own| own.iter().cloned()));
        common.links = Some(links.into());
    }
    let mut requests = Vec::new();
    let groups = source.read(&common)?;
    // A result has only the rows of the stock that its groups take.
    if !pack.sheets.is_empty() {
        groups[0].flaws.check(&pack.sheets)?;
    }
    for (index, rows) in groups.into_iter().enumerate() {
        let mut own = settings(args, &pack, kind, result.groups.get(index).unwrap_or(first))?;
        (own.rotate, own.minimize) = (common.rotate, common.minimize);
        own.scalars.set_select(common.scalars.selects());
        own.scalars.set_patterns(common.scalars.has_patterns());
        let mut request = Request::new(rows, own, dialect.clone())?;
        // The options can change what the library would measure, so the cutoff is checked here.
        request.problem.set_cutoff(None)?;
        requests.push(request);
    }
    if !args.problem.schedule.pools.is_empty() {
        let pairs = result.groups.iter_mut().zip(&requests);
        pairs.for_each(|(claims, request)| fit_heights(claims, &request.settings.pools));
    }
    if args.hint.is_some() {
        hint::load(args.hint.as_deref(), &args.input.file, &mut requests)?;
    } else {
        let mut pairs = requests.iter_mut().zip(&result.groups);
        pairs.try_for_each(|(request, claims)| hint::restore(&claims.hints, request))?;
    }

    let most = requests.iter().map(|request| request.len() + request.problem.blocks().len()).max();
    let packings = result.groups.iter().flat_map(|claims| &claims.solutions);
    let claimed = packings
        .map(|packing| {
            let pieces = packing.all_cuts().count() + packing.all_offcuts().count();
            packing.all_placements().count() + packing.all_sheets().count() + pieces
        })
        .max();
    files::check_memory(most.max(claimed).unwrap_or(0) * BYTES_TO_CHECK, "check the result")?;
    let (verdict, exit) = match check_groups(&requests, &result) {
        Ok(()) => {
            let line = |(request, claims)| {
                format!("valid: {}{}", group_prefix(request), scope(request, claims))
            };
            (requests.iter().zip(&result.groups).map(line).collect(), Exit::Success)
        }
        Err(fault) => (vec![format!("invalid: {fault}")], Exit::Refuted),
    };
    files::print(|out| verdict.iter().try_for_each(|line| writeln!(out, "{}", printable(line))))?;
    Ok(exit)
}
