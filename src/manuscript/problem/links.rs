//! The links of a chain: which sides are compared, and under which case and sign.

use super::Problem;
use super::reading::{SideReading, problems, side_reading};
use crate::layout::{Form, Node, any_node, latex, place_of};
use crate::ledger::{Chain, Ledger, Side, View};
use language::source::Span;

/// Two sides and the sign between them.
#[derive(Clone, Debug)]
pub(crate) struct Pair {
    pub(super) left: Vec<Node>,
    pub(super) sign: Node,
    pub(super) right: Vec<Node>,
    pub(super) modulus: Option<Vec<Node>>,
    /// The condition of its case, and those of the cases before it, which do not apply.
    pub(super) case: Vec<Node>,
    pub(super) earlier_cases: Vec<Vec<Node>>,
    /// Which of the two claims it is, if both sides have `±`.
    pub(super) is_lower_sign: bool,
    /// The places of its sides in the chain.
    pub(crate) sides: [usize; 2],
}

impl Pair {
    pub(crate) fn of(chain: &Chain, from: usize, to: usize) -> Option<Self> {
        let (sides, signs) = chain.sides();
        Self::among(&sides, &signs, from, to)
    }

    /// `None` unless all but one of the signs between the two sides are equalities.
    fn among(sides: &[Side], signs: &[&Node], from: usize, to: usize) -> Option<Self> {
        let mut others = signs.get(from..to)?.iter().filter(|sign| !sign.is_one_of("=≔≕"));
        let sign = Node::clone(others.next().unwrap_or(signs.get(from)?));
        let modulus = sides[to..].iter().chain(sides[..to].iter().rev()).find_map(|side| side.modulus);
        let modulus = modulus.or((sign.is('≡') && !sign.lower.is_empty()).then_some(&sign.lower)).map(<[Node]>::to_vec);
        let (left, right) = (sides[from].nodes.to_vec(), sides[to].nodes.to_vec());
        let (case, earlier_cases) = Default::default();
        let pair = Self { left, sign, right, modulus, case, earlier_cases, is_lower_sign: false, sides: [from, to] };
        others.next().is_none().then_some(pair)
    }

    pub(crate) fn printed(&self) -> String {
        let modulus = self.modulus.iter().filter(|_| self.sign.is_bare()).map(|it| format!(r" \pmod{{{}}}", latex(it)));
        let relation = latex(&[&self.left, std::slice::from_ref(&self.sign), &self.right].concat());
        std::iter::once(relation).chain(modulus).collect()
    }

    pub(crate) fn place(&self) -> Span {
        place_of(&self.left).join(place_of(&self.right))
    }

    pub(crate) fn is_equality(&self) -> bool {
        self.sign.is_one_of("=≔≕") && self.modulus.is_none()
    }

    /// Whether a side ends in dots, as a decimal or a series that is cut short does.
    pub(crate) fn is_cut(&self) -> bool {
        [&self.left, &self.right].iter().any(|side| side.last().is_some_and(|last| last.form == Form::Dots))
    }

    pub(crate) fn lacks_modulus(&self) -> bool {
        self.sign.is_one_of("≡≢") && self.modulus.is_none()
    }

    pub(crate) fn is_approximation(&self) -> bool {
        self.sign.is('≈')
    }

    /// The ledger as this link sees it. What its chain defines is known from the second link on.
    pub(crate) fn view<'a>(&self, ledger: &'a Ledger, chain: &'a Chain) -> View<'a> {
        let mut view = ledger.view(chain);
        view.now.tick += usize::from(self.sides[0] > 0);
        view
    }

    /// One pair for each case of the right side, and for each sign of a `±`.
    fn spread(self) -> Vec<Self> {
        let is_congruence = self.sign.is_one_of("≡≢");
        let cases = Side::new(&self.right, false).cases().unwrap_or_default();
        let of_cases = cases.iter().enumerate().map(|(at, case)| {
            let side = Side::new(&case.value, is_congruence);
            Self {
                right: side.nodes.to_vec(),
                modulus: side.modulus.map(<[Node]>::to_vec).or(self.modulus.clone()),
                case: case.condition.clone(),
                earlier_cases: cases[..at].iter().map(|it| it.condition.clone()).collect(),
                ..self.clone()
            }
        });
        let pairs = of_cases.chain(cases.is_empty().then(|| self.clone())).flat_map(|pair| {
            let has_signs = [&pair.left, &pair.right].iter().all(|side| any_node(side, &|node| node.is_one_of("±∓")));
            let lower = has_signs.then(|| Self { is_lower_sign: true, ..pair.clone() });
            std::iter::once(pair).chain(lower)
        });
        pairs.collect()
    }
}

/// One relation between two sides.
#[derive(Debug)]
pub(crate) struct Link {
    pub(crate) pair: Pair,
    /// Its readings, the likeliest first. There is at least one.
    pub(crate) problems: Vec<Problem>,
    /// Whether it has the form of a definition.
    pub(crate) may_define: bool,
    /// Whether it passes over sides with unknown symbols, which are also compared with their own neighbours.
    pub(crate) is_shortcut: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Drafted {
    pub(crate) links: Vec<Link>,
    /// Why some of the chain's parts gave no link.
    pub(crate) unread: Vec<String>,
}

pub(crate) fn drafted<'a>(ledger: &'a Ledger, chain: &'a Chain) -> &'a Drafted {
    chain.drafted.get_or_init(|| draft(ledger, chain))
}

fn draft(ledger: &Ledger, chain: &Chain) -> Drafted {
    let ((sides, signs), mut drafted) = (chain.sides(), Drafted::default());
    // The last side that was read, and the last that had no unknown symbol either.
    let (mut last_read, mut last_known) = (None, None);
    for (to, side) in sides.iter().enumerate() {
        let is_head = to == 0 && (chain.defines.is_some() || signs[0].is_one_of("↦←≔≕"));
        if to > 0 && signs[to - 1].is_one_of("↦←") || to > 1 && signs[to - 1].is('≔') || is_head && chain.only_defines
        {
            (last_read, last_known) = (None, None);
        }
        if is_head && (chain.only_defines || chain.defines.is_none()) {
            continue;
        }
        let mut view = ledger.view(chain);
        view.now.tick += usize::from(to > 0);
        let reading = if side.cases().is_some() { Ok(SideReading::Known) } else { side_reading(side.nodes, view) };
        let reading = match reading {
            Ok(reading) => reading,
            Err(reason) => {
                // That a definition cannot be read matters only where it is used.
                let is_defining = chain.defines.is_some() && (to == 0 || sides.len() == 2);
                drafted.unread.extend((!is_defining).then_some(reason));
                continue;
            }
        };
        let shortcut = last_known.filter(|_| reading == SideReading::Known && last_known != last_read);
        for (from, is_shortcut) in [(last_read, false), (shortcut, true)] {
            let pairs = from.and_then(|from| Pair::among(&sides, &signs, from, to)).map(Pair::spread);
            for pair in pairs.into_iter().flatten() {
                drafted.add(pair, is_shortcut, ledger, chain);
            }
        }
        last_read = Some(to);
        last_known = if reading == SideReading::Known { last_read } else { last_known };
    }
    drafted
}

impl Drafted {
    fn add(&mut self, pair: Pair, is_shortcut: bool, ledger: &Ledger, chain: &Chain) {
        let is_numeral =
            |side: &[Node]| matches!(side, [only] if only.is_bare() && matches!(only.form, Form::Digits(_)));
        let may_define = pair.sides[0] == 0 && chain.defines.is_some() && (pair.is_equality() || pair.sign.is('≡'));
        let found = match () {
            () if pair.left == pair.right => return,
            () if pair.is_equality() && is_numeral(&pair.left) && is_numeral(&pair.right) => {
                Err("it says nothing that needs checking".into())
            }
            () => problems(&pair, &[], pair.view(ledger, chain)),
        };
        match found {
            Ok(problems) => self.links.push(Link { pair, problems, may_define, is_shortcut }),
            Err(reason) => self.unread.extend((!may_define && !is_shortcut).then_some(reason)),
        }
    }
}
