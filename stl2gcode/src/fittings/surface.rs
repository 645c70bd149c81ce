//! One side of a wing or a tailplane, or a fin.

use nalgebra::{Matrix4, Point3, Vector3};

use super::lump::View;
use super::site::Site;
use crate::geometry::{HalfSpace, Point, Region, bounds, cell_at, edges};
use crate::job::{Label, Misplaced, Refusal, StackPlan};
use crate::model::{Claim, box_around};

/// A stack that reaches less than this share of its span past the middle has only one side.
const PAST_MIDDLE: f64 = 0.2;

/// Sections are taken no nearer to the root than so many millimetres.
const OFF_ROOT: f64 = 0.5;

pub(crate) struct Surface {
    /// As in "wing".
    pub(super) name: String,
    /// Of its stack, and of that on the other side.
    stacks: Vec<String>,
    /// Its heights run from the root to the tip.
    pub(super) view: View,
    /// In that view.
    cell: Vec<HalfSpace>,
    pub(super) root: f64,
    pub(super) tip: f64,
    /// The heights at which one exact panel ends and the next begins.
    pub(super) stations: Vec<f64>,
}

/// A section of one.
pub(super) struct Rib {
    pub(super) foam: Region,
    /// The x of its leading and its trailing edge.
    edges: [f64; 2],
}

impl Surface {
    /// Those of a plan's stacks. `to_job` leads from the aircraft's frame to theirs.
    pub(crate) fn of_stacks(
        site: &Site,
        stacks: &[StackPlan],
        to_job: &Matrix4<f64>,
    ) -> Vec<Surface> {
        let mut all = Vec::new();
        for stack in stacks.iter().filter(|own| own.is_wing && !own.is_left_out) {
            let first = stack.mirror_of.as_ref().unwrap_or(&stack.name);
            let pair =
                stacks.iter().filter(|own| own.mirror_of.as_ref().unwrap_or(&own.name) == first);
            let names = Vec::from_iter(pair.map(|own| own.name.clone()));
            let name = first.trim_end_matches("-left").trim_end_matches("-right");
            let claim = Claim { cell: stack.cell(), taken: Vec::new() }.seen_through(to_job);
            let along = to_job.fixed_view::<3, 3>(0, 0).tr_mul(&stack.along.vector());
            let axis = Vector3::ith(along.iamax(), along[along.iamax()].signum());
            all.extend(Surface::sides(name, &names, &claim, axis, site));
        }
        all
    }

    /// The two sides of a wing file, whose stations lie so far from the middle.
    pub(crate) fn of_wing_file(site: &Site, stations: &[f64]) -> Vec<Surface> {
        let names = ["wing-left", "wing-right"].map(String::from);
        let sides = Surface::sides("wing", &names, &Claim::default(), Vector3::y(), site);
        sides.into_iter().map(|own| Surface { stations: stations.into(), ..own }).collect()
    }

    fn sides(
        name: &str,
        stacks: &[String],
        claim: &Claim,
        axis: Vector3<f64>,
        site: &Site,
    ) -> Vec<Surface> {
        let (low, high) = box_around(claim.corners(site.mesh()).into_iter());
        let side = |axis: Vector3<f64>| {
            let [a, b] = [low, high].map(|corner| corner.coords.dot(&axis));
            let (from, tip, view) = (a.min(b), a.max(b), View::along(axis));
            let root = if axis.y == 0.0 { from } else { from.max(0.0) };
            let cell = claim.seen_through(&view.matrix().transpose()).cell;
            let (name, stacks, stations) = (name.into(), stacks.into(), Vec::new());
            (tip - root > PAST_MIDDLE * (tip - from)).then_some(Surface {
                name,
                stacks,
                view,
                cell,
                root,
                tip,
                stations,
            })
        };
        let ways = if axis.y == 0.0 { vec![axis] } else { vec![Vector3::y(), -Vector3::y()] };
        ways.into_iter().filter(|way| way.x == 0.0).filter_map(side).collect()
    }

    fn is_called(&self, asked: &str) -> bool {
        self.stacks.iter().chain([&self.name]).any(|own| own.eq_ignore_ascii_case(asked.trim()))
    }

    pub(super) fn holds(&self, point: Point3<f64>) -> bool {
        self.cell.iter().all(|side| side.beyond(&self.view.seen(point).into()) <= 0.0)
    }

    /// The height of a share of the way from the plane of symmetry to the tip; of a fin, from its root.
    pub(super) fn at(&self, share: f64) -> f64 {
        let from = if self.view.axis().y == 0.0 { self.root } else { 0.0 };
        from + share * (self.tip - from)
    }

    /// 1 if its top is towards the y of its view, and otherwise -1. That of a fin is its right.
    pub(super) fn top(&self) -> f64 {
        self.view.placed(Point::y(), 0.0).coords.sum()
    }

    pub(super) fn within_body(&self, label: &Label) -> Refusal {
        let root = (self.root - self.at(0.0)) / (self.tip - self.at(0.0));
        label.refusal(Misplaced::WithinBody { surface: self.name.clone(), root })
    }

    pub(super) fn rib(&self, site: &Site, height: f64) -> Option<Rib> {
        let height = height.max(self.root + OFF_ROOT);
        let all = site.section(self.view, height).intersection(&cell_at(&self.cell, height));
        let foam = all.split().max_by(|a, b| a.area().total_cmp(&b.area()))?;
        let (low, high) = foam.bounds();
        Some(Rib { foam, edges: [low.x, high.x] })
    }

    /// The point at half thickness, at a share of the chord from the leading edge.
    pub(super) fn middle(&self, site: &Site, height: f64, share: f64) -> Option<Point3<f64>> {
        Some(self.view.placed(self.rib(site, height)?.middle(share)?, height))
    }
}

impl Rib {
    pub(super) fn x(&self, share: f64) -> f64 {
        self.edges[0] + share * (self.edges[1] - self.edges[0])
    }

    pub(super) fn share_at(&self, x: f64) -> f64 {
        (x - self.edges[0]) / (self.edges[1] - self.edges[0])
    }

    /// The least and the greatest y of its skin at this x.
    pub(super) fn skins(&self, x: f64) -> Option<[f64; 2]> {
        let crossing = edges(self.foam.rings().next()?).filter(|(a, b)| (a.x < x) != (b.x < x));
        let (low, high) = bounds(crossing.map(|(a, b)| a.lerp(&b, (x - a.x) / (b.x - a.x))));
        (low.y < high.y).then_some([low.y, high.y])
    }

    pub(super) fn middle(&self, share: f64) -> Option<Point> {
        let [low, high] = self.skins(self.x(share))?;
        Some(Point::new(self.x(share), low.midpoint(high)))
    }
}

/// Those of each side that have the name which is `asked`.
pub(super) fn named<'a>(
    all: &'a [Surface],
    asked: &str,
    label: &Label,
) -> Result<Vec<&'a Surface>, Refusal> {
    let found = Vec::from_iter(all.iter().filter(|own| own.is_called(asked)));
    let mut known = Vec::from_iter(all.iter().map(|own| own.name.as_str()));
    known.dedup();
    match (found.is_empty(), known.is_empty()) {
        (false, _) => Ok(found),
        (_, true) => Err(label.refusal(Misplaced::NoSurfaces)),
        _ => Err(label.refusal(Misplaced::NoSurface {
            asked: asked.escape_debug().collect(),
            known: known.join(", "),
        })),
    }
}
