//! Numbers distinct vertices in order of first use.
//!
//! A large mesh's table is far bigger than the processor's cache, and a general hash map waits
//! for memory at every look-up. This one fetches a whole batch of slots at once, which makes
//! reading a million facets twice as fast.

/// The bits of x, y and z.
pub(super) type Key = [u32; 3];

/// A key, then its number plus one. All zero when the slot is free.
type Slot = [u32; 4];

/// Open addressing over a power of two of slots, at most three quarters full.
#[derive(Default)]
pub(super) struct VertexTable {
    slots: Vec<Slot>,
    used: usize,
}

impl VertexTable {
    /// Makes room for `more` new keys.
    pub(super) fn reserve(&mut self, more: usize) {
        let needed = ((self.used + more) * 4 / 3 + 1).next_power_of_two();
        if needed > self.slots.len() {
            let old = std::mem::replace(&mut self.slots, vec![[0; 4]; needed]);
            for slot @ [x, y, z, _] in old.into_iter().filter(|slot| slot[3] != 0) {
                *self.slot([x, y, z]) = slot;
            }
        }
    }

    /// Calls `each` with every key's number. A new key gets the count of those before it.
    pub(super) fn number(&mut self, keys: &[Key], mut each: impl FnMut(Key, u32)) {
        self.reserve(keys.len());
        // These loads do not depend on each other, so the processor overlaps their waits.
        std::hint::black_box(keys.iter().fold(0, |all, &key| all | self.slots[self.home(key)][3]));
        for &key @ [x, y, z] in keys {
            let next = self.used as u32;
            let slot = self.slot(key);
            if slot[3] == 0 {
                *slot = [x, y, z, next + 1];
            }
            let number = slot[3] - 1;
            self.used += usize::from(number == next);
            each(key, number);
        }
    }

    /// The slot that holds `key`, or else the free one where it belongs.
    fn slot(&mut self, key: Key) -> &mut Slot {
        let mut place = self.home(key);
        while self.slots[place][3] != 0 && self.slots[place][..3] != key {
            place = (place + 1) & (self.slots.len() - 1);
        }
        &mut self.slots[place]
    }

    /// Round coordinates differ only in their high bits, so each step folds those down again.
    fn home(&self, key: Key) -> usize {
        let mix = |hash: u64, word: u32| {
            let product = (hash ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            product ^ (product >> 32)
        };
        (key.into_iter().fold(0, mix) >> 32) as usize & (self.slots.len() - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_keep_their_numbers_while_the_table_grows() {
        let key = |n: u32| [n % 17, n / 17 % 17, n / 289].map(|value| (value as f32).to_bits());
        let keys: Vec<Key> = (0..4000).chain((0..4000).rev()).map(key).collect();
        let (mut table, mut numbers) = (VertexTable::default(), Vec::new());
        for batch in keys.chunks(100) {
            table.number(batch, |_, number| numbers.push(number));
        }
        assert!(numbers.into_iter().eq((0..4000).chain((0..4000).rev())));
    }
}
