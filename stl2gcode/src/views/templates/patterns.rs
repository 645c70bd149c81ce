//! The templates that a kit needs although a machine cuts it: roots to mark, wedges to saw, and what
//! is cut by hand.

use crate::geometry::{Point, Region, Ring, bounds};
use crate::job::{ByHand, Job};
use crate::ruled::{Part, PartId};
use crate::views::assembly::{SawnEnd, Seat, Sides, in_order};
use crate::views::sketch::{Ink, Sketch};

/// The step of the build that a pattern is for.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::views) enum Purpose {
    /// Of the stack at this index.
    Root(usize),
    Wedge(PartId),
    /// The index among the job's `by_hand`.
    ByHand(usize),
}

pub(in crate::views) struct Pattern {
    pub(in crate::views) purpose: Purpose,
    pub(in crate::views) name: String,
    /// How it is used, in a sentence.
    pub(in crate::views) usage: String,
    outline: Region,
    /// The rings to cut along.
    marks: Vec<Ring>,
    /// Lines to match on the foam, each with its name.
    guides: Vec<([Point; 2], String)>,
    /// The place of the leading edge, and the way ahead from there.
    nose: Option<[Point; 2]>,
    distances: Vec<([Point; 2], String)>,
}

impl Pattern {
    /// In the order of the build. `parts` are sorted by their identities.
    pub(in crate::views) fn all(job: &Job, parts: &[Part]) -> Vec<Pattern> {
        let mut all = Vec::new();
        for index in in_order(job) {
            let own = parts.iter().filter(|part| part.id.stack == index && job.stacks[index].wing);
            all.extend(own.flat_map(|part| Pattern::wedges(job, part)));
            let seat = Seat::of(job, parts, index).filter(|seat| seat.needs_template);
            all.extend(seat.map(|seat| Pattern::root(job, index, seat)));
        }
        all.extend(job.by_hand.iter().enumerate().filter_map(Pattern::by_hand));
        all
    }

    fn new(purpose: Purpose, name: String, usage: String, outline: Region) -> Pattern {
        let (marks, guides, nose, distances) = Default::default();
        Pattern { purpose, name, usage, outline, marks, guides, nose, distances }
    }

    fn root(job: &Job, index: usize, seat: Seat) -> Pattern {
        let usage = match (seat.under.is_empty(), seat.joints.is_empty()) {
            (true, _) => "The finished root, seen from the tip.",
            (_, true) => "Lay it face out where the root goes, and draw round it.",
            _ => {
                "Lay it face out, with its lines on the joints of those layers, and draw round it."
            }
        };
        let name = format!("{} root", job.stacks[index].name);
        let guide = |(line, layer): ([Point; 2], usize)| {
            (line, format!("{}/{layer}", layer.saturating_sub(1)))
        };
        Pattern {
            guides: seat.joints.into_iter().map(guide).collect(),
            nose: Some(ahead(seat.ends)),
            ..Pattern::new(Purpose::Root(index), name, usage.into(), seat.outline)
        }
    }

    fn wedges(job: &Job, part: &Part) -> Vec<Pattern> {
        let sides = Sides::of(job, &job.stacks[part.id.stack]);
        let side = sides.edges[1][usize::from(sides.upward.y >= 0.0)];
        let wedge = |end: SawnEnd| {
            let (outline, edge) = end.wedge?;
            let name = format!("{} {} wedge", part.name, end.name);
            let usage = format!(
                "Lay it on the {side}, with its level side along the {} face, and saw it off.",
                end.name
            );
            Some(Pattern {
                nose: Some(ahead(edge)),
                ..Pattern::new(Purpose::Wedge(part.id), name, usage, outline)
            })
        };
        job.trims(part.id).iter().filter_map(|trim| wedge(SawnEnd::of(part, trim)?)).collect()
    }

    fn by_hand((index, work): (usize, &ByHand)) -> Option<Pattern> {
        let template = work.template.as_ref()?;
        let rings = |rings: &[Vec<[f64; 2]>]| {
            Vec::from_iter(
                rings.iter().map(|ring| Ring::from_iter(ring.iter().map(|&at| at.into()))),
            )
        };
        let name = format!("{} in {}", work.fitting.as_ref().unwrap_or(&work.operation), work.part);
        let [one, other] = template
            .distances
            .each_ref()
            .map(|own| format!("{:.1} mm from the {}", own.mm, own.edge));
        let usage =
            format!("Seen {}. The middle of the mark is {one}, and {other}.", template.seen);
        let distances = template
            .distances
            .iter()
            .map(|own| ([own.from.into(), own.to.into()], format!("{:.1}", own.mm)));
        let outline = Region { pieces: vec![rings(&template.outline)] };
        Some(Pattern {
            marks: rings(&template.marks),
            distances: distances.collect(),
            ..Pattern::new(Purpose::ByHand(index), name, usage, outline)
        })
    }

    fn extent(&self) -> (Point, Point) {
        let (low, high) = bounds(self.outline.rings().chain(&self.marks).flatten().copied());
        if low.x <= high.x { (low, high) } else { Default::default() }
    }

    /// The width and the height of its outline, by which a print is checked.
    pub(in crate::views) fn size(&self) -> Point {
        let (low, high) = self.extent();
        high - low
    }

    /// The middle of its outline.
    pub(super) fn middle(&self) -> Option<Point> {
        self.outline.centroid().filter(|_| self.marks.is_empty())
    }

    pub(in crate::views) fn sketch(&self, letter: f64) -> Sketch {
        let mut sketch = Sketch::new(&self.name, letter);
        sketch.area(Ink::Near, &self.outline, None);
        sketch.area(Ink::Mark, &Region { pieces: vec![self.marks.clone()] }, None);
        for &([from, to], ref name) in &self.guides {
            let [from, to] = if (to - from).sum() < 0.0 { [to, from] } else { [from, to] };
            let way = (to - from).try_normalize(1e-9).unwrap_or(Point::y());
            sketch.line(Ink::Thin, [from - way * letter, to + way * letter]);
            sketch.write_beside(to + way * letter, way, name);
        }
        if let Some([at, way]) = self.nose {
            sketch.arrow(at + way * 0.4 * letter, at + way * 1.6 * letter);
            sketch.write_beside(at + way * 1.6 * letter, way, "front");
        }
        for (line, text) in &self.distances {
            sketch.dimension(*line, Point::zeros(), text.clone());
        }
        sketch
    }
}

/// A leading edge, and the way from the trailing edge to it.
fn ahead([nose, tail]: [Point; 2]) -> [Point; 2] {
    [nose, (nose - tail).try_normalize(1e-9).unwrap_or(Point::x())]
}
