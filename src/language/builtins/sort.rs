//! The kinds of value, as the resolver tells them apart.

/// What kind of value an expression has, as far as can be told before it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Number,
    Truth,
    List,
    /// A list whose elements are functions.
    Functions,
    Function,
    /// A function whose values are functions, as `T` is in `T[n](x)`.
    Family,
    /// The sorts of random parameters. A mention of one has the sort of its value at one outcome.
    RandomNumber,
    RandomList,
    Event,
    Unknown,
}

impl Sort {
    pub fn is_function(self) -> bool {
        matches!(self, Self::Function | Self::Family)
    }

    /// The sort of a function that gives values of this sort.
    pub fn function_to(self) -> Self {
        if self.is_function() { Self::Family } else { Self::Function }
    }

    /// The sort of a list with elements of this sort.
    pub fn list_of(self) -> Self {
        if self == Self::Function { Self::Functions } else { Self::List }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Truth => "a proposition",
            Self::List | Self::Functions => "a list",
            Self::Function | Self::Family => "a function",
            Self::RandomNumber | Self::RandomList | Self::Event | Self::Unknown => "a value",
        }
    }
}
