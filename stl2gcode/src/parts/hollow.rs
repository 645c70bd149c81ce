//! Cavities that leave a wall of foam, measured in three dimensions.
//!
//! A point may be hollow if a ball of the wall's radius around it lies in the foam as cut, and
//! in the model too, since foam outside the model is sanded off. The wire cuts right through a
//! layer, so a cavity exists only where such points reach from face to face. That leaves the
//! layers at nose and tail solid.

use rayon::prelude::*;

use super::fit::{Cover, Fitted, Limits};
use super::layers::CutLayer;
use super::mend::Mender;
use crate::geometry::{Outline, Point, Region, bounds, rectangle};
use crate::model::{Layer, Solid};
use crate::ruled::{
    Body, Fitting, LEVELS, Loop, MIDDLE, Outcome, Part, PartId, SLAB, Span, drawn_back, level,
    levels_between, section_of,
};

/// A cavity narrower than this, beyond the kerf, saves less foam than its slit costs in strength.
const LEAST_WIDTH: f64 = 5.0;

/// Sections within one wall's thickness. With four, the ball is true to 0.3% of its radius.
const SECTIONS_IN_WALL: f64 = 4.0;

/// Millimetres that a cavity may take from its wall, which is what thinning the rulings may cost.
const GRAZE: f64 = 0.02;

/// A ledge is found to a sixteenth of the sections' spacing, which is under 2% of the wall.
const HALVINGS: u32 = 4;

/// Cavities that have no room within travel are fitted again with this share of the lean at which
/// they would have. After so many tries they are cut upright.
const LESS_LEAN: f64 = 0.85;
const TRIES: u32 = 3;

/// A level, and the foam there.
type Section = (f64, Region);

/// The foam at one height.
struct Slice {
    z: f64,
    /// From one to the next, in its layer.
    spacing: f64,
    foam: Region,
}

/// The foam of the whole stack, as closely spaced sections.
pub(super) struct Hollowing {
    /// By rising height; a joint has two, one for each layer.
    sections: Vec<Slice>,
    wall: f64,
}

impl Hollowing {
    /// `layers` are consecutive, each with its parts.
    pub(super) fn new(solid: &dyn Solid, layers: &[CutLayer], wall: f64) -> Hollowing {
        let of_layer = |cut: &CutLayer| {
            let (span, bodies) = (cut.layer.span, cut.bodies());
            let parts = (span.thickness * SLAB * SECTIONS_IN_WALL / wall).ceil().clamp(1.0, 8.0);
            let (levels, spacing) = (levels_between(parts), span.thickness * SLAB / parts);
            let section = |level: f64| {
                let pieces =
                    bodies.iter().flat_map(|body| section_of(&body.loops, level).pieces).collect();
                let foam =
                    Region { pieces }.intersection(&solid.trimmed_section(span.height(level)));
                let reserved = solid.reserved(span.height(level));
                (
                    level,
                    if reserved.is_empty() { foam } else { foam.minus(&reserved) }.simplified(0.01),
                )
            };
            let mut sections: Vec<_> = levels.iter().copied().map(section).collect();
            let closer =
                |two: &[Section]| at_ledges([&two[0], &two[1]], &section, spacing, HALVINGS);
            sections.extend(sections.windows(2).flat_map(closer).collect::<Vec<_>>());
            sections.sort_by(|a, b| a.0.total_cmp(&b.0));
            sections.into_iter().map(move |(level, foam)| Slice {
                z: span.bottom + level * span.thickness,
                spacing,
                foam,
            })
        };
        let sections = layers.par_iter().flat_map_iter(of_layer).collect();
        Hollowing { sections, wall }
    }

    /// Gives each part of a layer its cavities, with no more lean than the towers can follow.
    pub(super) fn hollow(&self, cut: &mut CutLayer) {
        let Some(layer) = self.around_cavities(cut.layer.span, cut.limits.kerf) else { return };
        let (mut reach, mut tries) = (cut.limits.reach, 0);
        let shares = loop {
            let found = cavities(&layer, Limits { reach, ..cut.limits }, cut.mender);
            let share = |part: &Part| -> Vec<Loop> {
                let holds = |hole: &&Loop| part.body.sections[MIDDLE].contains(hole[0].at(0.5));
                found.iter().filter(holds).cloned().collect()
            };
            let shares: Vec<Vec<Loop>> = cut.parts.iter().map(share).collect();
            let lean = |(part, own): (&Part, &Vec<Loop>)| {
                let room = cut
                    .mender
                    .room
                    .filter(|room| !own.is_empty() && !room.holds(&[part.loops(), own].concat()))?;
                Some(room.longest_lean(part.loops(), own))
            };
            match cut.parts.iter().zip(&shares).filter_map(lean).reduce(f64::min) {
                Some(lean) if reach > 0.0 => {
                    reach = if tries < TRIES { LESS_LEAN * lean } else { 0.0 }
                }
                _ => break shares,
            }
            tries += 1;
        };
        for (part, own) in cut.parts.iter_mut().zip(shares).filter(|(_, own)| !own.is_empty()) {
            part.pierce(Fitting::Hollow, Body::new([part.loops(), &own].concat()));
        }
    }

    /// A block with the holes that may hollow one layer, if there are any.
    fn around_cavities(&self, span: Span, kerf: f64) -> Option<Layer> {
        let mut cores = Vec::new();
        for k in 0..LEVELS {
            match self.core(span.bottom + level(k) * span.thickness) {
                core if core.is_empty() => return None,
                core => cores.push(core),
            }
        }
        let through = cores[1..].iter().fold(cores[0].clone(), |all, core| all.intersection(core));
        let through = through.opened(LEAST_WIDTH + kerf);
        if through.is_empty() {
            return None;
        }
        let (low, high) = bounds(cores.iter().flat_map(Region::rings).flatten().copied());
        let margin = Point::repeat(4.0 + kerf);
        let block = Region::positive(&[rectangle(low - margin, high + margin)]);
        let ribs = self.ribs(&through, low - margin, high + margin);
        let sections = cores.iter().map(|core| block.minus(&core.minus(&ribs))).collect();
        Some(Layer { span, sections, tiles: Vec::new() })
    }

    /// The points at height `z` that are a wall's thickness from the air.
    fn core(&self, z: f64) -> Region {
        let reach = self.wall - 1e-3;
        let (first, last) = (&self.sections[0], &self.sections[self.sections.len() - 1]);
        if z - reach < first.z || z + reach > last.z {
            return Region::default();
        }
        let near =
            self.sections.iter().filter(|slice| (slice.z - z).abs() < reach + slice.spacing / 2.0);
        let mut core: Option<Region> = None;
        for Slice { z: height, spacing, foam: section } in near {
            // The ball is swollen by as much as it could bulge between two sections.
            let squared = self.wall.powi(2) + spacing.powi(2) / 4.0 - (height - z).powi(2);
            let shrunk = section.offset(-squared.max(0.0).sqrt().min(self.wall));
            core = Some(match core {
                Some(core) => core.intersection(&shrunk),
                None => shrunk,
            });
        }
        core.unwrap_or_default()
    }

    /// A rib right across each duct that a cavity would surround, so that its wall stays held.
    fn ribs(&self, cavity: &Region, low: Point, high: Point) -> Region {
        let rib = |duct: &Vec<Point>| {
            let (bottom, top) = bounds(duct.iter().copied());
            let middle = bottom.x.midpoint(top.x);
            rectangle(
                Point::new(middle - self.wall / 2.0, low.y),
                Point::new(middle + self.wall / 2.0, high.y),
            )
        };
        Region::positive(
            &cavity.pieces.iter().flat_map(|piece| &piece[1..]).map(rib).collect::<Vec<_>>(),
        )
    }
}

/// The holes of a block, fitted as a cover so that they take nothing from the walls.
fn cavities(block: &Layer, limits: Limits, mender: Mender) -> Vec<Loop> {
    let cover = Cover::of_sections((0..LEVELS).map(level), &block.sections);
    let fitted = Fitted::new(
        block,
        block.span,
        Limits { cover: true, minds_depth: false, ..limits },
        None,
        Some(&cover),
        mender.cutter,
    );
    let Some(around) = fitted.parts().into_iter().next() else { return Vec::new() };
    // The sharp tip of a cavity can slip between the points that a cover holds.
    let walls: Vec<Outline> = block.sections.iter().map(Outline::of).collect();
    let blunted =
        around.loops[1..].iter().map(|hole| drawn_back(hole, &walls, -GRAZE, limits.reach));
    let around = Body::new(around.loops[..1].iter().cloned().chain(blunted).collect());
    let mender = Mender { reach: limits.reach, cover: true, room: None, ..mender };
    let settled = mender.settled(vec![Part::new(PartId::default(), block.span, around)], &[]);
    let is_roomy = |hole: &&Loop| {
        let track = hole.iter().map(|ruling| ruling.at(0.5)).collect();
        !Region::non_zero(&[track]).opened(LEAST_WIDTH).is_empty()
    };
    let kept = settled.iter().filter(|part| part.outcome() != Outcome::LeftOut);
    kept.flat_map(|part| &part.loops()[1..]).filter(is_roomy).cloned().collect()
}

/// Further sections between two, closing in on any step of over `width` from the one to the other.
/// Without them the wall would be measured from the far side of the gap.
fn at_ledges(
    [below, above]: [&Section; 2],
    section: &impl Fn(f64) -> Section,
    width: f64,
    halvings: u32,
) -> Vec<Section> {
    let juts = |a: &Region, b: &Region| !a.minus(b).mitred(-width / 2.0).is_empty();
    if halvings == 0 || !(juts(&below.1, &above.1) || juts(&above.1, &below.1)) {
        return Vec::new();
    }
    let middle = section(below.0.midpoint(above.0));
    let halves = [[below, &middle], [&middle, above]];
    let further = halves.map(|half| at_ledges(half, section, width, halvings - 1)).concat();
    further.into_iter().chain([middle]).collect()
}
