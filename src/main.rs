fn main() -> std::process::ExitCode {
    nestd::run()
}
