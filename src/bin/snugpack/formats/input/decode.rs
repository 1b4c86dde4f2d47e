//! From bytes to text in which every line ends with `\n`.

use crate::files::check_memory;
use crate::message::{Result, fail, note};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const CONVERT: &str = "convert this text to UTF-8";

/// A byte-order mark decides the encoding, then `stated`, and then the bytes themselves.
pub fn decode(bytes: Vec<u8>, stated: Option<&'static Encoding>) -> Result<String> {
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        fail!("this is an .xls workbook or has a password; save the sheet as CSV, .xlsx or .ods");
    }
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        fail!("this is UTF-32; save it as UTF-8");
    }
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let mut text = match marked.or(stated).or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) => strictly(bytes, encoding)?,
        None => String::from_utf8(bytes).or_else(|error| {
            let line = line_at(error.as_bytes(), error.utf8_error().valid_up_to());
            note(format!(
                "line {line} is not UTF-8, so its letters are read as windows-1252; \
                 for another encoding, set --encoding"
            ));
            leniently(error.as_bytes())
        })?,
    };
    // DOS programs end a file with Ctrl-Z, and some exporters pad it with NULs.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    if let Some(at) = text.find('\0') {
        fail!("this is not text: line {} holds a NUL byte", line_at(text.as_bytes(), at));
    }
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    Ok(if text.contains('\r') { with_unix_line_ends(text) } else { text })
}

/// In UTF-16 every digit and separator has a zero byte, on a side that tells the byte order.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |side| start.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > 4 * even + start.len() / 8 => Some(UTF_16LE),
        (even, odd) if even > 4 * odd + start.len() / 8 => Some(UTF_16BE),
        _ => None,
    }
}

fn strictly(bytes: Vec<u8>, encoding: &'static Encoding) -> Result<String> {
    let text = if encoding == UTF_8 {
        String::from_utf8(bytes).ok()
    } else {
        // The call would abort for want of memory, and a text may triple on its way to UTF-8.
        check_memory(3 * bytes.len(), CONVERT)?;
        encoding.decode_without_bom_handling_and_without_replacement(&bytes).map(String::from)
    };
    let Some(text) = text else {
        fail!("this is not valid {}; save it as UTF-8, or set --encoding", encoding.name());
    };
    Ok(text)
}

/// Reads as windows-1252 only the bytes that are not UTF-8, since a file may hold both.
fn leniently(bytes: &[u8]) -> Result<String> {
    let upper_half: Vec<u8> = (128..=255).collect();
    let letters: Vec<_> = WINDOWS_1252.decode_without_bom_handling(&upper_half).0.chars().collect();
    let most = bytes.len() + 2 * bytes.iter().filter(|byte| !byte.is_ascii()).count();
    check_memory(most, CONVERT)?;
    let mut text = String::with_capacity(most);
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        chunk.invalid().iter().for_each(|&byte| text.push(letters[usize::from(byte & 127)]));
    }
    Ok(text)
}

fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + bytes[..offset].iter().filter(|&&byte| byte == b'\n').count()
}

fn with_unix_line_ends(text: String) -> String {
    let mut bytes = text.into_bytes();
    let mut after_return = false;
    bytes.retain_mut(|byte| {
        let keep = !(after_return && *byte == b'\n');
        after_return = *byte == b'\r';
        if after_return {
            *byte = b'\n';
        }
        keep
    });
    String::from_utf8(bytes).expect("only ASCII bytes were changed")
}
