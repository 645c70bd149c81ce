//! The drawing of one face of a part.

use super::pages::Drawing;
use super::pen::{DIGIT, Pen, Stroke};
use super::stations::stations;
use crate::geometry::{Point, Region, Ring, bounds, edges, outward, rectangle, with_top};
use crate::ruled::{Loop, Part};
use crate::views::assembly::Sides;

/// Sizes in mm: of a station's number, of the heading, and of a station's mark on each side.
const NUMBER: f64 = 2.4;
const HEADING: f64 = 3.2;
const TICK: f64 = 1.2;

/// Around the outline, for the numbers.
const MARGIN: f64 = 7.0;

/// Workspace for the heading, even over a small part.
const NARROWEST: f64 = 44.0;

/// Millimetres round a hole for a spar of 12 mm.
const SMALL_HOLE: f64 = 38.0;

/// With its lower left corner at the origin.
pub(super) struct Face {
    name: String,
    size: Point,
    foam: Region,
    /// The whole way of the wire, which leaves the foam where the part ends inside its layer.
    tracks: Vec<Ring>,
    /// One point of the stack, which is the same on both faces.
    centre: Point,
    marks: Vec<Mark>,
}

struct Mark {
    at: Point,
    /// A unit vector into the foam.
    inward: Point,
    /// Stations too close to be told apart share a mark.
    numbers: [usize; 2],
}

impl Face {
    /// The lower and the upper.
    pub(super) fn both(part: &Part, sides: &Sides) -> [Face; 2] {
        let upward = sides.upward;
        let ends = part.loops().iter().flatten().flat_map(|ruling| [ruling.lower, ruling.upper]);
        let (low, high) = bounds(ends.map(|end| with_top(upward, end)));
        let span = Point::new(
            f64::max(high.x - low.x + 2.0 * MARGIN, NARROWEST),
            high.y - low.y + 2.0 * MARGIN,
        );
        [0, 1].map(|face| {
            let mirror = Point::new([-1.0, 1.0][face], 1.0);
            let turned = |direction: Point| with_top(upward, direction).component_mul(&mirror);
            let place = |point: Point| {
                (with_top(upward, point) - (low + high) / 2.0).component_mul(&mirror) + span / 2.0
            };
            let level = face as f64;

            let foam = part.section(level).moved(place, face == 0);
            let track = |ring: &Loop| ring.iter().map(|r| place(r.at(level))).collect();

            let mut marks: Vec<Mark> = Vec::new();
            for (number, station) in (1..).zip(numbered(part).flat_map(|ring| stations(ring))) {
                let at = place(station.ruling.at(level));
                match marks.last_mut() {
                    Some(last) if (last.at - at).norm() < NUMBER => last.numbers[1] = number,
                    _ => marks.push(Mark {
                        at,
                        inward: turned(-outward(station.headings[face])),
                        numbers: [number; 2],
                    }),
                }
            }
            Face {
                name: format!("{} {} face", part.name, sides.faces[face]),
                size: span + Point::new(0.0, HEADING + 1.0),
                foam,
                tracks: part.loops().iter().map(track).collect(),
                centre: span / 2.0,
                marks,
            }
        })
    }

    /// A grey line that misses this face, as on a swept panel, would be cut away with the paper. It
    /// is drawn again across the face, with the distance between the two. Returns the room that
    /// those labels take.
    fn draw_offset_lines(&self, pen: &mut Pen) -> Vec<(Point, Point)> {
        let (low, high) = self.foam.bounds();
        let (middle, mut taken) = ((low + high) / 2.0, Vec::new());
        for (axis, sides) in [["left", "right"], ["below", "above"]].into_iter().enumerate() {
            let offset = (middle[axis] - self.centre[axis]).round();
            if !self.foam.is_empty() && offset.abs() > 0.4 * (high - low)[axis] {
                let moved = |mut point: Point| {
                    point[axis] = self.centre[axis] + offset;
                    point
                };
                pen.line(Stroke::Grey, &[moved(low), moved(high)]);
                let label = format!("{} mm {}", offset.abs(), sides[usize::from(offset > 0.0)]);
                let half = half_size(&label);
                let centre = moved(middle) + Point::new(half.x + 0.5, 0.0);
                pen.text(centre - half, NUMBER, &label);
                taken.push((centre, half));
            }
        }
        taken
    }

    /// On the foam if there is room, so that the number stays when the template is cut out.
    fn place_for(&self, mark: &Mark, half: Point, taken: &[(Point, Point)]) -> Point {
        let distance = TICK + 0.4 + half.dot(&mark.inward.abs());
        let inside = Some(mark.at + mark.inward * distance).filter(|&at| self.is_on_foam(at, half));
        let outside = [distance, distance + NUMBER].map(|away| mark.at - mark.inward * away);
        inside.into_iter().chain(outside).find(|&at| is_free(at, half, taken)).unwrap_or(outside[0])
    }

    fn is_on_foam(&self, centre: Point, half: Point) -> bool {
        Region::positive(&[rectangle(centre - half, centre + half)]).minus(&self.foam).is_empty()
    }
}

impl Drawing for Face {
    fn name(&self) -> &str {
        &self.name
    }

    fn size(&self) -> Point {
        self.size
    }

    fn hint(&self) -> &'static str {
        "Seen from outside the part. Pass equal numbers together."
    }

    fn draw(&self, pen: &mut Pen) {
        pen.tint(&self.foam);
        let reach = self.centre.add_scalar(-1.0);
        let [across, up] = [Point::new(reach.x, 0.0), Point::new(0.0, reach.y)];
        let top = self.centre + up;
        pen.line(Stroke::Grey, &[self.centre - across, self.centre + across]);
        pen.line(Stroke::Grey, &[self.centre - up, top]);
        pen.line(
            Stroke::Outline,
            &[top + Point::new(-1.0, -2.0), top, top + Point::new(1.0, -2.0)],
        );
        self.tracks.iter().for_each(|track| pen.ring(Stroke::Dashed, track));
        self.foam.rings().for_each(|ring| pen.ring(Stroke::Outline, ring));
        pen.text(Point::new(1.0, self.size.y - HEADING), HEADING, &self.name);

        let mut taken = self.draw_offset_lines(pen);
        for mark in &self.marks {
            pen.line(Stroke::Outline, &[mark.at, mark.at + mark.inward * TICK]);
            let label = match mark.numbers {
                [first, last] if first == last => first.to_string(),
                [first, last] => format!("{first}-{last}"),
            };
            let half = half_size(&label);
            let centre = self.place_for(mark, half, &taken);
            if (centre - mark.at).dot(&mark.inward) < 0.0 {
                pen.line(Stroke::Fine, &[mark.at, mark.at - mark.inward * TICK]);
            }
            pen.text(centre - half, NUMBER, &label);
            taken.push((centre, half));
        }
        // The name again on the foam, where it stays when the template is cut out.
        let half = half_size(&self.name);
        let around = [[0.0, 1.0], [0.0, -1.0], [1.1, 1.0], [-1.1, 1.0]].map(Point::from);
        let mut places =
            around.iter().map(|way| self.centre + Point::new(way.x * half.x, way.y * NUMBER));
        if let Some(centre) =
            places.find(|&at| self.is_on_foam(at, half) && is_free(at, half, &taken))
        {
            pen.text(centre - half, NUMBER, &self.name);
        }
    }
}

/// Every loop but the small, upright holes, which have no room for numbers and need none.
fn numbered(part: &Part) -> impl Iterator<Item = &Loop> {
    let is_bore = |ring: &Loop| {
        let length: f64 = edges(ring).map(|(a, b)| a.travel(&b)).sum();
        length < SMALL_HOLE && ring.iter().all(|ruling| ruling.lean().norm() < 0.1)
    };
    part.loops()
        .iter()
        .take(1)
        .chain(part.loops().iter().skip(1).filter(move |ring| !is_bore(ring)))
}

fn half_size(label: &str) -> Point {
    Point::new(DIGIT[0] * label.len() as f64, DIGIT[1]) * NUMBER / 2.0
}

/// A label of twice the size `half` touches none of those, each a centre and half a size.
fn is_free(centre: Point, half: Point, taken: &[(Point, Point)]) -> bool {
    taken.iter().all(|(other, size)| ((centre - other).abs() - half - size).max() > 0.2)
}
