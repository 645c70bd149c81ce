//! Bytes to lines of text, however an editor saved them, one line in memory at a time.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::WINDOWS_1252;
use encoding_rs_io::DecodeReaderBytes;

/// Files that are joined end to end keep their byte-order marks, and DOS ends a file with Ctrl-Z.
const MARKS: [char; 2] = ['\u{feff}', '\u{1a}'];

/// The lines of a text in UTF-8, in UTF-16 with a byte-order mark, or in Windows' Western code page.
///
/// A line ends in LF, CR LF or CR, or in the CR CR LF of a file that was converted twice.
pub struct TextLines<R> {
    source: BufReader<DecodeReaderBytes<R, Vec<u8>>>,
    longest: usize,
    bytes: Vec<u8>,
    /// A second CR has been read, and it ends an empty line.
    owes_line: bool,
    /// The current line, without its ending.
    pub text: String,
    /// Of the current line, counted from 1.
    pub number: usize,
    /// False when the file ends inside the current line.
    pub terminated: bool,
}

/// Why [`TextLines`] has no next line.
#[derive(Debug, thiserror::Error)]
pub enum LineError {
    /// The source failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The line of this number is over the limit. `text` then holds its beginning.
    #[error("line {0} is too long")]
    TooLong(usize),
}

impl<R: Read> TextLines<R> {
    /// `longest` is the most bytes in a line. It buffers by itself.
    pub fn new(source: R, longest: usize) -> Self {
        TextLines {
            source: BufReader::with_capacity(1 << 16, DecodeReaderBytes::new(source)),
            longest,
            bytes: Vec::new(),
            owes_line: false,
            text: String::new(),
            number: 0,
            terminated: true,
        }
    }

    /// Moves to the next line. False at the end of the file.
    ///
    /// # Errors
    /// When the source fails, or the line is too long.
    pub fn advance(&mut self) -> Result<bool, LineError> {
        self.bytes.clear();
        self.terminated = std::mem::take(&mut self.owes_line) || self.read_line()?;
        if self.bytes.is_empty() && !self.terminated {
            return Ok(false);
        }
        self.number += 1;
        self.text.clear();
        match str::from_utf8(&self.bytes) {
            Ok(text) => self.text.push_str(text.trim_matches(MARKS)),
            // CAD programs write the names of layers and objects so.
            Err(_) => self.text.push_str(WINDOWS_1252.decode(&self.bytes).0.trim_matches(MARKS)),
        }
        if self.bytes.len() > self.longest {
            Err(LineError::TooLong(self.number))
        } else {
            Ok(true)
        }
    }

    /// Whether the line has an ending. It is read only a little way past the limit.
    fn read_line(&mut self) -> io::Result<bool> {
        loop {
            let buffer = self.source.fill_buf()?;
            let length = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let (line, rest) = buffer.split_at(length.unwrap_or(buffer.len()));
            let (used, ending) = (line.len(), rest.first().copied());
            self.bytes.extend_from_slice(line);
            self.source.consume(used + usize::from(ending.is_some()));
            if ending == Some(b'\r') {
                let is_doubled = self.skip(b'\r')?;
                self.owes_line = !self.skip(b'\n')? && is_doubled;
            }
            if ending.is_some() || used == 0 || self.bytes.len() > self.longest {
                return Ok(ending.is_some());
            }
        }
    }

    fn skip(&mut self, byte: u8) -> io::Result<bool> {
        let is_next = self.source.fill_buf()?.first() == Some(&byte);
        self.source.consume(usize::from(is_next));
        Ok(is_next)
    }
}

/// A whole file as [`TextLines`] reads it, with every line ended by LF.
pub fn text_of(bytes: &[u8]) -> String {
    let (mut lines, mut text) = (TextLines::new(bytes, usize::MAX), String::new());
    // Memory cannot fail to be read, and no line is too long.
    while let Ok(true) = lines.advance() {
        text.extend([&lines.text, "\n"]);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_ending_ends_one_line() {
        assert_eq!(text_of(b"a\nb\r\nc\rd\r\r\ne\r\rf\r\n\r\ng"), "a\nb\nc\nd\ne\n\nf\n\ng\n");
    }

    #[test]
    fn a_name_keeps_its_accents_in_every_encoding() {
        let wide: Vec<u8> = "\u{feff}Säge €".encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in ["Säge €".as_bytes(), "\u{feff}Säge €\x1a".as_bytes(), b"S\xe4ge \x80", &wide]
        {
            assert_eq!(text_of(bytes), "Säge €\n");
        }
    }

    #[test]
    fn a_line_may_be_as_long_as_the_limit_and_no_longer() {
        let mut lines = TextLines::new("abc\nabcd\n".as_bytes(), 3);
        assert!(lines.advance().unwrap());
        assert!(matches!(lines.advance(), Err(LineError::TooLong(2))));
    }
}
