//! Statements in the syntax of other systems, ready to paste.
//!
//! A range or a modulus has no place in those systems' equations, so it follows as a comment.

mod conventions;
mod recurrence;

use std::collections::BTreeSet;

use super::latex;
use crate::checker::language::angle;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::print::{self, joined};
use crate::checker::language::statement::{Claim, Comparison, Equation, Inequality};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Syntax {
    #[default]
    Holocert,
    Latex,
    Maple,
    Mathematica,
    Sage,
    Pari,
}

/// The strict name of a function, and its form in Maple, Mathematica, Sage and PARI. `#1` is the
/// first argument. A function that is not listed keeps its name.
const FORMS: &[(&str, [&str; 4])] = &[
    (
        "binomial",
        [
            "binomial(#1, #2)",
            "Binomial[#1, #2]",
            "binomial(#1, #2)",
            "binomial(#1, #2)",
        ],
    ),
    (
        "factorial",
        ["factorial(#1)", "Factorial[#1]", "factorial(#1)", "(#1)!"],
    ),
    (
        "double_factorial",
        [
            "doublefactorial(#1)",
            "Factorial2[#1]",
            "ZZ(#1).multifactorial(2)",
            "prod(i_ = 0, (#1 - 1)\\2, #1 - 2*i_)",
        ],
    ),
    (
        "floor",
        ["floor(#1)", "Floor[#1]", "floor(#1)", "floor(#1)"],
    ),
    (
        "pochhammer",
        [
            "pochhammer(#1, #2)",
            "Pochhammer[#1, #2]",
            "rising_factorial(#1, #2)",
            "prod(i_ = 1, #2, #1 + i_ - 1)",
        ],
    ),
    (
        "harmonic",
        [
            "harmonic(#1, #2)",
            "HarmonicNumber[#1, #2]",
            "harmonic_number(#1, #2)",
            "sum(i_ = 1, #1, 1/i_^#2)",
        ],
    ),
    ("sqrt", ["sqrt(#1)", "Sqrt[#1]", "sqrt(#1)", "sqrt(#1)"]),
    ("exp", ["exp(#1)", "Exp[#1]", "exp(#1)", "exp(#1)"]),
    ("log", ["log(#1)", "Log[#1]", "log(#1)", "log(#1)"]),
    ("sin", ["sin(#1)", "Sin[#1]", "sin(#1)", "sin(#1)"]),
    ("cos", ["cos(#1)", "Cos[#1]", "cos(#1)", "cos(#1)"]),
    ("tan", ["tan(#1)", "Tan[#1]", "tan(#1)", "tan(#1)"]),
    ("sinh", ["sinh(#1)", "Sinh[#1]", "sinh(#1)", "sinh(#1)"]),
    ("cosh", ["cosh(#1)", "Cosh[#1]", "cosh(#1)", "cosh(#1)"]),
    ("tanh", ["tanh(#1)", "Tanh[#1]", "tanh(#1)", "tanh(#1)"]),
    (
        "arctan",
        ["arctan(#1)", "ArcTan[#1]", "arctan(#1)", "atan(#1)"],
    ),
    (
        "arcsin",
        ["arcsin(#1)", "ArcSin[#1]", "arcsin(#1)", "asin(#1)"],
    ),
    (
        "arctanh",
        ["arctanh(#1)", "ArcTanh[#1]", "arctanh(#1)", "atanh(#1)"],
    ),
    (
        "arcsinh",
        ["arcsinh(#1)", "ArcSinh[#1]", "arcsinh(#1)", "asinh(#1)"],
    ),
    // On a series, PARI's Bessel functions leave out their first term as a factor.
    (
        "besseli",
        [
            "BesselI(#1, #2)",
            "BesselI[#1, #2]",
            "bessel_I(#1, #2)",
            "(((#2)/2)^(#1)/(#1)!*besseli(#1, #2))",
        ],
    ),
    (
        "besselj",
        [
            "BesselJ(#1, #2)",
            "BesselJ[#1, #2]",
            "bessel_J(#1, #2)",
            "(((#2)/2)^(#1)/(#1)!*besselj(#1, #2))",
        ],
    ),
    (
        "hypergeom",
        [
            "hypergeom(#1, #2, #3)",
            "HypergeometricPFQ[#1, #2, #3]",
            "hypergeometric(#1, #2, #3)",
            "hypergeom(#1, #2, #3)",
        ],
    ),
    (
        "diff",
        [
            "diff(#1, [#2$#3])",
            "D[#1, {#2, #3}]",
            "diff(#1, #2, #3)",
            "derivn(#1, #3, #2)",
        ],
    ),
    (
        "integral",
        [
            "int(subs(#2 = t_, #1), t_ = 0..#2)",
            "Integrate[(#1) /. #2 -> t$, {t$, 0, #2}]",
            "(lambda F_: F_ - limit(F_, #2=0))(integrate(SR(#1), #2))",
            "intformal(#1 + O(#2^default(seriesprecision)), #2)",
        ],
    ),
    (
        "reversion",
        [
            "RootOf(subs(x = _Z, #1) = x, _Z)",
            "InverseSeries[Series[#1, {x, 0, 20}]]",
            "SR(QQ[['x']](SR(#1).taylor(x, 0, 20).list(x), 21).reverse().polynomial())",
            "serreverse(#1 + O(x^default(seriesprecision)))",
        ],
    ),
];

/// The range `n >= from`, if one is written.
pub fn start(from: Option<i64>) -> Option<Inequality> {
    from.map(|from| Inequality {
        left: Expr::name("n"),
        comparison: Comparison::AtLeast,
        right: Expr::constant(from),
    })
}

/// The inequalities of an equation about terms, or of a table's clause.
pub fn conditions(equation: &Equation) -> Vec<Inequality> {
    let on = equation.on.iter().cloned();
    start(equation.from).into_iter().chain(on).collect()
}

impl Syntax {
    pub fn expr(self, expr: &Expr) -> String {
        match self {
            Syntax::Holocert => expr.to_string(),
            Syntax::Latex => latex::expr(expr),
            _ => self.program(expr),
        }
    }

    pub fn equation(self, equation: &Equation) -> String {
        match self {
            Syntax::Holocert => equation.to_string(),
            _ => self.on_region(equation, &conditions(equation)),
        }
    }

    /// The clauses of a `given`. Where a comment runs to the end of its line, each has a line of
    /// its own.
    pub fn given(self, clauses: &[Equation]) -> String {
        let clauses: Vec<String> = clauses.iter().map(|clause| self.equation(clause)).collect();
        match self {
            Syntax::Latex => clauses.join(";\\quad "),
            Syntax::Sage => clauses.join("\n"),
            _ => clauses.join("; "),
        }
    }

    pub fn claim(self, claim: &Claim) -> String {
        match claim {
            _ if self == Syntax::Holocert => claim.to_string(),
            Claim::Equation(equation) => self.equation(equation),
            Claim::OnRegion(equation, region) => self.on_region(equation, region),
            Claim::Integer(value, from) => {
                let range = self.range(start(*from).as_slice(), &value.parameters());
                let value = self.expr(value);
                let test = match self {
                    Syntax::Maple => format!("is({value}, integer)"),
                    Syntax::Mathematica => format!("Element[{value}, Integers]"),
                    Syntax::Sage => format!("{value} in ZZ"),
                    Syntax::Pari => format!("denominator({value}) == 1"),
                    _ => format!("{value} \\in \\mathbf{{Z}}"),
                };
                test + &range
            }
            Claim::System(equations, moduli) if moduli.is_empty() => self.given(equations),
            Claim::System(equations, moduli) if self == Syntax::Latex => {
                format!("{} \\pmod{{{}}}", self.given(equations), self.list(moduli))
            }
            Claim::System(equations, moduli) => {
                self.given(equations) + &self.comment(&format!("modulo {}", joined(moduli, ", ")))
            }
        }
    }

    pub fn inequality(self, inequality: &Inequality) -> String {
        let sign = match (inequality.comparison, self) {
            (Comparison::AtLeast, Syntax::Latex) => "\\ge",
            (Comparison::AtMost, Syntax::Latex) => "\\le",
            (Comparison::AtLeast, _) => ">=",
            (Comparison::AtMost, _) => "<=",
            (Comparison::Equal, Syntax::Holocert | Syntax::Latex | Syntax::Maple) => "=",
            (Comparison::Equal, _) => "==",
        };
        let (left, right) = (self.expr(&inequality.left), self.expr(&inequality.right));
        format!("{left} {sign} {right}")
    }

    fn on_region(self, equation: &Equation, region: &[Inequality]) -> String {
        self.relation(equation) + &self.range(region, &equation.parameters())
    }

    fn relation(self, equation: &Equation) -> String {
        let sign = if matches!(self, Syntax::Latex | Syntax::Maple) {
            "="
        } else {
            "=="
        };
        format!(
            "{} {sign} {}",
            self.expr(&equation.left),
            self.expr(&equation.right)
        )
    }

    fn range(self, region: &[Inequality], parameters: &BTreeSet<String>) -> String {
        if region.is_empty() && parameters.is_empty() {
            return String::new();
        }
        let mut conditions: Vec<String> = region.iter().map(|part| self.inequality(part)).collect();
        if self != Syntax::Latex {
            let names = parameters.iter().map(|name| self.name(name)).collect();
            return self.comment(&format!("for {}", print::range(conditions, &names)));
        }
        if !parameters.is_empty() {
            let names: Vec<String> = parameters.iter().map(|name| latex::name(name)).collect();
            conditions.push(format!("\\text{{all }} {}", names.join(", ")));
        }
        format!(" \\quad ({})", conditions.join(",\\ "))
    }

    fn comment(self, text: &str) -> String {
        match self {
            Syntax::Sage => format!("  # {text}"),
            Syntax::Pari => format!(" /* {text} */"),
            _ => format!(" (* {text} *)"),
        }
    }

    fn list(self, items: &[Expr]) -> String {
        items
            .iter()
            .map(|item| self.expr(item))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// The expression, in brackets if `needs_brackets` says so of it.
    fn operand(self, expr: &Expr, needs_brackets: fn(&Expr) -> bool) -> String {
        if needs_brackets(expr) {
            format!("({})", self.program(expr))
        } else {
            self.program(expr)
        }
    }

    fn program(self, expr: &Expr) -> String {
        let is_sum = |expr: &Expr| matches!(expr, Expr::Add(_) | Expr::Neg(_));
        let is_product = |expr: &Expr| {
            matches!(
                expr,
                Expr::Add(_) | Expr::Neg(_) | Expr::Mul(_) | Expr::Inverse(_)
            )
        };
        match expr {
            Expr::Number(value) => value.to_string(),
            Expr::Name(name) if name == angle::PI && self != Syntax::Sage => "Pi".into(),
            Expr::Name(name) | Expr::Parameter(name) => self.name(name),
            Expr::Neg(inner) => format!("-{}", self.operand(inner, is_sum)),
            Expr::Inverse(inner) => format!("1/{}", self.operand(inner, is_product)),
            Expr::Add(terms) => {
                String::from_iter(terms.iter().enumerate().map(|(at, term)| match term {
                    Expr::Neg(inner) => format!(
                        "{}{}",
                        if at > 0 { " - " } else { "-" },
                        self.operand(inner, is_sum)
                    ),
                    _ => format!(
                        "{}{}",
                        if at > 0 { " + " } else { "" },
                        self.operand(term, is_sum)
                    ),
                }))
            }
            Expr::Mul(factors) => {
                String::from_iter(factors.iter().enumerate().map(|(at, factor)| match factor {
                    Expr::Inverse(inner) if at > 0 => {
                        format!("/{}", self.operand(inner, is_product))
                    }
                    _ => format!(
                        "{}{}",
                        if at > 0 { "*" } else { "" },
                        self.operand(factor, is_product)
                    ),
                }))
            }
            Expr::Pow(base, exponent) => self.power(base, exponent),
            Expr::List(items) if self == Syntax::Mathematica => format!("{{{}}}", self.list(items)),
            Expr::List(items) => format!("[{}]", self.list(items)),
            Expr::Sum(range) => self.big_operator(range, true),
            Expr::Product(range) => self.big_operator(range, false),
            Expr::Call(name, arguments) => match angle::written(name, arguments) {
                Some(call) => self.program(&call),
                None => self.call(name, arguments),
            },
        }
    }

    /// Names that the system has taken for itself are doubled: `EE[x]` for `E(x)`.
    fn name(self, name: &str) -> String {
        let reserved = match self {
            Syntax::Mathematica => "C D E I K N O",
            Syntax::Maple => "D I O gamma",
            Syntax::Sage => "I O lambda",
            _ => "I O eta gamma omega psi sigma theta zeta",
        };
        let name = if reserved.split(' ').any(|word| word == name) {
            name.repeat(2)
        } else {
            name.to_string()
        };
        if self == Syntax::Mathematica {
            name.replace('_', "$")
        } else {
            name
        }
    }

    fn call(self, name: &str, arguments: &[Expr]) -> String {
        let Some((_, forms)) = FORMS.iter().find(|(strict, _)| *strict == name) else {
            let (open, close) = if self == Syntax::Mathematica {
                ('[', ']')
            } else {
                ('(', ')')
            };
            return format!("{}{open}{}{close}", self.name(name), self.list(arguments));
        };
        let form = match (self, name, arguments) {
            (
                Syntax::Pari | Syntax::Maple | Syntax::Mathematica,
                "factorial",
                [Expr::Name(_) | Expr::Number(_)],
            ) => "#1!",
            (Syntax::Maple | Syntax::Mathematica, "factorial", _) => "(#1)!",
            (Syntax::Maple, "harmonic", [_]) => "harmonic(#1)",
            (Syntax::Mathematica, "harmonic", [_]) => "HarmonicNumber[#1]",
            (Syntax::Sage, "harmonic", [_]) => "harmonic_number(#1)",
            (_, "harmonic", [_]) => "sum(i_ = 1, #1, 1/i_)",
            (Syntax::Maple, "diff", [_, _, order]) if *order != Expr::constant(0) => {
                "diff(#1, #2$#3)"
            }
            (_, "binomial", [top, bottom])
                if let Some(form) = self.guarded_binomial(top, bottom) =>
            {
                form
            }
            _ => forms[self as usize - Syntax::Maple as usize],
        };
        let arguments: Vec<String> = arguments
            .iter()
            .map(|argument| self.program(argument))
            .collect();
        let mut pieces = form.split('#');
        let start = pieces.next().unwrap_or_default().to_string();
        pieces.fold(start, |text, piece| {
            let argument = arguments
                .get(usize::from(piece.as_bytes()[0] - b'1'))
                .map_or("", String::as_str);
            text + argument + &piece[1..]
        })
    }

    /// An empty range must give 0 or 1, so Maple gets `add` and `mul`, and Sage a comprehension.
    fn big_operator(self, range: &Range, is_sum: bool) -> String {
        let [low, high, body] =
            [&range.low, &range.high, &range.body].map(|part| self.program(part));
        let variable = self.name(&range.variable);
        let word = |sum, product| if is_sum { sum } else { product };
        match self {
            Syntax::Maple => format!("{}({body}, {variable} = {low}..{high})", word("add", "mul")),
            Syntax::Mathematica => format!(
                "{}[{body}, {{{variable}, {low}, {high}}}]",
                word("Sum", "Product")
            ),
            Syntax::Sage => format!(
                "{}({body} for {variable} in srange({low}, {high} + 1))",
                word("sum", "prod")
            ),
            _ => format!(
                "{}({variable} = {low}, {high}, {body})",
                word("sum", "prod")
            ),
        }
    }
}

#[cfg(test)]
mod tests;
