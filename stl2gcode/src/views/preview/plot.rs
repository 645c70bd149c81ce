//! The paths of the wire's two ends, at true size.

use askama::Template;

use super::Preview;
use crate::geometry::Point;
use crate::verify::Move;
use crate::views::web::{Frame, add_line, short, text_at};

/// The colours of the XY end and the UV end, which also differ in lightness.
const XY: &str = "#2166d6";
const UV: &str = "#d98200";

/// About this many positions of the wire are drawn between the two paths.
const RULINGS: f64 = 120.0;

#[derive(Template)]
#[template(path = "plot.svg")]
struct Plot<'a> {
    title: &'a str,
    frame: Frame,
    letter: f64,
    pen: f64,
    grid: String,
    square: f64,
    caption: [f64; 2],
    footing: [f64; 2],
    panels: Vec<Panel>,
}

struct Panel {
    caption: &'static str,
    /// How far below the first it stands.
    drop: f64,
    ends: [End; 2],
    rulings: String,
}

struct End {
    name: &'static str,
    level: f64,
    cuts: String,
    rapids: String,
}

impl Preview {
    /// One panel for the foam's faces if they are known, and one for the planes if they differ.
    pub(crate) fn svg(&self) -> String {
        let (faces, names) = ([0.0, 1.0], ["XY side", "UV side"]);
        let faces = if self.planes[0] < self.planes[1] { faces } else { [faces[1], faces[0]] };
        let mut shown = Vec::new();
        if self.knows_foam {
            shown.push(("On the foam's faces:", faces, names));
        }
        if !self.knows_foam || self.planes != faces {
            shown.push(("At the wire's ends:", self.planes, ["XY", "UV"]));
        }
        let (low, high) = self.extent(&shown.iter().flat_map(|panel| panel.1).collect::<Vec<_>>());
        let size = (high - low).max().max(10.0);
        let (letter, square) = (size / 42.0, round_size(size / 12.0));
        let low = (low / square).map(f64::floor) * square;
        let high = (high.sup(&low.add_scalar(1e-3)) / square).map(f64::ceil) * square;
        let pitch = high.y - low.y + 4.0 * letter;
        let foot = Point::new(low.x, high.y + 2.0 * letter - pitch * shown.len() as f64);
        let panel = |(index, &(caption, levels, names)): (usize, &(_, [f64; 2], [_; 2]))| Panel {
            caption,
            drop: short(pitch * index as f64),
            ends: [0, 1].map(|end| self.end(names[end], levels[end])),
            rulings: self.rulings_between(levels),
        };
        let head = Point::new(high.x.max(low.x + 36.0 * letter), high.y + letter);
        let plot = Plot {
            title: self.title.as_deref().unwrap_or(&self.name),
            frame: Frame::around((foot, head), 1.5 * letter),
            letter: short(letter),
            pen: (size / 0.5).round() / 1e3,
            grid: grid(low, high, square),
            square,
            caption: text_at(Point::new(low.x, high.y + 0.8 * letter)),
            footing: text_at(foot),
            panels: shown.iter().enumerate().map(panel).collect(),
        };
        // XML has no way to write a control character.
        plot.to_string().replace(|c: char| c.is_control() && c != '\n', " ") + "\n"
    }

    fn end(&self, name: &'static str, level: f64) -> End {
        let (mut cuts, mut rapids) = (String::new(), String::new());
        for run in self.track.moves.chunk_by(|a, b| a.rapid == b.rapid) {
            let points = [run[0].from].into_iter().chain(run.iter().map(|step| step.to));
            add_line(
                if run[0].rapid { &mut rapids } else { &mut cuts },
                points.map(|r| r.at(level)),
            );
        }
        End { name, level, cuts, rapids }
    }

    /// The wire at even steps of its way.
    fn rulings_between(&self, levels: [f64; 2]) -> String {
        let way = |step: &Move| step.from.travel(&step.to);
        let pitch = self.track.moves.iter().map(way).sum::<f64>().max(1e-3) / RULINGS;
        let (mut path, mut ahead) = (String::new(), pitch / 2.0);
        for step in &self.track.moves {
            while ahead < way(step) {
                let ruling = step.from.towards(&step.to, ahead / way(step));
                add_line(&mut path, levels.map(|level| ruling.at(level)));
                ahead += pitch;
            }
            ahead -= way(step);
        }
        path
    }
}

/// The greatest of 1, 2, 5, 10, 20 and so on that is at most `size`, or 1.
fn round_size(size: f64) -> f64 {
    let sizes = (0..12).flat_map(|power| {
        [1.0, 2.0, 5.0].map(|first| first * libm::exp10(f64::from(power)).round())
    });
    sizes.take_while(|&own| own <= size).last().unwrap_or(1.0)
}

fn grid(low: Point, high: Point, square: f64) -> String {
    let mut path = String::new();
    for axis in 0..2 {
        for line in 0..=((high[axis] - low[axis]) / square).round() as u32 {
            let mut ends = [low, high];
            ends.iter_mut().for_each(|end| end[axis] = low[axis] + square * f64::from(line));
            add_line(&mut path, ends);
        }
    }
    path
}
