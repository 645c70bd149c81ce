//! What a builder puts in a wing, by the foam that it takes and the places where the wire goes.

use std::f64::consts::PI;

use super::*;

const STRAIGHT: [f64; 3] = [200.0, 200.0, 400.0];

/// The planned foam that these tables take from a straight panel.
fn taken(top: &str, tables: &str) -> (f64, Job, TempDir) {
    let (job, folder) = wing(&format!("{top}\n{}", panel(STRAIGHT, tables)), &[]);
    job.check().done();
    let left: f64 = job.parts().iter().map(|part| number(&part["volume_mm3"])).sum();
    let plain = number(&wing(&panel(STRAIGHT, ""), &[]).0.parts()[0]["volume_mm3"]);
    (plain - left, job, folder)
}

#[test]
fn rectangular_and_tapered_spars_and_grooves_take_their_volumes() {
    for (tables, area) in [
        ("[[spar]]\nsize = [10, 4]\nshare = 0.3", 40.0),
        ("[[spar]]\nsize = [[12, 8], [6, 4]]\nshare = 0.3", 56.0),
        ("[[spar]]\ndiameter = [12, 6]\nshare = 0.3", PI * 21.0),
        // The surface bulges 0.05 mm over the groove's rim.
        ("[[groove]]\nside = 'top'\nshare = 0.3\nwidth = [20, 10]\ndepth = [4, 2]", 46.67 + 0.8),
    ] {
        assert_near(taken("", tables).0 / 400.0, area, 0.01 * area + 0.2);
    }
    let (_, job, _file) = taken("", "[[spar]]\nsize = [10, 4]\nshare = 0.3");
    for point in [[55.0, 0.0, 100.0], [65.0, 0.0, 300.0]] {
        assert_near(from_wire(&job, point), 0.75, 0.02);
    }
}

#[test]
fn a_hollow_keeps_its_wall_between_its_two_shares() {
    let (volume, job, _file) = taken("", "[[hollow]]\nshare = [0.2, 0.5]\nwall = 4");
    let area: f64 = (0..60).map(|x| 400.0 * half_0012((40.5 + f64::from(x)) / 200.0) - 8.0).sum();
    assert_near(volume / 400.0, area, 0.01 * area);
    assert_near(from_wire(&job, [60.0, 4.0 - 200.0 * half_0012(0.3), 200.0]), 0.75, 0.03);
    assert_eq!(
        job.json["fittings"][0],
        serde_json::json!({"kind": "hollow", "name": "hollow 1", "parts": ["wing-01a"]})
    );
    let thin = bench(&panel([200.0, 60.0, 400.0], "[[hollow]]\nshare = [0.2, 0.5]\nwall = 4"));
    thin.compiler("wing.toml --machine generic")
        .refused("line 9: the hollow has no room at the station of line 5");
}

#[test]
fn stock_comes_off_both_edges_square_and_tapers_from_root_to_tip() {
    let (_, job, _file) = taken("nose_stock = 6\ntail_stock = [25, 15]", "");
    for point in [[6.0, 2.0, 200.0], [6.0, -2.0, 20.0], [177.5, 2.0, 100.0], [182.5, -1.5, 300.0]] {
        assert_near(from_wire(&job, point), 0.75, 0.02);
    }
}

#[test]
fn a_skin_may_differ_above_and_below_and_each_station_has_its_own_trailing_edge() {
    let (_, job, _file) = taken("skin = [2, 0.5]", "");
    let half = 200.0 * half_0012(0.3);
    for y in [half - 2.0, 0.5 - half] {
        assert_near(from_wire(&job, [60.0, y, 200.0]), 0.75, 0.03);
    }
    let (_, job, _file) = taken("trailing_edge = 4", "trailing_edge = 2");
    assert_near(from_wire(&job, [199.0, 1.5, 200.0]), 0.75, 0.03);
}

#[test]
fn a_slot_no_wider_than_the_kerf_is_one_plunge() {
    for tables in [
        "[[groove]]\nside = 'top'\nshare = 0.3\nwidth = 1\ndepth = 3",
        "[[spar]]\nsize = [1, 10]\nshare = 0.3",
    ] {
        let (_, job, _file) = taken("", tables);
        assert!(job.stderr.contains("is one plunge of the wire"), "{}", job.stderr);
        let floor = if tables.contains("groove") { 200.0 * half_0012(0.3) - 3.0 } else { -5.0 };
        assert_near(from_wire(&job, [60.0, floor, 200.0]), 0.75, 0.04);
        assert!(from_wire(&job, [60.0, floor + 2.0, 200.0]) < 0.03);
    }
}

#[test]
fn a_spar_that_ends_in_a_panel_is_plugged_or_ends_there_if_it_would_break_out() {
    let (_, job, _file) = taken("", "[[spar]]\ndiameter = 8\nshare = 0.3\nto = 150");
    let plug = &job.json["by_hand"][0];
    assert_eq!(
        [&plug["operation"], &plug["fitting"], &plug["part"]],
        ["plug", "spar 1", "wing-01a"]
    );
    assert_eq!([number(&plug["at"][2]), number(&plug["size"][2])], [275.0, 250.0]);

    let (job, _file) =
        wing(&panel([200.0, 90.0, 400.0], "[[spar]]\ndiameter = 12\nshare = 0.3\nto = 150"), &[]);
    let layers = Vec::from_iter(
        job.sheets()
            .iter()
            .map(|sheet| (number(&sheet["thickness"]), number(&sheet["parts"][0]["added_loops"]))),
    );
    assert_eq!(
        (layers, &job.json["by_hand"]),
        (vec![(150.0, 1.0), (250.0, 0.0)], &serde_json::json!([]))
    );
}

/// A plate with round holes, each given by its place and radius.
fn plate(length: f64, holes: &[[f64; 3]]) -> String {
    let holes = holes.iter().map(|[x, y, r]| format!("<circle cx='{x}' cy='{y}' r='{r}'/>"));
    let shapes = format!("<rect width='{length}' height='60'/>{}", String::from_iter(holes));
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='300mm' height='60mm' viewBox='0 0 300 60'>{shapes}</svg>"
    )
}

fn between(root: &str, tip: &str, keys: &str) -> Bench {
    let bench = bench(&format!(
        "[[station]]\nat = 0\noutline = 'a.svg'\n[[station]]\nat = 400\noutline = 'b.svg'\n{keys}"
    ));
    bench.put("a.svg", root);
    bench.put("b.svg", tip);
    bench
}

#[test]
fn holes_that_keep_their_place_in_a_taper_stay_parallel_and_are_reached_squarely() {
    let holes = [[60.0, 15.0, 4.0], [90.0, 15.0, 3.0]];
    let bench = between(&plate(240.0, &holes), &plate(140.0, &holes), "");
    let job = Job::of_file(bench.path("wing.toml"), &["--machine", "generic"]);
    for [x, y, radius] in holes {
        assert_near(from_wire(&job, [x, 30.0 - y - radius, 200.0]), 0.75, 0.03);
    }
    // The two slits are 11 and 12 mm deep, and a kerf wide.
    let slits = 400.0 * (190.0 * 60.0 - 25.0 * PI) - volumes(&job)[0];
    assert_near(slits / 400.0, 1.5 * 23.0, 2.0);
}

#[test]
fn holes_whose_pairing_is_in_doubt_are_asked_about_and_then_paired_as_told() {
    let [root, tip] =
        [[[80.0, 30.0, 4.0], [120.0, 30.0, 4.0]], [[100.0, 12.0, 4.0], [100.0, 48.0, 4.0]]]
            .map(|holes| plate(200.0, &holes));
    between(&root, &tip, "")
        .compiler("wing.toml --machine generic")
        .refused("line 4: it is not evident which hole");
    for (order, y) in [("[1, 2]", 9.0), ("[2, 1]", -9.0)] {
        let bench = between(&root, &tip, &format!("holes = {order}"));
        let job = Job::of_file(bench.path("wing.toml"), &["--machine", "generic"]);
        assert!(from_wire(&job, [90.0, y, 200.0]) < 3.3, "{order}");
    }
    between(&root, &tip, "holes = [1, 1]")
        .compiler("wing.toml")
        .refused("each of this station's holes once");
    between(&root, &root, "holes = [2, 1]")
        .compiler("wing.toml")
        .refused("would pass through each other");
}

#[test]
fn unlike_shapes_are_both_ends_of_their_part() {
    let drawing = |path: &str| {
        plate(0.0, &[]).replace("<rect width='0' height='60'/>", &format!("<path d='{path}'/>"))
    };
    let bench =
        between(&drawing("M0 0H20V80H70V100H0Z"), &drawing("M0 0H20V80H50V0H70V100H0Z"), "");
    let job = Job::of_file(bench.path("wing.toml"), &["--machine", "generic"]);
    for point in [
        [20.0, 20.0, 0.01],
        [35.0, -30.0, 0.01],
        [60.0, 50.0, 399.99],
        [50.0, 10.0, 399.99],
        [20.0, 20.0, 399.99],
    ] {
        assert_near(from_wire(&job, point), 0.8, 0.15);
    }
}

#[test]
fn an_airfoil_whose_surfaces_cross_keeps_its_whole_chord_with_a_trailing_edge_and_is_refused_without()
 {
    // The first crosses over its last twentieth, and the second touches at 70% of its chord.
    let thicknesses: [fn(f64) -> f64; 2] =
        [|x| half_0012(x) * (0.95 - x), |x| half_0012(x) * ((x - 0.7).powi(2) - 1e-4) * (1.0 - x)];
    for half in thicknesses {
        let rows = (0..=80).map(|k| {
            let x = (1.0 + (PI * f64::from(k) / 40.0).cos()) / 2.0;
            format!("{x:.6} {:.6}\n", half(x) * if k <= 40 { 2.0 } else { -2.0 })
        });
        let text = panel(STRAIGHT, "").replace("naca0012", "a.dat");
        let bench = bench(&text);
        bench.put("a.dat", String::from_iter(rows));
        bench.compiler("wing.toml --machine generic").refused("surfaces touch or cross at");
        bench.put("wing.toml", format!("trailing_edge = 1\n{text}"));
        let job = Job::of_file(bench.path("wing.toml"), &TOWERS);
        assert_eq!((number(&job.json["size"][0]).round(), job.parts().len()), (200.0, 1));
        assert_near(from_wire(&job, [196.0, 0.5, 200.0]), 0.75, 0.03);
    }
}
