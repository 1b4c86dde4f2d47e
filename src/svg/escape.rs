//! Makes users' text safe to show. The command compiles this file in too, so it imports nothing of
//! the library, which need not export it.

use std::borrow::Cow;

/// Whether `c` could steer a terminal, reorder the text around it, or break XML.
pub fn needs_escape(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` with an escape in place of each character that [`needs_escape`].
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(needs_escape) {
        return text.into();
    }
    let mut safe = String::new();
    for c in text.chars() {
        if needs_escape(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    safe.into()
}
