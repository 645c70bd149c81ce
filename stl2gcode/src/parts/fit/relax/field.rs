//! Weighs the pulls of all the levels, and of the neighbouring layers, against each other.
//!
//! A weight is a share of the layer's thickness: those of the sections add up to one.

use wide::f64x2;

use super::pulls::{Attractor, Group, LevelView, Pull, SAMPLES};
use super::schedule::Step;
use super::springs::PatchSprings;
use crate::geometry::Outline;
use crate::parts::fit::flats::Flat;
use crate::parts::fit::target::{Limits, Target};
use crate::ruled::{LEVELS, SLAB, level};

/// The weight of a step at a joint. Turning a ruling off a straight wall costs 0.21, so a layer
/// that is exact is never dragged off the model by one that cannot be, while two curved layers
/// meet, thick and thin ones too. More closes steps a little further, and adds to the error.
const JOINT: f64 = 0.15;

/// Faces further apart than this many millimetres are a real ledge, or past the tilt limit.
const JOINT_RANGE: f64 = 2.0;

/// Thick layers stray further from the model, and meet across this share of their longest lean.
const JOINT_SHARE: f64 = 0.08;

/// The weight of the model's own outline on a face, until there is a neighbour to meet.
const FACE: f64 = 0.04;

/// The weight of a closing gap. Two walls nearer than the kerf gouge each other, and the
/// sections must not be able to outvote that.
const CONTACT: f64 = 4.0 * SLAB;

/// While loops spread, they follow a wall that is this many times as far as one at the tilt
/// limit moves from section to section. A thin, leaning fin would otherwise be lost.
const CAPTURE: f64 = 3.0;

/// For a cover, cutting into the model counts up to this many times. What is left is pushed out
/// afterwards; a higher price only stiffens the loop before it has found its shape.
const COVER: f64 = 40.0;

/// That price is reached as the softness falls to this many millimetres.
const COVER_SOFTNESS: f64 = 0.15;

/// A place that is the first of these millimetres out pulls twice as hard as a near one, and one that
/// is further up to the second. So a ledge becomes a ramp, which has the same volume wrong and half the depth.
const FAR: [f64; 2] = [4.76, 12.0];

/// Gaps count as no longer than this many millimetres, which keeps every spring finite.
const FARTHEST: f64 = 50.0;

pub(super) struct Field<'a> {
    pub(super) target: &'a Target,
    pub(super) limits: Limits,
    /// The faces of the layers below and above.
    pub(super) joints: [Option<&'a Outline>; 2],
}

impl Field<'_> {
    /// The springs of each patch, counted through all the loops.
    pub(super) fn anchors(&self, group: &Group, step: Step) -> Vec<PatchSprings> {
        let mut anchors = vec![PatchSprings::default(); group.patches()];
        for k in (step.window[0]..=step.window[1]).filter(|k| !step.rough || k % 2 == 0) {
            let (aim, weight) = self.aim(k, step);
            let inside = level(k).min(1.0 - level(k)) * self.target.thickness;
            let view = LevelView { group, level: level(k), aim, limits: self.limits };
            view.pulls(|patch, pull| {
                let anchors = &mut anchors[patch.index];
                anchors.alive |= u16::from(!matches!(pull, Pull::Dead)) << k;
                let on_flat = |flat: &Flat| {
                    flat.gaps(SAMPLES.map(|share| patch.at(share)), patch.normal, view.level)
                };
                let pull = match pull {
                    Pull::Free | Pull::Towards(_) => {
                        self.target.flats.iter().find_map(on_flat).map_or(pull, Pull::Towards)
                    }
                    _ => pull,
                };
                let (gaps, weights) = match pull {
                    Pull::Dead | Pull::Free => return,
                    Pull::Towards(gaps) => {
                        // One far level is a ledge, and must not make the whole patch seem far.
                        anchors.misfit += weight * gaps[0].abs().min(gaps[1].abs()).min(5.0);
                        (gaps, gaps.map(|gap| weight * self.price(gap, step.softness, inside)))
                    }
                    Pull::Back(gap) => ([gap; 2], [CONTACT; 2]),
                };
                let [softness, farthest] = [step.softness, FARTHEST].map(f64x2::splat);
                let gaps = f64x2::new(gaps).fast_max(-farthest).fast_min(farthest);
                let stiffness =
                    f64x2::new(weights) * (patch.length / 2.0) / gaps.abs().fast_max(softness);
                anchors.add(view.level, patch.normal, stiffness, stiffness * gaps);
            });
        }
        anchors
    }

    /// What section `k` is drawn towards, and with what weight.
    fn aim(&self, k: usize, step: Step) -> (Attractor<'_>, f64) {
        let capture = if step.captures { CAPTURE * SLAB * self.limits.reach } else { 0.0 };
        let Target { outlines, rough_outlines, .. } = self.target;
        let outline = if step.rough { &rough_outlines[k / 2] } else { &outlines[k] };
        let aim = Attractor { outline, capture, captured_only: false };

        match self.joints[k.min(1)] {
            _ if (1..LEVELS - 1).contains(&k) => (aim, if step.rough { 2.0 * SLAB } else { SLAB }),
            Some(outline) => (
                Attractor {
                    outline,
                    capture: JOINT_RANGE.max(JOINT_SHARE * self.limits.reach),
                    captured_only: true,
                },
                JOINT,
            ),
            None if step.rough || self.limits.cover => (aim, SLAB / 2.0),
            None => (aim, FACE),
        }
    }

    /// How many times a gap counts, at a level that is so far `inside` the layer. For a cover it rises as the cut nears the model.
    fn price(&self, gap: f64, softness: f64, inside: f64) -> f64 {
        if self.limits.minds_depth {
            return 1.0 + (gap.abs().min(inside).min(FAR[1]) / FAR[0]).powi(3);
        } else if !self.limits.cover {
            return 1.0;
        }
        1.0 + (gap / softness + 1.0).clamp(0.0, 1.0) * COVER * (COVER_SOFTNESS / softness).min(1.0)
    }
}
