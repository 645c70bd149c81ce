//! No file leaves the wire hot, and each says how its controller must be set up.

use crate::Bench;

const CUT: &str = "model.stl --machine mine.toml -o job";
const TOWERS: &str = "towers = { span = 600, gap = 290 }";

#[test]
fn a_way_of_heating_is_refused_until_it_has_its_way_off() {
    for (on, wrong, right) in [
        ("M64 P0", "M5", "M65 P0"),
        ("M64 P2", "M65 P0", "M65 P2"),
        ("M62 P1", "M63 P1", "M65 P1"),
        ("M68 E1 Q40", "M67 E1 Q0", "M68 E1 Q0"),
        ("M42 P4 S200", "M42 P5 S0", "M42 P4 S0"),
        ("M140 S60", "M5", "M140 S0"),
        ("M104 S200", "M104 S20", "M104 S0"),
        ("M106", "M106", "M107"),
        ("M106 P1", "M107", "M107 P1"),
        ("M3 M8", "M5", "M9"),
    ] {
        let profile =
            |off| format!("[gcode]\nheat_on = '{on}'\nheat_off = '{off}'\nheat_scale = 0");
        let bench = Bench::with_profile(&profile(wrong.to_owned()));
        bench.compiler(CUT).refused(&format!("needs {right} in heat_off"));
        assert!(!bench.has("job"), "{on}");

        bench.put("mine.toml", profile(format!("M5 {right}")));
        bench.compiler(CUT).done();
        bench.compiler("check job model.stl").done();
        bench.runner("job/sheet-01.ngc --check").done();
    }
}

#[test]
fn a_profile_that_heats_from_its_other_lines_or_by_a_macro_alone_is_refused() {
    for (lines, why) in [
        ("start = ['M64 P1']", "add M65 P1 to heat_off or end"),
        ("start = ['M140 S90 (bed)']", "add M140 S0 to heat_off or end"),
        ("end = ['M3 S10']", "add M5 to end"),
        ("heat_on = 'M65 P0'\nheat_off = 'M64 P0'", "has M64, which nothing switches off"),
        ("heat_on = 'M101'", "heat_off does not undo it"),
        ("heat_on = 'M101'\nheat_off = 'M101'", "heat_off does not undo it"),
        ("heat_on = 'M5'", "switches nothing on"),
    ] {
        Bench::with_profile(&format!("[gcode]\n{lines}")).compiler(CUT).refused(why);
    }
}

#[test]
fn a_file_that_has_lost_its_way_off_fails_both_checks() {
    for (on, off) in [("M3", "M5"), ("M8", "M9"), ("M64 P0", "M65 P0"), ("M101", "M102")] {
        let bench = Bench::with_profile(&format!("[gcode]\nheat_on = '{on}'\nheat_off = '{off}'"));
        bench.compiler(CUT).done();
        let sheet = bench.text("job/sheet-01.ngc");
        bench.put("job/sheet-01.ngc", sheet.replace(&format!("\n{off}\n"), "\n"));
        for outcome in [
            bench.compiler("check job model.stl --accept all"),
            bench.runner("job/sheet-01.ngc --check"),
        ] {
            let said = outcome.refused("ends with the wire hot").stderr;
            assert!(said.contains(&format!("add {off} after the last move")), "{said}");
        }
    }
}

#[test]
fn fluidnc_is_refused_until_its_alarm_is_known_to_switch_the_wire_off() {
    let profile = format!("{TOWERS}\n[gcode]\nfirmware = 'fluidnc'\n");
    let bench = Bench::with_profile(&profile);
    bench.compiler(&format!("{CUT} -q")).refused("--accept hot-on-alarm");
    bench.compiler("coupon --machine mine.toml").refused("--accept hot-on-alarm");
    assert!(!bench.has("job") && !bench.has("coupon.ngc"));
    bench.compiler(&format!("{CUT} --accept size,hot-on-alarm")).done();
    assert_eq!(bench.json()["accepted"], serde_json::json!(["hot-on-alarm"]));
    assert!(bench.text("job/report.html").contains("Accepted"));

    for confirmed in ["off_on_alarm = true", "heat_on = ''\nheat_off = ''"] {
        bench.put("mine.toml", format!("{profile}{confirmed}"));
        bench.compiler(CUT).done();
        assert_eq!(bench.json()["accepted"], serde_json::json!([]));
    }
}

#[test]
fn marlin_errs_cold_unless_it_is_said_to_count_to_255() {
    let first = "feed_rule = 'faster-end'\ndwell_unit = 'milliseconds'\nheat_scale = 255";
    for (keys, heating) in [
        (format!("name = 'marlin'\n[gcode]\n{first}"), "M3 S50\nG4 P750\n"),
        (format!("name = 'shed'\n[gcode]\n{first}"), "M3 S50\nG4 P750\n"),
        (format!("[gcode]\n{first}\nfirmware = 'marlin-pwm255'"), "M3 S128\nG4 P750\n"),
        ("gcode.firmware = 'marlin-pwm255'".into(), "M3 S128\nG4 P750\n"),
    ] {
        let bench = Bench::with_profile(&format!("{TOWERS}\n{keys}"));
        bench.compiler(CUT).done();
        assert!(bench.text("job/sheet-01.ngc").contains(&heating.repeat(4)), "{keys}");
    }
}

#[test]
fn a_firmware_alone_writes_what_its_built_in_machine_does() {
    for name in ["linuxcnc", "grbl", "grblhal", "fluidnc", "mach3", "marlin"] {
        let bench = Bench::with_profile(&format!("[gcode]\nfirmware = '{name}'"));
        bench.compiler(CUT).refused("--towers SPAN,GAP");
        let sheet = |machine: &str| {
            let line =
                format!("model.stl --machine {machine} --towers 600,290 --accept all -o job");
            bench.compiler(&line).done();
            bench.text("job/sheet-01.ngc").replace(&format!("machine={name}"), "machine=mine")
        };
        assert_eq!(sheet("mine.toml"), sheet(name));
    }
}

#[test]
fn the_controllers_settings_stand_in_the_summary_and_at_the_top_of_each_file() {
    let bench = Bench::with_profile(&format!("{TOWERS}\ngcode.firmware = 'grbl'"));
    let settings = "Set $30=1000, $31=0 and $32=0";
    for (line, file) in [(CUT, "job/sheet-01.ngc"), ("coupon --machine mine.toml", "coupon.ngc")] {
        assert!(bench.compiler(line).done().stderr.contains(settings));
        assert!(bench.text(file).split("G21").next().unwrap().contains(settings), "{file}");
    }
}

#[test]
fn a_file_that_opens_with_a_percent_sign_and_stops_short_is_refused() {
    let bench = Bench::with_profile("");
    bench.put("cut.ngc", "%\nG21\nG1 X10 Y12 U10 V12 F150\nG1 X24 Y12 U24 V1");
    bench.runner("cut.ngc --check --planes 0,20").refused("line 4: the file was cut off");
}
