//! Constants that have a name: the golden ratio, the imaginary unit, and pi in an angle.

use super::expand::flattened;
use super::{Mistake, places};
use crate::checker::language::angle::{self, PI};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::input::formula::grammar::Clause;
use crate::input::formula::{Error, tree};

const GOLDEN_RATIO: &str = "(1 + sqrt(5))/2";
const IMAGINARY_UNIT: &str = "sqrt(-1)";

const NAMES: [(&str, &str); 4] = [
    ("phi", GOLDEN_RATIO),
    ("GoldenRatio", GOLDEN_RATIO),
    ("I", IMAGINARY_UNIT),
    ("i", IMAGINARY_UNIT),
];

/// Puts its value for each name that the clauses leave to be a constant, and says so in words.
pub fn write_out<'a>(
    given: &mut [Clause<'a>],
    mut claim: Option<&mut Clause<'a>>,
) -> Result<Vec<String>, Error> {
    let mut notes = vec![];
    for (name, meaning) in NAMES {
        let all = || given.iter().chain(claim.as_deref());
        let is_plain = name != "i"
            || all().any(|clause| may_be_imaginary(name, clause))
            || given.iter().any(|clause| multiplies_a_term(name, clause));
        let is_taken = given.iter().any(|clause| is_on_left(name, clause))
            || all().any(|clause| is_variable(name, clause));
        if !is_plain || is_taken || !all().any(|clause| clause.mentions(name)) {
            continue;
        }
        let note = format!("{name} as {meaning}");
        let clauses = given.iter_mut().chain(claim.as_deref_mut());
        for clause in clauses.filter(|clause| clause.mentions(name)) {
            let written = |member| tree::instance(member, &[(name, &parse::expression(meaning)?)]);
            let members = clause.members.iter().map(written).collect::<Result<_, _>>();
            clause.members = members.map_err(|fault| clause.error(name, fault.message))?;
            clause
                .doubt
                .get_or_insert(format!("it was read with {note}"));
        }
        notes.push(note);
    }
    Ok(notes)
}

/// Whether the clause defines the name, or has it for an argument of what it defines.
fn is_on_left(name: &str, clause: &Clause) -> bool {
    match &clause.members[0] {
        Expr::Call(_, arguments) => arguments.iter().any(|argument| argument.is_name(name)),
        left => left.is_name(name),
    }
}

/// Whether the clause declares the name, sums over it, or needs it to be an integer.
fn is_variable(name: &str, clause: &Clause) -> bool {
    let is_bound = |member: &Expr| member.bound_names().contains(name);
    clause.bound.as_ref().is_some_and(|bound| bound.names(name))
        || clause.members.iter().any(is_bound)
        || name.len() == 1 && places::integers(clause, "x").contains(name)
}

/// In a recurrence, that raises it to a power.
fn multiplies_a_term(name: &str, clause: &Clause) -> bool {
    let mut nodes = clause.members.iter().flat_map(Expr::nodes);
    nodes.any(|node| {
        matches!(node, Expr::Mul(_)) && node.mentions(name) && !node.sequences().is_empty()
    })
}

/// Read as free, the i of `(1 + i)^4 = -4` would make a true line false. Where it only stands
/// linearly, and beside no other constant, a true line is true of any i.
pub fn may_be_imaginary(name: &str, clause: &Clause) -> bool {
    let is_telling = |node: &Expr| match node {
        Expr::Pow(base, _) | Expr::Inverse(base) => base.mentions(name),
        Expr::Call(function, _) if function == "exp" => node.mentions(name),
        Expr::Call(function, _) => ["sqrt", "sin", "cos"].contains(&function.as_str()),
        Expr::Mul(factors) => {
            let has_call = |factor: &Expr| matches!(factor, Expr::Call(..));
            let plain = factors.iter().filter(|factor| !has_call(factor));
            plain.filter(|factor| factor.mentions(name)).count() > 1
        }
        _ => false,
    };
    let mut nodes = clause.members.iter().flat_map(Expr::nodes);
    name.eq_ignore_ascii_case("i") && clause.mentions(name) && nodes.any(is_telling)
}

/// Writes each function of a multiple of pi with `cospi` and `sinpi`.
pub fn read_angles(expr: &mut Expr) -> Result<(), Mistake> {
    if !expr.mentions("Pi") {
        return Ok(());
    }
    tree::children_mut(expr)
        .into_iter()
        .try_for_each(read_angles)?;
    let Expr::Call(function, arguments) = &*expr else {
        return Ok(());
    };
    let (meaning, angle) = match (function.as_str(), arguments.as_slice()) {
        ("cos", [angle]) => ("p", angle.clone()),
        ("sin", [angle]) => ("q", angle.clone()),
        ("tan", [angle]) => ("q/p", angle.clone()),
        ("cot", [angle]) => ("p/q", angle.clone()),
        ("sec", [angle]) => ("1/p", angle.clone()),
        ("csc", [angle]) => ("1/q", angle.clone()),
        ("exp", [exponent]) => match over_unit(exponent, &parse::expression(IMAGINARY_UNIT)?) {
            Some(angle) => ("p + sqrt(-1)*q", angle),
            None => return Ok(()),
        },
        _ => return Ok(()),
    };
    let angle = tree::instance(&angle, &[("Pi", &Expr::name(PI))])?;
    let [cosine, sine] = ["cos", "sin"].map(|name| angle::read(Expr::call(name, angle.clone())));
    if !cosine.mentions(PI) && !cosine.mentions("x") {
        *expr = tree::instance(
            &parse::expression(meaning)?,
            &[("p", &cosine), ("q", &sine)],
        )?;
    }
    Ok(())
}

/// The product without its factor `unit`.
fn over_unit(product: &Expr, unit: &Expr) -> Option<Expr> {
    if let Expr::Neg(inner) = product {
        return Some(over_unit(inner, unit)?.negated());
    }
    let mut factors = flattened(product);
    factors.remove(factors.iter().position(|factor| factor == unit)?);
    Some(Expr::product_of(factors))
}
