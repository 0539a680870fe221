//! Records where a Z3 outside the system's folders is, so that the binary finds it when it runs.

fn main() {
    println!("cargo::rerun-if-env-changed=Z3_LIBRARY_PATH_OVERRIDE");
    let is_unix = std::env::var_os("CARGO_CFG_UNIX").is_some();
    if is_unix && let Ok(folder) = std::env::var("Z3_LIBRARY_PATH_OVERRIDE") {
        // Unlike `-Wl,`, `-Xlinker` does not split the folder's name at commas.
        for argument in ["-Xlinker", "-rpath", "-Xlinker", &folder] {
            println!("cargo::rustc-link-arg={argument}");
        }
    }
}
