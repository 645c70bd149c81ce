//! The parts as `stack.js` wants them.

use nalgebra::{Matrix4, Point3, Vector3};
use serde::Serialize;

use crate::compile::{Compiled, Tint};
use crate::job::{Job, from_rows, to_rows};
use crate::ruled::{Loop, Part, Ruling};
use crate::views::assembly::{in_order, job_to_aircraft};
use crate::views::web::short;

/// The deviations, in mm, that may get the full colour.
const RANGES: [f64; 10] = [0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 30.0, 50.0, 100.0];

/// Millimetres that a limb is pulled off its root.
const GAP: f64 = 60.0;

#[derive(Serialize)]
pub(super) struct Scene<'a> {
    parts: Vec<Sides<'a>>,
    /// The directions of the stack that the first view has rightwards and upwards.
    along: [f64; 3],
    up: [f64; 3],
    pub(super) range: f64,
    /// The name of each layer, in the order of assembly.
    pub(super) steps: Vec<String>,
}

#[derive(Serialize)]
struct Sides<'a> {
    name: &'a str,
    /// Its layer's place in the order of assembly, counted from 1.
    step: usize,
    /// From its stack's frame to the scene's: the first three rows.
    to_scene: [[f64; 4]; 3],
    /// Where its stack goes when the model is pulled right apart.
    away: [f64; 3],
    trims: Vec<[f64; 4]>,
    bottom: f64,
    thickness: f64,
    /// Each ruling as x, y, u, v and its five deviations.
    loops: Vec<Vec<[f64; 9]>>,
}

impl<'a> Scene<'a> {
    pub(super) fn new(Compiled { job, parts, tints, .. }: &'a Compiled) -> Scene<'a> {
        let stacks = &job.stacks;
        let layers =
            |index: usize| stacks[index].layers.iter().map(move |layer| (index, layer.layer));
        let order: Vec<(usize, usize)> = in_order(job).flat_map(layers).collect();
        let name = |&(stack, layer): &(usize, usize)| {
            if stacks.len() > 1 {
                format!("{} {layer}", stacks[stack].name)
            } else {
                layer.to_string()
            }
        };
        let from_job = to_scene(job);
        let body = from_job * job.to_assembly(&stacks[stacks.len() - 1]);
        let place = |(part, tint): (&'a Part, &Tint)| {
            let to_scene = from_job * job.to_assembly(&stacks[part.id.stack]);
            let step = order.iter().position(|&step| step == (part.id.stack, part.id.layer));
            // A limb goes out from the body, and keeps beside the layer that it sits on.
            let from_body = to_scene.column(3).xyz() - body.column(3).xyz();
            let along = body.column(2).xyz() * body.column(2).xyz().dot(&from_body);
            let away = 2.0 * along + (from_body - along) + to_scene.column(2).xyz() * GAP;
            let is_limb = part.id.stack + 1 < stacks.len();
            Sides {
                name: &part.name,
                step: step.map_or(1, |index| index + 1),
                to_scene: std::array::from_fn(|row| to_rows(&to_scene)[row]),
                away: if is_limb { away.map(short).into() } else { [0.0; 3] },
                trims: job.trims(part.id).iter().map(|trim| trim.numbers()).collect(),
                bottom: short(part.span.bottom),
                thickness: short(part.span.thickness),
                loops: loops(part, tint),
            }
        };
        let [along, up] = first_view(job).map(Into::into);
        let (parts, steps) =
            (parts.iter().zip(tints).map(place).collect(), order.iter().map(name).collect());
        Scene { parts, along, up, range: range(job), steps }
    }
}

/// From the job's own frame. The scene of an aircraft is in the aircraft's.
fn to_scene(job: &Job) -> Matrix4<f64> {
    job_to_aircraft(job).unwrap_or(Matrix4::identity())
}

/// What takes a point there from the model's coordinates after scaling.
pub(super) fn in_scene(job: &Job) -> impl Fn([f64; 3]) -> [f64; 3] + use<> {
    let matrix = to_scene(job) * from_rows(&job.model_to_stack);
    move |point| {
        matrix.transform_point(&(Point3::from(point) / matrix.column(0).norm())).map(short).into()
    }
}

/// The directions that the first view has rightwards and upwards.
fn first_view(job: &Job) -> [Vector3<f64>; 2] {
    if job_to_aircraft(job).is_some() {
        return [Vector3::x(), Vector3::z()];
    }
    if let Some(body) = job.stacks.last() {
        let frame = job.to_assembly(body);
        let square = |way: Vector3<f64>| Vector3::ith(way.iamax(), way[way.iamax()].signum());
        let up = square(frame.column(1).xyz());
        let along = frame.column(if body.wing { 0 } else { 2 }).xyz();
        return [square(along - up * up.dot(&along)), up];
    }
    let [width, height, length] = job.size;
    let stands = job.model_to_stack[2][2] != 0.0 && length < width.max(height);
    if stands { [Vector3::x(), Vector3::z()] } else { [Vector3::z(), job.upward().push(0.0)] }
}

fn loops(part: &Part, tint: &Tint) -> Vec<Vec<[f64; 9]>> {
    let numbers = |(ruling, &[a, b, c, d, e]): (&Ruling, &[f64; 5])| {
        [ruling.lower.x, ruling.lower.y, ruling.upper.x, ruling.upper.y, a, b, c, d, e].map(short)
    };
    let ring = |(rulings, own): (&Loop, &Vec<_>)| rulings.iter().zip(own).map(numbers).collect();
    part.loops().iter().zip(tint).map(ring).collect()
}

/// The least that holds the worst place.
fn range(job: &Job) -> f64 {
    let worst = job.worst_mm.unwrap_or_default();
    RANGES.into_iter().find(|&range| range >= worst).unwrap_or(worst.ceil())
}
