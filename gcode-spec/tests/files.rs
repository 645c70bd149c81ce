//! Our own files after editors, cables and cards have had them, and files past the limits.

mod common;

use std::io::{self, Read as _};

use common::{read, read_with};
use gcode_spec::{Action, Interpreter, Machine, Overrides, Planes};

/// As the first version wrote it. Every later version must read it the same.
const FORMAT_1: &str = "\
(stl2gcode format=1 axes=XYUV feed=xy dwell=seconds)
(stl2gcode xy_z=0 uv_z=20)
(stl2gcode thickness=20 kerf=1.5)
(title: fin, sheet 1 of 1)
G21
G64 P0.05
G90
G93
M3 S50
G4 P3
G1 X10.000 Y5.000 U12.500 V5.000 F7.5
G1 X0.000 Y0.000 U0.000 V0.000 F12
M5
G94
(stl2gcode moves=2)
M2
";

const MOVES: [([f64; 4], f64); 2] = [([10.0, 5.0, 12.5, 5.0], 8.0), ([0.0; 4], 5.0)];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// The text as Windows and old Macintosh editors save it.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let crlf = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{crlf}");
    vec![
        text.into(),
        text.replace('\n', "\r").into(),
        crlf.chars().map(|c| c as u8).collect(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        text.replace('\n', "\r\r\n").into(),
        marked.into(),
    ]
}

#[test]
fn a_file_of_format_1_stands_alone() {
    let read =
        read_with(FORMAT_1, &Machine::load("marlin").unwrap(), Overrides::default()).unwrap();
    assert_eq!(read.header.planes, Some(Planes { xy_z: 0.0, uv_z: 20.0 }));
    assert_eq!((read.header.thickness, read.header.kerf), (Some(20.0), Some(1.5)));
    assert_eq!(read.header.title.as_deref(), Some("fin, sheet 1 of 1"));
    assert_eq!(read.steps[1].action, Action::Dwell { seconds: 3.0 });
    assert_eq!((read.moves(), read.warnings), (MOVES.to_vec(), vec![]));
}

#[test]
fn a_later_format_is_refused_but_a_new_key_is_not() {
    let error = read(FORMAT_1.replace("format=1", "format=2")).unwrap_err();
    assert_eq!(error.message, "format 2 needs a newer version of this program");
    assert_eq!(read(FORMAT_1.replace("kerf=1.5", "kerf=1.5 foam=xps")), read(FORMAT_1));
}

#[test]
fn a_damaged_header_is_refused() {
    for (good, bad, saying) in [
        ("uv_z=20", "uv_z=2O", "uv_z=2o is impossible"),
        ("uv_z=20", "uv_z=0", "two different heights"),
        ("uv_z=20", "", "two different heights"),
        ("thickness=20", "thickness=nan", "thickness=nan is impossible"),
        ("M5", "(stl2gcode uv_z=30)", "contradicts an earlier comment"),
    ] {
        let error = read(FORMAT_1.replace(good, bad)).unwrap_err();
        assert!(error.message.contains(saying), "{error}");
    }
}

#[test]
fn a_flag_that_contradicts_the_header_wins_with_a_warning() {
    let overrides = Overrides { axes: "UVXY".parse().ok(), planes: "0,30".parse().ok() };
    let read = read_with(FORMAT_1, &Machine::default(), overrides).unwrap();
    assert_eq!((read.header.planes, read.moves()[0].0), (overrides.planes, [12.5, 5.0, 10.0, 5.0]));
    let said: Vec<_> = read.warnings.iter().map(|warning| &warning.message).collect();
    let planes = "the file was written for the planes 0,20, not for --planes";
    assert_eq!(said, [planes, "the file was written for the axes XYUV, not for --axes"]);
}

#[test]
fn letters_that_a_controller_does_not_have_are_warned_of() {
    let read = read_with(FORMAT_1, &Machine::load("grbl").unwrap(), Overrides::default()).unwrap();
    let said: Vec<_> = read.warnings.iter().map(|warning| &warning.message).collect();
    assert_eq!(said, ["the file was written for the axes XYUV, and this machine has XYUZ"]);
}

#[test]
fn every_encoding_and_line_ending_reads_alike_down_to_the_line_numbers() {
    let text = FORMAT_1.replace("fin", "Höhenruder");
    for bytes in saved_forms(&text) {
        assert_eq!(read(&bytes), read(&text));
    }
}

#[test]
fn a_file_cut_off_at_any_byte_is_refused_as_cut_off() {
    let semicolons = FORMAT_1.replace('(', "; ").replace(')', "");
    for bytes in [FORMAT_1, &semicolons, &FORMAT_1.replace("M2", "M30")].map(saved_forms).concat() {
        let last_digit = bytes.iter().rposition(u8::is_ascii_digit).unwrap();
        for length in 0..=last_digit {
            // A card that is pulled out early may leave the rest of the file as zeros.
            let padded = [&bytes[..length], &[0; 512]].concat();
            for torn in [&bytes[..length], &padded] {
                let error = read(torn).unwrap_err().to_string();
                assert!(error.contains("cut off"), "{length} of {}: {error}", bytes.len());
            }
        }
    }
}

#[test]
fn a_file_without_its_beginning_is_refused_and_one_without_a_move_is_noticed() {
    let error = read(FORMAT_1[FORMAT_1.find("G1 X0").unwrap()..].replace("X0", "X1")).unwrap_err();
    assert!(error.message.starts_with("the beginning of the file was cut off"), "{error}");
    let error = read(&FORMAT_1[FORMAT_1.find("G1 X").unwrap()..]).unwrap_err();
    assert!(error.message.starts_with("the beginning of the file was cut off"), "{error}");
    let warnings = read(FORMAT_1.replace("G1 X0", ";")).unwrap().warnings;
    assert_eq!(warnings[0].message, "the file was written with 2 moves, and has 1");
}

#[test]
fn harmless_edits_leave_a_file_whole() {
    let numbered = FORMAT_1.lines().enumerate().map(|(n, line)| format!("N{n} {line}  \n\n"));
    let uncommented = FORMAT_1.lines().filter(|line| !line.starts_with('('));
    for text in [
        FORMAT_1.trim_end().into(),
        FORMAT_1.to_lowercase(),
        FORMAT_1.to_uppercase(),
        FORMAT_1.replace("M2", "M30 (done)"),
        FORMAT_1.replace("M5", "M0\nM5"),
        format!("(stl2gcode made this on Tuesday)\n{FORMAT_1}; cut twice\n\u{1a}"),
        format!("%\n{FORMAT_1}%\n"),
        numbered.collect(),
        uncommented.collect::<Vec<_>>().join("\n"),
    ] {
        let read = read(&text).unwrap();
        assert_eq!((read.moves(), read.warnings), (MOVES.to_vec(), vec![]), "{text}");
    }
}

#[test]
fn an_endless_line_is_refused_without_being_read() {
    let source = "G0 X1\n".as_bytes().chain(io::repeat(b'('));
    let program = Interpreter::new("", source, &Machine::default(), Overrides::default()).unwrap();
    let error = program.last().unwrap().unwrap_err();
    assert_eq!(error.message, "the line is longer than the limit of 4096 characters");
    assert_eq!(error.line, Some(2));
}

#[test]
fn a_file_past_the_limit_is_refused_by_its_size() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((64 << 20) + 1).unwrap();
    let opened = Interpreter::open(file.path(), &Machine::default(), Overrides::default());
    assert_eq!(opened.err().unwrap().message, "the file is larger than the limit of 64 MiB");
}

#[test]
fn a_short_file_of_vast_arcs_is_refused_at_the_limit_on_moves() {
    let text = format!("F600\n{}", "G2 I400000\n".repeat(100));
    let program = Interpreter::new("", text.as_bytes(), &Machine::default(), Overrides::default());
    let error = program.unwrap().last().unwrap().unwrap_err();
    assert_eq!(error.message, "the program is past the limit of 1000000 moves");
}

#[test]
fn endless_empty_lines_are_refused() {
    let opened = Interpreter::new("", io::repeat(b'\n'), &Machine::default(), Overrides::default());
    assert_eq!(opened.err().unwrap().message, "the file has more than the limit of 2000000 lines");
}

#[test]
fn a_profile_reads_alike_however_it_was_saved() {
    let text = "# Maße in mm\nname = \"Säge\"\nkerf = 1.25\n[towers]\nspan = 600\ngap = 100\n";
    for bytes in saved_forms(text) {
        let machine = Machine::read("saw.toml", bytes.as_slice()).unwrap();
        assert_eq!((machine.name.as_str(), machine.kerf), ("Säge", 1.25));
        assert_eq!(machine.towers, "600,100".parse().ok());
    }
}

#[test]
fn utf16_without_its_mark_is_told_to_be_saved_again() {
    let error = read(utf16(FORMAT_1, u16::to_le_bytes)).unwrap_err();
    assert!(error.message.contains("zero byte") && error.remedy.ends_with("UTF-8"), "{error}");
}
