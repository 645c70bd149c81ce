//! Calibration, on machines whose truth is known.

use std::path::Path;

use gcode_spec::Machine;

use super::*;
use crate::calibrate::{Answer, Rig, Task, calibrate, rewritten};
use crate::control::{Reading, gains_warning, margin};

/// Counts a second. A motor whose speed rises and then falls by this much has swung.
const SWINGING: f64 = 80.0;

/// A model, watched from outside the controller.
struct Watched {
    model: Model,
    /// Given in turn, and then the direction is as expected.
    answers: Vec<Answer>,
    /// Where the wire's side of each axis stood when the user was asked.
    shown: Vec<[f64; 4]>,
    furthest: [f64; 4],
    /// The most seconds for which any motor swung at least every 0.3 s.
    longest_oscillation: f64,
}

impl Watched {
    fn new(conditions: Conditions) -> Watched {
        let model = Model::new(conditions.without_foam());
        Watched {
            model,
            answers: vec![],
            shown: vec![],
            furthest: [0.0; 4],
            longest_oscillation: 0.0,
        }
    }

    /// 10 mm, and 6 degrees.
    #[track_caller]
    fn assert_within_reach(&self) {
        let reach = [636.7, 750.0, 940.8, 940.8];
        assert!((0..4).all(|axis| self.furthest[axis] < reach[axis]), "{:?}", self.furthest);
    }
}

impl Rig for Watched {
    fn run(
        &mut self,
        _: Task,
        step: impl FnMut(&Reading) -> Option<[i32; 4]> + Send,
    ) -> Result<(), Fault> {
        // For each motor: whether it is speeding up, its extreme speed since it last swung, when
        // that was, and when it began to keep swinging.
        let (mut clock, mut swings) = (0.0, [(1.0, 0.0, -1.0, 0.0); 4]);
        self.model.drive(step, |motors| {
            clock += crate::sim::model::REFRESH;
            for (axis, (motor, (way, extreme, last, first))) in
                motors.iter().zip(&mut swings).enumerate()
            {
                self.furthest[axis] = self.furthest[axis].max(motor.load.abs());
                let back: f64 = (*extreme - motor.speed) * *way;
                if back > SWINGING {
                    *first = if clock - *last > 0.3 { clock } else { *first };
                    (*way, *last) = (-*way, clock);
                    self.longest_oscillation = self.longest_oscillation.max(clock - *first);
                }
                if !(0.0..=SWINGING).contains(&back) {
                    *extreme = motor.speed;
                }
            }
        });
        Ok(())
    }

    fn announce(&mut self, _: usize) -> Result<(), Fault> {
        Ok(())
    }

    fn ask_direction(&mut self, _: usize) -> Result<Answer, Fault> {
        self.shown.push(self.model.motors.each_ref().map(|motor| motor.load));
        Ok(self.answers.get(self.shown.len() - 1).copied().unwrap_or(Answer::AsExpected))
    }
}

fn refusal(change: impl FnOnce(&mut Conditions)) -> String {
    let mut conditions = Conditions::springy(&Ev3::default(), 8.0);
    change(&mut conditions);
    let mut rig = Watched::new(conditions);
    let fault = calibrate(&mut rig, &Ev3::default()).unwrap_err();
    assert!(
        rig.model.powers == [0; 4] && rig.longest_oscillation < 3.0,
        "{}",
        rig.longest_oscillation
    );
    rig.assert_within_reach();
    fault.to_string()
}

#[test]
fn a_rigid_machine_is_measured_to_a_few_percent_even_when_the_loop_is_held_up() {
    for (delay, hold_up) in [(0.0, 0.0), (0.02, 0.0), (0.01, 0.1)] {
        let rigid = Conditions::rigid(&Ev3::default()).varied(1.4, 0.7);
        let mut truth = Conditions { rate: 130.0, hold_up, ..rigid };
        for axis in &mut truth.axes {
            (axis.delay, axis.speed_per_volt) = (delay, axis.speed_per_volt * 0.9);
        }
        let found = calibrate(&mut Model::new(truth), &Ev3::default()).unwrap();
        for (motor, axis) in found.motors.iter().zip(truth.axes) {
            let ratios = [motor.speed_per_volt / axis.speed_per_volt, motor.lag / axis.lag];
            assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 0.04), "{motor:?}");
            assert!((motor.friction - axis.friction).abs() < 0.04, "{motor:?}");
        }
        assert!((found.delay.unwrap() - delay).abs() <= 0.003, "{:?}", found.delay);
        assert!((122.0..=130.0).contains(&found.rate), "{}", found.rate);
    }
}

#[test]
fn fifty_machines_are_calibrated_within_reach_with_the_stated_margin_and_end_where_they_began() {
    let (ev3, mut longest) = (Ev3::default(), 0.0_f64);
    for seed in 0..50 {
        let truth = Conditions::drawn(&ev3, seed);
        let mut rig = Watched::new(truth);
        let found = calibrate(&mut rig, &ev3).unwrap_or_else(|fault| panic!("{seed}: {fault}"));
        rig.assert_within_reach();
        longest = longest.max(rig.longest_oscillation);
        assert!(rig.model.motors.iter().all(|motor| motor.shaft.abs() < 15.0), "seed {seed}");
        assert_eq!(gains_warning(&found), None);
        for (mut motor, axis) in found.motors.into_iter().zip(truth.axes) {
            assert!((motor.speed_per_volt / axis.speed_per_volt - 1.0).abs() < 0.15, "seed {seed}");
            (motor.speed_per_volt, motor.lag) = (axis.speed_per_volt, axis.lag);
            assert!(margin(&motor, axis.delay, truth.rate) > 2.0, "seed {seed}: {motor:?}");
        }
    }
    println!("In calibration, no simulated motor oscillated for more than {longest:.1} s.");
    assert!(longest < 3.0);
}

#[test]
fn a_machine_that_is_worse_than_it_measured_stops_its_trials_and_gets_lower_gains() {
    /// Its shift motor answers three times as late once it has been measured.
    struct Treacherous(Watched);
    impl Rig for Treacherous {
        fn run(
            &mut self,
            task: Task,
            step: impl FnMut(&Reading) -> Option<[i32; 4]> + Send,
        ) -> Result<(), Fault> {
            if task == Task::TryingGains {
                self.0.model.motors[1].axis.delay = 0.075;
            }
            self.0.run(task, step)
        }
        fn announce(&mut self, _: usize) -> Result<(), Fault> {
            Ok(())
        }
        fn ask_direction(&mut self, axis: usize) -> Result<Answer, Fault> {
            self.0.ask_direction(axis)
        }
    }
    let mut rig = Treacherous(Watched::new(Conditions::springy(&Ev3::default(), 8.0)));
    let found = calibrate(&mut rig, &Ev3::default()).unwrap();
    let [drive, shift, ..] = &found.motors;
    assert!(shift.proportional < 0.75 * drive.proportional, "{shift:?}");
    assert!((0.3..3.0).contains(&rig.0.longest_oscillation), "{}", rig.0.longest_oscillation);
    rig.0.assert_within_reach();
}

#[test]
fn each_axis_is_shown_alone_towards_plus_x_or_y_and_is_reversed_if_the_user_says_so() {
    let mut ev3 = Ev3::default();
    ev3.motors[1].reversed = true;
    let mut rig = Watched::new(Conditions::rigid(&ev3));
    rig.answers = vec![Answer::ShowAgain, Answer::AsExpected, Answer::OtherWay, Answer::OtherWay];
    let found = calibrate(&mut rig, &ev3).unwrap();
    assert_eq!(found.motors.map(|motor| motor.reversed), [false, false, true, false]);
    let planes = gcode_spec::Planes { xy_z: 6.0, uv_z: 106.0 };
    let seen =
        rig.shown.iter().map(|&at| ev3.wire(at, planes).coordinates().map(|mm| mm.round() as i32));
    let expected = [[8, 0, 8, 0], [8, 0, 8, 0], [0, 8, 0, 8], [0, 0, 8, 0], [0, 0, 0, 8]];
    assert_eq!(seen.collect::<Vec<_>>(), expected);
}

#[test]
fn a_machine_that_cannot_be_calibrated_is_refused_for_its_own_reason() {
    let blocked = refusal(|machine| machine.axes[2].friction = 9.0);
    assert!(blocked.starts_with("the tilt motor on port C does not move"), "{blocked}");
    let slow = refusal(|machine| machine.rate = 45.0);
    assert!(slow.starts_with("the loop ran only 45 times a second"), "{slow}");
    let slower = refusal(|machine| machine.rate = 15.0);
    assert!(slower.starts_with("the drive motor on port A runs too unevenly"), "{slower}");
}

#[test]
fn a_profile_keeps_all_that_its_owner_wrote_in_any_style() {
    let mine = "# Mine\r\nkerf = 1.2\r\nev3.shift.gearing = 50\r\n\
                ev3.drive = { port = 'A', lag = 0.5 }\r\nev3.tilt.lag = 0.5 # a guess\r\n";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ev3.toml");
    for (text, kept) in [(mine, "# a guess"), ("\u{feff}[ev3] # bare", "# bare"), ("ev3 = {}", "")]
    {
        std::fs::write(&path, text).unwrap();
        let before = Machine::load(&path).unwrap();
        let ev3 = before.ev3.clone().unwrap();
        let found = calibrate(&mut Model::new(Conditions::rigid(&Ev3::default())), &ev3).unwrap();
        let text = rewritten(&path, &found).unwrap();
        let after = Machine::read("ev3.toml", text.as_bytes()).unwrap();
        assert!(text.contains(kept) && after.kerf == before.kerf, "{text}");
        assert_eq!(after.ev3.as_ref(), Some(&found));
        assert_eq!(found.motors[1].gearing, ev3.motors[1].gearing);
        assert!(rewritten(Path::new("ev3"), &found).unwrap().contains("# counts of play"));
    }
}
