fn main() -> std::process::ExitCode {
    holocert::verify::main()
}
