//! Each fault, on a cut that has no other.

use serde_json::json;

use crate::bench::{Bench, FIRST_LINE, Ruling, assert_near, planned, reversed, square, upright};
use crate::figures::nested;

fn block() -> Bench {
    Bench::block(20.0, 20.0)
}

fn around() -> Vec<Ruling> {
    square(20.75, 20.75)
}

/// The line of a move, counted from 0.
fn line(index: usize) -> Option<usize> {
    Some(FIRST_LINE + index)
}

/// The block's loop, with a jab of this depth from the middle of its first side.
fn nicked(depth: f64) -> Vec<Ruling> {
    let jab = [0.0, depth, 0.0].map(|y| upright(60.0, 29.25 + y));
    [&around()[..1], &jab, &around()[1..]].concat()
}

#[test]
fn a_nick_of_one_millimetre_is_damage_at_its_line() {
    let saying = "sheet-01.ngc, line 5: part 01a is damaged: this move and 1 more take foam from \
         it, 1.0 mm deep at 60.0, 31.0";
    block().cut(&[&nicked(1.0)]).fails("damaged", line(2), saying);
}

#[test]
fn a_nick_is_damage_from_three_tenths_of_a_millimetre() {
    block().cut(&[&nicked(0.3)]).fails("damaged", line(2), "0.3 mm deep");
    block().cut(&[&nicked(0.15)]).passes();
}

#[test]
fn a_nick_on_one_face_alone_is_damage() {
    let mut path = nicked(0.0);
    path[2][3] += 1.0;
    block().cut(&[&path]).fails("damaged", line(2), "1.0 mm deep");
}

#[test]
fn a_nick_by_a_wire_with_no_kerf_is_damage() {
    let (corners, jab) = (square(20.0, 20.0), [30.0, 31.0, 30.0].map(|y| upright(60.0, y)));
    let bench = block().with(|bench| bench.job["kerf"] = json!(0));
    bench.cut(&[&corners[..1], &jab, &corners[1..]]).fails("damaged", line(2), "1.0 mm deep");
}

#[test]
fn a_job_that_notes_no_loops_is_refused() {
    let bare = block().with(|bench| bench.part()["loops"] = json!([]));
    bare.cut(&[&around()]).run(&[]).refused("does not give the outer loop of part 01a");
}

#[test]
fn a_loop_that_is_shifted_or_shrunk_is_damage() {
    let shifted: Vec<_> = around().iter().map(|r| upright(r[0], r[1] + 0.5)).collect();
    block().cut(&[&shifted]).fails("damaged", line(1), "0.5 mm deep");
    block().cut(&[&square(20.35, 20.35)]).fails("damaged", line(1), "part 01a is damaged");
}

#[test]
fn a_planned_wire_that_gouges_its_part_is_damage_too() {
    let planning =
        |wire: &[Ruling]| block().with(|bench| bench.part()["wire"] = json!([planned(wire)]));
    let gouge = planning(&nicked(1.0)).cut(&[&nicked(1.0)]);
    gouge.fails("damaged", line(2), "its own loop gouges it, 1.0 mm deep at 60.0, 31.0");
    let wider = planning(&around()).with(|bench| bench.job["kerf"] = json!(3));
    wider.cut(&[&around()]).run(&[]).refused("its own loop gouges it, 0.8 mm deep");
}

#[test]
fn the_walls_of_a_planned_gap_narrower_than_the_kerf_are_measured_and_are_no_damage() {
    let gap = [[59.9, 30.0], [59.9, 40.0], [60.1, 40.0], [60.1, 30.0]].map(|[x, y]| upright(x, y));
    let surface = [&square(20.0, 20.0)[..1], &gap, &square(20.0, 20.0)[1..]].concat();
    let bench = block().with(|bench| {
        bench.part()["loops"] = json!([planned(&surface)]);
        bench.part()["wire"] = json!([planned(&nicked(10.0))]);
    });
    // Each wall loses 0.65 mm, of which 0.2 is the tolerance, for 9.05 mm and round the end.
    let figures = bench.cut(&[&nicked(10.0)]).passes();
    assert_near(&figures["by_part"][0]["gouged_mm3"], (2.0 * 0.45 * 9.05 + 0.45) * 20.0, 2.0);
}

#[test]
fn a_loop_that_is_too_wide_or_a_hole_that_is_left_out_leaves_foam_uncut() {
    for bench in [block().cut(&[&square(22.0, 22.0)]), Bench::frame().cut(&[&square(30.75, 30.75)])]
    {
        let figures = bench.run(&["--json"]).refused("of foam that should be cut away").json();
        assert_eq!(figures["fault_details"][0]["kind"], "uncut");
    }
}

#[test]
fn a_link_across_the_corner_of_a_part_is_damage() {
    let link = [upright(30.0, 45.0), upright(55.0, 20.0), upright(30.0, 45.0)];
    let path = [&link[..], &around(), &link[..1]].concat();
    let figures =
        block().cut(&[&path]).run(&["--json"]).refused("line 4: part 01a is damaged").json();
    assert_eq!(figures["fault_details"][0]["part"], "01a");
}

#[test]
fn a_second_slit_to_the_same_hole_is_damage() {
    let (outer, hole) = (square(30.75, 30.75), reversed(&square(19.25, 19.25)));
    let beside = [upright(50.0, 30.75), upright(50.0, 19.25)];
    Bench::frame()
        .cut(&[&outer[..1], &hole, &beside, &outer[1..]])
        .run(&[])
        .refused("line 10: part 01a is damaged");
}

#[test]
fn a_slit_that_is_not_walked_back_exactly_is_damage() {
    let (outer, hole) = (square(30.75, 30.75), reversed(&square(19.25, 19.25)));
    let astray = [upright(36.0, 24.0)];
    Bench::frame().cut(&[&outer[..1], &hole, &astray, &outer]).fails(
        "damaged",
        line(6),
        "part 01a is damaged",
    );
}

#[test]
fn a_slit_that_is_walked_back_in_other_steps_and_a_last_digit_aside_is_one_slit() {
    let (outer, hole) = (square(30.75, 30.75), reversed(&square(19.25, 19.25)));
    Bench::frame().cut(&[&outer[..1], &hole, &[upright(35.0, 25.008)], &outer]).passes();
}

#[test]
fn a_part_whose_outline_is_cut_before_its_hole_comes_loose_too_early() {
    let (outer, hole) = (square(30.75, 30.75), reversed(&square(19.25, 19.25)));
    Bench::frame().cut(&[&outer, &hole, &outer[..1]]).fails(
        "freed_early",
        line(4),
        "part 01a comes loose here",
    );
}

#[test]
fn a_part_in_waste_that_is_already_loose_comes_loose_too_early() {
    let (outer, hole) = (square(30.75, 30.75), reversed(&square(19.25, 19.25)));
    let bench = nested().cut(&[&outer[..1], &hole, &square(10.75, 10.75), &hole[..1], &outer]);
    bench.fails("freed_early", line(5), "part 01b comes loose here");
}

#[test]
fn a_loop_that_does_not_close_leaves_its_part_in_the_sheet() {
    let open = [&around()[..4], &[upright(39.25, 35.0)]].concat();
    let bench = block().cut(&[&open, &reversed(&open[..4])]);
    bench.fails("not_free", None, "part 01a is not cut free of its sheet");
}

#[test]
fn a_cut_from_edge_to_edge_parts_the_sheet() {
    let across = [upright(150.0, 0.0), upright(150.0, 110.0), upright(150.0, 0.0), [0.0; 4]];
    block().cut(&[&across, &around()]).fails("sheet_split", None, "a piece of 54 cm² comes off");
}

/// The block with a bridge of 4 mm in the middle of its first side.
fn tabbed() -> (Bench, Vec<Ruling>) {
    let bench = block().with(|bench| {
        bench.job["tabs"] = json!(4);
        bench.part()["wire"] = json!([planned(&around())]);
        bench.part()["tabs"] = json!([[60.0, 29.25]]);
    });
    let long_way = [&reversed(&around())[..4], &[upright(62.75, 29.25)]].concat();
    (
        bench,
        [&[around()[0], upright(57.25, 29.25)], &long_way[..], &reversed(&long_way[..4])].concat(),
    )
}

#[test]
fn a_part_that_hangs_by_its_bridge_passes_and_is_measured_as_if_cut_from_it() {
    let (bench, path) = tabbed();
    assert_near(&bench.cut(&[&path]).passes()["mean_error_mm"], 0.0, 0.002);
}

#[test]
fn a_bridge_that_is_cut_through_is_a_fault() {
    tabbed().0.cut(&[&around()]).fails(
        "tab",
        line(1),
        "part 01a has its bridge at 60.0, 29.2 cut through",
    );
}

#[test]
fn a_bridge_that_is_not_listed_is_a_fault() {
    let (bench, mut path) = tabbed();
    path[1] = upright(30.0, 29.25);
    bench.cut(&[&path]).fails("not_free", None, "part 01a is held by more than its listed bridges");
}

#[test]
fn a_bridge_to_loose_waste_holds_nothing() {
    let (bench, path) = tabbed();
    let under = [upright(45.0, 15.0), upright(80.75, 15.0), around()[1]];
    let bench = bench.cut(&[&path, &under, &reversed(&under[..2]), &around()[..1]]);
    bench.fails("tab", None, "part 01a is not held");
}

#[test]
fn a_wire_that_leans_past_the_limit_is_a_fault() {
    let bench = Bench::block(30.0, 20.0).with(|bench| bench.job["max_tilt"] = json!(35));
    bench.cut(&[&square(30.84, 20.84)]).fails(
        "tilt",
        line(0),
        "tilt 35.26 degrees, past the limit of 35 (and on 4 more",
    );
}

#[test]
fn a_move_past_the_travel_or_the_top_speed_of_the_profile_is_a_fault() {
    let on = |profile: &str| {
        block().with(|bench| bench.job["profile"] = json!(profile)).cut(&[&around()])
    };
    let travel = "[travel]\nmin = [0, 0, 0, 0]\nmax = [100, 100, 100, 70]";
    on(travel).fails("travel", line(2), "V goes to 70.750 mm, and its travel ends at 70");
    on("top_speed = [9, 9, 1.8, 9]").fails(
        "speed",
        line(1),
        "U moves at 2.00 mm/s, and its top speed is 1.8",
    );
}

#[test]
fn a_move_that_the_motors_of_the_ev3_cannot_follow_is_a_fault() {
    let swing = [upright(20.0, 20.0), [20.0, 20.0, 24.0, 20.0], upright(20.0, 20.0)];
    let bench = block().with(|bench| bench.job["machine"] = json!("ev3"));
    bench.cut(&[&swing, &around(), &swing[..1]]).fails("speed", line(1), "(and on 1 more line)");
}

#[test]
fn a_feed_above_the_speed_of_the_job_is_a_fault() {
    let faster = |text: &str| text.replace("F2.89157", "F4");
    block().cut(&[&around()]).edit(5, faster).fails("speed", Some(5), "2.77 mm/s through the foam");
}

#[test]
fn a_rapid_move_is_a_fault_in_the_foam_and_none_outside_it() {
    let rapid = |text: &str| text.replace("G1", "G0").split(" F").next().unwrap().to_owned();
    block().cut(&[&around()]).edit(4, rapid).fails(
        "rapid",
        Some(4),
        "G0 moves the wire inside the foam",
    );
    block().cut(&[&[upright(2.0, 2.0)], &around(), &[upright(2.0, 2.0)]]).edit(3, rapid).passes();
}

#[test]
fn a_cold_wire_or_a_waiting_one_in_the_foam_is_a_fault() {
    let cut = || block().cut(&[&around()]);
    cut().edit(2, |_| "M5".into()).fails("heat", line(0), "while it is switched off");
    cut().edit(4, |text| format!("{text}\nG4 P2")).fails("heat", Some(5), "waits inside the foam");
    cut().edit(8, |_| String::new()).fails("heat", Some(7), "ends with the wire inside the foam");
}

#[test]
fn a_mirrored_part_is_a_fault() {
    let mirror = |bench: &mut Bench| bench.part()["stack_to_sheet"][0][0] = json!(-1);
    block().with(mirror).cut(&[&around()]).fails(
        "misplaced",
        None,
        "part 01a is mirrored or scaled",
    );
}

#[test]
fn two_parts_in_one_place_of_the_stack_are_a_fault() {
    let twin = |bench: &mut Bench| {
        let mut twin = bench.part().clone();
        twin["name"] = json!("01b");
        bench.job["sheets"][0]["parts"].as_array_mut().unwrap().push(twin);
    };
    block().with(twin).cut(&[&around()]).fails("misplaced", None, "part 01b overlaps part 01a");
}
