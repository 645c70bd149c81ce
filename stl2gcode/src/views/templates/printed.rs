//! A pattern on paper, under its name, its size and its use.

use super::pages::Drawing;
use super::patterns::Pattern;
use super::pen::{DIGIT, Pen, Stroke};
use crate::geometry::{Point, Region};
use crate::views::sketch::{Ink, Sketch};

/// Sizes in mm: of the words in the drawing, and of the heading.
const LETTER: f64 = 3.0;
const HEADING: f64 = 4.0;

/// The heading and the line below it take so many millimetres.
const HEAD: f64 = 12.0;

/// The mean width of Helvetica's letters in a sentence, for a size of 1.
const MEAN_WIDTH: f64 = 0.48;

pub(super) struct Printed {
    name: String,
    heading: String,
    usage: String,
    sketch: Sketch,
    /// The sketch's corners.
    low: Point,
    high: Point,
}

impl Printed {
    pub(super) fn of(pattern: &Pattern) -> Printed {
        let (sketch, size) = (pattern.full_size(LETTER), pattern.size());
        let frame = sketch.frame();
        Printed {
            name: pattern.name.clone(),
            heading: format!("{}, {:.1} × {:.1} mm", pattern.name, size.x, size.y),
            usage: pattern.usage.clone(),
            sketch,
            low: frame.low,
            high: frame.high,
        }
    }
}

impl Drawing for Printed {
    fn name(&self) -> &str {
        &self.name
    }

    fn size(&self) -> Point {
        let words = f64::max(width(&self.heading, HEADING), width(&self.usage, LETTER)) + LETTER;
        (self.high - self.low).sup(&Point::new(words, 0.0)) + Point::new(0.0, HEAD)
    }

    fn hint(&self) -> &'static str {
        "The report says when each template is needed."
    }

    fn draw(&self, pen: &mut Pen) {
        let top = self.size().y;
        pen.text(Point::new(1.0, top - 1.5 * HEADING), HEADING, &self.heading);
        pen.text(Point::new(1.0, top - HEAD + 1.5), LETTER, &self.usage);
        for shape in &self.sketch.shapes {
            let lines =
                Region { pieces: vec![shape.lines.clone()] }.moved(|at| at - self.low, false);
            if shape.ink == Ink::Near {
                pen.tint(&lines);
            }
            let stroke = if shape.ink == Ink::Thin { Stroke::Fine } else { Stroke::Outline };
            for line in lines.rings().filter(|line| !line.is_empty()) {
                if shape.is_closed { pen.ring(stroke, line) } else { pen.line(stroke, line) }
            }
        }
        for words in &self.sketch.words {
            let half = Point::new(width(&words.text, LETTER), DIGIT[1] * LETTER) / 2.0;
            pen.text(words.centre - self.low - half, LETTER, &words.text);
        }
    }
}

fn width(text: &str, size: f64) -> f64 {
    MEAN_WIDTH * size * text.chars().count() as f64
}
