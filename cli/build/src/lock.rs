//! `specus.lock`, which the command writes and the build script reads: a line for each file that the code was
//! made from, with a digest of its contents.

/// It lies beside the manifest.
pub const NAME: &str = "specus.lock";

const MANIFEST: &str = "Cargo.toml";
const HEADER: &str = "# What the generated code was made from. `specus gen` writes this file; check it in.\n";

/// The lock for a manifest, and for files by their paths relative to it.
pub fn text<'a>(manifest: &'a [u8], files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> String {
    let lines = [(MANIFEST, manifest)].into_iter().chain(files);
    lines.fold(HEADER.to_owned(), |text, (path, bytes)| format!("{text}{} {path}\n", digest(path, bytes)))
}

/// Each digest, with its path.
pub(crate) fn entries(lock: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = lock.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| line.split_once(' ').unwrap_or((line, NAME)))
}

/// The first file that is not as the lock says. A lock that is missing or damaged counts as one.
pub(crate) fn first_change<'a>(lock: &'a str, read: &dyn Fn(&str) -> Option<Vec<u8>>) -> Option<&'a str> {
    if entries(lock).count() < 2 || entries(lock).any(|(digest, _)| u64::from_str_radix(digest, 16).is_err())
    {
        return Some(NAME);
    }
    let is_changed =
        |(known, path): &(&str, &str)| read(path).is_none_or(|bytes| digest(path, &bytes) != *known);
    entries(lock).find(is_changed).map(|(_, path)| path)
}

/// FNV-1a. The standard library's hasher may differ between compilers, and a dependency would have to be built.
fn digest(path: &str, bytes: &[u8]) -> String {
    let settings = (path == MANIFEST).then(|| settings(&String::from_utf8_lossy(bytes)));
    let mut rest =
        settings.as_ref().map_or(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes), String::as_bytes);
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    // A build script is not optimised, and an iterator would take several times as long.
    while let [byte, after @ ..] = rest {
        // Git may check a file out with CRLF, which changes nothing.
        if *byte != b'\r' {
            hash = (hash ^ *byte as u64).wrapping_mul(0x0100_0000_01b3);
        }
        rest = after;
    }
    format!("{hash:016x}")
}

/// The lines of a manifest that can be settings. A new dependency or version is no reason to generate again.
fn settings(manifest: &str) -> String {
    let (mut kept, mut is_within) = (String::new(), false);
    for line in manifest.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let has_key = line.trim_start_matches(['[', ' ']).starts_with("package.metadata")
            || line.starts_with("metadata");
        if line.starts_with('[') {
            is_within = has_key && (line.contains("specus") || line.starts_with("[package.metadata]"));
        }
        // A table that is written inline, or with dotted keys, may go on over the rest of its section.
        is_within |= has_key && line.contains("specus");
        if is_within {
            kept.extend([line, "\n"]);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    const PACKAGE: &str =
        "[package]\nversion = \"1.0.0\"\n\n[package.metadata.specus]\nedition = 2\n\n[dependencies]\n";

    fn change(lock: &str, manifest: &str, document: Option<&str>) -> Option<String> {
        let read = |path: &str| if path == MANIFEST { Some(manifest) } else { document }.map(Vec::from);
        first_change(lock, &read).map(str::to_owned)
    }

    fn lock(manifest: &str) -> String {
        text(manifest.as_bytes(), [("my specs/api.yaml", b"a: 1\nb: 2\n".as_slice())])
    }

    #[test]
    fn only_what_can_change_the_code_is_a_change() {
        let (lock, same) = (lock(PACKAGE), Some("a: 1\nb: 2\n"));
        let grown =
            PACKAGE.replace("1.0.0", "1.1.0").replace("edition", "# Ours.\nedition") + "serde = \"1\"\n";
        assert_eq!(change(&lock, &grown, same), None);
        let (windows, marked) = (|text: &str| text.replace('\n', "\r\n"), Some("\u{feff}a: 1\r\nb: 2\r\n"));
        assert_eq!(change(&windows(&lock), &windows(PACKAGE), marked), None);

        for document in [Some("a: 1\nb: 3\n"), None] {
            assert_eq!(change(&lock, PACKAGE, document).as_deref(), Some("my specs/api.yaml"));
        }
        let with_table = format!("{PACKAGE}[package.metadata.specus.types]\nId = \"u64\"\n");
        for manifest in [PACKAGE.replace("= 2", "= 1"), with_table] {
            assert_eq!(change(&lock, &manifest, same).as_deref(), Some(MANIFEST));
        }
    }

    #[test]
    fn settings_count_however_they_are_spelled() {
        for manifest in [
            "[package]\nmetadata.specus.edition = 2\n",
            "[package]\nmetadata = { specus = { only = [\n\"2\"] } }\n",
            "[package.metadata]\nspecus = { edition = 2 }\n",
            "[ package.metadata.\"specus\" ]\nedition = 2\n",
        ] {
            let changed = change(&lock(manifest), &manifest.replace('2', "1"), Some("a: 1\nb: 2\n"));
            assert_eq!(changed.as_deref(), Some(MANIFEST), "{manifest}");
        }
    }

    #[test]
    fn a_missing_or_conflicted_lock_is_a_change() {
        for lock in [String::new(), HEADER.to_owned(), format!("<<<<<<< HEAD\n{}=======\n", lock(PACKAGE))] {
            assert_eq!(change(&lock, PACKAGE, Some("a: 1\nb: 2\n")).as_deref(), Some(NAME));
        }
    }
}
