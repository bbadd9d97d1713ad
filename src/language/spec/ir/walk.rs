//! The children of each kind of node.

use super::*;

/// Writes the walk over a node's children once, for shared and for mutable references.
macro_rules! walk_children {
    ($walk:ident, $walk_loops:ident, $walk_block:ident, $open:path, $($mutable:tt)?) => {
        fn $walk_loops<'a>(loops: &'a $($mutable)? [Loop], visit: &mut impl FnMut(&'a $($mutable)? Expr)) {
            for Loop { domain, conditions, .. } in loops {
                visit(domain);
                for condition in conditions {
                    visit(condition);
                }
            }
        }

        fn $walk_block<'a>(statements: &'a $($mutable)? [Statement], visit: &mut impl FnMut(&'a $($mutable)? Expr)) {
            for statement in statements {
                match statement {
                    Statement::Assign(_, value) | Statement::Return(value) => visit(value),
                    Statement::For(loops, body) => {
                        $walk_loops(loops, visit);
                        $walk_block(body, visit);
                    }
                    Statement::If(condition, yes, no) => {
                        visit(condition);
                        $walk_block(yes, visit);
                        $walk_block(no, visit);
                    }
                }
            }
        }

        impl Expr {
            /// Visits each expression that is directly inside this one.
            pub fn $walk<'a>(&'a $($mutable)? self, visit: &mut impl FnMut(&'a $($mutable)? Expr)) {
                match &$($mutable)? self.kind {
                    Kind::Numeral(..) | Kind::Local(_) | Kind::Parameter(_) | Kind::BuiltinValue(_) => {}
                    Kind::Set(_) | Kind::Invalid | Kind::Assigned(_, None) => {}
                    Kind::Assigned(_, Some(one)) | Kind::Negate(one) | Kind::Not(one) | Kind::Range(one, None) => {
                        visit(one);
                    }
                    Kind::Range(low, Some(high)) => [low, high].into_iter().for_each(|end| visit(end)),
                    Kind::Apply(_, all) | Kind::Partial(_, all) | Kind::Builtin(_, all)
                    | Kind::List(all) | Kind::Logic(_, all) => {
                        IntoIterator::into_iter(all).for_each(visit);
                    }
                    Kind::Power(two) | Kind::Element(two) | Kind::Tuples(two) | Kind::Member(two) => {
                        IntoIterator::into_iter(&$($mutable)? **two).for_each(visit);
                    }
                    Kind::If(three) => IntoIterator::into_iter(&$($mutable)? **three).for_each(visit),
                    Kind::Sum(terms) => IntoIterator::into_iter(terms).for_each(|(_, term)| visit(term)),
                    Kind::Product(factors) => IntoIterator::into_iter(factors).for_each(|(_, factor)| visit(factor)),
                    Kind::Call { function, arguments, .. } => {
                        visit(function);
                        IntoIterator::into_iter(arguments).for_each(visit);
                    }
                    Kind::Lambda(lambda) => $open(lambda).into_iter().for_each(|Lambda { body, .. }| visit(body)),
                    Kind::Compare(comparison) => {
                        let Comparison { sides, modulus, .. } = &$($mutable)? **comparison;
                        IntoIterator::into_iter(sides).chain(modulus).for_each(visit);
                    }
                    Kind::With(bindings, body) => {
                        visit(body);
                        IntoIterator::into_iter(bindings).for_each(|(_, value)| visit(value));
                    }
                    Kind::Binder(binder) => {
                        let Binder { loops, body, .. } = &$($mutable)? **binder;
                        visit(body);
                        $walk_loops(loops, visit);
                    }
                    Kind::Block(statements) => $walk_block(statements, visit),
                }
            }
        }
    };
}

fn shared(lambda: &Arc<Lambda>) -> Option<&Lambda> {
    Some(lambda)
}

walk_children!(each_child, each_in_loops, each_in_block, shared,);
walk_children!(each_child_mut, each_in_loops_mut, each_in_block_mut, Arc::get_mut, mut);
