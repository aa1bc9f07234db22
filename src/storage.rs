//! Writes files so that a crash or a full disk leaves the old content or the new, never a part.

use checker::error::{Error, Result};
use std::fs;
use std::io::{self, Write};
use std::os::fd::{BorrowedFd, RawFd};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;
use tempfile::NamedTempFile;

/// As many links as Linux follows.
const LINKS: usize = 40;
/// How the name of a file begins that is to replace another. Its writer holds a lock on it.
const STAGED: &str = ".certiopt-";
/// A staged file that is younger may be about to be locked.
const LOCKING: Duration = Duration::from_secs(1);

/// Where a path leads.
enum Target {
    /// A regular file or none yet, and an empty file beside it that will take its place.
    Staged(NamedTempFile, PathBuf),
    /// A descriptor that this process was given, as `/dev/stdout` is.
    Descriptor(RawFd),
    /// A device, a pipe, or a file that another process has open.
    Stream,
}

/// Replaces the file at `path` atomically. A link is followed. A device, a pipe or an open descriptor is written in
/// place, so `-o /dev/stdout >> log` adds to the log.
pub fn replace(path: &Path, content: &[u8]) -> Result<()> {
    let write = || match stage(path)? {
        Target::Staged(mut staged, target) => {
            staged.write_all(content)?;
            staged.as_file().sync_data()?;
            staged.persist(target).map(drop).map_err(|error| error.error)
        }
        Target::Descriptor(number) => {
            // SAFETY: `stage` has just found the descriptor open, and it is only duplicated.
            let own = unsafe { BorrowedFd::borrow_raw(number) }.try_clone_to_owned()?;
            // As on standard output, a reader that has gone away is no error.
            fs::File::from(own).write_all(content).or_else(|error| match error.kind() {
                io::ErrorKind::BrokenPipe => Ok(()),
                _ => Err(error),
            })
        }
        Target::Stream => fs::OpenOptions::new().append(true).open(path)?.write_all(content),
    };
    write().map_err(|error| unwritable(path, &error))
}

/// Refuses a path that [`replace`] could not write, before a long run is spent on its content.
/// It also removes what killed runs have left half written beside it.
pub fn require_writable(path: &Path) -> Result<()> {
    if let Target::Staged(_, target) = stage(path).map_err(|error| unwritable(path, &error))? {
        let entries = target.parent().into_iter().flat_map(fs::read_dir).flatten().flatten();
        entries.filter(is_abandoned).for_each(|entry| _ = fs::remove_file(entry.path()));
    }
    Ok(())
}

/// Refuses to write to a file that is one of a command's inputs.
pub fn require_apart(path: &Path, inputs: &[&Path]) -> Result<()> {
    let target = path.canonicalize().ok().filter(|target| target.is_file());
    if target.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == target) {
        return Err(Error::input("is an input of this command, and would be overwritten").in_file(path.display()));
    }
    Ok(())
}

fn is_abandoned(entry: &fs::DirEntry) -> bool {
    let is_settled = |file: fs::Metadata| {
        file.is_file()
            && (file.len() > 0 || file.modified().is_ok_and(|time| time.elapsed().unwrap_or_default() > LOCKING))
    };
    entry.file_name().as_encoded_bytes().starts_with(STAGED.as_bytes())
        && entry.metadata().is_ok_and(is_settled)
        && fs::File::options().append(true).open(entry.path()).is_ok_and(|file| file.try_lock().is_ok())
}

/// Whether [`replace`] leaves only the new content there, so that it can be called again and again.
pub fn is_replaceable(path: &Path) -> bool {
    matches!(stage(path), Ok(Target::Staged(..)))
}

pub fn unwritable(path: &Path, error: &io::Error) -> Error {
    // The message of a failed temporary file goes on to name that file, which the user never chose.
    let message = error.to_string();
    let cause = message.split(" at path ").next().unwrap_or_default();
    Error::input(format!("cannot be written: {cause}")).in_file(path.display())
}

/// What `path` is, if its folder lists a process's descriptors. Those look like links to the files behind them.
fn as_descriptor(path: &Path, folder: &Path) -> io::Result<Option<Target>> {
    let Ok(ours) = fs::canonicalize("/dev/fd") else { return Ok(None) };
    if !folder.ends_with("fd") || folder.metadata()?.dev() != ours.metadata()?.dev() {
        return Ok(None);
    }
    path.symlink_metadata()?;
    let number = path.file_name().and_then(|name| name.to_str()?.parse().ok()).filter(|_| folder == ours);
    Ok(Some(number.map_or(Target::Stream, Target::Descriptor)))
}

/// Follows links one at a time, so that neither a descriptor nor a link to a new file is taken for a file.
fn stage(path: &Path) -> io::Result<Target> {
    let mut target = std::path::absolute(path)?;
    for _ in 0..LINKS {
        let folder = fs::canonicalize(target.parent().unwrap_or(Path::new("/")))?;
        let existing = fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(io::ErrorKind::IsADirectory.into());
        } else if let Some(descriptor) = as_descriptor(&target, &folder)? {
            return Ok(descriptor);
        } else if let Ok(next) = fs::read_link(&target) {
            target = folder.join(next);
            continue;
        } else if existing.as_ref().is_some_and(|found| !found.is_file()) {
            return Ok(Target::Stream);
        }
        let mode = fs::Permissions::from_mode(0o666);
        let staged = tempfile::Builder::new().prefix(STAGED).permissions(mode).tempfile_in(folder)?;
        // Where there are no locks, nobody takes the file for abandoned either.
        let _ = staged.as_file().lock();
        if let Some(found) = existing {
            staged.as_file().set_permissions(found.permissions())?;
        }
        return Ok(Target::Staged(staged, target));
    }
    Err(io::Error::other("its links lead in a circle"))
}
