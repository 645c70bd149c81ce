//! Solids of the kinds that people cut, about 100 mm in size.

use std::array::from_fn;

use fastrand::Rng;
use samples::{Axis, Shape, Wing, cuboid, cylinder, revolve, sphere, torus, tube};

pub(super) fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

pub(super) fn turned_anyhow(shape: Shape, rng: &mut Rng) -> Shape {
    let turn = |shape: Shape, axis| shape.rotate(axis, between(rng, 0.0, 360.0));
    [Axis::Z, Axis::X, Axis::Z].into_iter().fold(shape, turn)
}

pub(super) fn solid(rng: &mut Rng) -> Shape {
    let [a, b, c] = from_fn(|_| rng.f64());
    match rng.u32(0..9) {
        0 | 1 => wing(rng),
        2 => torus(35.0, 6.0 + 14.0 * a, 24),
        3 => tube(30.0, 10.0 + 17.0 * a, 60.0 + 80.0 * b, 24),
        4 => {
            sphere(50.0, 24).merge(sphere(20.0 + 24.0 * a, 16).translate([0.0, 0.0, 3.0]).reverse())
        }
        5 => {
            let pod =
                [[0.0, 0.0], [8.0 + 20.0 * a, 20.0], [8.0 + 20.0 * b, 60.0], [20.0 * c, 120.0]];
            revolve(&[&pod[..], &[[0.0, 120.0]]].concat(), 24)
        }
        6 => heap(rng, 3.0, |rng| cylinder(between(rng, 6.0, 14.0), between(rng, 40.0, 70.0), 12)),
        7 => heap(rng, 18.0, |rng| cuboid(from_fn(|_| between(rng, 12.0, 60.0)))),
        _ => {
            // A frame, whose window lies across the wire.
            let (post, rail) = (cuboid([8.0 + 20.0 * a, 15.0, 100.0]), 8.0 + 30.0 * b);
            let rails =
                [0.0, 100.0 - rail].map(|z| cuboid([80.0, 15.0, rail]).translate([0.0, 0.0, z]));
            let posts = [-40.0, 40.0].map(|x| post.clone().translate([x, 0.0, 0.0]));
            rails.into_iter().chain(posts).fold(Shape::default(), Shape::merge)
        }
    }
}

fn wing(rng: &mut Rng) -> Shape {
    let root = between(rng, 30.0, 70.0);
    let wing = Wing {
        root,
        tip: root * between(rng, 0.3, 1.0),
        span: 100.0,
        sweep: between(rng, -60.0, 120.0),
        washout: f64::from(rng.u32(0..3)) * 2.0,
        thickness: between(rng, 0.1, 0.2),
    };
    wing.shape()
}

/// A few solids that run through each other, each within `stray` of the origin.
fn heap(rng: &mut Rng, stray: f64, one: impl Fn(&mut Rng) -> Shape) -> Shape {
    (0..rng.u32(2..6)).fold(Shape::default(), |all, _| {
        let next = turned_anyhow(one(rng), rng);
        all.merge(next.translate(from_fn(|_| between(rng, -stray, stray))))
    })
}
