//! `import`: a profile from a controller's own settings.

use end_to_end::{Bench, Outcome};
use gcode_spec::Machine;

/// The settings are in the order X, Y, Z, U, and Z is the second tower's vertical.
const GRBL: &str = "[VER:1.1q.20190403:]\n[AXS:4:XYZU]\nok\n$0=10\n$11=0.020\n$20=0\n$30=255\n$31=0\n\
    $32=0\n$110=600.000\n$111=300.000\n$112=240.000\n$113=540.000\n$120=20.000\n$121=10.000\n\
    $122=8.000\n$123=18.000\n$130=900.000\n$131=400.000\n$132=390.000\n$133=890.000\nok\n";

const FLUIDNC: &str =
    "name: Foam: the big one\nboard: \"6 Pack\" v2\njunction_deviation_mm: 0.02\n\
axes:
  x:
    max_rate_mm_per_min: 600
    acceleration_mm_per_sec2: 20
    max_travel_mm: 900
  y:
    max_rate_mm_per_min: 300.000 # slow
    acceleration_mm_per_sec2: 10
    max_travel_mm: 400
  z:
    max_rate_mm_per_min: 540
    acceleration_mm_per_sec2: 18
    max_travel_mm: 890
  A:
    max_rate_mm_per_min: 240
    acceleration_mm_per_sec2: 8
    max_travel_mm: 390
PWM:
  output_pin: gpio.2:low
  speed_map: 0=0.000% 255=100.000%
  off_on_alarm: true
";

const CUT: &str = "model.stl --axis z --machine mine.toml --towers 600,centre -o job";

fn imported(settings: impl AsRef<[u8]>, flags: &str) -> (Bench, Outcome) {
    let bench = Bench::new(&samples::cuboid([60.0, 40.0, 20.0]));
    bench.put("settings.txt", settings);
    let outcome = bench.compiler(&format!("import settings.txt {flags} -o mine.toml"));
    (bench, outcome)
}

fn profile(settings: impl AsRef<[u8]>) -> String {
    let (bench, outcome) = imported(settings, "");
    outcome.done();
    bench.text("mine.toml")
}

fn machine(settings: &str) -> Machine {
    Machine::read("mine.toml", profile(settings).as_bytes()).unwrap()
}

#[test]
fn a_profile_has_the_controller_s_figures_and_cuts_once_it_is_given_its_towers() {
    for (settings, letters) in [(GRBL, "XYUZ"), (FLUIDNC, "XYZA")] {
        let machine = machine(settings);
        assert_eq!(machine.axes.to_string(), letters);
        assert_eq!(machine.top_speed, Some([10.0, 5.0, 9.0, 4.0]));
        assert_eq!(machine.acceleration(), Some([20.0, 10.0, 18.0, 8.0]));
        assert_eq!(machine.travel.unwrap().max, [900.0, 400.0, 890.0, 390.0]);
        assert!(machine.to_toml().contains("junction_deviation = 0.02\n"));

        let (bench, outcome) = imported(settings, "");
        assert!(outcome.done().stderr.contains("unknown  the places of the towers"));
        bench.compiler("model.stl --machine mine.toml").refused("its towers are not known");
        bench.compiler(CUT).done();
        assert!(bench.text("job/sheet-01.ngc").contains("\nM3 S128\n"));
    }
}

#[test]
fn every_console_s_way_of_showing_the_settings_gives_the_same_profile() {
    let each = |change: &dyn Fn(&str) -> String| String::from_iter(GRBL.lines().map(change));
    let wide = format!("\u{feff}{}", GRBL.replace('\n', "\r\n"));
    let forms = [
        each(&|line| format!("{}    (as $22=1 allows, mm/min)\n", line.replace('=', " = "))),
        each(&|line| format!("12:01:59.250 -> {line} ; a remark\r\n")),
        each(&|line| format!("<<< {}\n\n", line.replace('.', ","))),
        each(&|line| format!("{}\n", line.replace('=', "\t"))),
        each(&|line| format!("\"{}\",", line.replace('=', "\":\""))),
        GRBL.replace('\n', " "),
        format!("{}>>> $30=255\nok\n>>> $130=-4\nerror:4\n", GRBL.replace("$30=255", "$30=9")),
    ];
    let clean = profile(GRBL);
    for form in forms {
        assert_eq!(profile(&form), clean, "{form}");
    }
    assert_eq!(profile(Vec::from_iter(wide.encode_utf16().flat_map(u16::to_le_bytes))), clean);
    let dumped = format!("$CD\n[MSG:INFO: x]\n{}ok\n", FLUIDNC.replace('\n', " \r\n"));
    assert_eq!(profile(dumped), profile(FLUIDNC));
}

#[test]
fn the_order_of_the_axes_is_that_of_the_controller_or_else_of_its_firmware() {
    let figures = |settings: &str| {
        let machine = machine(settings);
        (machine.axes.to_string(), machine.travel.unwrap().max[2])
    };
    let without = GRBL.replace("[AXS:4:XYZU]", "");
    assert_eq!(figures(&GRBL.replace("XYZU", "XYUV")), ("XYUV".into(), 390.0));
    assert_eq!(figures(&without), ("XYUZ".into(), 890.0));
    assert!(profile(&without).contains("no answer to $I names the axes"));
    assert_eq!(figures(&format!("{without}$376=0\n")), ("XYZA".into(), 390.0));
    let alike = GRBL.replace("XYZU", "XYZA").replace("=390", "=400").replace("=890", "=900");
    assert_eq!(figures(&alike), ("XYAZ".into(), 900.0));

    let (bench, outcome) = imported(GRBL, "--axes UZXY");
    outcome.done();
    assert!(bench.text("mine.toml").contains("max = [890.0, 390.0, 900.0, 400.0]"));
}

#[test]
fn an_axis_of_fluidnc_that_has_no_motor_is_passed_over() {
    let axis = |letter: char| {
        let driver =
            if letter == 'z' { "null_motor:" } else { "stepstick:\n        step_pin: I2SO.2" };
        format!("  {letter}:\n    max_travel_mm: 500\n    motor0:\n      {driver}\n")
    };
    let machine = machine(&format!("axes:\n{}", String::from_iter("xyzab".chars().map(axis))));
    assert_eq!(machine.axes.to_string(), "XYAB");
    assert_eq!(machine.top_speed, Some([16.6666; 4]));
}

#[test]
fn the_heat_is_scaled_as_fluidnc_scales_it() {
    let unmapped = FLUIDNC.replace("speed_map", "# speed_map");
    for (settings, line) in
        [(unmapped.clone(), "M3 S5000"), (unmapped.replace("PWM", "Relay"), "M3 S1")]
    {
        let (bench, _) = imported(settings, "");
        bench.compiler(CUT).done();
        assert!(bench.text("job/sheet-01.ngc").contains(&format!("\n{line}\n")), "{line}");
    }
}

#[test]
fn a_setting_that_is_unsafe_or_defeats_the_heat_is_named_and_nothing_is_cut() {
    let grbl = |from, to| GRBL.replace(from, to);
    let fluidnc = |from, to| FLUIDNC.replace(from, to);
    for (settings, named) in [
        (grbl("$32=0", "$32=1"), "set $32=0"),
        (grbl("$31=0", "$31=550"), "set $31=0"),
        (grbl("$30=255", "$30=0"), "set $30=1000"),
        (grbl("$30=255", ""), "$30 is missing"),
        (grbl("$20=0", "$34=5.0"), "$34=5 keeps the wire heated"),
        (grbl("$20=0", "$376=1"), "makes an axis rotary"),
        (fluidnc("alarm: true", "alarm: false"), "off_on_alarm: true"),
        (
            fluidnc("off_on_alarm", "s0_with_disable: false\n  off_on_alarm"),
            "M5 leaves the wire hot",
        ),
        (fluidnc("0=0.000%", "0=20%"), "keeps the wire heated"),
        (fluidnc("0=0.000%", "0=0% 0=30%"), "the heat that S asks for"),
        (fluidnc("PWM", "Laser"), "make it a PWM section"),
        (fluidnc("PWM", "NoSpindle"), "M3 does not heat the wire"),
        (fluidnc("gpio.2:low", "NO_PIN"), "no output_pin"),
    ] {
        let (bench, outcome) = imported(settings, "");
        assert!(outcome.done().stderr.contains(named), "{named}");
        bench.compiler(CUT).refused(named);
        bench.compiler("coupon --machine mine.toml --towers 600,290").refused(named);
        if named != "off_on_alarm: true" {
            bench.compiler(&format!("{CUT} --accept all")).refused(named);
        }
        assert!(!bench.has("job") && !bench.has("coupon.ngc"));
    }
}

#[test]
fn settings_that_are_incomplete_or_impossible_are_refused_with_their_place() {
    for (settings, cause) in [
        (GRBL[..GRBL.find("$133").unwrap()].into(), "settings.txt: it lacks $133"),
        (GRBL.replace("=300.000", "=3OO"), "line 11: $111 is `3OO`, and must be a number"),
        (GRBL.replace("XYZU", "XYZY"), "the controller has the axes XYZY"),
        (format!("[VER:3.7 FluidNC v3.7.8:]\n{GRBL}"), "give its config.yaml"),
        (FLUIDNC.replace("max_travel_mm: 400", ""), "it lacks axes/y/max_travel_mm"),
        (FLUIDNC.replace("100.000%", "10"), "line 23: speed_map is `0=0.000% 255=10`"),
        (FLUIDNC.replace("  y:", "\ty:"), "line 9 is indented with a tab"),
        ("ok\n".into(), "it holds no settings of a controller"),
    ] {
        let (bench, outcome) = imported(&settings, "");
        outcome.refused(cause);
        assert!(!bench.has("mine.toml"));
    }
}

#[test]
fn a_profile_that_is_in_the_way_is_kept() {
    let bench = Bench::with_profile("kerf = 1.2");
    bench.put("config.yaml", FLUIDNC);
    bench.compiler("import config.yaml -o mine.toml").done();
    assert_eq!(bench.text("mine.toml.kept"), "kerf = 1.2");
}
