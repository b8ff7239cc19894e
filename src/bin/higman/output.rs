//! Writes a result whole, or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use higman::front::printable;
use same_file::Handle;

use crate::report::Failure;

/// Every pipe holds this many bytes.
const PIPE_BYTES: usize = 512;
/// The most symbolic links that are followed.
const LINKS: usize = 40;

pub enum Destination {
    Standard,
    /// The file that standard error goes to.
    Errors,
    /// A device, a pipe or a file that the caller holds open, none of which may be replaced.
    Stream(PathBuf),
    /// A plain file, or the place for one, after any links.
    File(PathBuf),
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Destination {
    /// Refuses a destination that cannot or should not be written, before the work is done.
    pub fn new(path: Option<&Path>, inputs: &[&Path]) -> Result<Self, Failure> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else { return Ok(Self::Standard) };
        let refuse = |cause: &str| Err(cannot_write(&path.to_string_lossy(), cause));
        let follow = |link: &PathBuf| Some(folder(link).join(fs::read_link(link).ok()?));
        let links: Vec<PathBuf> = std::iter::successors(Some(path.to_owned()), follow).take(LINKS).collect();
        let target = &links[links.len() - 1];
        let is =
            |other: io::Result<Handle>| other.is_ok_and(|other| Handle::from_path(path).is_ok_and(|own| own == other));
        let is_input = |input: &&Path| {
            if *input == Path::new("-") { is(Handle::stdin()) } else { input.is_file() && is(Handle::from_path(input)) }
        };
        let destination = match fs::metadata(path) {
            Ok(old) if old.is_dir() => return refuse("it is a folder"),
            // Opening a pipe would wait for its writer, so only plain files are compared.
            Ok(old) if !old.is_file() => Self::Stream(path.to_owned()),
            Ok(_) if inputs.iter().any(is_input) => return refuse("it is an input of this command"),
            Ok(_) if is(Handle::stdout()) => Self::Standard,
            Ok(_) if is(Handle::stderr()) => Self::Errors,
            Ok(_) if links.iter().any(|link| is_descriptor(link)) => Self::Stream(path.to_owned()),
            Ok(old) if old.permissions().readonly() || File::options().write(true).open(path).is_err() => {
                return refuse("it is read-only");
            }
            _ if target.is_symlink() => return refuse("its links form a loop"),
            _ if !folder(target).is_dir() => return refuse("its folder does not exist"),
            _ if target.to_string_lossy().ends_with(std::path::is_separator) => {
                return refuse("it is the name of a folder");
            }
            Err(error) if error.kind() != ErrorKind::NotFound => return refuse(&error.to_string()),
            _ => Self::File(target.clone()),
        };
        destination.probe().map_or_else(|error| refuse(&error.to_string()), |()| Ok(destination))
    }

    /// Tries what writing will need, and leaves no trace.
    fn probe(&self) -> io::Result<()> {
        match self {
            Self::File(path) => draft(path).map(drop),
            Self::Stream(path) if !is_pipe(path) => File::options().append(true).open(path)?.write(&[]).map(drop),
            _ => Ok(()),
        }
    }

    /// Whether writing to one would replace or mix with what is written to the other.
    pub fn is(&self, other: &Self) -> bool {
        let place = |path: &Path| fs::canonicalize(folder(path)).ok().zip(path.file_name().map(ToOwned::to_owned));
        match (self, other) {
            (Self::Standard, Self::Standard) => true,
            (Self::File(one), Self::File(other)) if place(one) == place(other) => true,
            (Self::File(one), Self::File(other) | Self::Stream(other)) | (Self::Stream(other), Self::File(one)) => {
                other.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
            }
            _ => false,
        }
    }

    /// Whether writing may have to wait for another program.
    pub fn may_block(&self, text: &str) -> bool {
        match self {
            Self::Standard => text.len() > PIPE_BYTES,
            Self::Stream(_) => true,
            Self::Errors | Self::File(_) => false,
        }
    }

    /// Sets `started` once there is someone to write to.
    pub fn write(&self, text: &str, started: &AtomicBool) -> Result<(), Failure> {
        let send = |out: &mut dyn Write| {
            started.store(true, Ordering::Relaxed);
            out.write_all(text.as_bytes()).and_then(|()| out.flush())
        };
        let (name, outcome) = match self {
            Self::Standard => ("standard output".into(), send(&mut io::stdout())),
            Self::Errors => ("standard error".into(), send(&mut io::stderr())),
            Self::Stream(path) => {
                (path.to_string_lossy(), File::options().append(true).open(path).and_then(|mut out| send(&mut out)))
            }
            Self::File(path) => (path.to_string_lossy(), replace(path, text)),
        };
        match outcome {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(cannot_write(&name, &error.to_string())),
            _ => Ok(()),
        }
    }
}

fn cannot_write(name: &str, cause: &str) -> Failure {
    Failure(printable(&format!("cannot write {name}: {cause}")))
}

/// Whether a path is like `/dev/fd/3`. The shell has then opened the file, perhaps to add to it.
fn is_descriptor(path: &Path) -> bool {
    let is_list =
        |folder: PathBuf| folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"));
    fs::canonicalize(folder(path)).is_ok_and(is_list)
}

#[cfg(unix)]
fn is_pipe(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    fs::metadata(path).is_ok_and(|metadata| metadata.file_type().is_fifo())
}

/// Elsewhere, opening any stream may count as its one use.
#[cfg(not(unix))]
fn is_pipe(_: &Path) -> bool {
    true
}

/// A new file beside a path. It is removed when it is dropped.
fn draft(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    // Opening the file ourselves gives it the usual permissions, and not those of a secret.
    tempfile::Builder::new().prefix(".higman").make_in(folder(path), |name| File::create_new(name))
}

/// Replaces a file in one step. Where that would change its owner or part it from its other names, the text is first
/// written beside it, which shows that there is room, and then into it.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let mut draft = draft(path)?;
    draft.write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    if let Ok(old) = fs::metadata(path) {
        if !takes_place_of(draft.as_file(), &old) {
            drop(draft);
            return fs::write(path, text);
        }
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Gives the draft the old file's owner. Says whether it can then stand in for it.
#[cfg(unix)]
fn takes_place_of(draft: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(draft, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn takes_place_of(_: &File, _: &Metadata) -> bool {
    true
}
