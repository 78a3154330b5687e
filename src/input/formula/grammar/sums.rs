//! Sums and products, with their range before, below or after the summand.

use super::names::{is_infinity, is_symbol};
use super::token::Kind;
use super::{INFINITY, Parsed, Parser, is_among};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::meaning::forms::linear_form;
use crate::input::formula::{functions, tree};

struct Bounds {
    variable: String,
    low: Expr,
    high: Expr,
}

impl Bounds {
    /// Whoever sums to n/2 means the integers up to there.
    fn rounded(self) -> Bounds {
        let round = |name, bound: Expr| {
            if linear_form(&bound).is_some_and(|linear| !linear.is_integer()) {
                Expr::call(name, bound)
            } else {
                bound
            }
        };
        Bounds {
            variable: self.variable,
            low: round("ceiling", self.low),
            high: round("floor", self.high),
        }
    }

    fn around(self, body: Expr, is_sum: bool) -> Expr {
        let range = Box::new(Range {
            variable: self.variable,
            low: self.low,
            high: self.high,
            body,
        });
        if is_sum {
            Expr::Sum(range)
        } else {
            Expr::Product(range)
        }
    }
}

impl Parser<'_, '_> {
    /// Reads on from after the word at `start`, which names a sum or a product.
    pub(super) fn big_operator(&mut self, start: usize) -> Parsed {
        let is_sum = functions::is_sum(&self.tokens[start].text);
        let first_place = self.places.len();
        let mut is_strict =
            matches!(self.tokens[start].text.as_str(), "sum" | "product") && self.peek() == "(";
        let upper = self.take("^").then(|| self.primary()).transpose()?;
        if upper.is_some() && self.peek() != "_" {
            return self.unexpected("`_` and the start of the range");
        }
        self.take("_");
        if !self.at_bracket() {
            return self.unexpected("a range, as in Sum_{k=0..n}");
        }
        let open = self.position;
        self.advance();
        let has_no_range = self.token().kind == Kind::Word && self.ahead(1) == "}";
        if self.style.is_typed() && has_no_range {
            let message = "this needs a range, as in Sum_{k=0..n} or Sum_{k>=0}";
            return Err(self.error_at(self.position, message));
        }
        let is_below = self.ahead(1) == "="
            && !self.tokens[open..self.after(open)]
                .iter()
                .any(|token| is_among(&token.text, ".. ... to , ;"));
        if upper.is_some() && !is_below {
            return self.unexpected("the start of the range, as in k=0");
        }
        if self.at_announced_variable() {
            self.position += 2;
        }
        let mut outside = vec![];
        let (bounds, body) = if self.at_bounds() {
            let mut bounds = self.bounds(&mut is_strict)?;
            if self.take(",") || self.take(";") {
                let body = self.sum()?;
                self.close(open)?;
                (bounds, body)
            } else {
                is_strict = false;
                self.close(open)?;
                if let Some(upper) = upper {
                    bounds.high = upper;
                } else if bounds.high == Expr::name(INFINITY) && self.take("^") {
                    let is_letter = self.token().kind == Kind::Word && !is_infinity(self.peek());
                    bounds.high = if is_letter {
                        Expr::Name(self.advance())
                    } else {
                        self.primary()?
                    };
                }
                let body = match self.attempt(Self::further_range) {
                    Some(inner) => {
                        let body = self.open_body(&inner.variable)?;
                        inner.rounded().around(body, is_sum)
                    }
                    None => self.open_body(&bounds.variable)?,
                };
                let body = if is_sum {
                    body
                } else {
                    self.multiplicand(body, &bounds.variable, &mut outside)
                };
                (bounds, body)
            }
        } else {
            is_strict = false;
            let body = self.sum()?;
            let bounds = self.trailing_bounds()?;
            let body = self.inner_ranges(body, is_sum, open)?;
            self.close(open)?;
            (bounds, body)
        };
        let inner = self.places.split_off(first_place);
        self.places.extend(
            inner
                .into_iter()
                .filter(|(name, _)| *name != bounds.variable),
        );
        self.places
            .push((INFINITY.into(), self.tokens[start].span.clone()));
        let bounds = if !is_strict || self.style.is_entry() {
            bounds.rounded()
        } else {
            bounds
        };
        outside.insert(0, bounds.around(body, is_sum));
        Ok(Expr::product_of(outside))
    }

    /// The further range in `Sum[f, {i, 0, n}, {j, 0, i}]`, which is the inner one. SymPy has
    /// them the other way round, and is not read so.
    fn inner_ranges(&mut self, body: Expr, is_sum: bool, open: usize) -> Parsed {
        let is_mathematica = self.tokens[open].text == "[";
        if !is_mathematica || [self.peek(), self.ahead(1)] != [",", "{"] {
            return Ok(body);
        }
        self.descend()?;
        let bounds = self.trailing_bounds()?.rounded();
        let body = self.inner_ranges(body, is_sum, open)?;
        self.depth -= 1;
        Ok(bounds.around(body, is_sum))
    }

    /// Whether the `k,` of `Sum_{k, 0<=k<=n}` or `Sum_{k, k>=0}` follows.
    fn at_announced_variable(&self) -> bool {
        let variable = self.peek();
        let is_between = is_among(self.ahead(3), "<= <") && self.ahead(4) == variable;
        let is_above = self.ahead(2) == variable && is_among(self.ahead(3), ">= >");
        let is_subscript = self.tokens[self.position - 1].text == "{";
        is_subscript && self.ahead(1) == "," && (is_between || is_above)
    }

    /// The second range of `Sum_{i=1..n}{j=1..n} f`.
    fn further_range(&mut self) -> Option<Bounds> {
        (self.take("{") && self.ahead(1) == "=").then_some(())?;
        let bounds = self.bounds(&mut false).ok()?;
        self.take("}").then_some(bounds)
    }

    /// Takes `..`, `to`, `,` or `, ...,` between the ends of a range.
    fn take_span(&mut self) -> bool {
        let has_comma = self.take(",");
        let has_dots = self.take_word(".. ...");
        if has_comma && has_dots {
            self.take(",");
        }
        has_comma || has_dots || self.take("to")
    }

    fn at_bounds(&self) -> bool {
        let is_comparison = |distance| matches!(self.ahead(distance), "<=" | "<");
        self.token().kind == Kind::Word && matches!(self.ahead(1), "=" | ">=" | ">" | "|")
            || is_comparison(1)
            || self.at_listed_bounds()
    }

    /// Whether the `k, 1, 4,` of `Sum(k, 1, 4, f)` follows.
    fn at_listed_bounds(&self) -> bool {
        let is_number = self.token_at(self.position + 2).kind == Kind::Number;
        is_symbol(self.peek()) && self.ahead(1) == "," && is_number && self.ahead(3) == ","
    }

    fn variable(&mut self) -> Parsed<String> {
        let is_name = self.token().kind == Kind::Word
            && self.peek().bytes().all(|byte| byte.is_ascii_alphanumeric());
        if is_name {
            Ok(self.advance())
        } else {
            self.unexpected("the variable of the sum")
        }
    }

    /// `k=0..n`, `k=0,n`, `k=0 to n`, `k>=0`, `0<=k<=n`, and `k=0` with no end.
    fn bounds(&mut self, is_strict: &mut bool) -> Parsed<Bounds> {
        if matches!(self.ahead(1), "<=" | "<") {
            *is_strict = false;
            let low = self.primary()?.shifted(i64::from(self.advance() == "<"));
            let variable = self.variable()?;
            if !matches!(self.peek(), "<=" | "<") {
                return self.unexpected("`<=`");
            }
            let step = -i64::from(self.advance() == "<");
            return Ok(Bounds {
                variable,
                low,
                high: self.sum()?.shifted(step),
            });
        }
        let variable = self.variable()?;
        if self.peek() == "|" {
            return Err(self.error_at(self.position, "sums over divisors are not supported"));
        }
        let relation = self.advance();
        let low = self.sum()?.shifted(i64::from(relation == ">"));
        *is_strict &= self.peek() == "..";
        let has_end = is_among(&relation, "= ,") && self.take_span();
        Ok(Bounds {
            variable,
            low,
            high: if has_end {
                self.sum()?
            } else {
                Expr::name(INFINITY)
            },
        })
    }

    /// After the summand: `, k=0..n`, `, {k, 0, n}`, `, k, 0, n` or `for k in range(n)`.
    fn trailing_bounds(&mut self) -> Parsed<Bounds> {
        if self.take("for") {
            return self.comprehension();
        }
        if !self.take_word(", ; :") {
            return self.unexpected("`,` and the range of the sum");
        }
        if self.at_bounds() {
            return self.bounds(&mut false);
        }
        let open = self.at_bracket().then_some(self.position);
        self.position += usize::from(open.is_some());
        let variable = self.variable()?;
        self.expect(",")?;
        let first = self.sum()?;
        let (low, high) = if self.take(",") {
            (first, self.sum()?)
        } else {
            (Expr::constant(1), first)
        };
        open.map_or(Ok(()), |open| self.close(open))?;
        Ok(Bounds {
            variable,
            low,
            high,
        })
    }

    fn comprehension(&mut self) -> Parsed<Bounds> {
        let variable = self.variable()?;
        self.expect("in")?;
        let is_half_open = self.take_word("range srange");
        let open = self.position;
        if !self.at_bracket() {
            return self.unexpected("range(...) or (0..n)");
        }
        self.advance();
        let first = self.sum()?;
        let (low, high) = match (
            is_half_open,
            self.take(if is_half_open { "," } else { ".." }),
        ) {
            (_, true) => (first, self.sum()?),
            (true, false) => (Expr::constant(0), first),
            (false, false) => return self.unexpected("`..`"),
        };
        self.close(open)?;
        let mut high = high.shifted(-i64::from(is_half_open));
        tree::tidy(&mut high);
        Ok(Bounds {
            variable,
            low,
            high,
        })
    }

    /// A summand with no bracket round it: one product, and the terms after it that use the
    /// variable. In an entry, any other term may belong to it too.
    fn open_body(&mut self, variable: &str) -> Parsed {
        const DOUBT: &str = "it is not clear how far a sum or product with no brackets reaches";
        let mut terms = vec![self.term()?];
        while matches!(self.peek(), "+" | "-") {
            if self.next_term_uses(variable) {
                self.note_doubt(DOUBT);
            } else if !(self.style.is_entry() && self.fork(DOUBT)) {
                break;
            }
            terms.push(self.further_term()?);
        }
        Ok(Expr::total(terms))
    }

    /// Whether the term after this sign uses the variable without binding it again.
    fn next_term_uses(&self, variable: &str) -> bool {
        let ends_term = |position: &usize| {
            let token = &self.tokens[*position];
            matches!(
                token.text.as_str(),
                "+" | "-" | "=" | "," | ";" | "." | ")" | "]" | "}" | "for" | "where" | ""
            )
        };
        let end = self
            .outer_positions(self.position + 1)
            .find(ends_term)
            .unwrap_or(self.position + 1);
        let uses =
            || (self.position + 1..end).filter(|position| self.tokens[*position].text == variable);
        let binds = |position: usize| {
            matches!(
                self.token_at(position + 1).text.as_str(),
                "=" | ">=" | ">" | "<=" | "<"
            )
        };
        uses().next().is_some() && !uses().any(binds)
    }

    /// In `Product_{k=1..n} f(k) / n!`, the factors at the end that lack k may stand outside the
    /// product.
    fn multiplicand(&mut self, body: Expr, variable: &str, outside: &mut Vec<Expr>) -> Expr {
        let factors = tree::factors(&body);
        let inside = factors
            .iter()
            .rposition(|factor| factor.mentions(variable))
            .map_or(factors.len(), |last| last + 1);
        if inside == factors.len()
            || !self.fork("the last factors may stand inside or outside the product")
        {
            return body;
        }
        outside.extend_from_slice(&factors[inside..]);
        Expr::product_of(factors[..inside].to_vec())
    }
}
