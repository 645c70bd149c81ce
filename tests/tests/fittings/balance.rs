//! Area, chord, weight and centre of gravity, against the textbook's formulas.

use crate::kit::{FOAM, Kit, Project, bay, number};

fn figures(kit: &Kit) -> [f64; 5] {
    let own = &kit.0["aircraft"];
    [&own["wing_area_mm2"], &own["mac"], &own["mac_x"], &own["grams"], &own["cg"][0]].map(number)
}

#[test]
fn a_plank_has_the_weight_and_the_centre_of_its_airfoil() {
    let kit = Project::plank("density = 20\n[[mass]]\ngrams = 50\nx = 10").kit();
    let [area, mac, mac_x, grams, cg] = figures(&kit);
    // A NACA four-digit section fills 0.685 of its box, and has its centre at 0.42 of its chord.
    let foam = 0.685 * 200.0 * 24.0 * 800.0 * 20e-6;
    assert!(
        (area / 160_000.0 - 1.0).abs() < 0.005 && (mac - 200.0).abs() < 0.5 && mac_x.abs() < 0.5
    );
    assert!((grams / (foam + 50.0) - 1.0).abs() < 0.005, "{grams}");
    assert!((cg - (foam * 84.0 + 500.0) / (foam + 50.0)).abs() < 0.5, "{cg}");
}

#[test]
fn a_tapered_wing_is_measured_through_the_body_and_the_battery_balances_it() {
    let masses = "balance = 0.3\n[[mass]]\ngrams = 120\nx = 20\n[[mass]]\nname = 'battery'\ngrams = 300\nx = 'balance'\n";
    let ([.., foam, foam_x], kit) = (
        figures(&Project::trainer(FOAM).kit()),
        Project::trainer(&format!("{FOAM}{masses}")).kit(),
    );
    let [area, mac, mac_x, grams, cg] = figures(&kit);
    // Chords of 200 and 150 mm, 600 mm apart, with the tip 15 mm behind the root at x = 190.
    assert!(
        (area / 210_000.0 - 1.0).abs() < 0.01
            && (mac - 176.19).abs() < 1.0
            && (mac_x - 197.14).abs() < 1.0
    );
    let x = kit.place("battery")[0];
    assert!((grams - foam - 420.0).abs() < 0.1 && (cg - 250.0).abs() < 1.0, "{cg}");
    assert!(((foam * foam_x + 120.0 * 20.0 + 300.0 * x) / grams - cg).abs() < 0.1);
}

#[test]
fn a_battery_with_no_bay_in_its_place_gets_the_ballast_for_the_nearest() {
    let battery = "balance = 0.25\n[[mass]]\nname = 'battery'\ngrams = 100\nx = 'balance'\n";
    let kit =
        Project::plank(&format!("{battery}{}", bay("tray", [60.0, 100.0], 2.0, [30.0, 14.0])))
            .kit();
    // 78.9 g of foam lie 34 mm behind x = 50, and the battery 30 mm. The ballast is 40 mm ahead of it.
    let what = kit.fitting("battery")["what"].as_str().unwrap();
    assert!(
        what.contains("at x = 23 would balance")
            && what.contains("\"tray\", at x = 80, it needs 142 g of ballast at x = 10"),
        "{what}"
    );
    assert!(
        kit.by_hand("tray").iter().all(|own| own["operation"] == "knife")
            && !kit.by_hand("tray").is_empty()
    );
}
