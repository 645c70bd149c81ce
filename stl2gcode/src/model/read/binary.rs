//! Binary STL: an 84-byte header that ends in a count, then 50 bytes a facet.

use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};

use super::error::{MOST_FACETS, ReadError, is_coordinate};
use super::weld::{Model, Welder};
use crate::job::Warning;

pub(super) const HEADER: usize = 84;
const RECORD: u64 = 50;

/// So many facets are read while as many are welded. Fewer would spend the gain on waking threads.
const BATCH: usize = 1 << 15;

/// Exporters pad to a disk block or append a line of text. More than this is not padding.
const MOST_PADDING: u64 = 65_536;

pub(super) fn length_of(facets: u64) -> u64 {
    HEADER as u64 + RECORD * facets
}

pub(super) fn claimed_facets(head: &[u8]) -> Result<u64, ReadError> {
    let Some(&[.., a, b, c, d]) = head.first_chunk::<HEADER>() else {
        return Err(ReadError::ShortHeader(head.len()));
    };
    let claimed = u64::from(u32::from_le_bytes([a, b, c, d]));
    if claimed > MOST_FACETS { Err(ReadError::ClaimsTooMany(claimed)) } else { Ok(claimed) }
}

pub(super) fn read(mut file: impl Read + Seek) -> Result<Model, ReadError> {
    let claimed = claimed_facets(&bytes_at(&mut file, 0, HEADER as u64)?)?;
    let length = file.seek(SeekFrom::End(0))?;
    let count = true_count(&mut file, claimed, length)?;
    let mut warnings = Vec::new();
    if count != claimed {
        warnings.push(Warning::MiscountedFacets { claimed, count });
    }

    // A download may set aside the whole length, and then stop.
    let last = bytes_at(&mut file, length_of(count.saturating_sub(1)), RECORD)?;
    let ends_in_zeros = last.iter().all(|&byte| byte == 0);

    file.seek(SeekFrom::Start(HEADER as u64))?;
    let mut relabelled = Relabelled::new(count as u32, BufReader::with_capacity(1 << 16, file));
    let mut welder = Welder::default();
    welder.reserve(count as usize);
    let mut facets = (1..).zip(stl_io::create_stl_reader(&mut relabelled)?);
    let mut batch = next_batch(&mut facets)?;
    while !batch.is_empty() {
        let mut welded = Ok(());
        let next = rayon::in_place_scope(|scope| {
            scope.spawn(|_| welded = batch.iter().try_for_each(|&corners| welder.push(corners)));
            next_batch(&mut facets)
        });
        batch = welded.and(next)?;
    }
    let mut model = welder.finish(warnings)?;
    if ends_in_zeros && model.mesh.is_open() {
        let sign = "its last facets are only zeros, and its surface is open";
        model.warnings.push(Warning::StopsShort { sign });
    }
    Ok(model)
}

/// The corners of the next facets, each of which comes with its number.
fn next_batch(
    facets: &mut impl Iterator<Item = (u64, io::Result<stl_io::Triangle>)>,
) -> Result<Vec<[[f32; 3]; 3]>, ReadError> {
    let mut batch = Vec::with_capacity(BATCH);
    for (number, facet) in facets.take(BATCH) {
        let corners = facet?.vertices.map(|vertex| vertex.0);
        if let Some(&value) = corners.as_flattened().iter().find(|&&own| !is_coordinate(own)) {
            return Err(ReadError::Coordinate { place: "facet", number, value });
        }
        batch.push(corners);
    }
    Ok(batch)
}

/// How many facets the file holds, which its length tells better than its header.
fn true_count(file: &mut (impl Read + Seek), claimed: u64, length: u64) -> Result<u64, ReadError> {
    let room = (length - HEADER as u64) / RECORD;
    if room < claimed {
        return Err(ReadError::Truncated { facet: room + 1, claimed });
    }
    let surplus = length - length_of(claimed);
    if surplus == 0 {
        return Ok(claimed);
    }
    refuse_mangled(&bytes_at(file, HEADER as u64, RECORD * claimed.min(20_000))?, surplus)?;
    if surplus < RECORD
        || (surplus <= MOST_PADDING && is_padding(&bytes_at(file, length_of(claimed), surplus)?))
    {
        return Ok(claimed);
    }
    if !is_padding(&bytes_at(file, length_of(room), RECORD)?) {
        return Err(ReadError::Surplus { claimed, surplus });
    }
    if room > MOST_FACETS { Err(ReadError::TooMany) } else { Ok(room) }
}

/// One byte repeated, or a line of text with zeros after it.
fn is_padding(bytes: &[u8]) -> bool {
    let mut rest = bytes.iter().skip_while(|byte| matches!(byte, b'\t'..=b'\r' | b' '..=b'~'));
    rest.next().is_none_or(|first| rest.all(|byte| byte == first))
}

/// Passing a binary file through a text tool inserts bytes, which shifts every later number.
fn refuse_mangled(records: &[u8], surplus: u64) -> Result<(), ReadError> {
    let places = |pattern: &[u8]| -> Vec<u64> {
        let windows = (0..).zip(records.windows(pattern.len()));
        windows.filter(|(_, window)| *window == pattern).map(|(place, _)| place).collect()
    };
    let mangled = |place: u64, how| Err(ReadError::Mangled { facet: place / RECORD + 1, how });

    // By chance, the bytes of U+FFFD come once in 16 million places; after decoding, in most facets.
    let replaced = places("\u{fffd}".as_bytes());
    if replaced.len() > 1 + records.len() / 500 {
        return mangled(replaced[0], "re-encoded");
    }
    let pairs = places(b"\r\n");
    if (1..=surplus).contains(&(pairs.len() as u64)) && pairs.len() == places(b"\n").len() {
        return mangled(pairs[0], "given Windows line ends");
    }
    Ok(())
}

fn bytes_at(file: &mut (impl Read + Seek), start: u64, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(start))?;
    file.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The records behind a header of our own, which `stl_io` cannot take for text.
struct Relabelled<R> {
    header: Cursor<[u8; HEADER]>,
    records: R,
}

impl<R> Relabelled<R> {
    fn new(count: u32, records: R) -> Self {
        // `stl_io` reads one line and rewinds. The line feed keeps it from reaching the records.
        let mut header = [b'\n'; HEADER];
        header[HEADER - 4..].copy_from_slice(&count.to_le_bytes());
        Relabelled { header: Cursor::new(header), records }
    }
}

impl<R: Read> Read for Relabelled<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.header.read(buffer)? {
            0 => self.records.read(buffer),
            count => Ok(count),
        }
    }
}

impl<R> Seek for Relabelled<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.header.seek(to)
    }
}
