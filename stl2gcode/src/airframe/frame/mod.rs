//! Finds an aircraft's plane of symmetry, its nose and its top.

mod datum;
mod samples;
mod symmetry;
mod votes;
mod wing;

use nalgebra::{Matrix3, Point3, Vector3};

use crate::geometry::edges;
use crate::job::{Airframe, Axis, Frame, Refusal};
use crate::model::{Mesh, box_around};
use samples::{Plane, Samples};
use symmetry::planes;

/// The votes for a direction must come to more than this, or it is only a guess.
const SURE: f64 = 0.7;

/// Nearly every file has the top along +y or +z. That settles a guess, and makes none sure.
const HABIT: f64 = 0.45;

/// The foremost section is this share of the length deep, and the body within this share of the span.
const FOREMOST: [f64; 2] = [0.001, 0.1];

/// A half model has vertices in its plane over this share of its longest size.
const CUT_OPEN: f64 = 0.25;

pub(crate) struct Lie {
    /// Its origin is only some point in the plane of symmetry.
    pub(crate) frame: Frame,
    /// The flags for what had to be guessed.
    pub(crate) unsure: Vec<String>,
}

/// `None` if the model is no aircraft, unless both directions are given.
pub(crate) fn lie(mesh: &Mesh, asked: &Airframe) -> Result<Option<Lie>, Refusal> {
    let (frame, unsure) = match (asked.nose, asked.up) {
        (Some(nose), Some(up)) => (Frame { nose, up, origin: [0.0; 3] }, Vec::new()),
        _ => match found(mesh, asked) {
            Some(own) => own,
            None => return Ok(None),
        },
    };
    if !frame.is_sound() {
        return Err(Refusal::NoFrame);
    }
    let (low, high) = mesh.bounds_in(&frame.turn().to_homogeneous());
    let origin = (frame.turn().transpose() * (low.coords + high.coords) / 2.0).into();
    Ok(Some(Lie { frame: Frame { origin, ..frame }, unsure }))
}

fn found(mesh: &Mesh, asked: &Airframe) -> Option<(Frame, Vec<String>)> {
    let samples = Samples::of(mesh)?;
    let given = asked.nose.or(asked.up).map(|own| Vector3::from(own).normalize());
    let holds_given = |plane: &Plane| given.is_none_or(|own| own.dot(&plane.normal).abs() < 0.5);
    let with_wing = |plane: Plane| wing::axes(&samples, plane).map(|axes| (plane, axes));
    let (plane, axes) = planes(&samples).into_iter().filter(holds_given).find_map(with_wing)?;
    let right = symmetry::exact(mesh, &samples, plane);
    let level = |way: Vector3<f64>| (way - right * right.dot(&way)).normalize();
    let along = match (asked.nose, asked.up) {
        (Some(nose), _) => level(-Vector3::from(nose)),
        (_, Some(up)) => level(right.cross(&Vector3::from(up))),
        _ => datum::datum(mesh, right, level(axes.row(0).transpose())),
    };
    let seen = |aft: Vector3<f64>| {
        samples.seen(&Matrix3::from_columns(&[aft, right, aft.cross(&right)]).transpose(), plane)
    };
    let tail = if asked.nose.is_some() { f64::INFINITY } else { votes::tail(&seen(along)) };
    let aft = along * tail.signum();
    let top = asked.up.map_or_else(|| votes::top(&seen(aft)), |_| f64::INFINITY);
    let upright = aft.cross(&right);
    let habit = HABIT * (upright.y + upright.z);
    let mut frame =
        Frame { nose: short(-aft), up: short(upright * (top + habit).signum()), origin: [0.0; 3] };
    if let Some(square) = frame.bearing() {
        [frame.nose, frame.up] = [square.nose, square.up].map(|own| short(own.vector()));
    }
    (frame.nose, frame.up) = (asked.nose.unwrap_or(frame.nose), asked.up.unwrap_or(frame.up));
    let unsure = [("nose", tail), ("up", top)].into_iter().filter(|(_, votes)| votes.abs() < SURE);
    Some((frame, unsure.map(|(flag, _)| flag.into()).collect()))
}

/// With few enough digits to be written in a project file.
fn short(way: Vector3<f64>) -> [f64; 3] {
    way.map(|own| (own * 1e7).round() / 1e7 + 0.0).into()
}

/// The middle of the body's foremost section, in the plane of the frame's origin.
pub(crate) fn tip(mesh: &Mesh, frame: &Frame) -> [f64; 3] {
    let to_frame = frame.matrix(1.0);
    let (low, high) = mesh.bounds_in(&to_frame);
    // A plain wing may have no vertex between its tips.
    let sides = mesh
        .facets
        .iter()
        .flat_map(|facet| edges(facet))
        .map(|(a, b)| [a, b].map(|at| to_frame.transform_point(&mesh.vertices[at as usize])));
    let is_long = |[a, b]: &[Point3<f64>; 2]| {
        a.y * b.y < 0.0 && a.y.abs().min(b.y.abs()) > FOREMOST[1] * (high - low).y
    };
    let middles = Vec::from_iter(sides.filter(is_long).map(|[a, b]| a.lerp(&b, a.y / (a.y - b.y))));
    let all = || {
        mesh.vertices
            .iter()
            .map(|vertex| to_frame.transform_point(vertex))
            .chain(middles.iter().copied())
    };
    let innermost = all().map(|own| own.y.abs()).fold(f64::MAX, f64::min);
    let body = || all().filter(|own| own.y.abs() <= innermost + FOREMOST[1] * (high - low).y);
    let front = box_around(body()).0.x;
    let (from, to) = box_around(body().filter(|own| own.x <= front + FOREMOST[0] * (high - low).x));
    let tip = Point3::new(front, low.y.midpoint(high.y), from.z.midpoint(to.z));
    let digits = libm::exp10((7.0 - libm::log10((high - low).max())).round());
    let in_file = to_frame.try_inverse().unwrap_or_default().transform_point(&tip);
    in_file.map(|own| (own * digits).round() / digits + 0.0).into()
}

/// If the model is one half of an aircraft, the axis across it and the place at which it ends.
pub(crate) fn half(mesh: &Mesh) -> Option<(Axis, f64)> {
    let (samples, (low, high)) = (Samples::of(mesh)?, mesh.bounds());
    let size = (high - low).max();
    let is_half = |&(axis, at): &(Axis, f64)| {
        let on = mesh
            .vertices
            .iter()
            .copied()
            .filter(|own| (own[axis.index()] - at).abs() < FOREMOST[0] * size);
        let ((from, to), normal) = (box_around(on), Vector3::ith(axis.index(), 1.0));
        let plane = Plane { normal, offset: normal.dot(&samples.place(&(normal * at).into())) };
        (to - from).max() > CUT_OPEN * size && wing::axes(&samples, plane).is_some()
    };
    let sides =
        Axis::ALL.into_iter().flat_map(|axis| [low, high].map(|end| (axis, end[axis.index()])));
    let (axis, at) = sides.filter(is_half).min_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
    Some((axis, if at.abs() < FOREMOST[0] * size { 0.0 } else { at }))
}
