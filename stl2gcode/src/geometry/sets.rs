//! Disjoint sets of the numbers below a count.

pub(crate) struct Sets {
    parents: Vec<u32>,
}

impl Sets {
    /// Each number in a set of its own.
    pub(crate) fn new(count: usize) -> Sets {
        Sets { parents: (0..count as u32).collect() }
    }

    /// The least number in the set that holds `item`.
    pub(crate) fn root(&mut self, mut item: usize) -> usize {
        while self.parents[item] as usize != item {
            self.parents[item] = self.parents[self.parents[item] as usize];
            item = self.parents[item] as usize;
        }
        item
    }

    pub(crate) fn are_apart(&mut self, a: usize, b: usize) -> bool {
        self.root(a) != self.root(b)
    }

    pub(crate) fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[a.max(b)] = a.min(b) as u32;
    }
}
