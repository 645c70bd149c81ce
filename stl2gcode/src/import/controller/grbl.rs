//! What Grbl and grblHAL answer to `$$` and `$I`, with whatever a sender's console adds to it.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use gcode_spec::Axes;

use super::letters::{are_crossed, towers};
use super::{
    ACCELERATIONS, Controller, Drive, Entry, Heat, JUNCTION_DEVIATIONS, POWERS, RATES,
    SettingsError, TRAVELS, each_of,
};

/// Each axis has one setting from each of these on.
const RATE: usize = 110;
const ACCELERATION: usize = 120;
const TRAVEL: usize = 130;

/// Settings that grblHAL always lists, and grbl-Mega-5X never does.
const ONLY_GRBLHAL: [usize; 5] = [14, 15, 16, 39, 376];

/// The settings that must be 0, and what they do otherwise.
const MUST_BE_ZERO: [(usize, &str); 5] = [
    (31, "gives the wire less heat than S asks for, and none at a low S"),
    (32, "is laser mode, in which the wire is still cold when it starts to move"),
    (34, "keeps the wire heated when it is switched off"),
    (35, "gives the wire more heat than S asks for"),
    (376, "makes an axis rotary, and a tower's axes are linear"),
];

struct Report<'a>(BTreeMap<usize, Entry<'a>>);

pub(super) fn is_report(text: &str) -> bool {
    !Report::of(text).0.is_empty()
}

pub(super) fn read(text: &str, asked: Option<Axes>) -> Result<Controller, SettingsError> {
    let (report, lower) = (Report::of(text), text.to_ascii_lowercase());
    if lower.contains("fluidnc") {
        return Err(SettingsError::FluidncReport);
    }
    let is_hal = lower.contains("grblhal") || ONLY_GRBLHAL.iter().any(|n| report.0.contains_key(n));
    let (axes, axes_are, drives) = match order_in(text) {
        Some(order) => {
            towers(order, asked, |letter| report.drive(order.find(letter).unwrap_or(0)))?
        }
        None => report.without_order(is_hal, asked)?,
    };
    Ok(Controller {
        firmware: if is_hal { "grblhal" } else { "grbl" },
        axes,
        axes_are,
        drives,
        junction_deviation: report.number(11, JUNCTION_DEVIATIONS)?,
        heat: report.heat()?,
    })
}

/// The letters in `[AXS:4:XYZU]`, which are in the order of the settings.
fn order_in(text: &str) -> Option<&str> {
    let (_, letters) = text.rsplit_once("[AXS:")?.1.split_once(']')?.0.split_once(':')?;
    Some(letters.trim()).filter(|own| own.bytes().all(|letter| letter.is_ascii_uppercase()))
}

/// The number and the value of a setting, from what follows its `$`.
fn setting(text: &str) -> Option<(usize, &str)> {
    let (number, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    // A sender's table has a tab after the number, and its backup is JSON.
    let value = rest.trim_start_matches([' ', '"', '\u{a0}']).strip_prefix(['=', ':', '\t'])?;
    let value = value.trim_start().trim_start_matches('"');
    let end = value.find(|c: char| c.is_whitespace() || "\"(;".contains(c));
    Some((number.parse().ok()?, value[..end.unwrap_or(value.len())].trim_end_matches(',')))
}

impl<'a> Report<'a> {
    /// The last value of each setting counts, unless the controller refused it.
    fn of(text: &'a str) -> Report<'a> {
        let (mut all, mut lines) = (BTreeMap::new(), text.lines().zip(1..).peekable());
        while let Some((words, line)) = lines.next() {
            let is_refused = lines.peek().is_some_and(|(next, _)| next.contains("error:"));
            let outside_remarks = words.split('(').enumerate().filter_map(|(index, piece)| {
                if index == 0 { Some(piece) } else { Some(piece.rsplit_once(')')?.1) }
            });
            let marked = outside_remarks.flat_map(|piece| piece.split('$').skip(1));
            for (number, text) in marked.filter_map(setting) {
                if !(is_refused && all.contains_key(&number)) {
                    all.insert(number, Entry { line, text });
                }
            }
        }
        Report(all)
    }

    fn number(
        &self,
        setting: usize,
        range: RangeInclusive<f64>,
    ) -> Result<Option<f64>, SettingsError> {
        self.0.get(&setting).map(|entry| entry.number(&format!("${setting}"), range)).transpose()
    }

    /// Of the axis at this place in the order of the settings.
    fn drive(&self, index: usize) -> Result<Drive, SettingsError> {
        let needed = |first: usize, range| {
            let lacks = || SettingsError::Lacks(format!("${}", first + index));
            self.number(first + index, range)?.ok_or_else(lacks)
        };
        Ok(Drive {
            rate: needed(RATE, RATES)?,
            acceleration: needed(ACCELERATION, ACCELERATIONS)?,
            travel: needed(TRAVEL, TRAVELS)?,
        })
    }

    /// Both firmwares keep their settings in the order X, Y, Z and then the other letters, unless
    /// they were built otherwise. The travels may show that.
    fn without_order(
        &self,
        is_hal: bool,
        asked: Option<Axes>,
    ) -> Result<(Axes, &'static str, [Drive; 4]), SettingsError> {
        let usual = if is_hal { "XYZA" } else { "XYUZ" };
        let axes = asked.or(usual.parse().ok()).unwrap_or_default();
        let mut order = axes.letters();
        order.sort_by_key(|&letter| "XYZABCUVW".find(letter));
        let place = |letter| order.iter().position(|&own| own == letter).unwrap_or(0);
        let mut drives = each_of(axes.letters(), |letter| self.drive(place(letter)))?;
        if are_crossed(&drives) {
            drives.swap(2, 3);
        }
        Ok((axes, "not confirmed, since no answer to $I names the axes", drives))
    }

    fn heat(&self) -> Result<Heat, SettingsError> {
        let scale = self.number(30, POWERS)?;
        let mut faults = Vec::from_iter(match scale {
            None => {
                Some("$30 is missing, so the S of full heat is not known: paste all of $$".into())
            }
            Some(..1.0) => Some("$30 leaves S no range for the heat: set $30=1000".into()),
            Some(_) => None,
        });
        for (setting, harm) in MUST_BE_ZERO {
            let value = self.number(setting, POWERS)?.filter(|&value| value > 0.0);
            faults
                .extend(value.map(|value| format!("${setting}={value} {harm}: set ${setting}=0")));
        }
        Ok(Heat { scale: scale.filter(|&scale| scale >= 1.0), faults, ..Heat::default() })
    }
}
