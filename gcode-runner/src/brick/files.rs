//! Where users put their files: the home folder, and the card's FAT partition, which is the only
//! one that Windows and macOS can see.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

const CARD: &str = "/boot/flash";

/// A job is a folder, and people keep jobs in folders. Any deeper, and the brick is slow to look.
const FOLDERS_DEEP: usize = 3;

pub(super) struct Entry {
    /// Its path in its place, after that place's prefix.
    pub(super) name: String,
    pub(super) path: PathBuf,
}

pub(super) fn home() -> PathBuf {
    std::env::var_os("HOME").filter(|home| !home.is_empty()).unwrap_or("/home/robot".into()).into()
}

/// Each folder, with what goes before its files' names on the screen.
pub(super) fn places() -> [(PathBuf, &'static str); 2] {
    [(home(), ""), (CARD.into(), "SD:")]
}

/// The `.ngc` files, by place and then by name.
pub(super) fn programs() -> Vec<Entry> {
    places().iter().flat_map(|(folder, prefix)| programs_in(folder, prefix)).collect()
}

fn programs_in(folder: &Path, prefix: &str) -> Vec<Entry> {
    // macOS leaves a `._` twin of each file, and both systems keep a bin on the card.
    let is_shown = |entry: &DirEntry| !entry.file_name().to_string_lossy().starts_with(['.', '$']);
    let is_program = |entry: &DirEntry| {
        let ending = entry.path().extension();
        entry.file_type().is_file() && ending.is_some_and(|end| end.eq_ignore_ascii_case("ngc"))
    };
    let entry = |path: PathBuf| {
        let name = format!("{prefix}{}", path.strip_prefix(folder).unwrap_or(&path).display());
        Entry { name, path }
    };
    let walk = WalkDir::new(folder).min_depth(1).max_depth(FOLDERS_DEEP + 1).follow_links(true);
    let found = walk.into_iter().filter_entry(is_shown).flatten().filter(is_program);
    let mut entries: Vec<_> = found.map(DirEntry::into_path).map(entry).collect();
    entries.sort_by_cached_key(|entry| (entry.name.to_lowercase(), entry.path.clone()));
    entries
}
