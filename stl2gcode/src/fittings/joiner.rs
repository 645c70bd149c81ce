//! One straight tube through both wings and the body.

use nalgebra::{Point3, Vector3};

use super::Rod;
use super::loft::tube;
use super::lump::{Lump, Sliced, View, steps};
use super::site::{Site, depth};
use super::surface::Surface;
use crate::geometry::{Outline, Point, Region, bounds, rectangle};
use crate::job::{LEAST_WALL, Misplaced, Refusal, Unfit, Warning, asked, to_tenths};
use crate::ruled::Fitting;

/// Its best place is looked for on a grid of so many steps each way, which closes in so many times.
const GRID: u32 = 24;
const ROUNDS: u32 = 4;

pub(crate) struct Joiner {
    pub(crate) lump: Lump,
    pub(crate) rod: Rod,
    /// The least foam between it and the skin, and where that is.
    pub(crate) cover: f64,
    thinnest: Point3<f64>,
    /// It ends before the wing's own parts begin.
    pub(crate) is_short: bool,
}

impl Joiner {
    pub(super) fn new(
        asked: &asked::Joiner,
        number: usize,
        (site, surfaces): (&Site, &[Surface]),
        others: &[&Lump],
    ) -> Result<Joiner, Refusal> {
        let &asked::Joiner { ref label, diameter, length, x, z, .. } = asked;
        site.refuse_narrow(diameter, label)?;
        // This view has x aft and z up. A wing file may be only one half.
        let (view, (low, high)) = (View::along(-Vector3::y()), site.bounds());
        let ends = [(-high.y, -1.0), (-low.y, 1.0)]
            .map(|(end, sign)| if end.abs() < LEAST_WALL { end } else { sign * length / 2.0 });
        let skins = Vec::from_iter(
            steps(ends, f64::MAX).map(|height| (height, site.section(view, height))),
        );
        let centre = match x.zip(z) {
            Some((x, z)) => Point::new(x, z),
            None => best(&skins, [x, z], wing(site, surfaces, view), &Sliced::of(others, view))
                .ok_or_else(|| label.refusal(Misplaced::NoStraightWay))?,
        };
        if !skins.iter().any(|(_, foam)| foam.contains(centre)) {
            return Err(site.outside(label));
        }
        let covers = skins
            .iter()
            .map(|(height, foam)| (depth(&Outline::of(foam), centre) - diameter / 2.0, *height));
        let (cover, height) = covers.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        let ends = ends.map(|height| view.placed(centre, height));
        Ok(Joiner {
            lump: Lump { label: label.clone(), pieces: vec![tube(ends, diameter)] },
            rod: Rod { fitting: Fitting::Joiner(number), diameter, ends },
            cover,
            thinnest: view.placed(centre, height),
            is_short: surfaces.iter().any(|own| own.name == "wing" && own.root > length / 2.0),
        })
    }

    pub(super) fn breakout(&self) -> Option<Warning> {
        (self.cover < LEAST_WALL).then(|| self.lump.warning(Unfit::BreaksOut, self.thinnest))
    }
}

/// The box around the section of its root, in a view.
fn wing(site: &Site, surfaces: &[Surface], view: View) -> Option<Region> {
    let wing = surfaces.iter().find(|own| own.name == "wing")?;
    let rib = wing.rib(site, wing.root)?;
    let (low, high) = bounds(
        rib.foam.rings().flatten().map(|&own| view.seen(wing.view.placed(own, wing.root)).xy()),
    );
    Some(Region::positive(&[rectangle(low, high)]))
}

/// The place in the wing with the most foam around it, among those that have what is `given`.
fn best(
    skins: &[(f64, Region)],
    given: [Option<f64>; 2],
    wing: Option<Region>,
    others: &Sliced,
) -> Option<Point> {
    let through = skins
        .iter()
        .map(|own| own.1.clone())
        .reduce(|all, own| all.intersection(&own).simplified(0.01))?;
    // A short one would also pass through the tail, or lie in the body alone.

    let through = wing.into_iter().fold(through, |all, wing| all.intersection(&wing));
    let clear = skins.iter().fold(through.clone(), |all, (height, _)| {
        all.minus(&others.section(*height)).simplified(0.01)
    });
    // Where it cannot keep clear, the refusal should name what it meets.
    let room = [clear, through].into_iter().find(|own| !own.is_empty())?;
    let (outline, (mut low, mut high)) = (Outline::of(&room), room.bounds());
    let mut best = low;
    for _ in 0..ROUNDS {
        let step = (high - low) / f64::from(GRID);
        let point = |k: u32| {
            let own = low
                + step.component_mul(&Point::new(
                    f64::from(k % (GRID + 1)),
                    f64::from(k / (GRID + 1)),
                ));
            Point::new(given[0].unwrap_or(own.x), given[1].unwrap_or(own.y))
        };
        let all = (0..(GRID + 1).pow(2)).map(point).map(|own| (depth(&outline, own), own));
        best = all.max_by(|a, b| a.0.total_cmp(&b.0))?.1;
        (low, high) = (best - step * 2.0, best + step * 2.0);
    }
    Some(best.map(to_tenths))
}
