//! A symbol of a manuscript, apart from its meaning.

use crate::layout::latex_letter;

/// How a symbol comes from its letter by differentiation.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Derivative {
    #[default]
    None,
    /// Primes may also just make another name.
    Primes(usize),
    /// The variables, the first to be applied first.
    By(Vec<String>),
    /// As in `du`.
    Differential,
}

/// A name with its numbers of subscripts, superscripts and arguments. `B_n` and `B_n(x)` are different symbols.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol {
    pub(crate) name: String,
    pub(crate) lower: usize,
    pub(crate) upper: usize,
    pub(crate) arguments: usize,
    pub(crate) derivative: Derivative,
    /// The LaTeX of a whole term that is taken as one symbol, such as `E[X^2]`. It is empty for any other.
    pub(crate) term: String,
}

impl Symbol {
    pub(crate) fn plain(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    pub(crate) fn function(name: &str, arguments: usize) -> Self {
        Self { arguments, ..Self::plain(name) }
    }

    pub(crate) fn indices(&self) -> usize {
        self.lower + self.upper
    }

    /// Whether it takes no operand.
    pub(crate) fn is_plain(&self) -> bool {
        self.indices() + self.arguments == 0
    }

    /// Whether it is a letter or a name, and neither a derivative nor a whole term.
    pub(crate) fn is_letter(&self) -> bool {
        self.derivative == Derivative::None && self.term.is_empty()
    }

    /// The symbol that it is a derivative of.
    pub(crate) fn underived(&self) -> Self {
        Self { derivative: Derivative::None, ..self.clone() }
    }

    /// Its name in a spec.
    pub(crate) fn spelling(&self) -> String {
        match &self.derivative {
            Derivative::None => self.name.clone(),
            Derivative::Primes(count) => format!("{}{}", self.name, "'".repeat(*count)),
            Derivative::By(variables) => format!("d{}_d{}", self.name, variables.join("_d")),
            Derivative::Differential => format!("d{}", self.name),
        }
    }

    fn operand_names(&self) -> [String; 2] {
        let listed = |names: &str, count| names.split(' ').cycle().take(count).collect::<Vec<_>>().join(", ");
        [listed("n k j m", self.indices()), listed("x y z t u v w", self.arguments)]
    }

    /// In standard LaTeX, with letters in the places of its operands.
    pub(crate) fn latex(&self) -> String {
        let (letter, [indices, arguments]) = (latex_letter(&self.name), self.operand_names());
        let letter = if indices.is_empty() { letter } else { format!("{{{letter}}}_{{{indices}}}") };
        let head = match &self.derivative {
            _ if !self.term.is_empty() => return self.term.clone(),
            Derivative::None => letter,
            Derivative::Primes(count) => format!("{{{letter}}}{}", "'".repeat(*count)),
            Derivative::By(variables) => {
                let each = variables.iter().map(|variable| format!(r"\partial_{{{}}} ", latex_letter(variable)));
                each.chain([letter]).collect()
            }
            Derivative::Differential => format!("d {letter}"),
        };
        if arguments.is_empty() { head } else { format!("{head}({arguments})") }
    }
}

impl std::fmt::Display for Symbol {
    /// As the left side of a `let`.
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let [indices, arguments] = self.operand_names();
        write!(out, "{}", self.spelling())?;
        if !indices.is_empty() {
            write!(out, "[{indices}]")?;
        }
        if !arguments.is_empty() {
            write!(out, "({arguments})")?;
        }
        Ok(())
    }
}
