//! A drawing as the model, and copies of parts.

use std::f64::consts::PI;

use super::*;

const RIB: &str = "<svg xmlns='http://www.w3.org/2000/svg' width='300mm' height='60mm' viewBox='0 0 300 60'>\
<rect width='150' height='30'/><circle cx='40' cy='15' r='5'/></svg>";

fn names(bench: &Bench) -> Vec<String> {
    let job = bench.json();
    let parts = job["sheets"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|sheet| sheet["parts"].as_array().unwrap());
    parts.map(|part| part["name"].as_str().unwrap().into()).collect()
}

#[test]
fn a_drawing_is_cut_at_its_thickness_in_copies_that_are_named_after_it() {
    let bench = bench("");
    bench.put("Rib_3.svg", RIB);
    bench.compiler("Rib_3.svg -o job").refused("give that of the foam with --thickness");
    bench.compiler("Rib_3.svg --thickness 10 --copies 3 -o job").done();
    assert_eq!(names(&bench), ["Rib_3-01a", "Rib_3-01a-2", "Rib_3-01a-3"]);
    assert_eq!(bench.sheets("job").len(), 1);
    for part in bench.compiler("check job --json").done().json()["by_part"].as_array().unwrap() {
        // Less a slit of 10 mm to its hole.
        assert_near(number(&part["volume_mm3"]) / 10.0, 4500.0 - 25.0 * PI - 15.0, 1.5);
    }
    bench.compiler("Rib_3.svg --thickness 10 --length 300 -o job").done();
    assert_eq!(bench.json()["size"], serde_json::json!([300.0, 60.0, 10.0]));
    bench.compiler("check job").done();
    bench.put("Rib_3.svg", RIB.replace("</svg>", "<text y='9'>R3</text></svg>"));
    bench.compiler("Rib_3.svg --thickness 10 -o job").refused("incomplete: Rib_3.svg has a text");
}

#[test]
fn a_copy_whose_cut_is_gone_is_a_fault() {
    let bench = Bench::new(&samples::cuboid([60.0, 50.0, 40.0]));
    bench.compiler("model.stl --axis z --copies 2 --parts-per-sheet 2 -o job").done();
    assert_eq!(names(&bench), ["01a", "02a", "01a-2", "02a-2"]);
    assert_near(number(&bench.json()["totals"]["grams"]), 2.0 * 0.12 * 30.0, 0.01);
    let text = bench.text("job/sheet-02.ngc");
    let moves = Vec::from_iter(text.lines().filter(|line| line.starts_with("G1")));
    bench.put("job/sheet-02.ngc", text.replace(&moves[8..moves.len() - 8].join("\n"), moves[8]));
    bench.compiler("check job").refused("sheet-02.ngc");
    bench.compiler("model.stl --copies 0").misused("1 or more");
}

#[test]
fn a_long_strip_lies_along_the_sheet() {
    let bench = bench("");
    bench.put("a.svg", RIB.replace("width='150'", "width='800'"));
    bench.compiler("a.svg --thickness 30 --machine generic --sheet 1250x600 -o job").done();
    assert!(number(&bench.json()["totals"]["foam"][0]["area_mm2"]) < 820.0 * 50.0);
}
