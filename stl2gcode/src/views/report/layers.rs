//! The card of each layer, in the order of gluing.

use super::labels::put_on;
use super::pieces::Piece;
use crate::geometry::{Point, Region};
use crate::job::{Job, JobLayer, JobStack, to_tenths};
use crate::ruled::Part;
use crate::views::assembly::{Joint, SawnEnd, Sides, joints, sanding, sawing};
use crate::views::sketch::{Ink, Sketch};

/// The widest layer of a stack is so many letters across.
const ACROSS: f64 = 16.0;

pub(super) struct LayerCard<'a> {
    pub(super) number: usize,
    /// Its thickness, and where it lies.
    pub(super) place: String,
    pub(super) sketch: Sketch,
    pub(super) pieces: Vec<&'a Piece<'a>>,
    /// What is sawn and sanded off before it is glued.
    pub(super) shaping: Vec<String>,
    pub(super) gluing: Vec<String>,
}

/// `pieces` are those of the stack at `index`, without their copies. All are drawn to one scale.
pub(super) fn cards<'a>(
    job: &Job,
    parts: &[Part],
    index: usize,
    sides: &Sides,
    pieces: &[&'a Piece<'a>],
) -> Vec<LayerCard<'a>> {
    let stack = &job.stacks[index];
    let faces = Vec::from_iter(pieces.iter().flat_map(|piece| piece.pictured()));
    let whole = Region::bounds_of(&faces);
    // Pieces that were laid out do not touch, and the neighbours of those that are cut again are not known.
    let joints = match job.in_place || job.some_parts {
        true => Vec::new(),
        false => joints(job, parts, index, sides),
    };
    let card = |layer: &JobLayer| {
        let own =
            Vec::from_iter(pieces.iter().copied().filter(|piece| piece.entry.layer == layer.layer));
        let joints = Vec::from_iter(joints.iter().filter(|joint| joint.layer == layer.layer));
        let trims = own.iter().flat_map(|piece| trimming(job, stack, piece, own.len() > 1));
        let shaping =
            trims.chain(sanding(layer, sides).into_iter().filter(|_| !own.is_empty())).collect();
        (!own.is_empty() || !job.some_parts).then(|| LayerCard {
            number: layer.layer,
            place: place(stack, layer, sides),
            sketch: drawn(layer.layer, &own, &joints, whole),
            shaping,
            gluing: joints.iter().flat_map(|joint| joint.steps.clone()).collect(),
            pieces: own,
        })
    };
    stack.layers.iter().filter_map(card).collect()
}

fn place(stack: &JobStack, layer: &JobLayer, sides: &Sides) -> String {
    let thickness = to_tenths(layer.top - layer.bottom);
    let ends = [layer.bottom + layer.sand[0], layer.top - layer.sand[1]];
    let start = stack.layers.first().map_or(0.0, |first| first.bottom + first.sand[0]);
    let ([from, to], datum) = match ends.map(|z| sides.behind_nose(z)) {
        _ if stack.wing => return format!("{thickness} mm from root to tip"),
        [Some(from), Some(to)] => ([from.min(to), from.max(to)], "behind the nose".into()),
        _ if stack.layers.len() == 1 => return format!("{thickness} mm thick"),
        _ => (ends.map(|z| z - start), format!("from the stack's {}", sides.faces[0])),
    };
    format!("{thickness} mm thick, {} to {} mm {datum}", to_tenths(from), to_tenths(to))
}

fn trimming(job: &Job, stack: &JobStack, piece: &Piece, is_named: bool) -> Vec<String> {
    let name = if is_named { format!("{}: ", piece.entry.name) } else { String::new() };
    let step = |trim| match stack.wing {
        true => Some(SawnEnd::of(piece.part, &trim)?.instruction(piece.sides)),
        false => Some(sawing(piece.part, &trim, piece.sides)),
    };
    job.trims(piece.entry.id)
        .into_iter()
        .filter_map(step)
        .map(|step| format!("{name}{step}"))
        .collect()
}

fn drawn(layer: usize, pieces: &[&Piece], joints: &[&Joint], whole: (Point, Point)) -> Sketch {
    let size = (whole.1 - whole.0).sup(&Point::repeat(1.0));
    let mut sketch =
        Sketch::new(format!("The parts of layer {layer}"), size.x.max(1.4 * size.y) / ACROSS);
    sketch.hold(whole);
    let label = |piece: &&Piece| {
        let faces = piece.pictured();
        piece.draw(&mut sketch, &faces, 1);
        piece.label(piece.entry.id.letters(), &faces, 1)
    };
    let labels = Vec::from_iter(pieces.iter().map(label));
    joints.iter().for_each(|joint| sketch.area(Ink::Mark, &joint.seat.simplified(0.1), None));
    if labels.len() > 1 {
        put_on(&mut sketch, &labels, whole);
    }
    sketch
}
