//! What the screen shows: a title bar, eight rows of 29 characters, and a line about the buttons.

use std::convert::Infallible;

use embedded_graphics::mono_font::iso_8859_1::FONT_6X12;
use embedded_graphics::mono_font::{MonoFont, MonoTextStyle, ascii::FONT_9X15_BOLD};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{PrimitiveStyle, Rectangle, StyledDrawable};
use embedded_graphics::text::{Baseline, Text};

use super::text::{COLUMNS, lines, shortened};

pub(super) const WIDTH: usize = 178;
pub(super) const HEIGHT: usize = 128;
pub(super) const ROWS: usize = 8;

pub(super) const WIRE_OFF: Row = Row::Banner("SWITCH OFF THE WIRE");
pub(super) const WIRE_ON: Row = Row::Banner("SWITCH ON THE WIRE");

const ROW_HEIGHT: i32 = 12;
const BODY_TOP: i32 = 16;
const FOOTER_TOP: i32 = 115;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Row {
    Text(String),
    /// The choice that the centre button would make.
    Chosen(String),
    /// Percent.
    Bar(u32),
    /// Large, two rows high, and at most 19 characters.
    Banner(&'static str),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Page {
    pub(super) title: String,
    pub(super) rows: Vec<Row>,
    pub(super) footer: &'static str,
}

impl Row {
    pub(super) fn height(&self) -> usize {
        if matches!(self, Row::Banner(_)) { 2 } else { 1 }
    }
}

impl Page {
    pub(super) fn draw(
        &self,
        target: &mut impl DrawTarget<Color = BinaryColor, Error = Infallible>,
    ) {
        let Ok(()) = target.clear(BinaryColor::Off);
        fill(target, 0, 14);
        write(target, &shortened(&self.title, COLUMNS), &FONT_6X12, 1, BinaryColor::Off);
        let mut top = BODY_TOP;
        for row in &self.rows {
            match row {
                Row::Text(text) => {
                    write(target, &shortened(text, COLUMNS), &FONT_6X12, top, BinaryColor::On)
                }
                Row::Chosen(text) => {
                    fill(target, top, 12);
                    write(target, &shortened(text, COLUMNS), &FONT_6X12, top, BinaryColor::Off);
                }
                Row::Bar(percent) => bar(target, top, *percent),
                Row::Banner(text) => {
                    fill(target, top + 1, 21);
                    write(target, text, &FONT_9X15_BOLD, top + 5, BinaryColor::Off);
                }
            }
            top += ROW_HEIGHT * row.height() as i32;
        }
        fill(target, FOOTER_TOP - 2, 1);
        write(target, self.footer, &FONT_6X12, FOOTER_TOP, BinaryColor::On);
    }
}

pub(super) fn wrapped(text: &str) -> Vec<Row> {
    lines(text, "").into_iter().map(Row::Text).collect()
}

fn write<T>(target: &mut T, text: &str, font: &MonoFont, top: i32, ink: BinaryColor)
where
    T: DrawTarget<Color = BinaryColor, Error = Infallible>,
{
    let text =
        Text::with_baseline(text, Point::new(2, top), MonoTextStyle::new(font, ink), Baseline::Top);
    let Ok(_) = text.draw(target);
}

fn fill(
    target: &mut impl DrawTarget<Color = BinaryColor, Error = Infallible>,
    top: i32,
    height: u32,
) {
    let band = Rectangle::new(Point::new(0, top), Size::new(WIDTH as u32, height));
    let Ok(()) = target.fill_solid(&band, BinaryColor::On);
}

fn bar(
    target: &mut impl DrawTarget<Color = BinaryColor, Error = Infallible>,
    top: i32,
    percent: u32,
) {
    let whole = WIDTH as u32 - 4;
    let part = |width| Rectangle::new(Point::new(2, top + 2), Size::new(width, 8));
    let Ok(()) = part(whole).draw_styled(&PrimitiveStyle::with_stroke(BinaryColor::On, 1), target);
    let Ok(()) = target.fill_solid(&part(whole * percent.min(100) / 100), BinaryColor::On);
}
