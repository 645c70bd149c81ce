use std::fmt::Write;
use std::fs;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use fake_brick::{Brick, Button, GUEST, Runner, plugin};

/// Long enough for the first part of a set, with its corners and swings.
const CUTTING_SECONDS: f64 = 40.0;

/// The most that the brick takes, less the two changes of heat.
const MOST_MOVES: u32 = 400_000 - 2;

/// Of this computer's time, at the memory in use. No large block lives for less.
const BETWEEN_LOOKS: Duration = Duration::from_millis(20);

pub(crate) fn all(files: &[String]) {
    let texts: Vec<_> = files.iter().map(|file| fs::read_to_string(file).unwrap()).collect();
    let longest = texts.iter().max_by_key(|text| text.lines().count()).expect("give .ngc files");
    let (load, cycles) = (instructions_to_load(longest), cycles(longest));
    let mean = |of: usize| cycles.iter().map(|cycle| cycle[of]).sum::<f64>() / cycles.len() as f64;
    let most = |of: usize| cycles.iter().map(|cycle| cycle[of]).fold(0.0, f64::max);
    let mut instructions: Vec<_> = cycles.iter().map(|cycle| cycle[0]).collect();
    instructions.sort_by(f64::total_cmp);
    let lines = longest.lines().count();
    let figures = [
        ("Instructions a cycle, mean".into(), mean(0), 10_000.0),
        (
            "Instructions a cycle, 99th percentile".into(),
            instructions[cycles.len() * 99 / 100],
            10_000.0,
        ),
        ("System calls a cycle, mean".into(), mean(1), 10.0),
        ("System calls a cycle, most".into(), most(1), 10.0),
        (format!("Million instructions to load {lines} lines"), load / 1e6, 300.0),
        (
            "Peak MB to load and start cutting 100,000 lines".to_string(),
            bytes_to_start() / 1e6,
            16.0,
        ),
        ("Peak MB to go on with the largest file".into(), bytes_to_go_on() / 1e6, 32.0),
    ];
    println!("| Figure | Measured | Aim |\n|---|---|---|");
    for (name, value, aim) in &figures {
        println!("| {name} | {} | {aim} |", (value * 10.0).round() / 10.0);
    }
    println!("\n{} cycles; the longest took {} instructions.", cycles.len(), most(0));
    assert!(figures.iter().all(|(_, value, aim)| value <= aim), "an aim was missed");
}

fn brick_with(text: &str) -> Brick {
    let brick = Brick::default();
    brick.store("home/ev3.toml", "[ev3]\ndelay = 0.0125\n");
    brick.store("home/a.ngc", text);
    brick
}

/// Runs `a.ngc` under the meter until `use_it` returns, and gives the meter's lines.
fn metered(text: &str, use_it: impl FnOnce(&Brick)) -> Vec<Vec<f64>> {
    let brick = brick_with(text);
    let mut runner = brick.start_with(&["-plugin", &plugin("meter")], &["a.ngc"]);
    use_it(&brick);
    runner.signal(runner.id(), libc::SIGTERM);
    runner.status();
    assert!(brick.stderr().contains("stopped by SIGTERM"), "{}", brick.stderr());
    let report = fs::read_to_string(brick.path("home/meter.txt")).unwrap();
    report.lines().map(|line| line.split(' ').map(|word| word.parse().unwrap()).collect()).collect()
}

/// From the program's start to the page with the cut's size and time, and its end.
fn instructions_to_load(text: &str) -> f64 {
    metered(text, |brick| drop(brick.see("[Set the origin]")))[0][0]
}

/// The instructions and system calls of each cycle.
fn cycles(text: &str) -> Vec<Vec<f64>> {
    let mut lines = metered(text, |brick| {
        brick.begin_cut();
        brick.wait(CUTTING_SECONDS);
    });
    assert!(lines.len() > 1000, "the meter saw only {} cycles", lines.len());
    lines.split_off(1)
}

/// A file of so many `moves`, a third of a second each, that never comes back to a place.
fn coil(moves: u32) -> String {
    let mut text = String::from("(stl2gcode xy_z=0 uv_z=20)\nG93\nM3\n");
    for line in 0..moves {
        let (angle, lean) = (f64::from(line) * 0.01, (f64::from(line) * 0.03).sin() * 5.0);
        let (x, y) = (f64::from(line) * 0.01 + 50.0 * angle.sin(), 50.0 - 50.0 * angle.cos());
        writeln!(text, "G1 X{x:.3} Y{y:.3} U{:.3} V{y:.3} F190", x + lean).unwrap();
    }
    text + "M5\nM2\n"
}

fn begin_a_long_cut(brick: &Brick) {
    // No battery lasts for such a file.
    brick.choose("Cut anyway");
    brick.keep_the_origin();
}

fn bytes_to_start() -> f64 {
    let brick = brick_with(&coil(100_000));
    peak_bytes(&brick.start(&["a.ngc"]), || {
        brick.accept("[Set the origin]");
        begin_a_long_cut(&brick);
        brick.accept("[SWITCH ON THE WIRE]");
        brick.wait(3.0);
    })
}

/// From near its end, so that the way along the slot is as long as a way can be.
fn bytes_to_go_on() -> f64 {
    let brick = brick_with(&coil(MOST_MOVES));
    let mut runner = brick.start(&["a.ngc"]);
    brick.accept("[Set the origin]");
    begin_a_long_cut(&brick);
    brick.choose("Abandon the cut");
    runner.acknowledge("The cut was abandoned.");
    pretend_reached(&brick, f64::from(MOST_MOVES) * 60.0 / 190.0 * 0.999);
    peak_bytes(&brick.start(&["a.ngc"]), || {
        brick.see("Go on from 99%");
        brick.press(Button::Down);
        brick.press(Button::Centre);
        brick.choose("Yes, it has not moved");
        brick.accept("It then follows the slot");
        begin_a_long_cut(&brick);
        brick.choose("It is off: go on");
        brick.see("Any button halts");
        brick.wait(3.0);
    })
}

/// Changes the record's status, which is its second line, to spare 35 hours of cutting.
fn pretend_reached(brick: &Brick, seconds: f64) {
    let path = brick.path("home/cuts/0001-a.rec");
    let mut record = fs::read(&path).unwrap();
    let line = record.split_mut(|&byte| byte == b'\n').nth(1).unwrap();
    let mut status: serde_json::Value = serde_json::from_slice(line).unwrap();
    status["reached"] = seconds.into();
    line.copy_from_slice(format!("{:1$}", status.to_string(), line.len()).as_bytes());
    fs::write(path, record).unwrap();
}

/// The most of the guest's memory that was resident at once: program, stacks, heap and screen.
fn peak_bytes(runner: &Runner, use_it: impl FnOnce()) -> f64 {
    let (process, (is_running, has_ended)) = (runner.id(), mpsc::channel::<()>());
    let peak = std::thread::spawn(move || {
        let goes_on =
            |_: &_| has_ended.recv_timeout(BETWEEN_LOOKS) == Err(RecvTimeoutError::Timeout);
        std::iter::repeat_with(|| resident_bytes(process))
            .take_while(goes_on)
            .flatten()
            .fold(0.0, f64::max)
    });
    use_it();
    drop(is_running);
    let peak = peak.join().unwrap();
    assert!(peak > 1e6, "the guest's memory was not found");
    peak
}

fn resident_bytes(process: i32) -> Option<f64> {
    let (mut is_guests, mut kibibytes) = (false, 0.0);
    for line in fs::read_to_string(format!("/proc/{process}/smaps")).ok()?.lines() {
        if let Some(Ok(start)) =
            line.split_once('-').map(|(start, _)| u64::from_str_radix(start, 16))
        {
            is_guests = GUEST.contains(&start);
        } else if let Some(size) = line.strip_prefix("Rss:").filter(|_| is_guests) {
            kibibytes += size.trim_end_matches("kB").trim().parse::<f64>().ok()?;
        }
    }
    Some(kibibytes * 1024.0)
}
