//! Fits each layer so that the machine can cut it: within tilt, travel and kerf.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::fit::{self, Cover, Fitted, Limits};
use super::offset::Offsetter;
use super::tiles::tiles;
use crate::job::{Cutter, Fit, Footprint, Refusal, Settings, Workspace};
use crate::model::{Layer, Solid, filled_span};
use crate::ruled::{
    Body, Deviation, Loop, MIDDLE, Part, PartId, Shape, Span, first_overlap, upright_beside,
    withdrawn,
};

/// A lean that takes the towers past their travel is shortened by this factor until it does not.
const LESS_LEAN: f64 = 0.8;

/// Below this slope, about half a degree, the wire is stood quite upright instead.
const LEAST_SLOPE: f64 = 0.01;

/// Parts that are cut apart from each other need only not overlap in the stack.
const PART_GAP: f64 = 0.1;

/// A layer whose parts overshoot their sheet is split again as if it were so many times as large.
const SQUEEZES: [f64; 4] = [1.1, 1.3, 1.7, 2.5];

/// Hears how many steps are done, and of how many.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// One layer and its parts, from the largest down.
pub(super) struct CutLayer<'a> {
    pub(super) layer: Layer,
    pub(super) workspace: Workspace,
    pub(super) limits: Limits,
    pub(super) offsetter: Offsetter<'a>,
    pub(super) parts: Vec<Part>,
}

pub(super) fn cut_layers<'a>(
    solid: &dyn Solid,
    spans: &[Span],
    settings: &'a Settings,
    progress: Progress,
) -> Result<Vec<CutLayer<'a>>, Refusal> {
    let workspaces: Vec<Workspace> =
        spans.iter().map(|span| settings.workspace(span)).collect::<Result<_, _>>()?;
    let done = AtomicUsize::new(0);
    let fit = |(&span, &workspace): (&Span, &Workspace)| {
        let mut layer = Layer::cut(solid, span);
        let fitted = fit_in_tiles(solid, &mut layer, workspace, settings);
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, spans.len());
        (layer, fitted)
    };
    let (layers, mut fits): (Vec<_>, Vec<_>) =
        spans.par_iter().zip(&workspaces).with_max_len(1).map(fit).unzip();
    // The offset can lean the wire a little more than the surface, and the towers magnify that.
    let unjoined: Vec<_> =
        fits.iter().map(|fitted| fitted.travel.map(|_| fitted.parts())).collect();
    if settings.fit != Fit::Cover {
        fit::join(&mut fits);
    }
    let cut =
        |(((layer, fitted), workspace), unjoined): (((Layer, Fitted), _), Option<Vec<Body>>)| {
            let offsetter =
                Offsetter::new(&settings.cutter, layer.span.thickness, fitted.limits.reach);
            let mut cut =
                CutLayer { layer, workspace, limits: fitted.limits, offsetter, parts: Vec::new() };
            cut.parts = cut.offset(&fitted.parts());
            let passes = |part: &Part| !workspace.holds(&part.wire);
            if let Some(bodies) = unjoined.filter(|_| cut.parts.iter().any(passes)) {
                cut.parts = cut.offset(&bodies);
            }
            cut
        };
    Ok(layers
        .into_par_iter()
        .zip(fits)
        .zip(workspaces)
        .zip(unjoined)
        .with_max_len(1)
        .map(cut)
        .collect())
}

/// The fit of one layer. In a planned job it is split, ever more finely, until its parts fit.
fn fit_in_tiles(
    solid: &dyn Solid,
    layer: &mut Layer,
    workspace: Workspace,
    settings: &Settings,
) -> Fitted {
    let is_planned = !settings.foam.stock.is_empty();
    // A plan has measured its blocks more closely than the tiles do.
    if is_planned && !settings.foam.is_sawn(layer.span.thickness) {
        layer.tiles = tiles(layer, &workspace, 1.0);
    }
    let mut fitted = fit_within(solid, layer, workspace, settings);
    for squeeze in SQUEEZES.into_iter().filter(|_| is_planned) {
        let offsetter = Offsetter::new(&settings.cutter, workspace.thickness, fitted.limits.reach);
        let roomy = Workspace { kerf: 4.0 * workspace.kerf + 2.0, ..workspace };
        let fits = |body: &Body| {
            settings.cutter.machine.towers.is_none() && roomy.holds(&body.loops)
                || workspace.holds(&offsetter.mended(body, fitted.limits.cover).1)
        };
        if fitted.parts().iter().all(fits) {
            break;
        }
        layer.tiles = tiles(layer, &workspace, squeeze);
        fitted = fit_within(solid, layer, workspace, settings);
    }
    fitted
}

/// The fit of one layer, with its lean shortened until the towers can follow it.
fn fit_within(
    solid: &dyn Solid,
    layer: &Layer,
    workspace: Workspace,
    settings: &Settings,
) -> Fitted {
    let kerf = settings.cutter.usual_kerf();
    let limits = Limits {
        reach: workspace.reach,
        easy_swing: settings.cutter.easy_swing(workspace.thickness),
        kerf,
        part_gap: if settings.in_place { kerf } else { PART_GAP },
        cover: settings.fit == Fit::Cover,
        is_mixed: !settings.foam.stock.is_empty(),
    };
    let has_towers = settings.cutter.machine.towers.is_some() && workspace.travel.is_some();
    let travel =
        (has_towers && !settings.in_place || !settings.foam.stock.is_empty()).then_some(workspace);
    let filled = filled_span(solid, layer.span);
    let thinner = (filled.thickness < layer.span.thickness)
        .then(|| Layer { tiles: layer.tiles.clone(), ..Layer::cut(solid, filled) });
    let cover = limits.cover.then(|| Cover::of_model(solid, filled));
    let fit = |limits| {
        Fitted::new(thinner.as_ref().unwrap_or(layer), layer.span, limits, travel, cover.as_ref())
    };
    let mut fitted = fit(limits);
    while let Some(reach) = lesser_reach(&fitted, &settings.cutter) {
        fitted = fit(Limits { reach, ..limits });
    }
    fitted
}

impl CutLayer<'_> {
    pub(super) fn bodies(&self) -> Vec<&Body> {
        self.parts.iter().map(|part| &part.body).collect()
    }

    /// The parts that the wire can cut of these bodies.
    fn offset(&self, bodies: &[Body]) -> Vec<Part> {
        let mend = |body: &Body| self.offsetter.mended(body, self.limits.cover);
        let mut mended: Vec<(Body, Shape)> = bodies.par_iter().map(mend).collect();
        // Rounded, so that the twins of a symmetric model keep their order.
        mended.sort_by_key(|(body, _)| -body.sections[MIDDLE].area().round() as i64);
        let (bodies, wires) = parted(mended, self.limits.reach, mend);
        let span = self.layer.span;
        let part = |(index, (body, wire))| Part {
            id: PartId { stack: 0, layer: span.number, index },
            name: String::new(),
            span,
            body,
            wire,
            added_loops: 0,
            deviation: Deviation::default(),
        };
        bodies.into_iter().zip(wires).enumerate().map(part).collect()
    }
}

/// The bodies and their wires, with each overlap undone: the two parts give way in turn, and
/// then the smaller is cut upright or not at all.
fn parted(
    mended: Vec<(Body, Shape)>,
    reach: f64,
    mend: impl Fn(&Body) -> (Body, Shape),
) -> (Vec<Body>, Vec<Shape>) {
    let (mut bodies, mut wires): (Vec<Body>, Vec<Shape>) = mended.into_iter().unzip();
    let mut tries = vec![0; bodies.len()];
    while let Some((larger, smaller)) = first_overlap(&bodies) {
        let (own, other) = if tries[smaller] == 1 { (larger, smaller) } else { (smaller, larger) };
        let moved = match tries[smaller] {
            0..4 => Some(withdrawn(&bodies[own], &bodies[other], reach)),
            4..8 => upright_beside(&bodies[own], &bodies[other]),
            _ => None,
        };
        tries[smaller] += 1;
        match moved.filter(Body::has_core) {
            Some(body) => (bodies[own], wires[own]) = mend(&body),
            None if tries[smaller] <= 4 => {}
            None => drop((bodies.remove(own), wires.remove(own), tries.remove(own))),
        }
    }
    (bodies, wires)
}

/// A shorter lean at which the layer's parts should keep within travel, if they do not now.
fn lesser_reach(fitted: &Fitted, cutter: &Cutter) -> Option<f64> {
    let (workspace, Limits { reach: now, cover, .. }) = (fitted.travel?, fitted.limits);
    cutter.machine.towers.and(workspace.travel)?;
    let passes_travel = |body: &Body, reach: f64| {
        let (_, wire) = Offsetter::new(cutter, workspace.thickness, reach).mended(body, cover);
        Footprint::new(&wire, &workspace).passes_travel(&workspace)
    };
    let mut passing = fitted.parts();
    passing.retain(|body| passes_travel(body, now));
    let would_do = |&reach: &f64| {
        let stood_up = |ring: &Loop| ring.iter().map(|ruling| ruling.within(reach)).collect();
        let stood_up = |body: &Body| Body::new(body.loops.iter().map(stood_up).collect());
        !passing.iter().map(stood_up).any(|body| passes_travel(&body, reach))
    };
    let shorter = std::iter::successors(Some(now * LESS_LEAN), |reach| Some(reach * LESS_LEAN));
    let mut leaning = shorter.take_while(|&reach| reach > LEAST_SLOPE * workspace.thickness);
    (now > 0.0 && !passing.is_empty()).then(|| leaning.find(would_do).unwrap_or(0.0))
}
