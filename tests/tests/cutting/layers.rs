//! Where the planes fall, and how parts are shared out over sheets.

use end_to_end::Job;
use samples::{Axis, Wing, cuboid, cylinder};

use crate::measures::{assert_at_most, assert_says, figures, number, through};

#[test]
fn the_longest_axis_is_sliced_and_the_model_is_never_mirrored() {
    for (size, axis) in [([80.0, 30.0, 20.0], 0), ([30.0, 80.0, 20.0], 1), ([30.0, 20.0, 80.0], 2)]
    {
        let job = Job::of_shape(&cuboid(size), &[]);
        assert_eq!(job.parts().len(), 4);
        let image = |point| through(&job.json["stacks"][0]["model_to_stack"], point);
        let [x, y, z] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
            .map(|unit| [0, 1, 2].map(|i| image(unit)[i] - image([0.0; 3])[i]));
        let cross =
            [0, 1, 2].map(|i| x[(i + 1) % 3] * y[(i + 2) % 3] - x[(i + 2) % 3] * y[(i + 1) % 3]);
        assert_eq!(cross, z);
        assert_eq!([x, y, z][axis], [0.0, 0.0, 1.0]);
    }
}

#[test]
fn a_short_last_layer_is_cut_square_and_its_sanding_is_stated() {
    let job = Job::of_shape(&cuboid([30.0, 30.0, 54.0]), &[]);
    assert_says(&job, "the model ends inside layer 3: sand 6.0 mm off its outer face");
    assert_eq!(job.json["stacks"][0]["layers"][2]["sand"], serde_json::json!([0.0, 6.0]));
    for part in job.parts() {
        assert!((number(&part["volume_mm3"]) - 18_000.0).abs() < 60.0, "{}", part["volume_mm3"]);
    }
}

#[test]
fn foam_that_is_sanded_off_does_not_bend_the_foam_that_is_kept() {
    let wing =
        Wing { root: 200.0, tip: 100.0, span: 300.0, sweep: 0.0, washout: 0.0, thickness: 0.12 };
    let cases = [
        (wing.shape(), "280"),
        (wing.shape(), "400"),
        (cylinder(30.0, 100.3, 48), "20"),
        (cuboid([100.0, 60.0, 6.0]), "20"),
    ];
    for (shape, thickness) in cases {
        let job = Job::of_shape(
            &shape,
            &["--axis", "z", "--machine", "generic", "--thickness", thickness],
        );
        assert_at_most(&figures(&job), "missing_pct", 0.1);
        job.parts().iter().for_each(|part| assert_at_most(part, "mean_deviation_mm", 0.02));
    }
}

#[test]
fn closed_parts_of_different_heights_keep_their_walls_in_place() {
    let rods = cylinder(15.0, 8.0, 32)
        .translate([40.0, 40.0, 0.0])
        .merge(cylinder(15.0, 30.0, 32).translate([90.0, 40.0, 0.0]));
    let job = Job::of_shape(&rods, &["--in-place"]);
    assert_says(&job, "repaired 1 short rim");
    assert_at_most(&figures(&job), "max_tilt", 0.1);
}

#[test]
fn a_plane_is_put_on_a_ledge() {
    // The ledge is 34 mm up, so 6 mm of spare foam goes below and a joint falls on it.
    let stepped = cylinder(40.0, 34.0, 48).merge(cylinder(15.0, 72.0, 48));
    let job = Job::of_shape(&stepped, &["--axis", "z"]);
    assert_says(&job, "begins inside layer 1: sand 6.0 mm");
    assert_says(&job, "sand 2.0 mm off its outer face");
    assert_eq!(job.json["stacks"][0]["layers"][3]["sand"], serde_json::json!([0.0, 2.0]));
    assert_at_most(&figures(&job), "missing_pct", 0.1);
}

#[test]
fn parts_go_on_as_many_sheets_as_they_need_or_as_asked() {
    let rod = cylinder(40.0, 140.0, 32);
    let counts = |flags: &[&str]| {
        let job = Job::of_shape(&rod, flags);
        figures(&job);
        job.sheets()
            .iter()
            .map(|sheet| sheet["parts"].as_array().unwrap().len())
            .collect::<Vec<_>>()
    };
    assert_eq!(counts(&["--sheet", "180x110"]), [2, 2, 2, 1]);
    assert_eq!(counts(&["--parts-per-sheet", "3"]), [3, 3, 1]);
}

#[test]
fn a_part_is_turned_to_fit_even_across_the_diagonal() {
    let batten = cuboid([260.0, 8.0, 20.0]).rotate(Axis::Z, 17.0);
    figures(&Job::of_shape(&batten, &["--axis", "z", "--sheet", "200x220"]));
}

#[test]
fn a_plate_of_half_a_sheet_is_exact_and_sanded_on_one_face() {
    let plate = cuboid([60.0, 40.0, 10.0]).translate([50.0, 50.0, 0.0]);
    for flags in [&["--axis", "z"][..], &["--in-place", "--thickness", "20"]] {
        let job = Job::of_shape(&plate, flags);
        assert_eq!(job.json["stacks"][0]["layers"][0]["sand"], serde_json::json!([0.0, 10.0]));
        assert_at_most(job.parts()[0], "mean_deviation_mm", 0.001);
    }
}

#[test]
fn a_size_that_was_probably_not_meant_is_pointed_out() {
    let said = |size| Job::of_shape(&cuboid(size), &[]).stderr;
    assert!(said([30.0, 30.0, 100.3]).contains("for only 0.3 mm; --length 100 would save it"));
    let plain = said([30.0, 30.0, 100.0]);
    assert!(!plain.contains("warning") && !plain.contains("advice"), "{plain}");
}

#[test]
fn lobes_that_only_a_film_joins_are_cut_as_two_parts() {
    let lobe = |x: f64| cuboid([20.0, 20.0, 20.0]).translate([x, 0.0, 0.0]);
    let dumbbell = lobe(-20.0).merge(lobe(20.0)).merge(cuboid([30.0, 0.02, 20.0]));
    let job = Job::of_shape(&dumbbell, &["--axis", "z"]);
    assert_eq!(job.parts().len(), 2);
    assert_at_most(&figures(&job), "missing_pct", 0.2);
}
