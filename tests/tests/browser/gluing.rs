//! Where each part and each limb is glued.

use super::kits::{jet, plank};
use super::*;

#[test]
#[ignore = "needs Chromium"]
fn a_wing_is_placed_from_the_nose_and_by_edges_of_the_body_after_its_trims_and_seams() {
    let job = plank();
    let page = report(&job, PHONE);
    let places = page.texts(".stack:first-of-type .place");
    let ends = Vec::from_iter(places.iter().map(|place| figures(place)));
    assert!(places.iter().all(|place| place.ends_with("mm behind the nose")), "{places:?}");
    assert_eq!([ends[0][1], ends[ends.len() - 1][2]], [0.0, 500.0]);

    let seats = page.texts(".seat p:nth-of-type(-n + 2)");
    assert_eq!(seats.len(), 4);
    for (step, x) in seats.iter().zip([130.0, 430.0].repeat(2)) {
        let layer = ends.iter().position(|own| own[1] <= x && x < own[2]).unwrap();
        assert_near(&figures(step), &[x, x - ends[layer][1], 50.0], 1.0);
        assert!(
            step.contains(&format!("on {:02}", layer + 1)) && step.ends_with("bottom edge."),
            "{step}"
        );
    }
    assert_eq!(figures(&page.texts(".seat .size").join(" "))[1], 50.0);
    // It rises 1 in 10 over 400 mm.
    assert_near(&figures(&page.texts(".seat p:last-of-type")[0]), &[40.0], 1.0);
    assert!(page.text(".seat").contains("5.7° of dihedral"));

    let glue = page.text("#glue");
    for wanted in [
        "Glue 01a and 01b together at their seams",
        "Saw the root off flat, at 5.7°",
        "Glue the front face of 02a and 02b to 01a and 01b: edges flush",
    ] {
        assert!(glue.contains(wanted), "no {wanted}");
    }
    assert!(["cross", "up side", "down side"].iter().all(|word| !glue.contains(word)));
    assert_eq!(page.texts("#fittings strong"), ["spar 1"]);
}

#[test]
#[ignore = "needs Chromium"]
fn every_piece_of_the_jet_has_a_sheet_a_picture_and_a_place_and_its_hatch_stays_free() {
    let job = jet();
    let page = report(&job, LAPTOP);
    let (steps, seats) = (page.texts(".gluing"), page.texts(".seat h4"));
    let fittings = job.json["fittings"].as_array().unwrap();
    let hatch =
        fittings.iter().find(|own| own["kind"] == "hatch").unwrap()["parts"].as_array().unwrap();
    let names = |step: &String| Vec::from_iter(step.split([' ', ',', ':']).map(String::from));
    for part in job.parts() {
        let name = part["name"].as_str().unwrap();
        for list in [".sheet a", ".piece b", ".layer b"] {
            assert_eq!(
                page.texts(list).iter().filter(|own| *own == name).count(),
                1,
                "{name} in {list}"
            );
        }
        let own = Vec::from_iter(steps.iter().filter(|step| names(step).contains(&name.into())));
        let is_root = part["layer"] == 1
            && seats.contains(&format!("Where {} goes", part["stack"].as_str().unwrap()));
        let is_lid = hatch.contains(&part["name"]);
        assert!(
            is_root || is_lid || own.iter().any(|step| step.starts_with("Glue")),
            "{name}: {own:?}"
        );

        assert_eq!(own.iter().any(|step| step.starts_with("Do not glue")), is_lid, "{name}");
        for other in job.parts().iter().filter(|other| is_lid && !hatch.contains(&other["name"])) {
            let other = other["name"].as_str().unwrap().to_owned();
            assert!(own.iter().all(|step| !names(step).contains(&other)), "{own:?}");
        }
    }
    let drilled =
        job.json["by_hand"].as_array().unwrap().iter().find(|own| own["operation"] == "drill");
    let cards = page.texts(".layer p:has([href^='#hand-'])");
    let card = cards.iter().find(|card| card.ends_with("joiner, drill by hand")).unwrap();
    assert!(card.starts_with(drilled.unwrap()["part"].as_str().unwrap()), "{card}");
    assert_eq!(steps.iter().filter(|step| step.contains("\"ailerons\" can swing")).count(), 2);
}
