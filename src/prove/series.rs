//! Equations between series: finds an equation for each part, then an ODE for the difference.

use super::dependency::Family;
use super::prover::{Citations, Prover, Use, merge, texts};

use crate::checker::arithmetic::series::Indicial;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::value::constant;
use crate::symbolic;

/// A step that shows an equation, provided that its sides agree below x^end.
pub struct Agreement {
    pub step: Step,
    pub end: i64,
}

/// How often a named series is a factor in one term, where 2 also stands for any use that is not
/// linear.
fn degree(expr: &Expr, name: &str) -> u32 {
    let degrees = expr.children().into_iter().map(|child| degree(child, name));
    match expr {
        Expr::Add(_) | Expr::Neg(_) => degrees.max().unwrap_or(0),
        Expr::Mul(_) => degrees.sum(),
        Expr::Call(function, _) if function == "diff" || function == "integral" => degrees.sum(),
        Expr::Pow(_, exponent) if constant(exponent).is_ok_and(|exponent| exponent == 1u32) => {
            degrees.sum()
        }
        _ => 2 * degrees.sum::<u32>() + u32::from(expr.sequence().as_deref() == Some(name)),
    }
    .min(2)
}

impl Prover {
    /// Facts that rewrite every named series in an expression, other than that of `except`.
    pub fn cite_series(
        &mut self,
        expr: &Expr,
        used: Use,
        except: Option<&str>,
    ) -> Result<Citations> {
        let mut citations = Citations::new();
        for node in expr.nodes() {
            let more = match (node, node.sequence()) {
                (Expr::Call(function, _), _) if function == "reversion" => {
                    let name = self.name_series(node)?;
                    self.series_facts(&name, Use::Algebraic)?
                }
                (_, Some(name))
                    if node.as_term().is_none()
                        && Some(&*name) != except
                        && !citations.contains(&name) =>
                {
                    self.series_facts(&name, used)?
                }
                _ => continue,
            };
            merge(&mut citations, more);
        }
        Ok(citations)
    }

    /// The same, choosing polynomial equations where the expression is not linear in a series.
    pub fn cite_parts(&mut self, expr: &Expr, except: Option<&str>) -> Result<Citations> {
        let is_linear = expr
            .sequences()
            .iter()
            .all(|name| Some(&**name) == except || degree(expr, name) < 2);
        self.cite_series(
            expr,
            if is_linear {
                Use::Series
            } else {
                Use::Algebraic
            },
            except,
        )
    }

    pub fn series_facts(&mut self, name: &str, used: Use) -> Result<Citations> {
        self.remembered(name, used, |prover| {
            let definition = prover.context.sequences.definition(name)?.clone();
            let mut citations = vec![name.to_string()];
            let more = match (&definition.shape, used) {
                (Shape::Explicit(Expr::Call(function, arguments)), Use::Algebraic)
                    if function == "reversion" =>
                {
                    return prover.reversion_facts(name, &arguments[0]);
                }
                (Shape::Explicit(Expr::Call(function, _)), _) if function == "reversion" => {
                    return prover.series_facts(name, Use::Algebraic);
                }
                (Shape::Explicit(formula), Use::Algebraic) => {
                    prover.cite_series(formula, used, None)?
                }
                (Shape::Explicit(formula), _) => prover.cite_parts(formula, None)?,
                (Shape::Root(equation), Use::Algebraic) => {
                    citations.extend(prover.resultant_witness(name)?);
                    prover.cite_series(equation, used, Some(name))?
                }
                (Shape::Root(_), _) => return prover.series_facts(name, Use::Algebraic),
                (_, Use::Algebraic) => {
                    return prover
                        .guessed_root(name)?
                        .map_or_else(|| prover.series_facts(name, Use::Series), Ok);
                }
                (Shape::Ode { .. }, _) => {
                    let equation = prover.context.cite_equation(name)?;
                    prover.cite_parts(&equation.difference(), Some(name))?
                }
                (Shape::Listed | Shape::Iterated { .. }, _) => {
                    fail!("{name} is known only by its first terms")
                }
                _ => return prover.ode_of_sequence(name).map(|citation| vec![citation]),
            };
            merge(&mut citations, more);
            Ok(citations)
        })
    }

    pub fn plan_series(&mut self, equation: &Equation) -> Result<Agreement> {
        if let Some(agreement) = self.attempt(|prover| prover.by_order_bound(equation))? {
            return Ok(agreement);
        }
        let (difference, shows) = (equation.difference(), equation.to_string());
        let using = self.cite_parts(&difference, None)?;
        let ode = self.relation(&difference, &using, Family::Derivatives)?;
        if ode.len() == 1 {
            return Ok(Agreement {
                step: Step::Closure {
                    shows,
                    using,
                    period: 1,
                },
                end: 0,
            });
        }
        let polynomials = ode
            .iter()
            .map(symbolic::univariate)
            .collect::<Result<Vec<_>>>()?;
        let end = Indicial::of_polynomials(&polynomials)?
            .polynomial
            .past_roots()?;
        Ok(Agreement {
            step: Step::Uniqueness {
                shows,
                ode: texts(&ode, "x"),
                using,
            },
            end,
        })
    }

    /// Proves an equation between series.
    pub fn show_series(&mut self, equation: &Equation) -> Result<String> {
        let Agreement { step, end } = self.plan_series(equation)?;
        require!(
            self.holds_below(equation, end)?,
            "{} is false",
            brief(equation)
        );
        Ok(self.record(step, equation.clone()))
    }
}
