//! Where the bytes of a model come from. The readers open no file themselves.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Component, Path, PathBuf};

/// The bytes of one file.
pub trait Source: Read + Seek + Send {}

impl<T: Read + Seek + Send> Source for T {}

/// Gives the bytes of a file by its name.
///
/// A `BTreeMap<PathBuf, Vec<u8>>` is one, for files that are already in memory.
pub trait Files: Sync {
    /// Opens a file at its start. One name may be opened more than once.
    ///
    /// # Errors
    /// Of the kind [`io::ErrorKind::NotFound`] when there is no such file.
    fn open(&self, name: &Path) -> io::Result<Box<dyn Source>>;

    /// Whether the name is that of a pipe or a device. A wing file may not name one, since
    /// reading it could wait for ever.
    fn is_stream(&self, _name: &Path) -> bool {
        false
    }
}

impl Files for BTreeMap<PathBuf, Vec<u8>> {
    fn open(&self, name: &Path) -> io::Result<Box<dyn Source>> {
        let plain: PathBuf = name.components().filter(|step| *step != Component::CurDir).collect();
        let bytes = self.get(name).or(self.get(&plain)).ok_or(io::ErrorKind::NotFound)?;
        Ok(Box::new(Cursor::new(bytes.clone())))
    }
}
