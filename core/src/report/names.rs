//! Type names, shortened to what a programmer would write.

/// Drops module paths and lone lifetimes. A type called `Error` keeps the module that tells it
/// apart, as in `io::Error` and `serde_json::Error`.
pub(crate) fn short_type_name(full: &str) -> String {
    let in_path = |c: char| c.is_alphanumeric() || "_:{}".contains(c);
    let mut short = String::new();
    for piece in full.split_inclusive(|c| !in_path(c)) {
        let path = piece.trim_end_matches(|c| !in_path(c));
        let mut segments = path.rsplit("::");
        let name = segments.next().unwrap_or(path);
        let module = segments.find(|module| !["error", "errors", "{{closure}}"].contains(module));
        match module {
            Some(module) if name == "Error" && module != "core" => {
                short.extend([module, "::", name])
            }
            _ => short.push_str(name),
        }
        short.push_str(&piece[path.len()..]);
    }
    short.replace("<'_>", "")
}

#[cfg(test)]
mod tests {
    use super::short_type_name;

    #[test]
    fn paths_go_and_structure_stays() {
        for (full, short) in [
            ("core::num::error::ParseIntError", "ParseIntError"),
            ("std::io::error::Error", "io::Error"),
            ("serde_json::error::Error", "serde_json::Error"),
            (
                "alloc::boxed::Box<dyn core::error::Error + core::marker::Send>",
                "Box<dyn Error + Send>",
            ),
            ("(&app::t::{{closure}}::Größe<'_>, [u8; 2])", "(&Größe, [u8; 2])"),
        ] {
            assert_eq!(short_type_name(full), short);
        }
    }
}
