//! The lines of a program or a profile, within the limits on such a file.

use std::io::{self, Read};
use std::ops::Deref;

use crate::diagnostic::Diagnostic;
use crate::text::{LineError, TextLines};

/// In bytes. Controllers stop at 255; the rest is room for other programs' comments.
const LONGEST_LINE: usize = 4096;

/// Read in under a second, however short they are.
const MOST_LINES: usize = 2_000_000;

const WRONG_FILE: &str = "check that this is the file you meant";

pub(crate) struct Lines<R> {
    lines: TextLines<R>,
    bytes_read: u64,
    most_bytes: u64,
    pub(crate) file: String,
}

pub(crate) fn unreadable(file: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::new(file, format!("cannot read the file: {error}"), "")
}

pub(crate) fn too_large(file: &str, most_bytes: u64) -> Diagnostic {
    let message = format!("the file is larger than the limit of {} MiB", most_bytes >> 20);
    Diagnostic::new(file, message, WRONG_FILE)
}

impl<R: Read> Lines<R> {
    pub(crate) fn new(file: &str, source: R, most_bytes: u64) -> Self {
        let lines = TextLines::new(source, LONGEST_LINE);
        Lines { lines, bytes_read: 0, most_bytes, file: file.to_owned() }
    }

    /// Moves to the next line. False at the end of the file.
    pub(crate) fn advance(&mut self) -> Result<bool, Diagnostic> {
        let advanced = self.lines.advance();
        self.bytes_read += self.text.len() as u64 + 1;
        match advanced {
            Ok(false) => Ok(false),
            Err(LineError::Io(error)) => Err(unreadable(&self.file, &error)),
            _ if self.text.contains('\0') => Err(self.not_text()),
            Err(LineError::TooLong(_)) => Err(self.too_long()),
            _ if self.bytes_read > self.most_bytes => Err(too_large(&self.file, self.most_bytes)),
            _ if self.number > MOST_LINES => {
                let message = format!("the file has more than the limit of {MOST_LINES} lines");
                Err(Diagnostic::new(&self.file, message, WRONG_FILE))
            }
            Ok(true) => Ok(true),
        }
    }

    fn not_text(&self) -> Diagnostic {
        let message = "the file holds a zero byte: it is not text, or it was cut off in copying";
        let remedy = "check that this is the file you meant; copy it again, or save it as UTF-8";
        Diagnostic::new(&self.file, message, remedy).at_line(self.number)
    }

    fn too_long(&self) -> Diagnostic {
        let message = format!("the line is longer than the limit of {LONGEST_LINE} characters");
        Diagnostic::new(&self.file, message, WRONG_FILE).at_line(self.number)
    }
}

/// The current line.
impl<R> Deref for Lines<R> {
    type Target = TextLines<R>;

    fn deref(&self) -> &TextLines<R> {
        &self.lines
    }
}
