//! The folder of a batch or an audit, as a writer sees it. Each instance has a subfolder that is named after its content.

use super::Folder;
use super::folder::{FORMAT, MARK, ROWS, TABLE};
use crate::{storage, system};
use checker::error::{Error, Result};
use itertools::Itertools;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use tempfile::NamedTempFile;

pub const STORE: &str = "store";
/// Files that are not complete yet.
pub const SCRATCH: &str = "store/scratch";
/// A file for each machine on which a worker has run.
const MACHINES: &str = "store/machines";
/// The instances of a batch's latest plan.
pub const ENTRIES: &str = "store/entries.jsonl";
pub const LOCK: &str = "batch.lock";
const DIGEST_BYTES: usize = 16;

/// 128 bits of the content's SHA-256, in hexadecimal.
pub fn digest(content: impl AsRef<[u8]>) -> String {
    Sha256::digest(content)[..DIGEST_BYTES].iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(super) fn is_digest(name: &str) -> bool {
    name.len() == 2 * DIGEST_BYTES && name.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// The name within a folder of one of an instance's files.
pub fn beside(instance: &str, file: &str) -> String {
    format!("{STORE}/{instance}/{file}")
}

pub fn instance_name(instance: &str) -> String {
    beside(instance, "instance.json")
}

/// The names in a folder, in order; none if it cannot be read.
pub fn list(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().into_string().ok()).sorted().collect()
}

pub struct Store {
    root: PathBuf,
    /// What messages call it.
    shown: PathBuf,
    /// Held by the one run that may write the results. The system frees it when that run dies.
    _lock: Option<File>,
    /// Whether [`Self::put`] only pretends.
    is_dry: bool,
}

/// A file that takes its name only when it is complete.
pub struct Staged(BufWriter<NamedTempFile>);

impl Write for Staged {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Store {
    fn at(root: &Path) -> Self {
        Self { root: root.into(), shown: root.into(), _lock: None, is_dry: false }
    }

    pub(super) fn shown_as(self, shown: &Path) -> Self {
        Self { shown: shown.into(), ..self }
    }

    /// Takes a new folder, or one that the command `kind` wrote, for this run alone.
    pub fn claim(root: &Path, kind: &str) -> Result<Self> {
        let (unlocked, is_marked) = (Self::at(root), is_marked(root, kind)?);
        unlocked.attempt(fs::create_dir_all(root))?;
        let lock = unlocked.attempt(lock_file(&root.join(LOCK)))?;
        if matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
            let cause = "is in use by another run; wait for it, or choose another folder";
            return Err(Error::input(cause).in_file(root.display()));
        }
        let store = Self { root: unlocked.attempt(root.canonicalize())?, _lock: Some(lock), ..unlocked };
        if !is_marked {
            store.mark(kind, None)?;
        }
        store.attempt(fs::create_dir_all(store.root.join(SCRATCH)))?;
        Ok(store)
    }

    /// The folder as a dry run sees it. It need not exist, and nothing that is put there is written.
    pub fn peek(root: &Path, kind: &str) -> Result<Self> {
        is_marked(root, kind)?;
        Ok(Self { root: root.canonicalize().unwrap_or_else(|_| root.into()), is_dry: true, ..Self::at(root) })
    }

    /// The folder as a worker uses it, which adds finished files and changes none.
    pub fn join(root: &Path) -> Result<Self> {
        Ok(Self::at(Folder::open(root)?.path()))
    }

    /// Records the format, how many rows a complete run has, and the machines that have worked on it.
    pub(super) fn mark(&self, kind: &str, jobs: Option<u64>) -> Result<()> {
        let read = |file: String| serde_json::from_slice(&fs::read(self.root.join(MACHINES).join(file)).ok()?).ok();
        let workers: Vec<Value> = self.list(MACHINES).into_iter().filter_map(read).collect();
        let mark = json!({
            "format": FORMAT, "kind": kind, "jobs": jobs,
            "version": env!("CARGO_PKG_VERSION"), "machine": system::machine(), "workers": workers,
        });
        let text = format!("{mark}\n");
        if self.holds(MARK, text.as_bytes()) {
            Ok(())
        } else {
            storage::replace(&self.root.join(MARK), text.as_bytes())
        }
    }

    /// Adds this machine to those that the next mark lists.
    pub fn note_machine(&self) -> Result<()> {
        let machine = system::machine().to_string();
        self.put(format!("{MACHINES}/{}.json", digest(&machine)), machine).map(drop)
    }

    pub fn list(&self, subfolder: &str) -> Vec<String> {
        list(&self.root.join(subfolder))
    }

    /// Removes a file, if it is there.
    pub fn remove(&self, name: &str) -> Result<()> {
        match fs::remove_file(self.root.join(name)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            removed => self.attempt(removed),
        }
    }

    pub fn is_dry(&self) -> bool {
        self.is_dry
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// When a run or one of its workers last wrote something here, if this run has not done so yet.
    pub fn last_activity(&self) -> Option<SystemTime> {
        self.root.join(SCRATCH).metadata().and_then(|folder| folder.modified()).ok()
    }

    /// Names the folder in the error of an operation on it.
    pub fn attempt<T>(&self, result: io::Result<T>) -> Result<T> {
        result.map_err(|error| {
            use io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
            let plain = storage::unwritable(&self.shown, &error);
            if !matches!(error.kind(), StorageFull | QuotaExceeded | FileTooLarge) {
                return plain;
            }
            let cause = format!("{}; what is finished is kept, so make room and run the same command", plain.cause());
            Error::input(cause).in_file(self.shown.display())
        })
    }

    /// Removes the files that killed runs left incomplete. No worker may be running.
    pub fn tidy(&self) {
        fs::read_dir(self.root.join(SCRATCH)).into_iter().flatten().flatten().for_each(|entry| {
            let _ = fs::remove_file(entry.path()).or_else(|_| fs::remove_dir_all(entry.path()));
        });
    }

    pub fn stage(&self) -> Result<Staged> {
        let file = tempfile::Builder::new()
            .permissions(fs::Permissions::from_mode(0o666))
            .tempfile_in(self.root.join(SCRATCH));
        self.attempt(file).map(|file| Staged(BufWriter::new(file)))
    }

    pub fn publish(&self, staged: Staged, name: &str) -> Result<()> {
        let (file, path) =
            (self.attempt(staged.0.into_inner().map_err(|error| error.into_error()))?, self.root.join(name));
        if let Some(parent) = path.parent().filter(|parent| !parent.is_dir()) {
            self.attempt(fs::create_dir_all(parent))?;
        }
        self.attempt(file.persist(path).map(drop).map_err(|error| error.error))
    }

    fn holds(&self, name: &str, content: &[u8]) -> bool {
        fs::read(self.root.join(name)).is_ok_and(|found| found == content)
    }

    /// Writes a file unless it has this content already, and returns its name.
    pub fn put(&self, name: String, content: impl AsRef<[u8]>) -> Result<String> {
        if !self.is_dry && !self.holds(&name, content.as_ref()) {
            let mut staged = self.stage()?;
            self.attempt(staged.write_all(content.as_ref()))?;
            self.publish(staged, &name)?;
        }
        Ok(name)
    }

    /// Writes a file of an existing subfolder unless there is one of that name, and tells whether it did.
    pub fn put_first(&self, name: &str, content: &str) -> Result<bool> {
        let mut staged = self.stage()?;
        self.attempt(staged.write_all(content.as_bytes()))?;
        let (file, path) =
            (self.attempt(staged.0.into_inner().map_err(|error| error.into_error()))?, self.root.join(name));
        match file.persist_noclobber(&path) {
            Ok(_) => Ok(true),
            Err(_) if path.exists() => Ok(false),
            // Some file systems have only the plain rename.
            Err(refused) => self.attempt(refused.file.persist(path).map(|_| true).map_err(|error| error.error)),
        }
    }

    /// Keeps an instance that is given as JSON, and returns its digest.
    pub fn put_instance(&self, json: &str) -> Result<String> {
        let instance = digest(json);
        self.put(instance_name(&instance), json).map(|_| instance)
    }

    /// Keeps a solution or a result under a name that its content fixes, and returns that name.
    pub fn put_beside(&self, instance: &str, what: &str, content: &[u8]) -> Result<String> {
        let suffix = if content.trim_ascii_start().starts_with(b"{") { "json" } else { "txt" };
        self.put(beside(instance, &format!("{}.{what}.{suffix}", &digest(content)[..16])), content)
    }

    /// Waits for the right to solve an instance; `None` if stopped. A file system without locks grants it to all.
    pub fn lock_instance(&self, instance: &str, stop: &dyn Fn() -> bool) -> Result<Option<File>> {
        let lock = self.attempt(lock_file(&self.root.join(beside(instance, "lock"))))?;
        while matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
            if stop() {
                return Ok(None);
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        Ok(Some(lock))
    }
}

/// Whether a folder has a whole mark. It is refused if it holds files that the command `kind` did not write.
fn is_marked(root: &Path, kind: &str) -> Result<bool> {
    let refuse = |why: String| Err(Error::input(why + "; choose another folder").in_file(root.display()));
    let mark = fs::read(root.join(MARK)).ok().and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok());
    if mark.is_none() && kind == "batch" && [LOCK, ENTRIES].iter().all(|name| root.join(name).exists()) {
        return Ok(false);
    }
    if root.join(MARK).exists() {
        return if Folder::open(root)?.kind() == kind {
            Ok(true)
        } else {
            refuse(format!("was not written by {kind}"))
        };
    }
    let taken = [ROWS, TABLE, STORE, "audit.json", "worst"].into_iter().find(|name| root.join(name).exists());
    taken.map_or(Ok(false), |name| refuse(format!("holds a {name} that {kind} did not write")))
}

fn lock_file(path: &Path) -> io::Result<File> {
    File::options().create(true).append(true).open(path)
}
