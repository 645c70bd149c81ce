//! A stack that is the mirror image of another gets the mirror images of its parts, so that left and
//! right come out alike.

use rayon::prelude::*;

use super::fit::Limits;
use super::layers::CutLayer;
use super::mend::Mender;
use super::room::Room;
use crate::geometry::{Point, Region, cell_at};
use crate::job::{FitSettings, Image};
use crate::model::{Layer, Solid};
use crate::ruled::{Body, LEVELS, Loop, Ruling, Shape, Span, level};

/// One layer as it was fitted, before any fitting was cut out of it.
pub(crate) struct Pattern {
    layer: Layer,
    limits: Limits,
    shapes: Vec<Shape>,
}

/// The layers of an earlier stack, and how another mirrors it.
pub(crate) type Original<'a> = (&'a [Pattern], Image);

impl Pattern {
    pub(super) fn of(cut: &CutLayer) -> Pattern {
        let shapes = cut.parts.iter().map(|part| part.loops().to_vec()).collect();
        Pattern { layer: cut.layer.clone(), limits: cut.limits, shapes }
    }
}

/// `None` unless each layer is like the original's, and the machine has room for its images.
pub(super) fn layers<'a>(
    solid: &dyn Solid,
    spans: &[Span],
    (patterns, Image { mirror, alike, .. }): Original,
    settings: FitSettings<'a>,
) -> Option<Vec<CutLayer<'a>>> {
    // Each frame is centred on its share, which is truer than the model's own middle.
    let image = |point: Point| mirror.transform_vector(&point.push(0.0)).xy();
    let region = |own: &Region| own.clone().moved(image, true);
    let layer = |(&span, Pattern { layer: original, limits, shapes }): (&Span, &Pattern)| {
        let layer =
            Layer { tiles: original.tiles.iter().map(region).collect(), ..Layer::cut(solid, span) };
        let (mut unlike, mut length) = (0.0, 0.0);
        for k in 1..LEVELS - 1 {
            // What is sawn off need not be alike.
            let stays = |own: Region| {
                if solid.trims().is_empty() {
                    own
                } else {
                    own.intersection(&cell_at(solid.trims(), span.height(level(k))))
                }
            };
            let [own, other] =
                [layer.sections[k].clone(), region(&original.sections[k])].map(stays);
            unlike += own.area() + other.area() - 2.0 * own.intersection(&other).area();
            length += own.perimeter();
        }
        (span.heights() == original.span.heights() && unlike <= alike * length).then_some(())?;
        let ring = |ring: &Loop| -> Loop {
            ring.iter()
                .rev()
                .map(|own| Ruling { lower: image(own.lower), upper: image(own.upper) })
                .collect()
        };
        let bodies =
            Vec::from_iter(shapes.iter().map(|shape| Body::new(shape.iter().map(ring).collect())));
        let workspace = settings.shop.workspace(span.thickness).ok()?;
        let room = Room::new(workspace, settings);
        bodies.iter().all(|body| room.is_none_or(|room| room.holds(&body.loops))).then_some(())?;
        let Limits { reach, cover, .. } = *limits;
        let (cutter, thickness) = (&settings.shop.cutter, span.thickness);
        let mender = Mender { cutter, thickness, reach, cover, is_exact: false, room };
        let mut cut = CutLayer { layer, workspace, limits: *limits, mender, parts: Vec::new() };
        cut.take(bodies);
        Some(cut)
    };
    // A cover must hold the last hair of its own side.
    let is_mirrored = spans.len() == patterns.len() && patterns.iter().all(|own| !own.limits.cover);
    is_mirrored.then(|| spans.par_iter().zip(patterns).map(layer).collect()).flatten()
}
