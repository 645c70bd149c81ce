//! The model and the flags of one seed.

use std::array::from_fn;

use fastrand::Rng;
use samples::{Axis, Shape};

use super::solids::{between, solid, turned_anyhow};

/// Millimetres of foam along the wire.
const THICKNESSES: [f64; 10] = [10.0, 15.0, 20.0, 20.0, 30.0, 50.0, 100.0, 200.0, 350.0, 500.0];

/// No model is wider, in millimetres, so that each fits a sheet of 1200 x 600 and the same travel.
const WIDEST: f64 = 540.0;

/// Of a longer stack, only this many layers are cut, which keeps a job under a second.
const MOST_LAYERS: u32 = 5;

/// How a job is told of its foam.
#[derive(Clone, Copy, PartialEq)]
pub enum Foam {
    /// `--thickness`, for one stack of equal layers.
    Thickness,
    /// `--stock`, for a planned build.
    Stock,
}

/// A model and the flags to cut it with.
pub struct RandomJob {
    /// In millimetres.
    pub shape: Shape,
    /// All but `--sheet`.
    pub flags: Vec<String>,
    /// The value of `--sheet`.
    pub sheet: String,
    /// Whether the model fits that sheet.
    pub fits: bool,
}

impl RandomJob {
    /// Half of the seeds take one of `models`, if there are any. A seed gives the same job on any
    /// computer.
    pub fn new(seed: u64, models: &[Shape], foam: Foam) -> RandomJob {
        let rng = &mut Rng::with_seed(seed);
        let thickness = THICKNESSES[rng.u32(0..THICKNESSES.len() as u32) as usize];
        let shape = match rng.bool() && !models.is_empty() {
            true => models[rng.u32(0..models.len() as u32) as usize].clone(),
            false => solid(rng),
        };
        let longest = (thickness * between(rng, 0.9, 5.0)).clamp(between(rng, 100.0, 200.0), 700.0);
        let (shape, size) = sized(turned(shape, rng), longest);

        let mut flags = foam_flags(rng, foam, thickness, size[2]);
        flags += &cutter_flags(rng, thickness);
        flags += &feature_flags(rng, size);
        if foam == Foam::Thickness || flags.contains("--spar") {
            flags += " --axis z";
        }
        let (sheet, fits) = match rng.u32(0..12) {
            0 | 1 if foam == Foam::Thickness => ([size[0], size[1]].map(|side| side + 14.0), true),
            2 if foam == Foam::Thickness => {
                ([size[0], size[1]].map(|side| side / 2.0 + 5.0), false)
            }
            _ => ([1200.0, 600.0], true),
        };
        let flags = flags.split_whitespace().map(String::from).collect();
        RandomJob { shape, flags, sheet: format!("{:.0}x{:.0}", sheet[0], sheet[1]), fits }
    }
}

/// As it is, on its side, a little askew, or any way at all.
fn turned(shape: Shape, rng: &mut Rng) -> Shape {
    match rng.u32(0..6) {
        0 | 1 => shape,
        2 => shape.rotate(if rng.bool() { Axis::X } else { Axis::Y }, 90.0),
        3 => shape
            .rotate(Axis::X, between(rng, -15.0, 15.0))
            .rotate(Axis::Z, between(rng, 0.0, 90.0)),
        _ => turned_anyhow(shape, rng),
    }
}

/// About the origin and this long, unless that would make it too wide; and its size.
fn sized(shape: Shape, longest: f64) -> (Shape, [f64; 3]) {
    let [low, high] = shape.bounds();
    let [x, y, z] = from_fn(|i| high[i] - low[i]);
    let scale = (longest / x.max(y).max(z)).min(WIDEST / x.max(y));
    let centred = shape.translate(from_fn(|i| -low[i].midpoint(high[i])));
    (centred.scale(scale), [x, y, z].map(|side| side * scale))
}

fn foam_flags(rng: &mut Rng, foam: Foam, thickness: f64, length: f64) -> String {
    let count = (length / thickness) as u32;
    match foam {
        Foam::Stock => {
            let thinnest = thickness.min(50.0);
            format!("--stock {thinnest},{} --tolerance 0.5", 2.0 * thinnest)
        }
        Foam::Thickness if count > MOST_LAYERS => {
            let first = rng.u32(1..=count - 2);
            format!("--thickness {thickness} --layers {first}-{}", first + 2)
        }
        Foam::Thickness => format!("--thickness {thickness}"),
    }
}

fn cutter_flags(rng: &mut Rng, thickness: f64) -> String {
    let (kerf, tilt) = (between(rng, 0.5, 3.0), rng.u32(15..=55));
    let spare = between(rng, 100.0, 1000.0 - thickness);
    let machine = match rng.u32(0..3) {
        0 => {
            format!("grbl --towers {:.0},{:.0}", thickness + spare, spare * between(rng, 0.1, 0.9))
        }
        _ => "generic".into(),
    };
    format!(" --kerf {kerf:.1} --max-tilt {tilt} --machine {machine}")
}

fn feature_flags(rng: &mut Rng, size: [f64; 3]) -> String {
    let [x, y] = from_fn(|i| size[i] * between(rng, -0.25, 0.25));
    let features = [
        (4, format!(" --wall {}", rng.u32(3..13))),
        (4, format!(" --spar {}@{x:.1},{y:.1}", rng.u32(4..13))),
        (4, format!(" --tabs {}", rng.u32(2..6))),
        (5, " --fit cover".into()),
        (10, " --dowels 4".into()),
    ];
    features
        .into_iter()
        .filter(|&(one_in, _)| rng.u32(0..one_in) == 0)
        .map(|(_, flag)| flag)
        .collect()
}
