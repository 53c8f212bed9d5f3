//! The `specus` command.

// A document is millions of small allocations, for which the system's allocator grows its heap page by page.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    specus_cli::commands::main()
}
