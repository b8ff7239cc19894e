//! Turns on the engine's checks of itself in debug builds and in the tests.
//!
//! They cannot follow `debug_assertions`, which the tests do without: see `[profile.test]` in Cargo.toml.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(self_checks)");
    if std::env::var("PROFILE").is_ok_and(|profile| profile == "debug") {
        println!("cargo::rustc-cfg=self_checks");
    }
}
