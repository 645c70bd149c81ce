//! A kit is judged by its worst place. Each depth here is known from the shape alone.

mod by_hand;
mod spoilt;
mod worst;

use end_to_end::Bench;
use samples::{Shape, cuboid};
use serde_json::Value;

const CUT: &str = "model.stl --machine generic --axis z --scale 1 -o job";

/// A box between two corners.
fn between(low: [f64; 3], high: [f64; 3]) -> Shape {
    let size = [0, 1, 2].map(|i| high[i] - low[i]);
    cuboid(size).translate([low[0] + size[0] / 2.0, low[1] + size[1] / 2.0, low[2]])
}

fn cut(shape: &Shape, flags: &str) -> (Bench, String) {
    let bench = Bench::new(shape);
    let said = bench.compiler(&format!("{CUT} {flags}")).done().stderr;
    (bench, said)
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, within: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() <= within, "{value} for {expected}");
}
