//! The words that set the heat, and what a profile is told about them.

#[allow(dead_code)]
mod common;

use gcode_spec::{Action, Interpreter, Machine, Overrides, Planes, Wire, Writer};

fn machine(text: &str) -> Machine {
    Machine::read("mine.toml", text.as_bytes()).unwrap()
}

/// Three moves, the last two at 60% of the heat.
fn written(machine: &Machine) -> String {
    let mut writer = Writer::new(machine, "", Planes { xy_z: 0.0, uv_z: 20.0 }, 20.0, 1.0);
    for (x, share) in [(1.0, 1.0), (2.0, 0.6), (3.0, 0.6)] {
        writer.set_heat(share);
        writer.cut(Wire { xy: [x, 0.0], uv: [x, 0.0] }, 1.0);
    }
    writer.finish()
}

#[test]
fn a_change_of_heat_is_written_once_and_read_back_without_a_warning() {
    let code = |text: &str| {
        String::from_iter(
            text.lines().filter(|line| !line.starts_with('(')).map(|line| line.to_owned() + "\n"),
        )
    };
    for (firmware, words) in [("linuxcnc", "\nM67 E0 Q30\nG1 X2"), ("grbl", "F60 S300\nG1 X3")] {
        let text = written(&machine(&format!("gcode.firmware = '{firmware}'\n[heat_by_speed]")));
        assert!(text.contains(words) && code(&text).matches("30").count() == 1, "{text}");
        let read = common::read(&text).unwrap();
        let moves = read.steps.iter().filter(|step| matches!(step.action, Action::Move { .. }));
        assert_eq!(moves.map(|step| step.heat).collect::<Vec<_>>(), [1.0, 0.6, 0.6]);
        assert_eq!(read.warnings, []);
    }
    assert!(!code(&written(&machine("gcode.firmware = 'grbl'"))).contains("30"));
}

#[test]
fn a_marlin_profile_of_the_first_release_is_read_in_percent_and_keeps_its_wire_hot() {
    let old = "[gcode]\nfeed_rule = 'faster-end'\ndwell_unit = 'milliseconds'\nheat_scale = 255";
    assert!(written(&machine(old)).contains(&"M3 S50\nG4 P750\n".repeat(4)));
    // A fan's S does count to 255.
    let on_fan = machine(&format!("{old}\nheat_on = 'M106'\nheat_off = 'M107'"));
    assert!(written(&on_fan).contains("M106 S128\n"));
}

#[test]
fn a_program_is_left_hot_by_any_output_that_only_its_end_would_switch_off() {
    let left_hot = |before: &str, after: &str| {
        let text = format!("{before}\nG1 X1 U1 F60\n{after}\nM2\n");
        let (machine, given) = (Machine::default(), Overrides::default());
        let mut program = Interpreter::new("", text.as_bytes(), &machine, given).unwrap();
        assert_eq!(program.find_map(Result::err), None);
        program.left_hot().map(|why| why.remedy.replace(" after the last move", ""))
    };
    for (before, after, remedy) in [
        ("M3 S5", "", Some("add M5")),
        ("M3 S5", "G4 S0", Some("add M5")),
        ("M3 S5", "M106 S0", Some("add M5")),
        ("M3 S5", "S0", None),
        ("M64 P3", "M5", Some("add M65 P3")),
        ("M62 P3", "M63 P3", Some("add M65 P3")),
        ("M62 P3", "M63 P3\nG1 X0 U0", None),
        ("M190 S50", "M140 S0", None),
        ("M7\nM3", "M5", None),
    ] {
        assert_eq!(left_hot(before, after).as_deref(), remedy, "{before} then {after}");
    }
}

#[test]
fn the_set_up_follows_the_profiles_own_scale() {
    let set_up =
        machine("name = 'grbl'\ngcode = { heat_scale = 255, heat_percent = 40 }").heat_set_up();
    assert_eq!(set_up.unwrap(), "Set $30=255, $31=0 and $32=0, so that S102 is 40% of full heat.");
    assert_eq!(machine("name = 'grbl'\ngcode.heat_scale = 0").heat_set_up(), None);
}

#[test]
fn a_note_stands_in_the_header_as_plain_text() {
    let machine = Machine::default();
    let mut writer = Writer::new(&machine, "a", Planes { xy_z: 0.0, uv_z: 20.0 }, 20.0, 1.0);
    writer.note("one)\nM3 (");
    writer.note("two");
    assert!(writer.finish().contains("(title: a)\n(set-up: one]_M3 [)\n(set-up: two)\nG21\n"));
}
