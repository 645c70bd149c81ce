//! Whether the machine should be calibrated before it cuts.

use super::profile::Profile;
use super::records;
use crate::calibrate::is_simulated;
use crate::control::gains_warning;
use crate::fault::Fault;

pub(super) struct Need {
    pub(super) why: Fault,
    /// The profile is not known to be harmful, so its owner may cut without.
    pub(super) may_wait: bool,
}

pub(super) fn need_of_calibration(profile: &Profile) -> Option<Need> {
    let ev3 = profile.machine.ev3.as_ref()?;
    let simulated = || {
        let message = "the profile was calibrated on a simulated machine, and not on this one";
        is_simulated(&profile.path).then(|| Fault::new(message, ""))
    };
    if let Some(why) = simulated().or_else(|| gains_warning(ev3)) {
        return Some(Need { why, may_wait: false });
    }
    let has_shaken = || {
        records::last().is_some_and(|(status, setup)| {
            status.totals.gains_lowered != [0; 4] && setup.ev3 == *ev3
        })
    };
    // Only calibration measures the delay.
    let message = match ev3.delay {
        None => "this machine has not been calibrated, so a motor may run the wrong way",
        Some(_) if has_shaken() => "the bow shook in the last cut, which had these same gains",
        Some(_) => return None,
    };
    Some(Need { why: Fault::new(message, ""), may_wait: true })
}
