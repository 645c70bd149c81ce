//! Splits the text of a mesh into lines and words.

use std::io::Read;

use gcode_spec::{LineError, TextLines};

use super::error::ReadError;

pub(super) struct Line<'a> {
    pub(super) number: u64,
    pub(super) text: &'a [u8],
    /// False when the file ends inside it.
    pub(super) terminated: bool,
}

/// `limit` is the most bytes in a line.
pub(super) fn for_each_line(
    source: impl Read,
    limit: usize,
    mut each: impl FnMut(Line) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let refusal = |error| match error {
        LineError::Io(error) => error.into(),
        LineError::TooLong(line) => ReadError::LongLine { line: line as u64, limit },
    };
    let mut lines = TextLines::new(source, limit);
    while lines.advance().map_err(refusal)? {
        let (number, terminated) = (lines.number as u64, lines.terminated);
        each(Line { number, text: lines.text.as_bytes(), terminated })?;
    }
    Ok(())
}

/// Padding with zeros and the end-of-file mark of DOS count as blanks.
pub(super) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|byte| matches!(byte, b' ' | b'\t'..=b'\r' | 0 | 0x1a))
        .filter(|word| !word.is_empty())
}

/// A comma inside a number is a decimal comma, and one after it separates it from the next.
pub(super) fn number(word: &[u8]) -> Option<f32> {
    let text = str::from_utf8(word).ok()?;
    let respelt = || text.strip_suffix(',').unwrap_or(text).replace(',', ".").parse().ok();
    text.parse().ok().or_else(respelt)
}

/// The words as one name, if there are any.
pub(super) fn name_of<'a>(words: impl IntoIterator<Item = &'a [u8]>) -> Option<String> {
    let bytes = words.into_iter().collect::<Vec<_>>().join(&b' ');
    (!bytes.is_empty()).then(|| String::from_utf8_lossy(&bytes).into())
}

/// A word as a message can show it: short, and with nothing that a terminal would act on.
pub(super) fn shown(word: &[u8]) -> String {
    String::from_utf8_lossy(word).chars().take(40).flat_map(char::escape_debug).collect()
}
