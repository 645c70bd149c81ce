//! From the bytes of an STL to a welded mesh.
//!
//! `stl_io` decodes the facets. Around it, this module tells text from binary, puts each in the
//! one form that `stl_io` reads rightly, and refuses a damaged file with the place of the damage.
//! The mesh is finite and not empty, and numbers its vertices in order of first use. Nothing is
//! repaired here: gaps, overlaps and flipped facets are left to the slicer.

mod batch;
mod binary;
mod error;
mod sniff;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod weld;
mod words;

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;

use error::MOST_BYTES;
use error::ReadError;
use sniff::Form;
pub(crate) use weld::Model;

/// A binary STL from a pipe is held in memory up to this size, and beyond it in a temporary file.
const SPOOL_BYTES: usize = 16 << 20;

/// Reads the file at `path`, or standard input if that is `-`.
pub(crate) fn read(path: &Path) -> Result<Model, ReadError> {
    if path == Path::new("-") {
        return from_stream(io::stdin().lock());
    }
    if path.is_dir() {
        return Err(ReadError::Folder);
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_file() { from_file(file, metadata.len()) } else { from_stream(file) }
}

/// What to call the model at `path` in a message.
pub(crate) fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

fn from_file(mut file: impl Read + Seek, length: u64) -> Result<Model, ReadError> {
    if length > MOST_BYTES {
        return Err(ReadError::TooLarge);
    }
    let head = sniff::head(&mut file)?;
    file.rewind()?;
    let model = match sniff::form(&head, Some(length))? {
        Form::Text(encoding) => text::read(file, encoding),
        Form::Binary => binary::read(file, length),
    };
    model.map_err(|error| sniff::foreign(&head).unwrap_or(error))
}

fn from_stream(mut stream: impl Read) -> Result<Model, ReadError> {
    let head = sniff::head(&mut stream)?;
    let mut whole = Cursor::new(&head).chain(stream).take(MOST_BYTES + 1);
    let model = match sniff::form(&head, None)? {
        Form::Text(encoding) => text::read(&mut whole, encoding),
        Form::Binary => binary::claimed_facets(&head).and_then(|_| {
            // Only its length tells whether a binary file's count of facets is true.
            let mut spool = tempfile::spooled_tempfile(SPOOL_BYTES);
            let length = io::copy(&mut whole, &mut spool)?;
            binary::read(spool, length)
        }),
    };
    if whole.limit() == 0 {
        return Err(ReadError::TooLarge);
    }
    model.map_err(|error| sniff::foreign(&head).unwrap_or(error))
}
