//! Errors and warnings that point at their place in a file.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// Why a G-code file or a TOML file was refused, or what is odd about it.
///
/// It displays as the place and the message, then the line itself, then the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The file's name, or the name of a built-in machine. Left empty, it is not displayed.
    pub file: String,
    /// Counted from 1; `None` when the whole file is meant.
    pub line: Option<usize>,
    /// What is wrong, without the place.
    pub message: String,
    /// What to do about it; may be empty.
    pub remedy: String,
    quote: Option<Box<Quote>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Quote {
    text: String,
    span: Range<usize>,
}

/// A [`Diagnostic`] from code that sees one line, and not the file that holds it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Remark {
    /// Bytes of the line.
    pub(crate) span: Range<usize>,
    pub(crate) message: String,
    pub(crate) remedy: String,
}

impl Remark {
    pub(crate) fn new(
        span: &Range<usize>,
        message: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Remark {
        Remark { span: span.clone(), message: message.into(), remedy: remedy.into() }
    }

    pub(crate) fn on_line(self, file: &str, line: usize, text: &str) -> Diagnostic {
        let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&i| text.is_char_boundary(i));
        let [start, end] = [self.span.start, self.span.end].map(|at| boundary(at).unwrap_or(0));
        Diagnostic {
            quote: Some(Box::new(Quote { text: text.to_owned(), span: start..end })),
            ..Diagnostic::new(file, self.message, self.remedy).at_line(line)
        }
    }
}

impl Diagnostic {
    pub(crate) fn new(file: &str, message: impl Into<String>, remedy: impl Into<String>) -> Self {
        let (message, remedy) = (message.into(), remedy.into());
        Diagnostic { file: file.to_owned(), line: None, message, remedy, quote: None }
    }

    /// One that points at these bytes of a whole text, whose lines end in LF.
    pub fn in_text(
        file: &str,
        text: &str,
        span: Range<usize>,
        message: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Self {
        let line = line_around(text, span.start);
        let within = span.start - line.start..span.end.max(span.start) - line.start;
        let number = text[..line.start].matches('\n').count() + 1;
        Remark::new(&within, message, remedy).on_line(file, number, &text[line])
    }

    pub(crate) fn at_line(self, line: usize) -> Self {
        Diagnostic { line: Some(line), ..self }
    }

    /// In characters, counted from 1; `None` when the whole line or file is meant.
    pub fn column(&self) -> Option<usize> {
        self.quote.as_ref().map(|quote| quote.text[..quote.span.start].chars().count() + 1)
    }
}

/// The bytes of the line that holds this one, without its ending.
pub(crate) fn line_around(text: &str, byte: usize) -> Range<usize> {
    let before = &text.as_bytes()[..byte.min(text.len())];
    let start = before.iter().rposition(|&own| own == b'\n').map_or(0, |at| at + 1);
    start..start + text[start..].lines().next().unwrap_or_default().len()
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = [
            Some(self.file.clone()).filter(|file| !file.is_empty()),
            self.line.map(|line| format!("line {line}")),
            self.column().map(|column| format!("column {column}")),
        ];
        let place = place.into_iter().flatten().collect::<Vec<_>>().join(", ");
        write!(f, "{place}{}{}", if place.is_empty() { "" } else { ": " }, self.message)?;
        if let (Some(line), Some(quote)) = (self.line, &self.quote) {
            let snippet = Snippet::source(&quote.text)
                .line_start(line)
                .annotation(AnnotationKind::Primary.span(quote.span.clone()));
            let group = Group::with_level(Level::ERROR).element(snippet);
            write!(f, "\n{}", Renderer::plain().render(&[group]).trim_end())?;
        }
        if !self.remedy.is_empty() {
            write!(f, "\n  help: {}", self.remedy)?;
        }
        Ok(())
    }
}

impl std::error::Error for Diagnostic {}

/// Why the text of a flag is not an [`Axes`](crate::Axes), a [`Towers`](crate::Towers) or a
/// [`Planes`](crate::Planes).
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ValueError(pub(crate) &'static str);
