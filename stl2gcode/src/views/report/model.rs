//! The parts as `stack.js` wants them.

use nalgebra::Vector3;
use serde::Serialize;

use crate::job::Job;
use crate::ruled::{Loop, Part, Ruling};
use crate::views::web::short;

/// The deviations, in mm, that may get the full colour.
const RANGES: [f64; 6] = [0.5, 1.0, 2.0, 3.0, 5.0, 10.0];

/// The range is at least this many times the mean deviation. By the worst one, a single tip would
/// bleach all the rest.
const MEANS_IN_RANGE: f64 = 6.0;

#[derive(Serialize)]
pub(super) struct Scene<'a> {
    parts: Vec<Sides<'a>>,
    /// The directions of the stack that the first view has rightwards and upwards.
    along: [f64; 3],
    up: [f64; 3],
    pub(super) range: f64,
}

#[derive(Serialize)]
struct Sides<'a> {
    name: &'a str,
    layer: usize,
    bottom: f64,
    thickness: f64,
    /// Each ruling as x, y, u, v and its five deviations.
    loops: Vec<Vec<[f64; 9]>>,
}

impl<'a> Scene<'a> {
    pub(super) fn new(job: &Job, parts: &'a [Part]) -> Scene<'a> {
        let [width, height, length] = job.size;
        let stands = job.model_to_stack[2][2] != 0.0 && length < width.max(height);
        let up = job.upward();
        let (along, up) =
            if stands { (Vector3::x(), Vector3::z()) } else { (Vector3::z(), up.push(0.0)) };
        Scene {
            parts: parts.iter().map(sides).collect(),
            along: along.into(),
            up: up.into(),
            range: range(job),
        }
    }
}

fn sides(part: &Part) -> Sides<'_> {
    let numbers = |(ruling, deviations): (&Ruling, &[f32; 5])| {
        let [a, b, c, d, e] = deviations.map(f64::from);
        [ruling.lower.x, ruling.lower.y, ruling.upper.x, ruling.upper.y, a, b, c, d, e].map(short)
    };
    // Cavities and bores do not follow the model, and so do not deviate from it.
    let ring = |(index, rulings): (usize, &Loop)| {
        let own = part.deviation.along.get(index).into_iter().flatten();
        rulings.iter().zip(own.chain(std::iter::repeat(&[0.0; 5]))).map(numbers).collect()
    };
    Sides {
        name: &part.name,
        layer: part.id.layer,
        bottom: short(part.span.bottom),
        thickness: short(part.span.thickness),
        loops: part.loops().iter().enumerate().map(ring).collect(),
    }
}

fn range(job: &Job) -> f64 {
    let parts = || job.sheets.iter().flat_map(|sheet| &sheet.parts);
    let weighted: f64 = parts().map(|part| part.mean_deviation_mm * part.volume_mm3).sum();
    let mean = weighted / parts().map(|part| part.volume_mm3).sum::<f64>();
    RANGES[RANGES.partition_point(|&range| range < MEANS_IN_RANGE * mean).min(RANGES.len() - 1)]
}
