//! The way from a job's folder to a file, so that the two can be moved together.

use std::path::{Path, PathBuf};

use soft_canonicalize::soft_canonicalize;

/// The folder need not be there yet. A file on another drive keeps its whole name.
pub(super) fn between(folder: &Path, file: &Path) -> PathBuf {
    // The file itself may be a link, and what it names lies beside the link.
    let home = Path::new(".").join(file.parent().unwrap_or(file));
    let (Ok(from), Ok(home)) = (soft_canonicalize(folder), soft_canonicalize(home)) else {
        return file.into();
    };
    let is_one_drive = from.components().next() == home.components().next();
    let way = pathdiff::diff_paths(&home, from).filter(|_| is_one_drive).unwrap_or(home);
    way.join(file.file_name().unwrap_or_default())
}
