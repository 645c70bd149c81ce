//! The sample aircraft from above, as its plan divides it.

use end_to_end::{Job, sample};
use serde_json::Value;

use crate::svg::{Pixel, Svg};

const FLAGS: &str = "--length 1200 --stock 20,30,50,100 --machine generic --sheet 1250x600";

pub(crate) fn plan() -> Svg {
    let job = Job::of_file(sample("yak130/aircraft.stl"), &FLAGS.split(' ').collect::<Vec<_>>());
    let mut svg = Svg::new([640, 560], "The sample aircraft from above, with every part outlined");
    for stack in job.json["stacks"].as_array().unwrap().iter().rev() {
        let class = if stack["wing"] == true { "foam" } else { "sheet" };
        for part in job.parts().into_iter().filter(|part| part["stack"] == stack["name"]) {
            let [lower, upper] = [0, 1].map(|face| ends(stack, part, face));
            svg.ring(class, [lower[0], lower[1], upper[1], upper[0]]);
        }
    }
    svg.label([190.0, 110.0], "Each wing is one block", seen([830.0, 330.0]));
    svg.label([170.0, 420.0], "The body's layers are thin where it curves", seen([505.0, -70.0]));
    svg
}

/// A place of the model, from its x and y in millimetres.
fn seen([x, y]: [f64; 2]) -> Pixel {
    [20.0 + 0.5 * x, 280.0 - 0.5 * y]
}

/// The two ends of a part's lower or upper face, as they lie from above.
fn ends(stack: &Value, part: &Value, face: usize) -> [Pixel; 2] {
    let layer = &stack["layers"][part["layer"].as_u64().unwrap() as usize - 1];
    let z = layer[["bottom", "top"][face]].as_f64().unwrap();
    let entry = |row: usize, column: usize| stack["model_to_stack"][row][column].as_f64().unwrap();
    let scale = (0..3).map(|row| entry(row, 0).powi(2)).sum::<f64>().sqrt();
    let corner = |ruling: &str| {
        let numbers: Vec<f64> = ruling.split(',').map(|own| own.parse().unwrap()).collect();
        let at = [numbers[2 * face], numbers[2 * face + 1], z];
        let back = |axis| (0..3).map(|row| (at[row] - entry(row, 3)) * entry(row, axis)).sum();
        seen([0, 1].map(back).map(|mm: f64| mm / scale))
    };
    let mut corners: Vec<Pixel> =
        part["loops"][0].as_str().unwrap().split(' ').map(corner).collect();
    corners.sort_by(|a, b| (a[0] + a[1]).total_cmp(&(b[0] + b[1])));
    [corners[0], corners[corners.len() - 1]]
}
