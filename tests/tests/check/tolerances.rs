//! Each tolerance from both sides: a cut just within it passes, and one just beyond it does not.

use samples::cuboid;
use serde_json::{Value, json};

use crate::bench::{Bench, CENTRE, Ruling, part, planned, reversed, square, upright};

/// Asserts that the bench has no fault at the first value, and only this kind at the second.
#[track_caller]
fn divides(kind: &str, [within, beyond]: [f64; 2], bench: impl Fn(f64) -> Bench) {
    bench(within).passes();
    let figures = bench(beyond).run(&["--json"]).refused("do not cut it").json();
    let faults = figures["fault_details"].as_array().unwrap();
    assert!(faults.iter().all(|fault| fault["kind"] == kind), "{}", figures["faults"]);
}

fn block() -> Bench {
    Bench::block(20.0, 20.0)
}

fn around() -> Vec<Ruling> {
    square(20.75, 20.75)
}

fn nicked(depth: f64) -> Vec<Ruling> {
    let jab = [0.0, depth, 0.0].map(|y| upright(60.0, 29.25 + y));
    [&around()[..1], &jab, &around()[1..]].concat()
}

fn with(field: &str, value: Value) -> Bench {
    block().with(|bench| bench.job[field] = value)
}

#[test]
fn a_move_may_go_two_tenths_into_a_part() {
    divides("damaged", [0.19, 0.24], |depth| block().cut(&[&nicked(depth)]));
    divides("damaged", [0.19, 0.21], |depth| block().cut(&[&square(20.75 - depth, 20.75 - depth)]));
}

#[test]
fn a_kerf_table_adds_a_quarter_of_its_spread_to_that() {
    let table = || with("kerf_by_speed", json!([[0.5, 2.3], [1.0, 1.5]]));
    divides("damaged", [0.39, 0.44], |depth| table().cut(&[&nicked(depth)]));
}

#[test]
fn a_part_s_own_loop_may_go_half_a_millimetre_into_it() {
    divides("damaged", [0.48, 0.52], |depth| {
        block()
            .with(|bench| bench.part()["wire"] = json!([planned(&nicked(depth))]))
            .cut(&[&nicked(depth)])
    });
}

#[test]
fn a_twentieth_of_a_part_may_come_loose() {
    // A planned gap, narrower than the kerf, all but parts a strip of this width from the block.
    // Of the strip, the wire takes 0.7 mm on one side, and 0.2 mm on the others is not counted.
    let shedding = |share: f64| {
        let x = 40.0 + share * 1600.0 / 39.6 + 0.95;
        let gap = [[x - 0.05, 30.0], [x - 0.05, 69.7], [x + 0.05, 69.7], [x + 0.05, 30.0]];
        let surface =
            [&square(20.0, 20.0)[..1], &gap.map(|[x, y]| upright(x, y)), &square(20.0, 20.0)[1..]];
        let slot = [29.25, 69.7, 29.25].map(|y| upright(x, y));
        let wire = [&around()[..1], &slot, &around()[1..]].concat();
        let bench = block().with(|bench| {
            bench.part()["loops"] = json!([planned(&surface.concat())]);
            bench.part()["wire"] = json!([planned(&wire)]);
        });
        bench.cut(&[&wire])
    };
    divides("damaged", [0.047, 0.053], shedding);
    shedding(0.1).run(&[]).refused("falls apart: 10% of it comes loose");
}

#[test]
fn foam_may_stand_half_a_millimetre_proud() {
    divides("uncut", [0.48, 0.54], |proud| block().cut(&[&square(20.75 + proud, 20.75 + proud)]));
}

#[test]
fn a_loose_part_may_be_cut_for_two_kerfs_and_a_millimetre() {
    // The last stretch of the hole is cut after the outline.
    divides("freed_early", [3.8, 4.2], |length| {
        let (outer, hole) = (square(30.75, 30.75), reversed(&square(19.25, 19.25)));
        let most = [&hole[..4], &[upright(hole[0][0] + length, hole[0][1])]].concat();
        let last = [most[0], most[4], most[0]];
        Bench::frame().cut(&[&outer[..1], &most, &reversed(&most[..4]), &outer, &last, &outer[..1]])
    });
}

#[test]
fn a_chip_of_four_square_centimetres_may_come_off_the_sheet() {
    divides("sheet_split", [390.0, 410.0], |area| {
        let (x, y) = (205.0 - area / 20.0 - 0.75, 25.75);
        let chip =
            [upright(x, 0.0), upright(x, y), upright(210.0, y), upright(210.0, 0.0), [0.0; 4]];
        block().cut(&[&chip, &around()])
    });
}

#[test]
fn the_wire_may_lean_past_the_limit_only_by_rounding() {
    let steepest = (10.0 * 2f64.sqrt() / 20.0).atan().to_degrees();
    divides("tilt", [0.001, 0.005], |past| {
        let bench =
            Bench::block(30.0, 20.0).with(|bench| bench.job["max_tilt"] = json!(steepest - past));
        bench.cut(&[&square(30.84, 20.84)])
    });
}

#[test]
fn an_axis_may_pass_its_travel_only_by_rounding() {
    divides("travel", [0.001, 0.002], |past| {
        let travel =
            format!("[travel]\nmin = [0, 0, 0, 0]\nmax = [100, 100, 100, {}]", 70.75 - past);
        with("profile", json!(travel)).cut(&[&around()])
    });
}

#[test]
fn each_speed_may_be_passed_by_three_percent() {
    let cut = || block().cut(&[&around()]);
    divides("speed", [1.028, 1.032], |times| {
        cut().with(|bench| bench.job["speed"] = json!(2.0 / times))
    });
    for key in ["top_speed = [9, 9, #, 9]", "speed = 1\nmax_face_speed = #"] {
        divides("speed", [1.028, 1.032], |times| {
            cut().with(|bench| {
                bench.job["profile"] = json!(key.replace('#', &(2.0 / times).to_string()))
            })
        });
    }
}

#[test]
fn two_parts_may_share_two_square_millimetres_and_a_hundredth_of_the_smaller() {
    // The second is 20 mm square, lies 60 mm further along the sheet, and reaches into the first.
    divides("misplaced", [5.8, 6.2], |area| {
        let mut second = part("01b", &[square(10.0, 10.0)], 0.0);
        let place = 30.0 - area / 20.0;
        let shifted = |ring: Vec<Ruling>, by: f64| {
            Vec::from_iter(ring.iter().map(|r| upright(r[0] + by, r[1])))
        };
        second["loops"] = json!([planned(&shifted(square(10.0, 10.0), place))]);
        second["stack_to_sheet"][0][3] = json!(CENTRE[0] + 60.0 - place);
        second["inside"][0] = json!(CENTRE[0] + 60.0);
        let far = shifted(square(10.75, 10.75), 60.0);
        let bench = block()
            .with(|bench| bench.job["sheets"][0]["parts"].as_array_mut().unwrap().push(second));
        // The model does not have the second.
        let bench = bench.with(|bench| bench.job["accepted"] = json!(["too-far"]));
        bench.cut(&[&around()[..2], &far, &around()[1..]])
    });
}

#[test]
fn the_model_may_differ_by_a_twentieth_of_a_millimetre_and_a_thousandth_of_its_area() {
    let noted = |size: f64, area: f64, centre: f64| {
        let bench = with("size", json!([size, 40, 20])).with(|bench| {
            bench.model = cuboid([40.0, 40.0, 20.0]);
            bench.job["surface"] = json!({"area_mm2": area, "centre": [centre, 0, 10]});
        });
        bench.cut(&[&around()])
    };
    divides("wrong_model", [0.04, 0.06], |by| noted(40.0 + by, 6400.0, 0.0));
    divides("wrong_model", [6.3, 6.7], |by| noted(40.0, 6400.0 + by, 0.0));
    divides("wrong_model", [0.04, 0.06], |by| noted(40.0, 6400.0, by));
}

#[test]
fn a_slit_may_be_walked_back_four_hundredths_aside() {
    divides("damaged", [0.03, 0.08], |aside| {
        let (outer, hole) = (square(30.75, 30.75), reversed(&square(19.25, 19.25)));
        let back = upright(35.0 - aside / 2f64.sqrt(), 25.0 + aside / 2f64.sqrt());
        Bench::frame().cut(&[&outer[..1], &hole, &[back], &outer])
    });
}
