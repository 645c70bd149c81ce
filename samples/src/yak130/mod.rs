//! A likeness of the Yak-130 jet trainer at 1:20, with x aft, y to starboard and z up.
//!
//! The fuselage is one closed skin: three lofts (nose, nacelles, tail boom), joined by flat steps
//! that carry the intakes and the nozzles. It is built in metres with its stations along z.

mod lines;
mod section;

use crate::outline::{Outline, Ring, at_height, circle};
use crate::shape::{Axis, Shape};
use crate::wing::Wing;
use lines::{INTAKES, LENGTH, NOZZLES, section};
use section::steps;

const MM_PER_METRE: f64 = 1000.0 / 20.0;

/// The fuselage, 560 mm long, with its nose at x = 0 and the plane of the wing at z = 0.
pub fn fuselage() -> Shape {
    // The nose is most curved at its tip, so its stations crowd there.
    let nose = steps(0.0, 1.0, 32).map(|t| INTAKES * t * t.sqrt().sqrt()).chain([INTAKES]);
    let middle = steps(INTAKES, NOZZLES, 24).chain([NOZZLES]);
    let boom = steps(NOZZLES, LENGTH, 15).chain([LENGTH]);

    let nose = nose.map(|station| bare_ring(station, INTAKES));
    let boom = boom.map(|station| bare_ring(station, NOZZLES));
    let [nose, middle, boom]: [Vec<Ring>; 3] =
        [nose.collect(), middle.map(nacelle_ring).collect(), boom.collect()];
    let tips =
        Shape::plate(&nose[0], &[]).reverse().merge(Shape::plate(&boom[boom.len() - 1], &[]));

    let starboard = intake().merge(nozzle());
    let port = starboard.clone().map(|[y, z, station]| [-y, z, station]).reverse();
    let skin = [nose, middle, boom].map(|rings| Shape::walls(&rings));
    let whole =
        skin.into_iter().chain([tips, starboard, port]).fold(Shape::default(), Shape::merge);
    whole.map(|[y, z, station]| [station, y, z]).scale(MM_PER_METRE)
}

/// The upper 100 mm of the fin. Its leading edge leans 37 degrees, so that one cut makes it.
pub fn fin() -> Shape {
    Wing { root: 112.0, tip: 46.0, span: 100.0, sweep: 75.0, washout: 0.0, thickness: 0.09 }.shape()
}

/// The fuselage with its wings, its tailplanes and the fin, whose shells overlap it.
pub fn aircraft() -> Shape {
    let wing =
        Wing { root: 175.0, tip: 62.0, span: 246.0, sweep: 138.0, washout: 0.0, thickness: 0.07 };
    let tailplane =
        Wing { root: 88.0, tip: 34.0, span: 125.0, sweep: 72.0, washout: 0.0, thickness: 0.07 };
    let pair = |panel: Wing, at: [f64; 3]| {
        let starboard = panel.shape().rotate(Axis::X, -90.0).translate(at);
        starboard.clone().merge(starboard.map(|[x, y, z]| [x, -y, z]).reverse())
    };
    let surfaces = [
        pair(wing, [245.0, 0.0, 0.0]),
        pair(tailplane, [454.0, 0.0, 2.0]),
        fin().translate([425.0, 0.0, 12.0]),
    ];
    surfaces.into_iter().fold(fuselage(), Shape::merge)
}

/// A section without nacelles, divided as it is at the `step` where they begin or end.
fn bare_ring(station: f64, step: f64) -> Ring {
    let (section, junctions) = (section(station), section(step).junctions());
    mirrored(&section.half(junctions, &section.bare_flank(junctions)), station)
}

fn nacelle_ring(station: f64) -> Ring {
    let section = section(station);
    let junctions = section.junctions();
    mirrored(&section.half(junctions, &section.nacelle_flank(junctions)), station)
}

fn mirrored(half: &Outline, station: f64) -> Ring {
    let port = half[1..half.len() - 1].iter().rev().map(|&[y, z]| [-y, z]);
    at_height(&half.iter().copied().chain(port).collect::<Outline>(), station)
}

/// The end of the starboard nacelle, where it stands out from the body.
fn step(station: f64) -> Outline {
    let section = section(station);
    let junctions = section.junctions();
    let bare = section.bare_flank(junctions);
    let mut outline = section.nacelle_flank(junctions);
    outline.extend(bare[1..bare.len() - 1].iter().rev());
    outline
}

/// An oval mouth, and a duct that runs 1.3 m aft and inboard to the engine's face.
fn intake() -> Shape {
    let duct = [
        ([0.715, -0.52], [0.165, 0.255], 0.0),
        ([0.7, -0.51], [0.175, 0.245], 0.4),
        ([0.67, -0.49], [0.2, 0.22], 0.9),
        ([0.66, -0.48], [0.2, 0.2], 1.3),
    ]
    .map(|(centre, radii, depth)| oval(centre, radii, INTAKES + depth));
    let lip = Shape::plate(&at_height(&step(INTAKES), INTAKES), &duct[..1]);
    lip.merge(Shape::walls(&duct)).merge(Shape::plate(&duct[3], &[])).reverse()
}

/// A cone that stands clear of the boom, with a jet pipe inside it.
fn nozzle() -> Shape {
    let rings = [(0.28, 0.0), (0.27, 0.25), (0.245, 0.5), (0.165, 0.5), (0.165, -0.3)]
        .map(|(radius, aft)| oval([0.69, -0.44], [radius; 2], NOZZLES + aft));
    let base = Shape::plate(&at_height(&step(NOZZLES), NOZZLES), &rings[..1]);
    base.merge(Shape::walls(&rings)).merge(Shape::plate(&rings[4], &[]))
}

fn oval(centre: [f64; 2], radii: [f64; 2], station: f64) -> Ring {
    let point = |[y, z]: [f64; 2]| [centre[0] + radii[0] * y, centre[1] + radii[1] * z, station];
    circle(1.0, 24).into_iter().map(point).collect()
}
