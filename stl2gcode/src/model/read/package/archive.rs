//! The files in a ZIP archive, unpacked as they are read and within limits.

use std::io::Read;

use flate2::bufread::DeflateDecoder;
use percent_encoding::percent_decode;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};
use rustc_hash::FxHashMap;

use crate::model::objects::plain_name;
use crate::model::read::error::MOST_BYTES;
use crate::model::read::package_error::{MOST_FILES, MOST_PACKING, PackageError};

/// So much is unpacked in a moment, however tightly it is packed.
const HARMLESS_BYTES: u64 = 16 << 20;

struct Entry {
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    is_encrypted: bool,
}

pub(super) struct Archive<'a> {
    zip: ZipSliceArchive<&'a [u8]>,
    entries: FxHashMap<Vec<u8>, Entry>,
    /// The bytes of all the files opened so far, unpacked.
    unpacked: u64,
}

impl<'a> Archive<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Result<Archive<'a>, PackageError> {
        let zip = ZipArchive::from_slice(bytes).or(Err(PackageError::Broken))?;
        let mut entries = FxHashMap::default();
        for (count, record) in zip.entries().enumerate() {
            let record = record.or(Err(PackageError::Broken))?;
            if count == MOST_FILES {
                return Err(PackageError::ManyFiles);
            }
            let entry = Entry {
                place: record.wayfinder(),
                method: record.compression_method(),
                is_encrypted: record.flags().is_encrypted(),
            };
            entries.insert(key(record.file_path().as_bytes()), entry);
        }
        Ok(Archive { zip, entries, unpacked: 0 })
    }

    pub(super) fn has(&self, file: &str) -> bool {
        self.entries.contains_key(&key(file.as_bytes()))
    }

    pub(super) fn has_toolpaths(&self) -> bool {
        self.entries.keys().any(|name| name.ends_with(b".gcode"))
    }

    /// The reader fails as soon as the file is longer than the archive says, or at its end if its
    /// checksum is wrong.
    pub(super) fn open(&mut self, file: &str) -> Result<impl Read, PackageError> {
        let entry = self.entries.get(&key(file.as_bytes()));
        let file = plain_name(file);
        let Some(entry) = entry else { return Err(PackageError::Missing(file)) };
        let packed = self.zip.get_entry(entry.place).or(Err(PackageError::Broken))?;
        let size = entry.place.uncompressed_size_hint();
        self.unpacked = self.unpacked.saturating_add(size);
        if self.unpacked > MOST_BYTES {
            return Err(PackageError::Large { file, bytes: self.unpacked });
        }
        let times = size / packed.data().len().max(1) as u64;
        if self.unpacked > HARMLESS_BYTES && times > MOST_PACKING {
            return Err(PackageError::Bomb { file, times });
        }
        let contents: Box<dyn Read> = match (entry.method, entry.is_encrypted) {
            (CompressionMethod::STORE, false) => Box::new(packed.data()),
            (CompressionMethod::DEFLATE, false) => Box::new(DeflateDecoder::new(packed.data())),
            _ => return Err(PackageError::Locked(file)),
        };
        Ok(packed.verifying_reader(contents))
    }
}

/// One spelling for a file's name. Programs differ in case, in slashes, and in whether they write
/// a blank as `%20`.
pub(super) fn key(name: &[u8]) -> Vec<u8> {
    let plain = percent_decode(name.strip_prefix(b"./").unwrap_or(name));
    let plain = plain.map(|byte| if byte == b'\\' { b'/' } else { byte.to_ascii_lowercase() });
    plain.skip_while(|&byte| byte == b'/').collect()
}
