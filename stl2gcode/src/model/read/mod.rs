//! From the bytes of an STL, an OBJ, a 3MF or a glTF to a welded mesh and the names of its objects.
//!
//! The format is told from the contents, and a damaged file is refused with the place of the
//! damage. `stl_io` decodes an STL's facets, once they are in the one form that it reads rightly.
//! The mesh is finite and not empty, and numbers its vertices in order of first use. Nothing is
//! repaired here: gaps, overlaps and flipped facets are left to the slicer.

mod batch;
mod binary;
mod error;
mod gltf;
mod gltf_error;
mod limits;
mod obj;
mod package;
mod package_error;
mod polygon;
mod sniff;
#[cfg(test)]
mod tests;
mod text;
mod weld;
mod words;

use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use gcode_spec::text_of;

pub(crate) use error::ReadError;
use gltf::Beside;
pub(crate) use limits::MOST_BYTES;
use sniff::Form;
pub(crate) use sniff::{head, is_model};
pub(crate) use weld::Model;

/// What to call the model at `path` in a message.
pub(crate) fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

pub(crate) fn read(mut file: impl Read + Seek, beside: Beside) -> Result<Model, ReadError> {
    file.rewind()?;
    let head = sniff::head(&mut file)?;
    let model = of_form(&head, file, beside);
    model.map_err(|error| sniff::foreign(&head).unwrap_or(error))
}

fn of_form(head: &[u8], mut file: impl Read + Seek, beside: Beside) -> Result<Model, ReadError> {
    let form = sniff::form(head)?;
    // To ask for its length reads a pipe to the end, so only what may be binary is asked.
    let form = match binary::claimed_facets(head) {
        Ok(count) if file.seek(SeekFrom::End(0))? == binary::length_of(count) => Form::Binary,
        _ => form,
    };
    file.rewind()?;
    match form {
        Form::Text => text::read(file),
        Form::Obj => obj::read(file),
        Form::Archive => package::read(&whole_of(file)?),
        Form::Glb => gltf::read(&whole_of(file)?, beside),
        Form::Json => gltf::read(text_of(&whole_of(file)?).as_bytes(), beside),
        Form::Binary => binary::read(file),
    }
}

fn whole_of(mut source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes).map(|_| bytes)
}
