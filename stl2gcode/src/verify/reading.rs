//! A sheet's G-code, as its controller would take it.

use std::io::Read;

use gcode_spec::{
    Action, Diagnostic, Header, Interpreter, Machine, Overrides, Planes, Step, Wire, Writer,
};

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
        machine: &Machine,
    ) -> Result<Reading, Diagnostic> {
        let (mut to_skip, origin) = new_origin(machine).unwrap_or_default();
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
            machine,
        )
    }
}

/// Where a profile's start lines go somewhere and call that the origin: how many moves they make,
/// and the place. The sheet is measured from there.
fn new_origin(machine: &Machine) -> Option<(usize, Wire)> {
    // The start lines are all that comes before a first cut to a place far beyond any machine.
    const FAR: f64 = 50_000.0;
    let mut writer = Writer::new(machine, "", Planes { xy_z: 0.0, uv_z: 1.0 }, 1.0, 0.0);
    machine.cords.is_none().then(|| writer.cut(Wire { xy: [FAR; 2], uv: [FAR; 2] }, 1e3))?;
    let text = writer.finish();
    let steps = Interpreter::new("", text.as_bytes(), machine, Overrides::default()).ok()?;
    let places = steps.map_while(Result::ok).filter_map(|step| match step.action {
        Action::Move { to, .. } => Some(to),
        _ => None,
    });
    let places: Vec<Wire> = places.collect();
    let count = places.iter().position(|to| to.xy[0] > FAR / 2.0)?;
    let Wire { xy, uv } = places[count];
    let origin = Wire { xy: xy.map(|at| at - FAR), uv: uv.map(|at| at - FAR) };
    (*places[..count].last()? != Wire::default()).then_some((count, origin))
}
