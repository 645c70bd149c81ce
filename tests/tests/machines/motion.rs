//! Jobs for a machine that needs time to change its speed.

use samples::cuboid;

use crate::controller::number;
use crate::jobs::{LYING, edited, fuselage, in_place, move_to};

const TOWERS: &str = "sheet = [1000, 500]\ntowers = { span = 300, gap = 140 }";

#[test]
fn with_an_acceleration_the_hardest_layers_lose_far_less_time_and_little_shape() {
    let profile = format!("acceleration = 25\n{TOWERS}");
    let [plain, steady] = [TOWERS, &profile].map(|text| fuselage(text, &["--layers", "21-22"]));
    assert_eq!(plain.sheets()[0].get("real_seconds"), None);
    move_to(&plain, &profile);
    let [before, after] = [&plain, &steady].map(|job| job.check().done().json());
    let lost = |figures: &serde_json::Value| {
        number(&figures["real_minutes"]) - number(&figures["minutes"])
    };
    assert!(lost(&after) < 0.5 * lost(&before), "{} and {}", lost(&before), lost(&after));
    assert!(number(&after["mean_error_mm"]) < number(&before["mean_error_mm"]) + 0.04);
    let noted = number(&steady.sheets()[0]["real_seconds"]);
    assert!((noted - 60.0 * number(&after["real_minutes"])).abs() < 0.01);
}

#[test]
fn each_corner_that_the_machine_cannot_take_is_named_with_its_part_and_its_line() {
    // At 1 mm/s² a right angle costs over a second, and the wire passes a kerf in less.
    let profile = edited("fluidnc", &[("acceleration = 25", "acceleration = 1"), LYING]);
    let flags = ["--machine", profile.path().to_str().unwrap(), "--towers", "300,140"];
    let job = in_place(cuboid([60.0, 40.0, 20.0]), &flags);
    let burns = job.sheets()[0]["burns"].as_array().unwrap();
    for corner in [[120.0, 80.0], [180.0, 80.0], [180.0, 120.0], [120.0, 120.0]] {
        let is_here = |burn: &&serde_json::Value| {
            (0..2).all(|i| (number(&burn["at"][i]) - corner[i]).abs() < 3.0)
        };
        let burn = burns.iter().find(is_here).unwrap_or_else(|| panic!("{corner:?}: {burns:?}"));
        let line =
            job.gcode()[0].lines().nth(number(&burn["line"]) as usize - 2).unwrap().to_owned();
        assert!(line.starts_with(&format!("G1 X{:.3}", number(&burn["at"][0]))), "{line}: {burn}");
        assert_eq!(burn["part"], "01a");
    }
    assert!(burns.len() <= 5 && job.stderr.contains("the wire lingers"), "{}", job.stderr);

    let confirmed = edited("fluidnc", &[("# off_on_alarm", "off_on_alarm")]);
    let flags = ["--machine", confirmed.path().to_str().unwrap(), "--towers", "300,140"];
    let nimble = in_place(cuboid([60.0, 40.0, 20.0]), &flags);
    assert!(!nimble.stderr.contains("warning"), "{}", nimble.stderr);
}
