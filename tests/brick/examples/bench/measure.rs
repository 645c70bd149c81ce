use std::fmt::Write;
use std::fs;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use fake_brick::Brick;

/// Long enough for the first part of a set, with its corners and swings.
const CUTTING: Duration = Duration::from_secs(40);

/// QEMU is told to keep the guest's 4 GB here, so that they can be told from its own memory.
const GUEST: std::ops::Range<u64> = 0x2000_0000_0000..0x2001_0000_0000;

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
        ("Peak MB to load and start cutting 100,000 lines".to_string(), peak_bytes() / 1e6, 16.0),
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
    brick.store("home/a.ngc", text);
    brick
}

/// Runs `a.ngc` under the meter until `use_it` returns, and gives the meter's lines.
fn metered(text: &str, use_it: impl FnOnce(&Brick)) -> Vec<Vec<f64>> {
    let brick = brick_with(text);
    let plugin = std::env::current_exe().unwrap().with_file_name("libmeter.so");
    let mut runner = brick.start_with(&["-plugin", plugin.to_str().unwrap()], &["a.ngc"]);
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
        std::thread::sleep(CUTTING);
    });
    assert!(lines.len() > 1000, "the meter saw only {} cycles", lines.len());
    lines.split_off(1)
}

/// The most of the guest's memory that was resident at once: program, stacks, heap and screen.
fn peak_bytes() -> f64 {
    let mut text = String::from("(stl2gcode xy_z=0 uv_z=20)\nG93\n");
    for line in 0..100_000 {
        let (angle, lean) = (f64::from(line) * 0.01, (f64::from(line) * 0.03).sin() * 5.0);
        let (x, y) = (f64::from(line) * 0.01 + 50.0 * angle.sin(), 50.0 - 50.0 * angle.cos());
        writeln!(text, "G1 X{x:.3} Y{y:.3} U{:.3} V{y:.3} F190", x + lean).unwrap();
    }
    let brick = brick_with(&(text + "M2\n"));
    let runner = brick.start_with(&["-B", &GUEST.start.to_string()], &["a.ngc"]);
    let (process, done) = (runner.id(), AtomicBool::new(false));
    std::thread::scope(|scope| {
        let peak = scope.spawn(|| {
            let samples = std::iter::repeat_with(|| resident_bytes(process));
            samples.take_while(|_| !done.load(Relaxed)).flatten().fold(0.0, f64::max)
        });
        brick.accept("[Set the origin]");
        // No battery lasts for this file.
        brick.choose("Cut anyway");
        brick.keep_the_origin();
        brick.accept("[SWITCH ON THE WIRE]");
        std::thread::sleep(Duration::from_secs(3));
        done.store(true, Relaxed);
        let peak = peak.join().unwrap();
        assert!(peak > 1e6, "the guest's memory was not found");
        peak
    })
}

fn resident_bytes(process: i32) -> Option<f64> {
    std::thread::sleep(Duration::from_millis(20));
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
