//! A solid that is ruled already: a panel of a wing file, between two of its stations.

use nalgebra::{Matrix4, Point3};

use super::loops::{Loop, Shape, carried, divided, section_of};
use super::ruling::Ruling;
use crate::geometry::{Region, signed_area};

/// A slot that is one plunge is this many millimetres wider than the kerf, so that the wire's way
/// in and its way out do not cross.
pub(crate) const PLUNGE: f64 = 0.04;
/// A warped patch is no longer the same surface when its two rulings are carried to slanted faces.
/// At this many millimetres between them, it differs by thousandths.
const SPACING: f64 = 5.0;
/// Crossings are looked for wherever two rulings can have moved this many millimetres against each
/// other, at no more than so many heights.
const CROSSING_STEP: f64 = 1.0;
const MOST_LOOKS: f64 = 48.0;
/// Square millimetres. Less is where a sharp edge is rounded.
const SPECK: f64 = 0.5;

/// In the model's frame.
#[derive(Clone, Debug)]
pub(crate) struct Panel {
    /// The z of the lower and of the upper ends of its rulings.
    pub(crate) heights: [f64; 2],
    pub(crate) pieces: Vec<Shape>,
}

impl Panel {
    pub(crate) fn section(&self, z: f64) -> Region {
        section_of(&self.pieces.concat(), self.level(z))
    }

    /// The two ends of each ruling.
    pub(crate) fn lines(&self) -> impl Iterator<Item = [Point3<f64>; 2]> {
        self.pieces.iter().flatten().flatten().map(|ruling| self.line(ruling))
    }

    /// Whether its surfaces pass through each other between its ends.
    pub(crate) fn crosses_itself(&self) -> bool {
        let loops = self.pieces.concat();
        let (low, high) = crate::geometry::bounds(loops.iter().flatten().map(Ruling::lean));
        let looks = ((high - low).norm() / CROSSING_STEP).ceil().min(MOST_LOOKS);
        (1..looks as u32).map(|k| f64::from(k) / looks).any(|level| {
            let track =
                |ring: &Loop| signed_area(&Vec::from_iter(ring.iter().map(|own| own.at(level))));
            let (areas, section) =
                (Vec::from_iter(loops.iter().map(track)), section_of(&loops, level));
            let found = section.rings().filter(|ring| signed_area(ring).abs() > SPECK).count();
            let least = areas.iter().filter(|area| area.abs() > 2.0 * SPECK).count();
            !(least..=areas.len()).contains(&found)
                || (section.area() - areas.iter().sum::<f64>()).abs() > SPECK
        })
    }

    pub(crate) fn scaled(&self, scale: f64) -> Panel {
        let heights = self.heights.map(|z| z * scale);
        self.with_rulings(heights, |own| Ruling {
            lower: own.lower * scale,
            upper: own.upper * scale,
        })
    }

    /// Its image in the plane z = 0.
    pub(crate) fn mirrored(&self) -> Panel {
        let [low, high] = self.heights;
        self.with_rulings([-high, -low], |own| Ruling { lower: own.upper, upper: own.lower })
    }

    /// As much of it as lies between two heights.
    pub(crate) fn between(&self, heights: [f64; 2]) -> Panel {
        let levels = heights.map(|z| self.level(z));
        Panel { heights, pieces: self.pieces.iter().map(|piece| carried(piece, levels)).collect() }
    }

    /// Its pieces in another frame, with each ruling carried on to two level faces of that frame.
    pub(crate) fn through(&self, to_stack: &Matrix4<f64>, faces: [f64; 2]) -> Vec<Shape> {
        let ruling = |own: &Ruling| {
            let [from, to] = self.line(own).map(|end| to_stack.transform_point(&end));
            let [lower, upper] =
                faces.map(|z| from.lerp(&to, (z - from.z) / (to.z - from.z)).coords.xy());
            Ruling { lower, upper }
        };
        let ring = |ring: &Loop| {
            let mut ring = Vec::from_iter(divided(ring, SPACING).iter().map(ruling));
            // Seen from the other side, the foam would lie on the right.
            if to_stack[(2, 2)] < 0.0 {
                ring.reverse();
            }
            ring
        };
        self.pieces.iter().map(|piece| piece.iter().map(ring).collect()).collect()
    }

    fn level(&self, z: f64) -> f64 {
        (z - self.heights[0]) / (self.heights[1] - self.heights[0])
    }

    fn line(&self, ruling: &Ruling) -> [Point3<f64>; 2] {
        [ruling.lower.push(self.heights[0]), ruling.upper.push(self.heights[1])].map(Point3::from)
    }

    fn with_rulings(&self, heights: [f64; 2], change: impl Fn(&Ruling) -> Ruling) -> Panel {
        let piece =
            |piece: &Shape| piece.iter().map(|ring| ring.iter().map(&change).collect()).collect();
        Panel { heights, pieces: self.pieces.iter().map(piece).collect() }
    }
}
