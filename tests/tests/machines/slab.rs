//! `slab`, and the coupon's way round a sheet that stands.

use end_to_end::Bench;

use crate::controller::{CONTROLLERS, GRBL};

const BLOCK: &str = "slab --sheet 200x100 --thickness 200";

fn corners(flags: &str) -> Vec<[f64; 2]> {
    let text = Bench::with_profile("").compiler(&format!("{flags} {} -o -", GRBL.line())).done();
    Vec::from_iter(GRBL.strokes(&text.stdout, 200.0).iter().map(|own| [own.to[0], own.to[1]]))
}

#[test]
fn cuts_go_to_and_fro_from_the_top_half_a_kerf_above_what_is_left() {
    // The block lies from 5, 5 to 205, 105.
    let expected = [[0.0, 66.0], [210.0, 66.0], [210.0, 36.0], [0.0, 36.0], [0.0, 0.0]];
    assert_eq!(corners(&format!("{BLOCK} --at 30,60 --kerf 2")), expected);
}

#[test]
fn after_an_odd_number_of_cuts_the_wire_comes_home_over_the_block() {
    let expected = [[0.0, 85.75], [210.0, 85.75], [210.0, 110.0], [0.0, 110.0], [0.0, 0.0]];
    assert_eq!(corners(&format!("{BLOCK} --at 80")), expected);
}

#[test]
fn every_tower_machine_cuts_hot_at_its_speed_and_within_its_limits() {
    let bench = Bench::with_profile("");
    for controller in &CONTROLLERS[1..] {
        let flags = format!("{BLOCK} --at 30,61.5 {} --accept hot-on-alarm", controller.line());
        let said = bench.compiler(&format!("{flags} -o slab.ngc")).done().stderr;
        assert!(said.contains("37.0, 30.0, 30.0 mm, from the top down"), "{said}");
        let strokes = controller.strokes(&bench.text("slab.ngc"), 200.0);
        for cut in [strokes[1], strokes[3]] {
            assert!(cut.is_hot && (210.0 / cut.seconds - 1.7).abs() < 0.001);
        }
        bench.runner("--check slab.ngc").done();
    }
}

#[test]
fn slabs_that_cannot_be_cut_are_refused_for_their_cause() {
    let bench = Bench::with_profile("[travel]\nmin = [0, 0, 0, 0]\nmax = [209, 300, 209, 300]");
    for (flags, cause) in [
        ("--at 100 --machine generic", "--at 100 leaves nothing to cut off"),
        ("--at 30,32 --machine generic", "--at 32 leaves under 1 mm of foam above 31.5 mm"),
        ("--at 30,5 --machine mine.toml", "X goes to 210.000 mm, and its travel ends at 209"),
        ("--at 30", "drives its sheet with wheels"),
        ("--at 30 --machine grbl --towers 203,1", "must clear both by 5 mm"),
        ("--at 30 --machine fluidnc --towers 400,100", "--accept hot-on-alarm"),
    ] {
        bench.compiler(&format!("{BLOCK} {flags} -o slab.ngc")).refused(cause);
    }
    bench.compiler(&format!("{BLOCK} --at -3 -o slab.ngc")).misused("from 0.1");
    assert!(!bench.has("slab.ngc"));
}

#[test]
fn the_coupon_never_passes_under_a_standing_sheet_or_through_its_clamps() {
    for (lane, lowest) in [("", 15.0), ("keep_out = [[0, 15]]", 30.0)] {
        let bench = Bench::with_profile(&format!("gcode.firmware = 'grbl'\n{lane}"));
        let text = bench.compiler("coupon --machine mine.toml --towers 400,150 -o -").done().stdout;
        let strokes = GRBL.strokes(&text, 20.0);
        let past_the_edge = strokes.iter().filter(|own| own.from[0].max(own.to[0]) > 0.0);
        let heights = past_the_edge.flat_map(|own| [own.from[1], own.to[1]]);
        assert_eq!(heights.reduce(f64::min), Some(lowest));
    }
}
