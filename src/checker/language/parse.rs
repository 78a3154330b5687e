//! Reads the strict statement language. `docs/language.md` has the grammar.

use std::collections::BTreeSet;

use crate::checker::cost;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::angle::{self, PI};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::statement::{Claim, Comparison, Equation, Inequality};
use crate::checker::limits::{self, LETTER, NAME, NESTING};

pub fn expression(text: &str) -> Result<Expr> {
    Parser::whole(text, Parser::sum)
}

/// The clauses of a `given`, which may be empty.
pub fn given(text: &str) -> Result<Vec<Equation>> {
    Parser::whole(text, |parser| {
        if parser.rest.is_empty() {
            return Ok(vec![]);
        }
        let first = parser.sum()?;
        parser.equations(first)?.into_iter().map(clause).collect()
    })
}

pub fn claim(text: &str) -> Result<Claim> {
    Parser::whole(text, Parser::claim)
}

/// Inequalities between commas, of which there may be none.
pub fn inequalities(text: &str) -> Result<Vec<Inequality>> {
    Parser::whole(text, |parser| {
        let mut inequalities = vec![];
        while !parser.rest.is_empty() && (inequalities.is_empty() || parser.take(",")) {
            inequalities.push(parser.inequality()?);
        }
        Ok(inequalities)
    })
}

/// What follows `for`.
#[derive(Default)]
struct Declared<'a> {
    inequalities: Vec<Inequality>,
    parameters: BTreeSet<&'a str>,
}

impl Declared<'_> {
    fn resolve(&self, expr: Expr) -> Expr {
        if self.parameters.is_empty() {
            return expr;
        }
        expr.with_parameters(&|name| self.parameters.contains(name))
    }

    /// Takes out a lone `n >= index`, and returns that index.
    fn take_start(&mut self) -> Result<Option<i64>> {
        let [
            Inequality {
                left,
                comparison: Comparison::AtLeast,
                right,
            },
        ] = &self.inequalities[..]
        else {
            return Ok(None);
        };
        let (sign, size) = match right {
            Expr::Neg(size) => (-1, &**size),
            size => (1, size),
        };
        let (true, Expr::Number(size)) = (left.is_name("n"), size) else {
            return Ok(None);
        };
        let size = i64::try_from(size).unwrap_or(i64::MAX);
        limits::within("an index", size.unsigned_abs(), limits::INDEX)?;
        self.inequalities.clear();
        Ok(Some(sign * size))
    }
}

/// Only the clause of a table has a region, which must be written.
fn clause((mut equation, mut on): (Equation, Vec<Inequality>)) -> Result<Equation> {
    if equation.left.as_entry().is_none() {
        return without_region((equation, on));
    }
    on.extend(equation.from.take().map(|first| Inequality {
        left: Expr::name("n"),
        comparison: Comparison::AtLeast,
        right: Expr::constant(first),
    }));
    require!(!on.is_empty(), "expected a range for {}", brief(&equation));
    Ok(Equation { on, ..equation })
}

fn without_region((equation, inequalities): (Equation, Vec<Inequality>)) -> Result<Equation> {
    require_no_region(&inequalities).map(|()| equation)
}

fn require_no_region(inequalities: &[Inequality]) -> Result<()> {
    match inequalities.first() {
        Some(first) => fail!(
            "expected a range like `n >= 1` here, found {}",
            brief(first)
        ),
        None => Ok(()),
    }
}

struct Parser<'a> {
    text: &'a str,
    /// What is still to be read.
    rest: &'a str,
    tokens: u64,
    depth: usize,
    /// The variables of the sums and products around the place being read.
    bound: Vec<&'a str>,
}

/// Tokens.
impl<'a> Parser<'a> {
    fn whole<T>(text: &'a str, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let rest = text.trim_ascii_start();
        let mut parser = Parser {
            text,
            rest,
            tokens: 0,
            depth: 0,
            bound: vec![],
        };
        let value = read(&mut parser)?;
        if !parser.rest.is_empty() {
            return parser.unexpected("an operator or the end");
        }
        Ok(value)
    }

    /// The next token, which is empty at the end.
    fn peek(&self) -> &'a str {
        let rest = self.rest;
        let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let length = match rest.chars().next() {
            None => 0,
            Some('0'..='9') => run(|c| c.is_ascii_digit()),
            Some('a'..='z' | 'A'..='Z') => run(|c| c.is_ascii_alphanumeric() || c == '_'),
            Some('!') => run(|c| c == '!'),
            Some(_) if ["..", ">=", "<="].iter().any(|sign| rest.starts_with(sign)) => 2,
            Some(other) => other.len_utf8(),
        };
        &rest[..length]
    }

    fn advance(&mut self) -> &'a str {
        let token = self.peek();
        self.rest = self.rest[token.len()..].trim_ascii_start();
        self.tokens += 1;
        limits::spend(200);
        token
    }

    /// Passes the token if it is next, and says whether it was.
    fn take(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        if is_next {
            self.advance();
        }
        is_next
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.take(token) {
            Ok(())
        } else {
            self.unexpected(&format!("`{token}`"))
        }
    }

    fn unexpected<T>(&self, expected: &str) -> Result<T> {
        let column = self.text.len() - self.rest.len() + 1;
        let found = match self.peek() {
            "" => "the end".into(),
            token => brief(format_args!("`{}`", token.escape_default())),
        };
        fail!("expected {expected} at column {column}, found {found}")
    }

    fn name(&mut self) -> Result<&'a str> {
        let is_short = self.peek().len() <= NAME;
        require!(
            is_short,
            Limit,
            "a name is past the limit of {NAME} characters"
        );
        limits::charge(100)?;
        Ok(self.advance())
    }
}

/// Statements.
impl<'a> Parser<'a> {
    fn claim(&mut self) -> Result<Claim> {
        let first = self.sum()?;
        if self.take("is") {
            self.expect("integer")?;
            let mut declared = self.range()?;
            let from = declared.take_start()?;
            require_no_region(&declared.inequalities)?;
            return Ok(Claim::Integer(declared.resolve(first), from));
        }
        let mut equations = self.equations(first)?;
        let moduli = if self.take("mod") {
            self.list()?
        } else {
            vec![]
        };
        if equations.len() > 1 || !moduli.is_empty() {
            let equations = equations.into_iter().map(without_region);
            return Ok(Claim::System(equations.collect::<Result<_>>()?, moduli));
        }
        Ok(match equations.remove(0) {
            (equation, inequalities) if inequalities.is_empty() => Claim::Equation(equation),
            (equation, inequalities) => Claim::OnRegion(equation, inequalities),
        })
    }

    /// Equations between semicolons, each with its region if it has one. The left side of the
    /// first has been read.
    fn equations(&mut self, first: Expr) -> Result<Vec<(Equation, Vec<Inequality>)>> {
        let mut equations = vec![self.equation(first)?];
        while self.take(";") {
            let left = self.sum()?;
            equations.push(self.equation(left)?);
        }
        Ok(equations)
    }

    fn equation(&mut self, left: Expr) -> Result<(Equation, Vec<Inequality>)> {
        self.expect("=")?;
        let right = self.sum()?;
        let mut declared = self.range()?;
        let from = declared.take_start()?;
        let (left, right) = (declared.resolve(left), declared.resolve(right));
        Ok((
            Equation {
                from,
                ..Equation::new(left, right)
            },
            declared.inequalities,
        ))
    }

    fn range(&mut self) -> Result<Declared<'a>> {
        let mut declared = Declared::default();
        let mut goes_on = self.take("for");
        while goes_on && !self.take("all") {
            declared.inequalities.push(self.inequality()?);
            goes_on = self.take(",");
        }
        while goes_on {
            let name = self.peek();
            let is_letter =
                name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.len() <= LETTER;
            if !is_letter || name == "n" || name == PI {
                return self.unexpected(&format!(
                    "a parameter other than n, of at most {LETTER} characters"
                ));
            }
            declared.parameters.insert(self.name()?);
            goes_on = self.take(",");
        }
        for Inequality { left, right, .. } in &declared.inequalities {
            for name in left.free_names().union(&right.free_names()) {
                require!(name != PI, "pi cannot be an integer variable");
                let is_both = declared.parameters.contains(name.as_str());
                require!(
                    !is_both,
                    "{name} is both an integer variable and a parameter"
                );
            }
        }
        Ok(declared)
    }

    fn inequality(&mut self) -> Result<Inequality> {
        let left = self.sum()?;
        let comparison = match self.peek() {
            ">=" => Comparison::AtLeast,
            "<=" => Comparison::AtMost,
            "=" => Comparison::Equal,
            _ => return self.unexpected("`>=`, `<=` or `=`"),
        };
        self.advance();
        Ok(Inequality {
            left,
            comparison,
            right: self.sum()?,
        })
    }
}

/// Expressions, from the loosest binding to the tightest.
impl Parser<'_> {
    fn list(&mut self) -> Result<Vec<Expr>> {
        let mut items = vec![self.sum()?];
        while self.take(",") {
            items.push(self.sum()?);
        }
        Ok(items)
    }

    fn sum(&mut self) -> Result<Expr> {
        let mut terms = vec![];
        let mut is_negative = self.take("-");
        loop {
            let term = self.product()?;
            terms.push(if is_negative { term.negated() } else { term });
            is_negative = self.take("-");
            if !is_negative && !self.take("+") {
                break;
            }
        }
        limits::within("the length of a sum", terms.len() as u64, limits::TERMS)?;
        Ok(Expr::total(terms))
    }

    fn product(&mut self) -> Result<Expr> {
        let mut factors = vec![self.power()?];
        while let "*" | "/" = self.peek() {
            let is_divisor = self.advance() == "/";
            let factor = self.power()?;
            factors.push(if is_divisor {
                factor.inverted()
            } else {
                factor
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
        match self.rest.chars().next() {
            Some('0'..='9') => self.number(),
            Some('a'..='z' | 'A'..='Z') => self.named(),
            _ if self.take("(") => {
                let inner = self.sum()?;
                self.expect(")")?;
                Ok(inner)
            }
            _ if self.take("[") => {
                let items = if self.peek() == "]" {
                    vec![]
                } else {
                    self.list()?
                };
                self.expect("]")?;
                Ok(Expr::List(items))
            }
            _ => self.unexpected("a number, a name or `(`"),
        }
    }

    fn number(&mut self) -> Result<Expr> {
        let digits = self.advance();
        limits::charge(cost::decimal(7 * digits.len() as u64))?;
        match digits.parse() {
            Ok(value) => Ok(Expr::Number(value)),
            Err(()) => self.unexpected("a number"),
        }
    }

    /// A variable, a call, a derivative such as `A'(x)`, a sum or a product.
    fn named(&mut self) -> Result<Expr> {
        let name = self.name()?;
        let is_capital = name.starts_with(|c: char| c.is_ascii_uppercase());
        let mut primes = 0;
        while is_capital && self.take("'") {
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
            angle::read(Expr::Call(name.to_string(), self.list()?))
        };
        self.expect(")")?;
        Ok(expr)
    }

    /// A bound variable is never n or x, nor one that an enclosing sum or product binds.
    fn bound_range(&mut self) -> Result<Box<Range>> {
        let variable = self.peek();
        let is_name = variable.starts_with(|c: char| c.is_ascii_lowercase());
        let is_taken = ["n", "x"].contains(&variable) || self.bound.contains(&variable);
        if !is_name || is_taken {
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
        let is_circular = low.mentions(variable) || high.mentions(variable);
        require!(!is_circular, "the bounds of {variable} mention {variable}");
        let has_angle = || [&low, &high, &body].into_iter().any(angle::occurs_in);
        require!(
            variable != PI || !has_angle(),
            "pi cannot be the variable of a sum or product that has an angle"
        );
        let variable = variable.to_string();
        Ok(Box::new(Range {
            variable,
            low,
            high,
            body,
        }))
    }
}
