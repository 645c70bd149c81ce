//! The channel from a servo to the root. It is straight through each panel.

use nalgebra::Point3;

use super::Rod;
use super::loft::tube;
use super::lump::{Lump, Sliced, steps};
use super::site::{Site, depth};
use super::stop::{Ending, Stop};
use super::surface::Surface;
use crate::geometry::Outline;
use crate::job::{LEAST_WALL, Refusal, asked};
use crate::model::Mesh;
use crate::ruled::Fitting;

/// A servo's plug passes the first of these millimetres. A thin wing gets less, down to the second,
/// which passes its wires.
const USUAL: [f64; 2] = [8.0, 4.0];

/// Where there is a choice, so many millimetres more than the least wall are left, for what the fit takes.
const SPARE: f64 = 0.5;

/// The shares of the root's chord, in fortieths, at which it may end.
const ROOT_SHARES: std::ops::RangeInclusive<u32> = 4..=32;

/// Sections along it.
const LOOKS: f64 = 60.0;

/// It is not bent within so many millimetres of an end.
const SHORTEST: f64 = 2.0;

/// A pocket within so many millimetres of a joint is reached from there by hand, to spare a slice of a part.
const STUB: f64 = 20.0;

pub(crate) struct Lead {
    /// From the root outwards.
    pub(crate) rods: Vec<Rod>,
    /// Those of them that the wire is to bore. It leaves a stub beyond the last joint to the drill.
    pub(super) bored: Vec<Rod>,
    /// It has one if its hole would break out on its way to the next joint.
    pub(super) stop: Option<Stop>,
    /// Where it has too little foam around it.
    pub(super) bare: Option<Point3<f64>>,
}

impl Lead {
    /// The servo's pocket begins at the height `end`, and at this `share` of the chord.
    pub(super) fn new(
        asked: &asked::Servo,
        number: usize,
        (surface, site): (&Surface, &Site),
        (end, share): (f64, f64),
        others: &[&Lump],
        joints: &[Stop],
    ) -> Result<Option<Lead>, Refusal> {
        if asked.lead == Some(0.0) || end < surface.root + SHORTEST {
            return Ok(None);
        }
        let (view, others) = (surface.view, Sliced::of(others, surface.view));
        let foam = |height: f64| {
            let own = surface.rib(site, height).map(|rib| rib.foam).unwrap_or_default();
            (height, Outline::of(&own.minus(&others.section(height))))
        };
        let inner = Vec::from_iter(steps([surface.root, end], LOOKS).map(foam));
        let bends = surface
            .stations
            .iter()
            .copied()
            .filter(|own| (surface.root + SHORTEST..end - SHORTEST).contains(own));
        let heights = Vec::from_iter([surface.root].into_iter().chain(bends).chain([end]));
        let way = |at_root: f64| -> Option<Vec<Point3<f64>>> {
            let corner = |&height: &f64| {
                surface.middle(
                    site,
                    height,
                    at_root + (share - at_root) * (height - surface.root) / (end - surface.root),
                )
            };
            heights.iter().map(corner).collect()
        };
        let nearest = |way: &[Point3<f64>], looks: &[(f64, Outline)]| {
            let look = |(height, foam): &(f64, Outline)| {
                let k = heights.partition_point(|own| own < height).clamp(1, heights.len() - 1);
                let at = way[k - 1]
                    .lerp(&way[k], (height - heights[k - 1]) / (heights[k] - heights[k - 1]));
                (depth(foam, view.seen(at).xy()), at)
            };
            looks.iter().map(look).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
        };
        // Of those that have room enough, the one that follows the wing's own lines leans the wire least.
        let mut shares = Vec::from_iter(ROOT_SHARES.map(|own| f64::from(own) / 40.0));
        shares.sort_by(|a, b| (b - share).abs().total_cmp(&(a - share).abs()));
        let enough = asked.lead.unwrap_or(USUAL[0]) / 2.0 + LEAST_WALL + SPARE;
        let ways = shares
            .into_iter()
            .chain([share])
            .filter_map(way)
            .map(|own| (nearest(&own, &inner), own));
        let best = ways.max_by(|a, b| a.0.0.min(enough).total_cmp(&b.0.0.min(enough)));
        let ((room, at), way) = best.ok_or_else(|| site.outside(&asked.label))?;

        let diameter = asked
            .lead
            .unwrap_or((2.0 * (room - LEAST_WALL - SPARE)).floor().clamp(USUAL[1], USUAL[0]));
        site.refuse_narrow(diameter, &asked.label)?;
        let rod = |two: &[Point3<f64>]| Rod {
            fitting: Fitting::Lead(number),
            diameter,
            ends: [two[0], two[1]],
        };
        let rods = Vec::from_iter(way.windows(2).map(rod));
        let further = joints
            .iter()
            .filter(|own| surface.holds(own.at))
            .map(|own| view.seen(own.at).z)
            .chain(surface.stations.iter().copied());
        let further = Vec::from_iter(further);
        let next =
            further.iter().copied().filter(|&own| own > end - SHORTEST).fold(surface.tip, f64::min);
        let outer = Vec::from_iter(steps([end, next], LOOKS).map(foam));
        let runs_out =
            next > end + SHORTEST && nearest(&way, &outer).0 < diameter / 2.0 + LEAST_WALL + SPARE;
        let stub = further
            .into_iter()
            .filter(|own| runs_out && (end - STUB..end).contains(own))
            .reduce(f64::max);
        let (mut bored, last) = (rods.clone(), rods.len() - 1);
        if let Some(joint) = stub {
            bored[last].ends[1] =
                way[last].lerp(&way[last + 1], (joint - heights[last]) / (end - heights[last]));
            bored.retain(|own| (own.ends[1] - own.ends[0]).norm() > SHORTEST);
        }
        Ok(Some(Lead {
            stop: (runs_out && stub.is_none())
                .then(|| Stop::at_ends(rods[last].ends, Ending::Hole)[1]),
            bored,
            bare: (room < diameter / 2.0 + LEAST_WALL).then_some(at),
            rods,
        }))
    }

    pub(super) fn tubes(&self) -> impl Iterator<Item = Mesh> {
        self.rods.iter().map(|own| tube(own.ends, own.diameter))
    }
}
