//! The axis along which equal layers get the least volume wrong.

use rayon::prelude::*;

use super::estimate::estimate;
use super::placed::Placed;
use super::planes::{SLIVER, ledge};
use super::stack::Framed;
use super::survey::Survey;
use crate::geometry::{Point, TurnedBox};
use crate::job::{Axis, Direction, Planning, Size, StackPlan, Warning, Workspace};
use crate::model::{Claim, Intent, Solid};

/// Layers that are sampled along each axis.
const SAMPLED: usize = 16;

/// Stations in each of them.
const STATIONS: usize = 6;

/// Another axis is taken, unasked, only where it leaves under this share of the error.
const CLEARLY_BETTER: f64 = 0.7;

/// A share of the volume that is as good as none wrong.
const EXACT: f64 = 0.002;

/// What equal layers along one axis come to.
#[derive(Clone, Copy)]
pub(super) struct Outlook {
    pub(super) axis: Axis,
    /// The share of the model's volume that they get wrong.
    pub(super) wrong: f64,
    /// Whether every layer should fit a sheet.
    pub(super) fits: bool,
}

/// `model` is in millimetres, and `axis` is one of its frame.
pub(super) fn outlook(model: &Intent, axis: Axis, workspace: &Workspace) -> Outlook {
    let along = Direction::along(axis);
    let Some(Framed { solid, .. }) =
        Framed::new(model, &StackPlan::new("", along), &Claim::default(), along)
    else {
        return Outlook { axis, wrong: f64::INFINITY, fits: false };
    };
    let (length, thickness) = (solid.bounds().1.z, workspace.thickness);
    let count = ((length - SLIVER) / thickness).ceil().max(1.0) as usize;
    let sampled = count.min(SAMPLED);
    let layer = |sample: usize| {
        let bottom = ((2 * sample + 1) * count / (2 * sampled)) as f64 * thickness;
        let pitch = (length - bottom).min(thickness) / STATIONS as f64;
        let survey = Survey::of_heights(
            &solid,
            (0..STATIONS).map(|k| bottom + (k as f64 + 0.5) * pitch).collect(),
            pitch,
            workspace.reach / thickness,
        );
        let wrong = estimate(&survey.stations, pitch, workspace, false, [false; 2], f64::INFINITY)
            .map_or(0.0, |cost| cost.wrong);
        let room = workspace.reachable();
        let fits = |size: Point| size.x <= room.max() && size.y <= room.min();
        let is_whole = survey
            .stations
            .iter()
            .filter_map(|own| TurnedBox::narrowest(&own.hull))
            .all(|found| fits(found.size));
        (wrong, survey.volume(), is_whole)
    };
    let layers: Vec<(f64, f64, bool)> = (0..sampled).into_par_iter().map(layer).collect();
    let [wrong, volume] = layers
        .iter()
        .fold([0.0, 1e-9], |sum, own| [sum[0] + own.0, sum[1] + own.1])
        .map(|sum| sum * count as f64 / sampled as f64);
    let end = [SLIVER, length - SLIVER].map(|z| solid.section(z).area());
    let sanded = end[0].min(end[1]) * (count as f64 * thickness - length).max(0.0);
    Outlook { axis, wrong: (wrong + sanded) / volume, fits: layers.iter().all(|layer| layer.2) }
}

/// The axis for a job that names none. That is the `longest`, unless the best is asked for, or the
/// model is just one layer thick along another and clearly better cut so.
pub(super) fn choose_axis(
    model: &Intent,
    longest: Axis,
    workspace: &Workspace,
    settings: &Planning,
) -> Axis {
    let (low, high) = model.bounds();
    let is_free = !matches!(settings.size, Size::Length(_)) && !settings.is_tied;
    let is_one_layer = |axis: Axis| (high - low)[axis.index()] <= workspace.thickness + SLIVER;
    let is_rival =
        |&axis: &Axis| axis != longest && (settings.seeks_axis || is_free && is_one_layer(axis));
    let rivals: Vec<Axis> = Axis::ALL.into_iter().filter(is_rival).collect();
    if rivals.is_empty() {
        return longest;
    }
    let usual = outlook(model, longest, workspace);
    let margin = if settings.seeks_axis { 1.0 } else { CLEARLY_BETTER };
    let is_better = |rival: &Outlook| {
        (rival.fits || !usual.fits)
            && (rival.wrong + EXACT < margin * usual.wrong
                || settings.seeks_axis && rival.fits && !usual.fits)
    };
    let better = rivals.into_iter().map(|axis| outlook(model, axis, workspace)).filter(is_better);
    better
        .min_by(|a, b| b.fits.cmp(&a.fits).then(a.wrong.total_cmp(&b.wrong)))
        .map_or(longest, |best| best.axis)
}

/// Only a job that is out by more than this many millimetres is worth looking at other axes for.
const WORTH_LOOKING: f64 = 0.15;

/// An axis is much better if it leaves under this share of the error.
const MUCH_BETTER: f64 = 0.4;

/// That a job of equal layers, which named no axis and is `error` out, has a much better one.
pub(super) fn better_axis(placed: &Placed, error: f64, workspace: &Workspace) -> Option<Warning> {
    let (model, used) = (Some(&placed.model).filter(|_| error > WORTH_LOOKING)?, placed.along);
    // What is too steep to follow is quick to add up, and rules most models out.
    let ledges = |axis: Axis| {
        let slope = workspace.reach / workspace.thickness;
        let facets = model.mesh().sampled_facets();
        facets.map(|(_, normal)| ledge(normal, axis.index(), slope)).sum::<f64>()
    };
    let own = ledges(used);
    let rivals = used.across().into_iter().filter(|&axis| ledges(axis) < CLEARLY_BETTER * own);
    let others = rivals.map(|axis| outlook(model, axis, workspace));
    let best = others.filter(|other| other.fits).min_by(|a, b| a.wrong.total_cmp(&b.wrong))?;
    let share = best.wrong / outlook(model, used, workspace).wrong;
    let times = 1.0 / share.max(0.01);
    (share < MUCH_BETTER).then_some(Warning::BetterAxis { used, axis: best.axis, times })
}
