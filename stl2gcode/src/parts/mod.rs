//! From the layers of one stack to its parts.
//!
//! It takes a solid and the spans of its layers, which may differ in thickness. It gives parts,
//! each with its holes and the loops that the wire's centre follows. No ruling leans further than its layer's sheet allows, every part is one piece,
//! and no two overlap. A layer comes out the same whichever others are cut with it.
//!
//! ```text
//! Solid -voids, fit-> Body -offset, mend-> Part -hollow, bores, steady-> Part
//!       -exact, if it is ruled already---/
//! ```

mod astray;
mod bores;
mod exact;
mod fit;
mod hinges;
mod hollow;
mod layers;
mod measure;
mod mend;
mod notes;
mod offset;
mod remedy;
mod rewire;
mod rim;
mod room;
mod scope;
mod steady;
mod tiles;
mod trial;
mod twins;
mod voids;

use rayon::prelude::*;

pub(crate) use astray::{Compared, UNGLUED, UNSEEN, WITHIN_SLAB, price};
use bores::Meeting;
pub(crate) use exact::exact_parts;
use fit::Limits;
use hollow::Hollowing;
use layers::{CutLayer, cut_layers};
pub(crate) use mend::{Trouble, mend};
pub(crate) use notes::outcomes;
pub(crate) use remedy::{cure, forecast};
pub(crate) use rewire::wires;
pub(crate) use rim::{Mark, Rim, rings};
pub(crate) use scope::StackSettings;
use scope::{Scope, scope};
pub(crate) use trial::{CLOSED, Trial, WIDEST, trial};
pub(crate) use twins::{Original, Pattern};

use crate::geometry::HalfSpace;
use crate::job::{Bore, Cutter, JobNotch, Progress, Refusal, Warning};
use crate::model::Solid;
use crate::ruled::{Part, Span, is_within};

#[derive(Default)]
pub(crate) struct Stack {
    /// The layers that are cut.
    pub(crate) spans: Vec<Span>,
    pub(crate) parts: Vec<Part>,
    /// The spars, then the dowels.
    pub(crate) bores: Vec<Bore>,
    pub(crate) notches: Vec<JobNotch>,
    pub(crate) warnings: Vec<Warning>,
    /// For a mirror image to follow.
    pub(crate) patterns: Vec<Pattern>,
}

pub(crate) fn make_stack(
    solid: &dyn Solid,
    spans: &[Span],
    spars: Vec<Bore>,
    original: Option<Original>,
    settings: StackSettings,
    progress: Progress,
) -> Result<Stack, Refusal> {
    let shop = settings.fit.shop;
    let Scope { context, wanted } = scope(solid, spans, settings)?;
    let context = &spans[context];
    let mut layers = exact::layers(solid, context, settings.fit)
        .or_else(|| twins::layers(solid, context, original?, settings.fit).map(Ok))
        .unwrap_or_else(|| cut_layers(solid, context, settings.fit, progress))?;
    let patterns = Vec::from_iter(layers.iter().filter(|_| settings.has_twin).map(Pattern::of));
    let is_cut = |cut: &CutLayer| settings.cuts(&cut.layer.span);
    progress.at(1, 1)?;
    let notches = layers.iter_mut().flat_map(|cut| hinges::cut(cut, solid.hinges())).collect();
    if let Some(wall) = settings.wall {
        let hollowing = Hollowing::new(solid, &layers, wall);
        layers
            .par_iter_mut()
            .with_max_len(1)
            .filter(|cut| !solid.stays_solid(cut.layer.span.height(0.5)))
            .for_each(|cut| hollowing.hollow(cut));
    }
    let (mut bores, mut unpinned) = (spars, Vec::new());
    if let Some(diameter) = settings.dowels {
        let (dowels, without) = bores::dowels(&layers, diameter, (solid, &bores));
        bores.extend(dowels);
        unpinned = without;
    }

    let mut layers: Vec<CutLayer> = layers.drain(wanted).filter(is_cut).collect();
    let digits = spans.len().to_string().len().max(2);
    let finished = layers
        .par_iter_mut()
        .with_max_len(1)
        .map(|layer| finish(layer, (&bores, solid.trims()), digits, &shop.cutter));
    let meetings = finished.collect::<Vec<_>>().concat();
    let spar_warnings =
        notes::spars(&bores, parts_of(&layers).zip(&meetings).collect(), spans.len());
    layers.par_iter_mut().for_each(make_room);
    unpinned.retain(|&number| layers.iter().any(|cut| cut.layer.span.number == number));

    let mut warnings = notes::sanding(&layers);
    warnings.extend(spar_warnings);
    warnings.extend(notes::any(unpinned, |layers| Warning::Unpinned { layers }));
    warnings.extend(notes::tilt_limited(&layers, shop.cutter.machine.towers.is_some()));
    warnings.extend(notes::split(&layers, shop));
    warnings.extend(parts_of(&layers).filter_map(|part| exact::slow_end(part, &shop.cutter)));
    let spans = layers.iter().map(|cut| cut.layer.span).collect();
    let parts: Vec<Part> = layers.into_iter().flat_map(|cut| cut.parts).collect();
    if parts.is_empty() {
        return Err(Refusal::NothingToCut);
    }
    Ok(Stack { spans, parts, bores, notches, warnings, patterns })
}

fn parts_of<'a>(layers: &'a [CutLayer]) -> impl Iterator<Item = &'a Part> {
    layers.iter().flat_map(|cut| &cut.parts)
}

/// Bores and names the parts of a layer. Returns how each bore meets each part.
fn finish(
    cut: &mut CutLayer,
    (bores, trims): (&[Bore], &[HalfSpace]),
    digits: usize,
    cutter: &Cutter,
) -> Vec<Vec<Meeting>> {
    let finish = |part: &mut Part| {
        let meetings = bores::bore(part, bores, trims, cut.limits.reach);
        if !part.fittings.is_empty() {
            part.wire = cut.mender.offsetter(cut.limits.reach).wire(&part.body);
        }
        let Limits { reach, cover, .. } = cut.limits;
        part.wire = steady::steadied(&part.wire, cutter, &cut.workspace, reach, cover);
        part.name = format!("{:0digits$}{}", part.id.layer, part.id.letters());
        debug_assert!(
            part.wire.len() == part.loops().len() && is_within(&part.wire, cut.limits.reach)
        );
        meetings
    };
    cut.parts.par_iter_mut().map(finish).collect()
}

/// Treats each part whose holes take the wire a little too far.
fn make_room(cut: &mut CutLayer) {
    let is_cramped = |part: &&Part| {
        !part.fittings.is_empty()
            && cut.mender.room.is_some_and(|room| !room.holds_wire(&part.wire))
    };
    let cramped: Vec<_> =
        cut.parts.iter().filter(is_cramped).map(|part| (part.id, Trouble::Cramped)).collect();
    if !cramped.is_empty() {
        let parts = cut.mender.resettled(&cut.parts, &cramped, &cut.workspace);
        cut.keep(parts);
    }
}
