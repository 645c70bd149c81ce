//! G-code text to timed steps.
//!
//! Each line passes through `syntax` (words), `block` (their meanings) and `modal` (what they do
//! after the lines before). `program` takes a line through them, and this module feeds it.

mod arc;
mod block;
mod codes;
mod hanging;
mod header;
mod modal;
mod program;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use header::{Doubts, Given};
pub use header::{Header, Overrides};
use program::Program;

use crate::diagnostic::Diagnostic;
use crate::lines::{Lines, too_large, unreadable};
use crate::machine::Machine;
use crate::step::Step;
use crate::text::TextLines;

/// Over a million lines; a sheet of parts has a few thousand.
const LARGEST_FILE: u64 = 64 << 20;

/// Each kind of warning is given once; this bounds the kinds.
const MOST_WARNINGS: usize = 50;

/// Reads a program as an iterator of steps, holding one line at a time.
///
/// The wire starts at 0, 0, 0, 0. The first error is the last item. A program is known to be
/// whole only when the iterator has ended without one, so read it through before moving anything.
///
/// ```
/// use gcode_spec::{Action, Interpreter, Machine, Overrides, Wire};
///
/// let text = "G93 G1 X10 U10 F60\nM2\n".as_bytes();
/// let mut program = Interpreter::new("cut.ngc", text, &Machine::default(), Overrides::default())?;
/// let to = Wire { xy: [10.0, 0.0], uv: [10.0, 0.0] };
/// assert_eq!(program.next().unwrap()?.action, Action::Move { to, seconds: 1.0, rapid: false });
/// assert_eq!(program.next(), None);
/// # Ok::<(), gcode_spec::Diagnostic>(())
/// ```
pub struct Interpreter<R> {
    lines: Lines<R>,
    program: Program,
    header: Header,
    doubts: Doubts,
    finished: bool,
}

impl Interpreter<File> {
    /// Opens the file at `path` and reads it up to its first move.
    ///
    /// # Errors
    /// As [`Interpreter::new`], and when the file cannot be opened or is over 64 MiB.
    pub fn open(
        path: impl AsRef<Path>,
        machine: &Machine,
        overrides: Overrides,
    ) -> Result<Self, Diagnostic> {
        let name = path.as_ref().to_string_lossy();
        let file = File::open(&path).map_err(|error| unreadable(&name, &error))?;
        if file.metadata().is_ok_and(|metadata| metadata.len() > LARGEST_FILE) {
            return Err(too_large(&name, LARGEST_FILE));
        }
        Interpreter::new(&name, file, machine, overrides)
    }
}

impl<R: Read> Interpreter<R> {
    /// Reads `source`, which messages call `file`, up to its first move. It buffers by itself.
    ///
    /// # Errors
    /// When one of those lines is refused, or there is no move.
    pub fn new(
        file: &str,
        source: R,
        machine: &Machine,
        overrides: Overrides,
    ) -> Result<Self, Diagnostic> {
        let mut this = Interpreter {
            lines: Lines::new(file, source, LARGEST_FILE),
            program: Program::new(Given::new(machine, overrides)),
            header: Header::default(),
            doubts: Doubts::default(),
            finished: false,
        };
        while !this.finished && this.program.in_preamble() {
            this.advance()?;
        }
        this.header = this.program.header(file, &mut this.doubts)?;
        Ok(this)
    }

    /// What was known before the first move.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The harmless oddities so far, each kind at its first place.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.doubts.warnings
    }

    /// Why it must not be run on this machine, though it can be drawn: it was written for another,
    /// or has lost moves. They are all known once it has been read through.
    pub fn objections(&self) -> &[Diagnostic] {
        &self.doubts.objections
    }

    /// The S of which each [`Step::heat`] is a share, once a cut has had one.
    pub fn first_power(&self) -> Option<f64> {
        self.program.first_power
    }

    /// The line that heats the wire for good, in a program that has been read through.
    pub fn left_hot(&self) -> Option<&Diagnostic> {
        self.doubts.left_hot.as_ref()
    }

    fn advance(&mut self) -> Result<(), Diagnostic> {
        if self.program.ended || !self.lines.advance()? {
            self.finished = true;
            return self.finish();
        }
        let (file, TextLines { number, text, terminated, .. }) = (&self.lines.file, &*self.lines);
        let mut remarks = Vec::new();
        let outcome = self.program.run(*number, text, &mut remarks);
        // What is left of a line may well be valid, with a digit missing.
        if !terminated && self.program.is_unfinished() {
            return Err(self.cut_off());
        }
        if let Err(mut remark) = outcome {
            if !terminated {
                remark.remedy.push_str("; the file ends on this line, so it may have been cut off");
            }
            return Err(remark.on_line(file, *number, text));
        }
        for remark in remarks {
            let warnings = &mut self.doubts.warnings;
            let is_new = warnings.iter().all(|known| known.message != remark.message);
            if is_new && warnings.len() < MOST_WARNINGS {
                warnings.push(remark.on_line(file, *number, text));
            }
        }
        Ok(())
    }

    fn cut_off(&self) -> Diagnostic {
        let message = "the file was cut off: it stops here, before its closing M2 or %";
        Diagnostic::new(
            &self.lines.file,
            message,
            "copy it again, and eject the card before removing it",
        )
        .at_line(self.lines.number)
    }

    fn finish(&mut self) -> Result<(), Diagnostic> {
        let file = self.lines.file.clone();
        if self.program.is_unfinished() {
            return Err(self.cut_off());
        }
        self.program.review(&file, &mut self.doubts)?;
        while self.lines.advance().unwrap_or(false) {
            if !matches!(
                self.lines.text.trim_start().bytes().next(),
                None | Some(b'%' | b'(' | b';')
            ) {
                let warning =
                    Diagnostic::new(&file, "lines after the program's end are not run", "");
                self.doubts.warnings.push(warning.at_line(self.lines.number));
                break;
            }
        }
        Ok(())
    }
}

impl<R: Read> Iterator for Interpreter<R> {
    type Item = Result<Step, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.program.pending.is_empty() && !self.finished {
            if let Err(error) = self.advance() {
                self.program.pending.clear();
                self.finished = true;
                return Some(Err(error));
            }
        }
        self.program.pending.pop_front().map(Ok)
    }
}
