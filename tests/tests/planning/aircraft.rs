//! Small aircraft of many layouts, with x aft, y to the right and z up.

pub(crate) use samples::trainer::pair;
use samples::{Axis, Shape, Wing, revolve};

/// A round body along x, from its radius at each station.
pub(crate) fn body(stations: &[[f64; 2]]) -> Shape {
    let ends = [stations[0][0], stations[stations.len() - 1][0]].map(|x| [0.0, x]);
    let curve: Vec<_> = [ends[0]]
        .into_iter()
        .chain(stations.iter().map(|&[x, radius]| [radius, x]))
        .chain([ends[1]])
        .collect();
    revolve(&curve, 24).rotate(Axis::Y, 90.0)
}

/// A panel that rises by `degrees` from level: root chord, tip chord, span and sweep.
pub(crate) fn panel([root, tip, span, sweep]: [f64; 4], degrees: f64, at: [f64; 3]) -> Shape {
    let wing = Wing { root, tip, span, sweep, washout: 0.0, thickness: 0.12 };
    wing.shape().rotate(Axis::X, degrees - 90.0).translate(at)
}

/// A right panel with a level root at y = 0 and a level tip, `rise` higher.
pub(crate) fn with_dihedral(span: f64, rise: f64) -> Shape {
    panel([240.0, 160.0, span, 40.0], 0.0, [0.0; 3]).map(|[x, y, z]| [x, y, z + rise * y / span])
}

pub(crate) fn fuselage() -> Shape {
    body(&[[0.0, 6.0], [50.0, 30.0], [250.0, 30.0], [500.0, 10.0]])
}

pub(crate) fn wings(height: f64) -> Shape {
    pair(panel([110.0, 70.0, 350.0, 20.0], 0.0, [120.0, 0.0, height]))
}

pub(crate) fn fin() -> Shape {
    panel([110.0, 50.0, 110.0, 65.0], 90.0, [385.0, 0.0, 0.0])
}

pub(crate) fn tailplanes(at: [f64; 3]) -> Shape {
    pair(panel([70.0, 35.0, 130.0, 35.0], 0.0, at))
}

pub(crate) fn trainer() -> Shape {
    [wings(0.0), fin(), tailplanes([425.0, 0.0, 0.0])].into_iter().fold(fuselage(), Shape::merge)
}
