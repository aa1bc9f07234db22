//! The `certiopt` command.

fn main() {
    certiopt::certiopt_main()
}
