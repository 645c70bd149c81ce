//! Wavefront OBJ: its vertices, its faces, and the names of its objects and groups.
//!
//! Materials, normals and texture coordinates are never looked up, so they may be missing. It is
//! parsed here because `tobj` knows neither continued lines nor the line of an error.

use std::io::Read;

use super::error::{MOST_FACETS, ReadError, is_coordinate};
use super::polygon::divided;
use super::weld::{Model, Welder};
use super::words::{Line, for_each_line, name_of, number, shown, words};
use crate::job::Warning;

/// Holds a face of [`MOST_CORNERS`], each with its normal and its texture coordinate.
const LONGEST_STATEMENT: usize = 1 << 20;

/// Dividing a concave face can take time as the square of this.
const MOST_CORNERS: usize = 20_000;

/// Statements that add nothing to a solid's surface.
const IGNORED: &str = "vt vn s usemtl mtllib l p vp vc mg lod bevel c_interp d_interp usemap \
    maplib shadow_obj trace_obj cstype deg bmat step curv curv2 parm trim hole scrv sp end con \
    ctech stech";

/// Whether a file that opens with this word is an OBJ.
pub(super) fn is_keyword(word: &[u8]) -> bool {
    let mut known = ["v", "f", "o", "g"].into_iter().chain(IGNORED.split(' '));
    known.any(|keyword| word.eq_ignore_ascii_case(keyword.as_bytes()))
}

pub(super) fn read(source: impl Read) -> Result<Model, ReadError> {
    let (mut parser, mut joined) = (Parser::default(), Vec::new());
    for_each_line(source, LONGEST_STATEMENT, |Line { number, text: line, terminated }| {
        parser.ends_inside_line = !terminated;
        if joined.is_empty() {
            parser.line = number;
        }
        // A comment may well end in a Windows path.
        let start = line.trim_ascii_end().strip_suffix(b"\\");
        match start.filter(|_| !words(line).any(|word| word.starts_with(b"#"))) {
            None if joined.is_empty() => parser.statement(line),
            _ if joined.len() + line.len() > LONGEST_STATEMENT => {
                Err(ReadError::LongLine { line: parser.line, limit: LONGEST_STATEMENT })
            }
            None => parser.statement(&[&std::mem::take(&mut joined), line].concat()),
            Some(start) => {
                joined.extend(start.iter().chain(b" "));
                Ok(())
            }
        }
    })?;
    parser.ends_inside_line |= !joined.is_empty();
    parser.statement(&joined)?;
    parser.finish()
}

/// The last statement that bears on the shape.
#[derive(Clone, Copy, Default, PartialEq)]
enum Last {
    #[default]
    Vertex,
    Face,
    /// With under three corners.
    ShortFace,
    Other,
}

/// Faces are kept to the end, since one may come before its vertices.
#[derive(Default)]
struct Parser {
    line: u64,
    vertices: Vec<[f32; 3]>,
    /// Of all the faces, as indices into `vertices`.
    corners: Vec<u32>,
    /// How many corners each face has.
    sizes: Vec<u16>,
    /// The highest index of a corner, and its first line.
    highest: Option<(u32, u64)>,
    object: Option<u32>,
    /// Each change of names, with the count of the faces before it.
    namings: Vec<(usize, Vec<u32>)>,
    last: Last,
    ends_inside_line: bool,
    /// How many vertices there were at the last statement that is not read, and may use them.
    otherwise_used: usize,
    curved_surfaces: usize,
    unknown: Option<Warning>,
    welder: Welder,
}

impl Parser {
    fn statement(&mut self, line: &[u8]) -> Result<(), ReadError> {
        let mut words = words(line).take_while(|word| !word.starts_with(b"#"));
        let Some(keyword) = words.next() else { return Ok(()) };
        match keyword {
            b"v" | b"V" => return self.vertex(words),
            b"f" | b"F" | b"fo" => return self.face(words),
            b"o" | b"O" => {
                self.object = name_of(words).map(|name| self.welder.name(&name));
                self.namings.push((self.sizes.len(), self.object.into_iter().collect()));
            }
            b"g" | b"G" => {
                let group = name_of(words).map(|name| self.welder.group(&name));
                let path = self.object.into_iter().chain(group).collect();
                self.namings.push((self.sizes.len(), path));
            }
            b"surf" | b"bsp" | b"bzp" | b"cdp" => {
                self.curved_surfaces += 1;
                self.pass_over();
            }
            b"l" | b"L" | b"p" | b"P" | b"curv" => self.pass_over(),
            b"call" => return Err(self.syntax("the whole model in this one file", keyword)),
            _ if is_keyword(keyword) => {}
            [first, ..] if first.is_ascii_alphabetic() => {
                let (line, word) = (self.line, shown(keyword));
                self.unknown.get_or_insert(Warning::UnknownStatement { line, word });
            }
            _ => return Err(self.syntax("a statement such as `v` or `f`", keyword)),
        }
        Ok(())
    }

    fn pass_over(&mut self) {
        (self.last, self.otherwise_used) = (Last::Other, self.vertices.len());
    }

    /// A weight or a colour may follow the coordinates.
    fn vertex<'a>(&mut self, mut words: impl Iterator<Item = &'a [u8]>) -> Result<(), ReadError> {
        let mut vertex = [0.0; 3];
        for coordinate in &mut vertex {
            let word = words.next().ok_or_else(|| self.syntax("three coordinates", b"v"))?;
            let value = number(uncommented(word)).ok_or_else(|| self.syntax("a number", word))?;
            if !is_coordinate(value) {
                return Err(ReadError::Coordinate { place: "line", number: self.line, value });
            }
            *coordinate = value;
        }
        self.vertices.push(vertex);
        self.last = Last::Vertex;
        Ok(())
    }

    fn face<'a>(&mut self, words: impl Iterator<Item = &'a [u8]>) -> Result<(), ReadError> {
        let before = self.corners.len();
        for word in words {
            let digits = uncommented(word).split(|&byte| byte == b'/').next().unwrap_or(word);
            let index = match str::from_utf8(digits).ok().and_then(|text| text.parse::<i64>().ok())
            {
                Some(index @ 1..) => index - 1,
                Some(back @ ..=-1) => self.vertices.len() as i64 + back,
                _ => return Err(self.syntax("the number of a vertex, counted from 1", word)),
            };
            let index =
                u32::try_from(index).map_err(|_| self.no_vertex(self.line, shown(digits)))?;
            if self.highest.is_none_or(|(highest, _)| index > highest) {
                self.highest = Some((index, self.line));
            }
            self.corners.push(index);
            if word.contains(&b'#') {
                break;
            }
        }
        self.last = if self.corners.len() - before < 3 { Last::ShortFace } else { Last::Face };
        match self.corners.len() - before {
            // Some exporters write a loose edge as a face.
            0..3 => self.corners.truncate(before),
            size @ 3..=MOST_CORNERS => self.sizes.push(size as u16),
            _ => return Err(ReadError::ManyCorners { line: self.line, limit: MOST_CORNERS }),
        }
        if self.facets() as u64 > MOST_FACETS { Err(ReadError::TooMany) } else { Ok(()) }
    }

    fn facets(&self) -> usize {
        self.corners.len() - 2 * self.sizes.len()
    }

    fn finish(mut self) -> Result<Model, ReadError> {
        match self.highest {
            Some((index, line)) if index as usize >= self.vertices.len() => {
                return Err(self.no_vertex(line, (u64::from(index) + 1).to_string()));
            }
            None if self.curved_surfaces > 0 => return Err(ReadError::OnlyCurved),
            _ => {}
        }
        let sign = self.sign_of_cut();
        self.welder.reserve(self.facets());
        let mut namings = self.namings.into_iter().peekable();
        let (mut indices, mut corners) = (self.corners.iter(), Vec::new());
        for (face, &size) in self.sizes.iter().enumerate() {
            while let Some((_, path)) = namings.next_if(|(before, _)| *before == face) {
                self.welder.begin(path);
            }
            corners.clear();
            corners.extend(indices.by_ref().take(size.into()).map(|&i| self.vertices[i as usize]));
            match corners[..] {
                [a, b, c] => self.welder.push([a, b, c])?,
                _ => {
                    for facet in divided(&corners) {
                        self.welder.push(facet.map(|corner| corners[corner]))?;
                    }
                }
            }
        }
        let count = self.curved_surfaces;
        let curved = (count > 0).then_some(Warning::CurvedSurfaces { count });
        let mut model = self.welder.finish(self.unknown.into_iter().chain(curved).collect())?;
        let sign = sign.filter(|&(_, is_sure)| is_sure || model.mesh.is_open());
        model.warnings.extend(sign.map(|(sign, _)| Warning::StopsShort { sign }));
        Ok(model)
    }

    /// OBJ has no mark for its end. Each sign comes with whether it holds even of a closed mesh,
    /// since a whole object may be missing.
    fn sign_of_cut(&self) -> Option<(&'static str, bool)> {
        let used = self.highest.map_or(0, |(index, _)| index as usize + 1).max(self.otherwise_used);
        let has_spare = used < self.vertices.len();
        Some(match self.last {
            Last::Vertex if has_spare => ("it ends with vertices that have no faces", true),
            Last::ShortFace if self.ends_inside_line => ("it ends within a face", true),
            _ if has_spare => ("its last vertices have no faces, and its surface is open", false),
            _ if self.ends_inside_line => ("it ends within a line, and its surface is open", false),
            _ => return None,
        })
    }

    fn syntax(&self, expected: &'static str, found: &[u8]) -> ReadError {
        ReadError::Syntax { line: self.line, expected, found: shown(found) }
    }

    fn no_vertex(&self, line: u64, index: String) -> ReadError {
        ReadError::NoVertex { line, index, count: self.vertices.len() }
    }
}

fn uncommented(word: &[u8]) -> &[u8] {
    word.split(|&byte| byte == b'#').next().unwrap_or(word)
}
