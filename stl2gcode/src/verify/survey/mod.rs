//! Every place where the simulated foam is not the intent, in three dimensions.
//!
//! ```text
//! Slices -> Slabs of both solids -samples-> depths -connect-> Patches -judge-> Places
//! ```
//!
//! Both solids are piles of slabs no thicker than the pitch, and the intent's are parted at its
//! ledges too. Each surface is sampled at that pitch. A depth is right to about half a slab.

mod faces;
mod holes;
mod islands;
mod nature;
mod patches;
mod place;
mod samples;
mod slabs;

use rayon::prelude::*;

use patches::Judge;
pub(crate) use place::Place;
pub(crate) use samples::Tally;
use samples::{Sample, Sampler};
use slabs::{Slab, Slabs};

use super::layers::{Glued, Slice};
use super::sheet::CutPart;
use super::target::Finished;
use crate::geometry::{Outline, Region, simplified};
use crate::job::{Cause, Cutter, Job, Side, from_rows, sample_pitch};
use crate::model::Solid;
use crate::ruled::{Part, Ruling};

/// Outlines are thinned to within so many millimetres, since a fine mesh would fill the memory.
const THINNED: f64 = 0.01;

/// A ledge this near, in millimetres, to a face of its slab needs no slab of its own.
const ON_FACE: f64 = 0.05;

/// A slit is at most this many times as wide as a leaning wire melts, and so many millimetres more.
const SLIT: [f64; 2] = [1.2, 0.2];

pub(crate) struct Survey {
    /// From the deepest down.
    pub(crate) places: Vec<Place>,
    /// For each of the parts given. Their worst is of all that is not left to the hand.
    pub(crate) parts: Vec<Tally>,
    pub(crate) islands: usize,
    model: Vec<Slabs>,
}

/// One layer of both solids.
pub(super) struct Piled {
    stack: usize,
    model: Vec<Slab>,
    foam: Vec<Slab>,
}

fn outline<'a>(regions: impl IntoIterator<Item = &'a Region>) -> Outline {
    Outline::new(regions.into_iter().flat_map(Region::rings).map(|ring| simplified(ring, THINNED)))
}

impl Piled {
    pub(super) fn new(
        (layer, glued): (usize, &Glued),
        slices: &[Slice],
        found: &[CutPart],
        share: &Finished,
        pitch: f64,
    ) -> Piled {
        let (mut model, mut foam) = (Vec::new(), Vec::new());
        // The simulation of a large model has far more levels than the pitch calls for.
        let thickness = (glued.span[1] - glued.span[0]) / slices.len() as f64;
        let is_held = |(_, own): &(usize, &Slice)| own.held[1] - own.held[0] > ON_FACE / 10.0;
        let held = Vec::from_iter((1..).zip(slices).filter(is_held));
        for run in held.chunks(((pitch / 2.0 / thickness) as usize).max(1)) {
            let (level, Slice { intent, .. }) = run[run.len() / 2];
            let (low, high) = (&run[0].1.held[0], &run[run.len() - 1].1.held[1]);
            let slab = |heights, outline| Slab { heights, layer, outline, owners: Vec::new() };
            let section = |&part: &usize| &found[part].sections[level];
            let owners = glued.parts.iter().flat_map(|part| section(part).rings().map(|_| *part));
            let own = outline(glued.parts.iter().map(section));
            foam.push(Slab { owners: owners.collect(), ..slab([*low, *high], own) });

            let ledges = share.ledges.iter().filter(|&&z| low + ON_FACE < z && z < high - ON_FACE);
            match &Vec::from_iter([low].into_iter().chain(ledges).chain([high]))[..] {
                [_, _] => model.push(slab([*low, *high], outline([intent]))),
                planes => model.extend(planes.windows(2).map(|two| {
                    slab(
                        [*two[0], *two[1]],
                        outline([&share.solid.section(two[0].midpoint(*two[1]))]),
                    )
                })),
            }
        }
        Piled { stack: glued.stack, model, foam }
    }
}

impl Survey {
    /// `piles` are in the order of their stacks, and from the bottom up.
    pub(super) fn new(
        piles: Vec<Piled>,
        found: &[CutPart],
        shares: &[Finished],
        (job, cutter): (&Job, &Cutter),
    ) -> Survey {
        let to_model = Vec::from_iter(job.stacks.iter().map(|stack| {
            let own = from_rows(&stack.model_to_stack);
            own.try_inverse().unwrap_or_default().append_scaling(own.column(0).norm())
        }));
        let mut stacks: Vec<[Vec<Slab>; 2]> = shares.iter().map(|_| Default::default()).collect();
        for pile in piles {
            stacks[pile.stack][0].extend(pile.model);
            stacks[pile.stack][1].extend(pile.foam);
        }
        let both = stacks.into_iter().zip(&to_model);
        let (model, foam): (Vec<Slabs>, Vec<Slabs>) =
            both.map(|(own, &to_model)| own.map(|all| Slabs::new(all, to_model)).into()).unzip();

        let pitch = sample_pitch(job.longest());
        let ((mut astray, mut parts), islands) = rayon::join(
            || sampled([&model, &foam], shares, found.len(), pitch, cutter),
            || islands::islands(found, &to_model, pitch),
        );
        // The rest of the model is for other jobs to cut.
        astray.retain(|sample| !job.some_parts || sample.side == Side::Excess);
        let steepest = |part: usize| {
            let degrees = cutter.steepest(found[part].span[1] - found[part].span[0]);
            let cause = if degrees < cutter.max_tilt { Cause::Growth } else { Cause::Tilt };
            (libm::tan(degrees.to_radians()), cause)
        };
        let judge = Judge { steepest: &steepest, islands: &islands, is_cover: job.cover, pitch };
        let connected = patches::connected(&Vec::from_iter(&astray), pitch).into_iter();
        let mut places = Vec::new();
        for patch in connected.flat_map(|samples| judge.patches(samples)) {
            let place = Place::of(&patch, found, job);
            for sample in patch.samples.iter().filter(|_| place.difference.is_the_wires()) {
                if let Some(part) = sample.part {
                    parts[part].worst = parts[part].worst.max(sample.depth);
                }
            }
            places.extend(place.matters().then_some(place));
        }
        places.sort_by(|a, b| b.difference.depth_mm.total_cmp(&a.difference.depth_mm));
        let count = (0..islands.len()).filter(|&index| islands[index] == index).count();
        Survey { places, parts, islands: count, model }
    }

    /// The depth of the worst place that is not left to the hand.
    pub(crate) fn worst(&self) -> f64 {
        self.parts.iter().map(|part| part.worst).fold(0.0, f64::max)
    }

    /// How far a planned ruling lies outside the intent, at five even levels of its part.
    pub(crate) fn along(&self, part: &Part, ruling: &Ruling) -> [f64; 5] {
        let model = &self.model[part.id.stack];
        [0.001, 0.25, 0.5, 0.75, 0.999].map(|level| {
            let Some(slab) = model.at(part.span.bottom + level * part.span.thickness) else {
                return 0.0;
            };
            let flat = ruling.at((slab.middle() - part.span.bottom) / part.span.thickness);
            let way = model.distance(flat.push(slab.middle()).into(), f64::INFINITY);
            way.map_or(0.0, |(depth, _)| if slab.holds(flat) { -depth } else { depth })
        })
    }
}

/// The samples that are astray, and the tally of each of so many parts.
fn sampled(
    [model, foam]: [&[Slabs]; 2],
    shares: &[Finished],
    count: usize,
    pitch: f64,
    cutter: &Cutter,
) -> (Vec<Sample>, Vec<Tally>) {
    let kerf = cutter.kerf.widest();
    let slit = SLIT[0] * kerf / libm::cos(cutter.max_tilt.to_radians()) + SLIT[1];
    let (mut astray, mut parts) = (Vec::new(), vec![Tally::default(); count]);
    for (stack, share) in shares.iter().enumerate() {
        let sampler = Sampler { model, foam, stack, pierced: &share.solid, pitch, kerf, slit };
        let of_model = (0..model[stack].all.len()).into_par_iter().map(|k| sampler.of_model(k));
        let of_foam = (0..foam[stack].all.len()).into_par_iter().map(|k| sampler.of_foam(k));
        for own in of_model.chain(of_foam).collect::<Vec<_>>() {
            astray.extend(own.astray);
            for (index, Tally { worst, side, slits }) in own.tallies {
                let part = &mut parts[index];
                *part = Tally {
                    worst: part.worst.max(worst),
                    side: part.side + side,
                    slits: part.slits + slits,
                };
            }
        }
    }
    (astray, parts)
}
