//! The limits of the machine that a program was written for, as pairs in its header.

use crate::machine::{MOST_LANES, Machine};
use crate::syntax::decimal;
use crate::travel::Travel;
use crate::wire::FURTHEST_MM;

/// Of a machine's name, so that its comment fits the shortest line.
const LONGEST_NAME: usize = 40;

fn list(values: &[f64]) -> String {
    let one = |&value: &f64| match value.abs() < FURTHEST_MM {
        true => decimal(value, 3),
        false => (value * f64::INFINITY).to_string(),
    };
    values.iter().map(one).collect::<Vec<_>>().join(",")
}

fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let number = |text: &str| text.parse().ok().filter(|value: &f64| !value.is_nan());
    text.split(',').map(number).collect::<Option<Vec<_>>>()?.try_into().ok()
}

impl Machine {
    /// Its name as a header gives it.
    pub fn name_in_header(&self) -> String {
        let plain = |c: char| if c.is_ascii_alphanumeric() { c } else { '-' };
        self.name.chars().map(plain).take(LONGEST_NAME).collect()
    }

    /// One for each comment.
    pub(crate) fn header_pairs(&self) -> Vec<String> {
        let name = self.name_in_header();
        let motors = if self.ev3.is_some() { " motors=ev3" } else { "" };
        let pair = |key: &str, values: &[f64]| format!("{key}={}", list(values));
        let single = [
            ("tilt", Some(self.max_tilt)),
            ("growth", self.most_growth()),
            ("face_speed", self.max_face_speed),
        ];
        let single = single.map(|(key, value)| Some(pair(key, &[value?]))).into_iter().flatten();
        let mut pairs = vec![format!("machine={name}{motors}"), Vec::from_iter(single).join(" ")];
        if let Some(Travel { min, max }) = self.reach() {
            pairs.extend([pair("travel_min", &min), pair("travel_max", &max)]);
        }
        pairs.extend(self.top_speed.map(|speeds| pair("top_speed", &speeds)));
        pairs.extend(self.lanes(self.sheet[1]).iter().map(|lane| pair("keep_out", lane)));
        pairs
    }

    /// What a header's `machine` pair says, before the pairs that follow it.
    pub(crate) fn of_header(name: &str) -> Machine {
        let mut machine = Machine::default();
        machine.name = name.replace(char::is_control, "");
        machine.keep_out = Some(Vec::new());
        machine
    }

    /// Takes one further pair, or passes over a key that is not about the machine. `None` if the
    /// value is impossible.
    pub(crate) fn note_pair(&mut self, key: &str, value: &str) -> Option<()> {
        let single = || numbers(value).map(|[one]| one).filter(|&one| one >= 0.0);
        let anywhere = Travel { min: [f64::NEG_INFINITY; 4], max: [f64::INFINITY; 4] };
        match key {
            "motors" => self.ev3 = (value == "ev3").then(Default::default),
            "tilt" => self.max_tilt = single().filter(|&degrees| degrees < 90.0)?,
            "growth" => self.max_wire_growth = Some(single()?),
            "face_speed" => self.max_face_speed = Some(single().filter(|&speed| speed > 0.0)?),
            "travel_min" => self.travel.get_or_insert(anywhere).min = numbers(value)?,
            "travel_max" => self.travel.get_or_insert(anywhere).max = numbers(value)?,
            "top_speed" => self.top_speed = Some(numbers(value)?),
            "keep_out" => {
                let lanes = self.keep_out.as_mut().filter(|lanes| lanes.len() < MOST_LANES)?;
                lanes.push(numbers(value)?);
            }
            _ => {}
        }
        Some(())
    }
}
