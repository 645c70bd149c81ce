//! Finds the motor that would have made the strokes.
//!
//! While it turns one way, a motor obeys
//!
//! ```text
//! volts, a delay ago = speed / speed_per_volt + acceleration * lag / speed_per_volt + friction
//! ```
//!
//! Both sides are averaged over a triangular window, which turns speed and acceleration into sums
//! and differences of counts far apart, so that the encoder's steps hardly matter. For each delay
//! the rest is linear least squares, and the delay that leaves least over is taken.

use super::stroke::Point;
use crate::control::HELD_UP;

/// Seconds between the values of a resampled stroke, and between the delays that are tried.
const TICK: f64 = 0.002;

/// Ticks to each side of a window. The bow's swing averages out of a wider one, but so does the delay.
const HALF_WINDOW: usize = 60;

/// Ticks between windows.
const STRIDE: usize = 8;

/// Ticks. It is three times the longest that is expected.
const MOST_DELAY: usize = 40;

/// About as many windows as one stroke has.
const FEWEST_WINDOWS: usize = 40;

/// The share of the variance of the volts that the fit may leave over. A heavy bow leaves a fifth of this.
const MOST_UNEXPLAINED: f64 = 0.25;

#[derive(Clone, Copy, Debug)]
pub(super) struct Fit {
    pub(super) speed_per_volt: f64,
    pub(super) lag: f64,
    pub(super) friction: f64,
    /// Seconds from reading the encoder to the first effect of the power that is then set.
    pub(super) delay: f64,
    /// Cycles a second.
    pub(super) rate: f64,
}

/// The means of one window: speed, acceleration, and volts for each delay.
struct Window(f64, f64, [f64; MOST_DELAY + 1]);

/// `None` if the strokes are not those of a motor that a profile can describe.
pub(super) fn fit(strokes: &[Vec<Point>]) -> Option<Fit> {
    let unbroken =
        strokes.iter().flat_map(|all| all.chunk_by(|a, b| b.seconds - a.seconds <= HELD_UP));
    let windows: Vec<_> = unbroken.clone().flat_map(windows).collect();
    if windows.len() < FEWEST_WINDOWS {
        return None;
    }
    let (cycles, seconds) = unbroken.fold((0, 0.0), |(cycles, seconds), run| {
        (cycles + run.len() - 1, seconds + (run[run.len() - 1].seconds - run[0].seconds).to_f64())
    });
    let mean =
        |of: &dyn Fn(&Window) -> f64| windows.iter().map(of).sum::<f64>() / windows.len() as f64;
    let (speed, acceleration) = (mean(&|w| w.0), mean(&|w| w.1));
    let [ss, sa, aa] = [
        mean(&|w| w.0 * w.0) - speed * speed,
        mean(&|w| w.0 * w.1) - speed * acceleration,
        mean(&|w| w.1 * w.1) - acceleration * acceleration,
    ];
    let fits = (0..=MOST_DELAY).map(|ticks| {
        let volts = mean(&|w| w.2[ticks]);
        let vs = mean(&|w| w.2[ticks] * w.0) - volts * speed;
        let va = mean(&|w| w.2[ticks] * w.1) - volts * acceleration;
        let vv = mean(&|w| w.2[ticks] * w.2[ticks]) - volts * volts;
        let [per_speed, per_acceleration] =
            [vs * aa - va * sa, va * ss - vs * sa].map(|top| top / (ss * aa - sa * sa));
        let fit = Fit {
            speed_per_volt: 1.0 / per_speed,
            lag: per_acceleration / per_speed,
            friction: (volts - per_speed * speed - per_acceleration * acceleration).max(0.0),
            delay: ticks as f64 * TICK,
            rate: cycles as f64 / seconds,
        };
        (1.0 - (per_speed * vs + per_acceleration * va) / vv, fit)
    });
    let (unexplained, fit) = fits.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let is_a_motor = (20.0..500.0).contains(&fit.speed_per_volt) && (0.01..0.9).contains(&fit.lag);
    (unexplained < MOST_UNEXPLAINED && is_a_motor && fit.friction < 5.0).then_some(fit)
}

fn windows(points: &[Point]) -> Vec<Window> {
    let (counts, volts) = resampled(points);
    let (area, volts) = (integral(&counts), integral(&integral(&volts)));
    let width = HALF_WINDOW as f64 * TICK;
    let bend = |values: &[f64], at: usize| {
        (values[at + HALF_WINDOW] - 2.0 * values[at] + values[at - HALF_WINDOW]) / (width * width)
    };
    let middles =
        (HALF_WINDOW + MOST_DELAY..counts.len().saturating_sub(HALF_WINDOW)).step_by(STRIDE);
    let window = |at| {
        Window(
            bend(&area, at),
            bend(&counts, at),
            std::array::from_fn(|ago| bend(&volts, at - ago)),
        )
    };
    middles.map(window).collect()
}

/// The counts and the volts at each tick. Counts change evenly between cycles, and volts stand.
fn resampled(points: &[Point]) -> (Vec<f64>, Vec<f64>) {
    let (mut counts, mut volts) = (Vec::new(), Vec::new());
    for (from, to) in points.iter().zip(&points[1..]) {
        let [start, end] = [from, to].map(|at| (at.seconds - points[0].seconds).to_f64() / TICK);
        let per_tick = f64::from(to.count - from.count) / (end - start);
        let given = f64::from(from.power) / from.percent_per_volt.to_f64();
        while (counts.len() as f64) < end {
            counts.push(f64::from(from.count) + per_tick * (counts.len() as f64 - start));
            volts.push(given);
        }
    }
    (counts, volts)
}

/// From the first tick to each, by trapezia.
fn integral(values: &[f64]) -> Vec<f64> {
    let sums = values.iter().scan(0.0, |sum, value| {
        *sum += value;
        Some((*sum - 0.5 * (value + values[0])) * TICK)
    });
    sums.collect()
}
