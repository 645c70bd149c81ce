//! A small text file, however it was saved.

use std::io::{ErrorKind, Read};
use std::path::Path;

use gcode_spec::text_of;

use super::error::{MOST_BYTES, OutlineError, within};
use crate::model::files::Files;

pub(crate) fn bytes_of(path: &Path, files: &dyn Files) -> Result<Vec<u8>, OutlineError> {
    if files.is_stream(path) {
        return Err(OutlineError::NotAFile);
    }
    let source = files.open(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound | ErrorKind::InvalidFilename => {
            OutlineError::Missing(path.display().to_string())
        }
        ErrorKind::IsADirectory => OutlineError::NotAFile,
        _ => error.into(),
    })?;
    let mut bytes = Vec::new();
    source.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    within(bytes.len(), MOST_BYTES as usize, "bytes")?;
    // Further on, a zero may be padding after a name. Here it is UTF-16 without its mark, or damage.
    if bytes.iter().take(2).any(|&byte| byte == 0) { Err(OutlineError::NotText) } else { Ok(bytes) }
}

/// Without the zeros with which some programs pad a file.
pub(crate) fn decoded(bytes: &[u8]) -> String {
    text_of(bytes).trim_end_matches(['\0', '\x1a', '\n']).to_owned() + "\n"
}
