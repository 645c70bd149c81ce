//! Machine profiles: the foam, the reach and the controller of one cutter.

mod defaults;
mod drive;
mod ending;
mod heat;
mod load;
mod profile;
mod reach;
mod switching;
mod towers;
mod validate;

use serde::{Deserialize, Serialize};

pub(crate) use self::drive::CORD_SAG;
use self::drive::PerAxis;
pub use self::reach::SHEET_CORNER;
pub use self::towers::Towers;
use crate::axes::Axes;
use crate::cords::Cords;
use crate::diagnostic::Diagnostic;
use crate::dialect::Dialect;
use crate::ev3::Ev3;
use crate::travel::Travel;
use crate::wire::Planes;

/// The version of the profile format that this crate reads.
const FORMAT: u32 = 1;

/// No sheet or machine is larger.
const LARGEST_MM: f64 = 20_000.0;

/// More lanes than any sheet has room for. Each move is held against every one.
pub(crate) const MOST_LANES: usize = 16;

/// One cutter, as its TOML profile describes it. Millimetres, seconds and degrees.
///
/// ```
/// let machine = gcode_spec::Machine::load("generic").unwrap();
/// assert_eq!(machine.planes(20.0).unwrap().uv_z, 20.0);
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Machine {
    format: u32,
    /// Names the machine in messages; a file's own name unless it says otherwise.
    pub name: String,
    /// Width and height of a sheet.
    pub sheet: [f64; 2],
    /// Of a sheet.
    pub thickness: Option<f64>,
    /// Width of the slot that the wire melts.
    pub kerf: f64,
    /// Pairs of speed and kerf, by rising speed; empty when the kerf is constant.
    pub kerf_by_speed: Vec<[f64; 2]>,
    /// The mean of the wire's speeds on the two faces of the foam.
    pub speed: f64,
    /// The most that the wire may lean from upright.
    pub max_tilt: f64,
    /// The most that the wire may move in a second on either face of the foam.
    pub max_face_speed: Option<f64>,
    /// The thickest foam that the wire spans.
    pub max_thickness: Option<f64>,
    /// The most that the wire can get longer between its two ends as it leans, if the profile
    /// says. [`Machine::most_growth`] is what holds.
    pub max_wire_growth: Option<f64>,
    /// Lanes along the sheet that stay uncut, if the profile says. [`Machine::lanes`] is what holds.
    pub keep_out: Option<Vec<[f64; 2]>>,
    /// The most moves that the controller is sent for one second of cutting.
    pub max_moves_per_second: f64,
    /// The longest that a file of several parts may take, if the profile says.
    /// [`Machine::most_seconds`] is what holds.
    pub max_minutes: Option<f64>,
    /// What is wrong in the controller's settings. No program is written while it has an entry.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    put_right: Vec<String>,
    /// The letters of x, y, u and v.
    pub axes: Axes,
    pub(crate) needs_towers: bool,
    gravity: Option<Gravity>,
    /// Where the towers stand; `None` when XY and UV are given on the foam's faces.
    pub towers: Option<Towers>,
    /// Where the bow hangs from; `None` when the axes are x, y, u and v.
    pub cords: Option<Cords>,
    /// How far each end reaches from the origin, if the profile says. [`Machine::reach`] is what holds.
    pub travel: Option<Travel>,
    /// Of the four axes.
    pub top_speed: Option<[f64; 4]>,
    acceleration: Option<PerAxis>,
    junction_deviation: Option<f64>,
    /// How the heat is lowered where the wire is slow; `None` when it is constant.
    pub heat_by_speed: Option<HeatBySpeed>,
    pub(crate) gcode: Dialect,
    /// The mechanism and motors of a LEGO cutter.
    pub ev3: Option<Ev3>,
}

/// The axis along which foam falls: y is up the sheet, and z along the wire.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Gravity {
    Y,
    Z,
}

/// How a wire answers a change of its power.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct HeatBySpeed {
    /// The seconds in which it makes 63% of a change of heat.
    pub cooling: f64,
    /// The least heat at which it still melts foam, in percent of the profile's heat.
    pub least_percent: f64,
}

impl Default for HeatBySpeed {
    fn default() -> HeatBySpeed {
        HeatBySpeed { cooling: 2.0, least_percent: 50.0 }
    }
}

/// What a profile that names no firmware means by the keys that it leaves out.
impl Default for Machine {
    fn default() -> Machine {
        Machine {
            format: FORMAT,
            name: String::new(),
            sheet: [600.0, 200.0],
            thickness: None,
            kerf: 1.5,
            kerf_by_speed: Vec::new(),
            speed: 1.7,
            max_tilt: 40.0,
            max_face_speed: None,
            max_thickness: None,
            max_wire_growth: None,
            keep_out: None,
            max_moves_per_second: 20.0,
            max_minutes: None,
            put_right: Vec::new(),
            axes: Axes::default(),
            needs_towers: false,
            gravity: None,
            towers: None,
            cords: None,
            travel: None,
            top_speed: None,
            acceleration: None,
            junction_deviation: None,
            heat_by_speed: None,
            gcode: Dialect::default(),
            ev3: None,
        }
    }
}

impl Machine {
    /// A profile with every value of this machine, which [`Machine::read`] reads back.
    pub fn to_toml(&self) -> String {
        let text = toml::to_string(self);
        Machine::with_end(
            &text.expect("a machine is numbers, text and tables, all of which TOML has"),
        )
    }

    /// Whether the sheet stands on its edge, so that what is cut free drops towards lower y.
    /// Unless the profile's `gravity` says otherwise, it stands between towers and lies elsewhere.
    pub fn stands(&self) -> bool {
        self.gravity.map_or(self.has_towers(), |gravity| gravity == Gravity::Y)
    }

    /// What messages about travel call x, y, u and v. On cords no axis goes along any of them.
    pub fn directions(&self) -> [char; 4] {
        self.cords.map_or(self.axes.letters(), |_| ['x', 'y', 'u', 'v'])
    }

    /// Whether the wire is carried clear of the foam, even if it is not yet known where.
    pub(crate) fn has_towers(&self) -> bool {
        self.needs_towers || self.towers.is_some() || self.cords.is_some()
    }

    /// The planes of XY and UV for foam of this thickness: the towers', or else the foam's faces.
    ///
    /// # Errors
    /// When the foam does not fit, or the machine has towers and their places are not known.
    pub fn planes(&self, thickness: f64) -> Result<Planes, Diagnostic> {
        let refuse = |message: String, remedy: &str| {
            Err(Diagnostic::new(&format!("machine {}", self.name), message, remedy))
        };
        // Sizes come from sums of decimal fractions, which may be a last digit over.
        let exceeds = |size: f64, room: f64| size > room + 1e-6;
        if let Some(most) = self.max_thickness.filter(|&most| exceeds(thickness, most)) {
            return refuse(
                format!("it cuts foam up to {most} mm thick, not {thickness:.1} mm"),
                "give a smaller --thickness, or another --machine",
            );
        }
        match self.towers {
            None if self.has_towers() => refuse(
                "the places of its towers are not known, and a guess would ruin the cut".into(),
                "give --towers SPAN,GAP, or [towers] in the profile: mm from the XY tower to the \
                 UV tower, and from the XY tower to the foam's near face",
            ),
            None => Ok(Planes { xy_z: 0.0, uv_z: thickness }),
            Some(towers)
                if exceeds(towers.gap_before(thickness).max(0.0) + thickness, towers.span) =>
            {
                refuse(
                    format!(
                        "foam {thickness:.1} mm thick {} does not fit between towers {} mm apart",
                        towers.place(),
                        towers.span
                    ),
                    "check --towers SPAN,GAP, or give a smaller --thickness",
                )
            }
            Some(towers) => Ok(towers.planes(thickness)),
        }
    }
}
