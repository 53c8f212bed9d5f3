//! What the checks share.

use std::fs;

/// A field of a process's status on Linux, such as `VmRSS`, in megabytes.
pub fn memory(process: u32, field: &str) -> f64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).expect("Linux's /proc");
    let line = status.lines().find_map(|line| line.strip_prefix(field)).expect(field);
    line.trim_matches(|c: char| !c.is_ascii_digit()).parse::<f64>().expect(field) / 1024.0
}
