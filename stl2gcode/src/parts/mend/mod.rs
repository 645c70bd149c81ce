//! The one loop that makes parts fit to cut.
//!
//! A part that has a [`Trouble`] gets the mildest [`Treatment`] for it that it has not had yet,
//! and is looked at again. No treatment is given twice, and a part that has had them all is left
//! out, so the loop ends. Some troubles show here, from the loops alone. The others show when a
//! sheet is simulated, and come back through [`mend`].

mod treat;
mod trouble;

use rayon::prelude::*;

use super::offset::Offsetter;
use super::room::Room;
use super::steady::steadied;
use crate::job::{Cutter, Fit, FitSettings, Workspace};
use crate::ruled::{Body, Outcome, Part, PartId, Treatment, first_overlap, held, longest_lean};
use treat::Surface;
pub(crate) use trouble::Trouble;

/// Mends the parts of one layer.
#[derive(Clone, Copy)]
pub(super) struct Mender<'a> {
    pub(super) cutter: &'a Cutter,
    pub(super) thickness: f64,
    /// The longest lean.
    pub(super) reach: f64,
    /// Never cut into the model.
    pub(super) cover: bool,
    /// The parts keep their surfaces, or are left out.
    pub(super) is_exact: bool,
    /// Where each part must find a place. None if that is not for a treatment to settle.
    pub(super) room: Option<Room>,
}

/// Treats the finished parts of one layer for these troubles, and for all that follows from that.
/// Each comes back, in order; one that cannot be saved has [`Outcome::LeftOut`].
pub(crate) fn mend(
    layer: &[Part],
    troubles: &[(PartId, Trouble)],
    workspace: Workspace,
    settings: FitSettings,
) -> Vec<Part> {
    let leans = layer.iter().map(|part| longest_lean(&part.wire).max(longest_lean(part.loops())));
    let mender = Mender {
        cutter: &settings.shop.cutter,
        thickness: workspace.thickness,
        reach: leans.fold(0.0, f64::max).min(workspace.reach),
        cover: settings.aim.fit == Fit::Cover,
        is_exact: layer.iter().any(|part| part.is_exact),
        room: Room::new(workspace, settings),
    };
    mender.resettled(layer, troubles, &workspace)
}

impl<'a> Mender<'a> {
    pub(super) fn offsetter(&self, reach: f64) -> Offsetter<'a> {
        let offsetter = Offsetter::new(self.cutter, self.thickness, reach);
        if self.is_exact { offsetter.exact() } else { offsetter }
    }

    /// The parts, each with a wire that can follow it, and none in another's place.
    pub(super) fn settled(&self, parts: Vec<Part>, known: &[(PartId, Trouble)]) -> Vec<Part> {
        let body_of = |id: PartId| parts.iter().find(|part| part.id == id).map(|part| &part.body);
        let settle = |part: &Part| match known.iter().find(|(id, _)| *id == part.id) {
            Some(&(_, trouble @ Trouble::Overlaps(id))) => {
                self.alone(part, Some(trouble), body_of(id))
            }
            Some(&(_, trouble)) => self.alone(part, Some(trouble), None),
            None if part.wire.is_empty() => self.alone(part, None, None),
            None => part.clone(),
        };
        let mut parts: Vec<Part> = parts.par_iter().map(settle).collect();
        while let Some([own, other]) = next_to_give_way(&parts) {
            let trouble = Trouble::Overlaps(parts[other].id);
            parts[own] = self.alone(&parts[own], Some(trouble), Some(&parts[other].body));
        }
        parts
    }

    /// The same for finished parts, which are finished again.
    pub(super) fn resettled(
        &self,
        before: &[Part],
        troubles: &[(PartId, Trouble)],
        workspace: &Workspace,
    ) -> Vec<Part> {
        let mut parts = self.settled(before.to_vec(), troubles);
        for (part, _) in
            parts.iter_mut().zip(before).filter(|(part, before)| part.wire != before.wire)
        {
            part.wire = steadied(&part.wire, self.cutter, workspace, self.reach, self.cover);
        }
        parts
    }

    /// One part, treated until it has no trouble of its own.
    fn alone(&self, part: &Part, mut trouble: Option<Trouble>, other: Option<&Body>) -> Part {
        let (mut part, mut surface) = (part.clone(), Surface::of(part));
        let mut idle = Vec::new();
        loop {
            if let Some(trouble) = trouble {
                let is_new = |step: &Treatment| {
                    !part.treatments.contains(step)
                        && !idle.contains(step)
                        && (!self.is_exact || step.keeps_surface())
                };
                let step =
                    trouble.treatments().into_iter().find(is_new).unwrap_or(Treatment::LeftOut);
                if matches!(step, Treatment::Rerouted(_) | Treatment::Moved | Treatment::LeftOut) {
                    // The surface stays as it is.
                    part.treatments.push(step);
                    return part;
                }
                let Some(treated) = self.treated(&surface, step, trouble, other) else {
                    idle.push(step);
                    continue;
                };
                surface = treated;
                part.treatments.push(step);
            }
            match self.cuttable(&part, &surface) {
                Ok(part) => return part,
                Err(next) => trouble = Some(next),
            }
        }
    }

    /// The part with this surface and the wire for it, or what stands in the way.
    fn cuttable(&self, part: &Part, surface: &Surface) -> Result<Part, Trouble> {
        let (fitted, added) = (&surface.fitted, &surface.added_loops());
        // The offset can lean the wire a little more than the surface, and towers magnify that.
        let is_stood = part.treatments.iter().any(|step| matches!(step, Treatment::StoodUp(_)));
        let lean = || longest_lean(&fitted.loops).max(longest_lean(added));
        let offsetter = self.offsetter(if is_stood { lean().min(self.reach) } else { self.reach });
        let (mut body, mut wire) =
            offsetter.followed(fitted, self.cover).ok_or(Trouble::Creased)?;
        if !added.is_empty() {
            body = Some(Body::new([&body.loops[..], added].concat()))
                .filter(Body::has_core)
                .ok_or(Trouble::Cramped)?;
            wire = offsetter.wire(&body);
        }
        // A part that is too large even when it stands upright is for the layout to refuse.
        if self
            .room
            .is_some_and(|room| !room.holds_wire(&wire) && room.holds_wire(&held(&wire, 0.0)))
        {
            return Err(Trouble::Cramped);
        }
        let fittings = surface.added.iter().map(|&(fitting, _)| fitting).collect();
        Ok(Part { body, wire, fittings, ..part.clone() })
    }
}

/// Of the first two parts that overlap, the index of the one to treat and that of the other. The
/// smaller gives way first, then the larger does once, and then the smaller again.
fn next_to_give_way(parts: &[Part]) -> Option<[usize; 2]> {
    let kept: Vec<usize> =
        (0..parts.len()).filter(|&i| parts[i].outcome() != Outcome::LeftOut).collect();
    let bodies: Vec<Body> =
        kept.iter().filter(|_| kept.len() > 1).map(|&i| parts[i].body.clone()).collect();
    let (larger, smaller) = first_overlap(&bodies)?;
    let [larger, smaller] = [kept[larger], kept[smaller]];
    let has_given =
        |i: usize| parts[i].treatments.iter().any(|step| matches!(step, Treatment::GaveWay(_)));
    let is_turn = has_given(smaller) && parts[larger].treatments.is_empty();
    Some(if is_turn { [larger, smaller] } else { [smaller, larger] })
}
