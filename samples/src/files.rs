//! The models that are committed under `samples/`.

use crate::outline::{at_height, circle, octagon};
use crate::shape::Shape;
use crate::solids::frustum;
use crate::{glb, trainer, yak130};

/// Puts the widest piece 10 mm inside the corner of the sheet, which is at 5, 5.
const ON_THE_SHEET: [f64; 3] = [55.0, 55.0, 0.0];

/// Each committed model, by its path under `samples/`.
pub fn files() -> [(&'static str, Shape); 6] {
    [
        ("yak130/aircraft.stl", yak130::aircraft()),
        ("yak130/fuselage.stl", yak130::fuselage()),
        ("yak130/fin.stl", yak130::fin()),
        ("frustum-70.stl", Shape::loft(&frustum(70.0)).translate(ON_THE_SHEET)),
        ("frustum-80.stl", Shape::loft(&frustum(80.0)).translate(ON_THE_SHEET)),
        ("nested.stl", nested().translate(ON_THE_SHEET)),
    ]
}

/// The path and the bytes of the trainer as a download would have it: at full size, in metres, with
/// its nose along z and its top along y.
pub fn download() -> (&'static str, Vec<u8>) {
    let pieces = trainer::airframe().into_iter().chain(trainer::clutter());
    let saved = |(name, shape): (&'static str, Shape)| {
        (name, shape.map(|[x, y, z]| [-y, z, -x]).scale(0.008))
    };
    ("trainer.glb", glb(&Vec::from_iter(pieces.map(saved))))
}

/// A conical hole in an octagon, as side walls alone.
fn nested() -> Shape {
    let outer = [at_height(&octagon(80.0), 0.0), at_height(&octagon(70.0), 20.0)];
    let inner = [at_height(&circle(22.0, 64), 0.0), at_height(&circle(16.0, 64), 20.0)];
    Shape::walls(&outer).merge(Shape::walls(&inner).reverse())
}
