//! What comes off a part's faces before it is glued: slanted ends to saw, and foam to sand.

use nalgebra::Point3;

use super::roots::meeting;
use super::sides::Sides;
use crate::geometry::{HalfSpace, Point, Region, chord};
use crate::job::JobLayer;
use crate::ruled::{MIDDLE, Part, Ruling, divided};
use crate::views::words::listed;

/// A wedge that is nowhere so many millimetres deep is marked with a rule, and needs no template.
const LEAST_WEDGE: f64 = 5.0;

/// Less than this, in mm, is not worth sanding.
const LEAST_SANDED: f64 = 0.05;

/// Of a wing's block.
pub(in crate::views) struct SawnEnd {
    /// "root" or "tip".
    pub(in crate::views) name: &'static str,
    degrees: f64,
    /// From the block's face to the saw: along the leading and the trailing edge, the top and the bottom.
    marks: [f64; 4],
    /// What comes off, as seen from the side of the stack's y, with the ends of its leading and its
    /// trailing edge on the block's face.
    pub(in crate::views) wedge: Option<(Region, [Point; 2])>,
}

/// The share of the chord at which the top and the bottom are marked. Most airfoils are thickest there.
const THICKEST: f64 = 0.3;

impl SawnEnd {
    pub(in crate::views) fn of(part: &Part, trim: &HalfSpace) -> Option<SawnEnd> {
        let [nose, tail] = chord(&part.body.sections[MIDDLE])?;
        let (aft, face) = ((tail - nose).normalize(), usize::from(trim.normal.z > 0.0));
        let up = Point::new(-aft.y, aft.x) * aft.x.signum();
        let (rulings, thickest) = (divided(&part.loops()[0], 1.0), nose.lerp(&tail, THICKEST));
        let line = |way: Point| {
            // On a flat side, the highest point could be anywhere along the chord.
            let aside =
                |own: &Ruling| (own.at(0.5) - thickest).dot(&aft).abs() * way.dot(&up).abs();
            let score = |own: &&Ruling| own.at(0.5).dot(&way) - aside(own);
            let ruling = rulings.iter().max_by(|a, b| score(a).total_cmp(&score(b)))?;
            let on_face = Point3::from(ruling.at(face as f64).push(part.span.heights()[face]));
            Some([
                on_face,
                if trim.beyond(&on_face) > 0.0 { meeting(part, ruling, trim) } else { on_face },
            ])
        };
        let lines @ [leading, trailing, ..] = [line(-aft)?, line(aft)?, line(up)?, line(-up)?];
        let marks = lines.map(|[from, to]| (to - from).norm());
        let from_above =
            |point: Point3<f64>| Point::new(point.coords.xy().dot(&aft) * aft.x.signum(), -point.z);
        let wedge = Region::non_zero(&[[leading[0], trailing[0], trailing[1], leading[1]]
            .map(from_above)
            .into()]);
        Some(SawnEnd {
            name: ["root", "tip"][face],
            degrees: libm::atan2(trim.normal.xy().norm(), trim.normal.z.abs()).to_degrees(),
            marks,
            wedge: ((marks[0] - marks[1]).abs() > LEAST_WEDGE)
                .then(|| (wedge, [leading[0], trailing[0]].map(from_above))),
        })
    }

    pub(in crate::views) fn instruction(&self, sides: &Sides) -> String {
        let [under, over] = sides.edges[1];
        let (under, over) = if sides.upward.y < 0.0 { (over, under) } else { (under, over) };
        let (SawnEnd { name, degrees, .. }, [nose, tail, top, bottom]) = (self, self.marks);
        format!(
            "Saw the {name} off flat, at {degrees:.1}° to the block's face. From that face, mark \
             {nose:.1} mm along the leading edge and {tail:.1} along the trailing edge; and {top:.1} on \
             the {over} and {bottom:.1} on the {under}, both at 30% of the chord."
        )
    }
}

/// How deep a trim of any other part lies under its face, at the four edges of that face.
pub(in crate::views) fn sawing(part: &Part, trim: &HalfSpace, sides: &Sides) -> String {
    let face = usize::from(trim.normal.z > 0.0);
    let (section, z) = (part.section(face as f64), part.span.heights()[face]);
    let depth = |axis: usize, end: usize| {
        let along = |point: &Point| sides.pictured(*point)[axis] * [-1.0, 1.0][end];
        let corner = section.rings().flatten().max_by(|a, b| along(a).total_cmp(&along(b)));
        let beyond = corner.map_or(0.0, |corner| trim.beyond(&corner.push(z).into()));
        format!(
            "{:.1} mm deep at the {} edge",
            (beyond / trim.normal.z.abs()).max(0.0),
            sides.edges[axis][end]
        )
    };
    format!(
        "Saw the {} face off flat, at {:.1}° to itself: {}.",
        sides.faces[face],
        libm::atan2(trim.normal.xy().norm(), trim.normal.z.abs()).to_degrees(),
        listed([depth(0, 0), depth(0, 1), depth(1, 1), depth(1, 0)]),
    )
}

pub(in crate::views) fn sanding(layer: &JobLayer, sides: &Sides) -> Vec<String> {
    let faces = sides.faces.into_iter().zip(layer.sand).filter(|(_, depth)| *depth >= LEAST_SANDED);
    faces.map(|(face, depth)| format!("Sand {depth:.1} mm off the {face} face.")).collect()
}
