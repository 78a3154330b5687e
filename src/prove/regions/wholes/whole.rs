//! A sum or an entry of a table, and how it lies beside others that are written alike.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use malachite::Rational;

use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::fault::Result;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::limits::nested;
use crate::checker::meaning::forms::{Substitution, linear_form};
use crate::checker::meaning::polyhedron::{Polyhedron, opposite};
use crate::checker::rewrite::cited::Recurrences;
use crate::prove::prover::reread;
use crate::prove::regions::goal::{putting, substituted, written};
use crate::prove::regions::signs::count;

/// The checker's normal form of a whole, with its linear forms taken out.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    pub frame: Rc<Expr>,
    forms: Rc<[Linear]>,
}

#[derive(Clone)]
pub struct Whole {
    pub expr: Rc<Expr>,
    pub key: Key,
}

fn frame(expr: &Expr, forms: &mut Vec<Linear>) -> Expr {
    match linear_form(expr) {
        Some(form) => {
            forms.push(form);
            Expr::name("_")
        }
        None => expr.map(&mut |child| frame(child, forms)),
    }
}

impl Key {
    pub fn of(expr: &Expr) -> Result<Key> {
        let mut forms = vec![];
        let normal = Substitution::default().normal_form(expr, 0)?;
        Ok(Key {
            frame: Rc::new(frame(&normal, &mut forms)),
            forms: forms.into(),
        })
    }

    /// Whether the two differ only in the constants of their forms.
    pub fn is_parallel_to(&self, other: &Key) -> bool {
        let are_parallel = |(own, other): (&Linear, &Linear)| {
            own.slopes == other.slopes && own.parameters == other.parameters
        };
        self.frame == other.frame && self.forms.iter().zip(&*other.forms).all(are_parallel)
    }

    pub fn moved(&self, values: &Substitution) -> Key {
        Key {
            frame: self.frame.clone(),
            forms: self.forms.iter().map(|form| values.apply(form)).collect(),
        }
    }

    /// A shift of these variables that takes this key to the other. A variable that the forms do
    /// not fix stays.
    pub fn shift_to(&self, other: &Key, variables: &BTreeSet<String>) -> Option<Substitution> {
        if !self.is_parallel_to(other) {
            return None;
        }
        let mut steps = BTreeMap::<&String, Rational>::new();
        let mut forms = Vec::from_iter(self.forms.iter().zip(&*other.forms));
        while let Some(position) = (0..forms.len()).min_by_key(|&position| {
            let names = forms[position].0.slopes.keys();
            names
                .filter(|name| variables.contains(*name) && !steps.contains_key(name))
                .count()
        }) {
            let (own, other) = forms.swap_remove(position);
            let mut gap = &other.constant - &own.constant;
            for (name, step) in &steps {
                gap -= own.slope(name) * step;
            }
            for (name, slope) in own.slopes.iter().filter(|term| variables.contains(term.0)) {
                if !steps.contains_key(name) {
                    steps.insert(name, std::mem::take(&mut gap) / slope);
                }
            }
            if gap != 0u32 {
                return None;
            }
        }
        let mut shift = Substitution::default();
        for (name, step) in steps {
            let value = Some(Linear::variable(name).plus(step)).filter(Linear::is_integer)?;
            shift.integers.insert(name.clone(), value);
        }
        Some(shift)
    }
}

fn with_forms_collected(expr: &Expr) -> Expr {
    match (expr, linear_form(expr)) {
        (Expr::Add(_), Some(form)) => written(&form),
        _ => expr.map(&mut with_forms_collected),
    }
}

impl Whole {
    pub fn new(expr: &Expr) -> Result<Whole> {
        let expr = reread(&with_forms_collected(expr))?;
        Ok(Whole {
            key: Key::of(&expr)?,
            expr: Rc::new(expr),
        })
    }

    pub fn has_linear_bounds(&self) -> bool {
        self.range()
            .and_then(count)
            .is_some_and(|count| count.is_integer())
    }

    /// `None` for an entry.
    pub fn range(&self) -> Option<&Range> {
        match &*self.expr {
            Expr::Sum(range) => Some(range),
            _ => None,
        }
    }
}

/// The wholes that the checker meets when it rewrites an expression on a region.
pub fn wholes(expr: &Expr, on: &Polyhedron, rules: &Recurrences) -> Result<Vec<Whole>> {
    let of_each = |parts: Vec<&Expr>| {
        let found = parts.into_iter().map(|part| wholes(part, on, rules));
        Ok(found.collect::<Result<Vec<_>>>()?.concat())
    };
    let at = |body: &Expr, variable: &str, value: Linear| {
        let term = instantiated(body, &putting(variable, value), &on.variables)?;
        wholes(&term, on, rules)
    };
    nested(|| match expr {
        _ if !may_have_wholes(expr) || expr.free_names().is_empty() => Ok(vec![]),
        Expr::Sum(range) | Expr::Product(range) => match (count(range), linear_form(&range.low)) {
            (Some(count), Some(low)) if count.is_constant() => {
                let steps = 0..number::index(&count.constant)?;
                let terms = steps.map(|step| at(&range.body, &range.variable, low.plus(step)));
                Ok(terms.collect::<Result<Vec<_>>>()?.concat())
            }
            (Some(count), _) if on.implies(&opposite(&count.plus(-1)))? => Ok(vec![]),
            _ if matches!(expr, Expr::Product(_)) => Ok(vec![]),
            _ => Ok(vec![Whole::new(expr)?]),
        },
        _ if expr.as_entry().is_some() => Ok(vec![Whole::new(expr)?]),
        _ if let Some((name, index)) = expr.as_term()
            && let Some(formula) = rules.get(name).filter(|rule| rule.order == 0)
            && let Some(index) = linear_form(index) =>
        {
            let formula = &formula.highest;
            at(&formula.value, "n", index.plus(-formula.shift))
        }
        _ => of_each(expr.children()),
    })
}

fn may_have_wholes(expr: &Expr) -> bool {
    match expr {
        Expr::Sum(_) => true,
        _ if expr.as_entry().is_some() || expr.as_term().is_some() => true,
        _ => expr.children().into_iter().any(may_have_wholes),
    }
}

/// The expression with these values put in, and with no sum over one of the `variables`.
pub fn instantiated(
    expr: &Expr,
    values: &Substitution,
    variables: &BTreeSet<String>,
) -> Result<Expr> {
    let bound = expr.bound_names();
    let mut taken = variables.clone();
    taken.extend(values.integers.keys().cloned());
    if bound.is_disjoint(&taken) {
        return substituted(expr, values);
    }
    let mut renaming = BTreeMap::new();
    let in_use = [&bound, &taken, &expr.parameters(), &expr.free_names()];
    let mut in_use: BTreeSet<String> = in_use.into_iter().flatten().cloned().collect();
    for name in bound.intersection(&taken) {
        let fresh = fresh_variable(&in_use);
        in_use.insert(fresh.clone());
        renaming.insert(name.clone(), fresh);
    }
    substituted(&rebound(expr, &renaming)?, values)
}

pub fn fresh_variable(taken: &BTreeSet<String>) -> String {
    let letters = ["k", "j", "i", "l"].map(String::from).into_iter();
    let mut names = letters.chain((1..).map(|number| format!("k{number}")));
    names.find(|name| !taken.contains(name)).unwrap_or_default()
}

fn rebound(expr: &Expr, renaming: &BTreeMap<String, String>) -> Result<Expr> {
    let mut renamed = expr.try_map(|child| rebound(child, renaming))?;
    if let Expr::Sum(range) | Expr::Product(range) = &mut renamed
        && let Some(fresh) = renaming.get(&range.variable)
    {
        range.body = range.body.substitute(&range.variable, &Expr::name(fresh))?;
        range.variable = fresh.clone();
    }
    Ok(renamed)
}
