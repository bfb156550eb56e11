//! The `amoebug` program.

fn main() -> std::process::ExitCode {
    amoebug::main()
}
