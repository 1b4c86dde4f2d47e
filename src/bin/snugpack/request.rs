//! What a command was asked to solve: the input's rows and the settings around them.

use crate::buffer::{Buffer, least_peak};
use crate::clock::Moment;
use crate::dialect::Dialect;
use crate::formats::input::Source;
use crate::message::{Failure, Result, fail, note, quoted};
use crate::settings::{Kind, Settings};
use crate::stock::{self, Flaws, Materials, Stock};
use snugpack::{Choice, Number, Problem, Rect, Solution};
use std::sync::Arc;

/// The rows that agree in the columns of `--group-by`, or without it all rows.
#[derive(Default)]
pub struct Group {
    /// The cells that they agree in.
    pub name: Option<String>,
    pub problem: Problem,
    /// For `allocate`, every row. Some of them have no rectangle in the problem.
    pub buffers: Vec<Buffer>,
    /// The moment that is time 0, where times are dates.
    pub origin: Option<Moment>,
    pub materials: Materials,
    /// The flaws that name a row of the stock. All groups share them.
    pub flaws: Arc<Flaws>,
}

/// One problem as the user stated it, with what it takes to report on it in the input's own terms.
pub struct Request {
    pub settings: Settings,
    pub dialect: Dialect,
    /// With `--group-by`, the cells that its rows agree in.
    pub group: Option<String>,
    pub problem: Problem,
    /// For `allocate`, every row. Some of them have no rectangle in the problem.
    pub buffers: Vec<Buffer>,
    pub materials: Materials,
    /// The index and the x of the rectangle that keeps room for the buffers that are never live.
    pub stand_in: Option<(usize, Number)>,
}

/// Where one row of the input, or one copy of it, lies.
#[derive(Clone, Copy)]
pub struct Placed<'a> {
    pub id: &'a str,
    /// Its place among the rows and copies of the input, and the index of its sheet.
    pub index: usize,
    pub sheet: Option<usize>,
    /// How often that sheet is cut, and the id of its row of the stock.
    pub repeat: u64,
    pub stock: Option<&'a str>,
    /// A buffer that takes no memory has none.
    pub rect: Option<&'a Rect>,
    /// The mode that is used, and the names of the machine and the pool.
    pub mode: Option<&'a Rect>,
    pub machine: Option<&'a str>,
    pub pool: Option<&'a str>,
    pub x: Number,
    pub y: Option<Number>,
    pub width: Number,
    pub height: Number,
    pub right: Number,
    pub rotated: bool,
}

/// The problems that a solving command makes of its input: one, or one for each group.
pub fn read(source: Source, settings: &Settings) -> Result<Vec<Request>> {
    let lacks_capacity = settings.kind == Kind::Schedule && !settings.has_first_resource();
    if lacks_capacity && !settings.scalars.is_cumulative() && source.project().is_none() {
        fail!("--contiguous needs --capacity or --pool, since each --resource is shared");
    }
    let dialect = source.dialect.clone();
    let request = |rows| {
        let mut request = Request::new(rows, settings.clone(), dialect.clone())?;
        if settings.kind == Kind::Allocate {
            request.fix_width_to_lifetimes()?;
        }
        Ok(request)
    };
    let groups = source.read(settings)?;
    groups[0].flaws.check(&settings.sheets)?;
    let requests = groups.into_iter().map(request).collect::<Result<Vec<_>>>()?;
    stock::warn(&settings.sheets, &requests);
    if lacks_capacity {
        let problems = || requests.iter().map(|request| &request.problem);
        let rows = problems().flat_map(|it| it.rects().iter().chain(it.blocks()));
        if rows.flat_map(Rect::modes).any(|mode| mode.height() > Number::ZERO) {
            fail!("the jobs have a demand, so the schedule needs --capacity or --pool");
        }
        if problems().all(|it| it.resources().is_empty() && it.machines().is_empty()) {
            note("there is no --capacity, --resource or machine, so any jobs may run at once");
        }
    }
    Ok(requests)
}

impl Request {
    pub fn new(rows: Group, settings: Settings, dialect: Dialect) -> Result<Self> {
        let Group { name: group, mut problem, buffers, origin, materials, flaws } = rows;
        let in_group = |failure: Failure| match &group {
            Some(name) => failure.at(format_args!("group {}", quoted(name))),
            None => failure,
        };
        let sheets = materials.select(&settings.sheets).map_err(in_group)?;
        let settings = Settings { sheets, ..settings.with_origin(origin)? };
        settings.apply(&mut problem)?;
        flaws.apply(&settings.sheets, &mut problem)?;
        Ok(Self { settings, dialect, group, problem, buffers, materials, stand_in: None })
    }

    /// Fixes the box's width at the end of the last lifetime, which leaves only memory to minimise.
    fn fix_width_to_lifetimes(&mut self) -> Result<()> {
        let end_of = |it: &Buffer| it.upper.max(it.lower + i64::from(it.rect.is_some()));
        let mut end = self.buffers.iter().map(end_of).fold(1, i64::max);
        // A buffer that is never live must still lie within the capacity. Where that could change
        // the answer, the largest of them gets a time step of its own, after all other rows.
        let unpacked = self.buffers.iter().filter(|buffer| buffer.rect.is_none());
        if let Some(largest) = unpacked.max_by_key(|buffer| buffer.least_capacity()) {
            let needed = Number::from(largest.least_capacity());
            if needed
                > self.settings.scalars.height().unwrap_or_else(|| least_peak(&self.buffers).into())
            {
                let last = |block: &Rect| Some(block.x()?.numerator() + block.width().numerator());
                let blocked_until = self.problem.blocks().iter().filter_map(last).max();
                end = end.max(i64::try_from(blocked_until.unwrap_or(0))?);
                let (rect, x) = (Rect::new(1, needed).with_name(largest.id.clone()), end.into());
                self.stand_in = Some((self.problem.add(rect.with_x(Some(x)))?, x));
                end += 1;
            }
        }
        self.settings.scalars.set_width(Number::from(end))?;
        Ok(self.problem.set_width(Number::from(end))?)
    }

    /// Whether the jobs have a `demand`, and not only further resources.
    pub fn has_first_resource(&self) -> bool {
        self.settings.kind != Kind::Schedule || self.settings.has_first_resource()
    }

    /// Whether the input names modes. Then every rectangle has a name for each of its own.
    pub fn has_modes(&self) -> bool {
        self.problem.rects().first().is_some_and(|rect| rect.mode_name().is_some())
    }

    /// The indices of the mode, the machine and the pool that have these names, for the rectangle at
    /// `index`. A name that it does not know gives `None`.
    pub fn find_choice(
        &self,
        index: usize,
        [mode, machine, pool]: [Option<&str>; 3],
    ) -> [Option<usize>; 3] {
        let (problem, modes) = (&self.problem, self.problem.rects()[index].modes());
        let mut machines = modes.clone().flat_map(Rect::machines).copied();
        [
            mode.and_then(|_| modes.clone().position(|it| it.mode_name() == mode)),
            machine.and_then(|name| machines.find(|&it| *problem.machines()[it] == *name)),
            pool.and_then(|_| problem.pools().iter().position(|it| it.name() == pool)),
        ]
    }

    /// How many placements a packing reports, unless it is a subset.
    pub fn len(&self) -> usize {
        if self.buffers.is_empty() { self.problem.rects().len() } else { self.buffers.len() }
    }

    /// The index in the problem of the rectangle behind placement `i`, if it has one.
    pub fn rect_index(&self, i: usize) -> Option<usize> {
        self.buffers.get(i).map_or(Some(i), |buffer| buffer.rect)
    }

    /// The id of placement `i`.
    pub fn id(&self, i: usize) -> &str {
        match self.buffers.get(i) {
            Some(buffer) => &buffer.id,
            None => self.problem.rects()[i].name().unwrap_or_default(),
        }
    }

    /// The placements of `solution`, on the scale of the input. They are in its order too, unless
    /// they are those of patterns.
    pub fn placed<'a>(
        &'a self,
        solution: &'a Solution,
    ) -> impl Iterator<Item = Placed<'a>> + Clone {
        let count = if solution.has_patterns() { solution.placements().len() } else { self.len() };
        (0..count).filter_map(move |position| {
            let i = if solution.has_patterns() { solution.rect_of(position)? } else { position };
            let Some(index) = self.rect_index(i) else { return Some(self.unpacked_place(i)) };
            let (at, Choice { mode, machine, pool, .. }) = match solution.has_patterns() {
                true => (&solution.placements()[position], Choice::default()),
                false => solution.placement_of(index).zip(solution.choice_of(index))?,
            };
            let sheet = solution.sheet_of(position);
            let sides = [at.width, at.height, at.x + at.width].map(|units| solution.number(units));
            // The rectangle of a buffer that takes no memory is larger than the buffer.
            let of_buffer =
                |it: &Buffer| [it.upper - it.lower, it.size, it.upper].map(Number::from);
            let [width, height, right] = self.buffers.get(i).map_or(sides, of_buffer);
            Some(Placed {
                mode: self.problem.rects()[index].mode(mode),
                machine: machine.map(|machine| &*self.problem.machines()[machine]),
                pool: pool.and_then(|pool| self.problem.pools()[pool].name()),
                id: self.id(i),
                index: i,
                sheet,
                repeat: sheet.map_or(1, |sheet| solution.repeat_of(sheet)),
                stock: sheet.and_then(|sheet| self.stock_of(solution, sheet)?.id.as_deref()),
                rect: self.problem.rects().get(index),
                x: solution.number(at.x),
                y: at.y.map(|y| solution.number(y)),
                width,
                height,
                right,
                rotated: at.rotated,
            })
        })
    }

    /// Where a buffer that has no rectangle is reported.
    fn unpacked_place(&self, index: usize) -> Placed<'_> {
        let buffer = &self.buffers[index];
        let [width, height] = buffer.sides();
        Placed {
            id: &buffer.id,
            index,
            sheet: None,
            repeat: 1,
            stock: None,
            rect: None,
            mode: None,
            machine: None,
            pool: buffer.pool.and_then(|pool| self.problem.pools()[pool].name()),
            x: buffer.lower.into(),
            y: Some(buffer.offset.unwrap_or(0).into()),
            width,
            height,
            right: buffer.upper.into(),
            rotated: false,
        }
    }

    /// The row of the stock that this sheet of `solution` is.
    pub fn stock_of(&self, solution: &Solution, sheet: usize) -> Option<&Stock> {
        self.settings.sheets.get(solution.stock_of(sheet)?)
    }

    /// The ids that are left out, each with the number of its copies for which `counts` holds.
    pub fn left_out(&self, solution: &Solution, counts: fn(&Rect) -> bool) -> Vec<(&str, usize)> {
        let rects = self.problem.rects().iter().enumerate();
        let missing =
            rects.filter(|&(index, rect)| solution.placement_of(index).is_none() && counts(rect));
        let ids: Vec<_> = missing.map(|(_, rect)| rect.name().unwrap_or_default()).collect();
        ids.chunk_by(|a, b| a == b).map(|copies| (copies[0], copies.len())).collect()
    }
}

/// Whether the results of `problem` list offcuts.
pub fn lists_offcuts(problem: &Problem) -> bool {
    problem.min_offcut_width().or(problem.min_offcut_height()).is_some()
}

/// How many parts `rect` stands for. Only with patterns is that more than 1.
pub fn copies(rect: &Rect) -> u64 {
    rect.copies().map_or(1, |copies| copies.numerator() as u64)
}
