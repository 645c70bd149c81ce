//! `report.html` and the animated preview, in headless Chromium.
#![cfg(unix)]

mod chromium;

use chromium::Chromium;
use end_to_end::{Job, run, sample, stl2gcode};
use serde_json::{Value, json};

const LEFT: &str = "\u{E012}";
const HOME: &str = "\u{E011}";
const END: &str = "\u{E010}";

/// What the canvas shows once it rests.
#[derive(Debug, PartialEq)]
struct Picture {
    /// The share of the canvas that is drawn on.
    covered: f64,
    /// Of the box around that.
    width_over_height: f64,
    red: f64,
    blue: f64,
    checksum: f64,
}

fn picture(page: &Chromium) -> Picture {
    page.wait_until("$('canvas').getAttribute('aria-busy') === 'false'");
    let sums = page.value(
        "(({ width, height, data }) => {
            let [covered, red, blue, sum, left, right, top, bottom] = [0, 0, 0, 0, width, 0, height, 0];
            for (let at = 0; at < width * height; at++) {
                if (!data[4 * at + 3]) continue;
                const [x, y, warmth] = [at % width, Math.floor(at / width), data[4 * at] - data[4 * at + 2]];
                [left, right] = [Math.min(left, x), Math.max(right, x)];
                [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
                covered++, (red += warmth > 60), (blue += warmth < -60);
                sum = (sum * 31 + at + data[4 * at]) % 1e9;
            }
            return [covered / width / height, (right - left) / (bottom - top), red, blue, sum];
        })($('canvas').getContext('2d').getImageData(0, 0, $('canvas').width, $('canvas').height))",
    );
    let [covered, width_over_height, red, blue, checksum] = serde_json::from_value(sums).unwrap();
    Picture { covered, width_over_height, red, blue, checksum }
}

fn assert_clean_console(page: &Chromium) {
    // Reading pixels back, as the tests do, draws a hint about speed.
    let is_own = |entry: &Value| entry["message"].as_str().unwrap().contains("willReadFrequently");
    assert_eq!(
        page.console().into_iter().filter(|entry| !is_own(entry)).collect::<Vec<_>>(),
        Vec::<Value>::new()
    );
    assert_eq!(page.value("performance.getEntriesByType('resource').length"), 0);
}

fn small_job() -> Job {
    Job::of_shape(&samples::cuboid([100.0, 50.0, 200.0]), &[])
}

#[test]
#[ignore = "needs Chromium"]
fn a_piece_that_was_bared_off_is_painted_only_when_it_is_pointed_at() {
    let flags = [
        "--span",
        "1200",
        "--bare",
        "--stock",
        "20,50,100",
        "--machine",
        "generic",
        "--sheet",
        "1250x600",
    ];
    let job = Job::of_file(sample("trainer.glb"), &flags);
    let page = Chromium::open(&job.folder.join("report.html"), 1200);
    let before = picture(&page);
    page.click("#bare [data-place]");
    assert!(page.value("$('#probe').textContent").as_str().unwrap().contains("propeller"));
    assert!(picture(&page).blue > 3.0 * before.blue + 200.0, "{before:?}");
    assert_clean_console(&page);
}

#[test]
#[ignore = "needs Chromium"]
fn the_yak_130_is_drawn_in_colour_and_each_control_of_the_model_changes_it() {
    let job = Job::of_file(sample("yak130/fuselage.stl"), &[]);
    let page = Chromium::open(&job.folder.join("report.html"), 1200);
    let first = picture(&page);
    assert!(first.covered > 0.1 && first.red > 0.0, "{first:?}");

    let [length, width, height] = [0, 1, 2].map(|axis| job.json["size"][axis].as_f64().unwrap());
    for (view, expected) in
        [("side", length / height), ("top", length / width), ("end", width / height)]
    {
        page.click(&format!("[data-view={view}]"));
        let found = picture(&page).width_over_height;
        assert!((found / expected - 1.0).abs() < 0.05, "{view}: {found} for {expected}");
    }
    page.click("[data-view=roll]");
    assert!((picture(&page).width_over_height * width / height - 1.0).abs() < 0.05);
    (0..3).for_each(|_| page.click("[data-view=roll]"));

    let changes: [&dyn Fn(); 5] = [
        &|| page.drag("canvas", 80),
        &|| page.press("canvas", LEFT),
        &|| page.press("canvas", "+"),
        &|| page.click("[data-view=in]"),
        &|| page.click("[data-view=out]"),
    ];
    for change in changes {
        change();
        assert_ne!(picture(&page), first);
        page.click("[data-view=home]");
        assert_eq!(picture(&page), first);
    }
    assert_clean_console(&page);
}

#[test]
#[ignore = "needs Chromium"]
fn the_stack_is_pulled_apart_built_up_and_searched_for_a_part() {
    let job = small_job();
    let page = Chromium::open(&job.folder.join("report.html"), 1200);
    page.click("[data-view=side]");
    let whole = picture(&page);

    // Ten layers, and nine gaps of two layers each.
    page.press("#apart", END);
    assert!((picture(&page).width_over_height / whole.width_over_height - 2.8).abs() < 0.03);
    page.press("#apart", HOME);
    page.press("#built", &LEFT.repeat(4));
    assert!((picture(&page).covered / whole.covered - 0.6).abs() < 0.01);
    assert_eq!(page.text("#built-to"), "6");
    page.press("#built", END);

    let chosen = "[...document.querySelectorAll('.chosen')].map((element) => element.dataset.part)";
    page.press("#chosen", "03a");
    assert_ne!(picture(&page), whole);
    assert_eq!(page.value(chosen), json!(["03a", "03a", "03a"]));
    page.drag("canvas", 2);
    assert_eq!(page.value(chosen), json!(["06a", "06a", "06a"]));
    assert!(page.text("#probe").starts_with("06a · 0.00 mm"), "{}", page.text("#probe"));

    page.press("#density", &format!("{END}0"));
    assert_eq!(page.text("#weight"), "300 g");
    assert_clean_console(&page);
}

#[test]
#[ignore = "needs Chromium"]
fn the_wire_of_a_sheet_is_scrubbed_and_played_from_the_origin_to_the_origin() {
    let job = small_job();
    let page = Chromium::open(&job.folder.join("report.html"), 1200);
    let wire = || page.value("$('.wire path + path').getAttribute('d')");
    let seconds = job.sheets()[0]["seconds"].as_f64().unwrap().round() as u32;
    let total = format!("{}:{:02}", seconds / 60, seconds % 60);
    let last_line = job.gcode()[0]
        .lines()
        .collect::<Vec<_>>()
        .iter()
        .rposition(|line| line.starts_with("G1"))
        .unwrap()
        + 1;
    assert_eq!(wire(), "M0,0L0,0");

    page.click(".player input");
    assert_ne!(wire(), "M0,0L0,0");
    page.press(".player input", END);
    assert_eq!(
        page.text(".player output"),
        format!("{total} of {total} · line {last_line} · lean 0°")
    );
    assert_eq!(wire(), "M0,0L0,0");

    page.press(".player select", "1");
    page.click(".player button");
    page.wait_until(
        "$('.player output').textContent.startsWith('0:0') && $('.player input').value > 0",
    );
    page.click(".player button");
    let paused = wire();
    assert_eq!((page.text(".player button").as_str(), wire()), ("Play", paused));
    assert_clean_console(&page);
}

#[test]
#[ignore = "needs Chromium"]
fn the_report_fits_a_phone_and_prints_its_names_without_its_controls() {
    let job = small_job();
    let page = Chromium::open(&job.folder.join("report.html"), 360);
    assert!(picture(&page).covered > 0.1);
    assert_eq!(page.value("document.documentElement.scrollWidth"), 360);

    page.value("(window.print = () => (window.printed = true), 0)");
    page.click("#print");
    assert_eq!(page.value("window.printed"), true);
    page.devtools("Emulation.setEmulatedMedia", json!({"media": "print"}));
    let shown = |selector: &str| {
        page.value(&format!(
            "[...document.querySelectorAll('{selector}')].filter((e) => e.checkVisibility()).length"
        ))
    };
    assert_eq!(
        [shown("button, select, [type=range]"), shown(".sheet text"), shown(".layers svg")],
        [0, 10, 10]
    );
    assert_clean_console(&page);
}

#[test]
#[ignore = "needs Chromium"]
fn the_preview_of_a_square_to_circle_loft_plays_by_itself_and_its_surface_grows() {
    let job = Job::of_shape(
        &samples::square_to_circle(60.0, 25.0, 40.0),
        &["--axis", "z", "--thickness", "40"],
    );
    run(stl2gcode().arg("preview").arg(job.sheet_path(0))).done();
    let page = Chromium::open(&job.folder.join("sheet-01.html"), 1200);
    page.wait_until("$('.player input').value > 0");

    let covered = |key| {
        page.press(".player input", key);
        picture(&page).covered
    };
    let (start, end) = (covered(HOME), covered(END));
    assert!(end > start + 0.1, "{start} at the start and {end} at the end");
    assert_clean_console(&page);
}

#[test]
#[ignore = "needs Chromium"]
fn the_headline_the_card_and_the_picture_agree_on_a_shelf_that_is_40_mm_out() {
    let shelf = samples::cuboid([50.0, 60.0, 6.0]).translate([65.0, 0.0, 47.0]);
    let post = samples::cuboid([100.0; 3]).merge(shelf);
    let job = Job::of_shape(&post, &["--axis", "z", "--thickness", "100"]);
    let page = Chromium::open(&job.folder.join("report.html"), 1200);
    let assert_40 = |text: String| {
        let mut numbers = text.split(" mm").next().unwrap().split(' ').map(str::parse::<f64>);
        assert!((numbers.next_back().unwrap().unwrap() - 40.0).abs() < 1.0, "{text}");
    };
    assert_40(page.text(".tiles b"));
    assert_40(page.text(".layers small"));

    page.click("[data-view=top]");
    let whole = picture(&page);
    assert!(whole.blue > 100.0 && whole.red == 0.0, "{whole:?}");
    page.click("[data-place]");
    assert_ne!(picture(&page), whole);
    // The place is now in the middle of the picture.
    page.drag("canvas", 2);
    assert_40(page.text("#probe"));
    assert_clean_console(&page);
}
