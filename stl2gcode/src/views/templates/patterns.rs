//! The templates that a kit needs although a machine cuts it: roots to mark, wedges to saw, and what
//! is cut by hand.

use crate::geometry::{Point, Region, Ring, bounds, rectangle};
use crate::job::{ByHand, Distance, Job, to_tenths};
use crate::ruled::{Part, PartId};
use crate::views::assembly::{SawnEnd, Seat, Sides, in_order};
use crate::views::sketch::{Ink, Sketch};

/// Of a part that is more millimetres across, and so takes several pages, only what lies within the
/// second figure of the work is printed.
const CROP: [f64; 2] = [180.0, 30.0];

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
    /// The whole part, if the outline is only some of it.
    whole: Region,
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
        let (whole, marks, guides, nose, distances) = Default::default();
        Pattern { purpose, name, usage, outline, whole, marks, guides, nose, distances }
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
        let [one, other] = template.distances.each_ref().map(|own| &own.edge);
        let usage = format!(
            "Seen {}. Lay it on the {one} and the {other}, where its two lines end.",
            template.seen
        );
        let distance =
            |own: &Distance| ([own.from.into(), own.to.into()], to_tenths(own.mm).to_string());
        let outline = Region::non_zero(&rings(&template.outline));
        let whole = Pattern {
            marks: rings(&template.marks),
            distances: template.distances.iter().map(distance).collect(),
            ..Pattern::new(Purpose::ByHand(index), name, usage, outline)
        };
        Some(if whole.size().max() > CROP[0] { whole.cropped() } else { whole })
    }

    fn cropped(self) -> Pattern {
        let ends = self.distances.iter().flat_map(|own| own.0);
        let (low, high) = bounds(self.marks.iter().flatten().copied().chain(ends));
        let around = rectangle(low.add_scalar(-CROP[1]), high.add_scalar(CROP[1]));
        Pattern {
            outline: self.outline.intersection(&Region::positive(&[around])),
            whole: self.outline,
            ..self
        }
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

    /// With the rest of its part, and so many letters across.
    pub(in crate::views) fn overview(&self, letters: f64) -> Sketch {
        let (low, high) = self.whole.bounds();
        let size = self.size().sup(&(high - low));
        let mut sketch = Sketch::new(&self.name, size.x.max(1.3 * size.y).max(1.0) / letters);
        sketch.area(Ink::Stock, &self.whole, None);
        self.draw(&mut sketch);
        sketch
    }

    /// With its name on it, where that stays when it is cut out.
    pub(super) fn full_size(&self, letter: f64) -> Sketch {
        let mut sketch = Sketch::new(&self.name, letter);
        self.draw(&mut sketch);
        let lines = (0..4).map(|line| Point::y() * f64::from(line) * 1.5 * letter);
        let places =
            self.outline.centroid().into_iter().flat_map(|at| lines.clone().map(move |up| at + up));
        sketch.write_if_free(places, &self.name);
        sketch
    }

    fn draw(&self, sketch: &mut Sketch) {
        let letter = sketch.letter;
        sketch.area(Ink::Near, &self.outline, None);
        sketch.area(Ink::Mark, &Region { pieces: vec![self.marks.clone()] }, None);
        if let Some([at, way]) = self.nose {
            sketch.arrow(at + way * 0.4 * letter, at + way * 1.6 * letter);
            sketch.write_beside(at + way * 1.6 * letter, way, "front");
        }
        for &([from, to], ref name) in &self.guides {
            let [from, to] = if (to - from).sum() < 0.0 { [to, from] } else { [from, to] };
            let way = (to - from).try_normalize(1e-9).unwrap_or(Point::y());
            let (ends, reach) = ([to + way * letter, from - way * letter], sketch.reach(name, way));
            sketch.line(Ink::Thin, ends);
            sketch.write_if_free([ends[0] + reach, ends[1] - reach], name);
        }
        for &([from, to], ref figure) in &self.distances {
            sketch.arrow(to, from);
            sketch.write_beside(
                from,
                (from - to).try_normalize(1e-9).unwrap_or(Point::y()),
                figure,
            );
        }
    }
}

/// A leading edge, and the way from the trailing edge to it.
fn ahead([nose, tail]: [Point; 2]) -> [Point; 2] {
    [nose, (nose - tail).try_normalize(1e-9).unwrap_or(Point::x())]
}
