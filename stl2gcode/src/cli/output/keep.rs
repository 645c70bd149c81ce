//! Finds what lies in the way of a new file, and a name to keep it under.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

/// Comes before the new names in a message.
pub(super) const KEPT: &str = "in the way, and not known to be as stl2gcode wrote it, so kept as";

/// Whether anything has this name, even a link that leads nowhere.
pub(super) fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// `None` for what is no ordinary file or cannot be read, and so cannot be shown to be ours.
pub(super) fn bytes_of(path: &Path) -> Option<Vec<u8>> {
    path.is_file().then(|| fs::read(path).ok())?
}

/// The first free one of `NAME.kept`, `NAME.2.kept` and so on. The brick's menu offers none of them.
pub(super) fn kept_name(path: &Path) -> PathBuf {
    let named = |number: u64| {
        let mut name = path.as_os_str().to_owned();
        name.push(if number == 1 { ".kept".into() } else { format!(".{number}.kept") });
        PathBuf::from(name)
    };
    let mut number = 1;
    while is_taken(&named(number)) {
        number += 1;
    }
    named(number)
}

/// Moves `file` to a kept name of `path`, and returns that.
pub(super) fn keep_as(file: &Path, path: &Path) -> io::Result<PathBuf> {
    let kept = kept_name(path);
    fs::rename(file, &kept).map(|()| kept)
}

pub(super) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

/// Whether a name that was read from a file stays within its folder.
pub(super) fn is_plain(name: &str) -> bool {
    Path::new(name).file_name().is_some_and(|own| own == name) && !name.contains(char::is_control)
}
