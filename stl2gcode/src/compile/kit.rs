//! Finds the parts of a kit that a fitting lies in.

use nalgebra::{Matrix4, Point3};

use crate::fittings::{Lump, Sliced};
use crate::geometry::winding;
use crate::job::{HingeLine, Hinged};
use crate::model::Mesh;
use crate::plan::{Outfit, Placed};
use crate::ruled::{Fitting, LEVELS, MIDDLE, Part, level, mean_area};

/// A part within so many millimetres of a cavity is its wall.
const WALL: f64 = 1.0;

/// A line that runs fewer millimetres through a part only ends on it.
const LEAST_DRILLED: usize = 3;

/// A pocket is looked for this share of the way from its middle to each corner.
const INSIDE: f64 = 0.7;

/// The parts of a kit, as they lie in the aircraft.
pub(super) struct Kit<'a> {
    pub(super) outfit: &'a Outfit,
    pub(super) placed: &'a Placed,
    pub(super) parts: &'a [Part],
    /// From the aircraft's frame to each stack's.
    pub(super) to_stacks: Vec<Matrix4<f64>>,
}

impl<'a> Kit<'a> {
    pub(super) fn new(outfit: &'a Outfit, placed: &'a Placed, parts: &'a [Part]) -> Kit<'a> {
        Kit {
            outfit,
            placed,
            parts,
            to_stacks: placed.stacks.iter().map(|own| outfit.to_stack(own)).collect(),
        }
    }

    /// Whether a point of the aircraft is within a part's outer loop, and is not sawn off.
    fn holds(&self, part: &Part, point: &Point3<f64>) -> bool {
        let own = self.to_stacks[part.id.stack].transform_point(point);
        let level = (own.z - part.span.bottom) / part.span.thickness;
        (0.0..1.0).contains(&level)
            && self.placed.stacks[part.id.stack]
                .solid()
                .trims()
                .iter()
                .all(|trim| trim.beyond(&own) < 0.0)
            && winding(
                &Vec::from_iter(part.loops()[0].iter().map(|ruling| ruling.at(level))),
                own.coords.xy(),
            ) > 0
    }

    /// The points of a line that lie in a part, a millimetre apart.
    pub(super) fn within(&self, part: &Part, [from, to]: [Point3<f64>; 2]) -> Vec<Point3<f64>> {
        let count = (to - from).norm().ceil();
        let points = (0..count as u32).map(|k| from.lerp(&to, (f64::from(k) + 0.5) / count));
        points.filter(|point| self.holds(part, point)).collect()
    }

    /// The parts through which a line passes.
    pub(super) fn along(&self, ends: [Point3<f64>; 2]) -> Vec<&'a Part> {
        self.parts.iter().filter(|part| self.within(part, ends).len() >= LEAST_DRILLED).collect()
    }

    /// Those in which a pocket lies.
    pub(super) fn around(&self, pocket: &Mesh) -> Vec<&'a Part> {
        let (low, high) = pocket.bounds();
        let points = Vec::from_iter(
            pocket.vertices.iter().map(|own| low.lerp(&high, 0.5).lerp(own, INSIDE)),
        );
        self.parts
            .iter()
            .filter(|part| points.iter().any(|point| self.holds(part, point)))
            .collect()
    }

    /// In each stack's frame.
    pub(super) fn sliced(&self, lump: &Lump) -> Vec<Sliced> {
        self.to_stacks.iter().map(|to_stack| Sliced::new(&lump.pieces, to_stack)).collect()
    }

    pub(super) fn walls(&self, lump: &Lump) -> Vec<&'a Part> {
        let sliced = self.sliced(lump);
        let is_wall = |part: &&Part| {
            [1, MIDDLE, LEVELS - 2].into_iter().any(|k| {
                let near = sliced[part.id.stack].section(part.span.height(level(k))).mitred(WALL);
                !near.intersection(&part.body.sections[k]).is_empty()
            })
        };
        self.parts.iter().filter(is_wall).collect()
    }

    pub(super) fn lid(&self, lump: &Lump, seat: Point3<f64>) -> Vec<&'a Part> {
        let (sliced, body) = (self.sliced(lump), self.outfit.stack_at(seat, &self.placed.stacks));
        let is_lid = |part: &&Part| {
            let lid = sliced[part.id.stack].section(part.span.height(0.5));
            let within =
                Vec::from_iter(part.body.sections.iter().map(|own| own.intersection(&lid)));
            mean_area(&within) > mean_area(&part.body.sections) / 2.0
        };
        self.parts.iter().filter(|part| Some(part.id.stack) == body).filter(is_lid).collect()
    }

    pub(super) fn bored(&self, fitting: Fitting) -> Vec<&'a Part> {
        self.parts.iter().filter(|part| part.fittings.contains(&fitting)).collect()
    }

    /// Of the hinge with this index, each with that of its stack.
    pub(super) fn stretches(&self, index: usize) -> Vec<(usize, &'a Hinged)> {
        let stacks = self.placed.stacks.iter().enumerate();
        let all =
            stacks.flat_map(|(at, stack)| stack.solid().hinges().iter().map(move |own| (at, own)));
        all.filter(|own| own.1.index == index).collect()
    }

    /// The parts that have a control surface, or are one.
    pub(super) fn moving(&self, index: usize) -> Vec<&'a Part> {
        let of_stack = |(stack, own): (usize, &'a Hinged)| {
            let is_behind = |part: &Part| {
                part.loops()[0]
                    .iter()
                    .any(|ruling| own.line.seen(ruling.at(0.5), part.span.height(0.5)).x > 0.0)
            };
            self.parts.iter().filter(move |part| {
                part.id.stack == stack && own.layers.contains(&part.id.layer) && is_behind(part)
            })
        };
        self.stretches(index).into_iter().flat_map(of_stack).collect()
    }
}

/// Of a hinge as it is cut in these stretches.
pub(super) fn hinge_ends(line: &HingeLine, stretches: &[(usize, &Hinged)]) -> [Point3<f64>; 2] {
    let ways =
        stretches.iter().map(|own| own.1.reach).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    ways.map_or(line.ends, |ways| ways.map(|way| line.ends[0] + line.along() * way))
}
