//! The slanted ends of a wing's block, as they are marked and sawn.

use nalgebra::Point3;

use super::roots::meeting;
use crate::geometry::{HalfSpace, Point, Region, chord};
use crate::ruled::{Body, MIDDLE, Part, Ruling, upright};

/// A wedge that is nowhere so many millimetres deep is marked with a rule, and needs no template.
const LEAST_WEDGE: f64 = 5.0;

pub(super) struct SawnEnd {
    /// "root" or "tip".
    pub(super) name: &'static str,
    degrees: f64,
    /// From the block's face to the saw: along the leading and the trailing edge, the top and the bottom.
    marks: [f64; 4],
    /// What comes off, as seen from above.
    pub(super) wedge: Option<Region>,
}

impl SawnEnd {
    pub(super) fn of(part: &Part, trim: &HalfSpace) -> Option<SawnEnd> {
        let [nose, tail] = chord(&part.body.sections[MIDDLE])?;
        let (aft, face) = ((tail - nose).normalize(), usize::from(trim.normal.z > 0.0));
        let up = Point::new(-aft.y, aft.x) * aft.x.signum();
        let line = |way: Point| {
            let further =
                |a: &&Ruling, b: &&Ruling| a.at(0.5).dot(&way).total_cmp(&b.at(0.5).dot(&way));
            let ruling = part.loops()[0].iter().max_by(further)?;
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
            wedge: ((marks[0] - marks[1]).abs() > LEAST_WEDGE).then_some(wedge),
        })
    }

    pub(super) fn instruction(&self) -> String {
        let (SawnEnd { name, degrees, .. }, [nose, tail, top, bottom]) = (self, self.marks);
        format!(
            "Saw the {name} off flat, at {degrees:.1}° to the block's face. From that face, mark {nose:.1} mm along the \
             leading edge and {tail:.1} along the trailing edge; and {top:.1} on top and {bottom:.1} underneath, where \
             the core is thickest."
        )
    }

    /// The wedge as a part with upright sides, for drawing.
    pub(super) fn template(&self, part: &Part) -> Option<Part> {
        let body = Body::new(upright(self.wedge.as_ref()?).concat());
        Some(Part {
            name: format!("{} {} wedge", part.name, self.name),
            body,
            fittings: Vec::new(),
            ..part.clone()
        })
    }
}
