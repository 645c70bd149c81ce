//! The centre of gravity of a kit, and the wing that it is measured against.

use nalgebra::{Matrix4, Point3, Vector3};

use crate::geometry::{HalfSpace, cell_at, edges};
use crate::job::{Job, Planform, from_rows, to_microns};
use crate::plan::{Placed, PlacedStack};
use crate::ruled::{LEVELS, Part, level};

/// The half span is measured in so many strips.
const STRIPS: usize = 240;

/// The edges are carried on through the body as they run over this share of the innermost panel.
const INNER: f64 = 0.3;

/// A strip's index, and the x of its leading and its trailing edge.
type Strip = (usize, [f64; 2]);

/// Notes the wing and the centre of gravity of a job that is an aircraft.
pub(super) fn note(job: &mut Job, placed: &Placed, parts: &[Part]) {
    let (centre, to_job) = (centre_of_gravity(job, parts), from_rows(&job.model_to_stack));
    let volume: f64 = job.parts().filter(|own| own.0.copy == 0).map(|own| own.0.volume_mm3).sum();
    let (grams, is_wing_file) =
        (to_microns(volume / 1e6 * job.density()), !job.stations.is_empty());
    let Some(aircraft) = &mut job.aircraft else { return };
    aircraft.grams = grams;
    let from_job =
        from_rows(&aircraft.model_to_aircraft) * to_job.try_inverse().unwrap_or_default();
    aircraft.cg = from_job.transform_point(&centre).map(to_microns).into();
    let width = aircraft.span / 2.0 / STRIPS as f64;
    let wings =
        placed.stacks.iter().filter(|stack| stack.is_wing && stack.name.starts_with("wing"));
    let (low, high) = placed.model.mesh().bounds_in(&from_job);
    let panels = match is_wing_file {
        false => wings
            .map(|stack| strips(placed, cell(placed, stack, &from_job), &from_job, width))
            .collect(),
        // Half a wing has nothing to balance.
        true if low.y * high.y > -1.0 => Vec::new(),
        true => vec![strips(placed, Vec::new(), &from_job, width)],
    };
    aircraft.wing = planform(panels, width);
}

/// Of the bare foam, in the job's own frame.
pub(crate) fn centre_of_gravity(job: &Job, parts: &[Part]) -> Point3<f64> {
    let (mut volume, mut moment) = (0.0, Vector3::zeros());
    for part in parts {
        let (to_assembly, trims) =
            (job.to_assembly(&job.stacks[part.id.stack]), job.trims(part.id));
        for k in 1..LEVELS - 1 {
            let z = part.span.height(level(k));
            let section = part.body.sections[k].intersection(&cell_at(&trims, z));
            let Some(centre) = section.centroid() else { continue };
            let weight = section.area() * part.span.thickness;
            volume += weight;
            moment += to_assembly.transform_point(&centre.push(z).into()).coords * weight;
        }
    }
    Point3::from(moment / f64::max(volume, f64::MIN_POSITIVE))
}

/// A stack's, in the aircraft's frame.
fn cell(placed: &Placed, stack: &PlacedStack, from_job: &Matrix4<f64>) -> Vec<HalfSpace> {
    let to_stack =
        stack.model_to_stack * (from_job * placed.model_to_job).try_inverse().unwrap_or_default();
    stack.cell.iter().map(|side| side.seen_through(&to_stack)).collect()
}

/// Those of the model on the right that lie in a cell, from the root on.
fn strips(
    placed: &Placed,
    cell: Vec<HalfSpace>,
    from_job: &Matrix4<f64>,
    width: f64,
) -> Vec<Strip> {
    let (mesh, mut all) = (placed.model.mesh(), vec![[f64::MAX, f64::MIN]; STRIPS]);
    for &facet in &mesh.facets {
        let corners = mesh.corners(facet).map(|corner| from_job.transform_point(&corner));
        for (a, b) in edges(&corners) {
            let [from, to] = [a.y.min(b.y), a.y.max(b.y)]
                .map(|y| ((y / width - 0.5).ceil() as usize).min(STRIPS));
            for (index, [front, back]) in all.iter_mut().enumerate().take(to).skip(from) {
                let point = a.lerp(&b, ((index as f64 + 0.5) * width - a.y) / (b.y - a.y));
                if cell.iter().all(|side| side.beyond(&point) <= 0.0) {
                    (*front, *back) = (front.min(point.x), back.max(point.x));
                }
            }
        }
    }
    all.into_iter().enumerate().filter(|(_, [front, back])| front < back).collect()
}

fn planform(mut panels: Vec<Vec<Strip>>, width: f64) -> Option<Planform> {
    panels.retain(|panel| panel.len() > 1);
    let innermost = panels.iter().min_by_key(|panel| panel[0].0)?;
    let ((first, root), (further, outer)) =
        (innermost[0], innermost[((INNER * innermost.len() as f64) as usize).max(1)]);
    let hidden = (0..first).map(|index| {
        [0, 1].map(|edge| {
            root[edge]
                + (root[edge] - outer[edge]) * (first - index) as f64 / (further - first) as f64
        })
    });
    let all = hidden.chain(panels.iter().flatten().map(|strip| strip.1));
    let sums: Vector3<f64> = all
        .map(|[front, back]| Vector3::new(1.0, back - front, front) * (back - front).max(0.0))
        .sum();
    Some(Planform {
        wing_area_mm2: (2.0 * sums.x * width).round(),
        mac: to_microns(sums.y / sums.x),
        mac_x: to_microns(sums.z / sums.x),
        root_x: to_microns(root[0]),
        root_y: (first as f64 * width).round(),
    })
}
