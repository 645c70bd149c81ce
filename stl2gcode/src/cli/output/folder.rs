//! A job's folder, changed from the previous job to the new one as a whole.
//!
//! Every file is first written in full to a hidden folder inside it. Then the old files are moved
//! out and the new ones in, and if any move fails, those before it are undone. `job.json` leaves
//! first and arrives last, so that even after a power cut it never describes a mixture.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::WriteError;
use super::file::{UNFINISHED, fill};

pub(crate) const JOB_FILE: &str = "job.json";

/// Writes `files`, as names and contents, and removes the other sheets of the previous job.
///
/// Returns the names of files that look like sheets but belong to neither job, and so were left.
pub(crate) fn write_folder(
    folder: &Path,
    files: &[(&str, &[u8])],
) -> Result<Vec<String>, WriteError> {
    if folder.exists() && !folder.is_dir() {
        let cause = "it is a file, and a job needs a folder or a name that ends in .ngc";
        return Err(WriteError::at(folder)(io::Error::other(cause)));
    }
    let made: Vec<&Path> = folder.ancestors().take_while(|path| !path.exists()).collect();
    let written = fs::create_dir_all(folder).map_err(WriteError::at(folder));
    if let Err(error) = written.and_then(|()| exchange(folder, files)) {
        for path in made {
            let _ = fs::remove_dir(path);
        }
        return Err(error);
    }
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut strays: Vec<String> = entries
        .filter_map(|entry| entry.file_name().into_string().ok())
        .filter(|name| is_sheet(name) && files.iter().all(|(new, _)| new != name))
        .collect();
    strays.sort();
    Ok(strays)
}

/// Every file that [`write_folder`] would replace or remove.
pub(crate) fn replaced_files(folder: &Path, files: &[(&str, &[u8])]) -> Vec<PathBuf> {
    let old = listed_sheets(folder).into_iter().map(|name| folder.join(name));
    files.iter().map(|(name, _)| folder.join(name)).chain(old).collect()
}

fn exchange(folder: &Path, files: &[(&str, &[u8])]) -> Result<(), WriteError> {
    // Two runs into one folder take turns, where the system can lock a folder.
    let _turn = File::open(folder).and_then(|open| open.lock().map(|()| open));
    let staging = tempfile::Builder::new().prefix(UNFINISHED).tempdir_in(folder);
    let staging = staging.map_err(WriteError::at(folder))?;
    let staged = |age: &str, name: &str| staging.path().join(format!("{age}-{name}"));

    for &(name, contents) in files {
        let target = folder.join(name);
        if target.is_dir() {
            return Err(WriteError::at(&target)(io::Error::other("a folder has that name")));
        }
        let written = File::create(staged("new", name)).and_then(|file| fill(&file, contents));
        written.map_err(WriteError::at(&target))?;
    }

    let mut new: Vec<&str> = files.iter().map(|&(name, _)| name).collect();
    new.sort_by_key(|&name| name == JOB_FILE);
    let previous = listed_sheets(folder);
    let surplus = previous.iter().map(String::as_str).filter(|name| !new.contains(name));
    let old = new.iter().rev().copied().chain(surplus).filter(|name| folder.join(name).is_file());
    let out = old.map(|name| (folder.join(name), staged("old", name)));
    let into = new.iter().map(|name| (staged("new", name), folder.join(name)));
    move_all(&out.chain(into).collect::<Vec<_>>()).map_err(WriteError::at(folder))
}

/// Makes every move, from and to, or none.
fn move_all(moves: &[(PathBuf, PathBuf)]) -> io::Result<()> {
    for (done, (from, to)) in moves.iter().enumerate() {
        if let Err(error) = fs::rename(from, to) {
            for (from, to) in moves[..done].iter().rev() {
                let _ = fs::rename(to, from);
            }
            return Err(error);
        }
    }
    Ok(())
}

/// The sheets that the folder's `job.json` names. Whatever else it names is not ours to remove.
fn listed_sheets(folder: &Path) -> Vec<String> {
    #[derive(serde::Deserialize)]
    struct Listing {
        sheets: Vec<Listed>,
    }
    #[derive(serde::Deserialize)]
    struct Listed {
        file: String,
    }
    let text = fs::read_to_string(folder.join(JOB_FILE)).unwrap_or_default();
    let listing = serde_json::from_str::<Listing>(text.trim_start_matches('\u{feff}'));
    let sheets = listing.into_iter().flat_map(|listing| listing.sheets);
    let mut names: Vec<_> = sheets.map(|sheet| sheet.file).filter(|name| is_sheet(name)).collect();
    names.sort();
    names.dedup();
    names
}

fn is_sheet(name: &str) -> bool {
    let number = name.strip_prefix("sheet-").and_then(|rest| rest.strip_suffix(".ngc"));
    number.is_some_and(|digits| digits.len() >= 2 && digits.bytes().all(|b| b.is_ascii_digit()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_move_that_fails_undoes_those_before_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        fs::write(path("sheet"), "old").unwrap();
        fs::write(path("draft"), "new").unwrap();
        let moves = [("sheet", "aside"), ("draft", "sheet"), ("absent", "job")];

        let error = move_all(&moves.map(|(from, to)| (path(from), path(to)))).unwrap_err();

        assert_eq!(error.kind(), io::ErrorKind::NotFound);
        assert_eq!(fs::read_to_string(path("sheet")).unwrap(), "old");
    }

    #[test]
    fn only_sheets_are_removed_whatever_the_previous_job_lists() {
        let folder = tempfile::tempdir().unwrap();
        let listing = r#"{"sheets": [{"file": "../sheet-01.ngc"}, {"file": "notes.txt"},
            {"file": "sheet-02.ngc"}, {"file": "sheet-02.ngc"}]}"#;
        fs::write(folder.path().join(JOB_FILE), listing).unwrap();
        assert_eq!(listed_sheets(folder.path()), ["sheet-02.ngc"]);
    }
}
