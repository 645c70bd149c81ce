//! Which piece is which, and the way from each picture of it to the others.

use super::kits::{glider, jet, path_at, plank, strips};
use super::*;

/// For each name on a sheet: the name; the place that it marks in the G-code's coordinates, which is
/// its own middle or the dot at the end of its line; and whether that is on its own near face.
const MARKED: &str = "(card) => $$('a', $('.parts', card)).map((link) => {
    const { e, f } = $('text', link).transform.baseVal[0].matrix;
    const [stock, face] = [$('.parts .stock', card), $(`.near[data-piece='${link.dataset.piece}']`, card)];
    const leaders = $$('.parts .thin', card).flatMap((own) => own.getAttribute('d').split('M').slice(1));
    const away = ([, , x, y]) => Math.abs(x - e) * 3 + Math.abs(y + f);
    const leader = leaders.map((own) => own.split(' ').map(Number)).sort((a, b) => away(a) - away(b))[0];
    const [x, y] = stock.isPointInFill(new DOMPoint(e, -f)) ? [e, -f] : leader;
    return [link.textContent, [x, y], face.getAttribute('d') ? face.isPointInFill(new DOMPoint(x, y)) : null];
})";

type Marked = (String, [f64; 2], Option<bool>);

/// How often a closed path goes round a point.
fn winding(path: &[[f64; 2]], [x, y]: [f64; 2]) -> i32 {
    let crossing = |two: &[[f64; 2]]| {
        let [[x0, y0], [x1, y1]] = [two[0], two[1]];
        let crosses = (y0 <= y) != (y1 <= y) && x0 + (x1 - x0) * (y - y0) / (y1 - y0) > x;
        i32::from(crosses) * if y1 > y0 { 1 } else { -1 }
    };
    path.windows(2).map(crossing).sum()
}

#[test]
#[ignore = "needs Chromium"]
fn each_name_marks_foam_that_the_gcode_cuts_round_and_is_clear_and_legible() {
    for job in [jet(), glider(), strips()] {
        for width in [LAPTOP, PHONE] {
            let page = report(&job, width);
            let sheets: Vec<Vec<Marked>> =
                serde_json::from_value(page.value(&format!("$$('.sheet').map({MARKED})"))).unwrap();
            assert_eq!(sheets.concat().len(), job.parts().len());
            for (marks, gcode) in sheets.iter().zip(job.gcode()) {
                let near = path_at(&gcode, 1.0);
                // A part that ends inside its layer has no near face.
                for (name, at, is_own) in marks.iter().filter(|own| own.2.is_some()) {
                    assert!(*is_own == Some(true) && winding(&near, *at) != 0, "{name} at {at:?}");
                }
            }
            let overlaps = page.value(
                "$$('.sketch').flatMap((own) => $$('text', own).flatMap((a, i, all) => all.slice(0, i).filter((b) => {
                    const [p, q] = [a, b].map((text) => text.getBoundingClientRect());
                    return Math.min(p.right - q.left, q.right - p.left, p.bottom - q.top, q.bottom - p.top) > 1;
                }).map((b) => `${a.textContent} and ${b.textContent}`)))",
            );
            assert_eq!(overlaps, serde_json::json!([]));
            let pixels = page.numbers(
                "$$('.sketch:has(text)').map((own) => own.getAttribute('font-size') * own.getScreenCTM().a)",
            );
            assert!(pixels.iter().all(|&size| size > 11.8), "{pixels:?}");
            assert_fits(&page, width);
        }
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_model_the_sheet_and_the_cards_lead_to_each_other_and_the_menu_stays() {
    let job = plank();
    for width in [LAPTOP, PHONE] {
        let page = report(&job, width);
        let plain = picture(&page);
        page.drag("canvas", 0);
        let name = page.text("#finder b");
        let has_part = |sheet: &&Value| {
            sheet["parts"].as_array().unwrap().iter().any(|own| own["name"] == *name)
        };
        assert_eq!(
            job.sheets().iter().find(has_part).unwrap()["file"],
            page.text("#finder [data-to=cut]")
        );
        page.wait_to_see("#finder b");

        let [on_sheet, piece, card] = [".sheet a.chosen", ".piece.chosen", ".layer p.chosen"];
        for (link, goal) in [
            ("#finder [data-to=cut]", on_sheet),
            (on_sheet, piece),
            (".piece.chosen [href^='#glue']", card),
            (".layer p.chosen [href^='#cut']", on_sheet),
            ("#finder [data-to=glue]", card),
            (".layer p.chosen [href='#model']", "#model canvas"),
            ("#finder [data-to=piece]", piece),
            ("nav [href='#buy']", "#buy h2"),
        ] {
            page.click(link);
            page.wait_to_see(goal);
            page.wait_to_see("nav [href='#glue']");
        }
        assert_eq!(page.texts(".chosen > b, .sheet a.chosen"), [&*name; 3]);
        assert_ne!(picture(&page), plain);

        page.click("#piece-0 b");
        assert_eq!(page.text("#finder b"), page.text("#piece-0 b"));
        page.click("#finder button");
        assert_eq!((picture(&page), page.texts(".chosen").len()), (plain, 0));
        assert_clean_console(&page);
    }
}
