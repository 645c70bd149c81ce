//! The opening tags of an XML file, one at a time, in bounded memory.

use std::io::{BufReader, Read};
use std::str::FromStr;

use encoding_rs::UTF_8;
use encoding_rs_io::DecodeReaderBytesBuilder;
use quick_xml::events::attributes::Attribute;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::archive::Archive;
use crate::model::objects::plain_name;
use crate::model::read::package_error::PackageError;
use crate::model::read::words::shown;

/// The most of one tag or one text. Metadata may hold a picture.
const LONGEST_PIECE: u64 = 16 << 20;

/// A vertex lies six elements deep.
const DEEPEST_ELEMENT: usize = 100;

/// What is wrong at a tag, which [`walk`] gives its place.
pub(super) type Cause = String;

pub(super) struct Tag<'a> {
    start: BytesStart<'a>,
    /// How many elements it lies within.
    pub(super) depth: usize,
    /// What a `metadata` element holds. Such a tag comes a second time with it.
    pub(super) body: Option<String>,
}

impl Tag<'_> {
    /// Its prefix, which may be empty, and its own name.
    pub(super) fn name(&self) -> (&str, &str) {
        let name = self.start.name().into_inner();
        name.split_once(':').unwrap_or(("", name))
    }

    /// The value of an attribute. A `name` that begins with a colon may have any prefix.
    pub(super) fn text(&self, name: &str) -> Result<Option<String>, Cause> {
        let is_it = |key: &str| key == name || (name.starts_with(':') && key.ends_with(name));
        for attribute in self.attributes() {
            let attribute = attribute?;
            if is_it(attribute.key.into_inner()) {
                let value = attribute.normalized_value(XmlVersion::Implicit1_0);
                // Some programs leave an ampersand in a name as it is.
                return Ok(Some(value.unwrap_or(attribute.value.clone()).into()));
            }
        }
        Ok(None)
    }

    /// The values of attributes that the tag must have.
    pub(super) fn numbers<T: FromStr + Copy + Default, const N: usize>(
        &self,
        names: [&str; N],
    ) -> Result<[T; N], Cause> {
        let mut values = [None; N];
        for attribute in self.attributes() {
            let Attribute { key, value } = attribute?;
            if let Some(index) = names.iter().position(|name| *name == key.into_inner()) {
                values[index] = Some(parsed(&value)?);
            }
        }
        match values.iter().position(Option::is_none) {
            Some(index) => Err(format!("a {} has no `{}`", self.name().1, names[index])),
            None => Ok(values.map(Option::unwrap_or_default)),
        }
    }

    fn attributes(&self) -> impl Iterator<Item = Result<Attribute<'_>, Cause>> {
        let mut attributes = self.start.attributes();
        // Looking for repeats would take longer than all the rest.
        attributes.with_checks(false);
        attributes.map(|attribute| attribute.map_err(corrupt))
    }
}

/// A program that follows its user's language writes a decimal comma.
pub(super) fn parsed<T: FromStr>(text: &str) -> Result<T, Cause> {
    let value = text.parse().or_else(|_| text.trim().replace(',', ".").parse());
    value.map_err(|_| format!("expected a number, found `{}`", shown(text.as_bytes())))
}

/// Calls `each` with every opening tag of a file in the archive.
pub(super) fn walk(
    archive: &mut Archive,
    file: &str,
    mut each: impl FnMut(&Tag) -> Result<(), Cause>,
) -> Result<(), PackageError> {
    let mut decoding = DecodeReaderBytesBuilder::new();
    let text = decoding.encoding(Some(UTF_8)).bom_override(true).build(archive.open(file)?);
    let mut reader = Reader::from_reader(BufReader::with_capacity(1 << 16, text).take(0));
    let (mut buffer, mut depth, mut metadata) = (Vec::new(), 0, None);
    loop {
        buffer.clear();
        reader.get_mut().set_limit(LONGEST_PIECE);
        let outcome = match reader.read_event_into(&mut buffer) {
            _ if reader.get_ref().limit() == 0 => {
                Err(format!("a tag or a text is over the limit of {} MB", LONGEST_PIECE >> 20))
            }
            Ok(Event::Start(_)) if depth == DEEPEST_ELEMENT => {
                Err(format!("elements are nested over the limit of {DEEPEST_ELEMENT} deep"))
            }
            Ok(Event::Start(start)) => {
                depth += 1;
                let tag = Tag { start, depth: depth - 1, body: None };
                metadata = (tag.name().1 == "metadata").then(|| tag.start.clone().into_owned());
                each(&tag)
            }
            Ok(Event::Text(text)) => metadata.take().map_or(Ok(()), |start| {
                each(&Tag { start, depth: depth - 1, body: Some(text.trim().into()) })
            }),
            Ok(Event::Empty(start)) => each(&Tag { start, depth, body: None }),
            Ok(Event::End(_)) => {
                (depth, metadata) = (depth.saturating_sub(1), None);
                Ok(())
            }
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(Event::Eof) => Err("the file is truncated".into()),
            Ok(_) => Ok(()),
            Err(error) => Err(corrupt(error)),
        };
        if let Err(cause) = outcome {
            let (file, byte) = (plain_name(file), reader.buffer_position());
            return Err(PackageError::Damaged { file, byte, cause });
        }
    }
}

fn corrupt(error: impl ToString) -> Cause {
    format!("the file is corrupt ({})", plain_name(&error.to_string()))
}
