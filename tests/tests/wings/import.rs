//! Planes from XFLR5 and AVL.

use super::*;

/// Each is its place along the panels, chord, offset, dihedral, twist and airfoil.
fn xflr5(sections: &[([f64; 5], &str)]) -> String {
    let section = |([y, chord, x, dihedral, twist], foil): &([f64; 5], &str)| {
        format!(
            "<Section><y_position> {y}</y_position><Chord>{chord}</Chord><xOffset>{x}</xOffset><Dihedral>{dihedral}</Dihedral>\
             <Twist>{twist}</Twist><Left_Side_FoilName>{foil}</Left_Side_FoilName><Right_Side_FoilName>{foil}</Right_Side_FoilName></Section>\n"
        )
    };
    format!(
        "<?xml version='1.0'?>\n<!DOCTYPE explane><explane><Units><length_unit_to_meter>0.0254</length_unit_to_meter></Units>\n\
         <wing><Name>Main\nWing</Name><Sections>\n{}</Sections></wing></explane>",
        String::from_iter(sections.iter().map(section))
    )
}

const WEDGE: &str = "My foil\n1 0\n0.3 0.05\n0 0\n0.3 -0.05\n1 0\n";

/// The values of one key in a wing file, station by station.
fn values(bench: &Bench, file: &str, key: &str) -> Vec<f64> {
    let of = |table: &str| {
        table.lines().find_map(|line| line.strip_prefix(&format!("{key} = "))?.parse().ok())
    };
    bench.text(file).split("[[station]]").skip(1).map(|table| of(table).unwrap_or(0.0)).collect()
}

#[test]
fn an_xflr5_wing_gets_its_units_dihedral_twist_and_airfoils() {
    let bench = bench("");
    let sections = [
        ([0.0, 10.0, 0.0, 0.0, 1.0], "NACA 2412"),
        ([10.0, 8.0, 1.0, 20.0, 0.0], "My foil"),
        ([20.0, 6.0, 2.0, 0.0, -2.0], "AG 35"),
    ];
    bench.put("plane.xml", xflr5(&sections));
    bench.put("foils/other-name.dat", WEDGE);
    let said = bench.compiler("import plane.xml -o out").done().stderr;
    assert!(said.contains("AG 35 was not found; save its coordinates as out/AG 35.dat"), "{said}");
    let of = |key| values(&bench, "out/main-wing.toml", key);
    // 254 mm at 20 degrees.
    assert_eq!([of("at"), of("rise")], [[0.0, 254.0, 492.682], [0.0, 0.0, 86.873]]);
    assert_eq!(
        [of("chord"), of("sweep"), of("twist")],
        [[254.0, 203.2, 152.4], [0.0, 25.4, 50.8], [1.0, 0.0, -2.0]]
    );
    assert_eq!(of("stretch"), [0.0, 1.015, 1.064]);

    let cut = "out/main-wing.toml --machine generic --mirror z -o job";
    bench.compiler(cut).refused("there is no file out/AG 35.dat");
    bench.put("out/AG 35.dat", WEDGE);
    bench.compiler(cut).done();
    assert_near(number(&bench.json()["size"][2]), 985.364, 0.001);
}

const AVL: &str = "A glider\n0.0 ! Mach\n0 0 0\n1 1 1\n0 0 0\n\
BODY\nPod\n10 1\nTRANSLATE\n9 9 9\nBFILE\npod.dat\n\
SURFACE\nInner\n8 1\nCOMPONENT\n1\nYDUPLICATE\n0\nANGLE\n2\n\
SECTION\n0 0 0 0.2 0\nNACA\n2412\n# The joint\nSECTION\n0 0.3 0 0.2 -1\nAFILE\nold\\place\\wedge.dat\nCONTROL\nflap 1 0.7 0 0 0 1\n\
SURFACE\nTail\n8 1\nSECT\n0.7 0 0.15 0.08 0\nSECT\n0.68 0 0 0.1 0\n\
surface\nOuter\n8 1\nINDEX\n1\nYDUP\n0\nSCALE\n2 2 2\nTRANSLATE\n0 0.3 0\n\
SECTION\n0 0 0 0.1 1\nAFILE\nold\\place\\wedge.dat\nSECTION\n0.01, 0.1, 0.005, 0.07, 0\nAIRFOIL\n1 0\n0.3 0.04\n0 0\n0.3 -0.04\n1 0\n";

#[test]
fn avl_surfaces_of_one_component_become_one_wing_and_a_fin_lies_level() {
    let bench = bench("");
    bench.put("plane.avl", AVL);
    bench.put("wedge.dat", WEDGE);
    bench.compiler("import plane.avl -o out").refused("give --units");
    assert!(!bench.has("out"));
    bench.put("plane.mass", "# units\nLunit = 1.0 m\n");
    let said = bench.compiler("import plane.avl -o out").done().stderr;
    assert!(said.contains("tail.toml names no airfoil, and was given NACA 0008"), "{said}");
    let of = |key| values(&bench, "out/inner.toml", key);
    assert_eq!(
        [of("at"), of("chord"), of("twist"), of("rise")],
        [[0.0, 300.0, 500.0], [200.0, 200.0, 140.0], [2.0, 1.0, 0.0], [0.0, 0.0, 10.0]]
    );
    assert_eq!(
        ["at", "sweep"].map(|key| values(&bench, "out/tail.toml", key)),
        [[0.0, 150.0], [0.0, 20.0]]
    );
    for file in ["inner", "tail"] {
        bench.compiler(&format!("out/{file}.toml --machine generic -o job")).done();
    }
}

#[test]
fn a_winglet_gets_a_file_of_its_own() {
    let bench = bench("");
    let section = |y, dihedral| ([y, 8.0, 0.0, dihedral, 0.0], "NACA0010");
    bench.put("plane.xml", xflr5(&[section(0.0, 0.0), section(20.0, 80.0), section(24.0, 0.0)]));
    assert!(
        bench
            .compiler("import plane.xml -o out")
            .done()
            .stderr
            .contains("is written as 2 wing files")
    );
    assert_eq!(values(&bench, "out/main-wing-2.toml", "at"), [0.0, 101.6]);
}

#[test]
fn a_damaged_plane_is_refused_at_its_line_and_never_panics() {
    let bench = bench("");
    let xml = xflr5(&[([0.0, 8.0, 0.0, 0.0, 0.0], "a"), ([9.0, 7.0, 0.0, 0.0, 0.0], "a")]);
    for (text, cause) in [
        (xml.replace(">7<", ">seven<"), "line 6: its Chord is no number"),
        (xml[..xml.len() - 9].into(), "not well-formed XML"),
        (AVL.replace("0 0.3 0 0.2 -1", "0 0.3 0 0.2"), "line 28: expected Xle"),
        ("solid\n".into(), "has no wing"),
    ] {
        bench.put("plane", text);
        bench.compiler("import plane --units m -o out").refused(cause);
    }
    for length in (0..AVL.len()).step_by(11) {
        bench.put("plane", &AVL[..length]);
        assert!(matches!(bench.compiler("import plane --units m -o out").status, Some(0 | 1)));
    }
}
