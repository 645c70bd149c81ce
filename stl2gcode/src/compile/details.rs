//! Refuses what no plan could give.

use crate::job::{Cutter, Refusal, Settings};

/// The thinnest wall, in millimetres: one that is thinner melts between its two cuts.
const LEAST_WALL: f64 = 1.0;

/// A lean that the runner would refuse, beds that a lane is in the way of, and holes and walls that
/// are finer than the wire can cut.
pub(super) fn refuse(settings: &Settings) -> Result<(), Refusal> {
    let Settings { cutter, routing, spars, dowels, wall, .. } = settings;
    let Cutter { machine, max_tilt: asked, .. } = cutter;
    if machine.ev3.is_some() && *asked > machine.max_tilt {
        let (limit, machine) = (machine.max_tilt, machine.name.clone());
        return Err(Refusal::TiltPastRunner { asked: *asked, limit, machine });
    }
    if routing.beds && !machine.lanes(machine.sheet[1]).is_empty() {
        return Err(Refusal::BedsAcrossLane);
    }
    let (kerf, spars) = (cutter.usual_kerf(), spars.iter().map(|spar| ("a --spar", spar.diameter)));
    let mut holes = spars.chain(dowels.map(|diameter| ("--dowels", diameter)));
    if let Some((flag, diameter)) = holes.find(|&(_, diameter)| diameter <= kerf) {
        return Err(Refusal::HoleTooNarrow { flag, diameter, kerf });
    }
    match *wall {
        Some(wall) if wall < LEAST_WALL => Err(Refusal::WallTooThin { wall, least: LEAST_WALL }),
        _ => Ok(()),
    }
}
