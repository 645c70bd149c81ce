//! Paper templates at full size, as PDF.
//!
//! A kit's own few [`Pattern`]s go into its folder. For cutting without a machine there are also both
//! faces of each part. Each is drawn as seen from outside the part, so that the numbers on both can be
//! read once they are stuck on. Two people who pass the same number at the same moment hold the wire
//! on a ruling. The outline is the finished one: nothing is added for the kerf.

mod face;
mod pages;
mod patterns;
mod pen;
mod printed;
mod stations;

use pdf_writer::{Finish, Name, Pdf, Rect, Ref, TextStr};

use face::Face;
use pages::{Drawing, PaperPage};
pub(super) use patterns::{Pattern, Purpose};
use pen::{FONT, POINTS_IN_A_MM};
use printed::Printed;

use super::assembly::Sides;
use crate::geometry::Point;
use crate::job::Job;
use crate::ruled::Part;

pub(crate) const TEMPLATES_FILE: &str = "templates.pdf";

/// As much of a page as A4 and US Letter both have, so that a kit's templates print on either.
const ANY_PAPER: Point = Point::new(210.0, 279.4);

/// Past this nobody means to print them: a 3 m wing on A4 is about 60.
const MOST_PAGES: usize = 5000;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub(crate) enum Paper {
    A4,
    A3,
    Letter,
    Tabloid,
}

impl Paper {
    /// Upright, in mm.
    fn size(self) -> Point {
        match self {
            Paper::A4 => Point::new(210.0, 297.0),
            Paper::A3 => Point::new(297.0, 420.0),
            Paper::Letter => Point::new(215.9, 279.4),
            Paper::Tabloid => Point::new(279.4, 431.8),
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error(
    "the templates would take {0} pages, and the limit is {MOST_PAGES}; give a larger \
     --paper, or make a job of fewer --layers"
)]
pub(crate) struct TooManyPages(usize);

/// The PDF of every face and of the kit's own patterns, and how many pages it has.
pub(crate) fn templates_pdf(
    job: &Job,
    parts: &[Part],
    title: &str,
    paper: Paper,
) -> Result<(Vec<u8>, usize), TooManyPages> {
    let sides = Vec::from_iter(job.stacks.iter().map(|stack| Sides::of(job, stack)));
    let faces =
        Vec::from_iter(parts.iter().flat_map(|part| Face::both(part, &sides[part.id.stack])));
    let printed = Vec::from_iter(Pattern::all(job, parts).iter().map(Printed::of));
    let drawings = faces.iter().map(|own| own as _).chain(printed.iter().map(|own| own as _));
    let (pages, _) = pages::lay_out(&Vec::<&dyn Drawing>::from_iter(drawings), paper.size());
    if pages.len() > MOST_PAGES {
        return Err(TooManyPages(pages.len()));
    }
    Ok((write(&pages, title), pages.len()))
}

/// The PDF of these alone, if there are any; and the first and the last page of each.
pub(super) fn patterns_pdf(
    patterns: &[Pattern],
    title: &str,
) -> (Option<Vec<u8>>, Vec<[usize; 2]>) {
    let printed = Vec::from_iter(patterns.iter().map(Printed::of));
    let drawings = Vec::<&dyn Drawing>::from_iter(printed.iter().map(|own| own as _));
    let (pages, numbers) = pages::lay_out(&drawings, ANY_PAPER);
    ((!pages.is_empty()).then(|| write(&pages, title)), numbers)
}

fn write(pages: &[PaperPage], title: &str) -> Vec<u8> {
    let mut next = Ref::new(1);
    let [catalog, tree, font, info] = [(); 4].map(|()| next.bump());
    let ids: Vec<[Ref; 2]> = pages.iter().map(|_| [next.bump(), next.bump()]).collect();

    let mut pdf = Pdf::new();
    // Asks the print dialogue not to shrink the page to fit.
    pdf.catalog(catalog)
        .pages(tree)
        .viewer_preferences()
        .pair(Name(b"PrintScaling"), Name(b"None"));
    pdf.document_info(info).title(TextStr(title));
    pdf.pages(tree).kids(ids.iter().map(|[page, _]| *page)).count(pages.len() as i32);
    pdf.type1_font(font)
        .base_font(Name(b"Helvetica"))
        .encoding_predefined(Name(b"WinAnsiEncoding"));
    for (index, (page, &[id, contents])) in pages.iter().zip(&ids).enumerate() {
        let size = (page.size * POINTS_IN_A_MM).cast::<f32>();
        let mut writer = pdf.page(id);
        writer.parent(tree).media_box(Rect::new(0.0, 0.0, size.x, size.y)).contents(contents);
        writer.resources().fonts().pair(FONT, font);
        writer.finish();
        pdf.stream(
            contents,
            &page.draw(&format!("{title}, page {} of {}", index + 1, pages.len())),
        );
    }
    pdf.finish()
}
