//! Finds the points of a table among its names, counts, headings and remarks.

use super::super::error::{MOST_ROWS, OutlineError, shown, within};
use super::Entry;
use crate::geometry::Point;

/// Both figures of the row that parts the elements in a file for MSES.
const SEPARATOR: f64 = 999.0;

/// What CAD writes after a coordinate, with the millimetres in each.
const UNITS: [(&str, f64); 4] = [("mm", 1.0), ("cm", 10.0), ("m", 1000.0), ("in", 25.4)];

struct Line<'a> {
    /// Counted from 1.
    number: usize,
    text: &'a str,
    /// Those that it begins with.
    values: Vec<f64>,
    /// It has words after them.
    has_words: bool,
}

/// Whether most of the text is rows of a few numbers.
pub(crate) fn is_likely(text: &str) -> bool {
    let lines: Vec<Line> = lines(text).take(200).collect();
    let rows = lines.iter().filter(|line| line.is_row()).count();
    rows >= 4 && 2 * rows > lines.len()
}

/// The points in the order of the file; where a row has both surfaces, the first and then the second.
pub(super) fn entries(text: &str) -> Result<Vec<Entry>, OutlineError> {
    let mut lines: Vec<Line> = lines(text).take(2 * MOST_ROWS).collect();
    within(lines.len(), MOST_ROWS, "rows")?;
    // A further column of words makes no difference.
    if lines.iter().filter(|line| line.is_row()).count() < 3 {
        lines.iter_mut().for_each(|line| line.has_words &= line.values.len() < 2);
    }
    // Plotting sites append the mean line and the chord line, under such headings.
    let first = lines.iter().position(Line::is_row).ok_or(OutlineError::NoTable)?;
    let is_appendix = |line: &Line| {
        let heading = line.text.trim_start_matches([' ', '"', '#']).to_lowercase();
        heading.starts_with("camber line") || heading.starts_with("chord line")
    };
    lines.truncate(lines[first..].iter().position(is_appendix).map_or(usize::MAX, |i| first + i));

    let count = |columns: &usize| {
        lines.iter().filter(|line| line.is_row() && line.values.len() == *columns).count()
    };
    let columns = (2..=4).rev().max_by_key(count).unwrap_or(2);
    let is_plain = |line: &Line| line.is_row() && line.values.len() == columns;
    let first = lines.iter().position(is_plain).ok_or(OutlineError::NoTable)?;
    let last = lines.iter().rposition(is_plain).unwrap_or(first);
    let mut rows = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let is_inside = (first..=last).contains(&index);
        // Names and remarks begin with a number too, but not with a fraction.
        let is_beside = (index + 1 == first || index == last + 1)
            && line.has_words
            && line.values.iter().any(|value| value.fract() != 0.0);
        if line.values.len() == columns && (is_inside || is_beside) {
            rows.push(line);
        } else if is_inside && line.is_damaged() {
            return Err(OutlineError::Row { line: line.number, columns, found: shown(line.text) });
        }
    }
    if let Some(at) = rows.iter().position(|row| row.values[..2] == [SEPARATOR; 2]) {
        if let Some(next) = rows.get(at + 1) {
            return Err(OutlineError::TwoAirfoils { line: next.number });
        }
        rows.truncate(at);
    }
    points(without_counts(&rows)?)
}

/// Lednicer's form begins with the number of points on each surface.
fn without_counts<'a>(rows: &'a [&'a Line<'a>]) -> Result<&'a [&'a Line<'a>], OutlineError> {
    let [head, next, ..] = rows else { return Err(OutlineError::NoTable) };
    let &[upper, lower] = &head.values[..] else { return Ok(rows) };
    let are_whole = [upper, lower].iter().all(|&count| count >= 2.0 && count.fract() == 0.0);
    let is_above_all = rows[1..].iter().all(|row| 2.0 * row.values[1] < lower);
    let found = rows.len() - 1;
    match are_whole {
        true if upper + lower == found as f64 && next.values[0] < upper => Ok(&rows[1..]),
        // A wrong count is harmless, unless points are missing.
        true if is_above_all && upper + lower <= found as f64 + 1.0 => Ok(&rows[1..]),
        true if is_above_all => {
            Err(OutlineError::Miscounted { line: head.number, claimed: upper + lower, found })
        }
        _ => Ok(rows),
    }
}

fn points(rows: &[&Line]) -> Result<Vec<Entry>, OutlineError> {
    let steps = |i: usize| rows.windows(2).map(move |two| two[1].values[i] - two[0].values[i]);
    let is_idle = |i: usize| steps(i).all(|step| step == 0.0);
    let is_count = |i: usize| i == 0 && steps(i).all(|step| step == 1.0);
    let is_x = |i: usize| steps(i).all(|step| step >= 0.0) || steps(i).all(|step| step <= 0.0);
    let columns = rows[0].values.len();
    let mut useful: Vec<usize> = (0..columns).collect();
    // A flat underside is a column of zeros too, but then x does not come back.
    if columns > 2 && (!is_x(0) || is_idle(0) || is_count(0)) {
        useful.retain(|&i| !is_idle(i) && !is_count(i));
    }
    let pairs = match useful[..] {
        [x, y] => vec![[x, y]],
        [x, upper, lower] if is_x(x) => vec![[x, upper], [x, lower]],
        [x, upper, other, lower] if is_x(x) && is_x(other) => vec![[x, upper], [other, lower]],
        _ => return Err(OutlineError::Columns { line: rows[0].number, columns }),
    };
    let surface = |[x, y]: [usize; 2]| {
        rows.iter().map(move |row| (row.number, Point::new(row.values[x], row.values[y])))
    };
    Ok(pairs.into_iter().flat_map(surface).collect())
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let line = |(index, text)| {
        let (values, has_words) = numbers(text);
        Line { number: index + 1, text, values, has_words }
    };
    text.lines().enumerate().map(line).filter(|line| line.has_words || !line.values.is_empty())
}

impl Line<'_> {
    fn is_row(&self) -> bool {
        (2..=4).contains(&self.values.len()) && !self.has_words
    }

    /// Whether a line that is no row was meant as one. Old tables have dots for a missing figure.
    fn is_damaged(&self) -> bool {
        let words = self.text.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
        let has_fraction = words.filter_map(number).any(|value| value.fract() != 0.0);
        let is_heading = self.text.chars().filter(|c| c.is_alphabetic()).count() > 3;
        (!self.values.is_empty() || (has_fraction && !is_heading)) && !self.text.contains("...")
    }
}

/// The numbers that a line begins with, and whether anything but a remark follows them.
fn numbers(line: &str) -> (Vec<f64>, bool) {
    let line = line.split(['#', '!']).next().unwrap_or_default().trim();
    let has_quotes = line.contains('"');
    let line = line.replace("\",", ";").replace(",\"", ";").replace(['−', '–'], "-");
    let line = line.replace(['"', '|', '%', '\x1a'], " ");
    // Brackets go round a whole point, and in old tables round the tail's ordinate. Round any other
    // figure they may be a spreadsheet's minus sign.
    let is_bracketed = ["(", "1.00", "100"].iter().any(|start| line.starts_with(start));
    let line = if is_bracketed { line.replace(['(', ')'], " ") } else { line };
    // A comma is a decimal point if something else parts the numbers, and it stands among digits.
    let words: Vec<&str> = line.split(|c: char| c.is_whitespace() || c == ';').collect();
    let words: Vec<&str> = words.into_iter().filter(|word| !word.is_empty()).collect();
    let is_decimal = |word: &&str| {
        !word.ends_with(',') && (!word.contains(',') || number(&word.replace(',', ".")).is_some())
    };
    let has_decimal_commas = (words.len() > 1 || has_quotes) && words.iter().all(is_decimal);
    let line = line.replace(',', if has_decimal_commas { "." } else { " " });

    // Fixed columns leave no room before a minus sign.
    let mut spaced = String::new();
    for (at, c) in line.char_indices() {
        let is_sign =
            c == '-' && line[at + 1..].starts_with(|c: char| c.is_ascii_digit() || c == '.');
        if is_sign && spaced.ends_with(|last: char| last.is_ascii_digit()) && line.contains('.') {
            spaced.push(' ');
        }
        spaced.push(if c == ';' { ' ' } else { c });
    }
    let words = Vec::from_iter(
        spaced.split_whitespace().filter(|word| !UNITS.iter().any(|(unit, _)| unit == word)),
    );
    let values: Vec<f64> = words.iter().copied().map_while(number).take(8).collect();
    let has_words = words.len() > values.len();
    (values, has_words)
}

/// Fortran writes a D for the exponent of a long number.
fn number(word: &str) -> Option<f64> {
    let with_unit = UNITS.iter().find_map(|&(unit, mm)| Some((word.strip_suffix(unit)?, mm)));
    let (digits, unit) = with_unit.unwrap_or((word, 1.0));
    digits
        .replace(['D', 'd'], "e")
        .parse()
        .ok()
        .filter(|value: &f64| value.abs() < 1e9)
        .map(|value| value * unit)
}
