//! The shape of a core: its panels, its mirror image, its skin and its spars.

use std::f64::consts::PI;

use end_to_end::{run, sample, stl2gcode};
use samples::{Shape, cuboid};

use super::*;

/// A NACA 0012 has 0.08221 of the square of its chord.
const PANEL_VOLUME: f64 = 0.08221 * 400.0 * (200.0 * 200.0 + 200.0 * 120.0 + 120.0 * 120.0) / 3.0;

/// 40 by 30, and 100 long. Each section lies 0.5 further along x for each millimetre of z.
fn leaning_bar() -> Shape {
    cuboid([40.0, 30.0, 100.0]).map(|[x, y, z]| [x + z / 2.0, y, z])
}

#[test]
fn a_panel_is_one_layer_and_its_mirror_image_is_the_other_hand() {
    let (job, _file) = wing(PANEL, &["--mirror", "z"]);
    assert_eq!(job.sheets()[0]["thickness"], 400.0);
    let names: Vec<_> = job.parts().iter().map(|part| part["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["wing-left-01a", "wing-right-01a"]);
    volumes(&job).into_iter().for_each(|volume| assert_near(volume / PANEL_VOLUME, 1.0, 0.004));
    // Both have their tops up and their tails to the left, so their roots are on opposite faces.
    let to_tip = |part: usize| times(&job.parts()[part]["stack_to_sheet"], [0.0, 0.0, 1.0, 0.0])[2];
    assert_eq!(to_tip(0) * to_tip(1), -1.0);
}

#[test]
fn a_panel_with_dihedral_lies_flat_and_is_trimmed_at_that_angle() {
    let (job, _file) = wing(&format!("{PANEL}rise = 42.04\n"), &[]);
    let root: Vec<f64> = job.parts()[0]["trim"][0].as_array().unwrap().iter().map(number).collect();
    assert_near((root[1] / root[2]).abs().atan().to_degrees(), 6.0, 0.01);
    // The wedges that are sawn off are thinner than the slabs over which `check` sums.
    assert_near(volumes(&job)[0] / PANEL_VOLUME, 1.0, 0.007);
    assert!(fs::read_to_string(job.folder.join("report.html")).unwrap().contains("6.0"));
}

#[test]
fn a_skin_is_as_deep_square_to_every_cut_surface() {
    let job = Job::of_shape(
        &leaning_bar(),
        &["--axis", "z", "--thickness", "100", "--skin", "2", "--machine", "generic"],
    );
    let expected = (40.0 - 4.0 * 1.25f64.sqrt()) * 26.0 * 100.0;
    assert_near(volumes(&job)[0] / expected, 1.0, 0.002);

    // The outline is 2.04 chords long. A skin takes that strip, less its nose's half disc and the
    // wedge where the two surfaces' strips overlap at the tail.
    let (job, _file) = wing(PANEL, &["--skin", "1"]);
    let strip = 400.0 * (2.039 * 160.0 + 0.4 - PI / 2.0 - 4.6);
    assert_near(PANEL_VOLUME - volumes(&job)[0], strip, 0.02 * strip);
}

#[test]
fn a_half_model_and_its_image_become_one_part_without_a_seam() {
    let half = cuboid([40.0, 30.0, 20.0]);
    let half = half.clone().translate([-half.bounds()[0][0], 0.0, 0.0]);
    let job = Job::of_shape(&half, &["--axis", "z", "--mirror", "x", "--units", "mm"]);
    assert_eq!(job.json["warnings"], serde_json::json!([]));
    assert_near(volumes(&job).iter().sum(), 48_000.0, 60.0);
    assert_eq!(job.parts().len(), 1);
}

#[test]
fn a_spar_between_two_points_is_round_about_its_own_line() {
    let bar = leaning_bar();
    let [low, high] = bar.bounds();
    let (x, y) = (low[0] + 20.0, low[1] + 15.0);
    let flags = |spar: &str| format!("--axis z --thickness 50 --machine generic --spar {spar}");
    let spar = format!("10@{x},{y},{}:{},{y},{}", low[2], x + 50.0, high[2]);
    let job = Job::of_shape(&bar, &Vec::from_iter(flags(&spar).split(' ')));
    assert_eq!(job.json["stacks"][0]["bores"][0]["slope"], serde_json::json!([0.5, 0.0]));
    let noted: f64 = job.parts().iter().map(|part| number(&part["volume_mm3"])).sum();
    assert_near(120_000.0 - noted, 25.0 * PI * 50f64.hypot(100.0), 20.0);
    assert_eq!((volumes(&job).len(), &job.json["warnings"]), (2, &serde_json::json!([])));

    let attempt = |spar: &str| Job::attempt(&bar, &Vec::from_iter(flags(spar).split(' ')));
    // The last 30 mm of height are 30 x 1.118 along its line.
    attempt(&format!("6@{x},{y},{}:{},{y},{}", low[2], x + 35.0, low[2] + 70.0))
        .done()
        .stderr
        .find("ends inside layer 2, and its hole goes on for 34 mm")
        .unwrap();
    attempt(&format!("6@{x},{y},{}:{},{y},{}", low[2], x + 20.0, low[2] + 10.0))
        .refused("leans 63 degrees");
    attempt("6@500,0,0:500,0,90").refused("spar 1 misses the model");
    attempt("6@1,2,3:4,5").misused("two points");
}

#[test]
fn a_bare_airfoil_is_answered_with_a_wing_file_that_works() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("it's thin.dat");
    fs::write(&table, "wedge\n1 0\n0.3 0.05\n0 0\n0.3 -0.05\n1 0\n").unwrap();
    let message = run(stl2gcode().arg(&table)).refused("this is an airfoil").stderr;
    let file = folder.path().join("wing.toml");
    fs::write(&file, &message[message.find("[[station]]").unwrap()..]).unwrap();
    let volume = 0.05 * 400.0 * (200.0 * 200.0 + 200.0 * 150.0 + 150.0 * 150.0) / 3.0;
    assert_near(volumes(&Job::of_file(&file, &TOWERS))[0] / volume, 1.0, 0.005);
    run(stl2gcode().arg(&file)).refused("a panel of 400 mm cannot be one layer");
}

#[test]
fn the_glider_is_as_pinned() {
    let job = Job::of_file(sample("glider.toml"), &[&TOWERS[..], &["--sheet", "300x50"]].concat());
    assert_eq!(job.json["warnings"], serde_json::json!([]));
    assert!(number(&job.check().done().json()["mean_error_mm"]) < 0.05);
    let bored: Vec<_> = job.parts().iter().map(|part| number(&part["added_loops"])).collect();
    assert_eq!(bored, [1.0, 0.0, 0.0]);
    insta::assert_snapshot!("glider", job.gcode().join("\n"));
}
