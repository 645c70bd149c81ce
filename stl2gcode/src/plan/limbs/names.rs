//! Tells a wing from a tailplane, and left from right.

use nalgebra::Point3;

use super::attitude::Attitude;
use super::limb::Limb;
use crate::job::{Bearing, Direction};
use crate::model::Mesh;

/// A surface with under this share of the largest wing's volume is a strut, a blade or a vane.
const SLIGHT: f64 = 0.012;

/// A surface whose middle is within this share of the aircraft's length of the wing's is a wing too.
const ABREAST: f64 = 0.15;

/// The wing is what ends beyond this share of the way to the model's side.
const WIDEST: f64 = 0.8;

/// An aircraft's top. Of anything else, the way that its largest upright plate points.
pub(crate) fn top(limbs: &[Limb], attitude: &Attitude) -> Direction {
    let fins = limbs
        .iter()
        .filter(|limb| limb.plain().is_wing && limb.plain().along.axis == attitude.upright);
    let largest = fins.max_by(|a, b| a.volume.total_cmp(&b.volume));
    let guess = largest.map_or(Direction::along(attitude.upright), |fin| fin.plain().along);
    attitude.bearing.map_or(guess, |own| own.up)
}

/// What each limb of an aircraft is.
fn kinds(limbs: &[&Limb], mesh: &Mesh, bearing: Bearing) -> Vec<&'static str> {
    let ((low, high), across) = (mesh.bounds(), bearing.right().axis.index());
    let outward = |at: f64| (2.0 * at - low[across] - high[across]).abs() / (high - low)[across];
    let is_level = |limb: &Limb| limb.plain().is_wing && limb.plain().along.axis != bearing.up.axis;
    let is_widest =
        |limb: &&&Limb| is_level(limb) && limb.plain().tip.is_some_and(|tip| outward(tip) > WIDEST);
    let wing = limbs.iter().filter(is_widest).max_by(|a, b| a.volume.total_cmp(&b.volume));
    // A wing that is no limb still has its tips.
    let tip = mesh.vertices.iter().max_by(|a, b| a[across].total_cmp(&b[across]));
    let middle: Point3<f64> = wing.map(|wing| wing.middle).or(tip.copied()).unwrap_or_default();
    let kind = |limb: &&Limb| {
        let ahead = (limb.middle - middle).dot(&bearing.nose.vector())
            / (high - low)[bearing.nose.axis.index()];
        match () {
            _ if !limb.plain().is_wing => "pod",
            _ if wing.is_some_and(|wing| limb.volume < SLIGHT * wing.volume)
                && ahead > -ABREAST =>
            {
                "vane"
            }
            _ if limb.plain().along == bearing.up => "fin",
            _ if !is_level(limb) => "keel",
            _ if ahead < -ABREAST => "tailplane",
            _ if ahead > ABREAST => "canard",
            _ => "wing",
        }
    };
    limbs.iter().map(kind).collect()
}

/// For each limb its name, and that of its mirror image. What is no aircraft has only limbs.
pub(crate) fn names(limbs: &[&Limb], mesh: &Mesh, attitude: &Attitude) -> Vec<[String; 2]> {
    let kinds = attitude.bearing.map_or(vec!["limb"; limbs.len()], |own| kinds(limbs, mesh, own));
    let is_right = attitude.bearing.is_none_or(|own| !own.right().is_reversed);
    let name = |(index, limb): (usize, &&Limb)| {
        let is_before = |(i, other): &(usize, &&Limb)| {
            kinds[*i] == kinds[index] && (other.volume, index) > (limb.volume, *i)
        };
        let stem = match limbs.iter().enumerate().filter(is_before).count() {
            0 => kinds[index].to_owned(),
            before => format!("{}{}", kinds[index], before + 1),
        };
        match limb.is_paired {
            true => [is_right, !is_right]
                .map(|is_right| format!("{stem}-{}", if is_right { "right" } else { "left" })),
            false => [stem, String::new()],
        }
    };
    limbs.iter().enumerate().map(name).collect()
}
