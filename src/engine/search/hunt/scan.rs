//! Cases near the zeros and dips of a quantity that is no rational function, found from its values along a line.

use super::Hunt;
use super::nearby::{estimate, exactly, recognised, simplest};
use super::point::{Coordinate, Line};
use super::quantities::{Purpose, Quantity};
use super::solve::Section;
use crate::search::Point;
use algebra::Number;

const MOST_LEVERS: usize = 4;
/// How far from the base the quantity is read, on each side.
const OFFSETS: [f64; 15] = [0.0625, 0.25, 0.5, 1., 2., 3., 5., 8., 14., 30., 70., 200., 1e3, 3e4, 1e6];
/// A quantity is also read at these fractions of the base value, since much happens close to 0.
const SHARES: [f64; 3] = [0.125, 1.0 / 128.0, 1.0 / 65536.0];
const MOST_ZEROS: usize = 3;
const MOST_DIPS: usize = 2;
/// How narrow the bracket of a zero becomes, for its size. A dip is flat, and gives half as many digits.
const ZERO_WIDTH: f64 = 1e-11;
const DIP_WIDTH: f64 = 1e-6;
const GOLDEN_SECTION: f64 = 0.381_966;

/// A place on the line, and the quantity's value there.
type Sample = (f64, f64);

/// A quantity along one coordinate.
struct Track<'t> {
    quantity: &'t Quantity<'t>,
    variable: &'t Coordinate,
    line: Line,
    base: &'t Point,
}

impl Track<'_> {
    fn is_narrow(&self, low: f64, high: f64, width: f64) -> bool {
        high - low
            <= (width * low.abs().max(high.abs()).max(1e-3)).max(if self.variable.is_whole() { 2.0 } else { 0.0 })
    }
}

impl Hunt<'_, '_> {
    pub(super) fn scan(&mut self) {
        let plan = self.plan;
        for (round, base) in self.bases.clone().iter().enumerate() {
            for quantity in self.quantities(&[
                Purpose::Constraint,
                Purpose::Margin,
                Purpose::Apart,
                Purpose::Boundary,
                Purpose::Divisor,
            ]) {
                let variables = self.variables(quantity, base);
                // With one coordinate, each base is on the same line.
                for variable in variables.iter().take(if round > 1 && variables.len() == 1 { 0 } else { MOST_LEVERS }) {
                    let (line, constraints) =
                        (Line::along([variable]), self.constraints(base, std::slice::from_ref(variable)));
                    let zeros = self.consult(|machine| {
                        let section = Section::of(plan, quantity, &line, (&constraints, base), machine)?;
                        section.where_it_is(&Number::ZERO, machine)
                    });
                    if zeros.is_none() {
                        self.scan_along(&Track { quantity, variable, line, base });
                    }
                }
            }
        }
    }

    fn sample(&mut self, track: &Track, place: f64) -> Option<Sample> {
        let place = if track.variable.is_whole() { place.round() } else { place };
        let t = exactly(place)?;
        let mut point = self.compute(|work| track.line.at(&t, track.base, work))?;
        if !self.equations.is_empty() {
            point = self.completions(&point, std::slice::from_ref(track.variable)).into_iter().next()?;
        }
        Some((place, self.read(track.quantity, &point)?.value))
    }

    fn scan_along(&mut self, track: &Track) {
        let start = track.variable.of(track.base).and_then(|start| self.compute(|work| estimate(start, work)));
        let Some([start, _]) = start else { return };
        // Few bits make a cheap case.
        let start = (start * 64.0).round() / 64.0;
        let mut samples = Vec::from_iter(self.sample(track, start));
        samples.extend(SHARES.iter().filter_map(|share| self.sample(track, start * share)));
        for way in [1.0, -1.0] {
            samples.extend(OFFSETS.iter().map_while(|offset| self.sample(track, start + way * offset)));
        }
        samples.sort_by(|a, b| a.0.total_cmp(&b.0));
        samples.dedup_by(|a, b| a.0 == b.0);
        let by_distance = |a: &&[Sample], b: &&[Sample]| (a[1].0 - start).abs().total_cmp(&(b[1].0 - start).abs());
        let mut zeros: Vec<&[Sample]> =
            samples.windows(2).filter(|pair| (pair[0].1 < 0.0) != (pair[1].1 < 0.0)).collect();
        let is_dip = |three: &&[Sample]| {
            three[1].1 != 0.0 && [three[0].1, three[2].1].iter().all(|beside| beside / three[1].1 > 1.0)
        };
        let mut dips: Vec<&[Sample]> = samples.windows(3).filter(is_dip).collect();
        zeros.sort_by(by_distance);
        dips.sort_by(by_distance);
        zeros.into_iter().take(MOST_ZEROS).for_each(|pair| self.bisect(track, pair[0], pair[1]));
        dips.into_iter().take(MOST_DIPS).for_each(|three| self.dig(track, three[0].0, three[1], three[2].0));
    }

    /// Between two samples of different signs.
    fn bisect(&mut self, track: &Track, mut low: Sample, mut high: Sample) {
        let negative = if low.1 < 0.0 { low.0 } else { high.0 };
        if track.quantity.purpose == Purpose::Margin {
            simplest(negative, 0.0).iter().for_each(|t| drop(self.try_at(t, &track.line, track.base)));
        }
        while !track.is_narrow(low.0, high.0, ZERO_WIDTH)
            && let Some(middle) = self.sample(track, low.0.midpoint(high.0))
        {
            *(if (middle.1 < 0.0) == (low.1 < 0.0) { &mut low } else { &mut high }) = middle;
        }
        self.try_between(track, low.0, high.0);
    }

    /// Seeks the bottom of a dip towards zero, by golden sections.
    fn dig(&mut self, track: &Track, mut low: f64, mut best: Sample, mut high: f64) {
        while !track.is_narrow(low, high, DIP_WIDTH) {
            let far = if high - best.0 > best.0 - low { high } else { low };
            let Some(new) = self.sample(track, best.0 + GOLDEN_SECTION * (far - best.0)) else { break };
            if new.1 / best.1 < 0.0 {
                return if new.0 < best.0 { self.bisect(track, new, best) } else { self.bisect(track, best, new) };
            }
            let worse = if new.1.abs() < best.1.abs() { std::mem::replace(&mut best, new) } else { new };
            *(if worse.0 < best.0 { &mut low } else { &mut high }) = worse.0;
        }
        self.try_between(track, low, high);
    }

    fn try_between(&mut self, track: &Track, low: f64, high: f64) {
        let middle = low.midpoint(high);
        for t in self.compute(|work| recognised(middle, high - low, work)).iter().flatten() {
            let member = self.try_at(t, &track.line, track.base);
            self.footholds.extend(member);
        }
        simplest(middle, high - low).iter().for_each(|t| self.try_around(t, &track.line, track.base));
    }
}
