//! Whether a cut that stopped may go on.
//!
//! The cold wire is driven along a slot that it cannot feel. So only the machine's very last cut
//! counts, and only its owner can say that the sheet of that cut is still there.

use std::path::Path;

use gcode_spec::ev3::Ev3;

use super::files;
use super::panel::Panel;
use crate::fault::Fault;
use crate::program::Program;
use crate::record::{Setup, Status};

const QUESTION: &str = "Is the sheet of that cut still under the wheels, and has it never been \
                        lifted, turned or pushed by hand?";

const HOW: &str = "Leave the sheet in place. Take the cold wire out of the slot, and set the same \
                   origin as before. It then follows the slot, still cold, to where it stopped.";

/// The programmed seconds of `program` that are cut, if the `last` cut stopped part of the way
/// through this very file.
pub(super) fn reached(last: &(Status, Setup), program: &Program, ev3: &Ev3) -> Option<f64> {
    let (status, setup) = last;
    let is_this_cut = status.fingerprint == program.fingerprint
        && !setup.is_simulated
        && is_same_file(&setup.file, &program.file)
        && moves_alike(&setup.ev3, ev3);
    let reached = status.sure_reach().filter(|&seconds| Program::can_resume(seconds));
    reached.filter(|_| is_this_cut && !status.finished)
}

/// A copy in another job is for another sheet. The program starts in the home folder.
fn is_same_file(recorded: &str, chosen: &str) -> bool {
    let recorded = files::home().join(recorded);
    recorded == Path::new(chosen) || same_file::is_same_file(recorded, chosen).unwrap_or(false)
}

/// Whether the same moves take the wire to the same places.
fn moves_alike(a: &Ev3, b: &Ev3) -> bool {
    let geometry = |ev3: &Ev3| ev3.motors.each_ref().map(|m| (m.port, m.reversed, m.gearing));
    geometry(a) == geometry(b) && a.joint_height == b.joint_height
}

/// Refuses unless the user says that the sheet has not moved, and then says what to do.
pub(super) fn confirm(panel: &mut Panel, title: &str) -> Result<(), Fault> {
    if panel.choose(title, QUESTION, &["No, or I am not sure", "Yes, it has not moved"])? == 0 {
        let message = "the wire cannot find the slot in a sheet that has moved";
        return Err(Fault::new(message, "start a new sheet"));
    }
    panel.tell(title, HOW)
}
