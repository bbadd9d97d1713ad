//! A kink or a jump that moves with an outer variable, as in `abs(x - y)`, hides that an inner integral is analytic.
//! Where it lies along a straight line in the inner variable, the inner range is split there.

use super::graph::{Call, End, Graph, MAX_LEVEL, NodeId, Op, Unary};
use algebra::{Answer, Number, Rational, Work};
use rustc_hash::{FxHashMap, FxHashSet};

/// Each kink doubles the number of inner integrals.
const MAX_KINKS: u32 = 4;

/// A node that has one form where `test` is negative, and another where it is positive.
struct Kink {
    node: NodeId,
    test: NodeId,
    /// The slope of the test in the inner variable, which is not zero.
    slope: Rational,
}

impl Graph {
    /// The integral over a variable that has this level.
    pub(super) fn integral(
        &mut self,
        level: usize,
        variable: NodeId,
        ends: [End<NodeId>; 2],
        body: NodeId,
        work: &mut Work,
    ) -> Answer<NodeId> {
        let place = |end: &End<NodeId>| match end {
            End::At(node) => self.as_constant(*node).cloned().map(End::At),
            End::Infinity(sign) => Some(End::Infinity(*sign)),
        };
        let is_upward = match (place(&ends[0]), place(&ends[1])) {
            (Some(End::At(low)), Some(End::At(high))) => {
                high.sub(&low, work)?.sign(work).is_ok_and(|sign| sign.is_gt())
            }
            (Some(End::Infinity(1)), _) | (_, Some(End::Infinity(-1))) => false,
            (Some(End::Infinity(_)), _) | (_, Some(End::Infinity(_))) => true,
            _ => false,
        };
        self.in_parts((level, variable), ends, body, if is_upward { MAX_KINKS } else { 0 }, work)
    }

    fn in_parts(
        &mut self,
        (level, variable): (usize, NodeId),
        ends: [End<NodeId>; 2],
        body: NodeId,
        most: u32,
        work: &mut Work,
    ) -> Answer<NodeId> {
        let kink = if most > 0 { self.kink(body, level, &mut FxHashSet::default(), work)? } else { None };
        let unsplit = self.push(Op::Integral(level, ends.clone(), body), work)?;
        let Some(Kink { node, test, slope }) = kink else { return Ok(unsplit) };
        let zero = self.constant(0, work)?;
        let offset = self.replaced(test, level, &mut FxHashMap::from_iter([(variable, zero)]), work)?;
        let mut root = self.scaled(offset, Number::from(slope.neg(work)?).reciprocal(work)?, work)?;
        for (end, is_low) in ends.iter().zip([true, false]) {
            if let End::At(end) = end {
                root = self.extreme(root, *end, is_low, work)?;
            }
        }
        let mut forms = match *self.op(node) {
            Op::Switch(_, [negative, _, positive]) => [negative, positive],
            _ => [self.scaled(test, -1, work)?, test],
        };
        if slope.sign().is_lt() {
            forms.reverse();
        }
        let ([low, high], mut parts) = (ends, Vec::new());
        for (ends, form) in [[low, End::At(root)], [End::At(root), high]].into_iter().zip(forms) {
            let body = self.replaced(body, level, &mut FxHashMap::from_iter([(node, form)]), work)?;
            parts.push(self.in_parts((level, variable), ends, body, most - 1, work)?);
        }
        let split = self.push(Op::Sum(parts), work)?;
        // A test that is not real has no sign: `abs(x + I y)` has no kink along the real line.
        let turned = self.scaled(offset, Number::imaginary_unit(), work)?;
        let off_axis = self.unary(Unary::Re, turned, work)?;
        self.push(Op::Switch(off_axis, [unsplit, split, unsplit]), work)
    }

    fn kink(&self, node: NodeId, level: usize, seen: &mut FxHashSet<NodeId>, work: &mut Work) -> Answer<Option<Kink>> {
        work.charge(100)?;
        if !self.depends(node, level) || !seen.insert(node) {
            return Ok(None);
        }
        if let Op::Switch(test, _) | Op::Unary(Unary::Abs, test) = *self.op(node)
            && (0..level).any(|outer| self.depends(test, outer))
            && !(level + 1..=MAX_LEVEL).any(|inner| self.depends(test, inner))
            && let Some(slope) = self.slope(test, level, work)?.filter(|slope| !slope.is_zero())
        {
            return Ok(Some(Kink { node, test, slope }));
        }
        let mut op = self.op(node).clone();
        op.operands_mut().into_iter().find_map(|operand| self.kink(*operand, level, seen, work).transpose()).transpose()
    }

    /// The derivative by a variable, if that is plainly a rational constant.
    fn slope(&self, node: NodeId, level: usize, work: &mut Work) -> Answer<Option<Rational>> {
        work.charge(50)?;
        match self.op(node) {
            _ if !self.depends(node, level) => Ok(Some(Rational::ZERO)),
            Op::Variable(_) => Ok(Some(Rational::ONE)),
            Op::Sum(terms) => terms.iter().try_fold(Some(Rational::ZERO), |sum, term| {
                sum.zip(self.slope(*term, level, work)?).map(|(sum, slope)| sum.add(&slope, work)).transpose()
            }),
            &(Op::Product([a, b]) | Op::Product([b, a]))
                if let Some(Number::Rational(factor)) = self.as_constant(a) =>
            {
                self.slope(b, level, work)?.map(|slope| slope.mul(factor, work)).transpose()
            }
            _ => Ok(None),
        }
    }

    /// A copy with some nodes that depend on a variable changed. `changes` gains the copies that are made.
    fn replaced(
        &mut self,
        node: NodeId,
        level: usize,
        changes: &mut FxHashMap<NodeId, NodeId>,
        work: &mut Work,
    ) -> Answer<NodeId> {
        if let Some(changed) = changes.get(&node) {
            return Ok(*changed);
        }
        if !self.depends(node, level) {
            return Ok(node);
        }
        let mut op = self.op(node).clone();
        let mut is_changed = false;
        for part in op.operands_mut() {
            let copy = self.replaced(*part, level, changes, work)?;
            is_changed |= std::mem::replace(part, copy) != copy;
        }
        if let Op::Call(Call { formula: Some(formula), .. }) = &mut op {
            *formula = self.replaced(*formula, level, changes, work)?;
        }
        let copy = if is_changed { self.push(op, work)? } else { node };
        changes.insert(node, copy);
        Ok(copy)
    }
}
