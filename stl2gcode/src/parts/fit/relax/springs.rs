//! The forces on a loop as springs, whose balance is one step of the relaxation.
//!
//! A ruling has four unknowns: its middle, and half its lean. Volume grows with the size of a
//! gap and not with its square, so each spring is as stiff as its force over its stretch, and is
//! made anew at every step.

use nalgebra::{Matrix4, Vector4};
use wide::f64x2;

use super::pulls::SAMPLES;
use crate::geometry::{Point, edges};
use crate::ruled::{LEVELS, Ruling};

/// The price of a millimetre of track, as area, and its rise with each millimetre of misfit.
/// On a slope past the tilt limit, corrugating the cut gains a few percent of volume and ruins
/// the surface; the rise forbids that. At twice the rise, the tips of fins begin to shrink.
const TENSION: [f64; 2] = [0.015, 0.12];

/// The same for the square of the rate at which the lean changes. Without it rulings bunch.
const BENDING: [f64; 2] = [0.06, 0.3];

/// Misfit beyond this many millimetres is a loop still on its way, and stiffens it no further.
const MOST_MISFIT: f64 = 2.0;

/// The price of each millimetre that the half lean changes, however slowly: the motors' work.
const SWING: f64 = 0.02;

/// What [`BENDING`] gains for the rate beyond that which the machine follows at speed. At twice
/// this, few more corners are cured, and the error of a thin wing's edge grows by a tenth.
const HURRYING: f64 = 4.0;

/// All of that is paid where the machine follows no more than this rate, as in thin sheets. One
/// that follows more, as in a wing's block, also loses less time beyond it.
const SLUGGISH: f64 = 0.2;

/// A faint pull towards upright, which settles the lean along a flat wall.
const UPRIGHT: f64 = 1.25e-4;

/// A track on a face should advance by this share of the middle one, so that neither end of the
/// wire stalls and rulings keep their order. The force is [`ADVANCING`].
const LEAST_ADVANCE: f64 = 0.25;
const ADVANCING: f64 = 0.3;

/// Resistance to any move, per millimetre of loop, and its rise as the steps harden. Like
/// [`VISCOSITY`], it shapes the steps and not where they end.
const DRAG: [f64; 2] = [0.02, 0.003];

/// The lean drags less, since it often has far to slide along a wall that does not pull on it.
const LEAN_DRAG: f64 = 0.2;

/// Resistance to neighbours moving differently, without which small kinks grow into tangles.
const VISCOSITY: f64 = 0.5;

/// Patches count as no shorter than this many millimetres, which bounds their stiffness.
const SHORTEST: f64 = 0.3;

/// The springs of one patch towards the model, by sample.
#[derive(Clone, Copy, Default)]
pub(super) struct PatchSprings {
    /// Along xx, xy and yy, each summed with the arm to the power of 0, 1 and 2.
    stiffness: [[f64x2; 3]; 3],
    /// Along x and y, with the power of 0 and 1.
    force: [[f64x2; 2]; 2],
    /// A bit for each section at which the patch bounds foam.
    pub(super) alive: u16,
    /// Its mean distance from the model.
    pub(super) misfit: f64,
}

impl PatchSprings {
    pub(super) fn is_alive_on(&self, face: usize) -> bool {
        self.alive >> (face * (LEVELS - 1)) & 1 == 1
    }

    /// Adds, for each sample, a stiffness and a force along `normal` at `level`.
    #[inline]
    pub(super) fn add(&mut self, level: f64, normal: Point, stiffness: f64x2, force: f64x2) {
        let arm = 2.0 * level - 1.0;
        let squares = [normal.x * normal.x, normal.x * normal.y, normal.y * normal.y];
        for (sums, square) in self.stiffness.iter_mut().zip(squares) {
            let own = stiffness * square;
            *sums = [sums[0] + own, sums[1] + own * arm, sums[2] + own * (arm * arm)];
        }
        for (sums, along) in self.force.iter_mut().zip([normal.x, normal.y]) {
            *sums = [sums[0] + force * along, sums[1] + force * (along * arm)];
        }
    }

    /// The stiffness and the force on the unknowns of a ruling through one sample.
    #[inline]
    fn of_sample(&self, sample: usize) -> (Matrix4<f64>, Vector4<f64>) {
        let [[a, b, c], [d, e, f], [g, h, i]] =
            self.stiffness.map(|sums| sums.map(|both| both.to_array()[sample]));
        let [[x, u], [y, v]] = self.force.map(|sums| sums.map(|both| both.to_array()[sample]));
        (Matrix4::new(a, d, b, e, d, g, e, h, b, e, c, f, e, h, f, i), Vector4::new(x, y, u, v))
    }
}

/// How a ruling's unknowns move its point at `level` along `direction`.
fn lever(level: f64, direction: Point) -> Vector4<f64> {
    let arm = 2.0 * level - 1.0;
    Vector4::new(direction.x, direction.y, arm * direction.x, arm * direction.y)
}

/// One ruling's row of the loop's equations.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    pub(super) own: Matrix4<f64>,
    /// Symmetric: it is also the next ruling's tie to this one.
    pub(super) next: Matrix4<f64>,
    pub(super) force: Vector4<f64>,
}

/// A spring on the difference between the two rulings of a patch.
struct Tie {
    stiffness: Matrix4<f64>,
    /// On the second ruling; the first feels the opposite.
    force: Vector4<f64>,
}

impl Tie {
    /// Keeps the tracks on both faces short, and the lean steady.
    fn smoothing(a: &Ruling, b: &Ruling, length: f64, misfit: f64, easy_swing: f64) -> Tie {
        let [tension, bending] =
            [TENSION, BENDING].map(|[least, rate]| least + rate * misfit.min(MOST_MISFIT));
        let swing = (b.lean() - a.lean()) / 2.0;
        let hurry = (1.0 - easy_swing * length / (2.0 * swing.norm())).max(0.0);
        let hurrying = HURRYING * hurry * (SLUGGISH / easy_swing).min(1.0).powi(2);
        let steady = SWING / swing.norm().max(1.0) + (bending + hurrying) / length;
        let tracks = [b.lower - a.lower, b.upper - a.upper];
        let [low, high] = tracks.map(|track| tension / track.norm().max(SHORTEST));
        let viscous = VISCOSITY / length;
        let (middle, lean) = (low + high + viscous, low + high + steady + viscous / 2.0);
        let mut stiffness = Matrix4::from_diagonal(&Vector4::new(middle, middle, lean, lean));
        for pair in [(0, 2), (2, 0), (1, 3), (3, 1)] {
            stiffness[pair] = high - low;
        }
        let shortening = lever(0.0, tracks[0]) * low + lever(1.0, tracks[1]) * high;
        Tie { stiffness, force: -shortening - Vector4::new(0.0, 0.0, swing.x, swing.y) * steady }
    }

    /// Pushes the track on `face` on, if it lags far behind the middle one, which runs `forward`.
    fn keep_moving(&mut self, a: &Ruling, b: &Ruling, face: f64, forward: Point) {
        let advance = |level: f64| (b.at(level) - a.at(level)).dot(&forward);
        let lag = LEAST_ADVANCE * advance(0.5) - advance(face);
        if lag > 0.0 {
            let lever = lever(face, forward) - lever(0.5, forward) * LEAST_ADVANCE;
            let stiffness = ADVANCING / lag.max(0.2);
            self.stiffness += lever * lever.transpose() * stiffness;
            self.force += lever * (stiffness * lag);
        }
    }
}

/// The equations of one loop.
pub(super) fn rows(
    ring: &[Ruling],
    anchors: &[PatchSprings],
    softness: f64,
    easy_swing: f64,
) -> Vec<Row> {
    let count = ring.len();
    let mut rows = vec![Row::default(); count];
    let way =
        |(a, b): (Ruling, Ruling)| (b.at(0.5) - a.at(0.5)).try_normalize(1e-9).unwrap_or_default();
    let ways: Vec<Point> = edges(ring).map(way).collect();
    let drag = (DRAG[0] + DRAG[1] / softness) / 2.0;
    let drag =
        Matrix4::from_diagonal(&Vector4::new(drag, drag, LEAN_DRAG * drag, LEAN_DRAG * drag));
    for (i, anchors) in anchors.iter().enumerate() {
        let j = if i + 1 < count { i + 1 } else { 0 };
        let (before, after) = (ways[if i > 0 { i - 1 } else { count - 1 }], ways[j]);
        // The end of a fin must be free to turn inside out where its two sides cross.
        let is_tip = before.dot(&after) < 0.3 && before.perp(&ways[i]) + ways[i].perp(&after) > 0.0;
        let length = ring[i].travel(&ring[j]).max(SHORTEST);
        let mut tie = Tie::smoothing(&ring[i], &ring[j], length, anchors.misfit, easy_swing);
        for face in (0..2).filter(|&face| anchors.is_alive_on(face) && !is_tip) {
            tie.keep_moving(&ring[i], &ring[j], face as f64, ways[i]);
        }
        rows[i].next -= tie.stiffness;
        for (end, sign) in [(i, -1.0), (j, 1.0)] {
            let upright = ring[end].lean().cap_magnitude(4.0) * (UPRIGHT * length);
            rows[end].own += tie.stiffness + drag * length;
            rows[end].force += tie.force * sign - Vector4::new(0.0, 0.0, upright.x, upright.y);
        }
        for (sample, share) in SAMPLES.into_iter().enumerate() {
            let (stiffness, force) = anchors.of_sample(sample);
            rows[i].own += stiffness * ((1.0 - share) * (1.0 - share));
            rows[j].own += stiffness * (share * share);
            rows[i].next += stiffness * (share * (1.0 - share));
            rows[i].force += force * (1.0 - share);
            rows[j].force += force * share;
        }
    }
    rows
}
