//! Expressions in LaTeX's mathematics mode, with `amsmath`.

use crate::checker::language::angle;
use crate::checker::language::expr::{Expr, Range};
use crate::input::greek;

pub fn expr(node: &Expr) -> String {
    match node {
        Expr::Number(value) => value.to_string(),
        Expr::Name(word) | Expr::Parameter(word) => name(word),
        Expr::Neg(inner) => format!("-{}", term(inner)),
        Expr::Inverse(_) => product(std::slice::from_ref(node)),
        Expr::Add(terms) => String::from_iter(terms.iter().enumerate().map(|(at, part)| {
            let (sign, size) = signed(part, at);
            sign.to_string() + &operand(size, is_closed_off(terms, at))
        })),
        Expr::Mul(factors) => product(factors),
        Expr::Pow(base, exponent) => atom(base) + &raised(exponent),
        Expr::List(items) => format!("\\left[{}\\right]", list(items)),
        Expr::Sum(range) => big_sign("sum", range) + &term(&range.body),
        Expr::Product(range) => big_sign("prod", range) + &term(&range.body),
        Expr::Call(function, arguments) => call(function, arguments),
    }
}

/// The sign of the term at this position in a sum, and what follows the sign.
pub fn signed(term: &Expr, position: usize) -> (&'static str, &Expr) {
    match (term, position) {
        (Expr::Neg(size), 0) => ("-", size),
        (Expr::Neg(size), _) => (" - ", size),
        (_, 0) => ("", term),
        _ => (" + ", term),
    }
}

/// Whether a sum sign in this term plainly ends with it: it is the last, or the next has its own.
pub fn is_closed_off(terms: &[Expr], position: usize) -> bool {
    let next = terms.get(position + 1);
    next.is_none_or(|next| ends_open(signed(next, position + 1).1))
}

/// For one of several terms or factors. A sum sign could seem to run on over those after it.
pub fn needs_brackets(node: &Expr, is_closed_off: bool) -> bool {
    matches!(node, Expr::Add(_) | Expr::Neg(_)) || !is_closed_off && ends_open(node)
}

/// Whether it ends with a sum or product sign, whose reach no bracket shows.
pub fn ends_open(node: &Expr) -> bool {
    match node {
        Expr::Sum(_) | Expr::Product(_) => true,
        Expr::Mul(factors) => {
            !factors
                .iter()
                .any(|factor| matches!(factor, Expr::Inverse(_)))
                && factors.last().is_some_and(ends_open)
        }
        _ => false,
    }
}

/// Whether it can carry an exponent or a `!` with no brackets.
pub fn is_atom(node: &Expr) -> bool {
    match node {
        Expr::Call(function, _) => {
            !["factorial", "double_factorial", "diff", "integral"].contains(&function.as_str())
        }
        _ => matches!(
            node,
            Expr::Number(_) | Expr::Name(_) | Expr::Parameter(_) | Expr::List(_)
        ),
    }
}

pub fn name(word: &str) -> String {
    let letters = word
        .trim_end_matches(|c: char| c.is_ascii_digit())
        .trim_end_matches('_');
    let digits = word[letters.len()..].trim_start_matches('_');
    match (letters, digits) {
        ("Dx" | "Sn", "") => format!("{}_{}", &word[..1], &word[1..]),
        _ if greek::is_name(word) || word == angle::PI => format!("{{\\{word}}}"),
        (_, "") if letters.len() == 1 => word.to_string(),
        _ if letters.len() == 1 => format!("{letters}_{{{digits}}}"),
        _ => format!("\\mathit{{{}}}", word.replace('_', "\\_")),
    }
}

pub fn is_tall(text: &str) -> bool {
    ["\\frac", "\\sum", "\\prod", "\\binom", "\\int"]
        .iter()
        .any(|command| text.contains(command))
}

/// Brackets grow only round something tall.
pub fn enclosed(text: &str) -> String {
    if is_tall(text) {
        format!("\\left({text}\\right)")
    } else {
        format!("({text})")
    }
}

fn bracketed(node: &Expr) -> String {
    enclosed(&expr(node))
}

fn operand(node: &Expr, is_closed_off: bool) -> String {
    if needs_brackets(node, is_closed_off) {
        bracketed(node)
    } else {
        expr(node)
    }
}

fn term(node: &Expr) -> String {
    operand(node, true)
}

pub fn raised(exponent: &Expr) -> String {
    format!("^{{{}}}", inline(exponent))
}

fn atom(node: &Expr) -> String {
    if is_atom(node) {
        expr(node)
    } else {
        bracketed(node)
    }
}

/// A quotient of two atoms with a slash, for exponents and bounds.
fn inline(node: &Expr) -> String {
    match node {
        Expr::Neg(inner) if matches!(**inner, Expr::Mul(_)) => format!("-{}", inline(inner)),
        Expr::Mul(factors) => match factors.as_slice() {
            [above, Expr::Inverse(below)] => format!("{}/{}", atom(above), atom(below)),
            _ => expr(node),
        },
        _ => expr(node),
    }
}

fn list(items: &[Expr]) -> String {
    items.iter().map(expr).collect::<Vec<_>>().join(", ")
}

/// The factors of a product, and its divisors.
pub fn above_and_below(factors: &[Expr]) -> (Vec<&Expr>, Vec<&Expr>) {
    let (mut above, mut below) = (vec![], vec![]);
    for factor in factors {
        if let Expr::Inverse(inner) = factor {
            below.push(&**inner)
        } else {
            above.push(factor)
        }
    }
    (above, below)
}

fn product(factors: &[Expr]) -> String {
    let (mut above, below) = above_and_below(factors);
    // 1/5*x is x over 5.
    if above.len() > 1 && !below.is_empty() && *above[0] == Expr::constant(1) {
        above.remove(0);
    }
    let part = |factors: &[&Expr]| match factors {
        [] => "1".to_string(),
        [only] => expr(only),
        _ => side_by_side(factors),
    };
    if below.is_empty() {
        side_by_side(&above)
    } else {
        format!("\\frac{{{}}}{{{}}}", part(&above), part(&below))
    }
}

/// What stands between a factor with this text and the factor before it.
pub fn before_factor(text: &str) -> &'static str {
    if text.starts_with(|c: char| c.is_ascii_digit()) || text.starts_with("\\frac") {
        " \\cdot "
    } else {
        "\\,"
    }
}

fn side_by_side(factors: &[&Expr]) -> String {
    String::from_iter(factors.iter().enumerate().map(|(at, factor)| {
        let text = operand(factor, at + 1 == factors.len());
        let joint = if at == 0 { "" } else { before_factor(&text) };
        format!("{joint}{text}")
    }))
}

/// A sum or product sign with its bounds.
pub fn big_sign(command: &str, range: &Range) -> String {
    format!(
        "\\{command}_{{{}={}}}^{{{}}} ",
        name(&range.variable),
        inline(&range.low),
        inline(&range.high)
    )
}

pub fn function_name(function: &str) -> String {
    if function.len() > 2 && function.bytes().all(|byte| byte.is_ascii_lowercase()) {
        format!("\\operatorname{{{function}}}")
    } else {
        name(function)
    }
}

fn call(function: &str, arguments: &[Expr]) -> String {
    match (function, arguments) {
        ("binomial", [top, bottom]) => format!("\\binom{{{}}}{{{}}}", expr(top), expr(bottom)),
        ("factorial", [inner]) => format!("{}!", atom(inner)),
        ("double_factorial", [inner]) => format!("{}!!", atom(inner)),
        ("floor", [inner]) => format!("\\left\\lfloor {} \\right\\rfloor", inline(inner)),
        ("sqrt", [inner]) => format!("\\sqrt{{{}}}", expr(inner)),
        ("besseli" | "besselj", [order, at]) => {
            format!(
                "{}_{{{}}}{}",
                function[6..].to_uppercase(),
                expr(order),
                bracketed(at)
            )
        }
        ("hypergeom", [Expr::List(upper), Expr::List(lower), at]) => {
            let inside = format!("{}; {}; {}", list(upper), list(lower), expr(at));
            format!(
                "{{}}_{{{}}}F_{{{}}}{}",
                upper.len(),
                lower.len(),
                enclosed(&inside)
            )
        }
        ("diff", [Expr::Call(series, at), x, order])
            if series.starts_with(char::is_uppercase) && at[..] == [x.clone()] =>
        {
            let primes = (1..=3).find(|count| *order == Expr::constant(*count));
            let marks = primes.map_or_else(
                || format!("^{{({})}}", expr(order)),
                |count: usize| "'".repeat(count),
            );
            format!("{}{marks}({})", name(series), expr(x))
        }
        ("diff", [Expr::Name(polynomial), variable, order])
            if polynomial.starts_with(char::is_uppercase) && *order == Expr::constant(1) =>
        {
            format!(
                "\\frac{{\\partial {}}}{{\\partial {}}}",
                name(polynomial),
                expr(variable)
            )
        }
        ("diff", [of, x, order]) => {
            let power = if *order == Expr::constant(1) {
                String::new()
            } else {
                format!("^{{{}}}", expr(order))
            };
            format!("\\frac{{d{power}}}{{d{}{power}}}{}", expr(x), bracketed(of))
        }
        ("integral", [of, x]) => format!("\\int_0^{{{0}}} {1}\\,d{0}", expr(x), term(of)),
        _ if let Some(call) = angle::written(function, arguments) => expr(&call),
        _ => function_name(function) + &enclosed(&list(arguments)),
    }
}
