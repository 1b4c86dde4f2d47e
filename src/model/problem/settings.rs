//! The scalar settings of a problem. Each is declared once here, and checkpoints, the command, C and
//! Python reach it by its name.

use super::Problem;
use crate::model::error::named;
use crate::model::range::Range;
use crate::model::{Direction, Error, ErrorKind, Number};

/// A number or a switch of a [`Problem`], for code that handles them all by name.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    name: &'static str,
    is_switch: bool,
    get: fn(&Problem) -> Option<Number>,
    set: fn(&mut Problem, Option<Number>) -> Result<(), Error>,
}

impl Setting {
    /// The setting of this name, in which `-` may stand for `_`.
    pub fn named(name: &str) -> Result<&'static Self, Error> {
        named("setting", name, Self::ALL, |setting| setting.name)
    }

    /// Its name, such as `max_width`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether it is a switch, which is 1 when it is on and `None` when it is off.
    pub fn is_switch(&self) -> bool {
        self.is_switch
    }

    /// Its value in `problem`, if it is set.
    pub fn get(&self, problem: &Problem) -> Option<Number> {
        (self.get)(problem)
    }

    /// Sets it, or with `None` clears it. 0 turns a switch off too.
    pub fn set(&self, problem: &mut Problem, value: Option<Number>) -> Result<(), Error> {
        (self.set)(problem, value)
    }
}

macro_rules! settings {
    (
        numbers { $($get:ident, $set:ident, $range:ident, $what:literal, $doc:literal;)* }
        switches { $($name:ident, $is:ident, $turn:ident, $whether:literal, $more:literal;)* }
    ) => {
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        pub(super) struct Settings {
            $($get: Option<Number>,)*
            $($name: bool,)*
            first_cut: Option<Direction>,
        }

        impl Setting {
            /// Every setting. Later releases may add more.
            pub const ALL: &[Self] = &[
                $(Self {
                    name: stringify!($get),
                    is_switch: false,
                    get: Problem::$get,
                    set: Problem::$set,
                },)*
                $(Self {
                    name: stringify!($name),
                    is_switch: true,
                    get: |problem| problem.$is().then(|| 1.into()),
                    set: |problem, value| {
                        Range::ZeroOrOne.check(value, || stringify!($name).into())?;
                        problem.$turn(value == Some(1.into()));
                        Ok(())
                    },
                },)*
                FIRST_CUT,
            ];
        }

        impl Problem {
            $(
                #[doc = concat!("Sets ", $what, ". ", $doc)]
                pub fn $set(&mut self, value: impl Into<Option<Number>>) -> Result<(), Error> {
                    let value = value.into();
                    Range::$range.check(value, || $what.into())?;
                    self.settings.$get = value;
                    Ok(())
                }

                #[doc = concat!("Returns ", $what, ", if it is set.")]
                pub fn $get(&self) -> Option<Number> {
                    self.settings.$get
                }
            )*
            $(
                #[doc = concat!("Sets whether ", $whether, ". ", $more)]
                pub fn $turn(&mut self, $name: bool) {
                    self.settings.$name = $name;
                }

                #[doc = concat!("Whether ", $whether, ".")]
                pub fn $is(&self) -> bool {
                    self.settings.$name
                }
            )*
        }
    };
}

settings! {
    numbers {
        width, set_width, Positive, "the box's width", "It is then no longer minimised.";
        height, set_height, Positive, "the box's height", "It is then no longer minimised.";
        max_width, set_max_width, Positive, "the maximum width", "";
        max_height, set_max_height, Positive, "the maximum height", "";
        max_aspect, set_max_aspect, AtLeastOne, "the maximum aspect ratio",
            "It bounds the longer side over the shorter, and needs both sides free.";
        gap, set_gap, NotNegative, "the gap", "It lies between rectangles, and not at the walls.";
        trim, set_trim, NotNegative, "the trim", "It is a margin at each edge of the box, or of every sheet.";
        now, set_now, NotNegative, "the present time",
            "No job starts before it unless its x is fixed. Waiting still counts from the release.";
        gap_x, set_gap_x, NotNegative, "the gap along x", "It stands in for the gap on that axis.";
        gap_y, set_gap_y, NotNegative, "the gap along y", "It stands in for the gap on that axis.";
        move_cost, set_move_cost, NotNegative, "the move cost",
            "It holds for each job that has none [of its own](super::Rect::with_move_cost).";
        cutoff, set_cutoff, NotNegative, "the cutoff",
            "Only a packing whose objective is at most this counts, or a subset whose value is at \
             least this. If there is none, the problem is infeasible.";
        stages, set_stages, Stages, "the number of stages",
            "It implies [guillotine cuts](Self::set_guillotine). A stage is a set of parallel cuts, \
             and the direction alternates. After the last, one more cut may part a rectangle from waste.";
        min_offcut_width, set_min_offcut_width, NotNegative, "the least width of an offcut",
            "With it or a least height, a plan of sheets lists its [offcuts](crate::model::Solution::offcuts).";
        min_offcut_height, set_min_offcut_height, NotNegative, "the least height of an offcut", "";
        align, set_align, Positive, "the align",
            "The left and the bottom edge of every rectangle are multiples of it.";
    }
    switches {
        cumulative, is_cumulative, set_cumulative, "cumulative mode is on",
            "In it the resource need not be contiguous, so there is no y: at each x, the heights \
             only have to sum to at most the box's height.";
        select, selects, set_select,
            "only the subset of the greatest total [value](super::Rect::with_value) is placed",
            "Both sides of the box must then be given. A chosen rectangle needs those that it \
             comes after.";
        power_of_two, is_power_of_two, set_power_of_two,
            "each free side of the box is one of 1, 2, 4, 8 and so on", "";
        guillotine, is_guillotine, set_guillotine, "each cut must run right across its piece",
            "The gap is then the kerf, and a solution lists its [cuts](crate::model::Solution::cuts).";
        exact, is_exact, set_exact, "no cut may follow the last [stage](Self::set_stages)", "";
        patterns, has_patterns, set_patterns, "sheets come as patterns with repeats",
            "Each rectangle is then cut as often as its [copies](super::Rect::with_copies) say.";
    }
}

/// By name, the first cut is 1 for horizontal and 2 for vertical.
const FIRST_CUT: Setting = Setting {
    name: "first_cut",
    is_switch: false,
    get: |problem| problem.first_cut().map(first_cut_code),
    set: |problem, value| {
        let direction = Direction::BOTH.into_iter().find(|&it| Some(first_cut_code(it)) == value);
        if let (Some(value), None) = (value, direction) {
            let message =
                format!("the first cut is {value}, but must be 1 for horizontal or 2 for vertical");
            return Err(Error::new(ErrorKind::InvalidValue, message));
        }
        problem.set_first_cut(direction);
        Ok(())
    },
};

fn first_cut_code(direction: Direction) -> Number {
    (direction as u32 + 1).into()
}

impl Problem {
    /// Sets the direction of the first stage of cuts, which may be empty. Without one, each sheet may
    /// start either way. The [`Setting`] `first_cut` is 1 for horizontal and 2 for vertical.
    pub fn set_first_cut(&mut self, direction: impl Into<Option<Direction>>) {
        self.settings.first_cut = direction.into();
    }

    /// Returns the direction of the first stage, if it is set.
    pub fn first_cut(&self) -> Option<Direction> {
        self.settings.first_cut
    }
}
