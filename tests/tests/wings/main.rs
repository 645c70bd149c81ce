//! Wing cores, from a wing file or a mesh to the route on a standing sheet.

mod cores;
mod drawings;
mod fittings;
mod import;
mod poses;
mod random;
mod route;

use std::fs;

use end_to_end::{Bench, Job};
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

/// A bench with this text as `wing.toml`.
fn bench(text: &str) -> Bench {
    let bench = Bench::new(&samples::cuboid([1.0; 3]));
    bench.put("wing.toml", text);
    bench
}

/// The stations of one panel of a NACA 0012, with further keys for its tip.
fn panel([root, tip, span]: [f64; 3], keys: &str) -> String {
    format!(
        "[[station]]\nat = 0\noutline = 'naca0012'\nchord = {root}\n\
         [[station]]\nat = {span}\noutline = 'naca0012'\nchord = {tip}\n{keys}\n"
    )
}

/// Of such a panel. A NACA 0012 has 0.08221 of the square of its chord.
fn panel_volume([root, tip, span]: [f64; 3]) -> f64 {
    0.08221 * span * (root * root + root * tip + tip * tip) / 3.0
}

/// Half the thickness of a NACA 0012, at a share of a chord of 1.
fn half_0012(x: f64) -> f64 {
    0.6 * (0.2969 * x.sqrt() - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1015))))
}

/// How far a point of the model is from the wire's path, in the level plane of its part's sheet.
fn from_wire(job: &Job, [x, y, z]: [f64; 3]) -> f64 {
    let on_sheet = |(index, sheet): (usize, &Value)| {
        sheet["parts"].as_array().unwrap().iter().find_map(|part| {
            let stack = job.json["stacks"]
                .as_array()
                .unwrap()
                .iter()
                .find(|own| own["name"] == part["stack"])?;
            let own = times(&stack["model_to_stack"], [x, y, z, 1.0]);
            let beyond = |side: &Value| {
                (0..3).map(|i| number(&side[i]) * own[i]).sum::<f64>() - number(&side[3])
            };
            let sides =
                [&stack["cell"], &part["trim"]].into_iter().filter_map(Value::as_array).flatten();
            let at = times(&part["stack_to_sheet"], own);
            (sides.into_iter().all(|side| beyond(side) < 0.0)
                && (0.0..number(&sheet["thickness"])).contains(&at[2]))
            .then_some((index, at))
        })
    };
    let (sheet, [x, y, z, _]) =
        job.sheets().iter().enumerate().find_map(on_sheet).expect("a part holds it");
    let away = |two: &[[f64; 2]]| {
        let ([ax, ay], [dx, dy]) = (two[0], [two[1][0] - two[0][0], two[1][1] - two[0][1]]);
        let share =
            (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy).max(1e-12)).clamp(0.0, 1.0);
        (x - ax - share * dx).hypot(y - ay - share * dy)
    };
    path_at(job, sheet, z).windows(2).map(away).fold(f64::INFINITY, f64::min)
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
    path_at(job, sheet, number(&job.sheets()[sheet]["thickness"]) / 2.0)
}

fn path_at(job: &Job, sheet: usize, z: f64) -> Vec<[f64; 2]> {
    let steps = Interpreter::open(job.sheet_path(sheet), &Machine::default(), Overrides::default())
        .unwrap();
    let planes = steps.header().planes.unwrap();
    let point = |action| match action {
        Action::Move { to, .. } => Some(to.at(planes, z)),
        _ => None,
    };
    steps.filter_map(|step| point(step.unwrap().action)).collect()
}

/// A 4 x 4 matrix of `job.json` times a point, or a direction if the last number is 0.
fn times(matrix: &Value, vector: [f64; 4]) -> [f64; 4] {
    std::array::from_fn(|row| (0..4).map(|i| number(&matrix[row][i]) * vector[i]).sum())
}
