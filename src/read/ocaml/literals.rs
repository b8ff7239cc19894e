//! The values of numbers, characters and strings as they are written.

use super::core::Constant;
use super::tree::Node;
use crate::base::error::Fault;

/// The largest `int` of a 64-bit machine.
const MAX_INT: i128 = (1 << 62) - 1;

/// The name of a number's type, and its value unless that needs wrapping around or is a float in hexadecimal.
pub(super) fn number(text: &str) -> (&'static str, Constant) {
    let digits: String = text.chars().filter(|&c| !"+-_".contains(c) && !c.is_whitespace()).collect();
    let (radix, digits) = match digits.to_ascii_lowercase().get(..2) {
        Some("0x") => (16, &digits[2..]),
        Some("0o") => (8, &digits[2..]),
        Some("0b") => (2, &digits[2..]),
        _ => (10, &digits[..]),
    };
    let (name, digits) = match digits.chars().last() {
        Some('l') => ("int32", &digits[..digits.len() - 1]),
        Some('L') => ("int64", &digits[..digits.len() - 1]),
        Some('n') => ("nativeint", &digits[..digits.len() - 1]),
        _ if !digits.chars().all(|c| c.is_digit(radix)) => {
            // Adding zero makes `-0.0` the same as `0.0`, which no comparison tells apart.
            let value =
                text.replace(['_', ' '], "").parse::<f64>().map(|value| Constant::Float((value + 0.0).to_bits()));
            return ("float", value.unwrap_or(Constant::Scalar));
        }
        _ => ("int", digits),
    };
    let most = if name == "int32" { i32::MAX.into() } else { MAX_INT };
    let size = i128::from_str_radix(digits, radix).ok().filter(|&size| size <= most);
    let value = size.map(|size| if text.starts_with('-') { -size } else { size } as i64);
    (name, value.map_or(Constant::Scalar, if name == "int" { Constant::Integer } else { Constant::Boxed }))
}

/// The bytes of a string, a quoted string or a character.
pub(super) fn bytes(node: Node<'_>) -> Result<Vec<u8>, Fault> {
    let mut rest = node.children().next().map_or("", Node::text);
    if node.kind() == "quoted_string" {
        return Ok(rest.into());
    }
    let mut bytes = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        bytes.extend(plain.bytes());
        rest = unescape(escape, &mut bytes)
            .ok_or_else(|| node.fault("an escape here is out of range", "a byte is at most `\\255`"))?;
    }
    bytes.extend(rest.bytes());
    Ok(bytes)
}

/// Adds what follows a backslash, and gives the text after it. As in OCaml, an unknown escape stands for itself.
fn unescape<'a>(text: &'a str, bytes: &mut Vec<u8>) -> Option<&'a str> {
    for (prefix, radix, length) in [("", 10, 3), ("x", 16, 2), ("o", 8, 3)] {
        if let Some((digits, rest)) = text.strip_prefix(prefix).and_then(|text| text.split_at_checked(length))
            && digits.chars().all(|c| c.is_digit(radix))
        {
            bytes.push(u8::from_str_radix(digits, radix).ok()?);
            return Some(rest);
        }
    }
    if let Some((digits, rest)) = text.strip_prefix("u{").and_then(|text| text.split_once('}')) {
        bytes.extend(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?.to_string().bytes());
        return Some(rest);
    }
    bytes.push(match text.bytes().next() {
        Some(b'\n') => return Some(text[1..].trim_start_matches([' ', '\t'])),
        Some(b'n') => b'\n',
        Some(b't') => b'\t',
        Some(b'r') => b'\r',
        Some(b'b') => 8,
        Some(escaped @ (b'\\' | b'"' | b'\'' | b' ')) => escaped,
        _ => {
            bytes.push(b'\\');
            return Some(text);
        }
    });
    Some(&text[1..])
}

/// The letter that printing these bytes writes: their text without a last line end. An empty text is no letter.
pub(super) fn letter(bytes: &[u8]) -> Option<String> {
    let bytes = bytes.strip_suffix(b"\r\n").or(bytes.strip_suffix(b"\n")).unwrap_or(bytes);
    let chunks = bytes.utf8_chunks().map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()));
    (!bytes.is_empty()).then(|| chunks.collect())
}
