//! The rectangles: read from a plain CSV, and put on a grid of whole numbers.
//!
//! The grid's step on each axis divides every side that can lie along it. Any packing can be pushed
//! left and down onto that grid, so all other lengths are rounded down to it.

use crate::number::Number;
use crate::{Result, bad_input, table};

/// No side needs to be longer, since the sides of all rectangles sum to at most this.
pub const FAR: i64 = 1 << 62;
const MOST_RECTS: usize = 1_000_000;
const COLUMNS: [&str; 5] = ["width", "height", "rotate", "count", "id"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    pub w: i64,
    pub h: i64,
}

impl Size {
    pub fn area(self) -> i128 {
        i128::from(self.w) * i128::from(self.h)
    }

    pub fn turned(self) -> Self {
        Self { w: self.h, h: self.w }
    }

    pub fn fits_in(self, other: Self) -> bool {
        self.w <= other.w && self.h <= other.h
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rect {
    pub size: Size,
    /// It may be turned, and is not a square.
    pub turns: bool,
}

impl Rect {
    /// The one or two sizes that it can have in a packing.
    pub fn shapes(self) -> impl Iterator<Item = Size> + Clone {
        [self.size, self.size.turned()].into_iter().take(1 + usize::from(self.turns))
    }

    /// The same rectangle once the axes are swapped.
    pub fn transposed(self) -> Self {
        if self.turns { self } else { Self { size: self.size.turned(), turns: false } }
    }
}

/// Whether the area of all `rects`, or the sides of one, show that they do not fit in a box.
pub fn plainly_overfill(mut rects: impl Iterator<Item = Rect>, size: Size) -> bool {
    let mut room = size.area();
    rects.any(|rect| {
        room -= rect.size.area();
        room < 0 || !rect.shapes().any(|shape| shape.fits_in(size))
    })
}

pub struct Rects {
    pub list: Vec<Rect>,
    /// The grid's steps along x and y.
    pub steps: [Number; 2],
}

impl Rects {
    /// `all_turn` holds for a table that has no column `rotate`.
    pub fn read(table: &str, all_turn: bool) -> Result<Self> {
        let mut lines = table::lines(table);
        let top = lines.next().map_or("", |line| line.0);
        let header = table::cells(top, top).map_err(|failure| failure.within("the header"))?;
        let places = COLUMNS.map(|name| header.iter().position(|column| *column == name));
        if places[..2].contains(&None) || places.iter().flatten().count() != header.len() {
            return bad_input(
                "the header needs width and height, and may only add rotate, count and id",
            );
        }
        let mut rows = Vec::new();
        for (index, (line, number)) in lines.enumerate() {
            let row = table::cells(line, top).and_then(|cells| match cells.len() == header.len() {
                true => read_row(places.map(|place| Some(cells[place?])), all_turn),
                false => bad_input("it does not have one cell for each column"),
            });
            let (sides, turns, count) =
                row.map_err(|failure| failure.within(&format!("line {number}")))?;
            if count > MOST_RECTS - rows.len() || index == MOST_RECTS {
                return bad_input("there are over 1,000,000 rectangles or rows");
            }
            rows.resize(rows.len() + count, (sides, turns));
        }
        Self::on_grid(&rows)
    }

    fn on_grid(rows: &[([Number; 2], bool)]) -> Result<Self> {
        let mut steps = [Number::ZERO; 2];
        for (sides, _) in rows {
            steps = [steps[0].common_step(sides[0])?, steps[1].common_step(sides[1])?];
        }
        if rows.iter().any(|row| row.1) {
            steps = [steps[0].common_step(steps[1])?; 2];
        }
        let (mut rects, mut sum) = (Self { list: Vec::new(), steps }, 0);
        for &(sides, turns) in rows {
            let size = rects.size(sides)?;
            sum += i128::from(size.w) + i128::from(size.h);
            rects.list.push(Rect { size, turns });
        }
        match sum {
            0 => bad_input("there are no rectangles"),
            _ if sum > FAR.into() => bad_input("the sides sum to over 2^62 steps of their grid"),
            _ => Ok(rects),
        }
    }

    /// A length along x, for an `axis` of 0, or along y, rounded down to the grid.
    pub fn length(&self, length: Number, axis: usize) -> Result<i64> {
        Ok(length.steps(self.steps[axis])?.min(FAR as u128) as i64)
    }

    pub fn size(&self, [w, h]: [Number; 2]) -> Result<Size> {
        Ok(Size { w: self.length(w, 0)?, h: self.length(h, 1)? })
    }

    /// The sides of a box on the scale of the input.
    pub fn sides(&self, size: Size) -> Result<[Number; 2]> {
        let side = |steps: i64, axis: usize| Number::from(steps as u64).times(self.steps[axis]);
        Ok([side(size.w, 0)?, side(size.h, 1)?])
    }

    pub fn show(&self, size: Size) -> String {
        self.sides(size).map_or("of a vast size".into(), |[w, h]| format!("{w} x {h}"))
    }
}

/// The sides, whether it turns, and the number of copies.
fn read_row(
    [width, height, rotate, count, _id]: [Option<&str>; 5],
    all_turn: bool,
) -> Result<([Number; 2], bool, usize)> {
    let sides = [Number::parse(width.unwrap_or(""))?, Number::parse(height.unwrap_or(""))?];
    let turns = match rotate {
        None => all_turn,
        Some("true" | "yes" | "1") => true,
        Some("false" | "no" | "0") => false,
        Some(_) => return bad_input("rotate must be true or false"),
    };
    match count.map_or(Ok(1), str::parse) {
        _ if sides.contains(&Number::ZERO) => bad_input("a side is 0"),
        Ok(count) => Ok((sides, turns && sides[0] != sides[1], count)),
        Err(_) => bad_input("count must be a whole number"),
    }
}
