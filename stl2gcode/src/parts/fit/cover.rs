//! The guarantee behind a cover: every point of the model ends up inside the foam.

use std::collections::BTreeMap;

use nalgebra::Point3;

use crate::geometry::{
    Outline, Point, ROUGH, Region, Ring, from_segment, outward, signed_area, subdivided,
};
use crate::model::Solid;
use crate::ruled::{FACE_INSET, Loop, Shape, Span, tracks};

/// Marks are filed at this many levels, which moves one by at most 0.01 mm in a 20 mm layer.
const STEPS: f64 = 1024.0;

/// Sections taken for marks, besides the mesh's vertices.
const SECTIONS: u32 = 32;

/// Millimetres between marks along a section.
const MARK_SPACING: f64 = 0.75;

/// A mark this near the surface is on it, and a push goes this much further than it must.
const SLACK: f64 = 0.004;

/// Pushes settle in a few rounds; loops that need more than this are tangled.
const ROUNDS: usize = 40;

/// What a cover must hold.
pub(crate) struct Cover {
    /// Everything that the model covers, seen from above.
    pub(super) shadow: Region,
    /// Points of the model's surface, by step.
    marks: BTreeMap<u32, Vec<Point>>,
}

impl Cover {
    /// The whole of the model between the faces of a layer.
    pub(crate) fn of_model(solid: &dyn Solid, span: Span) -> Cover {
        let levels = (0..=SECTIONS).map(|step| f64::from(step) / f64::from(SECTIONS));
        let sections: Vec<Region> =
            levels.clone().map(|level| solid.section(span.height(level))).collect();
        let mut cover = Cover::of_sections(levels, &sections);
        let (low, high) = (span.bottom + FACE_INSET, span.top() - FACE_INSET);
        let (known, mut rings) = (Outline::of(&cover.shadow), Vec::new());
        for corners in solid.facets_between(low, high) {
            let mut juts_out = false;
            for corner in corners.iter().filter(|corner| (low..high).contains(&corner.z)) {
                cover.mark((corner.z - span.bottom) / span.thickness, [corner.coords.xy()]);
                juts_out |= known.winding(corner.coords.xy()) <= 0;
            }
            // A nearly level facet can lie between the sections, or be cut by them into strips.
            let normal = (corners[1] - corners[0]).cross(&(corners[2] - corners[0]));
            rings.extend(
                (juts_out || normal.z > normal.xy().norm()).then(|| clipped(corners, low, high)),
            );
        }
        Cover { shadow: cover.shadow.union(&Region::positive(&rings)), ..cover }
    }

    /// Sections, each at its level.
    pub(crate) fn of_sections(levels: impl Iterator<Item = f64>, sections: &[Region]) -> Cover {
        let shadow = Region::rough_union(sections).simplified(ROUGH / 2.0).mitred(1.5 * ROUGH);
        let mut cover = Cover { shadow, marks: BTreeMap::new() };
        for (level, section) in levels.zip(sections) {
            cover.mark(level, section.rings().flat_map(|ring| subdivided(ring, MARK_SPACING)));
        }
        cover
    }

    fn mark(&mut self, level: f64, points: impl IntoIterator<Item = Point>) {
        self.marks.entry((level * STEPS).round() as u32).or_default().extend(points);
    }

    /// The shapes, pushed out until they hold every mark over `area`. None if that fails.
    pub(super) fn enclose(
        &self,
        shapes: &[Shape],
        area: &Region,
        reach: f64,
    ) -> Option<Vec<Shape>> {
        let area = Outline::of(&area.mitred(0.1));
        let own = |(&step, points): (&u32, &Vec<Point>)| {
            (
                f64::from(step) / STEPS,
                points.iter().copied().filter(|&p| area.winding(p) > 0).collect(),
            )
        };
        let all: Vec<(f64, Vec<Point>)> = self.marks.iter().map(own).collect();
        let mut loops: Vec<Loop> = shapes.iter().flatten().cloned().collect();
        let (mut suspects, mut is_full_check) = (all.clone(), true);
        for _ in 0..ROUNDS {
            for (level, points) in &mut suspects {
                let outline = tracks(&loops, *level);
                points.retain(|&point| {
                    outline.winding(point) <= 0 && outline.nearest(point, SLACK).is_none()
                });
                for &point in &*points {
                    push(&mut loops, &outline, point, *level, reach)?;
                }
            }
            suspects.retain(|(_, points)| !points.is_empty());
            if suspects.is_empty() && is_full_check {
                let mut loops = loops.into_iter();
                return Some(
                    shapes.iter().map(|shape| loops.by_ref().take(shape.len()).collect()).collect(),
                );
            }
            is_full_check = suspects.is_empty();
            if is_full_check {
                suspects.clone_from(&all);
            }
        }
        None
    }
}

/// Moves the patch that leaves `point` out, until it passes just beyond the point.
fn push(loops: &mut [Loop], outline: &Outline, point: Point, level: f64, reach: f64) -> Option<()> {
    let (mut edge, _) = outline.nearest(point, f64::INFINITY)?;
    let (a, b) = outline.edge(edge);
    let (normal, mut way) = (outward(b - a), from_segment(point, a, b).try_normalize(1e-12)?);
    if normal.dot(&way) < -0.9 {
        // The walls have crossed here, and it is the far one that is in the way.
        let mut nearest = f64::INFINITY;
        outline.cast(point, normal, |crossing| {
            if !crossing.leaves && (0.0..nearest).contains(&crossing.distance) {
                (nearest, edge) = (crossing.distance, crossing.edge);
            }
        });
        way = -normal;
    }
    let (ring, first) = outline.place_of(edge);
    let ends = [first, (first + 1) % loops[ring].len()];
    let [a, b] = ends.map(|i| loops[ring][i].at(level));
    let gap = from_segment(point, a, b).dot(&way);
    for i in ends.into_iter().filter(|_| gap > 0.0) {
        loops[ring][i] = loops[ring][i].nudged(level, way * (gap + SLACK), reach);
    }
    Some(())
}

/// The part of a facet between two heights, seen from above and counter-clockwise.
fn clipped(corners: [Point3<f64>; 3], low: f64, high: f64) -> Ring {
    let mut ring = Ring::new();
    for (a, b) in crate::geometry::edges(&corners) {
        if (low..=high).contains(&a.z) {
            ring.push(a.coords.xy());
        }
        for z in if a.z < b.z { [low, high] } else { [high, low] } {
            if (a.z < z) != (b.z < z) {
                ring.push((a + (b - a) * ((z - a.z) / (b.z - a.z))).coords.xy());
            }
        }
    }
    if signed_area(&ring) < 0.0 {
        ring.reverse();
    }
    ring
}
