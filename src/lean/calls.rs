//! Calls, sums, products and powers. Each is written by the laws of its kind in as few atoms as they allow.

use super::quotients::Value;
use super::scope::{Chebyshev, Hypothesis, Writer, stuck};
use super::syntax::{Function, Lean, Name, Sequence, Shape, Type};
use algebra::{Answer, Rational};
use language::spec::ir::Relation;
use language::symbolic::Polynomial;

/// The most steps of a recurrence, or terms of a sum, that are written out.
const LONGEST: i64 = 40;
/// A base is split into the primes below this, so that 4^n and 2^n are related.
const SMALL_PRIMES: i64 = 100;

impl Writer {
    fn types(&self, call: &Lean) -> Answer<Vec<Type>> {
        let Shape::Call(name) = &call.shape else { return Ok(vec![Type::Field, Type::Integer]) };
        Ok(self.function(name)?.inputs.iter().map(|input| input.1).collect())
    }

    pub(super) fn call(&mut self, call: &Lean) -> Answer<Value> {
        let name: Name = if let Shape::Call(name) = &call.shape { name.clone() } else { "^".into() };
        let (parts, function): (Vec<&Lean>, _) = (call.parts.iter().collect(), self.function(&name).ok());
        if &*name == "recurrence" {
            return self.rewrite("recurrence_basis", &parts);
        }
        let is_first_kind = &*name == "chebyshev_t" && self.chebyshev == Chebyshev::FirstKind;
        if let Some(function) = function.as_ref().filter(|own| own.sequence.is_none() && !is_first_kind)
            && !["sum", "prod", "sqrt", "basis", "binomial", "pi", "cos", "sin", "exp"].contains(&&*name)
        {
            let value = self.unfolded(call, function)?;
            if &*name == "chebyshev_t" {
                self.scope.values.insert(call.clone(), value.clone());
                self.note_facts(call, &name, false)?;
            }
            return Ok(value);
        }
        let types = self.types(call)?;
        let operand = |(part, of): (&Lean, Type)| (of != Type::Function).then(|| self.value_of(part, of)).transpose();
        let operands = call.parts.iter().zip(types).map(operand).collect::<Answer<Vec<_>>>()?;
        if let Some(known) = self.same_call(call, &operands)? {
            let value = self.value(&known)?;
            return self.transported(call, &known, value);
        }
        let expanded = match (&*name, &function) {
            ("^", _) => self.power(call)?,
            ("sum" | "prod", _) => self.fold(call, &name, &operands)?,
            ("basis", _) => self.basis(call)?,
            ("chebyshev_t", Some(function)) => self.first_kind(call, function)?,
            ("binomial", _) => self.binomial(call)?,
            ("cos" | "sin" | "exp", _) => self.additive(call, &name)?,
            (_, Some(function)) if let Some(sequence) = &function.sequence => {
                self.sequence(call, function, sequence)?
            }
            _ => None,
        };
        let is_atom = expanded.is_none();
        let value = match expanded {
            Some(value) => value,
            None => {
                let integer = if &*name == "^" { self.as_integer_power(call) } else { None };
                self.unknown(call, integer)
            }
        };
        self.scope.values.insert(call.clone(), value.clone());
        self.scope.calls.push((call.clone(), operands));
        self.note_facts(call, &name, is_atom)?;
        Ok(value)
    }

    /// By the formula that defines it.
    pub(super) fn unfolded(&mut self, call: &Lean, function: &Function) -> Answer<Value> {
        self.via(call, "rfl", &function.at(&function.body, &call.parts).bare())
    }

    /// What is known of a call's value, beyond the formula for it.
    fn note_facts(&mut self, call: &Lean, name: &str, is_atom: bool) -> Answer<()> {
        let parts: Vec<&Lean> = call.parts.iter().collect();
        let laws: &[&str] = match name {
            "sqrt" => &["sqrt_spec", "sqrt_positive"],
            "chebyshev_t" if is_atom => &["chebyshev_t_nonzero", "chebyshev_t_square"],
            "chebyshev_t" if self.chebyshev == Chebyshev::Growing => &["chebyshev_t_nonzero", "chebyshev_t_large"],
            "chebyshev_t" => &["chebyshev_t_nonzero"],
            "cos" | "sin" if is_atom => &["unit_circle"],
            "exp" if is_atom => &["exp_positive"],
            "binomial" if is_atom => {
                self.note_binomial(call);
                &[]
            }
            "sum" if is_atom => &["sum_nonnegative"],
            "prod" if is_atom && !self.note("prod_positive", &parts) => &["prod_nonzero"],
            "^" if is_atom => {
                self.note_dominance(call);
                &["power_nonzero", "power_nonnegative", "power_of_sign", "power_large"]
            }
            "basis" if self.index(parts[2])?.as_constant().is_none() => {
                let (index, before) = (self.index(parts[2])?, parts[2].plus(-1));
                match (is_atom, index.constant_term().is_zero()) {
                    (true, true) => drop(self.note("basis_cassini", &parts)),
                    (true, false) => drop(self.value(&call.with_part(2, &before))?),
                    (false, _) => {}
                }
                for law in ["basis_nonzero", "basis_positive"] {
                    self.note(law, &[parts[0], parts[1], &before]);
                }
                if self.chebyshev == Chebyshev::Growing && is_atom {
                    self.note("basis_increasing", &[parts[0], parts[1], &before]);
                }
                &[]
            }
            _ => &[],
        };
        for law in laws {
            self.note(law, &parts);
        }
        if let Some(sequence) = self.function(name).ok().and_then(|function| function.sequence)
            && let Some((_, invariant)) =
                self.invariants.iter().find(|own| own.0 == call.with_part(sequence.place, &Lean::integer(0)))
        {
            let (Hypothesis { proof, proposition }, index) = (invariant.clone(), parts[sequence.place]);
            let instance = proposition.open(index);
            if let Ok(bound) = self.briefly(|this| this.prove(&instance.parts[0])) {
                self.learn(&format!("({proof} {} {bound})", index.argument(Type::Integer)), &instance.parts[1]);
            }
        }
        Ok(())
    }

    /// Orders two powers with one exponent whose bases are sums, such as `(r + s)^n` and `(r - s)^n`.
    fn note_dominance(&mut self, power: &Lean) {
        let is_like = |own: &&Lean| own.shape == power.shape && matches!(own.parts[0].shape, Shape::Binary(_));
        let others = self.scope.atoms.iter().map(|atom| &atom.formula).filter(is_like).filter(|own| *own != power);
        for other in Vec::from_iter(others.cloned()) {
            let ([x, y], n) = ([&power.parts[0], &other.parts[0]], &power.parts[1]);
            if self.index(n).ok() == self.index(&other.parts[1]).ok() && !self.note("power_dominant", &[x, y, n]) {
                self.note("power_dominant", &[y, x, n]);
            }
        }
    }

    /// An earlier call whose operands have the same values.
    fn same_call(&mut self, call: &Lean, operands: &[Option<Value>]) -> Answer<Option<Lean>> {
        let candidates: Vec<_> = self.scope.calls.iter().filter(|known| known.0.shape == call.shape).cloned().collect();
        for (known, values) in candidates {
            let mut is_same = true;
            for (place, pair) in operands.iter().zip(&values).enumerate() {
                is_same = is_same
                    && match pair {
                        (Some(own), Some(other)) => self.are_equal(own, other)?,
                        _ => call.parts[place].anonymous() == known.parts[place].anonymous(),
                    };
            }
            if is_same {
                return Ok(Some(known));
            }
        }
        Ok(None)
    }

    fn are_equal(&mut self, a: &Value, b: &Value) -> Answer<bool> {
        Ok(a.above.mul(&b.below, &mut self.work)? == b.above.mul(&a.below, &mut self.work)?)
    }

    /// The value of a call, from that of another whose operands are equal to its own.
    fn transported(&mut self, call: &Lean, other: &Lean, mut value: Value) -> Answer<Value> {
        let mut reached = other.clone();
        for (place, of) in self.types(call)?.into_iter().enumerate() {
            let own = &call.parts[place];
            if of != Type::Function && *own != other.parts[place] {
                let equation = self.prove(&own.compare(Relation::Equal, of, &other.parts[place]))?;
                let hole: Name = self.name("z").into();
                let function = reached.with_part(place, &Lean::variable(&hole, of)).argument(Type::Field);

                reached = reached.with_part(place, own);
                value =
                    self.moved(value, &reached, &format!("(congrArg (fun {hole} : {of} => {function}) {equation})"));
            }
        }
        Ok(value)
    }

    /// The value of a call by a law whose left side is the same call with its operands written differently.
    pub(super) fn by_law(&mut self, call: &Lean, law: &str, arguments: &[&Lean]) -> Answer<Option<Value>> {
        let Ok(Hypothesis { proof, proposition }) = self.briefly(|this| this.cite(law, arguments)) else {
            return Ok(None);
        };
        let value = self.via(&proposition.parts[0], &proof, &proposition.parts[1])?;
        self.transported(call, &proposition.parts[0], value).map(Some)
    }

    /// How far an index lies above the lowest one that has been met in its sequence and differs from it by a constant.
    pub(super) fn height(&mut self, sequence: Lean, index: &Polynomial) -> Answer<i64> {
        let offset = index.constant_term().as_word().filter(|own| own.unsigned_abs() < 1 << 32).ok_or_else(stuck)?;
        let stem = index.sub(&Polynomial::constant(offset), &mut self.work)?;
        let lowest = self.scope.lowest.entry((sequence, self.written(&stem, Type::Field)?)).or_insert(offset);
        self.scope.is_stale |= offset < *lowest;
        *lowest = offset.min(*lowest);
        Ok(offset - *lowest)
    }

    fn sequence(&mut self, call: &Lean, function: &Function, sequence: &Sequence) -> Answer<Option<Value>> {
        let (n, first) = (&call.parts[sequence.place], Lean::integer(sequence.lowest + sequence.order()));
        let index = self.index(n)?;
        let unfolds = match index.as_constant() {
            Some(constant) => constant.as_word().is_some_and(|own| own <= sequence.lowest.saturating_add(LONGEST)),
            None => {
                let height = self.height(call.with_part(sequence.place, &Lean::integer(0)), &index)?;
                (sequence.order()..=LONGEST).contains(&height)
                    && self.briefly(|this| this.prove(&first.at_most(n))).is_ok()
            }
        };
        let operands =
            call.parts.iter().zip(&function.inputs).map(|(own, input)| format!(" {}", own.argument(input.1)));
        let equation = format!("({}.eq_def{})", function.name, operands.collect::<String>());
        unfolds.then(|| self.via(call, &equation, &function.at(&function.body, &call.parts).bare())).transpose()
    }

    fn fold(&mut self, call: &Lean, name: &str, operands: &[Option<Value>]) -> Answer<Option<Value>> {
        let parts: Vec<&Lean> = call.parts.iter().collect();
        let (low, high) = (self.index(parts[1])?, self.index(parts[2])?);
        let unfolds = match high.sub(&low, &mut self.work)?.as_constant() {
            Some(length) => length.as_word().is_some_and(|length| length <= LONGEST),
            None => {
                (1..=LONGEST).contains(&self.height(Lean::call(name, [self.written(&low, Type::Integer)?]), &high)?)
            }
        };
        for (law, applies) in [("empty", true), ("last", unfolds)] {
            if applies && let Some(value) = self.by_law(call, &format!("{name}_{law}"), &parts)? {
                return Ok(Some(value));
            }
        }
        if name == "sum" { self.multiple_of_sum(call, operands) } else { Ok(None) }
    }

    /// The sum as a multiple of an earlier one over the same range.
    fn multiple_of_sum(&mut self, call: &Lean, operands: &[Option<Value>]) -> Answer<Option<Value>> {
        let sums: Vec<_> =
            self.scope.calls.iter().filter(|known| known.0.shape == call.shape).map(|known| known.0.clone()).collect();
        for other in sums {
            let (term, low, high) = (&other.parts[0], &call.parts[1], &call.parts[2]);
            if self.same_call(&call.with_part(0, term), operands)?.as_ref() != Some(&other) {
                continue;
            }
            let name: Name = self.name("k").into();
            let k = Lean::variable(&name, Type::Integer);
            let ratio = self.within(&k, [low, high], |this| {
                let (own, other) = (this.value(&call.parts[0].open(&k))?, this.value(&term.open(&k))?);
                let ratio = own.form.div(&other.form, &mut this.work)?;
                Some(this.written_product(&ratio)?).filter(|ratio| !ratio.mentions(&name)).ok_or_else(stuck)
            });
            if let Ok(ratio) = ratio
                && let Some(value) = self.by_law(call, "sum_scale", &[&call.parts[0], term, low, high, &ratio])?
            {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    /// A term of an index that has a plus sign, and the rest. The constant comes whole, and any other term once.
    fn peeled(&mut self, index: &Polynomial, has_constant: bool) -> Answer<Option<[Lean; 2]>> {
        let mut positive = index.terms().iter().filter(|term| term.1.sign().is_gt());
        let Some((monomial, times)) = positive.find(|term| has_constant || term.0.degree() > 0) else {
            return Ok(None);
        };
        let first =
            Polynomial::term(monomial.clone(), if monomial.degree() == 0 { times.clone() } else { Rational::ONE });
        let rest = index.sub(&first, &mut self.work)?;
        Ok(Some([self.written(&first, Type::Integer)?, self.written(&rest, Type::Integer)?]))
    }

    fn power(&mut self, call: &Lean) -> Answer<Option<Value>> {
        let (base, n) = (&call.parts[0], &call.parts[1]);
        let (exponent, constant) = (self.index(n)?, self.value(base)?.form.as_word());
        let opposite = exponent.scale(&(-1i64).into(), &mut self.work)?;
        if let Some(Ok(fixed)) = exponent.as_constant().and_then(|own| own.as_word()).map(u8::try_from) {
            let plain = call.with_part(1, &Lean::integer(fixed));
            let law = format!("(power_nat {} {fixed})", base.argument(Type::Field));
            let value = self.via(&plain, &law, &base.under(Shape::Raised(fixed.into())))?;
            return self.transported(call, &plain, value).map(Some);
        }
        match constant {
            Some(1) => return self.by_law(call, "power_of_one", &[n]),
            Some(whole)
                if let Some(prime) = [-1]
                    .into_iter()
                    .filter(|_| whole < -1)
                    .chain(2..SMALL_PRIMES.min(whole))
                    .find(|prime| whole.checked_rem(*prime) == Some(0)) =>
            {
                return self.by_law(call, "power_product", &[&Lean::integer(prime), &Lean::integer(whole / prime), n]);
            }
            _ => {}
        }
        let is_nonzero =
            self.briefly(|this| this.prove(&base.compare(Relation::Unequal, Type::Field, &Lean::integer(0)))).is_ok();
        if !is_nonzero
            && (1..=LONGEST).contains(&self.height(call.with_part(1, &Lean::integer(0)), &exponent)?)
            && let Some(value) = self.by_law(call, "power_add_natural", &[base, &n.plus(-1), &Lean::integer(1)])?
        {
            return Ok(Some(value));
        }
        match self.peeled(&exponent, is_nonzero)? {
            Some([_, rest]) if rest == Lean::integer(0) => Ok(None),
            Some([first, rest]) => {
                self.by_law(call, if is_nonzero { "power_add" } else { "power_add_natural" }, &[base, &first, &rest])
            }
            None if is_nonzero => self.by_law(call, "power_neg", &[base, &self.written(&opposite, Type::Integer)?]),
            None => Ok(None),
        }
    }

    fn as_integer_power(&mut self, call: &Lean) -> Option<Lean> {
        let base = self.as_integer(&call.parts[0])?;
        self.briefly(|this| this.prove(&Lean::integer(0).at_most(&call.parts[1]))).ok()?;
        Some(Lean::call("power", [base, call.parts[1].clone()]))
    }

    fn first_kind(&mut self, call: &Lean, function: &Function) -> Answer<Option<Value>> {
        let order = self.index(&call.parts[0])?;
        match order.terms() {
            _ if order.as_constant().is_some() => self.unfolded(call, function).map(Some),
            [(_, times)] if times.as_word().is_some_and(|times| (2..=LONGEST).contains(&times)) => {
                let [unit, rest] = self.peeled(&order, false)?.ok_or_else(stuck)?;
                self.by_law(call, "chebyshev_t_add", &[&unit, &rest, &call.parts[1]])
            }
            _ => Ok(None),
        }
    }

    /// By the values at m and m + 1, for each monomial m of the index.
    fn basis(&mut self, call: &Lean) -> Answer<Option<Value>> {
        let [p, q, n] = &call.parts[..] else { return Err(stuck()) };
        let index = self.index(n)?;
        let offset =
            index.constant_term().as_word().filter(|own| own.unsigned_abs() <= LONGEST as u64).ok_or_else(stuck)?;
        let stem = index.sub(&Polynomial::constant(offset), &mut self.work)?;
        let is_single = matches!(stem.terms(), [(_, times)] if times.as_word() == Some(1));
        let (law, arguments) = match offset {
            _ if !is_single && !stem.is_zero() => match self.peeled(&index, false)? {
                Some(halves) => ("basis_add", halves.into()),
                None => {
                    let opposite = index.scale(&(-1i64).into(), &mut self.work)?;
                    ("basis_neg", vec![self.written(&opposite, Type::Integer)?])
                }
            },
            2.. => ("basis_up", vec![self.written(&stem, Type::Integer)?.plus(offset - 2)]),
            ..0 => ("basis_down", vec![self.written(&index, Type::Integer)?]),
            _ if is_single => return Ok(None),
            0 => ("basis_zero", Vec::new()),
            1 => ("basis_one", Vec::new()),
        };
        self.by_law(call, law, &[p, q].into_iter().chain(&arguments).collect::<Vec<_>>())
    }
}
