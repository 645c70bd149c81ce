//! The piece of the body that lifts off.

use nalgebra::{Point3, Vector3};

use super::loft::skinned;
use super::lump::{Lump, Sliced, steps};
use super::site::{Site, lengthwise};
use super::stop::{Ending, Stop};
use super::surface::Surface;
use crate::geometry::{Point, Region, bounds, rectangle};
use crate::job::{Misplaced, PLAIN, Refusal, Unfit, Warning, asked};

/// Its box stands so many millimetres clear of the skin, and so of any cut that is near that.
const CLEAR: f64 = 2.0 * PLAIN;

/// A root that stands on fewer millimetres of it only touches it.
const LEAST_SEAT: f64 = 1.0;

/// Sections that give its width.
const LOOKS: f64 = 40.0;

pub(crate) struct Hatch {
    /// A box, with the seam as its floor or its roof.
    pub(crate) lump: Lump,
    /// As it was asked.
    pub(crate) length: f64,
    /// A point of the seam, within the body.
    pub(crate) seat: Point3<f64>,
}

impl Hatch {
    pub(super) fn new(asked: &asked::Hatch, site: &Site) -> Result<Hatch, Refusal> {
        let asked::Hatch { label, x, above, below, .. } = asked;
        if site.is_wing_file {
            return Err(label.refusal(Misplaced::NoBody));
        }
        let (seam, (low, high)) = (above.or(*below).unwrap_or_default(), site.bounds());
        let far = if above.is_some() { high.z.max(seam) + CLEAR } else { low.z.min(seam) - CLEAR };
        let beyond = Region::non_zero(&[rectangle(
            Point::new(low.y - CLEAR, seam),
            Point::new(high.y + CLEAR, far),
        )]);
        // The tips of a wing may rise past the seam too, and a fin may stand clear of it.
        let is_body = |piece: &Region| {
            let (from, to) = piece.bounds();
            from.x < 0.0 && 0.0 < to.x && (from.y - seam).abs().min((to.y - seam).abs()) < 0.01
        };
        let piece = |x: f64| {
            Some((
                x,
                site.section(lengthwise(), x)
                    .filled()
                    .intersection(&beyond)
                    .split()
                    .find(is_body)?,
            ))
        };
        let pieces = Vec::from_iter(steps([x[0], x[1]], LOOKS).filter_map(piece));
        let &(middle, _) = pieces.get(pieces.len() / 2).ok_or_else(|| site.outside(label))?;
        let (mut from, mut to) =
            bounds(pieces.iter().flat_map(|own| own.1.rings()).flatten().copied());
        (from, to) = (from.add_scalar(-CLEAR), to.add_scalar(CLEAR));
        *(if above.is_some() { &mut from.y } else { &mut to.y }) = seam;
        let ring = |x: f64| {
            rectangle(from, to).into_iter().map(|own| lengthwise().placed(own, x)).collect()
        };
        let lump = Lump { label: label.clone(), pieces: vec![skinned(&[ring(x[0]), ring(x[1])])] };
        Ok(Hatch { lump, length: x[1] - x[0], seat: Point3::new(middle, 0.0, seam) })
    }

    pub(crate) fn stops(&self) -> [Stop; 2] {
        let (low, high) = self.lump.bounds();
        [(low.x, -1.0), (high.x, 1.0)].map(|(x, sign)| Stop {
            at: Point3::new(x, 0.0, self.seat.z),
            outward: Vector3::x() * sign,
            ending: Ending::Face,
        })
    }

    /// A limb that is glued to it would keep it shut.
    pub(super) fn under_limb(&self, site: &Site, surfaces: &[Surface]) -> Option<Warning> {
        surfaces.iter().find_map(|surface| {
            let own = Sliced::of(&[&self.lump], surface.view).section(surface.root - LEAST_SEAT);
            let shared =
                surface.rib(site, surface.root)?.foam.intersection(&own).opened(LEAST_SEAT);
            let at = surface.view.placed(shared.centroid()?, surface.root);
            Some(self.lump.warning(Unfit::Meets(format!("the root of the {}", surface.name)), at))
        })
    }
}
