//! Wing cores, from a wing file or a mesh to the route on a standing sheet.

mod cores;
mod route;

use std::fs;

use end_to_end::Job;
use gcode_spec::{Action, Interpreter, Machine, Overrides};
use serde_json::Value;
use tempfile::TempDir;

const TOWERS: [&str; 4] = ["--machine", "linuxcnc", "--towers", "700,150"];

/// A NACA 0012 that is tapered, swept and twisted.
const PANEL: &str = "[[station]]\nat = 0\noutline = 'naca0012'\nchord = 200\n\
    [[station]]\nat = 400\noutline = 'naca0012'\nchord = 120\nsweep = 60\ntwist = -3\n";

/// The job of a wing file between towers, with the folder that keeps the file.
#[track_caller]
fn wing(text: &str, flags: &[&str]) -> (Job, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("wing.toml"), text).unwrap();
    (Job::of_file(folder.path().join("wing.toml"), &[&TOWERS, flags].concat()), folder)
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value} against {expected}");
}

/// The volume of each part as `check` finds it, which must find no fault.
#[track_caller]
fn volumes(job: &Job) -> Vec<f64> {
    let figures = job.check().done().json();
    figures["by_part"].as_array().unwrap().iter().map(|part| number(&part["volume_mm3"])).collect()
}

/// Where the wire is on a sheet after each move, at half thickness.
fn path(job: &Job, sheet: usize) -> Vec<[f64; 2]> {
    let steps = Interpreter::open(job.sheet_path(sheet), &Machine::default(), Overrides::default());
    let (steps, middle) = (steps.unwrap(), number(&job.sheets()[sheet]["thickness"]) / 2.0);
    let planes = steps.header().planes.unwrap();
    let point = |action| match action {
        Action::Move { to, .. } => Some(to.at(planes, middle)),
        _ => None,
    };
    steps.filter_map(|step| point(step.unwrap().action)).collect()
}

/// A 4 x 4 matrix of `job.json` times a point, or a direction if the last number is 0.
fn times(matrix: &Value, vector: [f64; 4]) -> [f64; 4] {
    std::array::from_fn(|row| (0..4).map(|i| number(&matrix[row][i]) * vector[i]).sum())
}
