//! Reads off an expression's shape whether closure applies to it, and names the part to which it
//! does not.

use super::dependency::LARGEST_ORDER;
use super::prover::{Prover, Use};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::fault::Result;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::forms::enclosure;
use crate::checker::meaning::region::{Region, Shown};
use crate::checker::meaning::value::{NoSequences, constant, value};
use crate::checker::meaning::{functions, occurrences};
use crate::checker::rewrite::cited::Recurrences;
use crate::checker::rewrite::hypergeometric::{Atom, Hypergeometric};
use crate::checker::rewrite::in_n::InN;

/// The most shifts after which the remainders of powers must repeat.
const LONGEST_CYCLE: usize = LARGEST_ORDER / 2;

/// Whether an atom is the floor of a polynomial in integers, with a power such as 2^n among them.
/// Its shifts repeat.
pub fn is_floor_of_powers(basis: &Hypergeometric, atom: &Atom) -> bool {
    let Atom::Opaque(Expr::Call(name, _), operands) = atom else {
        return false;
    };
    let is_in_powers = |operand: &Fraction| {
        matches!(operand.as_polynomial(), Ok(None))
            && matches!(basis.is_in_integers(operand), Ok(Shown::From(_)))
    };
    name == "floor" && operands.iter().all(is_in_powers)
}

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
            Expr::Call(name, _) => name == "floor" || value(&NoSequences, node, &[]).is_ok(),
            Expr::Sum(_) | Expr::Product(_) => false,
            _ => true,
        })
    };
    expr.nodes().iter().any(|node| {
        matches!(node, Expr::Sum(_)) || matches!(node, Expr::Add(_)) && !is_rational(node)
    })
}

/// A sum between constant bounds is written out, so it is of the class of one of its terms.
fn by_last_terms(expr: &Expr) -> Expr {
    match expr {
        Expr::Sum(range)
            if constant(&range.low).is_ok()
                && constant(&range.high).is_ok()
                && let Ok(last) = range.body.substitute(&range.variable, &range.high) =>
        {
            Expr::Sum(Box::new(Range {
                body: by_last_terms(&last),
                ..(**range).clone()
            }))
        }
        _ => expr.map(&mut by_last_terms),
    }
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
        by_last_terms(expr).nodes().into_iter().find_map(|node| {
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
                    let is_beyond_polynomials = |part: &&Expr| {
                        matches!(part, Expr::Inverse(inner) if constant(inner).is_err())
                            || is_mixed(part)
                            || matches!(part, Expr::Pow(_, e) if constant(e).is_err())
                    };
                    arguments[0].nodes().iter().any(is_beyond_polynomials)
                        && !self.repeats_soon(node).unwrap_or(false)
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

    /// Whether the shifts of a floor, such as that of 2^n/5, leave so few atoms that a recurrence
    /// is within reach.
    fn repeats_soon(&self, floor: &Expr) -> Result<bool> {
        let variables = floor.free_names();
        let Some(moving) = variables.get("n").or(variables.first()) else {
            return Ok(true);
        };
        let rules = Recurrences::new();
        let mut rewriter = InN::new(&self.context.sequences, &rules, Region::default());
        for shift in 0..LONGEST_CYCLE {
            let known = rewriter.basis.atoms.all().len();
            let value = |name: &String| {
                if name == moving {
                    Linear::variable("n").plus(shift)
                } else {
                    Linear::number(1)
                }
            };
            let at = variables.iter().map(|name| (name.as_str(), value(name)));
            rewriter.expand(floor, &Vec::from_iter(at))?;
            if rewriter.basis.atoms.all().len() == known {
                return Ok(true);
            }
        }
        Ok(false)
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
