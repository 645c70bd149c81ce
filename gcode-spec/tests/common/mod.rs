//! Reading a whole program in one call.

use gcode_spec::{Action, Diagnostic, Header, Interpreter, Machine, Overrides, Step};

#[derive(Debug, PartialEq)]
pub(crate) struct Read {
    pub(crate) header: Header,
    pub(crate) steps: Vec<Step>,
    /// The objections too.
    pub(crate) warnings: Vec<Diagnostic>,
}

pub(crate) fn read_with(
    bytes: impl AsRef<[u8]>,
    machine: &Machine,
    overrides: Overrides,
) -> Result<Read, Diagnostic> {
    let mut program = Interpreter::new("cut.ngc", bytes.as_ref(), machine, overrides)?;
    let steps = program.by_ref().collect::<Result<_, _>>()?;
    Ok(Read {
        header: program.header().clone(),
        steps,
        warnings: [program.objections(), program.warnings()].concat(),
    })
}

pub(crate) fn read(bytes: impl AsRef<[u8]>) -> Result<Read, Diagnostic> {
    read_with(bytes, &Machine::default(), Overrides::default())
}

impl Read {
    /// The end and the seconds of each move.
    pub(crate) fn moves(&self) -> Vec<([f64; 4], f64)> {
        let timed = |step: &Step| match step.action {
            Action::Move { to, seconds, .. } => Some((to.coordinates(), seconds)),
            _ => None,
        };
        self.steps.iter().filter_map(timed).collect()
    }
}
