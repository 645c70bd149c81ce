//! Lists each fitting of a job by its name, with the parts that it passes through.

use std::collections::BTreeMap;

use nalgebra::Point3;

use crate::geometry::{Point, Region, rectangle};
use crate::job::{Axis, ByHand, Cause, Fittings, JobFitting, SparTrouble, Warning, to_microns};
use crate::model::{Model, box_around};
use crate::plan::Placed;
use crate::ruled::{Fitting, Part};

/// A part that reaches less than this many millimetres into a fitting's box only adjoins it.
const ADJOINING: f64 = 0.5;

/// A fitting that comes with the model's file, and the box around it in the file's coordinates.
pub(super) struct Given {
    kind: &'static str,
    name: String,
    bounds: (Point3<f64>, Point3<f64>),
}

pub(super) fn of_model(model: &Model) -> Vec<Given> {
    let along_wing =
        model.wing.iter().flat_map(|wing| wing.fittings()).map(|(kind, number, [from, to])| {
            let (low, high) = model.mesh.bounds();
            let bounds = (Point3::new(low.x, low.y, from), Point3::new(high.x, high.y, to));
            Given { kind, name: format!("{kind} {number}"), bounds }
        });
    let cavities = (model.negatives.iter()).map(|(name, mesh)| Given {
        kind: "cavity",
        name: name.clone(),
        bounds: mesh.bounds(),
    });
    along_wing.chain(cavities).collect()
}

/// Those that were `given`, with their images in the plane of `mirror`, and then those that are
/// loops of the parts.
pub(super) fn listed(
    given: Vec<Given>,
    placed: &Placed,
    parts: &[Part],
    mirror: Option<Axis>,
) -> Vec<JobFitting> {
    let mut pierced = BTreeMap::<Fitting, Vec<String>>::new();
    for part in parts {
        let own = part
            .fittings
            .iter()
            .filter(|own| !matches!(own, Fitting::Joiner(_) | Fitting::Lead(_)));
        own.for_each(|&own| pierced.entry(own).or_default().push(part.name.clone()));
    }
    let of_loops = pierced.into_iter().map(|(fitting, mut parts)| {
        parts.dedup();
        JobFitting {
            kind: fitting.kind().into(),
            name: fitting.to_string(),
            parts,
            ..JobFitting::default()
        }
    });
    let of_file = given.into_iter().map(|Given { kind, name, bounds: (low, high) }| {
        let image = mirror.map(|axis| {
            [low, high].map(|mut corner| {
                corner[axis.index()] *= -1.0;
                corner
            })
        });
        let is_met =
            |part: &&Part| [[low, high]].iter().chain(&image).any(|own| meets(part, own, placed));
        let parts = parts.iter().filter(is_met).map(|part| part.name.clone()).collect();
        JobFitting { kind: kind.into(), name, parts, ..JobFitting::default() }
    });
    of_file.chain(of_loops).collect()
}

/// The stretch of each spar's hole that is to be filled again.
pub(super) fn plugs(
    warnings: &[Warning],
    placed: &Placed,
    parts: &[Part],
    asked: &Fittings,
) -> Vec<ByHand> {
    let plug = |warning: &Warning| {
        let (stack, warning) = match warning {
            Warning::InStack { stack, warning } => {
                (placed.stacks.iter().position(|own| own.name == *stack)?, &**warning)
            }
            _ => (0, warning),
        };
        let &Warning::Spar {
            fitting,
            diameter,
            trouble: SparTrouble::RunsOn { layer, line: [a, b] },
        } = warning
        else {
            return None;
        };
        let is_bored = |part: &&Part| {
            (part.id.stack, part.id.layer) == (stack, layer) && part.fittings.contains(&fitting)
        };
        Some(ByHand {
            cause: Cause::RunOn,
            operation: Cause::RunOn.operation()?.into(),
            fitting: Some(match fitting {
                Fitting::Joiner(number) => asked.joiners[number - 1].label.name.clone(),
                _ => fitting.to_string(),
            }),
            part: parts.iter().find(is_bored)?.name.clone(),
            at: std::array::from_fn(|i| to_microns(a[i].midpoint(b[i]))),
            size: std::array::from_fn(|i| to_microns((a[i] - b[i]).abs().max(diameter))),
            what: String::new(),
            template: None,
        })
    };
    warnings.iter().filter_map(plug).collect()
}

/// Whether a part reaches into the box between two corners of the model's file.
fn meets(part: &Part, ends: &[Point3<f64>; 2], placed: &Placed) -> bool {
    let to_stack = placed.stacks[part.id.stack].model_to_stack;
    let corner = |k: usize| Point3::new(ends[k & 1].x, ends[k >> 1 & 1].y, ends[k >> 2].z);
    let (low, high) = box_around((0..8).map(|k| to_stack.transform_point(&corner(k))));
    let [from, to] = [low.z.max(part.span.bottom), high.z.min(part.span.top())];
    let around = rectangle(
        low.coords.xy() - Point::repeat(ADJOINING),
        high.coords.xy() + Point::repeat(ADJOINING),
    );
    let level = (from.midpoint(to) - part.span.bottom) / part.span.thickness;
    to - from > ADJOINING
        && !part.section(level).intersection(&Region::positive(&[around])).is_empty()
}
