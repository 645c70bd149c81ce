//! What the tests of this folder ask of a planned job.

use end_to_end::Job;
use serde_json::Value;

/// An ordinary stock, on a machine with large sheets and no towers.
pub(crate) const STOCK: [&str; 6] =
    ["--stock", "20,50,100", "--machine", "generic", "--sheet", "1250x600"];

pub(crate) fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

/// The mean error that `check` measures. It must find no fault.
#[track_caller]
pub(crate) fn error(job: &Job) -> f64 {
    number(&job.check().done().json()["mean_error_mm"])
}

pub(crate) fn stacks(job: &Job) -> &[Value] {
    job.json["stacks"].as_array().unwrap()
}

pub(crate) fn stack<'a>(job: &'a Job, name: &str) -> &'a Value {
    stacks(job)
        .iter()
        .find(|stack| stack["name"] == name)
        .unwrap_or_else(|| panic!("no {name} in {}", job.stderr))
}

/// The names of the stacks, sorted.
pub(crate) fn names(job: &Job) -> Vec<&str> {
    let mut names: Vec<_> =
        stacks(job).iter().map(|stack| stack["name"].as_str().unwrap()).collect();
    names.sort_unstable();
    names
}

pub(crate) fn parts_of<'a>(job: &'a Job, stack: &str) -> Vec<&'a Value> {
    job.parts().into_iter().filter(|part| part["stack"] == stack).collect()
}

pub(crate) fn volume(parts: &[&Value]) -> f64 {
    parts.iter().map(|part| number(&part["volume_mm3"])).sum()
}

/// The thickness of each layer of a stack.
pub(crate) fn thicknesses(stack: &Value) -> Vec<f64> {
    let thickness =
        |layer: &Value| ((number(&layer["top"]) - number(&layer["bottom"])) * 1e3).round() / 1e3;
    stack["layers"].as_array().unwrap().iter().map(thickness).collect()
}

/// A stack's axis, in the model's own axes.
pub(crate) fn axis(stack: &Value) -> [f64; 3] {
    let row = [0, 1, 2].map(|column| number(&stack["model_to_stack"][2][column]));
    row.map(|value| value / row.iter().map(|own| own * own).sum::<f64>().sqrt())
}

pub(crate) fn plan(job: &Job) -> String {
    std::fs::read_to_string(job.folder.join("plan.toml")).unwrap()
}
