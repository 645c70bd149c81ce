//! Writes a record as the cut goes on.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;

use super::{MAGIC, Row, STATUS_BYTES, Sample, Setup, Status};
use crate::fault::Fault;
use crate::program::Cut;

/// Bytes of positions: four hours of cutting. After that only the status is kept up.
const MOST_POSITIONS: usize = 4 << 20;

/// Bytes of a fault's text, which even when escaped must leave the status its room.
const LONGEST_REASON: usize = 200;

pub(crate) struct Recorder<'a> {
    cut: &'a Cut<'a>,
    file: File,
    status: Status,
    latest: Option<Sample>,
    row: Row,
    unwritten: Vec<u8>,
    /// Bytes left for positions.
    pub(crate) room: usize,
    /// A move, and the programmed seconds that are cut when it begins.
    passed: (usize, f64),
}

impl<'a> Recorder<'a> {
    /// Never replaces a file.
    pub(crate) fn create(path: &Path, cut: &'a Cut<'a>, is_simulated: bool) -> io::Result<Self> {
        let (program, ev3) = (cut.program, cut.ev3.clone());
        let status = Status {
            fingerprint: program.fingerprint,
            reached: program.reached_before,
            reached_is_checked: true,
            ..Status::default()
        };
        let heights = [cut.planes, cut.faces].map(|planes| [planes.xy_z, planes.uv_z]);
        let (file, moves) = (program.file.clone(), program.moves.len());
        let setup = serde_json::to_vec(&Setup { file, is_simulated, ev3, heights, moves })?;
        let mut out = io::BufWriter::new(File::create_new(path)?);
        out.write_all(&[MAGIC.as_bytes(), &status_line(&status)?, &setup, b"\n"].concat())?;
        let mut before = Row::default();
        for each in &program.moves {
            let thousandths = |value: f64| (value * 1000.0).round() as i64;
            let [x, y, u, v] = each.to.coordinates().map(thousandths);
            put(&mut out, &mut before, [x, y, u, v, thousandths(each.seconds), each.line as i64])?;
        }
        let file = out.into_inner()?;
        file.sync_data()?;
        Ok(Recorder {
            cut,
            file,
            status,
            latest: None,
            row: Row::default(),
            unwritten: Vec::new(),
            room: MOST_POSITIONS,
            passed: (program.retraced, program.skipped_seconds),
        })
    }

    /// Keeps it in memory until the next `save`.
    pub(crate) fn add(&mut self, sample: Sample) {
        self.latest = Some(sample);
        self.status.is_full |= self.unwritten.len() >= self.room;
        if !self.status.is_full {
            let at = sample.position();
            let [a, b, c, d] = at.counts.map(i64::from);
            let row = [at.milliseconds.into(), at.index as i64, a, b, c, d];
            put(&mut self.unwritten, &mut self.row, row).expect("a vector takes any write");
        }
    }

    /// Brings the file up to date, so that it would outlast the battery.
    pub(crate) fn save(&mut self) -> io::Result<()> {
        let Some(sample) = self.latest else { return Ok(()) };
        self.status.totals = sample.totals();
        let reached = self.reached(&sample);
        if reached > self.status.reached {
            self.status.reached = reached;
        }
        let positions = std::mem::take(&mut self.unwritten);
        self.room = self.room.saturating_sub(positions.len());
        // On a full card the status still has its place, and matters more.
        let added = self.file.seek(SeekFrom::End(0)).and_then(|_| self.file.write_all(&positions));
        self.status.is_full |= added.is_err();
        self.file.seek(SeekFrom::Start(MAGIC.len() as u64))?;
        self.file.write_all(&status_line(&self.status)?)?;
        self.file.sync_data().and(added)
    }

    /// Saves how the cut ended.
    pub(crate) fn close(mut self, stopped_by: Option<&Fault>) -> io::Result<()> {
        self.status.finished = stopped_by.is_none();
        self.status.stopped_by = stopped_by.map(|fault| {
            let letters = fault.brief.chars().filter(|letter| matches!(letter, ' '..='~'));
            letters.take(LONGEST_REASON).collect()
        });
        self.latest.get_or_insert_default();
        self.save()
    }

    /// By the encoders, since the setpoints are a little ahead of the wire.
    fn reached(&mut self, sample: &Sample) -> Option<f64> {
        let ((at, counts), program) = (sample.followed, self.cut.program);
        let (index, seconds) = &mut self.passed;
        *seconds += program.moves.get(*index..at)?.iter().map(|m| m.seconds).sum::<f64>();
        *index = at;
        let (wire, each) =
            (self.cut.ev3.wire(counts.map(f64::from), self.cut.planes), &program.moves[at]);
        let share = wire.share_along(&program.start_of(at), &each.to);
        Some(*seconds + share * each.seconds).filter(|&seconds| seconds > 0.0)
    }
}

fn status_line(status: &Status) -> io::Result<Vec<u8>> {
    let mut line = serde_json::to_vec(status)?;
    line.resize(STATUS_BYTES - 1, b' ');
    line.push(b'\n');
    Ok(line)
}

fn put(out: &mut impl Write, before: &mut Row, row: Row) -> io::Result<()> {
    for (value, before) in row.into_iter().zip(before) {
        let change = value.wrapping_sub(std::mem::replace(before, value));
        let mut bits = ((change << 1) ^ (change >> 63)) as u64;
        while bits >= 0x80 {
            out.write_all(&[bits as u8 | 0x80])?;
            bits >>= 7;
        }
        out.write_all(&[bits as u8])?;
    }
    Ok(())
}
