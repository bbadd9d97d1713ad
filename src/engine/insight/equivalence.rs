//! Tells when two formulas are the same by the rules of arithmetic and their definitions alone.

use algebra::{Answer, Work};
use language::builtins::{Id, Sort};
use language::spec::ir::*;
use language::spec::{print, uses};
use language::symbolic::{Head, Lowering, Scope, Term, Terms};

/// Formulas that cost more than this to compare are taken to differ.
const ALLOWANCE: u64 = 400_000;

/// Whether `difference`, made of the terms of some formulas, is zero.
fn vanishes<'p, const N: usize>(
    formulas: [&'p Expr; N],
    program: &'p Program,
    difference: impl Fn(&Terms, [Term; N]) -> Term,
) -> bool {
    let test = |mut lowering: Lowering<'p>| -> Answer<bool> {
        let (terms, work) = (Terms::default(), &mut Work::new(ALLOWANCE, None));
        let (mut scope, mut lowered) = (Scope::of(program, &terms), [terms.integer(0); N]);
        for slot in formulas.iter().flat_map(|formula| uses(formula, program).locals.iter()) {
            scope.set(slot, terms.symbol(&format!("local {slot}")));
        }
        for (term, formula) in lowered.iter_mut().zip(formulas) {
            *term = lowering.lower(&terms, formula, &scope, work)?;
        }
        let whole = with_opaque_parts_by_text(difference(&terms, lowered), &terms, &lowering, program, work)?;
        Ok(terms.normal_form(whole, work)?.is_zero())
    };
    if matrix_products(formulas[0], program) != matrix_products(formulas[N - 1], program) {
        return false;
    }
    let has_definitions = || !program.reachable(formulas).is_empty();
    test(Lowering::new(program).keeping_definitions()).unwrap_or(false)
        || has_definitions() && test(Lowering::new(program)).unwrap_or(false)
}

/// The matrices in each product of several, in order. They do not commute, as the atoms of a normal form do.
fn matrix_products(formula: &Expr, program: &Program) -> Vec<Vec<(ProductOperator, String)>> {
    let mut products = Vec::new();
    formula.each_node(&mut |node| {
        if let Kind::Product(factors) = &node.kind {
            let matrices = factors.iter().filter(|factor| factor.1.sort == Sort::List);
            products.push(matrices.map(|(operator, matrix)| (*operator, print(matrix, program))).collect::<Vec<_>>());
        }
    });
    products.retain(|matrices| matrices.len() > 1);
    products
}

/// What is not modelled is known by its place in a tree, but two trees may both have it.
fn with_opaque_parts_by_text(
    term: Term,
    terms: &Terms,
    lowering: &Lowering,
    program: &Program,
    work: &mut Work,
) -> Answer<Term> {
    let (mut numbers, mut changes) = (std::collections::BTreeMap::new(), Vec::new());
    for part in terms.subterms(term) {
        if let Head::Opaque(number) = terms.head(part) {
            let first = *numbers.entry(print(lowering.opaque(number), program)).or_insert(number);
            changes.push((part, terms.node(Head::Opaque(first), &terms.operands(part))));
        }
    }
    terms.substitute(term, &changes, work)
}

pub(super) fn are_same_formula(a: &Expr, b: &Expr, program: &Program) -> bool {
    vanishes([a, b], program, |terms, [a, b]| terms.difference(a, b))
}

/// What a proposition compares with zero, and how, if that is all that it says.
fn against_zero(proposition: &Expr) -> Option<(&Expr, Relation)> {
    let Kind::Compare(comparison) = &proposition.kind else { return None };
    match (comparison.sides.as_slice(), comparison.relations.as_slice(), &comparison.modulus) {
        ([side, zero], [relation], None) if zero.as_word() == Some(0) => Some((side, *relation)),
        _ => None,
    }
}

fn is_plainly_positive(factor: &Expr) -> bool {
    match &factor.kind {
        Kind::Numeral(value, _) => value.sign().is_gt(),
        Kind::Power(parts) => is_plainly_positive(&parts[0]),
        Kind::Builtin(builtin, _) => matches!(builtin.id, Id::FACTORIAL | Id::DOUBLE_FACTORIAL),
        _ => false,
    }
}

/// Whether `product` is `base` with one more factor, which for an inequality must be positive.
fn is_multiple(mut product: &Expr, base: &Expr, is_equation: bool, program: &Program) -> bool {
    while let (Kind::Negate(operand), true) = (&product.kind, is_equation) {
        product = operand;
    }
    let Kind::Product(factors) = &product.kind else { return are_same_formula(product, base, program) };
    factors.iter().filter(|(_, factor)| is_equation || is_plainly_positive(factor)).any(|(operator, factor)| {
        vanishes([product, factor, base], program, |terms, [whole, factor, base]| {
            let exponent = terms.integer(if *operator == ProductOperator::Over { -1 } else { 1 });
            terms.difference(whole, terms.product(&[base, terms.power(factor, exponent)]))
        })
    })
}

/// Whether `edited` is true wherever `original` is and it has a value, for a reason that no case could get around: it
/// is the same formula, or it scales something that is compared with zero.
pub(super) fn follows_from(edited: &Expr, original: &Expr, program: &Program) -> bool {
    match (&edited.kind, &original.kind, against_zero(edited).zip(against_zero(original))) {
        _ if are_same_formula(edited, original, program) => true,
        (Kind::Logic(Connective::And, new), Kind::Logic(Connective::And, old), _) => {
            new.iter().all(|new| old.iter().any(|old| follows_from(new, old, program)))
        }
        (.., Some(((product, relation), (base, same)))) if relation == same => {
            is_multiple(product, base, relation == Relation::Equal, program)
        }
        _ => false,
    }
}
