//! The report and its templates on paper, as poppler reads them.

use std::fs;
use std::path::Path;
use std::process::Command;

use end_to_end::run;

use super::kits::{delta, jet, plank};
use super::*;

fn words(pdf: &Path, [first, last]: [usize; 2]) -> String {
    let pages = ["-f".into(), first.to_string(), "-l".into(), last.to_string()];
    run(Command::new("pdftotext").args(pages).arg(pdf).arg("-")).done().stdout
}

/// The grey of each pixel of a page, row by row.
fn greys(pdf: &Path, page: usize, per_inch: u32) -> Vec<Vec<u8>> {
    let flags = format!("-gray -r {per_inch} -f {page} -l {page}");
    let bytes = Command::new("pdftoppm").args(flags.split(' ')).arg(pdf).output().unwrap().stdout;
    let [_, size, _, pixels] = Vec::from_iter(bytes.splitn(4, |&byte| byte == b'\n'))[..] else {
        panic!("no page {page}")
    };
    pixels.chunks(figures(&String::from_utf8_lossy(size))[0] as usize).map(Vec::from).collect()
}

/// On one page, in millimetres: the least and the greatest x and y of tinted foam, and the x of the
/// first and the last upright arm of a mark in the row of marks that is lowest on the page.
fn measured(pdf: &Path, page: usize) -> ([[f64; 2]; 2], Option<[f64; 2]>) {
    let rows = greys(pdf, page, 254);
    let (mut low, mut high) = ([f64::MAX; 2], [0.0_f64; 2]);
    for (y, row) in rows.iter().enumerate() {
        let is_tint = |x: &usize| row[*x..*x + 4].iter().all(|grey| (240..245).contains(grey));
        for x in (0..row.len() - 4).filter(is_tint) {
            low = [low[0].min(x as f64), low[1].min(y as f64)];
            high = [high[0].max(x as f64 + 4.0), high[1].max(y as f64 + 1.0)];
        }
    }
    // Marks are 27 mm above the foot of the page, with arms of 5 mm and rings of 3.
    let arms = Vec::from_iter((0..rows[0].len()).filter(|&x| rows[rows.len() - 230][x] < 160));
    let marks = arms.first().zip(arms.last()).map(|(&a, &b)| [a, b].map(|x| x as f64 / 10.0));
    ([low, high].map(|corner| corner.map(|tenths| tenths / 10.0)), marks)
}

/// The stated width and height of the template of this name, and its first and last page.
fn stated(page: &Chromium, name: &str) -> ([f64; 2], [usize; 2]) {
    let at = page.texts(".pattern h4").iter().position(|own| own == name).expect(name);
    let found = figures(&page.texts(".pattern .quiet")[at]);
    ([found[0], found[1]], [found[2], found[found.len() - 1]].map(|number| number as usize))
}

#[test]
#[ignore = "needs Chromium"]
fn a_root_that_is_wider_than_the_paper_is_tiled_named_and_as_long_as_the_report_says() {
    let job = plank();
    let (page, pdf) = (report(&job, LAPTOP), job.folder.join("templates.pdf"));
    assert_eq!(page.texts(".pattern h4").len(), 2);
    for name in ["wing-left root", "wing-right root"] {
        let (size, pages @ [first, last]) = stated(&page, name);
        assert_near(&size, &[300.0, 30.0], 0.5);
        assert!(last == first + 1 && last <= 4, "{pages:?}");
        assert!((first..=last).all(|number| words(&pdf, [number; 2]).contains(name)));
        let [([start, top], one), ([_, end], other)] = pages.map(|number| measured(&pdf, number));
        let length = (one.unwrap()[1] - start[0]) + (end[0] - other.unwrap()[0]);
        // The tint stops short of the outline, and most so at the sharp trailing edge.
        assert_near(&[length], &[size[0] - 1.0], 1.2);
        assert!(
            top[1] - start[1] <= size[1] && top[1] - start[1] > size[1] - 2.0,
            "{start:?} to {top:?}"
        );
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_wedges_of_a_wing_file_are_printed_at_the_size_that_its_angles_give() {
    let job = delta();
    let (page, pdf) = (report(&job, PHONE), job.folder.join("templates.pdf"));
    let names = page.texts(".pattern h4");
    // The block is turned by half the leading edge's sweep.
    let half = (300f64 / 350.0).atan() / 2.0;
    for (end, chord) in [("root wedge", 400.0), ("tip wedge", 100.0)] {
        let name = names.iter().find(|own| own.ends_with(end)).expect(end);
        let (size, pages) = stated(&page, name);
        assert_near(&size[1..], &[chord * half.sin()], 0.6);
        assert!(
            words(&pdf, pages).contains(&format!("{name}, {:.1} × {:.1} mm", size[0], size[1]))
        );
    }
}

#[test]
#[ignore = "needs Chromium"]
fn each_piece_of_handwork_has_its_two_distances_on_the_page_and_on_a_true_template() {
    let job = jet();
    let (page, pdf) = (report(&job, LAPTOP), job.folder.join("templates.pdf"));
    let all = job.json["by_hand"].as_array().unwrap();
    assert_eq!(page.texts("#by-hand > li").len(), all.len());
    let drawn = Vec::from_iter((1..).zip(all.iter().filter(|work| work["template"].is_object())));
    assert!(drawn.len() >= 3);
    for (number, work) in drawn {
        let distances = [0, 1].map(|k| work["template"]["distances"][k]["mm"].as_f64().unwrap());
        let row = format!("#by-hand > li:nth-child({number})");
        assert_near(&figures(&page.texts(&format!("{row} text")).join(" ")), &distances, 0.05);
        let (size, pages) = stated(&page, &page.text(&format!("{row} h4")));
        let printed = words(&pdf, pages);
        assert!(printed.contains(work["part"].as_str().unwrap()));
        assert!(distances.iter().all(|mm| figures(&printed).contains(mm)), "{printed}");
        if printed.matches(" × ").count() == 1 && pages[0] == pages[1] {
            let ([low, high], _) = measured(&pdf, pages[0]);
            assert_near(&[high[0] - low[0], high[1] - low[1]], &size, 0.8);
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_printed_report_has_the_whole_model_whatever_is_shown_and_loses_no_name() {
    let job = plank();
    let (page, pdf) = (report(&job, LAPTOP), job.scratch("printed.pdf"));
    fs::write(&pdf, page.pdf()).unwrap();
    let first = greys(&pdf, 1, 40);
    // The model is in the upper half of the first page, below the headline.
    let shaded = first[90..210].iter().flatten().filter(|&&grey| grey < 235).count();
    assert!(shaded > 3000, "{shaded}");

    page.press("#built", HOME);
    page.press("canvas", &format!("\u{E008}{}", LEFT.repeat(60)));
    assert_eq!(picture(&page).covered, 0.0);
    fs::write(&pdf, page.pdf()).unwrap();
    assert!(greys(&pdf, 1, 40) == first);

    let printed = words(&pdf, [1, 999]);
    for name in page.texts(".piece b") {
        assert!(printed.matches(&name).count() >= 3, "{name}");
    }
    page.devtools("Emulation.setEmulatedMedia", serde_json::json!({"media": "print"}));
    page.devtools(
        "Emulation.setDeviceMetricsOverride",
        serde_json::json!({"width": 700, "height": 1000, "deviceScaleFactor": 1, "mobile": false}),
    );
    assert_eq!(
        page.value(
            "$$('html, .drawing').filter((own) => own.scrollWidth > own.clientWidth).length"
        ),
        0
    );
}
