//! What one controller wants of a program: the `[gcode]` table of a profile.

use serde::{Deserialize, Serialize};

use crate::firmware::Firmware;
use crate::outputs::is_idle;
use crate::syntax::{Token, Word, decimal, tokens};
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
    /// The owner confirms that FluidNC is set to switch the wire off on an alarm.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) off_on_alarm: bool,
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
        self.feed_rule == FeedRule::FasterEnd && self.dwell_unit == DwellUnit::Milliseconds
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

    /// `heat_on` as it is written, with its power.
    pub(crate) fn heating_line(&self) -> String {
        match self.heat_scale > 0.0 && !self.heat_on.trim().is_empty() {
            true => format!("{} S{}", self.heat_on, self.power(1.0)),
            false => self.heat_on.clone(),
        }
    }

    /// The M code that switches the wire on; `None` when that is done by hand.
    pub(crate) fn heat_code(&self) -> Option<f64> {
        switching_code(&self.heat_on)
    }

    /// The M codes of `heat_on` and `heat_off`. Where they are the same, its level tells the two apart.
    pub(crate) fn heat_codes(&self) -> Option<[f64; 2]> {
        let [on, off] = [self.heat_code()?, switching_code(&self.heat_off)?];
        Some([on, if numbers_of(b'M', &self.heat_off).contains(&on) { on } else { off }])
    }

    /// The lines of `end`, and the line that ends the program: the user's own, or else M2.
    pub(crate) fn ending(&self) -> (&[String], &str) {
        match self.end.split_last() {
            Some((last, before)) if ends_program(last) => (before, last),
            _ => (&self.end, "M2"),
        }
    }
}

/// The words of a line of a profile, up to any that only a controller can read.
pub(crate) fn words_of(line: &str) -> Vec<Word> {
    let read = |text| tokens(text, &mut Vec::new());
    let all = read(line).or_else(|error| read(line.get(..error.span.start).unwrap_or_default()));
    let word = |token| if let Token::Word(word) = token { Some(word) } else { None };
    let mut words: Vec<Word> = all.unwrap_or_default().into_iter().filter_map(word).collect();
    let is_message = |word: &Word| word.letter == b'M' && matches!(word.value, Some(117.0 | 118.0));
    words.truncate(words.iter().position(is_message).map_or(usize::MAX, |at| at + 1));
    words
}

/// The numbers that follow `letter` in a line of a profile.
pub(crate) fn numbers_of(letter: u8, line: &str) -> Vec<f64> {
    words_of(line).iter().filter(|word| word.letter == letter).flat_map(|word| word.value).collect()
}

fn switching_code(line: &str) -> Option<f64> {
    numbers_of(b'M', line).into_iter().find(|&code| !is_idle(code))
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
            off_on_alarm: false,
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
