//! Which letters of a link stand for their definitions.
//!
//! An author who has said `x = 2t` may go on with x as a variable, or put 2t for it. The two sides of a true identity
//! have the same variables, so letters that only one side has are expanded first, the latest defined first of all.

use super::Pair;
use super::resolve::{Resolver, Waiting};
use crate::ledger::{Chain, View, labelled};
use crate::parse::Choices;
use crate::tree::{Expr, Op, Read, Symbol};
use std::collections::BTreeSet;

const MOST_RUNGS: usize = 10;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Rung {
    pub(super) expanded: BTreeSet<Symbol>,
    /// A variable of both sides that it gives a number, so that the link is only a special case.
    pub(super) frozen: Option<Symbol>,
}

impl Resolver<'_> {
    /// What an expression depends on, with `x_0` and `x_1` told apart.
    fn labelled_leaves(&self, expr: &Expr) -> BTreeSet<Symbol> {
        let mut leaves: BTreeSet<Symbol> = self.leaves(expr).into_iter().collect();
        let bodies = self.lets.iter().flat_map(|it| it.equations()).map(|it| &it.value);
        let (mut labels, mut families) = (Vec::new(), Vec::new());
        for expr in bodies.chain([expr]) {
            expr.visit(&mut |part, _| {
                if let Op::Symbol(symbol) = &part.op
                    && leaves.contains(symbol)
                    && let Some(label) = labelled(symbol, &part.operands)
                    && self.waiting.iter().any(|it| it.printed == label)
                {
                    labels.push(label);
                    families.push(symbol.clone());
                }
            });
        }
        leaves.retain(|leaf| !families.contains(leaf));
        leaves.into_iter().chain(labels).collect()
    }
}

/// The sets of letters that are worth expanding, the likeliest first. With premises, the two things that should have
/// the same variables are the link and its premises.
pub(super) fn rungs(pair: &Pair, premises: &[(&Chain, Pair)], view: View, choices: &Choices) -> Read<Vec<Rung>> {
    let (mut rungs, mut rung) = (Vec::<(usize, Rung)>::new(), Rung::default());
    let mut tried = BTreeSet::new();
    let mut candidates: Vec<(bool, Symbol)> = Vec::new();
    for _ in 0..MOST_RUNGS {
        let mut choices = choices.clone();
        let mut resolver = Resolver::new(view, &mut choices, &rung.expanded)?;
        let read = resolver.sides(pair).and_then(|sides| match premises {
            [] => Ok(sides),
            _ => Ok([Op::List.of(sides), Op::List.of(resolver.premises(premises)?)]),
        });
        match (read, rungs.last()) {
            (Ok(sides), _) => {
                let [left, right] = sides.each_ref().map(|side| resolver.labelled_leaves(side));
                let is_one_sided = |it: &Waiting| left.contains(&it.printed) != right.contains(&it.printed);
                let (now, stance) = (view.now, &resolver.chain.stance);
                let may_freeze = |it: &Waiting| {
                    let moment = it.definition.moment;
                    !stance.is_general
                        && (moment.sentence == now.sentence || it.definition.is_announced && now.is_near(moment))
                };
                let mut waiting = resolver.waiting.clone();
                waiting.retain(|it| is_one_sided(it) || !it.definition.is_value || may_freeze(it));
                waiting.sort_by_key(|it| (is_one_sided(it), !it.definition.is_value, it.definition.moment.tick));
                candidates =
                    waiting.iter().map(|it| (it.definition.is_value && !is_one_sided(it), it.letter.clone())).collect();
                rungs.push((left.symmetric_difference(&right).count(), rung.clone()));
            }
            (Err(_), Some((_, last))) => rung = last.clone(),
            (Err(_), None) => break,
        }
        let Some((freezes, letter)) = candidates.iter().rfind(|(_, letter)| !tried.contains(letter)) else { break };
        tried.insert(letter.clone());
        rung.expanded.insert(letter.clone());
        rung.frozen = rung.frozen.or(freezes.then(|| letter.clone()));
    }
    let free = || rungs.iter().filter(|(_, rung)| rung.frozen.is_none());
    let best = free().min_by_key(|(imbalance, _)| *imbalance);
    let mut chosen = Vec::new();
    for (_, rung) in [best, free().next_back(), rungs.first(), rungs.last()].into_iter().flatten() {
        chosen.extend((!chosen.contains(rung)).then(|| rung.clone()));
    }
    Ok(chosen)
}
