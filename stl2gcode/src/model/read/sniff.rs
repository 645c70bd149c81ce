//! Tells from its first bytes what a file is.

use std::io::{self, Read};

use gcode_spec::text_of;

use super::binary::{self, HEADER};
use super::error::ReadError;
use super::obj;
use super::words::words;

/// Reaches past any real solid's name.
const HEAD_BYTES: u64 = 8192;

pub(super) enum Form {
    Text,
    Binary,
    Obj,
    /// 3MF, or some other ZIP archive.
    Archive,
    Glb,
    /// glTF, or some other JSON.
    Json,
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
    // The header of a binary STL may begin with any word, but hardly with a version after it.
    if head.starts_with(b"glTF") && matches!(head.get(4..8), Some([1..=3, 0, 0, 0])) {
        return Ok(Form::Glb);
    }
    let text = text_of(head);
    if is_text(&text) && text.trim_start().starts_with('{') {
        return Ok(Form::Json);
    }
    if is_text(&text) && is_obj(&text) {
        return Ok(Form::Obj);
    }
    // Some exporters pad the solid's name with zero bytes, so those alone do not make it binary.
    let body = text.as_bytes().get(HEADER..).unwrap_or_default();
    let has_vertex = body.windows(6).any(|word| word.eq_ignore_ascii_case(b"vertex"));
    Ok(if has_vertex || is_text(&text) { Form::Text } else { Form::Binary })
}

/// Whether a file that begins so is a mesh, rather than G-code.
pub(crate) fn is_model(head: &[u8]) -> bool {
    let text = text_of(head);
    let mut words = first_words(&text);
    match form(head) {
        Ok(Form::Archive | Form::Glb | Form::Json) => true,
        Ok(Form::Binary) => binary::claimed_facets(head).is_ok(),
        Ok(Form::Text) => words.next().is_some_and(opens_solid),
        // The parameters that open some G-code look like comments.
        Ok(Form::Obj) => words.any(|word| word == b"v"),
        Err(_) => false,
    }
}

fn opens_solid(word: &[u8]) -> bool {
    word.to_ascii_lowercase().starts_with(b"solid")
}

/// By its first statement. No STL opens with so many comments that none is in sight.
fn is_obj(text: &str) -> bool {
    match first_words(text).next() {
        Some(word) if opens_solid(word) => false,
        Some(word) => obj::is_keyword(word) || first_words(text).any(|word| word == b"v"),
        None => text.contains('#'),
    }
}

/// Of each line that is not a comment.
fn first_words(text: &str) -> impl Iterator<Item = &[u8]> {
    let firsts = text.lines().filter_map(|line| words(line.as_bytes()).next());
    firsts.filter(|word| !word.starts_with(b"#"))
}

fn is_text(text: &str) -> bool {
    text.bytes().all(|byte| byte >= b' ' || matches!(byte, b'\t'..=b'\r' | 0x1a))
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
        None if has_line(start, &["newmtl "]) => ("the materials of an OBJ file", NAME),
        None if has_line(start, &["G1 ", "G21", "G90"]) => ("G-code", NAME),
        None if is_half_zeros(head) => ("UTF-16 with no byte-order mark", "save it as UTF-8"),
        None => return None,
    };
    Some(ReadError::Foreign { what, remedy })
}

/// Beyond where the header of a binary STL would end.
fn is_half_zeros(head: &[u8]) -> bool {
    let is_letter = |two: &[u8]| two.contains(&0) && two != [0, 0];
    head.get(..2 * HEADER).is_some_and(|start| start.chunks(2).all(is_letter))
}

fn has_line(head: &[u8], openings: &[&str]) -> bool {
    let text = text_of(head);
    is_text(&text) && text.lines().any(|line| openings.iter().any(|own| line.starts_with(own)))
}
