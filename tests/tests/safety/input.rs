//! Input that is known to be wrong is refused by its kind, and cut only if that is accepted.

use samples::{cuboid, tube};
use serde_json::json;

use crate::Bench;

fn wing(outline: &str, [root, tip, span]: [f64; 3], more: &str) -> String {
    let station =
        |at, chord| format!("[[station]]\nat = {at}\noutline = '{outline}'\nchord = {chord}\n");
    format!("{}{}{more}", station(0.0, root), station(span, tip))
}

/// The line is refused as `kind` alone, even when quiet, and cut once that is accepted.
#[track_caller]
fn needs(bench: &Bench, line: &str, kind: &str, saying: &str) {
    let line = format!("{line} --machine generic -o job -q");
    let said = bench.compiler(&line).refused(&format!("give --accept {kind}\n")).stderr;
    assert!(said.contains(saying) && !bench.has("job"), "{said}");
    bench.compiler(&format!("{line} --accept {kind}")).done();
    assert_eq!(bench.json()["accepted"], json!([kind]));
    std::fs::remove_dir_all(bench.path("job")).unwrap();
}

#[test]
fn a_spar_that_breaks_out_or_dowels_that_fit_nowhere_are_refused() {
    let bench = Bench::new(&cuboid([60.0, 40.0, 100.0]));
    needs(&bench, "model.stl --spar 8@28,0", "breakout", "spar 1 (8 mm) breaks through");
    needs(&bench, "model.stl --dowels 38", "breakout", "no joint has room");
    bench.put(
        "wing.toml",
        wing("naca0010", [200.0, 100.0, 300.0], "[[spar]]\ndiameter = 12\nshare = 0.3"),
    );
    needs(&bench, "wing.toml", "breakout", "spar 1 (12 mm)");
    bench.compiler("model.stl --spar 8@20,0 --dowels 3 -o job").done();
}

#[test]
fn a_size_that_looks_like_a_slip_of_units_is_refused_until_it_is_stated() {
    let bench = Bench::new(&cuboid([30.0, 24.0, 40.0]));
    needs(&bench, "model.stl", "size", "only 40 mm long");
    needs(&bench, "model.stl --length 36", "size", "for 36 inches --length 914.4");
    bench.put("wing.toml", wing("naca0024", [20.0, 18.0, 60.0], ""));
    needs(&bench, "wing.toml", "size", "--units");
    for line in ["model.stl --units mm", "wing.toml --units mm", "wing.toml --units cm"] {
        bench.compiler(&format!("{line} --machine generic -o job")).done();
    }
    Bench::new(&cuboid([72.0, 9.0, 1.2])).compiler("model.stl").refused("size: the model is 72 mm");
}

fn ascii(facets: &[[[f32; 3]; 3]]) -> String {
    let vertex = |[x, y, z]: &[f32; 3]| format!("vertex {x} {y} {z}\n");
    let facet = |corners: &[[f32; 3]; 3]| {
        let corners: String = corners.iter().map(vertex).collect();
        format!("facet normal 0 0 0\nouter loop\n{corners}endloop\nendfacet\n")
    };
    format!("solid a\n{}", facets.iter().map(facet).collect::<String>())
}

#[test]
fn a_file_that_is_cut_off_is_refused_and_one_that_only_lacks_its_last_word_is_not() {
    let stl = tube(30.0, 15.0, 60.0, 24).binary_stl();
    let mesh = stl_io::read_stl(&mut std::io::Cursor::new(stl)).unwrap();
    let facets: Vec<_> =
        mesh.faces.iter().map(|f| f.vertices.map(|i| mesh.vertices[i].0)).collect();
    let bench = Bench::new(&samples::cuboid([60.0, 40.0, 20.0]));
    bench.put("short.stl", ascii(&facets[..facets.len() - 3]));
    needs(&bench, "short.stl", "incomplete", "the file was cut off");
    bench.put("whole.stl", ascii(&facets));
    bench.compiler("whole.stl").done();
}

#[test]
fn surfaces_that_cannot_be_read_are_refused() {
    let bench = Bench::new(&samples::cuboid([60.0, 40.0, 20.0]));
    let solid = "v 0 0 0\nv 90 0 0\nv 0 90 0\nv 0 0 90\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n";
    bench.put("a.obj", format!("{solid}cstype bspline\ndeg 1 1\nsurf 0 1 0 1 1 2 3 4\nend\n"));
    needs(&bench, "a.obj", "incomplete", "1 NURBS surface");
}

#[test]
fn a_value_that_looks_mistyped_is_refused_with_a_way_to_say_that_it_is_meant() {
    let bench = Bench::new(&cuboid([60.0, 40.0, 60.0]).translate([20.0, 0.0, 0.0]));
    needs(&bench, "model.stl --mirror x", "slip", "overlaps its mirror image");
    needs(&bench, "model.stl --speed 120", "slip", "for 120 mm a minute, give 2");
    needs(&bench, "model.stl --stock 12,5", "slip", "write 12.5 for that, or 5,12 for two");
    bench.compiler("model.stl --stock 5,12 --machine generic").done();

    let row = |step: i32| {
        let x = (1.0 + (f64::from(step) * std::f64::consts::PI / 30.0).cos()) / 2.0;
        let y = 0.16 * x.sqrt() * (1.0 - x) * if step > 30 { -1.0 } else { 1.0 };
        format!("{x:.5} {:.5}\n", if step == 15 { y / 10.0 } else { y })
    };
    bench.put("a.dat", format!("a\n{}", (0..=60).map(row).collect::<String>()));
    bench.put("wing.toml", wing("a.dat", [220.0, 220.0, 200.0], ""));
    needs(&bench, "wing.toml", "slip", "a point at line 17");
}

#[test]
fn one_run_names_every_kind_and_accepting_changes_no_move() {
    let bench = Bench::new(&cuboid([30.0, 24.0, 40.0]));
    let line = "model.stl --spar 8@14,0 --speed 90 --machine generic -o job";
    bench.compiler(line).refused("--accept size,slip,breakout\n");
    bench.compiler(&format!("{line} --accept slip")).refused("--accept size,breakout\n");
    bench.compiler(&format!("{line} --accept sise")).misused("the kinds are hot-on-alarm, size");
    bench.compiler(&format!("{line} --accept all")).done();
    assert_eq!(bench.json()["accepted"], json!(["size", "slip", "breakout"]));
    let sheet = bench.text("job/sheet-01.ngc");
    bench.compiler(&format!("{line} --units mm --accept slip,breakout")).done();
    assert_eq!(bench.text("job/sheet-01.ngc"), sheet);
}

#[test]
fn the_coupons_widths_go_with_the_speeds_that_were_cut_and_never_backwards() {
    let bench = Bench::new(&samples::cuboid([60.0, 40.0, 20.0]));
    bench.compiler("coupon --widths 18,18.5").refused("the speeds of the blocks are not known");
    bench.compiler("coupon --speeds 0.6,1.1,3").done();
    let table = |widths: &str| bench.compiler(&format!("coupon --widths {widths}"));
    assert_eq!(
        table("18,18.5,18.45").done().stdout,
        "kerf_by_speed = [[0.6, 2.0], [1.1, 1.5], [3.0, 1.5]]\n"
    );
    assert_eq!(table("18.7,18.5,18").refused("shortest block first").stdout, "");
    table("17,17.5,18,18.5,19").refused("3 blocks and 5 widths");
}
