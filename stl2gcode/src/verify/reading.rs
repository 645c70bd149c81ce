//! A sheet's G-code, as its controller would take it.

use std::io::Read;

use gcode_spec::{Diagnostic, Header, Interpreter, Machine, Overrides};

use super::simulate::Track;
use crate::job::JobSheet;

pub(crate) struct Reading {
    pub(crate) track: Track,
    pub(super) header: Header,
    /// What is odd but harmless.
    pub(super) oddities: Vec<Diagnostic>,
}

impl Reading {
    pub(crate) fn new(
        mut steps: Interpreter<impl Read>,
        sheet: &JobSheet,
    ) -> Result<Reading, Diagnostic> {
        let track = Track::read(&mut steps, sheet.planes(), sheet.thickness)?;
        Ok(Reading { track, header: steps.header().clone(), oddities: steps.warnings().to_vec() })
    }

    pub(crate) fn of_text(
        text: &str,
        sheet: &JobSheet,
        machine: &Machine,
    ) -> Result<Reading, Diagnostic> {
        Reading::new(
            Interpreter::new(&sheet.file, text.as_bytes(), machine, Overrides::default())?,
            sheet,
        )
    }
}
