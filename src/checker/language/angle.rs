//! `cos(pi*v)` and `sin(pi*v)`. A tree holds them as `cospi(v)` and `sinpi(v)`, and so has no `pi`.

use crate::checker::language::expr::Expr;

pub const PI: &str = "pi";

/// The v of an expression that is written as pi times v.
fn over_pi(expr: &Expr) -> Option<Expr> {
    match expr {
        _ if expr.is_name(PI) => Some(Expr::constant(1)),
        Expr::Neg(inner) => Some(over_pi(inner)?.negated()),
        Expr::Add(terms) => Some(Expr::Add(terms.iter().map(over_pi).collect::<Option<_>>()?)),
        Expr::Mul(factors) => {
            let place = factors.iter().position(|factor| factor.mentions(PI))?;
            let mut factors = factors.clone();
            if factors[place].is_name(PI) {
                factors.remove(place);
            } else {
                factors[place] = over_pi(&factors[place])?;
            }
            Some(Expr::product_of(factors))
        }
        _ => None,
    }
}

/// The call as a tree holds it. Any but a sine or cosine of a multiple of pi stays as it is.
pub fn read(call: Expr) -> Expr {
    if let Expr::Call(name, arguments) = &call
        && let ("cos" | "sin", [argument]) = (name.as_str(), &arguments[..])
        && let Some(v) = over_pi(argument).filter(|v| !v.mentions(PI))
    {
        return Expr::call(&format!("{name}{PI}"), v);
    }
    call
}

/// The product with pi, which follows a leading number.
fn times_pi(v: &Expr) -> Expr {
    let mut factors = match v {
        Expr::Neg(inner) => return times_pi(inner).negated(),
        Expr::Mul(factors) => factors.clone(),
        _ => vec![v.clone()],
    };
    match &factors[..] {
        [Expr::Number(one)] | [Expr::Number(one), Expr::Inverse(_), ..] if *one == 1u32 => {
            factors[0] = Expr::name(PI);
        }
        [Expr::Number(_), ..] => factors.insert(1, Expr::name(PI)),
        _ => factors.insert(0, Expr::name(PI)),
    }
    Expr::product_of(factors)
}

/// The call as it is printed, if it is one of these. `read` takes it back.
pub fn written(name: &str, arguments: &[Expr]) -> Option<Expr> {
    match (name.strip_suffix(PI)?, arguments) {
        (name @ ("cos" | "sin"), [v]) => Some(Expr::call(name, times_pi(v))),
        _ => None,
    }
}

pub fn occurs_in(expr: &Expr) -> bool {
    let is_angle =
        |node: &Expr| matches!(node, Expr::Call(name, _) if name == "cospi" || name == "sinpi");
    expr.nodes().into_iter().any(is_angle)
}
