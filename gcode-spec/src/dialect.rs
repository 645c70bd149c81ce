//! What one controller wants of a program: the `[gcode]` table of a profile.

use serde::{Deserialize, Serialize};

use crate::firmware::Firmware;
use crate::syntax::{Token, decimal, tokens};
use crate::wire::Wire;

/// What F is the speed of under G94. Controllers differ by a factor of 1.41 on a parallel cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FeedRule {
    /// The XY end; the UV end only while XY is still.
    Xy,
    /// All four axes as one vector.
    AllAxes,
    /// Whichever end moves further.
    FasterEnd,
}

impl FeedRule {
    pub(crate) const ALL: [FeedRule; 3] = [FeedRule::Xy, FeedRule::AllAxes, FeedRule::FasterEnd];

    pub(crate) fn name(self) -> &'static str {
        match self {
            FeedRule::Xy => "xy",
            FeedRule::AllAxes => "all-axes",
            FeedRule::FasterEnd => "faster-end",
        }
    }

    /// The length that the controller divides by F.
    pub(crate) fn length(self, from: &Wire, to: &Wire) -> f64 {
        let [xy, uv] = from.squared_steps(to);
        let squared = match self {
            FeedRule::Xy if xy > 0.0 => xy,
            FeedRule::Xy => uv,
            FeedRule::AllAxes => xy + uv,
            FeedRule::FasterEnd => xy.max(uv),
        };
        squared.sqrt()
    }
}

/// The unit of P in `G4 P`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum DwellUnit {
    Seconds,
    Milliseconds,
}

impl DwellUnit {
    pub(crate) const ALL: [DwellUnit; 2] = [DwellUnit::Seconds, DwellUnit::Milliseconds];

    pub(crate) fn name(self) -> &'static str {
        match self {
            DwellUnit::Seconds => "seconds",
            DwellUnit::Milliseconds => "milliseconds",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Comments {
    Parentheses,
    Semicolon,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Dialect {
    pub(crate) firmware: Option<Firmware>,
    /// Write G93; otherwise G94, with F by `feed_rule`.
    pub(crate) inverse_time: bool,
    pub(crate) feed_rule: FeedRule,
    pub(crate) heat_on: String,
    pub(crate) heat_off: String,
    /// Of full power.
    pub(crate) heat_percent: f64,
    /// The S of full power; 0 for a plain switch.
    pub(crate) heat_scale: f64,
    /// Seconds from `heat_on` to the first move.
    pub(crate) preheat: f64,
    pub(crate) dwell_unit: DwellUnit,
    pub(crate) line_length: usize,
    pub(crate) comments: Comments,
    /// Write the comments that set the planes of LinuxCNC's preview.
    pub(crate) preview_planes: bool,
    pub(crate) start: Vec<String>,
    pub(crate) end: Vec<String>,
}

impl Dialect {
    /// It is what release 0.1.0 printed for Marlin, when a profile could not name its firmware.
    pub(crate) fn is_marlins(&self) -> bool {
        self.feed_rule == FeedRule::FasterEnd
            && self.dwell_unit == DwellUnit::Milliseconds
            && self.heat_scale == 255.0
    }

    /// The wire is on the spindle's output, and S sets its power.
    pub(crate) fn has_spindle_power(&self) -> bool {
        let codes = numbers_of(b'M', &self.heat_on);
        self.heat_scale > 0.0 && codes.iter().any(|code| [3.0, 4.0].contains(code))
    }

    /// The number that asks for this share of the profile's heat.
    pub(crate) fn power(&self, share: f64) -> String {
        let power = share * self.heat_scale * self.heat_percent / 100.0;
        decimal(power, if self.heat_scale < 100.0 { 2 } else { 0 })
    }

    /// The M codes of `heat_on` and `heat_off`, when they tell the two apart.
    pub(crate) fn heat_codes(&self) -> Option<[f64; 2]> {
        let code = |line: &str| numbers_of(b'M', line).first().copied();
        let [on, off] = [code(&self.heat_on)?, code(&self.heat_off)?];
        (on != off).then_some([on, off])
    }

    /// The lines of `end`, and the line that ends the program: the user's own, or else M2.
    pub(crate) fn ending(&self) -> (&[String], &str) {
        match self.end.split_last() {
            Some((last, before)) if ends_program(last) => (before, last),
            _ => (&self.end, "M2"),
        }
    }
}

/// The numbers that follow `letter` in a line of a profile; none if the line is not G-code.
pub(crate) fn numbers_of(letter: u8, line: &str) -> Vec<f64> {
    let number = |token| match token {
        Token::Word(word) if word.letter == letter => word.value,
        _ => None,
    };
    tokens(line, &mut Vec::new()).unwrap_or_default().into_iter().filter_map(number).collect()
}

pub(crate) fn ends_program(line: &str) -> bool {
    numbers_of(b'M', line).iter().any(|code| [2.0, 30.0].contains(code))
}

impl Default for Dialect {
    fn default() -> Dialect {
        Dialect {
            firmware: None,
            inverse_time: true,
            feed_rule: FeedRule::Xy,
            heat_on: "M3".into(),
            heat_off: "M5".into(),
            heat_percent: 50.0,
            heat_scale: 100.0,
            preheat: 3.0,
            dwell_unit: DwellUnit::Seconds,
            line_length: 252,
            comments: Comments::Parentheses,
            preview_planes: false,
            start: Vec::new(),
            end: Vec::new(),
        }
    }
}
