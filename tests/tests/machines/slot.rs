//! A program as the wire's way on the foam's two faces, read as its controller would.

use end_to_end::Bench;
use samples::{Shape, at_height, circle, cuboid};

use crate::controller::{Controller, distance};

/// x and y on the near face, and on the far one.
pub(crate) type Place = [f64; 4];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    pub(crate) from: Place,
    pub(crate) to: Place,
    /// Its end, as the controller shows it.
    pub(crate) axes: [f64; 4],
    pub(crate) seconds: f64,
    pub(crate) is_hot: bool,
    pub(crate) line: usize,
}

/// A cone and a block side by side, in two layers of 20 mm.
pub(crate) fn four_parts() -> Bench {
    let cone =
        Shape::loft(&[at_height(&circle(22.0, 24), 0.0), at_height(&circle(17.0, 24), 40.0)]);
    Bench::new(&cone.merge(cuboid([30.0, 20.0, 40.0]).translate([50.0, 0.0, 0.0])))
}

impl Controller {
    /// Its flags in one line.
    pub(crate) fn line(&self) -> String {
        self.flags().join(" ")
    }

    /// Between the towers of its flags, if it has any.
    pub(crate) fn strokes(&self, text: &str, thickness: f64) -> Vec<Stroke> {
        let [span, gap] = if self.flags().len() > 2 { [400.0, 150.0] } else { [thickness, 0.0] };
        let (mut moves, mut from, mut is_hot) = (self.moves(text).into_iter(), [0.0; 4], false);
        let mut strokes = Vec::new();
        for (words, line) in text.lines().zip(1..) {
            is_hot = words.starts_with("M3") || (is_hot && words != "M5");
            if words.starts_with("G1 X") {
                let (axes, seconds) = moves.next().unwrap();
                let at = |i: usize, z: f64| axes[i] + (axes[i + 2] - axes[i]) * (gap + z) / span;
                let to = [at(0, 0.0), at(1, 0.0), at(0, thickness), at(1, thickness)];
                strokes.push(Stroke { from, to, axes, seconds, is_hot, line });
                from = to;
            }
        }
        assert!(!is_hot, "it ends hot");
        strokes
    }
}

/// On the face where they are further apart.
pub(crate) fn apart(a: Place, b: Place) -> f64 {
    distance(&a, &b).max(distance(&a[2..], &b[2..]))
}

impl Stroke {
    pub(crate) fn at(&self, share: f64) -> Place {
        std::array::from_fn(|i| self.from[i] + (self.to[i] - self.from[i]) * share)
    }

    /// Of a place from the nearest that it passes.
    fn distance(&self, place: Place) -> f64 {
        let along = |to: Place| -> f64 {
            (0..4).map(|i| (to[i] - self.from[i]) * (self.to[i] - self.from[i])).sum()
        };
        apart(self.at((along(place) / along(self.to)).clamp(0.0, 1.0)), place)
    }
}

/// The furthest that the wire gets from a `slot`.
pub(crate) fn strays(strokes: &[Stroke], slot: &[Stroke]) -> f64 {
    let places = strokes.iter().flat_map(|own| [0.25, 0.5, 1.0].map(|share| own.at(share)));
    let nearest = |place| slot.iter().map(|own| own.distance(place)).fold(f64::INFINITY, f64::min);
    places.map(nearest).fold(0.0, f64::max)
}

pub(crate) fn time(strokes: &[Stroke]) -> f64 {
    strokes.iter().map(|own| own.seconds).sum()
}
