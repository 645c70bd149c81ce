//! Fits the layers that were chosen, and corrects the estimates by what that shows.

use rayon::prelude::*;

use super::depth::{Astray, astray};
use super::edges::{Edge, Fitted, has_joints};
use super::joints::{Faces, apart};
use super::layering::{Choice, Layering, Options};
use super::objective::{Cost, SLIVER_PARTS, uncut};
use super::open::OpenStack;
use super::search::Search;
use crate::job::Refusal;
use crate::model::Solid;
use crate::parts::{Trial, UNGLUED, trial};

/// A layer is taken to have at least the first share of the trouble that a like one was found to have,
/// and up to the second if it is nearly the same layer. More would keep the search from layers that
/// cure it, and less would spend its rounds on moving the layer's other end.
const LIKE: [f64; 2] = [0.2, 0.8];

/// A joint that is more millimetres from a place does nothing for it.
const NEAR: f64 = 30.0;

/// Fits those of the layers that never were. Returns whether there was nothing to learn.
pub(super) fn prove(
    stack: &mut OpenStack,
    layering: &Layering,
    search: Search,
) -> Result<bool, Refusal> {
    let OpenStack { framed, options, survey, .. } = stack;
    let is_unknown = |layer: &&Choice| {
        options.fitted(layer).is_none() && options.edges[layer.edge].estimate.side > 0.0
    };
    let unknown = Vec::from_iter(layering.layers.iter().filter(is_unknown));
    let fit = |layer: &&Choice| {
        let span = options.span(layer);
        let found = trial(&framed.solid, span, search.fit, search.progress.standing())?;
        Ok((astray(&found.parts, span, survey, &framed.solid.trims, search), found))
    };
    let trials: Vec<Result<_, Refusal>> = unknown.par_iter().with_max_len(1).map(fit).collect();
    for (layer, own) in unknown.iter().zip(trials) {
        let (astray, found) = own?;
        warn_others(options, layer, &astray, found.unglued);
        note(options, layer, &found, astray.price);
    }
    Ok(holds_together(options, &layering.layers, &framed.solid) && unknown.is_empty())
}

fn note(options: &mut Options, choice: &Choice, found: &Trial, astray: f64) {
    let &Trial { wrong, side, outline, steps, sanded, unglued, slivers, ref parts } = found;
    let (faces, astray) = (parts.iter().map(Faces::of).collect(), astray + unglued[0] + unglued[1]);
    let astray = astray + if parts.is_empty() { uncut(wrong) } else { 0.0 };
    let parts = parts.len() as f64 + SLIVER_PARTS * slivers as f64;
    let Edge { from, to, .. } = options.edges[choice.edge];
    let [below, above] = has_joints([from, to], options.stations).map(f64::from);
    let steps = below * steps[0] + above * steps[1];
    let cost = Cost { wrong, side, outline, parts, steps, astray, chores: 0.0 };
    options.edges[choice.edge].fitted.push(Fitted { bottom: choice.bottom, cost, faces });
    options.ends = [0, 1].map(|end| options.ends[end].max(sanded[end]));
}

/// A place stays far out unless a joint comes nearer to it or its layer is halved, and another layer on the same face leaves
/// the same pieces `unglued`.
fn warn_others(options: &mut Options, choice: &Choice, astray: &Astray, unglued: [f64; 2]) {
    let (near, stations) = ((NEAR / options.pitch) as usize, options.stations);
    let room = |edge: &Edge| {
        let (below, above) = (
            astray.worst.checked_sub(edge.from)?,
            edge.to.min(stations).checked_sub(astray.worst + 1)?,
        );
        Some([below.min(near), above.min(near)])
    };
    let own = &options.edges[choice.edge];
    let (from, to, least) = (own.from, own.to, room(own).unwrap_or([near; 2]));
    for edge in &mut options.edges {
        let is_as_far = 2 * (edge.to - edge.from) > to - from
            && room(edge).is_some_and(|it| it[0] >= least[0] && it[1] >= least[1]);
        let shared =
            edge.to.min(to).saturating_sub(edge.from.max(from)) as f64 / (to - from) as f64;
        let like = LIKE[0].max(LIKE[1] * shared.powi(4));
        let bare =
            unglued[0] * f64::from(edge.from == from) + unglued[1] * f64::from(edge.to == to);
        edge.least_astray =
            edge.least_astray.max(LIKE[0] * bare).max(like * astray.price * f64::from(is_as_far));
    }
}

/// Each two of the layers that do not are made dearer.
fn holds_together(options: &mut Options, layers: &[Choice], solid: &dyn Solid) -> bool {
    let faces = |own: &Choice| (own.bottom, options.fitted(own).map_or(&[][..], |it| &it.faces));
    let found = apart(&Vec::from_iter(layers.iter().map(faces)), solid);
    for choice in found.iter().flat_map(|&above| &layers[above - 1..=above]) {
        let own = options.edges[choice.edge].fitted.iter_mut().filter(|own| choice.is(own));
        own.for_each(|own| own.cost.astray += UNGLUED / 2.0);
    }
    found.is_empty()
}
