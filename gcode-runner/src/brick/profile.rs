//! The profile that the brick uses: finding it, and replacing it after a calibration.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use gcode_spec::Machine;

use super::files;
use crate::fault::Fault;

/// A cut uses this one when it is there, since Brickman passes no flags.
const OWN: &str = "ev3.toml";

const BUILT_IN: &str = "ev3";

/// One block of the card. A calibration adds a tenth of this to a profile.
const GROWTH: usize = 4096;

pub(super) struct Profile {
    /// Or the name of a built-in one.
    pub(super) path: PathBuf,
    /// As the screen calls it.
    pub(super) name: String,
    pub(super) machine: Machine,
}

impl Profile {
    /// The one that is `named`, or else the brick's own, or else the built-in one.
    pub(super) fn find(named: Option<&Path>) -> Result<Profile, Fault> {
        let named = named.map(|path| (path.to_owned(), path.to_string_lossy().into()));
        let own =
            files::places().map(|(folder, prefix)| (folder.join(OWN), format!("{prefix}{OWN}")));
        let (path, name) = named
            .or_else(|| own.into_iter().find(|(path, _)| path.is_file()))
            .unwrap_or_else(|| (BUILT_IN.into(), "no ev3.toml".into()));
        let machine = Machine::load(&path)
            .map_err(|error| Fault::from(error).about(&format!("The profile {name} is wrong.")))?;
        Ok(Profile { path, name, machine })
    }
}

/// Room in the home folder for a new profile. That folder is read first, and the card's partition
/// may not be writable.
pub(super) struct Room(File);

impl Room {
    /// For a profile much like `text`. It is held by a file without a name, which no kill leaves behind.
    pub(super) fn reserve(text: &str) -> Result<Room, Fault> {
        let reserve = || {
            let mut file = tempfile::tempfile_in(files::home())?;
            file.write_all(&vec![b' '; text.len() + GROWTH])?;
            file.sync_all().map(|()| Room(file))
        };
        reserve().map_err(unwritten)
    }

    /// Makes `text` the profile, keeps the one before under a new name, and says so.
    pub(super) fn save(self, text: &str) -> Result<String, Fault> {
        drop(self.0);
        let home = files::home();
        let save = || {
            let readable = Permissions::from_mode(0o644);
            let mut draft = tempfile::Builder::new().permissions(readable).tempfile_in(&home)?;
            draft.write_all(text.as_bytes())?;
            draft.as_file().sync_all()?;
            let kept = keep_the_last(&home)?;
            draft.persist(home.join(OWN))?;
            Ok(format!("Saved as {OWN}.{kept}"))
        };
        save().map_err(unwritten)
    }
}

/// Gives the profile that is there a second name, which takes no room, and says so.
fn keep_the_last(home: &Path) -> io::Result<String> {
    if !home.join(OWN).exists() {
        return Ok(String::new());
    }
    let mut names = (1..).map(|number| format!("ev3-old-{number}.toml"));
    let old = names.find(|name| home.join(name).symlink_metadata().is_err()).unwrap_or_default();
    fs::hard_link(home.join(OWN), home.join(&old))?;
    Ok(format!(" The last is kept as {old}."))
}

fn unwritten(error: io::Error) -> Fault {
    let message = format!("{OWN} cannot be written ({}), and is as it was", error.kind());
    Fault::new(message, "make room in the home folder, and calibrate again")
}
