//! Blocks, trims, and the thickness of each layer.

use end_to_end::Job;
use samples::{Shape, revolve};

use crate::aircraft::{pair, panel, with_dihedral};
use crate::measures::{STOCK, axis, error, names, number, stack, stacks, thicknesses, volume};

#[test]
fn a_wing_with_dihedral_is_two_blocks_that_meet_at_the_centre() {
    let job = Job::of_shape(
        &pair(with_dihedral(550.0, 30.0)),
        &["--stock", "100", "--machine", "generic"],
    );
    assert_eq!(names(&job), ["wing-left", "wing-right"]);
    assert!(
        stacks(&job).iter().all(|stack| matches!(thicknesses(stack)[..], [550.0..553.0])),
        "{}",
        crate::measures::plan(&job)
    );
    assert!(job.parts().len() == 2 && error(&job) < 0.05);
}

#[test]
fn a_left_and_a_right_that_are_nearly_as_long_share_one_block_of_a_round_length() {
    let stretched = |[x, y, z]: [f64; 3]| [x, if y > 0.0 { 1.00004 * y } else { y }, z];
    let job = Job::of_shape(&pair(with_dihedral(400.03, 0.0)).map(stretched), &STOCK);
    let [sheet] = job.sheets() else { panic!("{}", job.stderr) };
    assert_eq!((number(&sheet["thickness"]), job.parts().len()), (400.0, 2));
}

#[test]
fn a_block_that_is_rounded_up_past_a_tip_shows_nothing_to_sand_in_the_report() {
    let job = Job::of_shape(&pair(with_dihedral(399.97, 0.0)), &STOCK);
    assert_eq!(number(&job.sheets()[0]["thickness"]), 400.0);
    let report = std::fs::read_to_string(job.folder.join("report.html")).unwrap();
    let data = report.split_once(r#"id="data">"#).unwrap().1.split_once("</script>").unwrap().0;
    let data: serde_json::Value = serde_json::from_str(data).unwrap();
    // A ruling is its two ends, and then its deviations from root to tip.
    let rulings = data["model"]["parts"][0]["loops"][0].as_array().unwrap();
    let worst = rulings.iter().map(|ruling| number(&ruling[8]).abs()).fold(0.0, f64::max);
    assert!(rulings.len() > 10 && worst < 0.1, "{worst}");
}

#[test]
fn a_panel_that_rises_out_of_its_block_is_laid_flat_and_trimmed() {
    let wing = with_dihedral(600.0, 42.0);
    let job = Job::of_shape(&wing, &["--stock", "50", "--blocks", "700", "--machine", "generic"]);
    let ([part], [sheet]) = (&job.parts()[..], job.sheets()) else { panic!("{}", job.stderr) };
    assert_eq!((number(&sheet["stock"]), number(&sheet["bounds"][3])), (50.0, 55.0));
    let [_, y, z] = axis(&stacks(&job)[0]);
    assert!((z / y - 0.07).abs() < 0.004, "{z} in {y}");
    // The root's trim is the plane y = 0, which leans by the dihedral in the stack's frame.
    let [a, b, c] = [0, 1, 2].map(|i| number(&part["trim"][0][i]));
    assert!(c < 0.0 && (a.hypot(b) / -c - 0.07).abs() < 0.004, "{}", part["trim"]);
    assert!(error(&job) < 0.05 && (volume(&[part]) / wing.volume() - 1.0).abs() < 0.005);
    let report = std::fs::read_to_string(job.folder.join("report.html")).unwrap();
    assert!(report.contains("Saw the root off flat") && report.contains("4.0° of dihedral"));
}

#[test]
fn a_wing_swept_past_the_tilt_limit_is_cut_along_its_sweep() {
    let job = Job::of_shape(&pair(panel([150.0, 110.0, 250.0, 320.0], 0.0, [0.0; 3])), &STOCK);
    let [x, y, _] = axis(stack(&job, "wing-right"));
    assert!((x / y - 1.2).abs() < 0.1, "{x} in {y}");
    assert!(job.parts().len() == 2 && error(&job) < 0.05, "{}", job.stderr);
}

#[test]
fn without_blocks_a_wing_is_layers_of_the_stock() {
    let job =
        Job::of_shape(&pair(with_dihedral(300.0, 0.0)), &[&STOCK[..], &["--blocks", "0"]].concat());
    assert!(job.sheets().iter().all(|sheet| sheet["stock"] == sheet["thickness"]));
    assert_eq!(thicknesses(stack(&job, "wing-left")), [100.0; 3]);
}

/// A dome 60 mm high on a drum 200 mm high, both too wide for a block.
fn domed_drum() -> Shape {
    let dome = (0..=30)
        .map(|step| f64::from(step) * 3f64.to_radians())
        .map(|angle| [60.0 * angle.cos(), 200.0 + 60.0 * angle.sin()]);
    revolve(&[[0.0, 0.0], [60.0, 0.0]].into_iter().chain(dome).collect::<Vec<_>>(), 48)
}

#[test]
fn straight_walls_get_thick_layers_and_curved_ones_thin() {
    let job = Job::of_shape(&domed_drum(), &[&STOCK[..], &["--blocks", "0"]].concat());
    assert_eq!(thicknesses(stack(&job, "body")), [100.0, 100.0, 20.0, 20.0, 20.0]);
}

#[test]
fn a_looser_tolerance_is_met_in_less_time() {
    let [fine, coarse] = ["0.15", "1.5"]
        .map(|mm| Job::of_shape(&domed_drum(), &[&STOCK[..], &["--tolerance", mm]].concat()));
    let seconds =
        |job: &Job| job.sheets().iter().map(|sheet| number(&sheet["seconds"])).sum::<f64>();
    assert!(error(&coarse) < 1.5 && seconds(&coarse) < 0.9 * seconds(&fine), "{}", coarse.stderr);
    assert!(coarse.parts().len() < fine.parts().len());
}

#[test]
fn a_tolerance_out_of_reach_says_how_near_it_came_and_why() {
    let job = Job::of_shape(
        &domed_drum(),
        &[&STOCK[..], &["--tolerance", "0.01", "--blocks", "0"]].concat(),
    );
    let reached = number(&job.json["mean_error_mm"]);
    assert!((reached - error(&job)).abs() < 0.002, "{}", job.stderr);
    let expected = format!(
        "the mean error is {reached:.2} mm, and the --tolerance is 0.01: 100% of it is in body"
    );
    assert!(
        job.stderr.contains(&expected)
            && job.stderr.contains("where the wire is at its tilt limit"),
        "{}",
        job.stderr
    );
}
