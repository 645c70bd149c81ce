//! Times `convert` and `resume` on ten times the moves, and fails if either takes over twelve times
//! as long.

use std::fmt::Write;
use std::process::ExitCode;
use std::time::Instant;

use end_to_end::Bench;

/// The fastest of these counts: whatever else the machine does can only add time.
const RUNS: usize = 9;

const MOVES: [usize; 2] = [30_000, 300_000];
const MOST_GROWTH: f64 = 12.0;

fn main() -> ExitCode {
    let bench =
        Bench::with_profile("gcode.firmware = 'linuxcnc'\ntowers = { span = 400, gap = 150 }");
    MOVES.iter().for_each(|&moves| bench.put(&format!("{moves}.ngc"), spiral(moves)));
    let mut status = ExitCode::SUCCESS;
    for name in ["convert", "resume --line", "resume --at"] {
        let line = |moves: usize| {
            let [x, y, u, v] = place(moves / 2, moves);
            let flags = match name {
                "convert" => "--from-towers 600,200 --thickness 100".into(),
                "resume --line" => (moves / 2).to_string(),
                _ => format!("{x},{y},{u},{v}"),
            };
            format!("{name} {flags} {moves}.ngc --machine mine.toml -o -")
        };
        let [few, many] = MOVES.map(|moves| fastest(&bench, &line(moves)));
        let growth = many / few;
        println!("{name:<14} {few:.3} s and {many:.3} s for {MOVES:?} moves: {growth:.1} times");
        if growth > MOST_GROWTH {
            println!("  MISSED: the limit is {MOST_GROWTH} times");
            status = ExitCode::FAILURE;
        }
    }
    status
}

fn fastest(bench: &Bench, line: &str) -> f64 {
    let once = |_| {
        let start = Instant::now();
        bench.compiler(line).done();
        start.elapsed().as_secs_f64()
    };
    (0..RUNS).map(once).fold(f64::INFINITY, f64::min)
}

/// After so many of all the moves, on a cone that is cut from the outside in.
fn place(done: usize, moves: usize) -> [f64; 4] {
    let (sin, cos) = (done as f64 / 200.0).sin_cos();
    let radius = 100.0 - 50.0 * done as f64 / moves as f64;
    let [xy, uv] = [radius, radius - 20.0].map(|own| [200.0 + own * cos, 200.0 + own * sin]);
    [xy[0], xy[1], uv[0], uv[1]]
}

/// It never comes back to a place, so that the way along its slot is as long as can be.
fn spiral(moves: usize) -> String {
    let mut text = String::from("G21 G90 G94\nM3\nF100\n");
    for [x, y, u, v] in (0..moves).map(|done| place(done, moves)) {
        writeln!(text, "G1 X{x:.3} Y{y:.3} U{u:.3} V{v:.3}").unwrap();
    }
    text + "M5\nM2\n"
}
