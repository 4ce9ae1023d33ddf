//! Gives the program on Windows what Linux and macOS give it unasked.

fn main() {
    println!("cargo::rerun-if-changed=windows.manifest");
    if std::env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|linker| linker == "msvc") {
        let manifest = concat!("/MANIFESTINPUT:", env!("CARGO_MANIFEST_DIR"), "/windows.manifest");
        // The main thread's stack would be 1 MB, not 8.
        for argument in ["/STACK:8388608", "/MANIFEST:EMBED", manifest] {
            println!("cargo::rustc-link-arg={argument}");
        }
    }
}
