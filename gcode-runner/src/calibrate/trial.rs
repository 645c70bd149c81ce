//! Moves under feedback, through the same planner and law as a cut. The first sign of oscillation
//! ends them.

use gcode_spec::Planes;
use gcode_spec::ev3::Ev3;

use super::{Rig, Task, reach};
use crate::control::{Fixed, Law, Pilot, Reading, Servo, Trouble, spans};
use crate::fault::Fault;
use crate::plan::plan;
use crate::program::{Move, Program};

/// Any two would do, since the moves are given in counts.
const PLANES: Planes = Planes { xy_z: 0.0, uv_z: 20.0 };

/// Seconds for a whole reach: about the speed of a cut, at which a worm no longer sticks.
const CROSSING: f64 = 4.0;

/// A loop that is only just unstable grows too slowly to show in a short move. So the encoders are
/// misread by enough counts to give this many volts, from one of these seconds to the other.
const KICK: f64 = 1.5;
const KICKED: std::ops::Range<Fixed> = Fixed::new(0.4)..Fixed::new(2.4);

pub(super) struct Trials<'a, R> {
    pub(super) rig: &'a mut R,
    /// Where the motors stand.
    pub(super) counts: [i32; 4],
}

impl<R: Rig> Trials<'_, R> {
    /// Takes the motors to `counts`.
    pub(super) fn go(&mut self, task: Task, ev3: &Ev3, counts: [f64; 4]) -> Result<(), Fault> {
        let travel: [f64; 4] = std::array::from_fn(|i| counts[i] - f64::from(self.counts[i]));
        let reaches = (0..4).map(|axis| travel[axis].abs() / reach(ev3, axis)).fold(0.0, f64::max);
        let outcome = self.follow(task, ev3, &[(travel, reaches * CROSSING / 2.0)], [0; 4])?;
        outcome.map(drop).map_err(|trouble| trouble.fault(ev3))
    }

    /// Runs all four towards the middle and back, with a kick each way, and then lets them creep.
    /// Gives the loop's rate.
    pub(super) fn shake(&mut self, ev3: &Ev3) -> Result<Result<f64, Trouble>, Fault> {
        let inwards = |share: f64| {
            std::array::from_fn(|i| reach(ev3, i) * if self.counts[i] > 0 { -share } else { share })
        };
        let half = CROSSING / 2.0;
        let path = [(inwards(0.55), half), (inwards(0.05), half), (inwards(0.07), half / 2.0)];
        let kicks = ev3.motors.each_ref().map(|m| (KICK / m.proportional).min(m.jam / 5.0) as i32);
        self.follow(Task::TryingGains, ev3, &path, kicks)
    }

    /// `path` is counts from where the motors stand, each with the seconds to get there.
    fn follow(
        &mut self,
        task: Task,
        ev3: &Ev3,
        path: &[([f64; 4], f64)],
        kicks: [i32; 4],
    ) -> Result<Result<f64, Trouble>, Fault> {
        let a_move = |&(counts, seconds)| Move { to: ev3.wire(counts, PLANES), seconds, line: 0 };
        let moves = path.iter().map(a_move).collect();
        let program = Program::of_moves(String::new(), moves, PLANES, PLANES);
        let spans: Vec<_> = spans(plan(&program.on(ev3))).collect();
        let mut pilot = Pilot::new(ev3, Servo::new(ev3, Law::Profile), spans.iter().copied());
        let (start, counts) = (self.counts, &mut self.counts);
        let (mut clock, mut cycles, mut trouble) = (Fixed::ZERO, 0, None);
        self.rig.run(task, |now| {
            (*counts, clock, cycles) = (now.counts, clock + now.seconds, cycles + 1);
            let kicked = i32::from(KICKED.contains(&clock));
            let seen = std::array::from_fn(|i| now.counts[i] - start[i] + kicks[i] * kicked);
            let powers = pilot.step(&Reading { counts: seen, ..*now }, false);
            let swinging = pilot.servo().gains_lowered().iter().position(|&times| times > 0);
            trouble = powers.err().or(swinging.map(|axis| Trouble::Oscillation { axis }));
            powers.ok().filter(|_| trouble.is_none() && !pilot.is_done())
        })?;
        if trouble.is_some() {
            self.settle(task)?;
        }
        Ok(trouble.map_or(Ok(f64::from(cycles) / clock.to_f64()), Err))
    }

    /// Waits without power for motors that were stopped in full swing.
    fn settle(&mut self, task: Task) -> Result<(), Fault> {
        let (mut clock, counts) = (Fixed::ZERO, &mut self.counts);
        self.rig.run(task, |now| {
            (*counts, clock) = (now.counts, clock + now.seconds);
            (clock < Fixed::ONE).then_some([0; 4])
        })
    }
}
