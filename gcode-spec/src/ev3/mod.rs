//! The LEGO EV3 cutter: the `[ev3]` tables of a machine profile, and its kinematics.
//!
//! The sheet lies flat. Wheels slide it along x (`drive`), and the bow that holds the wire shifts
//! along y (`shift`) and leans towards x (`tilt`) and y (`steer`). Every array of four is in that
//! order.
//!
//! ```
//! use gcode_spec::{Planes, Wire, ev3::Ev3};
//!
//! let planes = Planes { xy_z: 0.0, uv_z: 20.0 };
//! let upright = Wire { xy: [0.0, 10.0], uv: [0.0, 10.0] };
//! assert_eq!(Ev3::default().counts(upright, planes), [0.0, 750.0, 0.0, 0.0]);
//! ```

mod kinematics;
mod motor;
mod tables;

pub use motor::{Motor, MotorKind, Port};

/// The names of the four axes, as in the profile.
pub const AXES: [&str; 4] = ["drive", "shift", "tilt", "steer"];

/// An EV3 cutter. The default is the machine that Luka Ivanovskis built in 2017.
///
/// Every key of the profile is optional, and values are checked as they are read.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(try_from = "tables::Ev3Table")]
#[non_exhaustive]
pub struct Ev3 {
    /// Height above the table of the joint about which the bow leans, in millimetres.
    pub joint_height: f64,
    /// How far the planned wire may be from the programmed path, in millimetres.
    pub tolerance: f64,
    /// Cycles of the control loop a second.
    pub rate: f64,
    /// The fastest change of a motor's power, in percent a second.
    pub slew: f64,
    /// A cut does not start on a battery below this many volts.
    pub least_volts: f64,
    /// Seconds from setting a motor's power to its first effect, once that has been measured.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay: Option<f64>,
    /// The motors of [`AXES`].
    #[serde(flatten, serialize_with = "by_axis")]
    pub motors: [Motor; 4],
}

fn by_axis<S: serde::Serializer>(motors: &[Motor; 4], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(AXES.iter().zip(motors))
}

impl Default for Ev3 {
    fn default() -> Ev3 {
        // A 43.2 mm wheel behind a 24:1 worm.
        let drive = 24.0 * 360.0 / (std::f64::consts::PI * 43.2);
        Ev3 {
            joint_height: 6.0,
            tolerance: 0.02,
            // The kernel refreshes positions 500 times a second, and a brick is expected to
            // manage 100 to 250 cycles.
            rate: 200.0,
            // Torque that came faster set the bow swinging.
            slew: 1000.0,
            // The top speeds are chosen to be within reach at this voltage.
            least_volts: 6.5,
            delay: None,
            motors: [
                Motor::stock(MotorKind::Large, Port::A, drive),
                Motor::stock(MotorKind::Large, Port::B, 75.0),
                Motor::stock(MotorKind::Medium, Port::C, 9000.0),
                Motor::stock(MotorKind::Medium, Port::D, 9000.0),
            ],
        }
    }
}
