//! The battery's voltage. The crate's `PowerSupply` panics if its file does not open, so the
//! attribute is opened directly.

use ev3dev_lang_rust::{Attribute, Ev3Result};

use crate::fault::Fault;
use crate::record::Status;

/// What a reading counts for against those before. Motors make the voltage dip for a moment, and
/// following each dip would feed it back into them.
const WEIGHT: f64 = 0.3;

/// Volts that a battery is taken to lose in an hour of cutting. It is a guess: alkaline cells that
/// give half an ampere fall from 9 V to 6.5 in about three hours, and LEGO's pack is as steep at its end.
const DRAIN: f64 = 0.8;

/// Seconds. Over a shorter cut, the fall is mostly the battery's first sag under load.
const TELLING_CUT: f64 = 600.0;

/// Volts below the profile's least at which a cut is stopped. Under load, a battery that was just
/// fit to start dips by part of this.
const SAG: f64 = 0.3;

pub(super) struct Battery {
    microvolts: Attribute,
    volts: f64,
}

fn attribute() -> Ev3Result<Attribute> {
    Attribute::from_sys_class("power_supply", "lego-ev3-battery", "voltage_now")
}

pub(super) fn is_here() -> bool {
    attribute().is_ok()
}

impl Battery {
    /// Refuses a battery below `least_volts`.
    pub(super) fn open(least_volts: f64) -> Result<Battery, Fault> {
        let unreadable =
            |error| Fault::new(format_args!("the battery cannot be read ({error})"), "");
        let microvolts = attribute().map_err(unreadable)?;
        let volts = f64::from(microvolts.get::<i32>().map_err(unreadable)?) / 1e6;
        if volts < least_volts {
            let message =
                format!("the battery is flat: {volts:.2} V, and a cut needs {least_volts} V");
            return Err(Fault::new(message, "charge it, or fit new cells"));
        }
        Ok(Battery { microvolts, volts })
    }

    /// Reads it again. A reading that fails or that no running brick could give changes nothing.
    pub(super) fn volts(&mut self) -> f64 {
        let reading = self.microvolts.get::<i32>().map_or(0.0, |micro| f64::from(micro) / 1e6);
        if (3.0..=15.0).contains(&reading) {
            self.volts += (reading - self.volts) * WEIGHT;
        }
        self.volts
    }
}

/// An error when the cut must stop while the brick can still call: a dead one leaves the wire hot.
pub(super) fn check_in_a_cut(volts: f64, least_volts: f64) -> Result<(), Fault> {
    if volts < least_volts - SAG {
        let message = format!("the battery has run down to {volts:.1} V");
        return Err(Fault::new(message, "charge it or fit new cells, and then go on"));
    }
    Ok(())
}

/// Says so if a battery with `spare_volts` above the least is unlikely to last `seconds`. If the
/// latest long cut in `history` drained it faster than is usual, that is believed.
pub(super) fn warning(spare_volts: f64, seconds: f64, history: &[Status]) -> Option<Fault> {
    let long = history.iter().map(|status| status.totals).find(|cut| cut.seconds >= TELLING_CUT);
    let seen = long.map_or(0.0, |cut| (cut.volts[0] - cut.volts[1]) / cut.seconds * 3600.0);
    let lasts = spare_volts.max(0.0) / DRAIN.max(seen) * 3600.0;
    (lasts < seconds).then(|| {
        let [lasts, needed] = [(lasts / 60.0).floor(), (seconds / 60.0).ceil()];
        let message =
            format!("the battery may last only {lasts} min, and this cut takes {needed} min");
        Fault::new(message, "charge it, or fit new cells")
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::Totals;

    #[test]
    fn a_battery_that_fell_quickly_in_the_last_long_cut_is_trusted_less() {
        let cut = |seconds, volts| Status {
            totals: Totals { seconds, volts, ..Totals::default() },
            ..Status::default()
        };
        assert_eq!(warning(1.0, 3600.0, &[cut(60.0, [8.0, 7.5]), cut(3600.0, [8.0, 7.9])]), None);
        let said = warning(1.0, 3600.0, &[cut(1800.0, [8.0, 7.0])]).unwrap().brief;
        assert!(said.starts_with("The battery may last only 30 min, and this cut takes 60 min"));
        assert!(warning(0.2, 1200.0, &[]).unwrap().brief.contains("only 15 min"));
    }
}
