//! From bytes to text in which every line ends with `\n`.

use crate::message::{Result, fail, note};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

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
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let most = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
        let mut text = room_for(most.unwrap_or(usize::MAX))?;
        let (end, _) = decoder.decode_to_string_without_replacement(&bytes, &mut text, true);
        (end == DecoderResult::InputEmpty).then_some(text)
    };
    let Some(text) = text else {
        fail!("this is not valid {}; save it as UTF-8, or set --encoding", encoding.name());
    };
    Ok(text)
}

/// Keeps what is UTF-8, since a file that was edited twice may hold both encodings.
fn leniently(bytes: &[u8]) -> Result<String> {
    let upper_half: Vec<u8> = (128..=255).collect();
    let letters: Vec<_> = WINDOWS_1252.decode_without_bom_handling(&upper_half).0.chars().collect();
    let mut text =
        room_for(bytes.len() + 2 * bytes.iter().filter(|byte| !byte.is_ascii()).count())?;
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        chunk.invalid().iter().for_each(|&byte| text.push(letters[usize::from(byte & 127)]));
    }
    Ok(text)
}

/// A text may triple in size on its way to UTF-8.
fn room_for(bytes: usize) -> Result<String> {
    let mut text = String::new();
    if text.try_reserve_exact(bytes).is_err() {
        fail!("there is too little memory to convert this text; save it as UTF-8");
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
