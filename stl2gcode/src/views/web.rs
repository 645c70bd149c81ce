//! What the report and the preview share: the page around them, and shapes as SVG path data.
//!
//! Their HTML, SVG, CSS and JavaScript are in `web/`. The templates escape all text.

use std::fmt::Write;

use serde::Serialize;

use crate::geometry::Point;
use crate::verify::Track;

const STYLE: &str =
    concat!(include_str!("../../web/page.css"), include_str!("../../web/report.css"));
const SCRIPTS: [&str; 4] = [
    include_str!("../../web/raster.js"),
    include_str!("../../web/camera.js"),
    include_str!("../../web/view.js"),
    include_str!("../../web/player.js"),
];

/// The parts of `page.html`.
pub(crate) struct Page {
    pub(crate) title: String,
    pub(crate) style: &'static str,
    /// JSON that is safe inside a script element.
    pub(crate) data: String,
    pub(crate) script: String,
}

impl Page {
    /// `scripts` run after the shared ones.
    pub(crate) fn new(title: String, data: &impl Serialize, scripts: &[&str]) -> Page {
        let json = serde_json::to_string(data).expect("the data are numbers, text and lists");
        let script = [&SCRIPTS[..], scripts].concat().join("\n");
        Page { title, style: STYLE, data: json.replace('<', "\\u003c"), script }
    }
}

/// One headline figure.
pub(crate) struct Tile {
    pub(crate) label: &'static str,
    pub(crate) value: String,
    pub(crate) detail: String,
}

/// A hundredth of a millimetre is finer than any screen or printer shows.
pub(crate) fn short(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

/// For `player.js`: the origin and the end of each move, as x, y, u, v, seconds and line.
pub(crate) fn stops(track: &Track) -> Vec<(f64, f64, f64, f64, f64, usize)> {
    let mut stops = vec![(0.0, 0.0, 0.0, 0.0, 0.0, 0)];
    let mut seconds = 0.0;
    for step in &track.moves {
        seconds += step.seconds;
        let (lower, upper) = (step.to.lower.map(short), step.to.upper.map(short));
        stops.push((lower.x, lower.y, upper.x, upper.y, short(seconds), step.line));
    }
    stops
}

/// Adds an open line through the points to path data.
pub(crate) fn add_line(path: &mut String, points: impl IntoIterator<Item = Point>) {
    for (i, point) in points.into_iter().enumerate() {
        let _ =
            write!(path, "{}{} {}", if i == 0 { 'M' } else { ' ' }, short(point.x), short(point.y));
    }
}

/// What a drawing shows, with y upwards.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(crate) low: Point,
    pub(crate) high: Point,
}

impl Frame {
    pub(crate) fn around((low, high): (Point, Point), margin: f64) -> Frame {
        Frame { low: low.add_scalar(-margin), high: high.add_scalar(margin) }
    }

    pub(crate) fn width(&self) -> f64 {
        short(self.high.x - self.low.x)
    }

    pub(crate) fn height(&self) -> f64 {
        short(self.high.y - self.low.y)
    }

    /// SVG's y points down, so the shapes stand in a group that is mirrored.
    pub(crate) fn view_box(&self) -> String {
        format!("{} {} {} {}", short(self.low.x), short(-self.high.y), self.width(), self.height())
    }
}

/// Where to put text, which stands outside the mirrored group.
pub(crate) fn text_at(point: Point) -> [f64; 2] {
    [short(point.x), short(-point.y)]
}
