//! What the named functions of a series mean.

use crate::checker::arithmetic::number;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::{Result, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::limits;
use crate::checker::meaning::value::{NoSequences, constant, value};

/// Functions that rewriting keeps whole: each one's name, its definition, and its derivative.
const FUNCTIONS: [(&str, &str, &str); 8] = [
    ("exp", "hypergeom([], [], x)", "exp(x)"),
    ("log", "(x - 1)*hypergeom([1, 1], [2], 1 - x)", "1/x"),
    ("sin", "x*hypergeom([], [3/2], -x^2/4)", "cos(x)"),
    ("cos", "hypergeom([], [1/2], -x^2/4)", "-sin(x)"),
    (
        "arctan",
        "x*hypergeom([1/2, 1], [3/2], -x^2)",
        "1/(1 + x^2)",
    ),
    (
        "arctanh",
        "x*hypergeom([1/2, 1], [3/2], x^2)",
        "1/(1 - x^2)",
    ),
    (
        "arcsin",
        "x*hypergeom([1/2, 1/2], [3/2], x^2)",
        "1/sqrt(1 - x^2)",
    ),
    (
        "arcsinh",
        "x*hypergeom([1/2, 1/2], [3/2], -x^2)",
        "1/sqrt(1 + x^2)",
    ),
];

/// Functions that only stand for their definitions. An order v is their first argument.
const ABBREVIATIONS: [(&str, &str); 7] = [
    ("sqrt", "x^(1/2)"),
    ("tan", "sin(x)/cos(x)"),
    ("sinh", "(exp(x) - 1/exp(x))/2"),
    ("cosh", "(exp(x) + 1/exp(x))/2"),
    ("tanh", "sinh(x)/cosh(x)"),
    ("besseli", "(x/2)^v/v!*hypergeom([], [v + 1], x^2/4)"),
    ("besselj", "(x/2)^v/v!*hypergeom([], [v + 1], -x^2/4)"),
];

/// The definition of `name(arguments)`, if it is one of these functions.
pub fn unfold(name: &str, arguments: &[Expr]) -> Result<Option<Expr>> {
    let functions = FUNCTIONS
        .into_iter()
        .map(|(name, definition, _)| (name, definition));
    let Some((_, definition)) = functions.chain(ABBREVIATIONS).find(|row| row.0 == name) else {
        return Ok(None);
    };
    let definition = parse::expression(definition)?;
    let has_order = definition.mentions("v");
    let unfolded = match arguments {
        [argument] if !has_order => definition.substitute("x", argument)?,
        [order, argument] if has_order => {
            let order = Expr::constant(constant(order)?);
            definition
                .substitute("v", &order)?
                .substitute("x", argument)?
        }
        _ => fail!("{name} does not take {} arguments", arguments.len()),
    };
    Ok(Some(unfolded))
}

/// The derivative of `name(x)`, if rewriting keeps that function whole.
pub fn derivative(name: &str) -> Result<Option<Expr>> {
    let row = FUNCTIONS.iter().find(|row| row.0 == name);
    row.map(|(_, _, derivative)| parse::expression(derivative))
        .transpose()
}

/// The order k of `diff(f, x, k)` or `diff(f, x)`.
pub fn derivative_order(arguments: &[Expr]) -> Result<i64> {
    let order = match arguments {
        [_, variable] if variable.is_name("x") => 1,
        [_, variable, order] if variable.is_name("x") => {
            let order = constant(order)?;
            number::small(
                "the order of a derivative",
                &order,
                limits::DERIVATIVE_ORDER,
            )?
        }
        _ => fail!("a derivative is written diff(f, x, order)"),
    };
    require!(
        order >= 1,
        "the order of a derivative must be positive, found {order}"
    );
    Ok(order)
}

/// The parameters of `hypergeom`. The lower ones include the 1 that stands for n!.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Parameters {
    pub upper: Vec<Scalar>,
    pub lower: Vec<Scalar>,
}

impl Parameters {
    pub fn read(upper: &[Expr], lower: &[Expr]) -> Result<Parameters> {
        let values = |list: &[Expr]| {
            list.iter()
                .map(|item| value(&NoSequences, item, &[]))
                .collect::<Result<Vec<_>>>()
        };
        let mut lower = values(lower)?;
        for parameter in &lower {
            let is_pole = scalar::as_rational(parameter)?
                .is_some_and(|b| number::is_integer(&b) && b <= 0u32);
            require!(
                !is_pole,
                "a lower parameter of hypergeom is zero or a negative integer"
            );
        }
        lower.push(Scalar::constant(1));
        Ok(Parameters {
            upper: values(upper)?,
            lower,
        })
    }
}
