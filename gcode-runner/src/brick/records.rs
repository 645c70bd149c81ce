//! The folder `cuts`, which holds the records of the latest cuts, and the thread that writes one.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError};
use std::time::Duration;

use nix::sys::statvfs::statvfs;

use super::{files, priority};
use crate::fault::{Fault, say};
use crate::program::Cut;
use crate::record::{Recorder, Sample, Setup, Status};

const FOLDER: &str = "cuts";

/// The name of a record whose cut has not begun.
const DRAFT: &str = ".next";

/// Older records are deleted beyond either of these: a few aircraft, and a hundredth of the least card.
const MOST_RECORDS: usize = 30;
const MOST_BYTES: u64 = 20 << 20;

/// With fewer bytes free than this, a record keeps no positions, and only how far the cut got.
const SPARE_BYTES: u64 = 32 << 20;

/// A flat battery loses this much of a record. Each saving wears the card.
const BETWEEN_SAVES: Duration = Duration::from_secs(2);

fn folder() -> PathBuf {
    files::home().join(FOLDER)
}

/// The number and path of each file that is named as a record is, newest first.
fn numbered(folder: &Path) -> Vec<(u32, PathBuf)> {
    let record = |path: PathBuf| {
        let (number, _) = path.file_name()?.to_str()?.strip_suffix(".rec")?.split_once('-')?;
        Some((number.parse().ok().filter(|_| path.is_file())?, path))
    };
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut records: Vec<_> = entries.filter_map(|entry| record(entry.path())).collect();
    records.sort_by(|a, b| b.cmp(a));
    records
}

/// Those that really are records. Other files in the folder are left alone.
fn shelved(folder: &Path) -> impl Iterator<Item = (PathBuf, Status)> {
    numbered(folder).into_iter().filter_map(|(_, path)| {
        let status = Status::read(&mut File::open(&path).ok()?).ok()?;
        Some((path, status))
    })
}

/// How the latest cuts stood when they ended, newest first.
pub(super) fn history() -> Vec<Status> {
    shelved(&folder()).map(|(_, status)| status).collect()
}

/// The machine's last cut. If its record is damaged, no older one stands in for it.
pub(super) fn last() -> Option<(Status, Setup)> {
    let mut file = BufReader::new(File::open(&numbered(&folder()).first()?.1).ok()?);
    Some((Status::read(&mut file).ok()?, Setup::read(&mut file).ok()?))
}

/// The record of a cut that is about to begin. No cut begins without one, or the record before it
/// would pass for the last.
pub(super) struct Draft<'a> {
    recorder: Recorder<'a>,
    name: String,
}

impl<'a> Draft<'a> {
    pub(super) fn write(cut: &'a Cut<'a>) -> Result<Draft<'a>, Fault> {
        let folder = folder();
        fs::create_dir_all(&folder).map_err(unkept)?;
        let number = numbered(&folder).first().map_or(1, |(number, _)| u64::from(*number) + 1);
        make_room(&folder);
        // One is left by each cut that was given up while its origin was being set.
        let _ = fs::remove_file(folder.join(DRAFT));
        let mut recorder = Recorder::create(&folder.join(DRAFT), cut, false).map_err(unkept)?;
        if free_bytes(&folder).is_ok_and(|bytes| bytes < SPARE_BYTES) {
            recorder.room = 0;
        }
        let stem = Path::new(&cut.program.file).file_stem().unwrap_or_default().to_string_lossy();
        let plain = stem.chars().map(|c| if c.is_alphanumeric() { c } else { '-' });
        Ok(Draft {
            recorder,
            name: format!("{number:04}-{}.rec", String::from_iter(plain.take(40))),
        })
    }

    /// Makes it the record of the last cut, in a way that outlasts the battery.
    pub(super) fn shelve(self) -> Result<Recorder<'a>, Fault> {
        let folder = folder();
        fs::rename(folder.join(DRAFT), folder.join(&self.name)).map_err(unkept)?;
        File::open(folder).and_then(|folder| folder.sync_all()).map_err(unkept)?;
        say(format_args!("The record of this cut is {FOLDER}/{}.", self.name));
        Ok(self.recorder)
    }
}

fn unkept(error: io::Error) -> Fault {
    let message = format!("no record of the cut can be kept in {FOLDER} ({})", error.kind());
    Fault::new(message, "make room in the home folder")
}

/// Deletes the oldest records.
fn make_room(folder: &Path) {
    let mut bytes = 0;
    for (newer, (path, _)) in shelved(folder).enumerate() {
        bytes += path.metadata().map_or(0, |file| file.len());
        if newer + 1 >= MOST_RECORDS || bytes > MOST_BYTES {
            // One that stays only takes room.
            let _ = fs::remove_file(path);
        }
    }
}

fn free_bytes(folder: &Path) -> nix::Result<u64> {
    statvfs(folder)
        .map(|card| (card.blocks_available() as f64 * card.fragment_size() as f64) as u64)
}

/// Saves what the loop sends until it sends no more. Were this to block on the channel, the loop
/// would have to wake it; were the card to stall, the loop's samples would only be dropped.
pub(super) fn keep(recorder: &mut Recorder, samples: &Receiver<Sample>) {
    priority::give_way();
    let mut has_failed = false;
    loop {
        std::thread::park_timeout(BETWEEN_SAVES);
        let mut is_stale = false;
        loop {
            match samples.try_recv() {
                Ok(sample) => recorder.add(sample),
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) => return,
            }
            is_stale = true;
        }
        if let Some(Err(error)) = is_stale.then(|| recorder.save())
            && !std::mem::replace(&mut has_failed, true)
        {
            say(format_args!("warning: the record of this cut is incomplete: {error}"));
        }
    }
}

#[cfg(test)]
mod tests {
    use gcode_spec::ev3::Ev3;

    use super::*;
    use crate::program::Program;

    #[test]
    fn the_oldest_records_go_by_number_and_by_size_and_no_other_file_does() {
        let (folder, ev3) = (tempfile::tempdir().unwrap(), Ev3::default());
        let (program, path) =
            (Program::for_test("G1 X1 U1 F60", 20.0), |name: &str| folder.path().join(name));
        for number in 9980..10_020 {
            Recorder::create(&path(&format!("{number}-a.rec")), &program.on(&ev3), false).unwrap();
        }
        fs::write(path("0001-notes.rec"), "mine").unwrap();
        let numbers = || numbered(folder.path()).iter().map(|record| record.0).collect::<Vec<_>>();
        make_room(folder.path());
        assert_eq!(numbers(), (9991..10_020).rev().chain([1]).collect::<Vec<_>>());
        File::options().write(true).open(path("10017-a.rec")).unwrap().set_len(MOST_BYTES).unwrap();
        make_room(folder.path());
        assert_eq!(numbers(), [10_019, 10_018, 1]);
    }
}
