//! The large flat faces of a layer. Something is glued or laid against such a face, so it stays flat
//! whatever that costs beside it.

use crate::geometry::{Point, Region, edges, outward, simplified};
use crate::ruled::{LEVELS, MIDDLE, level};

/// A face is large if it is so many millimetres wide in the layer's middle.
const LARGE: f64 = 25.0;

/// And flat to within so many.
const FLAT: f64 = 0.03;

/// A patch belongs to a face if it lies within so many millimetres of it, and within this cosine, 5 degrees.
const NEAR: f64 = 1.5;
const ALIGNED: f64 = 0.996;

/// A plane that the whole layer lies behind.
#[derive(Clone, Copy)]
pub(super) struct Flat {
    normal: Point,
    /// On the lower and the upper face.
    offsets: [f64; 2],
}

pub(super) fn flats(sections: &[Region]) -> Vec<Flat> {
    let reach = |k: usize, normal: Point| {
        sections[k].rings().flatten().map(|corner| corner.dot(&normal)).fold(f64::MIN, f64::max)
    };
    let flat = |(a, b): (Point, Point)| {
        let normal = outward(b - a);
        ((b - a).norm() > LARGE && reach(MIDDLE, normal) < a.dot(&normal) + FLAT).then_some(())?;
        let [from, to] = [1, LEVELS - 2];
        let rate = (reach(to, normal) - reach(from, normal)) / (level(to) - level(from));
        let offsets = [0.0, 1.0].map(|face| reach(from, normal) + rate * (face - level(from)));
        let flat = Flat { normal, offsets };
        (from..to).all(|k| (flat.offset(level(k)) - reach(k, normal)).abs() < FLAT).then_some(flat)
    };
    let outers = sections[MIDDLE].pieces.iter().map(|piece| simplified(&piece[0], FLAT));
    outers.flat_map(|ring| Vec::from_iter(edges(&ring).filter_map(flat))).collect()
}

impl Flat {
    fn offset(&self, level: f64) -> f64 {
        self.offsets[0] + (self.offsets[1] - self.offsets[0]) * level
    }

    /// The nearest point that does not stand proud of the face.
    pub(super) fn behind(&self, point: Point, level: f64) -> Point {
        point - self.normal * (point.dot(&self.normal) - self.offset(level)).max(0.0)
    }

    /// How far outward each of two points of a patch is from the face, if the patch belongs to it.
    pub(super) fn gaps(&self, points: [Point; 2], normal: Point, level: f64) -> Option<[f64; 2]> {
        (normal.dot(&self.normal) > ALIGNED).then_some(())?;
        let gaps = points.map(|point| self.offset(level) - point.dot(&self.normal));
        gaps.iter().all(|gap| *gap < NEAR).then_some(gaps)
    }
}
