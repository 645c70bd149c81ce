//! The file system as the source of a command's files, with a record of those that were read.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::model::{Files, MOST_BYTES, Source};

/// `-` is standard input.
#[derive(Default)]
pub(super) struct Disk {
    opened: Mutex<BTreeSet<PathBuf>>,
    pipes: Mutex<BTreeMap<PathBuf, Arc<Mutex<Pipe>>>>,
}

impl Disk {
    /// Every name that was opened, pipes too, in sorted order.
    pub(super) fn read_files(&self) -> Vec<PathBuf> {
        locked(&self.opened).iter().cloned().collect()
    }

    /// The bytes that were read under this name, if it is a pipe's.
    pub(super) fn piped(&self, name: &Path) -> Option<Vec<u8>> {
        locked(&self.pipes).get(name).map(|pipe| locked(pipe).kept.clone())
    }

    fn pipe(&self, name: &Path) -> io::Result<Replay> {
        let mut pipes = locked(&self.pipes);
        if let Some(pipe) = pipes.get(name) {
            return Ok(Replay { pipe: pipe.clone(), at: 0 });
        }
        let rest: Box<dyn Read + Send> = if name.as_os_str() == "-" {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(name)?)
        };
        let replay = Replay::new(rest);
        pipes.insert(name.into(), replay.pipe.clone());
        Ok(replay)
    }
}

impl Files for Disk {
    fn open(&self, name: &Path) -> io::Result<Box<dyn Source>> {
        let source: Box<dyn Source> = match fs::metadata(name) {
            _ if self.is_stream(name) => Box::new(self.pipe(name)?),
            Ok(found) if found.is_dir() => Err(ErrorKind::IsADirectory)?,
            Ok(found) if found.len() > MOST_BYTES => Err(ErrorKind::FileTooLarge)?,
            _ => Box::new(File::open(name)?),
        };
        locked(&self.opened).insert(name.into());
        Ok(source)
    }

    fn is_stream(&self, name: &Path) -> bool {
        name.as_os_str() == "-"
            || fs::metadata(name).is_ok_and(|found| !found.is_file() && !found.is_dir())
    }
}

fn locked<T>(value: &Mutex<T>) -> MutexGuard<'_, T> {
    value.lock().unwrap_or_else(PoisonError::into_inner)
}

/// It is read no further than is asked, so that endless nonsense is refused from its first bytes.
struct Pipe {
    kept: Vec<u8>,
    /// `None` after its end, where a terminal would wait for more.
    rest: Option<Box<dyn Read + Send>>,
}

impl Pipe {
    /// All that has been read, once that is `length` bytes or the whole.
    fn up_to(&mut self, length: u64) -> io::Result<&[u8]> {
        let lacking = length.min(MOST_BYTES + 1).saturating_sub(self.kept.len() as u64);
        if let Some(rest) = &mut self.rest
            && (rest.take(lacking).read_to_end(&mut self.kept)? as u64) < lacking
        {
            self.rest = None;
        }
        if self.kept.len() as u64 > MOST_BYTES {
            return Err(ErrorKind::FileTooLarge.into());
        }
        Ok(&self.kept)
    }
}

/// One reading of a pipe, from its start.
struct Replay {
    pipe: Arc<Mutex<Pipe>>,
    at: u64,
}

impl Replay {
    fn new(rest: Box<dyn Read + Send>) -> Replay {
        Replay { pipe: Arc::new(Mutex::new(Pipe { kept: Vec::new(), rest: Some(rest) })), at: 0 }
    }
}

impl Read for Replay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut pipe = locked(&self.pipe);
        let kept = pipe.up_to(self.at.saturating_add(buffer.len() as u64))?;
        let count = kept.get(self.at as usize..).unwrap_or_default().read(buffer)?;
        self.at += count as u64;
        Ok(count)
    }
}

impl Seek for Replay {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let (from, by) = match to {
            SeekFrom::Start(at) => (at, 0),
            SeekFrom::Current(by) => (self.at, by),
            SeekFrom::End(by) => (locked(&self.pipe).up_to(u64::MAX)?.len() as u64, by),
        };
        self.at = from.checked_add_signed(by).ok_or(ErrorKind::InvalidInput)?;
        Ok(self.at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model;

    fn with_pipe(bytes: impl Read + Send + 'static) -> Disk {
        let disk = Disk::default();
        locked(&disk.pipes).insert("-".into(), Replay::new(Box::new(bytes)).pipe);
        disk
    }

    #[test]
    fn a_pipe_can_be_read_twice_and_its_bytes_are_kept() {
        let text = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n";
        let disk = with_pipe(text.as_bytes());
        for _ in 0..2 {
            assert_eq!(model::read("-".as_ref(), &disk).unwrap().facets, 4);
        }
        assert_eq!(disk.piped("-".as_ref()), Some(text.into()));
        assert_eq!(disk.read_files(), [Path::new("-")]);
    }

    #[test]
    fn endless_input_is_refused_from_its_first_bytes() {
        for (byte, cause) in [(0, "zero bytes"), (b'a', "line 1: over"), (2, "claims 33686018")] {
            let disk = with_pipe(io::repeat(byte));
            let message = model::read("-".as_ref(), &disk).unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
            assert!(disk.piped("-".as_ref()).unwrap().len() < 1 << 20);
        }
    }

    /// Other systems would write the whole length out.
    #[cfg(target_os = "linux")]
    #[test]
    fn an_oversized_file_is_refused_unread() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(MOST_BYTES + 1).unwrap();
        let message = model::read(file.path(), &Disk::default()).unwrap_err().to_string();
        assert!(message.contains("over the limit of 2 GB"), "{message}");
    }
}
