//! A triangle's series in two variables, as a claim about the polynomial of each row.

use super::Layout;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation};
use crate::input::formula::{Label, tree};

/// What the series may mean: the claim, and the clause for the sequence `helper` that it uses.
/// Either variable may be that of the rows.
pub fn row_polynomials(
    series: &Expr,
    label: Option<Label>,
    layout: Layout,
    helper: &str,
) -> Vec<(Claim, Equation)> {
    let [marker] = &Vec::from_iter(series.parameters())[..] else {
        return vec![];
    };
    let mut exchanged = series.clone();
    tree::each_mut(&mut exchanged, &mut |node| match node {
        Expr::Parameter(_) => *node = Expr::name("x"),
        Expr::Name(name) if name == "x" => *node = Expr::Parameter(marker.clone()),
        _ => {}
    });
    let weight = if label == Some(Label::Exponential) {
        "n!*"
    } else {
        ""
    };
    let ([row, column], last) = (layout.first, layout.last_column());
    let claim = format!(
        "sum(k={column}..{last}, a(n, k)*{marker}^k) = {weight}{helper}(n) for n >= {row}, all {marker}"
    );
    let meaning = |series: &Expr| {
        let clause = format!("{}(x) = {series} for all {marker}", helper.to_uppercase());
        Some((
            parse::claim(&claim).ok()?,
            parse::given(&clause).ok()?.pop()?,
        ))
    };
    let both = [series, &exchanged]
        .into_iter()
        .filter(|_| !layout.is_array());
    both.filter_map(meaning).collect()
}
