//! A controller's settings to a profile: Grbl's or grblHAL's `$$`, or FluidNC's config.yaml.
//!
//! What the settings do not say is marked in the profile. A setting that is unsafe, or that defeats
//! the heat, is listed there, and no G-code is written for that profile until it is put right.

mod fluidnc;
mod grbl;
mod letters;
mod profile;

use std::ops::RangeInclusive;

use gcode_spec::Axes;

/// What a profile takes, in the controller's units: mm a minute, mm/s² and mm.
const RATES: RangeInclusive<f64> = 0.6..=60_000.0;
const ACCELERATIONS: RangeInclusive<f64> = 0.1..=100_000.0;
const TRAVELS: RangeInclusive<f64> = 10.0..=20_000.0;
const JUNCTION_DEVIATIONS: RangeInclusive<f64> = 0.0001..=1.0;
const POWERS: RangeInclusive<f64> = 0.0..=100_000.0;

#[derive(Debug, PartialEq, thiserror::Error)]
pub(crate) enum SettingsError {
    #[error(
        "it holds no settings of a controller\n  help: paste what Grbl or grblHAL answers to $$ and \
         $I, or give FluidNC's config.yaml; for a plane, give -o a folder"
    )]
    Unknown,
    #[error("FluidNC's $$ does not show how the wire is switched\n  help: give its config.yaml")]
    FluidncReport,
    #[error(
        "it lacks {0}\n  help: copy all of the settings, from a controller that is set up for four \
         axes"
    )]
    Lacks(String),
    #[error(
        "line {line}: {name} is `{}`, and must be a number from {} to {}\n  help: correct it in the \
         controller, and copy the settings again", text.escape_debug(), range.start(), range.end()
    )]
    Value { line: usize, name: String, text: String, range: RangeInclusive<f64> },
    #[error(
        "line {line}: {name} is `{}`, and must be {form}\n  help: correct it, and import the file \
         again", text.escape_debug()
    )]
    Form { line: usize, name: String, text: String, form: &'static str },
    #[error("line {0} is indented with a tab, which FluidNC refuses\n  help: use spaces")]
    Tab(usize),
    #[error(
        "the controller has the axes {known}, and a cutter needs four different ones{}\n  help: \
         name them with --axes: horizontal and vertical of one tower, then of the other",
        asked.map(|axes| format!(", such as {axes}")).unwrap_or_default()
    )]
    Letters { known: String, asked: Option<Axes> },
}

/// One setting as it is written.
#[derive(Clone, Copy)]
struct Entry<'a> {
    line: usize,
    text: &'a str,
}

impl Entry<'_> {
    /// Senders in some countries show a decimal comma. None groups thousands.
    fn number(self, name: &str, range: RangeInclusive<f64>) -> Result<f64, SettingsError> {
        let value = self.text.replace(',', ".").parse().ok().filter(|own| range.contains(own));
        let (line, name, text) = (self.line, name.into(), self.text.into());
        value.ok_or(SettingsError::Value { line, name, text, range })
    }
}

#[derive(Clone, Copy)]
struct Drive {
    /// In mm a minute.
    rate: f64,
    acceleration: f64,
    travel: f64,
}

/// What a controller's settings say of its cutter.
struct Controller {
    /// As `gcode.firmware` names it.
    firmware: &'static str,
    axes: Axes,
    /// Where the letters come from, as the rest of a sentence.
    axes_are: &'static str,
    /// In the order of `axes`.
    drives: [Drive; 4],
    junction_deviation: Option<f64>,
    heat: Heat,
}

#[derive(Default)]
struct Heat {
    /// The S of full power.
    scale: Option<f64>,
    /// It is either on or off.
    is_switch: bool,
    /// Only FluidNC has the choice.
    off_on_alarm: Option<bool>,
    /// What must be put right, a sentence each.
    faults: Vec<String>,
}

pub(crate) struct Profile {
    pub(crate) text: String,
    /// What the settings do not say, and the owner must check or add.
    pub(crate) unknown: Vec<String>,
    /// What must be put right before it cuts.
    pub(crate) faults: Vec<String>,
}

pub(crate) fn is_settings(text: &str) -> bool {
    fluidnc::is_config(text) || grbl::is_report(text)
}

/// `axes` are the letters of the towers, if the user says.
pub(crate) fn profile(text: &str, axes: Option<Axes>) -> Result<Profile, SettingsError> {
    let controller = match () {
        _ if fluidnc::is_config(text) => fluidnc::read(text, axes)?,
        _ if grbl::is_report(text) => grbl::read(text, axes)?,
        _ => return Err(SettingsError::Unknown),
    };
    Ok(controller.profile())
}

/// The first error, or all four.
fn each_of<T, U>(
    four: [T; 4],
    read: impl Fn(T) -> Result<U, SettingsError>,
) -> Result<[U; 4], SettingsError> {
    let [x, y, u, v] = four.map(read);
    Ok([x?, y?, u?, v?])
}
