//! Each controller's reading of a program. It shares nothing with `gcode-spec`, and ignores our
//! header.

use end_to_end::Job;
use serde_json::Value;

#[derive(Clone, Copy)]
pub(crate) struct Controller {
    pub(crate) machine: &'static str,
    pub(crate) letters: &'static str,
    /// The length that F measures under G94, from the distances that the two ends move.
    pub(crate) rule: fn(f64, f64) -> f64,
    pub(crate) longest_line: usize,
    /// The lines that give half heat for three seconds.
    pub(crate) preheat: &'static str,
}

pub(crate) const LINUXCNC: Controller = Controller {
    machine: "linuxcnc",
    letters: "XYUV",
    rule: |xy, uv| if xy > 0.0 { xy } else { uv },
    longest_line: 252,
    preheat: "M3 S50\nG4 P3",
};
pub(crate) const GRBL: Controller = Controller {
    machine: "grbl",
    letters: "XYUZ",
    rule: f64::hypot,
    preheat: "M3 S500\nG4 P3",
    ..LINUXCNC
};
pub(crate) const CONTROLLERS: [Controller; 8] = [
    Controller { machine: "ev3", ..LINUXCNC },
    Controller { machine: "generic", ..LINUXCNC },
    LINUXCNC,
    GRBL,
    Controller { machine: "grblhal", letters: "XYZA", ..GRBL },
    Controller { machine: "fluidnc", letters: "XYZA", longest_line: 127, ..GRBL },
    Controller { machine: "mach3", letters: "XYAB", preheat: LINUXCNC.preheat, ..GRBL },
    Controller {
        machine: "marlin",
        rule: f64::max,
        longest_line: 95,
        preheat: "M3 S50\nG4 P750\nM3 S50\nG4 P750\nM3 S50\nG4 P750\nM3 S50\nG4 P750",
        ..LINUXCNC
    },
];

pub(crate) type Point = [f64; 2];

/// The wire's four coordinates at the end of a move, and the move's seconds.
pub(crate) type Move = ([f64; 4], f64);

pub(crate) fn distance(a: &[f64], b: &[f64]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

pub(crate) fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

impl Controller {
    pub(crate) fn flags(&self) -> Vec<&str> {
        let has_towers = !["ev3", "generic"].contains(&self.machine);
        ["--machine", self.machine, "--towers", "400,150"][..if has_towers { 4 } else { 2 }].into()
    }

    pub(crate) fn moves(&self, text: &str) -> Vec<Move> {
        let inverse_time = text.lines().any(|line| line == "G93");
        let mut at = [0.0; 4];
        let read = |line: &str| {
            let word = |letter: char| -> f64 {
                line.split(' ').find_map(|word| word.strip_prefix(letter)).unwrap().parse().unwrap()
            };
            assert_eq!(line.split(' ').filter(|word| !word.starts_with('S')).count(), 5, "{line}");
            let to: [f64; 4] =
                self.letters.chars().map(word).collect::<Vec<_>>().try_into().unwrap();
            let length = (self.rule)(distance(&at, &to), distance(&at[2..], &to[2..]));
            at = to;
            (to, 60.0 * if inverse_time { 1.0 } else { length } / word('F'))
        };
        let moves = text.lines().filter_map(|line| line.strip_prefix("G1 "));
        // Laser mode needs a G1 that goes nowhere.
        moves.filter(|&words| words != "F1").map(read).collect()
    }

    /// Where the wire passes height `z` of the first sheet, from the origin on.
    pub(crate) fn track(&self, job: &Job, z: f64) -> Vec<Point> {
        let [low, high] = ["xy_z", "uv_z"].map(|plane| number(&job.sheets()[0][plane]));
        let at =
            |(to, _): Move| [0, 1].map(|i| to[i] + (to[i + 2] - to[i]) * (z - low) / (high - low));
        [[0.0; 2]].into_iter().chain(self.moves(&job.gcode()[0]).into_iter().map(at)).collect()
    }
}

pub(crate) fn seconds(moves: &[Move]) -> f64 {
    moves.iter().map(|step| step.1).sum()
}
