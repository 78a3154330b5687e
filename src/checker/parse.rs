//! Reads the strict statement language. `docs/language.md` has the grammar.

use super::expr::{Claim, Equation, Expr, Range};
use super::fault::{Result, brief, fail, require};
use super::limits::{self, NAME, NESTING};

pub fn expression(text: &str) -> Result<Expr> {
    Parser::whole(text, Parser::sum)
}

/// The clauses of a `given`, which may be empty.
pub fn given(text: &str) -> Result<Vec<Equation>> {
    Parser::whole(text, |parser| {
        if parser.peek().is_empty() {
            Ok(vec![])
        } else {
            parser.equations(None)
        }
    })
}

pub fn claim(text: &str) -> Result<Claim> {
    Parser::whole(text, |parser| {
        let left = parser.sum()?;
        if parser.take("is") {
            parser.expect("integer")?;
            return Ok(Claim::Integer(left, parser.range()?));
        }
        let mut equations = parser.equations(Some(left))?;
        let moduli = if parser.take("mod") {
            parser.list()?
        } else {
            vec![]
        };
        let alone = equations.len() == 1 && moduli.is_empty();
        Ok(if alone {
            Claim::Equation(equations.remove(0))
        } else {
            Claim::System(equations, moduli)
        })
    })
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    tokens: u64,
    depth: usize,
    bound: Vec<&'a str>,
}

impl<'a> Parser<'a> {
    fn whole<T>(text: &'a str, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut parser = Parser {
            text,
            rest: text.trim_ascii_start(),
            tokens: 0,
            depth: 0,
            bound: vec![],
        };
        let value = read(&mut parser)?;
        if parser.rest.is_empty() {
            Ok(value)
        } else {
            parser.unexpected("an operator or the end")
        }
    }

    /// The next token, which is empty at the end.
    fn peek(&self) -> &'a str {
        let span = |part: fn(char) -> bool| self.rest.find(|c| !part(c)).unwrap_or(self.rest.len());
        &self.rest[..match self.rest.chars().next() {
            None => 0,
            Some('0'..='9') => span(|c| c.is_ascii_digit()),
            Some('a'..='z' | 'A'..='Z') => span(|c| c.is_ascii_alphanumeric() || c == '_'),
            Some('!') => span(|c| c == '!'),
            Some(_) if self.rest.starts_with("..") || self.rest.starts_with(">=") => 2,
            Some(other) => other.len_utf8(),
        }]
    }

    fn advance(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = self.rest[token.len()..].trim_ascii_start();
        self.tokens += 1;
        limits::spend(200);
        token
    }

    fn take(&mut self, token: &str) -> bool {
        self.peek() == token && !self.advance().is_empty()
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.take(token) {
            Ok(())
        } else {
            self.unexpected(&format!("`{token}`"))
        }
    }

    fn unexpected<T>(&self, expected: &str) -> Result<T> {
        let found = if self.rest.is_empty() {
            "the end".into()
        } else {
            format!("`{}`", self.peek().escape_default())
        };
        fail!(
            "expected {expected} at column {}, found {}",
            self.text.len() - self.rest.len() + 1,
            brief(found)
        )
    }

    fn equations(&mut self, mut first: Option<Expr>) -> Result<Vec<Equation>> {
        let mut equations = vec![];
        while equations.is_empty() || self.take(";") {
            let left = first.take().map_or_else(|| self.sum(), Ok)?;
            self.expect("=")?;
            equations.push(Equation {
                left,
                right: self.sum()?,
                from: self.range()?,
            });
        }
        Ok(equations)
    }

    fn range(&mut self) -> Result<Option<i64>> {
        if !self.take("for") {
            return Ok(None);
        }
        self.expect("n")?;
        self.expect(">=")?;
        let sign = if self.take("-") { -1 } else { 1 };
        let Ok(index) = self.peek().parse::<i64>() else {
            return self.unexpected("an index");
        };
        limits::within("an index", index.unsigned_abs(), limits::INDEX)?;
        self.advance();
        Ok(Some(sign * index))
    }

    fn list(&mut self) -> Result<Vec<Expr>> {
        let mut items = vec![self.sum()?];
        while self.take(",") {
            items.push(self.sum()?);
        }
        Ok(items)
    }

    fn sum(&mut self) -> Result<Expr> {
        let mut terms = vec![if self.take("-") {
            self.product()?.negated()
        } else {
            self.product()?
        }];
        while let "+" | "-" = self.peek() {
            terms.push(if self.advance() == "-" {
                self.product()?.negated()
            } else {
                self.product()?
            });
        }
        limits::within("the length of a sum", terms.len() as u64, limits::TERMS)?;
        Ok(if terms.len() == 1 {
            terms.remove(0)
        } else {
            Expr::Add(terms)
        })
    }

    fn product(&mut self) -> Result<Expr> {
        let mut factors = vec![self.power()?];
        while let "*" | "/" = self.peek() {
            factors.push(if self.advance() == "/" {
                Expr::Inverse(Box::new(self.power()?))
            } else {
                self.power()?
            });
        }
        limits::within(
            "the length of a product",
            factors.len() as u64,
            limits::TERMS,
        )?;
        Ok(if factors.len() == 1 {
            factors.remove(0)
        } else {
            Expr::Mul(factors)
        })
    }

    fn power(&mut self) -> Result<Expr> {
        self.depth += 1;
        require!(
            self.depth <= NESTING,
            Limit,
            "nesting is past the limit of {NESTING} levels"
        );
        limits::within("the length of a statement", self.tokens, limits::TOKENS)?;
        let mut expr = self.primary()?;
        if self.take("!") {
            expr = Expr::call("factorial", expr);
        } else if self.take("!!") {
            expr = Expr::call("double_factorial", expr);
        }
        if self.take("^") {
            expr = expr.power(self.power()?);
        }
        self.depth -= 1;
        Ok(expr)
    }

    fn primary(&mut self) -> Result<Expr> {
        let (expr, close) = match self.peek().chars().next() {
            Some('0'..='9') => {
                let digits = self.advance();
                limits::charge(limits::decimal_cost(7 * digits.len() as u64))?;
                return digits
                    .parse()
                    .map(Expr::Number)
                    .or_else(|()| self.unexpected("a number"));
            }
            Some('a'..='z' | 'A'..='Z') => return self.named(),
            _ if self.take("(") => (self.sum()?, ")"),
            _ if self.take("[") => (
                Expr::List(if self.peek() == "]" {
                    vec![]
                } else {
                    self.list()?
                }),
                "]",
            ),
            _ => return self.unexpected("a number, a name or `(`"),
        };
        self.expect(close)?;
        Ok(expr)
    }

    fn name(&mut self) -> Result<&'a str> {
        require!(
            self.peek().len() <= NAME,
            Limit,
            "a name is past the limit of {NAME} characters"
        );
        limits::charge(100).map(|()| self.advance())
    }

    fn named(&mut self) -> Result<Expr> {
        let name = self.name()?;
        let mut primes = 0;
        while name.starts_with(|c: char| c.is_ascii_uppercase()) && self.take("'") {
            primes += 1;
        }
        let expr = if primes > 0 {
            self.expect("(")?;
            self.expect("x")?;
            Expr::call(name, Expr::name("x")).derivative(primes)
        } else if !self.take("(") {
            return Ok(Expr::name(name));
        } else if name == "sum" {
            Expr::Sum(self.bound_range()?)
        } else if name == "product" {
            Expr::Product(self.bound_range()?)
        } else {
            Expr::Call(name.to_string(), self.list()?)
        };
        self.expect(")")?;
        Ok(expr)
    }

    /// A bound variable is never n or x, nor one that an enclosing sum or product binds.
    fn bound_range(&mut self) -> Result<Box<Range>> {
        let variable = self.peek();
        let is_name = variable.starts_with(|c: char| c.is_ascii_lowercase());
        if !is_name || ["n", "x"].contains(&variable) || self.bound.contains(&variable) {
            return self.unexpected("a new variable other than n and x");
        }
        self.name()?;
        self.bound.push(variable);
        self.expect("=")?;
        let low = self.sum()?;
        self.expect("..")?;
        let high = self.sum()?;
        self.expect(",")?;
        let body = self.sum()?;
        self.bound.pop();
        require!(
            !low.mentions(variable) && !high.mentions(variable),
            "the bounds of {variable} mention {variable}"
        );
        Ok(Box::new(Range {
            variable: variable.to_string(),
            low,
            high,
            body,
        }))
    }
}
