//! A drawing with words and dimensions, which a page shows as SVG and a template prints.
//!
//! It is in millimetres with y upwards, and knows how high its letters are. So it can keep its
//! words apart, and a page can show it just so large that they can be read.

use askama::Template;

use super::web::{Frame, add_line, short, text_at};
use crate::geometry::{Point, Region, Ring, bounds, rectangle};

/// Of a letter of a fixed-width font that is 1 high. With such a font, words take the same room
/// on any computer.
const LETTER_WIDTH: f64 = 0.6;

/// A line of words is this high, with the space that keeps it from the next.
pub(super) const LINE: f64 = 1.25;

/// What a line stands for. The page's styles have the same names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ink {
    /// Foam that is not yet cut, or that is not the drawing's subject.
    Stock,
    /// The face of a part that is towards the eye, and its other face.
    Near,
    Far,
    /// What is to be marked, cut out or matched.
    Mark,
    /// An outline that something else hides.
    Hidden,
    /// A dimension or a leader.
    Thin,
    /// An arrow, an axis or a tower.
    Bold,
    Dot,
    Tab,
    Burn,
}

pub(super) struct Shape {
    pub(super) ink: Ink,
    pub(super) lines: Vec<Ring>,
    pub(super) is_closed: bool,
    /// The number of the piece that it shows.
    pub(super) piece: Option<usize>,
}

pub(super) struct Words {
    pub(super) text: String,
    pub(super) centre: Point,
    /// They are read from the bottom up.
    pub(super) is_turned: bool,
    pub(super) role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Plain,
    /// The figure of a dimension.
    Size,
    /// The name of the piece of this number, which leads to it.
    Name(usize),
}

#[derive(Template)]
#[template(path = "sketch.svg")]
pub(super) struct Sketch {
    /// What it shows, for those who cannot see it.
    title: String,
    pub(super) letter: f64,
    pub(super) shapes: Vec<Shape>,
    pub(super) words: Vec<Words>,
    /// The width of the trail, if it is a sheet on which a player moves the wire.
    pub(super) trail: Option<f64>,
    /// Points that it shows even if nothing is drawn there.
    held: Vec<Point>,
}

impl Sketch {
    pub(super) fn new(title: impl Into<String>, letter: f64) -> Sketch {
        let (shapes, words, held) = Default::default();
        Sketch { title: title.into(), letter, shapes, words, trail: None, held }
    }

    pub(super) fn hold(&mut self, corners: (Point, Point)) {
        self.held.extend([corners.0, corners.1]);
    }

    pub(super) fn area(&mut self, ink: Ink, region: &Region, piece: Option<usize>) {
        let lines = region.rings().cloned().collect();
        self.shapes.push(Shape { ink, lines, is_closed: true, piece });
    }

    pub(super) fn block(&mut self, ink: Ink, low: Point, high: Point) {
        self.area(ink, &Region { pieces: vec![vec![rectangle(low, high)]] }, None);
    }

    pub(super) fn line(&mut self, ink: Ink, points: impl IntoIterator<Item = Point>) {
        let line = Vec::from_iter(points);
        match self.shapes.last_mut().filter(|last| last.ink == ink && !last.is_closed) {
            Some(last) => last.lines.push(line),
            None => {
                self.shapes.push(Shape { ink, lines: vec![line], is_closed: false, piece: None })
            }
        }
    }

    pub(super) fn dot(&mut self, ink: Ink, at: Point) {
        self.line(ink, [at; 2]);
    }

    pub(super) fn arrow(&mut self, tail: Point, tip: Point) {
        let back = (tail - tip).try_normalize(1e-9).unwrap_or_default() * 0.4 * self.letter;
        let side = Point::new(-back.y, back.x) * 0.7;
        self.line(Ink::Bold, [tail, tip]);
        self.line(Ink::Bold, [tip + back + side, tip, tip + back - side]);
    }

    pub(super) fn write(&mut self, centre: Point, text: impl Into<String>) {
        self.words.push(Words { text: text.into(), centre, is_turned: false, role: Role::Plain });
    }

    /// Writes so that the words just clear a point, on that side of it.
    pub(super) fn write_beside(&mut self, at: Point, side: Point, text: impl Into<String>) {
        let text = text.into();
        self.write(at + self.reach(&text, side), text);
    }

    /// Writes at the first of these places where that touches no other words, if there is one.
    pub(super) fn write_if_free(&mut self, places: impl IntoIterator<Item = Point>, text: &str) {
        let half = self.size_of(text) / 2.0;
        let is_free = |centre: &Point| {
            let mut boxes = self.words.iter().map(|other| self.box_of(other));
            boxes.all(|(low, high)| (low - centre - half).sup(&(centre - half - high)).max() > 0.0)
        };
        if let Some(centre) = places.into_iter().find(is_free) {
            self.write(centre, text);
        }
    }

    /// Gives the length from one point to another, on a line that is moved off them by `away`.
    /// The figure stands on that side of the line.
    pub(super) fn dimension(&mut self, [from, to]: [Point; 2], away: Point, text: String) {
        let along = (to - from).try_normalize(1e-9).unwrap_or(Point::x());
        let across = Point::new(-along.y, along.x);
        let side = if across.dot(&away) < 0.0 { -across } else { across };
        let tick = (along + across) * 0.22 * self.letter;
        for end in [from, to] {
            self.line(Ink::Thin, [end, end + away + side * 0.25 * self.letter]);
            self.line(Ink::Thin, [end + away - tick, end + away + tick]);
        }
        self.line(Ink::Thin, [from + away, to + away]);
        let centre = (from + to) / 2.0 + away + self.reach(&text, side);
        self.words.push(Words { text, centre, is_turned: false, role: Role::Size });
    }

    /// The width and the height of some words. A letter from beyond Latin may be twice as wide.
    pub(super) fn size_of(&self, text: &str) -> Point {
        let widths: f64 = text.chars().map(|own| if own < '\u{250}' { 1.0 } else { 2.0 }).sum();
        Point::new(widths * LETTER_WIDTH, LINE) * self.letter
    }

    /// The corners of the box around some of its words.
    fn box_of(&self, words: &Words) -> (Point, Point) {
        let half = self.size_of(&words.text) / 2.0;
        let half = if words.is_turned { half.yx() } else { half };
        (words.centre - half, words.centre + half)
    }

    /// All of it, with a margin.
    pub(super) fn frame(&self) -> Frame {
        let lines = self.shapes.iter().flat_map(|shape| &shape.lines).flatten();
        let words = self.words.iter().flat_map(|own| <[Point; 2]>::from(self.box_of(own)));
        let (low, high) = bounds(lines.chain(&self.held).copied().chain(words));
        Frame::around(
            if low.x <= high.x { (low, high) } else { Default::default() },
            self.letter / 2.0,
        )
    }

    /// From a point to the middle of words that just clear it on that side.
    pub(super) fn reach(&self, text: &str, side: Point) -> Point {
        let half = self.size_of(text) / 2.0 + Point::new(0.35, 0.1) * self.letter;
        side * half.dot(&side.abs())
    }
}

impl Shape {
    fn class(&self) -> String {
        format!("{:?}", self.ink).to_lowercase()
    }

    fn path(&self) -> String {
        let mut path = String::new();
        for line in &self.lines {
            add_line(&mut path, line.iter().copied());
            path.extend(self.is_closed.then_some('Z'));
        }
        path
    }
}

impl Words {
    /// As SVG's `transform`.
    fn place(&self) -> String {
        let [x, y] = text_at(self.centre);
        format!("translate({x} {y}){}", if self.is_turned { " rotate(-90)" } else { "" })
    }
}

/// The width and the height of a drawing, in letters.
fn in_letters(frame: &Frame, letter: &f64) -> [f64; 2] {
    [frame.width(), frame.height()].map(|mm| short(mm / letter))
}
