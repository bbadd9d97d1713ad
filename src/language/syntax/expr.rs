//! Expressions, with a function for each level, loosest first:
//!
//! ```text
//! whole      = function ["with" bindings]
//! function   = names "->" function | logic
//! logic      = negation {("iff" | "implies" | "or" | "and") negation}
//! negation   = "not" negation | comparison
//! comparison = range ({relation range} ["(" "mod" sum ")"] | ["not"] "in" range)
//! range      = sum [".." [sum]] | "Formal" "order" count ["at" "infinity"]
//! sum        = product {("+" | "-") product}
//! product    = signed {("*" | "/") signed}
//! signed     = ("-" | "+") signed | "if" function "then" function "else" function | run
//! run        = operand {operand | "^" {"-"} operand | "!" | "!!"}
//! operand    = numeral | name | "(" group ")" | "[" group "]"
//! group      = [whole ({"," whole} | for_parts)]
//! for_parts  = {"for" name {"," name} "in" range {"where" logic}}
//! ```

use super::ast::*;
use super::lexer::TokenKind;
use super::parser::{Parsed, Parser};
use crate::source::{Diagnostic, Span, composed};

const CONNECTIVES: [Connective; 4] = [Connective::Iff, Connective::Implies, Connective::Or, Connective::And];
const RELATIONS: [Relation; 7] = [
    Relation::Equal,
    Relation::Unequal,
    Relation::Less,
    Relation::AtMost,
    Relation::Greater,
    Relation::AtLeast,
    Relation::HasDigits,
];

impl Parser<'_> {
    pub(super) fn node(&self, start: Span, kind: ExprKind) -> Expr {
        Expr { kind, span: self.since(start) }
    }

    pub(super) fn whole(&mut self) -> Parsed<Expr> {
        let body = self.function()?;
        if !self.eat("with") {
            return Ok(body);
        }
        let bindings = self.bindings()?;
        Ok(self.node(body.span, ExprKind::With(Box::new(body), bindings)))
    }

    /// `x = 1 and r = 2`.
    pub(super) fn bindings(&mut self) -> Parsed<Vec<(Name, Expr)>> {
        self.separated("and", |parser| {
            let name = parser.name()?;
            parser.expect("=")?;
            Ok((name, if parser.sees_lambda() { parser.lambda(Self::range)? } else { parser.range()? }))
        })
    }

    fn sees_lambda(&self) -> bool {
        let is_name = |distance| matches!(self.ahead(distance).kind, TokenKind::Name(_));
        if !self.sees("(") {
            return is_name(0) && self.sees_at(1, "->");
        }
        let last =
            (1..).step_by(2).find(|&distance| !(is_name(distance) && self.sees_at(distance + 1, ","))).unwrap_or(1);
        is_name(last) && self.sees_at(last + 1, ")") && self.sees_at(last + 2, "->")
    }

    fn lambda(&mut self, body: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        let start = self.peek().span;
        let bracketed = self.eat("(");
        let names = self.separated(",", Self::name)?;
        if bracketed {
            self.expect(")")?;
        }
        self.expect("->")?;
        let body = self.nested(body)?;
        Ok(self.node(start, ExprKind::Lambda(names, Box::new(body))))
    }

    fn function(&mut self) -> Parsed<Expr> {
        if self.sees_lambda() { self.lambda(Self::function) } else { self.logic() }
    }

    pub(super) fn logic(&mut self) -> Parsed<Expr> {
        self.connected(&CONNECTIVES)
    }

    fn connected(&mut self, connectives: &[Connective]) -> Parsed<Expr> {
        let Some((&connective, tighter)) = connectives.split_first() else { return self.negation() };
        let first = self.connected(tighter)?;
        if !self.sees(connective.word()) {
            return Ok(first);
        }
        let (start, mut operands) = (first.span, vec![first]);
        while self.eat(connective.word()) {
            operands.push(self.connected(tighter)?);
        }
        if connective == Connective::Iff && operands.len() > 2 {
            return Err(Diagnostic::two_readings(self.since(start), "(a iff b) and (b iff c)", "(a iff b) iff c"));
        }
        Ok(self.node(start, ExprKind::Logic(connective, operands)))
    }

    fn negation(&mut self) -> Parsed<Expr> {
        let start = self.peek().span;
        if !self.eat("not") {
            return self.comparison();
        }
        let operand = self.nested(Self::negation)?;
        Ok(self.node(start, ExprKind::Not(Box::new(operand))))
    }

    fn comparison(&mut self) -> Parsed<Expr> {
        let first = self.range()?;
        let start = first.span;
        let negated = self.sees_at(1, "in") && self.eat("not");
        if self.eat("in") {
            let domain = self.range()?;
            let member = self.node(start, ExprKind::Member(Box::new(first), Box::new(domain)));
            return Ok(if negated { self.node(start, ExprKind::Not(Box::new(member))) } else { member });
        }
        let mut links = Vec::new();
        while let Some(relation) = RELATIONS.into_iter().find(|relation| self.eat(relation.symbol())) {
            links.push((relation, self.range()?));
        }
        let mut modulus = None;
        if self.sees("(") && self.sees_infix_mod(1) {
            let open = self.advance();
            if links.is_empty() || links.iter().any(|link| !matches!(link.0, Relation::Equal | Relation::Unequal)) {
                return Err(Diagnostic::error(open, "`(mod m)` must follow an equation")
                    .hint("a congruence is `a = b (mod m)`, and a remainder `mod(a, m)`"));
            }
            self.advance();
            modulus = Some(Box::new(self.sum()?));
            self.expect(")")?;
        }
        Ok(if links.is_empty() {
            first
        } else {
            self.node(start, ExprKind::Compare { first: Box::new(first), links, modulus })
        })
    }

    /// Whether `mod` stands at `distance`, before an operand that is not a pair of arguments.
    fn sees_infix_mod(&self, distance: usize) -> bool {
        if !self.sees_at(distance, "mod") || !self.starts_operand(distance + 1) && !self.sees_at(distance + 1, "-") {
            return false;
        }
        let mut depth = 0;
        for token in &self.tokens[self.at + distance + 1..] {
            match token.kind {
                TokenKind::Fixed("(" | "[") => depth += 1,
                TokenKind::Fixed(")" | "]") => depth -= 1,
                TokenKind::Fixed(",") if depth == 1 => return false,
                _ => {}
            }
            if depth <= 0 {
                break;
            }
        }
        true
    }

    pub(super) fn range(&mut self) -> Parsed<Expr> {
        let start = self.peek().span;
        if self.sees("Formal") && self.sees_at(1, "order") {
            self.at += 2;
            let through = self.count()?;
            let at_infinity = self.eat("at") && self.expect("infinity").map(|()| true)?;
            return Ok(self.node(start, ExprKind::SeriesDomain { through, at_infinity }));
        }
        let low = self.sum()?;
        if !self.eat("..") {
            return Ok(low);
        }
        let has_end = self.peek().indent.is_none()
            && (self.starts_operand(0) || ["-", "+", "if"].iter().any(|word| self.sees(word)));
        let high = if has_end { Some(Box::new(self.sum()?)) } else { None };
        Ok(self.node(start, ExprKind::Range(Box::new(low), high)))
    }

    /// Operands joined by the two operators of one level. The first takes the operator `leading`.
    fn chain<O: Copy>(
        &mut self,
        leading: O,
        operators: [(&str, O); 2],
        operand: fn(&mut Self) -> Parsed<Expr>,
        kind: fn(Vec<(O, Expr)>) -> ExprKind,
    ) -> Parsed<Expr> {
        let first = operand(self)?;
        if !operators.iter().any(|(symbol, _)| self.sees(symbol)) {
            return Ok(first);
        }
        let (start, mut operands) = (first.span, vec![(leading, first)]);
        while let Some((_, operator)) = operators.into_iter().find(|(symbol, _)| self.eat(symbol)) {
            operands.push((operator, operand(self)?));
        }
        Ok(self.node(start, kind(operands)))
    }

    fn sum(&mut self) -> Parsed<Expr> {
        self.chain(
            SumOperator::Plus,
            [("+", SumOperator::Plus), ("-", SumOperator::Minus)],
            Self::product,
            ExprKind::Sum,
        )
    }

    fn product(&mut self) -> Parsed<Expr> {
        let operators = [("*", ProductOperator::Times), ("/", ProductOperator::Over)];
        self.chain(ProductOperator::Beside, operators, Self::signed, ExprKind::Product)
    }

    fn signed(&mut self) -> Parsed<Expr> {
        let start = self.peek().span;
        if self.eat("+") {
            return self.nested(Self::signed);
        }
        if self.eat("-") {
            let operand = self.nested(Self::signed)?;
            return Ok(self.node(start, ExprKind::Negate(Box::new(operand))));
        }
        if !self.eat("if") {
            return self.run();
        }
        let condition = self.nested(Self::function)?;
        self.expect("then")?;
        let yes = self.nested(Self::function)?;
        self.expect("else")?;
        let no = self.nested(Self::function)?;
        Ok(self.node(start, ExprKind::If(Box::new([condition, yes, no]))))
    }

    fn starts_operand(&self, distance: usize) -> bool {
        matches!(self.ahead(distance).kind, TokenKind::Name(_) | TokenKind::Numeral(_) | TokenKind::Fixed("(" | "["))
    }

    fn run(&mut self) -> Parsed<Expr> {
        let mut pieces = vec![self.operand()?];
        loop {
            let (start, spaced) = (self.peek().span, self.peek().spaced);
            if self.eat("^") {
                pieces.push(Piece { kind: PieceKind::Caret, span: start, spaced });
                while self.sees("-") {
                    pieces.push(Piece { kind: PieceKind::Minus, span: self.advance(), spaced: false });
                }
                pieces.push(self.operand()?);
            } else if self.eat("!") {
                let double = !self.peek().spaced && self.eat("!");
                if self.sees("!") {
                    return Err(Diagnostic::two_readings(start.to(self.peek().span), "(n!!)!", "(n!)!!"));
                }
                pieces.push(Piece { kind: PieceKind::Factorial { double }, span: self.since(start), spaced });
            } else if self.sees_infix_mod(0) {
                return Err(Diagnostic::error(start, "there is no infix `mod`")
                    .hint("write `mod(a, m)` for a remainder, or `a = b (mod m)` for a congruence"));
            } else if self.starts_operand(0)
                && self.peek().indent.is_none()
                && !(self.sees("(") && self.sees_infix_mod(1))
            {
                pieces.push(self.operand()?);
            } else {
                return Ok(self.node(pieces[0].span, ExprKind::Run(pieces)));
            }
        }
    }

    fn operand(&mut self) -> Parsed<Piece> {
        let (start, spaced) = (self.peek().span, self.peek().spaced);
        let kind = match &self.peek().kind {
            TokenKind::Numeral(numeral) => PieceKind::Numeral(numeral.clone()),
            TokenKind::Name(name) => PieceKind::Name(composed(name).into()),
            TokenKind::Fixed("(") => PieceKind::Round(self.nested(|parser| parser.group(")"))?),
            TokenKind::Fixed("[") => PieceKind::Square(self.nested(|parser| parser.group("]"))?),
            _ => return Err(self.unexpected("a number, a name or a bracket")),
        };
        self.advance();
        Ok(Piece { kind, span: self.since(start), spaced })
    }

    /// Stops at the closing bracket.
    fn group(&mut self, closer: &str) -> Parsed<Group> {
        let opener = self.advance();
        let elements = if self.sees(closer) { Vec::new() } else { self.separated(",", Self::whole)? };
        let parts = if elements.len() == 1 { self.for_parts()? } else { Vec::new() };
        if self.is_at_end() {
            return Err(Diagnostic::error(opener, "this bracket is never closed")
                .hint(format!("add a `{closer}`; to continue an item on the next line, indent that line")));
        }
        if self.sees(closer) { Ok(Group { elements, parts }) } else { Err(self.unexpected(&format!("`{closer}`"))) }
    }

    /// `x, r in Real`, after a `for`.
    pub(super) fn names_in_domain(&mut self) -> Parsed<(Vec<Name>, Expr)> {
        let names = self.separated(",", Self::name)?;
        self.expect("in")?;
        Ok((names, self.range()?))
    }

    pub(super) fn for_parts(&mut self) -> Parsed<Vec<ForPart>> {
        self.for_parts_while(|_| true)
    }

    /// Takes parts for as long as `continues` allows the next keyword.
    pub(super) fn for_parts_while(&mut self, continues: impl Fn(&Self) -> bool) -> Parsed<Vec<ForPart>> {
        let mut parts = Vec::new();
        while (parts.is_empty() || continues(self)) && self.eat("for") {
            let (names, domain) = self.names_in_domain()?;
            let mut conditions = Vec::new();
            while continues(self) && self.eat("where") {
                conditions.push(self.logic()?);
            }
            parts.push(ForPart { names, domain, conditions });
        }
        Ok(parts)
    }
}
