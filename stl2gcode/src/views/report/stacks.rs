//! The stacks in the order of assembly: the body, and then each limb with its place on the body.

use super::labels::{Label, put_on};
use super::layers::{self, LayerCard};
use super::pieces::Piece;
use crate::geometry::{Point, Region, circle};
use crate::job::Job;
use crate::ruled::Part;
use crate::views::assembly::{Seat, in_order};
use crate::views::sketch::{Ink, Role, Sketch};
use crate::views::words::counted;

/// A limb's seat is so many letters across, which a phone shows whole.
const ACROSS: f64 = 22.0;

/// Names keep so many letters away from its dimensions.
const CLEAR: f64 = 2.4;

pub(super) struct StackCard<'a> {
    pub(super) index: usize,
    pub(super) name: &'a str,
    /// How many parts it has, and how they are drawn.
    pub(super) description: String,
    pub(super) pieces: Vec<&'a Piece<'a>>,
    pub(super) layers: Vec<LayerCard<'a>>,
    /// Where it goes, a sentence each.
    pub(super) placing: Vec<String>,
    pub(super) seat: Option<Sketch>,
}

pub(super) fn cards<'a>(
    job: &'a Job,
    pieces: &'a [Piece<'a>],
    parts: &[Part],
) -> Vec<StackCard<'a>> {
    let card = |index: usize| {
        let all = Vec::from_iter(pieces.iter().filter(|piece| piece.part.id.stack == index));
        let (stack, sides, mut own) = (&job.stacks[index], all.first()?.sides, all.clone());
        own.dedup_by_key(|piece| piece.part.id);
        let (layers, seat) =
            (layers::cards(job, parts, index, sides, &own), Seat::of(job, parts, index));
        let [[left, _], [_, top]] = sides.edges;
        let description = format!(
            "{} in {}, seen from the {}, with the {top} edge up and the {left} edge to the \
             left. The arrows point to the {top}.",
            counted(own.len(), "part"),
            counted(layers.len(), "layer"),
            sides.faces[1],
        );
        Some(StackCard {
            index,
            name: &stack.name,
            description,
            pieces: all,
            layers,
            seat: seat.as_ref().and_then(|seat| drawn(seat, &stack.name, pieces)),
            placing: seat.map(|seat| seat.steps).unwrap_or_default(),
        })
    };
    in_order(job).filter_map(card).collect()
}

fn drawn(seat: &Seat, name: &str, pieces: &[Piece]) -> Option<Sketch> {
    let around = Region::bounds_of(seat.under.iter().map(|own| &own.1).chain([&seat.outline]));
    let size = Some(around.1 - around.0).filter(|_| !seat.under.is_empty())?;
    let mut sketch = Sketch::new(format!("Where {name} goes"), size.x.max(1.5 * size.y) / ACROSS);
    seat.under.iter().for_each(|(_, shape)| sketch.area(Ink::Stock, shape, None));
    sketch.area(Ink::Mark, &seat.outline, None);
    let [nose, tail] = seat.ends;
    for &[from, to] in &seat.distances {
        // The figure stands clear of the outline, and the line that leads to it does not cross another.
        let across = Point::new(from.y - to.y, to.x - from.x).try_normalize(1e-9)?;
        let is_along_chord = across.dot(&(nose - tail)).abs() < 0.5 * (nose - tail).norm();
        let others = seat.distances.iter().map(|line| line[1] - line[0]).sum::<Point>();
        let side = if is_along_chord { others.dot(&across) } else { across.dot(&(nose - tail)) };
        let away = across * side.signum() * if is_along_chord { 1.2 } else { 0.01 } * sketch.letter;
        sketch.dimension([from, to], away, format!("{:.0}", (to - from).norm()));
    }
    sketch.dot(Ink::Dot, nose);
    let labels = names(seat, pieces, sketch.letter);
    put_on(&mut sketch, &labels, around);
    Some(sketch)
}

/// Of the largest part of each layer.
fn names(seat: &Seat, pieces: &[Piece], letter: f64) -> Vec<Label> {
    let around_nose = Region::positive(&[circle(seat.ends[0], CLEAR * letter)]);
    let lines = seat.distances.iter().map(|&[from, to]| circle((from + to) / 2.0, CLEAR * letter));
    let taken = seat.outline.union(&around_nose).union(&Region::positive(&Vec::from_iter(lines)));
    let largest = seat.under.iter().filter(|(part, _)| part.id.index == 0);
    let label = |(part, shape): &(&Part, Region)| {
        let piece = pieces.iter().find(|piece| piece.part.id == part.id)?;
        let face = Some(shape.minus(&taken)).filter(|own| !own.is_empty())?;
        Some(Label { text: part.name.clone(), role: Role::Name(piece.number), face, arrow: None })
    };
    largest.filter_map(label).collect()
}
