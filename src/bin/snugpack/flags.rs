//! The options that each give one of the library's scalar settings. A line in [`FLAGS`] takes such a
//! setting to the command line, the JSON, `split` and `verify`.

use crate::clock::Time;
use crate::message::{Result, fail};
use crate::option_values::{self, Measured};
use crate::settings::Kind::{self, Allocate, Pack, Schedule};
use crate::settings::Settings;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use snugpack::{Number, Problem, Setting};

/// Which value holds when both a result and the options of `verify` give one.
#[derive(Clone, Copy, PartialEq)]
pub enum Stricter {
    Least,
    Greatest,
    /// That of the option.
    Asked,
}
use Stricter::*;

pub struct Flag {
    /// The name of the option and of its [`Setting`].
    pub name: &'static str,
    /// What the help calls its value. A switch has none.
    value: &'static str,
    pub kinds: &'static [Kind],
    pub stricter: Stricter,
    help: &'static str,
}

macro_rules! flags {
    ($($name:literal $value:literal, $kinds:tt, $stricter:ident, $help:literal;)*) => {
        &[$(Flag { name: $name, value: $value, kinds: &$kinds, stricter: $stricter, help: $help },)*]
    };
}

pub const FLAGS: &[Flag] = flags! {
    "width" "W", [Pack], Asked, "The box's width";
    "height" "H", [Pack], Asked, "The box's height";
    "max-width" "W", [Pack], Least, "The greatest width allowed";
    "max-height" "H", [Pack], Least, "The greatest height allowed";
    "max-aspect" "R", [Pack], Least,
        "The greatest ratio of the longer side to the shorter, such as 2 or 16/9";
    "trim" "T", [Pack], Greatest, "A margin to keep at each edge of the box, or of every sheet";
    "align" "N", [Pack], Asked, "Put the left and the bottom edge of every rectangle on a multiple of N";
    "gap" "G", [Pack, Schedule], Greatest,
        "The least distance between rectangles; none is needed at the walls";
    "gap-x" "G", [Pack, Schedule], Greatest, "--gap along x or time alone, such as a changeover";
    "gap-y" "G", [Pack, Schedule], Greatest, "--gap along y or the resource alone, such as a guard band";
    "now" "T", [Schedule], Greatest, "The present: no job starts before it, unless it is pinned";
    "move-cost" "C", [Schedule], Asked, "What each job adds to the objective if it leaves its --hint";
    "power-of-two" "", [Pack], Greatest, "Make each free side of the box a power of two";
    "guillotine" "", [Pack], Greatest,
        "Allow only layouts that a saw can cut, right across each piece; --gap is the kerf";
    "stages" "N", [Pack], Least,
        "--guillotine in at most N stages of parallel cuts; one more cut may part an item from waste";
    "exact" "", [Pack], Greatest, "Allow no such cut after the last of the --stages";
    "patterns" "", [Pack], Greatest,
        "Answer in patterns of sheets with their repeats, so that a count may be up to 10^12";
    "cutoff" "V", [Pack, Schedule, Allocate], Asked,
        "Count only an answer whose objective is V or better; with none, it is infeasible";
};

impl Flag {
    pub fn named(name: &str) -> &'static Self {
        FLAGS.iter().find(|flag| flag.name == name).expect("the name is a flag's")
    }

    pub fn setting(&self) -> &'static Setting {
        Setting::named(self.name).expect("each flag is a setting")
    }

    /// Sets it to `value`, unless the value that `scalars` has is the stricter one.
    pub fn tighten(&self, scalars: &mut Problem, value: Number) -> Result<()> {
        let value = match (self.setting().get(scalars), self.stricter) {
            (Some(own), Least) => own.min(value),
            (Some(own), Greatest) => own.max(value),
            _ => value,
        };
        Ok(self.setting().set(scalars, Some(value))?)
    }

    /// `takes_bytes` says that the command may be about buffers, whose cutoff may be `512K`.
    fn parse(&self, text: &str, takes_bytes: bool) -> std::result::Result<Measured<Time>, String> {
        let size =
            option_values::memory_size(text).filter(|_| takes_bytes && self.name == "cutoff");
        let given = option_values::time(&size.map_or(text.into(), |size| size.to_string()))?;
        let is_length = !["max-aspect", "move-cost", "cutoff", "stages"].contains(&self.name);
        match (self.name, given.value) {
            _ if given.unit.is_some() && !is_length => {
                Err("it must be a number, with no unit".into())
            }
            (_, Time::Plain(value)) => {
                let checked = self.setting().set(&mut Problem::new(), Some(value));
                checked.map(|()| given).map_err(|error| error.to_string())
            }
            ("now", _) | ("gap" | "gap-x" | "cutoff", Time::Span(_)) => Ok(given),
            _ => Err("it must be a number".into()),
        }
    }

    fn arg(&'static self, takes_bytes: bool) -> Arg {
        let arg = Arg::new(self.name).long(self.name).help(self.help);
        if self.setting().is_switch() {
            return arg.action(ArgAction::SetTrue);
        }
        arg.value_name(self.value).value_parser(move |text: &str| self.parse(text, takes_bytes))
    }
}

/// The flags that are given, out of those of `pack`, of `schedule`, or of both. Those of `allocate`
/// serve every command.
pub struct Flags<const PACK: bool, const SCHEDULE: bool>(pub Vec<(&'static Flag, Measured<Time>)>);

impl<const PACK: bool, const SCHEDULE: bool> Flags<PACK, SCHEDULE> {
    fn offered() -> impl Iterator<Item = &'static Flag> {
        let is_offered = |kind: &Kind| match kind {
            Pack => PACK,
            Schedule => SCHEDULE,
            Allocate => true,
        };
        FLAGS.iter().filter(move |flag| flag.kinds.iter().any(is_offered))
    }

    pub fn tighten(&self, settings: &mut Settings) -> Result<()> {
        for &(flag, Measured { value, unit }) in &self.0 {
            if unit.is_some() && flag.name == "gap-y" && settings.kind == Schedule {
                fail!("--gap-y is an amount of the resource, so it takes no unit");
            }
            settings.note_unit(flag.name, unit);
            settings.tighten(flag, value)?;
        }
        Ok(())
    }
}

impl<const PACK: bool, const SCHEDULE: bool> Args for Flags<PACK, SCHEDULE> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::offered().map(|flag| flag.arg(PACK == SCHEDULE)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const PACK: bool, const SCHEDULE: bool> FromArgMatches for Flags<PACK, SCHEDULE> {
    fn from_arg_matches(matches: &ArgMatches) -> clap::error::Result<Self> {
        let value = |flag: &Flag| match flag.setting().is_switch() {
            true => matches
                .get_flag(flag.name)
                .then(|| Measured { value: Time::Plain(1.into()), unit: None }),
            false => matches.get_one(flag.name).copied(),
        };
        Ok(Self(Self::offered().filter_map(|flag| Some((flag, value(flag)?))).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> clap::error::Result<()> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}
