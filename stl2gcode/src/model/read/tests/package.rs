use std::io::Write;

use flate2::Compression;
use flate2::write::DeflateEncoder;
use rawzip::{CompressionMethod, ZipArchiveWriter};

use super::obj::measures;
use super::*;

pub(super) const ROOT: &str = "3D/3dmodel.model";

pub(super) fn zipped(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = ZipArchiveWriter::new(&mut bytes);
    for (name, contents) in files {
        let file = archive.new_file(*name).compression_method(CompressionMethod::DEFLATE);
        let (mut entry, config) = file.start().unwrap();
        let mut writer = config.wrap(DeflateEncoder::new(&mut entry, Compression::default()));
        writer.write_all(contents.as_ref()).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

/// Corners of cubes, one of each of these sides: tetrahedra with a sixth of the cube's volume.
pub(super) fn mesh(sides: &[u32]) -> String {
    let (mut vertices, mut triangles) = (String::new(), String::new());
    for (index, &s) in sides.iter().enumerate() {
        for [x, y, z] in [[0, 0, 0], [s, 0, 0], [0, s, 0], [0, 0, s]] {
            vertices += &format!(r#"<vertex x="{x}" y="{y}" z="{z}"/>"#);
        }
        for facet in [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]] {
            let [a, b, c] = facet.map(|corner| 4 * index + corner);
            triangles += &format!(r#"<triangle v1="{a}" v2="{b}" v3="{c}"/>"#);
        }
    }
    format!("<mesh><vertices>{vertices}</vertices><triangles>{triangles}</triangles></mesh>")
}

pub(super) fn document(attributes: &str, objects: &str, items: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<model {attributes} \
         xmlns:p=\"http://schemas.microsoft.com/3dmanufacturing/production/2015/06\">\
         <resources>{objects}</resources><build>{items}</build></model>"
    )
}

pub(super) fn assembly(id: usize, components: &[&str]) -> String {
    let components: String = components.iter().map(|own| format!("<component {own}/>")).collect();
    format!(r#"<object id="{id}"><components>{components}</components></object>"#)
}

/// One object of volume 36.
fn plain() -> String {
    document("", &format!(r#"<object id="1">{}</object>"#, mesh(&[6])), r#"<item objectid="1"/>"#)
}

/// Objects 2 to `top`, each of which places the one before it `times` over.
fn nested(top: usize, times: usize) -> Vec<u8> {
    let above = |id: usize| assembly(id, &vec![&*format!(r#"objectid="{}""#, id - 1); times]);
    let objects = (2..=top).map(above).collect::<String>() + "</resources>";
    let item = format!(r#"<item objectid="{top}""#);
    let text = plain().replace("</resources>", &objects).replace(r#"<item objectid="1""#, &item);
    zipped(&[(ROOT, text)])
}

#[test]
fn a_declared_unit_is_brought_to_millimetres_with_the_shifts() {
    let units = [("micron", 0.001), ("centimeter", 10.0), ("inch", 25.4), ("foot", 304.8)];
    for (unit, factor) in units.into_iter().chain([("meter", 1000.0), ("millimeter", 1.0)]) {
        let text = plain().replace("<model", &format!(r#"<model unit="{unit}""#));
        let text = text.replace("<item", r#"<item transform="1 0 0 0 1 0 0 0 1 4 0 0""#);
        let model = outcome(zipped(&[(ROOT, text)])).unwrap();
        assert_eq!(model.unit, Some(factor));
        assert!((model.mesh.bounds().1.x / factor - 10.0).abs() < 1e-5, "{unit}");
    }
    assert_eq!(outcome(zipped(&[(ROOT, plain())])).unwrap().unit, Some(1.0));
}

#[test]
fn transforms_apply_from_the_inside_out_and_a_mirror_image_faces_outwards() {
    // Stretched along x and mirrored; then x is turned onto y and the whole is lifted.
    let inner = assembly(2, &[r#"objectid="1" transform="-2 0 0 0 1 0 0 0 1 1 0 0""#]);
    let objects = format!(r#"{inner}<object id="1">{}</object>"#, mesh(&[6]));
    let item = r#"<item objectid="2" transform="0 1 0 -1 0 0 0 0 1 0 0 5"/>"#;
    let model = outcome(zipped(&[(ROOT, document("", &objects, item))])).unwrap();
    assert_eq!(model.mesh.bounds(), ([-6.0, -11.0, 5.0].into(), [0.0, 1.0, 11.0].into()));
    assert_eq!(measures(&model)[1], 72.0);
}

#[test]
fn a_3mf_is_read_however_it_is_written() {
    let clean = outcome(zipped(&[(ROOT, plain())])).unwrap();
    assert_eq!((clean.facets, measures(&clean)[1]), (4, 36.0));
    let relationships = r#"<Relationships><Relationship Target="/a.png" Type="x/thumbnail"/>
        <Relationship Target="/My%20Models/A.model" Type="x/3dmodel"/></Relationships>"#;
    let wide: Vec<u8> =
        format!("\u{feff}{}", plain()).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let prefixed = plain().replace('<', "<c:").replace("<c:/", "</c:").replace("<c:?", "<?");
    let foreign = r#"<vertices><s:vertex x="9" y="9"/>"#;
    for form in [
        zipped(&[("_rels/.rels", relationships), ("my models/a.model", &plain())]),
        zipped(&[(ROOT, wide)]),
        zipped(&[(ROOT, prefixed)]),
        zipped(&[(ROOT, plain().replace("<vertices>", foreign))]),
        zipped(&[(ROOT, plain().replace(r#""6""#, "' 6,0'").replace("/>", "\r\n/><!-- -->"))]),
        zipped(&[(ROOT, plain().replace("<object", r#"<object name="nuts & bolts""#))]),
    ] {
        assert_eq!(outcome(form).unwrap().mesh, clean.mesh);
    }
}

#[test]
fn a_bad_3mf_is_refused_with_its_file_and_the_cause() {
    let damaged = |from, to| zipped(&[(ROOT, plain().replacen(from, to, 1))]);
    assert_refused(damaged(r#"x="6""#, r#"x="six""#), "3D/3dmodel.model, near byte ");
    assert_refused(damaged(r#"x="6""#, r#"x="six""#), "expected a number, found `six`");
    assert_refused(damaged(r#"x="6""#, ""), "a vertex has no `x`");
    assert_refused(damaged(r#"x="6""#, r#"x="NaN""#), "object 1: the file is corrupt");
    assert_refused(damaged(r#"v3="3""#, r#"v3="4""#), "vertex 4, but object 1 has only 4");
    assert_refused(damaged(r#"objectid="1""#, r#"objectid="7""#), "has no object 7");
    assert_refused(damaged("<item", r#"<item p:path="/b.model""#), "lacks /b.model");
    assert_refused(damaged("<item", r#"<item transform="1 0 0""#), "has 3 numbers");
    assert_refused(damaged("<model", r#"<model unit="cubit""#), "`cubit` is not a unit");
    assert_refused(damaged("</resources>", r#"<object id="1"/></resources>"#), "two objects");
    assert_refused(damaged("</model>", ""), "truncated");
    assert_refused(damaged(r#"<item objectid="1"/>"#, ""), "no facets");
    let lattice = r#"<model requiredextensions="p b" xmlns:b="x/beamlattice/2017""#;
    assert_refused(damaged("<model", lattice), "extension `x/beamlattice/2017`");
    assert_refused(damaged("</mesh>", "<b:beamlattice/></mesh>"), "extension `beamlattice`");
    assert_refused(zipped(&[("wing.stl", binary())]), "not a 3MF file; unpack it");
    assert_refused(&zipped(&[(ROOT, plain())])[..200], "truncated or corrupt");
}

#[test]
fn nesting_past_a_limit_is_refused_before_anything_is_placed() {
    assert_eq!(outcome(nested(64, 1)).unwrap().facets, 4);
    assert_refused(nested(65, 1), "nested over 64 deep");
    assert_refused(nested(20_000, 1), "nested over 64 deep");
    assert_eq!(outcome(nested(4, 10)).unwrap().facets, 4000);
    assert_refused(nested(40, 10), "place over 200000 objects");
    let circle = assembly(1, &[r#"objectid="2""#]) + &assembly(2, &[r#"objectid="1""#]);
    let text = document("", &circle, r#"<item objectid="1"/>"#);
    assert_refused(zipped(&[(ROOT, text)]), "object 1 is a component of itself");
}

#[test]
fn an_archive_is_held_to_the_sizes_that_it_states() {
    let stating = |text: &str, size: u32| {
        let mut bytes = zipped(&[(ROOT, text)]);
        let directory = bytes.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
        bytes[directory + 24..][..4].copy_from_slice(&size.to_le_bytes());
        bytes
    };
    assert_refused(stating(&plain(), 3_000_000_000), "to 3000 MB, over the limit of 2 GB");
    assert_refused(stating(&plain(), 900_000_000), "times its size, over the limit of 200");
    assert_refused(stating(&(plain() + &" ".repeat(99_999)), 900), "the file is corrupt");
    assert_refused(zipped(&[(ROOT, "<model>".repeat(200))]), "over the limit of 100 deep");
}
