//! Facets of an ASCII STL, spelt as `stl_io` requires, on their way to it.

use std::io::Cursor;
use std::ops::Range;

use super::error::ReadError;
use super::weld::Welder;
use super::words::shown;

/// About 200 kB of text, which stays in the processor's cache.
const FULL: usize = 1024;

#[derive(Default)]
pub(super) struct Batch {
    text: Vec<u8>,
    /// Of each coordinate, its line in the file and its place in `text`.
    coordinates: Vec<(u64, Range<usize>)>,
    /// Those that are complete.
    facets: usize,
}

impl Batch {
    pub(super) fn begin_facet(&mut self) {
        if self.text.is_empty() {
            self.text.extend_from_slice(b"solid batch\n");
        }
        self.text.extend_from_slice(b"facet normal 0 0 0\nouter loop");
    }

    pub(super) fn vertex(&mut self) {
        self.text.extend_from_slice(b"\nvertex");
    }

    /// No exporter groups thousands, so a comma inside a number is a decimal comma. One after it
    /// separates the coordinates.
    pub(super) fn coordinate(&mut self, line: u64, word: &[u8]) {
        let word = word.strip_suffix(b",").filter(|rest| !rest.is_empty()).unwrap_or(word);
        self.text.push(b' ');
        let start = self.text.len();
        self.text.extend(word.iter().map(|&byte| if byte == b',' { b'.' } else { byte }));
        self.coordinates.push((line, start..self.text.len()));
    }

    pub(super) fn end_facet(&mut self) {
        self.text.extend_from_slice(b"\nendloop\nendfacet\n");
        self.facets += 1;
    }

    pub(super) fn is_full(&self) -> bool {
        self.facets == FULL
    }

    /// Hands the complete facets to `welder`, and starts afresh.
    pub(super) fn flush(&mut self, welder: &mut Welder) -> Result<(), ReadError> {
        let welded = self.weld(welder);
        self.text.clear();
        self.coordinates.clear();
        self.facets = 0;
        welded
    }

    fn weld(&self, welder: &mut Welder) -> Result<(), ReadError> {
        if self.facets == 0 {
            return Ok(());
        }
        let mut text = Cursor::new(&self.text);
        let facets = stl_io::create_stl_reader(&mut text)?.take(self.facets);
        for (facet, coordinates) in facets.zip(self.coordinates.chunks(9)) {
            let facet =
                facet.map_err(|error| self.bad_number(coordinates).unwrap_or(error.into()))?;
            welder.add(facet.vertices.map(|vertex| vertex.0), |corner, value| {
                ReadError::Coordinate { place: "line", number: coordinates[3 * corner].0, value }
            })?;
        }
        Ok(())
    }

    /// `stl_io` does not say which number it could not read.
    fn bad_number(&self, coordinates: &[(u64, Range<usize>)]) -> Option<ReadError> {
        coordinates.iter().find_map(|(line, place)| {
            let word = &self.text[place.clone()];
            match String::from_utf8_lossy(word).parse::<f32>() {
                Ok(value) if value.is_finite() => None,
                Ok(value) => Some(ReadError::Coordinate { place: "line", number: *line, value }),
                Err(_) => Some(ReadError::Syntax {
                    line: *line,
                    expected: "a number",
                    found: shown(word),
                }),
            }
        })
    }
}
