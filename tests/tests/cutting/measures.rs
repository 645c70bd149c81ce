//! Measures of a job that the tests of this folder share.

use end_to_end::Job;
use gcode_spec::{Action, Interpreter, Machine, Overrides, Planes};
use serde_json::Value;

pub(crate) type Point = [f64; 2];

pub(crate) fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

/// The figures of `check`, which must find no fault.
#[track_caller]
pub(crate) fn figures(job: &Job) -> Value {
    job.check().done().json()
}

#[track_caller]
pub(crate) fn assert_at_most(figures: &Value, name: &str, limit: f64) {
    assert!(number(&figures[name]) <= limit, "{name} is {}, over {limit}", figures[name]);
}

/// Where the wire passes height `z` of a sheet's foam, after each move.
pub(crate) fn track(job: &Job, sheet: usize, z: f64) -> Vec<Point> {
    let entry = &job.sheets()[sheet];
    let planes = Planes { xy_z: number(&entry["xy_z"]), uv_z: number(&entry["uv_z"]) };
    let program =
        Interpreter::open(job.sheet_path(sheet), &Machine::default(), Overrides::default());
    let ends = program.unwrap().filter_map(|step| match step.unwrap().action {
        Action::Move { to, .. } => Some(to.at(planes, z)),
        _ => None,
    });
    std::iter::once([0.0; 2]).chain(ends).collect()
}

pub(crate) fn distance_to(track: &[Point], [x, y]: Point) -> f64 {
    let to_move = |ends: &[Point]| {
        let ([ax, ay], [bx, by]) = (ends[0], ends[1]);
        let (dx, dy) = (bx - ax, by - ay);
        let share =
            (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy).max(1e-18)).clamp(0.0, 1.0);
        (x - ax - share * dx).hypot(y - ay - share * dy)
    };
    track.windows(2).map(to_move).fold(f64::INFINITY, f64::min)
}

/// A point through one of `job.json`'s matrices.
pub(crate) fn through(matrix: &Value, [x, y, z]: [f64; 3]) -> [f64; 3] {
    let row = |row: &Value| {
        [x, y, z, 1.0].iter().zip(row.as_array().unwrap()).map(|(a, b)| a * number(b)).sum()
    };
    [0, 1, 2].map(|i| row(&matrix[i]))
}

/// How near the wire comes to a point of the model, in the level plane through that point. The
/// point's layer must have just one part.
pub(crate) fn clearance(job: &Job, point: [f64; 3]) -> f64 {
    let in_stack = through(&job.json["stacks"][0]["model_to_stack"], point);
    for (index, sheet) in job.sheets().iter().enumerate() {
        for part in sheet["parts"].as_array().unwrap() {
            let [x, y, z] = through(&part["stack_to_sheet"], in_stack);
            if (0.0..=number(&sheet["thickness"])).contains(&z) {
                return distance_to(&track(job, index, z), [x, y]);
            }
        }
    }
    panic!("no part holds {point:?}")
}

/// The planned loops of a part, each as rulings of four numbers.
pub(crate) fn loops(part: &Value) -> Vec<Vec<Vec<f64>>> {
    let ruling = |word: &str| word.split(',').map(|digits| digits.parse().unwrap()).collect();
    let ring = |text: &Value| text.as_str().unwrap().split(' ').map(ruling).collect();
    part["loops"].as_array().unwrap().iter().map(ring).collect()
}

pub(crate) fn part<'a>(job: &'a Job, name: &str) -> &'a Value {
    job.parts().into_iter().find(|part| part["name"] == name).unwrap_or_else(|| panic!("no {name}"))
}

#[track_caller]
pub(crate) fn assert_says(job: &Job, words: &str) {
    assert!(job.stderr.contains(words), "no {words:?} in:\n{}", job.stderr);
}
