//! Writes the settings as JSON and reads them back, with the scalars among their other keys.

use super::Settings;
use crate::exact::Exact;
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use serde_json::value::RawValue;
use snugpack::{Direction, Problem, Setting};
use std::collections::HashMap;

/// Each setting that is set, and `cumulative` always.
pub fn write_scalars<S: Serializer>(scalars: &Problem, to: S) -> Result<S::Ok, S::Error> {
    let mut map = to.serialize_map(None)?;
    for setting in Setting::ALL {
        match (setting.name(), setting.get(scalars)) {
            (name @ "first_cut", Some(_)) => {
                map.serialize_entry(name, &scalars.first_cut().map(Direction::name))?
            }
            (name, Some(_)) if setting.is_switch() => map.serialize_entry(name, &true)?,
            (name, Some(value)) => map.serialize_entry(name, &Exact(value))?,
            (name @ "cumulative", None) => map.serialize_entry(name, &false)?,
            (_, None) => {}
        }
    }
    map.end()
}

impl Serialize for Settings {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        Self::serialize(self, to)
    }
}

impl<'de> Deserialize<'de> for Settings {
    /// The text is parsed a second time for the scalars, since `flatten` would round their digits.
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let text = <&RawValue>::deserialize(from)?.get();
        let read = || -> Result<Self, Box<dyn std::error::Error>> {
            let mut settings = Self::deserialize(&mut serde_json::Deserializer::from_str(text))?;
            let members: HashMap<String, &RawValue> = serde_json::from_str(text)?;
            for setting in Setting::ALL {
                let Some(text) = members.get(setting.name()).map(|raw| raw.get()) else { continue };
                if setting.name() == "first_cut" {
                    let name = serde_json::from_str::<Option<&str>>(text)?;
                    settings.scalars.set_first_cut(name.map(Direction::named).transpose()?);
                    continue;
                }
                let value = match setting.is_switch() {
                    true => serde_json::from_str::<bool>(text)?.then(|| 1.into()),
                    false => serde_json::from_str::<Option<Exact>>(text)?.map(|exact| exact.0),
                };
                setting.set(&mut settings.scalars, value)?;
            }
            Ok(settings)
        };
        read().map_err(|error| de::Error::custom(format_args!("settings: {error}")))
    }
}
