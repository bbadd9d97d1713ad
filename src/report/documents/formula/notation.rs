//! Sets a call of a built-in as its entry says, or by its own rule where that depends on the form of its arguments.

use super::layout::POWER;
use super::printer::{Phrase, Printer, applied};
use super::{Math, name};
use language::builtins::{Action, Binding, Builtin, Id, Notation};
use language::spec::Precedence;
use language::spec::ir::{Expr, Kind};
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// The symbol of a built-in that has one, and what it stands for.
pub(super) fn gloss(builtin: &Builtin) -> Option<(Math, &'static str)> {
    let Notation::Symbol([template, ..], meaning) = builtin.notation else { return None };
    let end = ["_{#", "^{#", "^{(#", r"\,#", "("].iter().filter_map(|start| template.find(start)).min();
    Some((Math::token(&template[..end.unwrap_or(template.len())]), meaning))
}

/// The lasting text that a `Math::Form` needs. The entries have few templates, so this stays small.
fn lasting(form: String) -> &'static str {
    static FORMS: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut forms = FORMS.lock().unwrap_or_else(PoisonError::into_inner);
    forms.get(&*form).copied().unwrap_or_else(|| {
        let form = &*form.leak();
        forms.insert(form);
        form
    })
}

/// Whether what follows `before` is in a subscript, an exponent or the index of a root.
fn is_in_script(before: &str) -> bool {
    let mut open = Vec::new();
    for (at, character) in before.char_indices() {
        match character {
            '{' => open.push(before[..at].ends_with(['_', '^', '['])),
            '}' => open.truncate(open.len().saturating_sub(1)),
            _ => {}
        }
    }
    open.contains(&true)
}

impl Printer<'_> {
    pub(super) fn builtin(self, builtin: &Builtin, arguments: &[Expr]) -> Phrase {
        use Precedence as P;
        if let Some(phrase) = self.by_own_rule(builtin, arguments) {
            return phrase;
        }
        let fitting = |templates: &[&str]| {
            self.filled(templates[(arguments.len() - builtin.arity.start()).min(templates.len() - 1)], arguments)
        };
        let term = |at: usize| self.above(&arguments[at], P::Range);
        let (math, level) = match builtin.notation {
            Notation::Name => (applied(name(builtin.name), Vec::new(), self.each(arguments)), P::Atom),
            Notation::Symbol(templates, _) | Notation::Plain(templates, Binding::Atom) => (fitting(templates), P::Atom),
            Notation::Plain(templates, Binding::Factorial) => (fitting(templates), P::Factorial),
            Notation::Plain(templates, Binding::Power) => (fitting(templates), P::Power),
            Notation::Fenced(open, close) => (self.bare(&arguments[0]).fenced(open, close), P::Atom),
            Notation::Property(words) => (Math::Row(vec![term(0), Math::words(words)]), P::Comparison),
            Notation::Relation(sign) => (term(0).infix(sign, term(1)), P::Comparison),
            Notation::Modulo(template) => {
                let (reduced, modulus) = arguments.split_at(arguments.len() - 1);
                (self.filled(template, reduced).infix(r"\bmod", self.above(&modulus[0], P::Product)), P::Range)
            }
        };
        Phrase::new(math, level)
    }

    /// The template with its arguments put in, and the others after it in round brackets.
    pub(super) fn filled(self, template: &str, arguments: &[Expr]) -> Math {
        let (mut form, mut parts, mut placed) = (String::new(), Vec::new(), Vec::new());
        let mut pieces = template.split('#');
        form.extend(pieces.next());
        for piece in pieces {
            let (at, after) = (usize::from(piece.as_bytes()[0] - b'1'), &piece[1..]);
            parts.push(match &arguments[at] {
                argument if after.starts_with(['^', '_', '!']) => self.above(argument, Precedence::Factorial),
                argument if after.starts_with('(') => self.above(argument, Precedence::Factorial),
                argument if is_in_script(&form) => self.script(argument),
                argument if form.is_empty() => self.above(argument, Precedence::Sum),
                argument => self.bare(argument),
            });
            placed.push(at);
            form.extend(["@", after]);
        }
        let others = arguments.iter().enumerate().filter(|(at, _)| !placed.contains(at));
        let head = match Math::Form(lasting(form.clone()), parts.clone()) {
            _ if parts.is_empty() => Math::Token(form),
            head if !head.is_tall() => head,
            _ => Math::Form(lasting(form.replace('(', r"\left(").replace(')', r"\right)")), parts),
        };
        applied(head, Vec::new(), others.map(|(_, argument)| self.bare(argument)).collect())
    }

    fn by_own_rule(self, builtin: &Builtin, arguments: &[Expr]) -> Option<Phrase> {
        use Precedence as P;
        let (math, level) = match (builtin.id, arguments) {
            (Id::CONVERGENCE_ORDER, _) => {
                (Math::words("order of convergence").called_with(self.each(arguments)), P::Atom)
            }
            _ if let Action::Asymptotic(relation) = builtin.action => return self.asymptotic(relation, arguments),
            _ if let Action::Calculus(operation) = builtin.action => return self.calculus(operation, arguments),
            (Id::EXP, [x]) if !self.is_script && !self.script(x).is_tall() => {
                (Math::form(POWER, [Math::token(r"\mathrm{e}"), self.script(x)]), P::Power)
            }
            (Id::INTEGRAL, [function, low, high]) => return self.integral(function, low, high),
            (Id::OUTCOME, [parameter]) => return Some(self.phrase(parameter)),
            (Id::SCALAR, [matrix]) => return Some(self.phrase(matrix)),
            (Id::CROSS, [u, v]) => (self.joined_by(r"\times", u, v), P::Sum),
            (Id::HADAMARD, [a, b]) => (self.joined_by(r"\odot", a, b), P::Sum),
            (Id::KRONECKER_PRODUCT, [a, b]) => (self.joined_by(r"\otimes", a, b), P::Sum),
            (Id::OUTER, [u, v]) => {
                let [u, v] = [u, v].map(|factor| self.operand(factor).above(P::Factorial));
                (Math::form(r"@{}@^{\mathsf{T}}", [u, v]), P::Product)
            }
            (Id::BLOCK, [rows]) => (self.matrix(rows)?, P::Atom),
            (Id::SMOOTH_FUNCTIONS | Id::EVEN_FUNCTIONS | Id::ODD_FUNCTIONS, [sources @ .., target]) => {
                let sources = sources.iter().map(|source| self.collection(source));
                let signature = Math::separated(sources, &[Math::Operator(r"\times")]).infix(r"\to", self.bare(target));
                (gloss(builtin)?.0.called_with([signature]), P::Atom)
            }
            (Id::TUPLES, [set, n]) => (Math::form(POWER, [self.set_as_base(set), self.script(n)]), P::Power),
            (Id::DET, [rows]) if let Some(grid) = self.grid(rows) => {
                (Math::form(r"\begin{vmatrix}@\end{vmatrix}", [grid]), P::Product)
            }
            (Id::DET, [rows]) => (Math::Row(vec![Math::token(r"\det"), self.by_entry(rows)?]), P::Product),
            (Id::MATRICES, [set, m, n]) => {
                let shape = Math::form(r"@\times @", [m, n].map(|size| self.in_script().above(size, P::Product)));
                (Math::form(POWER, [self.set_as_base(set), shape]), P::Power)
            }
            (Id::SYMMETRIC_MATRICES, [set, n]) => {
                (applied(Math::token(r"\mathrm{Sym}"), vec![self.script(n)], vec![self.collection(set)]), P::Atom)
            }
            (Id::HYPERGEOMETRIC, _) => (self.hypergeometric(r"\mathrm{F}", arguments)?, P::Atom),
            (Id::Q_HYPERGEOMETRIC, _) => (self.hypergeometric(r"\phi", arguments)?, P::Atom),
            _ => return None,
        };
        Some(Phrase::new(math, level))
    }

    /// `pFq(a, …; b, …; z)`, if both lists are written out.
    fn hypergeometric(self, letter: &str, arguments: &[Expr]) -> Option<Math> {
        let (Kind::List(upper), Kind::List(lower)) = (&arguments[0].kind, &arguments[1].kind) else { return None };
        let name = Math::token(format!("{{}}_{{{}}}{letter}_{{{}}}", upper.len(), lower.len()));
        let groups = [&upper[..], &lower[..], &arguments[2..]]
            .map(|group| if group.is_empty() { Math::token("-") } else { Math::commas(self.each(group)) });
        Some(name.called_with([Math::form("@;@;@", groups)]))
    }

    /// A product that is not associative with the plain one, so that it is bracketed as a factor.
    fn joined_by(self, sign: &'static str, left: &Expr, right: &Expr) -> Math {
        let [left, right] = [left, right].map(|factor| self.operand(factor).above(Precedence::Product));
        left.infix(sign, right)
    }

    fn set_as_base(self, set: &Expr) -> Math {
        let is_listed = matches!(set.kind, Kind::Range(..) | Kind::List(_));
        if is_listed { self.collection(set) } else { self.above(set, Precedence::Factorial) }
    }
}
