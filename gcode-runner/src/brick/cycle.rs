//! The control loop on the brick, in a thread of its own.
//!
//! A cycle is one reading of the clock, four of the encoders, up to four writes of power and one
//! sleep. It allocates nothing and takes no lock: all that other threads see of it is [`Gauges`].

use std::os::fd::AsFd;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::Relaxed};

use gcode_spec::ev3::Ev3;

use super::battery::Battery;
use super::guard::{Armed, Engaged, Guard, unguarded};
use super::motors::{Motors, Unplugged};
use super::{clock, priority, signals};
use crate::control::{COASTS_FOR, Fixed, Reading, Trouble};
use crate::fault::Fault;

/// The battery's gauge is in these steps of a percent a volt.
const GAUGE_STEPS: i32 = 1024;

/// What the loop and its attendant tell each other.
#[derive(Default)]
pub(super) struct Gauges {
    percent_per_volt: AtomicI32,
    /// Stops the motors at once.
    abort: AtomicBool,
    ended: AtomicBool,
}

impl Gauges {
    /// The loop has ended, and the motors are stopped.
    pub(super) fn has_ended(&self) -> bool {
        self.ended.load(Relaxed)
    }

    /// Passes the battery's voltage on to the loop, and gives it.
    pub(super) fn measure(&self, battery: &mut Battery) -> f64 {
        let volts = battery.volts();
        self.percent_per_volt.store((f64::from(100 * GAUGE_STEPS) / volts) as i32, Relaxed);
        volts
    }
}

/// The powers for this cycle, or `None` to stop the motors and end the loop.
pub(super) type Step = Result<Option<[i32; 4]>, Trouble>;

enum Failure {
    Law(Trouble),
    Unplugged(Unplugged),
}

/// The cutter's hardware, found and checked.
pub(super) struct Cutter<'a> {
    pub(super) ev3: &'a Ev3,
    guard: Engaged<'a>,
    motors: Motors,
    battery: Battery,
}

impl<'a> Cutter<'a> {
    pub(super) fn open(ev3: &'a Ev3, guard: &'a Guard) -> Result<Cutter<'a>, Fault> {
        guard.check()?;
        let battery = Battery::open(ev3.least_volts)?;
        let motors = Motors::open(ev3)?;
        Ok(Cutter { ev3, guard: guard.engage(), motors, battery })
    }

    pub(super) fn volts(&mut self) -> f64 {
        self.battery.volts()
    }

    /// Runs `step` in the loop, and `attend` in a thread that gives way to it. When this returns,
    /// the motors are stopped.
    ///
    /// `attend` should return once the loop has ended. If it returns sooner, it ends the loop.
    pub(super) fn run(
        &mut self,
        step: impl FnMut(&Reading) -> Step + Send,
        attend: impl FnOnce(&Gauges, &mut Battery) -> Result<(), Fault> + Send,
    ) -> Result<(), Fault> {
        let Cutter { ev3, guard, motors, battery } = self;
        let (gauges, period) = (&Gauges::default(), Fixed::new(1.0 / ev3.rate));
        gauges.measure(battery);
        motors.check_undisturbed()?;
        let (has_attended, is_attending) = std::io::pipe().map_err(unguarded)?;
        let mut armed = guard.arm()?;
        let (guarded, looped, attended) = std::thread::scope(|scope| {
            let control = scope.spawn(|| {
                let outcome = spin(motors, &mut armed, gauges, period, step);
                motors.stop();
                drop(armed);
                gauges.ended.store(true, Relaxed);
                outcome
            });
            let attendant = scope.spawn(|| {
                let _until_this_returns = is_attending;
                priority::give_way();
                attend(gauges, battery)
            });
            let guarded = guard.guard().check_until(has_attended.as_fd());
            gauges.abort.store(true, Relaxed);
            let ended = "a panic ends the process";
            (guarded, control.join().expect(ended), attendant.join().expect(ended))
        });
        // To the loop, a motor that was reset looks jammed.
        guarded.and(motors.check_undisturbed())?;
        looped.map_err(|failure| match failure {
            Failure::Law(trouble) => trouble.fault(ev3),
            Failure::Unplugged(motor) => motor.fault(ev3),
        })?;
        attended.and(signals::check())
    }
}

fn spin(
    motors: &mut Motors,
    armed: &mut Armed,
    gauges: &Gauges,
    period: Fixed,
    mut step: impl FnMut(&Reading) -> Step,
) -> Result<(), Failure> {
    priority::raise();
    motors.start().map_err(Failure::Unplugged)?;
    let mut due = clock::now();
    let mut last = due - period;
    while !gauges.abort.load(Relaxed) && !signals::caught() {
        armed.beat();
        let now = clock::now();
        let seconds = now - std::mem::replace(&mut last, now);
        if seconds > const { Fixed::new(COASTS_FOR / 2.0) } {
            motors.forget();
        }
        let counts = motors.counts().map_err(Failure::Unplugged)?;
        let gauge = Fixed::whole(gauges.percent_per_volt.load(Relaxed));
        let percent_per_volt = gauge * const { Fixed::new(1.0 / GAUGE_STEPS as f64) };
        let Some(powers) =
            step(&Reading { seconds, counts, percent_per_volt }).map_err(Failure::Law)?
        else {
            break;
        };
        motors.set_powers(powers).map_err(Failure::Unplugged)?;

        // A late cycle is not made up for. Nor does a loop that is always late keep the whole core.
        let quarter = period * const { Fixed::new(0.25) };
        if now > due + quarter + quarter {
            due = now + period;
            clock::sleep_for(quarter);
        } else {
            due += period;
            clock::sleep_until(due);
        }
    }
    Ok(())
}

/// Four numbers that the loop writes and its attendant shows.
#[derive(Default)]
pub(super) struct Dials([AtomicI32; 4]);

impl Dials {
    pub(super) fn set(&self, values: [i32; 4]) {
        self.0.iter().zip(values).for_each(|(dial, value)| dial.store(value, Relaxed));
    }

    pub(super) fn get(&self) -> [i32; 4] {
        self.0.each_ref().map(|dial| dial.load(Relaxed))
    }
}
