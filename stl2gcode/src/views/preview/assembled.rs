//! A job's parts, glued together, as closed shells.
//!
//! A part whose loops stay apart is one shell with its exact ruled sides. Where loops cross, the
//! part is built of thin slabs, each the section at its middle leaning as the rulings there do.

use nalgebra::Point3;
use rayon::prelude::*;

use super::facets::{binary_stl, divided, patch};
use crate::geometry::{
    HalfSpace, Point, Region, Ring, edges, nearest_share, perimeter, signed_area, triangles,
};
use crate::job::{Job, from_rows};
use crate::model::Facet;
use crate::ruled::{Loop, Part, Ruling, body_at, tracks};

/// Slabs in a part whose loops cross. At 20 mm and 40 degrees they step by under 1 mm, and only
/// along the crossing.
const SLABS: usize = 20;

/// Each shell reaches this many millimetres into the next, so that no edge belongs to two.
const OVERLAP: f64 = 0.001;

/// In millimetres, along the model's own axes and from its origin, as `--spar` counts.
pub(crate) fn assembled_stl(job: &Job, parts: &[Part]) -> Vec<u8> {
    let stacks = &job.stacks;
    let in_model = |part: &Part| {
        let to_stack = from_rows(&stacks[part.id.stack].model_to_stack);
        let (scale, to_model) =
            (to_stack.column(0).norm(), to_stack.try_inverse().unwrap_or_default());
        let trims = job.trims(part.id);
        let placed = move |corner: Point3<f64>| to_model.transform_point(&corner) * scale;
        let sawn = |corner| trims.iter().fold(corner, |corner, trim| onto_trim(corner, trim, part));
        shells(part).into_iter().map(|facet| facet.map(sawn).map(placed)).collect::<Vec<_>>()
    };
    binary_stl(&parts.par_iter().flat_map_iter(in_model).collect::<Vec<Facet>>())
}

/// A corner that lies beyond a trim, slid back to it along the nearest ruling.
fn onto_trim(corner: Point3<f64>, trim: &HalfSpace, part: &Part) -> Point3<f64> {
    let beyond = trim.beyond(&corner);
    if beyond <= 0.0 {
        return corner;
    }
    let level = (corner.z - part.span.bottom) / part.span.thickness;
    let away = |ruling: &&Ruling| (ruling.at(level) - corner.coords.xy()).norm();
    let nearest = part.loops().iter().flatten().min_by(|a, b| away(a).total_cmp(&away(b)));
    let along = nearest.map(Ruling::lean).unwrap_or_default().push(part.span.thickness);
    let closing = along.dot(&trim.normal);
    if closing.abs() > 1e-9 { corner - along * (beyond / closing) } else { corner }
}

fn shells(part: &Part) -> Vec<Facet> {
    let height = |level: f64| part.span.bottom + part.span.thickness * level;
    if (0..=SLABS).all(|k| loops_stay_apart(part, k as f64 / SLABS as f64)) {
        let flat = |ring: &Loop| {
            edges(ring).flat_map(|(a, b)| divided(a, b, part.span.thickness)).collect()
        };
        let loops: Vec<Loop> = part.loops().iter().map(flat).collect();
        return shell(&loops, [height(0.0), height(1.0)], [0.0, 1.0]);
    }
    let middles: Vec<f64> = (0..SLABS).map(|k| (k as f64 + 0.5) / SLABS as f64).collect();
    let mut facets = Vec::new();
    for (&level, section) in middles.iter().zip(body_at(part.loops(), &middles)) {
        let half = 0.5 / SLABS as f64;
        for piece in slab(part, level, half, &section) {
            facets.extend(shell(&piece, [height(level - half), height(level + half)], [0.5; 2]));
        }
    }
    facets
}

/// The section is bounded by the whole of every loop, and by nothing else.
fn loops_stay_apart(part: &Part, level: f64) -> bool {
    let rings = rings(part.loops(), level);
    let section = part.section(level);
    let lost = rings.iter().map(|ring| perimeter(ring)).sum::<f64>() - section.perimeter();
    let turned = rings.iter().enumerate().any(|(i, ring)| (signed_area(ring) > 0.0) != (i == 0));
    !turned
        && lost.abs() < 0.01
        && section.pieces.len() == 1
        && section.pieces[0].len() == rings.len()
}

/// The loops of each piece of a section, reaching `half` a level below and above it.
fn slab(part: &Part, level: f64, half: f64, section: &Region) -> Vec<Vec<Loop>> {
    let tracks = tracks(part.loops(), level);
    let lean_at = |point: Point| {
        let (edge, _) = tracks.nearest(point, 1.0)?;
        let ((ring, index), (from, to)) = (tracks.place_of(edge), tracks.edge(edge));
        let ring = &part.loops()[ring];
        Some(
            ring[index]
                .towards(&ring[(index + 1) % ring.len()], nearest_share(point, from, to))
                .lean(),
        )
    };
    let ruling = |&point: &Point| {
        let reach = lean_at(point).unwrap_or_default() * half;
        Ruling { lower: point - reach, upper: point + reach }
    };
    let loops = |piece: &Vec<Vec<Point>>| {
        piece.iter().map(|ring| ring.iter().map(ruling).collect()).collect()
    };
    section.pieces.iter().map(loops).collect()
}

/// The sides and both faces of an outer loop and its holes. Each face is divided into facets as
/// the loops lie at its entry of `levels`, where they must not cross.
fn shell(loops: &[Loop], [bottom, top]: [f64; 2], levels: [f64; 2]) -> Vec<Facet> {
    let heights = [bottom, top + OVERLAP];
    let sides = loops.iter().flat_map(|ring| edges(ring));
    let mut facets: Vec<Facet> = sides.flat_map(|(a, b)| patch(a, b, heights)).collect();
    let rulings = loops.concat();
    for face in 0..2 {
        let corner = |index: usize| {
            let Ruling { lower, upper } = rulings[index];
            Point3::from([lower, upper][face].push(heights[face]))
        };
        let order = [[2, 1, 0], [0, 1, 2]][face];
        let triangles = triangles(&rings(loops, levels[face]));
        facets.extend(triangles.iter().map(|triangle| order.map(|k| corner(triangle[k]))));
    }
    facets
}

fn rings(loops: &[Loop], level: f64) -> Vec<Ring> {
    loops.iter().map(|ring| ring.iter().map(|ruling| ruling.at(level)).collect()).collect()
}
