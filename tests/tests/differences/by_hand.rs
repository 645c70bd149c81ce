//! What no wire could make is listed with its place and size, and refuses nothing.

use samples::{Axis, Shape, cylinder};
use serde_json::json;

use crate::{assert_near, between, cut};

fn body() -> Shape {
    between([0.0; 3], [60.0; 3])
}

#[test]
fn a_leg_a_blade_and_a_thin_wall_are_too_slender_for_foam() {
    let leg = cylinder(1.5, 60.0, 12).rotate(Axis::Y, 90.0).translate([50.0, 30.0, 30.0]);
    let blade = between([50.0, 24.0, 29.0], [110.0, 36.0, 32.0]);
    let wall = between([50.0, 0.0, 30.0], [110.0, 60.0, 30.25]);
    for slender in [leg, blade, wall] {
        let (bench, said) = cut(&body().merge(slender), "");
        let job = bench.json();
        let [made] = &job["by_hand"].as_array().unwrap()[..] else { panic!("{said}") };
        assert_eq!((&made["cause"], &job["accepted"]), (&json!("slender"), &json!([])));
        assert_near(&made["size"][0], 48.0, 3.0);
        assert_near(&made["at"][0], 85.0, 3.0);
        assert_near(&job["differences"][0]["depth_mm"], 50.0, 3.0);
        assert_near(&job["worst_mm"], 0.0, 3.0);
        assert!(said.contains("make it of wood or wire"), "{said}");
    }
}

#[test]
fn a_slot_narrower_than_the_kerf_is_for_a_knife() {
    let slotted = between([0.0; 3], [60.0, 29.6, 60.0])
        .merge(between([0.0, 30.4, 0.0], [60.0; 3]))
        .merge(between([0.0; 3], [30.0, 60.0, 60.0]));
    let (bench, said) = cut(&slotted, "");
    let job = bench.json();
    let [slot] = &job["by_hand"].as_array().unwrap()[..] else { panic!("{said}") };
    assert_eq!((&slot["cause"], &slot["operation"]), (&json!("narrow"), &json!("knife")));
    assert_near(&slot["at"][1], 30.0, 0.2);
    assert_near(&slot["size"][0], 28.0, 3.0);
}

#[test]
fn a_gap_across_the_wire_that_is_filled_is_to_be_cut_again() {
    let fused =
        between([0.0; 3], [60.0, 60.0, 47.5]).merge(between([0.0, 0.0, 52.5], [60.0, 60.0, 100.0]));
    let (bench, said) = cut(&fused, "--thickness 100");
    let job = bench.json();
    let [gap] = &job["by_hand"].as_array().unwrap()[..] else { panic!("{said}") };
    assert_eq!(gap["cause"], "window");
    assert_near(&gap["at"][2], 50.0, 0.2);
    assert_near(&gap["size"][2], 5.0, 0.2);
}
