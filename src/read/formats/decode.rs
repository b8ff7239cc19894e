//! From bytes to text with plain line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::locate;
use crate::base::error::{Error, Fault, Span};

/// The text, and the name of its encoding if that was a guess.
pub(super) fn decode(name: &str, bytes: &[u8], label: Option<&str>) -> Result<(String, Option<&'static str>), Error> {
    let named = label.map(|label| {
        Encoding::for_label(label.as_bytes()).ok_or_else(|| {
            Error::Invalid(format!("unknown encoding `{label}`; try utf-8, utf-16le, windows-1251 or shift_jis"))
        })
    });
    let named = named.transpose()?;
    let ((text, damaged), encoding) = if let Some(rest) = bytes.strip_prefix(b"\xff\xfe\0\0") {
        (utf32(rest, u32::from_le_bytes), "UTF-32")
    } else if let Some(rest) = bytes.strip_prefix(b"\0\0\xfe\xff") {
        (utf32(rest, u32::from_be_bytes), "UTF-32")
    } else {
        let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(named).or_else(|| unmarked_utf16(bytes));
        if marked.is_none() && std::str::from_utf8(bytes).is_err() {
            let (text, guess) = guessed(bytes);
            return Ok((text, Some(guess)));
        }
        let (text, encoding, damaged) = marked.unwrap_or(UTF_8).decode(bytes);
        ((text.into_owned(), damaged), encoding.name())
    };
    if !damaged {
        return Ok((text, None));
    }
    let text = normalize(&text);
    let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
    let fault = Fault::new(Span::new(at, at), format!("these bytes are not {encoding}"), "save the file as UTF-8");
    Err(locate(name, &text, &fault))
}

/// Reads bytes that are not UTF-8. If most of their other characters are, those keep their meaning: one stray byte in a
/// comment must not turn each `ε` into two letters.
fn guessed(bytes: &[u8]) -> (String, &'static str) {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let whole = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    if whole < bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        return (legacy(bytes).into_owned(), WINDOWS_1252.name());
    }
    let parts = bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]);
    (parts.collect(), "a mix of UTF-8 and windows-1252")
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> (String, bool) {
    let chars = bytes.chunks(4).map(|unit| unit.try_into().ok().map(number).and_then(char::from_u32));
    (chars.clone().map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect(), chars.clone().any(|c| c.is_none()))
}

/// All our formats are mostly ASCII, which in UTF-16 makes every second byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(1024)];
    let zeros = |parity: usize| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if 4 * odd > sample.len() && even < odd / 4 + 1 => Some(UTF_16LE),
        (even, odd) if 4 * even > sample.len() && odd < even / 4 + 1 => Some(UTF_16BE),
        _ => None,
    }
}

/// Makes every line end `\n`, and drops a byte-order mark and the end-of-file mark of old editors.
pub(super) fn normalize(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    if text.is_ascii() && !text.contains('\r') {
        return text.to_owned();
    }
    text.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
}
