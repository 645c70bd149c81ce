use super::*;
use crate::geometry::{Outline, rotated};

pub(super) const TAPERED: &str = "[[station]]\nat = 0\noutline = 'naca0012'\nchord = 240\n\
    [[station]]\nat = 600\noutline = 'naca0012'\nchord = 160\nsweep = 40\nrise = 31\ntwist = -5\n";

pub(super) const GROOVE: &str = "[[groove]]\nside = 'top'\nshare = 0.3\nwidth = 10\ndepth = 3\n";

#[test]
fn a_panel_is_within_a_hundredth_of_the_straight_lines_between_its_stations() {
    let wing = solid(opened(TAPERED, b"").unwrap());
    for z in [0.001, 25.0, 333.0, 599.999] {
        let section = Outline::of(&wing.section(z));
        for [x, y] in selig(&stations(150), |x| [-half_0012(x), half_0012(x)]) {
            // The nose goes down, so the tail rises.
            let tip = rotated(Point::new(x - 0.25, y) * 160.0, 5f64.to_radians())
                + Point::new(80.0, 31.0);
            let gap = section.distance((Point::new(x, y) * 240.0).lerp(&tip, z / 600.0), 1.0);
            assert!(gap < 0.01, "{gap} at {x}, {z}");
        }
    }
}

#[test]
fn between_different_airfoils_nose_meets_nose_and_tail_meets_tail() {
    // The tip has few points, runs the other way round, and is closed at the tail.
    let thin = |x: f64| (half_0012(x) - 0.00126 * x) / 2.0;
    let mut tip = selig(&stations(12), |x| [-thin(x), thin(x)]);
    tip.reverse();
    let wing = "[[station]]\nat = 0\noutline = 'naca0018'\nchord = 300\n\
        [[station]]\nat = 400\noutline = 'o'\nchord = 100\nsweep = 150\n";
    let section = solid(opened(wing, rows(&tip).as_bytes()).unwrap()).section(200.0);
    assert_near(extent(&section).0.x, 75.0, 0.01);
    assert_near(extent(&section).1.x, 275.0, 0.01);
    for x in [0.02, 0.3, 0.7, 0.99] {
        let expected = (450.0 * half_0012(x) + 100.0 * thin(x)) / 2.0;
        assert_near(heights(&section, 75.0 + 200.0 * x)[1], expected, 0.03);
    }
}

#[test]
fn a_groove_keeps_its_size_and_share_and_ends_at_its_station() {
    let outer = "[[station]]\nat = 800\noutline = 'naca0009'\nchord = 100\n";
    let wing = format!("{}{outer}{GROOVE}to = 600\n", TAPERED.replace("twist = -5", ""));
    let wing = solid(opened(&wing, b"").unwrap());
    let (section, surface) = (wing.section(300.0), 15.5 + 200.0 * half_0012(0.3));
    for (x, depth) in [(74.9, 0.0), (75.1, 3.0), (84.9, 3.0), (85.1, 0.0)] {
        assert_near(heights(&section, x)[1], surface - depth, 0.06);
    }
    assert_near(wing.section(600.01).area(), AREA_0012 * 160.0 * 160.0, 1.5);
}

#[test]
fn a_least_trailing_edge_keeps_the_chord_and_the_rest_of_the_airfoil() {
    let wing = format!("trailing_edge = 2\n{}", prism("outline = 'naca0012'\nchord = 200"));
    let section = solid(opened(&wing, b"").unwrap()).section(50.0);
    assert_near(extent(&section).1.x, 200.0, 0.001);
    for (x, half) in [(199.99, 1.0), (196.0, 1.0), (190.0, 200.0 * half_0012(0.95))] {
        assert_near(heights(&section, x)[1], half, 0.005);
    }
}

#[test]
fn a_core_has_its_groove_at_full_size_and_its_edge_cut_back() {
    let wing = format!("trailing_edge = 2\n{}{GROOVE}", prism("outline = 'naca0012'\nchord = 200"));
    let core = opened(&format!("skin = 1\n{wing}"), b"").unwrap().mesh;
    let section = Slicer::new(core, false).section(50.0);
    for (x, depth) in [(54.9, 1.0), (55.1, 4.0), (64.9, 4.0), (65.1, 1.0)] {
        assert_near(heights(&section, x)[1], 200.0 * half_0012(0.3) - depth, 0.06);
    }
    assert_near(heights(&section, extent(&section).1.x - 0.001)[1], 1.0, 0.04);
}

#[test]
fn a_mistake_in_a_wing_file_is_refused_at_its_line() {
    let changed = |from: &str, to: &str| opened(&TAPERED.replace(from, to), b"");
    assert_refused(changed("chord = 160", "cord = 160"), "line 8, column 1: unknown key `cord`");
    assert_refused(changed("160", "160mm"), "line 8, column 9: ");
    assert_refused(changed("'naca0012'", r#""foils\tip.dat""#), "write / for each");
    assert_refused(changed("160", "nan"), "line 8: `chord` must be from 1 to 10000 mm");
    assert_refused(changed("600", "0"), "line 6: a station must be 1 mm or more beyond");
    assert_refused(changed("'naca0012'", "“naca0012”"), "U+201C");
    assert_refused(
        changed("naca0012", "clarky.dat"),
        "line 3: outline clarky.dat: there is no file",
    );
    assert_refused(changed("twist", "nose_stock"), "belongs at the top of the file");
    assert_refused(opened("kerf = 1.5", b""), "a machine's profile goes after --machine");
    let with = |more: &str| opened(&format!("{TAPERED}{more}"), b"");
    assert_refused(
        with(&GROOVE.replace("= 3", "= 19")),
        "cuts through the foam at the station of line 5",
    );
    assert_refused(with(&GROOVE.replace("0.3", "30")), "30% is 0.3");
    assert_refused(
        with(&format!("{GROOVE}to = 300")),
        "line 17: a hollow or a groove runs through whole panels",
    );
    assert_refused(with("[[spar]]\ndiameter = 8"), "line 12: a spar needs a `share`");

    let rib = dxf(4, "", &format!("{} 0 CIRCLE 10 50 20 20 40 5", drawings::LOOSE));
    let unlike = opened(&TAPERED.replacen("naca0012", "o", 1), rib.as_bytes());
    assert_refused(
        unlike,
        "has 1 outline and 0 holes, and the one before it has 1 outline and 1 hole",
    );
}
