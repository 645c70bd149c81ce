//! What must be known of an SVG document before `usvg` is given it: its size, and how far it grows.

use std::collections::BTreeMap;
use std::str::FromStr;

use svgtypes::{Length, LengthUnit};
use usvg::roxmltree::{Document, Node, NodeId};

use super::super::error::{MOST_BYTES, OutlineError, shown, within};

/// Pixels to the inch: by the standard, in Illustrator, and in Inkscape before its 0.92.
pub(super) const STANDARD: f64 = 96.0;
const ILLUSTRATOR: f64 = 72.0;
const OLD_INKSCAPE: f64 = 90.0;
/// Copies within copies. One that holds itself ends here.
const DEEPEST: usize = 64;
/// Each element counts as at least so many bytes, for the work of making it.
const ELEMENT: usize = 100;

/// The text with its width and height as `usvg` reads them, which would pass over any other
/// spelling, such as `300 mm`, and take pixels.
pub(super) fn with_plain_size(document: &Document) -> Result<String, OutlineError> {
    let mut text = document.input_text().to_owned();
    for attribute in Vec::from_iter(document.root_element().attributes()).into_iter().rev() {
        let Some(name) = ["width", "height"].into_iter().find(|name| *name == attribute.name())
        else {
            continue;
        };
        let plain = String::from_iter(attribute.value().split_whitespace())
            .to_lowercase()
            .replace(',', ".");
        if plain != "auto" && !plain.is_empty() && Length::from_str(&plain).is_err() {
            return Err(OutlineError::PageSize(name, shown(attribute.value())));
        }
        text.replace_range(attribute.range_value(), &plain);
    }
    Ok(text)
}

/// How many of the page's pixels make an inch, if the file says: by a unit, or by naming its maker.
pub(super) fn pixels_to_the_inch(document: &Document) -> Option<f64> {
    use LengthUnit::{Cm, In, Mm, Pc, Pt};
    let root = document.root_element();
    let is_stated = |name| {
        root.attribute(name)
            .and_then(|own| Length::from_str(own).ok())
            .is_some_and(|own| [Mm, Cm, In, Pt, Pc].contains(&own.unit))
    };
    let mut comments = document.descendants().filter(Node::is_comment).filter_map(|own| own.text());
    let inkscape = root.attributes().find(|own| {
        own.name() == "version" && own.namespace().is_some_and(|name| name.contains("inkscape"))
    });
    match () {
        _ if is_stated("width") => Some(STANDARD),
        _ if inkscape.is_some_and(|own| own.value() < "0.92") => Some(OLD_INKSCAPE),
        _ if inkscape.is_none() && comments.any(|own| own.contains("Adobe Illustrator")) => {
            Some(ILLUSTRATOR)
        }
        _ => None,
    }
}

/// Refuses a document that would be over the limit of a file if each `use` were written out.
pub(super) fn refuse_swelling(document: &Document) -> Result<(), OutlineError> {
    let named =
        document.descendants().filter_map(|own| Some((own.attribute("id")?, own))).collect();
    Swelling { named, sizes: BTreeMap::new() }.bytes(document.root_element(), 0).map(drop)
}

struct Swelling<'a> {
    named: BTreeMap<&'a str, Node<'a, 'a>>,
    /// Of the elements that have been added up.
    sizes: BTreeMap<u32, usize>,
}

impl<'a> Swelling<'a> {
    fn bytes(&mut self, node: Node<'a, 'a>, depth: usize) -> Result<usize, OutlineError> {
        within(depth, DEEPEST, "elements within each other")?;
        if let Some(&known) = self.sizes.get(&NodeId::get(node.id())) {
            return Ok(known);
        }
        let link =
            node.attributes().find(|own| own.name() == "href" && node.tag_name().name() == "use");
        let copied =
            link.and_then(|own| self.named.get(own.value().trim().strip_prefix('#')?)).copied();
        let mut sum = ELEMENT
            + ["d", "points"]
                .iter()
                .filter_map(|name| node.attribute(*name))
                .map(str::len)
                .sum::<usize>();
        for inner in node.children().filter(Node::is_element).chain(copied) {
            sum += self.bytes(inner, depth + 1)?;
            within(sum, MOST_BYTES as usize, "bytes, when each of its copies is written out")?;
        }
        self.sizes.insert(node.id().get(), sum);
        Ok(sum)
    }
}
