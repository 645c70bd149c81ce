//! A job's folder, changed from the previous job to the new one as a whole.
//!
//! Only a file that we wrote and nobody has changed is replaced or removed. The folder's `job.json`
//! has the sums of the others, and a seal for itself. Any other file in the way is kept under
//! another name. `job.json` leaves first and arrives last, so that it never describes a mixture.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::WriteError;
use super::exchange::{Exchange, Leaving, entries, recover};
use super::keep::{KEPT, bytes_of, is_taken, kept_name, name_of};
use super::listing::{Listing, is_sheet};
use super::signals::outlast_one_signal;
use super::stamp::stamped;
use crate::job::{JOB_FILE, is_sealed};

/// What becomes of a file that is in the way of the new job, or that only the previous one has.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    /// The new job has the same bytes.
    Same,
    Replaced,
    Removed,
    /// It cannot be shown to be ours and unchanged.
    Kept,
    /// The new job is only a part of the one to which it belongs.
    KeptWithItsJob,
}

/// Writes `files`, as names and contents, in the place of the previous job. `job.json` gets a seal.
///
/// Returns sentences about the folder's other files, which the user must see.
pub(crate) fn write_folder(
    folder: &Path,
    files: &[(&str, &[u8])],
) -> Result<Vec<String>, WriteError> {
    if folder.exists() && !folder.is_dir() {
        let cause = "it is a file, and a job needs a folder or a name that ends in .ngc";
        return Err(WriteError::at(folder)(io::Error::other(cause)));
    }
    let made: Vec<&Path> = folder.ancestors().take_while(|path| !path.exists()).collect();
    let created = fs::create_dir_all(folder).map_err(WriteError::at(folder));
    created.and_then(|()| write_into(folder, files)).inspect_err(|_| {
        made.iter().for_each(|path| drop(fs::remove_dir(path)));
    })
}

/// Every file whose name [`write_folder`] would leave with other bytes, or with none.
pub(crate) fn replaced_files(folder: &Path, files: &[(&str, &[u8])]) -> Vec<PathBuf> {
    let changed = fates(folder, files).into_iter().filter(|(_, fate)| *fate != Fate::Same);
    changed.map(|(name, _)| folder.join(name)).collect()
}

fn write_into(folder: &Path, files: &[(&str, &[u8])]) -> Result<Vec<String>, WriteError> {
    // Two runs into one folder take turns, where the system can lock a folder.
    let _turn = File::open(folder).and_then(|open| open.lock().map(|()| open));
    outlast_one_signal();
    let recovered = recover(folder).map_err(WriteError::at(folder))?;
    let (exchange, said) = prepared(folder, files)?;
    exchange.carry_out().map_err(WriteError::at(folder))?;
    Ok([recovered, said, Vec::from_iter(strays(folder, files))].concat())
}

/// With the sentences that are true once it is carried out.
pub(super) fn prepared(
    folder: &Path,
    files: &[(&str, &[u8])],
) -> Result<(Exchange, Vec<String>), WriteError> {
    if let Some(path) = files.iter().map(|(name, _)| folder.join(name)).find(|path| path.is_dir()) {
        return Err(WriteError::at(&path)(io::Error::other("a folder has that name")));
    }
    let leaving = |(name, fate): (String, Fate)| {
        let is_kept = matches!(fate, Fate::Kept | Fate::KeptWithItsJob);
        let kept_as = is_kept.then(|| name_of(&kept_name(&folder.join(&name))));
        (Leaving { name, kept_as }, fate)
    };
    let old: Vec<(Leaving, Fate)> = fates(folder, files).into_iter().map(leaving).collect();
    let said = sentences(&old);
    let job = bytes_named(files, JOB_FILE).map(stamped);
    let others = files.iter().copied().filter(|(name, _)| *name != JOB_FILE);
    let new: Vec<_> = others.chain(job.as_deref().map(|bytes| (JOB_FILE, bytes))).collect();
    Ok((Exchange::prepare(folder, old.into_iter().map(|own| own.0).collect(), &new)?, said))
}

fn bytes_named<'a>(files: &[(&str, &'a [u8])], name: &str) -> Option<&'a [u8]> {
    files.iter().find(|(own, _)| *own == name).map(|&(_, bytes)| bytes)
}

/// By name, with `job.json` first.
fn fates(folder: &Path, files: &[(&str, &[u8])]) -> Vec<(String, Fate)> {
    let previous = Listing::of(&bytes_of(&folder.join(JOB_FILE)).unwrap_or_default());
    let is_part =
        Listing::of(bytes_named(files, JOB_FILE).unwrap_or_default()).is_part_of(&previous);
    let fate = |name: &str| {
        let (old, new) = (bytes_of(&folder.join(name)), bytes_named(files, name));
        let is_ours =
            |old: &[u8]| if name == JOB_FILE { is_sealed(old) } else { previous.wrote(name, old) };
        match old.as_deref() {
            Some(old) if Some(old) == new => Fate::Same,
            Some(old) if is_ours(old) && is_part => Fate::KeptWithItsJob,
            Some(old) if is_ours(old) && new.is_some() => Fate::Replaced,
            Some(old) if is_ours(old) => Fate::Removed,
            _ => Fate::Kept,
        }
    };
    let names: BTreeSet<&str> = files.iter().map(|own| own.0).chain(previous.files()).collect();
    let is_there = |name: &&str| is_taken(&folder.join(name)) && !folder.join(name).is_dir();
    let mut names: Vec<&str> = names.into_iter().filter(is_there).collect();
    names.sort_by_key(|&name| name != JOB_FILE);
    names.into_iter().map(|name| (name.into(), fate(name))).collect()
}

fn sentences(old: &[(Leaving, Fate)]) -> Vec<String> {
    let openings = [
        (Fate::Kept, KEPT),
        (
            Fate::KeptWithItsJob,
            "this job is only a part of the earlier one, whose files are kept as",
        ),
        (Fate::Removed, "removed, since only the earlier job had them"),
    ];
    let sentence = |(fate, opening): (Fate, &str)| {
        let own = old.iter().filter(|own| own.1 == fate);
        let names: Vec<&str> =
            own.map(|(own, _)| own.kept_as.as_deref().unwrap_or(&own.name)).collect();
        (!names.is_empty()).then(|| format!("{opening}: {}", names.join(", ")))
    };
    openings.into_iter().filter_map(sentence).collect()
}

/// About files that look like sheets but belong to neither job.
fn strays(folder: &Path, files: &[(&str, &[u8])]) -> Option<String> {
    let mut names: Vec<String> = entries(folder, "").ok()?.iter().map(|own| name_of(own)).collect();
    names.retain(|name| is_sheet(name) && bytes_named(files, name).is_none());
    (!names.is_empty()).then(|| format!("not of this job, and left alone: {}", names.join(", ")))
}
