//! The files that `--with` names.

use std::io::Read;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::base::error::Error;
use crate::base::support::printable;
use crate::read::formats::Source;

/// Whether the name is that of an OCaml file.
pub fn is_module(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "ml" || extension == "mli")
}

/// Each `.ml` file with its `.mli`, and all such files directly in each folder.
///
/// A link that leads nowhere is among them. To leave it out would make its module an unknown one, and that changes verdicts.
pub fn files(paths: &[&Path]) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    for &path in paths {
        let unreadable = |error: std::io::Error| Error::Invalid(cannot_read(path, error));
        if path.metadata().map_err(unreadable)?.is_dir() {
            let entries: Vec<PathBuf> = path
                .read_dir()
                .and_then(|entries| entries.map_ok(|entry| entry.path()).collect())
                .map_err(unreadable)?;
            files.extend(entries.into_iter().filter(|file| is_module(file) && !file.is_dir()).sorted());
        } else if is_module(path) {
            files.push(path.to_owned());
            files.extend(
                Some(path.with_extension("mli"))
                    .filter(|interface| interface.symlink_metadata().is_ok() && !interface.is_dir()),
            );
        } else {
            let help = "the option `modules` takes a .ml or .mli file, or a folder of them; a transducer goes with `transform transduce`";
            return Err(Error::Invalid(format!("{} is no module\nhelp: {help}", printable(&path.to_string_lossy()))));
        }
    }
    Ok(files.into_iter().unique_by(|file| file.canonicalize().unwrap_or_else(|_| file.clone())).collect())
}

/// The bytes of a module, up to one more than the limit, or why there are none.
pub fn read(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let mut fill = || {
        // Opening a pipe would wait for its writer.
        if !path.metadata()?.is_file() {
            return Err(std::io::Error::other("it is no plain file"));
        }
        std::fs::File::open(path)?.take(Source::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)
    };
    fill().map(|_| bytes).map_err(|error| cannot_read(path, error))
}

fn cannot_read(path: &Path, error: std::io::Error) -> String {
    printable(&format!("cannot read {}: {error}", path.display()))
}
