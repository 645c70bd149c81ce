//! `report.html` and the previews in headless Chromium, and what is printed of them.
#![cfg(unix)]

mod chromium;
mod fitted;
mod gluing;
mod kits;
mod page;
mod printing;
mod setting_up;
mod sorting;

use chromium::Chromium;
use end_to_end::Job;
use serde_json::Value;

/// Widths of the window.
const LAPTOP: u32 = 1280;
const PHONE: u32 = 360;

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

fn report(job: &Job, width: u32) -> Chromium {
    Chromium::open(&job.folder.join("report.html"), width)
}

/// Each number in a text, but for those within a name.
fn figures(text: &str) -> Vec<f64> {
    let words =
        text.split_whitespace().map(|word| word.trim_end_matches(['.', ',', ':', ';', '°']));
    words.filter_map(|word| word.parse().ok()).collect()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], slack: f64) {
    let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= slack);
    assert!(is_near && found.len() == expected.len(), "{found:?} for {expected:?}");
}

/// The page does not scroll sideways.
#[track_caller]
fn assert_fits(page: &Chromium, width: u32) {
    let found = page.numbers("[document.documentElement.scrollWidth]")[0];
    assert!(found <= width.into(), "{found} pixels for {width}");
}
