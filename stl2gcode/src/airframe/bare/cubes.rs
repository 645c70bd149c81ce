//! A set of the cubes of a grid, as one bit for each.

use crate::geometry::Sets;

/// The place of a cube in its grid, or a step from one to another.
pub(super) type Cube = [i32; 3];

/// The steps to the cubes that share a face with one.
pub(super) const SIDES: [Cube; 6] =
    [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];

#[derive(Clone)]
pub(super) struct Cubes {
    pub(super) size: Cube,
    /// A whole number of them for each row along x. The bits beyond its end are never set.
    words: Vec<u64>,
}

pub(super) fn plus(a: Cube, b: Cube) -> Cube {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

/// Every step of at most `reach` along each axis, with the one that stays.
pub(super) fn steps(reach: i32) -> impl Iterator<Item = Cube> {
    let each = move || -reach..=reach;
    each().flat_map(move |z| each().flat_map(move |y| each().map(move |x| [x, y, z])))
}

/// How many cubes the box around some has along each axis.
pub(super) fn extent(cubes: &[Cube]) -> Cube {
    [0, 1, 2].map(|axis| {
        let all = || cubes.iter().map(|cube| cube[axis]);
        all().max().zip(all().min()).map_or(0, |(high, low)| high - low + 1)
    })
}

/// How many cubes they cover, seen along an axis.
pub(super) fn shadow(cubes: &[Cube], axis: usize) -> usize {
    let mut all =
        Vec::from_iter(cubes.iter().map(|cube| [cube[(axis + 1) % 3], cube[(axis + 2) % 3]]));
    all.sort_unstable();
    all.dedup();
    all.len()
}

impl Cubes {
    pub(super) fn empty(size: Cube) -> Cubes {
        Cubes {
            size,
            words: vec![0; (size[0] as usize).div_ceil(64) * size[1] as usize * size[2] as usize],
        }
    }

    /// Others of the same grid.
    pub(super) fn like(&self, cubes: impl IntoIterator<Item = Cube>) -> Cubes {
        let mut own = Cubes::empty(self.size);
        own.set(cubes, true);
        own
    }

    fn width(&self) -> usize {
        (self.size[0] as usize).div_ceil(64)
    }

    fn row(&self, y: i32, z: i32) -> Option<usize> {
        ((0..self.size[1]).contains(&y) && (0..self.size[2]).contains(&z))
            .then(|| (z * self.size[1] + y) as usize)
    }

    fn bit(&self, [x, y, z]: Cube) -> Option<(usize, u64)> {
        let row = self.row(y, z).filter(|_| (0..self.size[0]).contains(&x))?;
        Some((row * self.width() + x as usize / 64, 1 << (x % 64)))
    }

    pub(super) fn has(&self, cube: Cube) -> bool {
        self.bit(cube).is_some_and(|(word, bit)| self.words[word] & bit != 0)
    }

    pub(super) fn set(&mut self, cubes: impl IntoIterator<Item = Cube>, is_in: bool) {
        for cube in cubes {
            if let Some((word, bit)) = self.bit(cube) {
                self.words[word] =
                    if is_in { self.words[word] | bit } else { self.words[word] & !bit };
            }
        }
    }

    /// How many of those around a cube, and itself, it has.
    pub(super) fn around(&self, cube: Cube, reach: i32) -> usize {
        steps(reach).filter(|&step| self.has(plus(cube, step))).count()
    }

    /// Each unbroken row along x, as its first cube and its length.
    pub(super) fn runs(&self) -> Vec<(Cube, i32)> {
        let mut runs = Vec::new();
        for (row, words) in (0..).zip(self.words.chunks(self.width())) {
            let (mut start, mut carry) = (None, 0);
            for (first, &word) in (0..).step_by(64).zip(words.iter().chain(&[0])) {
                let mut changes = word ^ (word << 1 | carry);
                carry = word >> 63;
                while changes != 0 {
                    let x = first + changes.trailing_zeros() as i32;
                    changes &= changes - 1;
                    match start.take() {
                        Some(from) => {
                            runs.push(([from, row % self.size[1], row / self.size[1]], x - from))
                        }
                        None => start = Some(x),
                    }
                }
            }
        }
        runs
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Cube> + use<> {
        self.runs().into_iter().flat_map(along)
    }

    fn with(mut self, other: &Cubes, each: fn(u64, u64) -> u64) -> Cubes {
        self.words.iter_mut().zip(&other.words).for_each(|(own, &other)| *own = each(*own, other));
        self
    }

    pub(super) fn and(self, other: &Cubes) -> Cubes {
        self.with(other, |a, b| a & b)
    }

    pub(super) fn or(self, other: &Cubes) -> Cubes {
        self.with(other, |a, b| a | b)
    }

    pub(super) fn minus(self, other: &Cubes) -> Cubes {
        self.with(other, |a, b| a & !b)
    }

    /// Puts each of its cubes into the first of the `levels` that does not have it yet.
    pub(super) fn tally(mut self, levels: &mut [Cubes]) {
        for level in levels {
            for (own, carried) in level.words.iter_mut().zip(&mut self.words) {
                (*own, *carried) = (*own | *carried, *own & *carried);
            }
        }
    }

    /// All the others of its grid.
    pub(super) fn rest(&self) -> Cubes {
        Cubes { size: self.size, words: self.words.iter().map(|word| !word).collect() }.trimmed()
    }

    fn trimmed(mut self) -> Cubes {
        let (width, last) = (self.width(), u64::MAX >> (-self.size[0]).rem_euclid(64));
        self.words.chunks_mut(width).for_each(|row| row[width - 1] &= last);
        self
    }

    /// Adds each cube that is one `step` before one of these. With `is_endless`, it adds all from
    /// which any number of such steps lead to one; the step must then leave its row.
    fn drawn_back(mut self, [x, y, z]: Cube, is_endless: bool) -> Cubes {
        let (width, rows) = (self.width(), self.size[1] * self.size[2]);
        let is_falling = (z * self.size[1] + y > 0) == is_endless;
        let mut from = vec![0; width + 2];
        for row in (0..rows).map(|row| if is_falling { rows - 1 - row } else { row }) {
            let Some(next) = self.row(row % self.size[1] + y, row / self.size[1] + z) else {
                continue;
            };
            from[1..=width].copy_from_slice(&self.words[next * width..][..width]);
            for (own, near) in
                self.words[row as usize * width..][..width].iter_mut().zip(from.windows(3))
            {
                *own |= match x {
                    0 => near[1],
                    1 => near[1] >> 1 | near[2] << 63,
                    _ => near[1] << 1 | near[0] >> 63,
                };
            }
        }
        self.trimmed()
    }

    /// With all that lie within so many cubes along each axis.
    pub(super) fn grown(&self, reach: usize) -> Cubes {
        SIDES.repeat(reach).into_iter().fold(self.clone(), |own, step| own.drawn_back(step, false))
    }

    /// The cubes from which a straight line in the direction `step` meets one of these.
    pub(super) fn behind(&self, step: Cube) -> Cubes {
        if step[1..] != [0, 0] {
            return self.clone().drawn_back(step, true);
        }
        let mut all = self.clone();
        for row in all.words.chunks_mut(self.width()) {
            let mut is_met = false;
            for index in (0..row.len())
                .map(|index| if step[0] > 0 { self.width() - 1 - index } else { index })
            {
                let word = row[index];
                row[index] = match (is_met, word, step[0]) {
                    (true, ..) => u64::MAX,
                    (_, 0, _) => 0,
                    (_, _, 1) => u64::MAX >> word.leading_zeros(),
                    _ => u64::MAX << word.trailing_zeros(),
                };
                is_met |= word != 0;
            }
        }
        all.trimmed()
    }

    /// The runs of each set of cubes that share faces, in the order of their first cubes. With
    /// `is_sliced`, only cubes of the same z are joined.
    pub(super) fn joined_runs(&self, is_sliced: bool) -> Vec<Vec<(Cube, i32)>> {
        let runs = self.runs();
        let mut sets = Sets::new(runs.len());
        for [y, z] in [[1, 0], [0, 1]].into_iter().take(if is_sliced { 1 } else { 2 }) {
            let mut first = 0;
            for (index, &(own, length)) in runs.iter().enumerate() {
                let place = |x: i32| (own[2] + z, own[1] + y, x);
                first += runs[first..]
                    .iter()
                    .take_while(|(at, length)| (at[2], at[1], at[0] + length) <= place(own[0]))
                    .count();
                let met = runs[first..]
                    .iter()
                    .take_while(|(at, _)| (at[2], at[1], at[0]) < place(own[0] + length));
                (first..first + met.count()).for_each(|other| sets.join(index, other));
            }
        }
        let mut pieces = vec![Vec::new(); runs.len()];
        runs.into_iter().enumerate().for_each(|(index, run)| pieces[sets.root(index)].push(run));
        pieces.retain(|piece| !piece.is_empty());
        pieces
    }

    /// Each set of cubes that share faces.
    pub(super) fn pieces(&self) -> Vec<Vec<Cube>> {
        self.joined_runs(false)
            .into_iter()
            .map(|runs| runs.into_iter().flat_map(along).collect())
            .collect()
    }

    /// With x in the place of z, y in that of x, and z in that of y. Three such turns make none.
    pub(super) fn turned(&self) -> Cubes {
        let turn = |[x, y, z]: Cube| [y, z, x];
        Cubes::empty(turn(self.size)).like(self.all().map(turn))
    }

    /// With all that they seal off from the grid's first corner.
    pub(super) fn sealed(&self) -> Cubes {
        let mut all = self.clone();
        all.set(self.rest().joined_runs(false).into_iter().skip(1).flatten().flat_map(along), true);
        all
    }
}

/// The cubes of a run.
pub(super) fn along(([x, y, z], length): (Cube, i32)) -> impl Iterator<Item = Cube> {
    (x..x + length).map(move |x| [x, y, z])
}
