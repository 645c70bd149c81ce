//! The folder `cuts`, which holds the records of the latest cuts, and the thread that writes one.

use std::ffi::CString;
use std::fs::{self, File};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, TryRecvError};
use std::time::Duration;

use super::{files, priority};
use crate::fault::say;
use crate::program::{Cut, Program};
use crate::record::{Recorder, Sample, Status};

const FOLDER: &str = "cuts";

/// Older records are deleted beyond either of these: a few aircraft, and a hundredth of the least card.
const MOST_RECORDS: usize = 30;
const MOST_BYTES: u64 = 20 << 20;

/// With fewer bytes free than this, a record keeps no positions, and only how far the cut got.
const SPARE_BYTES: u64 = 32 << 20;

/// A flat battery loses this much of a record. Each saving wears the card.
const BETWEEN_SAVES: Duration = Duration::from_secs(2);

/// Each record's number and path, newest first. Other files in the folder are left alone.
fn shelved(folder: &Path) -> Vec<(u32, PathBuf, Status)> {
    let record = |path: PathBuf| {
        let (number, _) = path.file_name()?.to_str()?.strip_suffix(".rec")?.split_once('-')?;
        let number = number.parse().ok().filter(|_| path.is_file())?;
        let status = Status::read(&mut File::open(&path).ok()?).ok()?;
        Some((number, path, status))
    };
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut records: Vec<_> = entries.filter_map(|entry| record(entry.path())).collect();
    records.sort_by_key(|(number, ..)| std::cmp::Reverse(*number));
    records
}

/// How the latest cuts stood when they ended, newest first.
pub(super) fn history() -> Vec<Status> {
    shelved(&files::home().join(FOLDER)).into_iter().map(|(.., status)| status).collect()
}

/// The programmed seconds of `program` that are cut, if its last cut stopped part of the way.
pub(super) fn unfinished(history: &[Status], program: &Program) -> Option<f64> {
    let own = history.iter().filter(|status| status.fingerprint == program.fingerprint);
    // A run that stopped before it had cut anything says nothing about the sheet.
    let last = own.into_iter().find(|status| status.reached.is_some_and(Program::can_resume))?;
    last.reached.filter(|_| !last.finished)
}

/// Makes room, and begins a record. Gives its name in the home folder too.
pub(super) fn begin<'a>(cut: &'a Cut<'a>) -> io::Result<(Recorder<'a>, String)> {
    let folder = files::home().join(FOLDER);
    fs::create_dir_all(&folder)?;
    let first = make_room(&folder);
    let stem = Path::new(&cut.program.file).file_stem().unwrap_or_default().to_string_lossy();
    let plain = stem.chars().map(|c| if c.is_alphanumeric() { c } else { '-' });
    let stem: String = plain.take(40).collect();
    let mut names = (first..).map(|number| format!("{number:04}-{stem}.rec"));
    let name = names.find(|name| !folder.join(name).exists()).unwrap_or_default();
    let mut recorder = Recorder::create(&folder.join(&name), cut, false)?;
    if free_bytes(&folder).is_some_and(|bytes| bytes < SPARE_BYTES) {
        recorder.room = 0;
    }
    Ok((recorder, format!("{FOLDER}/{name}")))
}

/// Deletes the oldest records, and gives the number for a new one.
fn make_room(folder: &Path) -> u64 {
    let (records, mut bytes) = (shelved(folder), 0);
    for (newer, (_, path, _)) in records.iter().enumerate() {
        bytes += path.metadata().map_or(0, |file| file.len());
        if newer + 1 >= MOST_RECORDS || bytes > MOST_BYTES {
            // One that stays only takes room.
            let _ = fs::remove_file(path);
        }
    }
    records.first().map_or(1, |(number, ..)| u64::from(*number) + 1)
}

fn free_bytes(folder: &Path) -> Option<u64> {
    let path = CString::new(folder.as_os_str().as_bytes()).ok()?;
    // SAFETY: zeroes are a valid `statvfs`, which the call fills, and the path is a C string.
    let facts = unsafe {
        let mut facts: libc::statvfs = std::mem::zeroed();
        (libc::statvfs(path.as_ptr(), &mut facts) == 0).then_some(facts)?
    };
    Some((facts.f_bavail as f64 * facts.f_frsize as f64) as u64)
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

    #[test]
    fn the_oldest_records_go_by_number_and_by_size_and_no_other_file_does() {
        let (folder, ev3) = (tempfile::tempdir().unwrap(), Ev3::default());
        let (program, path) =
            (Program::for_test("G1 X1 U1 F60", 20.0), |name: &str| folder.path().join(name));
        for number in 9980..10_020 {
            Recorder::create(&path(&format!("{number}-a.rec")), &program.on(&ev3), false).unwrap();
        }
        fs::write(path("0001-notes.rec"), "mine").unwrap();
        let numbers = || shelved(folder.path()).iter().map(|record| record.0).collect::<Vec<_>>();
        assert_eq!(make_room(folder.path()), 10_020);
        assert_eq!(numbers(), (9991..10_020).rev().collect::<Vec<_>>());
        File::options().write(true).open(path("10017-a.rec")).unwrap().set_len(MOST_BYTES).unwrap();
        make_room(folder.path());
        assert!(numbers() == [10_019, 10_018] && path("0001-notes.rec").exists());
    }

    #[test]
    fn a_file_goes_on_from_its_own_last_run_that_cut_anything() {
        let program = Program::for_test("G1 X100 U100 F60", 20.0);
        let run = |reached, finished| Status {
            fingerprint: program.fingerprint,
            reached,
            finished,
            ..Status::default()
        };
        let other = Status { fingerprint: 1, ..run(Some(70.0), false) };
        let stopped = [other, run(None, false), run(Some(0.1), false), run(Some(40.0), false)];
        assert_eq!(unfinished(&stopped, &program), Some(40.0));
        assert_eq!(unfinished(&[run(Some(100.0), true), run(Some(40.0), false)], &program), None);
    }
}
