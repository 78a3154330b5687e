//! `holocert._native`: each function hands its arguments to the job of the same name.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use holocert::checker::Limits;
use holocert::jobs::{self, Failure, Guessing, Reply, Running, Source};
use pyo3::exceptions::{PyNotImplementedError, PyRuntimeError, PyTimeoutError, PyValueError};
use pyo3::prelude::*;

pyo3::create_exception!(
    holocert,
    InputError,
    PyValueError,
    "A mistake in the input, or an input past a limit."
);
pyo3::create_exception!(
    holocert,
    NotExported,
    PyNotImplementedError,
    "The export does not cover a step of the proof."
);

/// How often a waiting call looks for a Ctrl-C.
const POLL: Duration = Duration::from_millis(50);

/// The options that the commands share. Python has checked their ranges.
#[derive(Clone, Copy, FromPyObject)]
struct Settings {
    timeout: Option<f64>,
    scale_limits: u32,
    threads: Option<usize>,
}

impl From<Settings> for jobs::Settings {
    fn from(settings: Settings) -> jobs::Settings {
        jobs::Settings {
            timeout: settings
                .timeout
                .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            scale: settings.scale_limits,
            threads: settings.threads,
        }
    }
}

/// A `str` is the text itself, and any other path names a file.
#[derive(FromPyObject)]
enum Input {
    Text(String),
    File(PathBuf),
}

impl From<Input> for Source {
    fn from(input: Input) -> Source {
        match input {
            Input::Text(text) => Source::Text(text),
            Input::File(path) => Source::File(path),
        }
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct GuessOptions {
    kind: Option<String>,
    egf: bool,
    offset: Option<i64>,
    order: Option<u32>,
    degree: Option<u32>,
    next: u32,
    spare: Option<u32>,
    assume_algebraic: Option<(u32, u32)>,
    modulus: Option<u64>,
    syntax: String,
}

/// The JSON, the text and the certificate of a result.
type Parts = (String, String, Option<String>);

fn parts(reply: Reply) -> Parts {
    (reply.json, reply.text, reply.certificate)
}

fn raised(failure: Failure) -> PyErr {
    let message = failure.to_string();
    match failure {
        Failure::Input(_) => InputError::new_err(message),
        Failure::NotExported(_) => NotExported::new_err(message),
        Failure::OutOfTime => PyTimeoutError::new_err(message),
        Failure::Internal(_) => PyRuntimeError::new_err(message),
    }
}

/// Waits for a job without the GIL. A signal ends the wait, which stops the job.
fn outcome<T: Send + 'static>(
    py: Python,
    settings: impl Into<jobs::Settings>,
    job: impl FnOnce(Limits) -> Result<T, Failure> + Send + 'static,
) -> PyResult<Result<T, Failure>> {
    let mut running = Running::start(settings.into(), job).map_err(raised)?;
    loop {
        if let Some(result) = py.detach(|| running.wait(POLL)) {
            return Ok(result);
        }
        py.check_signals()?;
    }
}

fn run<T: Send + 'static>(
    py: Python,
    settings: impl Into<jobs::Settings>,
    job: impl FnOnce(Limits) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    outcome(py, settings, job)?.map_err(raised)
}

/// For a job that is `undecided` when its time is up.
fn decide(
    py: Python,
    settings: Settings,
    job: impl FnOnce(Limits) -> Result<Reply, Failure> + Send + 'static,
) -> PyResult<Parts> {
    let reply = outcome(py, settings, job)?.or_else(Failure::as_undecided);
    reply.map(parts).map_err(raised)
}

#[pymodule]
mod _native {
    use super::*;

    #[pymodule_export]
    use super::{InputError, NotExported};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn prove(
        py: Python,
        given: String,
        claim: String,
        syntax: String,
        settings: Settings,
    ) -> PyResult<Parts> {
        decide(py, settings, move |limits| {
            jobs::prove(&given, &claim, &syntax, limits)
        })
    }

    #[pyfunction]
    fn find(
        py: Python,
        given: String,
        kind: String,
        egf: Option<bool>,
        syntax: String,
        settings: Settings,
    ) -> PyResult<Parts> {
        decide(py, settings, move |limits| {
            jobs::find(&given, &kind, egf, &syntax, limits)
        })
    }

    #[pyfunction]
    fn guess(
        py: Python,
        terms: Input,
        options: GuessOptions,
        certify: bool,
        settings: Settings,
    ) -> PyResult<Parts> {
        let guessing = Guessing {
            kind: options.kind,
            egf: options.egf,
            offset: options.offset,
            order: options.order,
            degree: options.degree,
            next: options.next,
            spare: options.spare,
            assume_algebraic: options.assume_algebraic,
            modulus: options.modulus,
            syntax: options.syntax,
            certify,
        };
        decide(py, settings, move |limits| {
            jobs::guess(terms.into(), &guessing, limits)
        })
    }

    #[pyfunction]
    fn check(py: Python, certificate: Input, settings: Settings) -> PyResult<Parts> {
        let reply = outcome(py, settings, move |limits| {
            jobs::check(certificate.into(), limits)
        })?;
        reply
            .or_else(Failure::as_rejected)
            .map(parts)
            .map_err(raised)
    }

    #[pyfunction]
    fn explain(
        py: Python,
        certificate: Input,
        format: String,
        syntax: Option<String>,
        settings: Settings,
    ) -> PyResult<String> {
        run(py, settings, move |limits| {
            jobs::explain(certificate.into(), &format, syntax.as_deref(), limits)
        })
    }

    #[pyfunction]
    fn export(py: Python, certificate: Input, to: String, settings: Settings) -> PyResult<String> {
        run(py, settings, move |limits| {
            jobs::export(certificate.into(), &to, limits)
        })
    }

    #[pyfunction]
    fn first_terms(
        py: Python,
        given: String,
        count: usize,
        modulus: Option<u64>,
        settings: Settings,
    ) -> PyResult<(i64, Vec<String>)> {
        run(py, settings, move |limits| {
            jobs::terms(&given, jobs::Which::First(count), modulus, limits)
        })
    }

    #[pyfunction]
    fn far_term(
        py: Python,
        given: String,
        index: i64,
        modulus: Option<u64>,
        settings: Settings,
    ) -> PyResult<(i64, Vec<String>)> {
        run(py, settings, move |limits| {
            jobs::terms(&given, jobs::Which::Index(index), modulus, limits)
        })
    }

    #[pyfunction]
    fn audit(
        py: Python,
        paths: Vec<PathBuf>,
        cited: Vec<PathBuf>,
        settings: Settings,
    ) -> PyResult<Vec<Parts>> {
        // The time is for each claim, and not for the whole.
        let each = jobs::Settings::from(settings);
        let whole = jobs::Settings {
            timeout: None,
            ..each
        };
        let replies = run(py, whole, move |limits| {
            jobs::audit(&paths, &cited, each.timeout, limits)
        })?;
        Ok(replies.into_iter().map(parts).collect())
    }

    #[pyfunction]
    fn tree(py: Python, formula: String) -> PyResult<String> {
        run(py, jobs::Settings::FOR_RESULTS, move |limits| {
            jobs::tree(&formula, limits)
        })
    }

    #[pyfunction]
    fn typeset(py: Python, statement: String) -> PyResult<Vec<String>> {
        run(py, jobs::Settings::FOR_RESULTS, move |limits| {
            jobs::typeset(&statement, limits)
        })
    }

    #[pyfunction]
    fn in_base(py: Python, digits: String, old: u8, new: u8) -> PyResult<String> {
        run(py, jobs::Settings::FOR_RESULTS, move |_| {
            jobs::in_base(&digits, old, new)
        })
    }

    #[pyfunction]
    fn holocert_main(py: Python, words: Vec<OsString>) -> u8 {
        py.detach(|| holocert::cli::run(words))
    }

    #[pyfunction]
    fn holocert_check_main(py: Python, words: Vec<OsString>) -> u8 {
        py.detach(|| holocert::verify::run(words))
    }
}
