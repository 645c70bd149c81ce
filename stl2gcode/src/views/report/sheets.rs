//! The drawing of each sheet.

use super::labels::Labels;
use super::picture::{Drawn, Picture};
use crate::geometry::{Point, Region, bounds, rectangle};
use crate::job::{Job, JobSheet};
use crate::verify::Track;
use crate::views::web::{Frame, add_line, outline, short, text_at};
use crate::views::words::{counted, duration, millimetres};

/// Letters are this share of the drawing's width: 8 points on a printed page.
const LETTER: f64 = 1.0 / 68.0;

pub(super) struct SheetDrawing {
    pub(super) file: String,
    pub(super) description: String,
    pub(super) frame: Frame,
    pub(super) letter: f64,
    pub(super) kerf: f64,
    pub(super) pictures: Vec<Picture>,
    pub(super) stock: String,
    pub(super) route: String,
    pub(super) arrows: String,
    pub(super) tabs: String,
    /// From each part to its name, where that had to be moved off it.
    pub(super) leaders: String,
    pub(super) burns: String,
}

pub(super) fn all(job: &Job, tracks: &[Track], drawn: &[Drawn]) -> Vec<SheetDrawing> {
    let sheet = |(index, (entry, track))| {
        let own = &drawn[drawn.partition_point(|p| p.sheet < index)
            ..drawn.partition_point(|p| p.sheet <= index)];
        SheetDrawing::new(job, entry, track, own)
    };
    job.sheets.iter().zip(tracks).enumerate().map(sheet).collect()
}

/// The width and height of a sheet that the wire enters, from its corner at the origin.
pub(super) fn used(sheet: &JobSheet, track: &Track) -> Point {
    let [x0, y0, x1, y1] = sheet.bounds;
    let (_, high) = bounds(track.moves.iter().flat_map(|step| [step.to.lower, step.to.upper]));
    Point::new(high.x.clamp(x0, x1) - x0, high.y.clamp(y0, y1) - y0)
}

impl SheetDrawing {
    fn new(job: &Job, entry: &JobSheet, track: &Track, parts: &[Drawn]) -> SheetDrawing {
        let [x0, y0, x1, y1] = entry.bounds;
        let (corner, far) = (Point::new(x0, y0), Point::new(x1, y1));
        let used = used(entry, track);
        // A large sheet with a few small parts is shown in part.
        let shown = far.inf(&(corner + Point::new(used.x.max(1.2 * used.y), used.y) * 1.1));
        let frame =
            Frame::around(bounds([Point::zeros(), corner, shown]), 0.025 * (shown - corner).max());
        let letter = short(LETTER * frame.width().max(1.2 * frame.height()));

        let [mut route, mut arrows, mut tabs] = [const { String::new() }; 3];
        let stops = track.moves.iter().map(|step| step.to.at(0.5));
        add_line(&mut route, [Point::zeros()].into_iter().chain(stops));
        let (mut labels, mut leaders) = (Labels::new(letter, frame), String::new());
        let mut pictures = Vec::new();
        for part in parts {
            let inside = Point::from(part.entry.inside);
            let (at, half) =
                labels.place(inside, part.entry.name.len() + usize::from(part.pose.flipped));
            let is_moved = ((at - inside).abs() - half).max() > 0.0;
            if is_moved {
                add_line(&mut leaders, [inside, at]);
            }
            pictures.push(Picture {
                at: text_at(at),
                ..part.picture(part.pose.flipped, |at| part.pose.point(at))
            });
            let direction = part.pose.point(job.upward()) - part.pose.point(Point::zeros());
            let clear = half.component_div(&direction.abs()).min();
            let tail = if is_moved { inside } else { at + direction * clear };
            add_arrow(&mut arrows, tail, direction * letter);
            part.entry.tabs.iter().for_each(|&tab| add_line(&mut tabs, [tab.into(); 2]));
        }
        let mut burns = String::new();
        entry.burns.iter().for_each(|burn| add_line(&mut burns, [burn.at.into(); 2]));
        let place = entry.wire_growth_mm.map(|_| {
            format!(" · its near face {} mm from the XY tower", millimetres(0.0 - entry.xy_z))
        });
        let [width, height, thickness] = [x1 - x0, y1 - y0, entry.thickness].map(millimetres);
        SheetDrawing {
            file: entry.file.clone(),
            description: format!(
                "{} · {} · {:.0} × {:.0} mm of a {} {width} × {height} × {thickness} mm{}",
                counted(entry.parts.len(), "part"),
                duration(entry.expected_seconds()),
                used.x.ceil(),
                used.y.ceil(),
                if entry.stock != entry.thickness { "block" } else { "sheet" },
                place.unwrap_or_default(),
            ),
            frame,
            letter,
            kerf: short(job.kerf.max(letter / 10.0)),
            pictures,
            stock: outline(&Region { pieces: vec![vec![rectangle(corner, far)]] }, |point| point),
            route,
            arrows,
            tabs,
            leaders,
            burns,
        }
    }
}

/// `step` is one letter long.
fn add_arrow(path: &mut String, tail: Point, step: Point) {
    let (tip, side) = (tail + step, Point::new(-step.y, step.x) * 0.28);
    add_line(path, [tail, tip]);
    add_line(path, [tip - step * 0.4 + side, tip, tip - step * 0.4 - side]);
}
