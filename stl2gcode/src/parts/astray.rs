//! The price of the places where a cut is far from the model, measured in three dimensions as `verify`
//! does it. The fit and the plan both go by it.

use super::rim::{FARTHEST, Rim};
use crate::geometry::{Point, Region};
use crate::ruled::{Body, LEVELS};

/// A place that is fewer millimetres out is left to the mean.
pub(crate) const UNSEEN: f64 = 1.5;

/// A joint of over so many square millimetres holds something, if it has foam within so many
/// millimetres. One that has none costs as much as half a dozen parts.
const LEAST_JOINT: f64 = 15.0;
const GLUED: f64 = 1.0;
pub(crate) const UNGLUED: f64 = 5000.0;

/// What ends within so many millimetres above and below a section lies across the wire.
const ACROSS: f64 = 5.0;

/// A square millimetre that is so many millimetres out is as bad as one more of outline. The price
/// grows with the fourth power, so a ledge of 7 mm is worth a joint and one of 3 mm is not.
const PLAIN: f64 = 4.5;

/// From this depth on it grows only in proportion, or what cannot be cut would outweigh all else.
const STEEP: f64 = 12.0;

/// The further price at the limit, and the power by which that fades: to a tenth at nine tenths of it.
const AT_LIMIT: f64 = 50.0;
const FADING: i32 = 20;

/// A point stands for a slab, and is taken to lie this share of it from its far side.
pub(crate) const WITHIN_SLAB: f64 = 0.15;

/// The price of a square millimetre that is `depth` from the other surface, where no place may be
/// further than `limit`. It is in millimetres of outline to cut. What `is_slender` can be left to the
/// hand, and so refuses nothing.
pub(crate) fn price(depth: f64, limit: f64, is_slender: bool) -> f64 {
    let seen = (depth.min(STEEP) / PLAIN).powi(4) * (depth / STEEP).max(1.0);
    seen + if is_slender { 0.0 } else { AT_LIMIT * (depth / limit).min(1.0).powi(FADING) }
}

/// The price of each piece of the model that passes through a face of a layer where it has no foam.
/// Whatever stands on that piece in the next layer has nothing to be glued to.
pub(crate) fn unglued(model: &[Region], bodies: &[&Body]) -> [f64; 2] {
    let on_face = |[face, inner]: [usize; 2]| {
        let is_bare = |piece: &Region| {
            let near = piece.mitred(GLUED);
            bodies.iter().all(|body| body.sections[face].intersection(&near).is_empty())
                && !piece.intersection(&model[inner]).is_empty()
        };
        let pieces = model[face].clone().split().filter(|piece| piece.area() > LEAST_JOINT);
        let pieces = Vec::from_iter(pieces);
        if pieces.len() == 1 && !bodies.is_empty() {
            0
        } else {
            pieces.iter().filter(|piece| is_bare(piece)).count()
        }
    };
    [[0, 1], [LEVELS - 1, LEVELS - 2]].map(|levels| UNGLUED * on_face(levels) as f64)
}

/// Sections of the model at even heights, and of one layer's foam at some of them. The layers beside
/// it are taken to be exact.
pub(crate) struct Compared<'a> {
    pub(crate) model: &'a (dyn Fn(usize) -> Option<&'a Rim> + 'a),
    pub(crate) foam: &'a [Rim],
    /// The index of the model's section that the first of the foam's lies beside.
    pub(crate) first: usize,
    pub(crate) pitch: f64,
    pub(crate) limit: f64,
}

impl Compared<'_> {
    /// The price at the section of this index, of the points of its two outlines that `count`.
    pub(crate) fn sides(&self, index: usize, counts: impl Fn(Point) -> bool) -> f64 {
        let model = |index: usize| (self.model)(index);
        let apart = (ACROSS / self.pitch).round().max(1.0) as usize;
        let beside = [index.wrapping_sub(apart), index + apart].map(model);
        let of = |own: Option<&Rim>, is_model: bool| {
            let Some(own) = own else { return 0.0 };
            let other = |index: usize| if is_model { self.foam(index) } else { model(index) };
            let each = own.marks.iter().filter(|mark| counts(mark.at)).filter_map(|&mark| {
                let (depth, is_outside) =
                    self.depth(index, |at| Some(other(at)?.distance(mark.at)))?;
                (!is_model || is_outside || !own.is_crack(mark)).then_some(())?;
                Some(price(
                    depth,
                    self.limit,
                    is_model && is_outside && own.is_slender(mark, beside),
                ))
            });
            each.sum::<f64>() * own.spacing * self.pitch
        };
        of(model(index), true) + of(self.foam(index), false)
    }

    /// The price of a square millimetre of the model's level face at a point of that section.
    pub(crate) fn face(&self, index: usize, point: Point) -> f64 {
        let found = self.depth(index, |at| Some(self.foam(at)?.distance(point)));
        found.filter(|own| own.1).map_or(0.0, |own| price(own.0, self.limit, false))
    }

    fn foam(&self, index: usize) -> Option<&Rim> {
        index
            .checked_sub(self.first)
            .and_then(|own| self.foam.get(own))
            .or_else(|| (self.model)(index))
    }

    /// From a point of one section to a surface, if that is far, and whether it lies outside. `flat`
    /// gives its distance within each section.
    fn depth(&self, own: usize, flat: impl Fn(usize) -> Option<f64>) -> Option<(f64, bool)> {
        let first = flat(own).filter(|first| first.abs() > UNSEEN)?;
        let mut least = first.abs().min(FARTHEST);
        for steps in 1.. {
            let rise = (steps as f64 - WITHIN_SLAB) * self.pitch;
            if rise >= least {
                break;
            }
            for other in [own.wrapping_sub(steps), own + steps] {
                let run = match flat(other) {
                    Some(run) if run * first > 0.0 => run,
                    // Beyond the ends there is only air.
                    None if first > 0.0 => continue,
                    _ => 0.0,
                };
                least = least.min(libm::hypot(rise, run));
            }
        }
        Some((least, first > 0.0))
    }
}
