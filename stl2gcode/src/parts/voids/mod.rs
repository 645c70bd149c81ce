//! Windows and pockets that lie across the wire.
//!
//! The wire cannot stop short, so it could open such a void only by taking the foam above and
//! below it too. Foam can be cut away by hand, but not put back. So the void is filled before the
//! layer is fitted.

mod drift;

use rayon::prelude::*;

use crate::geometry::{Outline, Point, Region, Sets, edges, hull};
use crate::model::{Layer, Solid};
use crate::ruled::{LEVELS, SLAB, Span, level};
use drift::Drift;

/// A thick layer is searched at least every so many millimetres, to find the hole for a dowel.
const SPACING: f64 = 5.0;

/// A void is at least this many millimetres wide and deep. Less is the texture of the surface.
const LEAST_WIDTH: f64 = 1.5;

/// A void with at least this share of its greatest area at both its ends has a floor and a roof.
/// A waist, which the wire should follow as well as it can, has under a fifth.
const ABRUPT: f64 = 0.5;

/// A round pocket is at least this many times as deep as it is long; a shallower one is a waist.
const STEEP: f64 = 0.15;

/// A void that a joint runs through is looked for at these shares of a thickness beyond the joint.
/// One that goes on further is a gap between two limbs.
const BEYOND: [f64; 4] = [0.2, 0.45, 0.7, 0.95];

/// That is done only in layers of over this many millimetres. In thinner ones every gap beside a
/// flap would count, and the closest fit loses under half a sheet.
pub(super) const THIN: f64 = 30.0;

/// A void has at least this many square millimetres of section, as a small dowel has in a wing.
const LEAST_AREA: f64 = 30.0;

/// What the model lacks at one level, of the foam that lies both below and above. Regions are
/// carried to half thickness.
struct Gap {
    /// Of its level, among those searched.
    index: usize,
    region: Region,
    /// The outer rings of the model there.
    model: Region,
}

/// The layer with its voids filled, if it has any.
pub(super) fn filled(solid: &dyn Solid, layer: &Layer) -> Option<Layer> {
    // A wing may end in a rounded tip, which says nothing of its outline.
    let area = |k: usize| layer.sections[k].area();
    let ends = [[0, 1], [LEVELS - 1, LEVELS - 2]]
        .map(|[face, near]| if area(face) < area(near) / 2.0 { near } else { face });
    let drift = Drift::between(ends.map(|k| (level(k), &layer.sections[k])));
    let search = Search { solid, layer, drift, levels: levels(layer.span, ends) };
    let gaps = search.gaps(&search.enclosed(ends));

    let mut sections = None;
    for run in runs(gaps).iter().filter(|run| search.is_void(run)) {
        for gap in run {
            if let (level, Some(k)) = search.levels[gap.index] {
                let own: &mut Region =
                    &mut sections.get_or_insert_with(|| layer.sections.clone())[k];
                *own = own.union(&search.drift.carry(gap.region.clone(), 0.5, level));
            }
        }
    }
    sections.map(|sections| Layer { span: layer.span, sections, tiles: Vec::new() })
}

/// The levels to search from one end to the other, each with its index if it is a section's.
fn levels(span: Span, [first, last]: [usize; 2]) -> Vec<(f64, Option<usize>)> {
    let from = |k: usize| {
        let rise = level(k + 1) - level(k);
        let steps = (rise * span.thickness / SPACING).ceil().min(40.0);
        let step = move |i: u32| (level(k) + rise * f64::from(i) / steps, (i == 0).then_some(k));
        (0..steps as u32).map(step)
    };
    (first..last).flat_map(from).chain([(level(last), Some(last))]).collect()
}

/// Gaps that continue each other from level to level.
fn runs(gaps: Vec<Gap>) -> Vec<Vec<Gap>> {
    let boxes: Vec<_> = gaps.iter().map(|gap| gap.region.bounds()).collect();
    let mut joined = Sets::new(gaps.len());
    for (i, gap) in gaps.iter().enumerate() {
        for j in (0..i).rev().take_while(|&j| gaps[j].index + 1 >= gap.index) {
            if gaps[j].index < gap.index && boxes[i].0 < boxes[j].1 && boxes[j].0 < boxes[i].1 {
                joined.join(i, j);
            }
        }
    }
    let mut runs: Vec<Vec<Gap>> = gaps.iter().map(|_| Vec::new()).collect();
    gaps.into_iter().enumerate().for_each(|(i, gap)| runs[joined.root(i)].push(gap));
    runs.retain(|run| !run.is_empty());
    runs
}

fn widest(run: &[Gap]) -> Option<&Gap> {
    run.iter().max_by(|a, b| a.region.area().total_cmp(&b.region.area()))
}

fn hull_of(region: &Region) -> Region {
    Region { pieces: vec![vec![hull(region.rings().flatten().copied())]] }
}

struct Search<'a> {
    solid: &'a dyn Solid,
    layer: &'a Layer,
    drift: Drift,
    levels: Vec<(f64, Option<usize>)>,
}

impl Search<'_> {
    /// The model at a level, carried to half thickness.
    fn section(&self, (level, k): (f64, Option<usize>)) -> Region {
        let section = match k {
            Some(k) => self.layer.sections[k].clone(),
            None => self.solid.section(self.height(level)),
        };
        self.drift.carry(section, level, 0.5)
    }

    /// The same without its holes, which lie along the wire.
    fn outer(&self, place: (f64, Option<usize>)) -> Region {
        let mut section = self.section(place);
        section.pieces.iter_mut().for_each(|rings| rings.truncate(1));
        section
    }

    fn height(&self, level: f64) -> f64 {
        self.layer.span.bottom + level * self.layer.span.thickness
    }

    /// Where the model has foam at both ends of the layer, or at one and just beyond the other.
    fn enclosed(&self, ends: [usize; 2]) -> Region {
        let places = ends.map(|k| (level(k), Some(k)));
        let sections = places.map(|place| self.section(place).simplified(0.02));
        let mut enclosed = sections[0].intersection(&sections[1]);
        let is_thick = self.layer.span.thickness > THIN;
        for (end, outward) in [(0, -1.0), (1, 1.0)].into_iter().filter(|_| is_thick) {
            let own = self.outer(places[end]);
            let notches = hull_of(&own).minus(&own).opened(2.0 * LEAST_WIDTH);
            if notches.is_empty() {
                continue;
            }
            let lacking = notches.intersection(&sections[1 - end]).opened(2.0 * LEAST_WIDTH);
            for by in BEYOND.into_iter().filter(|_| !lacking.is_empty()) {
                let beyond = self.section((places[end].0 + outward * by, None));
                enclosed = enclosed.union(&lacking.intersection(&beyond));
            }
        }
        enclosed
    }

    fn gaps(&self, enclosed: &Region) -> Vec<Gap> {
        let deep = enclosed.mitred(-LEAST_WIDTH * 0.9);
        let inner = Outline::of(&deep);
        let at = |(index, &place): (usize, &(f64, Option<usize>))| {
            let model = self.outer(place);
            // Most sections hold all that is enclosed, which shows without clipping them.
            let enters = |ring: &Vec<Point>| {
                inner.winding(ring[0]) > 0 || edges(ring).any(|(a, b)| inner.crosses(a, b))
            };
            let lacks =
                model.rings().any(enters) || !deep.rings().all(|ring| model.contains(ring[0]));
            let lacking = lacks.then(|| enclosed.minus(&model).opened(LEAST_WIDTH));
            let gap = |region| Gap { index, region, model: model.clone() };
            lacking.unwrap_or_default().split().map(gap).collect::<Vec<_>>()
        };
        let levels = if deep.is_empty() { &[] } else { &self.levels[..] };
        levels.par_iter().enumerate().flat_map_iter(at).collect()
    }

    /// Whether it has a floor and a roof, is a deep pocket, or is a window right through.
    fn is_void(&self, run: &[Gap]) -> bool {
        let Some(Gap { region, model, .. }) =
            widest(run).filter(|gap| gap.region.area() > LEAST_AREA)
        else {
            return false;
        };
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let rise = self.levels[last.index].0 - self.levels[first.index].0;
        let length = rise.max(SLAB / 2.0) * self.layer.span.thickness;
        let width = 2.0 * region.area() / region.perimeter();
        let is_abrupt = [first, last].iter().all(|end| end.region.area() > ABRUPT * region.area());
        let is_notch = || region.intersection(&hull_of(model)).area() > 0.7 * region.area();
        let is_window = || model.union(&region.mitred(0.1)).pieces.len() < model.pieces.len();
        is_abrupt && width > LEAST_WIDTH || width > STEEP * length && is_notch() || is_window()
    }
}
