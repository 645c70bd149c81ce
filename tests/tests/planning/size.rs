//! With stock, nothing is refused for its size.

use std::fs;

use end_to_end::Job;
use samples::{cuboid, cylinder};
use serde_json::Value;

use crate::measures::{error, number, volume};

/// The x of each corner of a part's outer loop that lies within 100 mm of the middle.
fn seam(part: &Value) -> Vec<f64> {
    let rulings = part["loops"][0].as_str().unwrap().split(' ');
    let corners = rulings.map(|ruling| ruling.split(',').next().unwrap().parse::<f64>().unwrap());
    corners.filter(|x| x.abs() < 100.0).collect()
}

#[test]
fn a_slab_longer_than_the_sheet_has_keyed_seams_that_are_staggered() {
    let flags = [
        "--stock",
        "50",
        "--blocks",
        "0",
        "--axis",
        "z",
        "--machine",
        "generic",
        "--sheet",
        "400x200",
    ];
    let job = Job::of_shape(&cuboid([550.0, 150.0, 100.0]), &flags);
    assert!(job.stderr.contains("split layers 1-2, to fit the sheet"), "{}", job.stderr);
    assert_eq!(job.parts().len(), 4);
    assert!(error(&job) < 0.05 && (volume(&job.parts()) / 8.25e6 - 1.0).abs() < 0.002);
    let range = |layer: u64| {
        let corners: Vec<f64> =
            job.parts().into_iter().filter(|part| part["layer"] == layer).flat_map(seam).collect();
        [f64::min, f64::max].map(|pick| corners.iter().copied().reduce(pick).unwrap())
    };
    let (lower, upper) = (range(1), range(2));
    assert!(lower[1] - lower[0] > 5.0, "the seam has no keys: {lower:?}");
    assert!(
        upper[0] - lower[1] > 20.0 || lower[0] - upper[1] > 20.0,
        "{lower:?} lies on {upper:?}"
    );
}

#[test]
fn a_drum_higher_than_the_towers_reach_is_split_to_their_travel() {
    let scratch = tempfile::tempdir().unwrap();
    let profile = scratch.path().join("low.toml");
    let text = "sheet = [1250, 600]\n[towers]\nspan = 1000\ngap = 200\n[travel]\nmin = [0, 0, 0, 0]\nmax = [700, 200, 700, 200]\n";
    fs::write(&profile, text).unwrap();
    let drum = cylinder(130.0, 300.0, 48);
    let machine = ["--axis", "z", "--machine", profile.to_str().unwrap()];
    Job::attempt(&drum, &machine).refused("--stock");
    let job = Job::of_shape(&drum, &[&machine[..], &["--stock", "100"]].concat());
    assert!(job.parts().len() == 6 && error(&job) < 0.08, "{}", job.stderr);
    assert!(job.sheets().iter().all(|sheet| number(&sheet["thickness"]) == 100.0));
}

#[test]
fn stock_that_is_too_thick_for_the_machine_is_set_aside_with_a_warning() {
    let job = Job::of_shape(&cuboid([60.0, 60.0, 300.0]), &["--stock", "100,150"]);
    assert!(job.stderr.contains("the stock of 150 mm is too thick for the machine"));
    assert_eq!(job.parts().len(), 3);
}
