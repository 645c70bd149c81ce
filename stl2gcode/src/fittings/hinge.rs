//! The line about which a control surface turns.

use nalgebra::{Point3, Vector3};

use super::loft::skinned;
use super::lump::Lump;
use super::site::Site;
use super::surface::Surface;
use crate::geometry::{Point, rectangle};
use crate::job::asked::{self, HingeStyle};
use crate::job::{HingeLine, Refusal};
use crate::model::Mesh;

/// The span of an aileron, and of any other control surface, if none is given.
const AILERON: [f64; 2] = [0.5, 0.95];
const WHOLE: [f64; 2] = [0.0, 1.0];

/// The line is drawn through sections no further out than this share of the span, since the chord of a
/// rounded tip says nothing of it.
const OUTERMOST: f64 = 0.95;

/// Millimetres. Nothing shorter is a control surface.
const SHORTEST: f64 = 5.0;

pub(crate) struct Hinge {
    /// The wedge that is cut out.
    pub(crate) lump: Lump,
    pub(crate) line: HingeLine,
    /// A box around all that moves.
    pub(super) moving: Mesh,
    /// From its root to its tip.
    pub(crate) outward: Vector3<f64>,
    /// How far the surface reaches behind the line, at most.
    pub(crate) chord: f64,
}

impl Hinge {
    pub(super) fn of_each_side(asked: &asked::Hinge, site: &Site) -> Result<Vec<Hinge>, Refusal> {
        let one = |surface: &Surface| {
            Hinge::new(asked, surface, site).ok_or_else(|| surface.within_body(&asked.label))
        };
        site.surfaces_named(&asked.surface, &asked.label)?.into_iter().map(one).collect()
    }

    fn new(asked: &asked::Hinge, surface: &Surface, site: &Site) -> Option<Hinge> {
        let usual = if surface.name.starts_with("wing") { AILERON } else { WHOLE };
        let span = asked.span.as_ref().map_or(usual, |own| [own[0], own[1]]);
        let heights = span.map(|share| surface.at(share).max(surface.root));
        (heights[1] - heights[0] > SHORTEST).then_some(())?;
        let outer = heights[1].min(surface.at(OUTERMOST)).max(heights[0].midpoint(heights[1]));
        let (share, inner) = (1.0 - asked.chord, heights[0]);
        let ribs = [surface.rib(site, inner)?, surface.rib(site, outer)?];
        let [from, to] = [surface.middle(site, inner, share)?, surface.middle(site, outer, share)?];
        let ends = heights.map(|height| from.lerp(&to, (height - inner) / (outer - inner)));

        let along = (to - from).normalize();
        let up = surface.view.placed(Point::y() * surface.top(), 0.0).coords;
        let aft = (Vector3::x() - along * along.x).normalize();
        let side = if asked.style == HingeStyle::Bottom { -1.0 } else { 1.0 };
        let top = along.cross(&aft) * along.cross(&aft).dot(&up).signum() * side;
        let thicknesses = ribs
            .each_ref()
            .map(|rib| rib.skins(rib.x(share)).map_or(0.0, |[low, high]| high - low));
        let skin = (asked.style != HingeStyle::Free).then_some(asked.skin);
        let line = HingeLine {
            ends,
            aft,
            top,
            skin,
            throw: asked.throw.to_radians(),
            thickness: thicknesses[0].max(thicknesses[1]),
        };
        let ring = |end: usize| {
            let corners = wedge(&line, thicknesses[end], site.kerf);
            corners.map(|own| ends[end] + aft * own.x + top * own.y).into()
        };
        let chord = ribs.iter().map(|rib| rib.x(1.0) - rib.x(share)).fold(0.0, f64::max);
        let behind =
            rectangle(Point::new(0.0, -line.thickness), Point::new(2.0 * chord, line.thickness));
        let around =
            |end: Point3<f64>| behind.iter().map(|own| end + aft * own.x + top * own.y).collect();
        Some(Hinge {
            lump: Lump { label: asked.label.clone(), pieces: vec![skinned(&[ring(0), ring(1)])] },
            line,
            moving: skinned(&ends.map(around)),
            outward: surface.view.axis(),
            chord,
        })
    }
}

/// About what is taken out of foam this thick, as it is seen along the line.
fn wedge(line: &HingeLine, thickness: f64, kerf: f64) -> [Point; 4] {
    let (half, narrow) = (thickness / 2.0, kerf.max(0.5) / 2.0);
    match line.skin {
        Some(skin) => {
            let (wide, apex) =
                (narrow + thickness * libm::tan(line.throw / 2.0), (half - skin).max(0.0));
            [[-wide, -half], [wide, -half], [narrow, apex], [-narrow, apex]]
        }
        None => {
            let wide = narrow + half * libm::tan(line.throw);
            [[-narrow, -half], [wide, -half], [wide, half], [-narrow, half]]
        }
    }
    .map(Point::from)
}
