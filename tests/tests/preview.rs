//! `stl2gcode preview`, and what `report.html` says without a browser.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::fs;
use std::path::Path;

use end_to_end::{Bench, Job, Outcome, run, sample, stl2gcode};
use samples::{Axis, Shape, at_height, cuboid, frustum, hyperboloid, naca, sphere, tube};

/// A square of 40 mm at the XY end and of 20 mm at the other, in the letters XYUZ.
const FOREIGN: &str = "G21 G90\nG0 U10 Z10\nG1 F120 X40 U30\nY40 Z30\nX0 U10\nY0 Z10\nM2\n";

fn preview(input: &Path, output: &Path, flags: &[&str]) -> Outcome {
    run(stl2gcode().arg("preview").arg(input).arg("-o").arg(output).args(flags))
}

/// How the program ended, and what it wrote.
fn preview_text(gcode: &str, output: &str, flags: &[&str]) -> (Outcome, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let (input, output) = (folder.path().join("cut.nc"), folder.path().join(output));
    fs::write(&input, gcode).unwrap();
    (preview(&input, &output, flags), fs::read(output).unwrap_or_default())
}

fn preview_job(job: &Job, output: &str, flags: &[&str]) -> Vec<u8> {
    preview(&job.folder, &job.scratch(output), flags).done();
    fs::read(job.scratch(output)).unwrap()
}

fn read_stl(bytes: &[u8]) -> Shape {
    let number = |at: &[u8], k: usize| {
        f64::from(f32::from_le_bytes(at[12 + 4 * k..][..4].try_into().unwrap()))
    };
    let facet = |at: &[u8]| [0, 3, 6].map(|corner| [0, 1, 2].map(|axis| number(at, corner + axis)));
    Shape { facets: bytes[84..].chunks(50).map(facet).collect() }
}

/// Every edge is passed as often one way as the other.
fn is_closed(shape: &Shape) -> bool {
    let mut passes: HashMap<_, i32> = HashMap::new();
    for facet in &shape.facets {
        for k in 0..3 {
            let [a, b] =
                [facet[k], facet[(k + 1) % 3]].map(|corner| corner.map(|v| (v + 0.0).to_bits()));
            *passes.entry((a.min(b), a.max(b))).or_default() += if a < b { 1 } else { -1 };
        }
    }
    passes.values().all(|&balance| balance == 0)
}

#[test]
fn the_svg_has_the_path_of_each_end_at_full_size_and_rapid_moves_apart() {
    let (outcome, svg) = preview_text(FOREIGN, "cut.svg", &["--axes", "XYUZ", "--planes", "0,100"]);
    assert!(!outcome.done().stderr.contains("warning"));
    let svg = String::from_utf8(svg).unwrap();
    for path in [
        "M0 0 40 0 40 40 0 40 0 0",
        "M10 10 30 10 30 30 10 30 10 10",
        "M0 0 10 10\" stroke-dasharray",
    ] {
        assert!(svg.contains(path), "no {path} in {svg}");
    }
    let value = |name: &str| svg.split(name).nth(1).unwrap().split('"').nth(1).unwrap().to_owned();
    assert_eq!(value(" width="), format!("{}mm", value("viewBox=").split(' ').nth(2).unwrap()));
}

#[test]
fn the_swept_surface_lies_between_the_faces_of_the_foam_and_not_the_towers() {
    let flags = ["--axes", "XYUZ", "--towers", "100,25", "--thickness", "50"];
    let (outcome, stl) = preview_text(FOREIGN, "cut.STL", &flags);
    outcome.done();
    assert_eq!(read_stl(&stl).bounds(), [[0.0; 3], [37.5, 37.5, 50.0]]);
}

#[test]
fn a_file_that_does_not_give_its_planes_is_drawn_with_a_warning() {
    let (outcome, html) = preview_text(FOREIGN, "cut.html", &["--machine", "grbl"]);
    assert!(outcome.done().stderr.contains("they are drawn 40 mm apart; give --planes"));
    assert!(String::from_utf8(html).unwrap().contains("not known"));
}

#[test]
fn gcode_in_other_letters_is_refused_with_its_line_and_nothing_is_written() {
    let (outcome, written) = preview_text(FOREIGN, "cut.svg", &[]);
    outcome.refused("cut.nc, line 2");
    assert!(written.is_empty());
}

#[test]
fn an_output_that_does_not_suit_the_input_is_a_mistake_of_usage() {
    preview_text(FOREIGN, "cut.png", &[]).0.misused("must end in .html, .svg or .stl");
    preview_text(FOREIGN, "cut.pdf", &[]).0.misused("give its folder");
    let (outcome, kept) = preview_text(FOREIGN, "cut.nc", &[]);
    outcome.misused("names the input itself");
    assert_eq!(kept, FOREIGN.as_bytes());
    let job = Job::of_shape(&cuboid([60.0, 30.0, 20.0]), &["--axis", "z"]);
    preview(&job.folder, &job.scratch("job.html"), &[]).misused("report.html");
}

#[test]
fn the_assembled_parts_are_closed_shells_with_the_volume_of_the_model() {
    for (shape, volume, slack) in [
        (tube(30.0, 15.0, 40.0, 96), PI * (900.0 - 225.0) * 40.0, 0.003),
        (hyperboloid(30.0, 20.0, 30.0), hyperboloid(30.0, 20.0, 30.0).volume(), 0.003),
        (sphere(25.0, 32), sphere(25.0, 32).volume(), 0.15),
    ] {
        let stl = read_stl(&preview_job(&Job::of_shape(&shape, &["--axis", "z"]), "all.stl", &[]));
        assert!(is_closed(&stl));
        assert!((stl.volume() / volume - 1.0).abs() < slack, "{} for {volume}", stl.volume());
    }
}

#[test]
fn the_assembled_parts_lie_on_the_model_in_millimetres() {
    let model = cuboid([3.0, 2.0, 6.0]).rotate(Axis::Y, 90.0).translate([1.0, 5.0, -2.0]);
    let stl = read_stl(&preview_job(&Job::of_shape(&model, &["--units", "cm"]), "all.stl", &[]));
    let (found, expected) = (stl.bounds(), model.scale(10.0).bounds());
    let mut ends = found.as_flattened().iter().zip(expected.as_flattened());
    assert!(ends.all(|(a, b)| (a - b).abs() < 0.02), "{found:?} for {expected:?}");
}

/// The strings that a PDF shows, in order.
fn labels(pdf: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(pdf);
    text.lines()
        .filter_map(|line| Some(line.strip_prefix('(')?.strip_suffix(") Tj")?.into()))
        .collect()
}

#[test]
fn both_faces_of_a_template_have_the_same_stations() {
    let job = Job::of_shape(&Shape::loft(&frustum(80.0)), &["--axis", "z"]);
    let labels = labels(&preview_job(&job, "all.pdf", &[]));
    let second = labels.iter().position(|label| label == "01a end face").unwrap();
    let numbers = |labels: &[String]| {
        labels.iter().filter_map(|label| label.parse().ok()).collect::<Vec<u32>>()
    };
    // Each corner of the octagon, and the middle of each side of 33 mm.
    assert_eq!(numbers(&labels[..second]), (1..=16).collect::<Vec<_>>());
    assert_eq!(numbers(&labels[second..]), (1..=16).collect::<Vec<_>>());
}

/// The dark pixels of each page at 10 to the millimetre, as columns and rows.
fn ink(job: &Job, flags: &[&str]) -> Vec<Vec<[usize; 2]>> {
    preview_job(job, "all.pdf", flags);
    let mut command = std::process::Command::new("pdftoppm");
    run(command.args(["-gray", "-r", "254"]).arg(job.scratch("all.pdf")).arg(job.scratch("page")))
        .done();
    let page = |number: usize| {
        let bytes = fs::read(job.scratch(&format!("page-{number}.pgm"))).ok()?;
        let [_, size, _, pixels] = bytes.splitn(4, |&byte| byte == b'\n').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let width: usize = String::from_utf8_lossy(size).split(' ').next()?.parse().ok()?;
        let dark = pixels.iter().enumerate().filter(|(_, grey)| **grey < 100);
        Some(dark.map(|(at, _)| [at % width, at / width]).collect())
    };
    (1..).map_while(page).collect()
}

/// The middle of each straight line of ink that runs along `axis` for `length` pixels or more.
fn lines(ink: &[[usize; 2]], axis: usize, length: usize) -> Vec<f64> {
    let mut pixels: Vec<_> = ink.iter().map(|at| (at[1 - axis], at[axis])).collect();
    pixels.sort_unstable();
    let runs =
        pixels.chunk_by(|a, b| a.0 == b.0 && a.1 + 1 == b.1).filter(|run| run.len() >= length);
    let mut places: Vec<usize> = runs.map(|run| run[0].0).collect();
    places.dedup();
    places
        .chunk_by(|a, b| a + 1 == *b)
        .map(|wide| (wide[0] + wide[wide.len() - 1]) as f64 / 2.0)
        .collect()
}

#[test]
#[ignore = "needs pdftoppm"]
fn a_printed_template_and_its_scale_bar_measure_true() {
    let pages =
        ink(&Job::of_shape(&cuboid([120.0, 70.0, 20.0]), &["--axis", "z"]), &["--paper", "letter"]);
    let (upright, level) = (lines(&pages[0], 1, 600), lines(&pages[0], 0, 900));
    assert_eq!((pages.len(), upright.len(), level.len()), (1, 2, 5));
    let bar: Vec<usize> =
        pages[0].iter().filter(|at| at[1] == level[4] as usize).map(|at| at[0]).collect();
    let bar = bar.chunk_by(|a, b| a + 1 == *b).map(<[_]>::len).max().unwrap() as f64;
    for (found, expected) in
        [(upright[1] - upright[0], 1200.0), (level[1] - level[0], 700.0), (bar, 1000.0)]
    {
        assert!((found - expected).abs() <= 2.0, "{found} tenths of a millimetre for {expected}");
    }
}

#[test]
#[ignore = "needs pdftoppm"]
fn tiles_laid_mark_on_mark_give_the_whole_length_of_a_large_part() {
    let pages = ink(&Job::of_shape(&cuboid([400.0, 70.0, 20.0]), &["--axis", "z"]), &[]);
    assert_eq!(pages.len(), 4);
    // The arms of a mark are 10 mm long, and the ends of the part 70.
    let [end, other_end] = [0, 1].map(|page| lines(&pages[page], 1, 600)[0]);
    let marks = [0, 1].map(|page| lines(&pages[page], 1, 95));
    let length = (marks[0].last().unwrap() - end) + (other_end - marks[1][0]);
    assert!((length - 4000.0).abs() <= 2.0, "{length} tenths of a millimetre");
}

#[test]
fn the_report_gives_the_weight_the_sanding_and_each_part_on_its_sheet() {
    let job = Job::of_shape(&cuboid([100.0, 50.0, 210.0]), &["--parts-per-sheet", "6"]);
    let report = fs::read_to_string(job.folder.join("report.html")).unwrap();
    let sanded = job.json["stacks"][0]["layers"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|layer| layer["sand"].as_array().unwrap());
    for depth in sanded.map(|depth| depth.as_f64().unwrap()).filter(|&depth| depth > 0.0) {
        assert!(report.contains(&format!("Sand {depth:.1} mm off the")));
    }
    // Eleven layers of 0.1 litres at 30 grams a litre.
    assert!(report.contains("id=\"weight\">33 g<") && report.contains("Sand "));
    for (sheet, drawing) in
        job.sheets().iter().zip(report.split("<article class=\"card sheet\"").skip(1))
    {
        let drawing = drawing.split("</article>").next().unwrap();
        assert_eq!(
            drawing.matches("</text></a>").count(),
            sheet["parts"].as_array().unwrap().len()
        );
        for part in sheet["parts"].as_array().unwrap() {
            assert!(drawing.contains(&format!(">{}</text></a>", part["name"].as_str().unwrap())));
        }
    }
}

#[test]
#[cfg(unix)]
fn names_and_titles_stay_text_in_every_page_and_drawing() {
    let folder = tempfile::tempdir().unwrap();
    let model = folder.path().join("<u>&\"wing\".stl");
    fs::write(&model, cuboid([60.0, 30.0, 20.0]).binary_stl()).unwrap();
    let job = Job::of_file(&model, &["--axis", "z"]);
    let gcode = job.scratch("<u>&\"cut\".ngc");
    fs::write(&gcode, "G1 X10 U10 F60\nM2\n").unwrap();
    for output in ["cut.html", "cut.svg"] {
        preview(&gcode, &job.scratch(output), &[]).done();
    }
    for page in [job.folder.join("report.html"), job.scratch("cut.html"), job.scratch("cut.svg")] {
        let text = fs::read_to_string(page).unwrap();
        assert!(text.contains("&#60;u&#62;&#38;&#34;") && !text.contains("<u>"));
    }
}

#[test]
fn a_kit_has_templates_in_its_folder_only_while_it_needs_them() {
    let bench = Bench::new(&cuboid([60.0, 30.0, 20.0]));
    let station = |at| format!("[[station]]\nat = {at}\noutline = 'naca0012'\nchord = 150\n");
    bench.put("wing.toml", station(0) + &station(200));
    bench.compiler("wing.toml --machine generic -o job").done();
    let outputs = bench.json()["outputs"].to_string();
    assert!(outputs.contains("templates.pdf"), "{outputs}");
    // A NACA 0012 is 12% thick.
    assert!(bench.text("job/report.html").contains("150.0 × 18.0 mm"));
    let first = fs::read(bench.path("job/templates.pdf")).unwrap();
    bench.compiler("recut job -o again").done();
    assert_eq!(
        labels(&fs::read(bench.path("again/templates.pdf")).unwrap())[..2],
        labels(&first)[..2]
    );

    bench.compiler("model.stl -o job").done();
    assert!(
        !bench.has("job/templates.pdf") && !bench.text("job/report.html").contains("templates.pdf")
    );
}

#[test]
fn a_layer_that_is_not_flush_is_placed_by_its_edges() {
    // Along z, each block's corner is at the origin until it is moved.
    let on = |size: [f64; 3], [x, y, z]: [f64; 3]| {
        let [low, _] = cuboid(size).bounds();
        cuboid(size).translate([x - low[0], y - low[1], z - low[2]])
    };
    let tower = on([100.0, 60.0, 20.0], [0.0; 3])
        .merge(on([60.0, 40.0, 40.0], [10.0, 0.0, 20.0]))
        .merge(on([80.0, 20.0, 20.0], [0.0, 14.0, 60.0]));
    let job = Job::of_shape(&tower, &["--axis", "z"]);
    let report = fs::read_to_string(job.folder.join("report.html")).unwrap();
    for step in [
        "start face of 02a to 01a: flush at the bottom edge, and set in 10 mm at the left edge.",
        "start face of 03a to 02a: edges flush all round.",
        "04a to 03a: set in 6 mm at the top edge, and standing out 10 mm at the left and right edges.",
        "20 mm thick, 60 to 80 mm from the stack&#39;s start",
    ] {
        assert!(report.contains(step), "no {step}");
    }
}

#[test]
fn a_limb_that_begins_in_the_air_is_set_aside_and_glued_on_where_it_meets_the_rest() {
    let post = cuboid([40.0, 40.0, 60.0]);
    let [low, high] = post.bounds();
    let lintel = cuboid([120.0, 40.0, 20.0]).translate([40.0, 0.0, high[2] - low[2]]);
    let hanger = cuboid([20.0, 20.0, 20.0]).translate([85.0, 0.0, 40.0]);
    let stray = cuboid([20.0, 20.0, 20.0]).translate([-60.0, 5.0, 20.0]);
    let job = Job::of_shape(&post.merge(lintel).merge(hanger).merge(stray), &["--axis", "z"]);
    let report = fs::read_to_string(job.folder.join("report.html")).unwrap();
    assert!(report.contains("Set 03b aside: a later layer will hold it."));
    assert!(report.contains(
        "Set 02b aside: it touches no other part, with its middle at x -60, y 5, z 30 of"
    ));
    assert!(report.contains(
        "Glue the end face of 03b to 04a: set in 10 mm at the bottom and top edges, and set in 5 mm at the right edge."
    ));
}

#[test]
fn the_page_of_a_fine_and_broken_mesh_is_small_and_keeps_its_size() {
    let mut ball = sphere(100.0, 480).map(|[x, y, z]| [3.0 * x, y, z / 2.0]);
    ball.facets.iter_mut().step_by(7).for_each(|facet| facet.swap(0, 1));
    ball.facets.drain(50_000..50_020);
    assert!(ball.facets.len() > 200_000);
    let bench = Bench::new(&ball);
    bench.compiler("preview model.stl --nose -x --up +z --length 1200").done();
    let page = bench.text("model.html");
    assert!(
        page.len() < 1_300_000 && page.contains("1200 mm long, 400 mm in span and 200 mm high")
    );

    let data = page.split_once(r#"id="data">"#).unwrap().1.split_once("</script>").unwrap().0;
    let data: serde_json::Value = serde_json::from_str(data).unwrap();
    let [tenths, indices]: [Vec<i64>; 2] = ["vertices", "facets"]
        .map(|key| serde_json::from_value(data["airframe"][key].clone()).unwrap());
    let corner = |index: i64| [0, 1, 2].map(|axis| tenths[3 * index as usize + axis] as f64 / 10.0);
    let drawn = Shape {
        facets: indices.chunks(3).map(|own| [own[0], own[1], own[2]].map(corner)).collect(),
    };
    let volume = 4.0 / 3.0 * PI * 600.0 * 200.0 * 100.0;
    assert!((drawn.volume().abs() / volume - 1.0).abs() < 0.01, "{} for {volume}", drawn.volume());
    bench.compiler("preview model.stl --length 1200 -o other.stl").misused("for the .html page");
}

#[test]
fn the_names_of_fittings_stay_text_in_the_report_the_templates_and_the_preview() {
    let bench = Bench::new(&cuboid([10.0; 3]));
    bench.put("swept-wing.toml", fs::read(sample("swept-wing.toml")).unwrap());
    let project = fs::read_to_string(sample("flying-wing.toml")).unwrap();
    let name = "name = '</script><u>) Tj & é 翼'";
    let named = project.replace("[[servo]]", &format!("[[servo]]\n{name}"));
    bench.put("wing.toml", named.replace(r#"name = "elevons""#, &name.replace('é', "e")));
    bench.compiler("wing.toml -o job").done();
    bench.compiler("preview wing.toml").done();
    for page in ["job/report.html", "wing.html"].map(|name| bench.text(name)) {
        assert!(page.contains("&#60;/script&#62;&#60;u&#62;) Tj &#38; é 翼"));
        assert!(!page.contains("<u>") && page.matches("</script>").count() == 2);
    }
    // Such a string is written in hexadecimal, where no letter can end it.
    let hex: String =
        b"</script><u>) Tj & \xE9 Yi".iter().map(|byte| format!("{byte:02X}")).collect();
    let pdf = fs::read(bench.path("job/templates.pdf")).unwrap();
    assert!(String::from_utf8_lossy(&pdf).contains(&hex));
}

#[test]
fn a_stack_that_is_no_wing_is_placed_by_its_ends_against_the_one_that_carries_it() {
    let pod = cuboid([60.0, 20.0, 20.0]).translate([20.0, 40.0, 10.0]);
    let bench = Bench::new(&cuboid([200.0, 60.0, 60.0]).merge(pod));
    let pod = "[[stack]]\nname = 'pod'\nalong = '+x'\ny = [30, 100]\nlayers = [20, 20, 20]";
    let body = "[[stack]]\nname = 'body'\nalong = '+x'\nlayers = [100, 100]";
    bench.put("pod.toml", format!("format = 1\nscale = 1\nstock = [20, 100]\n{pod}\n{body}\n"));
    bench.compiler("model.stl --plan pod.toml --machine generic -o job").done();
    let report = bench.text("job/report.html");
    for start in [
        "start face goes on 01a, 90 mm from its start face",
        "end face goes on 02a, 50 mm from its start face",
    ] {
        let step = report.split_once(start).expect(start).1.split_once('.').unwrap().0;
        assert!(step.contains("10 mm beyond the") && step.contains("20 mm from the"), "{step}");
    }
}

#[test]
fn a_wing_is_not_said_to_be_glued_to_a_tail_that_it_does_not_touch() {
    let pair = |chord: f64, span: f64, aft: f64| {
        let panel = Shape::loft(&[-span, span].map(|out| at_height(&naca(0.12), out)));
        panel.map(|[x, y, out]| [aft + chord * x, -out, chord * y])
    };
    let flags = ["--nose", "-x", "--up", "+z", "--stock", "50", "--machine", "generic"];
    let job = Job::of_shape(&pair(150.0, 400.0, 0.0).merge(pair(90.0, 160.0, 500.0)), &flags);
    let report = fs::read_to_string(job.folder.join("report.html")).unwrap();
    assert_eq!(report.matches("No stack before it holds it").count(), 2, "{}", job.stderr);
    assert!(["lies 0 mm", "lies 500 mm"].iter().all(|place| report.contains(place)));
    assert!(!report.contains("mm further"));
}
