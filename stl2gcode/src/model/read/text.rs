//! ASCII STL, as exporters and editors really write it.
//!
//! The words are checked against the grammar here, where their lines are known. The facets are
//! then written again in the one spelling that `stl_io` accepts, a batch at a time.

use std::io::Read;

use super::batch::Batch;
use super::error::ReadError;
use super::weld::{Model, Welder};
use super::words::{Line, for_each_line, name_of, shown, words};
use crate::job::Warning;

/// An exporter's lines are under 200 bytes. Without a limit, one line could fill the memory.
const LONGEST_LINE: usize = 65_536;

pub(super) fn read(source: impl Read) -> Result<Model, ReadError> {
    let mut parser = Parser::default();
    let parsed = for_each_line(source, LONGEST_LINE, |line| parser.line(&line));
    // A bad number in the last batch lies before whatever stopped the parser.
    parser.batch.flush(&mut parser.welder)?;
    parsed?;
    parser.finish()
}

/// What the next word may be.
#[derive(Clone, Copy, Default, PartialEq)]
enum Expect {
    #[default]
    Facet,
    /// So many more words of the normal, which is not used and so may be anything.
    Normal(u8),
    Vertex,
    /// So many more coordinates.
    Coordinates(u8),
}

#[derive(Default)]
struct Parser {
    expect: Expect,
    line: u64,
    /// A solid was opened, or a facet begun, since the last `endsolid`.
    in_solid: bool,
    facets: u64,
    corners: usize,
    batch: Batch,
    welder: Welder,
}

impl Parser {
    fn line(&mut self, line: &Line) -> Result<(), ReadError> {
        self.line = line.number;
        let mut words = words(line.text).peekable();
        let (mut in_name, mut name) = (false, None::<Vec<&[u8]>>);
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
            let mut next_is = |keyword: &str| {
                words.next_if(|next| next.eq_ignore_ascii_case(keyword.as_bytes())).is_some()
            };
            let outside = self.expect == Expect::Facet;
            if in_name {
                // A name runs to the end of its line, unless the whole file is on that line.
                in_name = !(is("facet") && next_is("normal"));
                match &mut name {
                    _ if !in_name => {
                        self.begin_solid(name.take())?;
                        self.begin_facet();
                    }
                    Some(name) => name.push(word),
                    None => name = is("solid").then(Vec::new),
                }
            } else if word.starts_with(b"#") || word.starts_with(b"//") || (outside && is("color"))
            {
                break;
            } else if outside && (begins(word, "solid") || begins(word, "endsolid")) {
                (self.in_solid, in_name) = (begins(word, "solid"), true);
                let rest = word.get("solid".len()..).filter(|rest| !rest.is_empty());
                name = self.in_solid.then(|| rest.into_iter().collect());
            } else if outside && is("end") && next_is("solid") {
                (self.in_solid, in_name) = (false, true);
            } else if !outside && is("end") && next_is("facet") {
                self.word(b"endfacet")?;
            } else {
                let last = words.peek().is_none() && !line.terminated;
                // The last word of a file that was cut off may be half a keyword.
                self.word(word).map_err(|error| match error {
                    ReadError::Syntax { .. } if last && self.facets > 0 => self.unfinished(),
                    other => other,
                })?;
            }
        }
        self.begin_solid(name)
    }

    /// Does nothing unless it is given the words of a name, which may be none.
    fn begin_solid(&mut self, name: Option<Vec<&[u8]>>) -> Result<(), ReadError> {
        let Some(words) = name else { return Ok(()) };
        self.batch.flush(&mut self.welder)?;
        let path = name_of(words).map(|name| self.welder.name(&name));
        self.welder.begin(path.into_iter().collect());
        Ok(())
    }

    fn word(&mut self, word: &[u8]) -> Result<(), ReadError> {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
        match self.expect {
            Expect::Facet if is("facet") => self.begin_facet(),
            Expect::Facet => return Err(self.syntax("`solid`, `facet` or `endsolid`", word)),
            Expect::Coordinates(left) => {
                if is("vertex") || is("endloop") {
                    return Err(self.syntax("three coordinates to a vertex", word));
                }
                self.batch.coordinate(self.line, word);
                self.expect = if left > 1 { Expect::Coordinates(left - 1) } else { Expect::Vertex };
            }
            _ if is("vertex") => {
                self.corners += 1;
                if self.corners > 3 {
                    return Err(ReadError::Corners { line: self.line, count: "more" });
                }
                self.batch.vertex();
                self.expect = Expect::Coordinates(3);
            }
            _ if is("endfacet") => self.end_facet()?,
            _ if is("outer") || is("loop") || is("endloop") || is("end") || is("outerloop") => {
                self.expect = Expect::Vertex;
            }
            Expect::Normal(left @ 1..) => self.expect = Expect::Normal(left - 1),
            _ if self.corners < 3 => return Err(self.syntax("`vertex`", word)),
            _ => return Err(self.syntax("`endloop` and `endfacet`", word)),
        }
        Ok(())
    }

    fn begin_facet(&mut self) {
        (self.expect, self.in_solid, self.corners) = (Expect::Normal(4), true, 0);
        self.facets += 1;
        self.batch.begin_facet();
    }

    fn end_facet(&mut self) -> Result<(), ReadError> {
        if self.corners < 3 {
            return Err(ReadError::Corners { line: self.line, count: "fewer" });
        }
        self.expect = Expect::Facet;
        self.batch.end_facet();
        if self.batch.is_full() { self.batch.flush(&mut self.welder) } else { Ok(()) }
    }

    fn finish(self) -> Result<Model, ReadError> {
        if self.expect != Expect::Facet {
            return Err(self.unfinished());
        }
        let (mut model, line) = (self.welder.finish(Vec::new())?, self.line);
        if self.in_solid {
            let is_open = model.mesh.is_open();
            model.warnings.push(if is_open {
                Warning::CutOff { line }
            } else {
                Warning::NoEndsolid { line }
            });
        }
        Ok(model)
    }

    fn syntax(&self, expected: &'static str, found: &[u8]) -> ReadError {
        ReadError::Syntax { line: self.line, expected, found: shown(found) }
    }

    fn unfinished(&self) -> ReadError {
        let facet = self.facets + u64::from(self.expect == Expect::Facet);
        ReadError::Unfinished { line: self.line, facet }
    }
}

/// Some exporters leave no blank between the keyword and the name.
fn begins(word: &[u8], keyword: &str) -> bool {
    word.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword.as_bytes()))
}
