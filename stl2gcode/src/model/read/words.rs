//! Splits text into lines and words, however the system that wrote it ends them.

use std::io::BufRead;

use encoding_rs::WINDOWS_1252;

use super::error::ReadError;

/// Calls `each` with every line and its number. LF, CR LF and CR all end a line.
pub(super) fn for_each_line(
    mut source: impl BufRead,
    limit: usize,
    mut each: impl FnMut(u64, &[u8]) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let (mut line, mut number, mut after_return) = (Vec::new(), 1, false);
    loop {
        let buffer = source.fill_buf()?;
        if buffer.is_empty() {
            return if line.is_empty() { Ok(()) } else { each(number, &line) };
        }
        for piece in buffer.split_inclusive(|&byte| byte == b'\n' || byte == b'\r') {
            let last = piece[piece.len() - 1];
            if std::mem::replace(&mut after_return, last == b'\r') && piece == b"\n" {
                continue;
            }
            line.extend_from_slice(piece);
            if line.len() > limit {
                return Err(ReadError::LongLine { line: number, limit });
            }
            if last == b'\n' || last == b'\r' {
                each(number, &line)?;
                line.clear();
                number += 1;
            }
        }
        let used = buffer.len();
        source.consume(used);
    }
}

/// Padding with zeros and the end-of-file mark of DOS count as blanks. A byte-order mark may
/// open any line, since people join files end to end.
pub(super) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    line.split(|byte| matches!(byte, b' ' | b'\t'..=b'\r' | 0 | 0x1a))
        .filter(|word| !word.is_empty())
}

/// A comma inside a number is a decimal comma, and one after it separates it from the next.
pub(super) fn number(word: &[u8]) -> Option<f32> {
    let text = str::from_utf8(word).ok()?;
    let respelt = || text.strip_suffix(',').unwrap_or(text).replace(',', ".").parse().ok();
    text.parse().ok().or_else(respelt)
}

/// The words as one name, if there are any. What is not UTF-8 is most likely Western European.
pub(super) fn name_of<'a>(words: impl IntoIterator<Item = &'a [u8]>) -> Option<String> {
    let bytes = words.into_iter().collect::<Vec<_>>().join(&b' ');
    let legacy = || WINDOWS_1252.decode_without_bom_handling(&bytes).0;
    let name = str::from_utf8(&bytes).map_or_else(|_| legacy(), Into::into);
    (!name.is_empty()).then(|| name.into())
}

/// A word as a message can show it: short, and with nothing that a terminal would act on.
pub(super) fn shown(word: &[u8]) -> String {
    String::from_utf8_lossy(word).chars().take(40).flat_map(char::escape_debug).collect()
}
