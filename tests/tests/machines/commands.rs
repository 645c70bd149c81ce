//! The `machine` and `coupon` commands, and the sample profile.

use end_to_end::{Job, run, sample, stl2gcode};

use crate::controller::{CONTROLLERS, GRBL, distance};
use crate::jobs::{edited, in_place, taper};

#[test]
fn a_printed_profile_passed_back_is_the_machine_itself() {
    let listed = run(stl2gcode().arg("machine")).done().stdout;
    let names: Vec<_> = listed.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(names, CONTROLLERS.map(|controller| controller.machine));
    for controller in CONTROLLERS {
        let (printed, mut flags) = (edited(controller.machine, &[]), controller.flags());
        let built_in = in_place(taper(), &flags).gcode();
        flags[1] = printed.path().to_str().unwrap();
        assert_eq!(in_place(taper(), &flags).gcode(), built_in);
    }
}

#[test]
fn the_sample_profile_cuts_the_fin() {
    let profile = sample("two-towers.toml");
    let flags = ["--axis", "z", "--thickness", "100", "--machine", profile.to_str().unwrap()];
    let job = Job::of_file(sample("yak130/fin.stl"), &flags);
    assert!(job.gcode()[0].contains("M8 (fume fan on)\nG90\nG93\nM3 S350\nG4 P5\n"));
    job.check().done();
}

#[test]
fn the_coupon_cuts_each_block_once_at_its_own_speed_and_gives_the_table_back() {
    let coupon =
        |flags: &[&str]| run(stl2gcode().args(["coupon", "--speeds", "0.5,2"]).args(flags));
    let moves = GRBL.moves(&coupon(&[&GRBL.flags()[..], &["-o", "-"]].concat()).done().stdout);
    let in_foam = moves.windows(2).filter(|pair| pair[0].0[0].max(pair[1].0[0]) > 5.0);
    let cuts: Vec<_> = in_foam
        .map(|pair| {
            (
                pair[1].0[0],
                pair[1].0[1],
                (distance(&pair[0].0, &pair[1].0) / pair[1].1 * 1e3).round() / 1e3,
            )
        })
        .collect();
    let slow = [(35.0, 15.0, 0.5), (35.0, 35.0, 0.5), (0.0, 35.0, 0.5)];
    assert_eq!(cuts, [slow, [(40.0, 45.0, 2.0), (40.0, 65.0, 2.0), (0.0, 65.0, 2.0)]].concat());

    let table = coupon(&["--widths", "17.9,18.75"]).done().stdout;
    assert_eq!(table, "kerf_by_speed = [[0.5, 2.1], [2.0, 1.25]]\n");
    assert_eq!(
        gcode_spec::Machine::read("", table.as_bytes()).unwrap().kerf_by_speed[1],
        [2.0, 1.25]
    );
    coupon(&["--widths", "2.1,1.25"]).refused("give its width, not the kerf");
    coupon(&["--widths", "18"]).refused("2 blocks and 1 widths");
    coupon(&["--speeds", "9", "-o", "-"])
        .refused("cannot cut at 9 mm/s: give --speeds of at most 4.00");
    coupon(&["--speeds", "1", "-o", "-"]).refused("in rising order");
}

#[test]
fn the_widths_of_a_coupon_are_read_without_the_machine_that_cut_it() {
    let bench = end_to_end::Bench::with_profile("speed = 6");
    bench.compiler("coupon --machine mine.toml --speeds 4,12").done();
    let table = bench.compiler("coupon --widths 18,18.5").done().stdout;
    assert_eq!(table, "kerf_by_speed = [[4.0, 2.0], [12.0, 1.5]]\n");
}
