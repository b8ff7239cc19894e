//! Writes a result whole, or not at all.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::report::Failure;

fn file(destination: Option<&Path>) -> Option<&Path> {
    destination.filter(|&path| path != Path::new("-"))
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Refuses a destination that plainly cannot be written, before the work is done.
pub fn check(destination: Option<&Path>) -> Result<(), Failure> {
    match file(destination) {
        Some(path) if path.is_dir() => Err(Failure(format!("cannot write {}: it is a folder", path.display()))),
        Some(path) if !folder(path).is_dir() => {
            Err(Failure(format!("cannot write {}: its folder does not exist", path.display())))
        }
        _ => Ok(()),
    }
}

/// Writes to standard output, or replaces a file in one step. With no result, nothing is touched.
pub fn write(destination: Option<&Path>, result: &Option<String>) -> Result<(), Failure> {
    let Some(text) = result else { return Ok(()) };
    let (name, outcome) = match file(destination) {
        Some(path) => (path.to_string_lossy(), replace(path, text)),
        None => ("standard output".into(), io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush())),
    };
    match outcome {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Failure(format!("cannot write {name}: {error}"))),
        _ => Ok(()),
    }
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe cannot be replaced.
        return fs::write(path, text);
    }
    let target: PathBuf = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    // Opening the file ourselves gives it the usual permissions, and not those of a secret.
    let mut draft =
        tempfile::Builder::new().prefix(".higman").make_in(folder(&target), |name| fs::File::create_new(name))?;
    draft.write_all(text.as_bytes())?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(&target).map(drop).map_err(|failure| failure.error)
}
