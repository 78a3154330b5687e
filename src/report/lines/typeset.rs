//! Breaks a formula in LaTeX into lines that fit a page.
//!
//! Whatever fits on a line stays whole. So a sum breaks between its terms, and only a term that is
//! longer than a line breaks between its factors, or inside one of them.

use super::width::width;
use crate::checker::language::angle;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::statement::Claim;
use crate::report::latex;
use crate::report::syntax::Syntax;

/// A numbered step in the class `article` has 320 points.
pub const LINE: f32 = 315.0;
/// Each line but the first is indented by a `\quad`, and may end with a stop.
const ROOM: f32 = LINE - 13.0;
/// A first line that is narrower than this, such as the name on the left, is never ended early.
const SHORT: f32 = 70.0;
/// However many brackets stand round it, a part this narrow is not broken.
const LEAST_ROOM: f32 = 70.0;
/// A line that starts inside a term is indented by this much more.
const INDENT: &str = "\\quad ";
const DIGITS_IN_A_PART: usize = 10;

/// How a part is joined to the one before it.
#[derive(Clone, Copy)]
enum Joint {
    /// It begins with its own sign, or follows a comma.
    Sign,
    /// The same, where a new line is best: round a term or a side that is broken itself.
    Fresh,
    Product,
    /// Both are digits of one number.
    Digits,
}

/// A stretch of a formula in which no line ends.
struct Part {
    joint: Joint,
    text: String,
}

impl Part {
    fn whole(text: String) -> Vec<Part> {
        vec![Part {
            joint: Joint::Sign,
            text,
        }]
    }
}

pub fn expr(expr: &Expr) -> Vec<String> {
    lines(latex::expr(expr), || parts(expr, ROOM))
}

pub fn claim(claim: &Claim) -> Vec<String> {
    let text = Syntax::Latex.claim(claim);
    lines(text.clone(), || {
        claim_parts(claim, &text).unwrap_or_else(|| Part::whole(text.clone()))
    })
}

/// The parts of each side, and of the range that follows them in the claim's text.
fn claim_parts(claim: &Claim, text: &str) -> Option<Vec<Part>> {
    let sides = claim.sides();
    let mut all = parts(sides[0], ROOM);
    let mut rest = text.strip_prefix(&latex::expr(sides[0]))?;
    if let [_, right] = sides[..] {
        let mut right_side = between(" = ", "", ROOM, |room| parts(right, room));
        if right_side.len() > 1 {
            right_side[0].joint = Joint::Fresh;
        }
        all.extend(right_side);
        rest = rest.strip_prefix(&format!(" = {}", latex::expr(right)))?;
    }
    let conditions = if width(rest) <= ROOM {
        vec![rest]
    } else {
        rest.split_inclusive(',').collect()
    };
    all.extend(
        conditions
            .into_iter()
            .map(String::from)
            .flat_map(Part::whole),
    );
    Some(all)
}

fn lines(whole: String, parts: impl FnOnce() -> Vec<Part>) -> Vec<String> {
    if width(&whole) <= LINE {
        return vec![whole];
    }
    let (mut lines, mut line) = (Vec::new(), String::new());
    let mut open_brackets = 0;
    for Part { joint, text } in parts() {
        let (within_line, end, start) = match joint {
            _ if line.is_empty() => ("", "", ""),
            Joint::Sign | Joint::Fresh => ("", "", ""),
            Joint::Product => (latex::before_factor(&text), "", "\\times "),
            Joint::Digits => ("", "\\backslash", ""),
        };
        let longer = format!("{line}{within_line}{text}");
        let is_early_end =
            matches!(joint, Joint::Fresh) && (!lines.is_empty() || width(&line) > SHORT);
        let fits = width(&longer) <= ROOM && !is_early_end;
        if line.is_empty() || text.is_empty() || fits {
            line = longer;
        } else {
            open_brackets += line.matches('(').count() as i64 - line.matches(')').count() as i64;
            let is_inside_term = open_brackets > 0 || matches!(joint, Joint::Product);
            let indent = if is_inside_term { INDENT } else { "" };
            lines.push(line + end);
            line = format!(
                "{indent}{start}{}",
                text.trim_start_matches(" \\quad").trim_start()
            );
        }
    }
    lines.push(line);
    lines
}

/// The formula in parts that are no wider than `room`, as far as it can be broken.
fn parts(node: &Expr, room: f32) -> Vec<Part> {
    let text = latex::expr(node);
    if width(&text) <= room {
        return Part::whole(text);
    }
    match node {
        Expr::Name(_) | Expr::Parameter(_) => Part::whole(text),
        Expr::Number(_) => digits(&text),
        Expr::Neg(_) => sum(std::slice::from_ref(node), room),
        Expr::Add(terms) => sum(terms, room),
        Expr::Inverse(_) => product(std::slice::from_ref(node), room),
        Expr::Mul(factors) => product(factors, room),
        Expr::Pow(base, exponent) => power(base, exponent, room),
        Expr::List(items) => between("[", "]", room, |room| list(items, room)),
        Expr::Sum(range) => big_operator("sum", range, room),
        Expr::Product(range) => big_operator("prod", range, room),
        Expr::Call(function, arguments) => call(function, arguments, room),
    }
}

/// The parts, with this text before the first and after the last.
fn between(open: &str, close: &str, room: f32, inner: impl FnOnce(f32) -> Vec<Part>) -> Vec<Part> {
    let mut parts = inner((room - width(open) - width(close)).max(LEAST_ROOM));
    if let Some(first) = parts.first_mut() {
        first.text.insert_str(0, open);
    }
    if let Some(last) = parts.last_mut() {
        last.text.push_str(close);
    }
    parts
}

/// Brackets that may stand on different lines, which those that grow by themselves may not.
fn bracketed(node: &Expr, room: f32) -> Vec<Part> {
    let text = latex::expr(node);
    let whole = latex::enclosed(&text);
    if width(&whole) <= room {
        return Part::whole(whole);
    }
    let (open, close) = if latex::is_tall(&text) {
        ("\\biggl(", "\\biggr)")
    } else {
        ("(", ")")
    };
    between(open, close, room - width(INDENT), |room| parts(node, room))
}

/// One of several terms or factors.
fn operand(node: &Expr, is_closed_off: bool, room: f32) -> Vec<Part> {
    if latex::needs_brackets(node, is_closed_off) {
        bracketed(node, room)
    } else {
        parts(node, room)
    }
}

fn digits(number: &str) -> Vec<Part> {
    let part = |digits: &[u8]| Part {
        joint: Joint::Digits,
        text: String::from_utf8_lossy(digits).into(),
    };
    let mut parts = Vec::from_iter(number.as_bytes().chunks(DIGITS_IN_A_PART).map(part));
    parts[0].joint = Joint::Sign;
    parts
}

fn sum(terms: &[Expr], room: f32) -> Vec<Part> {
    let (mut all, mut follows_broken) = (vec![], false);
    for (position, term) in terms.iter().enumerate() {
        let (sign, size) = latex::signed(term, position);
        let is_closed_off = latex::is_closed_off(terms, position);
        let mut own = between(sign, "", room, |room| operand(size, is_closed_off, room));
        let is_broken = own.len() > 1;
        if position > 0 && (is_broken || follows_broken) {
            own[0].joint = Joint::Fresh;
        }
        follows_broken = is_broken;
        all.extend(own);
    }
    all
}

/// A quotient that is too wide becomes a product of narrower ones.
fn product(factors: &[Expr], room: f32) -> Vec<Part> {
    let room = room - width(INDENT) - width("\\times");
    let (above, below) = latex::above_and_below(factors);
    let (above, below) = (flattened(above), flattened(below));
    let mut pieces = vec![];
    if below.is_empty() {
        pieces.extend(above.into_iter().cloned());
    } else {
        // A bar with its margins is a little wider than what stands on it.
        let (wide_above, above) = rows(above, room - 10.0);
        let (wide_below, below) = rows(below, room - 10.0);
        pieces.extend(wide_above);
        for row in 0..above.len().max(below.len()) {
            let divisors = below.get(row).into_iter().flatten();
            let mut quotient = above.get(row).cloned().unwrap_or_default();
            quotient.extend(divisors.cloned().map(Expr::inverted));
            pieces.push(Expr::product_of(quotient));
        }
        let reciprocal = |divisor: Expr| divisor.power(Expr::constant(-1));
        pieces.extend(wide_below.into_iter().map(reciprocal));
    }
    let mut all = vec![];
    for (position, piece) in pieces.iter().enumerate() {
        let mut own = operand(piece, position + 1 == pieces.len(), room);
        if position > 0 {
            own[0].joint = Joint::Product;
        }
        all.extend(own);
    }
    all
}

fn flattened(factors: Vec<&Expr>) -> Vec<&Expr> {
    let mut flat = vec![];
    for factor in factors {
        match factor {
            Expr::Mul(inner)
                if let (inner, below) = latex::above_and_below(inner)
                    && below.is_empty() =>
            {
                flat.extend(flattened(inner));
            }
            _ => flat.push(factor),
        }
    }
    flat
}

/// The factors that are wider than `room` by themselves, and the others in rows that are not.
fn rows(factors: Vec<&Expr>, room: f32) -> (Vec<Expr>, Vec<Vec<Expr>>) {
    let fits = |row: &[Expr]| width(&latex::expr(&Expr::Mul(row.to_vec()))) <= room;
    let (mut wide, mut rows) = (vec![], Vec::<Vec<Expr>>::new());
    for factor in factors {
        let alone = vec![factor.clone()];
        match rows.last_mut() {
            _ if !fits(&alone) => wide.extend(alone),
            Some(row) if fits(&[&row[..], &alone].concat()) => row.extend(alone),
            _ => rows.push(alone),
        }
    }
    (wide, rows)
}

fn power(base: &Expr, exponent: &Expr, room: f32) -> Vec<Part> {
    let raised = latex::raised(exponent);
    if width(&raised) > room / 2.0 {
        return named("pow", &[base.clone(), exponent.clone()], room);
    }
    between("", &raised, room, |room| bracketed(base, room))
}

fn big_operator(command: &str, range: &Range, room: f32) -> Vec<Part> {
    let sign = latex::big_sign(command, range);
    if width(&sign) > room / 2.0 {
        let variable = Expr::name(&range.variable);
        let arguments = [&variable, &range.low, &range.high, &range.body];
        return named(command, &arguments.map(Expr::clone), room);
    }
    between(&sign, "", room, |room| operand(&range.body, true, room))
}

fn call(function: &str, arguments: &[Expr], room: f32) -> Vec<Part> {
    let followed_by = |mark, inner| between("", mark, room, |room| bracketed(inner, room));
    match (function, arguments) {
        ("factorial", [inner]) => followed_by("!", inner),
        ("double_factorial", [inner]) => followed_by("!!", inner),
        ("sqrt", [inner]) => followed_by("^{1/2}", inner),
        _ if let Some(call) = angle::written(function, arguments) => parts(&call, room),
        _ => named(function, arguments, room),
    }
}

/// A function by its name, where its usual sign cannot be broken.
fn named(function: &str, arguments: &[Expr], room: f32) -> Vec<Part> {
    let open = latex::function_name(function) + "(";
    between(&open, ")", room - width(INDENT), |room| {
        list(arguments, room)
    })
}

fn list(items: &[Expr], room: f32) -> Vec<Part> {
    let mut all = vec![];
    for (position, item) in items.iter().enumerate() {
        let comma = if position + 1 < items.len() { ", " } else { "" };
        all.extend(between("", comma, room, |room| parts(item, room)));
    }
    all
}
