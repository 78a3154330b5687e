//! Coefficients `[x^n] f(x)*g(x)^n`, as the terms of a series that is added to the given.
//!
//! If v = x*g(v), the series with those terms is f(v)/(1 - x*g'(v)), which is f(v)*x*v'/v.

use malachite::Rational;

use super::strict::require_strict;
use super::{Mistake, Translator, mistake, roots};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::expansion;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::value::NoSequences;
use crate::input::formula::tree;
use crate::write::linear::{Order, linear};

const SHAPE: &str = "a coefficient can only be taken of a series that does not depend on n, or \
    of one like f(x)*g(x)^n";
/// A product of sums is multiplied out into this many terms at most.
const MOST_TERMS: usize = 16;
/// How far a series is expanded for its first term.
const DEPTH: i64 = 16;

/// `weight*f(x)*g(x)^n`, each as a list of factors.
#[derive(Clone, Default)]
struct Term {
    weight: Vec<Expr>,
    f: Vec<Expr>,
    g: Vec<Expr>,
}

impl Term {
    fn times(&self, other: &Term) -> Term {
        Term {
            weight: [&self.weight[..], &other.weight].concat(),
            f: [&self.f[..], &other.f].concat(),
            g: [&self.g[..], &other.g].concat(),
        }
    }

    /// To an integer power.
    fn raised(self, exponent: i64) -> Term {
        let raise = |factors: Vec<Expr>| {
            let powers = factors.into_iter().map(|base| power(base, exponent.into()));
            powers.flatten().collect()
        };
        Term {
            weight: raise(self.weight),
            f: raise(self.f),
            g: raise(self.g),
        }
    }
}

/// A power as a factor, which is none for the exponent 0.
fn power(base: Expr, exponent: Rational) -> Option<Expr> {
    match (base, i8::try_from(&exponent)) {
        (_, Ok(0)) => None,
        (Expr::Inverse(inner), Ok(_)) => power(*inner, -exponent),
        (base, Ok(1)) => Some(base),
        (base, Ok(-1)) => Some(base.inverted()),
        (base, _) => Some(base.power(Expr::constant(exponent))),
    }
}

fn power_of_x(exponent: i64) -> Option<Expr> {
    power(Expr::name("x"), exponent.into())
}

/// The expression as a sum of terms, if it is one. `n` is the integer that it depends on.
fn terms(expr: &Expr, n: &str) -> Option<Vec<Term>> {
    let mut term = Term::default();
    let only = |inner| <[Term; 1]>::try_from(terms(inner, n)?).ok();
    match expr {
        _ if !expr.mentions("x") => {
            term.weight
                .extend((*expr != Expr::constant(1)).then(|| expr.clone()));
        }
        _ if !expr.mentions(n) => term.f.push(expr.clone()),
        Expr::Neg(inner) => return terms(&Expr::constant(-1).times((**inner).clone()), n),
        Expr::Add(parts) => {
            let parts = parts.iter().map(|part| terms(part, n));
            let all = parts.collect::<Option<Vec<_>>>()?.concat();
            return (all.len() <= MOST_TERMS).then_some(all);
        }
        Expr::Mul(factors) => {
            return factors.iter().try_fold(vec![term], |product, factor| {
                let factor = terms(factor, n)?;
                let pairs = product
                    .iter()
                    .flat_map(|a| factor.iter().map(|b| a.times(b)));
                Some(Vec::from_iter(pairs)).filter(|all| all.len() <= MOST_TERMS)
            });
        }
        Expr::Inverse(inner) => [term] = only(inner)?.map(|term| term.raised(-1)),
        Expr::Pow(base, exponent) if base.mentions(n) => {
            let exponent = tree::small_integer(exponent)?;
            [term] = only(base)?.map(|term| term.raised(exponent));
        }
        Expr::Pow(base, exponent) => {
            let mut rest = linear_form(exponent)?;
            let slope = rest.slopes.remove(n)?;
            term.g.extend(power((**base).clone(), slope));
            if rest.is_constant() {
                term.f.extend(power((**base).clone(), rest.constant));
            } else {
                term.f
                    .push((**base).clone().power(linear(&rest, Order::PositiveFirst)));
            }
        }
        Expr::Call(name, argument) if name == "exp" => {
            let mut factors = super::expand::flattened(&argument[0]);
            factors.remove(factors.iter().position(|factor| factor.is_name(n))?);
            let rest = Some(Expr::product_of(factors)).filter(|rest| !rest.mentions(n))?;
            term.g.push(Expr::call("exp", rest));
        }
        _ => return None,
    }
    Some(vec![term])
}

/// The exponent of the first term of a series, and its coefficient if that is rational.
struct Lead {
    order: i64,
    coefficient: Option<Rational>,
}

impl Translator<'_> {
    pub(super) fn coefficient(&mut self, series: &Expr, index: &Expr) -> Result<Expr, Mistake> {
        let mut series = series.clone();
        roots::cancel(&mut series)?;
        let mut integers = tree::free_names(&series);
        integers.retain(|name| *name != "x" && !self.letters.free.contains(*name));
        let n = match integers[..] {
            _ if !series.mentions("x") => return mistake("", SHAPE),
            [] => return Ok(Expr::call(&self.named_series("u", &series)?, index.clone())),
            [n] => n,
            _ => tree::free_names(index).first().copied().unwrap_or("n"),
        };
        let is_series = |factor: &Expr| {
            let mut names = tree::free_names(factor).into_iter();
            names.all(|name| name == "x" || self.letters.free.contains(name))
        };
        let has_no_integer = |term: &Term| term.f.iter().chain(&term.g).all(is_series);
        let Some(terms) = terms(&series, n).filter(|all| all.iter().all(has_no_integer)) else {
            return mistake("", SHAPE);
        };
        let parts = terms.into_iter().map(|term| self.of_term(term, index, n));
        Ok(Expr::total(parts.collect::<Result<_, _>>()?))
    }

    /// Adds the series to the given, and returns the name of its sequence.
    fn named_series(&mut self, preferred: &str, series: &Expr) -> Result<String, Mistake> {
        require_strict(series, &self.letters)?;
        let right = parse::expression(&series.to_string())?;
        let is_same = |clause: &&Equation| clause.right == right && clause.left.mentions("x");
        if let Some(name) = self
            .support
            .iter()
            .find(is_same)
            .and_then(|c| c.left.sequence())
        {
            return Ok(name);
        }
        let name = self.fresh(preferred);
        self.support
            .push(Equation::new(Expr::series_of(&name), right));
        Ok(name)
    }

    /// A series that uses a sequence is taken to start at x^0. If it starts lower, or g starts
    /// higher, the given is refused.
    fn lead(&self, factors: &[Expr]) -> Lead {
        let mut product = Expr::product_of(factors.to_vec());
        self.letters.mark(&mut product);
        let series = expansion::series(&NoSequences, &product, DEPTH).ok();
        let series = series.filter(|series| !series.vanishes());
        let first = series.as_ref().and_then(|s| s.coefficient(s.order).ok());
        Lead {
            order: series.map_or(0, |series| series.order),
            coefficient: first.and_then(|first| first.as_constant().cloned()),
        }
    }

    fn of_term(&mut self, term: Term, index: &Expr, n: &str) -> Result<Expr, Mistake> {
        let Term {
            mut weight,
            mut f,
            mut g,
        } = term;
        if g.is_empty() {
            let series = match Expr::product_of(f) {
                constant if !constant.mentions("x") => {
                    constant.times(Expr::name("x").power(Expr::constant(0)))
                }
                series => series,
            };
            weight.push(Expr::call(&self.named_series("u", &series)?, index.clone()));
            return Ok(Expr::product_of(weight));
        }
        // Make g start with a constant: the coefficient is then that of x^(step*n + offset).
        let lead = self.lead(&g);
        g.extend(power_of_x(-lead.order));
        let small = |value: &Rational| i16::try_from(value).ok().map(i64::from);
        let place = linear_form(index).filter(|form| form.slopes.keys().all(|name| name == n));
        let place = place.and_then(|form| Some((small(&form.slope(n))?, small(&form.constant)?)));
        let Some((step, offset)) = place.filter(|(step, _)| *step > lead.order) else {
            let message = "the power of x in `[x^n] f(x)*g(x)^n` must be linear in n, and grow \
                faster than the lowest power in g(x)^n";
            return mistake("", message);
        };
        let step = step - lead.order;
        if let Some(first) = lead.coefficient.filter(|c| *c < 0 || step > 1 && *c != 1) {
            g.push(Expr::constant(first.clone()).inverted());
            weight.push(Expr::constant(first).power(Expr::name(n)));
        }
        let root = power(Expr::product_of(g), Rational::from_signeds(1, step));
        let root = root.unwrap_or(Expr::constant(1));

        // With N = step*n + shift, it is the coefficient of x^N in
        // f*x^(shift - offset)*root^(-shift) times root^N. The shift leaves that factor no pole.
        let shift = (offset - self.lead(&f).order).max(0);
        f.extend(power_of_x(shift - offset));
        f.extend(power(root.clone(), (-shift).into()));
        let name = self.lagrange_series(f, root)?;
        let index = Linear::variable(n).times(step).plus(shift);
        weight.push(Expr::call(&name, linear(&index, Order::PositiveFirst)));
        Ok(Expr::product_of(weight))
    }

    /// The name of the sequence `[x^n] f*g^n`.
    fn lagrange_series(&mut self, f: Vec<Expr>, g: Expr) -> Result<String, Mistake> {
        let mut quotient = vec![Expr::name("x")];
        let factors = super::expand::flattened(&g.inverted()).into_iter();
        quotient.extend(factors.filter(|factor| *factor != Expr::constant(1).inverted()));
        let inverse = Expr::call("reversion", Expr::product_of(quotient));
        let v = Expr::series_of(&self.named_series("v", &inverse)?);
        let mut factors = vec![
            Expr::name("x"),
            v.clone().derivative(1),
            v.clone().inverted(),
        ];
        let whole = Expr::product_of(f.clone());
        if is_rational(&whole) {
            for factor in &f {
                factors.push(tree::instance(factor, &[("x", &v)])?);
            }
        } else {
            // A derivative, or the branch of a root, must be taken before v is put for x.
            let name = self.named_series("w", &whole)?;
            factors.push(Expr::call(&name.to_ascii_uppercase(), v));
        }
        self.named_series("u", &Expr::Mul(factors))
    }
}

fn is_rational(expr: &Expr) -> bool {
    expr.nodes().into_iter().all(|node| match node {
        Expr::Pow(_, exponent) => tree::small_integer(exponent).is_some(),
        _ => !matches!(node, Expr::Call(..)) || !node.mentions("x"),
    })
}
