//! Reads off an expression's shape whether closure applies to it, and names the part to which it
//! does not.

use super::prover::{Prover, Use};
use crate::checker::arithmetic::number;
use crate::checker::language::expr::Expr;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::forms::enclosure;
use crate::checker::meaning::value::constant;
use crate::checker::meaning::{functions, occurrences};

/// Classes of series, each closed under products and inside the next.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Algebraic,
    /// An algebraic series times the exponential of one.
    Exponential,
    DFinite,
    Outside(Expr),
}

/// Whether an expression in n is a sum of different kinds of term, rather than one hypergeometric
/// term.
fn is_mixed(expr: &Expr) -> bool {
    let is_rational = |part: &Expr| {
        part.nodes().iter().all(|node| match node {
            Expr::Pow(_, exponent) => constant(exponent).is_ok(),
            Expr::Call(name, _) => name == "floor" || constant(node).is_ok(),
            Expr::Sum(_) | Expr::Product(_) => false,
            _ => true,
        })
    };
    expr.nodes().iter().any(|node| {
        matches!(node, Expr::Sum(_)) || matches!(node, Expr::Add(_)) && !is_rational(node)
    })
}

impl Prover {
    fn shape(&self, name: &str) -> Option<&Shape> {
        Some(&self.context.sequences.definition(name).ok()?.shape)
    }

    pub fn class(&self, expr: &Expr) -> Class {
        let widest = |parts: Vec<&Expr>| {
            parts
                .into_iter()
                .map(|part| self.class(part))
                .max()
                .unwrap_or(Class::Algebraic)
        };
        let at_most = |class: Class, limit: Class| match class {
            Class::Outside(_) => class,
            _ if class > limit => Class::Outside(expr.clone()),
            _ => class,
        };
        let not_one_term = |class: Class| {
            if class == Class::Algebraic {
                class
            } else {
                class.max(Class::DFinite)
            }
        };
        match expr {
            _ if !expr.mentions("x") => Class::Algebraic,
            Expr::Pow(base, exponent)
                if constant(exponent).is_ok_and(|e| number::is_integer(&e) && e >= 0u32) =>
            {
                self.class(base)
            }
            Expr::Pow(base, exponent) if !exponent.parameters().is_empty() => {
                at_most(self.class(base), Class::Exponential).max(Class::Exponential)
            }
            Expr::Inverse(inner) | Expr::Pow(inner, _) => {
                at_most(self.class(inner), Class::Exponential)
            }
            Expr::Add(_) | Expr::Sum(_) => not_one_term(widest(expr.children())),
            Expr::Call(name, arguments) => {
                let inner = widest(arguments.iter().collect());
                match (name.as_str(), expr.sequence()) {
                    ("diff", _) => inner,
                    ("integral", _) => inner.max(Class::DFinite),
                    ("sqrt", _) => at_most(inner, Class::Exponential),
                    ("tan" | "tanh", _) => Class::Outside(expr.clone()),
                    ("reversion", _) => at_most(inner, Class::Algebraic),
                    ("exp", _) => at_most(inner, Class::Algebraic).max(Class::Exponential),
                    (_, Some(sequence)) => {
                        at_most(inner, Class::Algebraic).max(self.named_class(&sequence))
                    }
                    _ if name == "hypergeom"
                        || matches!(functions::unfold(name, arguments), Ok(Some(_))) =>
                    {
                        at_most(inner, Class::Algebraic).max(Class::DFinite)
                    }
                    _ => Class::Outside(expr.clone()),
                }
            }
            _ => widest(expr.children()),
        }
    }

    fn named_class(&self, name: &str) -> Class {
        let without_own = |equation: &Expr| {
            self.class(&replace(equation, &Expr::series_of(name), &Expr::name("x")))
        };
        match self.shape(name) {
            Some(Shape::Explicit(formula)) => self.class(formula),
            Some(Shape::Root(equation)) if without_own(equation) == Class::Algebraic => {
                Class::Algebraic
            }
            Some(Shape::Root(equation)) => Class::Outside(equation.clone()),
            Some(Shape::Ode { slopes, rest }) => {
                match slopes
                    .iter()
                    .find(|slope| self.class(&slope.1) != Class::Algebraic)
                {
                    Some((_, slope)) => Class::Outside(slope.clone()),
                    None => self.class(rest).max(Class::DFinite),
                }
            }
            _ if self
                .recall(name, Use::Algebraic)
                .is_some_and(|own| Some(own) != self.recall(name, Use::Series)) =>
            {
                Class::Algebraic
            }
            _ => Class::DFinite,
        }
    }

    pub fn outside_in_x(&self, expr: &Expr) -> Option<Expr> {
        if let Class::Outside(part) = self.class(expr) {
            Some(part)
        } else {
            None
        }
    }

    /// The first part of an expression in n that closure does not cover.
    pub fn outside_in_n(&self, expr: &Expr) -> Option<Expr> {
        let is_linear = |part: &Expr| enclosure(part).is_some();
        expr.nodes().into_iter().find_map(|node| {
            let is_outside = match node {
                Expr::Inverse(inner) => {
                    is_mixed(inner) || inner.nodes().iter().any(|part| self.is_higher_order(part))
                }
                Expr::Pow(base, exponent) if constant(exponent).is_err() => {
                    let is_sign = constant(base).is_ok_and(|base| base == -1);
                    !base.free_names().is_empty() || !is_sign && !is_linear(exponent)
                }
                Expr::Product(range) => {
                    range.body.nodes().iter().any(|part| {
                        part.mentions(&range.variable) && matches!(part, Expr::Call(..))
                    })
                }
                Expr::Call(name, arguments) if name == "floor" => {
                    arguments[0].nodes().iter().any(|part| {
                        matches!(part, Expr::Inverse(inner) if constant(inner).is_err())
                            || is_mixed(part)
                            || matches!(part, Expr::Pow(_, e) if constant(e).is_err())
                    })
                }
                Expr::Call(name, arguments)
                    if name == "binomial" && constant(&arguments[arguments.len() - 1]).is_ok() =>
                {
                    false
                }
                Expr::Call(_, arguments) => !arguments.iter().all(is_linear),
                _ => false,
            };
            if is_outside {
                Some(node.clone())
            } else {
                node.as_term()
                    .and_then(|term| self.outside_definition(term.0))
            }
        })
    }

    /// Whether this is a term of a sequence that is not plainly hypergeometric.
    fn is_higher_order(&self, expr: &Expr) -> bool {
        expr.as_term()
            .is_some_and(|(name, _)| match self.shape(name) {
                Some(Shape::Formula(formula)) => is_mixed(formula),
                Some(Shape::Recurrence { rest, .. }) => {
                    occurrences::shifts(rest, name).is_ok_and(|shifts| shifts.len() > 1)
                }
                _ => true,
            })
    }

    fn outside_definition(&self, name: &str) -> Option<Expr> {
        let Shape::Formula(formula) = self.shape(name)? else {
            return None;
        };
        self.outside_in_n(formula)
    }
}

/// The expression with `new` for each occurrence of `old`.
pub fn replace(expr: &Expr, old: &Expr, new: &Expr) -> Expr {
    if expr == old {
        new.clone()
    } else {
        expr.map(&mut |child| replace(child, old, new))
    }
}
