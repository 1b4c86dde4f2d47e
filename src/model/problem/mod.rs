//! The rectangles, and what is known of the box.

mod buffers;
mod choices;
mod cuts;
mod links;
mod resources;
mod settings;
mod sheets;

pub use choices::{MAX_BUDGETS, MAX_MACHINES, MAX_POOLS};
pub(crate) use links::MAX_PRECEDENCES;
pub use settings::Setting;
pub use sheets::{MAX_COPIES, MAX_KINDS};

use super::error::at_index;
use super::{Error, ErrorKind, Hint, Link, Minimize, Number, Rect, Resource, Sheet, Solution};
use crate::base::memory::{SMALL, in_pieces};
use std::sync::Arc;

/// The most rectangles that a problem may hold.
pub const MAX_RECTS: usize = 1_000_000;

/// Rectangles to pack without overlap. x runs along the width and y along the height, from the
/// lower left corner.
///
/// | sides given | question |
/// | --- | --- |
/// | neither | every box of least area |
/// | one | the least other side |
/// | both | does it fit? |
/// | both, and [`select`](Self::set_select) | the most valuable subset that fits |
/// | [sheets](Self::add_sheet) in place of a box | the cheapest sheets that hold them all |
///
/// Each setter takes a value, or `None` to clear it. A failed call changes nothing. A clone is
/// cheap: it shares the rectangles until one of the two is edited.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Problem {
    rects: Arc<Vec<Rect>>,
    precedences: Arc<Vec<(usize, usize)>>,
    links: Arc<Vec<Link>>,
    shared_offsets: Arc<Vec<(usize, usize)>>,
    settings: settings::Settings,
    minimize: Minimize,
    resources: Vec<Resource>,
    machines: Arc<Vec<Arc<str>>>,
    pools: Vec<Resource>,
    budgets: Vec<Resource>,
    blocks: Arc<Vec<Rect>>,
    sheets: Vec<Sheet>,
}

impl Problem {
    /// A problem with no rectangles, that asks for the least area.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a rectangle and returns its index.
    pub fn add(&mut self, rect: Rect) -> Result<usize, Error> {
        let index = self.rects.len();
        if index == MAX_RECTS {
            return Err(Error::too_many(MAX_RECTS, "rectangles"));
        }
        self.check_values(&rect, || rect.label(index))?;
        check_room_beside(&rect)?;
        edit(&mut self.rects, 1)?.push(rect);
        Ok(index)
    }

    /// How many copies of `rect` the box, as it is set now, could hold by area. To add that many lets
    /// a problem that [selects](Self::set_select) take any number of them.
    ///
    /// It fails unless both sides of the box are given, and if the answer passes [`MAX_RECTS`].
    pub fn copies_by_area(&self, rect: &Rect) -> Result<usize, Error> {
        let label = || rect.label(self.rects.len());
        self.check_values(rect, label)?;
        let height = self.height().or(rect.is_empty().then_some(Number::ZERO));
        let Some((width, height)) = self.width().zip(height) else {
            let message =
                format!("to count the copies of {}, both sides of the box must be given", label());
            return Err(Error::new(ErrorKind::Conflict, message));
        };
        let [gap_x, gap_y] = self.spacing();
        let share = |room: Number, side: Number, gap| room.plus(gap)?.over(side.plus(gap)?);
        // Each resource limits the demands that can run at once.
        let further =
            rect.demands().map(|(index, demand)| self.resources[index].capacity().over(demand));
        let own = (!rect.is_empty()).then(|| share(height, rect.height(), gap_y));
        let at_once = further.chain(own).min().flatten().filter(|_| rect.width() > Number::ZERO);
        let count = at_once.and_then(|at_once| at_once.times(share(width, rect.width(), gap_x)?));
        let count = count.map(|count| count.numerator() / count.denominator());
        count.filter(|&count| count <= MAX_RECTS as i128).map(|count| count as usize).ok_or_else(
            || {
                let message = format!(
                    "more than {MAX_RECTS} copies of {} fit by area; give a count",
                    label()
                );
                Error::new(ErrorKind::TooLarge, message)
            },
        )
    }

    /// Puts `rect` in place of the rectangle at `index`, keeping its relations to others.
    pub fn replace(&mut self, index: usize, rect: Rect) -> Result<(), Error> {
        self.rect(index)?;
        self.check_values(&rect, || rect.label(index))?;
        check_room_beside(&rect)?;
        edit(&mut self.rects, 0)?[index] = rect;
        Ok(())
    }

    /// Removes the rectangles at these indices, with their precedences, links and shared offsets. The
    /// others keep their order, so each index falls by the number of removed ones below it.
    pub fn remove(&mut self, indices: &[usize]) -> Result<(), Error> {
        indices.iter().try_for_each(|&index| self.rect(index).map(drop))?;
        Error::unless_room(size_of_val(indices), "the indices")?;
        let mut gone = indices.to_vec();
        gone.sort_unstable();
        gone.dedup();
        let new_index = |index: usize| gone.binary_search(&index).err().map(|below| index - below);
        let (rects, precedences) = (edit(&mut self.rects, 0)?, edit(&mut self.precedences, 0)?);
        let (links, shared) = (edit(&mut self.links, 0)?, edit(&mut self.shared_offsets, 0)?);
        let mut stays = (0..).map(new_index);
        rects.retain(|_| stays.next().flatten().is_some());
        for pairs in [precedences, shared] {
            pairs.retain_mut(|pair| {
                new_index(pair.0).zip(new_index(pair.1)).map(|new| *pair = new).is_some()
            });
        }
        links.retain_mut(|link| {
            let ends = new_index(link.from).zip(new_index(link.to));
            ends.map(|new| (link.from, link.to) = new).is_some()
        });
        Ok(())
    }

    /// Takes back the rectangles from `first` on, which have just been added. It needs no memory.
    pub(crate) fn take_back(&mut self, first: usize) {
        Arc::get_mut(&mut self.rects).into_iter().for_each(|rects| rects.truncate(first));
    }

    /// Gives each rectangle its place in `solution` as its [hint](Rect::with_hint), or with `None`
    /// takes all hints away. The solution must be of as many rectangles, and one that it leaves out
    /// at its skip cost gets no hint.
    pub fn set_hints(&mut self, solution: Option<&Solution>) -> Result<(), Error> {
        let count = self.rects.len();
        let Some(solution) = solution else {
            return self.set_first_hints(std::iter::repeat_n(None, count));
        };
        let placed = solution.placements();
        if !solution.sheets().is_empty() {
            return Err(Error::new(ErrorKind::Conflict, "a solution on sheets cannot be a hint"));
        }
        let is_known = |index: usize| match solution.placement_of(index) {
            Some(_) => index < count,
            None => self.rects.get(index).is_none_or(|rect| rect.skip_cost().is_some()),
        };
        if !(0..count).chain(solution.placed().map(|it| it.0)).all(is_known) {
            let message =
                format!("the hint has {} placements for {count} rectangles", placed.len());
            return Err(Error::new(ErrorKind::InvalidValue, message));
        }
        for (index, rect) in self.rects.iter().enumerate() {
            self.check_hint(rect, solution.hint_of(index), &|| self.label(index))?;
        }
        self.set_first_hints((0..count).map(|index| solution.hint_of(index)))
    }

    /// Gives these hints to the first rectangles, or none on failure.
    pub(crate) fn set_first_hints(
        &mut self,
        hints: impl Iterator<Item = Option<Hint>> + Clone,
    ) -> Result<(), Error> {
        let rects = edit(&mut self.rects, 0)?;
        let bytes = rects.iter().zip(hints.clone()).map(|(rect, hint)| rect.bytes_for_hint(hint));
        Error::unless_room(in_pieces(bytes.fold(0, usize::saturating_add)), "the hints")?;
        for (rect, hint) in rects.iter_mut().zip(hints) {
            *rect = rect.clone().with_hint(hint);
        }
        Ok(())
    }

    /// The rectangle at `index`.
    pub fn rect(&self, index: usize) -> Result<&Rect, Error> {
        at_index("rectangle", &self.rects, index)
    }

    /// The rectangles, in the order of input.
    pub fn rects(&self) -> &[Rect] {
        &self.rects
    }

    /// Removes every rectangle, precedence, link and shared offset. All else stays.
    pub fn clear_rects(&mut self) {
        (self.rects, self.precedences, self.links, self.shared_offsets) = Default::default();
    }

    /// Whether the question is which rectangles go where: on which sheet, or in the box at all.
    pub(crate) fn is_sheets_or_subset(&self) -> bool {
        self.selects() || !self.sheets.is_empty()
    }

    /// Sets what is minimised. For anything but the box, the height or pools must be given, and any
    /// width or maximum width is a horizon.
    pub fn set_minimize(&mut self, minimize: Minimize) {
        self.minimize = minimize;
    }

    /// What is minimised.
    pub fn minimize(&self) -> Minimize {
        self.minimize
    }

    /// The box's height if it is given, or that of the tallest pool unless one is unlimited.
    pub(crate) fn given_height(&self) -> Option<Number> {
        let pools = || self.pools.iter().map(Resource::capacity).max();
        self.height().or_else(|| pools().filter(|_| self.unlimited_pool().is_none()))
    }

    /// The same, or 0 if there are only rectangles that need no height.
    pub(crate) fn fixed_height(&self) -> Option<Number> {
        let needs_none = || {
            !self.rects.is_empty() && self.rects.iter().flat_map(Rect::modes).all(Rect::is_empty)
        };
        self.given_height().or_else(|| needs_none().then_some(Number::ZERO))
    }

    /// The gap along x, and along y.
    pub(crate) fn spacing(&self) -> [Number; 2] {
        [self.gap_x(), self.gap_y()].map(|own| own.or(self.gap()).unwrap_or(Number::ZERO))
    }

    /// Whether there is anything to minimise or to maximise.
    pub(crate) fn has_objective(&self) -> bool {
        self.minimize != Minimize::Box
            || self.selects()
            || self.width().and(self.fixed_height()).is_none()
    }

    /// The first thing that it has beyond rectangles in one box of any size, as a message would name it.
    pub(crate) fn extension(&self) -> Option<&'static str> {
        let all = [
            ("sheets", !self.sheets.is_empty()),
            ("a subset to select", self.selects()),
            ("sides that are powers of two", self.is_power_of_two()),
            ("guillotine cuts", self.has_cuts()),
            ("a trim", self.trim().is_some()),
            ("aligned left edges", self.has_lattice()),
        ];
        all.into_iter()
            .find_map(|(name, is_there)| is_there.then_some(name))
            .or(self.job_extension())
    }

    /// The first thing that it has beyond rectangles on one resource, likewise.
    pub(crate) fn job_extension(&self) -> Option<&'static str> {
        let all = [
            ("further resources", !self.resources.is_empty()),
            ("blocks", !self.blocks.is_empty()),
            ("waiting or tardiness to minimise", self.minimize != Minimize::Box),
            ("sizes of 0", self.rects.iter().any(Rect::is_empty)),
            ("a present time", self.now().is_some()),
            ("a gap on one axis", self.gap_x().or(self.gap_y()).is_some()),
        ];
        let first = all.into_iter().find_map(|(name, is_there)| is_there.then_some(name));
        first.or_else(|| self.choice_extension())
    }

    /// The first thing that it has which only one box can have, likewise.
    pub(crate) fn choice_extension(&self) -> Option<&'static str> {
        let all = [
            ("machines", !self.machines.is_empty()),
            ("pools", !self.pools.is_empty()),
            ("budgets", !self.budgets.is_empty()),
            ("links", !self.links.is_empty()),
            ("drains", self.blocks.iter().any(Rect::is_drain)),
        ];
        let [gap_x, gap_y] = self.spacing();
        let of_rect = |rect: &Rect| match rect.min_y().or(rect.max_y()) {
            _ if rect.mode_count() > 1 => Some("modes"),
            _ if rect.is_rotatable() && gap_x != gap_y => Some("rotation and two different gaps"),
            limit => limit.map(|_| "a least or greatest y"),
        };
        let first = all.into_iter().find_map(|(name, is_there)| is_there.then_some(name));
        first.or_else(|| self.buffer_extension()).or_else(|| self.rects.iter().find_map(of_rect))
    }

    /// Whether the two differ in nothing but names, and hints that cost nothing to leave.
    pub(crate) fn is_same_question(&self, other: &Self) -> bool {
        let unnamed = |all: &[Resource]| all.iter().map(Resource::without_name).collect();
        let settings = |problem: &Self| Self {
            rects: Arc::default(),
            blocks: Arc::default(),
            machines: Arc::default(),
            resources: unnamed(&problem.resources),
            pools: unnamed(&problem.pools),
            budgets: unnamed(&problem.budgets),
            ..problem.clone()
        };
        let priced_hint = |rect: &Rect| {
            let hint = self.cost_to_move(rect).and(rect.hint())?;
            Some((hint.x, hint.y, hint.mode, hint.pool))
        };
        let are_alike = |a: &Arc<Vec<Rect>>, b: &Arc<Vec<Rect>>| {
            Arc::ptr_eq(a, b)
                || a.len() == b.len() && a.iter().zip(&**b).all(|(a, b)| a.is_alike(b))
        };
        settings(self) == settings(other)
            && self.machines.len() == other.machines.len()
            && are_alike(&self.rects, &other.rects)
            && self.rects.iter().map(priced_hint).eq(other.rects.iter().map(priced_hint))
            && are_alike(&self.blocks, &other.blocks)
    }

    /// How a message refers to the rectangle at `index`.
    pub(crate) fn label(&self, index: usize) -> String {
        self.rects[index].label(index)
    }
}

/// What `rect` holds is allocated already. A million of those must not use up the last of the memory.
fn check_room_beside(rect: &Rect) -> Result<(), Error> {
    Error::unless_room(rect.heap_bytes().min(SMALL), "the problem")
}

/// `list` for this problem alone, with room for `more`.
fn edit<T: Clone>(list: &mut Arc<Vec<T>>, more: usize) -> Result<&mut Vec<T>, Error> {
    let reserve = |list: &mut Vec<T>, more: usize| {
        if list.len() + more > list.capacity() {
            Error::unless_room(more.max(list.capacity()) * size_of::<T>(), "the problem")?;
        }
        list.try_reserve(more).map_err(|_| Error::no_memory("the problem"))
    };
    if Arc::get_mut(list).is_none() {
        let mut copy = Vec::new();
        reserve(&mut copy, list.len() + more)?;
        copy.extend_from_slice(list);
        *list = Arc::new(copy);
    }
    let list = Arc::make_mut(list);
    reserve(list, more)?;
    Ok(list)
}
