//! Finds the fittings that the simulated foam does not have, or that would not work in it.

use nalgebra::Point3;

use super::kit::{Kit, hinge_ends};
use crate::fittings::Fitted;
use crate::job::{Unfit, Warning};
use crate::verify::{CutPart, Finding, bend, blocked, swung};

/// The end of a hinge may go to a joint that is so many millimetres away, or this share of its length.
const MOST_MOVED: [f64; 2] = [30.0, 0.2];

impl Kit<'_> {
    fn in_aircraft(&self, stack: usize, point: Point3<f64>) -> Point3<f64> {
        self.to_stacks[stack].try_inverse().unwrap_or_default().transform_point(&point)
    }

    pub(super) fn faults(&self, foam: &[CutPart], kerf: f64) -> Vec<Warning> {
        let Fitted { cavities, hatches, hinges, servos, .. } = &self.outfit.fitted;
        let mut all = Vec::new();
        for own in cavities.iter().filter(|own| own.is_cut_out) {
            let sliced = self.sliced(&own.lump);
            let place = |part: &CutPart| {
                Some(self.in_aircraft(
                    part.id.stack,
                    blocked(part, |z| sliced[part.id.stack].section(z))?,
                ))
            };
            all.extend(foam.iter().find_map(place).map(|at| own.lump.warning(Unfit::NotMade, at)));
        }
        let shut = hatches.iter().filter(|own| self.lid(&own.lump, own.seat).is_empty());
        all.extend(shut.map(|own| own.lump.warning(Unfit::NotMade, own.seat)));
        let lost = servos.iter().filter(|own| self.around(&own.lump.pieces[0]).is_empty());
        all.extend(lost.map(|own| own.lump.warning(Unfit::NotMade, own.at)));
        let stiff = hinges
            .iter()
            .enumerate()
            .filter_map(|(index, own)| Some((own, self.swing(index, foam, kerf).err()?)));
        let mut stiff = Vec::from_iter(stiff);
        stiff.dedup_by(|a, b| a.0.lump.label == b.0.lump.label);
        all.extend(stiff.into_iter().map(|(own, (unfit, at))| own.lump.warning(unfit, at)));
        all
    }

    fn swing(&self, index: usize, foam: &[CutPart], kerf: f64) -> Result<(), Finding> {
        let (line, mut pivots) = (&self.outfit.fitted.hinges[index].line, Vec::new());
        for (stack, hinged) in self.stretches(index) {
            let own = Vec::from_iter(foam.iter().filter(|part| part.id.stack == stack));
            let found = swung(&own, hinged, kerf)
                .map_err(|(unfit, at)| (unfit, self.in_aircraft(stack, at)))?;
            pivots.extend(found.into_iter().map(|pivot| self.in_aircraft(stack, pivot)));
        }
        if pivots.is_empty() {
            return Err((Unfit::NotMade, line.ends[0].lerp(&line.ends[1], 0.5)));
        }
        let most = MOST_MOVED[0].max(MOST_MOVED[1] * (line.ends[1] - line.ends[0]).norm());
        let moved = hinge_ends(line, &self.stretches(index))
            .into_iter()
            .zip(line.ends)
            .map(|(cut, asked)| ((cut - asked).norm(), asked));
        let far = moved.filter(|own| own.0 > most).map(|(mm, at)| (Unfit::NoJoint(mm), at));
        far.chain(bend(&pivots, line)).next().map_or(Ok(()), Err)
    }
}
