//! Letters in formats whose identifiers cannot hold every name.

use std::fmt::Write;

use crate::base::support::Set;
use crate::languages::regular::Alphabet;

/// An identifier for each letter: `prefix` and then its name, if that is free and `is_plain`, and else a numbered stand-in.
pub(super) fn identifiers(alphabet: &Alphabet, prefix: &str, is_plain: impl Fn(&str) -> bool) -> Vec<String> {
    let plain =
        |name: &str| name.len() <= 60 && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') && is_plain(name);
    let mut taken: Set<String> = alphabet.names().filter(|name| plain(name)).map(str::to_owned).collect();
    let identifier = |(index, name): (usize, &str)| {
        let mut chosen = if plain(name) { name.to_owned() } else { format!("letter{index}") };
        while !plain(name) && !taken.insert(chosen.clone()) {
            chosen.push('_');
        }
        format!("{prefix}{chosen}")
    };
    alphabet.names().enumerate().map(identifier).collect()
}

/// One comment for each letter that has a stand-in. The name is a JSON string that cannot end any comment.
pub(super) fn legend(alphabet: &Alphabet, identifiers: &[String], prefix: &str, [open, close]: [&str; 2]) -> String {
    let mut text = String::new();
    for (name, identifier) in
        alphabet.names().zip(identifiers).filter(|(name, identifier)| identifier.strip_prefix(prefix) != Some(name))
    {
        let _ = write!(text, "{open}{identifier} is the letter \"");
        for unit in name.encode_utf16() {
            let _ =
                match u8::try_from(unit).ok().filter(|byte| (b' '..=b'~').contains(byte) && !b"\"\\*/?".contains(byte))
                {
                    Some(byte) => write!(text, "{}", char::from(byte)),
                    None => write!(text, "\\u{unit:04x}"),
                };
        }
        let _ = writeln!(text, "\"{close}");
    }
    text
}
