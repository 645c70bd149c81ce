//! Where the foam stands between the two towers.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{LARGEST_MM, Machine};
use crate::diagnostic::{Diagnostic, ValueError};
use crate::wire::Planes;

/// Millimetres of air between the foam and each tower. Nobody saws or places a block more exactly,
/// and a carriage that rubs on it would push it aside.
const CLEARANCE: f64 = 5.0;
/// The gap of foam that stands midway, as it is written and as it may also be typed.
const CENTRE: [&str; 2] = ["centre", "center"];

/// Where the two ends of the wire are carried, relative to the foam. Parses from `SPAN,GAP` or
/// `SPAN,centre`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Keys", into = "Keys")]
#[non_exhaustive]
pub struct Towers {
    /// From the XY plane to the UV plane.
    pub span: f64,
    /// From the XY plane to the foam's near face; or to its middle, if it is centred.
    pub gap: f64,
    /// Foam of any thickness stands midway.
    pub is_centred: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Keys {
    span: f64,
    gap: Gap,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number of millimetres, or \"centre\"")]
enum Gap {
    Millimetres(f64),
    Word(Word),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Word {
    #[serde(alias = "center")]
    Centre,
}

impl From<Keys> for Towers {
    fn from(Keys { span, gap }: Keys) -> Towers {
        match gap {
            Gap::Millimetres(gap) => Towers { span, gap, is_centred: false },
            Gap::Word(_) => Towers { span, gap: span / 2.0, is_centred: true },
        }
    }
}

impl From<Towers> for Keys {
    fn from(Towers { span, gap, is_centred }: Towers) -> Keys {
        Keys { span, gap: if is_centred { Gap::Word(Word::Centre) } else { Gap::Millimetres(gap) } }
    }
}

impl Towers {
    /// The planes of XY and UV, for foam of this thickness.
    pub fn planes(self, thickness: f64) -> Planes {
        let gap = self.gap_before(thickness);
        Planes { xy_z: 0.0 - gap, uv_z: self.span - gap }
    }

    /// The towers that have these planes, if the foam's near face lies between them.
    pub fn of_planes(Planes { xy_z, uv_z }: Planes) -> Option<Towers> {
        Towers { span: uv_z - xy_z, gap: 0.0 - xy_z, is_centred: false }.checked().ok()
    }

    /// The thickest foam that clears both towers.
    pub fn thickest(self) -> f64 {
        self.span - CLEARANCE - if self.is_centred { CLEARANCE } else { self.gap }
    }

    /// A header gives its planes to a thousandth.
    pub(super) fn gap_before(self, thickness: f64) -> f64 {
        if self.is_centred { ((self.gap - thickness / 2.0) * 1e3).round() / 1e3 } else { self.gap }
    }

    pub(super) fn place(self) -> String {
        match self.is_centred {
            true => "and midway".into(),
            false => format!("and {} mm from the XY tower", self.gap),
        }
    }

    pub(super) fn checked(self) -> Result<Towers, ValueError> {
        let possible =
            (1.0..=LARGEST_MM).contains(&self.span) && (0.0..self.span).contains(&self.gap);
        possible.then_some(self).ok_or(ValueError(
            "the span must be from 1 to 20,000 mm, and the gap at least 0 and less than the span",
        ))
    }
}

impl Machine {
    /// [`Machine::planes`] for a new cut, whose foam must also stand clear of the towers.
    ///
    /// # Errors
    /// When there are no such planes, or the foam would come within 5 mm of a tower.
    pub fn clear_planes(&self, thickness: f64) -> Result<Planes, Diagnostic> {
        let planes = self.planes(thickness)?;
        let air = (-planes.xy_z).min(planes.uv_z - thickness) + 0.0;
        let Some(towers) = self.towers.filter(|_| air < CLEARANCE - 1e-6) else {
            return Ok(planes);
        };
        let span = towers.span.max((thickness + 2.0 * CLEARANCE).ceil());
        Err(Diagnostic::new(
            &format!("machine {}", self.name),
            format!(
                "foam {thickness:.1} mm thick {} would come within {air:.1} mm of a tower, and must \
                 clear both by {CLEARANCE} mm",
                towers.place()
            ),
            format!("stand it midway, with --towers {span},{}", CENTRE[0]),
        ))
    }
}

impl FromStr for Towers {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Towers, ValueError> {
        let keys = text.split_once(',').and_then(|(span, gap)| {
            let is_centre = CENTRE.iter().any(|word| word.eq_ignore_ascii_case(gap.trim()));
            let gap = if is_centre {
                Gap::Word(Word::Centre)
            } else {
                Gap::Millimetres(gap.trim().parse().ok()?)
            };
            Some(Keys { span: span.trim().parse().ok()?, gap })
        });
        let form = ValueError("towers are SPAN,GAP in mm, such as 600,290 or 600,centre");
        Towers::from(keys.ok_or(form)?).checked()
    }
}
