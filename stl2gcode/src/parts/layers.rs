//! Fits each layer so that the machine can cut it: within tilt, travel, the sheet and the kerf.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::fit::{self, Cover, Fitted, Limits};
use super::measure::volumes;
use super::mend::Mender;
use super::room::Room;
use super::tiles::{tiles, with_hatches};
use super::voids;
use crate::geometry::Region;
use crate::job::{Fit, FitSettings, Placing, Progress, Refusal, Workspace};
use crate::model::{Layer, Solid, filled_span};
use crate::ruled::{Body, MIDDLE, Outcome, Part, PartId, Span, mean_area};

/// A layer that has no room is fitted again with this share of the lean at which it would have:
/// the first time, and then each further time, so that the tries soon end.
const LESS_LEAN: [f64; 2] = [0.97, 0.85];

/// Below this slope, about half a degree, the wire is stood quite upright instead.
const LEAST_SLOPE: f64 = 0.01;

/// Parts that are cut apart from each other need only not overlap in the stack.
const PART_GAP: f64 = 0.1;

/// A layer whose parts overshoot their sheet is split again as if it were so many times as large.
const SQUEEZES: [f64; 4] = [1.1, 1.3, 1.7, 2.5];

/// Foam that is cut away cannot be put back, so it counts this many times what is left over.
const MISSING: f64 = 3.0;

/// Voids that hold under this share of what a layer gets wrong anyway are not worth a second fit.
const WORTH_OPENING: f64 = 0.1;

/// One layer and its parts, from the largest down.
pub(super) struct CutLayer<'a> {
    pub(super) layer: Layer,
    pub(super) workspace: Workspace,
    pub(super) limits: Limits,
    pub(super) mender: Mender<'a>,
    pub(super) parts: Vec<Part>,
}

pub(super) fn cut_layers<'a>(
    solid: &dyn Solid,
    spans: &[Span],
    settings: FitSettings<'a>,
    progress: Progress,
) -> Result<Vec<CutLayer<'a>>, Refusal> {
    let workspaces: Vec<Workspace> = spans
        .iter()
        .map(|span| settings.shop.workspace(span.thickness))
        .collect::<Result<_, _>>()?;
    let done = AtomicUsize::new(0);
    let fit = |(&span, &workspace): (&Span, &Workspace)| {
        progress.at(done.fetch_add(1, Ordering::Relaxed), spans.len())?;
        Ok(fit_layer(solid, span, workspace, settings))
    };
    let (mut layers, mut fits): (Vec<_>, Vec<_>) = spans
        .par_iter()
        .zip(&workspaces)
        .with_max_len(1)
        .map(fit)
        .collect::<Result<_, Refusal>>()?;
    if settings.aim.fit != Fit::Cover {
        fit::join(&mut fits, &settings.shop.cutter);
    }
    layers
        .par_iter_mut()
        .zip(fits)
        .with_max_len(1)
        .for_each(|(cut, fitted)| cut.take(fitted.parts()));
    Ok(layers)
}

/// A layer with no parts yet, and its fit.
pub(super) fn fit_layer<'a>(
    solid: &dyn Solid,
    span: Span,
    workspace: Workspace,
    settings: FitSettings<'a>,
) -> (CutLayer<'a>, Fitted) {
    let (layer, filled) = (Layer::cut(solid, span), filled_span(solid, span));
    let real =
        if filled.thickness < span.thickness { Layer::cut(solid, filled) } else { layer.clone() };
    let whole = voids::filled(solid, &real);
    let cover = (settings.aim.fit == Fit::Cover).then(|| Cover::of_model(solid, filled));
    let hatches = solid.hatches(span.height(0.5));
    let fit = |aim: Layer| {
        fit_in_tiles(layer.clone(), aim, (cover.as_ref(), &hatches), workspace, settings)
    };
    let Some(whole) = whole else { return fit(real) };
    let filling = mean_area(&whole.sections) - mean_area(&real.sections);
    let shut = fit(whole);
    if cover.is_some() || filling < WORTH_OPENING * shut.1.wrong() {
        return shut;
    }
    // A groove that slants can pass for a void, though a wire follows it.
    let open = fit(real);
    let [[missing, excess], [least_missing, most_excess]] = [&open, &shut].map(wrong_volumes);
    let is_closer = MISSING * missing + excess < MISSING * least_missing + most_excess;
    // The frame of a window is kept, whatever opening it would gain, unless it can only be a skin.
    let keeps_frames = span.thickness <= voids::THIN || missing < 2.0 * least_missing;
    if is_closer && keeps_frames { open } else { shut }
}

/// The volume that a fit lacks, and that which it leaves over.
fn wrong_volumes((cut, fitted): &(CutLayer, Fitted)) -> [f64; 2] {
    let bodies = fitted.parts();
    let deviations = volumes(&cut.layer, &bodies.iter().collect::<Vec<_>>());
    let each = deviations.iter().map(|own| [own.wrong - own.excess, own.excess]);
    each.reduce(|a, b| [a[0] + b[0], a[1] + b[1]]).unwrap_or([f64::INFINITY; 2])
}

/// The fit of `aim` for a layer. Where the plan allows it, that is split, ever more finely, until its
/// parts have room.
fn fit_in_tiles<'a>(
    mut layer: Layer,
    mut aim: Layer,
    (cover, hatches): (Option<&Cover>, &[Region]),
    workspace: Workspace,
    settings: FitSettings<'a>,
) -> (CutLayer<'a>, Fitted) {
    let (span, may_split) = (layer.span, settings.placing == Placing::Split);
    // A plan has measured its longer blocks more closely than the tiles do.
    if may_split && settings.shop.may_split(span.thickness) {
        layer.tiles = tiles(&layer, &workspace, 1.0);
    }
    aim.tiles = with_hatches(&layer, hatches);
    let (mut mender, mut fitted) = fit_within(&aim, span, cover, workspace, settings);
    for squeeze in SQUEEZES.into_iter().filter(|_| may_split) {
        if mender.room.is_some() {
            break;
        }
        layer.tiles = tiles(&layer, &workspace, squeeze);
        aim.tiles = with_hatches(&layer, hatches);
        (mender, fitted) = fit_within(&aim, span, cover, workspace, settings);
    }

    (CutLayer { layer, workspace, limits: fitted.limits, mender, parts: Vec::new() }, fitted)
}

/// The fit of `aim`, which lies within `span`, with the lean shortened until the parts have room.
/// The mender has no room if no lean gives them any.
fn fit_within<'a>(
    aim: &Layer,
    span: Span,
    cover: Option<&Cover>,
    workspace: Workspace,
    settings: FitSettings<'a>,
) -> (Mender<'a>, Fitted) {
    let (cutter, thickness, room) =
        (&settings.shop.cutter, span.thickness, Room::new(workspace, settings));
    let kerf = cutter.usual_kerf();
    let mut limits = Limits {
        reach: workspace.reach,
        easy_swing: cutter.easy_swing(thickness),
        kerf,
        part_gap: if room.is_none() { kerf } else { PART_GAP },
        cover: cover.is_some(),
        minds_depth: settings.aim.minds_depth && cover.is_none(),
    };
    loop {
        let fitted = Fitted::new(aim, span, limits, room, cover, cutter);
        let mender = Mender {
            cutter,
            thickness,
            reach: limits.reach,
            cover: limits.cover,
            is_exact: false,
            room,
        };
        let share = LESS_LEAN[usize::from(limits.reach < workspace.reach)];
        match room.map_or(Some(f64::INFINITY), |room| lean_with_room(&fitted, room, &mender)) {
            Some(f64::INFINITY) => return (mender, fitted),
            Some(lean) if limits.reach > 0.0 => {
                let lean = (LESS_LEAN[0] * lean).min(share * limits.reach);
                limits.reach = if lean > LEAST_SLOPE * thickness { lean } else { 0.0 };
            }
            _ => return (Mender { room: None, ..mender }, fitted),
        }
    }
}

/// The longest lean at which all the parts would have room: endless if they have it now, and
/// none if the model itself is too large.
fn lean_with_room(fitted: &Fitted, room: Room, mender: &Mender) -> Option<f64> {
    let mut longest = f64::INFINITY;
    for body in fitted.parts() {
        // A cover cannot be stood up a little afterwards, so its wire must have room now.
        let wire = mender.cover.then(|| mender.offsetter(mender.reach).wire(&body));
        let loops = wire.as_ref().unwrap_or(&body.loops);
        if let Some(misfit) = room.misfit(loops) {
            room.blames_lean(misfit, &fitted.shadow_of(&body)).then_some(())?;
            longest = longest.min(room.longest_lean(&[], loops));
        }
    }
    Some(longest)
}

impl CutLayer<'_> {
    pub(super) fn bodies(&self) -> Vec<&Body> {
        self.parts.iter().map(|part| &part.body).collect()
    }

    /// Makes its parts of these bodies.
    pub(super) fn take(&mut self, mut bodies: Vec<Body>) {
        // Rounded, so that the twins of a symmetric model keep their order.
        bodies.sort_by_key(|body| -body.sections[MIDDLE].area().round() as i64);
        let span = self.layer.span;
        let part = |(index, body)| {
            Part::new(PartId { layer: span.number, index, ..PartId::default() }, span, body)
        };
        self.keep(self.mender.settled(bodies.into_iter().enumerate().map(part).collect(), &[]));
        self.parts.iter_mut().enumerate().for_each(|(index, part)| part.id.index = index);
    }

    /// Has these parts from now on, but for those that are left out.
    pub(super) fn keep(&mut self, mut parts: Vec<Part>) {
        parts.retain(|part| part.outcome() != Outcome::LeftOut);
        self.parts = parts;
    }
}
