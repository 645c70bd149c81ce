//! Lines and text on a PDF page, in millimetres from its lower left corner.

use pdf_writer::{Content, Name, Str};

use crate::geometry::{Point, Region};

pub(super) const POINTS_IN_A_MM: f64 = 72.0 / 25.4;

pub(super) const FONT: Name = Name(b"F");

/// Helvetica's digits are this wide and this high, for a size of 1.
pub(super) const DIGIT: [f64; 2] = [0.556, 0.7];

#[derive(Clone, Copy)]
pub(super) enum Stroke {
    Outline,
    Fine,
    Grey,
    Dashed,
}

pub(super) struct Pen {
    content: Content,
}

fn numbers(point: Point) -> [f32; 2] {
    point.map(|value| ((value * 100.0).round() / 100.0 + 0.0) as f32).into()
}

impl Pen {
    pub(super) fn new() -> Pen {
        let (mut content, scale) = (Content::new(), POINTS_IN_A_MM as f32);
        content.transform([scale, 0.0, 0.0, scale, 0.0, 0.0]);
        content.set_line_join(pdf_writer::types::LineJoinStyle::RoundJoin);
        Pen { content }
    }

    pub(super) fn finish(self) -> Vec<u8> {
        self.content.finish().into_vec()
    }

    /// Draws with the origin moved to `shift`, and nothing outside the box of `size` at `corner`.
    pub(super) fn window(
        &mut self,
        corner: Point,
        size: Point,
        shift: Point,
        draw: impl FnOnce(&mut Pen),
    ) {
        let [[x, y], [width, height], [dx, dy]] = [corner, size, shift].map(numbers);
        self.content.save_state().rect(x, y, width, height).clip_nonzero().end_path();
        self.content.transform([1.0, 0.0, 0.0, 1.0, dx, dy]);
        draw(self);
        self.content.restore_state();
    }

    pub(super) fn line(&mut self, stroke: Stroke, points: &[Point]) {
        self.choose(stroke);
        self.trace(points);
        self.content.stroke();
    }

    /// Tints foam, which tells it from a hole on a page that shows only some of it.
    pub(super) fn tint(&mut self, region: &Region) {
        if !region.is_empty() {
            self.content.set_fill_gray(0.95);
            region.rings().for_each(|ring| self.trace(ring));
            self.content.fill_even_odd().set_fill_gray(0.0);
        }
    }

    pub(super) fn ring(&mut self, stroke: Stroke, points: &[Point]) {
        self.choose(stroke);
        self.trace(points);
        self.content.close_and_stroke();
    }

    /// From the left end of its baseline. A letter that Helvetica lacks is spelt with those that it has.
    pub(super) fn text(&mut self, at: Point, size: f64, text: &str) {
        let latin = |letter: char| match u8::try_from(letter) {
            _ if letter.is_control() => vec![b' '],
            Ok(byte) => vec![byte],
            Err(_) => deunicode::deunicode_char(letter).unwrap_or("?").into(),
        };
        let ([x, y], bytes) = (numbers(at), Vec::from_iter(text.chars().flat_map(latin)));
        self.content
            .begin_text()
            .set_font(FONT, size as f32)
            .next_line(x, y)
            .show(Str(&bytes))
            .end_text();
    }

    fn choose(&mut self, stroke: Stroke) {
        let (width, dashes): (f32, &[f32]) = match stroke {
            Stroke::Outline => (0.25, &[]),
            Stroke::Fine | Stroke::Grey => (0.12, &[]),
            Stroke::Dashed => (0.12, &[1.5, 1.0]),
        };
        self.content.set_stroke_gray(if matches!(stroke, Stroke::Grey) { 0.6 } else { 0.0 });
        self.content.set_line_width(width).set_dash_pattern(dashes.iter().copied(), 0.0);
    }

    fn trace(&mut self, points: &[Point]) {
        for (index, [x, y]) in points.iter().copied().map(numbers).enumerate() {
            if index == 0 {
                self.content.move_to(x, y)
            } else {
                self.content.line_to(x, y)
            };
        }
    }
}
