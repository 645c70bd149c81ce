//! The stack on which a limb sits, and a place on it as it is measured with a rule.

use nalgebra::{Matrix4, Point3, Vector3};

use super::order::in_order;
use super::sides::Sides;
use crate::geometry::{Outline, Point, Region, bounds, chord};
use crate::job::{Job, JobStack};
use crate::ruled::Part;
use crate::views::words::listed;

/// A place that is fewer millimetres from an edge or a middle is on it.
const ON: f64 = 0.75;

/// A place is given on the layer that it is in, unless that layer's foam is more millimetres from it.
const BESIDE: f64 = 30.0;

pub(super) struct Host<'a> {
    job: &'a Job,
    pub(super) stack: &'a JobStack,
    pub(super) parts: Vec<&'a Part>,
    /// From the limb's frame to its own, and back.
    pub(super) from_limb: Matrix4<f64>,
    pub(super) to_limb: Matrix4<f64>,
    sides: Sides,
    /// From the point of the limb by which it was found.
    gap: f64,
}

/// A place in words, and each of its distances as a line from an edge to it, in the limb's frame.
pub(super) struct Measured {
    pub(super) words: String,
    pub(super) lines: Vec<[Point3<f64>; 2]>,
}

impl<'a> Host<'a> {
    /// Of the stacks that are built before the `limb`, the one that is nearest to a point of that.
    pub(super) fn of(
        job: &'a Job,
        parts: &'a [Part],
        limb: usize,
        point: Point3<f64>,
    ) -> Option<Host<'a>> {
        let host = |index: usize| {
            let stack = &job.stacks[index];
            let from_limb =
                job.to_assembly(stack).try_inverse()? * job.to_assembly(&job.stacks[limb]);
            let parts = Vec::from_iter(parts.iter().filter(|part| part.id.stack == index));
            let (to_limb, sides) = (from_limb.try_inverse()?, Sides::of(job, stack));
            let point = from_limb.transform_point(&point);
            let gap =
                parts.iter().map(|part| Point::from(away(part, point)).norm()).reduce(f64::min)?;
            Some(Host { job, stack, parts, from_limb, to_limb, sides, gap })
        };
        let earlier = in_order(job).take_while(|&index| index != limb).filter_map(host);
        earlier.min_by(|a, b| a.gap.total_cmp(&b.gap))
    }

    /// Whether that point, if it is on the limb's surface, may be said to be on this too.
    pub(super) fn is_near(&self) -> bool {
        self.gap < BESIDE
    }

    /// The axis of its picture, or 2 for that of its layers, along which a direction of the limb lies.
    pub(super) fn axis_along(&self, way: Vector3<f64>) -> usize {
        let way = self.from_limb.transform_vector(&way);
        self.sides.pictured(way.xy()).push(way.z).iamax()
    }

    /// A point of the limb, along each axis but the one on which the two touch.
    pub(super) fn measure(&self, point: Point3<f64>, touching: Option<usize>) -> Option<Measured> {
        let point = self.from_limb.transform_point(&point);
        let part = self.part_at(point)?;
        let extent = self.extent_around(part, point.z);
        let along = |axis: usize| match axis {
            2 => self.along_layers(part, point),
            _ => self.across_layer(axis, extent, point),
        };
        let (words, starts): (Vec<_>, Vec<_>) =
            [2, 0, 1].into_iter().filter(|&axis| Some(axis) != touching).map(along).unzip();
        let line = |from: Point3<f64>| [from, point].map(|end| self.to_limb.transform_point(&end));
        Some(Measured {
            words: format!("on {}, {}", part.name, listed(words)),
            lines: starts
                .into_iter()
                .filter(|from| (from - point).norm() >= ON)
                .map(line)
                .collect(),
        })
    }

    /// How a panel with this leading edge carries on from the root or the tip of this one.
    pub(super) fn butt(&self, nose: Point3<f64>) -> Option<String> {
        let nose = self.from_limb.transform_point(&nose);
        let (first, last) = (self.parts.first()?, self.parts.last()?);
        let is_tip = nose.z > first.span.bottom.midpoint(last.span.top());
        let part = self.part_at(nose)?;
        let [own, tail] = chord(&section_near(part, nose.z))?;
        let behind = (nose.coords.xy() - own).dot(&(tail - own).try_normalize(1e-9)?);
        let edges = match behind {
            _ if behind.abs() < 2.0 * ON => "with their leading edges flush".into(),
            ..0.0 => format!("with its leading edge {:.0} mm further forward", -behind),
            _ => format!("with its leading edge {behind:.0} mm further back"),
        };
        Some(format!(
            "Glue its root to the {} of {}, {edges}.",
            self.sides.faces[usize::from(is_tip)],
            part.name
        ))
    }

    /// The nearest to a point of its own frame.
    fn part_at(&self, point: Point3<f64>) -> Option<&'a Part> {
        let cost = |part: &Part| match away(part, point) {
            [0.0, beside] => beside,
            both => BESIDE + Point::from(both).norm(),
        };
        let all = self.parts.iter().map(|&part| (cost(part), part)).filter(|own| own.0.is_finite());
        all.min_by(|a, b| a.0.total_cmp(&b.0)).map(|own| own.1)
    }

    /// The box, as the picture has it, around a part's section and those of its layer that adjoin it.
    fn extent_around(&self, part: &Part, z: f64) -> (Point, Point) {
        let layer = self.parts.iter().filter(|own| own.id.layer == part.id.layer);
        let (own, all) =
            (section_near(part, z), Vec::from_iter(layer.map(|own| section_near(own, z))));
        let lumps = Region::union_of(&all).closed(2.0 * ON).split();
        let lumps = Vec::from_iter(lumps.filter(|lump| !lump.intersection(&own).is_empty()));
        let corners = lumps.iter().chain([&own]).flat_map(Region::rings).flatten();
        bounds(corners.map(|&corner| self.sides.pictured(corner)))
    }

    /// From the lower face of a part, as that is once it is sawn and sanded.
    fn along_layers(&self, part: &Part, point: Point3<f64>) -> (String, Point3<f64>) {
        let layer = self.stack.layers.iter().find(|layer| layer.layer == part.id.layer);
        let trims = self.job.trims(part.id).into_iter().filter(|trim| trim.normal.z < -0.1);
        let sawn = trims.map(|trim| point.z - trim.beyond(&point) / trim.normal.z);
        let z = sawn.fold(part.span.bottom + layer.map_or(0.0, |own| own.sand[0]), f64::max);
        let face = format!("its {} face", self.sides.faces[0]);
        (inside(point.z - z, &face), Point3::new(point.x, point.y, z))
    }

    /// From the nearer of two opposite edges of a layer.
    fn across_layer(
        &self,
        axis: usize,
        (low, high): (Point, Point),
        point: Point3<f64>,
    ) -> (String, Point3<f64>) {
        let (at, up) = (self.sides.pictured(point.coords.xy())[axis], self.sides.upward);
        let (insets, [one, other]) = ([at - low[axis], high[axis] - at], self.sides.edges[axis]);
        if (insets[0] - insets[1]).abs() < 2.0 * ON {
            return (format!("midway between the {one} and the {other} edge"), point);
        }
        let end = usize::from(insets[1] < insets[0]);
        let words = inside(insets[end], &format!("the {} edge", [one, other][end]));
        let way = [Point::new(up.y, -up.x), up][axis] * [-1.0, 1.0][end];
        (words, point + way.push(0.0) * insets[end])
    }
}

/// How far a point is beyond a part's faces, and beside it.
pub(super) fn away(part: &Part, point: Point3<f64>) -> [f64; 2] {
    let (section, flat) = (section_near(part, point.z), point.coords.xy());
    let beyond = (part.span.bottom - point.z).max(point.z - part.span.top()).max(0.0);
    [
        beyond,
        if section.contains(flat) {
            0.0
        } else {
            Outline::of(&section).distance(flat, f64::INFINITY)
        },
    ]
}

fn section_near(part: &Part, z: f64) -> Region {
    part.section(((z - part.span.bottom) / part.span.thickness).clamp(0.0, 1.0))
}

fn inside(mm: f64, edge: &str) -> String {
    match mm {
        _ if mm.abs() < ON => format!("level with {edge}"),
        ..0.0 => format!("{:.0} mm beyond {edge}", -mm),
        _ => format!("{mm:.0} mm from {edge}"),
    }
}
