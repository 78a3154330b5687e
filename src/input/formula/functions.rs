//! The functions that people write, and what each is in the strict language.

/// One function under all its spellings.
pub struct Function {
    /// Matched without regard to case. The first is what the parser calls it.
    pub names: &'static [&'static str],
    pub arity: usize,
    /// Its value in the strict language, for the arguments p, q, r and s. Without one, it is
    /// strict already or has a translation of its own.
    pub meaning: Option<&'static str>,
    /// Clauses that define u(n) as its value at p = n, or u(n, k) as that at p = n and q = k.
    pub rule: Option<&'static str>,
}

const fn kept(names: &'static [&'static str], arity: usize) -> Function {
    Function {
        names,
        arity,
        meaning: None,
        rule: None,
    }
}

const fn defined(names: &'static [&'static str], arity: usize, meaning: &'static str) -> Function {
    Function {
        names,
        arity,
        meaning: Some(meaning),
        rule: None,
    }
}

/// A function that has only its rule.
const fn ruled(names: &'static [&'static str], arity: usize, rule: &'static str) -> Function {
    kept(names, arity).with_rule(rule)
}

impl Function {
    /// How many of its first arguments are the indices of its rule.
    pub fn indices(&self) -> usize {
        match self.rule {
            Some(rule) if rule.starts_with("u(n, k)") => 2,
            Some(_) => 1,
            None => 0,
        }
    }

    const fn with_rule(self, rule: &'static str) -> Function {
        Function {
            rule: Some(rule),
            ..self
        }
    }
}

/// Mathematica's `Round`.
pub const HALF_TO_EVEN: &str = "round_half_even";

const FUNCTIONS: &[Function] = &[
    kept(&["binomial", "binom", "choose", "comb"], 2),
    kept(&["factorial"], 1),
    kept(&["double_factorial", "doublefactorial", "factorial2"], 1),
    kept(&["floor"], 1),
    kept(&["sqrt"], 1),
    kept(&["exp"], 1),
    kept(&["log", "ln"], 1),
    kept(&["sin"], 1),
    kept(&["cos"], 1),
    kept(&["sinpi"], 1),
    kept(&["cospi"], 1),
    kept(&["tan"], 1),
    kept(&["sinh"], 1),
    kept(&["cosh"], 1),
    kept(&["tanh"], 1),
    kept(&["arctan", "atan"], 1),
    kept(&["arcsin", "asin"], 1),
    kept(&["arctanh", "atanh", "artanh"], 1),
    kept(&["arcsinh", "asinh", "arsinh"], 1),
    kept(&["besseli", "bessel_i"], 2),
    kept(&["besselj", "bessel_j"], 2),
    kept(
        &["hypergeom", "hypergeometric", "hypergeometricpfq", "hyper"],
        3,
    ),
    kept(&["diff", "deriv", "derivative"], 3),
    kept(&["integral", "int", "integrate", "intformal"], 2),
    kept(
        &[
            "reversion",
            "series_reversion",
            "seriesreversion",
            "serreverse",
            "inverseseries",
            "revert",
        ],
        1,
    ),
    kept(&["fibonacci", "fib"], 1),
    kept(&["lucas", "lucasl"], 1),
    kept(&["gamma"], 1),
    defined(&["ceiling", "ceil"], 1, "-floor(-p)"),
    defined(&["round"], 1, "floor(p + 1/2)"),
    defined(
        &[HALF_TO_EVEN],
        1,
        "floor((2*p + 1)/4) - floor((1 - 2*p)/4)",
    ),
    defined(&["rational"], 2, "p/q"),
    defined(&["pow"], 2, "p^q"),
    defined(&["abs"], 1, "sqrt(p^2)"),
    defined(&["mod", "irem"], 2, "p - q*floor(p/q)"),
    defined(&["quotient", "iquo"], 2, "floor(p/q)"),
    defined(&["frac"], 1, "p - floor(p)"),
    defined(
        &["pochhammer", "rising_factorial", "risingfactorial"],
        2,
        "binomial(p + q - 1, q)*q!",
    ),
    defined(
        &["falling_factorial", "fallingfactorial", "factorialpower"],
        2,
        "binomial(p, q)*q!",
    ),
    defined(
        &["catalan", "catalannumber", "catalan_number"],
        1,
        "binomial(2*p, p)/(p + 1)",
    ),
    defined(
        &["harmonic", "harmonicnumber", "harmonic_number"],
        1,
        "sum(j=1..p, 1/j)",
    )
    .with_rule("u(n) = u(n - 1) + 1/n for n >= 1; u(0) = 0"),
    defined(
        &["harmonic", "harmonicnumber", "harmonic_number"],
        2,
        "sum(j=1..p, 1/j^q)",
    )
    .with_rule("u(n) = u(n - 1) + 1/n^q for n >= 1; u(0) = 0"),
    defined(&["subfactorial"], 1, "p!*sum(j=0..p, (-1)^j/j!)"),
    ruled(
        &["stirling1", "stirling_number1"],
        2,
        "u(n, k) = (n - 1)*u(n - 1, k) + u(n - 1, k - 1) for n >= 1; \
         u(n, k) = 0 for n = 0, k <= -1; u(n, k) = 1 for n = 0, k = 0; \
         u(n, k) = 0 for n = 0, k >= 1",
    ),
    defined(&["stirlings1"], 2, "(-1)^(p - q)*stirling1(p, q)"),
    ruled(
        &["stirling2", "stirlings2", "stirling_number2"],
        2,
        "u(n, k) = k*u(n - 1, k) + u(n - 1, k - 1) for n >= 1; \
         u(n, k) = 0 for n = 0, k <= -1; u(n, k) = 1 for n = 0, k = 0; \
         u(n, k) = 0 for n = 0, k >= 1",
    ),
    ruled(
        &["eulerian", "eulerian1", "eulerian_number"],
        2,
        "u(n, k) = (k + 1)*u(n - 1, k) + (n - k)*u(n - 1, k - 1) for n >= 1; \
         u(n, k) = 0 for n = 0, k <= -1; u(n, k) = 1 for n = 0, k = 0; \
         u(n, k) = 0 for n = 0, k >= 1",
    ),
    ruled(
        &["bernoulli", "bernoullib", "bernfrac"],
        1,
        "u(n) = -sum(j=0..n - 1, binomial(n + 1, j)*u(j))/(n + 1) for n >= 1; u(0) = 1",
    ),
    defined(
        &["bernoulli", "bernoullib", "bernpol"],
        2,
        "p!/p!*sum(j=0..p, binomial(p, j)*bernoulli(j)*q^(p - j))",
    ),
    ruled(
        &["bell", "bellb", "bell_number"],
        1,
        "u(n) = sum(j=0..n - 1, binomial(n - 1, j)*u(j)) for n >= 1; u(0) = 1",
    ),
    ruled(
        &["qbinomial", "q_binomial", "gaussian_binomial"],
        3,
        "u(n, k) = u(n - 1, k - 1) + r^k*u(n - 1, k) for n >= 1, k >= 1; \
         u(n, k) = 1 for n >= 0, k = 0; u(n, k) = 0 for n = 0, k >= 1; \
         u(n, k) = 0 for n >= 0, k <= -1",
    ),
    defined(&["qpochhammer"], 3, "product(j=0..r - 1, 1 - p*q^j)"),
    defined(
        &["powermod", "powmod", "power_mod"],
        3,
        "p^q - r*floor(p^q/r)",
    ),
    defined(
        &["laguerrel", "laguerre"],
        2,
        "sum(j=0..p, binomial(p, j)*(-q)^j/j!)",
    )
    .with_rule(
        "n*u(n) = (2*n - 1 - q)*u(n - 1) - (n - 1)*u(n - 2) for n >= 2; u(0) = 1; u(1) = 1 - q",
    ),
    defined(
        &["laguerrel", "gen_laguerre"],
        3,
        "sum(j=0..p, binomial(p + q, p - j)*(-r)^j/j!)",
    )
    .with_rule(
        "n*u(n) = (2*n - 1 + q - r)*u(n - 1) - (n - 1 + q)*u(n - 2) for n >= 2; \
         u(0) = 1; u(1) = 1 + q - r",
    ),
    defined(
        &["legendrep", "legendre_p", "pollegendre"],
        2,
        "sum(j=0..p, binomial(p, j)*binomial(p + j, j)*((q - 1)/2)^j)",
    )
    .with_rule("n*u(n) = (2*n - 1)*q*u(n - 1) - (n - 1)*u(n - 2) for n >= 2; u(0) = 1; u(1) = q"),
    defined(
        &["hermiteh", "polhermite"],
        2,
        "p!*sum(j=0..floor(p/2), (-1)^j*(2*q)^(p - 2*j)/j!/(p - 2*j)!)",
    )
    .with_rule("u(n) = 2*q*u(n - 1) - 2*(n - 1)*u(n - 2) for n >= 2; u(0) = 1; u(1) = 2*q"),
    defined(
        &["chebyshevt", "chebyshev_t"],
        2,
        "sum(j=0..floor(p/2), binomial(p, 2*j)*(q^2 - 1)^j*q^(p - 2*j))",
    )
    .with_rule("u(n) = 2*q*u(n - 1) - u(n - 2) for n >= 2; u(0) = 1; u(1) = q"),
    defined(
        &["chebyshevu", "chebyshev_u"],
        2,
        "sum(j=0..floor(p/2), (-1)^j*binomial(p - j, j)*(2*q)^(p - 2*j))",
    )
    .with_rule("u(n) = 2*q*u(n - 1) - u(n - 2) for n >= 2; u(0) = 1; u(1) = 2*q"),
    defined(
        &["chebyshevs", "chebyshev_s"],
        2,
        "sum(j=0..floor(p/2), (-1)^j*binomial(p - j, j)*q^(p - 2*j))",
    )
    .with_rule("u(n) = q*u(n - 1) - u(n - 2) for n >= 2; u(0) = 1; u(1) = q"),
    defined(
        &["fibonacci", "fib"],
        2,
        "p!/p!*sum(j=0..floor((p - 1)/2), binomial(p - 1 - j, j)*q^(p - 1 - 2*j))",
    )
    .with_rule("u(n) = q*u(n - 1) + u(n - 2) for n >= 2; u(0) = 0; u(1) = 1"),
    ruled(
        &["pell"],
        1,
        "u(n) = 2*u(n - 1) + u(n - 2) for n >= 2; u(0) = 0; u(1) = 1",
    ),
    defined(
        &["gegenbauerc", "gegenbauer", "ultraspherical"],
        3,
        "sum(j=0..floor(p/2), \
         (-1)^j*binomial(q + p - j - 1, p - j)*binomial(p - j, j)*(2*r)^(p - 2*j))",
    )
    .with_rule(
        "n*u(n) = 2*(n + q - 1)*r*u(n - 1) - (n + 2*q - 2)*u(n - 2) for n >= 2; \
         u(0) = 1; u(1) = 2*q*r",
    ),
    // Its recurrence would divide by zero at some q and r.
    defined(
        &["jacobip", "jacobi_p"],
        4,
        "sum(j=0..p, binomial(p + q, p - j)*binomial(p + r, j)*((s - 1)/2)^j*((s + 1)/2)^(p - j))",
    )
    .with_rule(
        "u(n) = sum(j=0..n, \
         binomial(n + q, n - j)*binomial(n + r, j)*((s - 1)/2)^j*((s + 1)/2)^(n - j))",
    ),
    defined(&["arccosh", "acosh", "arcosh"], 1, "log(p + sqrt(p^2 - 1))"),
    defined(&["sec"], 1, "1/cos(p)"),
    defined(&["csc", "cosec"], 1, "1/sin(p)"),
    defined(&["cot", "cotan"], 1, "cos(p)/sin(p)"),
    defined(&["sech"], 1, "1/cosh(p)"),
    defined(&["csch"], 1, "1/sinh(p)"),
    defined(&["coth"], 1, "cosh(p)/sinh(p)"),
    defined(&["cbrt", "cuberoot"], 1, "p^(1/3)"),
];

/// The functions with this spelling: one for each number of arguments that it can take.
pub fn named(name: &str) -> impl Iterator<Item = &'static Function> {
    FUNCTIONS.iter().filter(move |function| {
        function
            .names
            .iter()
            .any(|known| known.eq_ignore_ascii_case(name))
    })
}

/// The function that a spelling means, where case matters. Maple and the OEIS give Stirling numbers
/// of the first kind a sign.
pub fn meant(name: &str, is_in_entry: bool) -> &str {
    let is_signed = name.eq_ignore_ascii_case("stirling1") && (is_in_entry || name != "stirling1");
    if is_signed { "StirlingS1" } else { name }
}

/// Why a function may mean something else to the author of an entry.
pub fn convention(name: &str) -> Option<&'static str> {
    match named(name).next()?.names[0] {
        "stirlings1" => Some("Stirling numbers of the first kind were taken with their signs"),
        "eulerian" => Some("Eulerian numbers were counted from k = 0"),
        "bernoulli" => Some("the Bernoulli number at 1 was taken as -1/2"),
        _ => None,
    }
}

pub fn with_arity(name: &str, arity: usize) -> Option<&'static Function> {
    named(name).find(|function| function.arity == arity)
}

/// The numbers of upper and lower parameters, for a name like `2F1` or `Hypergeometric1F1`.
pub fn hypergeometric_shape(name: &str) -> Option<(usize, usize)> {
    let shape = [
        "Hypergeometric",
        "hypergeometric",
        "hypergeom",
        "Hyper",
        "hyper",
        "hyp",
    ]
    .iter()
    .find_map(|word| name.strip_prefix(word));
    match shape.unwrap_or(name).as_bytes() {
        [upper @ b'0'..=b'9', b'F' | b'f', lower @ b'0'..=b'9'] => {
            Some(((upper - b'0').into(), (lower - b'0').into()))
        }
        _ => None,
    }
}

pub fn is_sum(name: &str) -> bool {
    ["sum", "add", "summation"]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name))
}

pub fn is_product(name: &str) -> bool {
    ["product", "prod", "mul"]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name))
}

pub fn is_function(name: &str) -> bool {
    name.len() > 1
        && (named(name).next().is_some()
            || is_sum(name)
            || is_product(name)
            || hypergeometric_shape(name).is_some())
}

/// The number in a name like `A000108`.
pub fn a_number(name: &str) -> Option<u32> {
    name.strip_prefix('A')
        .filter(|digits| digits.len() == 6)?
        .parse()
        .ok()
}

/// The term at p and the ordinary series at p, of the sequences that other entries cite most.
pub fn well_known(number: u32) -> Option<(&'static str, Option<&'static str>)> {
    Some(match number {
        32 => ("lucas(p)", Some("(2 - p)/(1 - p - p^2)")),
        45 => ("fibonacci(p)", Some("p/(1 - p - p^2)")),
        79 => ("2^p", Some("1/(1 - 2*p)")),
        108 => ("catalan(p)", Some("(1 - sqrt(1 - 4*p))/(2*p)")),
        142 => ("p!", None),
        166 => ("subfactorial(p)", None),
        217 => ("p*(p + 1)/2", Some("p/(1 - p)^3")),
        984 => ("binomial(2*p, p)", Some("1/sqrt(1 - 4*p)")),
        1006 => (
            "sum(j=0..floor(p/2), binomial(p, 2*j)*catalan(j))",
            Some("(1 - p - sqrt(1 - 2*p - 3*p^2))/(2*p^2)"),
        ),
        1045 => ("(2^p - (-1)^p)/3", Some("p/(1 - p - 2*p^2)")),
        1147 => ("(2*p)!/(2^p*p!)", None),
        1764 => (
            "binomial(3*p, p)/(2*p + 1)",
            Some("hypergeom([1/3, 2/3], [3/2], 27*p/4)"),
        ),
        _ => return None,
    })
}

/// The entry in row p and column q, of the triangles that other entries cite most.
pub fn well_known_table(number: u32) -> Option<&'static str> {
    Some(match number {
        7318 => "binomial(p, q)",
        8275 | 48994 => "stirlings1(p, q)",
        8277 | 48993 => "stirling2(p, q)",
        132393 => "stirling1(p, q)",
        _ => return None,
    })
}
