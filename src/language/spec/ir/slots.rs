//! Small sets of parameters or locals.

/// How many parameters a claim may see, and how many local names may be in scope at once.
pub const MAX_SLOTS: usize = 128;

/// A set of parameters, or of local slots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slots(u128);

impl Slots {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u128::MAX);

    pub fn only(slot: usize) -> Self {
        Self(1 << (slot % MAX_SLOTS))
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn contains(self, slot: usize) -> bool {
        self.meets(Self::only(slot))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Self) -> bool {
        self.without(other).is_empty()
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Ascending.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = usize> + Clone {
        // The evaluator goes through these at each call, and one word is quicker than two.
        let (mut word, mut later, mut start) = (self.0 as u64, (self.0 >> 64) as u64, 0);
        std::iter::from_fn(move || {
            if word == 0 {
                (word, later, start) = (later, 0, 64);
            }
            let lowest = (word != 0).then(|| start + word.trailing_zeros() as usize);
            word &= word.wrapping_sub(1);
            lowest
        })
    }
}

impl FromIterator<usize> for Slots {
    fn from_iter<I: IntoIterator<Item = usize>>(slots: I) -> Self {
        slots.into_iter().map(Self::only).fold(Self::NONE, Self::with)
    }
}
