//! Which of a controller's outputs the lines so far have left on.
//!
//! Any of them may carry the wire, and M2 cannot be relied on to clear one: LinuxCNC leaves its
//! digital and analogue outputs alone, and Marlin ignores M2. So only its own code switches one off.

use std::collections::{BTreeMap, BTreeSet};

use crate::syntax::Word;

/// Each with its number, where a controller has several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Output {
    Spindle,
    Coolant,
    Digital(u32),
    Analog(u32),
    Pin(u32),
    Fan(u32),
    HotEnd(u32),
    Bed,
    Chamber,
}

/// What an M code does to an output.
#[derive(Clone, Copy, PartialEq)]
enum Switching {
    On,
    Off,
    /// With the next move, and so never if none follows.
    OffOnMoving,
}

/// The M code that switched an output on, and its line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cause {
    pub(crate) code: u32,
    pub(crate) line: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Outputs {
    on: BTreeMap<Output, Cause>,
    off_on_moving: BTreeSet<Output>,
    /// The spindle's last S was 0.
    has_no_power: bool,
}

impl Output {
    /// The words that switch it off.
    pub(crate) fn way_off(self) -> String {
        match self {
            Output::Spindle => "M5".into(),
            Output::Coolant => "M9".into(),
            Output::Digital(number) => format!("M65 P{number}"),
            Output::Analog(number) => format!("M68 E{number} Q0"),
            Output::Pin(number) => format!("M42 P{number} S0"),
            Output::Fan(0) => "M107".into(),
            Output::Fan(number) => format!("M107 P{number}"),
            Output::HotEnd(0) => "M104 S0".into(),
            Output::HotEnd(number) => format!("M104 T{number} S0"),
            Output::Bed => "M140 S0".into(),
            Output::Chamber => "M141 S0".into(),
        }
    }
}

/// `given` has the value of each other letter of the line.
fn switching(code: u32, given: impl Fn(u8) -> Option<f64>) -> Option<(Output, Switching)> {
    use Switching::*;
    let number = |letter| given(letter).unwrap_or(0.0) as u32;
    let unless_zero = |level: Option<f64>, off| if level == Some(0.0) { off } else { On };
    let by_level = unless_zero(given(b'S').or(given(b'R')), Off);
    Some(match code {
        3 | 4 => (Output::Spindle, On),
        5 => (Output::Spindle, Off),
        7 | 8 => (Output::Coolant, On),
        9 => (Output::Coolant, Off),
        42 => (Output::Pin(number(b'P')), by_level),
        62 | 64 => (Output::Digital(number(b'P')), On),
        63 => (Output::Digital(number(b'P')), OffOnMoving),
        65 => (Output::Digital(number(b'P')), Off),
        67 => (Output::Analog(number(b'E')), unless_zero(given(b'Q'), OffOnMoving)),
        68 => (Output::Analog(number(b'E')), unless_zero(given(b'Q'), Off)),
        104 | 109 => (Output::HotEnd(number(b'T')), by_level),
        106 => (Output::Fan(number(b'P')), by_level),
        107 => (Output::Fan(number(b'P')), Off),
        140 | 190 => (Output::Bed, by_level),
        141 | 191 => (Output::Chamber, by_level),
        _ => return None,
    })
}

/// Whether this M code switches one of the outputs that are followed here.
pub(crate) fn is_switch(code: f64) -> bool {
    switching(code as u32, |_| None).is_some()
}

/// Whether this M code only pauses, waits, beeps or shows a message.
pub(crate) fn is_idle(code: f64) -> bool {
    [0.0, 1.0, 60.0, 117.0, 118.0, 300.0, 400.0].contains(&code)
}

impl Outputs {
    /// Follows the words of one line.
    pub(crate) fn run<'a>(&mut self, line: usize, words: impl Iterator<Item = &'a Word> + Clone) {
        let all = |letter| words.clone().filter(move |w| w.letter == letter).flat_map(|w| w.value);
        for code in all(b'M') {
            let Some((output, how)) = switching(code as u32, |letter| all(letter).last()) else {
                continue;
            };
            self.off_on_moving.remove(&output);
            match how {
                Switching::On => drop(self.on.insert(output, Cause { code: code as u32, line })),
                Switching::Off => drop(self.on.remove(&output)),
                Switching::OffOnMoving => drop(self.off_on_moving.insert(output)),
            }
        }
        // A dwell takes an S of its own, and so do some of the codes above M9.
        let is_spindles = || {
            all(b'M').any(|code| code == 3.0 || code == 4.0)
                || !(all(b'M').any(|code| code > 9.0) || all(b'G').any(|code| code == 4.0))
        };
        if let Some(power) = all(b'S').last().filter(|_| is_spindles()) {
            self.has_no_power = power == 0.0;
        }
    }

    pub(crate) fn moved(&mut self) {
        while let Some(output) = self.off_on_moving.pop_first() {
            self.on.remove(&output);
        }
    }

    pub(crate) fn left_on(&self) -> impl Iterator<Item = (Output, Cause)> {
        let on = self.on.iter().map(|(&output, &cause)| (output, cause));
        on.filter(|&(output, _)| output != Output::Spindle || !self.has_no_power)
    }
}
