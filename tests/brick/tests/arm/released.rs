//! The profile and the records that an earlier program left on its card.

use std::fs;
use std::path::Path;

use fake_brick::Brick;
use gcode_spec::Machine;

use crate::resuming::{offer, replay};
use crate::{FINISHED, assert_at, go_on};

/// A cut that was finished, one whose encoders were zeroed, and one that was killed.
const RECORDS: [&str; 3] = ["cuts/0001-a.rec", "cuts/0002-back.rec", "cuts/0003-a.rec"];

fn brick_with_its(records: &[&str]) -> Brick {
    let brick = Brick::default();
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("../released/179d88d/brick");
    fs::create_dir(brick.path("home/cuts")).unwrap();
    for name in ["ev3.toml", "a.ngc", "back.ngc"].iter().chain(records) {
        fs::copy(stored.join(name), brick.path("home").join(name)).unwrap();
    }
    brick
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn its_profile_and_its_records_open_whole() {
    let brick = brick_with_its(&RECORDS);
    let ev3 = Machine::load(brick.path("home/ev3.toml")).unwrap().ev3.unwrap();
    assert_eq!(ev3.motors.each_ref().map(|motor| motor.reversed), [false, true, false, false]);
    assert!(ev3.delay.is_some(), "{ev3:?}");
    let [finished, zeroed, killed] = RECORDS.map(|name| replay(&brick, &format!("home/{name}")));
    assert!(
        finished["finished"] == true && finished["warnings"] == serde_json::json!([]),
        "{finished}"
    );
    assert!(finished["rms_error_mm"].as_f64().unwrap() < 0.05, "{finished}");
    for (figures, why) in [(zeroed, "has jammed"), (killed, "was killed")] {
        let [warning] = &figures["warnings"].as_array().unwrap()[..] else { panic!("{figures}") };
        assert!(warning.as_str().unwrap().contains(why), "{figures}");
    }
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn its_killed_cut_goes_on_with_its_profile() {
    let brick = brick_with_its(&RECORDS);
    let mut runner = brick.start(&["a.ngc"]);
    go_on(&brick);
    brick.see("[SWITCH ON THE WIRE]");
    // It was killed at 11 mm.
    assert!((5.0..11.0).contains(&brick.wire()[0]), "{:?}", brick.wire());
    brick.accept("[It is on: cut]");
    assert!(runner.acknowledge(FINISHED).success(), "{}", brick.stderr());
    // The profile turns the shift motor round, which on this brick is the wrong way. That mirrors
    // the bow's joint, which is 6 mm up the leaning wire.
    assert_at(&brick, [20.0, -9.4, 22.0, -10.4]);
}

#[test]
#[ignore = "needs qemu-arm and FUSE"]
fn its_cut_that_took_zeroed_encoders_for_progress_does_not_go_on() {
    assert_eq!(offer(&brick_with_its(&RECORDS[..2]), "back.ngc"), None);
}
