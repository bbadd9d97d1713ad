//! The pieces that a path is cut into, and the first enclosure of the integral over one.

use super::enclose::{Enclosures, Integrator};
use super::path::Path;
use algebra::enclosure::{ComplexBall, Magnitude, RealBall};
use algebra::{Answer, Failure, FailureKind, Work};

/// How often the distance to an end may be halved, or that along a ray doubled.
pub(super) const MAX_DEPTH: i64 = 850;
/// From this depth on, a finite end is taken to be singular and is expanded. An infinite one is from `FIRST_TAIL`.
const FIRST_SINGULAR: i64 = 8;
pub(super) const FIRST_TAIL: i64 = 2;
/// Failures of one rough enclosure, away from the ends, after which a smaller outer piece is the better hope.
const ROUGH_FAILURES: u32 = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Start,
    Finish,
    /// The far end of a ray.
    Tail,
}

/// The parameters from `low` to `low + 2^log_length`, or for a tail all from `low`, which is that power.
#[derive(Clone)]
pub(super) struct Piece {
    pub(super) low: RealBall,
    pub(super) log_length: i64,
    pub(super) side: Option<Side>,
}

fn power_of_two(exponent: i64) -> RealBall {
    RealBall::of_magnitude(Magnitude::power_of_two(exponent))
}

/// Turns "undefined" into "undecided": that a wide enclosure failed does not show that the integrand has no value.
pub(super) fn doubted(failure: Failure) -> Failure {
    match failure.kind() {
        FailureKind::TooLarge | FailureKind::Misuse => failure,
        _ => failure.recast(FailureKind::Undecided),
    }
}

impl Piece {
    pub(super) fn end(side: Side, depth: i64, work: &mut Work) -> Answer<Self> {
        let log_length = if side == Side::Tail { depth } else { -depth };
        let low = match side {
            Side::Start => RealBall::default(),
            Side::Finish => work.at_precision(depth as u64 + 1, |work| power_of_two(-depth).neg().add_i64(1, work))?,
            Side::Tail => power_of_two(depth),
        };
        Ok(Self { low, log_length, side: Some(side) })
    }

    pub(super) fn first_two(path: &Path, work: &mut Work) -> Answer<[Self; 2]> {
        let (depth, last) = if path.to.is_some() { (1, Side::Finish) } else { (0, Side::Tail) };
        Ok([Self::end(Side::Start, depth, work)?, Self::end(last, depth, work)?])
    }

    pub(super) fn depth(&self) -> i64 {
        self.log_length.abs()
    }

    /// How often it has been halved, beyond what its distance from the start calls for.
    pub(super) fn fineness(&self) -> i64 {
        self.low.log_size() - self.log_length
    }

    /// The bits that its points have beyond those of a piece of ordinary size, and that cancellation may take there.
    pub(super) fn extra_bits(&self) -> u64 {
        self.depth().max(self.fineness()) as u64
    }

    /// The end piece of the next depth at which an expansion is worth trying.
    pub(super) fn deeper(&self, side: Side, work: &mut Work) -> Answer<Self> {
        Self::end(side, self.depth() + if self.depth() < 32 { self.depth().max(1) } else { self.depth() / 2 }, work)
    }

    /// What lies between this end piece and a deeper one.
    pub(super) fn shells_to(&self, deeper: &Self, side: Side, work: &mut Work) -> Answer<Vec<Self>> {
        let shell = |depth: i64| {
            let low = match side {
                Side::Start => power_of_two(-depth - 1),
                _ => Self::end(side, depth, work)?.low,
            };
            Ok(Self { low, log_length: if side == Side::Tail { depth } else { -depth - 1 }, side: None })
        };
        (self.depth()..deeper.depth()).map(shell).collect()
    }

    /// The point that lies `share` of the way along the piece.
    pub(super) fn at(&self, share: &RealBall, work: &mut Work) -> Answer<RealBall> {
        self.low.add(&share.shifted(self.log_length), work)
    }

    fn middle(&self, work: &mut Work) -> Answer<RealBall> {
        work.at_precision(self.extra_bits() + 4, |work| self.at(&power_of_two(-1), work))
    }

    pub(super) fn range(&self, work: &mut Work) -> Answer<RealBall> {
        Ok(self.middle(work)?.widened(Magnitude::power_of_two(self.log_length - 1)))
    }

    pub(super) fn halves(&self, work: &mut Work) -> Answer<[Self; 2]> {
        Ok([self.low.clone(), self.middle(work)?].map(|low| Self { low, log_length: self.log_length - 1, side: None }))
    }

    pub(super) fn is_expanded(&self) -> bool {
        self.side.is_some_and(|side| self.depth() >= if side == Side::Tail { FIRST_TAIL } else { FIRST_SINGULAR })
    }
}

impl Integrator<'_, '_> {
    /// The integrand over a piece, and over a box around it.
    pub(super) fn over(&mut self, path: &Path, piece: &Piece, near: Option<ComplexBall>) -> Answer<Enclosures> {
        self.at_precision((64 + 2 * piece.extra_bits()).min(960.max(64 + piece.extra_bits())), |this| {
            let t = Enclosures { on: piece.range(this.work())?.into(), near: near.map(Box::new) };
            let x = path.at(&t, this.work())?;
            this.values_at(path.body, path.level, x, true).map_err(doubted)
        })
    }

    /// The integral by the parameter over a piece, from the range of the integrand.
    pub(super) fn by_range(&mut self, path: &Path, piece: &Piece) -> Answer<Enclosures> {
        if piece.side == Some(Side::Tail) {
            return Err(Failure::undecided("an infinite range has no length"));
        }
        self.over(path, piece, None)?.map(|range| Ok(range.shifted(piece.log_length)))
    }

    /// Any enclosure of an inner integral, for all the values that the outer variables have.
    pub(super) fn roughly_along(&mut self, path: &Path) -> Answer<Enclosures> {
        let (mut pending, mut sum, mut failures) =
            (Piece::first_two(path, self.work())?.to_vec(), Enclosures::default(), 0);
        while let Some(piece) = pending.pop() {
            self.work().charge(300)?;
            let attempt = match (self.by_range(path, &piece), piece.side) {
                (Err(_), Some(side)) if piece.is_expanded() => self.by_expansion(path, side, piece.depth()),
                (attempt, _) => attempt,
            };
            let work = &mut self.machine.work;
            let may_deepen = piece.depth() < work.precision as i64 / 2;
            // Just beside a singularity, the range of an end piece says far too much.
            let is_fair =
                |end: &Enclosures| end.on.magnitude() <= sum.on.magnitude().max(end.on.least_magnitude()).shifted(4);
            let may_help =
                attempt.as_ref().map_or_else(|failure| failure.kind() != FailureKind::Undefined, |end| !is_fair(end));
            match piece.side {
                Some(side) if may_deepen && may_help => {
                    let deeper = piece.deeper(side, work)?;
                    let shells = piece.shells_to(&deeper, side, work)?;
                    pending.extend([deeper].into_iter().chain(shells));
                }
                None if attempt.is_err() && failures < ROUGH_FAILURES => {
                    failures += 1;
                    pending.extend(piece.halves(work)?);
                }
                _ => sum = sum.zip(&attempt?, ComplexBall::add, work)?,
            }
        }
        sum.zip(&path.span.values, ComplexBall::mul, self.work())
    }
}
