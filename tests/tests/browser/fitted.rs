//! The three views, the section and the cutaway, in the report and in the preview of a project.

use end_to_end::{Bench, run, sample, stl2gcode};

use super::kits::{jet, plank};
use super::*;

const BLUE: &str = "blue > red + 70 && blue > green + 30";
const ORANGE: &str = "red > green + 70 && green > blue";
const PINK: &str = "red === 194 && green === 24 && blue === 122";

/// How many pixels of a canvas have such a colour.
fn count(page: &Chromium, figure: &str, colour: &str) -> f64 {
    page.numbers(&format!(
        "(({{ width, height }}, canvas) => {{
            const {{ data }} = canvas.getContext('2d').getImageData(0, 0, width, height);
            const is = (red, green, blue, alpha) => alpha > 200 && {colour};
            return [Array.from({{ length: width * height }}).filter((_, at) => is(...data.subarray(4 * at, 4 * at + 4))).length];
        }})($('{figure} canvas'), $('{figure} canvas'))"
    ))[0]
}

fn place(page: &Chromium) -> Vec<f64> {
    page.numbers("$$('.read-out input').map((own) => own.valueAsNumber)")
}

fn go_to(page: &Chromium, point: [f64; 3]) -> String {
    for (axis, mm) in ["x", "y", "z"].into_iter().zip(point) {
        page.press(&format!("#at-{axis}"), &format!("\u{E009}a\u{E000}{mm}"));
    }
    page.text("#there")
}

/// The pixels from the middle of a view to the corner of what is drawn there that is furthest to the
/// left, and of those the highest.
fn nose(page: &Chromium, figure: &str) -> [i32; 2] {
    let found = page.numbers(&format!(
        "(({{ width, height, clientWidth }}, canvas) => {{
            const {{ data }} = canvas.getContext('2d').getImageData(0, 0, width, height);
            const isFoam = (x, y, [red, , blue] = data.subarray(4 * (y * width + x))) => red < 228 && blue - red < 14;
            const isBlock = (x, y) => [0, 3, 6].every((i) => [0, 3, 6].every((j) => isFoam(x + i, y + j)));
            for (let x = 90; x < width; x++) for (let y = 0; y < height - 60; y++) {{
                if (isBlock(x, y)) return [x - width / 2, y - height / 2].map((own) => own * clientWidth / width);
            }}
        }})($('{figure} canvas'), $('{figure} canvas'))"
    ));
    [0, 1].map(|axis| found[axis].round() as i32)
}

#[test]
#[ignore = "needs Chromium"]
fn a_click_reads_out_the_place_and_the_section_of_a_known_aircraft_before_and_after_planning() {
    let job = plank();
    let preview = job.scratch("plank.html");
    run(stl2gcode().arg("preview").arg(job.folder.join("project.toml")).arg("-o").arg(&preview))
        .done();
    for (file, width) in [(job.folder.join("report.html"), LAPTOP), (preview, PHONE)] {
        let page = Chromium::open(&file, width);
        let slack = 4000.0 / f64::from(width);
        // The origin is the middle of the box's front face.
        page.drag_along("#side canvas", nose(&page, "#side"), &[]);
        assert_near(&place(&page), &[0.0, 0.0, 80.0], slack);
        page.drag_along("#plan canvas", nose(&page, "#plan"), &[]);
        assert_near(&place(&page)[..2], &[0.0, 80.0], 2.0 * slack);

        let there = go_to(&page, [60.0, 20.0, -40.0]);
        assert_near(&figures(&there), &[-80.0, 80.0].repeat(4), 0.5);
        page.press("#section canvas", LEFT);
        assert_eq!(place(&page), [60.0, 19.0, -40.0]);
        // At 30% of its chord the wing is 30 mm thick, and here its middle is 8 mm below the nose.
        let there = go_to(&page, [220.0, 300.0, -8.0]);
        assert_near(
            &[&figures(&there)[..2], &figures(&there)[6..]].concat(),
            &[-480.0, 480.0, -23.0, 7.0],
            1.0,
        );
        assert!(go_to(&page, [60.0, 100.0, 0.0]).contains("in no foam"));
        assert_eq!(go_to(&page, [600.0, 0.0, 0.0]), "There is no foam at this x.");
        assert_fits(&page, width);
        assert_clean_console(&page);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_jet_s_fittings_are_in_colour_and_listed_with_their_parts_and_its_balance() {
    let job = jet();
    let preview = job.scratch("jet.html");
    run(stl2gcode().arg("preview").arg(sample("yak130/jet.toml")).arg("-o").arg(&preview)).done();
    let fittings = job.json["fittings"].as_array().unwrap();
    let fan = fittings.iter().find(|own| own["name"] == "fan").unwrap();
    let pages = [preview, job.folder.join("report.html")].map(|file| Chromium::open(&file, LAPTOP));
    for page in &pages {
        page.wait_until("$('#cutaway canvas').getAttribute('aria-busy') === 'false'");
        for (figure, colour) in
            [("#cutaway", BLUE), ("#cutaway", ORANGE), ("#side", BLUE), ("#plan", PINK)]
        {
            assert!(count(page, figure, colour) > 200.0, "{figure}: {colour}");
        }
        go_to(page, [100.0, 0.0, 0.0]);
        assert_eq!(count(page, "#section", BLUE), 0.0);
        assert!(
            go_to(page, serde_json::from_value(fan["at"].clone()).unwrap()).ends_with("in fan.")
        );
        assert!(count(page, "#section", BLUE) > 1000.0);
        assert_clean_console(page);
    }

    let page = &pages[1];
    assert_eq!(
        Vec::from_iter(fittings.iter().map(|own| own["name"].clone())),
        page.texts("#fittings strong")
    );
    for (number, fitting) in (1..).zip(fittings) {
        let row = format!("#fittings li:nth-child({number})");
        assert_eq!(fitting["parts"], Value::from(page.texts(&format!("{row} a"))));
        assert!(page.text(&row).contains(&fitting["what"].as_str().unwrap()[1..]));
    }
    // The joiner is drilled where it was put, although its handwork is stored in the model's coordinates.
    let joiner = &fittings.iter().find(|own| own["kind"] == "joiner").unwrap()["at"];
    page.click("#by-hand [data-at]");
    assert_near(&place(page), &serde_json::from_value::<[f64; 3]>(joiner.clone()).unwrap(), 1.0);
    page.click("#fittings a");
    page.wait_to_see(".layer p.chosen");
    let aircraft = &job.json["aircraft"];
    let expected = [&aircraft["grams"], &aircraft["cg"][0]].map(|own| own.as_f64().unwrap());
    assert_near(&figures(&page.text("#balance"))[1..3], &expected, 0.5);
    assert!(
        page.text("#cutaway .key").contains(&format!("centre of gravity, at x {:.0}", expected[1]))
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_fitting_s_name_stays_text_where_a_script_shows_it() {
    let bench = Bench::new(&samples::cuboid([400.0, 100.0, 100.0]));
    let name = "<img src=x><u>bay";
    let sections = "[{ x = 100, width = 40, height = 40 }, { x = 300, width = 40, height = 40 }]";
    let frame = "model = 'model.stl'\nnose = [-1, 0, 0]\nup = [0, 0, 1]";
    bench.put("box.toml", format!("{frame}\n[[cavity]]\nname = '{name}'\nsections = {sections}\n"));
    bench.compiler("preview box.toml").done();
    let page = Chromium::open(&bench.path("box.html"), PHONE);
    assert!(go_to(&page, [200.0, 0.0, 0.0]).ends_with(&format!("It is in {name}.")));
    assert_eq!(page.texts("#cutaway .key span, #fittings strong"), [name; 2]);
    assert!(page.texts("img, u").is_empty());
    assert_clean_console(&page);
}
