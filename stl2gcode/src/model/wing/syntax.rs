//! The text of a wing file to its keys and checked numbers, or to the line of the mistake.

use toml::Spanned;

use super::error::WingError;
use super::file::WingFile;

/// The least and the greatest value of a key, and its unit.
pub(super) type Range = (f64, f64, &'static str);

#[derive(Clone, Copy)]
pub(super) struct Source<'a>(pub(super) &'a str);

impl Source<'_> {
    pub(super) fn parsed(self) -> Result<WingFile, WingError> {
        toml::from_str(self.0).map_err(|error| {
            let line = self.line_at(error.span().map_or(0, |span| span.start));
            let text = self.0.lines().nth(line - 1).unwrap_or_default();
            WingError::Syntax { line, message: explained(error.message(), text) }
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

/// The parser's message in the words of this file, with a remedy. `text` is the line in question.
fn explained(message: &str, text: &str) -> String {
    let code = text.split('#').next().unwrap_or_default();
    let words = [("field", "key"), ("variant", "value"), ("f64", "a number")];
    let reworded =
        words.iter().fold(message.to_owned(), |all, (from, to)| all.replacen(from, to, 1));
    let remedy = match code.chars().find(|c| !c.is_ascii()) {
        _ if message.starts_with("unknown field `trailing_edge`") => {
            "it belongs at the top of the file, above the first [[station]]".into()
        }
        _ if message.starts_with("unknown") => "correct its spelling".into(),
        _ if message.starts_with("missing") => "add it to the table that begins here".into(),
        // Curly quotes, or a no-break space from a web page.
        Some(odd) => format!("type the character U+{:04X} again in plain ASCII", u32::from(odd)),
        None if code.contains('\\') => "write / for each \\ in a file's name".into(),
        None => "numbers have a decimal point and no unit, text stands in quotes, and each table \
                 begins with a line such as [[station]]"
            .to_owned(),
    };
    format!("{}; {remedy}", reworded.trim_end())
}
