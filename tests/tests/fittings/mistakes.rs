//! Each mistake gets its line and a remedy, and each fitting that would not serve its name and its place.

use crate::kit::{FOAM, Project, bay};

#[track_caller]
fn refused(fittings: &str, sayings: &[&str]) {
    let outcome = Project::trainer(&format!("{FOAM}{fittings}")).attempt().refused(sayings[0]);
    assert!(sayings.iter().all(|own| outcome.stderr.contains(own)), "{}", outcome.stderr);
}

#[test]
fn values_that_cannot_be_built_are_refused_at_their_table() {
    let [front, back] = [100, 40].map(|x| format!("{{ x = {x}, width = 9, height = 9 }}"));
    let cases = [
        (format!("[[cavity]]\nsections = [{front}, {back}]"), "section 2 at x = 40 lies ahead"),
        (format!("[[cavity]]\nsections = [{front}]"), "give at least two sections"),
        ("[[cavity]]\nname = 'bay'".into(), "give one of sections, mesh and object"),
        ("[[hatch]]\nx = [10, 90]".into(), "either above or below"),
        ("[[hatch]]\nx = [90, 10]\nabove = 0".into(), "with the lesser first"),
        ("[[hinge]]\nspan = [50, 95]".into(), "span must be from 0 to 1"),
        ("[[hinge]]\nchord = nan".into(), "chord must be from"),
        ("[[servo]]\nsize = [23, 12]".into(), "size must be three numbers"),
        ("[[joiner]]\nname = ' '\ndiameter = 6\nlength = 90".into(), "give a name of one line"),
    ];
    for (table, saying) in cases {
        refused(&table, &[saying, "kit.toml, line 6"]);
    }
    refused("[[mass]]\ngrams = 9\nx = 'front'", &["a number, or \"balance\"", "line 8"]);
    refused("[hatch]\nx = [10, 90]", &["write [[hatch]]", "line 6"]);
    refused("[[hinge]]\nkerf = 2", &["`kerf` comes after a [[hinge]]", "move it above"]);
    refused("[[hinge]]\nstile = 'top'", &["unknown key `stile`", "line 7"]);
}

#[test]
fn a_fitting_with_no_place_is_refused_with_what_there_is() {
    refused(
        &bay("bay", [100.0, 200.0], 300.0, [20.0, 20.0]),
        &["cavity \"bay\" (", "line 6): it lies outside", "x = 0 to 840"],
    );
    refused(
        "[[hinge]]\nsurface = 'canard'",
        &["line 6): there is no surface \"canard\"", "wing", "tailplane", "fin"],
    );
    refused(
        "[[servo]]\nsurface = 'tailplane'",
        &["line 6): it is 12 mm thick, and the tailplane has room for"],
    );
    refused("[[mass]]\ngrams = 9\nx = 3300", &["line 6): it lies outside"]);
    refused("[[servo]]\nspan = 0.03", &["line 6): the wing has its own parts only from"]);
    refused("[[joiner]]\ndiameter = 6\nlength = 1300", &["line 6): no straight line"]);
    refused("[[joiner]]\ndiameter = 1\nlength = 300", &["no wider than the kerf"]);
    Project::trainer("[[hinge]]").attempt().refused("give the foam that you have as stock");
    Project::plank("[[hatch]]\nx = [20, 90]\nabove = 0")
        .attempt()
        .refused("a hatch parts the layers of a body");
}

#[test]
fn a_fitting_that_breaks_out_or_into_another_refuses_the_job() {
    refused(
        &bay("bay", [60.0, 160.0], -30.0, [40.0, 40.0]),
        &["breakout: cavity \"bay\"", "breaks through the skin at x = 60,"],
    );
    let [low, high] =
        [("low", -20.0), ("high", 5.0)].map(|(name, z)| bay(name, [220.0, 320.0], z, [30.0, 30.0]));
    refused(&format!("{low}{high}"), &["cavity \"high\"", "breaks into cavity \"low\""]);
    refused(
        "[[joiner]]\ndiameter = 22\nlength = 600",
        &["breakout: joiner (", "breaks through the skin"],
    );
    refused("[[hatch]]\nx = [200, 300]\nabove = 50", &["breaks into the root of the wing"]);
    let crossed =
        "[[joiner]]\nname = 'tube'\ndiameter = 6\nlength = 600\nx = 150\nz = 0\n[[hinge]]";
    Project::plank(crossed).attempt().refused("breaks into hinge");
    Project::plank("[[servo]]\nlead = 23").attempt().refused("has no room for its lead");
}

#[test]
fn a_hinge_across_a_bend_in_the_wing_could_not_swing() {
    let project = Project::plank("[[hinge]]\nname = 'flap'\nspan = [0.2, 1]");
    let station = |(at, rise): (u32, u32)| {
        format!("[[station]]\nat = {at}\noutline = 'naca0012'\nchord = 200\nrise = {rise}\n")
    };
    project.write("plank.toml", [(0, 0), (250, 0), (400, 14)].map(station).concat());
    let said = project.attempt().refused("hinge \"flap\"").stderr;
    assert!(
        said.contains("from straight") && said.contains("end its span where the wing bends"),
        "{said}"
    );
}
