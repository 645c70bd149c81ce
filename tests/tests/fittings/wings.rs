//! Joiners, hinges and servos.

use crate::kit::{FOAM, Kit, Project, list, number};

/// Half the thickness of a NACA 0012, as a share of the chord.
fn half(x: f64) -> f64 {
    0.6 * (0.2969 * x.sqrt() - 0.126 * x - 0.3516 * x.powi(2) + 0.2843 * x.powi(3)
        - 0.1015 * x.powi(4))
}

#[test]
fn a_joiner_finds_the_thickest_place_and_its_hole_ends() {
    let kit = Project::plank("[[joiner]]\ndiameter = 10\nlength = 150").kit();
    let [x, _, z] = kit.place("joiner");
    assert!((x - 60.0).abs() < 4.0 && z.abs() < 0.2, "{x}, {z}");
    assert!(kit.fitting("joiner")["what"].as_str().unwrap().contains("at least 7.0 mm of foam"));
    assert_eq!(kit.foam_along([x, -74.8, z + 4.7], [x, 74.8, z - 4.7]), 0.0);
    assert!([-75.3, 75.3].iter().all(|&y| kit.foam([x, y, z]).is_some()));
    assert!(kit.by_hand("joiner").is_empty());
}

#[test]
fn a_joiner_is_drilled_through_the_body_at_a_place_that_can_be_measured() {
    let kit =
        Project::trainer(&format!("{FOAM}[[joiner]]\ndiameter = 8\nlength = 330\nx = 255\nz = 80"))
            .kit();
    assert_eq!(kit.foam_along([255.0, 70.0, 80.0], [255.0, 164.8, 80.0]), 0.0);
    assert!(kit.foam([255.0, -165.3, 80.0]).is_some());
    let [work] = kit.by_hand("joiner")[..] else { panic!("{}", kit.0["by_hand"]) };
    assert!(work["operation"] == "drill" && work["part"] == kit.foam([255.0, 0.0, 80.0]).unwrap());
    let [front, bottom] = [0, 1].map(|k| number(&work["template"]["distances"][k]["mm"]));
    let part = |x: f64| kit.foam([x, 0.0, 0.0]);
    assert!(part(255.0 - front + 0.3) == part(255.0) && part(255.0 - front - 0.3) != part(255.0));
    // The belly rises from -60 at x = 200 to -54 at x = 380.
    assert!((bottom - 138.2).abs() < 1.0, "{bottom}");
}

#[test]
fn a_hinged_surface_hangs_on_its_skin_over_a_v_as_wide_as_its_throw() {
    for (style, side) in [("top", 1.0), ("bottom", -1.0)] {
        let kit = Project::plank(&format!(
            "[[hinge]]\nspan = [0.25, 0.9]\nchord = 0.3\nstyle = '{style}'\nthrow = 30\nskin = 2"
        ))
        .kit();
        let top = 200.0 * half(0.7);
        for y in [-355.0, -105.0, 230.0] {
            assert!(
                (kit.foam_along([140.0, y, -10.0], [140.0, y, 10.0]) - 2.0).abs() < 0.25,
                "{style} at {y}"
            );
            assert!(kit.foam([140.0, y, side * (top - 1.0)]).is_some());
            assert_eq!(kit.foam([120.0, y, 0.0]), kit.foam([170.0, y, 0.0]));
            let open = 20.0 - kit.foam_along([130.0, y, -4.0 * side], [150.0, y, -4.0 * side]);
            let needed = 2.0 * (top - 1.0 + 4.0) * 15.0_f64.to_radians().tan();
            assert!((needed..needed + 2.0).contains(&open), "{open} for {needed}");
        }
        assert!([99.5, 360.5].iter().all(|&y| kit.foam([140.0, y, 0.0]).is_some()));
        assert!(number(&kit.0["mean_error_mm"]) < 0.02, "its panels are no longer exact");
    }
}

fn is_exact_beside_its_hinge(kit: &Kit, y: f64) -> bool {
    [0.1, 0.5, 0.9].into_iter().all(|share| {
        let [within, beyond] =
            [-0.05, 0.05].map(|by| kit.foam([200.0 * share, y, 200.0 * half(share) + by]));
        within.is_some() && beyond.is_none()
    })
}

#[test]
fn a_free_surface_is_a_part_of_its_own_with_a_bevel_for_its_throw() {
    let kit =
        Project::plank("[[hinge]]\nname = 'elevons'\nspan = [0.5, 1]\nstyle = 'free'\nthrow = 35")
            .kit();
    let elevons = [-300.0, 300.0].map(|y| kit.foam([170.0, y, 0.0]).unwrap());
    assert_eq!(kit.parts_of("elevons"), elevons);
    assert!(kit.foam([140.0, 300.0, 0.0]).is_some_and(|own| !elevons.contains(&own)));
    assert!(kit.foam([170.0, 199.0, 0.0]).is_some_and(|own| !elevons.contains(&own)));
    for z in [-5.0_f64, 0.0, 5.0] {
        let open = 20.0 - kit.foam_along([140.0, 300.0, z], [160.0, 300.0, z]);
        assert!((open - 1.0 - z.abs() * 35.0_f64.to_radians().tan()).abs() < 0.2, "{open} at {z}");
    }
    assert!(is_exact_beside_its_hinge(&kit, 300.0));
}

#[test]
fn a_mesh_gets_ailerons_an_elevator_and_a_rudder() {
    let hinges = "[[hinge]]\nname = 'ailerons'\nstyle = 'free'\n[[hinge]]\nname = 'elevator'\nsurface = 'tailplane'\nchord = 0.4\n[[hinge]]\nname = 'rudder'\nsurface = 'fin'\nchord = 0.4\n";
    let kit = Project::trainer(&format!("{FOAM}{hinges}")).kit();
    assert!(
        [-400.0, 400.0]
            .iter()
            .all(|&y| kit.parts_of("ailerons").contains(&kit.foam([350.0, y, 80.0]).unwrap()))
    );
    // Halfway out, the tailplane begins at x = 730 and is 100 mm deep.
    for y in [-105.0, 105.0] {
        assert!((kit.foam_along([790.0, y, 12.0], [790.0, y, 32.0]) - 1.5).abs() < 0.3);
        assert!(kit.foam([790.0, y, 24.8]).is_some());
    }
    // And the fin at x = 727.5, and is 110 mm deep.
    assert!((kit.foam_along([793.5, -10.0, 95.0], [793.5, 10.0, 95.0]) - 1.5).abs() < 0.3);
}

#[test]
fn a_servo_gets_a_template_for_its_pocket_and_a_channel_to_the_root() {
    let kit =
        Project::plank("[[servo]]\nspan = 0.5\nsize = [23, 12, 24]\nshare = 0.4\nlead = 6").kit();
    assert_eq!(kit.foam_along([80.0, -188.0, 2.7], [80.0, 188.0, -2.7]), 0.0);
    let pockets = kit.by_hand("servo");
    assert_eq!(pockets.len(), 2);
    for pocket in pockets {
        let template = &pocket["template"];
        assert!(pocket["operation"] == "knife" && template["seen"] == "from below");
        let [front, inner] = [0, 1].map(|k| number(&template["distances"][k]["mm"]));
        assert!((front - 80.0).abs() < 0.3 && (inner - 200.0).abs() < 0.3, "{front}, {inner}");
        let size = |rings: &str, k: usize| {
            let all = || list(&template[rings][0]).iter().map(|point| number(&point[k]));
            (all().fold(f64::MIN, f64::max) - all().fold(f64::MAX, f64::min)).round()
        };
        assert_eq!(
            [size("marks", 0), size("marks", 1), size("outline", 0), size("outline", 1)],
            [24.0, 23.0, 400.0, 200.0]
        );
    }
}

#[test]
fn no_dowel_pins_a_control_surface_to_its_wing() {
    let kit =
        Project::trainer(&format!("{FOAM}dowels = 3\n[[hinge]]\nspan = [0.3, 0.8]\nchord = 0.45"))
            .kit();
    let wing = list(&kit.0["stacks"]).iter().find(|stack| stack["name"] == "wing-right").unwrap();
    assert!(!list(&wing["bores"]).is_empty());
    // Halfway out, the hinge is at x = 294 and the trailing edge at 372.5.
    assert!(kit.foam_along([300.0, 300.0, 80.0], [365.0, 300.0, 80.0]) > 64.9);
}

#[test]
fn a_hinge_through_a_lightening_hole_is_refused() {
    let project = Project::plank("[[hinge]]\nchord = 0.5");
    let station = |at: u32| format!("[[station]]\nat = {at}\noutline = 'naca0015'\nchord = 200\n");
    project.write(
        "plank.toml",
        [station(0), station(400), "[[hollow]]\nshare = [0.3, 0.6]\nwall = 4".into()].concat(),
    );
    project.attempt().refused("keep it clear of holes");
}

#[test]
fn a_pocket_in_a_wing_file_is_measured_from_the_nearer_skin_and_for_each_part() {
    let kit = Project::plank(&crate::kit::bay("tray", [40.0, 80.0], -2.0, [60.0, 10.0])).kit();
    assert_eq!(kit.by_hand("tray").len(), 2);
    for pocket in kit.by_hand("tray") {
        assert_eq!([0, 1, 2].map(|k| number(&pocket["size"][k]).round()), [40.0, 30.0, 15.0]);
        assert_eq!(pocket["template"]["seen"], "from below");
    }
}

#[test]
fn the_report_frees_both_ends_of_a_hinge_that_runs_through_several_panels() {
    let project =
        Project::plank("[[hinge]]\nspan = [0.25, 0.9]\n[[joiner]]\ndiameter = 6\nlength = 400");
    let job = end_to_end::Job::of_file(&project.file, &[]);
    let report = std::fs::read_to_string(job.folder.join("report.html")).unwrap();
    assert_eq!(list(&job.json["stacks"]).iter().filter(|own| own["wing"] == true).count(), 8);
    assert_eq!(report.matches("only ahead of the hinge").count(), 4);
}
