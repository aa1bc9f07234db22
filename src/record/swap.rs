//! Replaces all that one run has written in a folder with what another has, as one step.
//!
//! The new files are gathered in a draft, which is a whole folder of its own. One rename makes it [`NEXT`], and from then
//! on readers open that. Its files are then linked into place one by one, which the next run completes after a kill.

use super::folder::{MARK, NEXT, ROWS, TABLE};
use super::store::{LOCK, SCRATCH, STORE, is_digest};
use super::{Folder, Store, beside, list};
use checker::error::{Error, Result};
use std::collections::HashSet;
use std::path::Path;
use std::{fs, io};

/// Lists the files that the run in a folder may have written, besides its rows and what those name.
type Own = fn(&Path) -> Vec<String>;

pub struct Swap {
    home: Store,
    draft: Store,
    own: Own,
}

/// All the files of the run in a folder. Each comes before those that name it.
fn files(folder: &Path, own: Own) -> Vec<String> {
    let instances = list(&folder.join(STORE)).into_iter().filter(|name| is_digest(name));
    let of_instance =
        |name: String| list(&folder.join(STORE).join(&name)).into_iter().map(move |own| beside(&name, &own));
    let all = instances.flat_map(of_instance).chain([ROWS, TABLE, MARK].map(String::from)).chain(own(folder));
    all.filter(|name| folder.join(name).exists()).collect()
}

/// Gives a file a second name, or a copy where the file system has no links.
fn link(from: &Path, to: &Path) -> io::Result<()> {
    to.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::hard_link(from, to).or_else(|_| fs::copy(from, to).map(drop))
}

/// Removes a file, and its folder if that is then empty.
fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path).map(|()| _ = path.parent().map(fs::remove_dir))
}

/// Refuses to write any of these `names` over a file that is not the present run's.
fn require_free(folder: &Path, kind: &str, own: Own, names: &[String]) -> Result<()> {
    let present: HashSet<_> = files(folder, own).into_iter().collect();
    let foreign = names.iter().find(|name| !present.contains(*name) && folder.join(name).exists());
    let cause = foreign.map(|name| format!("holds a {name} that {kind} did not write; choose another folder"));
    cause.map_or(Ok(()), |cause| Err(Error::input(cause).in_file(folder.display())))
}

impl Swap {
    /// Takes a folder for a run of the command `kind`, which will write the files that are `needed` among others.
    pub fn begin(path: &Path, kind: &str, own: Own, needed: &[String]) -> Result<Self> {
        if !path.join(NEXT).exists() {
            require_free(path, kind, own, needed)?;
        }
        let home = Store::claim(path, kind)?;
        home.tidy();
        home.attempt(settle(&home, own))?;
        let draft = Store::claim(&home.root().join(SCRATCH).join("draft"), kind)?.shown_as(path);
        Ok(Self { home, draft, own })
    }

    pub fn draft(&self) -> &Store {
        &self.draft
    }

    pub fn commit(self) -> Result<()> {
        let (root, draft) = (self.home.root(), self.draft.root());
        require_free(root, Folder::open(root)?.kind(), self.own, &files(draft, self.own))?;
        self.home.attempt(fs::rename(draft, root.join(NEXT)).and_then(|()| settle(&self.home, self.own)))
    }

    /// Puts the run that one folder holds into another as well.
    pub fn copy(from: &Path, to: &Path, kind: &str, own: Own) -> Result<()> {
        let swap = Self::begin(to, kind, own, &[])?;
        swap.draft.remove(MARK)?;
        let linked = files(from, own).iter().try_for_each(|name| link(&from.join(name), &swap.draft.root().join(name)));
        swap.draft.attempt(linked).and_then(|()| swap.commit())
    }

    /// Removes the run that a folder holds, if it is one of the command `kind`, and the folder if nothing else is there.
    pub fn clear(path: &Path, kind: &str, own: Own) {
        if Folder::open(path).is_ok_and(|folder| folder.kind() == kind) {
            let _ = fs::remove_dir(path.join(SCRATCH));
            files(path, own).into_iter().chain([LOCK.into()]).for_each(|name| _ = remove(&path.join(name)));
            let _ = (fs::remove_dir(path.join(STORE)), fs::remove_dir(path));
        }
    }
}

/// Moves the files of [`NEXT`] into place, if it is there. It stays whole until they all are.
fn settle(home: &Store, own: Own) -> io::Result<()> {
    let (root, next, scratch) = (home.root(), home.root().join(NEXT), home.root().join(SCRATCH));
    if !next.exists() {
        return Ok(());
    }
    let new = files(&next, own);
    let kept: HashSet<_> = new.iter().collect();
    files(root, own).iter().filter(|name| !kept.contains(name)).try_for_each(|name| remove(&root.join(name)))?;
    for (name, number) in new.iter().zip(0u64..) {
        let (staged, target) = (scratch.join(number.to_string()), root.join(name));
        target.parent().map_or(Ok(()), fs::create_dir_all)?;
        link(&next.join(name), &staged).and_then(|()| fs::rename(&staged, target))?;
    }
    fs::rename(next, scratch.join("done"))
}

impl Drop for Swap {
    fn drop(&mut self) {
        self.home.tidy();
    }
}
