//! Finds how an aircraft lies, bares it, and gives it its size, before it is planned.

use std::collections::BTreeSet;

use nalgebra::{Point3, Vector3};

use crate::airframe::{Lie, Piece, Stripped, Wrapped, half, lie, tip};
use crate::job::{
    Aircraft, Airframe, Axis, Bared, Bearing, Change, ChangeKind, Frame, Keep, Misplaced, Refusal,
    Settings, Size, Way, to_microns, to_rows,
};
use crate::model::{Mesh, Model, Wing, some_of};

/// An airframe is bared at a scale that is a whole number of steps, with so many to each doubling.
/// It is then the same airframe whether its size comes from a flag or from a plan.
const SCALE_STEPS: f64 = 16.0;

/// What a refusal calls any of a project's.
const FITTING: &str = "a fitting";

#[derive(Default)]
pub(super) struct Found {
    pub(super) aircraft: Option<Aircraft>,
    pub(super) bare: Option<Bared>,
    pub(super) sketches: Vec<Vec<[f64; 3]>>,
    pub(super) hint: Option<Hint>,
}

/// A flag that the model seems to need.
pub(crate) enum Hint {
    /// `--bare` would make changes of these kinds.
    Bare(Vec<ChangeKind>),
    /// It is half an aircraft, which ends where this coordinate has this value.
    Half(Axis, f64),
}

/// Changes the model, and returns the settings for what it then is.
pub(super) fn framed(
    model: &mut Model,
    mut settings: Settings,
) -> Result<(Settings, Found), Refusal> {
    let (asked, planning) = (&settings.airframe, &mut settings.planning);
    let is_planned = matches!(planning.way, Way::FromStock(_));
    let said = [
        (asked.is_bare, "--bare"),
        (asked.nose.is_some(), "--nose"),
        (asked.up.is_some(), "--up"),
        (matches!(planning.size, Size::Span(_)), "--span"),
    ];
    let flag = said.into_iter().find_map(|(is_said, flag)| is_said.then_some(flag));
    let fitting = settings.fittings.first().cloned();
    if let Some(wing) = &model.wing {
        let aircraft =
            of_wing_file(wing, &model.mesh, planning.size, fitting.is_some() || asked.is_needed);
        return match flag.or(fitting.filter(|_| aircraft.is_none()).map(|_| FITTING)) {
            Some(flag) => Err(Refusal::NoMesh(flag)),
            None => Ok((settings, Found { aircraft, ..Found::default() })),
        };
    }
    let flag =
        flag.or(fitting.as_ref().map(|_| FITTING)).or(asked.is_needed.then_some("this preview"));
    if flag.is_none() && !is_planned {
        return Ok((settings, Found::default()));
    }
    let given = planning.way.given().map(|plan| (plan.scale, plan.turn));
    planning.turn = given.and_then(|(_, turn)| turn);
    let pinned = |Frame { nose, up, origin }| Airframe {
        nose: Some(nose),
        up: Some(up),
        origin: Some(origin),
        ..asked.clone()
    };
    let asked = &planning.turn.map_or(asked.clone(), pinned);
    let Some(Lie { mut frame, unsure }) = lie(&model.mesh, asked)? else {
        let hint = half(&model.mesh).map(|(axis, at)| Hint::Half(axis, at));
        return match flag {
            Some(flag) => Err(Refusal::NoAircraft { flag, remedy: remedy(hint, asked, flag) }),
            None => Ok((settings, Found { hint, ..Found::default() })),
        };
    };
    if let Some(label) = fitting.filter(|_| !unsure.is_empty()) {
        return Err(label.refusal(Misplaced::Unsure));
    }
    // A named axis is one of the file's, and so is a plan's that has no turn.
    let is_turned = given
        .map_or(frame.bearing().is_none() && planning.axis.is_none(), |(_, turn)| turn.is_some());
    let sized = |extent: Vector3<f64>| match planning.size {
        Size::Span(span) => Some(span / extent.y),
        Size::Length(length) if planning.axis.is_none() => Some(length / extent.x),
        _ => None,
    };
    let scale = |mesh: &Mesh, extent| {
        sized(extent)
            .or(given.map(|own| own.0))
            .unwrap_or_else(|| stated(planning.size, planning.axis, mesh))
    };
    let (mut found, mut pieces) = (Found::default(), Vec::new());
    if asked.is_bare {
        let (Wrapped { mesh, pieces: changed, .. }, bared) =
            strip(model, &frame, &asked.keep, |extent| scale(&model.mesh, extent))?;
        model.mesh = Some(mesh).filter(|own| !own.facets.is_empty()).ok_or(Refusal::NothingBare)?;
        (found.bare, pieces) = (Some(bared), changed);
    } else {
        let kinds =
            Stripped::glance(model, &frame.matrix(scale(&model.mesh, extent(&model.mesh, &frame))));
        found.hint = (!kinds.is_empty()).then_some(Hint::Bare(kinds));
    }
    frame.origin = asked.origin.unwrap_or_else(|| tip(&model.mesh, &frame));
    let extent = extent(&model.mesh, &frame);
    let scale = scale(&model.mesh, extent);
    planning.size = sized(extent).map_or(planning.size, Size::Scale);
    planning.turn = is_turned.then_some(frame);
    planning.bearing = if is_turned { Some(Bearing::OWN) } else { frame.bearing() };

    let sketch = |piece: &Piece| piece.sketch.iter().map(|point| (point * scale).into()).collect();
    found.aircraft = Some(aircraft(frame, extent, scale, unsure));
    found.sketches = pieces.iter().map(sketch).collect();
    if let Some(bared) = &mut found.bare {
        bared.changes = pieces.into_iter().map(|own| change(own, scale)).collect();
    }
    Ok((settings, found))
}

/// A wing of airfoils is an aircraft if it has both its halves, or `is_fitted`. Its origin is its root's
/// leading edge.
fn of_wing_file(wing: &Wing, mesh: &Mesh, size: Size, is_fitted: bool) -> Option<Aircraft> {
    let (scale, (low, high)) = (stated(size, None, mesh), mesh.bounds());
    let root = wing
        .chords(1.0)
        .into_iter()
        .map(|own| own.nose)
        .min_by(|a, b| a[2].abs().total_cmp(&b[2].abs()))?;
    let frame =
        Frame { nose: [-1.0, 0.0, 0.0], up: [0.0, 1.0, 0.0], origin: [root[0], root[1], 0.0] };
    (is_fitted || low.z * high.z < 0.0)
        .then(|| aircraft(frame, extent(mesh, &frame), scale, Vec::new()))
}

/// With nothing weighed yet.
fn aircraft(frame: Frame, extent: Vector3<f64>, scale: f64, unsure: Vec<String>) -> Aircraft {
    let [length, span, _] = (extent * scale).map(to_microns).into();
    Aircraft {
        model_to_aircraft: to_rows(&frame.matrix(scale)),
        length,
        span,
        frame,
        unsure,
        wing: None,
        grams: 0.0,
        cg: [0.0; 3],
    }
}

/// The model bared at about its size, which `scale` gives for an extent, and how that was done.
fn strip(
    model: &Model,
    frame: &Frame,
    asked: &[Keep],
    scale: impl Fn(Vector3<f64>) -> f64,
) -> Result<(Wrapped, Bared), Refusal> {
    let grid = |scale: f64| {
        frame.matrix(libm::exp2((libm::log2(scale) * SCALE_STEPS).round() / SCALE_STEPS))
    };
    let cluttered = grid(scale(extent(&model.mesh, frame)));
    let first = Stripped::new(model, &cluttered, &[]);
    // Without its propeller and its probes it is shorter, and so is scaled up further.
    let scale = scale(first.extent());
    let in_file = |keep: &Keep| match keep {
        Keep::Point(point) => Keep::Point((Point3::from(*point) / scale).into()),
        Keep::Name(_) => keep.clone(),
    };
    let (keep, to_grid) = (Vec::from_iter(asked.iter().map(in_file)), grid(scale));
    let stripped = if to_grid == cluttered && keep.is_empty() {
        first
    } else {
        Stripped::new(model, &to_grid, &keep)
    };
    let wrapped = stripped.wrapped();
    let unknown = match wrapped.unmatched.map(|index| &asked[index]) {
        Some(Keep::Name(name)) => name.clone(),
        Some(Keep::Point([x, y, z])) => format!("{x},{y},{z}"),
        None => {
            return Ok((
                wrapped,
                Bared { model_to_grid: to_rows(&to_grid), keep, changes: Vec::new() },
            ));
        }
    };
    let names =
        BTreeSet::from_iter(wrapped.pieces.iter().flat_map(|own| &own.names).map(String::as_str));
    Err(Refusal::NothingKept { keep: unknown, names: some_of(&Vec::from_iter(names)) })
}

/// Its length, its span and its height, in the file's unit.
fn extent(mesh: &Mesh, frame: &Frame) -> Vector3<f64> {
    let (low, high) = mesh.bounds_in(&frame.turn().to_homogeneous());
    high - low
}

/// The scale of a size that does not depend on how the aircraft lies.
fn stated(size: Size, axis: Option<Axis>, mesh: &Mesh) -> f64 {
    let (low, high) = mesh.bounds();
    match size {
        Size::Unstated => 1.0,
        Size::Unit(factor) | Size::Scale(factor) => factor,
        Size::Length(mm) | Size::Span(mm) => mm / (high - low)[axis.unwrap_or(Axis::X).index()],
    }
}

fn change(Piece { kind, names, at, size, .. }: Piece, scale: f64) -> Change {
    let whole = |own: Vector3<f64>| own.map(|value| (value * scale).round() + 0.0).into();
    Change { kind, names, at: whole(at.coords), size: whole(size) }
}

fn remedy(hint: Option<Hint>, asked: &Airframe, flag: &str) -> String {
    match hint {
        Some(Hint::Half(axis, 0.0)) => format!("it seems to be one half, so give --mirror {axis}"),
        Some(Hint::Half(axis, at)) => format!(
            "it seems to be one half, so move its middle from {axis} = {at:.3} to 0 and give --mirror {axis}"
        ),
        _ if asked.nose.or(asked.up).is_some() => {
            "check the direction that you gave, or give both --nose and --up".into()
        }
        _ if flag.starts_with("--") => "give both --nose and --up, or leave that flag out".into(),
        _ => "give both nose and up, as flags or in the project".into(),
    }
}
