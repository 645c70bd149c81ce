//! Where users put their files: the home folder, and the card's FAT partition, which is the only
//! one that Windows and macOS can see.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::fault::Fault;

const CARD: &str = "/boot/flash";

/// A job is a folder, and people keep jobs in folders. Any deeper, and the brick is slow to look.
const DEPTH: usize = 3;

/// The profile that a cut uses when it is there, since Brickman passes no flags.
const PROFILE: &str = "ev3.toml";

pub(super) struct Entry {
    pub(super) label: String,
    pub(super) path: PathBuf,
}

pub(super) fn home() -> PathBuf {
    std::env::var_os("HOME").filter(|home| !home.is_empty()).unwrap_or("/home/robot".into()).into()
}

/// Each folder, with what goes before its files' names in the menu.
fn places() -> [(PathBuf, &'static str); 2] {
    [(home(), ""), (CARD.into(), "SD:")]
}

pub(super) fn profile() -> Option<PathBuf> {
    places().into_iter().map(|(folder, _)| folder.join(PROFILE)).find(|path| path.is_file())
}

/// Makes `text` the profile, keeps the one before under a new name, and says so. It goes in the
/// home folder, which is read first, since the card's partition may not be writable.
pub(super) fn save_profile(text: &str) -> Result<String, Fault> {
    let (home, draft) = (home(), home().join(".ev3.toml.new"));
    let write = |mut file: File, bytes: &[u8]| file.write_all(bytes).and_then(|()| file.sync_all());
    let save = || {
        let mut said = format!("Saved as {PROFILE}.");
        write(File::create(&draft)?, text.as_bytes())?;
        if home.join(PROFILE).exists() {
            let mut names = (1..).map(|number| format!("ev3-old-{number}.toml"));
            let old = names.find(|name| !home.join(name).exists()).unwrap_or_default();
            let bytes = fs::read(home.join(PROFILE))?;
            write(File::create_new(home.join(&old))?, &bytes)?;
            said += &format!(" The last is kept as {old}.");
        }
        fs::rename(&draft, home.join(PROFILE)).map(|()| said)
    };
    save().map_err(|error: io::Error| {
        let _ = fs::remove_file(&draft);
        let message = format!("{PROFILE} cannot be written ({error}), and is as it was");
        Fault::new(message, "make room in the home folder, and calibrate again")
    })
}

/// The `.ngc` files, by place and then by name.
pub(super) fn programs() -> Vec<Entry> {
    let mut entries = Vec::new();
    for (folder, prefix) in places() {
        let first = entries.len();
        collect(&folder, prefix, DEPTH, &mut entries);
        entries[first..]
            .sort_by_cached_key(|entry| (entry.label.to_lowercase(), entry.path.clone()));
    }
    entries
}

fn collect(folder: &Path, prefix: &str, depth: usize, entries: &mut Vec<Entry>) {
    for path in folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        // macOS leaves a `._` twin of each file, and both systems keep a bin on the card.
        if name.starts_with(['.', '$']) {
            continue;
        }
        let label = format!("{prefix}{name}");
        if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("ngc")) && path.is_file() {
            entries.push(Entry { label, path });
        } else if depth > 0 && path.is_dir() {
            collect(&path, &format!("{label}/"), depth - 1, entries);
        }
    }
}
