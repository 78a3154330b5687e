//! The syntax tree of an expression.

use std::collections::{BTreeMap, BTreeSet};

use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};

use crate::checker::cost;
use crate::checker::fault::Result;
use crate::checker::limits::{self, spend};

/// An expression. Subtraction is `Add` of a `Neg`, and division is `Mul` by an `Inverse`.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Expr {
    Number(Natural),
    Name(String),
    /// A name that the statement declares with `all`.
    Parameter(String),
    Neg(Box<Expr>),
    Inverse(Box<Expr>),
    Add(Vec<Expr>),
    Mul(Vec<Expr>),
    Pow(Box<Expr>, Box<Expr>),
    /// A function, sequence or series. `n!` is `factorial(n)`, `n!!` is `double_factorial(n)`,
    /// and `A'(x)` is `diff(A(x), x, 1)`.
    Call(String, Vec<Expr>),
    List(Vec<Expr>),
    Sum(Box<Range>),
    Product(Box<Range>),
}

/// `variable=low..high, body`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Range {
    pub variable: String,
    pub low: Expr,
    pub high: Expr,
    pub body: Expr,
}

/// A letter other than n and x, and then digits.
fn can_name_sequence(name: &str) -> bool {
    let is_letter_and_digits = name.bytes().skip(1).all(|byte| byte.is_ascii_digit());
    is_letter_and_digits && !matches!(name, "n" | "N" | "x" | "X")
}

/// A copy is made by `map`, so that the limits know of it.
impl Clone for Expr {
    fn clone(&self) -> Expr {
        self.map(&mut Expr::clone)
    }
}

/// Building trees.
impl Expr {
    pub fn name(name: &str) -> Expr {
        Expr::Name(name.to_string())
    }

    pub fn call(name: &str, argument: Expr) -> Expr {
        Expr::Call(name.to_string(), vec![argument])
    }

    /// `a(n)` for the sequence `a`.
    pub fn term_of(sequence: &str) -> Expr {
        Expr::call(sequence, Expr::name("n"))
    }

    /// `A(x)` for the sequence `a`.
    pub fn series_of(sequence: &str) -> Expr {
        Expr::call(&sequence.to_uppercase(), Expr::name("x"))
    }

    pub fn constant(value: impl Into<Rational>) -> Expr {
        let value: Rational = value.into();
        spend(100 + cost::decimal(value.significant_bits()));
        let mut expr = Expr::Number(value.to_numerator());
        if *value.denominator_ref() != 1u32 {
            expr = expr.over(Expr::Number(value.to_denominator()));
        }
        if value < 0u32 { expr.negated() } else { expr }
    }

    /// The sum of any number of terms.
    pub fn total(mut terms: Vec<Expr>) -> Expr {
        match terms.len() {
            0 => Expr::constant(0),
            1 => terms.remove(0),
            _ => Expr::Add(terms),
        }
    }

    /// The product of any number of factors. Only a later factor can be written as a divisor.
    pub fn product_of(mut factors: Vec<Expr>) -> Expr {
        if matches!(factors.first(), None | Some(Expr::Inverse(_))) {
            factors.insert(0, Expr::constant(1));
        }
        if factors.len() == 1 {
            factors.remove(0)
        } else {
            Expr::Mul(factors)
        }
    }

    pub fn negated(self) -> Expr {
        Expr::Neg(Box::new(self))
    }

    pub fn inverted(self) -> Expr {
        Expr::Inverse(Box::new(self))
    }

    pub fn plus(self, other: Expr) -> Expr {
        Expr::Add(vec![self, other])
    }

    pub fn minus(self, other: Expr) -> Expr {
        self.plus(other.negated())
    }

    pub fn times(self, other: Expr) -> Expr {
        Expr::Mul(vec![self, other])
    }

    pub fn over(self, other: Expr) -> Expr {
        self.times(other.inverted())
    }

    pub fn power(self, exponent: Expr) -> Expr {
        Expr::Pow(Box::new(self), Box::new(exponent))
    }

    /// A power, with no exponent written if that is 1.
    pub fn raised(self, exponent: u64) -> Expr {
        if exponent == 1 {
            self
        } else {
            self.power(Expr::constant(exponent))
        }
    }

    /// `self + offset`.
    pub fn shifted(self, offset: i64) -> Expr {
        if offset == 0 {
            self
        } else {
            self.plus(Expr::constant(offset))
        }
    }

    /// The derivative in x of the given order.
    pub fn derivative(self, order: u64) -> Expr {
        if order == 0 {
            return self;
        }
        let arguments = vec![self, Expr::name("x"), Expr::constant(order)];
        Expr::Call("diff".into(), arguments)
    }
}

/// Reading trees.
impl Expr {
    pub fn is_name(&self, name: &str) -> bool {
        matches!(self, Expr::Name(own) if own == name)
    }

    /// Whether this is written as `0`.
    pub fn is_zero(&self) -> bool {
        matches!(self, Expr::Number(value) if *value == 0u32)
    }

    pub fn children(&self) -> Vec<&Expr> {
        self.each_child().collect()
    }

    fn each_child(&self) -> impl Iterator<Item = &Expr> {
        use std::slice::from_ref as one;
        let runs: [&[Expr]; 3] = match self {
            Expr::Number(_) | Expr::Name(_) | Expr::Parameter(_) => [&[], &[], &[]],
            Expr::Neg(inner) | Expr::Inverse(inner) => [one(inner), &[], &[]],
            Expr::Add(parts) | Expr::Mul(parts) | Expr::List(parts) | Expr::Call(_, parts) => {
                [parts, &[], &[]]
            }
            Expr::Pow(base, exponent) => [one(base), one(exponent), &[]],
            Expr::Sum(range) | Expr::Product(range) => {
                [one(&range.low), one(&range.high), one(&range.body)]
            }
        };
        let [first, second, third] = runs;
        spend(15 + 10 * (first.len() + second.len() + third.len()) as u64);
        first.iter().chain(second).chain(third)
    }

    /// This expression and all below it, parents first.
    pub fn nodes(&self) -> Vec<&Expr> {
        let mut nodes = vec![self];
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            nodes.extend(node.each_child());
            next += 1;
        }
        nodes
    }

    /// Whether this is one of `parts`.
    pub fn is_among(&self, parts: &[Expr]) -> Result<bool> {
        limits::charge(5 * parts.len() as u64)?;
        Ok(parts.contains(self))
    }

    /// The first of these places that holds this expression.
    pub fn position_among<'a>(
        &self,
        places: impl Iterator<Item = Option<&'a Expr>>,
    ) -> Result<Option<usize>> {
        let comparison = 10 * self.nodes().len() as u64;
        for (position, place) in places.enumerate() {
            limits::charge(comparison)?;
            if place == Some(self) {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }

    /// Whether one of `parts` occurs anywhere in this expression.
    pub fn contains(&self, parts: &[Expr]) -> Result<bool> {
        if self.is_among(parts)? {
            return Ok(true);
        }
        for child in self.each_child() {
            if child.contains(parts)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether `variable` occurs free.
    pub fn mentions(&self, variable: &str) -> bool {
        match self {
            Expr::Name(name) => name == variable,
            Expr::Sum(range) | Expr::Product(range) if range.variable == variable => {
                range.low.mentions(variable) || range.high.mentions(variable)
            }
            _ => self.each_child().any(|child| child.mentions(variable)),
        }
    }

    /// The variables that occur free.
    pub fn free_names(&self) -> BTreeSet<String> {
        if let Expr::Name(name) = self {
            return BTreeSet::from([name.clone()]);
        }
        let mut names: BTreeSet<String> = self
            .children()
            .into_iter()
            .flat_map(Expr::free_names)
            .collect();
        if let Expr::Sum(range) | Expr::Product(range) = self {
            names.remove(&range.variable);
        }
        names
    }

    /// The variables of its sums and products.
    pub fn bound_names(&self) -> BTreeSet<String> {
        let variable = |node: &Expr| match node {
            Expr::Sum(range) | Expr::Product(range) => Some(range.variable.clone()),
            _ => None,
        };
        self.nodes().into_iter().filter_map(variable).collect()
    }

    pub fn parameters(&self) -> BTreeSet<String> {
        let name = |node: &Expr| match node {
            Expr::Parameter(name) => Some(name.clone()),
            _ => None,
        };
        self.nodes().into_iter().filter_map(name).collect()
    }

    /// The sums that are inside no other sum or product, from left to right.
    pub fn outer_sums(&self) -> Vec<&Expr> {
        match self {
            Expr::Sum(_) => vec![self],
            Expr::Product(_) => vec![],
            _ => self
                .children()
                .into_iter()
                .flat_map(Expr::outer_sums)
                .collect(),
        }
    }

    /// The sums and the entries of tables that are inside no other, from left to right.
    pub fn outer_wholes(&self) -> Vec<&Expr> {
        match self {
            Expr::Sum(_) => vec![self],
            Expr::Product(_) => vec![],
            _ if self.as_entry().is_some() => vec![self],
            _ => self
                .children()
                .into_iter()
                .flat_map(Expr::outer_wholes)
                .collect(),
        }
    }

    /// This node with a blank for each operand.
    pub fn operation(&self) -> Expr {
        self.map(&mut |_| Expr::name("_"))
    }

    /// The sequence that this node applies, as `a` in `a(n + 1)` and in `A(x)`.
    pub fn sequence(&self) -> Option<String> {
        let Expr::Call(name, arguments) = self else {
            return None;
        };
        let is_sequence = arguments.len() == 1 && can_name_sequence(name);
        is_sequence.then(|| name.to_ascii_lowercase())
    }

    /// The sequence and the index, if this node is a term like `a(n + 1)`.
    pub fn as_term(&self) -> Option<(&str, &Expr)> {
        match self {
            Expr::Call(name, arguments) if self.sequence().as_ref() == Some(name) => {
                Some((name, &arguments[0]))
            }
            _ => None,
        }
    }

    /// The table and the indices, if this node is an entry like `t(n, k - 1)`.
    pub fn as_entry(&self) -> Option<(&str, [&Expr; 2])> {
        let Expr::Call(name, arguments) = self else {
            return None;
        };
        let [row, column] = &arguments[..] else {
            return None;
        };
        let is_small = name.starts_with(|first: char| first.is_ascii_lowercase());
        (is_small && can_name_sequence(name)).then_some((name, [row, column]))
    }

    /// The sequences that this expression names, by a term or by their series, and the tables.
    pub fn sequences(&self) -> BTreeSet<String> {
        let table = |node: &Expr| node.as_entry().map(|(name, _)| name.to_string());
        let named = |node: &Expr| node.sequence().or_else(|| table(node));
        self.nodes().into_iter().filter_map(named).collect()
    }

    pub fn outermost_sequence(&self) -> Option<String> {
        self.nodes().into_iter().find_map(Expr::sequence)
    }
}

/// Rewriting trees.
impl Expr {
    /// The cost of copying this node alone. It is at least twice the bytes that the copy takes.
    fn copy_cost(&self) -> u64 {
        match self {
            Expr::Number(value) => 200 + value.significant_bits() / 3,
            _ => 200,
        }
    }

    /// The same node over rewritten children.
    pub fn map(&self, rewrite: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
        spend(self.copy_cost());
        let mut map_range = |range: &Range| {
            Box::new(Range {
                variable: range.variable.clone(),
                low: rewrite(&range.low),
                high: rewrite(&range.high),
                body: rewrite(&range.body),
            })
        };
        match self {
            Expr::Number(value) => Expr::Number(value.clone()),
            Expr::Name(name) => Expr::name(name),
            Expr::Parameter(name) => Expr::Parameter(name.clone()),
            Expr::Sum(range) => Expr::Sum(map_range(range)),
            Expr::Product(range) => Expr::Product(map_range(range)),
            Expr::Neg(inner) => rewrite(inner).negated(),
            Expr::Inverse(inner) => rewrite(inner).inverted(),
            Expr::Add(parts) => Expr::Add(parts.iter().map(rewrite).collect()),
            Expr::Mul(parts) => Expr::Mul(parts.iter().map(rewrite).collect()),
            Expr::List(parts) => Expr::List(parts.iter().map(rewrite).collect()),
            Expr::Call(name, parts) => {
                Expr::Call(name.clone(), parts.iter().map(rewrite).collect())
            }
            Expr::Pow(base, exponent) => rewrite(base).power(rewrite(exponent)),
        }
    }

    /// Refuses to make this many copies, if they would pass a limit.
    pub fn afford_copies(&self, count: usize) -> Result<()> {
        let each: u64 = self.nodes().into_iter().map(Expr::copy_cost).sum();
        let cost = each.saturating_mul(count as u64);
        limits::afford(cost)?;
        limits::room_for(cost / 2)
    }

    /// Replaces the free occurrences of `variable`.
    ///
    /// Nothing is captured as long as `value` mentions only n, x and the variables of a range,
    /// which no sum may bind. Nor may the bounds of a sum mention its variable.
    pub fn substitute(&self, variable: &str, value: &Expr) -> Result<Expr> {
        let places = self
            .nodes()
            .into_iter()
            .filter(|node| node.is_name(variable));
        value.afford_copies(places.count())?;
        Ok(self.with_value(variable, value))
    }

    fn with_value(&self, variable: &str, value: &Expr) -> Expr {
        match self {
            Expr::Name(name) if name == variable => value.clone(),
            Expr::Sum(range) | Expr::Product(range) if range.variable == variable => self.clone(),
            _ => self.map(&mut |child| child.with_value(variable, value)),
        }
    }

    /// The expression with those of its free names that pass the test as parameters.
    pub fn with_parameters(&self, is_parameter: &dyn Fn(&str) -> bool) -> Expr {
        match self {
            Expr::Name(name) if is_parameter(name) => Expr::Parameter(name.clone()),
            Expr::Sum(range) | Expr::Product(range) => {
                let is_free_parameter = |name: &str| name != range.variable && is_parameter(name);
                self.map(&mut |child| child.with_parameters(&is_free_parameter))
            }
            _ => self.map(&mut |child| child.with_parameters(is_parameter)),
        }
    }

    /// The expression with numbers for those parameters that have one here.
    pub fn specialised(&self, values: &BTreeMap<String, Rational>) -> Result<Expr> {
        if let Expr::Parameter(name) = self
            && let Some(value) = values.get(name)
        {
            return Ok(Expr::constant(value.clone()));
        }
        self.try_map(|child| child.specialised(values))
    }

    /// The same node over rewritten children, or the first fault in rewriting one.
    pub fn try_map(&self, mut rewrite: impl FnMut(&Expr) -> Result<Expr>) -> Result<Expr> {
        limits::afford(self.copy_cost())?;
        let mut first_fault = None;
        let rewritten = self.map(&mut |child| {
            if first_fault.is_none() {
                match rewrite(child) {
                    Ok(child) => return child,
                    Err(fault) => first_fault = Some(fault),
                }
            }
            Expr::name("_")
        });
        first_fault.map_or(Ok(rewritten), Err)
    }

    /// The expression with the terms of the sequence `other` in place of those of `name`.
    pub fn renamed(&self, name: &str, other: &str) -> Expr {
        match self.as_term() {
            Some((own, index)) if own == name => Expr::call(other, index.renamed(name, other)),
            _ => self.map(&mut |child| child.renamed(name, other)),
        }
    }
}
