//! The stand-alone checker. With `--no-default-features` it links no native code.

fn main() -> std::process::ExitCode {
    certiopt::certiopt_verify_main()
}
