//! The runner on what the compiler makes of the samples. `make figures-runner` shows the tables.

use std::f64::consts::PI;
use std::sync::LazyLock;

use end_to_end::{Job, gcode_runner, run, sample};
use serde_json::Value;

const SAMPLES: [(&str, &str, &str); 7] = [
    ("Layers 1-7", "yak130/fuselage.stl", "--layers 1-7"),
    ("Layers 8-14", "yak130/fuselage.stl", "--layers 8-14"),
    ("Layers 15-21", "yak130/fuselage.stl", "--layers 15-21"),
    ("Layers 22-28", "yak130/fuselage.stl", "--layers 22-28"),
    ("Fin", "yak130/fin.stl", "--axis z --thickness 100"),
    ("Frustum 70", "frustum-70.stl", "--in-place"),
    ("Frustum 80", "frustum-80.stl", "--in-place"),
];

/// A sheet of a sample: its name, its G-code and its entry in `job.json`.
struct Sheet(&'static str, String, Value);

static SHEETS: LazyLock<Vec<Sheet>> = LazyLock::new(|| {
    let sheets = SAMPLES.iter().flat_map(|(name, model, flags)| {
        let job = Job::of_file(sample(model), &flags.split(' ').collect::<Vec<_>>());
        let entries = job.sheets().to_vec();
        job.gcode().into_iter().zip(entries).map(|(text, entry)| Sheet(name, text, entry))
    });
    sheets.collect()
});

impl Sheet {
    fn run(&self, flags: &str) -> end_to_end::Outcome {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("sheet.ngc");
        std::fs::write(&path, &self.1).unwrap();
        run(gcode_runner().arg(path).args(flags.split_whitespace())).done()
    }

    /// The most and the rms by which the wire strays, each in the worst of `conditions`.
    fn strays(&self, conditions: impl IntoIterator<Item = String>) -> [f64; 2] {
        conditions.into_iter().fold([0.0; 2], |[most, rms], flags| {
            let figures = self.run(&format!("--simulate --json {flags}")).json();
            assert_eq!(figures["warnings"], serde_json::json!([]), "{}: {flags}", self.0);
            [most.max(number(&figures["max_error_mm"])), rms.max(number(&figures["rms_error_mm"]))]
        })
    }

    /// The origin and the end of each move, read without the project's parser.
    fn path(&self) -> Vec<[f64; 4]> {
        let moves = self.1.lines().filter_map(|line| line.strip_prefix("G1 ")).map(|words| {
            let numbers: Vec<f64> =
                words.split(' ').map(|word| word[1..].parse().unwrap()).collect();
            [numbers[0], numbers[1], numbers[2], numbers[3]]
        });
        std::iter::once([0.0; 4]).chain(moves).collect()
    }
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// Both ends of the battery's range, with friction and lag each half as much again or half.
fn extremes(flags: &str) -> Vec<String> {
    let motors = [(0.5, 0.5), (0.5, 1.5), (1.5, 0.5), (1.5, 1.5)];
    let each =
        |volts| motors.map(|(f, l)| format!("{flags} --volts {volts} --friction {f} --lag {l}"));
    [each(6.5), each(9.0)].concat()
}

/// The machine as it was measured, written out apart from the project's kinematics.
fn wire(counts: [f64; 4], thickness: f64) -> [f64; 4] {
    let (px, py) = (counts[0] * PI * 43.2 / (24.0 * 360.0), counts[1] / 75.0);
    let (tilt, steer) = ((-counts[2] / 9000.0).asin(), (-counts[3] / 9000.0).asin());
    let (sx, sy) = (tilt.tan(), steer.tan() / tilt.cos());
    [px - 6.0 * sx, py - 6.0 * sy, px + (thickness - 6.0) * sx, py + (thickness - 6.0) * sy]
}

/// From `at` to the move from `a` to `b`, on the face where that is further.
fn distance(at: [f64; 4], a: [f64; 4], b: [f64; 4]) -> f64 {
    let along: f64 = (0..4).map(|i| (at[i] - a[i]) * (b[i] - a[i])).sum();
    let share = (along / (0..4).map(|i| (b[i] - a[i]).powi(2)).sum::<f64>()).clamp(0.0, 1.0);
    let [x, y, u, v] = std::array::from_fn(|i| at[i] - a[i] - (b[i] - a[i]) * share);
    x.hypot(y).max(u.hypot(v))
}

#[test]
fn the_planned_time_is_within_five_percent_of_the_compilers() {
    println!("\n| Sheet | Moves | Compiler, s | Planned, s | More by |\n|---|---|---|---|---|");
    for sheet @ Sheet(name, _, entry) in SHEETS.iter() {
        let figures = sheet.run("--check --json").json();
        let (compiled, planned) = (number(&entry["seconds"]), number(&figures["seconds"]));
        let more = 100.0 * (planned / compiled - 1.0);
        println!("| {name} | {} | {compiled:.0} | {planned:.0} | {more:.1}% |", figures["moves"]);
        assert!((0.0..5.0).contains(&more), "{name}");
        assert_eq!(figures["warnings"], serde_json::json!([]), "{name}");
    }
}

#[test]
fn straight_lines_between_checkpoints_keep_to_the_path_and_within_the_motors() {
    for sheet @ Sheet(name, _, entry) in SHEETS.iter() {
        let (path, thickness) = (sheet.path(), number(&entry["thickness"]));
        let csv = sheet.run("--checkpoints").stdout;
        let parse = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
        let rows: Vec<Vec<f64>> = csv.lines().skip(1).map(parse).collect();
        let (mut reached, mut before) = (0, ([0.0; 4], 0.0));
        for (from, to) in rows.iter().zip(&rows[1..]) {
            let counts = |share: f64| {
                std::array::from_fn(|i| from[5 + i] + (to[5 + i] - from[5 + i]) * share)
            };
            assert!(
                wire(counts(1.0), thickness)
                    .iter()
                    .zip(&to[1..])
                    .all(|(a, b)| (a - b).abs() < 2e-4)
            );
            for at in [0.25, 0.5, 0.75, 1.0].map(|share| wire(counts(share), thickness)) {
                // Moves are met in order, and the tiniest may pass between two samples.
                let mut near = reached..(reached + 4).min(path.len() - 1);
                let on = near.find(|&i| distance(at, path[i], path[i + 1]) <= 0.02);
                reached = on.unwrap_or_else(|| panic!("{name}: off the path at {} s", to[0]));
            }
            let seconds = to[0] - from[0];
            let speeds: [f64; 4] = std::array::from_fn(|i| (to[5 + i] - from[5 + i]) / seconds);
            let limits = [(630.0, 900.0), (630.0, 900.0), (840.0, 2700.0), (840.0, 2700.0)];
            for (axis, (speed, acceleration)) in limits.into_iter().enumerate() {
                let change = (speeds[axis] - before.0[axis]) / ((seconds + before.1) / 2.0);
                assert!(speeds[axis].abs() <= speed * 1.001, "{name} at {} s", to[0]);
                assert!(change.abs() <= acceleration * 1.02, "{name} at {} s: {change}", to[0]);
            }
            before = (speeds, seconds);
        }
        assert_eq!(
            (reached, &rows[rows.len() - 1][1..]),
            (path.len() - 2, &[0.0; 8][..]),
            "{name}"
        );
    }
}

#[test]
fn the_wire_stays_within_about_a_tenth_of_a_millimetre_at_any_rate_voltage_friction_and_lag() {
    println!("\n| Sheet | 100 Hz | 250 Hz | 1,000 Hz |\n|---|---|---|---|");
    for sheet in SHEETS.iter() {
        let worst = [100, 250, 1000].map(|rate| sheet.strays(extremes(&format!("--rate {rate}"))));
        println!("| {} | {} |", sheet.0, worst.map(cell).join(" | "));
        // In foam as tall as the fin, a leaning motor that sticks for ten counts is a tenth by itself.
        let limit = if sheet.0 == "Fin" { 0.12 } else { 0.1 };
        assert!(worst.iter().all(|[most, _]| *most <= limit), "{}: {worst:?}", sheet.0);
    }
}

#[test]
fn the_default_profile_holds_a_springy_bow_or_a_loop_that_is_held_up_to_0_15_mm() {
    println!(
        "\n| Sheet | Rigid | Held up 100 ms | 4 Hz | 8 Hz | 15 Hz |\n|---|---|---|---|---|---|"
    );
    for sheet in SHEETS.iter() {
        // On the tall fin a sticking worm shows seven times as much.
        let springy = if sheet.0 == "Fin" { 0.2 } else { 0.15 };
        let cases = [
            ("", 0.1),
            ("--hold-up 100", 0.15),
            ("--flex 4", springy),
            ("--flex 8", springy),
            ("--flex 15", springy),
        ];
        let strays = cases.map(|(flags, _)| sheet.strays([flags.to_owned()]));
        println!("| {} | {} |", sheet.0, strays.map(cell).join(" | "));
        let are_within = strays.iter().zip(cases).all(|([most, _], (_, limit))| *most <= limit);
        assert!(are_within, "{}: {strays:?}", sheet.0);
    }
}

/// The most by which the wire strays on the worst and the median of so many drawn `machines`,
/// which cut the sheets whose names start with `name` in turn.
fn on_drawn(machines: usize, name: &str, flags: &str) -> [f64; 2] {
    let sheets = SHEETS.iter().filter(|sheet| sheet.0.starts_with(name)).cycle();
    let most = |(seed, sheet): (usize, &Sheet)| sheet.strays([format!("{flags} --seed {seed}")])[0];
    let mut strays: Vec<_> = (0..machines).zip(sheets).map(most).collect();
    strays.sort_by(f64::total_cmp);
    [strays[machines - 1], strays[machines / 2]]
}

#[test]
fn fifty_machines_each_cut_a_set_to_a_tenth_of_a_millimetre_once_they_are_calibrated() {
    let strays = on_drawn(50, "Layers", "--calibrate");
    println!("\nThe sets on simulated machines, calibrated: {}", cell(strays));
    assert!(strays[0] <= 0.1, "{strays:?}");
}

#[test]
#[ignore = "needs a minute, and gives figures for the docs"]
fn uncalibrated_machines_stray_further_and_under_the_original_law_much_further() {
    let original = "--law original --rate 1000";
    let sets = [on_drawn(50, "Layers", ""), on_drawn(4, "Layers", original)];
    let fin =
        [(50, "--calibrate"), (50, ""), (4, original)].map(|(n, flags)| on_drawn(n, "Fin", flags));
    println!("\nThe sets, by default and by the original law: {}", sets.map(cell).join(", "));
    println!(
        "The fin, calibrated, by default and by the original law: {}",
        fin.map(cell).join(", ")
    );
    assert!(sets[0][0] <= 0.15 && sets[1][1] > 3.0 * sets[0][1], "{sets:?}");
}

fn cell([most, rms]: [f64; 2]) -> String {
    format!("{most:.3} ({rms:.3})")
}
