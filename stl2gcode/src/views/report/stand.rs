//! How the foam of one file stands in the machine: in words, and in drawings that are not to scale.
//!
//! The drawings are laid out in letters, so that a gap of 5 mm is as plain as a block of 600.

use gcode_spec::Machine;

use crate::geometry::Point;
use crate::job::{JobSheet, to_tenths};
use crate::verify::Track;
use crate::views::shopping::Blank;
use crate::views::sketch::{Ink, Sketch};

pub(super) struct Stand<'a> {
    sheet: &'a JobSheet,
    blank: &'a Blank<'a>,
    letters: [char; 4],
    posture: Posture,
    /// The width and the height of the foam, as the wire sees it.
    pub(super) size: Point,
    /// The millimetres by which the wire goes below the foam.
    spacer: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Posture {
    /// The wire is level, and y is up.
    Upright,
    /// The wire is upright, with its UV end on top.
    Lying,
    /// The profile does not say.
    Either,
}

fn at(x: f64, y: f64) -> Point {
    Point::new(x, y)
}

impl<'a> Stand<'a> {
    pub(super) fn new(
        sheet: &'a JobSheet,
        blank: &'a Blank,
        track: &Track,
        machine: &Machine,
    ) -> Stand<'a> {
        let posture = match () {
            _ if machine.ev3.is_some() => Posture::Lying,
            _ if sheet.stands || blank.is_block => Posture::Upright,
            _ => Posture::Either,
        };
        let height = if blank.is_block { sheet.stock } else { blank.size[1] };
        let lowest =
            track.moves.iter().map(|step| step.to.lower.y.min(step.to.upper.y)).fold(0.0, f64::min);
        let (size, spacer) =
            (at(blank.size[0], to_tenths(height)), to_tenths(sheet.bounds[1] - lowest).ceil());
        Stand { sheet, blank, letters: machine.directions(), posture, size, spacer }
    }

    /// Where the eye is, for the drawings that look along the wire.
    pub(super) fn seen_from(&self) -> &'static str {
        match self.posture {
            Posture::Lying => "from above",
            _ if self.gaps().is_some() => "from the UV tower",
            _ => "from the wire's UV end",
        }
    }

    /// From the XY tower to the foam, and from the foam to the UV tower.
    fn gaps(&self) -> Option<[f64; 2]> {
        let JobSheet { xy_z, uv_z, thickness, .. } = *self.sheet;
        let gaps = [-xy_z, uv_z - thickness].map(to_tenths);
        (gaps != [0.0; 2]).then_some(gaps)
    }

    /// Which way the foam goes in.
    fn lie(&self) -> String {
        let ([width, height], length) = (self.size.into(), to_tenths(self.sheet.thickness));
        let ([x, y, ..], sheet) = (self.letters, format!("the sheet of {length} mm foam"));
        let along = format!("{width} mm along {x} and {height} mm along {y}");
        match (self.blank.is_block, self.posture) {
            (true, Posture::Lying) => {
                format!("Stand the block on a sawn end, {length} mm high, {along}.")
            }
            (true, _) => format!(
                "Put the block with its {length} mm along the wire, and the board's {height} mm upright."
            ),
            (_, Posture::Lying) => format!("Lay {sheet} flat, {along}."),
            (_, Posture::Upright) => {
                format!("Stand {sheet} on its edge, {width} mm wide and {height} mm high.")
            }
            (_, Posture::Either) => format!("Put {sheet} square to the wire, {along}."),
        }
    }

    pub(super) fn steps(&self) -> Vec<String> {
        let [x, y, ..] = self.letters;
        let spacer = |start: &str| {
            format!(
                "{start} on a spacer of scrap foam, at least {} mm thick, since the wire goes below it.",
                self.spacer
            )
        };
        let spacer = match self.posture {
            Posture::Upright => Some(spacer("Raise it")),
            Posture::Either => Some(spacer("If it stands on its edge, raise it")),
            Posture::Lying => None,
        };
        let gap = self.gaps().map(|[near, far]| format!("Put its near face {near} mm from the XY tower, which leaves {far} mm to the UV tower."));
        let [x0, y0, x1, y1] = self.sheet.bounds;
        let [x0, y0, width, height] = [x0, y0, x1 - x0, y1 - y0].map(to_tenths);
        let beds = format!(
            "The wire comes home round the block: put no weights on it, and saw it no larger than \
             {width} × {height} mm."
        );
        let origin = match self.posture {
            Posture::Upright => format!("{x0} mm before and {y0} mm below the foam's corner"),
            _ => {
                format!("outside the foam's corner, {x0} mm short of it in {x} and {y0} mm in {y}")
            }
        };
        let origin = format!(
            "Zero all four axes at the origin: with the wire square to the foam, {origin}."
        );
        [Some(self.lie()), spacer, gap, self.sheet.beds.then_some(beds), Some(origin)]
            .into_iter()
            .flatten()
            .collect()
    }

    /// Each with its caption.
    pub(super) fn sketches(&self) -> Vec<(String, Sketch)> {
        let along = (format!("Seen {}, not to scale", self.seen_from()), self.along_the_wire());
        let across = match self.posture {
            Posture::Upright => Some("Seen from above, not to scale"),
            _ => self.gaps().map(|_| "Seen across the wire, not to scale"),
        };
        [along]
            .into_iter()
            .chain(across.map(|caption| (caption.into(), self.across_the_wire())))
            .collect()
    }

    /// The origin, the axes and the foam's corner.
    fn along_the_wire(&self) -> Sketch {
        let mut sketch = Sketch::new("The origin and the foam's corner", 1.0);
        let (origin, corner) = (Point::zeros(), at(3.0, 2.6));
        let far = at(18.0, if self.size.x > 3.0 * self.size.y { 6.0 } else { 8.0 });
        if self.posture == Posture::Upright {
            sketch.block(Ink::Stock, at(9.5, -0.5), at(17.0, corner.y));
            sketch.write(at(13.25, 1.0), "spacer");
        }
        sketch.block(Ink::Near, corner, far);
        sketch.write((corner + far) / 2.0, if self.blank.is_block { "block" } else { "sheet" });
        let [x, y, u, v] = self.letters;
        for (tip, name) in
            [(at(7.5, 0.0), format!("{x}, {u}")), (at(0.0, 8.5), format!("{y}, {v}"))]
        {
            sketch.arrow(origin, tip);
            sketch.write_beside(tip, if tip.x > 0.0 { -Point::y() } else { Point::y() }, name);
        }
        sketch.dot(Ink::Dot, origin);
        sketch.write(at(0.8, -1.0), "origin");
        let [x0, y0] = [0, 1].map(|axis| to_tenths(self.sheet.bounds[axis]).to_string());
        sketch.dimension([at(0.0, corner.y), corner], at(0.0, 1.2), x0);
        sketch.dimension([at(corner.x, 0.0), corner], at(1.2, 0.0), y0);
        sketch.dimension([at(corner.x, far.y), far], at(0.0, 0.8), self.size.x.to_string());
        sketch.dimension([at(far.x, corner.y), far], at(0.8, 0.0), self.size.y.to_string());
        sketch
    }

    /// The wire from end to end, with y towards the eye.
    fn across_the_wire(&self) -> Sketch {
        let mut sketch = Sketch::new("The foam along the wire", 1.0);
        let (length, gaps) = (to_tenths(self.sheet.thickness), self.gaps());
        let half = if self.blank.is_block { 5.0 } else { 2.0 };
        let (faces, top) = ([-half, half], 7.5);
        let ends = if gaps.is_some() { [-10.0, 10.0] } else { faces };
        sketch.block(Ink::Near, at(-half, 1.2), at(half, top));
        sketch.dimension(faces.map(|x| at(x, top)), at(0.0, 0.8), length.to_string());
        for (end, name) in ["XY", "UV"].into_iter().enumerate() {
            sketch.line(
                Ink::Bold,
                [at(ends[end], -0.4), at(ends[end], if gaps.is_some() { top } else { 0.4 })],
            );
            sketch.write(
                at(ends[end], -1.2),
                if gaps.is_some() { format!("{name} tower") } else { name.into() },
            );
            if let Some(gaps) = gaps {
                sketch.dimension(
                    [at(ends[end], top), at(faces[end], top)],
                    at(0.0, 0.8),
                    gaps[end].to_string(),
                );
            }
        }
        sketch.line(Ink::Mark, ends.map(|x| at(x, 0.0)));
        sketch.write(at(0.0, -1.0), "wire");
        sketch.arrow(at(-7.5, 0.0), at(-7.5, 4.0));
        sketch.write_beside(at(-7.5, 4.0), Point::y(), self.letters[0]);
        sketch.hold((at(-12.0, 0.0), at(12.0, top + 2.0)));
        sketch
    }
}
