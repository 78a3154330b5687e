//! Writes the functions that the strict language lacks in terms of those that it has.

use malachite::Rational;

use super::exchange::raised_bases;
use super::letters::Letters;
use super::strict::require_strict;
use super::{Mistake, Translator, mistake};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::parse;
use crate::checker::limits;
use crate::checker::meaning::forms::linear_form;
use crate::input::formula::grammar::INFINITY;
use crate::input::formula::{functions, tree};
use crate::write::linear::{Order, linear};

/// Compositions that are algebraic, which entries often name in this way. As compositions they are
/// beyond proof.
const ALGEBRAIC: [(&str, &str, &str); 8] = [
    ("sin", "arctan", "p/sqrt(1 + p^2)"),
    ("cos", "arctan", "1/sqrt(1 + p^2)"),
    ("cos", "arcsin", "sqrt(1 - p^2)"),
    ("tan", "arcsin", "p/sqrt(1 - p^2)"),
    ("sinh", "arctanh", "p/sqrt(1 - p^2)"),
    ("cosh", "arctanh", "1/sqrt(1 - p^2)"),
    ("cosh", "arcsinh", "sqrt(1 + p^2)"),
    ("tanh", "arcsinh", "p/sqrt(1 + p^2)"),
];

impl Translator<'_> {
    pub(super) fn expand(&mut self, expr: &mut Expr) -> Result<(), Mistake> {
        if let Expr::Call(outer, inner) = expr
            && let ("abs", [Expr::Call(name, indices)]) = (outer.as_str(), inner.as_slice())
            && name == "stirlings1"
        {
            *expr = Expr::Call("stirling1".into(), indices.clone());
        }
        limits::nested(|| {
            Ok(tree::children_mut(expr)
                .into_iter()
                .try_for_each(|child| self.expand(child)))
        })??;
        let replacement = match &*expr {
            Expr::Call(name, arguments) => self.function(name, arguments)?,
            Expr::Sum(range) if range.high == Expr::name(INFINITY) => {
                Some(self.endless_sum(range)?)
            }
            Expr::Mul(_) if tree::uses(expr, "gamma") => gamma_quotient(expr, &self.letters)?,
            _ => None,
        };
        if let Some(replacement) = replacement {
            *expr = replacement;
        }
        Ok(())
    }

    fn function(&mut self, name: &str, arguments: &[Expr]) -> Result<Option<Expr>, Mistake> {
        if let [Expr::Call(inner, argument)] = arguments
            && let Some((.., meaning)) = ALGEBRAIC
                .iter()
                .find(|(outer, arc, _)| *outer == name && arc == inner)
            && self.source.entry().is_some()
        {
            return Ok(Some(tree::template(meaning, &[&argument[0]])?));
        }
        if let Some(powers) = as_powers(name, arguments)?.filter(|_| self.source.entry().is_some())
        {
            return Ok(Some(powers));
        }
        Ok(Some(match (name, arguments) {
            ("fibonacci", [index]) => Expr::call(&self.fibonacci_like("f", 0, 1)?, index.clone()),
            ("lucas", [index]) => Expr::call(&self.fibonacci_like("l", 2, 1)?, index.clone()),
            ("gamma", [point]) if self.source.is_statement() && point.mentions("x") => {
                return Ok(None);
            }
            ("gamma", [point])
                if linear_form(point).is_none_or(|form| self.letters.is_integer(&form)) =>
            {
                tree::template("(p - 1)!", &[point])?
            }
            ("sqrt", [Expr::Pow(base, exponent)])
                if tree::constant(base).is_some_and(|base| base > 0)
                    && !tree::free_names(exponent).is_empty() =>
            {
                tree::template("p^(q/2)", &[base, exponent])?
            }
            ("coefficient", [series, index]) => self.coefficient(series, index)?,
            ("hypergeom", [Expr::List(upper), Expr::List(lower), argument])
                if !argument.mentions("x") =>
            {
                terminating(upper, lower, argument, &self.letters)?
            }
            ("diff", [_, variable, _]) | ("integral", [_, variable])
                if *variable != Expr::name("x") =>
            {
                return mistake(name, "derivatives and integrals can only be taken in x");
            }
            _ => match functions::with_arity(name, arguments.len()) {
                Some(function) => return self.named(function, arguments),
                None => return Ok(None),
            },
        }))
    }

    /// A sum with no end is a power series, or has a binomial factor that ends it.
    fn endless_sum(&mut self, range: &Range) -> Result<Expr, Mistake> {
        let k = Expr::name(&range.variable);
        let mut factors = flattened(&range.body);
        let mut remove = |factor: Expr| {
            factors
                .iter()
                .position(|other| *other == factor)
                .map(|at| factors.remove(at))
                .is_some()
        };
        if range.low == Expr::constant(0)
            && remove(Expr::name("x").power(k.clone()))
            && remove(Expr::call("a", k.clone()))
        {
            let is_exponential =
                self.source.entry().is_none() && remove(Expr::inverted(Expr::call("factorial", k)));
            if factors.is_empty() {
                return Ok(Expr::call(
                    if is_exponential { "E" } else { "A" },
                    Expr::name("x"),
                ));
            }
        }
        if let Some(series) = self.power_series(range)? {
            return Ok(series);
        }
        match flattened(&range.body)
            .iter()
            .find_map(|factor| self.last_nonzero(factor, range))
        {
            Some(high) => Ok(Expr::Sum(Box::new(Range {
                high,
                ..range.clone()
            }))),
            None => mistake(INFINITY, self.why_endless(range)),
        }
    }

    fn why_endless(&self, range: &Range) -> String {
        let is_variable = |name: &str| name == "x" || self.letters.free.contains(name);
        let has_variable = |base: &Expr| tree::free_names(base).into_iter().any(is_variable);
        let is_series = self.source.is_statement() && raised_bases(range).iter().any(has_variable);
        let is_integer = |name: &&str| {
            *name != range.variable && (*name == "n" || self.letters.integers.contains(*name))
        };
        let names = [&range.low, &range.body].map(tree::free_names).concat();
        match names.into_iter().find(is_integer) {
            Some(name) if is_series => {
                format!("a series cannot depend on an integer variable, and this one has `{name}`")
            }
            _ => "an infinite sum must be a power series, or have a binomial factor that ends it"
                .into(),
        }
    }

    /// The value of the sum's variable past which a binomial factor is zero, on the whole range.
    fn last_nonzero(&self, factor: &Expr, range: &Range) -> Option<Expr> {
        let variable = range.variable.as_str();
        let arguments = match factor {
            Expr::Pow(base, exponent) if tree::small_integer(exponent)? > 0 => {
                return self.last_nonzero(base, range);
            }
            Expr::Call(name, arguments) if name == "binomial" || self.triangles.contains(name) => {
                arguments
            }
            _ => return None,
        };
        let (top, bottom) = (linear_form(&arguments[0])?, linear_form(&arguments[1])?);
        let is_natural = if self.source.is_statement() {
            self.stays_natural(&top, range)
        } else {
            self.letters.is_natural_form(&top)
        };
        // What must not be negative for the binomial to be nonzero.
        let mut room = match bottom.slope(variable) {
            slope if slope < 0 => bottom,
            slope if slope > 0 && is_natural => top.add(-1, &bottom),
            _ => return None,
        };
        let step = -room.slopes.remove(variable)?;
        // The room in binomial(2*n, n) grows, so that factor ends nothing.
        if step <= 0 {
            return None;
        }
        let high = room.times(Rational::from(1) / step);
        Some(if high.is_integer() {
            linear(&high, Order::PositiveFirst)
        } else {
            Expr::call("floor", linear(&high, Order::PositiveFirst))
        })
    }

    /// Whether the form is an integer >= 0 at every term of the sum.
    fn stays_natural(&self, form: &Linear, range: &Range) -> bool {
        let mut rest = form.clone();
        let starts_natural = tree::small_integer(&range.low).is_some_and(|low| low >= 0);
        let slope = rest.slopes.remove(&range.variable);
        let only_rises = slope.is_none_or(|slope| slope > 0 && starts_natural);
        form.is_integer() && only_rises && self.letters.is_natural_form(&rest)
    }

    /// The sum of u(k)*g^(m*k + c), where only g has x, as g^c*U(g^m) for a new sequence u.
    fn power_series(&mut self, range: &Range) -> Result<Option<Expr>, Mistake> {
        let (powers, mut weights): (Vec<Expr>, Vec<Expr>) = flattened(&range.body)
            .into_iter()
            .partition(|factor| factor.mentions("x"));
        weights.retain(|factor| *factor != Expr::constant(1));
        let mut term = Expr::product_of(weights);
        let [Expr::Pow(base, exponent)] = powers.as_slice() else {
            return Ok(None);
        };
        let is_own = |expr: &Expr| {
            tree::free_names(expr)
                .iter()
                .all(|name| *name == range.variable || self.letters.free.contains(*name))
        };
        let exponent = linear_form(exponent).filter(|linear| {
            is_own(exponent) && self.letters.is_integer(linear) && linear.slope(&range.variable) > 0
        });
        let low = tree::small_integer(&range.low)
            .filter(|low| *low >= 0 && is_own(&term) && !base.mentions(&range.variable));
        let (Some(exponent), Some(low)) = (exponent, low) else {
            return Ok(None);
        };
        tree::substitute(&mut term, &[(&range.variable, &Expr::name("n"))])?;
        require_strict(&term, &self.letters)?;
        tree::rebind(&mut term, &mut self.letters.all())?;
        let name = self.fresh("u");
        self.support
            .extend(parse::given(&format!("{name}(n) = {term} for n >= {low}"))?);
        let raised = |power: Rational| {
            if power == 1 {
                (**base).clone()
            } else {
                (**base).clone().power(Expr::constant(power))
            }
        };
        let series = Expr::call(
            &name.to_ascii_uppercase(),
            raised(exponent.slope(&range.variable)),
        );
        Ok(Some(if exponent.constant == 0 {
            series
        } else {
            raised(exponent.constant).times(series)
        }))
    }
}

/// `cosh(n*log(c))` and its kin, in powers of the constant c.
fn as_powers(name: &str, arguments: &[Expr]) -> Result<Option<Expr>, Mistake> {
    let (meaning, [argument]) = (
        match name {
            "exp" => "p^q",
            "cosh" => "(p^q + p^(-q))/2",
            "sinh" => "(p^q - p^(-q))/2",
            _ => return Ok(None),
        },
        arguments,
    ) else {
        return Ok(None);
    };
    let mut factors = flattened(argument);
    let base = |(at, factor): (usize, &Expr)| match factor {
        _ if !factor.free_names().is_empty() => None,
        Expr::Call(name, of) if name == "log" => Some((at, "p", of[0].clone())),
        Expr::Call(name, of) if name == "arcsinh" => Some((at, "p + sqrt(p^2 + 1)", of[0].clone())),
        _ => None,
    };
    let base = factors.iter().enumerate().find_map(base);
    let Some((at, base, of)) = base.filter(|_| !argument.mentions("x")) else {
        return Ok(None);
    };
    factors.remove(at);
    let base = tree::template(base, &[&of])?;
    Ok(Some(tree::template(
        meaning,
        &[&base, &Expr::product_of(factors)],
    )?))
}

fn half() -> Rational {
    Rational::from_signeds(1, 2)
}

/// The factors of a product, through brackets and divisions.
pub fn flattened(expr: &Expr) -> Vec<Expr> {
    let inverted = |factor| {
        if let Expr::Inverse(inner) = factor {
            *inner
        } else {
            Expr::inverted(factor)
        }
    };
    match expr {
        Expr::Mul(factors) => factors.iter().flat_map(flattened).collect(),
        Expr::Inverse(inner) => flattened(inner).into_iter().map(inverted).collect(),
        _ => vec![expr.clone()],
    }
}

/// A hypergeometric series as a finite sum. The m! before it leaves it undefined where -m does not
/// end the series.
fn terminating(
    upper: &[Expr],
    lower: &[Expr],
    argument: &Expr,
    letters: &Letters,
) -> Result<Expr, Mistake> {
    let forms: Vec<Option<Linear>> = upper.iter().map(linear_form).collect();

    // Each way to end it: the parameters used, and m. A parameter is -m, or two are -m/2 and
    // (1 - m)/2.
    let mut endings = vec![];
    for (first, parameter) in forms
        .iter()
        .enumerate()
        .filter_map(|(at, parameter)| Some((at, parameter.clone()?)))
    {
        let partner = forms
            .iter()
            .position(|other| *other == Some(parameter.plus(half())));
        endings.extend(partner.map(|second| (vec![first, second], parameter.times(-2))));
        endings.push((vec![first], parameter.times(-1)));
    }
    endings.retain(|(_, m)| {
        letters.is_integer(m)
            && if m.slopes.is_empty() {
                m.constant >= 0
            } else {
                m.slope("n") > 0 || m.slopes.values().all(|slope| *slope > 0)
            }
    });
    let length = |(used, m): &(Vec<usize>, Linear)| {
        (
            letters.may_be_negative(m),
            m.slope("n") / Rational::from(used.len()),
            m.constant.clone(),
        )
    };
    let Some((used, m)) = endings.into_iter().min_by_key(length) else {
        return mistake(
            "hypergeom",
            "a hypergeometric series at a number must end: it needs an upper parameter like -n",
        );
    };
    let m = linear(&m, Order::PositiveFirst);
    let variable = tree::fresh_variable(
        &upper
            .iter()
            .chain(lower)
            .chain([argument])
            .collect::<Vec<_>>(),
        &letters.all(),
    );
    let j = Expr::name(&variable);
    let rising = |parameter: &Expr| {
        let falls = linear_form(parameter).is_some_and(|form| form.slope("n") < 0);
        tree::template(
            if falls {
                "(-1)^q*binomial(-p, q)*q!"
            } else {
                "binomial(p + q - 1, q)*q!"
            },
            &[parameter, &j],
        )
    };
    let (first, high) = if used.len() == 1 {
        ("(-r)^q/(p - q)!/q!", "p")
    } else {
        ("(r/4)^q/(p - 2*q)!/q!", "floor(p/2)")
    };
    let mut factors = tree::factors(&tree::template(first, &[&m, &j, argument])?).to_vec();
    for (_, parameter) in upper
        .iter()
        .enumerate()
        .filter(|(at, _)| !used.contains(at))
    {
        factors.extend_from_slice(tree::factors(&rising(parameter)?));
    }
    for parameter in lower {
        factors.push(Expr::inverted(rising(parameter)?));
    }
    let range = Range {
        variable,
        low: Expr::constant(0),
        high: tree::template(high, &[&m])?,
        body: Expr::product_of(factors),
    };
    Ok(Expr::call("factorial", m).times(Expr::Sum(Box::new(range))))
}

/// Gamma(p)/Gamma(p - difference) for a difference of either sign, as a quotient of two rising
/// factorials that start at the same point.
fn two_sided_quotient(p: &Linear, difference: &Linear) -> Result<Expr, Mistake> {
    let mut up = difference.clone();
    up.slopes.retain(|_, slope| *slope > 0);
    up.constant = up.constant.max(Rational::from(0));
    let down = up.add(-1, difference);
    let q = p.add(-1, difference);
    let [p, q, up, down] = [p, &q, &up, &down].map(|form| linear(form, Order::PositiveFirst));
    let meaning = "binomial(p - 1, r)*r!/(binomial(q - 1, s)*s!)";
    Ok(tree::template(meaning, &[&p, &q, &up, &down])?)
}

/// Cancels Gamma(p)/Gamma(q) where p - q is an integer. The root of Pi is Gamma(1/2).
fn gamma_quotient(product: &Expr, letters: &Letters) -> Result<Option<Expr>, Mistake> {
    let point = |factor: &Expr| match factor {
        Expr::Call(name, arguments) if name == "gamma" => linear_form(&arguments[0]),
        _ if *factor == Expr::call("sqrt", Expr::name("Pi")) => Some(Linear::number(half())),
        Expr::Pow(base, exponent)
            if base.is_name("Pi") && tree::constant(exponent) == Some(half()) =>
        {
            Some(Linear::number(half()))
        }
        _ => None,
    };
    let mut factors = flattened(product);
    let mut changed = false;
    for above in 0..factors.len() {
        let Some(p) = point(&factors[above]) else {
            continue;
        };
        let partner = factors.iter().enumerate().find_map(|(below, factor)| {
            let Expr::Inverse(inner) = factor else {
                return None;
            };
            let q = point(inner)?;
            let difference = p.add(-1, &q);
            letters
                .is_integer(&difference)
                .then_some((below, q, difference))
        });
        let Some((below, q, difference)) = partner else {
            continue;
        };
        let rises = (difference.slope("n"), &difference.constant) >= (0.into(), &Rational::from(0));
        let count = difference.times(if rises { 1 } else { -1 });
        if letters.may_be_negative(&count) {
            factors[above] = two_sided_quotient(&p, &difference)?;
            factors[below] = Expr::Mul(vec![]);
            changed = true;
            continue;
        }
        let meaning = if rises {
            "binomial(p - 1, p - q)*(p - q)!"
        } else {
            "1/(binomial(q - 1, q - p)*(q - p)!)"
        };
        (factors[above], factors[below]) = (
            tree::template(
                meaning,
                &[
                    &linear(&p, Order::PositiveFirst),
                    &linear(&q, Order::PositiveFirst),
                ],
            )?,
            Expr::Mul(vec![]),
        );
        changed = true;
    }
    factors.retain(|factor| *factor != Expr::Mul(vec![]));
    Ok(changed.then(|| Expr::product_of(factors)))
}
