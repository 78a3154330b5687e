//! Statements as MathML, which browsers typeset with no script and no font to fetch.

use std::collections::BTreeSet;

use super::latex::{ends_open, is_atom};
use super::syntax::{conditions, start};
use crate::checker::language::angle;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::statement::{Claim, Comparison, Equation, Inequality};

const MINUS: &str = "<mo>&minus;</mo>";

pub fn equation(equation: &Equation) -> String {
    sides(equation) + &range(&conditions(equation), &equation.parameters())
}

/// Browsers do not break a formula across lines, so each term of a long one is a formula of its
/// own.
fn sides(equation: &Equation) -> String {
    let mut pieces = terms(&equation.left);
    let mut right = terms(&equation.right);
    right[0] = format!("<mo>=</mo><mrow>{}</mrow>", right[0]);
    pieces.append(&mut right);
    typeset(&pieces)
}

pub fn claim(claim: &Claim) -> String {
    match claim {
        Claim::Equation(inner) => equation(inner),
        Claim::Integer(value, from) => {
            let membership = typeset(&[node(value) + "<mo>&isin;</mo><mi>&Zopf;</mi>"]);
            membership + &range(start(*from).as_slice(), &value.parameters())
        }
        Claim::OnRegion(inner, region) => sides(inner) + &range(region, &inner.parameters()),
        Claim::System(..) => super::markup::escape(&claim.to_string()),
    }
}

fn range(region: &[Inequality], parameters: &BTreeSet<String>) -> String {
    let mut parts: Vec<String> = region.iter().map(inequality).collect();
    if !parameters.is_empty() {
        let names: Vec<String> = parameters.iter().map(|word| name(word)).collect();
        parts.push(format!("all <math>{}</math>", names.join("<mo>,</mo>")));
    }
    if parts.is_empty() {
        return String::new();
    }
    format!(" <span class=\"range\">for {}</span>", parts.join(", "))
}

fn inequality(inequality: &Inequality) -> String {
    let sign = match inequality.comparison {
        Comparison::AtLeast => "&ge;",
        Comparison::AtMost => "&le;",
        Comparison::Equal => "=",
    };
    let (left, right) = (node(&inequality.left), node(&inequality.right));
    format!("<math>{left}<mo>{sign}</mo>{right}</math>")
}

fn typeset(pieces: &[String]) -> String {
    // The empty element makes a sign at the start of a piece an infix one.
    let piece = |(at, piece)| {
        format!(
            "<math displaystyle=\"true\">{}{piece}</math>",
            if at > 0 { "<mi></mi>" } else { "" }
        )
    };
    pieces
        .iter()
        .enumerate()
        .map(piece)
        .collect::<Vec<_>>()
        .join("<wbr>")
}

fn terms(expr: &Expr) -> Vec<String> {
    let Expr::Add(terms) = expr else {
        return vec![node(expr)];
    };
    let signed = |(at, term): (usize, &Expr)| {
        let (sign, size) = if let Expr::Neg(inner) = term {
            (MINUS, &**inner)
        } else {
            (if at > 0 { "<mo>+</mo>" } else { "" }, term)
        };
        format!("{sign}{}", operand(size, at + 1 == terms.len()))
    };
    terms.iter().enumerate().map(signed).collect()
}

fn fenced(open: &str, inner: &str, close: &str) -> String {
    // Brackets grow only round something tall, or they would be set wider than the letters.
    let stretch = if ["<mfrac", "<munderover"]
        .iter()
        .any(|tall| inner.contains(tall))
    {
        ""
    } else {
        " stretchy=\"false\""
    };
    format!("<mrow><mo{stretch}>{open}</mo><mrow>{inner}</mrow><mo{stretch}>{close}</mo></mrow>")
}

fn bracketed(expr: &Expr) -> String {
    fenced("(", &node(expr), ")")
}

fn operand(expr: &Expr, is_last: bool) -> String {
    if matches!(expr, Expr::Add(_) | Expr::Neg(_)) || !is_last && ends_open(expr) {
        bracketed(expr)
    } else {
        node(expr)
    }
}

fn atom(expr: &Expr) -> String {
    if is_atom(expr) {
        node(expr)
    } else {
        bracketed(expr)
    }
}

fn list(items: &[Expr]) -> String {
    items
        .iter()
        .map(node)
        .collect::<Vec<_>>()
        .join("<mo>,</mo>")
}

/// The parser allows only letters, digits and `_` in a name, so none needs escaping.
fn name(word: &str) -> String {
    match word.split_at(1) {
        (letter, digits) if digits.parse::<u64>().is_ok() => {
            format!("<msub><mi>{letter}</mi><mn>{digits}</mn></msub>")
        }
        _ if word == angle::PI => "<mi>&pi;</mi>".into(),
        _ => format!("<mi>{word}</mi>"),
    }
}

/// One element.
fn node(expr: &Expr) -> String {
    match expr {
        Expr::Number(value) => format!("<mn>{value}</mn>"),
        Expr::Name(word) | Expr::Parameter(word) => name(word),
        Expr::Neg(inner) => format!("<mrow>{MINUS}{}</mrow>", operand(inner, true)),
        Expr::Inverse(inner) => format!("<mfrac><mn>1</mn>{}</mfrac>", node(inner)),
        Expr::Add(_) => format!("<mrow>{}</mrow>", terms(expr).concat()),
        Expr::Mul(factors) => product(factors),
        Expr::Pow(base, exponent) => format!("<msup>{}{}</msup>", atom(base), node(exponent)),
        Expr::List(items) => fenced("[", &list(items), "]"),
        Expr::Sum(range) => big_operator("&sum;", range),
        Expr::Product(range) => big_operator("&prod;", range),
        Expr::Call(function, arguments) => format!("<mrow>{}</mrow>", call(function, arguments)),
    }
}

fn product(factors: &[Expr]) -> String {
    let (below, above): (Vec<&Expr>, Vec<&Expr>) = factors
        .iter()
        .partition(|factor| matches!(factor, Expr::Inverse(_)));
    let row = |factors: &[&Expr]| {
        if let [only] = factors {
            return node(only);
        }
        let factor = |(at, factor): (usize, &&Expr)| {
            let text = operand(factor, at + 1 == factors.len());
            let starts_with_number = ["<mn", "<mfrac", "<msup><mn", "<mrow><mn"]
                .iter()
                .any(|start| text.starts_with(start));
            format!(
                "{}{text}",
                if at == 0 {
                    ""
                } else if starts_with_number {
                    "<mo>&sdot;</mo>"
                } else {
                    "<mspace width=\"0.12em\"/>"
                }
            )
        };
        format!(
            "<mrow>{}</mrow>",
            String::from_iter(factors.iter().enumerate().map(factor))
        )
    };
    let below: Vec<&Expr> = below.into_iter().flat_map(Expr::children).collect();
    if below.is_empty() {
        row(&above)
    } else {
        format!("<mfrac>{}{}</mfrac>", row(&above), row(&below))
    }
}

fn big_operator(sign: &str, range: &Range) -> String {
    let low = format!(
        "<mrow>{}<mo>=</mo>{}</mrow>",
        name(&range.variable),
        node(&range.low)
    );
    format!(
        "<mrow><munderover><mo>{sign}</mo>{low}{}</munderover>{}</mrow>",
        node(&range.high),
        operand(&range.body, true)
    )
}

fn call(function: &str, arguments: &[Expr]) -> String {
    match (function, arguments) {
        ("binomial", [top, bottom]) => fenced(
            "(",
            &format!(
                "<mfrac linethickness=\"0\">{}{}</mfrac>",
                node(top),
                node(bottom)
            ),
            ")",
        ),
        ("factorial", [inner]) => atom(inner) + "<mo lspace=\"0\" rspace=\"0\">!</mo>",
        ("double_factorial", [inner]) => atom(inner) + "<mo lspace=\"0\" rspace=\"0\">!!</mo>",
        ("floor", [inner]) => fenced("&lfloor;", &node(inner), "&rfloor;"),
        ("sqrt", [inner]) => format!("<msqrt>{}</msqrt>", node(inner)),
        ("besseli" | "besselj", [order, at]) => {
            format!(
                "<msub><mi>{}</mi>{}</msub>{}",
                function[6..].to_uppercase(),
                node(order),
                bracketed(at)
            )
        }
        ("hypergeom", [Expr::List(upper), Expr::List(lower), at]) => {
            let symbol = format!(
                "<mmultiscripts><mi>F</mi><mn>{}</mn><mrow/><mprescripts/><mn>{}</mn><mrow/>\
                 </mmultiscripts>",
                lower.len(),
                upper.len()
            );
            symbol
                + &fenced(
                    "(",
                    &[list(upper), list(lower), node(at)].join("<mo>;</mo>"),
                    ")",
                )
        }
        ("diff", [of, x, order]) => {
            let primes = (1..=3).find(|count| *order == Expr::constant(*count));
            let marks = primes.map_or_else(
                || bracketed(order),
                |count: usize| format!("<mo>{}</mo>", "&prime;".repeat(count)),
            );
            match of {
                Expr::Call(series, at)
                    if series.starts_with(char::is_uppercase) && at[..] == [x.clone()] =>
                {
                    format!("<msup>{}{marks}</msup>{}", name(series), bracketed(x))
                }
                _ => format!("<msup>{}{marks}</msup>", bracketed(of)),
            }
        }
        ("integral", [of, x]) => format!(
            "<msubsup><mo>&int;</mo><mn>0</mn>{0}</msubsup>{1}<mspace \
             width=\"0.2em\"/><mi>d</mi>{0}",
            node(x),
            operand(of, false)
        ),
        _ if let Some(call) = angle::written(function, arguments) => node(&call),
        _ => name(function) + &fenced("(", &list(arguments), ")"),
    }
}
