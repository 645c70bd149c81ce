//! Where each spar passes through the layers of each stack.

use nalgebra::{Matrix4, Point3};

use super::placed::{Placed, PlacedStack};
use crate::geometry::HalfSpace;
use crate::job::{Bore, Course, Cutter, Refusal, Spar, SparTrouble, Warning};
use crate::model::Solid;
use crate::ruled::{Fitting, Span};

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

/// One for each stack. A joiner or a lead is bored only where the wire can follow it, and the rest is
/// left to the drill.
pub(crate) fn bores(
    placed: &Placed,
    spars: &[Spar],
    cutter: &Cutter,
) -> Result<Vec<Bored>, Refusal> {
    let mut all: Vec<Bored> = placed.stacks.iter().map(|_| Bored::default()).collect();
    for spar @ &Spar { fitting, diameter, course, .. } in spars {
        let ends = match course {
            Course::Between(ends) => ends,
            Course::Along(at) => through(placed, diameter, at)?,
        };
        let (mut is_bored, mut least_tilt) = (false, None::<f64>);
        for (index, (stack, bored)) in placed.stacks.iter().zip(&mut all).enumerate() {
            let axis =
                (stack.model_to_stack * to_file(placed)).fixed_view::<1, 3>(2, 0).normalize();
            let is_square = axis[placed.along.index()].abs() > 1.0 - 1e-12;
            let is_body = is_square && index + 1 == placed.stacks.len();
            let outcome = match course {
                Course::Along(_) if is_body => {
                    bored.add_whole(spar, ends[0], stack);
                    Some(Ok(()))
                }
                _ => within(stack, ends.map(|end| in_stack(end, stack)))
                    .and_then(|own| bored.add(spar, ends, own, stack, cutter)),
            };
            match outcome {
                Some(Ok(())) => is_bored = true,
                Some(Err(tilt)) => least_tilt = Some(tilt.min(least_tilt.unwrap_or(tilt))),
                None => {}
            }
        }
        let Fitting::Spar(number) = fitting else { continue };
        match (course, least_tilt) {
            _ if is_bored => {}
            (Course::Between(_), Some(degrees)) => {
                return Err(Refusal::SparTooSteep { number, degrees, limit: cutter.max_tilt });
            }
            (Course::Between(_), None) => return Err(Refusal::SparOutside { number }),
            (Course::Along(_), Some(_)) => {}
            (Course::Along(_), None) => all[0].warnings.push(Warning::Spar {
                fitting,
                diameter,
                trouble: SparTrouble::MeetsNothing,
            }),
        }
    }
    Ok(all)
}

impl Bored {
    /// Bores every layer for a spar that is parallel to the stack's axis.
    fn add_whole(
        &mut self,
        &Spar { fitting, diameter, .. }: &Spar,
        from: Point3<f64>,
        stack: &PlacedStack,
    ) {
        let (centre, layers) = (in_stack(from, stack).coords.xy().into(), [1, stack.spans.len()]);
        self.bores.push(Bore { centre, diameter, layers, fitting, ..Bore::default() });
    }

    /// Bores the piece of a spar between two points of a stack, or gives the degrees by which it
    /// leans if that is too far. `ends` are those of the whole spar, in the model. `None` if it meets no layer.
    fn add(
        &mut self,
        &Spar { fitting, diameter, shape, course }: &Spar,
        ends: [Point3<f64>; 2],
        [from, to]: [Point3<f64>; 2],
        stack: &PlacedStack,
        cutter: &Cutter,
    ) -> Option<Result<(), f64>> {
        let mut warn = |trouble| self.warnings.push(Warning::Spar { fitting, diameter, trouble });
        let met = met(stack, [from, to]);
        let (first, last) = (met.first()?, met.last()?);
        let tilt = libm::atan2((to - from).xy().norm(), to.z - from.z).to_degrees();
        let is_spar = matches!(fitting, Fitting::Spar(_));
        if !is_spar && met.iter().any(|span| tilt > cutter.steepest(span.thickness)) {
            return None;
        }
        if tilt > cutter.max_tilt {
            warn(SparTrouble::TooSteep { layers: met.iter().map(|span| span.number).collect() });
            return Some(Err(tilt));
        }
        let bore = Bore::along(fitting, diameter, shape, ends.map(|end| in_stack(end, stack)));
        let faces = [first.bottom + first.overhang[0], last.top() - last.overhang[1]];
        for ((end, span), face) in [(from, first), (to, last)].into_iter().zip(faces) {
            let mut exit = Point3::from(bore.axis([face; 2]).lower.push(face));
            for trim in stack.solid().trims() {
                let (inside, outside) = (trim.beyond(&end).min(0.0), trim.beyond(&exit));
                exit =
                    if outside > 0.0 { end.lerp(&exit, inside / (inside - outside)) } else { exit };
            }
            let is_short = (exit.z - end.z) * (end.z - from.z.midpoint(to.z)).signum() > FLUSH;
            if is_short
                && matches!(course, Course::Between(_))
                && !matches!(fitting, Fitting::Lead(_))
            {
                let line = [end, exit].map(|point| in_model(point, stack).into());
                warn(SparTrouble::RunsOn { layer: span.number, line });
            }
        }
        self.bores.push(Bore { layers: [first.number, last.number], ..bore });
        Some(Ok(()))
    }
}

/// Where a spar along the body's axis enters and leaves the box around the whole model, in the
/// model's own coordinates.
fn through(placed: &Placed, diameter: f64, at: [f64; 2]) -> Result<[Point3<f64>; 2], Refusal> {
    let (low, high) = placed.model.bounds();
    let along = placed.along.index();
    let across = [usize::from(along == 0), 2 - usize::from(along == 2)];
    let [from, to] = [low, high].map(|corner| across.map(|axis| corner[axis]));
    if (0..2).any(|i| (from[i] - at[i]).max(at[i] - to[i]) >= diameter / 2.0) {
        return Err(Refusal::SparMisses { diameter, at, from, to });
    }
    Ok([low, high].map(|mut end| {
        [end[across[0]], end[across[1]]] = at;
        to_file(placed).transform_point(&end) * placed.scale()
    }))
}

fn to_file(placed: &Placed) -> Matrix4<f64> {
    placed.model_to_job.try_inverse().unwrap_or_default()
}

/// A point of the model, in a stack's frame.
fn in_stack(point: Point3<f64>, stack: &PlacedStack) -> Point3<f64> {
    stack.model_to_stack.transform_point(&(point / stack.model_to_stack.column(0).norm()))
}

/// The way back.
fn in_model(point: Point3<f64>, stack: &PlacedStack) -> Point3<f64> {
    let to_file = stack.model_to_stack.try_inverse().unwrap_or_default();
    to_file.transform_point(&point) * stack.model_to_stack.column(0).norm()
}

/// The layers between two points of a stack, of which the first is the lower.
fn met(stack: &PlacedStack, [from, to]: [Point3<f64>; 2]) -> Vec<&Span> {
    let is_met = |span: &&Span| {
        let flush = FLUSH.min(span.thickness / 2.0).min((to.z - from.z) / 2.0);
        from.z + flush <= span.top() && span.bottom + flush <= to.z
    };
    stack.spans.iter().filter(is_met).collect()
}

/// The piece of a line that lies in a stack's cell, with the lower end first. Both are in its frame.
pub(super) fn in_cell(
    stack: &PlacedStack,
    [mut from, mut to]: [Point3<f64>; 2],
) -> Option<[Point3<f64>; 2]> {
    if from.z > to.z {
        (from, to) = (to, from);
    }
    let (solid, (low, high)) = (stack.solid(), stack.solid().bounds());
    let faces = [[0.0, 0.0, -1.0, -low.z], [0.0, 0.0, 1.0, high.z]].map(HalfSpace::of);
    for side in stack.cell.iter().chain(solid.trims()).chain(&faces) {
        let (a, b) = (side.beyond(&from), side.beyond(&to));
        let crossing = from.lerp(&to, a / (a - b));
        match (a > 0.0, b > 0.0) {
            (true, true) => return None,
            (true, false) => from = crossing,
            (false, true) => to = crossing,
            (false, false) => {}
        }
    }
    Some([from, to])
}

/// The same, if that meets any of its foam.
pub(super) fn within(stack: &PlacedStack, ends: [Point3<f64>; 2]) -> Option<[Point3<f64>; 2]> {
    let (solid, [from, to]) = (stack.solid(), in_cell(stack, ends)?);
    let is_in_foam = |k: u32| {
        let point = from.lerp(&to, (f64::from(k) + 0.5) / f64::from(SAMPLES));
        solid.trimmed_section(point.z).filled().contains(point.coords.xy())
    };
    ((to - from).norm() > FLUSH && (0..SAMPLES).any(is_in_foam)).then_some([from, to])
}
