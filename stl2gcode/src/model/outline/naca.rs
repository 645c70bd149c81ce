//! NACA airfoils of four and five digits, by the formulas of NACA Reports 460 and 537.

use std::f64::consts::PI;

use super::error::OutlineError;
use crate::geometry::{Point, Ring};

/// Points on each surface. On a chord of 10 m their chords are within 0.002 mm of the curve.
const POINTS: u32 = 1500;

/// The five-digit mean lines at a design lift of 0.3, by their second digit from 1: r and k1.
const SIMPLE: [[f64; 2]; 5] =
    [[0.0580, 361.4], [0.1260, 51.64], [0.2025, 15.957], [0.2900, 6.643], [0.3910, 3.230]];

/// The reflexed ones, by their second digit from 2: r, k1, and k2 over k1.
#[expect(clippy::approx_constant, reason = "0.318 is from the report, and no share of pi")]
const REFLEXED: [[f64; 3]; 4] = [
    [0.1300, 51.99, 0.000764],
    [0.2170, 15.793, 0.00677],
    [0.3180, 6.520, 0.0303],
    [0.4410, 3.191, 0.1355],
];

enum MeanLine {
    Parabolas {
        camber: f64,
        crest: f64,
    },
    /// A cubic up to `r`, and behind it a cubic with `ratio` times its bend.
    Cubics {
        r: f64,
        k: f64,
        ratio: f64,
    },
}

/// Whether this is meant as a NACA name, rather than as a file's.
pub(super) fn is_name(name: &str) -> bool {
    name.trim().to_ascii_lowercase().starts_with("naca") && !name.contains(['.', '/', '\\'])
}

/// On a chord of 1, from the tail over the top to the nose and back. The tail is open, as defined.
pub(super) fn ring(name: &str) -> Result<Ring, OutlineError> {
    let name = name.trim().to_ascii_lowercase();
    let digits = name.strip_prefix("naca").unwrap_or("?").trim_start_matches([' ', '-', '_']);
    let digits: Option<Vec<u32>> = digits.chars().map(|c| c.to_digit(10)).collect();
    let digits = digits.ok_or(OutlineError::Naca("it has more than digits"))?;
    let (line, [tens, ones]) =
        digits.split_last_chunk().ok_or(OutlineError::Naca("it has too few digits"))?;
    let (line, thickness) = (mean_line(line)?, f64::from(10 * tens + ones) / 100.0);
    if thickness == 0.0 {
        return Err(OutlineError::Naca("its last two digits give it no thickness"));
    }
    let point = |k: u32| {
        let x = (1.0 + libm::cos(PI * f64::from(k) / f64::from(POINTS))) / 2.0;
        let half = 5.0
            * thickness
            * (0.2969 * x.sqrt() - x * (0.1260 + x * (0.3516 - x * (0.2843 - x * 0.1015))));
        let (height, slope) = line.at(x);
        let up = Point::new(-slope, 1.0).normalize();
        Point::new(x, height) + up * if k <= POINTS { half } else { -half }
    };
    Ok((0..=2 * POINTS).map(point).collect())
}

fn mean_line(digits: &[u32]) -> Result<MeanLine, OutlineError> {
    let lift = |digit: u32| f64::from(digit) / 2.0;
    match *digits {
        [1..=9, 0] => Err(OutlineError::Naca("its second digit puts its camber on the nose")),
        [camber, crest] => Ok(MeanLine::Parabolas {
            camber: f64::from(camber) / 100.0,
            crest: f64::from(crest) / 10.0,
        }),
        [first, crest @ 1..=5, 0] => {
            let [r, k] = SIMPLE[crest as usize - 1];
            Ok(MeanLine::Cubics { r, k: k * lift(first), ratio: 0.0 })
        }
        [first, crest @ 2..=5, 1] => {
            let [r, k, ratio] = REFLEXED[crest as usize - 2];
            Ok(MeanLine::Cubics { r, k: k * lift(first), ratio })
        }
        [_, _, _] => Err(OutlineError::Naca("its second and third digits name no mean line")),
        _ => Err(OutlineError::Naca("it has another number of digits")),
    }
}

impl MeanLine {
    /// Its height and slope.
    fn at(&self, x: f64) -> (f64, f64) {
        match *self {
            MeanLine::Parabolas { camber, crest } => {
                let reach = if x < crest { crest } else { 1.0 - crest };
                let share = (x - crest) / reach;
                (camber * (1.0 - share * share), -2.0 * camber * share / reach)
            }
            MeanLine::Cubics { r, k, ratio } => {
                let cube = |value: f64| value * value * value;
                let (bend, fall) =
                    (if x < r { 1.0 } else { ratio }, ratio * cube(1.0 - r) + cube(r));
                let height = bend * cube(x - r) - fall * x + cube(r);
                (k / 6.0 * height, k / 6.0 * (3.0 * bend * (x - r) * (x - r) - fall))
            }
        }
    }
}
