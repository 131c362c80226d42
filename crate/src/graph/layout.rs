//! Bit fields in a key of 64-bit words.

/// Hands out fields. None lies across two words.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    /// Bits taken in each word.
    used: Vec<u32>,
}

/// The place of one number in a key.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    word: u32,
    shift: u32,
    mask: u64,
}

/// A field that holds one of a few given items.
#[derive(Clone, Debug)]
pub(crate) struct Choices<T> {
    field: Field,
    /// In rising order.
    items: Vec<T>,
}

impl Layout {
    pub fn choices<T: Ord>(&mut self, mut items: Vec<T>) -> Choices<T> {
        items.sort_unstable();
        items.dedup();
        Choices { field: self.field(items.len()), items }
    }

    /// A field for the numbers below `count`.
    pub fn field(&mut self, count: usize) -> Field {
        let bits = usize::BITS - count.saturating_sub(1).leading_zeros();
        assert!(bits <= 32, "a field holds a 32-bit number");
        if self.used.last().is_none_or(|used| used + bits > 64) {
            self.used.push(0);
        }
        let word = self.used.len() - 1;
        // A field of no bits may follow a full word, and a shift by 64 would overflow.
        let field = Field { word: word as u32, shift: self.used[word] % 64, mask: (1 << bits) - 1 };
        self.used[word] += bits;
        field
    }

    /// The length of a key.
    pub fn words(&self) -> usize {
        self.used.len().max(1)
    }
}

impl Field {
    #[inline]
    pub fn get(self, key: &[u64]) -> usize {
        (key[self.word as usize] >> self.shift & self.mask) as usize
    }

    #[inline]
    pub fn set(self, key: &mut [u64], number: usize) {
        debug_assert!(number as u64 <= self.mask);
        let word = &mut key[self.word as usize];
        *word = *word & !(self.mask << self.shift) | (number as u64) << self.shift;
    }
}

impl<T: Copy + Ord> Choices<T> {
    pub fn admits(&self, item: T) -> bool {
        self.items.binary_search(&item).is_ok()
    }

    #[inline]
    pub fn get(&self, key: &[u64]) -> T {
        self.items[self.field.get(key)]
    }

    #[inline]
    pub fn set(&self, key: &mut [u64], item: T) {
        debug_assert!(self.admits(item));
        self.field.set(key, self.items.partition_point(|&smaller| smaller < item));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_do_not_overlap() {
        let counts = [1 << 31, 2, 1 << 31, 2, 1, 3, 1000, 1 << 30, 1 << 30];
        let mut layout = Layout::default();
        let fields = counts.map(|count| layout.field(count));
        let mut key = vec![0; layout.words()];
        for (field, count) in fields.iter().zip(counts) {
            field.set(&mut key, count - 1);
        }
        fields[2].set(&mut key, 5);
        let mut expected = counts.map(|count| count - 1);
        expected[2] = 5;
        assert_eq!(fields.map(|field| field.get(&key)), expected);
    }
}
