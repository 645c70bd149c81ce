//! Heat by speed: less heat where the machine slows the wire, so that the kerf stays as it is.
//!
//! The kerf is taken to follow the heat that goes into each millimetre, so half the speed needs
//! half the heat. The wire follows its power with a lag. A wire that is too cold drags and ruins
//! the part, while one that is too hot only melts more. So the heat comes back before the speed
//! does, and a short slowing gets little relief. Every heat here is a share of the profile's.

use gcode_spec::HeatBySpeed;

use super::clock::{Clock, Leg};
use super::cutter::Cutter;
use crate::ruled::Ruling;

/// A wire that keeps this share of its speed keeps all its heat: its kerf is a twentieth wider.
const NEARLY_FULL: f64 = 0.9;

/// The wire may speed up with this share of the heat that it needs. A lag never quite arrives, so
/// at 1 it could not be cooled at all.
const WARM_ENOUGH: f64 = 0.95;

/// The heat is set in this many steps, so that it does not change on every move.
const STEPS: f64 = 20.0;

/// The heat can change only between moves, so a slow one is divided into this many for each
/// `cooling` of its time. At fewer the heat must come back much too early.
const MOVES_PER_COOLING: f64 = 4.0;

impl Cutter {
    /// `path` with each move divided along which the heat may have to change.
    pub(crate) fn divided_for_heat(&self, path: &[Ruling], thickness: f64) -> Vec<Ruling> {
        let Some(longest) = self.longest_slow_move() else { return path.to_vec() };
        let divided = |pair: &[Ruling]| {
            let seconds = self.pace(&pair[0], &pair[1], thickness);
            let is_slow = pair[0].travel(&pair[1]) < NEARLY_FULL * self.speed * seconds;
            pair[0].steps(pair[1], if is_slow { (seconds / longest).ceil() } else { 1.0 })
        };
        path.windows(2).flat_map(divided).chain(path.last().copied()).collect()
    }

    fn longest_slow_move(&self) -> Option<f64> {
        // No part may be so short that it is slowed further for the controller's sake.
        let least = 2.0 / self.machine.max_moves_per_second;
        Some((self.machine.heat_by_speed?.cooling / MOVES_PER_COOLING).max(least))
    }

    /// The heat to ask for on each leg. The first has all of it, as the wire had while it waited.
    pub(crate) fn heats(&self, legs: &[Leg], clock: &Clock) -> Vec<f64> {
        let (Some(heat), Some(longest)) = (self.machine.heat_by_speed, self.longest_slow_move())
        else {
            return vec![1.0; legs.len()];
        };
        let need = |(index, leg): (usize, &Leg)| {
            // A longer move reaches its written speed somewhere, whatever it loses at its ends.
            let seconds = if leg.seconds > longest { leg.seconds } else { clock.leg(index).real };
            let share = leg.travel / (self.speed * seconds);
            if index == 0 || share >= NEARLY_FULL { 1.0 } else { share }
        };
        let needs: Vec<f64> = legs.iter().enumerate().map(need).collect();
        let seconds: Vec<f64> = (0..legs.len()).map(|index| clock.leg(index).real).collect();
        lowest_heats(&needs, &seconds, heat)
    }

    /// The wire's own heat on each leg, on average, when these `heats` are asked for.
    pub(crate) fn warmths(&self, heats: &[f64], clock: &Clock) -> Vec<f64> {
        let Some(HeatBySpeed { cooling, .. }) = self.machine.heat_by_speed else {
            return vec![1.0; heats.len()];
        };
        let mut now = 1.0;
        let mean = |(index, &asked): (usize, &f64)| {
            let lags = (clock.leg(index).real / cooling).max(1e-9);
            let (gap, left) = (now - asked, libm::exp(-lags));
            now = asked + gap * left;
            asked + gap * (1.0 - left) / lags
        };
        heats.iter().enumerate().map(mean).collect()
    }
}

/// The least heat to ask for on each move that leaves the wire warm enough on all of them.
fn lowest_heats(needs: &[f64], seconds: &[f64], heat: HeatBySpeed) -> Vec<f64> {
    let left: Vec<f64> = seconds.iter().map(|seconds| libm::exp(-seconds / heat.cooling)).collect();
    // What the wire must have as each move ends, if full power is to be in time for all the rest.
    let mut owed = vec![0.0; needs.len()];
    for k in (1..needs.len()).rev() {
        owed[k - 1] = (WARM_ENOUGH * needs[k]).max(1.0 - (1.0 - owed[k]) / left[k]);
    }
    let mut now = 1.0;
    let lowest = |k: usize| {
        let exact = (needs[k].max(owed[k]) - now * left[k]) / (1.0 - left[k]).max(1e-9);
        let asked = ((exact * STEPS - 1e-6).ceil() / STEPS).clamp(heat.least_percent / 100.0, 1.0);
        now = asked + (now - asked) * left[k];
        asked
    };
    (0..needs.len()).map(lowest).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The heats for moves of half a second: `slow` of them at 60% of the speed, between fast ones.
    fn heats(slow: usize) -> Vec<f64> {
        let needs = [vec![1.0], vec![0.6; slow], vec![1.0; 2]].concat();
        lowest_heats(&needs, &vec![0.5; needs.len()], HeatBySpeed::default())
    }

    #[test]
    fn a_long_slowing_is_cooled_hard_then_held_then_warmed_in_time() {
        let heats = heats(40);
        assert_eq!([heats[0], heats[1], heats[20]], [1.0, 0.5, 0.6]);
        // From 0.6 to 0.95 takes ln 8 lags of 2 seconds: 8.3 moves.
        assert_eq!(heats[..41].iter().rev().take_while(|&&heat| heat == 1.0).count(), 8);
    }

    #[test]
    fn a_slowing_much_shorter_than_the_lag_keeps_most_of_its_heat() {
        assert_eq!(heats(1), [1.0, 0.8, 1.0, 1.0]);
    }
}
