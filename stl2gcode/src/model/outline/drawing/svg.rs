//! The strokes of an SVG drawing: the middle of every line that shows, at its printed size.

use std::collections::BTreeSet;

use usvg::roxmltree::{self, Document, ParsingOptions};
use usvg::tiny_skia_path::{self, PathSegment};
use usvg::{Color, Group, ImageHrefResolver, Node, Options, Paint, Path, Resolvers, Size, Tree};

use super::super::curves::bezier;
use super::super::error::{MOST_CURVES, MOST_POINTS, OutlineError, within};
use super::Strokes;
use crate::geometry::Point;
use crate::job::Doubt;

/// SVG has 96 pixels to the inch.
const PIXEL: f64 = 25.4 / 96.0;

/// Elements within each other. Drawing programs use under ten.
const DEEPEST: u32 = 64;

pub(super) fn strokes(text: &str) -> Result<Strokes, OutlineError> {
    let damaged = |error: &dyn std::error::Error| OutlineError::Damaged(error.to_string());
    let nodes_limit = 5 * MOST_CURVES as u32;
    let options = ParsingOptions { allow_dtd: true, nodes_limit, ..ParsingOptions::default() };
    let document =
        Document::parse_with_options(text.trim_start(), options).map_err(|e| damaged(&e))?;
    // Pictures are no outlines, and a drawing may not make the program open other files.
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    let options = Options { max_depth: DEEPEST, ..Options::default() };
    let tree = Tree::from_xmltree(&document, &options, &Resolvers { image_href })
        .map_err(|error| damaged(&error))?;

    let width = document.root_element().attribute("width").unwrap_or_default().trim();
    let has_size = ["mm", "cm", "in", "pt", "pc"].iter().any(|unit| width.ends_with(unit));
    // Places are given in millimetres from the page's top left corner, as its editor shows them.
    let mut strokes = Strokes {
        unit: Point::new(1.0, -1.0),
        guessed_unit: (!has_size).then_some(Doubt::Pixels),
        doubts: Vec::from_iter(unread(&document).map(|what| Doubt::Unread { what })),
        ..Strokes::default()
    };
    add_group(tree.root(), tree.size(), &mut strokes)?;
    Ok(strokes)
}

/// The first thing in sight that `usvg` would leave out, wholly or in part, without a word.
fn unread(document: &Document) -> Option<&'static str> {
    let ids: BTreeSet<&str> =
        document.descendants().filter_map(|own| own.attribute("id")).collect();
    document.descendants().find_map(|node| {
        let link = || node.attributes().find(|own| own.name() == "href").map(|own| own.value());
        let is_here = |link: &str| link.trim().strip_prefix('#').is_some_and(|id| ids.contains(id));
        let is_sound = |data| svgtypes::PathParser::from(data).all(|segment| segment.is_ok());
        let has_words =
            |own: roxmltree::Node| own.is_text() && own.text().map(str::trim) != Some("");
        let what = match node.tag_name().name() {
            "text" | "flowPara" if node.descendants().any(has_words) => "text",
            "use" if !link().is_none_or(is_here) => "link to a shape that is not in the file",
            "path" if !node.attribute("d").is_none_or(is_sound) => "damaged stretch of a path",
            _ => return None,
        };
        (!node.ancestors().any(is_hidden)).then_some(what)
    })
}

fn is_hidden(node: roxmltree::Node) -> bool {
    let style = node.attribute("style").unwrap_or_default().replace(' ', "");
    node.attribute("display") == Some("none") || style.contains("display:none")
}

fn add_group(group: &Group, page: Size, strokes: &mut Strokes) -> Result<(), OutlineError> {
    group.children().iter().try_for_each(|node| match node {
        Node::Group(group) => add_group(group, page, strokes),
        Node::Path(path) if path.is_visible() && !is_paper(path, page) => add_path(path, strokes),
        _ => Ok(()),
    })
}

/// Whether it is a white rectangle behind the whole page, as plotting programs draw.
fn is_paper(path: &Path, page: Size) -> bool {
    let is_white =
        |fill: &usvg::Fill| matches!(fill.paint(), Paint::Color(c) if *c == Color::white());
    let covers =
        |own: usvg::Rect| own.width() > 0.99 * page.width() && own.height() > 0.99 * page.height();
    path.stroke().is_none()
        && path.fill().is_some_and(is_white)
        && path.data().points().len() <= 5
        && path.abs_bounding_box().is_some_and(covers)
}

fn add_path(path: &Path, strokes: &mut Strokes) -> Result<(), OutlineError> {
    let to = path.abs_transform();
    let [sx, kx, tx, ky, sy, ty] = [to.sx, to.kx, to.tx, to.ky, to.sy, to.ty].map(f64::from);
    let at = |point: tiny_skia_path::Point| {
        let (x, y) = (f64::from(point.x), f64::from(point.y));
        Point::new(sx * x + kx * y + tx, ky * x + sy * y + ty) * PIXEL
    };
    let mut line: Vec<Point> = Vec::new();
    for segment in path.data().segments() {
        let here = line.last().copied().unwrap_or_default();
        match segment {
            PathSegment::MoveTo(to) => strokes.add(std::mem::replace(&mut line, vec![at(to)]))?,
            PathSegment::LineTo(to) => line.push(at(to)),
            PathSegment::QuadTo(by, to) => {
                let handle = |end: Point| end.lerp(&at(by), 2.0 / 3.0);
                line.extend(&bezier([here, handle(here), handle(at(to)), at(to)])[1..]);
            }
            PathSegment::CubicTo(a, b, to) => {
                line.extend(&bezier([here, at(a), at(b), at(to)])[1..])
            }
            PathSegment::Close => line.extend(line.first().copied()),
        }
        within(line.len(), MOST_POINTS, "points on its curves")?;
    }
    strokes.add(line)
}
