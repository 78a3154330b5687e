//! Sums of a function of k times a function of n - k, whose series is a product. Binomial
//! transforms are among them.

use malachite::Rational;

use super::direction::Direction;
use super::ranges;
use super::summand::{Factors, product};
use super::term::as_scalar;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::Result;
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::parse;
use crate::checker::meaning::forms::{linear_form, shift_of};

use crate::prove::prover::{Citations, Prover, Use, merge};
use crate::write::linear::{Order, linear};

/// The factors that depend on n, on k, and on n - k.
type Parts = [Factors; 3];

fn depends_on_difference(expr: &Expr, k: &str) -> bool {
    Direction::DIFFERENCE.fixes(expr, k).unwrap_or(false)
}

/// Files a factor under its part, if need be after taking it apart.
fn file(
    parts: &mut Parts,
    critical: &mut Vec<Linear>,
    (factor, exponent): (&Expr, i64),
    k: &str,
) -> Option<()> {
    let kinds = [
        !factor.mentions(k) && factor.mentions("n"),
        !factor.mentions("n"),
        depends_on_difference(factor, k),
    ];
    if let Some(part) = kinds.iter().position(|fits| *fits) {
        parts[part].push((factor.clone(), exponent));
        return Some(());
    }
    let pieces = match factor {
        Expr::Call(name, arguments) if name == "binomial" => {
            let (top, bottom) = (linear_form(&arguments[0])?, linear_form(&arguments[1])?);
            let forms = [
                (top.add(-1, &bottom), -exponent),
                (top, exponent),
                (bottom, -exponent),
            ];
            critical.extend(forms.iter().map(|form| form.0.clone()));
            forms
                .map(|(form, exponent)| {
                    (
                        Expr::call("factorial", linear(&form, Order::IndexFirst)),
                        exponent,
                    )
                })
                .to_vec()
        }
        Expr::Pow(base, power) if as_scalar(base).is_some_and(|base| !base.is_zero()) => {
            let mut rest = linear_form(power)?;
            let in_n = Linear::variable("n").times(rest.slopes.remove("n")?);
            [in_n, rest]
                .map(|form| {
                    (
                        (**base).clone().power(linear(&form, Order::IndexFirst)),
                        exponent,
                    )
                })
                .to_vec()
        }
        _ => return None,
    };
    pieces.iter().try_for_each(|(piece, exponent)| {
        let is_split =
            !piece.mentions(k) || !piece.mentions("n") || depends_on_difference(piece, k);
        is_split.then(|| file(parts, critical, (piece, *exponent), k))?
    })
}

/// The parts of a convolution, and the forms whose signs they depend on.
fn filed(range: &Range, factors: &[(Expr, i64)]) -> Option<(Parts, Vec<Linear>)> {
    let has_slope = |bound: &Expr, wanted: i32| {
        linear_form(bound).is_some_and(|form| form.slope("n") == wanted)
    };
    if !(has_slope(&range.low, 0) && has_slope(&range.high, 1)) {
        return None;
    }
    let (mut parts, mut critical) = (Parts::default(), vec![]);
    for (factor, exponent) in factors {
        file(
            &mut parts,
            &mut critical,
            (factor, *exponent),
            &range.variable,
        )?;
    }
    Some((parts, critical))
}

pub fn is_convolution(range: &Range, factors: &[(Expr, i64)]) -> bool {
    filed(range, factors).is_some()
}

impl Prover {
    /// A sequence with this formula that starts at 0 or later.
    fn name_factor(&mut self, formula: &Expr) -> Result<String> {
        match formula.as_term().filter(|term| shift_of(term.1) == Some(0)) {
            Some((name, _)) if self.context.sequences.start(name)? >= 0 => Ok(name.to_string()),
            _ => self.name_formula(formula),
        }
    }

    /// Whether a sequence is defined from 0 by the sum `plain`, but for its way to write `n - 0`.
    fn is_plain_convolution(&self, name: &str, range: &Range, plain: &Expr) -> Result<bool> {
        let definition = self.context.sequences.definition(name)?;
        let respelled = Range {
            high: range.high.clone().minus(Expr::constant(0)),
            ..range.clone()
        };
        let is_from_zero = definition.start == 0 && definition.from() == 0;
        Ok(is_from_zero && *plain == Expr::Sum(Box::new(respelled)))
    }

    pub(super) fn by_convolution(
        &mut self,
        name: &str,
        range: &Range,
        factors: &[(Expr, i64)],
    ) -> Result<Option<Citations>> {
        let k = range.variable.as_str();
        // No equation can have x for a parameter and for the variable of a series.
        let is_x_taken = self.context.parameters.contains("x");
        let Some((parts, mut critical)) = filed(range, factors).filter(|_| !is_x_taken) else {
            return Ok(None);
        };
        let [weight, in_k, in_difference] = parts.map(|factors| product(&factors));
        let formulas = [
            in_k.substitute(k, &Expr::name("n"))?,
            in_difference.substitute(k, &Expr::constant(0))?,
        ];
        let (b, c) = (
            self.name_factor(&formulas[0])?,
            self.name_factor(&formulas[1])?,
        );
        let (first, last) = (
            self.context.sequences.start(&b)?,
            self.context.sequences.start(&c)?,
        );
        let plain = parse::expression(&format!(
            "sum({k}={first}..n - {last}, {b}({k})*{c}(n - {k}))"
        ))?;
        let sum = if self.is_plain_convolution(name, range, &plain)? {
            name.to_string()
        } else {
            self.name_formula(&plain)?
        };
        if sum == name {
            return Ok(Some(vec![self.recurrence_of_product(&sum, [&b, &c])?]));
        }

        let mut renamed = Citations::new();
        for (own, formula) in [(&b, &formulas[0]), (&c, &formulas[1])] {
            if formula.as_term().is_none_or(|term| term.0 != own) {
                merge(&mut renamed, vec![own.clone()]);
            }
        }
        let (index, difference) = (
            Linear::variable(k),
            Linear::variable("n").add(-1, &Linear::variable(k)),
        );
        let from = |prover: &mut Prover, own| {
            prover
                .context
                .sequences
                .definition(own)
                .map(|definition| -Rational::from(definition.from()))
        };
        critical.extend([
            index.plus(from(self, &b)?),
            difference.plus(from(self, &c)?),
            index.plus(-first),
            difference.plus(-last),
        ]);
        // This comes before a sum inside b or c gets a name, which only one side would then have.
        let combination = format!("{name}(n) - ({weight})*{sum}(n)");
        let ranges = ranges::between(range, &critical, 0)?;
        let link = self.telescope(combination, "0".into(), ranges, renamed)?;
        let recurrence = self.recurrence_of_product(&sum, [&b, &c])?;
        self.remember(&sum, Use::Terms, vec![recurrence.clone()]);
        let mut citations = vec![link, recurrence];
        merge(&mut citations, self.term_facts(&b)?);
        merge(&mut citations, self.term_facts(&c)?);
        Ok(Some(citations))
    }

    /// For the sum that is the plain convolution of two sequences.
    fn recurrence_of_product(&mut self, sum: &str, factors: [&str; 2]) -> Result<String> {
        let mut using = vec![self.add(Step::Convolution { sum: sum.into() })?];
        for factor in factors {
            merge(&mut using, self.series_facts(factor, Use::Series)?);
        }
        Ok(self.recurrence_using(sum, using)?.citation)
    }
}
