use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use gcode_spec::ev3::Ev3;

use super::*;
use crate::plan::plan;
use crate::program::course::rough;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: it passes every call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn reading(counts: [i32; 4], volts: f64) -> Reading {
    Reading { seconds: Fixed::new(0.005), counts, percent_per_volt: Fixed::new(100.0 / volts) }
}

/// A pilot whose motors are always where it expects them.
struct Ideal<S> {
    pilot: Pilot<S>,
    counts: [i32; 4],
}

impl<S: Iterator<Item = Span>> Ideal<S> {
    fn new(spans: S) -> Self {
        let ev3 = Ev3::default();
        Ideal { pilot: Pilot::new(&ev3, Servo::new(&ev3, Law::Profile), spans), counts: [0; 4] }
    }

    fn run(&mut self, cycles: usize) {
        for _ in 0..cycles {
            self.pilot.release();
            self.pilot.step(&reading(self.counts, 7.5), false).unwrap();
            let errors = self.pilot.servo().errors();
            self.counts = std::array::from_fn(|axis| self.counts[axis] + errors[axis]);
        }
    }
}

fn planned() -> Vec<Span> {
    spans(plan(&rough(1, 40, 20.0).on(&Ev3::default()))).collect()
}

#[test]
fn a_cycle_allocates_nothing() {
    let (sender, receiver) = std::sync::mpsc::sync_channel(10_000);
    planned().into_iter().for_each(|span| sender.send(span).unwrap());
    let mut ideal = Ideal::new(receiver.try_iter());
    let before = ALLOCATIONS.get();
    ideal.run(4000);
    assert!(before > 0 && ideal.pilot.progress() > Fixed::whole(15));
    assert_eq!(ALLOCATIONS.get(), before);
}

#[test]
fn when_the_planner_is_late_the_clock_waits_and_then_goes_on() {
    let (sender, receiver) = std::sync::mpsc::channel();
    let mut spans = planned().into_iter();
    spans.by_ref().take(8).for_each(|span| sender.send(span).unwrap());
    let mut ideal = Ideal::new(receiver.try_iter());
    ideal.run(4000);
    let stuck = ideal.pilot.progress();
    assert!(stuck < Fixed::whole(15) && ideal.pilot.servo().powers() == [0; 4]);
    spans.for_each(|span| sender.send(span).unwrap());
    ideal.run(200);
    let gained = ideal.pilot.progress() - stuck;
    assert!(Fixed::new(0.5) < gained && gained < Fixed::new(0.9), "{gained:?}");
}

#[test]
fn the_same_motion_takes_the_same_volts_on_any_battery() {
    // 500 counts a second is 4.13 V for a Large motor, and its friction is 0.48 V.
    for volts in [6.5, 9.0] {
        let (mut servo, mut count) = (Servo::new(&Ev3::default(), Law::Profile), 0.0);
        let mut sum = 0;
        for cycle in 1..=100 {
            let (position, velocity) = (Fixed::new(2.5 * f64::from(cycle)), Fixed::whole(500));
            let mut wanted = [Setpoint::default(); 4];
            wanted[0] = Setpoint { position, velocity };
            let powers = servo.step(&wanted, &reading([count as i32, 0, 0, 0], volts)).unwrap();
            count += 2.5 + f64::from(servo.errors()[0]);
            sum += if cycle > 60 { powers[0] } else { 0 };
        }
        let given = f64::from(sum) / 40.0 * volts / 100.0;
        assert!((given - 4.61).abs() < 0.25, "{given} V of {volts}");
    }
}

#[test]
fn one_wild_reading_is_forgiven_and_two_are_a_jam() {
    let mut servo = Servo::new(&Ev3::default(), Law::Profile);
    let mut step = |count| servo.step(&[Setpoint::default(); 4], &reading([0, 0, count, 0], 7.5));
    assert!([i32::MAX, 0, i32::MIN].into_iter().all(|count| step(count).is_ok()));
    assert_eq!(step(151), Err(Trouble::Jam { axis: 2, error: -151 }));
}
