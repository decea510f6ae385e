//! A write that is cut off leaves the folder as it was.
#![cfg(target_os = "linux")]

use std::os::unix::process::ExitStatusExt;

use crate::*;

/// The limit on a file's size kills the process in the middle of a write, with no chance to tidy up.
#[test]
fn a_killed_write_leaves_no_partial_file() {
    let folder = Folder::new();
    let records: String = (1..5000).map(|n| format!("#{n}=PART(1.);\n")).collect();
    folder.write("large.stp", model("SHOP", &records));
    let names = || fs::read_dir(folder.0.path()).unwrap().count();
    let before = (names(), folder.read("good.stp"));
    for output in ["good.stp", "new.stp"] {
        let script =
            format!("ulimit -c 0; ulimit -f 8; exec \"$0\" convert -I . large.stp -o {output}");
        let status = Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_expressc")])
            .current_dir(folder.0.path())
            .status()
            .unwrap();
        assert_eq!(status.signal(), Some(signal_hook::consts::SIGXFSZ));
        assert_eq!((names(), folder.read("good.stp")), before);
    }
}
