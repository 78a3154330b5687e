fn main() -> std::process::ExitCode {
    holocert::cli::main()
}
