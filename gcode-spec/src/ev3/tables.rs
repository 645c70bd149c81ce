//! The `[ev3]` tables as a user writes them: checked, and laid over the stock machine.

use serde::Deserialize;

use super::{AXES, Ev3, Motor, MotorKind, Port};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Ev3Table {
    joint_height: Option<f64>,
    tolerance: Option<f64>,
    rate: Option<f64>,
    slew: Option<f64>,
    least_volts: Option<f64>,
    delay: Option<f64>,
    drive: Option<MotorTable>,
    shift: Option<MotorTable>,
    tilt: Option<MotorTable>,
    steer: Option<MotorTable>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct MotorTable {
    port: Option<Port>,
    motor: Option<MotorKind>,
    reversed: Option<bool>,
    gearing: Option<f64>,
    top_speed: Option<f64>,
    acceleration: Option<f64>,
    speed_per_volt: Option<f64>,
    lag: Option<f64>,
    friction: Option<f64>,
    backlash: Option<f64>,
    proportional: Option<f64>,
    derivative: Option<f64>,
    smoothing: Option<f64>,
    jam: Option<f64>,
}

/// Copies each key that `$table` gives into `$target`, or returns an error that names it.
/// The ranges are wide, and are what the runner's fixed-point arithmetic is sized for.
macro_rules! take {
    ($table:ident, $target:ident, $name:expr, $($key:ident: $range:expr),+ $(,)?) => {$(
        if let Some(value) = $table.$key {
            let range = $range;
            if !range.contains(&value) {
                let (name, key) = (&$name, stringify!($key));
                let (low, high) = range.into_inner();
                return Err(format!("{name}.{key} is {value}, but must be from {low} to {high}"));
            }
            $target.$key = value.into();
        }
    )+};
}

impl TryFrom<Ev3Table> for Ev3 {
    type Error = String;

    fn try_from(table: Ev3Table) -> Result<Ev3, String> {
        let mut ev3 = Ev3::default();
        take!(table, ev3, "ev3",
            joint_height: -200.0..=200.0,
            tolerance: 0.002..=1.0,
            rate: 50.0..=1000.0,
            slew: 100.0..=100_000.0,
            least_volts: 5.0..=9.0,
            delay: 0.0..=0.1,
        );
        let tables = [table.drive, table.shift, table.tilt, table.steer];
        for ((motor, table), axis) in ev3.motors.iter_mut().zip(tables).zip(AXES) {
            *motor = table.unwrap_or_default().over(motor, &format!("ev3.{axis}"))?;
        }
        for (second, motor) in ev3.motors.iter().enumerate() {
            if let Some(first) = ev3.motors[..second].iter().position(|m| m.port == motor.port) {
                let (first, second, port) = (AXES[first], AXES[second], motor.port);
                return Err(format!(
                    "ev3.{first} and ev3.{second} are both on port {port}: give each its own"
                ));
            }
        }
        Ok(ev3)
    }
}

impl MotorTable {
    /// What is not given comes from the kind of motor, so that changing the kind changes the gains.
    fn over(self, stock: &Motor, name: &str) -> Result<Motor, String> {
        let (kind, port) = (self.motor.unwrap_or(stock.kind), self.port.unwrap_or(stock.port));
        let mut motor = Motor::stock(kind, port, stock.gearing);
        motor.reversed = self.reversed.unwrap_or(stock.reversed);
        take!(self, motor, name,
            gearing: 1.0..=100_000.0,
            top_speed: 10.0..=2000.0,
            acceleration: 100.0..=30_000.0,
            speed_per_volt: 10.0..=1000.0,
            lag: 0.005..=1.0,
            friction: 0.0..=5.0,
            backlash: 0.0..=100.0,
            proportional: 0.001..=5.0,
            derivative: 0.0..=0.5,
            smoothing: 0.0..=0.5,
            jam: 2.0..=5000.0,
        );
        Ok(motor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Ev3, String> {
        toml::from_str(text).map_err(|error| error.message().to_owned())
    }

    #[test]
    fn an_empty_table_is_the_stock_machine() {
        assert_eq!(read(""), Ok(Ev3::default()));
    }

    #[test]
    fn the_built_in_profile_spells_out_the_stock_machine() {
        assert_eq!(crate::Machine::load("ev3").unwrap().ev3, Some(Ev3::default()));
    }

    #[test]
    fn one_key_changes_one_value() {
        let mut expected = Ev3::default();
        expected.motors[2].gearing = 4500.0;
        assert_eq!(read("tilt.gearing = 4500"), Ok(expected));
    }

    #[test]
    fn another_kind_of_motor_brings_its_own_gains_and_keeps_the_gearing() {
        let tilt = &read("tilt.motor = 'large'").unwrap().motors[2];
        assert_eq!((tilt.speed_per_volt, tilt.gearing, tilt.port), (121.0, 9000.0, Port::C));
    }

    #[test]
    fn a_value_out_of_range_is_refused_by_name() {
        let error = read("shift.lag = 105").unwrap_err();
        assert_eq!(error, "ev3.shift.lag is 105, but must be from 0.005 to 1");
        assert!(read("rate = nan").unwrap_err().starts_with("ev3.rate is NaN"));
    }

    #[test]
    fn the_delay_is_unknown_until_it_is_given() {
        assert_eq!(["", "delay = 0.02"].map(|text| read(text).unwrap().delay), [None, Some(0.02)]);
        assert!(read("delay = 20").unwrap_err().starts_with("ev3.delay is 20"));
    }

    #[test]
    fn two_axes_cannot_share_a_port() {
        let error = read("steer.port = 'B'").unwrap_err();
        assert_eq!(error, "ev3.shift and ev3.steer are both on port B: give each its own");
    }

    #[test]
    fn a_mistyped_key_is_refused() {
        assert!(read("drive.gearng = 3").unwrap_err().contains("unknown field `gearng`"));
    }
}
