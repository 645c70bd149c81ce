//! Reads a record, which may have been cut off or damaged on its way here.

use std::io::{BufRead, BufReader, Read};

use gcode_spec::ev3::Ev3;
use gcode_spec::{Planes, Wire};

use super::{MAGIC, Position, Row, STATUS_BYTES, Setup, Status};
use crate::fault::Fault;
use crate::program::{Move, Program};

/// Bytes. The most moves that a brick takes and the most positions that it keeps are half of this.
const LARGEST: u64 = 32 << 20;

/// Bytes. The motors' settings take 1,500, and the longest path 4,096 before it is escaped.
const LONGEST_SETUP: u64 = 64 << 10;

pub(crate) struct Record {
    pub(crate) status: Status,
    pub(crate) is_simulated: bool,
    pub(crate) ev3: Ev3,
    pub(crate) program: Program,
    /// In order of time, each in one of the program's moves.
    pub(crate) positions: Vec<Position>,
}

impl Status {
    /// Reads no further than the status.
    pub(crate) fn read(source: &mut impl Read) -> Result<Status, Fault> {
        let mut head = Vec::new();
        let length = (MAGIC.len() + STATUS_BYTES) as u64;
        source.take(length).read_to_end(&mut head).map_err(unreadable)?;
        let line = head.strip_prefix(MAGIC.as_bytes()).ok_or_else(|| {
            let remedy = "give a .rec file from the folder cuts on the brick, copied as it is";
            Fault::new("it is not a record that this gcode-runner can read", remedy)
        })?;
        serde_json::from_slice(line).map_err(|_| damaged("status"))
    }
}

impl Setup {
    /// Reads the line that follows the status.
    pub(crate) fn read(source: &mut impl BufRead) -> Result<Setup, Fault> {
        let mut line = Vec::new();
        source.take(LONGEST_SETUP).read_until(b'\n', &mut line).map_err(unreadable)?;
        serde_json::from_slice(&line).map_err(|_| damaged("setup"))
    }
}

impl Record {
    /// Its positions end before the cut did: it was full, or this copy of it is cut off.
    pub(crate) fn is_partial(&self) -> bool {
        let last = self.positions.last().map_or(0, |at| at.milliseconds);
        self.status.is_full || f64::from(last) / 1000.0 + 0.001 < self.status.totals.seconds
    }

    pub(crate) fn read(source: impl Read) -> Result<Record, Fault> {
        let mut source = BufReader::new(source);
        let (status, mut bytes) = (Status::read(&mut source)?, Vec::new());
        let Setup { file, is_simulated, ev3, heights, moves } = Setup::read(&mut source)?;
        if source.take(LARGEST).read_to_end(&mut bytes).map_err(unreadable)? as u64 == LARGEST {
            return Err(damaged("length"));
        }
        let [planes, faces] = heights.map(|[xy_z, uv_z]| Planes { xy_z, uv_z });

        let mut bytes = bytes.into_iter();
        let path: Option<Vec<_>> = rows(&mut bytes).take(moves).map(a_move).collect();
        let is_whole = |path: &Vec<Move>| moves > 0 && path.len() == moves;
        let path = path.filter(is_whole).ok_or_else(|| damaged("moves"))?;
        let positions: Option<Vec<_>> = rows(&mut bytes).map(position).collect();
        let is_possible = |at: &Position| {
            let wire = ev3.wire(at.counts.map(f64::from), faces);
            at.index < moves && wire.coordinates().iter().all(|mm| mm.is_finite())
        };
        let positions = positions
            .filter(|all| all.is_sorted_by_key(|at| at.milliseconds) && all.iter().all(is_possible))
            .ok_or_else(|| damaged("positions"))?;
        let program = Program::of_moves(file.replace(char::is_control, "?"), path, planes, faces);
        Ok(Record { status, is_simulated, ev3, program, positions })
    }
}

fn a_move(row: Row) -> Option<Move> {
    let [x, y, u, v, seconds, _] = row.map(|thousandths| thousandths as f64 / 1000.0);
    let line = row[5].try_into().ok().filter(|_| seconds >= 0.0)?;
    Some(Move { to: Wire { xy: [x, y], uv: [u, v] }, seconds, line })
}

fn position([milliseconds, index, counts @ ..]: Row) -> Option<Position> {
    let [a, b, c, d] = counts.map(|count| i32::try_from(count).ok());
    let (milliseconds, index) = (milliseconds.try_into().ok()?, index.try_into().ok()?);
    Some(Position { milliseconds, index, counts: [a?, b?, c?, d?] })
}

/// Ends at the first row that is not whole.
fn rows(bytes: &mut impl Iterator<Item = u8>) -> impl Iterator<Item = Row> {
    let mut row = Row::default();
    std::iter::from_fn(move || {
        for value in &mut row {
            let (mut bits, mut shift, mut byte) = (0, 0_u32, 0x80);
            while byte >= 0x80 {
                byte = bytes.next()?;
                bits |= u64::from(byte & 0x7f).checked_shl(shift).unwrap_or(0);
                shift = shift.saturating_add(7);
            }
            *value = value.wrapping_add((bits >> 1) as i64 ^ -((bits & 1) as i64));
        }
        Some(row)
    })
}

fn damaged(part: &str) -> Fault {
    Fault::new(format_args!("the record is damaged, in its {part}"), "copy it from the brick again")
}

fn unreadable(error: std::io::Error) -> Fault {
    Fault::new(format_args!("it cannot be read: {error}"), "")
}
