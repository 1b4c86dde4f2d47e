//! Links: a least and a greatest time between two jobs.

use super::choices::entry;
use super::error::{enum_value, snugpack_error};
use super::handle::{Handle, edit, inspect, query, read, snugpack_solver, update};
use super::number::snugpack_fraction;
use super::pointers::write_optional;
use crate::{Link, LinkKind};
use libc::size_t;
use std::mem::MaybeUninit;

/// Which end of each job a link measures from: first of `from`, and then of `to`.
#[repr(C)]
#[expect(dead_code, reason = "it is for the header")]
pub enum snugpack_link {
    SNUGPACK_LINK_FINISH_START = 0,
    SNUGPACK_LINK_START_START = 1,
    SNUGPACK_LINK_FINISH_FINISH = 2,
    SNUGPACK_LINK_START_FINISH = 3,
}

/// Adds a link of a `snugpack_link` kind: the time of rectangle `to` less that of rectangle `from`
/// is at least `min`, which may be negative, and at most `max`, unless that is NULL. Links may form
/// cycles, and those that cannot hold make the problem infeasible. `to` is never placed while
/// `from` is left out.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_add_link(
    solver: Handle,
    from: size_t,
    to: size_t,
    kind: i32,
    min: snugpack_fraction,
    max: Option<&snugpack_fraction>,
) -> snugpack_error {
    edit(solver, |state| {
        let what = || format!("a lag of the link from rectangle {from} to rectangle {to}");
        let link = Link::new(from, to, enum_value("snugpack_link", kind, LinkKind::ALL)?);
        let max = max.map(|max| max.to_number(what)).transpose()?;
        Ok(state.problem.add_link(link.with_min(min.to_number(what)?).with_max(max))?)
    })
}

/// Removes every link. The precedences of `snugpack_add_after` stay.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_links(solver: Handle) -> snugpack_error {
    update(solver, |state| state.problem.clear_links())
}

/// How many links the solver holds. They are numbered in the order in which they were added.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_link_count(solver: Option<&snugpack_solver>) -> size_t {
    read(solver, |state| state.problem.links().len()).unwrap_or(0)
}

/// Reads a link, all but its greatest lag. Any of the outputs may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_link(
    solver: Option<&snugpack_solver>,
    index: size_t,
    from_out: Option<&mut MaybeUninit<size_t>>,
    to_out: Option<&mut MaybeUninit<size_t>>,
    kind_out: Option<&mut MaybeUninit<i32>>,
    min_out: Option<&mut MaybeUninit<snugpack_fraction>>,
) -> snugpack_error {
    inspect(solver, |problem| {
        let link = entry("link", problem.links(), index)?;
        write_optional(min_out, Some(link.min).try_into()?);
        write_optional(from_out, link.from);
        write_optional(to_out, link.to);
        write_optional(kind_out, link.kind as i32);
        Ok(())
    })
}

/// Reads the greatest lag of a link. There is no value if it has none.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_link_max(
    solver: Option<&snugpack_solver>,
    index: size_t,
    out: Option<&mut MaybeUninit<snugpack_fraction>>,
) -> snugpack_error {
    query(solver, out, |state| entry("link", state.problem.links(), index)?.max.try_into())
}
