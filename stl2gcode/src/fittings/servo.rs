//! The pocket in which a servo lies flat, flush with the underside.

use nalgebra::{Point3, Vector3};

use super::clash::meeting;
use super::lead::Lead;
use super::loft::skinned;
use super::lump::Lump;
use super::site::Site;
use super::stop::Stop;
use super::surface::{Rib, Surface};
use crate::geometry::Point;
use crate::job::{LEAST_WALL, Misplaced, Refusal, Unfit, Warning, asked};
use crate::model::Mesh;

/// The share of the chord that is tried first: the pushrod is short, and the wing still thick. Then
/// so many others are, ahead and behind by turns, at this step.
const USUAL_SHARE: f64 = 0.45;
const OTHER_SHARES: u32 = 24;
const STEP: f64 = 0.025;

/// One that finds its own place keeps so many millimetres from other fittings.
const SPARE: f64 = 2.0;

pub(crate) struct Servo {
    /// Its pocket first, and then its lead.
    pub(crate) lump: Lump,
    /// Along the chord, along the span, and deep.
    pub(crate) size: [f64; 3],
    /// The middle of its pocket.
    pub(crate) at: Point3<f64>,
    /// The side on which that opens, and the way to the tip.
    pub(crate) opening: Vector3<f64>,
    pub(crate) outward: Vector3<f64>,
    pub(crate) lead: Option<Lead>,
}

/// The wing at the two sides of a pocket.
struct Bed<'a> {
    surface: &'a Surface,
    ribs: [(f64, Rib); 2],
    size: [f64; 3],
}

impl Bed<'_> {
    fn x(&self, share: f64) -> f64 {
        self.ribs[0].1.x(share).midpoint(self.ribs[1].1.x(share))
    }

    /// The deepest that a pocket could be.
    fn room(&self, share: f64) -> f64 {
        let places = [-0.5, 0.0, 0.5].map(|side| self.x(share) + side * self.size[0]);
        let skins = self.ribs.iter().flat_map(|(_, rib)| places.map(|x| rib.skins(x)));
        let least =
            skins.map(|own| own.map_or(0.0, |[low, high]| high - low)).fold(f64::MAX, f64::min);
        (least - LEAST_WALL).max(0.0)
    }

    /// Longer and wider by `margin` all round.
    fn pocket(&self, share: f64, margin: f64) -> Option<Mesh> {
        let (top, half) = (self.surface.top(), self.size[0] / 2.0 + margin);
        let ring = |(height, rib): &(f64, Rib), side: f64| {
            let corners =
                |x: f64| {
                    let under = rib.skins(x)?[usize::from(top < 0.0)];
                    Some([under, under + top * self.size[2]].map(|y| {
                        self.surface.view.placed(Point::new(x, y), height + side * margin)
                    }))
                };
            let ([a, b], [d, c]) = (corners(self.x(share) - half)?, corners(self.x(share) + half)?);
            Some(vec![a, b, c, d])
        };
        Some(skinned(&[ring(&self.ribs[0], -1.0)?, ring(&self.ribs[1], 1.0)?]))
    }
}

impl Servo {
    /// `joints` are those that other fittings want.
    pub(super) fn new(
        asked: &asked::Servo,
        number: usize,
        surface: &Surface,
        site: &Site,
        others: &[&Lump],
        joints: &[Stop],
    ) -> Result<Servo, Refusal> {
        let (label, mut size) = (&asked.label, asked.size.clone());
        let depth = size.remove(Vector3::from_column_slice(&size).imin());
        let (size, middle) = ([size[0], size[1], depth], surface.at(asked.span));
        let heights = [middle - size[1] / 2.0, middle + size[1] / 2.0];
        if heights[0] < surface.root {
            return Err(surface.within_body(label));
        }
        let too_thick = |room: f64| {
            label.refusal(Misplaced::TooThick {
                depth,
                room: (room * 10.0).floor() / 10.0,
                surface: surface.name.clone(),
            })
        };
        let rib = |height: f64| {
            surface.rib(site, height).map(|rib| (height, rib)).ok_or_else(|| too_thick(0.0))
        };
        let bed = Bed { surface, ribs: [rib(heights[0])?, rib(heights[1])?], size };

        let usual = (0..=OTHER_SHARES).map(|k| {
            USUAL_SHARE + STEP * f64::from(k.div_ceil(2)) * if k % 2 == 0 { 1.0 } else { -1.0 }
        });
        let shares = asked.share.map_or_else(|| usual.collect(), |share| vec![share]);
        let deep = Vec::from_iter(shares.iter().copied().filter(|&share| bed.room(share) >= depth));
        let most = || shares.iter().map(|&share| bed.room(share)).fold(0.0, f64::max);
        let lump = |pieces: Vec<Mesh>| Lump { label: label.clone(), pieces };
        let is_clear = |share: &&f64| {
            bed.pocket(**share, SPARE).is_some_and(|own| {
                let own = lump(vec![own]);
                others.iter().all(|other| meeting(&own, other).is_none())
            })
        };
        let &share =
            deep.iter().find(is_clear).or(deep.first()).ok_or_else(|| too_thick(most()))?;
        let pocket = bed.pocket(share, 0.0).ok_or_else(|| too_thick(0.0))?;

        let at = (pocket.vertices.iter().map(|own| own.coords).sum::<Vector3<f64>>()
            / pocket.vertices.len() as f64)
            .into();
        let start = bed.ribs[0].1.share_at(bed.x(share));
        let lead = Lead::new(asked, number, (surface, site), (heights[0], start), others, joints)?;
        let channels = lead.iter().flat_map(Lead::tubes);
        Ok(Servo {
            lump: lump([pocket].into_iter().chain(channels).collect()),
            size,
            at,
            opening: surface.view.placed(Point::y() * -surface.top(), 0.0).coords,
            outward: surface.view.axis(),
            lead,
        })
    }

    pub(super) fn breakout(&self) -> Option<Warning> {
        Some(self.lump.warning(Unfit::LeadBreaksOut, self.lead.as_ref()?.bare?))
    }
}
