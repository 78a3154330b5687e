//! The tools and their arguments.

use clap::Subcommand;

use crate::algebra::Error;
use crate::tools::linear::{self, Structure};
use crate::tools::{Answer, Reader, approximation, elimination, operator, sparse};

macro_rules! example {
    ($arguments:literal) => {
        concat!("Example:\n  holocert algebra ", $arguments)
    };
}

// Only the tool that is run has its arguments built, which shortens every start.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Tool {
    /// The Padé approximant of a series
    #[command(after_help = example!("pade 1,1,1/2,1/6,1/24 --type 2,2"))]
    Pade {
        /// The terms, or a formula like exp(x)
        terms: String,
        /// The greatest degrees of the numerator and the denominator
        #[arg(long = "type", value_name = "M,N", value_parser = degrees)]
        degrees: (usize, usize),
    },
    /// Polynomials that cancel several series as far as their degrees allow
    #[command(after_help = example!("hermite-pade 1,0,0,0,0 1,1,2,5,14 1,2,5,14,42 --type 1,1,1"))]
    HermitePade {
        /// The terms or the formula of each series
        #[arg(required = true)]
        series: Vec<String>,
        /// The greatest degree of each polynomial
        #[arg(
            long = "type",
            value_name = "D1,D2,...",
            value_delimiter = ',',
            required = true
        )]
        degrees: Vec<u32>,
        /// How many terms must cancel [default: one less than the number of unknown coefficients]
        #[arg(long, value_name = "S")]
        order: Option<u32>,
    },
    /// A minimal basis of the rows p with p*MATRIX = 0 modulo x^S, in shifted Popov form
    #[command(after_help = example!("basis '[[1/(1-x-x^2)], [-1]]' --order 5"))]
    Basis {
        /// A list of rows of series
        matrix: String,
        /// How many terms must cancel
        #[arg(long, value_name = "S")]
        order: u32,
        /// What to add to the degree of each entry of p [default: zeros]
        #[arg(long, value_name = "S1,S2,...", value_delimiter = ',', value_parser = shift)]
        shift: Option<Vec<i32>>,
    },
    /// The rational function congruent to a polynomial
    #[command(after_help = example!("reconstruct '(11+6*x-2*x^2)/29' --modulus 'x^3-2' --type 1,1"))]
    Reconstruct {
        /// A polynomial
        b: String,
        /// A polynomial of degree above M + N
        #[arg(long, value_name = "A")]
        modulus: String,
        /// The greatest degrees of the numerator and the denominator
        #[arg(long = "type", value_name = "M,N", value_parser = degrees)]
        degrees: (usize, usize),
    },
    /// The polynomial or rational function that takes values at points
    #[command(after_help = example!("interpolate --points 0,1,2 --values 1/3,1/2,3/5 --type 1,1"))]
    Interpolate {
        /// Distinct numbers
        #[arg(long)]
        points: String,
        /// One number for each point
        #[arg(long)]
        values: String,
        /// Seek a rational function with these greatest degrees
        #[arg(long = "type", value_name = "M,N", value_parser = degrees)]
        degrees: Option<(usize, usize)>,
    },
    /// The values of a polynomial or rational function at points
    #[command(after_help = example!("evaluate 'x^3-2*x' --points 0,1,2,1/2"))]
    Evaluate {
        /// A polynomial or a rational function
        f: String,
        /// Numbers
        #[arg(long)]
        points: String,
    },
    /// The monic gcd of two polynomials, and U and V with gcd = U*A + V*B
    #[command(after_help = example!("gcd 'x^4-1' 'x^3+2*x^2-x-2'"))]
    Gcd(Pair),
    /// The resultant of two polynomials in one or two variables
    #[command(after_help = example!("resultant 'x^2*y+x+1' 'x*y-1' --var y"))]
    Resultant {
        #[command(flatten)]
        pair: Pair,
        /// The variable to eliminate [default: y, or the only one]
        #[arg(long)]
        var: Option<String>,
    },
    /// The monic polynomial whose roots are the sums of the roots of two others
    #[command(after_help = example!("composed-sum 'x^2-2' 'x^2-3'"))]
    ComposedSum(Pair),
    /// The equation in x and y of the curve x = X(t), y = Y(t)
    #[command(after_help = example!("implicitize '(1-t^2)/(1+t^2)' '2*t/(1+t^2)'"))]
    Implicitize {
        /// A rational function
        x: String,
        /// A rational function of the same variable
        y: String,
    },
    /// The solution of a sparse, Toeplitz or Hankel system
    #[command(after_help = example!("solve --hankel 1,1,2,5,14 5,14,42"))]
    Solve {
        /// A Matrix Market file or a list of rows; with --toeplitz or --hankel, 2n-1 entries
        matrix: String,
        /// The right-hand side
        vector: String,
        /// The entries run from the top right corner along the first row and down the first column
        #[arg(long, conflicts_with = "hankel")]
        toeplitz: bool,
        /// The entries run along the first row and down the last column
        #[arg(long)]
        hankel: bool,
    },
    /// The monic minimal polynomial of a matrix, or of a vector under it
    #[command(after_help = example!("minpoly '[[1,1],[1,0]]' --mod 5"))]
    Minpoly {
        /// A Matrix Market file or a list of rows
        matrix: String,
        /// The vector whose iterates the polynomial is to annihilate
        vector: Option<String>,
    },
    /// h with h^R = F, for a sparse polynomial or rational function
    #[command(after_help = example!("root 'x^2000000-6*x^1000000+9' --power 2"))]
    Root {
        /// A polynomial or a rational function, with exponents up to 2^63
        f: String,
        /// The exponent [default: the largest there is]
        #[arg(long, value_name = "R")]
        power: Option<u64>,
    },
    /// g and h with F = g(h), h monic and h(0) = 0
    #[command(after_help = example!("decompose 'x^10000+4*x^5077-x^5000+4*x^154-2*x^77+7' --degree 2"))]
    Decompose {
        /// A polynomial, with exponents up to 2^63
        f: String,
        /// The degree of g [default: the least above 1 there is]
        #[arg(long, value_name = "R")]
        degree: Option<u64>,
    },
    /// The series solution of a linear differential equation with sparse coefficients
    #[command(after_help = example!("series \"A''(x) = x^1000000*A(x); a(0) = 1; a(1) = 0\" --order 2000010"))]
    Series {
        /// The equation and its initial values
        given: String,
        /// Give the terms below x^M
        #[arg(long, value_name = "M")]
        order: u64,
    },
    /// Arithmetic on operators in x and Dx, or in n and Sn
    #[command(after_help = example!("operator lclm 'Dx-1' 'x*Dx-1'"))]
    Operator {
        /// What to compute
        #[arg(value_enum)]
        operation: Operation,
        #[command(flatten)]
        pair: Pair,
    },
}

#[derive(clap::Args)]
pub struct Pair {
    /// The first operand
    a: String,
    /// The second operand
    b: String,
}

impl Pair {
    fn texts(&self) -> [&str; 2] {
        [&self.a, &self.b]
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Operation {
    /// The product A*B, which applies B first
    Mul,
    /// The least common left multiple, which annihilates sums of solutions
    Lclm,
    /// The greatest common right divisor, which annihilates common solutions
    Gcrd,
    /// The quotient and the remainder in A = quotient*B + remainder
    Rdiv,
    /// The least operator that annihilates products of solutions
    SymmetricProduct,
}

impl From<Operation> for operator::Operation {
    fn from(operation: Operation) -> Self {
        match operation {
            Operation::Mul => Self::Product,
            Operation::Lclm => Self::Lclm,
            Operation::Gcrd => Self::Gcrd,
            Operation::Rdiv => Self::RightDivision,
            Operation::SymmetricProduct => Self::SymmetricProduct,
        }
    }
}

fn shift(text: &str) -> Result<i32, std::num::ParseIntError> {
    text.trim().parse()
}

fn degrees(text: &str) -> Result<(usize, usize), String> {
    let degree = |text: &str| {
        text.trim()
            .parse::<u32>()
            .ok()
            .map(|degree| degree as usize)
    };
    text.split_once([',', '/'])
        .and_then(|(m, n)| degree(m).zip(degree(n)))
        .ok_or_else(|| "expected two degrees, like 3,2".into())
}

impl Tool {
    pub(super) fn run(self, reader: &Reader) -> Result<Answer, Error> {
        match self {
            Tool::Pade { terms, degrees } => approximation::pade(reader, &terms, degrees),
            Tool::HermitePade {
                series,
                degrees,
                order,
            } => approximation::hermite_pade(reader, &series, &degrees, order),
            Tool::Basis {
                matrix,
                order,
                shift,
            } => approximation::basis(reader, &matrix, order as usize, shift),
            Tool::Reconstruct {
                b,
                modulus,
                degrees,
            } => approximation::reconstruct(reader, &b, &modulus, degrees),
            Tool::Interpolate {
                points,
                values,
                degrees,
            } => approximation::interpolate(reader, &points, &values, degrees),
            Tool::Evaluate { f, points } => approximation::evaluate(reader, &f, &points),
            Tool::Gcd(pair) => elimination::gcd(reader, pair.texts()),
            Tool::Resultant { pair, var } => elimination::resultant(reader, pair.texts(), var),
            Tool::ComposedSum(pair) => elimination::composed_sum(reader, pair.texts()),
            Tool::Implicitize { x, y } => elimination::implicitize(reader, &x, &y),
            Tool::Solve {
                matrix,
                vector,
                toeplitz: false,
                hankel: false,
            } => linear::solve(reader, &matrix, &vector),
            Tool::Solve {
                matrix,
                vector,
                hankel,
                ..
            } => {
                let structure = if hankel {
                    Structure::Hankel
                } else {
                    Structure::Toeplitz
                };
                linear::solve_structured(reader, &matrix, &vector, structure)
            }
            Tool::Minpoly { matrix, vector } => {
                linear::minimal_polynomial(reader, &matrix, vector.as_deref())
            }
            Tool::Root { f, power } => sparse::root(reader, &f, power),
            Tool::Decompose { f, degree } => sparse::decompose(reader, &f, degree),
            Tool::Series { given, order } => sparse::series(reader, &given, order),
            Tool::Operator { operation, pair } => {
                operator::run(reader, operation.into(), pair.texts())
            }
        }
    }
}
