//! Fits each layer with loops of rulings that a straight wire can cut.
//!
//! A layer is split into [`target`]s. For each, several [`starts`] are [`relax`]ed against the
//! model, and the [`search`] keeps what gets least volume wrong. Last, neighbouring layers are
//! drawn onto the same outline.

mod candidate;
mod cover;
mod flats;
mod matching;
mod relax;
mod score;
mod search;
mod starts;
mod target;

use rayon::prelude::*;

use candidate::{Candidate, judged};
pub(crate) use cover::Cover;
use relax::{Schedule, relaxed};
use search::{EXACT, Search};
pub(crate) use target::Limits;
use target::Target;

use super::room::Room;
use crate::geometry::{Outline, Region};
use crate::job::Cutter;
use crate::model::Layer;
use crate::ruled::{Body, LEVELS, MIDDLE, Span, carried, is_within, overlaps};

/// The even layers go softly, and so part of the way, towards the odd ones; then the odd ones
/// close what is left. Each is a parity and a softness in millimetres.
const SWEEPS: [(usize, f64); 2] = [(0, 0.5), (1, 0.2)];

/// The fit of a layer depends on this many layers on each side of it.
pub(crate) const CONTEXT: usize = SWEEPS.len();

/// Meeting the neighbours may multiply a layer's error by the first of these and add the second,
/// in millimetres. Beyond that, something has torn, and the layer stays as it was.
const PRICE_OF_MEETING: [f64; 2] = [1.3, 0.03];

/// A layer's targets, each with the best way found to cut it.
pub(crate) struct Fitted {
    groups: Vec<(Target, Candidate)>,
    /// For the whole thickness of the sheet.
    pub(crate) limits: Limits,
    /// Where each part must find a place, if that can limit the lean.
    room: Option<Room>,
    /// The sheet's faces, as levels of the layer that is fitted: beyond 0 and 1 if that is thinner.
    faces: [f64; 2],
    number: usize,
}

impl Fitted {
    /// Fits `layer`, which lies within the span of `sheet`. `cover` is what the parts must hold,
    /// if `limits` ask for a cover.
    pub(super) fn new(
        layer: &Layer,
        sheet: Span,
        limits: Limits,
        room: Option<Room>,
        cover: Option<&Cover>,
        cutter: &Cutter,
    ) -> Fitted {
        let Span { number, bottom, thickness, .. } = layer.span;
        let below = (sheet.bottom - bottom) / thickness;
        let faces = [below, below + sheet.thickness / thickness];
        let within = within(limits, faces);
        let has_room = &|body: &Body| has_room(body, faces, room);
        let solve = |target: Target| {
            let best = Search { target: &target, limits: within, cutter, cover, has_room }.best();
            (target, best)
        };
        let targets = target::targets(layer, cover.map(|cover| &cover.shadow), within);
        let mut groups: Vec<_> = targets.into_par_iter().map(solve).collect();
        // Parts of a cover cannot give way to each other, but upright ones never overlap.
        for index in if cover.is_some() { overlapping(&groups) } else { Vec::new() } {
            let (target, candidate) = &mut groups[index];
            *candidate = judged(
                &Search { target, limits: within, cutter, cover, has_room }.plain(),
                target,
                within,
            );
        }
        debug_assert!(
            groups
                .iter()
                .flat_map(|(_, best)| &best.bodies)
                .all(|body| is_within(&body.loops, within.reach))
        );
        Fitted { groups, limits, room, faces, number }
    }

    /// The parts, through the whole thickness of the sheet.
    pub(crate) fn parts(&self) -> Vec<Body> {
        let bodies: Vec<&Body> = self.bodies().collect();
        bodies.into_par_iter().filter_map(|body| extended(body, self.faces)).collect()
    }

    /// An estimate of the mean area that is wrong.
    pub(super) fn wrong(&self) -> f64 {
        self.groups.iter().map(|(_, candidate)| candidate.wrong).sum()
    }

    /// All that the model covers, seen from above, of the pieces for which a part stands.
    pub(super) fn shadow_of(&self, body: &Body) -> Region {
        let pieces = self.groups.iter().flat_map(|(target, _)| target.shadow.clone().split());
        let own = pieces.filter(|piece| !piece.intersection(&body.sections[MIDDLE]).is_empty());
        Region { pieces: own.flat_map(|piece| piece.pieces).collect() }
    }

    fn bodies(&self) -> impl Iterator<Item = &Body> {
        self.groups.iter().flat_map(|(_, candidate)| &candidate.bodies)
    }

    /// The outline of all the parts at section `k`.
    fn face(&self, k: usize) -> Outline {
        Outline::new(
            self.bodies()
                .flat_map(|body| body.sections[k].rings())
                .map(|ring| ring.iter().copied()),
        )
    }

    fn meet(&mut self, neighbours: &[Option<Outline>; 2], softness: f64, cutter: &Cutter) {
        let schedule = Schedule::Meet(neighbours.each_ref().map(Option::as_ref), softness);
        let limits = within(self.limits, self.faces);
        let (faces, room) = (self.faces, self.room);
        let have_room =
            |candidate: &Candidate| candidate.bodies.iter().all(|body| has_room(body, faces, room));
        let reach_faces = |candidate: &Candidate| {
            faces == [0.0, 1.0]
                || candidate.bodies.iter().all(|body| extended(body, faces).is_some())
        };
        for (target, candidate) in &mut self.groups {
            if candidate.wrong > EXACT * target.perimeter && !candidate.is_final {
                let moved =
                    judged(&relaxed(&candidate.shapes(), schedule, target, limits), target, limits)
                        .followed(target, limits, cutter);
                let most =
                    PRICE_OF_MEETING[0] * candidate.wrong + PRICE_OF_MEETING[1] * target.perimeter;
                if moved.wrong < most
                    && reach_faces(&moved)
                    && (have_room(&moved) || !have_room(candidate))
                {
                    *candidate = moved;
                }
            }
        }
    }
}

/// The indices of the groups that have a part which overlaps another.
fn overlapping(groups: &[(Target, Candidate)]) -> Vec<usize> {
    let bodies = groups
        .iter()
        .enumerate()
        .flat_map(|(i, (_, candidate))| candidate.bodies.iter().map(move |body| (i, body.clone())));
    let (owners, bodies): (Vec<usize>, Vec<Body>) = bodies.unzip();
    overlaps(&bodies).into_iter().flat_map(|(a, b, _)| [owners[a], owners[b]]).collect()
}

/// The limits for the layer that is fitted, given those for a sheet with these faces.
fn within(limits: Limits, faces: [f64; 2]) -> Limits {
    Limits { reach: limits.reach / (faces[1] - faces[0]), ..limits }
}

fn extended(body: &Body, faces: [f64; 2]) -> Option<Body> {
    match faces {
        [0.0, 1.0] => Some(body.clone()),
        _ => Body::with_core(carried(&body.loops, faces)),
    }
}

fn has_room(body: &Body, faces: [f64; 2], room: Option<Room>) -> bool {
    room.is_none_or(|room| room.holds(&carried(&body.loops, faces)))
}

/// Draws the faces of neighbouring layers onto each other.
pub(crate) fn join(layers: &mut [Fitted], cutter: &Cutter) {
    for (parity, softness) in SWEEPS {
        let neighbours = |i: usize| match layers[i].number % 2 == parity {
            true => [
                i.checked_sub(1).map(|below| layers[below].face(LEVELS - 1)),
                layers.get(i + 1).map(|above| above.face(0)),
            ],
            false => [None, None],
        };
        let faces: Vec<_> = (0..layers.len()).map(neighbours).collect();
        let moving = layers
            .par_iter_mut()
            .zip(faces)
            .with_max_len(1)
            .filter(|(_, faces)| faces.iter().any(Option::is_some));
        moving.for_each(|(layer, faces)| layer.meet(&faces, softness, cutter));
    }
}
