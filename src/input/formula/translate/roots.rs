//! Cancels the square roots in a series that is rational without them. The strict language has no
//! root of x, as in `cos(sqrt(x))`, and `sinh(sqrt(2)*x)/sqrt(2)` is cheaper over the rationals.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Gcd, Pow};

use super::expand::flattened;
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::limits;
use crate::input::formula::tree;

/// Exponents and radicands past these are left alone.
const LARGEST_EXPONENT: i64 = 64;
const LARGEST_RADICAND: u64 = 1 << 32;

/// `coefficient * sqrt(root) * x^(half_powers/2) * rest`, where `root` is squarefree.
#[derive(Clone)]
struct Surd {
    coefficient: Rational,
    root: u64,
    half_powers: i64,
    rest: Vec<Expr>,
}

/// Rewrites a series whose irrational roots all cancel. Any other is left as it is.
pub fn cancel(expr: &mut Expr) -> Result<()> {
    if expr.mentions("x")
        && has_irrational_root(expr)
        && let Some(rational) = surd(expr).and_then(Surd::rational)
    {
        *expr = rational;
    }
    limits::charge(0)
}

/// The radicand of a square root, and the power of that root.
fn as_root(expr: &Expr) -> Option<(&Expr, i64)> {
    match expr {
        Expr::Call(name, arguments) if name == "sqrt" => Some((&arguments[0], 1)),
        Expr::Pow(base, exponent) => {
            let twice = i64::try_from(&(tree::constant(exponent)? * Rational::from(2))).ok()?;
            (twice % 2 != 0).then_some((base, twice))
        }
        _ => None,
    }
}

/// Whether the root of a number or of x is taken alone. In a longer radicand they may be made up
/// for by the rest.
fn has_irrational_root(expr: &Expr) -> bool {
    let roots = expr
        .nodes()
        .into_iter()
        .filter_map(as_root)
        .filter_map(|(radicand, _)| square_root(radicand));
    roots
        .into_iter()
        .any(|root| root.rest.is_empty() && !root.is_rational())
}

fn monomial(expr: &Expr) -> Option<Surd> {
    let power = |exponent: &Expr| {
        tree::small_integer(exponent).filter(|power| power.abs() <= LARGEST_EXPONENT)
    };
    match expr {
        Expr::Name(name) if name == "x" => Some(Surd {
            half_powers: 2,
            ..Surd::number(1.into())
        }),
        Expr::Pow(base, exponent) if **base == Expr::name("x") => Some(Surd {
            half_powers: 2 * power(exponent)?,
            ..Surd::number(1.into())
        }),
        Expr::Inverse(inner) => monomial(inner)?.power(-1),
        _ => tree::constant(expr).map(Surd::number),
    }
}

/// The square root of a monomial. Any other radicand is kept whole.
fn square_root(radicand: &Expr) -> Option<Surd> {
    let factors: Option<Vec<Surd>> = flattened(radicand).iter().map(monomial).collect();
    let Some(factors) = factors else {
        return Some(Surd::other(Expr::call("sqrt", radicand.clone())));
    };
    let Surd {
        coefficient,
        half_powers,
        ..
    } = factors
        .into_iter()
        .try_fold(Surd::number(1.into()), Surd::times)?;
    let denominator = Rational::from(coefficient.denominator_ref());
    let mut root = u64::try_from(&(coefficient * &denominator * &denominator))
        .ok()
        .filter(|root| (1..LARGEST_RADICAND).contains(root))?;
    let mut outside = 1;
    for divisor in 2..=root.isqrt() {
        while root.is_multiple_of(divisor * divisor) {
            (root, outside) = (root / (divisor * divisor), outside * divisor);
        }
    }
    Some(Surd {
        coefficient: Rational::from(outside) / denominator,
        root,
        half_powers: half_powers / 2,
        rest: vec![],
    })
}

fn surd(expr: &Expr) -> Option<Surd> {
    limits::charge(100 * expr.nodes().len() as u64).ok()?;
    if let Some(monomial) = monomial(expr) {
        return Some(monomial);
    }
    if !matches!(expr, Expr::Mul(_) | Expr::Neg(_) | Expr::Inverse(_)) && !has_irrational_root(expr)
    {
        return Some(Surd::other(expr.clone()));
    }
    if let Some((radicand, power)) = as_root(expr) {
        let radicand = if has_irrational_root(radicand) {
            surd(radicand)?.rational()?
        } else {
            radicand.clone()
        };
        return square_root(&radicand)?.power(power);
    }
    match expr {
        Expr::Neg(inner) => surd(inner)?.times(Surd::number((-1).into())),
        Expr::Inverse(inner) => surd(inner)?.power(-1),
        Expr::Mul(factors) => factors
            .iter()
            .try_fold(Surd::number(1.into()), |product, factor| {
                product.times(surd(factor)?)
            }),
        Expr::Pow(base, exponent) if tree::small_integer(exponent).is_some() => {
            surd(base)?.power(tree::small_integer(exponent)?)
        }
        Expr::Add(terms) => {
            let terms: Vec<Surd> = terms.iter().map(surd).collect::<Option<_>>()?;
            let common = Surd {
                root: terms[0].root,
                half_powers: terms[0].half_powers.rem_euclid(2),
                ..Surd::number(1.into())
            };
            let over_common = |term: Surd| term.times(common.clone().power(-1)?)?.rational();
            let total = Expr::Add(terms.into_iter().map(over_common).collect::<Option<_>>()?);
            common.times(Surd::other(total))
        }
        Expr::Call(name, arguments) if name != "hypergeom" && arguments.len() <= 2 => {
            function(name, arguments)
        }
        _ => {
            let mut copy = expr.clone();
            for child in tree::children_mut(&mut copy)
                .into_iter()
                .filter(|child| has_irrational_root(child))
            {
                *child = surd(child)?.rational()?;
            }
            Some(Surd::other(copy))
        }
    }
}

/// An even or odd function at z is a power of z times a series in z^2.
fn function(name: &str, arguments: &[Expr]) -> Option<Surd> {
    let (last, parameters) = arguments.split_last()?;
    if let Some(value) = multiple_angle(name, last) {
        return Some(value);
    }
    let z = surd(last)?;
    if z.is_rational() {
        return Some(Surd::other(Expr::Call(
            name.into(),
            parameters.iter().cloned().chain(z.rational()).collect(),
        )));
    }
    let order = parameters
        .first()
        .map_or(Some(0), tree::small_integer)
        .filter(|order| *order >= 0)?;
    let (power, series) = match name {
        "cos" => (0, "hypergeom([], [1/2], -p/4)"),
        "cosh" => (0, "hypergeom([], [1/2], p/4)"),
        "sin" => (1, "hypergeom([], [3/2], -p/4)"),
        "sinh" => (1, "hypergeom([], [3/2], p/4)"),
        "tan" => (1, "hypergeom([], [3/2], -p/4)/hypergeom([], [1/2], -p/4)"),
        "tanh" => (1, "hypergeom([], [3/2], p/4)/hypergeom([], [1/2], p/4)"),
        "arctan" => (1, "hypergeom([1/2, 1], [3/2], -p)"),
        "arctanh" => (1, "hypergeom([1/2, 1], [3/2], p)"),
        "arcsin" => (1, "hypergeom([1/2, 1/2], [3/2], p)"),
        "arcsinh" => (1, "hypergeom([1/2, 1/2], [3/2], -p)"),
        "besseli" if order == 0 => (0, "hypergeom([], [1], p/4)"),
        "besselj" if order == 0 => (0, "hypergeom([], [1], -p/4)"),
        "besseli" => (order, "hypergeom([], [q + 1], p/4)/(2^q*q!)"),
        "besselj" => (order, "hypergeom([], [q + 1], -p/4)/(2^q*q!)"),
        _ => return None,
    };
    in_square(z, power, series, &Expr::constant(order))
}

/// `sin(q*arcsin(z))` and its like are hypergeometric in z^2, which a composition of two series
/// would hide.
fn multiple_angle(outer: &str, angle: &Expr) -> Option<Surd> {
    let mut factors = flattened(angle);
    let Expr::Call(inner, z) = factors.remove(
        factors
            .iter()
            .position(|factor| matches!(factor, Expr::Call(..)))?,
    ) else {
        return None;
    };
    let multiple = Expr::constant(tree::constant(&Expr::product_of(factors))?);
    let (power, series) = match (outer, inner.as_str()) {
        ("sin", "arcsin") => (1, "q*hypergeom([(1 + q)/2, (1 - q)/2], [3/2], p)"),
        ("cos", "arcsin") => (0, "hypergeom([q/2, -q/2], [1/2], p)"),
        ("sinh", "arcsinh") => (1, "q*hypergeom([(1 + q)/2, (1 - q)/2], [3/2], -p)"),
        ("cosh", "arcsinh") => (0, "hypergeom([q/2, -q/2], [1/2], -p)"),
        ("sinh", "arctanh") => (
            1,
            "q*(1 - p)^(-q/2)*hypergeom([(1 - q)/2, 1 - q/2], [3/2], p)",
        ),
        ("cosh", "arctanh") => (0, "(1 - p)^(-q/2)*hypergeom([-q/2, (1 - q)/2], [1/2], p)"),
        _ => return None,
    };
    in_square(surd(&z[0])?, power, series, &multiple)
}

/// z^power times a template in p = z^2 and q.
fn in_square(z: Surd, power: i64, series: &str, q: &Expr) -> Option<Surd> {
    let series = tree::template(series, &[&z.clone().power(2)?.rational()?, q]).ok()?;
    z.power(power)?.times(Surd {
        rest: tree::factors(&series).to_vec(),
        ..Surd::number(1.into())
    })
}

impl Surd {
    fn number(coefficient: Rational) -> Surd {
        Surd {
            coefficient,
            root: 1,
            half_powers: 0,
            rest: vec![],
        }
    }

    fn other(expr: Expr) -> Surd {
        Surd {
            rest: vec![expr],
            ..Surd::number(1.into())
        }
    }

    fn is_rational(&self) -> bool {
        self.root == 1 && self.half_powers % 2 == 0
    }

    fn times(mut self, other: Surd) -> Option<Surd> {
        let shared = self.root.gcd(other.root);
        self.root = (self.root / shared).checked_mul(other.root / shared)?;
        self.coefficient *= other.coefficient * Rational::from(shared);
        self.half_powers = self.half_powers.checked_add(other.half_powers)?;
        self.rest.extend(other.rest);
        Some(self)
    }

    fn power(self, exponent: i64) -> Option<Surd> {
        let bits = malachite::base::num::logic::traits::SignificantBits::significant_bits(
            &self.coefficient,
        );
        if exponent.abs() > LARGEST_EXPONENT
            || bits > 1 << 12
            || exponent < 0 && self.coefficient == 0
        {
            return None;
        }
        let rest = (!self.rest.is_empty() && exponent != 0).then(|| {
            let base = Expr::product_of(self.rest);
            let size = if exponent.abs() == 1 {
                base
            } else {
                base.power(Expr::constant(exponent.abs()))
            };
            if exponent < 0 {
                Expr::inverted(size)
            } else {
                size
            }
        });
        Some(Surd {
            coefficient: self.coefficient.pow(exponent)
                * Rational::from(self.root).pow(exponent.div_euclid(2)),
            root: if exponent % 2 == 0 { 1 } else { self.root },
            half_powers: self.half_powers.checked_mul(exponent)?,
            rest: rest.into_iter().collect(),
        })
    }

    fn rational(self) -> Option<Expr> {
        if !self.is_rational() {
            return None;
        }
        let (numerator, denominator) = self.coefficient.to_numerator_and_denominator();
        let degree = self.half_powers / 2;
        let power = if degree.unsigned_abs() == 1 {
            Expr::name("x")
        } else {
            Expr::name("x").power(Expr::constant(degree.unsigned_abs()))
        };
        let mut factors = Vec::from_iter((numerator != 1u32).then_some(Expr::Number(numerator)));
        factors.extend((degree > 0).then(|| power.clone()));
        factors.extend(self.rest);
        factors.extend((degree < 0).then(|| Expr::inverted(power)));
        factors.extend((denominator != 1u32).then(|| Expr::inverted(Expr::Number(denominator))));
        let size = Expr::product_of(factors);
        Some(if self.coefficient < 0 {
            size.negated()
        } else {
            size
        })
    }
}
