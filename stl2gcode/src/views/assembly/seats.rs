//! Where each limb is glued, and at what angles.

use nalgebra::{Point3, Vector3};

use super::host::Host;
use super::roots::Root;
use super::sides::Sides;
use super::strays::place;
use crate::geometry::{Point, Region, bounds, hull};
use crate::job::{Job, to_tenths};
use crate::ruled::{LEVELS, MIDDLE, Part, level};

/// A limb on the stack that carries it: a wing as seen from its tip, and any other from its side.
#[derive(Default)]
pub(in crate::views) struct Seat<'a> {
    pub(in crate::views) steps: Vec<String>,
    /// A wing's root, or the whole of any other limb.
    pub(in crate::views) outline: Region,
    /// A root's leading and trailing edge, or the middles of another limb's two ends.
    pub(in crate::views) ends: [Point; 2],
    /// The parts that it lies against, each as a silhouette.
    pub(in crate::views) under: Vec<(&'a Part, Region)>,
    /// Each distance to the first of the ends, as a line from an edge.
    pub(in crate::views) distances: Vec<[Point; 2]>,
    /// The joints between those parts, each as a line across the outline, and the layer that begins there.
    pub(in crate::views) joints: Vec<([Point; 2], usize)>,
    /// It is a wing, and does not simply carry on from the tip of another.
    pub(in crate::views) needs_template: bool,
}

/// The plane in which a limb is drawn, in its own frame.
struct Plane {
    through: Point3<f64>,
    axes: [Vector3<f64>; 2],
}

/// A limb, and the stack that carries it.
struct Limb<'a, 'b> {
    job: &'a Job,
    sides: &'b Sides,
    host: Host<'a>,
    plane: Plane,
    /// The axis of the host along which a root meets it.
    touching: Option<usize>,
}

impl<'a> Seat<'a> {
    /// Of the stack at `index`, if that is a wing or sits on another. `parts` are sorted by their identities.
    pub(in crate::views) fn of(job: &'a Job, parts: &'a [Part], index: usize) -> Option<Seat<'a>> {
        let sides = Sides::of(job, &job.stacks[index]);
        match Root::of(job, index, parts) {
            // The parts around those that are cut again are not known.
            _ if job.some_parts => None,
            Some(root) => Some(Seat::of_wing(job, parts, index, &root, &sides)),
            None => Seat::of_pod(job, parts, index, &sides),
        }
    }

    fn of_wing(
        job: &'a Job,
        parts: &'a [Part],
        index: usize,
        root: &Root,
        sides: &Sides,
    ) -> Seat<'a> {
        let ([nose, tail], plane) = (root.chord, Plane { through: root.chord[0], axes: root.axes });
        let (outline, ends) = (root.outline.clone(), root.chord.map(|end| plane.flat(end)));
        let mut seat = Seat { outline, ends, needs_template: true, ..Seat::default() };
        let host = Host::of(job, parts, index, nose.lerp(&tail, 0.5)).filter(Host::is_near);
        let touching = host.as_ref().map(|host| host.axis_along(root.axes[0].cross(&root.axes[1])));
        match host {
            Some(host) if host.stack.wing && touching == Some(2) => {
                seat.needs_template = false;
                seat.steps.extend(host.butt(nose));
            }
            Some(host) => {
                let edges =
                    [("The root's leading edge".into(), nose), ("Its trailing edge".into(), tail)];
                seat.put(&Limb { job, sides, host, plane, touching }, edges);
            }
            None if job.stations.is_empty() && job.stacks.len() > 1 => {
                let lies = place(job, job.to_assembly(&job.stacks[index]).transform_point(&nose));
                seat.steps.push(format!(
                    "No stack before it holds it. Its root's leading edge lies {lies}."
                ));
            }
            None => {}
        }
        // The stations of a wing file have its angles.
        if job.stations.is_empty() {
            seat.steps.extend(angles(root, sides));
        }
        seat
    }

    fn of_pod(job: &'a Job, parts: &'a [Part], index: usize, sides: &Sides) -> Option<Seat<'a>> {
        let own = Vec::from_iter(parts.iter().filter(|part| part.id.stack == index));
        let (first, layer) = (*own.first()?, own.last()?.id.layer);
        let last = own.iter().find(|part| part.id.layer == layer)?;
        let middle = |part: &Part, k: usize| {
            let centre =
                part.body.sections[k].centroid().or(part.body.sections[MIDDLE].centroid())?;
            Some(Point3::from(centre.push(part.span.height(level(k)))))
        };
        let ends = [middle(first, 0)?, middle(last, LEVELS - 1)?];
        let host = Host::of(job, parts, index, ends[0].lerp(&ends[1], 0.5))?;
        let plane = Plane { through: ends[0], axes: [Vector3::z(), sides.upward.push(0.0)] };
        let shapes = Vec::from_iter(own.iter().map(|part| silhouette(part, |at| plane.flat(at))));
        let (outline, flat) = (Region::union_of(&shapes), ends.map(|end| plane.flat(end)));
        let mut seat = Seat { outline, ends: flat, ..Seat::default() };
        let named =
            [0, 1].map(|end| (format!("The middle of its {} face", sides.faces[end]), ends[end]));
        seat.put(&Limb { job, sides, host, plane, touching: None }, named);
        Some(seat)
    }

    /// Says where two named points of the limb go, and draws the first one's distances.
    fn put(&mut self, limb: &Limb<'a, '_>, points: [(String, Point3<f64>); 2]) {
        let Limb { job, sides, host, plane, touching } = limb;
        for (index, (name, point)) in points.into_iter().enumerate() {
            let Some(measured) = host.measure(point, *touching) else { continue };
            self.steps.push(format!(
                "{name} goes {}{}.",
                behind_nose(job, sides, point),
                measured.words
            ));
            let drawn = measured.lines.into_iter().filter(|_| index == 0);
            self.distances.extend(drawn.filter_map(|line| plane.seen_whole(line)));
        }
        self.draw(host, plane);
    }

    /// Adds the parts and the joints of the host that the outline reaches.
    fn draw(&mut self, host: &Host<'a>, plane: &Plane) {
        let (low, high) = self.outline.bounds();
        let height = |at: Point| host.from_limb.transform_point(&plane.point(at)).z;
        let heights = self.outline.rings().flatten().map(|&corner| Point::repeat(height(corner)));
        let (from, to) = bounds(heights);
        let reached =
            host.parts.iter().filter(|part| part.span.top() > from.x && part.span.bottom < to.x);
        let flat = |at: Point3<f64>| plane.flat(host.to_limb.transform_point(&at));
        self.under = reached.map(|&part| (part, silhouette(part, flat))).collect();

        let middle = (low + high) / 2.0;
        let rise =
            Point::from_fn(|axis, _| height(middle + Point::ith(axis, 1.0)) - height(middle));
        let Some(along) = Point::new(-rise.y, rise.x).try_normalize(0.5) else { return };
        let half = along * (high - low).dot(&along.abs()) / 2.0;
        for layer in
            host.stack.layers.iter().skip(1).filter(|own| (from.x..to.x).contains(&own.bottom))
        {
            let at = middle + rise * (layer.bottom - height(middle)) / rise.norm_squared();
            self.joints.push(([at - half, at + half], layer.layer));
        }
    }
}

impl Plane {
    fn flat(&self, point: Point3<f64>) -> Point {
        self.axes.map(|axis| axis.dot(&point.coords)).into()
    }

    /// A line, unless it runs so much towards the eye that its drawing would be a fiftieth too short.
    fn seen_whole(&self, [a, b]: [Point3<f64>; 2]) -> Option<[Point; 2]> {
        let [from, to] = [a, b].map(|end| self.flat(end));
        ((to - from).norm() > 0.98 * (b - a).norm()).then_some([from, to])
    }

    fn point(&self, at: Point) -> Point3<f64> {
        let way = at - self.flat(self.through);
        self.through + self.axes[0] * way.x + self.axes[1] * way.y
    }
}

/// As in "412 mm behind the nose: ".
fn behind_nose(job: &Job, sides: &Sides, point: Point3<f64>) -> String {
    let at = sides.in_aircraft(point).filter(|_| job.stations.is_empty());
    at.map(|at| format!("{:.0} mm behind the nose: ", at.x)).unwrap_or_default()
}

fn silhouette(part: &Part, flat: impl Fn(Point3<f64>) -> Point) -> Region {
    let corners = |k: usize| {
        let outer = part.body.sections[k].pieces.iter().filter_map(|piece| piece.first());
        outer.flatten().map(move |at| Point3::from(at.push(part.span.height(level(k)))))
    };
    Region::positive(&[hull((0..LEVELS).flat_map(corners).map(flat))]).simplified(0.1)
}

fn angles(root: &Root, sides: &Sides) -> Vec<String> {
    let [nose, tail] = root.chord;
    let in_aircraft =
        |way: Vector3<f64>| Some(sides.in_aircraft(nose + way)? - sides.in_aircraft(nose)?);
    let is_level = in_aircraft(root.axes[1]).is_none_or(|top| top.iamax() == 2);
    let incidence = in_aircraft(nose - tail).filter(|_| is_level).map(|chord| {
        format!(
            ", set at {:.1}° of incidence",
            to_tenths(libm::asin(chord.z / chord.norm()).to_degrees())
        )
    });
    let shape = format!(
        "The root's chord is {:.0} mm{}. From square to the root, the panel has {:.1}° of {} and {:.1}° of sweep.",
        (nose - tail).norm(),
        incidence.unwrap_or_default(),
        to_tenths(if is_level { root.dihedral } else { root.dihedral.abs() }),
        if is_level { "dihedral" } else { "cant" },
        to_tenths(root.sweep),
    );
    let tip = in_aircraft(root.span).map(|span| {
        let (mm, ways) = if is_level {
            (span.z, ["below", "above"])
        } else {
            (span.y, ["to the left of", "to the right of"])
        };
        let place = match mm.abs() < 0.5 {
            true => "in line with".into(),
            false => format!("{:.0} mm {}", mm.abs(), ways[usize::from(mm > 0.0)]),
        };
        format!("With the aircraft level, the middle of its tip is {place} that of its root.")
    });
    [shape].into_iter().chain(tip).collect()
}
