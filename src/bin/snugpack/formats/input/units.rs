//! Units in headings and in cells. Nothing is converted, so they only have to agree.

/// Each line holds the spellings of one unit. Messages use the first.
const UNITS: &[&str] = &[
    "mm millimeter millimeters millimetre millimetres",
    "cm centimeter centimeters centimetre centimetres",
    "m meter meters metre metres",
    "in inch inches \" ″ ” '' zoll po pouces pulg pulgadas",
    "ft foot feet ' ′ ’",
    "px pixel pixels",
    "pt",
    "ms",
    "s sec secs second seconds",
    "min mins minute minutes minuten minutos",
    "h hr hrs hour hours std stunden heure heures hora horas",
    "days day d tage jour jours día días",
    "weeks week wk wks woche wochen semaine semaines semana semanas",
    "bytes byte",
    "pcs pc pieces piece ea stk stück pièces uds piezas",
];

/// The units that may end a heading with no brackets. Those of `W x H` and `Start day` are none.
const SUFFIXES: [&str; 19] = [
    "mm", "cm", "m", "in", "inch", "inches", "zoll", "ft", "px", "pt", "ms", "s", "seconds", "min",
    "minutes", "hours", "days", "weeks", "bytes",
];

/// The unit that `text` spells.
pub fn named(text: &str) -> Option<&'static str> {
    let text = text.trim_end_matches('.').to_lowercase();
    let spellings = UNITS.iter().find(|line| line.split(' ').any(|spelling| spelling == text))?;
    spellings.split(' ').next()
}

/// Splits a cell such as `795 mm` or `23 1/2"` into its number and its unit.
pub fn split_cell(text: &str) -> (&str, Option<&'static str>) {
    let number = text.trim_end_matches(|c: char| !c.is_numeric());
    if number.is_empty() || number.len() == text.len() {
        return (text, None);
    }
    named(text[number.len()..].trim_start()).map_or((text, None), |unit| (number, Some(unit)))
}

/// Splits a heading such as `Width (mm)`, `width_mm` or `Länge in mm` into its name and its unit.
/// Whatever stands in brackets counts as a unit.
pub fn split_heading(heading: &str) -> (&str, Option<String>) {
    if let Some((name, rest)) = heading.split_once(['(', '[']) {
        let unit = rest.trim_end_matches([')', ']']).trim();
        return (name, Some(named(unit).map_or_else(|| unit.to_lowercase(), String::from)));
    }
    let suffixed = || {
        let (name, suffix) = heading.rsplit_once([' ', '_', '-', '/'])?;
        let unit = named(suffix).filter(|_| SUFFIXES.contains(&suffix.to_lowercase().as_str()))?;
        let name = name.strip_suffix(" in").or(name.strip_suffix(" en")).unwrap_or(name);
        Some((name, Some(unit.into())))
    };
    suffixed().unwrap_or((heading, None))
}
