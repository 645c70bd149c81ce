//! FluidNC's config.yaml.
//!
//! It is read as the firmware reads it, which is not as YAML: one key to a line, in any case, with
//! all that follows its first colon as the value. Working files have values that YAML forbids.

use std::ops::RangeInclusive;

use gcode_spec::Axes;

use super::letters::towers;
use super::{
    ACCELERATIONS, Controller, Drive, Entry, Heat, JUNCTION_DEVIATIONS, POWERS, RATES,
    SettingsError, TRAVELS,
};

/// The sections that can carry a wire, each with the S of full power when it has no `speed_map`.
const OUTPUTS: [(&str, f64); 4] =
    [("pwm", 10_000.0), ("laser", 255.0), ("relay", 1.0), ("onoff", 1.0)];

/// What an axis has when the file does not say, in mm a minute and mm/s².
const USUAL_RATE: f64 = 1000.0;
const USUAL_ACCELERATION: f64 = 25.0;

/// A `speed_map` is even if it is within so many percent of a straight line, as rounding leaves it.
const EVEN: f64 = 1.0;

/// A motor's driver is the deepest section. Deeper keys are passed over, which bounds the work.
const DEEPEST: usize = 5;

/// Each key by its path in lower case, as in `axes/x/max_travel_mm`, in the order of the file.
struct Config<'a>(Vec<(String, Entry<'a>)>);

pub(super) fn is_config(text: &str) -> bool {
    text.lines().filter_map(key_and_value).any(|(key, _)| key.eq_ignore_ascii_case("axes"))
}

pub(super) fn read(text: &str, asked: Option<Axes>) -> Result<Controller, SettingsError> {
    let config = Config::of(text)?;
    let (axes, axes_are, drives) = towers(&config.letters(), asked, |own| config.drive(own))?;
    let junction_deviation = config.number("junction_deviation_mm", JUNCTION_DEVIATIONS)?;
    let heat = config.heat()?;
    Ok(Controller { firmware: "fluidnc", axes, axes_are, drives, junction_deviation, heat })
}

/// `None` for a comment, and for what a console prints around the file.
fn key_and_value(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once(':')?;
    let (key, value) = (key.trim(), value.split('#').next()?.trim().trim_matches(['"', '\'']));
    let is_word = key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    (is_word && !key.is_empty()).then_some((key, value))
}

impl<'a> Config<'a> {
    fn of(text: &'a str) -> Result<Config<'a>, SettingsError> {
        let (mut all, mut sections) = (Vec::new(), Vec::<(usize, &str)>::new());
        for (words, line) in text.lines().zip(1..) {
            let Some((key, text)) = key_and_value(words) else { continue };
            let margin = &words[..words.len() - words.trim_start().len()];
            if margin.contains('\t') {
                return Err(SettingsError::Tab(line));
            }
            let indent = margin.chars().count();
            sections.retain(|&(outer, _)| outer < indent);
            if sections.len() < DEEPEST {
                let path = sections.iter().flat_map(|&(_, name)| [name, "/"]).chain([key]);
                all.push((String::from_iter(path).to_ascii_lowercase(), Entry { line, text }));
                sections.extend(text.is_empty().then_some((indent, key)));
            }
        }
        Ok(Config(all))
    }

    fn get(&self, path: &str) -> Option<Entry<'a>> {
        self.0.iter().rfind(|(own, _)| own == path).map(|&(_, entry)| entry)
    }

    fn number(&self, path: &str, range: RangeInclusive<f64>) -> Result<Option<f64>, SettingsError> {
        self.get(path).map(|entry| entry.number(path, range)).transpose()
    }

    fn flag(&self, path: &str) -> Option<bool> {
        self.get(path).map(|entry| entry.text.eq_ignore_ascii_case("true"))
    }

    /// Those of the axes that have a motor, if four have. A file must list Z to get to A and B.
    fn letters(&self) -> String {
        let listed = "xyzabcuvw".chars().filter(|own| self.get(&format!("axes/{own}")).is_some());
        let is_driven = |letter: &char| {
            let motors = format!("axes/{letter}/motor");
            let mut keys = self.0.iter().filter_map(|(path, _)| path.strip_prefix(&motors));
            keys.any(|key| key.matches('/').count() > 1)
        };
        let driven = String::from_iter(listed.clone().filter(is_driven));
        if driven.len() < 4 { listed.collect() } else { driven }.to_ascii_uppercase()
    }

    fn drive(&self, letter: char) -> Result<Drive, SettingsError> {
        let path = |key: &str| format!("axes/{}/{key}", letter.to_ascii_lowercase());
        let acceleration = self.number(&path("acceleration_mm_per_sec2"), ACCELERATIONS)?;
        let travel = self.number(&path("max_travel_mm"), TRAVELS)?;
        Ok(Drive {
            rate: self.number(&path("max_rate_mm_per_min"), RATES)?.unwrap_or(USUAL_RATE),
            acceleration: acceleration.unwrap_or(USUAL_ACCELERATION),
            travel: travel.ok_or_else(|| SettingsError::Lacks(path("max_travel_mm")))?,
        })
    }

    /// Of the output that is in use when the controller starts: tool 0, or else the first.
    fn heat(&self) -> Result<Heat, SettingsError> {
        let outputs =
            self.0.iter().filter_map(|(path, _)| OUTPUTS.iter().find(|own| own.0 == path));
        let is_first_tool =
            |name: &str| self.get(&format!("{name}/tool_num")).is_some_and(|own| own.text == "0");
        let Some(&(name, usual_scale)) =
            outputs.take(OUTPUTS.len()).min_by_key(|own| !is_first_tool(own.0))
        else {
            let fault = "config.yaml has no PWM or Relay section, so M3 does not heat the wire: add \
                         one, or say under [gcode] how the wire is switched";
            return Ok(Heat { faults: vec![fault.into()], ..Heat::default() });
        };
        let map = self.get(&format!("{name}/speed_map")).filter(|entry| !entry.text.is_empty());
        let map = map.map(speed_map).transpose()?;
        let map = map.unwrap_or(vec![[0.0; 2], [usual_scale, 100.0]]);
        let most = map.iter().map(|point| point[1]).fold(0.0, f64::max);
        let scale = map.iter().find(|point| point[1] == most).map(|point| point[0].max(1.0));
        let is_switch = usual_scale == 1.0;
        let mut faults = self.output_faults(name, is_switch);
        faults.extend(map_fault(&map, scale.unwrap_or(usual_scale), is_switch));
        let off_on_alarm = Some(self.flag(&format!("{name}/off_on_alarm")) == Some(true));
        Ok(Heat { scale, is_switch, off_on_alarm, faults })
    }

    fn output_faults(&self, name: &str, is_switch: bool) -> Vec<String> {
        let has_pin = |key: &str| {
            let pin = self.get(&format!("{name}/{key}")).map(|entry| entry.text);
            pin.is_some_and(|pin| !pin.is_empty() && !pin.eq_ignore_ascii_case("no_pin"))
        };
        let faults = [
            (
                name == "laser",
                "in a Laser section the wire is still cold when it starts to move: make it a PWM \
                 section",
            ),
            (
                !(has_pin("output_pin") || is_switch && has_pin("enable_pin")),
                "the spindle's section has no output_pin, so the wire gets no heat: name its pin",
            ),
            (
                self.flag(&format!("{name}/s0_with_disable")) == Some(false)
                    && !has_pin("enable_pin"),
                "with s0_with_disable: false and no enable_pin, M5 leaves the wire hot: set it to true",
            ),
        ];
        faults.into_iter().filter(|own| own.0).map(|own| own.1.into()).collect()
    }
}

/// Pairs of S and percent.
fn speed_map(Entry { line, text }: Entry) -> Result<Vec<[f64; 2]>, SettingsError> {
    let point = |pair: &str| {
        let (power, percent) = pair.split_once('=')?;
        let number = |text: &str| text.trim().parse().ok().filter(|own| POWERS.contains(own));
        Some([number(power)?, number(percent)?])
    };
    let points: Option<Vec<_>> = text.split_terminator('%').map(point).collect();
    points.filter(|points| points.len() > 1 && text.ends_with('%')).ok_or(SettingsError::Form {
        line,
        name: "speed_map".into(),
        text: text.into(),
        form: "pairs of S and percent, such as 0=0% 1000=100%",
    })
}

fn map_fault(map: &[[f64; 2]], scale: f64, is_switch: bool) -> Option<String> {
    let is_even =
        |&[power, percent]: &[f64; 2]| (100.0 * (power / scale).min(1.0) - percent).abs() <= EVEN;
    let harm = match map {
        [[_, percent], ..] if *percent > 0.0 => "keeps the wire heated when it is switched off",
        _ if is_switch && map.iter().any(|point| point[1] >= 100.0) => return None,
        _ if map.iter().all(is_even) => return None,
        _ => "does not give the wire the heat that S asks for",
    };
    Some(format!("the speed_map {harm}: set speed_map: 0=0% 1000=100%"))
}
