//! The commands shown in the documentation do what it says.

use std::fs;

use super::{certificates_in, holocert, root, shell, text};

/// The fenced blocks of one language in a Markdown file.
fn blocks(file: &str, language: &str) -> Vec<String> {
    let page = fs::read_to_string(root().join(file)).unwrap();
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .map(String::from)
        .collect()
}

#[test]
fn the_gallery_is_what_its_commands_write() {
    let folder = tempfile::tempdir().unwrap();
    shell(
        &blocks("certificates/README.md", "sh").concat(),
        folder.path(),
    );
    let shipped = certificates_in("certificates");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), shipped.len());
    for path in shipped {
        let written = fs::read_to_string(folder.path().join(path.file_name().unwrap())).unwrap();
        assert_eq!(
            written,
            fs::read_to_string(&path).unwrap(),
            "{}",
            path.display()
        );
    }
    assert!(holocert(&["verify", "certificates"]).status.success());
}

#[test]
fn every_processor_and_number_of_threads_writes_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let jobs = [
        "--given 'A(x) = x + x^2*A(x)^4 - 3*x*A(x)^2 + x^3*A(x)^3' --find ode",
        "--given 'a(n) = sum(k=0..n, binomial(n, k)^9)' --find recurrence",
        "--given 'a(n) = sum(k=0..n, binomial(n, k)^4*y^k)' --find recurrence",
    ];
    for job in jobs {
        let certificate = |simd: &str, threads: u32| {
            let command =
                format!("HOLOCERT_SIMD={simd} holocert prove {job} --threads {threads} -o p.ron");
            assert!(shell(&command, folder.path()).status.success(), "{command}");
            fs::read_to_string(folder.path().join("p.ron")).unwrap()
        };
        let plain = certificate("portable", 1);
        assert!(certificate("avx2", 2) == plain, "{job}");
        assert!(certificate("avx512", 3) == plain, "{job}");
    }
}

#[test]
fn console_examples_print_what_is_shown() {
    for page in [
        "README.md",
        "docs/proving.md",
        "docs/guessing.md",
        "docs/input.md",
        "docs/closed-forms.md",
        "docs/certificates.md",
        "docs/explaining.md",
        "docs/tutorial.md",
        "docs/algebra.md",
    ] {
        let (folder, examples) = (
            tempfile::tempdir().unwrap(),
            blocks(page, "console").concat(),
        );
        assert!(
            shell(
                &format!("cp -R '{}' .", root().join("certificates").display()),
                folder.path()
            )
            .status
            .success()
        );
        assert!(examples.starts_with("$ "), "{page} has no example");
        for example in format!("\n{examples}").split("\n$ ").skip(1) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            let output = shell(&format!("exec 2>&1; {command}"), folder.path());
            assert_eq!(
                text(&output.stdout).trim_end(),
                shown.trim_end(),
                "{page}: {command}"
            );
        }
    }
}
