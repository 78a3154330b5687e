//! The formulas and numbers of a result, in forms that another language can take.

use malachite::Integer;
use malachite::base::num::conversion::traits::{FromStringBase, ToStringBase};
use serde_json::{Value, json};

use super::Failure;
use crate::checker::Limits;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::Claim;
use crate::report::lines::typeset;

/// An expression or a claim as JSON, in which each node is a list that starts with its kind.
pub fn tree(formula: &str, limits: Limits) -> Result<String, Failure> {
    let tree = limits.run(|| {
        if let Ok(expr) = parse::expression(formula) {
            return Ok(node(&expr));
        }
        match parse::claim(formula)? {
            Claim::Equation(equation) | Claim::OnRegion(equation, _) => Ok(json!([
                "equation",
                node(&equation.left),
                node(&equation.right)
            ])),
            Claim::Integer(value, _) => Ok(json!(["integer", node(&value)])),
            Claim::System(..) => Err(Failure::Input(
                "expected one equation, with no modulus".into(),
            )),
        }
    })?;
    Ok(tree.to_string())
}

fn node(expr: &Expr) -> Value {
    let mut list = match expr {
        Expr::Number(value) => vec![json!("number"), json!(value.to_string())],
        Expr::Name(name) | Expr::Parameter(name) => vec![json!("name"), json!(name)],
        Expr::Call(name, _) => vec![json!("call"), json!(name)],
        Expr::Sum(range) => vec![json!("sum"), json!(["name", range.variable])],
        Expr::Product(range) => vec![json!("product"), json!(["name", range.variable])],
        Expr::Neg(_) => vec![json!("negative")],
        Expr::Inverse(_) => vec![json!("inverse")],
        Expr::Add(_) => vec![json!("add")],
        Expr::Mul(_) => vec![json!("mul")],
        Expr::Pow(..) => vec![json!("pow")],
        Expr::List(_) => vec![json!("list")],
    };
    list.extend(expr.children().into_iter().map(node));
    Value::Array(list)
}

/// An expression, the clauses of a given, or a claim, as lines of LaTeX.
pub fn typeset(statement: &str, limits: Limits) -> Result<Vec<String>, Failure> {
    limits.run(|| {
        if let Ok(expr) = parse::expression(statement) {
            return Ok(typeset::expr(&expr));
        }
        let claims = match parse::given(statement) {
            Ok(clauses) => clauses.into_iter().map(Claim::Equation).collect(),
            Err(_) => vec![parse::claim(statement)?],
        };
        Ok(claims.iter().flat_map(typeset::claim).collect())
    })
}

/// An integer in another base, from 2 to 36.
pub fn in_base(digits: &str, old: u8, new: u8) -> Result<String, Failure> {
    match Integer::from_string_base(old, digits) {
        Some(value) => Ok(value.to_string_base(new)),
        None => Err(Failure::Input(format!("expected an integer in base {old}"))),
    }
}
