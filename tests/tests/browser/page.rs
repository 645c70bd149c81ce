//! The model, the player and the page's other controls.

use end_to_end::{run, sample, stl2gcode};
use serde_json::json;

use super::kits::{bar, plank};
use super::*;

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
    let page = report(&job, LAPTOP);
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
    let page = report(&job, LAPTOP);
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
    let job = bar();
    let page = report(&job, LAPTOP);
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

    page.press("#chosen", "03a");
    assert_ne!(picture(&page), whole);
    assert_eq!(page.texts(".chosen > b, a.chosen"), ["03a"; 3]);
    page.drag("canvas", 2);
    assert_eq!(page.texts(".chosen > b, a.chosen"), ["06a"; 3]);
    assert!(page.text("#probe").starts_with("06a · 0.00 mm"), "{}", page.text("#probe"));

    page.press("#density", &format!("{END}0"));
    assert_eq!(page.text("#weight"), "300 g");
    assert_clean_console(&page);
}

#[test]
#[ignore = "needs Chromium"]
fn the_wire_of_a_sheet_is_scrubbed_and_played_from_the_origin_to_the_origin() {
    let job = bar();
    let page = report(&job, LAPTOP);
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
    let job = bar();
    let page = report(&job, PHONE);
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
        [shown("button, select, [type=range]"), shown(".sheet a text"), shown(".layers svg")],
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
    let page = Chromium::open(&job.folder.join("sheet-01.html"), LAPTOP);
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
    let page = report(&job, LAPTOP);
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

#[test]
#[ignore = "needs Chromium"]
fn after_back_the_weight_is_that_of_the_density_which_is_shown() {
    let job = bar();
    let page = report(&job, LAPTOP);
    page.press("#density", &format!("{END}\u{E003}\u{E003}15"));
    page.press("#built", LEFT);
    page.leave_and_return(&job.folder.join("job.json"));
    // One litre of foam.
    page.wait_until("$('#density').value === '15' && $('#weight').textContent === '15 g'");
    assert_eq!(page.text("#built-to"), "9");
}

#[test]
#[ignore = "needs Chromium"]
fn a_slow_drag_of_the_layers_passes_each_once_and_reset_undoes_every_control() {
    let job = plank();
    for width in [LAPTOP, PHONE] {
        let page = report(&job, width);
        let first = picture(&page);
        page.value("(window.seen = [], $('#built').addEventListener('input', (e) => seen.push(+e.target.value)), 0)");
        let half = page.numbers("[$('#built').clientWidth]")[0] as i32 / 2 - 4;
        page.drag_along("#built", [half, 0], &vec![-12; half as usize / 6]);
        let last = page.numbers("[+$('#built').max]")[0] as u32;
        assert_eq!(page.numbers("seen"), Vec::from_iter((1..last).rev().map(f64::from)));

        page.click("#model [data-view=roll]");
        page.press("#apart", END);
        page.press("#chosen", "02a");
        assert_ne!(picture(&page), first);
        page.click("#model [data-view=home]");
        assert_eq!(picture(&page), first);
        assert_eq!(page.numbers("[+$('#built').value, +$('#apart').value]"), [last.into(), 0.0]);
        assert_clean_console(&page);
    }
}
