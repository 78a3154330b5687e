//! A plain evaluator of statements that shares no code with the product, to confirm what the
//! checker accepts.
//!
//! A value is a truncated power series, and a number is a constant one. A statement about terms may
//! have one irrational square root, and then a value is a + b*root. The text is evaluated as it is
//! read.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{CheckedSqrt, Floor, Pow};

/// Coefficients carried. Dividing by x loses the last ones, so only `SURE` of them are compared.
const LENGTH: usize = 20;
pub const SURE: usize = 16;

pub type Value = Vec<Rational>;

pub fn number(value: impl Into<Rational>) -> Value {
    vec![value.into()]
}

pub fn at(value: &Value, i: usize) -> Rational {
    value.get(i).cloned().unwrap_or_default()
}

fn integer(value: &Value) -> i64 {
    i64::try_from(&value[0]).unwrap()
}

fn add(a: &Value, b: &Value) -> Value {
    (0..a.len().max(b.len()))
        .map(|i| at(a, i) + at(b, i))
        .collect()
}

fn mul(a: &Value, b: &Value) -> Value {
    (0..LENGTH.min(a.len() + b.len() - 1))
        .map(|n| (0..=n).map(|i| at(a, i) * at(b, n - i)).sum())
        .collect()
}

fn div(a: &Value, b: &Value) -> Value {
    let (zeros, mut quotient) = (b.iter().position(|c| *c != 0u32).unwrap(), Value::new());
    for n in 0..if b.len() == 1 { a.len() } else { LENGTH } {
        let known: Rational = (0..n).map(|i| &quotient[i] * at(b, zeros + n - i)).sum();
        quotient.push((at(a, zeros + n) - known) / &b[zeros]);
    }
    quotient
}

fn compose(outer: &Value, inner: &Value) -> Value {
    outer.iter().rev().fold(number(0), |total, c| {
        add(&mul(&total, inner), &number(c.clone()))
    })
}

pub fn binomial(top: &Rational, bottom: i64) -> Rational {
    (0..bottom).fold(Rational::from(u8::from(bottom >= 0)), |total, i| {
        total * (top - Rational::from(i)) / Rational::from(i + 1)
    })
}

pub fn factorial(n: i64) -> Rational {
    (1..=n).map(Rational::from).product()
}

fn hypergeometric(upper: &Value, lower: &Value) -> Value {
    let rising = |list: &Value, n: i64| {
        list.iter()
            .flat_map(|a| (0..n).map(move |i| a + Rational::from(i)))
            .product::<Rational>()
    };
    (0..LENGTH as i64)
        .map(|n| rising(upper, n) / rising(lower, n) / factorial(n))
        .collect()
}

pub struct Evaluator<'a> {
    /// The terms of the sequence `a`.
    pub terms: &'a BTreeMap<i64, Rational>,
    pub names: BTreeMap<String, Value>,
    /// The clauses for tables, and for sequences other than `a`, each solved for its left side.
    pub given: &'a str,
    /// Their entries and terms, as far as they have been needed.
    known: BTreeMap<(&'a str, Vec<i64>), Value>,
    /// The square of the irrational root, once one has been met.
    radicand: Option<Rational>,
    rest: &'a str,
}

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a BTreeMap<i64, Rational>) -> Evaluator<'a> {
        Evaluator {
            terms,
            names: BTreeMap::from([("x".into(), vec![0.into(), 1.into()])]),
            given: "",
            known: BTreeMap::new(),
            radicand: None,
            rest: "",
        }
    }

    pub fn value(&mut self, text: &'a str, n: i64) -> Value {
        self.names.insert("n".into(), number(n));
        let value = self.whole(text);
        let is_rational = self.radicand.is_none() || at(&value, 1) == 0u32;
        assert!(is_rational, "{text} is irrational at {n}");
        value
    }

    fn whole(&mut self, text: &'a str) -> Value {
        let outer = std::mem::replace(&mut self.rest, text);
        let value = self.sum();
        assert_eq!(self.rest.trim(), "", "in {text}");
        self.rest = outer;
        value
    }

    fn times(&self, a: &Value, b: &Value) -> Value {
        let product = mul(a, b);
        match &self.radicand {
            Some(square) => vec![at(&product, 0) + square * at(&product, 2), at(&product, 1)],
            None => product,
        }
    }

    fn over(&self, a: &Value, b: &Value) -> Value {
        if self.radicand.is_none() {
            return div(a, b);
        }
        let conjugate = vec![at(b, 0), -at(b, 1)];
        let norm = at(&self.times(b, &conjugate), 0);
        div(&self.times(a, &conjugate), &number(norm))
    }

    fn root_of_number(&mut self, square: &Rational) -> Value {
        if let Some(root) = (*square >= 0u32).then(|| square.checked_sqrt()).flatten() {
            return number(root);
        }
        let only = self.radicand.get_or_insert(square.clone());
        assert_eq!(only, square, "the plain evaluator has only one root");
        vec![0.into(), 1.into()]
    }

    /// Whether a part of a range, such as `k <= n - 1`, holds.
    pub fn holds(&mut self, relation: &'a str) -> bool {
        let split = |sign| Some((sign, relation.split_once(sign)?));
        let (sign, (left, right)) = [" >= ", " <= ", " = "].into_iter().find_map(split).unwrap();
        let (left, right) = (at(&self.whole(left), 0), at(&self.whole(right), 0));
        match sign {
            " >= " => left >= right,
            " <= " => left <= right,
            _ => left == right,
        }
    }

    /// A term or an entry, by the one clause that gives it.
    fn defined(&mut self, name: &'a str, indices: Vec<i64>) -> Value {
        let key = (name, indices);
        if let Some(value) = self.known.get(&key) {
            return value.clone();
        }
        let (outer, mut values) = (self.names.clone(), vec![]);
        for clause in self.given.split("; ") {
            let (equation, range) = clause.split_once(" for ").unwrap_or((clause, ""));
            let Some((left, right)) = equation.split_once(") = ") else {
                continue;
            };
            let Some(places) = left.strip_prefix(&format!("{name}(")) else {
                continue;
            };
            let mut applies = true;
            for (place, &index) in places.split(", ").zip(&key.1) {
                match place.parse::<i64>() {
                    Ok(own) => applies &= own == index,
                    Err(_) => _ = self.names.insert(place.into(), number(index)),
                }
            }
            let mut relations = range.split(", ").filter(|part| part.contains('='));
            if applies && relations.all(|relation| self.holds(relation)) {
                values.push(self.whole(right));
            }
        }
        self.names = outer;
        assert_eq!(values.len(), 1, "the clauses for {key:?}");
        self.known.insert(key, values[0].clone());
        values.remove(0)
    }

    fn take(&mut self, token: &str) -> bool {
        self.rest
            .trim_start()
            .strip_prefix(token)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn sum(&mut self) -> Value {
        let mut total = if self.rest.trim_start().starts_with('-') {
            number(0)
        } else {
            self.product()
        };
        while let Some(sign) = [("+", 1), ("-", -1)]
            .into_iter()
            .find(|sign| self.take(sign.0))
        {
            total = add(&total, &mul(&number(sign.1), &self.product()));
        }
        total
    }

    fn product(&mut self) -> Value {
        let mut total = self.power();
        while let Some(sign) = ["*", "/"].into_iter().find(|sign| self.take(sign)) {
            let factor = self.power();
            total = if sign == "*" {
                self.times(&total, &factor)
            } else {
                self.over(&total, &factor)
            };
        }
        total
    }

    fn power(&mut self) -> Value {
        let mut base = self.primary();
        if self.take("!") {
            base = number(factorial(integer(&base)));
        }
        match self.take("^").then(|| integer(&self.power())) {
            Some(exponent) if base.len() == 1 => number((&base[0]).pow(exponent)),
            Some(exponent) => {
                let power =
                    (0..exponent.abs()).fold(number(1), |total, _| self.times(&total, &base));
                if exponent < 0 {
                    self.over(&number(1), &power)
                } else {
                    power
                }
            }
            None => base,
        }
    }

    fn list(&mut self, close: &str) -> Vec<Value> {
        let mut items = vec![];
        while !self.take(close) {
            items.push(self.sum());
            self.take(",");
        }
        items
    }

    fn primary(&mut self) -> Value {
        if let Some((_, close)) = [("(", ")"), ("[", "]")]
            .into_iter()
            .find(|pair| self.take(pair.0))
        {
            return self.list(close).concat();
        }
        let text = self.rest.trim_start();
        let word;
        (word, self.rest) = text.split_at(
            text.find(|c: char| !c.is_alphanumeric())
                .unwrap_or(text.len()),
        );
        if self.take("(") {
            return if word == "sum" {
                self.summation()
            } else {
                self.call(word)
            };
        }
        word.parse::<Rational>()
            .map_or_else(|()| self.names[word].clone(), number)
    }

    fn summation(&mut self) -> Value {
        let variable;
        (variable, self.rest) = self.rest.split_once('=').unwrap();
        let low = integer(&self.sum());
        assert!(self.take(".."));
        let high = integer(&self.sum());
        assert!(self.take(","));
        let (body, mut total, mut depth) = (self.rest, number(0), 1);
        for k in low..=high {
            self.names.insert(variable.into(), number(k));
            self.rest = body;
            total = add(&total, &self.sum());
        }
        let end = body.find(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0
        });
        self.rest = &body[end.unwrap() + 1..];
        total
    }

    fn call(&mut self, name: &'a str) -> Value {
        let arguments = self.list(")");
        let is_own = name.bytes().skip(1).all(|byte| byte.is_ascii_digit());
        if is_own && !["a", "A", "E"].contains(&name) {
            return self.defined(name, arguments.iter().map(integer).collect());
        }
        if let ("sqrt", [square]) = (name, arguments[0].as_slice()) {
            return self.root_of_number(square);
        }
        let (first, term) = (&arguments[0], |n: i64| {
            self.terms.get(&n).cloned().unwrap_or_default()
        });
        let series = |coefficient: &dyn Fn(i64) -> Rational| {
            (0..LENGTH as i64).map(coefficient).collect::<Value>()
        };
        match name {
            "a" => number(self.terms[&integer(first)].clone()),
            "A" => series(&term),
            "E" => series(&|n| term(n) / factorial(n)),
            "binomial" => number(binomial(&first[0], integer(&arguments[1]))),
            "floor" => number((&first[0]).floor()),
            "exp" => compose(&hypergeometric(&vec![], &vec![]), first),
            "hypergeom" => compose(&hypergeometric(first, &arguments[1]), &arguments[2]),
            "sqrt" => compose(
                &series(&|n| binomial(&Rational::from_signeds(1, 2), n)),
                &add(first, &number(-1)),
            ),
            // Each round of y -= (f(y) - x)/f'(0) makes one more coefficient right.
            "reversion" => (0..LENGTH).fold(number(0), |y, _| {
                let error = add(&compose(first, &y), &vec![0.into(), (-1).into()]);
                add(&y, &div(&error, &number(-&first[1])))
            }),
            _ => panic!("the plain evaluator has no {name}"),
        }
    }
}

#[test]
fn tables_double_sums_and_roots_have_their_known_values() {
    let no_terms = BTreeMap::new();
    let mut evaluator = Evaluator::new(&no_terms);
    evaluator.given = "s(n, k) = k*s(n - 1, k) + s(n - 1, k - 1) for n >= 1; \
        s(n, k) = 0 for n = 0, k <= -1; s(n, k) = 1 for n = 0, k = 0; \
        s(n, k) = 0 for n = 0, k >= 1; f(n) = f(n - 1) + f(n - 2) for n >= 2; f(0) = 0; f(1) = 1";
    for (text, known) in [
        ("sum(k=0..n, s(n, k))", 115_975),
        ("f(n)", 55),
        ("sum(i=0..n, sum(j=0..i, binomial(i, j)))", 2047),
        ("(((1 + sqrt(5))/2)^n - ((1 + sqrt(5))/2)^(-n))/sqrt(5)", 55),
    ] {
        assert_eq!(at(&evaluator.value(text, 10), 0), known, "{text}");
    }
}
