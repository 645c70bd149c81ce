//! The comments in which a program says what G-code has no words for.
//!
//! A comment is ours when it is `stl2gcode` and then only `key=value` pairs. Unknown keys are
//! passed over, so that later versions can add some within the same `format`.

use crate::axes::Axes;
use crate::cords::Cords;
use crate::dialect::{DwellUnit, FeedRule};
use crate::machine::Machine;
use crate::wire::{FURTHEST_MM, two_numbers};

pub(crate) const MARK: &str = "stl2gcode";
pub(crate) const TITLE: &str = "title:";
/// The version of these comments.
pub(crate) const FORMAT: u32 = 1;
/// The format of a program for cords. A reader that does not know them must refuse it, rather
/// than pass over their keys and take the lengths for x, y, u and v.
pub(crate) const CORDS_FORMAT: &str = "cords";
/// LinuxCNC's own comments for the planes of its preview, each followed by a height.
pub(crate) const PREVIEW_PLANES: [&str; 2] = ["AXIS,XY_Z_POS,", "AXIS,UV_Z_POS,"];

/// All that a program's comments have said so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Facts {
    /// Some comment other than the closing count was ours.
    pub(crate) ours: bool,
    for_cords: Option<bool>,
    pub(crate) axes: Option<Axes>,
    pub(crate) feed_rule: Option<FeedRule>,
    pub(crate) dwell_unit: Option<DwellUnit>,
    /// Of the XY plane and the UV plane.
    pub(crate) heights: [Option<f64>; 2],
    pub(crate) preview_heights: [Option<f64>; 2],
    pub(crate) thickness: Option<f64>,
    pub(crate) kerf: Option<f64>,
    /// Of the cords at the XY end and at the UV end.
    pub(crate) anchors: [Option<[[f64; 2]; 2]>; 2],
    /// M67 and M68 set the wire's power.
    pub(crate) analog_heat: bool,
    /// The M codes that switch the wire on and off.
    pub(crate) heat_codes: Option<[f64; 2]>,
    /// As far as the header describes it.
    pub(crate) machine: Option<Machine>,
    pub(crate) title: Option<String>,
    /// The number of moves written, which closes a program.
    pub(crate) moves: Option<usize>,
}

fn after<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then(|| rest.trim())
}

fn length(text: &str) -> Option<f64> {
    text.parse().ok().filter(|mm: &f64| mm.abs() <= FURTHEST_MM)
}

fn anchors(text: &str) -> Option<[[f64; 2]; 2]> {
    let numbers: Vec<f64> = text.split(',').map(length).collect::<Option<_>>()?;
    let [x1, y1, x2, y2] = numbers.try_into().ok()?;
    Some([[x1, y1], [x2, y2]])
}

impl Facts {
    /// The cords that the header describes, if it is of a program for cords.
    pub(crate) fn cords(&self) -> Result<Option<Cords>, &'static str> {
        match self.anchors {
            [None, None] if self.for_cords != Some(true) => Ok(None),
            [Some(xy), Some(uv)] if (Cords { xy, uv }).hold_the_origin() => {
                Ok(Some(Cords { xy, uv }))
            }
            _ => Err("the header has no xy_cords and uv_cords from which a bow can hang"),
        }
    }

    /// Takes what one comment says. `unit` is the program's present unit, in millimetres.
    pub(crate) fn note(&mut self, comment: &str, unit: f64) -> Result<(), String> {
        let comment = comment.trim();
        if let Some(title) = after(comment, TITLE) {
            self.title.get_or_insert_with(|| title.replace(char::is_control, " "));
        }
        for (prefix, height) in PREVIEW_PLANES.iter().zip(&mut self.preview_heights) {
            *height = height.or_else(|| Some(length(after(comment, prefix)?)? * unit));
        }
        let pairs = after(comment, MARK).unwrap_or_default().split_whitespace();
        for (key, value) in
            pairs.map(|pair| pair.split_once('=')).collect::<Option<Vec<_>>>().unwrap_or_default()
        {
            let (key, value) = (key.to_ascii_lowercase(), value.to_ascii_lowercase());
            if key == "format" && value.parse().is_ok_and(|format: u32| format > FORMAT) {
                return Err(format!("format {value} needs a newer version of this program"));
            }
            self.note_pair(&key, &value).ok_or_else(|| {
                format!(
                    "{key}={} is impossible, or contradicts an earlier comment",
                    value.escape_debug()
                )
            })?;
        }
        Ok(())
    }

    fn note_pair(&mut self, key: &str, value: &str) -> Option<()> {
        fn settle<T: PartialEq + Copy>(slot: &mut Option<T>, value: Option<T>) -> Option<()> {
            (Some(*slot.get_or_insert(value?)) == value).then_some(())
        }
        self.ours |= key != "moves";
        match key {
            "format" if value == CORDS_FORMAT => settle(&mut self.for_cords, Some(true)),
            "format" => settle(&mut self.for_cords, (value.parse() == Ok(FORMAT)).then_some(false)),
            "axes" => settle(&mut self.axes, value.parse().ok()),
            "feed" => settle(
                &mut self.feed_rule,
                FeedRule::ALL.into_iter().find(|rule| rule.name() == value),
            ),
            "dwell" => settle(
                &mut self.dwell_unit,
                DwellUnit::ALL.into_iter().find(|unit| unit.name() == value),
            ),
            "xy_z" => settle(&mut self.heights[0], length(value)),
            "uv_z" => settle(&mut self.heights[1], length(value)),
            "thickness" => settle(&mut self.thickness, length(value).filter(|&mm| mm > 0.0)),
            "kerf" => settle(&mut self.kerf, length(value).filter(|&mm| mm >= 0.0)),
            "xy_cords" => settle(&mut self.anchors[0], anchors(value)),
            "uv_cords" => settle(&mut self.anchors[1], anchors(value)),
            "heat" => {
                self.analog_heat = value == "m67";
                Some(())
            }
            "moves" => settle(&mut self.moves, value.parse().ok()),
            "switch" => settle(&mut self.heat_codes, two_numbers(value)),
            "machine" => {
                self.machine.get_or_insert_with(|| Machine::of_header(value));
                Some(())
            }
            _ => self.machine.as_mut().map_or(Some(()), |machine| machine.note_pair(key, value)),
        }
    }
}
