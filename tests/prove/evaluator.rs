//! A plain evaluator of statements that shares no code with the product, to confirm what the
//! checker accepts.
//!
//! A value is a truncated power series, and a number is a constant one. The text is evaluated as it
//! is read.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Floor, Pow};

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
    rest: &'a str,
}

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a BTreeMap<i64, Rational>) -> Evaluator<'a> {
        Evaluator {
            terms,
            names: BTreeMap::from([("x".into(), vec![0.into(), 1.into()])]),
            rest: "",
        }
    }

    pub fn value(&mut self, text: &'a str, n: i64) -> Value {
        self.names.insert("n".into(), number(n));
        self.rest = text;
        let value = self.sum();
        assert_eq!(self.rest.trim(), "", "in {text}");
        value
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
            total = if sign == "*" {
                mul(&total, &self.power())
            } else {
                div(&total, &self.power())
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
            Some(exponent) => (0..exponent).fold(number(1), |total, _| mul(&total, &base)),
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
        assert!(self.take("k="));
        let low = integer(&self.sum());
        assert!(self.take(".."));
        let high = integer(&self.sum());
        assert!(self.take(","));
        let (body, mut total, mut depth) = (self.rest, number(0), 1);
        for k in low..=high {
            self.names.insert("k".into(), number(k));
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

    fn call(&mut self, name: &str) -> Value {
        let arguments = self.list(")");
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
