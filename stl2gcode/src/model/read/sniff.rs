//! Tells from its first bytes what a file is.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::binary::{self, HEADER};
use super::error::ReadError;
use super::obj;
use super::words::words;

/// Reaches past any real solid's name.
const HEAD_BYTES: u64 = 8192;

pub(super) enum Form {
    /// With its encoding, unless that agrees with ASCII on the words of an STL.
    Text(Option<&'static Encoding>),
    Binary,
    /// With its encoding, likewise.
    Obj(Option<&'static Encoding>),
    /// 3MF, or some other ZIP archive.
    Archive,
}

pub(crate) fn head(source: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    source.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}

/// The word `solid` says nothing, since many binary headers begin with it.
pub(super) fn form(head: &[u8]) -> Result<Form, ReadError> {
    if head.is_empty() {
        return Err(ReadError::Empty);
    }
    if head.len() > HEADER && head.iter().all(|&byte| byte == 0) {
        return Err(ReadError::Zeros);
    }
    if head.starts_with(b"PK\x03\x04") {
        return Ok(Form::Archive);
    }
    if let Some(encoding) = wide_encoding(head) {
        let is_obj = is_obj(encoding.decode(head).0.as_bytes());
        return Ok(if is_obj { Form::Obj(Some(encoding)) } else { Form::Text(Some(encoding)) });
    }
    if is_text(head) && is_obj(head) {
        return Ok(Form::Obj(None));
    }
    // Some exporters pad the solid's name with zero bytes, so those alone do not make it binary.
    let body = head.get(HEADER..).unwrap_or_default();
    let has_vertex = body.windows(6).any(|word| word.eq_ignore_ascii_case(b"vertex"));
    Ok(if has_vertex || is_text(head) { Form::Text(None) } else { Form::Binary })
}

/// Whether a file that begins so is a mesh, rather than G-code.
pub(crate) fn is_model(head: &[u8]) -> bool {
    let opens_solid = |text: &[u8]| {
        first_words(text).next().is_some_and(|word| word.to_ascii_lowercase().starts_with(b"solid"))
    };
    let decoded = |encoding: Option<&'static Encoding>| encoding.unwrap_or(UTF_8).decode(head).0;
    match form(head) {
        Ok(Form::Archive) => true,
        Ok(Form::Binary) => binary::claimed_facets(head).is_ok(),
        Ok(Form::Text(encoding)) => opens_solid(decoded(encoding).as_bytes()),
        // The parameters that open some G-code look like comments.
        Ok(Form::Obj(encoding)) => {
            first_words(decoded(encoding).as_bytes()).any(|word| word == b"v")
        }
        Err(_) => false,
    }
}

/// By its first statement. No STL opens with so many comments that none is in sight.
fn is_obj(text: &[u8]) -> bool {
    match first_words(text).next() {
        Some(word) if word.to_ascii_lowercase().starts_with(b"solid") => false,
        Some(word) => obj::is_keyword(word) || first_words(text).any(|word| word == b"v"),
        None => text.contains(&b'#'),
    }
}

/// Of each line that is not a comment.
fn first_words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = text.split(|byte| b"\r\n".contains(byte));
    lines.filter_map(|line| words(line).next()).filter(|word| !word.starts_with(b"#"))
}

pub(super) fn is_text(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte >= b' ' || matches!(byte, b'\t'..=b'\r' | 0x1a))
}

/// UTF-16, by its byte-order mark or else by its words.
fn wide_encoding(head: &[u8]) -> Option<&'static Encoding> {
    [UTF_16LE, UTF_16BE].into_iter().find(|&encoding| {
        let marked = Encoding::for_bom(head).is_some_and(|(found, _)| found == encoding);
        let text = encoding.decode_without_bom_handling(head).0.to_ascii_lowercase();
        let is_stl = text.trim_start().starts_with("solid") && text.contains("facet");
        marked || is_stl || text.contains("\nv ")
    })
}

/// The refusal for a file of another format, where that is recognised.
pub(super) fn foreign(head: &[u8]) -> Option<ReadError> {
    const CONVERT: &str = "renaming does not convert it: open it and export it as STL";
    const UNPACK: &str = "unpack it first";
    const DOWNLOAD: &str = "download the model itself";
    const NAME: &str = "name the model's file";
    const SIGNATURES: &[(&[u8], &str, &str)] = &[
        (b"\x1f\x8b", "a gzip archive", UNPACK),
        (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
        (b"Rar!", "a RAR archive", UNPACK),
        (b"ply\n", "a PLY file", CONVERT),
        (b"ply\r", "a PLY file", CONVERT),
        (b"OFF", "an OFF file", CONVERT),
        (b"ISO-10303", "a STEP file", CONVERT),
        (b"glTF", "a glTF file", CONVERT),
        (b"Kaydara", "an FBX file", CONVERT),
        (b"BLENDER", "a Blender file", CONVERT),
        (b"<?xml", "an XML file, such as AMF or COLLADA", CONVERT),
        (b"<!DOCTYPE", "a web page", DOWNLOAD),
        (b"<!doctype", "a web page", DOWNLOAD),
        (b"<html", "a web page", DOWNLOAD),
        (b"version https://git-lfs", "a Git LFS pointer", "run `git lfs pull`"),
        (b"\x89PNG", "a picture", NAME),
        (b"\xff\xd8\xff", "a picture", NAME),
        (b"%PDF", "a PDF file", NAME),
    ];
    let start = head.strip_prefix(b"\xef\xbb\xbf").unwrap_or(head).trim_ascii_start();
    let signed = SIGNATURES.iter().find(|(signature, ..)| start.starts_with(signature));
    let (what, remedy) = match signed {
        Some(&(_, what, remedy)) => (what, remedy),
        None if has_line(start, &[b"newmtl "]) => ("the materials of an OBJ file", NAME),
        None if has_line(start, &[b"G1 ", b"G21", b"G90"]) => ("G-code", NAME),
        None => return None,
    };
    Some(ReadError::Foreign { what, remedy })
}

fn has_line(head: &[u8], openings: &[&[u8]]) -> bool {
    let mut lines = head.split(|byte| b"\r\n".contains(byte));
    is_text(head) && lines.any(|line| openings.iter().any(|opening| line.starts_with(opening)))
}
