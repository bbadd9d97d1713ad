//! Splits one item into tokens, and answers the spellings of other systems with ours.

use super::ast::Numeral;
use crate::source::{Diagnostic, NOT_UTF8, Span, UNDECODED};
use algebra::kernel;
use num_bigint::BigInt;
use num_rational::BigRational;
use unicode_normalization::char::is_combining_mark;

const MAX_DECIMAL_EXPONENT: u64 = 10_000;
const MAX_DECIMAL_PLACES: usize = 10_000;

/// Words that are never names.
pub(super) const KEYWORDS: [&str; 20] = [
    "and", "corrects", "do", "else", "expect", "for", "if", "iff", "implies", "in", "needs", "not", "or", "return",
    "samples", "source", "then", "try", "where", "with",
];

/// Each spelling with the symbol that it stands for. A longer one comes before its own beginning.
#[rustfmt::skip]
const SYMBOLS: [(&str, &str); 35] = [
    ("..", ".."), ("->", "->"), ("<=", "<="), (">=", ">="), ("!=", "!="), ("=\u{338}", "!="), ("+", "+"), ("-", "-"),
    ("*", "*"), ("/", "/"), ("^", "^"), ("=", "="), ("<", "<"), (">", ">"), ("~", "~"), ("!", "!"), ("(", "("),
    (")", ")"), ("[", "["), ("]", "]"), (",", ","), (":", ":"), ("−", "-"), ("–", "-"), ("×", "*"), ("·", "*"),
    ("⋅", "*"), ("≤", "<="), ("≥", ">="), ("≠", "!="), ("∈", "in"), ("←", "<-"), ("↦", "->"), ("⩽", "<="), ("⩾", ">="),
];

/// Spellings from elsewhere, each with what to write instead.
const FOREIGN: [(&[&str], &str); 25] = [
    (&["**"], "a power is written `a^b`"),
    (&["==", ":="], "write a single `=`"),
    (&["<=>", "⇔", "⟺"], "write `iff`"),
    (&["=>", "⇒", "⟹"], "write `implies`, or `>=` for \"at least\""),
    (&["=<"], "write `<=`"),
    (&["<>", "~=", "/="], "write `!=`"),
    (&["&&", "&", "∧"], "write `and`"),
    (&["||", "∨"], "write `or`"),
    (&["¬"], "write `not`"),
    (&["|"], "write `abs(x)` for an absolute value, or `divides(a, b)`"),
    (&["//"], "write `floor(a/b)` for a whole quotient; a comment starts with `#`"),
    (&["%"], "write `mod(a, m)` for a remainder, or `a = b (mod m)`; a comment starts with `#`"),
    (&["≡"], "write `a = b (mod m)`"),
    (&["{", "}"], "group with round brackets, as in `x^(n+1)`; an index is `u[n]`, and a list `[1, 2]`"),
    (&["\\frac", "\\dfrac", "\\tfrac"], "a fraction is written `(a)/(b)`"),
    (&["\\sum", "∑", "\\prod", "∏"], "write `sum(e for k in 1..n)` or `prod(e for k in 1..n)`"),
    (&["\\sqrt", "√"], "write `sqrt(x)`"),
    (&["\\binom"], "write `binomial(n, k)`"),
    (&["\\", "$"], "a formula is not TeX: write `(a)/(b)`, `a * b`, `<=`, `pi` and `sqrt(x)`"),
    (&["...", "…"], "a range is written `1..n`, and a long sum `sum(e for k in 1..n)`"),
    (&["∞"], "an infinite range is written `1..`"),
    (&["÷"], "write `/`"),
    (&["⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "ⁿ"], "a power is written `x^2`"),
    (&["₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉", "ₙ"], "an index is written `x[1]`"),
    (&[";"], "put each item or statement on a line of its own"),
];

#[derive(Clone, Debug)]
pub(super) enum TokenKind<'a> {
    Name(&'a str),
    /// A keyword, or a symbol in its plain spelling.
    Fixed(&'static str),
    Numeral(Box<Numeral>),
    Text(&'a str),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: TokenKind<'a>,
    pub(super) span: Span,
    pub(super) spaced: bool,
    /// For the first token of a continuation line, the white space before it.
    pub(super) indent: Option<&'a str>,
}

/// Includes the invisible characters that come with text pasted from a web page.
pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

fn continues_name(character: char) -> bool {
    let is_letter = character.is_alphabetic() && !matches!(character, 'π' | 'ⁿ' | 'ₙ');
    is_letter || character.is_ascii_digit() || matches!(character, '_' | '\'')
}

/// The tokens of `span` in `text`, and then `End`.
pub(super) fn tokenize(text: &str, span: Span) -> Result<Vec<Token<'_>>, Diagnostic> {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut at, end) = (span.start as usize, span.end as usize);
    loop {
        let gap_start = at;
        at = end - skip_blanks_and_comments(&text[at..end]).len();
        let gap = &text[gap_start..at];
        if at == end {
            let span = Span::new(span.file, gap_start..gap_start);
            tokens.push(Token { kind: TokenKind::End, span, spaced: true, indent: None });
            return Ok(tokens);
        }
        let place = |length: usize| Span::new(span.file, at..at + length);
        let (kind, length) = next_token(&text[at..end], place)?;
        if !gap.starts_with(is_blank) && text[at..end].starts_with("!=") && !tokens.is_empty() {
            let before = &text[tokens[tokens.len() - 1].span.range()];
            return Err(Diagnostic::two_readings(place(2), &format!("{before}! = …"), &format!("{before} != …")));
        }
        let indent = gap.rsplit_once('\n').map(|(_, indent)| indent).filter(|_| !tokens.is_empty());
        tokens.push(Token { kind, span: place(length), spaced: !gap.is_empty(), indent });
        at += length;
    }
}

fn skip_blanks_and_comments(mut rest: &str) -> &str {
    loop {
        rest = rest.trim_start_matches(is_blank);
        if !rest.starts_with('#') {
            return rest;
        }
        rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
    }
}

pub(super) fn next_token(rest: &str, place: impl Fn(usize) -> Span) -> Result<(TokenKind<'_>, usize), Diagnostic> {
    let first = rest.chars().next().unwrap_or_default();
    if first.is_ascii_digit() {
        let (numeral, length) = numeral(rest).map_err(|cause| Diagnostic::error(place(1), cause))?;
        return Ok((TokenKind::Numeral(Box::new(numeral)), length));
    }
    if first == 'π' {
        return Ok((TokenKind::Name("pi"), first.len_utf8()));
    }
    if continues_name(first) && first != '\'' {
        let end = rest.find(|character| !continues_name(character) && !is_combining_mark(character));
        let word = &rest[..end.unwrap_or(rest.len())];
        let keyword = KEYWORDS.iter().find(|keyword| **keyword == word);
        return Ok((keyword.map_or(TokenKind::Name(word), |keyword| TokenKind::Fixed(keyword)), word.len()));
    }
    if matches!(first, '"' | '“' | '”' | '„') {
        let inside = rest[first.len_utf8()..].lines().next().unwrap_or_default();
        // Curly quotes may stand inside straight ones.
        let closes = |c: char| c == '"' || (first != '"' && matches!(c, '”' | '“'));
        let curly = || inside.char_indices().find(|(_, c)| *c == '”');
        let Some((length, quote)) = inside.char_indices().find(|(_, c)| closes(*c)).or_else(curly) else {
            return Err(Diagnostic::error(place(first.len_utf8()), "this quotation mark is not closed on its line"));
        };
        return Ok((TokenKind::Text(&inside[..length]), first.len_utf8() + length + quote.len_utf8()));
    }
    for (spellings, hint) in FOREIGN {
        if let Some(spelling) = spellings.iter().find(|spelling| rest.starts_with(**spelling)) {
            let cause = format!("`{spelling}` is not part of the language");
            return Err(Diagnostic::error(place(spelling.len()), cause).hint(hint));
        }
    }
    if let Some((spelling, symbol)) = SYMBOLS.iter().find(|(spelling, _)| rest.starts_with(spelling)) {
        return Ok((TokenKind::Fixed(symbol), spelling.len()));
    }
    if first == UNDECODED {
        return Err(Diagnostic::error(place(first.len_utf8()), NOT_UTF8));
    }
    let cause = format!(
        "the character `{}` (U+{:04X}) has no meaning here",
        if first.is_control() { '\u{fffd}' } else { first },
        u32::from(first)
    );
    let error = Diagnostic::error(place(first.len_utf8()), cause);
    Err(match first {
        '.' => {
            error.hint("a decimal has digits on both sides of its point, as in `0.5`; a claim ends with no full stop")
        }
        '\'' | '‘' | '’' => error.hint("text goes in double quotes"),
        _ => error,
    })
}

fn digits(text: &str) -> &str {
    &text[..text.find(|character: char| !character.is_ascii_digit()).unwrap_or(text.len())]
}

fn numeral(text: &str) -> Result<(Numeral, usize), String> {
    let whole = digits(text);
    let places = text[whole.len()..].strip_prefix('.').map_or("", digits);
    let mut length = whole.len() + places.len() + usize::from(!places.is_empty());
    let mut exponent = 0;
    if let Some(after) = text[length..].strip_prefix(['e', 'E']) {
        let unsigned = after.strip_prefix(['+', '-', '−']).unwrap_or(after);
        let written = digits(unsigned);
        if !written.is_empty() {
            let size = written.parse::<u64>().ok().filter(|&size| size <= MAX_DECIMAL_EXPONENT);
            let size =
                size.ok_or(format!("a numeral's exponent may be at most {MAX_DECIMAL_EXPONENT}; write `10^n`"))? as i64;
            exponent = if after.starts_with(['-', '−']) { -size } else { size };
            length = text.len() - unsigned.len() + written.len();
        }
    }
    if places.len() > MAX_DECIMAL_PLACES || (exponent != 0 && whole.len() > MAX_DECIMAL_PLACES) {
        return Err(format!("a decimal may have at most {MAX_DECIMAL_PLACES} places"));
    }
    let mantissa = kernel::parse_digits(&format!("{whole}{places}")).unwrap_or_default();
    let (value, unit) = match exponent - places.len() as i64 {
        0 => (BigRational::from(mantissa), BigRational::from(BigInt::from(1))),
        power => {
            let unit = BigRational::from(BigInt::from(10)).pow(power as i32);
            (&unit * mantissa, unit)
        }
    };
    Ok((Numeral { text: text[..length].into(), value, unit }, length))
}
