//! The drawing of each board, with the sheets and the blocks to saw from it.

use super::labels::{Label, put_on};
use crate::geometry::{Point, Region, rectangle};
use crate::views::boards::Sawn;
use crate::views::shopping::{Blank, Purchase};
use crate::views::sketch::{Ink, Role, Sketch};

/// A board is so many letters across, which a phone shows whole.
const ACROSS: f64 = 20.0;

pub(super) struct Board<'a> {
    pub(super) title: String,
    pub(super) sketch: Sketch,
    /// In the order of their files.
    pub(super) blanks: Vec<&'a Blank<'a>>,
}

pub(super) fn boards<'a>(purchases: &'a [Purchase]) -> Vec<Board<'a>> {
    let each = |purchase: &'a Purchase| {
        (1..).zip(&purchase.boards).map(move |(number, sawn)| Board::new(purchase, number, sawn))
    };
    purchases.iter().flat_map(each).collect()
}

impl<'a> Board<'a> {
    fn new(purchase: &'a Purchase, number: usize, sawn: &[Sawn]) -> Board<'a> {
        let Purchase { stock, board, .. } = *purchase;
        let title = format!("{stock} mm foam, board {number} of {}", purchase.boards.len());
        let mut sketch = Sketch::new(&title, board.x.max(1.5 * board.y) / ACROSS);
        sketch.block(Ink::Stock, Point::zeros(), board);
        let label = |own: &Sawn| {
            sketch.block(Ink::Near, own.low, own.high);
            let face = Region { pieces: vec![vec![rectangle(own.low, own.high)]] };
            let text = format!("{:02}", purchase.blanks[own.index].number);
            Label { text, role: Role::Plain, face, arrow: None }
        };
        let labels = Vec::from_iter(sawn.iter().map(label));
        for own in sawn.iter().filter(|own| purchase.blanks[own.index].is_block) {
            mark_ends(&mut sketch, own, purchase.blanks[own.index].size[1]);
        }
        put_on(&mut sketch, &labels, (Point::zeros(), board));
        let mut blanks = Vec::from_iter(sawn.iter().map(|own| &purchase.blanks[own.index]));
        blanks.sort_by_key(|blank| blank.number);
        Board { title, sketch, blanks }
    }
}

/// The two edges of a block that must be exactly its `length` apart.
fn mark_ends(sketch: &mut Sketch, &Sawn { low, high, .. }: &Sawn, length: f64) {
    let misses = (high - low).add_scalar(-length).abs();
    let along = usize::from(misses.y <= misses.x);
    for end in [low, high] {
        sketch.line(
            Ink::Mark,
            [low, high].map(|mut corner| {
                corner[along] = end[along];
                corner
            }),
        );
    }
}
