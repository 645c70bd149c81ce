//! A small text file, however it was saved.

use std::io::{ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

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
    Ok(bytes)
}

/// With every line ended by a line feed alone, and without DOS's mark for the end of a file.
pub(crate) fn decoded(bytes: &[u8]) -> String {
    let text = encoding(bytes).decode(bytes).0;
    let text = text.trim_end_matches(['\0', '\x1a', '\r', '\n']);
    // Two returns come of converting a file to Windows' form twice.
    let lines = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    lines.replace('\u{feff}', "") + "\n"
}

/// For a file without a byte-order mark. Numbers and keys are ASCII, so in UTF-16 every other byte
/// of them is zero, and a wrong guess at a code page spoils only names.
fn encoding(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(1024)];
    let is_zero = |parity: usize| {
        4 * head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() > head.len()
    };
    match [is_zero(0), is_zero(1)] {
        [false, true] => UTF_16LE,
        [true, false] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
