mod calibration;
mod machine;
mod original;
mod oscillation;
mod rigid;

use gcode_spec::ev3::Ev3;

use super::motor::ModelMotor;
use super::*;
use crate::program::Program;

fn run(program: &Program, conditions: Conditions) -> Outcome {
    simulate(&program.on(&Ev3::default()), conditions, drop).unwrap()
}

/// The least and the most of `values`.
fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let widen = |(least, most): (f64, f64), value| (least.min(value), most.max(value));
    values.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}
