//! Machine profiles: what they mean, and what a user is told about a slip in one.

use gcode_spec::{Axes, Diagnostic, Machine, Planes, Towers};

/// Every key of the first version, but for `[ev3]`. Every later version must read it the same.
const FORMAT_1: &str = r#"
format = 1
name = "bench"
sheet = [800, 400.5]
thickness = 30
kerf = 1.2
kerf_by_speed = [[1, 2], [3, 1]]
speed = 2.5
max_tilt = 30
max_face_speed = 6
max_thickness = 300
max_moves_per_second = 10
axes = "xyza"
needs_towers = true
top_speed = [40, 20, 40, 20]
towers = { span = 500, gap = 100 }
travel = { min = [-inf, 0, -inf, 0], max = [900, 400, 900, 400] }

[gcode]
inverse_time = false
feed_rule = "all-axes"
heat_on = "M4"
heat_off = "M5 M9"
heat_percent = 40
heat_scale = 255
preheat = 1.5
dwell_unit = "milliseconds"
line_length = 70
comments = "semicolon"
preview_planes = false
start = ["M8"]
end = ["M18", "M30"]
"#;

fn read(text: &str) -> Result<Machine, Diagnostic> {
    Machine::read("my cutter.toml", text.as_bytes())
}

#[test]
fn a_profile_of_format_1_gives_these_values_and_this_program() {
    let machine = read(FORMAT_1).unwrap();
    assert_eq!((machine.sheet, machine.thickness), ([800.0, 400.5], Some(30.0)));
    assert_eq!((machine.kerf, machine.speed, machine.max_tilt), (1.2, 2.5, 30.0));
    assert_eq!(machine.kerf_by_speed, [[1.0, 2.0], [3.0, 1.0]]);
    assert_eq!(machine.travel.unwrap().min[0], f64::NEG_INFINITY);

    let mut writer =
        gcode_spec::Writer::new(&machine, "a", machine.planes(30.0).unwrap(), 30.0, 1.2);
    writer.cut(gcode_spec::Wire { xy: [3.0, 0.0], uv: [0.0, 4.0] }, 2.0);
    let expected = "\
; stl2gcode format=1 axes=XYZA feed=all-axes dwell=milliseconds
; stl2gcode xy_z=-100 uv_z=400
; stl2gcode thickness=30 kerf=1.2
; stl2gcode switch=4,5
; stl2gcode machine=bench
; stl2gcode tilt=30 growth=25 face_speed=6
; stl2gcode travel_min=-inf,0,-inf,0
; stl2gcode travel_max=900,400,900,400
; stl2gcode top_speed=40,20,40,20
; title: a
G21
M8
G90
G94
M4 S102
G4 P1500
G1 X3.000 Y0.000 Z0.000 A4.000 F150
M5 M9
M18
; stl2gcode moves=1
M30
";
    assert_eq!(writer.finish(), expected);
}

#[test]
fn every_machine_reads_back_from_its_own_toml() {
    let built_in = Machine::built_in().map(|(name, _)| Machine::load(name).unwrap());
    for machine in built_in.chain([read(FORMAT_1).unwrap()]) {
        assert_eq!(read(&machine.to_toml()), Ok(machine));
    }
}

#[test]
fn the_keys_that_a_built_in_profile_leaves_in_comments_work_when_uncommented() {
    for (name, text) in Machine::built_in() {
        let keys = [
            "thickness",
            "kerf_by_speed",
            "[towers]",
            "span",
            "gap",
            "max_wire",
            "keep_out",
            "off_on_alarm",
            "junction",
            "[heat_by",
            "cooling",
            "least",
        ];
        let uncomment =
            |text: String, key: &&str| text.replace(&format!("\n# {key}"), &format!("\n{key}"));
        let machine = read(&keys.iter().fold(text.to_owned(), uncomment)).unwrap();
        assert_eq!((machine.name.as_str(), machine.kerf_by_speed.len()), (name, 3));
        assert!(machine.planes(machine.thickness.unwrap()).is_ok());
    }
}

#[test]
fn keys_left_out_have_defaults_and_the_name_is_the_files() {
    let machine = read("kerf = 1").unwrap();
    assert_eq!((machine.name.as_str(), machine.speed, machine.max_tilt), ("my cutter", 1.7, 40.0));
    assert_eq!(machine.planes(20.0), Ok(Planes { xy_z: 0.0, uv_z: 20.0 }));
}

#[test]
fn a_sheet_stands_between_towers_and_lies_elsewhere_unless_gravity_says_otherwise() {
    let towers = "towers = { span = 500, gap = 100 }";
    assert!(read(towers).unwrap().stands() && Machine::load("grbl").unwrap().stands());
    assert!(!Machine::load("ev3").unwrap().stands() && !Machine::load("generic").unwrap().stands());
    assert!(read("gravity = 'y'").unwrap().stands());
    assert!(!read(&format!("gravity = 'z'\n{towers}")).unwrap().stands());
    assert_eq!(read("gravity = 'x'").unwrap_err().remedy, "the values are y, z");
}

#[test]
fn a_slip_of_the_finger_gets_a_suggestion() {
    for (text, line, meant) in [
        ("speed = 2\nkref = 1", 2, "kerf"),
        ("Kerf = 1", 1, "kerf"),
        ("max-tilt = 30", 1, "max_tilt"),
        ("tilt = 30", 1, "max_tilt"),
        ("[tower]\nspan = 1", 1, "towers"),
        ("[gcode]\n\npre_heat = 1", 3, "preheat"),
        ("[gcode]\nfeed_rule = 'faster_end'", 2, "faster-end"),
        ("[ev3.tilt]\ngearng = 1", 2, "gearing"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.remedy.starts_with(&format!("did you mean `{meant}`?")), "{error}");
        assert_eq!(error.line, Some(line), "{error}");
    }
    assert!(read("colour = 1").unwrap_err().remedy.starts_with("the keys here are"));
    for (typed, meant) in
        [("grlb", "grbl"), ("linux-cnc", "linuxcnc"), ("mach4", "mach3"), ("ev3.toml", "ev3")]
    {
        let error = Machine::load(typed).unwrap_err();
        assert!(error.remedy.starts_with(&format!("did you mean `{meant}`?")), "{error}");
    }
    assert_eq!(Machine::load("LinuxCNC").unwrap().name, "linuxcnc");
}

#[test]
fn a_key_below_the_wrong_table_is_told_where_it_belongs() {
    let error = read("[gcode]\npreheat = 1\nkerf_by_speed = []").unwrap_err();
    assert_eq!(error.remedy, "it belongs at the top of the file, above the first [table]");
    assert_eq!(read("preheat = 1").unwrap_err().remedy, "it belongs below the line [gcode]");
}

#[test]
fn a_character_that_only_looks_right_is_named() {
    for (text, code) in [("kerf\u{a0}= 1", "U+00A0"), ("axes = \u{201c}XYUZ\u{201d}", "U+201C")] {
        assert!(read(text).unwrap_err().remedy.contains(code), "{text}");
    }
}

#[test]
fn an_impossible_value_is_refused_on_its_line() {
    for (text, saying) in [
        ("format = 2\nfuture_key = 1", "format must be 1"),
        ("kerf = -1", "kerf must be from 0 to 20 mm, not -1"),
        ("kerf = nan", "not NaN"),
        ("kerf = 1,5", "`1,5` has a decimal comma"),
        ("gcode.line_length = 80.0", "expected a whole number"),
        ("kerf = '1.5'", "expected a number"),
        ("speed = 0", "speed must be from 0.01 to 1000 mm/s, not 0"),
        ("sheet = [600, inf]", "sheet must be from 0.1 to 20000 mm, not inf"),
        ("sheet = [600, 200, 20]", "sheet has 3 numbers, and must have 2"),
        ("kerf_by_speed = [[1, 2, 3]]", "kerf_by_speed has 3 numbers, and must have 2"),
        ("top_speed = [1, 1, 1, 1, 1]", "top_speed has 5 numbers, and must have 4"),
        ("max_tilt = 90", "max_tilt must be from 0 to 85 degrees"),
        ("axes = 'XYXY'", "four different letters"),
        ("kerf_by_speed = [[2, 1], [1, 2]]", "by rising speed"),
        ("kerf_by_speed = [[1, 2], [1, 1]]", "each speed once"),
        ("kerf_by_speed = [[1, -2]]", "mm in its kerfs, not -2"),
        ("towers = { span = 100, gap = 100 }", "less than the span"),
        ("travel = { min = [0, 5, 0, 5], max = [9, 9, 9, 9] }", "travel.min must be 0 or less"),
        ("top_speed = [1, 1, 0, 1]", "top_speed must be from"),
        ("acceleration = 0", "acceleration must be from 0.1"),
        ("acceleration = [1, 2, 3]", "acceleration has 3 numbers, and must have 4"),
        ("acceleration = 'fast'", "a number, or a list of four"),
        ("max_wire_growth = -1", "max_wire_growth must be from 0"),
        (
            "cords = { xy = [[10, 900], [900, 900]], uv = [[-99, 900], [900, 900]] }",
            "cords.xy must have an anchor well to each side",
        ),
        (
            "cords = { xy = [[-99, 900], [900, 900]], uv = [[-99, 900], [900, 90]] }",
            "cords.uv must have an anchor",
        ),
        (
            "cords = { xy = [[-99, 900, 1], [900, 900]], uv = [[-99, 900], [900, 900]] }",
            "a row of cords.xy has 3",
        ),
        ("heat_by_speed = {}", "changes the heat without stopping"),
        ("heat_by_speed = {}\ngcode.firmware = 'marlin'", "changes the heat without stopping"),
        ("heat_by_speed = {}\ngcode = { firmware = 'grbl', heat_on = 'M4' }", "heat_on must be M3"),
        ("heat_by_speed.cooling = 0", "cooling must be from 0.1"),
        ("keep_out = [[200, 180]]", "with the lower y first"),
        ("keep_out = [[180, 190, 200]]", "keep_out has 3 numbers"),
        ("gcode.line_length = 20", "at least 70"),
        ("gcode.heat_percent = 500", "from 1 to 100 percent"),
        ("gcode.heat_on = 'M3 S500'", "cannot take an S"),
        ("gcode.heat_off = ''", "must switch off heat_on's M3"),
        ("gcode.heat_on = 'M8'", "M8, which needs M9 in heat_off"),
        ("gcode.start = ['(Go!)']", "without ! ? ~ or %"),
        ("gcode.start = [\"G17\\nG54\"]", "lines of ASCII"),
        ("gcode.start = ['G17 G20']", "must not have G20"),
        ("gcode.end = ['M30', 'M9']", "only as the last line"),
        ("ev3.shift.lag = 105", "ev3.shift.lag is 105"),
    ] {
        let error = read(&format!("name = 'x'\n{text}")).unwrap_err();
        assert!(error.message.contains(saying) && error.line == Some(2), "{text}: {error}");
    }
    assert_eq!(read("\n# nothing\n").unwrap_err().message, "the profile is empty");
}

#[test]
fn a_tower_machine_is_refused_without_its_towers_or_with_foam_that_does_not_fit() {
    for name in ["linuxcnc", "grbl", "grblhal", "fluidnc", "mach3", "marlin"] {
        let mut machine = Machine::load(name).unwrap();
        assert!(machine.planes(20.0).unwrap_err().remedy.contains("--towers SPAN,GAP"));
        machine.towers = "600,100".parse().ok();
        assert_eq!(machine.planes(500.0), Ok(Planes { xy_z: -100.0, uv_z: 500.0 }));
        assert!(machine.planes(501.0).unwrap_err().message.contains("does not fit between towers"));
    }
    let error = Machine::load("ev3").unwrap().planes(101.0).unwrap_err();
    assert_eq!(error.message, "it cuts foam up to 100 mm thick, not 101.0 mm");
}

#[test]
fn the_values_of_flags_are_checked() {
    for text in ["", "XYU", "XYUVW", "XYUU", "XYUF", "XYÜ"] {
        assert!(text.parse::<Axes>().is_err(), "{text}");
    }
    for text in ["600", "600,-1", "100,600", "nan,0", "inf,0", "600,1,2"] {
        assert!(text.parse::<Towers>().is_err(), "{text}");
    }
    for text in ["20", "5,5", "0,nan", "0,inf"] {
        assert!(text.parse::<Planes>().is_err(), "{text}");
    }
}
