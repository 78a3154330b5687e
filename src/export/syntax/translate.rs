//! From the checker's expressions to Coq's terms, node for node.

use std::rc::Rc;

use malachite::{Integer, Rational};

use super::names::Names;
use super::print::numbers;
use super::term::{Fold, Int, Range, Special, Term};
use crate::checker::arithmetic::number;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::{self, Expr};
use crate::checker::language::parse;
use crate::checker::meaning::expansion::{expand, widen};
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::functions::{derivative_order, unfold};
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::value::constant;

/// Operands of one sum or product, and the size of a constant exponent. Coq recurses on both.
const LONGEST: usize = 1000;

/// The functions that the library defines by their derivatives.
const INTEGRALS: [(&str, &str); 5] = [
    ("log", "1/(1 + x)"),
    ("arctan", "1/(1 + x^2)"),
    ("arctanh", "1/(1 - x^2)"),
    ("arcsin", "1/sqrt(1 - x^2)"),
    ("arcsinh", "1/sqrt(1 + x^2)"),
];

/// The functions that are written out in others.
const ABBREVIATIONS: [(&str, &str); 4] = [
    ("tan", "sin(x)/cos(x)"),
    ("sinh", "(exp(x) - 1/exp(x))/2"),
    ("cosh", "(exp(x) + 1/exp(x))/2"),
    ("tanh", "sinh(x)/cosh(x)"),
];

#[derive(Clone, Copy)]
pub struct Translator<'a> {
    pub names: &'a Names,
    pub sequences: &'a Sequences,
}

fn uncovered<T>(expr: &Expr) -> Result<T> {
    fail!("the library has no counterpart of {}", brief(expr))
}

/// The operations of a field, over operands that `operand` translates.
fn arithmetic(expr: &Expr, operand: &dyn Fn(&Expr) -> Result<Term>) -> Result<Option<Term>> {
    require!(
        expr.children().len() <= LONGEST,
        "a sum or product has over {LONGEST} operands"
    );
    Ok(Some(match expr {
        Expr::Number(value) => Term::number(value.clone()),
        Expr::Neg(inner) => match operand(inner)? {
            Term::Int(Int::Number(value)) => Term::number(-value),
            inner => -inner,
        },
        Expr::Inverse(inner) => Term::number(1) / operand(inner)?,
        Expr::Add(parts) | Expr::Mul(parts) => {
            let is_sum = matches!(expr, Expr::Add(_));
            let mut whole = operand(&parts[0])?;
            for part in &parts[1..] {
                whole = match part {
                    Expr::Neg(inner) if is_sum => whole - operand(inner)?,
                    _ if is_sum => whole + operand(part)?,
                    Expr::Inverse(inner) => whole / operand(inner)?,
                    _ => whole * operand(part)?,
                };
            }
            whole
        }
        Expr::Pow(base, exponent) if let Expr::Number(exponent) = &**exponent => {
            let exponent = number::small("an exponent", &exponent.into(), LONGEST as u64)?;
            operand(base)?.pow(exponent.unsigned_abs())
        }
        _ => return Ok(None),
    }))
}

/// A polynomial over Q as one over Z and a positive denominator.
fn over_denominator(term: &Term) -> Option<(Int, Integer)> {
    if let Some(whole) = term.as_int() {
        return Some((whole, Integer::from(1)));
    }
    let scaled = |z: Int, factor: &Integer| {
        if *factor == 1 {
            z
        } else {
            Int::number(factor.clone()) * z
        }
    };
    match term {
        Term::Neg(a) => over_denominator(a).map(|(a, p)| (-a, p)),
        Term::Add(a, b) | Term::Sub(a, b) | Term::Mul(a, b) => {
            let ((a, p), (b, q)) = (over_denominator(a)?, over_denominator(b)?);
            let above = match term {
                Term::Add(..) => scaled(a, &q) + scaled(b, &p),
                Term::Sub(..) => scaled(a, &q) - scaled(b, &p),
                _ => a * b,
            };
            Some((above, p * q))
        }
        Term::Div(a, b)
            if let Term::Int(Int::Number(q)) = &**b
                && *q > 0 =>
        {
            over_denominator(a).map(|(a, p)| (a, p * q))
        }
        Term::Pow(a, exponent) => {
            let (a, p) = over_denominator(a)?;
            let below = (0..*exponent).map(|_| &p).product();
            Some((Int::Pow(a.into(), *exponent), below))
        }
        _ => None,
    }
}

impl Translator<'_> {
    /// An index, a bound or an exponent.
    pub fn integer(self, expr: &Expr) -> Result<Int> {
        let term = self.value(expr)?;
        if let Some(whole) = term.as_int() {
            return Ok(whole);
        }
        match linear_form(expr) {
            Some(form)
                if form.is_integer()
                    && let Some(whole) = self.value(&form.written())?.as_int() =>
            {
                Ok(whole)
            }
            _ => fail!(
                "{} is not written as a polynomial with integer coefficients",
                brief(expr)
            ),
        }
    }

    pub fn value(self, expr: &Expr) -> Result<Term> {
        if let Some(term) = arithmetic(expr, &|part| self.value(part))? {
            return Ok(term);
        }
        if let Some((name, index)) = expr.as_term() {
            return Ok(self.names.sequence(name).at(self.integer(index)?));
        }
        Ok(match expr {
            Expr::Name(name) => Term::Int(Int::Variable(self.names.variable(name))),
            Expr::Parameter(name) if self.names.parameters.contains(name) => {
                Term::Parameter(self.names.parameter(name))
            }
            Expr::Pow(base, exponent) => self.value(base)?.power(self.integer(exponent)?),
            Expr::Sum(range) => Term::Fold(Fold::Sum, self.range(range)?),
            Expr::Product(range) => Term::Fold(Fold::Product, self.range(range)?),
            Expr::Call(function, arguments) => match (function.as_str(), &arguments[..]) {
                ("factorial", [z]) => Term::Factorial(self.integer(z)?),
                ("double_factorial", [z]) => Term::DoubleFactorial(self.integer(z)?),
                ("binomial", [top, bottom]) => self.value(top)?.binomial(self.integer(bottom)?),
                ("floor", [inner]) => match over_denominator(&self.value(inner)?) {
                    Some((above, below)) => Term::Int(Int::Floor(above.into(), below)),
                    None if inner.parameters().is_empty() => Term::Floor(self.value(inner)?.into()),
                    None => return uncovered(expr),
                },
                _ => return uncovered(expr),
            },
            _ => return uncovered(expr),
        })
    }

    fn range(self, range: &expr::Range) -> Result<Rc<Range>> {
        Ok(Rc::new(Range {
            variable: self.names.variable(&range.variable),
            low: self.integer(&range.low)?,
            high: self.integer(&range.high)?,
            body: self.value(&range.body)?,
        }))
    }

    pub fn series(self, expr: &Expr) -> Result<Term> {
        require!(
            self.names.parameters.is_empty(),
            "a proof has both series and parameters"
        );
        // Dividing last keeps each part a power series.
        if let Expr::Mul(parts) = expr {
            let (mut above, mut below) = (vec![], vec![]);
            for part in parts {
                match part {
                    Expr::Inverse(inner) => below.push(self.series(inner)?),
                    _ => above.push(self.series(part)?),
                }
            }
            let above = Term::product(above);
            return Ok(if below.is_empty() {
                above
            } else {
                above / Term::product(below)
            });
        }
        if let Some(term) = arithmetic(expr, &|part| self.series(part))? {
            return Ok(term);
        }
        match expr {
            Expr::Name(name) if name == "x" => Ok(Term::X),
            _ if !expr.mentions("x") => Ok(Term::rational(
                &constant(expr).or_else(|_| uncovered(expr))?,
            )),
            Expr::Pow(base, exponent) => self.power(base, &constant(exponent)?),
            Expr::Call(_, arguments)
                if expr.as_term().is_none()
                    && let Some(name) = expr.sequence() =>
            {
                require!(
                    self.sequences.start(&name)? >= 0,
                    "the series of {name} has a pole"
                );
                Ok(match self.series(&arguments[0])? {
                    Term::X => Term::sequence(&name),
                    inner => Term::sequence(&name).compose(&inner),
                })
            }
            Expr::Call(function, arguments) => match self.function(function, arguments)? {
                Some(term) => Ok(term),
                None => uncovered(expr),
            },
            _ => uncovered(expr),
        }
    }

    /// A root is taken of a series that starts with 1, so its first term comes out.
    fn power(self, base: &Expr, exponent: &Rational) -> Result<Term> {
        let number::Exponent { power, root } = number::exponent(exponent)?;
        require!(
            power.abs().max(root) <= LONGEST as i64,
            "an exponent is over {LONGEST}"
        );
        let mut term = self.series(base)?;
        if root > 1 {
            let expansion = widen(1, |width| {
                let expansion = expand(self.sequences, base, width)?;
                expansion.require_nonzero().map(|()| expansion)
            })?;
            let (order, first) = (expansion.order, expansion.coefficient(expansion.order)?);
            let (0.., Some(first)) = (order, first.as_constant()) else {
                return uncovered(base);
            };
            let monomial = |coefficient: &Rational, order: i64| {
                let coefficient = (*coefficient != 1u32).then(|| Term::rational(coefficient));
                Term::product(
                    coefficient
                        .into_iter()
                        .chain((order > 0).then(|| Term::X.raised(order.unsigned_abs()))),
                )
            };
            let (leading, its_root) = (
                monomial(first, order),
                monomial(
                    &number::pow(first, &Rational::from_signeds(1, root))?,
                    order / root,
                ),
            );
            if !leading.is_number(1) {
                term = term / leading;
            }
            let function = if root == 2 {
                "sqrt".into()
            } else {
                format!("root {root}")
            };
            let outer = Term::special(Special::Root(root.unsigned_abs()));
            let meaning = outer.compose(&(term.clone() - Term::number(1)));
            term = call(function, term, meaning);
            if !its_root.is_number(1) {
                term = its_root * term;
            }
        }
        let size = term.raised(power.unsigned_abs());
        Ok(if power < 0 {
            Term::number(1) / size
        } else {
            size
        })
    }

    fn function(self, name: &str, arguments: &[Expr]) -> Result<Option<Term>> {
        let special = |function: String, outer, argument: &Expr| {
            let argument = self.series(argument)?;
            let meaning = Term::special(outer).compose(&argument);
            Result::Ok(call(function, argument, meaning))
        };
        let row = |table: &[(&str, &'static str)]| {
            table.iter().find(|row| row.0 == name).map(|row| row.1)
        };
        Ok(Some(match (name, arguments) {
            ("sqrt", [base]) => self.power(base, &Rational::from_signeds(1, 2))?,
            ("exp", [argument]) => special(name.into(), Special::Exp, argument)?,
            ("sin", [argument]) => special(name.into(), Special::Sin, argument)?,
            ("cos", [argument]) => special(name.into(), Special::Cos, argument)?,
            ("hypergeom", [Expr::List(upper), Expr::List(lower), argument]) => {
                let values = |list: &[Expr]| list.iter().map(constant).collect::<Result<Vec<_>>>();
                let (upper, lower) = (values(upper)?, values(lower)?);
                let function = format!("hypergeom {} {}", numbers(&upper), numbers(&lower));
                special(function, Special::Hypergeometric { upper, lower }, argument)?
            }
            ("diff", [inner, ..]) => {
                let order = derivative_order(arguments)?.unsigned_abs() as usize;
                require!(
                    order <= LONGEST,
                    "the order of a derivative is over {LONGEST}"
                );
                self.series(inner)?.nth_derivative(order)
            }
            ("integral", [inner, _]) => Term::Integral(self.series(inner)?.into()),
            (_, [argument]) if let Some(derivative) = row(&INTEGRALS) => {
                let outer = Term::Integral(self.series(&parse::expression(derivative)?)?.into());
                let argument = self.series(argument)?;
                let meaning = match name {
                    "log" => outer.compose(&(argument.clone() - Term::number(1))),
                    _ => outer.compose(&argument),
                };
                call(name.into(), argument, meaning)
            }
            (_, [argument]) if let Some(definition) = row(&ABBREVIATIONS) => {
                self.series(&parse::expression(definition)?.substitute("x", argument)?)?
            }
            ("besseli" | "besselj", _) if let Some(definition) = unfold(name, arguments)? => {
                self.series(&definition)?
            }
            _ => return Ok(None),
        }))
    }
}

fn call(function: String, argument: Term, meaning: Term) -> Term {
    Term::Call {
        function,
        argument: argument.into(),
        meaning: meaning.into(),
    }
}
