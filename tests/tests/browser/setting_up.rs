//! What to buy, how to saw it, and how it stands in the machine.

use super::kits::{bar, glider, jet, path_at, plank, stated};
use super::*;

/// The x, y, width and height of the box around a path of a drawing, in millimetres.
fn extent(page: &Chromium, selector: &str) -> Vec<f64> {
    page.numbers(&format!(
        "(({{ x, y, width, height }}) => [x, y, width, height])($({selector:?}).getBBox())"
    ))
}

#[test]
#[ignore = "needs Chromium"]
fn each_block_of_a_wing_stands_between_the_towers_where_its_gcode_has_it() {
    let job = glider();
    for width in [LAPTOP, PHONE] {
        let page = report(&job, width);
        for (number, gcode) in (1..).zip(job.gcode()) {
            let card = format!("#sheet-{number}");
            let [xy, uv, length] =
                ["xy_z", "uv_z", "thickness"].map(|key| stated(&gcode, key).unwrap());
            let [x, y, wide, high, along, near, far] =
                figures(&page.texts(&format!("{card} .size")).join(" "))[..]
            else {
                panic!("{card} lacks a dimension")
            };
            assert_near(&[along, near, far], &[length, -xy, uv - length], 0.06);
            assert_eq!([x, y, high], [5.0, 5.0, 50.0]);
            // The block ends a little beyond the wire's farthest place on either face.
            let faces = [0.0, 1.0].map(|level| path_at(&gcode, level)).concat();
            let farthest = faces.iter().map(|at| at[0]).fold(0.0, f64::max);
            assert_near(&[x + wide - farthest], &[10.0], 3.0);
            assert_near(
                &extent(&page, &format!("{card} .parts .stock")),
                &[x, y, wide, high],
                0.06,
            );

            let words =
                page.texts(&format!("{card} li, {card} .set-up text, {card} figcaption")).join("|");
            for wanted in [
                "|origin|",
                "|spacer|",
                "|X, U|",
                "Zero all four",
                "5 mm below the foam's corner",
                "The parts, seen from the UV tower",
            ] {
                assert!(words.contains(wanted), "no {wanted} in {words}");
            }
        }
        assert_fits(&page, width);
        assert_eq!(
            page.value(
                "$$('.set-up .drawing').filter((own) => own.scrollWidth > own.clientWidth).length"
            ),
            0
        );
        assert_clean_console(&page);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn a_machine_without_towers_is_set_up_too_and_only_a_lying_sheet_is_seen_from_above() {
    let job = bar();
    let page = report(&job, LAPTOP);
    assert_eq!(page.texts("#sheet-1 .parts figcaption"), ["The parts, seen from above"]);
    assert!(page.text("#sheet-1 .steps").contains("5 mm short of it in X and 5 mm in Y"));
    // The wheels need the far edge of the sheet.
    assert_near(&extent(&page, "#sheet-1 .hidden")[1..2], &[185.0], 0.01);
    assert_eq!(page.texts("#sheet-1 .size")[3], "200");

    let job = plank();
    let page = report(&job, PHONE);
    let blocks = (1..).zip(job.sheets()).filter(|(_, sheet)| sheet["stock"] != sheet["thickness"]);
    let cards = Vec::from_iter(blocks.map(|(number, _)| page.text(&format!("#sheet-{number}"))));
    let is_right = |card: &String| {
        card.contains("The parts, seen from the wire's UV end") && card.contains("spacer")
    };
    assert!(!cards.is_empty() && cards.iter().all(is_right), "{cards:?}");
}

#[test]
#[ignore = "needs Chromium"]
fn the_headline_the_list_and_the_boards_agree_and_give_each_file_its_foam() {
    let job = jet();
    let page = report(&job, LAPTOP);
    let bought: f64 = page.texts("#buy strong").iter().map(|own| figures(own)[0]).sum();
    let boards = page.texts(".board h3");
    assert_eq!([figures(&page.texts(".tiles b")[3])[0], bought], [boards.len() as f64; 2]);
    assert_eq!(page.texts(".board a").len(), job.sheets().len());

    for ((number, sheet), gcode) in (1..).zip(job.sheets()).zip(job.gcode()) {
        let board = format!(".board:has([href='#sheet-{number}'])");
        assert_eq!(figures(&page.text(&format!("{board} h3")))[0], sheet["stock"]);
        let size = figures(&page.text(&format!("{board} p:has([href='#sheet-{number}'])")));
        let drawn = page.numbers(&format!(
            "$$({board:?} + ' .near').map((own) => own.getBBox()).flatMap((own) => [own.width, own.height])"
        ));
        let is_drawn = |own: &[f64]| {
            [0, 1].iter().any(|&k| (own[k] - size[0]).abs() + (own[1 - k] - size[1]).abs() < 0.1)
        };
        assert!(drawn.chunks(2).any(is_drawn), "{size:?} in {drawn:?}");

        let foam = extent(&page, &format!("#sheet-{number} .parts .stock"));
        match sheet["stock"] == sheet["thickness"] {
            true => assert_near(&size, &foam[2..], 0.06),
            false => assert_near(&size, &[stated(&gcode, "thickness").unwrap(), foam[2]], 0.06),
        }
        let middle = path_at(&gcode, 0.5);
        let farthest = [0, 1].map(|axis| middle.iter().map(|at| at[axis]).fold(0.0, f64::max));
        let route = extent(&page, &format!("#sheet-{number} .route"));
        assert_near(&[route[0] + route[2], route[1] + route[3]], &farthest, 0.02);
    }
    assert!(std::fs::metadata(job.folder.join("report.html")).unwrap().len() < 2_000_000);
    assert_clean_console(&page);
}
