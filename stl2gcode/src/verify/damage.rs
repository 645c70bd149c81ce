//! Remains that a move takes from a part.
//!
//! The measure is the part's planned surface, not the model, so that what the fit misses at a tip
//! is not blamed on the G-code while a small nick anywhere is. Three losses are as intended: a
//! skin as thin as the tolerance, slits, and the walls of a planned gap that is narrower than the
//! kerf, where the planned wire passes through it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::defect::{Defect, Flaw};
use super::nominal::Nominal;
use super::simulate::{Level, Move, Sweep, Track};
use super::slits::all_but_slits;
use super::tracing::traces;
use crate::geometry::{Outline, Point, Region, edges, from_segment};
use crate::ruled::PartId;

/// A smaller area, in mm², is rounding.
const SPECK: f64 = 0.005;

/// A link starts on its loop, and may widen what the loop melts there by this many millimetres.
const BESIDE_LOOP: f64 = 0.15;

/// The planned wire may go this many millimetres further into its part than another move may: it
/// rounds inside corners, and its offset is exact at only two heights.
const OWN_SLACK: f64 = 0.3;

/// A part that loses this share of its planned volume in loose pieces has fallen apart. Less is
/// the flakes that a wall sheds where it thins to nothing.
const APART: f64 = 0.05;

/// A cut whose corners and middles stray by under this share of the tolerance keeps it throughout.
const SURELY_WITHIN: f64 = 0.6;

/// Whether `section` holds all within `planned` but for a skin this thick. Nearly every level does,
/// which a few points show far sooner than clipping the two.
fn is_held(planned: &Outline, section: &Region, skin: f64) -> bool {
    let cut = Outline::of(section);
    let mut sides =
        section.rings().flat_map(|ring| edges(ring)).flat_map(|(a, b)| [a, (a + b) / 2.0]);
    sides.all(|at| planned.nearest(at, skin).is_some() || planned.winding(at) <= 0)
        && planned.corners().all(|at| cut.nearest(at, skin).is_some() || cut.winding(at) > 0)
}

/// What one move takes from the part.
#[derive(Clone, Copy, Debug, Default)]
struct Bite {
    depth: f64,
    deepest_at: [f64; 3],
    /// The wire is still in the part when the move ends.
    goes_on: bool,
}

impl Bite {
    /// Takes in the point of `taken` that is furthest from the part's surface.
    fn deepen(&mut self, taken: &Region, surface: &Outline, level: &Level, track: &Track) {
        let sides = taken.rings().flat_map(|ring| edges(ring));
        for at in sides.flat_map(|(a, b)| [a, (a + b) / 2.0]) {
            let depth = surface.distance(at, 1e6);
            if depth > self.depth + 1e-3 {
                (self.depth, self.deepest_at) =
                    (depth, [at.x, at.y, level.share * track.thickness]);
            }
        }
    }
}

/// What a part has lost, summed over the levels.
#[derive(Default)]
pub(super) struct Losses {
    /// By the index of each move that is not on the part's planned wire.
    bites: BTreeMap<usize, Bite>,
    /// Whether each move that was looked at is on the planned wire.
    on_plan: FxHashMap<usize, bool>,
    /// Areas: melted by the planned wire, and still there but in other bodies.
    gouged: f64,
    severed: f64,
    /// Of the planned wire, where the plan has room for it.
    deepest_gouge: Bite,
    levels: usize,
}

impl Losses {
    /// `sections` is the foam that holds the part, at each level.
    pub(super) fn new(
        plan: &Nominal,
        sections: &[Region],
        levels: &[Level],
        track: &Track,
    ) -> Losses {
        let mut losses = Losses { levels: levels.len(), ..Losses::default() };
        for ((level, planned), section) in levels.iter().zip(&plan.sections).zip(sections) {
            let surface = Outline::of(planned);
            if is_held(&surface, section, SURELY_WITHIN * plan.tolerance) {
                continue;
            }
            for lost in planned.offset(-plan.tolerance).minus(section).split() {
                losses.severed += level.foam_within(&lost);
                losses.blame(lost, level, plan, &surface, track);
            }
        }
        losses
    }

    /// Notes each move that melts some of `lost`.
    fn blame(
        &mut self,
        lost: Region,
        level: &Level,
        plan: &Nominal,
        planned: &Outline,
        track: &Track,
    ) {
        let extent = lost.bounds();
        // The cuts after the track's own are the knife's.
        let near = level.cuts_near(extent).filter(|&index| index < track.moves.len());
        let (own, others): (Vec<usize>, Vec<usize>) = near.partition(|&index| {
            *self.on_plan.entry(index).or_insert_with(|| traces(&track.moves[index], &plan.wire))
        });
        let melted =
            |margin| Sweep::melted(own.iter().map(|&index| level.cuts[index].widened(margin)));
        if !own.is_empty() {
            let gouge = lost.intersection(&melted(0.0));
            self.gouged += gouge.area();
            let reach = own.iter().map(|&index| level.cuts[index].reach()).fold(0.0, f64::max);
            let needless = gouge.minus(&plan.room_for_wire(level.share, 2.0 * reach, extent));
            self.deepest_gouge.deepen(&needless, planned, level, track);
        }
        if others.is_empty() {
            return;
        }
        let lost = lost.minus(&melted(BESIDE_LOOP));
        for index in others {
            let cut = level.cuts[index];
            let taken = lost.intersection(&Sweep::melted([cut]));
            // A hairline slot has little area, however deep it goes.
            let speck = SPECK.min(cut.radius / 10.0);
            if taken.area() < speck {
                continue;
            }
            let bite = self.bites.entry(index).or_default();
            bite.goes_on |= !lost.intersection(&Sweep::melted([cut.at_end()])).is_empty();
            bite.deepen(&taken, planned, level, track);
        }
    }

    /// The volume that the planned wire takes from the planned part, beyond the tolerance.
    pub(super) fn gouged(&self, thickness: f64) -> f64 {
        self.gouged * thickness / self.levels as f64
    }

    /// The first move that takes foam from the part; or else what is wrong with it as a whole.
    pub(super) fn damage(&self, id: PartId, plan: &Nominal, track: &Track) -> Option<Defect> {
        let placed = |flaw: Flaw, bite: Bite| {
            let [x, y, z] = bite.deepest_at;
            Defect::of_part(flaw, id).at(Point::new(x, y), z)
        };
        let bites: Vec<_> = self.bites.iter().map(|(&index, bite)| (index, bite.goes_on)).collect();
        let harmful = all_but_slits(&bites, track, plan.joined_loops());
        let bites = harmful.iter().map(|index| self.bites[index]);
        if let Some(deepest) = bites.max_by(|a, b| a.depth.total_cmp(&b.depth)) {
            let flaw = Flaw::Bitten { moves: harmful.len(), depth: deepest.depth };
            return Some(placed(flaw, deepest).at_line(track.moves[harmful[0]].line));
        }
        if self.deepest_gouge.depth > plan.tolerance + OWN_SLACK {
            let [x, y, z] = self.deepest_gouge.deepest_at;
            let away = |step: &Move| {
                let [a, b] = [step.from, step.to].map(|end| end.at(z / track.thickness));
                from_segment(Point::new(x, y), a, b).norm()
            };
            let nearest = track.moves.iter().min_by(|a, b| away(a).total_cmp(&away(b)))?;
            let flaw = Flaw::Gouged { depth: self.deepest_gouge.depth };
            return Some(placed(flaw, self.deepest_gouge).at_line(nearest.line));
        }
        let loose = self.severed / plan.sections.iter().map(Region::area).sum::<f64>();
        (loose > APART).then(|| Defect::of_part(Flaw::FallsApart { share: loose }, id))
    }
}
