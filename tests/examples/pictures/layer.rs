//! The rulings of one part, seen from above and to one side.

use end_to_end::Job;
use samples::{Point, Shape, square_to_circle};

use crate::svg::{Pixel, Svg};

const THICKNESS: f64 = 20.0;

/// x and y on the lower face, then on the upper.
pub(crate) type Ruling = [f64; 4];

pub(crate) fn ruling() -> Svg {
    let rulings = outer_loop(&square_to_circle(50.0, 21.0, THICKNESS), "--units mm");
    let seen = |[x, y, z]: Point| [300.0 + 4.6 * x + 1.9 * y, 215.0 - 1.9 * y - 4.6 * z];
    let mut svg =
        Svg::new([600, 320], "A part that is square below and round above, with its rulings");
    draw_loop(&mut svg, &rulings, seen);

    let wire = farthest(&rulings, |[x, y, ..]| -(x - 25.0).abs() - (y + 8.0).abs());
    svg.line("wire", [-0.6, 1.7].map(|level| seen(at(wire, level))));
    svg.label([470.0, 30.0], "A ruling is one position of the wire", seen(at(wire, 1.45)));
    let left = farthest(&rulings, |[.., u, v]| v - u);
    svg.label([130.0, 50.0], "The path on the upper face", seen(at(left, 1.0)));
    svg.label([130.0, 305.0], "The path on the lower face", seen([-15.0, -25.0, 0.0]));
    svg
}

/// A wedge whose ridge rises through the layer, so that it reaches the upper face at one end only.
pub(crate) fn crossed_loop() -> Svg {
    let base = |x: f64, side: f64| [x, side * (8.0 + 0.12 * x), 0.0];
    let ridge = |x: f64| [x, 0.0, (8.0 + 0.12 * x) / 0.4];
    let end = |x: f64| vec![base(x, -1.0), base(x, 1.0), ridge(x)];
    let rulings = outer_loop(&Shape::loft(&[end(-30.0), end(30.0)]), "--layers 1");
    let mut svg =
        Svg::new([760, 300], "A ridge that ends inside its layer, and the loop that cuts it");

    let seen = |[x, y, z]: Point| [230.0 + 5.6 * x + 3.0 * y, 205.0 - 3.6 * y - 5.6 * z];
    draw_loop(&mut svg, &rulings, seen);
    svg.label(
        [250.0, 30.0],
        "On the upper face, the loop crosses itself",
        seen([0.0, 0.0, THICKNESS]),
    );
    svg.text([230.0, 285.0], "The rulings of a tapering ridge");

    // The two rulings at the low end of the ridge, seen along it.
    let [left, right] = [-1.0, 1.0].map(|side| farthest(&rulings, |[x, y, ..]| side * y - 0.5 * x));
    let across = |[_, y, z]: Point| [620.0 + 7.0 * y, 225.0 - 7.0 * z];
    let corners = [[-15.0, 0.0], [15.0, 0.0], [15.0, THICKNESS], [-15.0, THICKNESS]];
    svg.ring("sheet", corners.map(|[y, z]| across([0.0, y, z])));
    let meeting = (right[1] - left[1]) / (right[1] - left[1] + left[3] - right[3]);
    assert!(meeting < 1.0, "the loop no longer crosses itself");
    for (class, level) in [("foam", 0.0), ("waste", 1.0)] {
        svg.ring(class, [at(left, level), at(right, level), at(left, meeting)].map(across));
    }
    for wire in [left, right] {
        svg.line("wire", [-0.12, 1.12].map(|level| across(at(wire, level))));
    }
    svg.label([620.0, 50.0], "Waste", across([0.0, 0.0, 0.9 * THICKNESS]));
    svg.text(across([0.0, 0.0, 0.8]), "Part");
    svg.text([620.0, 285.0], "Two passes, seen from the low end");
    svg
}

/// Of the first part that is cut from `shape`, with the shape's middle at the origin.
pub(crate) fn outer_loop(shape: &Shape, flags: &str) -> Vec<Ruling> {
    let job = Job::of_shape(
        shape,
        &format!("--axis z --accept all {flags}").split(' ').collect::<Vec<_>>(),
    );
    let ruling = |text: &str| {
        let values: Vec<f64> = text.split(',').map(|value| value.parse().unwrap()).collect();
        values.try_into().unwrap()
    };
    job.parts()[0]["loops"][0].as_str().unwrap().split(' ').map(ruling).collect()
}

fn draw_loop(svg: &mut Svg, rulings: &[Ruling], seen: impl Fn(Point) -> Pixel + Copy) {
    let path = |level: f64| rulings.iter().map(move |&ruling| seen(at(ruling, level)));
    svg.ring("foam", path(0.0));
    // Rulings at even steps, since a flat side has them only at its ends.
    let (mut ahead, next) = (0.0, rulings.iter().cycle().skip(1));
    for (from, to) in rulings.iter().zip(next) {
        let length = (0..4).map(|k| (to[k] - from[k]).powi(2)).sum::<f64>().sqrt();
        while ahead < length {
            let between = [0, 1, 2, 3].map(|k| from[k] + (to[k] - from[k]) * ahead / length);
            svg.line("fine", [0.0, 1.0].map(|level| seen(at(between, level))));
            ahead += 5.0;
        }
        ahead -= length;
    }
    svg.ring("loop", path(0.0));
    svg.ring("loop", path(1.0));
}

/// `level` is 0 on the lower face and 1 on the upper.
fn at([x, y, u, v]: Ruling, level: f64) -> Point {
    [x + (u - x) * level, y + (v - y) * level, THICKNESS * level]
}

pub(crate) fn farthest(rulings: &[Ruling], by: impl Fn(Ruling) -> f64) -> Ruling {
    *rulings.iter().max_by(|a, b| by(**a).total_cmp(&by(**b))).unwrap()
}
