//! Tells a wing from a tailplane, top from bottom and left from right.

use nalgebra::Vector3;

use super::attitude::Attitude;
use super::limb::Limb;
use crate::job::Direction;

/// A surface with under this share of the largest wing's volume is a strut, a blade or a vane.
const SLIGHT: f64 = 0.012;

/// The way that the largest fin points, or else along the upright axis.
pub(crate) fn top(limbs: &[Limb], attitude: &Attitude) -> Direction {
    let fins = limbs
        .iter()
        .filter(|limb| limb.plain().is_wing && limb.plain().along.axis == attitude.upright);
    let largest = fins.max_by(|a, b| a.volume.total_cmp(&b.volume));
    largest.map_or(Direction::along(attitude.upright), |fin| fin.plain().along)
}

/// For each limb its name, and that of its mirror image.
pub(crate) fn names(limbs: &[&Limb], up: Direction, attitude: &Attitude) -> Vec<[String; 2]> {
    let is_level = |limb: &Limb| limb.plain().is_wing && limb.plain().along.axis != up.axis;
    let wing =
        limbs.iter().filter(|limb| is_level(limb)).max_by(|a, b| a.volume.total_cmp(&b.volume));
    // A fin stands behind the wing. Without one, the wing's blunt edge leads.
    let fins = limbs.iter().filter(|limb| limb.plain().is_wing && limb.plain().along == up);
    let fin = fins.max_by(|a, b| a.volume.total_cmp(&b.volume));
    let forward = wing.map_or(-Vector3::x(), |wing| {
        let mut way = fin.map_or(wing.forward, |fin| wing.middle - fin.middle);
        (way[up.axis.index()], way[wing.plain().along.axis.index()]) = (0.0, 0.0);
        way.try_normalize(1e-9).unwrap_or(-Vector3::x())
    });
    let kind = |limb: &Limb| {
        let ahead =
            wing.map_or(0.0, |wing| (limb.middle - wing.middle).dot(&forward) / attitude.size);
        match () {
            _ if !limb.plain().is_wing => "pod",
            _ if wing.is_some_and(|wing| limb.volume < SLIGHT * wing.volume) => "vane",
            _ if !is_level(limb) && limb.plain().along == up => "fin",
            _ if !is_level(limb) => "keel",
            _ if ahead < -0.15 => "tailplane",
            _ if ahead > 0.15 => "canard",
            _ => "wing",
        }
    };
    let is_right = attitude
        .mirror
        .is_none_or(|mirror| forward.cross(&up.vector())[mirror.axis.index()] >= 0.0);
    let name = |(index, limb): (usize, &&Limb)| {
        let is_before = |(i, other): &(usize, &&Limb)| {
            kind(other) == kind(limb) && (other.volume, index) > (limb.volume, *i)
        };
        let stem = match limbs.iter().enumerate().filter(is_before).count() {
            0 => kind(limb).to_owned(),
            before => format!("{}{}", kind(limb), before + 1),
        };
        match limb.is_paired {
            true => [is_right, !is_right]
                .map(|is_right| format!("{stem}-{}", if is_right { "right" } else { "left" })),
            false => [stem, String::new()],
        }
    };
    limbs.iter().enumerate().map(name).collect()
}
