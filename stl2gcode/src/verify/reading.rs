//! A sheet's G-code, as its controller would take it.

use std::io::Read;

use gcode_spec::{Action, Diagnostic, Header, Interpreter, Machine, Overrides, Step, Wire};

use super::simulate::Track;
use crate::job::{JobSheet, Start};

pub(crate) struct Reading {
    pub(crate) track: Track,
    pub(super) header: Header,
    /// What is odd, and does no harm that the simulation would not find.
    pub(super) oddities: Vec<Diagnostic>,
}

impl Reading {
    pub(crate) fn new(
        mut steps: Interpreter<impl Read>,
        sheet: &JobSheet,
        machine: &Machine,
    ) -> Result<Reading, Diagnostic> {
        // Start lines may go somewhere and call that the origin. The sheet is measured from there,
        // but for cords, whose lengths count from one place only.
        let start = Start::of(machine)
            .filter(|start| start.end != Wire::default() && machine.cords.is_none());
        let (mut to_skip, origin) = start.map(|start| (start.moves, start.end)).unwrap_or_default();
        let mut from_origin = |mut step: Step| {
            if let Action::Move { to, .. } = &mut step.action {
                if to_skip > 0 {
                    to_skip -= 1;
                    return None;
                }
                to.xy = [0, 1].map(|axis| to.xy[axis] - origin.xy[axis]);
                to.uv = [0, 1].map(|axis| to.uv[axis] - origin.uv[axis]);
            }
            Some(step)
        };
        let own = steps.by_ref().filter_map(|step| step.map(&mut from_origin).transpose());
        let track = Track::read(own, sheet.planes(), sheet.thickness)?;
        let track = Track { left_hot: steps.left_hot().cloned(), ..track };
        let oddities = [steps.warnings(), steps.objections()].concat();
        Ok(Reading { track, header: steps.header().clone(), oddities })
    }

    pub(crate) fn of_text(
        text: &str,
        sheet: &JobSheet,
        machine: &Machine,
    ) -> Result<Reading, Diagnostic> {
        Reading::new(
            Interpreter::new(&sheet.file, text.as_bytes(), machine, Overrides::default())?,
            sheet,
            machine,
        )
    }
}
