//! Points evenly over both surfaces, each with its distance from the other.

use nalgebra::Point3;

use super::faces::{OnFace, on_faces};
use super::holes;
use super::nature::{self, Nature};
use super::slabs::{Slab, Slabs, distance_to_any};
use crate::geometry::{Point, Ring, Station, signed_area, stations, winding};
use crate::job::{Cause, Side};
use crate::model::Pierced;

/// A sample that is fewer millimetres out belongs to no patch. A gap that parts two parts is twice
/// as wide, and a patch begins well before it is plain to see.
pub(super) const FAINT: f64 = 1.5;

/// A wall of a slit is more millimetres than this inside the intent, but for its very ends.
const HAIR: f64 = 0.1;

/// A face is sampled so many millimetres inside its own slab.
const UNDER: f64 = 1e-3;

pub(super) struct Sample {
    /// In the model's frame.
    pub(super) at: Point3<f64>,
    pub(super) depth: f64,
    pub(super) area: f64,
    pub(super) side: Side,
    /// The index of the part that it is on or nearest to.
    pub(super) part: Option<usize>,
    /// `None` on the foam's surface.
    pub(super) nature: Option<Nature>,
    /// It is on foam that is left over, and is so slender that it breaks off.
    pub(super) is_whisker: bool,
    /// It is on the outline of a piece that has no foam at this height.
    pub(super) is_bare: bool,
    /// It is on a hole that is lost.
    pub(super) lost: Option<Cause>,
}

/// What a stretch of surface adds to a part's figures.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    /// Of the samples that are in no patch.
    pub(crate) worst: f64,
    /// The area of its sides, without slits and seams.
    pub(crate) side: f64,
    /// The volume of its slits.
    pub(crate) slits: f64,
}

#[derive(Default)]
pub(super) struct Sampled {
    pub(super) astray: Vec<Sample>,
    /// By the index of the part.
    pub(super) tallies: Vec<(usize, Tally)>,
}

/// Both solids, and one of their stacks.
#[derive(Clone, Copy)]
pub(super) struct Sampler<'a> {
    pub(super) model: &'a [Slabs],
    pub(super) foam: &'a [Slabs],
    pub(super) stack: usize,
    pub(super) pierced: &'a Pierced<'a>,
    pub(super) pitch: f64,
    pub(super) kerf: f64,
    /// The widest that a slit is.
    pub(super) slit: f64,
}

impl Sample {
    pub(super) fn is_fine(&self) -> bool {
        self.is_whisker || self.nature.is_some_and(|nature| nature.is_fine)
    }
}

impl Sampled {
    fn tally(&mut self, part: usize) -> &mut Tally {
        if self.tallies.last().is_none_or(|last| last.0 != part) {
            self.tallies.push((part, Tally::default()));
        }
        &mut self.tallies.last_mut().expect("one has been pushed").1
    }

    fn add(&mut self, sample: Sample) {
        if sample.depth > FAINT || sample.is_bare || sample.lost.is_some() {
            self.astray.push(sample);
        } else if let Some(part) = sample.part.filter(|_| !sample.is_fine()) {
            let worst = &mut self.tally(part).worst;
            *worst = worst.max(sample.depth);
        }
    }
}

impl Sampler<'_> {
    /// Of one slab of the intent.
    pub(super) fn of_model(&self, index: usize) -> Sampled {
        let (own, mut sampled) = (&self.model[self.stack], Sampled::default());
        let (slab, solids) = (&own.all[index], [own, &self.foam[self.stack]]);
        let foam = solids[1].at(slab.middle());
        let mut bare = Vec::new();
        for ring in slab.outline.rings() {
            let lost = holes::lost(solids, (index, &ring), self.pierced, self.kerf);
            let is_bare = is_bare(&ring, foam);
            for station in stations(&ring, self.pitch) {
                let Some(mut sample) = self.sample(&station, slab, self.foam) else { continue };
                if sample.depth > HAIR || lost.is_some() {
                    if foam.is_some_and(|foam| foam.holds(station.at)) {
                        sample.side = Side::Excess;
                        sample.nature = Some(nature::of_air(own, index, &station, self.kerf));
                    } else if foam.is_some_and(|foam| self.is_mouth(&station, sample.depth, foam)) {
                        continue;
                    } else {
                        sample.nature =
                            Some(nature::of_solid(self.model, self.stack, index, &station));
                    }
                }
                let nature = sample.nature.or(Some(Nature::default()));
                sampled.add(Sample { nature, is_bare, lost, ..sample });
            }
            bare.extend(is_bare.then_some(ring));
        }
        for (face, sample) in self.on_faces(own, index, self.foam) {
            let (side, nature) = match foam.is_some_and(|foam| foam.holds(face.at)) {
                true => (Side::Excess, nature::over_face(own, index, &face, self.kerf)),
                false => {
                    (Side::Missing, nature::under_face(self.model, self.stack, index, face.at))
                }
            };
            let is_bare = bare.iter().any(|ring| winding(ring, face.at) != 0);
            sampled.add(Sample { side, nature: Some(nature), is_bare, ..sample });
        }
        sampled
    }

    /// Of one slab of the foam.
    pub(super) fn of_foam(&self, index: usize) -> Sampled {
        let (slab, mut sampled) = (&self.foam[self.stack].all[index], Sampled::default());
        let model = self.model[self.stack].at(slab.middle());
        for (ring, &part) in slab.outline.rings().zip(&slab.owners) {
            for station in stations(&ring, self.pitch) {
                let Some(sample) = self.sample(&station, slab, self.model) else { continue };
                let is_inside = sample.depth > HAIR && model.is_some_and(|it| it.holds(station.at));
                match is_inside.then(|| self.slit_before(&station, slab)).flatten() {
                    Some(width) => sampled.tally(part).slits += sample.area * width / 2.0,
                    None => {
                        sampled.tally(part).side += sample.area;
                        let side = if is_inside { Side::Missing } else { Side::Excess };
                        let is_whisker = !is_inside
                            && sample.depth > FAINT
                            && nature::of_solid(self.foam, self.stack, index, &station).is_fine;
                        sampled.add(Sample { side, part: Some(part), is_whisker, ..sample });
                    }
                }
            }
        }
        // A face inside the intent is where foam is missing, which the intent's own surface shows.
        let faces = self.on_faces(&self.foam[self.stack], index, self.model);
        for (face, sample) in faces.filter(|(face, _)| !model.is_some_and(|it| it.holds(face.at))) {
            let is_whisker = nature::under_face(self.foam, self.stack, index, face.at).is_fine;
            sampled.add(Sample {
                side: Side::Excess,
                part: slab.owner(face.at),
                is_whisker,
                ..sample
            });
        }
        sampled
    }

    /// The points of a slab's faces that are astray. Nearer ones tell no more than its edges do.
    fn on_faces(
        &self,
        own: &Slabs,
        index: usize,
        other: &[Slabs],
    ) -> impl Iterator<Item = (OnFace, Sample)> {
        let sampled = on_faces(own, index, self.pitch).into_iter().filter_map(move |face| {
            let [low, high] = own.all[index].heights;
            let z = if face.is_up { high - UNDER } else { low + UNDER };
            self.at(face.at.push(z).into(), self.pitch * self.pitch, other).map(|it| (face, it))
        });
        sampled.filter(|(_, sample)| sample.depth > FAINT)
    }

    /// As if it were missing. `None` if there is no `other` at all.
    fn sample(&self, station: &Station, slab: &Slab, other: &[Slabs]) -> Option<Sample> {
        self.at(station.at.push(slab.middle()).into(), station.length * slab.thickness(), other)
    }

    fn at(&self, point: Point3<f64>, area: f64, other: &[Slabs]) -> Option<Sample> {
        let (depth, part) = distance_to_any(other, self.stack, point)?;
        let at = other[self.stack].to_model.transform_point(&point);
        Some(Sample {
            at,
            depth,
            area,
            side: Side::Missing,
            part,
            nature: None,
            is_whisker: false,
            is_bare: false,
            lost: None,
        })
    }

    fn slit_before(&self, station: &Station, foam: &Slab) -> Option<f64> {
        let (before, along) = (
            station.at + station.outward * HAIR,
            Point::new(-station.outward.y, station.outward.x),
        );
        if foam.holds(before) {
            return Some(0.0);
        }
        // Where a slit ends on a seam, the station looks along it.
        let is_end = || {
            let within = station.at + station.outward * self.kerf;
            !foam.holds(within) && foam.room(within, along) + foam.room(within, -along) < self.slit
        };
        Some(foam.room(station.at, station.outward))
            .filter(|&gap| gap < self.slit)
            .or_else(|| is_end().then_some(0.0))
    }
    /// Whether a station of the intent lies across the mouth of a slit, with foam on both sides.
    fn is_mouth(&self, station: &Station, depth: f64, foam: &Slab) -> bool {
        let (along, behind) = (
            Point::new(-station.outward.y, station.outward.x),
            station.at - station.outward * HAIR,
        );
        // A slit may meet the surface at a slant.
        depth < self.slit && foam.room(behind, along) + foam.room(behind, -along) < 2.0 * self.slit
    }
}

/// Whether a ring is an outer one, and no foam lies within it or reaches it.
fn is_bare(ring: &Ring, foam: Option<&Slab>) -> bool {
    let is_met = |foam: &Slab| {
        // The second search is through the whole slab, and is seldom needed.
        ring.iter().any(|&corner| foam.holds(corner) || foam.outline.distance(corner, 1.0) < 1.0)
            || foam.outline.corners().step_by(16).any(|corner| winding(ring, corner) != 0)
    };
    signed_area(ring) > 0.0 && !foam.is_some_and(is_met)
}
