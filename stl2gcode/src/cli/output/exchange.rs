//! Exchanges the files of a folder so that a run that is killed at any point can be undone.
//!
//! The new files are written in full to a hidden folder inside it, and then a journal of the
//! renames to come. The old files leave and the new ones arrive. A file that is to be kept goes
//! straight to its visible name, so the hidden folder never holds anything of the user's.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::WriteError;
use super::file::{UNFINISHED, fill};
use super::keep::{bytes_of, is_plain, is_taken, keep_as, name_of};
use crate::job::sha256_of;

const JOURNAL: &str = "journal.json";

/// A file that leaves its name.
#[derive(Clone, Deserialize, Serialize)]
pub(super) struct Leaving {
    pub(super) name: String,
    /// `None` if it is deleted.
    pub(super) kept_as: Option<String>,
}

#[derive(Deserialize, Serialize)]
struct Journal {
    leaving: Vec<Leaving>,
    /// Each name with the sum of its bytes.
    arriving: Vec<(String, String)>,
}

pub(super) struct Exchange {
    folder: PathBuf,
    hidden: PathBuf,
    journal: Journal,
}

impl Exchange {
    /// Writes the hidden folder, and changes nothing else. Both lists are in the order of moving.
    pub(super) fn prepare(
        folder: &Path,
        leaving: Vec<Leaving>,
        files: &[(&str, &[u8])],
    ) -> Result<Exchange, WriteError> {
        let hidden = tempfile::Builder::new().prefix(UNFINISHED).tempdir_in(folder);
        let hidden = hidden.map_err(WriteError::at(folder))?;
        let write =
            |name: &str, bytes: &[u8]| fill(&File::create(hidden.path().join(name))?, bytes);
        for (name, bytes) in files {
            write(&format!("in-{name}"), bytes).map_err(WriteError::at(&folder.join(name)))?;
        }
        let arriving = files.iter().map(|(name, bytes)| ((*name).into(), sha256_of(&[bytes])));
        let journal = Journal { leaving, arriving: arriving.collect() };
        let json = serde_json::to_vec(&journal).map_err(io::Error::other);
        json.and_then(|json| write(JOURNAL, &json)).map_err(WriteError::at(folder))?;
        Ok(Exchange { folder: folder.into(), hidden: hidden.keep(), journal })
    }

    /// Makes every rename, or none.
    pub(super) fn carry_out(self) -> io::Result<()> {
        let moved = self.renames().into_iter().try_for_each(|(from, to)| fs::rename(from, to));
        // If either step fails, the journal is still there for the next run.
        if moved.is_ok() || self.undo().is_ok() {
            let _ = clear(&self.hidden);
        }
        moved
    }

    /// From and to.
    pub(super) fn renames(&self) -> Vec<(PathBuf, PathBuf)> {
        let Journal { leaving, arriving } = &self.journal;
        let out = leaving.iter().map(|own| (self.folder.join(&own.name), self.place_after(own)));
        let into = arriving.iter().map(|(name, _)| (self.draft(name), self.folder.join(name)));
        out.chain(into).collect()
    }

    fn draft(&self, name: &str) -> PathBuf {
        self.hidden.join(format!("in-{name}"))
    }

    fn place_after(&self, Leaving { name, kept_as }: &Leaving) -> PathBuf {
        match kept_as {
            Some(kept) => self.folder.join(kept),
            None => self.hidden.join(format!("out-{name}")),
        }
    }

    /// Takes back the renames that were made. It overwrites nothing, and may itself be interrupted.
    fn undo(&self) -> io::Result<()> {
        for (name, sum) in self.journal.arriving.iter().rev() {
            let (path, draft) = (self.folder.join(name), self.draft(name));
            if !is_taken(&draft) && bytes_of(&path).is_some_and(|own| sha256_of(&[&own]) == *sum) {
                fs::rename(path, draft)?;
            }
        }
        for leaving in self.journal.leaving.iter().rev() {
            let (path, aside) = (self.folder.join(&leaving.name), self.place_after(leaving));
            if is_taken(&aside) && !is_taken(&path) {
                fs::rename(aside, path)?;
            }
        }
        Ok(())
    }

    /// Returns whether it had reached its end, and the names of the files that are still set aside.
    fn settle(&self) -> io::Result<(bool, Vec<String>)> {
        let last = self.journal.arriving.last();
        let is_finished = last.is_none_or(|(name, _)| !is_taken(&self.draft(name)));
        if !is_finished {
            self.undo()?;
        }
        let kept = self.journal.leaving.iter().filter_map(|own| own.kept_as.clone());
        Ok((is_finished, kept.filter(|name| is_taken(&self.folder.join(name))).collect()))
    }

    /// `None` if there is no whole journal, and then no rename was begun or all are done.
    fn interrupted(folder: &Path, hidden: &Path) -> Option<Exchange> {
        let journal: Journal = serde_json::from_slice(&bytes_of(&hidden.join(JOURNAL))?).ok()?;
        let leaving = journal.leaving.iter().flat_map(|own| own.kept_as.iter().chain([&own.name]));
        let is_safe =
            leaving.chain(journal.arriving.iter().map(|own| &own.0)).all(|own| is_plain(own));
        is_safe.then(|| Exchange { folder: folder.into(), hidden: hidden.into(), journal })
    }
}

/// Finishes or undoes whatever earlier runs left half done, and returns a sentence for each.
pub(super) fn recover(folder: &Path) -> io::Result<Vec<String>> {
    let mut sentences = Vec::new();
    for hidden in entries(folder, UNFINISHED)? {
        if !hidden.symlink_metadata()?.is_dir() {
            continue;
        }
        let (outcome, kept) = match Exchange::interrupted(folder, &hidden).map(|own| own.settle()) {
            Some(Ok((true, kept))) => ("it was finished first", kept),
            Some(Ok((false, kept))) => ("it was undone first", kept),
            Some(Err(error)) => return Err(error),
            None => ("what it left was cleared away", rescue(folder, &hidden)?),
        };
        clear(&hidden)?;
        let kept =
            if kept.is_empty() { String::new() } else { format!("; kept: {}", kept.join(", ")) };
        sentences
            .push(format!("an earlier run into this folder was interrupted, and {outcome}{kept}"));
    }
    Ok(sentences)
}

/// Versions that wrote no journal moved every old file into the hidden folder, edited plans too.
fn rescue(folder: &Path, hidden: &Path) -> io::Result<Vec<String>> {
    let rescue = |old: PathBuf| keep_as(&old, &folder.join(&name_of(&old)["old-".len()..]));
    entries(hidden, "old-")?.into_iter().map(|old| Ok(name_of(&rescue(old)?))).collect()
}

/// The journal goes first, since it is true only while all the drafts are there.
fn clear(hidden: &Path) -> io::Result<()> {
    if is_taken(&hidden.join(JOURNAL)) {
        fs::remove_file(hidden.join(JOURNAL))?;
    }
    fs::remove_dir_all(hidden)
}

/// Those whose names begin so, in order.
pub(super) fn entries(folder: &Path, opening: &str) -> io::Result<Vec<PathBuf>> {
    let mut paths =
        fs::read_dir(folder)?.map(|own| Ok(own?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| name_of(path).starts_with(opening));
    paths.sort();
    Ok(paths)
}
