//! What the named functions of a series mean.

use malachite::Rational;

use super::evaluate::constant;
use super::expr::Expr;
use super::fault::{Result, fail, require};
use super::{number, parse};

/// Each function's name, its definition, and its derivative. One with no derivative here is only an abbreviation.
const FUNCTIONS: [(&str, &str, Option<&str>); 15] = [
    ("sqrt", "x^(1/2)", None),
    ("exp", "hypergeom([], [], x)", Some("exp(x)")),
    ("log", "(x - 1)*hypergeom([1, 1], [2], 1 - x)", Some("1/x")),
    ("sin", "x*hypergeom([], [3/2], -x^2/4)", Some("cos(x)")),
    ("cos", "hypergeom([], [1/2], -x^2/4)", Some("-sin(x)")),
    ("tan", "sin(x)/cos(x)", None),
    ("sinh", "(exp(x) - 1/exp(x))/2", None),
    ("cosh", "(exp(x) + 1/exp(x))/2", None),
    ("tanh", "sinh(x)/cosh(x)", None),
    (
        "arctan",
        "x*hypergeom([1/2, 1], [3/2], -x^2)",
        Some("1/(1 + x^2)"),
    ),
    (
        "arctanh",
        "x*hypergeom([1/2, 1], [3/2], x^2)",
        Some("1/(1 - x^2)"),
    ),
    (
        "arcsin",
        "x*hypergeom([1/2, 1/2], [3/2], x^2)",
        Some("1/sqrt(1 - x^2)"),
    ),
    (
        "arcsinh",
        "x*hypergeom([1/2, 1/2], [3/2], -x^2)",
        Some("1/sqrt(1 + x^2)"),
    ),
    ("besseli", "(x/2)^v/v!*hypergeom([], [v + 1], x^2/4)", None),
    ("besselj", "(x/2)^v/v!*hypergeom([], [v + 1], -x^2/4)", None),
];

/// The definition of `name(arguments)`, if it is one of these functions.
pub fn unfold(name: &str, arguments: &[Expr]) -> Result<Option<Expr>> {
    let Some((_, definition, _)) = FUNCTIONS.iter().find(|function| function.0 == name) else {
        return Ok(None);
    };
    let definition = parse::expression(definition)?;
    Ok(Some(match (definition.mentions("v"), arguments) {
        (false, [argument]) => definition.substitute("x", argument),
        (true, [order, argument]) => definition
            .substitute("v", &Expr::constant(constant(order)?))
            .substitute("x", argument),
        _ => fail!("{name} does not take {} arguments", arguments.len()),
    }))
}

/// The derivative of `name(x)`.
pub fn derivative(name: &str) -> Option<Expr> {
    parse::expression(FUNCTIONS.iter().find(|function| function.0 == name)?.2?).ok()
}

/// The upper and lower parameters of `hypergeom`. The lower ones include the 1 that stands for n!.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Parameters(pub Vec<Rational>, pub Vec<Rational>);

impl Parameters {
    pub fn read(upper: &[Expr], lower: &[Expr]) -> Result<Parameters> {
        let values = |list: &[Expr]| list.iter().map(constant).collect::<Result<Vec<_>>>();
        let lower = [values(lower)?, vec![Rational::from(1)]].concat();
        let is_pole = |value: &Rational| number::is_integer(value) && *value <= 0u32;
        require!(
            !lower.iter().any(is_pole),
            "a lower parameter of hypergeom is zero or a negative integer"
        );
        Ok(Parameters(values(upper)?, lower))
    }

    pub fn terms(&self, count: i64) -> Result<Vec<Rational>> {
        let mut terms = vec![Rational::from(1)];
        for n in 0..count - 1 {
            let product = |list: &[Rational]| {
                list.iter().try_fold(Rational::from(1), |total, a| {
                    number::mul(&total, &number::add(a, &n.into())?)
                })
            };
            let ratio = number::div(&product(&self.0)?, &product(&self.1)?)?;
            let term = number::mul(&terms[terms.len() - 1], &ratio)?;
            super::limits::charge_storage(number::bits(&term))?;
            terms.push(term);
        }
        Ok(terms)
    }
}
