//! The text of a wing file to its keys and checked numbers, or to the line of the mistake.

use gcode_spec::read_toml;
use toml::Spanned;

use super::error::WingError;
use super::file::{Numbers, WingFile};

/// The least and the greatest value of a key, and its unit.
pub(super) type Range = (f64, f64, &'static str);

/// With the longest chord, it keeps the wing within the regions' grid.
pub(super) const PLACE: Range = (-10_000.0, 10_000.0, "mm");
/// Nothing under a tenth of a millimetre can be made of foam.
pub(super) const DETAIL: Range = (0.1, 1000.0, "mm");
/// The shortest panel, in millimetres.
pub(super) const LEAST_PANEL: f64 = 1.0;

#[derive(Clone, Copy)]
pub(super) struct Source<'a>(pub(super) &'a str);

impl Source<'_> {
    pub(super) fn parsed(self) -> Result<WingFile, WingError> {
        read_toml("", self.0).map_err(|mut error| {
            if matches!(
                error.unknown_key(),
                Some("trailing_edge" | "nose_stock" | "tail_stock" | "skin")
            ) {
                error.remedy =
                    "it belongs at the top of the file, above the first [[station]]".into();
            }
            WingError::Syntax(error)
        })
    }

    pub(super) fn line<T>(self, value: &Spanned<T>) -> usize {
        self.line_at(value.span().start)
    }

    pub(super) fn number(
        self,
        value: &Spanned<f64>,
        key: &'static str,
        range: Range,
    ) -> Result<f64, WingError> {
        within(*value.get_ref(), self.line(value), key, range)
    }

    pub(super) fn optional(
        self,
        value: &Option<Spanned<f64>>,
        key: &'static str,
        range: Range,
    ) -> Result<Option<f64>, WingError> {
        value.as_ref().map(|value| self.number(value, key, range)).transpose()
    }

    /// Two numbers, or one that stands for both.
    pub(super) fn pair(
        self,
        value: &Spanned<Numbers>,
        key: &'static str,
        range: Range,
    ) -> Result<[f64; 2], WingError> {
        let line = self.line(value);
        let (&[first @ last] | &[first, last]) = value.get_ref().all() else {
            return Err(WingError::Feature { line, why: "give one number here, or a list of two" });
        };
        Ok([within(first, line, key, range)?, within(last, line, key, range)?])
    }

    fn line_at(self, byte: usize) -> usize {
        self.0.bytes().take(byte).filter(|&byte| byte == b'\n').count() + 1
    }
}

pub(super) fn within(
    value: f64,
    line: usize,
    key: &'static str,
    (least, most, unit): Range,
) -> Result<f64, WingError> {
    let is_within = (least..=most).contains(&value);
    is_within.then_some(value + 0.0).ok_or(WingError::Range { line, key, least, most, unit })
}
