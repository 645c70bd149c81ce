//! The strokes of an SVG drawing: the middle of every line that shows, at its printed size.

use std::collections::BTreeSet;

use nalgebra::Matrix3;
use usvg::roxmltree::{self, Document, ParsingOptions};
use usvg::tiny_skia_path::{self, PathSegment};
use usvg::{
    Color, FillRule, Group, ImageHrefResolver, Node, Options, Paint, Path, Resolvers, Tree,
};

use super::super::curves::bezier;
use super::super::error::{MOST_CURVES, MOST_POINTS, OutlineError, within};
use super::paint::Fill;
use super::svg_page::{STANDARD, pixels_to_the_inch, refuse_swelling, with_plain_size};
use super::{Strokes, TOUCHING};
use crate::geometry::{Point, bounds};
use crate::job::Doubt;

/// Elements within each other. Drawing programs use under ten.
const DEEPEST: u32 = 64;

pub(super) fn strokes(text: &str) -> Result<Strokes, OutlineError> {
    let damaged = |error: &dyn std::error::Error| OutlineError::Damaged(error.to_string());
    let nodes_limit = 5 * MOST_CURVES as u32;
    let parsed = |text| {
        let options = ParsingOptions { allow_dtd: true, nodes_limit, ..ParsingOptions::default() };
        Document::parse_with_options(text, options).map_err(|error| damaged(&error))
    };
    let plain = with_plain_size(&parsed(text.trim_start())?)?;
    let document = parsed(&plain)?;
    refuse_swelling(&document)?;
    // Pictures are no outlines, and a drawing may not make the program open other files.
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    let options = Options { max_depth: DEEPEST, ..Options::default() };
    let tree = Tree::from_xmltree(&document, &options, &Resolvers { image_href })
        .map_err(|error| damaged(&error))?;

    let known = pixels_to_the_inch(&document);
    // Places are given in millimetres from the page's top left corner, as its editor shows them.
    let mut strokes = Strokes {
        unit: Point::new(1.0, -1.0),
        declared_unit: known.and(Some(1.0)),
        guessed_unit: known.is_none().then_some(Doubt::Pixels),
        doubts: Vec::from_iter(unread(&document).map(|what| Doubt::Unread { what })),
        ..Strokes::default()
    };
    let (pixel, mut open) = (25.4 / known.unwrap_or(STANDARD), Vec::new());
    let page = Point::new(tree.size().width().into(), tree.size().height().into()) * pixel;
    add_group(tree.root(), Matrix3::new_scaling(pixel), &mut |path, to| {
        let lines = lines(path, to)?;
        if is_paper(path, &lines, page) {
            Ok(())
        } else {
            add_path(path, lines, &mut open, &mut strokes)
        }
    })?;
    close_lone_lines(&mut strokes.lines, &open);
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
    let is_set = |name: &str, value: &str| {
        node.attribute(name) == Some(value)
            || style.split(';').any(|own| own == format!("{name}:{value}"))
    };
    is_set("display", "none") || is_set("opacity", "0")
}

/// Gives `add` each path that shows, with the way from its coordinates to the page. That is worked
/// out here, since `usvg` applies the transform of some copies twice.
fn add_group(
    group: &Group,
    to: Matrix3<f64>,
    add: &mut impl FnMut(&Path, Matrix3<f64>) -> Result<(), OutlineError>,
) -> Result<(), OutlineError> {
    let own = group.transform();
    let to =
        to * Matrix3::new(own.sx, own.kx, own.tx, own.ky, own.sy, own.ty, 0.0, 0.0, 1.0).cast();
    group.children().iter().try_for_each(|node| match node {
        Node::Group(group) if group.opacity().get() > 0.0 => add_group(group, to, add),
        Node::Path(path) if path.is_visible() && (is_filled(path) || is_stroked(path)) => {
            add(path, to)
        }
        _ => Ok(()),
    })
}

fn is_filled(path: &Path) -> bool {
    path.fill().is_some_and(|fill| fill.opacity().get() > 0.0)
}

fn is_stroked(path: &Path) -> bool {
    path.stroke().is_some_and(|stroke| stroke.opacity().get() > 0.0)
}

fn is_white(path: &Path) -> bool {
    path.fill()
        .is_some_and(|fill| matches!(fill.paint(), Paint::Color(own) if *own == Color::white()))
}

/// Whether it is a white rectangle behind the whole page, as plotting programs draw.
fn is_paper(path: &Path, lines: &[Vec<Point>], page: Point) -> bool {
    let (low, high) = bounds(lines.iter().flatten().copied());
    !is_stroked(path)
        && is_white(path)
        && path.data().points().len() <= 5
        && high - low > page * 0.99
}

/// `open` gets the index of each of its lines that is filled, and so shows as if it were closed.
fn add_path(
    path: &Path,
    lines: Vec<Vec<Point>>,
    open: &mut Vec<usize>,
    strokes: &mut Strokes,
) -> Result<(), OutlineError> {
    if let Some(fill) = path.fill().filter(|_| is_filled(path)) {
        let rings = Vec::from_iter(lines.iter().filter(|line| line.len() > 2).cloned());
        open.extend(
            (strokes.lines.len()..)
                .zip(&lines)
                .filter(|(_, line)| line.len() > 2)
                .map(|(index, _)| index),
        );
        strokes.fills.push(Fill {
            rings,
            alternates: fill.rule() == FillRule::EvenOdd,
            is_white: is_white(path),
        });
    }
    lines.into_iter().try_for_each(|line| strokes.add(line))
}

/// Closes those of the `open` lines that meet no other. A path is filled unless it says otherwise,
/// so one that does meet others may be a loose piece of an outline.
fn close_lone_lines(lines: &mut [Vec<Point>], open: &[usize]) {
    let ends = |line: &Vec<Point>| [line[0], line[line.len() - 1]];
    let is_loose = |line: &&Vec<Point>| (line[0] - line[line.len() - 1]).norm() > TOUCHING;
    let all = rstar::RTree::<[f64; 2]>::bulk_load(
        lines.iter().filter(is_loose).flat_map(ends).map(Into::into).collect(),
    );
    let is_alone =
        |end: &Point| all.locate_within_distance((*end).into(), TOUCHING * TOUCHING).count() == 1;
    for &index in open {
        let own = ends(&lines[index]);
        lines[index].extend(own.iter().all(is_alone).then_some(own[0]));
    }
}

/// Each has two points or more, in millimetres on the page.
fn lines(path: &Path, to: Matrix3<f64>) -> Result<Vec<Vec<Point>>, OutlineError> {
    let at = |point: tiny_skia_path::Point| {
        (to * Point::new(point.x.into(), point.y.into()).push(1.0)).xy()
    };
    let (mut lines, mut count) = (Vec::new(), 0);
    let mut line: Vec<Point> = Vec::new();
    for segment in path.data().segments() {
        let here = line.last().copied().unwrap_or_default();
        match segment {
            PathSegment::MoveTo(to) => {
                count += line.len();
                lines.push(std::mem::replace(&mut line, vec![at(to)]));
            }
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
        within(count + line.len(), MOST_POINTS, "points on its curves")?;
    }
    lines.push(line);
    lines.retain(|line| line.len() > 1);
    Ok(lines)
}
