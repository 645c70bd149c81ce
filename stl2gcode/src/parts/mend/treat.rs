//! What each treatment does to a part's surface.

use nalgebra::Point3;

use super::{Mender, Trouble};
use crate::geometry::{Region, edges, from_segment};
use crate::ruled::{
    Body, Fitting, LEVELS, Loop, MIDDLE, Part, Ruling, Shape, Treatment, divided, held, level,
    longest_lean, mean_lean, upright, upright_beside, withdrawn,
};

/// The rounds of smoothing that stand for each strength: they reach 8 and 22 mm along the loop.
const SMOOTHINGS: [u32; 2] = [4, 8];

/// Rulings this many millimetres from a place are at it.
const AT_PLACE: f64 = 3.0;

/// The share of the way to the mean lean at each step. Together they leave 88, 70, 46 and 0%.
const EASINGS: [f64; 4] = [0.12, 0.2, 0.35, 1.0];

/// Shares of the longest lean that seems to have room. The offset takes a little more.
const STANDINGS: [f64; 4] = [0.98, 0.9, 0.7, 0.4];

/// Millimetres left between two parts, besides the usual. A fillet in the one's inside corner is
/// in no plan, and shows only when the cut is simulated.
const GAPS: [f64; 4] = [0.0, 0.0, 0.3, 0.8];

/// Multiples of the kerf for the radius of the inside corners of an upright part. Rounding can
/// leave a neck narrower than the kerf between two bays, and a larger radius then fills one of them.
const ROUNDINGS: [f64; 5] = [0.55, 0.8, 1.2, 1.8, 2.8];

/// A part's surface, and the loops of its fittings.
pub(super) struct Surface {
    pub(super) fitted: Body,
    pub(super) added: Vec<(Fitting, Loop)>,
}

impl Surface {
    pub(super) fn of(part: &Part) -> Surface {
        Surface { fitted: part.fitted(), added: part.added() }
    }

    pub(super) fn added_loops(&self) -> Vec<Loop> {
        self.added.iter().map(|(_, ring)| ring.clone()).collect()
    }
}

impl Mender<'_> {
    /// None if the treatment would change nothing, leave nothing, or cut into a cover. `other` is
    /// the part that this one overlaps.
    pub(super) fn treated(
        &self,
        surface @ Surface { fitted, added }: &Surface,
        treatment: Treatment,
        trouble: Trouble,
        other: Option<&Body>,
    ) -> Option<Surface> {
        let grown = |step: u8| {
            let grow = |section: &Region| section.mitred(GAPS[usize::from(step)]);
            other.map(|other| Body {
                loops: Vec::new(),
                sections: other.sections.iter().map(grow).collect(),
            })
        };
        // A bore keeps its place, and a hollow changes with the part around it.
        let hollows = |change: &dyn Fn(&Loop) -> Shape| -> Vec<(Fitting, Loop)> {
            let changed = |(fitting, ring): &(Fitting, Loop)| {
                let rings = if fitting.is_bore() { vec![ring.clone()] } else { change(ring) };
                Vec::from_iter(rings.into_iter().map(|ring| (*fitting, ring)))
            };
            added.iter().flat_map(changed).collect()
        };
        let each = |change: &dyn Fn(&[Loop]) -> Shape| {
            (Body::new(change(&fitted.loops)), hollows(&|ring| change(std::slice::from_ref(ring))))
        };
        let stood = || hollows(&|ring| Vec::from_iter(stood_hole(ring)));
        let (body, holes): (Body, Vec<_>) = match (treatment, trouble) {
            (Treatment::Smoothed(step), Trouble::Miscut(Some(place))) => {
                (self.smoothed_at(fitted, place, SMOOTHINGS[usize::from(step)])?, added.clone())
            }
            (Treatment::Eased(step), _) if !self.cover => {
                let (drift, share) = (mean_lean(&fitted.loops[0]), EASINGS[usize::from(step)]);
                let eased = |ring: &Loop| ring.iter().map(|r| r.eased(drift, share)).collect();
                each(&|loops| loops.iter().map(eased).collect())
            }
            (Treatment::StoodUp(step), _) if !self.cover => {
                let lean = self
                    .room?
                    .longest_lean(&[], &[fitted.loops.clone(), surface.added_loops()].concat());
                each(&|loops| held(loops, lean * STANDINGS[usize::from(step)]))
            }
            (Treatment::GaveWay(step), _) => {
                (withdrawn(fitted, &grown(step)?, self.reach), added.clone())
            }
            (Treatment::Upright(step), _) => (self.upright(fitted, step)?, stood()),
            (Treatment::Beside(step), _) => (upright_beside(fitted, &grown(step)?)?, stood()),
            (Treatment::Unbored, _) => (
                fitted.clone(),
                added.iter().filter(|(fitting, _)| !fitting.is_bore()).cloned().collect(),
            ),
            (Treatment::Solid, _) => (fitted.clone(), Vec::new()),
            _ => return None,
        };
        let has_changed = body.loops != fitted.loops || holes != *added;
        (has_changed && body.has_core()).then_some(Surface { fitted: body, added: holes })
    }

    fn smoothed_at(&self, body: &Body, place: Point3<f64>, round: u32) -> Option<Body> {
        let away =
            |a: &Ruling, b: &Ruling| from_segment(place.coords.xy(), a.at(place.z), b.at(place.z));
        let is_there = |(a, b): (Ruling, Ruling)| away(&a, &b).norm() < AT_PLACE;
        let loops: Shape = body.loops.iter().map(|ring| divided(ring, AT_PLACE)).collect();
        let marks: Vec<Vec<bool>> =
            loops.iter().map(|ring| edges(ring).map(is_there).collect()).collect();
        marks.iter().flatten().any(|&mark| mark).then_some(())?;
        self.offsetter(self.reach).smoothed(
            &Body { loops, sections: Vec::new() },
            &marks,
            round,
            self.cover,
        )
    }

    /// Through the middle of the body or, for a cover, around all of it.
    fn upright(&self, body: &Body, step: u8) -> Option<Body> {
        let kerf = self.cutter.kerf.widest();
        let outline = match self.cover {
            true => shadow(body),
            // A neck as thin as this would break.
            false => body.sections[MIDDLE].opened(0.3 * f64::from(step)),
        };
        let radius = ROUNDINGS[usize::from(step)] * kerf;
        let pieces = outline.offset(radius).offset(-radius).split();
        let largest = pieces.max_by(|a, b| a.area().total_cmp(&b.area()))?;
        Some(Body::new(upright(&largest).pop()?))
    }
}

/// All that a body covers, seen from above. The sections of a thin, leaning wall lie side by side
/// like the teeth of a saw, and the gaps between those are filled.
fn shadow(body: &Body) -> Region {
    let step = longest_lean(&body.loops) / (LEVELS - 2) as f64;
    let sections = Region::rough_union(&body.sections).mitred(0.15);
    let reach = sections.offset(step / 2.0).offset(-step / 2.0);
    Region::union_of([&sections, &reach]).simplified(0.02)
}

/// The largest upright hole within this one.
fn stood_hole(ring: &[Ruling]) -> Option<Loop> {
    let opening = |k| Region::non_zero(&[ring.iter().map(|ruling| ruling.at(level(k))).collect()]);
    let through = (1..LEVELS).fold(opening(0), |all, k| all.intersection(&opening(k)));
    let largest = through.opened(AT_PLACE).split().max_by(|a, b| a.area().total_cmp(&b.area()))?;
    Some(
        largest
            .simplified(0.02)
            .rings()
            .next()?
            .iter()
            .rev()
            .copied()
            .map(Ruling::upright)
            .collect(),
    )
}
