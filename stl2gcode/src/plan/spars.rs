//! Where a spar between two points passes through the layers of each stack.

use nalgebra::Point3;

use super::placed::{Placed, PlacedStack};
use crate::job::{Bore, Course, Refusal, Settings, Spar, SparTrouble, Warning};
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

/// One for each stack. A spar along the axis goes through the last, which is the body.
pub(crate) fn bores(placed: &Placed, settings: &Settings) -> Result<Vec<Bored>, Refusal> {
    let mut all: Vec<Bored> = placed.stacks.iter().map(|_| Bored::default()).collect();
    for &Spar { number, diameter, course } in &settings.spars {
        let ends = match course {
            Course::Between(ends) => ends,
            Course::Along(at) => {
                let body = placed.stacks.len() - 1;
                let bore = placed.bore(&placed.stacks[body], diameter, at)?;
                all[body].bores.push(Bore { spar: number, ..bore });
                continue;
            }
        };
        let (mut is_bored, mut least_tilt) = (false, None::<f64>);
        for (stack, bored) in placed.stacks.iter().zip(&mut all) {
            let Some([from, to]) = within(placed, stack, ends) else { continue };
            let mut warn =
                |trouble| bored.warnings.push(Warning::Spar { number, diameter, trouble });
            let is_met = |span: &&Span| {
                let flush = FLUSH.min(span.thickness / 2.0).min((to.z - from.z) / 2.0);
                from.z + flush <= span.top() && span.bottom + flush <= to.z
            };
            let met: Vec<&Span> = stack.spans.iter().filter(is_met).collect();
            let (Some(first), Some(last)) = (met.first(), met.last()) else { continue };
            let tilt = libm::atan2((to - from).xy().norm(), to.z - from.z).to_degrees();
            if tilt > settings.cutter.max_tilt {
                warn(SparTrouble::TooSteep {
                    layers: met.iter().map(|span| span.number).collect(),
                });
                least_tilt = Some(least_tilt.map_or(tilt, |least| least.min(tilt)));
                continue;
            }
            let depths =
                [from.z - first.bottom - first.overhang[0], last.top() - last.overhang[1] - to.z];
            for ((end, span), by) in [(from, first), (to, last)].into_iter().zip(depths) {
                if by > FLUSH && stack.trims().iter().all(|trim| trim.beyond(&end) < -FLUSH) {
                    warn(SparTrouble::RunsOn { layer: span.number, by });
                }
            }
            let slope = (to - from).xy() / (to.z - from.z);
            let (centre, layers) =
                ((from.coords.xy() - slope * from.z).into(), [first.number, last.number]);
            bored.bores.push(Bore { centre, slope: slope.into(), diameter, layers, spar: number });
            is_bored = true;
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
    let faces =
        [[0.0, 0.0, -1.0, -low.z], [0.0, 0.0, 1.0, high.z]].map(crate::geometry::HalfSpace::of);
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
