//! With no further flag, a job is safe to run and cuts what was asked, or it is refused.

mod heat;
mod input;
mod random;
mod reach;

use end_to_end::{Bench, Job};

/// The four axes of each move, read without `gcode-spec`.
fn places(program: &str) -> Vec<[f64; 4]> {
    let place = |line: &str| {
        let mut numbers = line.strip_prefix("G1 X")?.split(' ');
        Some([(); 4].map(|()| {
            numbers.next().unwrap().trim_start_matches(char::is_alphabetic).parse().unwrap()
        }))
    };
    program.lines().filter_map(place).collect()
}

fn all_places(job: &Job) -> Vec<[f64; 4]> {
    places(&job.gcode().concat())
}
