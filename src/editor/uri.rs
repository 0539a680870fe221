//! Between `file:` URIs and paths.

use lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use std::path::{Path, PathBuf};

const IN_PATH: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

const NEVER_BARE: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

/// Of an OCaml file on this machine.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.as_str().strip_prefix("file:")?;
    let rest = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let path = PathBuf::from(&*percent_decode_str(rest).decode_utf8().ok()?);
    let is_ocaml = path.extension().is_some_and(|it| it == "ml" || it == "mli");
    (is_ocaml && path.is_absolute()).then_some(path)
}

pub fn from_path(path: &Path) -> Option<Uri> {
    with_scheme("file://", &std::path::absolute(path).ok()?)
}

/// The library is inside the binary, so no editor can open this.
pub fn in_library(name: &str) -> Option<Uri> {
    with_scheme("vantage:///", Path::new(name))
}

fn with_scheme(prefix: &str, path: &Path) -> Option<Uri> {
    format!("{prefix}{}", percent_encode(path.as_os_str().as_encoded_bytes(), IN_PATH)).parse().ok()
}

/// Some clients leave spaces and accents as they are.
pub fn escaped(uri: &str) -> String {
    percent_encode(uri.as_bytes(), NEVER_BARE).to_string()
}
