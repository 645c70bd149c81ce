//! From the bytes of an STL, an OBJ or a 3MF to a welded mesh and the names of its objects.
//!
//! The format is told from the contents, and a damaged file is refused with the place of the
//! damage. `stl_io` decodes an STL's facets, once they are in the one form that it reads rightly.
//! The mesh is finite and not empty, and numbers its vertices in order of first use. Nothing is
//! repaired here: gaps, overlaps and flipped facets are left to the slicer.

mod batch;
mod binary;
mod error;
mod limits;
mod memory;
mod obj;
mod package;
mod package_error;
mod polygon;
mod sniff;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod weld;
mod words;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::Path;

use encoding_rs::Encoding;
use encoding_rs_io::DecodeReaderBytesBuilder;

use error::MOST_BYTES;
pub(crate) use error::ReadError;
use sniff::Form;
pub(crate) use sniff::{head, is_model};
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
        Form::Text(encoding) => text::read(decoded(file, encoding)),
        Form::Obj(encoding) => obj::read(decoded(file, encoding)),
        Form::Archive => package::read(&whole_of(file, length)?),
        Form::Binary => binary::read(file, length),
    };
    model.map_err(|error| sniff::foreign(&head).unwrap_or(error))
}

pub(crate) fn from_stream(mut stream: impl Read) -> Result<Model, ReadError> {
    let head = sniff::head(&mut stream)?;
    let mut whole = Cursor::new(&head).chain(stream).take(MOST_BYTES + 1);
    let model = match sniff::form(&head, None)? {
        Form::Text(encoding) => text::read(decoded(&mut whole, encoding)),
        Form::Obj(encoding) => obj::read(decoded(&mut whole, encoding)),
        Form::Archive => package::read(&whole_of(&mut whole, 0)?),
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

/// Text in an `encoding`, or with a byte-order mark, as UTF-8. Any other passes unchanged.
fn decoded(source: impl Read, encoding: Option<&'static Encoding>) -> impl BufRead {
    let text = DecodeReaderBytesBuilder::new().encoding(encoding).utf8_passthru(true).build(source);
    BufReader::with_capacity(1 << 16, text)
}

fn whole_of(mut source: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected as usize);
    source.read_to_end(&mut bytes).map(|_| bytes)
}
