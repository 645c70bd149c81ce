mod damage;
mod gltf;
mod obj;
mod package;
mod projects;

use std::io::Cursor;

use super::*;

const TETRAHEDRON: [[[f32; 3]; 3]; 4] = [
    [[1.5, 0., 0.], [0., 2.5, 0.], [0., 0., -3.25]],
    [[0., 0., 0.], [1.5, 0., 0.], [0., 0., -3.25]],
    [[0., 0., 0.], [0., 0., -3.25], [0., 2.5, 0.]],
    [[0., 0., 0.], [0., 2.5, 0.], [1.5, 0., 0.]],
];

fn binary_of(header: &[u8], count: u32, facets: &[[[f32; 3]; 3]]) -> Vec<u8> {
    let mut bytes = header.to_vec();
    bytes.resize(80, b' ');
    bytes.extend(count.to_le_bytes());
    for facet in facets {
        bytes.extend([0; 12]);
        bytes.extend(facet.as_flattened().iter().flat_map(|value| value.to_le_bytes()));
        bytes.extend([0; 2]);
    }
    bytes
}

fn binary() -> Vec<u8> {
    binary_of(b"", 4, &TETRAHEDRON)
}

fn text_of(facets: &[[[f32; 3]; 3]]) -> String {
    let vertex = |[x, y, z]: [f32; 3]| format!("   vertex {x} {y} {z}\n");
    let facet = |corners: &[[f32; 3]; 3]| {
        let vertices = corners.map(vertex).concat();
        format!(" facet normal 0 0 1\n  outer loop\n{vertices}  endloop\n endfacet\n")
    };
    format!("solid name\n{}endsolid name\n", facets.iter().map(facet).collect::<String>())
}

fn text() -> String {
    text_of(&TETRAHEDRON)
}

fn nothing_beside(_: &Path) -> io::Result<Box<dyn crate::model::Source>> {
    Err(io::ErrorKind::NotFound.into())
}

fn outcome(bytes: impl AsRef<[u8]>) -> Result<Model, String> {
    read(Cursor::new(bytes.as_ref()), &nothing_beside).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_twin(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let model = outcome(bytes).unwrap();
    assert_eq!((model.facets, model.mesh), (4, outcome(binary()).unwrap().mesh));
    model.warnings.iter().map(ToString::to_string).collect()
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, cause: &str) {
    let message = outcome(bytes).unwrap_err();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn vertices_are_welded_and_numbered_in_order_of_first_use() {
    let mesh = outcome(binary()).unwrap().mesh;
    assert_eq!(mesh.facets, [[0, 1, 2], [3, 0, 2], [3, 2, 1], [3, 1, 0]]);
    assert_eq!(mesh.vertices[2], [0.0, 0.0, -3.25].into());
    assert_twin(text().replacen("vertex 0 0 0", "vertex -0 0 -0", 1));
}

#[test]
fn a_facet_without_area_is_counted_but_does_not_enlarge_the_model() {
    let model = outcome(text() + &text_of(&[[[99.0; 3]; 3]])).unwrap();
    assert_eq!((model.facets, model.mesh.vertices.len()), (5, 4));
}

#[test]
fn text_is_read_however_it_is_spelt() {
    for (from, to) in [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", "\r\r\n"),
        ("\n", " "),
        (" ", "\t"),
        (".", ","),
        (".5 ", ".5, "),
        ("1.5", "+1.500000E+000"),
        ("solid name", "solid"),
        ("solid name", "solid facet of a vertex"),
        ("solid name\n ", "solid name\0\0\0\0\n color 1 0 0\n# note\n"),
        ("normal 0 0 1", "normal NaN -1.#IND00 inf"),
        ("normal 0 0 1", ""),
        ("end", "end "),
        ("endsolid name\n", "endsolid\x1a"),
    ] {
        assert_eq!(assert_twin(text().replace(from, to)), [""; 0], "{from:?} as {to:?}");
    }
    assert_twin(text().to_uppercase());
    assert_twin(format!("\n  {}", text()));
}

#[test]
fn text_is_read_in_any_encoding() {
    let named = text().replace("name", "Flügel");
    let marked = format!("\u{feff}{named}");
    assert_twin(&named);
    assert_twin(&marked);
    assert_twin(marked.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_twin(marked.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    let unmarked: Vec<u8> = named.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_refused(unmarked, "save it as UTF-8");
    assert_twin(encoding_rs::WINDOWS_1252.encode(&named).0);
    assert_twin(encoding_rs::SHIFT_JIS.encode(&text().replace("name", "主翼")).0);
}

#[test]
fn every_solid_of_a_file_is_read() {
    let (first, second) = TETRAHEDRON.split_at(1);
    assert_twin(format!("{}{}\u{feff}{}", text_of(first), text_of(&[]), text_of(second)));
}

#[test]
fn a_missing_endsolid_is_a_warning() {
    let warnings = assert_twin(text().replace("endsolid name\n", ""));
    assert!(warnings[0].contains("line 29 with no `endsolid`"), "{warnings:?}");
}

#[test]
fn text_cut_off_anywhere_is_refused_or_warned_of() {
    let text = text();
    for length in 0..text.find("endsolid").unwrap() {
        match outcome(&text[..length]) {
            Ok(model) => {
                let said = if model.facets < 4 { "cut off" } else { "its solid is closed" };
                assert!(model.warnings[0].to_string().contains(said), "{length}");
            }
            Err(message) if length > 120 => assert!(message.contains("truncated"), "{message}"),
            Err(_) => {}
        }
    }
}

#[test]
fn bad_text_is_refused_with_its_line() {
    let damaged = |from, to| text().replacen(from, to, 1).replace('\n', "\r\n");
    assert_refused(
        damaged("2.5", "NaN"),
        "line 5: the file is corrupt: a vertex has the coordinate NaN",
    );
    assert_refused(damaged("2.5", "1e30"), "line 5: the file is corrupt");
    assert_refused(damaged("2.5", "2.5mm"), "line 5: expected a number, found `2.5mm`");
    assert_refused(damaged("2.5", "1,002.5"), "line 5: expected a number");
    assert_refused(damaged("2.5", ""), "line 6: expected three coordinates");
    assert_refused(damaged("2.5", "2 5"), "line 5: expected `vertex`, found `0`");
    assert_refused(damaged("endloop", "vertex 1 1 1"), "line 7: a facet has more than three");
    assert_refused(damaged("vertex 0 2.5 0", ""), "line 8: a facet has fewer than three");
    assert_refused(damaged("endfacet", ""), "line 9: expected `endloop` and `endfacet`");
    assert_refused(damaged("name", &"n".repeat(70_000)), "line 1: over the limit of 65536");
}

#[test]
fn a_bad_number_is_placed_rightly_after_many_facets() {
    let mut facets = TETRAHEDRON.repeat(700);
    facets[2500][2][1] = f32::INFINITY;
    assert_refused(text_of(&facets), &format!("line {}:", 1 + 7 * 2500 + 5));
    assert_refused(binary_of(b"", 2800, &facets), "facet 2501:");
}

#[test]
fn a_binary_header_may_say_anything() {
    for header in [&b"solid part\n"[..], b"solid facet normal vertex", b"\0\0", b"OFF", b"v 1"] {
        assert_twin(binary_of(header, 4, &TETRAHEDRON));
    }
    for count in [10, 266, 2600] {
        let facets: Vec<_> = TETRAHEDRON.into_iter().cycle().take(count).collect();
        assert_eq!(outcome(binary_of(b"solid a", count as u32, &facets)).unwrap().facets, count);
    }
}

#[test]
fn padding_after_binary_facets_is_ignored() {
    for padding in [&b"\n"[..], b"\r\n", b"endsolid name", &[0; 100], &[0x1a; 228]] {
        assert_eq!(assert_twin([&binary(), padding].concat()), [""; 0]);
    }
}

#[test]
fn too_low_a_count_loses_no_facets() {
    for count in [0, 3] {
        let warnings = assert_twin(binary_of(b"", count, &TETRAHEDRON));
        assert!(warnings[0].contains(&format!("counts {count} facets, but it holds 4")));
    }
}

#[test]
fn a_binary_file_that_ends_in_zeros_is_cut_off_unless_its_solid_is_whole() {
    let mut stopped = binary();
    stopped[84 + 3 * 50..].fill(0);
    let said = outcome(stopped).unwrap().warnings[0].to_string();
    assert!(said.contains("cut off: its last facets are only zeros"), "{said}");
    let spare = [binary_of(b"", 5, &TETRAHEDRON), vec![0; 50]].concat();
    assert_eq!(outcome(spare).unwrap().warnings, []);
}

#[test]
fn damaged_binary_is_refused_with_its_facet() {
    assert_refused(&binary()[..200], "truncated at facet 3 of the 4");
    assert_refused(&binary()[..83], "truncated: 83 bytes");
    assert_refused(binary_of(b"", 4_000_000_000, &TETRAHEDRON), "claims 4000000000 facets");
    assert_refused(binary().repeat(2), "after facet 4");
    assert_refused(String::from_utf8_lossy(&binary()).as_bytes(), "re-encoded");

    let mut facets = TETRAHEDRON;
    facets[1][0][0] = f32::from_le_bytes([b'\n', 0, 0x80, 0x3f]);
    let mut bytes = binary_of(b"", 4, &facets);
    bytes.insert(84 + 50 + 12, b'\r');
    assert_refused(bytes, "from facet 2 on: it is a binary STL that was given Windows line ends");
}

#[test]
fn a_file_with_nothing_to_cut_is_refused() {
    assert_refused("", "empty");
    assert_refused([0; 5000], "zero bytes");
    assert_refused(binary_of(b"", 0, &[]), "no facets");
    assert_refused(text_of(&[]), "no facets");
    assert_refused(text_of(&TETRAHEDRON[3..]), "flat");
}

#[test]
fn another_format_is_named() {
    assert_refused("# Blender\nnewmtl Red\nKd 1 0 0\n", "the materials of an OBJ");
    assert_refused([&b"PK\x03\x04"[..], &[7; 300]].concat(), "3MF");
    assert_refused("\n<!DOCTYPE html><title>Sign in</title>", "web page");
    assert_refused("ISO-10303-21;\nHEADER;\n", "STEP");
}
