//! The transcendental built-ins, held to the table that `tests/special/generate.py` prints.

use crate::builtins::{Action, Value, find};
use algebra::enclosure::{ComplexBall, Magnitude};
use algebra::formal::{Expansion, Series, SeriesVariable};
use algebra::{Answer, FailureKind, Marks, Number, Rational, Work};
use num_bigint::BigInt;

/// The table's 60 digits, less two for rounding.
const TABLE_BITS: i64 = 192;
const PRECISION: u64 = 224;
const BUDGET: u64 = 2_500_000_000;
/// A wide argument may have no value, and is not given long to find that out.
const WIDE_BUDGET: u64 = 3_000_000;

/// Changes a number among the arguments, given how many came before it.
type Change<'c> = &'c dyn Fn(usize, Number, &mut Work) -> Answer<Number>;

struct Row<'t> {
    text: &'t str,
    name: &'t str,
    arguments: Vec<&'t str>,
    value: ComplexBall,
}

fn work_at(precision: u64) -> Work {
    let mut work = Work::new(BUDGET, None);
    work.precision = precision;
    work
}

fn fraction(text: &str) -> Rational {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    Rational::from_coprime(numerator.parse().unwrap(), denominator.parse().unwrap())
}

fn decimal(text: &str, work: &mut Work) -> Answer<ComplexBall> {
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = digits.split_once('.').map_or(0, |(_, places)| places.len() as i64);
    let scale = ComplexBall::from(10).pow_i64(exponent.parse::<i64>().unwrap() - places, work)?;
    ComplexBall::of_rational(&digits.replace('.', "").parse::<BigInt>().unwrap().into(), work)?.mul(&scale, work)
}

impl<'t> Row<'t> {
    fn parse(text: &'t str) -> Answer<Self> {
        let (call, value) = text.split_once(" = ").unwrap();
        let ((re, im), work) = (value.split_once(' ').unwrap(), &mut work_at(256));
        let value = decimal(re, work)?.add(&decimal(im, work)?.times_i(), work)?;
        let value = value.widened(value.magnitude().shifted(-TABLE_BITS));
        let mut words = call.split(' ');
        Ok(Self { text, name: words.next().unwrap(), arguments: words.collect(), value })
    }

    /// The tabled value or derivative.
    fn compute(&self, change: Change, work: &mut Work) -> Answer<ComplexBall> {
        let order = self.text.matches('\'').count();
        let variable = SeriesVariable { id: 0, expansion: Expansion::Step, terms: order + 2 };
        let mut count = 0..;
        let mut number = |word: &str, work: &mut Work| {
            let point = word.trim_end_matches('\'');
            let (re, im) = point.split_once(',').unwrap_or((point, "0"));
            let number = change(count.next().unwrap(), Number::complex(fraction(re), fraction(im)), work)?;
            let step = if point == word { Number::ZERO } else { Series::monomial(variable, 1).into() };
            number.add(&step, work).map(Value::from)
        };
        let mut argument = |word: &str| match word.strip_prefix('[').and_then(|word| word.strip_suffix(']')) {
            Some(list) => {
                let elements = list.split_terminator(';').map(|word| number(word, work)).collect::<Answer<Vec<_>>>()?;
                Value::list(elements, work)
            }
            None => number(word, work),
        };
        let arguments = self.arguments.iter().map(|word| argument(word)).collect::<Answer<Vec<_>>>()?;
        let numbers = || arguments.iter().map(|argument| argument.number().unwrap().clone()).collect::<Vec<_>>();
        let value = match find(self.name).unwrap().action {
            Action::Plain(code) => code(&arguments, work)?.into_number()?,
            Action::Unary(code) => code(&numbers()[0], work)?,
            Action::Numeric(code) => code(&numbers(), work)?,
            _ => panic!("`{}` is no function of numbers", self.name),
        };
        match value {
            Number::Series(series) => {
                series.coefficient(order as i64)?.enclose(work)?.mul_i64((1..=order as i64).product(), work)
            }
            constant if order == 0 => constant.enclose(work),
            _ => Ok(ComplexBall::default()),
        }
    }

    /// The enclosure, if there is one. It is a fault if that misses the value, or if the value is called undefined.
    fn enclosure(&self, precision: u64, change: Change) -> Result<Option<ComplexBall>, String> {
        match self.compute(change, &mut work_at(precision)) {
            Ok(found) if found.overlaps(&self.value, &mut work_at(256)).unwrap_or(true) => Ok(Some(found)),
            Ok(found) => Err(format!("WRONG at {precision} bits: {}, {}", found.re.to_f64(), found.im.to_f64())),
            Err(failure) if failure.kind() == FailureKind::Undefined => Err(format!("WRONG: {}", failure.why())),
            Err(_) => Ok(None),
        }
    }

    fn check_exact(&self) -> Result<(), String> {
        let at = |precision| self.enclosure(precision, &|_, number, _| Ok(number));
        // Where the precision is low, the bound on a tail is most of the radius.
        at(40)?;
        at(100)?;
        let (usual, mut precision) = (at(PRECISION)?, 2 * PRECISION);
        let fine = loop {
            match at(precision)? {
                Some(ball) if ball.accuracy() > PRECISION as i64 => break ball,
                _ if precision > 8 * PRECISION => return Err("no accurate value".to_owned()),
                _ => precision *= 2,
            }
        };
        let holds = usual.is_none_or(|usual| usual.overlaps(&fine, &mut work_at(precision)).unwrap());
        if holds { Ok(()) } else { Err("WRONG: it misses the value at twice the precision".to_owned()) }
    }

    /// Widens one argument at a time, to a ball or a box that has the tabled point near its edge. Gives how many of
    /// those had a value.
    fn check_wide(&self, seed: usize) -> Result<usize, String> {
        let count = self.arguments.iter().map(|word| word.split(';').count()).sum::<usize>().max(1);
        let mut found = 0;
        for (trial, bits) in [0, 2, 5, 12, 40, 90].into_iter().enumerate() {
            let choice = seed + trial;
            let widen = |place: usize, number: Number, work: &mut Work| {
                if place != choice / 4 % count {
                    return Ok(number);
                }
                work.allow(WIDE_BUDGET);
                let (radius, is_box) = (Magnitude::power_of_two(-bits), choice % 2 == 1);
                let offset = ComplexBall::from(if choice % 4 < 2 { 31 } else { -31 }).shifted(-bits - 5);
                let moved = number.enclose(work)?.add(&offset, work)?;
                Ok(if is_box {
                    moved.add(&offset.times_i(), work)?.widened(radius)
                } else {
                    moved.widened_real(radius)
                }
                .into())
            };
            let enclosure = self.enclosure(64 + 2 * bits as u64, &widen);
            found += usize::from(enclosure.map_err(|fault| format!("{fault} (radius 2^-{bits}, {choice})"))?.is_some());
        }
        Ok(found)
    }
}

fn table() -> String {
    let committed = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/special/values.txt");
    std::fs::read_to_string(std::env::var("LEMMATA_FUNCTION_TABLE").unwrap_or(committed.to_owned())).unwrap()
}

/// Checks every row, and gives what each check found.
fn check_rows<T>(check: impl Fn(&Row, usize) -> Result<T, String>) -> Vec<T> {
    let (table, mut faults) = (table(), Vec::new());
    let rows = table.lines().enumerate().filter_map(|(index, text)| {
        check(&Row::parse(text).unwrap(), index).map_err(|fault| faults.push(format!("{text}\n  {fault}"))).ok()
    });
    let found = rows.collect();
    assert!(faults.is_empty(), "{} rows failed:\n{}", faults.len(), faults.join("\n"));
    found
}

#[test]
fn an_enclosure_holds_the_tabled_value_and_that_at_twice_the_precision() {
    assert!(!check_rows(|row, _| row.check_exact()).is_empty());
}

#[test]
fn an_enclosure_over_a_wide_argument_holds_the_tabled_value() {
    let found = check_rows(|row, index| row.check_wide(index));
    assert!(found.iter().sum::<usize>() > 3 * found.len(), "too few wide arguments had a value");
}

/// An integral bounds its error by the integrand's size on a box, which is sound only where that is analytic.
#[test]
fn a_box_has_an_unmarked_value_only_off_the_cuts() {
    // Each call, with the place of its variable, two points on the cut and one off it.
    let calls = [
        ("log_gamma #", 0, ["-5/2", "-41/2"], "3"),
        ("zeta 1/3 #", 1, ["-5/2", "0"], "1/2"),
        ("polylog 2 #", 1, ["1", "3"], "9/10"),
        ("gamma_upper 0 #", 1, ["-2", "-500"], "500"),
        ("gamma_lower 1/3 #", 1, ["0", "-500"], "2"),
        ("exp_integral_ei #", 0, ["-2", "-500"], "500"),
        ("cos_integral #", 0, ["-2", "-500"], "500"),
        ("log_integral #", 0, ["1/2", "-2"], "2"),
        ("lambert_w #", 0, ["-2", "-1001/2721"], "-1/5"),
        ("bessel_j 1/3 #", 1, ["0", "-500"], "500"),
        ("bessel_y 1 #", 1, ["-2", "-500"], "500"),
        ("bessel_k 1 #", 1, ["-2", "-500"], "2"),
        ("hypergeometric_u 1/3 1 #", 2, ["-2", "-500"], "2"),
        ("hypergeometric [1/3;1/3] [7/4] #", 3, ["1", "5"], "-5"),
        ("hypergeometric [1;1;1] [2;3] #", 5, ["1", "5"], "-5"),
        ("agm 1 #", 1, ["0", "-2"], "2"),
        ("elliptic_e #", 0, ["1", "2"], "-2"),
        ("elliptic_f 1 #", 1, ["2", "7"], "1"),
    ];
    for (call, variable, on_cut, off_cut) in calls {
        let is_analytic = |point: &str| {
            let (text, work) = (call.replace('#', point) + " = 0 0", &mut work_at(64));
            let widen = |place: usize, number: Number, work: &mut Work| match place == variable {
                true => Ok(number.enclose(work)?.widened(Magnitude::power_of_two(-12)).into()),
                false => Ok(number),
            };
            Row::parse(&text).unwrap().compute(&widen, work).is_ok() && !work.marks.has(Marks::NOT_ANALYTIC)
        };
        assert_eq!([on_cut[0], on_cut[1], off_cut].map(is_analytic), [false, false, true], "{call}");
    }
}
