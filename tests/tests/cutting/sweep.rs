//! Thick layers that lean to the limit and past it.

use end_to_end::{Job, sample};
use samples::{Outline, Shape, at_height, naca, rectangle};

use crate::measures::{assert_at_most, assert_says, figures, number};

const SPAN: f64 = 500.0;

const BLOCK: [&str; 6] = ["--machine", "generic", "--axis", "z", "--thickness", "500"];

fn swept(section: &Outline, degrees: f64) -> Shape {
    let shift = SPAN * degrees.to_radians().tan();
    let tip: Outline = section.iter().map(|[x, y]| [x + shift, *y]).collect();
    Shape::loft(&[at_height(section, 0.0), at_height(&tip, SPAN)])
}

fn in_block(shape: &Shape, sheet: &str) -> Job {
    Job::of_shape(shape, &[&BLOCK[..], &["--sheet", sheet]].concat())
}

fn wrong_pct(job: &Job) -> f64 {
    let figures = figures(job);
    number(&figures["missing_pct"]) + number(&figures["excess_pct"])
}

/// What a convex section of this height and area gets wrong with its lean held at 40 degrees. At
/// each height it lies some way off, and both lacks and adds at most that times its own height.
fn held_pct(degrees: f64, height: f64, area: f64) -> f64 {
    let lacking = SPAN * (degrees.abs().to_radians().tan() - 40f64.to_radians().tan()).max(0.0);
    100.0 * 2.0 * (lacking / 4.0) * height / area
}

#[test]
fn a_plank_one_degree_past_the_limit_is_cut_at_the_limit_in_a_block_that_just_holds_it() {
    let job = in_block(&swept(&rectangle(200.0, 20.0), 41.0), "700x40");
    assert!(wrong_pct(&job) < 3.8, "{}", wrong_pct(&job));
    assert!(number(&figures(&job)["max_tilt"]) > 39.9);
}

#[test]
fn no_plank_or_airfoil_is_worse_than_with_its_lean_held_at_the_limit() {
    let airfoil: Outline =
        naca(0.12).iter().map(|point| point.map(|share| 200.0 * share)).collect();
    for (section, height, area) in [(rectangle(200.0, 20.0), 20.0, 4000.0), (airfoil, 24.0, 3268.0)]
    {
        for degrees in [-52.0, -39.0, 25.0, 44.0, 60.0] {
            let flags = [&BLOCK[..], &["--sheet", "1200x600", "--accept", "too-far"]].concat();
            let wrong = wrong_pct(&Job::of_shape(&swept(&section, degrees), &flags));
            assert!(wrong < held_pct(degrees, height, area) + 0.3, "{wrong}% at {degrees} degrees");
        }
    }
}

/// A NACA 0012 section whose trailing edge lies at x = 200, with this share of its thickness.
fn rib(chord: f64, fullness: f64, z: f64) -> Vec<[f64; 3]> {
    let place = |&[x, y]: &[f64; 2]| [200.0 - chord * (1.0 - x), chord * y * fullness];
    at_height(&naca(0.12).iter().map(place).collect::<Outline>(), z)
}

#[test]
fn a_panel_that_ends_a_hair_short_of_its_block_is_cut_as_closely_as_one_that_fills_it() {
    let panel = Shape::loft(&[rib(200.0, 1.0, 0.0), rib(60.0, 1.0, SPAN - 0.03)]);
    assert_at_most(&figures(&in_block(&panel, "600x40")), "mean_error_mm", 0.02);
}

#[test]
fn a_rounded_tip_does_not_spoil_the_rest_of_its_panel() {
    let panel =
        Shape::loft(&[rib(200.0, 1.0, 0.0), rib(60.0, 1.0, SPAN - 4.0), rib(40.0, 0.1, SPAN)]);
    // The tip that is left square is under 4 mm of a section of 295 mm², on sides of 130,000 mm².
    assert_at_most(&figures(&in_block(&panel, "600x40")), "mean_error_mm", 0.03);
}

#[test]
fn the_wire_takes_up_its_lean_in_the_air() {
    let plank = swept(&rectangle(200.0, 20.0), 30.0);
    assert_at_most(&figures(&in_block(&plank, "600x40")), "stalled_pct", 0.0);
}

#[test]
fn no_end_crawls_between_two_panels_that_lean_apart() {
    let panel = |degrees| swept(&rectangle(120.0, 20.0), degrees);
    let job = in_block(&panel(25.0).merge(panel(-10.0).translate([0.0, 200.0, 0.0])), "900x60");
    assert_eq!((job.sheets().len(), job.parts().len()), (1, 2));
    assert_at_most(&figures(&job), "stalled_pct", 0.5);
}

#[test]
fn a_swept_wing_that_is_longer_than_its_block_is_refused_and_not_stood_up() {
    let flags = [&BLOCK[..], &["--sheet", "400x40"]].concat();
    Job::attempt(&swept(&rectangle(200.0, 20.0), 30.0), &flags)
        .refused("part 01a needs a sheet of 49");
}

#[test]
fn cavities_and_bores_keep_within_the_travel_of_the_towers() {
    let flags = [
        "--wall",
        "10",
        "--spar",
        "6@0,0",
        "--machine",
        "grbl",
        "--towers",
        "1000,490",
        "--max-growth",
        "400",
    ];
    let job =
        Job::of_file(sample("yak130/fuselage.stl"), &[&flags[..], &["--layers", "14-16"]].concat());
    figures(&job);
    assert!(job.parts().iter().all(|part| number(&part["added_loops"]) >= 1.0));
    assert!(!job.stderr.contains("left solid"), "{}", job.stderr);
}

#[test]
fn a_part_far_from_the_model_gets_a_remedy_that_works() {
    let plank = swept(&rectangle(200.0, 20.0), 48.0);
    let bored = "generic --spar 6@0,0 --accept breakout";
    for (machine, remedy) in [("generic", "--axis y"), (bored, "--max-tilt 60")] {
        let flags = format!("--axis z --thickness 500 --sheet 1200x600 --machine {machine}");
        let job = Job::of_shape(&plank, &Vec::from_iter(flags.split(' ')));
        let (_, advised) = job.stderr.split_once("advice: for a closer fit").unwrap();
        let advised = advised.split(['(', ')']).nth(1).unwrap();
        assert!(advised.starts_with(remedy), "{advised}");

        let flags = flags.replace(
            "--axis z --thickness 500",
            if advised.contains("--axis") { "" } else { "--axis z --thickness 500" },
        );
        let flags = Vec::from_iter(flags.split_whitespace().chain(advised.split(' ')));
        let cured = Job::of_shape(&plank, &flags);
        assert!(!cured.stderr.contains("advice: for a closer"), "{}", cured.stderr);
        assert!(wrong_pct(&cured) < 5.0);
    }
}

#[test]
fn a_plank_that_is_held_at_the_tilt_limit_is_told_how_far_out_it_is_whatever_its_size() {
    // Each end is 250 (tan 42° - tan 40°) = 15.3 mm out, which is 11.4 mm square to its side.
    for [width, height] in [[200.0, 20.0], [600.0, 200.0], [200.0, 200.0]] {
        let job = in_block(&swept(&rectangle(width, height), 42.0), "1200x600");
        assert!((11.0..16.5).contains(&number(&job.json["worst_mm"])), "{}", job.stderr);
        assert_says(&job, "warning: the wire could not lean far enough");
        assert_says(&job, "the wire is at its tilt limit");
    }
}
