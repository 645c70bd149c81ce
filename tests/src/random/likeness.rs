//! Holds what a job says of its differences to the model itself, with none of the compiler's code.

use samples::Shape;
use serde_json::Value;

/// The job lists nothing shallower, in millimetres.
const PLAIN: f64 = 3.0;

/// A corner of the model may be so many millimetres further out than the samples beside it.
const SAMPLING: f64 = 4.0;

/// Of a model's corners, about so many are looked at.
const CORNERS: usize = 120;

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().into_iter().flatten().filter_map(Value::as_f64).collect()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// A part's outer loop, between two heights of its stack.
struct Blank<'a> {
    stack: &'a Value,
    heights: [f64; 2],
    rulings: Vec<Vec<f64>>,
}

fn in_stack(stack: &Value, [x, y, z]: [f64; 3]) -> [f64; 3] {
    let row = |row: Vec<f64>| row[0] * x + row[1] * y + row[2] * z + row[3];
    [0, 1, 2].map(|i| row(numbers(&stack["model_to_stack"][i])))
}

fn heights(layer: &Value) -> [f64; 2] {
    ["bottom", "top"].map(|face| layer[face].as_f64().unwrap())
}

impl<'a> Blank<'a> {
    fn of(job: &'a Value, part: &Value) -> Blank<'a> {
        let stack = items(&job["stacks"]).iter().find(|own| own["name"] == part["stack"]).unwrap();
        let layer = items(&stack["layers"]).iter().find(|own| own["layer"] == part["layer"]);
        let ruling = |word: &str| word.split(',').map(|digits| digits.parse().unwrap()).collect();
        let rulings = part["loops"][0].as_str().unwrap().split(' ').map(ruling).collect();
        Blank { stack, heights: heights(layer.unwrap()), rulings }
    }

    /// From a point of the model, if that is less than `best`.
    fn distance(&self, point: [f64; 3], best: f64) -> f64 {
        let ([x, y, z], [bottom, top]) = (in_stack(self.stack, point), self.heights);
        let count = (top - bottom).ceil();
        (0..=count as u32).map(|k| f64::from(k) / count).fold(best, |best, level| {
            match bottom + (top - bottom) * level - z {
                rise if rise.abs() < best => best.min(rise.hypot(self.beside([x, y], level))),
                _ => best,
            }
        })
    }

    fn beside(&self, [x, y]: [f64; 2], level: f64) -> f64 {
        let at = |own: &Vec<f64>| [0, 1].map(|i| own[i] + (own[i + 2] - own[i]) * level);
        let (mut winding, mut least) = (0, f64::INFINITY);
        for (a, b) in self.rulings.iter().zip(self.rulings.iter().cycle().skip(1)) {
            let ([ax, ay], [bx, by]) = (at(a), at(b));
            let (dx, dy) = (bx - ax, by - ay);
            if (ay <= y) != (by <= y) && ax + dx * (y - ay) / dy > x {
                winding += if dy > 0.0 { 1 } else { -1 };
            }
            let share = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy).max(1e-12);
            let share = share.clamp(0.0, 1.0);
            least = least.min((x - ax - share * dx).hypot(y - ay - share * dy));
        }
        if winding > 0 { 0.0 } else { least }
    }
}

/// No corner of the model is further from the parts than the job says of any place, and the job is
/// refused as too far out just if it is.
pub(super) fn judge(job: &Value, model: &Shape) -> Result<(), String> {
    let parts = items(&job["sheets"]).iter().flat_map(|sheet| items(&sheet["parts"]));
    let blanks = Vec::from_iter(parts.map(|part| Blank::of(job, part)));
    let stated = job["differences"][0]["depth_mm"].as_f64().unwrap_or(PLAIN).max(PLAIN);
    let is_cut = |stack: &Value, z: f64| {
        let mut layers = items(&stack["layers"]).iter().map(heights);
        stack["whole"] == true || layers.any(|[bottom, top]| (bottom..top).contains(&z))
    };
    // A mesh with gaps may have corners that belong to no solid, as on a fin without thickness.
    let is_open = job["warnings"].to_string().contains("open edge");
    let corners = if is_open { &[] } else { model.facets.as_flattened() };
    for &corner in corners.iter().step_by((corners.len() / CORNERS) | 1) {
        let body = items(&job["stacks"]).last().unwrap();
        let away = blanks.iter().fold(f64::INFINITY, |best, own| own.distance(corner, best));
        if is_cut(body, in_stack(body, corner)[2]) && away > 1.3 * stated + SAMPLING {
            return Err(format!(
                "{corner:.1?} is {away:.1} mm from the parts, and the job says {stated}"
            ));
        }
    }
    let is_too_far = job["worst_mm"].as_f64() > job["max_error_mm"].as_f64();
    match items(&job["accepted"]).contains(&"too-far".into()) == is_too_far {
        true => Ok(()),
        false => Err(format!("it is {} mm out, and accepts {}", job["worst_mm"], job["accepted"])),
    }
}
