//! A high-wing trainer of 1200 mm span, with all that a download brings: x aft, y right and z up.

use crate::outline::{Point, Ring, circle};
use crate::shape::{Axis, Shape};
use crate::solids::{cuboid, cylinder, revolve, sphere};
use crate::wing::Wing;

/// The fuselage's stations: x, the half width, and the heights of its bottom and its top.
const STATIONS: [[f64; 4]; 7] = [
    [0.0, 22.0, -22.0, 22.0],
    [30.0, 38.0, -42.0, 32.0],
    [130.0, 46.0, -58.0, 40.0],
    [200.0, 48.0, -60.0, 84.0],
    [380.0, 46.0, -54.0, 84.0],
    [480.0, 36.0, -40.0, 48.0],
    [840.0, 9.0, 4.0, 34.0],
];

/// What is made of foam, by name.
pub fn airframe() -> Vec<(&'static str, Shape)> {
    vec![
        ("fuselage", fuselage()),
        ("wing", pair(panel([200.0, 150.0, 600.0, 15.0], 0.12, [190.0, 0.0, 80.0]))),
        ("tailplane", pair(panel([120.0, 80.0, 210.0, 30.0], 0.09, [715.0, 0.0, 22.0]))),
        (
            "fin",
            panel([150.0, 70.0, 150.0, 85.0], 0.09, [0.0; 3])
                .rotate(Axis::X, 90.0)
                .translate([685.0, 0.0, 20.0]),
        ),
    ]
}

/// What is not.
pub fn clutter() -> Vec<(&'static str, Shape)> {
    let blade = cuboid([3.0, 24.0, 125.0]).rotate(Axis::Z, 20.0);
    let blades = blade.clone().merge(blade.rotate(Axis::X, 180.0)).rotate(Axis::X, 25.0);
    let legs = pair(rod([230.0, 30.0, -45.0], [215.0, 125.0, -140.0], 3.0));
    let wheel = |radius: f64, at: Point| {
        let tyre =
            [[0.0, -9.0], [radius - 6.0, -9.0], [radius, 0.0], [radius - 6.0, 9.0], [0.0, 9.0]];
        revolve(&tyre, 24).rotate(Axis::X, 90.0).translate(at)
    };
    vec![
        (
            "propeller",
            blades.translate([-14.0, 0.0, 0.0]).merge(rod(
                [-20.0, 0.0, 0.0],
                [10.0, 0.0, 0.0],
                3.0,
            )),
        ),
        ("legs", legs.merge(rod([70.0, 0.0, -40.0], [60.0, 0.0, -146.0], 3.0))),
        (
            "wheels",
            pair(wheel(32.0, [215.0, 130.0, -140.0])).merge(wheel(26.0, [60.0, 0.0, -146.0])),
        ),
        ("struts", pair(rod([270.0, 35.0, -30.0], [260.0, 300.0, 80.0], 3.0))),
        ("aerial", rod([470.0, 0.0, 40.0], [510.0, 0.0, 140.0], 1.5)),
        ("pilot", sphere(24.0, 16).translate([260.0, 0.0, 10.0])),
    ]
}

/// The pieces as one shape.
pub fn merged(pieces: Vec<(&str, Shape)>) -> Shape {
    pieces.into_iter().fold(Shape::default(), |all, (_, piece)| all.merge(piece))
}

/// A round rod between two points.
pub fn rod(from: Point, to: Point, radius: f64) -> Shape {
    let [x, y, z] = [0, 1, 2].map(|axis| to[axis] - from[axis]);
    let (lean, heading) = (libm::atan2(libm::hypot(x, y), z), libm::atan2(y, x));
    let upright = cylinder(radius, libm::hypot(libm::hypot(x, y), z), 12);
    upright.rotate(Axis::Y, lean.to_degrees()).rotate(Axis::Z, heading.to_degrees()).translate(from)
}

/// With its mirror image on the left.
pub fn pair(right: Shape) -> Shape {
    right.clone().merge(right.map(|[x, y, z]| [x, -y, z]).reverse())
}

/// Its sections are boxes with round corners.
fn fuselage() -> Shape {
    let ring = |&[x, half, bottom, top]: &[f64; 4]| -> Ring {
        let squared = |own: f64| own.abs().sqrt().copysign(own) * f64::from(own.abs() > 1e-9);
        let point = |[a, b]: [f64; 2]| {
            [half * squared(a), (top + bottom + (top - bottom) * squared(b)) / 2.0, x]
        };
        circle(1.0, 48).into_iter().map(point).collect()
    };
    Shape::loft(&STATIONS.each_ref().map(ring)).map(|[y, z, x]| [x, y, z])
}

/// A level right panel: its root chord, tip chord, span and sweep.
fn panel([root, tip, span, sweep]: [f64; 4], thickness: f64, at: Point) -> Shape {
    Wing { root, tip, span, sweep, washout: 0.0, thickness }
        .shape()
        .rotate(Axis::X, -90.0)
        .translate(at)
}
