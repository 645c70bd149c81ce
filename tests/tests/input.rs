//! The files that people really have, through the built program.

use std::fs;
use std::io::Write;
use std::process::Stdio;

use end_to_end::{Job, Outcome, run, stl2gcode};
use samples::{Axis, Shape};

fn shape() -> Shape {
    Shape::loft(&samples::frustum(70.0)).rotate(Axis::Z, 10.0)
}

/// Compiles `bytes`, saved under `name`, to standard output.
fn compile(name: &str, bytes: impl AsRef<[u8]>) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), bytes).unwrap();
    run(stl2gcode().current_dir(&folder).args([name, "--axis", "z", "-o", "-"]))
}

/// Without the comments that name the model's file.
fn nameless(gcode: &str) -> String {
    let names_it = |line: &&str| line.starts_with("(title:") || line.starts_with("(job:");
    gcode.split_inclusive('\n').filter(|line| !names_it(line)).collect()
}

fn clean_gcode() -> String {
    let gcode = compile("clean.stl", shape().binary_stl()).done().stdout;
    assert!(gcode.lines().count() > 20, "{gcode}");
    nameless(&gcode)
}

fn with_count(count: u32) -> Vec<u8> {
    let mut bytes = shape().binary_stl();
    bytes[80..84].copy_from_slice(&count.to_le_bytes());
    bytes
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn every_ordinary_form_gives_the_gcode_of_its_clean_twin() {
    let (binary, text, clean) = (shape().binary_stl(), shape().ascii_stl(), clean_gcode());
    let forms: [(&str, Vec<u8>); 10] = [
        ("text.stl", text.clone().into()),
        ("UPPER.STL", text.to_uppercase().replace('\n', "\r\n").into()),
        ("aile d'été ü.stl", utf16(&text)),
        ("commas.stl", text.replace('.', ",").into()),
        ("latin-1.stl", [b"solid Fl\xfcgel", &text.as_bytes()[11..]].concat()),
        ("solids.stl", text.replacen("endfacet\n", "endfacet\nendsolid\nsolid\n", 3).into()),
        ("no-end.stl", text.replace("endsolid shape\n", "").into()),
        ("solid-header.stl", [b"solid a\n", &binary[8..]].concat()),
        ("padded.stl", [&binary[..], &[0; 200]].concat()),
        ("low-count.stl", with_count(5)),
    ];
    for (name, bytes) in forms {
        assert!(nameless(&compile(name, bytes).done().stdout) == clean, "{name}");
    }
}

#[test]
fn a_model_may_be_piped_in() {
    for bytes in [shape().binary_stl(), shape().ascii_stl().into()] {
        let mut command = stl2gcode();
        command.args(["-", "--axis", "z", "-q", "-o", "-"]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(&bytes).unwrap();
        let gcode = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
        assert!(nameless(&gcode) == clean_gcode());
    }
}

#[test]
fn the_job_counts_facets_as_the_file_has_them_and_keeps_the_readers_warning() {
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join("model.stl");
    fs::write(&model, [with_count(5), vec![0; 50]].concat()).unwrap();

    let job = Job::of_file(model, &[]);

    assert_eq!(job.json["facets"], 16 + 2 * 6 + 1);
    let warning = "the file's header counts 5 facets, but it holds 29; all were read";
    assert_eq!(job.json["warnings"][0], warning);
    assert!(job.stderr.contains(&format!("warning: {warning}")), "{}", job.stderr);
}

#[test]
fn a_bad_file_is_refused_with_its_name_the_place_and_the_cause() {
    let (binary, text) = (shape().binary_stl(), shape().ascii_stl());
    let mut nan = binary.clone();
    nan[84 + 6 * 50 + 16..][..4].copy_from_slice(&f32::NAN.to_le_bytes());
    let cases: [(Vec<u8>, &str); 8] = [
        (Vec::new(), "the file is empty"),
        (binary[..500].into(), "the file is truncated at facet 9 of the 28"),
        (
            text.split_inclusive('\n').take(11).collect::<String>().into(),
            "line 11: the file is truncated",
        ),
        (nan, "facet 7: the file is corrupt: a vertex has the coordinate NaN"),
        (text.replacen("vertex", "vertex nan", 1).into(), "line 4:"),
        (with_count(4_000_000_000), "the header claims 4000000000 facets"),
        ("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n".into(), "the model is flat"),
        ([&b"PK\x03\x04\x14\0"[..], &binary].concat(), "this is a 3MF file"),
    ];
    for (bytes, cause) in cases {
        let outcome = compile("bad.stl", bytes).refused(&format!("error: bad.stl: {cause}"));
        assert_eq!(outcome.stdout, "");
    }
}

#[test]
fn a_missing_file_or_a_folder_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let attempt = |model| run(stl2gcode().current_dir(&folder).arg(model));
    attempt("absent.stl").refused("absent.stl: cannot be read");
    attempt(".").refused("is a folder");
    attempt("-").refused("standard input: the file is empty");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}
