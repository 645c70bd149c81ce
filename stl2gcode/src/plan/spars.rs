//! Where each spar passes through the layers of each stack.

use nalgebra::Point3;

use super::placed::{Placed, PlacedStack};
use crate::geometry::{HalfSpace, Point};
use crate::job::{Axis, Bore, Course, Refusal, Settings, Spar, SparTrouble, Warning};
use crate::model::box_around;
use crate::ruled::Span;

/// A spar that ends within this many millimetres of a face ends on it.
const FLUSH: f64 = 2.0;

/// Whether a spar meets a stack is tried at so many points along it.
const SAMPLES: u32 = 16;

/// What the spars ask of one stack.
#[derive(Default)]
pub(crate) struct Bored {
    pub(crate) bores: Vec<Bore>,
    pub(crate) warnings: Vec<Warning>,
}

/// One for each stack.
pub(crate) fn bores(placed: &Placed, settings: &Settings) -> Result<Vec<Bored>, Refusal> {
    let mut all: Vec<Bored> = placed.stacks.iter().map(|_| Bored::default()).collect();
    for spar @ &Spar { number, diameter, course } in &settings.spars {
        let (mut is_bored, mut least_tilt) = (false, None::<f64>);
        let (ends, others) = match course {
            Course::Between(ends) => (ends, placed.stacks.len()),
            // It goes through every layer of the last stack, the body, and any limb in its way.
            Course::Along(at) => {
                let body = placed.stacks.len() - 1;
                let (bore, ends) = along(placed, &placed.stacks[body], diameter, at)?;
                all[body].bores.push(Bore { spar: number, ..bore });
                is_bored = true;
                (ends, body)
            }
        };
        for (stack, bored) in placed.stacks[..others].iter().zip(&mut all) {
            match within(placed, stack, ends).and_then(|own| bored.add(spar, own, stack, settings))
            {
                Some(Ok(())) => is_bored = true,
                Some(Err(tilt)) => least_tilt = Some(tilt.min(least_tilt.unwrap_or(tilt))),
                None => {}
            }
        }
        if !is_bored {
            let limit = settings.cutter.max_tilt;
            return Err(least_tilt.map_or(Refusal::SparOutside { number }, |degrees| {
                Refusal::SparTooSteep { number, degrees, limit }
            }));
        }
    }
    Ok(all)
}

impl Bored {
    /// Bores the piece of a spar between two points of a stack, or gives the degrees by which it
    /// leans if that is too far. `None` if it meets no layer.
    fn add(
        &mut self,
        &Spar { number, diameter, course }: &Spar,
        [from, to]: [Point3<f64>; 2],
        stack: &PlacedStack,
        settings: &Settings,
    ) -> Option<Result<(), f64>> {
        let mut warn = |trouble| self.warnings.push(Warning::Spar { number, diameter, trouble });
        let is_met = |span: &&Span| {
            let flush = FLUSH.min(span.thickness / 2.0).min((to.z - from.z) / 2.0);
            from.z + flush <= span.top() && span.bottom + flush <= to.z
        };
        let met: Vec<&Span> = stack.spans.iter().filter(is_met).collect();
        let (first, last) = (met.first()?, met.last()?);
        let tilt = libm::atan2((to - from).xy().norm(), to.z - from.z).to_degrees();
        if tilt > settings.cutter.max_tilt {
            warn(SparTrouble::TooSteep { layers: met.iter().map(|span| span.number).collect() });
            return Some(Err(tilt));
        }
        let depths =
            [from.z - first.bottom - first.overhang[0], last.top() - last.overhang[1] - to.z];
        for ((end, span), by) in [(from, first), (to, last)].into_iter().zip(depths) {
            let is_trimmed = stack.trims().iter().any(|trim| trim.beyond(&end) >= -FLUSH);
            if by > FLUSH && !is_trimmed && matches!(course, Course::Between(_)) {
                warn(SparTrouble::RunsOn { layer: span.number, by });
            }
        }
        let slope = (to - from).xy() / (to.z - from.z);
        let (centre, layers) =
            ((from.coords.xy() - slope * from.z).into(), [first.number, last.number]);
        self.bores.push(Bore { centre, slope: slope.into(), diameter, layers, spar: number });
        Some(Ok(()))
    }
}

/// The hole of a spar that runs along a stack's axis, and where it enters and leaves the box around
/// the whole model, in the model's own coordinates.
fn along(
    placed: &Placed,
    stack: &PlacedStack,
    diameter: f64,
    at: [f64; 2],
) -> Result<(Bore, [Point3<f64>; 2]), Refusal> {
    let to_stack = &stack.model_to_stack;
    let others = Axis::ALL.into_iter().filter(|&axis| axis != stack.along);
    let ways: Vec<Point> =
        others.map(|axis| to_stack.column(axis.index()).xy().normalize()).collect();
    let origin = to_stack.column(3).xy();
    let centre = origin + ways[0] * at[0] + ways[1] * at[1];
    let from_job = to_stack * placed.model_to_job.try_inverse().unwrap_or_default();
    let vertices = placed.model.mesh().vertices.iter();
    let (low, high) = box_around(vertices.map(|vertex| from_job.transform_point(vertex)));
    let corners = [low, high].map(|corner| corner.coords.xy());
    if (corners[0] - centre).sup(&(centre - corners[1])).max() >= diameter / 2.0 {
        let [a, b] = corners.map(|corner| Point::from_fn(|i, _| ways[i].dot(&(corner - origin))));
        let (from, to) = (a.inf(&b).into(), a.sup(&b).into());
        return Err(Refusal::SparMisses { diameter, at, from, to });
    }
    let (back, scale) = (to_stack.try_inverse().unwrap_or_default(), to_stack.column(0).norm());
    let ends = [low.z, high.z].map(|z| back.transform_point(&centre.push(z).into()) * scale);
    let layers = [1, stack.spans.len()];
    Ok((Bore { centre: centre.into(), diameter, layers, ..Bore::default() }, ends))
}

/// The piece of a spar that lies in a stack's cell, in its frame and with the lower end first.
/// `None` if that meets none of its foam.
fn within(
    placed: &Placed,
    stack: &PlacedStack,
    ends: [Point3<f64>; 2],
) -> Option<[Point3<f64>; 2]> {
    let scale = stack.model_to_stack.column(0).norm();
    let [mut from, mut to] = ends.map(|end| stack.model_to_stack.transform_point(&(end / scale)));
    if from.z > to.z {
        (from, to) = (to, from);
    }
    let (solid, (low, high)) = (placed.solid(stack), placed.solid(stack).bounds());
    let faces = [[0.0, 0.0, -1.0, -low.z], [0.0, 0.0, 1.0, high.z]].map(HalfSpace::of);
    for side in stack.cell.iter().chain(stack.trims()).chain(&faces) {
        let (a, b) = (side.beyond(&from), side.beyond(&to));
        let crossing = from.lerp(&to, a / (a - b));
        match (a > 0.0, b > 0.0) {
            (true, true) => return None,
            (true, false) => from = crossing,
            (false, true) => to = crossing,
            (false, false) => {}
        }
    }
    let is_in_foam = |k: u32| {
        let point = from.lerp(&to, (f64::from(k) + 0.5) / f64::from(SAMPLES));
        solid.trimmed_section(point.z).filled().contains(point.coords.xy())
    };
    ((to - from).norm() > FLUSH && (0..SAMPLES).any(is_in_foam)).then_some([from, to])
}
