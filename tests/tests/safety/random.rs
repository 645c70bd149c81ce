//! Profiles and jobs drawn at random end cold and stay within their travel, or are refused.

use std::collections::BTreeSet;

use fastrand::Rng;
use samples::{Shape, at_height, rectangle};

use crate::{Bench, places};

/// Each way of heating, with its way off.
const SWITCHES: [[&str; 2]; 7] = [
    ["M3", "M5"],
    ["M8", "M9"],
    ["M64 P0", "M65 P0"],
    ["M64 P1", "M65 P1"],
    ["M42 P4 S255", "M42 P4 S0"],
    ["M140 S60", "M140 S0"],
    ["M106", "M107"],
];

const FIRMWARES: [&str; 6] = ["linuxcnc", "grbl", "grblhal", "fluidnc", "mach3", "marlin"];

fn switching(rng: &mut Rng) -> String {
    let [wire, stray, extra] = [(); 3].map(|()| SWITCHES[rng.usize(..SWITCHES.len())]);
    let off = if rng.u8(..4) == 0 { stray[1] } else { wire[1] };
    let lines = match rng.u8(..6) {
        0 => format!("start = ['{}']", extra[0]),
        1 => format!("start = ['{}']\nend = ['{}']", extra[0], extra[1]),
        2 => format!("end = ['{}']", extra[0]),
        _ => String::new(),
    };
    format!("heat_on = '{}'\nheat_off = '{off}'\nheat_scale = 0\n{lines}", wire[0])
}

/// The ways of heating that are still on after the last line, read without `gcode-spec`.
fn left_on(program: &str) -> BTreeSet<&'static str> {
    let mut on = BTreeSet::new();
    for (line, [heats, cools]) in program.lines().flat_map(|line| SWITCHES.map(|own| (line, own))) {
        if line == heats {
            on.insert(heats);
        } else if line == cools {
            on.remove(heats);
        }
    }
    on
}

#[test]
fn a_random_job_ends_cold_and_within_its_travel_or_is_refused() {
    let cases = std::env::var("CASES").map_or(40, |cases| cases.parse().unwrap());
    let mut written = 0;
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let mut ring = |z| at_height(&rectangle(rng.u8(50..110).into(), rng.u8(40..90).into()), z);
        let bench = Bench::new(&Shape::loft(&[ring(0.0), ring(40.0)]));
        let span = rng.u32(100..1200);
        let (low, high) = (-f64::from(rng.u8(..3)) * 20.0, f64::from(rng.u32(110..600)));
        let profile = format!(
            "towers = {{ span = {span}, gap = {} }}\n\
             travel = {{ min = {:?}, max = {:?} }}\n\
             [gcode]\nfirmware = '{}'\noff_on_alarm = true\n{}",
            rng.u32(10..span - 30),
            [low; 4],
            [high; 4],
            FIRMWARES[rng.usize(..FIRMWARES.len())],
            switching(rng),
        );
        bench.put("mine.toml", &profile);
        let outcome = bench.compiler("model.stl --axis z --machine mine.toml -o job");
        if outcome.status == Some(1) && !bench.has("job") {
            continue;
        }
        outcome.done();
        written += 1;
        for program in bench.sheets("job") {
            assert_eq!(left_on(&program), BTreeSet::new(), "{profile}");
            let places = places(&program);
            assert!(places.len() > 4, "{program}");
            assert!(places.as_flattened().iter().all(|mm| (low..=high).contains(mm)), "{profile}");
        }
    }
    println!("{written} of {cases} were written");
    assert!((cases / 3..cases).contains(&written), "{written} of {cases} were written");
}
